"""Values in a table: numbers, truths, scales, and columns that only share a name with ours."""

import math
from array import array

import pytest
from hypothesis import given
from hypothesis import strategies as st

from support.command import CASES, column, numbers, table
from support.seeded import SEEDED
from trust_observer.core import InputError
from trust_observer.recordings.tables.cells import decimal_mark, parse_number
from trust_observer.recordings.tables.grid import Column

SCALES = CASES / "likert-unscaled"
PLAIN = "time,status,trust\n0,0,50\n5,10,\n9,30,60\n"


@SEEDED
@given(
    number=st.decimals(-(10**9), 10**9, places=2),
    marks=st.sampled_from([",.", ".,", " ,", "'.", "\u202f,"]),
    suffix=st.sampled_from(["", "%", " %"]),
)
def test_any_number_is_read_back_in_any_locale(number, marks, suffix):
    cell = f"{number:,}".translate(str.maketrans(",.-", marks + "−")) + suffix
    assert parse_number(cell, decimal_mark([(cell, False)])) == float(number)


@SEEDED
@given(cell=st.text("0123456789+-.,eE_ %'n", min_size=1), mark=st.sampled_from([None, ".", ","]))
def test_the_quick_way_and_the_careful_way_agree_on_any_cell(cell, mark):
    def read(*quick):
        try:
            cells = Column("x", array("I", [2]), [cell])
            return cells.convert(lambda text: parse_number(text, mark), *quick)[0]
        except InputError as error:
            return str(error)

    result = read()
    assert result == read(mark)
    assert result.startswith("row 2") if isinstance(result, str) else math.isfinite(result)


@pytest.mark.parametrize("words", [("true", "false"), ("TRUE", "FALSE"), ("WAHR", "FALSCH")])
@pytest.mark.parametrize("flags", [[], ["--performance-range", 0, 1]])
def test_truths_are_success_and_failure_or_one_and_zero(cli, words, flags):
    text = (CASES / "csv-dates/true-false.csv").read_text()
    rows = cli.replay(table(text.replace("true", words[0]).replace("false", words[1])), *flags)
    assert "warning" not in cli.err
    assert rows == cli.replay(CASES / "csv-dates/clean-true-false.csv")


def test_outcomes_may_be_words_and_a_falling_range_turns_them_round(cli):
    rows = cli.replay(table("time,outcome\n0,Success\n1,failed\n2,true\n"))
    assert column(rows, "performance")[:3] == [1, -1, 1]
    errors = table("time,error\n0,yes\n1,no\n"), "--column", "outcome=error"
    assert column(cli.replay(*errors, "--outcome-range", 1, 0), "performance")[:2] == [-1, 1]


@pytest.mark.parametrize(
    ("name", "flag", "clean"),
    [
        ("trust-1-to-7", "--reports-range 1 7", "clean"),
        ("success-0-1", "--performance-range 0 1", "clean-success"),
    ],
)
def test_a_doubtful_scale_draws_a_warning_that_names_the_range(cli, name, flag, clean):
    cli.replay(SCALES / f"{name}.csv")
    assert flag in cli.err
    rows = cli.replay(SCALES / f"{name}.csv", *flag.split())
    assert not cli.err
    assert numbers(rows) == numbers(cli.replay(SCALES / f"{clean}.csv"))


def test_a_status_of_fractions_is_refused(cli):
    refusal = cli.refuses("replay", SCALES / "status-fraction.csv", "--out", "e.csv")
    assert "--status-range 0 1" in refusal


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("outcome", ["success", "ok", "failure"]),
        ("Outcome", ["3", "12", "7"]),
        ("outcome,outcome", ["1,1", "1,1", "-1,1"]),
        ("outcome_id", ["1", "1", "1"]),
        ("reliability", ["high", "", "low"]),
        ("reliability", ["0.8", "0.8", "0.6"]),
        ("reliability", ["1200", '"1,5"', "900"]),
        ("cue", ["tone", "light", ""]),
        ("cue", ["1", "", "2"]),
        ("cue", ["20", "20", "80"]),
        ("cue (ms)", ["20", "", ""]),
    ],
)
def test_a_column_that_only_shares_a_name_with_ours_changes_nothing(cli, header, cells):
    lines = zip(PLAIN.split(), [header, *cells], strict=True)
    rows = cli.replay(table("".join(f"{line},{cell}\n" for line, cell in lines)))
    assert "is not read" in cli.err or not header.isalpha()
    assert rows == cli.replay(table(PLAIN))


def test_such_columns_are_read_where_they_fit_and_checked_when_named(cli):
    name = table("time,status,reliability,outcome\n0,0,80,\n1,5,,good\n")
    assert column(cli.replay(name), "deserved")[0] == 80
    insist = "--column", "outcome=outcome", "--out", "e.csv"
    assert "row 3, column 'outcome'" in cli.refuses("replay", name, *insist)
    fraction = table("time,status,reliability\n0,0,0.8\n")
    assert column(cli.replay(fraction, "--reliability-range", 0, 1), "deserved") == [80]
