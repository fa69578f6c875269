"""The options that say how to read a table."""

import argparse
from typing import Any

from trust_observer.core.errors import InputError, suggest
from trust_observer.recordings.people import CHOICES
from trust_observer.recordings.tables.dates import ORDERS
from trust_observer.recordings.tables.held import HOLDABLE
from trust_observer.recordings.tables.options import Where
from trust_observer.recordings.tables.picks import READABLE, SIGNALS
from trust_observer.recordings.tables.times import UNIT_NAMES
from trust_observer.recordings.tables.zones import parse_zone


def add(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--person-per",
        choices=CHOICES,
        help="whether one folder's files, or namesakes in two studies, are one person's; default: "
        "judged by the files' names",
    )
    parser.add_argument(
        "--shifts",
        action="store_true",
        help="read the inputs as one history, in which supervisors take turns with the same robots",
    )
    tables = parser.add_argument_group("tables (CSV, .xlsx or JSON)").add_argument
    tables(
        "--column",
        action="append",
        default=[],
        metavar="OURS=YOURS",
        help="as in trust=Rating, or trust=payload.rating for JSON in a cell; repeat it to average "
        "a scale's items; time=row counts the rows",
    )
    tables(
        "--where",
        action="append",
        default=[],
        metavar="[OURS:]COLUMN=VALUE",
        help="read only such rows, as in trust:task=rating",
    )
    tables(
        "--held",
        action="append",
        default=[],
        choices=HOLDABLE,
        help="a column that repeats its last value on each row, so that only changes count",
    )
    tables("--time-unit", choices=UNIT_NAMES, help="default: the header's, or else detected")
    tables("--date-order", choices=ORDERS, help="for dates such as 03/04/2025")
    tables(
        "--time-zone",
        metavar="ZONE",
        help="of dates, such as Europe/Berlin or +01:00; default: their own, or UTC",
    )
    tables("--encoding", metavar="NAME", help="such as cp1251; default: detected")
    tables("--decimal", choices=(".", ","), metavar="MARK", help=". or , ; default: detected")


def chosen(args: argparse.Namespace) -> dict[str, Any]:
    """The fields of `TableOptions`."""
    try:
        zone = parse_zone(args.time_zone) if args.time_zone else None
    except ValueError as error:
        raise InputError(f"--time-zone: '{args.time_zone}' {error}") from None
    return {
        "columns": tuple(map(_column, args.column)),
        "where": tuple(map(_where, args.where)),
        "held": tuple(args.held),
        "encoding": args.encoding,
        "decimal": args.decimal,
        "time_unit": args.time_unit or "",
        "date_order": args.date_order or "",
        "time_zone": zone,
        "shifts": args.shifts,
    }


def _where(text: str) -> Where:
    column, _, value = text.partition("=")
    ours, colon, rest = column.partition(":")
    if not (column and value.strip()):
        raise InputError(f"--where needs a column and a value, as in task=rating, not '{text}'")
    if colon and ours.lower() in SIGNALS:
        return Where(ours.lower(), rest.strip(), value)
    return Where("", column.strip(), value)


def _column(text: str) -> tuple[str, str]:
    ours, _, theirs = text.partition("=")
    if not theirs:
        raise InputError(f"--column needs two names, as in trust=Rating, not '{text}'")
    if ours.lower() not in READABLE:
        raise InputError(f"--column: there is no column '{ours}'; {suggest(ours, READABLE)}")
    return ours.lower(), theirs
