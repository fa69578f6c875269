# A true fact about the robot's record or condition, to show or speak to the supervisor.

int8 DIRECTION_LOWER=-1
int8 DIRECTION_RAISE=1

# The stamp says when the cue was given.
std_msgs/Header header

# Which way the cue is meant to move trust.
int8 direction

# The figure that the text states, as a chance of success from 0 to 100.
float64 value

string text
