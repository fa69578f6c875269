cmake_minimum_required(VERSION 3.16)
project(trust_msgs)

find_package(action_msgs REQUIRED)
find_package(ament_cmake REQUIRED)
find_package(builtin_interfaces REQUIRED)
find_package(geometry_msgs REQUIRED)
find_package(rosidl_default_generators REQUIRED)
find_package(std_msgs REQUIRED)

rosidl_generate_interfaces(${PROJECT_NAME}
  action/Ask.action
  msg/GuideCommand.msg
  msg/LoggedEvent.msg
  msg/ReportRequest.msg
  msg/Sample.msg
  msg/SwarmCommand.msg
  msg/SwarmState.msg
  msg/TaskForecast.msg
  msg/TaskResult.msg
  msg/TrustAdjustment.msg
  msg/TrustCalibration.msg
  msg/TrustCue.msg
  msg/TrustEstimate.msg
  msg/TrustEvent.msg
  msg/TrustForecast.msg
  msg/TrustReport.msg
  srv/Forget.srv
  srv/GetForecast.srv
  DEPENDENCIES action_msgs builtin_interfaces geometry_msgs std_msgs
)

ament_export_dependencies(rosidl_default_runtime)
ament_package()
