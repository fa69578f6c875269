format: 2
sample_period: 1.0
profiles:
  population:
    memory: 30.0
    below:
      a: [1.0]
      b: 13.6
      g: 0.0232
    above:
      a: [1.0]
      b: 11.1
      g: 0.0256
  ambivalent:
    share: 0.592
    memory: 90.0
    below:
      a: [0.998]
      b: 24.2
      g: 0.22
    above:
      a: [0.997]
      b: 8.88
      g: 0.258
  pessimistic:
    share: 0.326
    memory: 120.0
    below:
      a: [0.988]
      b: -2.72
      g: 0.932
    above:
      a: [0.997]
      b: -4.78
      g: 0.275
  optimistic:
    share: 0.082
    memory: 90.0
    below:
      a: [0.996]
      b: 202.0
      g: 0.456
    above:
      a: [0.971]
      b: 114.0
      g: 2.04
adaptive: {process_noise: 0.4, report_noise: 3.0, initial_spread: 25.0, drift_spread: 0.05,
  personal_memory: 1800.0}
general:
  intervention_means: less_trust
  cluster_share: 0.6
  rates: {recent: 1.0, lasting: 0.25, first_impression: 0.65}
  kinds:
    kind_1:
      share: 0.282
      progress_share: 0.282
      wander: 0.32
      report_noise: 1.8
      stretch: 2.21
      level: {mean: 65.4, spread: 0.95}
      first_impression: {mean: -15.4, spread: 54}
      recent: {mean: 19.3, spread: 1.1}
      lasting: {mean: 11.6, spread: 2.0}
      progress: {mean: 30.9, spread: 2.0}
      takeovers: {mean: -6.0, spread: 3.5}
      mood: {mean: 0.0, spread: 1.2}
    kind_2:
      share: 0.08
      progress_share: 0.08
      wander: 1.2
      report_noise: 2.8
      stretch: 2.68
      level: {mean: 59.5, spread: 2.6}
      first_impression: {mean: -9.5, spread: 36}
      recent: {mean: 1.8, spread: 1.5}
      lasting: {mean: 17.3, spread: 2.6}
      progress: {mean: 19.1, spread: 2.6}
      takeovers: {mean: -13.7, spread: 4.4}
      mood: {mean: 0.0, spread: 1.8}
    kind_3:
      share: 0.065
      progress_share: 0.065
      wander: 1.5
      report_noise: 1.7
      stretch: 2.51
      level: {mean: 54.7, spread: 5.3}
      first_impression: {mean: -4.7, spread: 31}
      recent: {mean: 6.6, spread: 1.1}
      lasting: {mean: 2.9, spread: 1.9}
      progress: {mean: 9.5, spread: 1.9}
      takeovers: {mean: -11.5, spread: 3.3}
      mood: {mean: 0.0, spread: 1.4}
    kind_4:
      share: 0.308
      progress_share: 0.308
      wander: 0.91
      report_noise: 2.6
      stretch: 5.92
      level: {mean: 69.8, spread: 2.0}
      first_impression: {mean: -19.8, spread: 67}
      recent: {mean: 15.3, spread: 1.3}
      lasting: {mean: 24.4, spread: 3.2}
      progress: {mean: 39.7, spread: 3.2}
      takeovers: {mean: -9.4, spread: 4.2}
      mood: {mean: 0.0, spread: 1.2}
    kind_5:
      share: 0.048
      progress_share: 0.048
      wander: 0.84
      report_noise: 4.9
      stretch: 1.58
      level: {mean: 54.3, spread: 2.9}
      first_impression: {mean: -4.3, spread: 34}
      recent: {mean: 1.1, spread: 0.9}
      lasting: {mean: 7.6, spread: 2.6}
      progress: {mean: 8.7, spread: 2.6}
      takeovers: {mean: -7.8, spread: 6.6}
      mood: {mean: 0.0, spread: 1.7}
    kind_6:
      share: 0.217
      progress_share: 0.217
      wander: 0.61
      report_noise: 3.9
      stretch: 3.46
      level: {mean: 53.3, spread: 3.0}
      first_impression: {mean: -3.3, spread: 19}
      recent: {mean: 5.0, spread: 1.5}
      lasting: {mean: 1.6, spread: 2.0}
      progress: {mean: 6.6, spread: 2.0}
      takeovers: {mean: -7.1, spread: 6.6}
      mood: {mean: 0.0, spread: 1.7}
