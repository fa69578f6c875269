"""From a robot's messages to samples. Nothing here needs ROS, so nodes and bags share it."""
