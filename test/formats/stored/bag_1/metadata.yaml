rosbag2_bagfile_information:
  compression_format: ''
  compression_mode: ''
  custom_data:
    mission: seed-2
    supervisor: simulated
  duration:
    nanoseconds: 40500000000
  files:
  - duration:
      nanoseconds: 40500000000
    message_count: 258
    path: bag.mcap
    starting_time:
      nanoseconds_since_epoch: 0
  message_count: 258
  relative_file_paths:
  - bag.mcap
  ros_distro: rosbags
  starting_time:
    nanoseconds_since_epoch: 0
  storage_identifier: mcap
  topics_with_message_count:
  - message_count: 160
    topic_metadata:
      name: /status
      offered_qos_profiles: "- avoid_ros_namespace_conventions: false\n  deadline:
        {nsec: 854775807, sec: 9223372036}\n  depth: 1\n  durability: 1\n  history:
        1\n  lifespan: {nsec: 854775807, sec: 9223372036}\n  liveliness: 1\n  liveliness_lease_duration:
        {nsec: 854775807, sec: 9223372036}\n  reliability: 1"
      serialization_format: cdr
      type: trust_msgs/msg/Sample
      type_description_hash: 
        RIHS01_94aeb48912c31c8c52904d3d946b9884713042e66fbf0dafd8d1598c5d7a45b4
  - message_count: 8
    topic_metadata:
      name: /intervention
      offered_qos_profiles: "- avoid_ros_namespace_conventions: false\n  deadline:
        {nsec: 854775807, sec: 9223372036}\n  depth: 1\n  durability: 1\n  history:
        1\n  lifespan: {nsec: 854775807, sec: 9223372036}\n  liveliness: 1\n  liveliness_lease_duration:
        {nsec: 854775807, sec: 9223372036}\n  reliability: 1"
      serialization_format: cdr
      type: trust_msgs/msg/Sample
      type_description_hash: 
        RIHS01_94aeb48912c31c8c52904d3d946b9884713042e66fbf0dafd8d1598c5d7a45b4
  - message_count: 2
    topic_metadata:
      name: /status/sampled
      offered_qos_profiles: "- avoid_ros_namespace_conventions: false\n  deadline:
        {nsec: 854775807, sec: 9223372036}\n  depth: 256\n  durability: 1\n  history:
        1\n  lifespan: {nsec: 854775807, sec: 9223372036}\n  liveliness: 1\n  liveliness_lease_duration:
        {nsec: 854775807, sec: 9223372036}\n  reliability: 1"
      serialization_format: cdr
      type: trust_msgs/msg/Sample
      type_description_hash: 
        RIHS01_94aeb48912c31c8c52904d3d946b9884713042e66fbf0dafd8d1598c5d7a45b4
  - message_count: 7
    topic_metadata:
      name: /intervention/sampled
      offered_qos_profiles: "- avoid_ros_namespace_conventions: false\n  deadline:
        {nsec: 854775807, sec: 9223372036}\n  depth: 256\n  durability: 1\n  history:
        1\n  lifespan: {nsec: 854775807, sec: 9223372036}\n  liveliness: 1\n  liveliness_lease_duration:
        {nsec: 854775807, sec: 9223372036}\n  reliability: 1"
      serialization_format: cdr
      type: trust_msgs/msg/Sample
      type_description_hash: 
        RIHS01_94aeb48912c31c8c52904d3d946b9884713042e66fbf0dafd8d1598c5d7a45b4
  - message_count: 0
    topic_metadata:
      name: /performance
      offered_qos_profiles: "- avoid_ros_namespace_conventions: false\n  deadline:
        {nsec: 854775807, sec: 9223372036}\n  depth: 256\n  durability: 2\n  history:
        1\n  lifespan: {nsec: 854775807, sec: 9223372036}\n  liveliness: 1\n  liveliness_lease_duration:
        {nsec: 854775807, sec: 9223372036}\n  reliability: 1"
      serialization_format: cdr
      type: trust_msgs/msg/Sample
      type_description_hash: 
        RIHS01_94aeb48912c31c8c52904d3d946b9884713042e66fbf0dafd8d1598c5d7a45b4
  - message_count: 1
    topic_metadata:
      name: /trust/report
      offered_qos_profiles: "- avoid_ros_namespace_conventions: false\n  deadline:
        {nsec: 854775807, sec: 9223372036}\n  depth: 256\n  durability: 1\n  history:
        1\n  lifespan: {nsec: 854775807, sec: 9223372036}\n  liveliness: 1\n  liveliness_lease_duration:
        {nsec: 854775807, sec: 9223372036}\n  reliability: 1"
      serialization_format: cdr
      type: trust_msgs/msg/TrustReport
      type_description_hash: 
        RIHS01_2049df4d64bf25522714ead859ea2170274fba8ee37e1779c7a6a2dc372d2e4b
  - message_count: 40
    topic_metadata:
      name: /trust/estimate
      offered_qos_profiles: "- avoid_ros_namespace_conventions: false\n  deadline:
        {nsec: 854775807, sec: 9223372036}\n  depth: 1\n  durability: 1\n  history:
        1\n  lifespan: {nsec: 854775807, sec: 9223372036}\n  liveliness: 1\n  liveliness_lease_duration:
        {nsec: 854775807, sec: 9223372036}\n  reliability: 1"
      serialization_format: cdr
      type: trust_msgs/msg/TrustEstimate
      type_description_hash: 
        RIHS01_0342e3d66f18cea8c33435fa85cd56fafaeda514a57bf5aaf8d0e37b91647dd4
  - message_count: 0
    topic_metadata:
      name: /trust/report_request
      offered_qos_profiles: "- avoid_ros_namespace_conventions: false\n  deadline:
        {nsec: 854775807, sec: 9223372036}\n  depth: 10\n  durability: 2\n  history:
        1\n  lifespan: {nsec: 854775807, sec: 9223372036}\n  liveliness: 1\n  liveliness_lease_duration:
        {nsec: 854775807, sec: 9223372036}\n  reliability: 1"
      serialization_format: cdr
      type: trust_msgs/msg/ReportRequest
      type_description_hash: 
        RIHS01_e697c5fe7001d0f7a6b365ab80a39cd930d7f2fb06ec06a2939b3d4216b95776
  - message_count: 40
    topic_metadata:
      name: /trust/truth
      offered_qos_profiles: "- avoid_ros_namespace_conventions: false\n  deadline:
        {nsec: 854775807, sec: 9223372036}\n  depth: 10\n  durability: 2\n  history:
        1\n  lifespan: {nsec: 854775807, sec: 9223372036}\n  liveliness: 1\n  liveliness_lease_duration:
        {nsec: 854775807, sec: 9223372036}\n  reliability: 1"
      serialization_format: cdr
      type: trust_msgs/msg/Sample
      type_description_hash: 
        RIHS01_94aeb48912c31c8c52904d3d946b9884713042e66fbf0dafd8d1598c5d7a45b4
  version: 8
