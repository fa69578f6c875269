<?xml version="1.0"?>
<package format="3">
  <name>trust_observer</name>
  <version>0.3.0</version>
  <description>Estimates on board how much a human supervisor trusts the robot.</description>
  <!-- A placeholder, as the format requires a maintainer. Whoever releases this puts in their own. -->
  <maintainer email="maintainers@example.org">Trust Observer maintainers</maintainer>
  <license>Apache-2.0</license>

  <exec_depend>action_msgs</exec_depend>
  <exec_depend>ament_index_python</exec_depend>
  <exec_depend>builtin_interfaces</exec_depend>
  <exec_depend>diagnostic_msgs</exec_depend>
  <exec_depend>geometry_msgs</exec_depend>
  <exec_depend>launch</exec_depend>
  <exec_depend>launch_ros</exec_depend>
  <exec_depend>lifecycle_msgs</exec_depend>
  <exec_depend>python3-aiohttp</exec_depend>
  <!-- Brings in MarkupSafe, which has no key of its own. -->
  <exec_depend>python3-jinja2</exec_depend>
  <exec_depend>python3-matplotlib</exec_depend>
  <exec_depend>python3-numpy</exec_depend>
  <exec_depend>python3-openpyxl</exec_depend>
  <exec_depend>python3-scipy</exec_depend>
  <exec_depend>python3-tqdm</exec_depend>
  <exec_depend>python3-yaml</exec_depend>
  <exec_depend>rcl_interfaces</exec_depend>
  <exec_depend>rclpy</exec_depend>
  <exec_depend>ros2bag</exec_depend>
  <exec_depend>ros2launch</exec_depend>
  <exec_depend>rosbag2_storage_default_plugins</exec_depend>
  <!-- Not among Humble's default plugins, and the demo's bags are MCAP. -->
  <exec_depend>rosbag2_storage_mcap</exec_depend>
  <exec_depend>rosgraph_msgs</exec_depend>
  <exec_depend>std_msgs</exec_depend>
  <exec_depend>std_srvs</exec_depend>
  <!-- The simulated fleet's action type. -->
  <exec_depend>test_msgs</exec_depend>
  <exec_depend>trust_msgs</exec_depend>
  <exec_depend>visualization_msgs</exec_depend>
  <!-- Only speed_limit_node needs nav2_msgs, and a robot that runs Nav2 has it. -->
  <!-- Reading bags needs rosbags and mcap. Only pip has them, so they cannot be listed here. -->

  <test_depend>python3-hypothesis</test_depend>
  <test_depend>python3-pytest</test_depend>
  <test_depend>python3-pytest-timeout</test_depend>
  <test_depend>python3-pytest-xdist</test_depend>
  <test_depend>python3-sklearn</test_depend>
  <test_depend>sensor_msgs</test_depend>

  <export>
    <build_type>ament_python</build_type>
  </export>
</package>
