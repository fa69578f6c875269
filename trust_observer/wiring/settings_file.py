"""One parameter file for the nodes and for the commands that read recordings."""

import logging
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from trust_observer.core.errors import InputError, closest
from trust_observer.core.mission import Mission
from trust_observer.core.signals import Signal
from trust_observer.formats.params_file import (
    EVERY_NODE,
    Sections,
    applies,
    node_name,
    read_sections,
)
from trust_observer.formats.run_settings import MODEL_TEXT, RESUMED
from trust_observer.wiring import settings
from trust_observer.wiring.fleet import PER_ROBOT, values_by_robot
from trust_observer.wiring.input_params import sampler_params
from trust_observer.wiring.parameters import Param, Values, under
from trust_observer.wiring.routes import Wiring
from trust_observer.wiring.tasks.settings import LISTS, PER_ACTION, named_param
from trust_observer.wiring.topics import FLAGS, RAW, SAMPLED

log = logging.getLogger(__name__)

TABLES = {
    "observer": settings.OBSERVER,
    **{f"{FLAGS[signal]}_sampler": sampler_params(signal) for signal in RAW},
}
NODES = (*TABLES, "console", "guide", "swarm_sim", "sim_supervisor")
_NAMED = (f"{PER_ROBOT}.", f"{PER_ACTION}.", f"{LISTS}.")
ESTIMATING = (
    *("model", "estimator", "profile", "initial_trust"),
    *("calibration.band", "intervention.means"),
)
"""The parameters that turn samples into estimates."""


def read_params(path: Path) -> dict[str, Any]:
    """What the file gives the observer and the samplers, checked, in whichever namespace."""
    sections = read_sections(path)
    mine = {node: _sections_for(node, sections) for node in TABLES}
    if not any(mine.values()):
        raise InputError(_matches_nothing(path, "the observer or the samplers", sections))
    values: dict[str, Any] = {}
    try:
        for node, table in TABLES.items():
            given = _merge({key: sections[key] for key in mine[node]}, table)
            for slip in misspellings(given, table, settings.ALL):
                log.warning("%s: %s", path, slip)
            values |= {p.name: p.check(given[p.name]) for p in table if p.name in given}
            values |= per_robot_values(given)
        for stray in Wiring.of(values).strays():
            log.warning("%s: %s", path, stray)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    for node, table in TABLES.items():
        if stray := stray_file(path, "", table, node):
            log.warning("%s", stray)
    return values


def recorded_settings(missions: Sequence[Mission]) -> dict[str, Any]:
    """The `ESTIMATING` parameters, and any model, that all these missions' observers ran with."""
    kept = [
        {name: m.settings[name] for name in (*ESTIMATING, MODEL_TEXT) if name in m.settings}
        for m in missions
    ]
    if any(settings != kept[0] for settings in kept):
        log.warning("the missions were not all recorded with the same settings, so none are used")
        return {}
    for source in dict.fromkeys(m.source for m in missions if m.settings.get(RESUMED)):
        log.warning("%s: the observer began from a state file, and a replay begins anew", source)
    table, values = {param.name: param for param in settings.OBSERVER}, kept[0]
    try:
        return {n: table[n].check(v) if n in table else str(v) for n, v in values.items()}
    except InputError as error:
        log.warning("%s: its recorded settings are not used, as %s", missions[0].source, error)
        return {}


def has_other_evidence(given: Values) -> bool:
    """Whether outcomes or performance are wired, so that status is not needed."""
    return any(map(_has_other_evidence, values_by_robot(given).values()))


def _has_other_evidence(given: Values) -> bool:
    topics = {f"{FLAGS[s]}.topic": SAMPLED[s] for s in (Signal.OUTCOME, Signal.PERFORMANCE)}
    actions = given.get("outcome.actions") not in (None, "", [], [""])
    actions = actions or bool(under(LISTS, given))
    return actions or any(given.get(name, topic) != topic for name, topic in topics.items())


def samplers_values(given: Values) -> dict[str, Any]:
    """Those that the samplers would take from the same file."""
    values = {}
    for param in (param for signal in RAW for param in sampler_params(signal)):
        if param.name in given:
            with suppress(InputError):  # The sampler says so itself.
                values[param.name] = param.check(given[param.name])
    return values


def per_robot_values(given: Values) -> dict[str, Any]:
    """The checked parameters that stand under a robot's, an action's or a list's name."""
    table = {param.name: param for param in settings.OF_A_ROBOT}
    values = {name: p.check(value) for name, value in given.items() if (p := named_param(name))}
    for key, value in under(PER_ROBOT, given).items():
        name, full = key.partition(".")[2], f"{PER_ROBOT}.{key}"
        if not (param := table.get(name) or named_param(name)):
            close = closest(name, list(table), 0.8)
            hint = f"did you mean {close}?" if close else "only a robot's wiring can differ"
            raise InputError(f"parameter {full} cannot be set for one robot; {hint}")
        values[full] = param._replace(name=full).check(value)
    return values


def misspellings(given: Iterable[str], table: Sequence[Param], known: Iterable[Param]) -> list[str]:
    """One file serves all nodes, so a name that is not in the table draws a warning only if it
    looks like one that is, and is not `known` elsewhere."""
    names, slips = [param.name for param in table], []
    for name in sorted(set(given) - {*names, *(param.name for param in known)}):
        if name.startswith(_NAMED):
            continue
        close = closest(name, names, 0.8)
        # `sim.autostart` is another node's, not a slip for `autostart`.
        if close and not name.endswith(f".{close}"):
            slips.append(f"unknown parameter {name}; did you mean {close}?")
        elif not close and (nested := [n for n in names if n.endswith(f".{name}")]):
            slips.append(f"unknown parameter {name}; is it indented under {nested[0]}'s heading?")
    return slips


def usual_name(table: Sequence[Param]) -> str:
    """The name of the node with these parameters, if it is the observer or a sampler."""
    return next((name for name, own in TABLES.items() if own == table), "")


def stray_file(path: Path, node: str, table: Sequence[Param], usual: str) -> str:
    """Says so if a file was meant for a node, but gives it nothing.

    `node` is its full name, or empty for any namespace. `usual` is its name unless it is renamed.
    """
    try:
        sections = read_sections(path)
    except InputError:
        return ""  # ROS has read it, and reads a little more than we do.
    own, known = {param.name for param in table}, {"use_sim_time", *(p.name for p in settings.ALL)}
    mine = [k for k in sections if applies(k, node)] if node else _sections_for(usual, sections)
    known |= {name for values in sections.values() for name in values if name.startswith(_NAMED)}
    if any(own & sections[key].keys() for key in mine):
        return ""
    strays = {
        key: values
        for key, values in sections.items()
        if key not in mine
        and own & values.keys()
        and (node_name(key) == usual or node_name(key) not in NODES)
        # A robot's other nodes may have a `model` or an `autostart` too.
        and 2 * len(values.keys() & (own | known)) >= len(values)
    }
    if not mine and not any(node_name(key) in (*NODES, "*", "**") for key in sections):
        strays = strays or sections
    return _matches_nothing(path, node or usual, strays) if strays else ""


def _matches_nothing(path: Path, whom: str, keys: Iterable[str]) -> str:
    shown = ", ".join(f"'{key}'" for key in list(keys)[:5])
    return (
        f"nothing in {path} applies to {whom}, as its settings stand under {shown}; put them "
        f"under '{EVERY_NODE}' to reach a node of any name"
    )


def _sections_for(node: str, sections: Sections) -> list[str]:
    return [key for key in sections if node_name(key) in ("*", "**", node)]


def _merge(sections: Sections, table: Sequence[Param]) -> Values:
    """As in ROS, a node's own section wins over a pattern. Two namespaces must agree."""
    merged: dict[str, Any] = {}
    owners: dict[str, str] = {}
    for key in sorted(sections, key=lambda key: (bool(_place(key)), "*" not in node_name(key))):
        for name in _clashes(merged, sections[key], table):
            if _place(owners[name]) not in ("", _place(key)):
                raise InputError(
                    f"'{owners[name]}' and '{key}' give {name} different values; pass a file for "
                    "one supervisor"
                )
        merged |= sections[key]
        owners |= dict.fromkeys(sections[key], key)
    return merged


def _clashes(old: Values, new: Values, table: Sequence[Param]) -> Iterator[str]:
    names = (param.name for param in table if param.name != "state_file")
    return (name for name in names if name in old and name in new and old[name] != new[name])


def _place(key: str) -> str:
    """The namespace that a section is limited to."""
    return key.strip("/").rpartition("/")[0].strip("*/")
