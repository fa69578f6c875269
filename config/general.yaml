# The default model. `./run bench learn_general` writes this file: do not edit it by hand.
# docs/model.md explains it, and docs/files.md lists every key.
#
# `profiles` and `adaptive` are those of trust_models.yaml. The kind `steady`, `cluster_share` and
# each kind's `progress` and `dial` are assumptions. The rest was learned from the studies that
# the end of this file names.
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
  cluster_share: 0.46
  rates: {recent: 1.0, lasting: 0.25, first_impression: 0.75}
  kinds:
    steady:
      share: 0.0
      progress_share: 0.97
      wander: 3.5
      report_noise: 4.0
      stretch: 1.0
      level: {mean: 50.0, spread: 25.0}
      first_impression: {mean: 0.0, spread: 10.0}
      recent: {mean: 3.0, spread: 3.0}
      lasting: {mean: 10.0, spread: 8.0}
      progress: {mean: 15.0, spread: 6.0}
      takeovers: {mean: -12.0, spread: 6.0}
      dial: {mean: -8.0, spread: 100.0}
      mood: {mean: 0.0, spread: 1.0}
    calm_careful:
      share: 0.0453
      progress_share: 0.001359
      wander: 1.355
      report_noise: 9.678
      stretch: 1.309
      level: {mean: 54.98, spread: 5.812}
      first_impression: {mean: -4.982, spread: 30.15}
      recent: {mean: 2.055, spread: 2.17}
      lasting: {mean: 8.447, spread: 4.438}
      progress: {mean: 10.5, spread: 4.94}
      takeovers: {mean: -8.528, spread: 3.106}
      dial: {mean: -8.528, spread: 3.106}
      mood: {mean: 0.0, spread: 4.488}
    calm_erratic:
      share: 0.1136
      progress_share: 0.003408
      wander: 0.8927
      report_noise: 5.183
      stretch: 2.523
      level: {mean: 56.44, spread: 7.8}
      first_impression: {mean: -6.442, spread: 19.25}
      recent: {mean: 6.884, spread: 4.481}
      lasting: {mean: 6.716, spread: 2.851}
      progress: {mean: 13.6, spread: 5.311}
      takeovers: {mean: -5.21, spread: 2.521}
      dial: {mean: -5.21, spread: 2.521}
      mood: {mean: 0.0, spread: 2.313}
    moderate_careful:
      share: 0.2002
      progress_share: 0.006006
      wander: 1.858
      report_noise: 1.427
      stretch: 1.659
      level: {mean: 56.9, spread: 5.774}
      first_impression: {mean: -6.897, spread: 25.26}
      recent: {mean: 4.44, spread: 1.35}
      lasting: {mean: 10.69, spread: 2.099}
      progress: {mean: 15.13, spread: 2.495}
      takeovers: {mean: -4.109, spread: 3.027}
      dial: {mean: -4.109, spread: 3.027}
      mood: {mean: 0.0, spread: 5.589}
    moderate_erratic:
      share: 0.1306
      progress_share: 0.003918
      wander: 1.269
      report_noise: 1.136
      stretch: 2.904
      level: {mean: 58.19, spread: 8.575}
      first_impression: {mean: -8.185, spread: 20.25}
      recent: {mean: 2.129, spread: 1.309}
      lasting: {mean: 15.38, spread: 3.875}
      progress: {mean: 17.51, spread: 4.09}
      takeovers: {mean: -6.162, spread: 2.681}
      dial: {mean: -6.162, spread: 2.681}
      mood: {mean: 0.0, spread: 2.189}
    reactive_careful:
      share: 0.4391
      progress_share: 0.013173
      wander: 0.2833
      report_noise: 1.956
      stretch: 3.285
      level: {mean: 63.64, spread: 0.976}
      first_impression: {mean: -13.64, spread: 89.85}
      recent: {mean: 23.88, spread: 0.7257}
      lasting: {mean: 3.89, spread: 1.008}
      progress: {mean: 27.77, spread: 1.242}
      takeovers: {mean: -5.087, spread: 1.624}
      dial: {mean: -5.087, spread: 1.624}
      mood: {mean: 0.0, spread: 1.202}
    reactive_erratic:
      share: 0.07124
      progress_share: 0.002137
      wander: 0.6336
      report_noise: 0.9375
      stretch: 11.41
      level: {mean: 76.46, spread: 2.467}
      first_impression: {mean: -26.46, spread: 91.81}
      recent: {mean: 31.95, spread: 2.322}
      lasting: {mean: 22.38, spread: 2.632}
      progress: {mean: 54.33, spread: 3.51}
      takeovers: {mean: -4.461, spread: 2.386}
      dial: {mean: -4.461, spread: 2.386}
      mood: {mean: 0.0, spread: 1.164}
fitted_on:
  studies: {chess: 'Chong, Zhang, Goucher-Lambert, Kotovsky and Cagan, Computers in
      Human Behavior 127 (2022), doi:10.17632/ng33vg479n.1', drones: 'Guo, Yang and
      Shi, arXiv 2301.10928', trainee: 'Aliasghari, Ghafurian, Nehaniv and Dautenhahn,
      ACM THRI (2022)', bets: 'Dhuliawala, Zouhar, El-Assady and Sachan, EMNLP (2023)'}
