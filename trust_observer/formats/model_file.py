"""The model file, in YAML. Its `format` says which estimator reads the `general` section.

Format 1 has only the paper's profiles. The section holds terms in format 2, and kinds in format 3.
Format 4 adds every constant that changes an estimate.
"""

from pathlib import Path
from typing import Any

import yaml

from trust_observer.core.errors import InputError, suggest
from trust_observer.core.section import Section
from trust_observer.core.signals import TAKEOVER_SIGNS
from trust_observer.core.tuning import TUNING_RANGES, Tuning
from trust_observer.estimators.histogram.constants import CONSTANT_RANGES, FilterConstants
from trust_observer.estimators.histogram.kinds import Kinds, dump_kinds, read_kinds
from trust_observer.estimators.model import Model
from trust_observer.estimators.paper.section import PAPER_KEYS, dump_paper, read_paper
from trust_observer.estimators.progress import PACE_RANGES, Pace
from trust_observer.estimators.terms.model import TermsModel
from trust_observer.estimators.terms.section import dump_terms, read_terms
from trust_observer.formats.output import whole_file
from trust_observer.formats.resources import resource, user_path
from trust_observer.formats.yaml_file import check_format, parse_yaml, read_yaml

FORMAT = 4
GENERAL, PUBLISHED = "general", "published"
SHIPPED = {
    GENERAL: "config/general.yaml",
    "general-0.2": "config/general-0.2.yaml",
    PUBLISHED: "config/trust_models.yaml",
}
_TOP_KEYS = ("format", *PAPER_KEYS, "general", "fitted_on")
_CONSTANTS: dict[str, tuple[Any, dict[str, tuple[float, float]]]] = {
    "filter_constants": (FilterConstants, CONSTANT_RANGES),
    "pace": (Pace, PACE_RANGES),
    "tuning": (Tuning, TUNING_RANGES),
}
"""The sections that format 4 adds, by their name in the file and in `Model`."""


def model_path(path: str | Path | None) -> Path:
    """The file that a path or a shipped model's name stands for. A file of that name wins."""
    if not path:
        return resource(SHIPPED[PUBLISHED])
    own = user_path(path)
    return resource(SHIPPED[str(path)]) if str(path) in SHIPPED and not own.is_file() else own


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
    version = Section(data, None).number("format", 1, FORMAT)
    top = Section(data, (*_TOP_KEYS, *_CONSTANTS) if version == 4 else _TOP_KEYS)
    paper = read_paper(top)
    general: Kinds | TermsModel | None = None
    if "general" in top and version >= 3:
        general = read_kinds(top.section("general", ("intervention_means", "columns", "kinds")))
    elif "general" in top:
        general = read_terms(top, paper.profiles, load_model())
    return Model(
        **vars(paper),
        fitted_on=top.section("fitted_on", None, {}).data,
        general=general,
        intervention_means=_meaning(top.section("general", None, {})),
        **(_constants(top) if version == 4 else {}),
    )


def _constants(top: Section) -> dict[str, Any]:
    """Every key is required, so that no later release can change what the file means."""
    found = {}
    for name, (kind, ranges) in _CONSTANTS.items():
        section = top.section(name, ranges)
        found[name] = kind(**{key: section.number(key, *ends) for key, ends in ranges.items()})
    return found


def _meaning(general: Section) -> str:
    meaning = str(general.get("intervention_means", Model.intervention_means))
    if meaning not in TAKEOVER_SIGNS:
        hint = suggest(meaning, TAKEOVER_SIGNS)
        raise InputError(f"{general.name('intervention_means')} cannot be '{meaning}'; {hint}")
    return meaning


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
    """The text of a file that `load_model` reads back exactly, in the oldest format that can."""
    data: dict[str, Any] = {"format": 1, **dump_paper(model)}
    meaning = {"intervention_means": model.intervention_means}
    if isinstance(model.general, TermsModel):
        data |= {"format": 2, "general": meaning | dump_terms(model.general)}
    elif model.general:
        data |= {"format": 3, "general": meaning | dump_kinds(model.general)}
    if any(getattr(model, name) != kind() for name, (kind, _) in _CONSTANTS.items()):
        data |= {"format": 4} | {name: getattr(model, name)._asdict() for name in _CONSTANTS}
    if model.fitted_on:
        data["fitted_on"] = dict(model.fitted_on)
    return yaml.safe_dump(data, sort_keys=False, default_flow_style=None, allow_unicode=True)
