"""Tables with a row for each person and numbered columns for each trial, as surveys export them."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from trust_observer.core.errors import InputError
from trust_observer.recordings.tables.grid import read_columns
from trust_observer.recordings.tables.header import NoHeader, find_header, first_lines, split_lines
from trust_observer.recordings.tables.picks import SIGNALS, Names, base_name
from trust_observer.recordings.tables.sheet import Sheet

_TRIAL = r"(?:trial|task|round|t)?[ _.]?(?P<trial>\d{1,6})"
_NUMBERED = (
    re.compile(rf"(?P<name>.+?)(?:[ _.-]+{_TRIAL})", re.IGNORECASE),
    re.compile(r"(?P<name>.*\D)(?P<trial>\d{1,6})"),
    re.compile(rf"{_TRIAL}[ _.-]+(?P<name>.+)", re.IGNORECASE),
)
_INSIDE = re.compile(rf"(?P<before>.+?[ _.-]){_TRIAL}[ _.-](?P<after>.+)")

Trials = dict[int, dict[str, int]]
"""By each trial's number, the places of its columns by their names without the number."""


def to_long(sheet: Sheet, names: Names) -> Sheet | None:
    """The sheet with a row for each trial, or None if it has no signal in numbered columns."""
    for line, delimiter, cells in split_lines(first_lines(sheet.text)):
        trials = _trials(cells, names)
        found = {base_name(name) for trial in trials.values() for name in trial}
        signals = {*SIGNALS, *(base_name(n.lstrip("-")) for s in SIGNALS for n in names.get(s, ()))}
        if len(trials) > 1 and not found.isdisjoint(signals):
            return _unpivoted(sheet, line, delimiter, cells, trials, names)
    return None


def _trials(cells: list[str], names: Names) -> Trials:
    asked = {base_name(name.lstrip("-")) for given in names.values() for name in given}
    wanted = {"time", "robot", "task", *SIGNALS, *asked}
    trials = defaultdict[int, dict[str, int]](dict)
    for at, cell in enumerate(cells):
        for match in filter(None, (pattern.fullmatch(cell[:200]) for pattern in _NUMBERED)):
            if base_name(match["name"]) in wanted:
                trials[int(match["trial"])][match["name"].lower()] = at
                break
    wanted -= {base_name(name) for trial in trials.values() for name in trial}
    for at, cell in enumerate(cells):
        number, readings = _with_number_inside(cell[:200].lower())
        for name in [name for name in readings if base_name(name) in wanted][:1]:
            first = trials[number].setdefault(name, at)
            if first != at and name not in ("task", *names):
                raise InputError(
                    f"'{cells[first]}' and '{cell}' could both be '{name}' in trial {number}; name "
                    f"one without its number, as in --column 'OURS={readings[0]}'"
                )
    return dict(sorted(trials.items()))


def _with_number_inside(cell: str) -> tuple[int, list[str]]:
    """The number in `advice.3.player.trust`, and the names that it leaves, the fullest first."""
    if not (match := _INSIDE.fullmatch(cell)):
        return 0, []
    after = match["after"]
    endings = [after.split(".", dots)[-1] for dots in range(after.count(".") + 1)]
    return int(match["trial"]), [match["before"] + after, *endings]


def _unpivoted(
    sheet: Sheet, line: int, delimiter: str, cells: list[str], trials: Trials, names: Names
) -> Sheet:
    columns = read_columns(sheet.text, line, delimiter, cells, range(len(cells)))
    own = list(dict.fromkeys(name for trial in trials.values() for name in trial))
    numbered = {at for trial in trials.values() for at in trial.values()}
    numbered.update(at for at, cell in enumerate(cells) if re.search(r"\.\d+\.", cell))
    # A time or a signal with no number is about the whole session, and not about each trial.
    shared = [
        at
        for at, cell in enumerate(cells)
        if at not in numbered and base_name(cell) not in ("time", *SIGNALS, *own)
    ]
    header = [*(cells[at] for at in shared), *own]
    needs_person = not _names_people(header, names)
    sources = [sheet.row_numbers[n - 1] if sheet.row_numbers else n for n in columns[0].rows]

    def rows() -> Iterator[list[str]]:
        yield header + ["supervisor"] * needs_person
        people = zip(*(column.cells() for column in columns.values()), strict=True)
        for number, row in enumerate(people, 1):
            for trial in trials.values():
                values = [row[trial[name]] if name in trial else "" for name in own]
                yield [*(row[at] for at in shared), *values, *[str(number)] * needs_person]

    numbers = [line + 1, *(source for source in sources for _ in trials)]
    return replace(Sheet.of_rows(sheet.name, rows(), sheet.title, numbers), decimal=sheet.decimal)


def _names_people(header: list[str], names: Names) -> bool:
    try:
        return "supervisor" in find_header(Sheet.of_rows("", [header]).text, names).items
    except NoHeader:
        return False
