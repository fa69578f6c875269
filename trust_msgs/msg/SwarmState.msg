# The simulated search as its supervisor may see it. Undiscovered survivors are left out.
# Lengths are in km, from the south-west corner of the square.

std_msgs/Header header

uint32 mission   # as in SwarmCommand
float64 elapsed  # seconds flown
float64 fuel     # percent left; the mission is over at 0
float64 side     # of the square
float64 radius   # of the ring
uint32 survivors # in the square, found or not

geometry_msgs/Point centre
geometry_msgs/Point[] agents
geometry_msgs/Point[] suspected
geometry_msgs/Point[] confirmed
