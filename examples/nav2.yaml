# A Nav2 robot, from Humble to Kilted. Names are relative, so they follow the nodes' namespace.
/**:
  ros__parameters:
    # A goal that succeeds raises trust, and one that is aborted lowers it. Leave out the actions
    # that these call, such as follow_path, and follow_waypoints, which calls navigate_to_pose.
    outcome:
      actions: [navigate_to_pose, navigate_through_poses, dock_robot, undock_robot]
    # Progress while a goal is under way. The distance covered adds up over goals.
    status:
      topic: navigate_to_pose/_action/feedback
      field: feedback.distance_remaining
      low: 40.0     # metres in the whole job
      high: 0.0
      clamp: true
    # A Twist, stamped or not, is 1 while it moves, and 0 after half a second of silence.
    intervention:
      topic: cmd_vel_teleop
      means: less_trust
