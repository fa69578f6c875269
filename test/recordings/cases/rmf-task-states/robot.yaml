/**:
  ros__parameters:
    robots: [cart_1, cart_2]
    reports: {topic: /rating}
    outcome: {lists: {open_rmf: {topic: task_state_update}}}
