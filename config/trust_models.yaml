# The four profiles of Williams, Chapman, Little and Manzie, "Trust Modeling and Estimation in
# Human-Autonomy Interactions" (arXiv 2510.09013). They hold for that study's search task: for
# another robot, make your own file with `trust-observer fit`.
# docs/reference/model-file.md lists every key.
#
# T[k+1] = a·T[k] + b·P[k] + g·w, with trust T on 0-100.
format: 1
sample_period: 1.0

profiles:
  population:
    memory: 30.0                              # n_q, seconds
    below: {a: [1.0], b: 13.6, g: 0.0232}     # P < P*: modes 1-3
    above: {a: [1.0], b: 11.1, g: 0.0256}     # P >= P*: modes 4-6
  ambivalent:
    share: 0.592
    memory: 90.0
    below: {a: [0.998], b: 24.2, g: 0.220}
    above: {a: [0.997], b: 8.88, g: 0.258}
  pessimistic:
    share: 0.326
    memory: 120.0
    below: {a: [0.988], b: -2.72, g: 0.932}
    above: {a: [0.997], b: -4.78, g: 0.275}
  optimistic:
    share: 0.082
    memory: 90.0
    below: {a: [0.996], b: 202.0, g: 0.456}
    above: {a: [0.971], b: 114.0, g: 2.04}

# Assumptions for the adaptive estimator. The paper publishes no noise levels.
adaptive:
  process_noise: 0.4       # trust points a step
  report_noise: 3.0        # trust points
  initial_spread: 25.0     # trust points, before the first report
  drift_spread: 0.05       # trust points a step, between people
  personal_memory: 1800.0  # seconds
