# The observer's estimate at one step. What an estimator does not know is NaN or empty.

# Modes of the switched model: performance below or above its threshold, and trust in the band
# next to 100 (HIGH), between the bands (MID), or in the band next to 0 (LOW).
uint8 MODE_BELOW_HIGH=1
uint8 MODE_BELOW_MID=2
uint8 MODE_BELOW_LOW=3
uint8 MODE_ABOVE_HIGH=4
uint8 MODE_ABOVE_MID=5
uint8 MODE_ABOVE_LOW=6

# The stamp is the step's time, a whole multiple of the model's sample period.
std_msgs/Header header

# From 0 (none) to 100 (complete).
float64 trust

# Standard deviation and 90% interval of what the supervisor would report now, in trust points.
float64 stddev
float64 lower
float64 upper

uint8 mode

# The performance signal, which moves trust at the next step.
float64 performance

# The profile in use, or the most probable one.
string profile

# The profiles being weighed, and the probability of each.
string[] profile_names
float64[] profile_probabilities
