# How the supervisor's trust compares with the trust that the robot deserves.
# With neither outcomes nor reliability, the state is UNKNOWN, and deserved trust and the two
# probabilities are NaN.

uint8 STATE_UNKNOWN=0
uint8 STATE_CALIBRATED=1
uint8 STATE_OVER_TRUST=2
uint8 STATE_UNDER_TRUST=3

# The stamp is that of the step's TrustEstimate.
std_msgs/Header header

# It changes only on clear evidence, so a robot can act on it without chatter.
uint8 state

# As in TrustEstimate.
float64 trust
float64 trust_stddev

# The robot's expected success on its next task, from 0 to 100, and its standard deviation.
float64 deserved
float64 deserved_stddev

# True if deserved trust is the robot's own assessment, and false if it comes from outcomes.
bool self_assessed

# The chances that a report now would lie more than `band` points above or below deserved trust.
float64 over_probability
float64 under_probability
float64 band

# The share of the way to its figure that a cue is expected to move this person's trust.
# It is below 0 for someone who reacts against cues.
float64 cue_response
float64 cue_response_stddev

# The robot's last few tasks, and how many of them failed.
uint32 recent_tasks
uint32 recent_failures
