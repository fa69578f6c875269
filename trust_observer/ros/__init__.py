"""The nodes, the launch helpers and whatever else needs rclpy. Their Python is not public."""
