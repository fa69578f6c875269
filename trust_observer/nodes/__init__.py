"""Thin rclpy shells around the core. Their ROS interface is public; their Python is not."""
