"""Where a node keeps a small note that must outlast it."""

import os
from pathlib import Path


def note_path(subject: str, domain: int, name: str) -> Path:
    """`name` is the full name of the node or the topic that the note is about."""
    home = os.path.expanduser(os.environ.get("ROS_HOME") or "~/.ros")
    return Path(home, "trust_observer", f"{subject}.{domain}{name.replace('/', '.')}.json")
