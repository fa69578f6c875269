# What to expect of the robot's next task of one kind, and of its supervisor.

string UNKNOWN="unknown"          # There is nothing to compare yet.
string UNSURE="unsure"            # None of the other three is clear.
string CALIBRATED="calibrated"    # Trust is likeliest to lie near the chance of success.
string OVER_TRUST="over_trust"    # Trust lies clearly above it.
string UNDER_TRUST="under_trust"  # Trust lies clearly below it.

# The kind of task. It is empty for all the robot's tasks taken together.
string task

# The chance that it succeeds with no help, from 0 to 100, and that chance's standard deviation.
float64 success_chance
float64 success_stddev

# The chance that the supervisor on duty takes over during it, from 0 to 100.
float64 takeover_chance

# The estimate of trust if it succeeds, and if it fails, from 0 to 100.
float64 trust_after_success
float64 trust_after_failure

# One of the constants above.
string verdict

# How many such tasks have ended.
uint32 tasks

# The last few of them, how many of those failed, and how many succeeded only with help.
uint32 recent_tasks
uint32 recent_failures
uint32 recent_assists
