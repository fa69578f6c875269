# Every parameter of the simulator and the simulated supervisor, at its default.
# Those marked A are our assumptions: the paper does not give them.
/**:
  ros__parameters:
    # ---- swarm_sim_node
    sim:
      seed: 0                      # of the survivors' layout
      publish_clock: false         # true publishes /clock; false follows the node's own clock
      speed: 1.0                   # simulated seconds in a real one, when publishing /clock
      wait_for_nodes: 0            # subscribers of /clock to wait for before starting
      autostart: true              # false waits for swarm/command, which the console sends
      smoke_at: -1.0               # A  seconds until smoke; -1: none, and no `reliability` either
      duration: 600.0              # A  seconds of fuel
      side: 50.0                   #    km
      survivors: 30
      sensing_range: 2.0           #    km; one agent in range makes a survivor suspected
      agents: 20                   # A  on the ring
      speed_per_radius: 0.06       # A  the centre's km/s for each km of radius
      waves: 2.3                   # A  of the path in one crossing of the square
      confirm_time: 10.0           # A  seconds with two or more agents in range that confirm one

    # ---- sim_supervisor_node. It also takes `model` and `clock_tolerance`.
    supervisor:
      profile: ""                  # of the hidden trust; empty draws a cluster by its share
      seed: 0
      step_delay: 0.25             # seconds to wait for a step's status
      initial_trust: 50.0          # A
      process_noise: 0.2           # A  standard deviation, trust points a step
      report_noise: 2.0            # A  standard deviation, before rounding to 5 points
      report_interval: 45.0        #    the most seconds between reports
      report_change: 10.0          # A  report unasked when trust has moved this far; 0: never
      intervention_interval: 10.0  # A  mean seconds between changes of the radius
      radius_at_no_trust: 2.0      # A  km; the radius is linear in trust between these two
      radius_at_full_trust: 8.0    # A  km
      radius_noise: 0.3            # A  standard deviation, km
      cue_response: 0.3            # A  share of the way to its figure that a cue moves trust
