cmake_minimum_required(VERSION 3.16)
project(trust_msgs)

find_package(ament_cmake REQUIRED)
find_package(geometry_msgs REQUIRED)
find_package(rosidl_default_generators REQUIRED)
find_package(std_msgs REQUIRED)

rosidl_generate_interfaces(${PROJECT_NAME}
  msg/GuideCommand.msg
  msg/ReportRequest.msg
  msg/Sample.msg
  msg/SwarmCommand.msg
  msg/SwarmState.msg
  msg/TrustAdjustment.msg
  msg/TrustCalibration.msg
  msg/TrustCue.msg
  msg/TrustEstimate.msg
  msg/TrustEvent.msg
  msg/TrustReport.msg
  DEPENDENCIES geometry_msgs std_msgs
)

ament_export_dependencies(rosidl_default_runtime)
ament_package()
