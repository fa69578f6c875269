# One thing that the observer counted, or chose not to count. A wrong wiring shows here first.

string OUTCOME="outcome"    # A task ended.
string TAKEOVER="takeover"  # The supervisor took control.
string REPORT="report"      # The supervisor rated their trust.
string CUE="cue"            # The supervisor was told the robot's chance of success.
string IGNORED="ignored"    # A goal or a sample did not count.

# The stamp says when it happened.
std_msgs/Header header

# The robot's name in a fleet. It is empty for a lone robot.
string robot

# One of the constants above.
string event

# The action or topic that it came from.
string source

# The value as it was used: -1 to 1 for an outcome, 0 to 100 for a report or a cue. NaN if ignored.
float64 value

# Why, in words, such as "cancelled, then driven by hand". It may be empty.
string note

# The estimate of trust just before and just after, from 0 to 100.
float64 trust_before
float64 trust_after
