# How one task ended, from a behaviour tree or any other mission layer.

# The stamp says when the task ended. Zero means now.
std_msgs/Header header

# A second message with the same id revises the first, and does not count again. It may be empty.
string id

# The kind of task, such as "dock". Each kind gets its own chance of success.
string task

# When the task began. Zero means that this is not known.
builtin_interfaces/Time start

# From -1 (failed) to 1 (succeeded).
float64 score

# Why, in words, for the console and the events. It may be empty.
string note
