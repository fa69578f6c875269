"""The keys of a model file that hold the paper's profiles."""

from dataclasses import asdict, fields
from typing import Any

from trust_observer.core.errors import InputError
from trust_observer.core.section import Section
from trust_observer.estimators.paper.model import Constants, Dynamics, Output, PaperModel, Profile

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
PAPER_KEYS = ("sample_period", "profiles", *_CONSTANT_RANGES, "adaptive")
_PROFILE_KEYS = [field.name for field in fields(Profile) if field.name != "name"]


def read_paper(top: Section) -> PaperModel:
    profiles = top.section("profiles", None)
    if not profiles.data:
        raise InputError("profiles is empty; add at least one")
    noise = top.section("adaptive", _NOISE_RANGES, {})
    return PaperModel(
        top.number("sample_period", 1e-3, 86400.0, 1.0),
        {name: _profile(name, profiles.section(name, _PROFILE_KEYS)) for name in profiles.data},
        Constants(**{k: top.number(k, *ends) for k, ends in _CONSTANT_RANGES.items() if k in top}),
        {key: noise.number(key, *_NOISE_RANGES[key]) for key in noise.data},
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


def dump_paper(model: PaperModel) -> dict[str, Any]:
    defaults = asdict(Constants())
    data: dict[str, Any] = {"sample_period": model.sample_period}
    data |= {k: value for k, value in asdict(model.constants).items() if value != defaults[k]}
    data["profiles"] = {name: _dump_profile(profile) for name, profile in model.profiles.items()}
    return data | ({"adaptive": dict(model.noise)} if model.noise else {})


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
