# What Trust Observer knows of robot software. To add a stack, or to replace one of these, write a
# file of this form and pass it to `trust-observer init --stacks FILE`. The wiring file that `init`
# writes then carries the result to `replay` and to the nodes.
#
# An action is listed by the last part of its name, or by its type (`MoveGroup`), and is found in
# any namespace. Case and underscores do not matter. A stack may have these keys:
#
#   tasks       Actions whose goals are whole tasks. Each may have:
#     recoveries    actions beside it whose goals, during a task, show that the robot is in trouble
#     min_duration  seconds; a goal that ends sooner was refused, or had nothing to do
#     motions       actions, one of which has a goal whenever the task moves the robot; `*` stands
#                   for any name. A goal with none of theirs only planned.
#     callers       actions beside it that send it goals as a part of their own
#     retry_window  seconds; a goal that follows a failed one this soon is the same task
#     timeout       seconds; a goal that lasts longer has failed
#     keeps_codes_of_recoveries  true if a goal that succeeds after a recovery may still carry that
#                   recovery's error code in its result
#   lists       Topics that list tasks by their ids, as fleet managers have. Each has the keys of
#               `outcome.lists.NAME` (docs/reference/wiring.md), and its messages' usual `types`.
#   rosters     Types of message that list a fleet's robots, each with ARRAY.FIELD for their names.
#   helpers     Actions that serve a task, or that say less than the tasks which they call.
#   signals     Actions that are no work at all, such as a button or a beep.
#   signal_words  Any action with one of these words in its name or type is a signal.
#   modes       Messages that say who is in control: their `type`, the `field` with the mode, and
#               the modes that are `manual`, as texts or as names of the message's constants.
#   manual_words  In any other topic's mode, a state with one of these words is manual.
#   driving_words  A velocity topic, or its node, with one of these words is driven by a person.
#   countdowns  Fields of an action's feedback that hold the metres left.
format: 1
stacks:
  Nav2:
    tasks:
      navigate_to_pose:
        recoveries: [spin, backup, wait]
        keeps_codes_of_recoveries: true
        min_duration: 0.5
        callers: [dock_robot, follow_waypoints, follow_gps_waypoints]
      navigate_through_poses:
        recoveries: [spin, backup, wait]
        keeps_codes_of_recoveries: true
        min_duration: 0.5
      dock_robot:
        min_duration: 0.5  # It succeeds at once if the robot is on its charger already.
      undock_robot:
        min_duration: 0.5  # It aborts at once if the robot is off its charger already.
      follow_object: {}
    helpers:
      - compute_path_to_pose
      - compute_path_through_poses
      - compute_route
      - compute_and_track_route
      - smooth_path
      - follow_path
      - drive_on_heading
      - assisted_teleop
      # With the parameters of nav2_bringup, these two succeed however many waypoints they miss,
      # so their legs say more.
      - follow_waypoints
      - follow_gps_waypoints
    countdowns: [distance_remaining]

  MoveIt:
    tasks:
      move_action: &plans_or_moves
        motions:
          - "*/follow_joint_trajectory"
          - "*joint_trajectory_action"  # ROS-Industrial's drivers
          - "*/gripper_cmd"
          - "*/gripper_action"  # Franka's driver, among others
      MoveGroup: *plans_or_moves
      sequence_move_group: *plans_or_moves
      MoveGroupSequence: *plans_or_moves
      execute_trajectory: *plans_or_moves
      execute_task_solution: *plans_or_moves  # MoveIt Task Constructor
      # Hybrid planning commands the controller on a topic, so no action shows its motion.
      run_hybrid_planning: {}
      HybridPlanner: {}
    helpers:
      - GripperCommand
      - ParallelGripperCommand
      - global_planning_action
      - GlobalPlanner
      - local_planning_action
      - LocalPlanner
    driving_words: [servo, jog]

  move_base:
    tasks:
      move_base: {}

  Open-RMF:
    rosters:
      rmf_fleet_msgs/msg/FleetState: robots.name
    lists:
      open_rmf:
        topic: task_state_update
        types: [std_msgs/msg/String]
        id: data.booking.id
        robot: data.assigned_to.name
        task: data.category
        state: data.status
        # A task can come back from `blocked`, `delayed` and `error`, so those are under way.
        succeeded: [completed]
        failed: [failed]
        cancelled: [canceled, killed, skipped]
        waiting: [uninitialized, queued, standby]

  VDA 5050:
    lists:
      # The same paths fit the standard's JSON, which spells them as in actionStates.
      vda5050:
        types: [vda5050_msgs/msg/State, vda5050_msgs/msg/OrderState, std_msgs/msg/String]
        entries: [action_states, instant_action_states]
        id: action_id
        robot: serial_number
        task: action_type
        state: action_status
        succeeded: [FINISHED]
        failed: [FAILED]
        waiting: [WAITING]
        cancels: [cancelOrder]
        helpers:
          [startPause, stopPause, startHibernation, stopHibernation, shutdown, stateRequest,
           factsheetRequest, logReport, initPosition, initializePosition, enableMap, downloadMap,
           deleteMap, enableZoneSet, downloadZoneSet, deleteZoneSet, clearInstantActions,
           clearZoneActions, waitForTrigger, trigger, retry, skipRetry, updateCertificate]
        has_other_work: true  # Driving is no action.

  twist_mux:
    signals: [JoyPriority, JoyTurbo, joy_priority_action]
    signal_words: [turbo]
    driving_words: [joy, key, tab]

  sound, speech and lights:
    signal_words:
      [audio, sound, beep, buzzer, say, speak, speech, talk, tts, led, leds, lights, lightring, blink]

  teleoperation:
    driving_words:
      [teleop, teleoperation, joystick, gamepad, keyboard, tablet, manual, remote, rc, web, operator,
       human, user]
    manual_words: [manual, teleop, teleoperation, teach, joystick, remote, override]

  mavros:
    modes:
      - type: mavros_msgs/msg/State
        field: mode
        # A pilot steers a copter in LOITER, but a plane or a rover holds its place by itself. For
        # those two, take LOITER out of the wiring file. A mode that mavros has no name for comes
        # as CMODE(number), whose meaning depends on the vehicle, so none is listed.
        manual:
          [MANUAL, ACRO, ALTCTL, POSCTL, STABILIZED, RATTITUDE,  # PX4
           STABILIZE, ALT_HOLD, LOITER, POSHOLD, DRIFT, SPORT,  # ArduCopter
           TRAINING, FBWA, FBWB, CRUISE, QSTABILIZE, QHOVER, QLOITER,  # ArduPlane
           STEERING, SIMPLE]  # Rover
    manual_words: [posctl, altctl, acro]

  PX4:
    modes:
      - type: px4_msgs/msg/VehicleStatus
        field: nav_state
        manual:
          - NAVIGATION_STATE_MANUAL
          - NAVIGATION_STATE_ALTCTL
          - NAVIGATION_STATE_POSCTL
          - NAVIGATION_STATE_POSITION_SLOW
          - NAVIGATION_STATE_ALTITUDE_CRUISE
          - NAVIGATION_STATE_ACRO
          - NAVIGATION_STATE_STAB

  Autoware:
    # ControlModeReport shows a driver at the wheel. The mode of OperationModeState shows only a
    # person who drives through Autoware, as with a joystick.
    modes:
      - {type: autoware_vehicle_msgs/msg/ControlModeReport, field: mode, manual: [MANUAL]}
      - {type: autoware_auto_vehicle_msgs/msg/ControlModeReport, field: mode, manual: [MANUAL]}
      - {type: autoware_adapi_v1_msgs/msg/OperationModeState, field: mode, manual: [LOCAL, REMOTE]}
