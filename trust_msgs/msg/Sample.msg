# One value of a scalar signal, which holds until the next sample.

# The stamp says when the signal had this value.
std_msgs/Header header

# Status and truth are 0-100. An intervention is in the robot's own unit. Performance is signed.
float64 value
