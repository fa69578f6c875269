# What to expect of each of one robot's kinds of task. It is sent when it changes.

# The stamp is that of the step at which it changed.
std_msgs/Header header

# The robot's name in a fleet. It is empty for a lone robot.
string robot

# Who is on duty. It is empty for nobody in particular.
string supervisor

# Everyone whom the observer knows by name.
string[] known_supervisors

# When the supervisor last rated this robot, and the rating. Zero and NaN if they never have.
builtin_interfaces/Time last_report_time
float64 last_report

# When the observer began its record, on the wall clock. It changes at a reset, and at a restart with
# no state file.
builtin_interfaces/Time record_began

# The kinds of task that are under way, the earliest first.
string[] under_way

# The next task, whichever it is.
TaskForecast pooled

# Each kind of task, the least likely to succeed first.
TaskForecast[] tasks
