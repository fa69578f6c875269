# Every parameter of the observer, the samplers and the console, at its default.
# `./run docs` writes this file from the code. Copy the lines that you want to change into your own
# file, and pass that as params_file. docs/reference/parameters.md has the other nodes' too.
#
# `/**` makes the file apply whatever the nodes are called and whichever namespace they are in.
# The signals share most of their settings, and each is explained where it first appears.
/**:
  ros__parameters:
    # A fleet's robots, as in [r1, r2]. Each one's topics lie under its name.
    robots: [""]
    # A model file, general, general-0.2 or published. Empty means general.
    model: ""
    # Which estimator runs. One of adaptive, switched. It can change while the node runs.
    estimator: "adaptive"
    # Profile to use. For adaptive, population weighs them all. It can change while the node runs.
    profile: "population"
    # Trust until a report says otherwise.
    initial_trust: 50.0
    # Configure and activate without a lifecycle manager.
    autostart: true
    # File that keeps what was learned over a restart. Empty means none.
    state_file: ""
    # Seconds within which a late sample is folded in.
    late_window: 120.0
    # Seconds to wait for a step's samples before publishing.
    step_delay: 0.0
    # The most seconds that a jump of the clock or a restart counts as.
    max_gap: 900.0
    # Seconds from the node's time beyond which a stamp is taken to be from another clock.
    clock_tolerance: 900.0

    request:
      # Ask for a report when the 90% interval is wider than this. -1: when a report helps most. It
      # can change while the node runs.
      width: -1.0
      # Least seconds from a request or a report to a request. It can change while the node runs.
      min_gap: 15.0
      # Always ask after so many seconds. 0: never. It can change while the node runs.
      max_gap: 0.0
      # Ask less often while reports agree with the estimate. It can change while the node runs.
      thin_out: true

    performance:
      # Topic to read, or a list of them.
      topic: "performance"
      # Message type, as pkg/msg/Name. Empty means the publisher's.
      type: ""
      # Path of a field. Empty means value, trust, data or a Twist.
      field: ""
      # Raw value that means -1. With high also 0: no scaling.
      low: 0.0
      # Raw value that means 1. It may be below low.
      high: 0.0
      # Count a value beyond the range as its end, not as invalid.
      clamp: false
      # Numbers for states, as in MANUAL=1,AUTO=0,*=0.
      states: ""
      # Seconds of silence that mean silence_value. 0: never. -1: 0.5 for a driver's Twist.
      silence: -1.0
      # Raw value that silence means.
      silence_value: 0.0
      # Speed up to which a Twist is at rest.
      dead_zone: 0.01
      # Seconds of silence that draw a warning. 0: never.
      timeout: 0.0

    reports:
      topic: "trust/report"
      type: ""
      field: ""
      # Raw value that means 0. With high also 0: no scaling.
      low: 0.0
      # Raw value that means 100. It may be below low.
      high: 0.0
      clamp: false
      states: ""
      silence: -1.0
      silence_value: 0.0
      dead_zone: 0.01
      timeout: 0.0

    outcome:
      topic: "outcome"
      type: ""
      field: ""
      low: 0.0
      high: 0.0
      clamp: false
      states: ""
      silence: -1.0
      silence_value: 0.0
      dead_zone: 0.01
      timeout: 0.0
      # Seconds within which an equal outcome is the same task. 0: never. -1: automatic.
      repeat_gap: -1.0
      # Actions whose goals are outcomes, as in [navigate_to_pose].
      actions: [""]
      # Seconds within which a goal that ends is no task. -1: its stack's figure, or else 0.
      min_duration: -1.0
      # Actions that show a task in trouble, beside its stack's.
      recoveries: [""]
      # Actions that hold others' goals as parts. '*' means any.
      callers: [""]
      # Field of a result that says if it worked. Empty: the usual ones.
      result: ""
      # Actions that show that a task moved the robot. Empty: its stack's.
      motions: [""]
      # What each recovery takes off a success.
      recovery_cost: 0.5
      # The recovery at which a task has failed. 0: none.
      recovery_limit: 3
      # Seconds after a cancelled goal in which a takeover makes it a failure.
      rescue_window: 10.0

    reliability:
      topic: "reliability"
      type: ""
      field: ""
      low: 0.0
      high: 0.0
      clamp: false
      states: ""
      silence: -1.0
      silence_value: 0.0
      dead_zone: 0.01
      timeout: 0.0

    calibration:
      # Points that trust may lie from deserved trust.
      band: 15.0

    intervention:
      # What more intervention says. Empty leaves it to the model. One of less_trust, more_trust,
      # nothing.
      means: ""
      topic: "intervention"
      type: ""
      field: ""
      low: 0.0
      high: 0.0
      clamp: false
      states: ""
      silence: -1.0
      silence_value: 0.0
      dead_zone: 0.01
      timeout: 0.0
      # Least seconds between samples.
      min_interval: 0.5
      # Weight of the signal's square in V.
      v_signal: 1.0
      # Weight of the error's square in V.
      v_error: 0.01
      # Weight of the error's square in W.
      w_error: 1000.0

    console:
      # Address to listen on. Any but loopback needs a token.
      host: "127.0.0.1"
      # Port to listen on. 0 picks a free one.
      port: 8080
      # Secret that a browser must present, of 16 characters or more.
      token: ""
      # File that holds the token, to keep it off the ROS graph.
      token_file: ""
      # Further host names that browsers use, separated by spaces.
      names: ""
      # When the page shows the estimate. One of between_reports, always, never.
      estimate: "between_reports"
      # Path of a study file. Empty means no study.
      study: ""

    status:
      topic: "status"
      type: ""
      field: ""
      low: 0.0
      high: 0.0
      clamp: false
      states: ""
      silence: -1.0
      silence_value: 0.0
      dead_zone: 0.01
      timeout: 0.0
      min_interval: 0.5
      v_signal: 1.0
      v_error: 0.01
      w_error: 1000.0
