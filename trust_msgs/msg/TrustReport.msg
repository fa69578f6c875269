# What the supervisor says of their own trust in the robot.

std_msgs/Header header

# From 0 (none) to 100 (complete).
float64 trust
