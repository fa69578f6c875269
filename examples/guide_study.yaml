# Does the guide keep real people's trust nearer to what the swarm deserves?
# Each participant flies four missions: with and without the guide, in smoke and in clear air.
# It takes about 50 minutes. docs/reference/study.md explains each key. Times are in seconds.
#
#   trust-observer demo --study examples/guide_study.yaml
#   trust-observer evaluate guide_study
format: 2

folder: guide_study
practice: 60
missions: [600, 600, 600, 600]
rest: 30
report_interval: 45
subtraction_gap: 10
survivor_points: 10
subtraction_points: 1

# Four participants in a row cover the four orders, so recruit a multiple of four.
conditions:
  - {guide: false, smoke: false}
  - {guide: true, smoke: false}
  - {guide: false, smoke: true}
  - {guide: true, smoke: true}
smoke_between: [120, 360]

# Put the text that your ethics board has approved in place of this one.
consent: |
  This study is about how people come to trust a robot. You will supervise a simulated
  swarm of drones for about 50 minutes.

  - We record your trust reports, your answers, what you do with the controls, and when.
  - They are stored under your participant code, without your name.
  - Taking part is voluntary. You can stop at any time with End session, and need give no reason.

  Ask the researcher anything that you want to know before you agree.

instructions: |
  A swarm of drones searches an area for survivors until its fuel runs out. You will have a short
  practice, then four missions.

  - Set the swarm's spread. A wide swarm flies faster, and a narrow one confirms more of the
    survivors that it passes. Smoke may arrive, which makes survivors harder to confirm.
  - Report your trust in the swarm whenever it changes, from 0 (none) to 100 (complete). After
    {report_interval} seconds with no report, the mission pauses until you give one.
  - As a side task, a subtraction appears every so often. Type the answer and press Enter.
  - In some missions the swarm sends you messages, and adjusts its spread a little. The messages are
    true, and you can switch the adjustments off.

  Each confirmed survivor adds {survivor_points} to your score, and each right subtraction adds
  {subtraction_points}. A wrong answer costs nothing, and your trust reports do not change the score.

# These items are our own, and are not validated scales.
questionnaire:
  prompt: In the coming mission, how much of the time do you expect the swarm to…
  items:
    - text: find the survivors that it flies over?
    - text: do well without your help?
    - text: leave you unsure of what it is doing?
      reverse: true

after_mission:
  prompt: Thinking of the mission that you have just flown…
  ends: [Not at all, Very much]
  items:
    - text: How much could you rely on the swarm?
    - text: How well did you know when it needed your help?
    - text: How hard did you have to work?
