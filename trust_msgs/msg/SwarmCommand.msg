# What the simulator should be doing. Sending the same command twice changes nothing.

# A number other than the present one starts a new mission, and the clock goes back to zero.
# The simulator begins with mission 0.
uint32 mission

# For a new mission: the survivors' layout, and the seconds of fuel.
uint32 seed
float64 duration

# False pauses the world and its clock.
bool running
