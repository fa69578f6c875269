"""Writes a proposal as a commented parameter file."""

import json
import re
from collections.abc import Iterator
from typing import Any

from trust_observer.core.errors import printable
from trust_observer.core.samples import Signal
from trust_observer.formats.params_file import EVERY_NODE, PARAMETERS
from trust_observer.wiring.discovery.proposal import Candidate, Proposal
from trust_observer.wiring.topics import FLAGS

_ABOUT = {
    Signal.OUTCOME: "Finished tasks. A goal that succeeds counts +1, and one that is aborted -1.",
    Signal.STATUS: "FeedbackProgress through the whole job, from 0 to 100%.",
    Signal.INTERVENTION: "The supervisor taking over.",
    Signal.REPORT: "What the supervisor says of their trust. The console's reports count too.",
}


def dump_wiring(proposal: Proposal, source: str, *, simulated_time: bool) -> str:
    lines = [
        f"# Wiring for trust_observer, from {printable(source)}.",
        "# Other candidates are comments. Each signal takes one topic, so swap one for another.",
        "# The package's config/params.yaml explains every setting.",
        f"{EVERY_NODE}:",
        f"  {PARAMETERS}:",
        '    model: ""  # empty means general; or a file from `trust-observer fit`',
    ]
    if simulated_time:
        lines.append("    use_sim_time: true  # something publishes /clock")
    for signal, about in _ABOUT.items():
        body = list(_actions(proposal) if signal is Signal.OUTCOME else ())
        if best := proposal.chosen.get(signal):
            body += _settings(best)
        # ROS refuses a heading with nothing under it.
        heading = f"{FLAGS[signal]}:" if body else f"# {FLAGS[signal]}:"
        for other in proposal.others:
            body += (f"# {line}" for line in _settings(other) if other.signal is signal)
        if body:
            lines += ["", f"    # {about}", f"    {heading}", *(f"      {line}" for line in body)]
    return "\n".join(lines) + "\n"


def _actions(proposal: Proposal) -> Iterator[str]:
    if proposal.actions:
        yield "actions:"
    for name in proposal.actions:
        yield f"  - {_scalar(name)}"
    for name, why in proposal.lesser_actions.items():
        yield f"  # - {_scalar(name)}  # {printable(why)}"


def _settings(candidate: Candidate) -> list[str]:
    first, *rest = (f"{key}: {_scalar(value)}" for key, value in candidate.settings.items())
    return [f"{first}  # {printable(candidate.why)}", *rest]


def _scalar(value: Any) -> str:
    plain = isinstance(value, str) and re.fullmatch(r"/[\w/]+", value, re.ASCII)
    return value if plain else json.dumps(value)
