rosbag2_bagfile_information:
  compression_format: ''
  compression_mode: ''
  custom_data:
    intervention_means: less_trust
    mission: seed-0
    supervisor: simulated
  duration:
    nanoseconds: 60500000000
  files:
  - duration:
      nanoseconds: 60500000000
    message_count: 460
    path: bag.mcap
    starting_time:
      nanoseconds_since_epoch: 0
  message_count: 460
  relative_file_paths:
  - bag.mcap
  ros_distro: rosbags
  starting_time:
    nanoseconds_since_epoch: 0
  storage_identifier: mcap
  topics_with_message_count:
  - message_count: 1
    topic_metadata:
      name: /trust/settings
      offered_qos_profiles: "- avoid_ros_namespace_conventions: false\n  deadline:
        {nsec: 854775807, sec: 9223372036}\n  depth: 1\n  durability: 1\n  history:
        1\n  lifespan: {nsec: 854775807, sec: 9223372036}\n  liveliness: 1\n  liveliness_lease_duration:
        {nsec: 854775807, sec: 9223372036}\n  reliability: 1"
      serialization_format: cdr
      type: std_msgs/msg/String
      type_description_hash: 
        RIHS01_df668c740482bbd48fb39d76a70dfd4bd59db1288021743503259e948f6b1a18
  - message_count: 59
    topic_metadata:
      name: /r1/trust/truth
      offered_qos_profiles: "- avoid_ros_namespace_conventions: false\n  deadline:
        {nsec: 854775807, sec: 9223372036}\n  depth: 10\n  durability: 2\n  history:
        1\n  lifespan: {nsec: 854775807, sec: 9223372036}\n  liveliness: 1\n  liveliness_lease_duration:
        {nsec: 854775807, sec: 9223372036}\n  reliability: 1"
      serialization_format: cdr
      type: trust_msgs/msg/Sample
      type_description_hash: 
        RIHS01_94aeb48912c31c8c52904d3d946b9884713042e66fbf0dafd8d1598c5d7a45b4
  - message_count: 59
    topic_metadata:
      name: /r2/trust/truth
      offered_qos_profiles: "- avoid_ros_namespace_conventions: false\n  deadline:
        {nsec: 854775807, sec: 9223372036}\n  depth: 10\n  durability: 2\n  history:
        1\n  lifespan: {nsec: 854775807, sec: 9223372036}\n  liveliness: 1\n  liveliness_lease_duration:
        {nsec: 854775807, sec: 9223372036}\n  reliability: 1"
      serialization_format: cdr
      type: trust_msgs/msg/Sample
      type_description_hash: 
        RIHS01_94aeb48912c31c8c52904d3d946b9884713042e66fbf0dafd8d1598c5d7a45b4
  - message_count: 59
    topic_metadata:
      name: /r3/trust/truth
      offered_qos_profiles: "- avoid_ros_namespace_conventions: false\n  deadline:
        {nsec: 854775807, sec: 9223372036}\n  depth: 10\n  durability: 2\n  history:
        1\n  lifespan: {nsec: 854775807, sec: 9223372036}\n  liveliness: 1\n  liveliness_lease_duration:
        {nsec: 854775807, sec: 9223372036}\n  reliability: 1"
      serialization_format: cdr
      type: trust_msgs/msg/Sample
      type_description_hash: 
        RIHS01_94aeb48912c31c8c52904d3d946b9884713042e66fbf0dafd8d1598c5d7a45b4
  - message_count: 2
    topic_metadata:
      name: /r2/trust/used/outcome
      offered_qos_profiles: "- avoid_ros_namespace_conventions: false\n  deadline:
        {nsec: 854775807, sec: 9223372036}\n  depth: 256\n  durability: 1\n  history:
        1\n  lifespan: {nsec: 854775807, sec: 9223372036}\n  liveliness: 1\n  liveliness_lease_duration:
        {nsec: 854775807, sec: 9223372036}\n  reliability: 1"
      serialization_format: cdr
      type: trust_msgs/msg/Sample
      type_description_hash: 
        RIHS01_94aeb48912c31c8c52904d3d946b9884713042e66fbf0dafd8d1598c5d7a45b4
  - message_count: 45
    topic_metadata:
      name: /r1/trust/estimate
      offered_qos_profiles: "- avoid_ros_namespace_conventions: false\n  deadline:
        {nsec: 854775807, sec: 9223372036}\n  depth: 1\n  durability: 1\n  history:
        1\n  lifespan: {nsec: 854775807, sec: 9223372036}\n  liveliness: 1\n  liveliness_lease_duration:
        {nsec: 854775807, sec: 9223372036}\n  reliability: 1"
      serialization_format: cdr
      type: trust_msgs/msg/TrustEstimate
      type_description_hash: 
        RIHS01_0342e3d66f18cea8c33435fa85cd56fafaeda514a57bf5aaf8d0e37b91647dd4
  - message_count: 41
    topic_metadata:
      name: /r1/trust/calibration
      offered_qos_profiles: "- avoid_ros_namespace_conventions: false\n  deadline:
        {nsec: 854775807, sec: 9223372036}\n  depth: 1\n  durability: 1\n  history:
        1\n  lifespan: {nsec: 854775807, sec: 9223372036}\n  liveliness: 1\n  liveliness_lease_duration:
        {nsec: 854775807, sec: 9223372036}\n  reliability: 1"
      serialization_format: cdr
      type: trust_msgs/msg/TrustCalibration
      type_description_hash: 
        RIHS01_4a00f899defb6bbfdbf86168ea1478afcc1d6957636d1a352b36001a250d8bf6
  - message_count: 1
    topic_metadata:
      name: /r1/trust/report_request
      offered_qos_profiles: "- avoid_ros_namespace_conventions: false\n  deadline:
        {nsec: 854775807, sec: 9223372036}\n  depth: 10\n  durability: 2\n  history:
        1\n  lifespan: {nsec: 854775807, sec: 9223372036}\n  liveliness: 1\n  liveliness_lease_duration:
        {nsec: 854775807, sec: 9223372036}\n  reliability: 1"
      serialization_format: cdr
      type: trust_msgs/msg/ReportRequest
      type_description_hash: 
        RIHS01_e697c5fe7001d0f7a6b365ab80a39cd930d7f2fb06ec06a2939b3d4216b95776
  - message_count: 45
    topic_metadata:
      name: /r2/trust/estimate
      offered_qos_profiles: "- avoid_ros_namespace_conventions: false\n  deadline:
        {nsec: 854775807, sec: 9223372036}\n  depth: 1\n  durability: 1\n  history:
        1\n  lifespan: {nsec: 854775807, sec: 9223372036}\n  liveliness: 1\n  liveliness_lease_duration:
        {nsec: 854775807, sec: 9223372036}\n  reliability: 1"
      serialization_format: cdr
      type: trust_msgs/msg/TrustEstimate
      type_description_hash: 
        RIHS01_0342e3d66f18cea8c33435fa85cd56fafaeda514a57bf5aaf8d0e37b91647dd4
  - message_count: 45
    topic_metadata:
      name: /r2/trust/calibration
      offered_qos_profiles: "- avoid_ros_namespace_conventions: false\n  deadline:
        {nsec: 854775807, sec: 9223372036}\n  depth: 1\n  durability: 1\n  history:
        1\n  lifespan: {nsec: 854775807, sec: 9223372036}\n  liveliness: 1\n  liveliness_lease_duration:
        {nsec: 854775807, sec: 9223372036}\n  reliability: 1"
      serialization_format: cdr
      type: trust_msgs/msg/TrustCalibration
      type_description_hash: 
        RIHS01_4a00f899defb6bbfdbf86168ea1478afcc1d6957636d1a352b36001a250d8bf6
  - message_count: 2
    topic_metadata:
      name: /r2/trust/event
      offered_qos_profiles: "- avoid_ros_namespace_conventions: false\n  deadline:
        {nsec: 854775807, sec: 9223372036}\n  depth: 256\n  durability: 1\n  history:
        1\n  lifespan: {nsec: 854775807, sec: 9223372036}\n  liveliness: 1\n  liveliness_lease_duration:
        {nsec: 854775807, sec: 9223372036}\n  reliability: 1"
      serialization_format: cdr
      type: trust_msgs/msg/TrustEvent
      type_description_hash: 
        RIHS01_18b92d528fc411da37be95f491b7b32e7172a7d02684fa96d4c2f89bfefadfc0
  - message_count: 45
    topic_metadata:
      name: /r3/trust/estimate
      offered_qos_profiles: "- avoid_ros_namespace_conventions: false\n  deadline:
        {nsec: 854775807, sec: 9223372036}\n  depth: 1\n  durability: 1\n  history:
        1\n  lifespan: {nsec: 854775807, sec: 9223372036}\n  liveliness: 1\n  liveliness_lease_duration:
        {nsec: 854775807, sec: 9223372036}\n  reliability: 1"
      serialization_format: cdr
      type: trust_msgs/msg/TrustEstimate
      type_description_hash: 
        RIHS01_0342e3d66f18cea8c33435fa85cd56fafaeda514a57bf5aaf8d0e37b91647dd4
  - message_count: 45
    topic_metadata:
      name: /r3/trust/calibration
      offered_qos_profiles: "- avoid_ros_namespace_conventions: false\n  deadline:
        {nsec: 854775807, sec: 9223372036}\n  depth: 1\n  durability: 1\n  history:
        1\n  lifespan: {nsec: 854775807, sec: 9223372036}\n  liveliness: 1\n  liveliness_lease_duration:
        {nsec: 854775807, sec: 9223372036}\n  reliability: 1"
      serialization_format: cdr
      type: trust_msgs/msg/TrustCalibration
      type_description_hash: 
        RIHS01_4a00f899defb6bbfdbf86168ea1478afcc1d6957636d1a352b36001a250d8bf6
  - message_count: 2
    topic_metadata:
      name: /r3/trust/used/outcome
      offered_qos_profiles: "- avoid_ros_namespace_conventions: false\n  deadline:
        {nsec: 854775807, sec: 9223372036}\n  depth: 256\n  durability: 1\n  history:
        1\n  lifespan: {nsec: 854775807, sec: 9223372036}\n  liveliness: 1\n  liveliness_lease_duration:
        {nsec: 854775807, sec: 9223372036}\n  reliability: 1"
      serialization_format: cdr
      type: trust_msgs/msg/Sample
      type_description_hash: 
        RIHS01_94aeb48912c31c8c52904d3d946b9884713042e66fbf0dafd8d1598c5d7a45b4
  - message_count: 2
    topic_metadata:
      name: /r3/trust/event
      offered_qos_profiles: "- avoid_ros_namespace_conventions: false\n  deadline:
        {nsec: 854775807, sec: 9223372036}\n  depth: 256\n  durability: 1\n  history:
        1\n  lifespan: {nsec: 854775807, sec: 9223372036}\n  liveliness: 1\n  liveliness_lease_duration:
        {nsec: 854775807, sec: 9223372036}\n  reliability: 1"
      serialization_format: cdr
      type: trust_msgs/msg/TrustEvent
      type_description_hash: 
        RIHS01_18b92d528fc411da37be95f491b7b32e7172a7d02684fa96d4c2f89bfefadfc0
  - message_count: 1
    topic_metadata:
      name: /r1/trust/report
      offered_qos_profiles: "- avoid_ros_namespace_conventions: false\n  deadline:
        {nsec: 854775807, sec: 9223372036}\n  depth: 256\n  durability: 1\n  history:
        1\n  lifespan: {nsec: 854775807, sec: 9223372036}\n  liveliness: 1\n  liveliness_lease_duration:
        {nsec: 854775807, sec: 9223372036}\n  reliability: 1"
      serialization_format: cdr
      type: trust_msgs/msg/TrustReport
      type_description_hash: 
        RIHS01_2049df4d64bf25522714ead859ea2170274fba8ee37e1779c7a6a2dc372d2e4b
  - message_count: 1
    topic_metadata:
      name: /r1/trust/used/report
      offered_qos_profiles: "- avoid_ros_namespace_conventions: false\n  deadline:
        {nsec: 854775807, sec: 9223372036}\n  depth: 256\n  durability: 1\n  history:
        1\n  lifespan: {nsec: 854775807, sec: 9223372036}\n  liveliness: 1\n  liveliness_lease_duration:
        {nsec: 854775807, sec: 9223372036}\n  reliability: 1"
      serialization_format: cdr
      type: trust_msgs/msg/TrustReport
      type_description_hash: 
        RIHS01_2049df4d64bf25522714ead859ea2170274fba8ee37e1779c7a6a2dc372d2e4b
  - message_count: 3
    topic_metadata:
      name: /r1/trust/event
      offered_qos_profiles: "- avoid_ros_namespace_conventions: false\n  deadline:
        {nsec: 854775807, sec: 9223372036}\n  depth: 256\n  durability: 1\n  history:
        1\n  lifespan: {nsec: 854775807, sec: 9223372036}\n  liveliness: 1\n  liveliness_lease_duration:
        {nsec: 854775807, sec: 9223372036}\n  reliability: 1"
      serialization_format: cdr
      type: trust_msgs/msg/TrustEvent
      type_description_hash: 
        RIHS01_18b92d528fc411da37be95f491b7b32e7172a7d02684fa96d4c2f89bfefadfc0
  - message_count: 2
    topic_metadata:
      name: /r1/trust/used/outcome
      offered_qos_profiles: "- avoid_ros_namespace_conventions: false\n  deadline:
        {nsec: 854775807, sec: 9223372036}\n  depth: 256\n  durability: 1\n  history:
        1\n  lifespan: {nsec: 854775807, sec: 9223372036}\n  liveliness: 1\n  liveliness_lease_duration:
        {nsec: 854775807, sec: 9223372036}\n  reliability: 1"
      serialization_format: cdr
      type: trust_msgs/msg/Sample
      type_description_hash: 
        RIHS01_94aeb48912c31c8c52904d3d946b9884713042e66fbf0dafd8d1598c5d7a45b4
  version: 8
