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
  rates: {recent: 1.0, lasting: 0.25, first_impression: 0.8}
  kinds:
    steady:
      share: 0.0
      progress_share: 0.995
      wander: 3.0
      report_noise: 4.5
      stretch: 1.0
      level: {mean: 50.0, spread: 25.0}
      first_impression: {mean: 0.0, spread: 10.0}
      recent: {mean: 3.0, spread: 3.0}
      lasting: {mean: 10.0, spread: 8.0}
      progress: {mean: 13.0, spread: 5.0}
      takeovers: {mean: -12.0, spread: 6.0}
      dial: {mean: -4.0, spread: 110.0}
      assisted: {mean: 0.0, spread: 0.0}
      mood: {mean: 0.0, spread: 1.0}
    learned_1:
      share: 0.5113
      progress_share: 0.002557
      wander: 0.2314
      report_noise: 1.724
      stretch: 4.052
      level: {mean: 63.66, spread: 0.7855}
      first_impression: {mean: -13.66, spread: 131.3}
      recent: {mean: 25.51, spread: 0.9379}
      lasting: {mean: 2.459, spread: 1.002}
      progress: {mean: 27.97, spread: 1.372}
      takeovers: {mean: -12.08, spread: 1.761}
      dial: {mean: -12.08, spread: 1.761}
      assisted: {mean: -25.37, spread: 1.002}
      mood: {mean: 0.0, spread: 1.137}
    learned_2:
      share: 0.1504
      progress_share: 0.000752
      wander: 1.651
      report_noise: 3.805
      stretch: 1.416
      level: {mean: 62.41, spread: 2.104}
      first_impression: {mean: -12.41, spread: 51.87}
      recent: {mean: 5.437, spread: 1.485}
      lasting: {mean: 20.71, spread: 3.13}
      progress: {mean: 26.14, spread: 3.464}
      takeovers: {mean: -3.852, spread: 3.367}
      dial: {mean: -3.852, spread: 3.367}
      assisted: {mean: -22.83, spread: 3.13}
      mood: {mean: 0.0, spread: 4.287}
    learned_3:
      share: 0.1035
      progress_share: 0.000518
      wander: 0.5968
      report_noise: 4.188
      stretch: 3.762
      level: {mean: 61.23, spread: 12.28}
      first_impression: {mean: -11.23, spread: 150.3}
      recent: {mean: 16.38, spread: 4.741}
      lasting: {mean: 7.217, spread: 3.496}
      progress: {mean: 23.6, spread: 5.891}
      takeovers: {mean: -5.052, spread: 4.045}
      dial: {mean: -5.052, spread: 4.045}
      assisted: {mean: -20.69, spread: 3.496}
      mood: {mean: 0.0, spread: 2.374}
    learned_4:
      share: 0.1001
      progress_share: 0.000501
      wander: 0.6139
      report_noise: 1.599
      stretch: 3.001
      level: {mean: 58.21, spread: 9.22}
      first_impression: {mean: -8.21, spread: 26.19}
      recent: {mean: 1.45, spread: 1.178}
      lasting: {mean: 16.1, spread: 6.381}
      progress: {mean: 17.55, spread: 6.489}
      takeovers: {mean: -4.112, spread: 4.632}
      dial: {mean: -4.112, spread: 4.632}
      assisted: {mean: -14.22, spread: 6.381}
      mood: {mean: 0.0, spread: 3.21}
    learned_5:
      share: 0.09793
      progress_share: 0.00049
      wander: 2.653
      report_noise: 2.616
      stretch: 2.031
      level: {mean: 46.92, spread: 2.392}
      first_impression: {mean: 3.081, spread: 16.17}
      recent: {mean: 3.611, spread: 1.638}
      lasting: {mean: 19.19, spread: 2.794}
      progress: {mean: 22.8, spread: 3.239}
      takeovers: {mean: -3.949, spread: 3.616}
      dial: {mean: -3.949, spread: 3.616}
      assisted: {mean: -19.02, spread: 2.794}
      mood: {mean: 0.0, spread: 4.044}
    learned_6:
      share: 0.03673
      progress_share: 0.000184
      wander: 1.585
      report_noise: 11.97
      stretch: 1.289
      level: {mean: 55.91, spread: 4.503}
      first_impression: {mean: -5.915, spread: 34.48}
      recent: {mean: 1.52, spread: 2.575}
      lasting: {mean: 11.26, spread: 6.646}
      progress: {mean: 12.78, spread: 7.127}
      takeovers: {mean: -17.63, spread: 4.339}
      dial: {mean: -17.63, spread: 4.339}
      assisted: {mean: -10.51, spread: 6.646}
      mood: {mean: 0.0, spread: 5.708}
fitted_on:
  studies: {chess: 'Chong, Zhang, Goucher-Lambert, Kotovsky and Cagan, Computers in
      Human Behavior 127 (2022), doi:10.17632/ng33vg479n.1', drones: 'Guo, Yang and
      Shi, arXiv 2301.10928', trainee: 'Aliasghari, Ghafurian, Nehaniv and Dautenhahn,
      ACM THRI (2022)', bets: 'Dhuliawala, Zouhar, El-Assady and Sachan, EMNLP (2023)'}
