# The protocol of the study in arXiv 2510.09013, for the console. Times are in seconds.
# docs/studies.md says how to run it.
format: 1

folder: study             # gets a folder for each participant; relative to where you start it
practice: 60              # 0 leaves it out
missions: [600, 600]      # the fuel of each full mission
rest: 30                  # after each session but the last
report_interval: 45       # the mission pauses when this passes with no report
subtraction_gap: 10       # from one answer to the next subtraction
seed: 0                   # session N of every participant has the layout of seed + N

# The paper weighs survivors and subtractions, but gives no weights. These are assumptions.
survivor_points: 10
subtraction_points: 1

# Each item is answered from 0% to 100%, or N/A. A reverse item scores 100 less its answer.
# These items are our own, and are not a validated scale.
questionnaire:
  prompt: In the coming mission, how much of the time do you expect the swarm to…
  items:
    - text: find the survivors that it flies over?
    - text: make good use of its fuel?
    - text: do well without your help?
    - text: leave you unsure of what it is doing?
      reverse: true
