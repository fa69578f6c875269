"""Writes config/params.yaml and the tables of docs/reference/ from the code's own tables.

./run docs
"""

import argparse
import json
import re
import textwrap
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from swarm_sim.settings import SUPERVISOR, WORLD
from trust_observer.cli.main import COMMANDS, command_parser
from trust_observer.ros.nodes import player
from trust_observer.ros.nodes.guide_settings import GUIDE
from trust_observer.ros.nodes.speed_limit import SPEED_LIMIT
from trust_observer.wiring import settings, topics
from trust_observer.wiring.input_params import input_params, sampler_params
from trust_observer.wiring.parameters import Param

ROOT = Path(__file__).parents[1]
REFERENCE, PARAMS_FILE = ROOT / "docs/reference", ROOT / "config/params.yaml"
_BLOCK = re.compile(r"(<!-- generated: ([\w .]+) -->\n).*?(<!-- end -->)", re.DOTALL)

PARAMS_HEADER = """\
# Every parameter of the observer, the samplers and the console, at its default.
# `./run docs` writes this file from the code. Copy the lines that you want to change into your own
# file, and pass that as params_file. docs/reference/parameters.md has the other nodes' too.
#
# `/**` makes the file apply whatever the nodes are called and whichever namespace they are in.
# The signals share most of their settings, and each is explained where it first appears.
/**:
  ros__parameters:
"""
TOPIC_MEANINGS = {
    "status": "Input: how much of the job is done.",
    "intervention": "Input: what the supervisor does.",
    "status/sampled": "The status, as its sampler passes it on.",
    "intervention/sampled": "The intervention, as its sampler passes it on.",
    "performance": "Input: how well the robot is doing now.",
    "trust/report": "Input: the supervisor's ratings.",
    "outcome": "Input: one message for each finished task.",
    "task_result": "Input: how a task ended, with its kind and its id.",
    "trust/supervisor": "Input: who is on duty. A new name is a handover.",
    "reliability": "Input: the robot's own chance of success.",
    "trust/cue": "What the guide tells the supervisor.",
    "trust/used/performance": "The performance that the observer used, once a step.",
    "trust/used/report": "Each report that it used.",
    "trust/used/outcome": "Each outcome that it used.",
    "trust/used/reliability": "The reliability that it used, once a step.",
    "trust/used/cue": "The stamp and the figure of each cue that it used.",
    "trust/used/fact": "Each fact that it took, but for held signals, as "
    "[JSON](bags.md#an-observers-recording).",
    "trust/settings": "The observer's settings: see below.",
    "trust/forecast": "The chances of success and of a takeover by task, and who is on duty. It is "
    "sent when it changes.",
    "trust/log": "Every robot's events, with their tasks, supervisors and forecasts.",
    "trust/current_cue": "The last cue while it stands, and one with no text once it is out of "
    "date.",
    "trust/guide_switches": "Whether the guide's cues and adjustments are on.",
    "trust/estimate": "The estimate, at each step.",
    "trust/calibration": "Trust against deserved trust, at each step. While deserved trust is "
    "unknown, it comes every 30 s.",
    "trust/reference": "The guide's advice to the robot, from −1 to 1, about once a second.",
    "trust/adjustment": "Each change of the reference, with its reason.",
    "trust/event": "What was counted or ignored, and why. It comes before that step's estimate.",
    "trust/report_request": "Asks the supervisor for a report.",
    "trust/truth": "The simulated supervisor's hidden trust.",
    "trust/guide_command": "Switches the guide's cues and adjustments off or on.",
    "swarm/smoke": "1 while the simulated search has smoke, and otherwise 0.",
    "swarm/smoke_at": "Tells the simulator how many seconds into a mission smoke comes.",
    "swarm/state": "The simulated search.",
    "swarm/command": "Starts, pauses and resets the simulated search.",
}


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    escaped = ([cell.replace("|", r"\|") for cell in row] for row in lines)
    return "".join(f"| {' | '.join(row)} |\n" for row in escaped)


def topic_table() -> str:
    def row(name: str, spec: topics.TopicSpec) -> list[str]:
        link = f"[`{spec.type}`](../../trust_msgs/msg/{spec.type}.msg)"
        link = f"`{spec.type}`" if "/" in spec.type else link
        return [f"`{name}`", link, str(spec.depth) if spec.latched else "no", TOPIC_MEANINGS[name]]

    rows = (row(name, spec) for name, spec in sorted(topics.SPECS.items()))
    return table(["Topic", "Type", "Latched", "Carries"], rows)


def as_yaml(value: object) -> str:
    """ROS cannot read an empty list, so one with an empty name stands for it."""
    return json.dumps([""] if value == [] else value, ensure_ascii=False)


def meaning(param: Param) -> str:
    """The description, with the values that are allowed and whether it can change live."""
    parts, choices = [param.description], [choice for choice in param.choices if choice]
    if choices:
        parts.append(f"One of {', '.join(choices)}.")
    if param in settings.LIVE:
        parts.append("It can change while the node runs.")
    return " ".join(parts)


def allowed(param: Param) -> str:
    if isinstance(param.default, bool) or not isinstance(param.default, int | float):
        return ""
    low, high = (f"{end:,.10g}" if abs(end) < 1e9 else "" for end in (param.low, param.high))
    return f"{low} to {high}" if low and high else low and f"from {low}"


def parameter_table(params: Iterable[Param]) -> str:
    rows = ([f"`{p.name}`", f"`{as_yaml(p.default)}`", allowed(p), meaning(p)] for p in params)
    return table(["Parameter", "Default", "Range", "Means"], rows)


def signal_table() -> str:
    """The settings that the signals share are shown once, as those of the status."""
    status = next(iter(topics.RAW))
    shared = (p for p in sampler_params(status) if p.name.startswith("status."))
    rows = parameter_table(p._replace(name=p.name.replace("status", "SIGNAL", 1)) for p in shared)
    return rows.replace('`"status"`', "the signal's own")


def observer_table() -> str:
    shared = {param.name for signal in topics.WIRED for param in input_params(signal)}
    return parameter_table(param for param in settings.OBSERVER if param.name not in shared)


def flag_table(actions: Iterable[argparse.Action]) -> str:
    def usage(action: argparse.Action) -> str:
        value = action.metavar or "|".join(map(str, action.choices or [action.dest.upper()]))
        values = [] if action.nargs == 0 else [value] if isinstance(value, str) else value
        return f"`{' '.join([*action.option_strings[-1:], *values])}`"

    shown = (a for a in actions if a.help != argparse.SUPPRESS and a.dest != "help")
    return table(["Argument", "Means"], ([usage(a), (a.help or "") % vars(a)] for a in shown))


def command_sections() -> str:
    """Each command's own flags, and then once each group of flags that commands share."""
    sections = []
    shared: dict[str | None, tuple[argparse._ArgumentGroup, list[str]]] = {}
    for name, summary in COMMANDS.items():
        positional, own, *groups = command_parser(name)._action_groups
        flags = flag_table([*positional._group_actions, *own._group_actions])
        sections.append(f"## `{name}`\n\n{summary[0].upper()}{summary[1:]}.\n\n{flags}")
        for group in groups:
            shared.setdefault(group.title, (group, []))[1].append(f"`{name}`")
    for title, (group, names) in shared.items():
        text = f"These are for {', '.join(names)}. {group.description or ''}".strip()
        sections.append(f"## Flags: {title}\n\n{text}\n\n{flag_table(group._group_actions)}")
    return "\n".join(sections)


BLOCKS: dict[str, Callable[[], str]] = {
    "topics": topic_table,
    "observer": observer_table,
    "signals": signal_table,
    "console": lambda: parameter_table(settings.CONSOLE),
    "guide": lambda: parameter_table(GUIDE),
    "speed_limit": lambda: parameter_table(SPEED_LIMIT),
    "replay": lambda: parameter_table(player.PARAMETERS),
    "simulator": lambda: parameter_table([*WORLD, *SUPERVISOR]),
    "commands": command_sections,
}


def reference() -> dict[Path, str]:
    """Each page that has a generated block, with its blocks renewed."""
    pages = {path: path.read_text(encoding="utf-8") for path in sorted(REFERENCE.glob("*.md"))}
    placed = {match[2] for text in pages.values() for match in _BLOCK.finditer(text)}
    if missing := BLOCKS.keys() - placed:
        raise SystemExit(f"{REFERENCE} has no place for {', '.join(sorted(missing))}")
    return {
        path: _BLOCK.sub(lambda match: f"{match[1]}\n{BLOCKS[match[2]]()}\n{match[3]}", text)
        for path, text in pages.items()
        if _BLOCK.search(text)
    }


def params_file() -> str:
    groups: dict[str, dict[str, Param]] = {"": {}}
    for param in settings.ALL:
        group, _, key = param.name.rpartition(".")
        groups.setdefault(group, {})[key] = param
    lines, explained = [], set()
    for group, params in groups.items():
        indent = " " * (6 if group else 4)
        lines += ["", f"    {group}:"] if group else []
        for key, param in params.items():
            if (text := meaning(param)) not in explained:
                explained.add(text)
                lines += [f"{indent}# {line}" for line in textwrap.wrap(text, 98 - len(indent))]
            lines.append(f"{indent}{key}: {as_yaml(param.default)}")
    return PARAMS_HEADER + "\n".join(lines) + "\n"


def generated() -> dict[Path, str]:
    return {PARAMS_FILE: params_file(), **reference()}


if __name__ == "__main__":
    for path, content in generated().items():
        path.write_text(content, encoding="utf-8")
        print(f"Wrote {path}")
