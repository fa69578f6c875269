# What the guide is doing to the robot's behaviour and why, to show to the supervisor.

std_msgs/Header header

# As on trust/reference: from -1 (cautious) through 0 (no adjustment) to 1 (bold).
float64 reference

# One sentence for the supervisor.
string reason

# False while adjustments are switched off.
bool enabled
