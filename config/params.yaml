# Every parameter of the samplers, the observer and the console, at its default.
# Copy the lines that you want to change into your own file, and pass that as params_file.
# `/**` makes the file apply whatever the nodes are called and whichever namespace they are in.
# Times are in seconds. Trust is in points, from 0 to 100.
/**:
  ros__parameters:
    # ---- observer_node. Those marked * can change while it runs.
    robots: [""]           # a fleet's robots, as in [r1, r2]; each one's topics lie under its name
    model: ""              # a model file, general or published; empty means general
    estimator: adaptive    # * adaptive, or switched for the paper's open-loop model
    profile: population    # * for adaptive, population weighs all profiles and a name pins one
    initial_trust: 50.0    # until a report says otherwise; also where the console's buttons start
    request:
      width: -1.0          # * ask for a report when the 90% interval is wider than this;
                           #   -1 asks when a report teaches most, once in two minutes at most
      min_gap: 15.0        # * but never this soon after a request or a report
      max_gap: 0.0         # * and always after this long; 0 means never
    calibration:
      band: 15.0           # trust further than this from deserved trust is over- or under-trust
    autostart: true        # false waits, unconfigured, for a lifecycle manager
    state_file: ""         # keeps what was learned over a restart; empty means none
    late_window: 120.0     # a sample this late is still folded in at its own stamp
    step_delay: 0.0        # publish each step this much later, so that its samples have arrived
    max_gap: 900.0         # a longer leap of the clock counts as this long, with no estimates
    clock_tolerance: 900.0 # all nodes: a stamp further from the node's time is from another clock

    # ---- status_sampler_node
    status:
      topic: status        # or a list of topics, which share the settings below
      type: ""             # pkg/msg/Name; empty takes the publisher's type
      field: ""            # such as pose.position.x, axes[1] or position[elbow]; empty means
                           #   value, trust or data, or for a Twist 1 while it moves
      low: 0.0             # the raw value that means 0%; with high also 0, nothing is scaled
      high: 0.0            # the raw value that means 100%; it may be below low
      clamp: false         # true counts a value beyond the range as its end; false drops it
      states: ""           # numbers for states, as in "MANUAL=1,AUTO=0"; * is any other state
      silence: -1.0        # this much silence means silence_value; 0 means never, and -1 means
                           #   0.5 for an intervention that is a Twist, and otherwise never
      silence_value: 0.0   # a raw value
      dead_zone: 0.01      # a Twist is at rest up to this speed, in m/s or rad/s
      timeout: 0.0         # warn on /diagnostics after this much silence; 0 means never
      # A change e of the signal y is sent when w_error·e² ≥ v_signal·y² + v_error·e².
      # These defaults are the paper's, and send changes of about 3% of the value.
      min_interval: 0.5    # τ: the least time between samples
      v_signal: 1.0        # 0 sends every change
      v_error: 0.01
      w_error: 1000.0

    # ---- intervention_sampler_node: as status. With no range, values keep the robot's own unit.
    intervention:
      means: ""            # for observer_node: more of it means less_trust, more_trust or nothing;
                           # empty leaves it to the model, and general says less_trust
      topic: intervention  # of a list, as in [cmd_vel_joy, cmd_vel_key], the largest value holds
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

    # ---- observer_node's unsampled inputs: as status.
    reports:
      topic: trust/report  # with another topic here, the console's reports still count
      type: ""
      field: ""
      low: 0.0             # a scale of 1 to 7 would be low 1, high 7
      high: 0.0
      clamp: false
      states: ""
      silence: -1.0
      silence_value: 0.0
      dead_zone: 0.01
      timeout: 0.0
    performance:           # if it comes, it replaces the performance computed from status
      topic: performance
      type: ""
      field: ""
      low: 0.0             # low and high map to -1 and 1
      high: 0.0
      clamp: false
      states: ""
      silence: -1.0
      silence_value: 0.0
      dead_zone: 0.01
      timeout: 0.0
    outcome:               # one message for each finished task, from -1 (failed) to 1 (succeeded)
      actions: [""]        # actions whose goals are outcomes too, as in [navigate_to_pose]
      # The next three are by default what config/stacks.yaml says of each action. [none] is none.
      min_duration: -1.0   # a goal that ends sooner was refused or had nothing to do; else 0
      recoveries: [""]     # actions whose goals, during a task, show that the robot is in trouble
      motions: [""]        # actions that have a goal when a task moves the robot; * is any name
      recovery_cost: 0.5   # each recovery takes this off a success, down to 0
      recovery_limit: 3    # at this recovery the task has failed; 0 means never
      rescue_window: 10.0  # a takeover this soon after a goal was cancelled makes it a failure
      repeat_gap: -1.0     # on a topic, an equal outcome this soon after the last message is the
                           #   same task; 0 means never, and -1 means 1.5 or the topic's own pace,
                           #   but never for trust_msgs/Sample
      topic: outcome
      type: ""
      field: ""
      low: 0.0             # low and high map to -1 and 1
      high: 0.0
      clamp: false
      states: ""
      silence: -1.0
      silence_value: 0.0
      dead_zone: 0.01
      timeout: 0.0
    reliability:           # the robot's own chance of success, 0-100, if it can assess itself
      topic: reliability
      type: ""
      field: ""
      low: 0.0             # a probability would be low 0, high 1
      high: 0.0
      clamp: false
      states: ""
      silence: -1.0
      silence_value: 0.0
      dead_zone: 0.01
      timeout: 0.0

    # ---- console_node
    console:
      host: 127.0.0.1      # any address but loopback needs a token
      port: 8080           # 0 picks a free one
      token: ""            # 16 characters or more; any ROS node can read a parameter
      token_file: ""       # holds the token instead, which keeps it off the ROS graph
      names: ""            # further host names that browsers use, separated by spaces
      estimate: between_reports # when the page shows the estimate; or always, or never
      study: ""            # path of a study file; empty means no study
