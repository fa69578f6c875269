# An arm under MoveIt 2. Names are relative, so they follow the nodes' namespace.
/**:
  ros__parameters:
    # Each planned or executed motion is a task. If your own action wraps them, as a pick and place
    # does, name that alone. Leave out the controllers' follow_joint_trajectory.
    outcome:
      actions: [move_action, execute_trajectory]
      # A task can also report for itself: true is a success, and false a failure.
      # topic: grasp_succeeded
    # Jogging the arm with MoveIt Servo is a takeover.
    intervention:
      topic: servo_node/delta_twist_cmds
      # Or take it from the cell's mode:
      # topic: operating_mode
      # states: "MANUAL=1,TEACH=1,*=0"
    # The operator's rating from 1 to 5, as from a pendant. The console's reports count too.
    reports:
      topic: operator/rating
      low: 1.0
      high: 5.0
    # Progress could be a joint by its name, or a key of a diagnostic:
    # status:
    #   topic: joint_states
    #   field: position[lift]
    #   low: 0.0
    #   high: 0.5
