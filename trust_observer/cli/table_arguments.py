"""The options that say how to read a table."""

import argparse
from typing import Any

from trust_observer.core.errors import InputError, suggest
from trust_observer.formats.tables.header import COLUMNS


def add(parser: argparse.ArgumentParser) -> None:
    tables = parser.add_argument_group("tables").add_argument
    tables("--column", action="append", default=[], metavar="OURS=YOURS", help="as in trust=Rating")
    tables("--encoding", metavar="NAME", help="such as cp1251; default: detected")
    tables("--decimal", choices=(".", ","), metavar="MARK", help=". or , ; default: detected")


def chosen(args: argparse.Namespace) -> dict[str, Any]:
    """The fields of `TableOptions`."""
    columns = dict(map(_column, args.column))
    return {"columns": columns, "encoding": args.encoding, "decimal": args.decimal}


def _column(text: str) -> tuple[str, str]:
    ours, _, theirs = text.partition("=")
    if not theirs:
        raise InputError(f"--column needs two names, as in trust=Rating, not '{text}'")
    if ours.lower() not in COLUMNS:
        raise InputError(f"--column: there is no column '{ours}'; {suggest(ours, COLUMNS)}")
    return ours.lower(), theirs
