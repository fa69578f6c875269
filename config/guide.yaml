# Every parameter of guide_node, at its default. docs/acting.md explains the rule.
# For a fleet it also takes `robots`, from the same file as the observer.
/**:
  ros__parameters:
    guide:
      by_task: true                # false: judge all kinds of task by one record, and name none

      # ---- Cues, on trust/cue
      cues: true                   # false: never, whatever trust/guide_command says
      ask: false                   # true: each cue asks for a report, besides the observer's requests
      budget: 5                    # the most cues in any window, for all robots together. At 5 in
                                   # ten minutes or fewer, cues and requests together stay within 8
      window: 600.0                # seconds
      min_gap: 60.0                # the least seconds between two cues, but a warning may
                                   # follow a reassurance at once

      # ---- The reference, on trust/reference
      adjustments: true            # false: always 0, whatever trust/guide_command says
      max_caution: 1.0             # how far below 0 it may go, from 0 to 1
      max_boldness: 1.0            # how far above 0; 0 lets the guide only hold the robot back
      full_gap: 18.0               # trust points, past a fifth of the band, that give -1 or 1
      rate: 0.2                    # its most change in a second
      timeout: 5.0                 # seconds until an estimate is stale; keep it above step_delay

      # ---- What the supervisor is told. Reword or translate it.
      text:
        # Cues. {chance} is deserved trust, as a whole percentage. {task} is the kind of task that
        # a warning and its figures are about. If the robot has other kinds and the first sentence
        # lacks {task}, the cue begins with that name. {last_rating} is the sentence below, if that
        # rating was on the wrong side. Both may be empty. In a fleet a cue begins "r1: ".
        warn: >-
          I expect my {task} tasks to succeed about {chance}% of the time now. {last_rating}
          Please watch my next {task} task.
        reassure: >-
          I expect my {task} tasks to succeed about {chance}% of the time now. {last_rating}
          Let me try my next {task} task on my own.
        # Used when the last few tasks bear that figure out. Each needs {chance}, or two of
        # {failures}, {successes} and {tasks}.
        warn_with_record: >-
          {failures} of my last {tasks} {task} tasks failed.
          I expect my {task} tasks to succeed about {chance}% of the time now. {last_rating}
          Please watch my next {task} task.
        reassure_with_record: >-
          {successes} of my last {tasks} tasks succeeded.
          I expect my {task} tasks to succeed about {chance}% of the time now. {last_rating}
          Let me try my next {task} task on my own.
        last_rating: "You last rated me {rating} out of 100."
        # Reasons for the reference, on trust/adjustment. They hold no figures.
        cautious: "I am being more cautious, as you may be relying on me more than I deserve."
        held: "I am staying cautious until a task like this goes well."
        bold: "I am being bolder, as I can do more than you may expect of me."
        steady: "I am making no adjustment."
        unsure: "I am making no adjustment, as I cannot tell how well you know my abilities."
        switched_off: "My adjustments are switched off."
