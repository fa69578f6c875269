"""From what a robot says of its tasks to the facts that count.

    message → an adapter → News → ledger.py, which keeps a TaskRecord → judge.py → a fact

The adapters are `action_status.py`, `action_result.py`, `feedback.py` and `task_list.py`. Later
news revises a task by a new fact with the same id, which the observer takes as it takes a late one.
"""
