/**:
  ros__parameters:
    reports: {topic: /rating}
    outcome: {lists: {vda5050: {topic: /uagv/v2/acme/agv7/state}}}
