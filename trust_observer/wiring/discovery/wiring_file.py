"""Writes a proposal as a commented parameter file."""

import json
import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

from trust_observer.core.errors import printable
from trust_observer.core.signals import Signal
from trust_observer.formats.params_file import EVERY_NODE, PARAMETERS
from trust_observer.wiring.discovery.actions import unread_result_fields
from trust_observer.wiring.discovery.proposal import Choice, Proposal
from trust_observer.wiring.fleet import PER_ROBOT, ROBOTS
from trust_observer.wiring.input_params import OBSERVER_INPUTS, input_params
from trust_observer.wiring.topics import FLAGS

_ABOUT = {
    Signal.OUTCOME: "Finished tasks. A success counts +1, and a failure or a rescue by hand -1.",
    Signal.STATUS: "Progress through the whole job, from 0 to 100%.",
    Signal.INTERVENTION: "The supervisor taking over.",
    Signal.REPORT: "What the supervisor says of their trust. The console's reports count too.",
}


def dump_wiring(proposal: Proposal, source: str, *, simulated_time: bool) -> str:
    body = ['model: ""  # empty means general; or a file from `trust-observer fit`']
    if simulated_time:
        body.append("use_sim_time: true  # something publishes /clock")
    if proposal.namespace:
        body.append(f"# Relative names are the robot's, so run the nodes in {proposal.namespace}.")
    if proposal.is_fleet:
        body += [
            "",
            "# Each robot has its own estimate. A relative name lies under each robot's name.",
            f"{ROBOTS.name}: {_value(list(proposal.robots))}",
            *(f"# {printable(name)} is no robot's action." for name in proposal.outside),
        ]
    exceptions: dict[str, list[str]] = {robot: [] for robot in proposal.robots}
    for signal, about in _ABOUT.items():
        (_, common), *rest = proposal.groups(signal)
        if lines := _section(signal, common, {}):
            body += ["", f"# {about}", *lines]
        for robots, choice in rest:
            for robot in robots:
                exceptions[robot] += _section(signal, choice, common.settings)
    if proposal.is_fleet:
        body += ["", "# One robot's exceptions.", *_exceptions(exceptions)]
    lines = [
        f"# Wiring for trust_observer, from {printable(source)}.",
        "# Other candidates are comments. A signal takes one topic, or a list: [a, b].",
        "# The package's config/params.yaml explains every setting.",
        *_nested(EVERY_NODE, _nested(PARAMETERS, body)),
    ]
    return "\n".join(lines) + "\n"


def _exceptions(lines_by_robot: dict[str, list[str]]) -> list[str]:
    blocks = [_nested(_value(robot), lines) for robot, lines in lines_by_robot.items() if lines]
    if blocks:
        return _nested(PER_ROBOT, [line for block in blocks for line in block])
    example = _nested(_value(next(iter(lines_by_robot))), ["intervention:", "  topic: joy_vel"])
    return [f"# {line}" for line in _nested(PER_ROBOT, example)]


def _section(signal: Signal, choice: Choice, inherited: dict[str, Any]) -> list[str]:
    """A signal's heading and settings. Those `inherited` that it lacks go back to the default."""
    name, settings = FLAGS[signal], choice.settings
    defaults = {param.name: param.default for param in (*input_params(signal), *OBSERVER_INPUTS)}
    lines = ["actions:", *(f"  - {_value(n)}" for n in choice.actions)] if choice.actions else []
    lines += (f"  # - {_value(n)}  # {printable(w)}" for n, w in choice.skipped_actions.items())
    lines += _per_action(choice)
    if choice.lists:
        blocks = (_nested(_value(key), _pairs(own)) for key, own in choice.lists.items())
        lines += _nested("lists", chain.from_iterable(blocks))
    if choice.chosen:
        first = choice.chosen[0]
        lines += _pairs({"topic": settings["topic"], **first.settings}, first.why)
    lacking = (key for key in inherited if key not in settings and f"{name}.{key}" in defaults)
    resets = {key: defaults[f"{name}.{key}"] for key in lacking}
    lines += _pairs(resets, "the default, as this robot lacks what the others have")
    for other in choice.others:
        lines += (f"# {x}" for x in _pairs({"topic": other.topic, **other.settings}, other.why))
    # ROS refuses a heading with nothing under it.
    return _nested(name if settings or resets else f"# {name}", lines) if lines else []


def _per_action(choice: Choice) -> list[str]:
    """Each action's settings. A field of its result that only the user can score is a comment."""
    blocks = []
    for task in choice.tasks:
        name = task.name.lstrip("/")
        lines = list(_pairs(settings := choice.per_action.get(name, {})))
        for field in unread_result_fields(task)[:1]:
            example = f'result: {{field: {field}, states: "0=1,*=-1"}}'
            lines.append(f"# {example}  # if it says whether a goal worked; check the states")
        blocks += _nested(f"{'# ' * (not settings)}{_value(name)}", lines) if lines else []
    return _nested(f"{'# ' * (not choice.per_action)}per_action", blocks) if blocks else []


def _pairs(settings: dict[str, Any], comment: str = "") -> Iterator[str]:
    for index, (key, value) in enumerate(settings.items()):
        yield f"{key}: {_value(value)}" + (
            f"  # {printable(comment)}" * bool(comment and not index)
        )


def _nested(heading: str, lines: Iterable[str]) -> list[str]:
    return [f"{heading}:", *(line and f"  {line}" for line in lines)]


def _value(value: Any) -> str:
    """As YAML that ROS reads too. It refuses an empty list, and takes `on` or `y` for a truth."""
    if isinstance(value, list):
        return f"[{', '.join(map(_value, value))}]" if value else '""'
    is_name = isinstance(value, str) and re.fullmatch(r"[A-Za-z/][\w/]*", value, re.ASCII)
    reserved = re.fullmatch(
        r"y|n|yes|no|on|off|true|false|null|nan|inf(inity)?", str(value).lower()
    )
    return value if is_name and not reserved else json.dumps(value)
