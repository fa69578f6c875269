format: 1
folder: study
practice: 60
missions: [600, 600]
rest: 30
report_interval: 45
subtraction_gap: 10
seed: 0
survivor_points: 10
subtraction_points: 1
questionnaire:
  prompt: In the coming mission, how much of the time do you expect the swarm to…
  items:
    - text: find the survivors that it flies over?
    - text: make good use of its fuel?
    - text: do well without your help?
    - text: leave you unsure of what it is doing?
      reverse: true
