"""JSON in the shapes of Open-RMF's task_state_update.json and of VDA 5050's state.schema."""

import json


def rmf(key, robot, status, category="delivery"):
    state = {"booking": {"id": key}, "category": category, "status": status}
    state["phases"] = {"1": {"id": 1, "events": {"0": {"id": 0, "status": "completed"}}}}
    if robot:
        state["assigned_to"] = {"group": "carts", "name": robot}
    return json.dumps({"type": "task_state_update", "data": state})


def vda(instant=(), **picks):
    """`instant` has the types and the states of the instant actions."""

    def entry(key, kind, status):
        return {"actionId": key, "actionType": kind, "actionStatus": status}

    state = {
        "serialNumber": "agv7",
        "actionStates": [entry(k, "pick", s) for k, s in picks.items()],
    }
    state["instantActionStates"] = [entry(kind, kind, status) for kind, status in instant]
    return json.dumps(state)
