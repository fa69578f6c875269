import re
import shutil
from pathlib import Path

import numpy as np
import pytest

from support.bags import EPOCH, sample, stamped, temperature, write_ros1, write_ros2
from support.command import column, numbers
from support.data import public
from support.missions import STATUS
from trust_observer.core.sampler import Trigger
from trust_observer.recordings.bags.reader import read_bag
from trust_observer.recordings.bags.recorded_run import RecordedRun
from trust_observer.recordings.options import ReadOptions

HEAT = "--status", "/heat:temperature", "--status-range", 20, 30


def heat(count=21, stamp=lambda t: EPOCH + t, first=0):
    times = range(first, first + count)
    return [("/heat", EPOCH + t + 0.25, temperature(stamp(t), 20 + t % 21 / 2)) for t in times]


@pytest.mark.parametrize("storage", ["MCAP", "SQLITE3"])
@pytest.mark.parametrize("compression", [None, "FILE", "MESSAGE"])
@pytest.mark.parametrize("form", ["folder", "no metadata", "bare file"])
def test_every_form_of_bag_gives_the_tables_result(cli, storage, compression, form):
    Path("t.csv").write_text("time,status\n" + "".join(f"{EPOCH + t},{5 * t}\n" for t in range(21)))
    bag = write_ros2(Path("bag"), heat(), storage, compression)
    if form != "folder":
        (bag / "metadata.yaml").unlink()
    source = next(bag.iterdir()) if form == "bare file" else bag
    assert numbers(cli.replay(source, *HEAT)) == numbers(cli.replay("t.csv"))


@pytest.mark.parametrize("name", ["split_{}.mcap", "{}_split_2026_10_25-02_{:02}_10.mcap"])
def test_the_parts_of_a_split_bag_are_one_mission(cli, name):
    """From Lyrical on, a part has the local time in its name, which goes back in autumn."""
    Path("split").mkdir()
    for part in range(11):
        written = write_ros2(Path(f"part{part}"), heat(2, first=2 * part))
        shutil.move(
            next(written.glob("*.mcap")), Path("split", name.format(part, (55 + part) % 60))
        )
    whole = write_ros2(Path("whole"), heat(22))
    assert numbers(cli.replay("split", *HEAT)) == numbers(cli.replay(whole, *HEAT))


def test_two_dated_recordings_in_one_folder_are_two_missions(cli):
    Path("both").mkdir()
    for day in (1, 2):
        written = write_ros2(Path(f"day{day}"), heat(2, first=100 * day))
        shutil.move(next(written.glob("*.mcap")), f"both/0_rosbag2_2026_06_0{day}-09_00_00.mcap")
    assert len({row["mission"] for row in cli.replay("both", *HEAT)}) == 2


@pytest.mark.parametrize(
    ("distribution", "flags"),
    [
        ("jazzy", ["--include-hidden-topics"]),
        ("kilted", ["--all-actions"]),
        ("rolling", ["--all-actions"]),
        ("rosbags", ["--all-actions", "--include-hidden-topics"]),
        ("noetic", []),
    ],
)
def test_the_advice_on_recording_actions_fits_the_distribution(cli, distribution, flags):
    if flags:
        bag = write_ros2(Path("bag"), heat())
        metadata = bag / "metadata.yaml"
        metadata.write_text(metadata.read_text().replace("rosbags", distribution))
    else:
        bag = write_ros1(Path("r.bag"), [(EPOCH, 1.0)])
    refusal = cli.refuses("replay", bag, "--actions", "/dock", "--out", "e.csv")
    cli.ok("init", bag)
    for said in (refusal, cli.err):
        assert re.findall("--all-actions|--include-hidden-topics", said) == flags
        assert ("'rosbag record'" in said) == (not flags)


def test_each_namespace_is_a_supervisor(cli):
    messages = []
    for name, trust in (("/crew/ann", 20.0), ("/bo", 80.0)):
        messages.append((f"{name}/status/sampled", 5, sample(5, 0.0)))
        messages.append(
            (f"{name}/trust/report", 5, stamped("trust_msgs/msg/TrustReport", 5, trust))
        )
    rows = cli.replay(write_ros2(Path("bag"), messages), "--estimator", "switched")
    assert {row["supervisor"]: row["trust"] for row in rows} == {"bo": "80.0", "crew/ann": "20.0"}


@pytest.mark.parametrize(
    ("stamp", "first"),
    [
        (lambda t: 100 + t, 100),
        (lambda t: 0, EPOCH + 1),
        (lambda t: 5 if t == 9 else EPOCH + t, EPOCH),
    ],
    ids=["simulated time", "zero stamps", "one stray stamp"],
)
def test_header_stamps_are_used_only_where_usable(cli, stamp, first):
    rows = cli.replay(write_ros2(Path("bag"), heat(stamp=stamp)), *HEAT)
    assert column(rows, "time") == list(range(first, first + 21))


def test_two_clocks_are_never_mixed(cli):
    other = [("/rating", EPOCH + 3, temperature(7, 60.0))]
    rows = cli.replay(
        write_ros2(Path("bag"), heat() + other), *HEAT, "--reports", "/rating:temperature"
    )
    assert len(rows) == 21
    assert "different clocks" in cli.err


@pytest.mark.parametrize("storage", ["MCAP", "SQLITE3", "ROS1"])
def test_a_bag_cut_short_gives_what_is_readable_and_says_how_much(cli, storage):
    if storage == "ROS1":
        file = write_ros1(Path("r.bag"), [(EPOCH + t, float(t % 100)) for t in range(6000)])
        source, field = file, ("--status", "/level:data")
    else:
        source, field = write_ros2(Path("bag"), heat(6000), storage), HEAT
        file = next(path for path in source.iterdir() if path.suffix != ".yaml")
    whole = cli.replay(source, *field)
    file.write_bytes(file.read_bytes()[: file.stat().st_size * 2 // 5])
    rows = cli.replay(source, *field)
    assert 1000 < len(rows) < 6000
    assert rows == whole[: len(rows)]
    assert re.search(rf"(recovered|read) (the )?{len(rows)} ", cli.err)


@pytest.mark.parametrize("interval", [0, 0.5, 3])
def test_a_lone_raw_signal_gives_the_samples_that_the_pipeline_would(
    tmp_path, monkeypatch, interval
):
    draw = np.random.default_rng(0)
    times = EPOCH + np.cumsum(draw.choice([0, 0.1, 0.25, 0.5, 2], 5000))
    values = np.clip(50 + np.cumsum(draw.choice([0, 0, -1, 1, -3, 3], 5000)), 0, 100)
    rows = zip(times.tolist(), values.tolist(), strict=True)
    bag = write_ros2(
        tmp_path / "bag", [("/heat", t + 0.1, temperature(t, value)) for t, value in rows]
    )
    options = ReadOptions(topics={STATUS: "/heat:temperature"}, trigger=Trigger(interval))
    (quick,) = read_bag(bag, options)
    monkeypatch.setattr(RecordedRun, "_is_sampled_alone", lambda *_: False)
    (plain,) = read_bag(bag, options)
    assert len(list(plain.samples)) > 50
    assert (list(quick.samples), quick.end) == (list(plain.samples), plain.end)


def test_a_missing_topic_or_field_lists_those_that_exist(cli):
    command = "replay", write_ros2(Path("bag"), heat()), "--out", "e.csv"
    assert "/heat (sensor_msgs/msg/Temperature)" in cli.refuses(*command, "--status", "/hot:x")
    assert "temperature, variance" in cli.refuses(*command, "--status", "/heat:x")
    assert "--status TOPIC:FIELD" in cli.refuses(*command)


def test_values_out_of_range_are_counted_or_clamped(cli):
    command = (
        write_ros2(Path("bag"), heat()),
        "--status",
        "/heat:temperature",
        "--status-range",
        20,
        25,
    )
    cli.replay(*command)
    assert "dropped 10 of 21" in cli.err
    cli.replay(*command, "--clamp")
    assert "dropped" not in cli.err


@pytest.mark.parametrize(
    ("name", "field", "ends", "count"),
    [
        ("sqlite_v2_sine", "/battery:voltage", (-1, 1), 1565),
        ("sqlite_humble_temperature", "/my_temperature:temperature", (20, 30), 17),
        ("ros1_odom_imu", "/jackal_velocity_controller/odom:pose.pose.position.y", (-2, 24), 3060),
        ("mcap_zstd_clock", "/cmd_vel_smoothed:linear.x", (-1, 1), 231),
        ("sqlite_split_zstd", "/rosout:level", (0, 50), 392),
        ("sqlite_talker_qos_mismatch", "/rosout:level", (0, 50), 10),
    ],
)
def test_other_projects_bags_replay_with_all_their_messages(cli, name, field, ends, count):
    bag = public(f"data/bags/{name}")
    assert cli.replay(bag, "--status", field, "--status-range", *ends)
    assert "dropped" not in cli.err
    path = next(bag.glob("*.bag"), bag)
    (mission,) = read_bag(path, ReadOptions(topics={STATUS: field}, ranges={STATUS: ends}))
    assert mission.raw_counts == {STATUS: count}


@pytest.mark.parametrize(
    ("name", "field", "message"),
    [
        ("mcap_service_events", "/test_topic1:string_value", "has no numeric field"),
        ("sqlite_foxy_unknown_types", "/test_topic:int32_value", "test_msgs/msg/BasicTypes.*--msg"),
    ],
)
def test_bags_with_no_usable_field_name_the_cause(cli, name, field, message):
    bag = public(f"data/bags/{name}")
    assert re.search(message, cli.refuses("replay", bag, "--status", field, "--out", "e.csv"))


def test_a_persons_folder_wins_over_the_robots_namespace(cli):
    for name in ("ann", "bo"):
        Path("m", name).mkdir(parents=True)
        write_ros2(Path("m", name, "monday"), [("/robot/status/sampled", 5, sample(5, 0.0))])
    shutil.copy("m/bo/monday/monday.mcap", "m/stray_0.mcap")
    assert [row["supervisor"] for row in cli.replay("m")] == ["ann", "bo", "robot"]
