"""The model file: YAML, format 1, or 2 with a `general` section. docs/files.md describes it."""

from dataclasses import asdict, fields
from pathlib import Path
from typing import Any

import yaml

from trust_observer.core.errors import InputError
from trust_observer.core.model import Constants, Dynamics, Model, Output, Profile
from trust_observer.formats.general_section import dump_general, read_general
from trust_observer.formats.output import whole_file
from trust_observer.formats.resources import resource, user_path
from trust_observer.formats.yaml_file import Section, check_format, parse_yaml, read_yaml

FORMAT = 2
GENERAL, PUBLISHED = "general", "published"
_SHIPPED = {GENERAL: "config/general.yaml", PUBLISHED: "config/trust_models.yaml"}
_HUGE = 1e15

_CONSTANT_RANGES = {
    "tau1": (1e-9, 50.0),
    "tau2": (50.0, 100 - 1e-9),
    "epsilon": (1e-9, 1.0),
    "p_star": (-_HUGE, _HUGE),
    "w": (-_HUGE, _HUGE),
}
_NOISE_RANGES = {
    "process_noise": (0.0, 100.0),
    "report_noise": (0.01, 100.0),
    "initial_spread": (0.0, 100.0),
    "drift_spread": (0.0, 100.0),
    "personal_memory": (1e-3, _HUGE),
    "intervention_noise": (1e-12, _HUGE),
    "intervention_spread": (0.0, _HUGE),
    "reaction_below": (-_HUGE, _HUGE),
    "reaction_above": (-_HUGE, _HUGE),
    "slip_probability": (1e-9, 0.5),
    "switch_time": (1e-3, 1e9),
}
_TOP_KEYS = (
    *("format", "sample_period", "profiles", *_CONSTANT_RANGES),
    *("adaptive", "general", "fitted_on"),
)
_PROFILE_KEYS = [field.name for field in fields(Profile) if field.name != "name"]


def model_path(path: str | Path | None) -> Path:
    """The file that a path or a shipped model's name stands for. A file of that name wins."""
    if not path:
        return resource(_SHIPPED[PUBLISHED])
    own = user_path(path)
    return resource(_SHIPPED[str(path)]) if str(path) in _SHIPPED and not own.is_file() else own


def load_model(path: str | Path | None = None) -> Model:
    """Read a model file, `general`, or by default `published`. A bad one raises `InputError`."""
    path = model_path(path)
    data = read_yaml(path)
    try:
        return _model(data)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def parse_model(text: str, source: str) -> Model:
    try:
        return _model(parse_yaml(text))
    except InputError as error:
        raise InputError(f"{source}: {error}") from None


def _model(data: Any) -> Model:
    check_format(data, FORMAT)
    top = Section(data, _TOP_KEYS)
    profiles = top.section("profiles", None)
    if not profiles.data:
        raise InputError("profiles is empty; add at least one")
    noise = top.section("adaptive", _NOISE_RANGES, {})
    return Model(
        top.number("sample_period", 1e-3, 86400.0, 1.0),
        {name: _profile(name, profiles.section(name, _PROFILE_KEYS)) for name in profiles.data},
        Constants(**{k: top.number(k, *ends) for k, ends in _CONSTANT_RANGES.items() if k in top}),
        {key: noise.number(key, *_NOISE_RANGES[key]) for key in noise.data},
        top.section("fitted_on", None, {}).data,
        read_general(top, profiles.data, load_model()) if "general" in top else None,
    )


def _profile(name: str, section: Section) -> Profile:
    output = adaptive = None
    if "intervention" in section:
        gains = section.section("intervention", ("c", "h"))
        output = Output(_per_mode(gains, "c"), _per_mode(gains, "h"))
    if "adaptive" in section:
        sides = section.section("adaptive", ("below", "above"))
        adaptive = _dynamics(sides, "below"), _dynamics(sides, "above")
    return Profile(
        name,
        section.number("memory", 1e-3, 86400.0),
        _dynamics(section, "below"),
        _dynamics(section, "above"),
        section.number("share", 1e-9, 1.0) if "share" in section else None,
        output,
        adaptive,
    )


def _dynamics(parent: Section, key: str) -> Dynamics:
    section = parent.section(key, ("a", "b", "g"))
    a = section.numbers("a", -_HUGE, _HUGE)
    if len(a) not in (1, 2):
        raise InputError(f"{section.name('a')} needs one number for order 1, or two for order 2")
    dynamics = Dynamics(a, section.number("b", -_HUGE, _HUGE), section.number("g", -_HUGE, _HUGE))
    if not dynamics.stable:
        raise InputError(
            f"{section.name('a')} is unstable, with a pole of magnitude "
            f"{abs(dynamics.poles[0]):.12g}; keep every pole's magnitude at most 1"
        )
    return dynamics


def _per_mode(section: Section, key: str) -> tuple[float, ...]:
    values = section.numbers(key, -_HUGE, _HUGE)
    if len(values) not in (1, 6):
        raise InputError(f"{section.name(key)} needs one number, or one for each of the six modes")
    return values * (6 // len(values))


def save_model(path: Path, model: Model) -> None:
    """Write a model file, but never one that `load_model` would refuse."""
    text = dump_model(model)
    try:
        _model(parse_yaml(text))
    except InputError as error:
        raise InputError(f"the model would not load, so {path} was not written: {error}") from None
    with whole_file(path) as file:
        file.write(text)


def dump_model(model: Model) -> str:
    """The text of a file that `load_model` reads back exactly."""
    defaults = asdict(Constants())
    data: dict[str, Any] = {"format": FORMAT if model.general else 1}
    data["sample_period"] = model.sample_period
    data |= {k: value for k, value in asdict(model.constants).items() if value != defaults[k]}
    data["profiles"] = {name: _dump_profile(profile) for name, profile in model.profiles.items()}
    general = dump_general(model.general) if model.general else {}
    sections = {"adaptive": model.noise, "general": general, "fitted_on": model.fitted_on}
    data |= {key: dict(section) for key, section in sections.items() if section}
    return yaml.safe_dump(data, sort_keys=False, default_flow_style=None, allow_unicode=True)


def _dump_profile(profile: Profile) -> dict[str, Any]:
    def sides(below: Dynamics, above: Dynamics) -> dict[str, Any]:
        named = {"below": below, "above": above}
        return {key: {"a": list(s.a), "b": s.b, "g": s.g} for key, s in named.items()}

    data: dict[str, Any] = {} if profile.share is None else {"share": profile.share}
    data |= {"memory": profile.memory, **sides(profile.below, profile.above)}
    if output := profile.intervention:
        data["intervention"] = {"c": list(output.c), "h": list(output.h)}
    if profile.adaptive:
        data["adaptive"] = sides(*profile.adaptive)
    return data
