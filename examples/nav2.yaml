# A Nav2 robot, from Humble to Kilted. Names are relative, so they follow the nodes' namespace.
/**:
  ros__parameters:
    # For a fleet, name the robots' namespaces. Each gets its own estimate from the same wiring.
    # robots: [r1, r2]

    # A goal that succeeds raises trust. One that is aborted, or is rescued by hand, lowers it.
    # The drive to a dock's staging pose counts only as a part of dock_robot. Leave out the helpers,
    # such as follow_path, and follow_waypoints, whose legs are goals of navigate_to_pose.
    outcome:
      actions: [navigate_to_pose, navigate_through_poses, dock_robot, undock_robot]
      # These are the navigators' defaults. Set them if your behaviour tree differs.
      # recoveries: [spin, backup, wait]
      # min_duration: 0.5  # seconds; a goal that ends sooner was refused, or had nothing to do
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
      # With twist_mux, list the inputs that people drive:
      # topic: [joy_vel, key_vel, tab_vel]
      means: less_trust
