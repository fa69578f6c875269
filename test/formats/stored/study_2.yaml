after_mission:
  ends:
  - Not at all
  - Very much
  items:
  - text: How much could you rely on the swarm?
  - text: How well did you know when it needed your help?
  - text: How hard did you have to work?
  prompt: "Thinking of the mission that you have just flown\u2026"
conditions:
- guide: false
  smoke: false
- guide: true
  smoke: false
- guide: false
  smoke: true
- guide: true
  smoke: true
consent: 'This study is about how people come to trust a robot. You will supervise
  a simulated

  swarm of drones for about 50 minutes.


  - We record your trust reports, your answers, what you do with the controls, and
  when.

  - They are stored under your participant code, without your name.

  - Taking part is voluntary. You can stop at any time with End session, and need
  give no reason.


  Ask the researcher anything that you want to know before you agree.

  '
folder: guide_study
format: 2
instructions: "A swarm of drones searches an area for survivors until its fuel runs\
  \ out. You will have a short\npractice, then four missions.\n\n- Set the swarm's\
  \ spread. A wide swarm flies faster, and a narrow one confirms more of the\n  survivors\
  \ that it passes. Smoke may arrive, which makes survivors harder to confirm.\n-\
  \ Report your trust in the swarm whenever it changes, from 0 (none) to 100 (complete).\
  \ After\n  {report_interval} seconds with no report, the mission pauses until you\
  \ give one.\n- As a side task, a subtraction appears every so often. Type the answer\
  \ and press Enter.\n- In some missions the swarm sends you messages, and adjusts\
  \ its spread a little. The messages are\n  true, and you can switch the adjustments\
  \ off.\n\nEach confirmed survivor adds {survivor_points} to your score, and each\
  \ right subtraction adds\n{subtraction_points}. A wrong answer costs nothing, and\
  \ your trust reports do not change the score.\n"
missions:
- 40
- 40
- 40
- 40
practice: 0
questionnaire:
  items:
  - text: find the survivors that it flies over?
  - text: do well without your help?
  - reverse: true
    text: leave you unsure of what it is doing?
  prompt: "In the coming mission, how much of the time do you expect the swarm to\u2026"
report_interval: 30
rest: 0
smoke_between:
- 2
- 4
subtraction_gap: 10
subtraction_points: 1
survivor_points: 10
