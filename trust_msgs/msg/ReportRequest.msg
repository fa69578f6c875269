# The observer asks the supervisor for a TrustReport.

# The stamp is that of the estimate that prompted the request.
std_msgs/Header header

# Width of that estimate's 90% interval, in trust points. NaN if it has none.
float64 interval_width
