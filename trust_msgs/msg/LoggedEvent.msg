# A TrustEvent, with the task and the person that it is about.

string HANDOVER="handover"  # Another supervisor came on duty.
string INFERRED="inferred"  # A report on one robot moved the estimate for this one.

# Its `event` may also be one of the constants above.
TrustEvent event

# Who was on duty. It is empty for nobody in particular.
string supervisor

# The kind of task, and the task's id. A later event with the same robot, source and id revises
# this one.
string task
string id

# Whether the task was assisted, as a takeover overlapped it.
bool assisted

# The chances of success and of a takeover from 0 to 100, as forecast before the task began.
# They are NaN for any event but an outcome.
float64 success_chance
float64 takeover_chance
