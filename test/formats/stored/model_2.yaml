format: 2
sample_period: 1.0
profiles:
  population:
    memory: 90.0
    below:
      a: [0.9946816628488093]
      b: 306.2756414112806
      g: 0.5627417285964821
    above:
      a: [0.9977166717328312]
      b: 54.57192871048799
      g: 0.17407018008911
    intervention:
      c: [0.05913691071331683, 0.062017366736100005, 0.05913691071331683, 0.05913691071331683,
        0.05850125842680304, 0.05913691071331683]
      h: [2.4595831697375425, 2.3270104242601333, 2.4595831697375425, 2.4595831697375425,
        2.494042818986122, 2.4595831697375425]
general:
  intervention_means: more_trust
  cluster_share: 0.46
  rates: {recent: 1.0, lasting: 0.25, first_impression: 0.8}
  kinds:
    steady:
      share: 0.0
      progress_share: 0.9698
      wander: 3.489
      report_noise: 4.392
      stretch: 1.01
      level: {mean: 50.0, spread: 23.93}
      first_impression: {mean: 2.326e-10, spread: 9.908}
      recent: {mean: 3.0, spread: 3.0}
      lasting: {mean: 10.0, spread: 7.999}
      progress: {mean: 26.31, spread: 5.999}
      takeovers: {mean: -16.32, spread: 5.999}
      dial: {mean: -12.32, spread: 99.99}
      assisted: {mean: 0.0, spread: 0.0}
      mood: {mean: 0.0, spread: 1.001}
    learned_1:
      share: 0.5119
      progress_share: 0.01548
      wander: 0.2307
      report_noise: 1.886
      stretch: 4.091
      level: {mean: 63.66, spread: 0.7531}
      first_impression: {mean: -13.66, spread: 130.1}
      recent: {mean: 25.51, spread: 0.9378}
      lasting: {mean: 2.459, spread: 1.002}
      progress: {mean: 38.85, spread: 1.372}
      takeovers: {mean: -16.22, spread: 1.761}
      dial: {mean: -16.22, spread: 1.761}
      assisted: {mean: -25.37, spread: 1.002}
      mood: {mean: 0.0, spread: 1.138}
    learned_2:
      share: 0.1503
      progress_share: 0.004545
      wander: 1.646
      report_noise: 4.164
      stretch: 1.43
      level: {mean: 62.41, spread: 2.017}
      first_impression: {mean: -12.41, spread: 51.41}
      recent: {mean: 5.437, spread: 1.485}
      lasting: {mean: 20.71, spread: 3.13}
      progress: {mean: 37.02, spread: 3.464}
      takeovers: {mean: -7.993, spread: 3.367}
      dial: {mean: -7.993, spread: 3.367}
      assisted: {mean: -22.83, spread: 3.13}
      mood: {mean: 0.0, spread: 4.29}
    learned_3:
      share: 0.1034
      progress_share: 0.003125
      wander: 0.5951
      report_noise: 4.583
      stretch: 3.799
      level: {mean: 61.23, spread: 11.77}
      first_impression: {mean: -11.23, spread: 149.0}
      recent: {mean: 16.38, spread: 4.741}
      lasting: {mean: 7.217, spread: 3.496}
      progress: {mean: 34.48, spread: 5.89}
      takeovers: {mean: -9.193, spread: 4.045}
      dial: {mean: -9.193, spread: 4.045}
      assisted: {mean: -20.69, spread: 3.496}
      mood: {mean: 0.0, spread: 2.375}
    learned_4:
      share: 0.09983
      progress_share: 0.003018
      wander: 0.6121
      report_noise: 1.75
      stretch: 3.03
      level: {mean: 58.21, spread: 8.84}
      first_impression: {mean: -8.21, spread: 25.96}
      recent: {mean: 1.45, spread: 1.178}
      lasting: {mean: 16.1, spread: 6.38}
      progress: {mean: 28.43, spread: 6.488}
      takeovers: {mean: -8.253, spread: 4.632}
      dial: {mean: -8.253, spread: 4.632}
      assisted: {mean: -14.22, spread: 6.38}
      mood: {mean: 0.0, spread: 3.212}
    learned_5:
      share: 0.09785
      progress_share: 0.002959
      wander: 2.645
      report_noise: 2.863
      stretch: 2.051
      level: {mean: 46.92, spread: 2.293}
      first_impression: {mean: 3.081, spread: 16.03}
      recent: {mean: 3.611, spread: 1.638}
      lasting: {mean: 19.19, spread: 2.794}
      progress: {mean: 33.68, spread: 3.239}
      takeovers: {mean: -8.09, spread: 3.616}
      dial: {mean: -8.09, spread: 3.616}
      assisted: {mean: -19.02, spread: 2.794}
      mood: {mean: 0.0, spread: 4.046}
    learned_6:
      share: 0.03675
      progress_share: 0.001111
      wander: 1.58
      report_noise: 13.1
      stretch: 1.302
      level: {mean: 55.91, spread: 4.317}
      first_impression: {mean: -5.915, spread: 34.17}
      recent: {mean: 1.52, spread: 2.575}
      lasting: {mean: 11.26, spread: 6.645}
      progress: {mean: 23.66, spread: 7.126}
      takeovers: {mean: -21.77, spread: 4.339}
      dial: {mean: -21.77, spread: 4.339}
      assisted: {mean: -10.51, spread: 6.645}
      mood: {mean: 0.0, spread: 5.711}
fitted_on:
  tool: trust_observer 0.1.0
  sources: [missions.csv]
  simulated: true
  supervisors: 4
  missions: 8
  reports: 56
  steps: 2380
  order: 1
  clusters: auto
  cluster_parameters: pooled
  seed: 0
  fallbacks: {}
  cross_validated: {rmse: 7.312, default_rmse: 7.617, coverage90: 1.0}
