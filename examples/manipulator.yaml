# An arm under MoveIt 2. Names are relative, so they follow the nodes' namespace.
/**:
  ros__parameters:
    # Each motion is a task. A plan that moves nothing does not count, nor does a cancelled motion.
    # If your own action wraps them, as a pick and place does, name that alone.
    outcome:
      actions: [move_action, execute_trajectory]
      # A goal of one of these shows that the arm moved. This is the default, so record them too.
      # motions: ["*/follow_joint_trajectory", "*/gripper_cmd", "*/gripper_action"]
      # A task can also report for itself: true is a success, and false a failure.
      # topic: grasp_succeeded
    # Jogging the arm with MoveIt Servo is a takeover.
    intervention:
      topic: servo_node/delta_twist_cmds
      # dead_zone: 0.01  # m/s or rad/s; lower it if the arm is jogged more slowly than this
      # Or take it from the cell's mode, as a text or as the name of a message's constant:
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
