rosbag2_bagfile_information:
  version: 9
  storage_identifier: sqlite3
  duration:
    nanoseconds: 38636050659
  starting_time:
    nanoseconds_since_epoch: 1798006238395168730
  message_count: 61
  topics_with_message_count:
    - topic_metadata:
        name: /status/sampled
        type: trust_msgs/msg/Sample
        serialization_format: cdr
        offered_qos_profiles:
          - history: unknown
            depth: 0
            reliability: reliable
            durability: transient_local
            deadline:
              sec: 9223372036
              nsec: 854775807
            lifespan:
              sec: 9223372036
              nsec: 854775807
            liveliness: automatic
            liveliness_lease_duration:
              sec: 9223372036
              nsec: 854775807
            avoid_ros_namespace_conventions: false
        type_description_hash: RIHS01_94aeb48912c31c8c52904d3d946b9884713042e66fbf0dafd8d1598c5d7a45b4
      message_count: 0
    - topic_metadata:
        name: /intervention/sampled
        type: trust_msgs/msg/Sample
        serialization_format: cdr
        offered_qos_profiles:
          - history: unknown
            depth: 0
            reliability: reliable
            durability: transient_local
            deadline:
              sec: 9223372036
              nsec: 854775807
            lifespan:
              sec: 9223372036
              nsec: 854775807
            liveliness: automatic
            liveliness_lease_duration:
              sec: 9223372036
              nsec: 854775807
            avoid_ros_namespace_conventions: false
        type_description_hash: RIHS01_94aeb48912c31c8c52904d3d946b9884713042e66fbf0dafd8d1598c5d7a45b4
      message_count: 2
    - topic_metadata:
        name: /trust/calibration
        type: trust_msgs/msg/TrustCalibration
        serialization_format: cdr
        offered_qos_profiles:
          - history: unknown
            depth: 0
            reliability: reliable
            durability: transient_local
            deadline:
              sec: 9223372036
              nsec: 854775807
            lifespan:
              sec: 9223372036
              nsec: 854775807
            liveliness: automatic
            liveliness_lease_duration:
              sec: 9223372036
              nsec: 854775807
            avoid_ros_namespace_conventions: false
        type_description_hash: RIHS01_4a00f899defb6bbfdbf86168ea1478afcc1d6957636d1a352b36001a250d8bf6
      message_count: 23
    - topic_metadata:
        name: /trust/used/performance
        type: trust_msgs/msg/Sample
        serialization_format: cdr
        offered_qos_profiles:
          - history: unknown
            depth: 0
            reliability: reliable
            durability: transient_local
            deadline:
              sec: 9223372036
              nsec: 854775807
            lifespan:
              sec: 9223372036
              nsec: 854775807
            liveliness: automatic
            liveliness_lease_duration:
              sec: 9223372036
              nsec: 854775807
            avoid_ros_namespace_conventions: false
        type_description_hash: RIHS01_94aeb48912c31c8c52904d3d946b9884713042e66fbf0dafd8d1598c5d7a45b4
      message_count: 0
    - topic_metadata:
        name: /trust/estimate
        type: trust_msgs/msg/TrustEstimate
        serialization_format: cdr
        offered_qos_profiles:
          - history: unknown
            depth: 0
            reliability: reliable
            durability: transient_local
            deadline:
              sec: 9223372036
              nsec: 854775807
            lifespan:
              sec: 9223372036
              nsec: 854775807
            liveliness: automatic
            liveliness_lease_duration:
              sec: 9223372036
              nsec: 854775807
            avoid_ros_namespace_conventions: false
        type_description_hash: RIHS01_0342e3d66f18cea8c33435fa85cd56fafaeda514a57bf5aaf8d0e37b91647dd4
      message_count: 23
    - topic_metadata:
        name: /trust/report_request
        type: trust_msgs/msg/ReportRequest
        serialization_format: cdr
        offered_qos_profiles:
          - history: unknown
            depth: 0
            reliability: reliable
            durability: volatile
            deadline:
              sec: 9223372036
              nsec: 854775807
            lifespan:
              sec: 9223372036
              nsec: 854775807
            liveliness: automatic
            liveliness_lease_duration:
              sec: 9223372036
              nsec: 854775807
            avoid_ros_namespace_conventions: false
        type_description_hash: RIHS01_e697c5fe7001d0f7a6b365ab80a39cd930d7f2fb06ec06a2939b3d4216b95776
      message_count: 1
    - topic_metadata:
        name: /trust/settings
        type: std_msgs/msg/String
        serialization_format: cdr
        offered_qos_profiles:
          - history: unknown
            depth: 0
            reliability: reliable
            durability: transient_local
            deadline:
              sec: 9223372036
              nsec: 854775807
            lifespan:
              sec: 9223372036
              nsec: 854775807
            liveliness: automatic
            liveliness_lease_duration:
              sec: 9223372036
              nsec: 854775807
            avoid_ros_namespace_conventions: false
        type_description_hash: RIHS01_df668c740482bbd48fb39d76a70dfd4bd59db1288021743503259e948f6b1a18
      message_count: 1
    - topic_metadata:
        name: /trust/used/reliability
        type: trust_msgs/msg/Sample
        serialization_format: cdr
        offered_qos_profiles:
          - history: unknown
            depth: 0
            reliability: reliable
            durability: transient_local
            deadline:
              sec: 9223372036
              nsec: 854775807
            lifespan:
              sec: 9223372036
              nsec: 854775807
            liveliness: automatic
            liveliness_lease_duration:
              sec: 9223372036
              nsec: 854775807
            avoid_ros_namespace_conventions: false
        type_description_hash: RIHS01_94aeb48912c31c8c52904d3d946b9884713042e66fbf0dafd8d1598c5d7a45b4
      message_count: 0
    - topic_metadata:
        name: /trust/used/outcome
        type: trust_msgs/msg/Sample
        serialization_format: cdr
        offered_qos_profiles:
          - history: unknown
            depth: 0
            reliability: reliable
            durability: transient_local
            deadline:
              sec: 9223372036
              nsec: 854775807
            lifespan:
              sec: 9223372036
              nsec: 854775807
            liveliness: automatic
            liveliness_lease_duration:
              sec: 9223372036
              nsec: 854775807
            avoid_ros_namespace_conventions: false
        type_description_hash: RIHS01_94aeb48912c31c8c52904d3d946b9884713042e66fbf0dafd8d1598c5d7a45b4
      message_count: 9
    - topic_metadata:
        name: /trust/used/report
        type: trust_msgs/msg/TrustReport
        serialization_format: cdr
        offered_qos_profiles:
          - history: unknown
            depth: 0
            reliability: reliable
            durability: transient_local
            deadline:
              sec: 9223372036
              nsec: 854775807
            lifespan:
              sec: 9223372036
              nsec: 854775807
            liveliness: automatic
            liveliness_lease_duration:
              sec: 9223372036
              nsec: 854775807
            avoid_ros_namespace_conventions: false
        type_description_hash: RIHS01_2049df4d64bf25522714ead859ea2170274fba8ee37e1779c7a6a2dc372d2e4b
      message_count: 2
  compression_format: ""
  compression_mode: ""
  relative_file_paths:
    - ours_0.db3
  files:
    - path: ours_0.db3
      starting_time:
        nanoseconds_since_epoch: 1798006238395168730
      duration:
        nanoseconds: 38636050659
      message_count: 61
  custom_data: ~
  ros_distro: jazzy