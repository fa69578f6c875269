# A Nav2-style robot: progress toward the goal is the status, and teleoperation the intervention.
/**:
  ros__parameters:
    status:
      topic: navigate_to_pose/_action/feedback
      field: feedback.distance_remaining
      low: 40.0     # metres that mean 0% done: your longest route
      high: 0.0     # and 100% done
      clamp: true
    intervention:
      topic: cmd_vel_teleop
      field: linear.x   # for a TwistStamped, twist.linear.x
