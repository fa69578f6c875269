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
      share: 0.638
      progress_share: 0.00319
      wander: 0.1669
      report_noise: 1.26
      stretch: 5.645
      level: {mean: 63.31, spread: 0.5036}
      first_impression: {mean: -13.31, spread: 163.3}
      recent: {mean: 25.83, spread: 0.8311}
      lasting: {mean: 1.253, spread: 0.5324}
      progress: {mean: 27.08, spread: 0.987}
      takeovers: {mean: -10.72, spread: 1.412}
      dial: {mean: -10.72, spread: 1.412}
      assisted: {mean: -25.66, spread: 0.5324}
      mood: {mean: 0.0, spread: 0.7008}
    learned_2:
      share: 0.1278
      progress_share: 0.000639
      wander: 1.149
      report_noise: 1.605
      stretch: 1.845
      level: {mean: 62.16, spread: 3.589}
      first_impression: {mean: -12.16, spread: 52.68}
      recent: {mean: 0.7865, spread: 0.8955}
      lasting: {mean: 24.38, spread: 6.194}
      progress: {mean: 25.17, spread: 6.258}
      takeovers: {mean: -3.983, spread: 8.206}
      dial: {mean: -3.983, spread: 8.206}
      assisted: {mean: -21.25, spread: 6.194}
      mood: {mean: 0.0, spread: 4.022}
    learned_3:
      share: 0.1099
      progress_share: 0.00055
      wander: 2.386
      report_noise: 1.453
      stretch: 1.551
      level: {mean: 49.41, spread: 6.518}
      first_impression: {mean: 0.5937, spread: 17.88}
      recent: {mean: 4.634, spread: 1.783}
      lasting: {mean: 18.83, spread: 3.144}
      progress: {mean: 23.46, spread: 3.615}
      takeovers: {mean: -2.518, spread: 2.971}
      dial: {mean: -2.518, spread: 2.971}
      assisted: {mean: -21.16, spread: 3.144}
      mood: {mean: 0.0, spread: 6.243}
    learned_4:
      share: 0.04866
      progress_share: 0.000243
      wander: 0.8062
      report_noise: 8.167
      stretch: 2.032
      level: {mean: 74.4, spread: 74.82}
      first_impression: {mean: -24.4, spread: 487.7}
      recent: {mean: 18.05, spread: 4.681}
      lasting: {mean: 33.78, spread: 2.084}
      progress: {mean: 51.83, spread: 5.124}
      takeovers: {mean: -3.972, spread: 3.377}
      dial: {mean: -3.972, spread: 3.377}
      assisted: {mean: -47.52, spread: 2.084}
      mood: {mean: 0.0, spread: 3.094}
    learned_5:
      share: 0.04576
      progress_share: 0.000229
      wander: 0.8213
      report_noise: 6.315
      stretch: 2.556
      level: {mean: 55.11, spread: 8.187}
      first_impression: {mean: -5.114, spread: 15.85}
      recent: {mean: 7.783, spread: 5.89}
      lasting: {mean: 6.65, spread: 3.429}
      progress: {mean: 14.43, spread: 6.815}
      takeovers: {mean: -6.614, spread: 2.726}
      dial: {mean: -6.614, spread: 2.726}
      assisted: {mean: -12.95, spread: 3.429}
      mood: {mean: 0.0, spread: 1.955}
    learned_6:
      share: 0.02988
      progress_share: 0.000149
      wander: 1.733
      report_noise: 12.7
      stretch: 1.28
      level: {mean: 54.31, spread: 9.415}
      first_impression: {mean: -4.314, spread: 34.87}
      recent: {mean: 0.9617, spread: 2.325}
      lasting: {mean: 8.284, spread: 6.193}
      progress: {mean: 9.246, spread: 6.615}
      takeovers: {mean: -12.7, spread: 6.248}
      dial: {mean: -12.7, spread: 6.248}
      assisted: {mean: -7.854, spread: 6.193}
      mood: {mean: 0.0, spread: 6.14}
fitted_on:
  studies: {chess: 'Chong, Zhang, Goucher-Lambert, Kotovsky and Cagan, Computers in
      Human Behavior 127 (2022), doi:10.17632/ng33vg479n.1', drones: 'Guo, Yang and
      Shi, arXiv 2301.10928', trainee: 'Aliasghari, Ghafurian, Nehaniv and Dautenhahn,
      ACM THRI (2022)', bets: 'Dhuliawala, Zouhar, El-Assady and Sachan, EMNLP (2023)'}
