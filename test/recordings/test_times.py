"""Times in a table: their units, dates, zones, and corrections of the clock."""

from datetime import datetime, timedelta, timezone

import pytest
from hypothesis import given
from hypothesis import strategies as st

from support.command import CASES, column, numbers, table
from support.seeded import SEEDED
from trust_observer.recordings.tables.dates import ORDERS, date_order, parse_date

UNITS, DATES = CASES / "csv-time-units", CASES / "csv-dates"
OUT = "--out", "e.csv"
NOON = 1741953600  # 14 March 2025.


def timed(*times, name="t.csv"):
    rows = (f'"{time}",{index}\n' for index, time in enumerate(times))
    return table("time,status\n" + "".join(rows), name)


@pytest.mark.parametrize("unit", ["ms", "us"])
def test_a_count_since_1970_settles_its_unit(cli, unit):
    rows = cli.replay(UNITS / f"epoch-{unit}.csv")
    assert f"read as {unit}" in cli.err
    assert rows == cli.replay(UNITS / "clean.csv")


def test_elapsed_milliseconds_draw_a_warning_that_names_the_flag(cli):
    cli.replay(timed(250, 750, 1250, 1750))
    assert "--time-unit ms" in cli.err
    cli.replay("t.csv", "--time-unit", "s")
    assert not cli.err
    rows = cli.replay(UNITS / "elapsed-ms.csv", "--time-unit", "ms")
    assert rows == cli.replay(UNITS / "clean-elapsed.csv")


def test_a_spreadsheets_serial_dates_draw_a_warning_that_names_the_flag(cli):
    cli.replay(timed(45730.5416666667, 45730.5416782407))
    assert "--time-unit serial" in cli.err
    rows = cli.replay("t.csv", "--time-unit", "serial", "--time-zone", "Europe/Berlin")
    assert column(rows, "time") == [NOON, NOON + 1]


def test_slow_seconds_draw_no_warning_and_elapsed_nanoseconds_name_the_flag(cli):
    cli.replay(timed(*range(0, 1800, 90)))
    assert not cli.err
    assert "--time-unit" in cli.refuses("replay", timed(*range(0, 10**10, 10**9)), *OUT)
    assert len(cli.replay("t.csv", "--time-unit", "ns")) == 10


def test_the_flag_gives_way_to_a_header_and_to_dates(cli):
    stated = table("time (s),status\n0,0\n5,1\n", "a.csv")
    dated = timed("2025-03-14 12:00:00", "2025-03-14 12:00:05")
    assert len(cli.replay(stated, dated, "--time-unit", "ms")) == 12


@pytest.mark.parametrize(
    ("name", "clean"),
    [("month-first", "clean"), ("day-first", "clean"), ("year-first", "clean-year-first")],
)
def test_slash_dates_are_read_where_a_day_settles_the_order(cli, name, clean):
    assert cli.replay(DATES / f"{name}.csv") == cli.replay(DATES / f"{clean}.csv")


@pytest.mark.parametrize(
    "cell",
    [
        "3/14/25 12:00 PM",
        "3/14/2025, 12:00:00\u202fPM",
        "14.03.2025 12:00:00,0",
        "14-03-2025 12:00",
        "14-Mar-25 12:00:00",
        "March 14, 2025 at 7:00:00 am -0500",
        "Fri Mar 14 2025 13:00:00 GMT+0100 (Central European Standard Time)",
        "2025/03/14 2:00:00 PM GMT+2",
        "2025-03-14T17:30:00.000+05:30",
    ],
)
def test_dates_as_programs_spell_them(cli, cell):
    assert column(cli.replay(timed(cell)), "time") == [NOON]


def test_a_date_that_could_be_two_names_the_flag(cli):
    name = timed("03/04/2025 00:00:00")
    assert "--date-order day-first" in cli.refuses("replay", name, *OUT)
    april, march = (column(cli.replay(name, "--date-order", order), "time")[0] for order in ORDERS)
    assert april - march == 30 * 86400
    late = timed("12/03/2025 23:59:59", "13/03/2025 00:00:01")
    assert len(cli.replay(late, "--date-order", "month-first")) == 3


@pytest.mark.parametrize("zone", ["Europe/Berlin", "+01:00", "UTC+1"])
def test_a_zone_applies_to_the_dates_that_name_none(cli, zone):
    name = timed("2025-03-14 13:00:00", "2025-03-14T12:00:01Z")
    assert column(cli.replay(name, "--time-zone", zone), "time") == [NOON, NOON + 1]
    assert "not a time zone" in cli.refuses("replay", name, "--time-zone", "Mars/Base", *OUT)


@pytest.mark.parametrize("years", [9.2, -9.2])
def test_no_time_passes_in_a_correction_of_the_clock(cli, years):
    leap, times = round(years * 365 * 86400), range(NOON, NOON + 20)
    rows = cli.replay(timed(*(time + leap * (time >= NOON + 12) for time in times)))
    assert cli.err.count("\n") == 1
    assert "clock leapt 9.2 years" in cli.err
    assert rows == cli.replay(timed(*times))


def test_a_bag_whose_clock_was_corrected_stays_on_its_first_clock(cli):
    case = CASES / "time-sync-leap"
    rows = cli.replay(case / "bag", "--status", "/progress:point.x", "--reports", "/rating:data")
    assert cli.err.count("warning") == 1
    assert numbers(rows) == numbers(cli.replay(case / "clean.csv"))


@SEEDED
@given(
    moment=st.datetimes(datetime(1970, 1, 1), datetime(2068, 1, 1)),
    form=st.sampled_from(
        [
            "%Y-%m-%dT%H:%M:%S.%f",
            "%d/%m/%Y %H:%M:%S.%f",
            "%m/%d/%y %I:%M:%S.%f %p",
            "%d %b %Y %X.%f",
        ]
    ),
    minutes=st.integers(-720, 840),
)
def test_any_moment_is_read_back(moment, form, minutes):
    moment = moment.replace(tzinfo=timezone(timedelta(minutes=minutes)))
    cell, order = moment.strftime(form + " %z"), ORDERS[form.startswith("%m")]
    assert date_order([cell]) in ("", order)
    assert parse_date(cell, order, timezone.utc) == pytest.approx(moment.timestamp(), abs=1e-6)


@SEEDED
@given(st.lists(st.sampled_from([*"0123456789-/.:, TZ+٣", "2025", "12", "mar", "pm", "utc"])))
def test_any_other_cell_gives_a_time_or_a_reason(parts):
    cell = "".join(parts)
    try:
        outcome = abs(parse_date(cell, date_order([cell]), timezone.utc)) < 1e13
    except ValueError as error:
        outcome = str(error).startswith(("is ", "could "))
    assert outcome
