"""The folder that a robot records to. These tests do not need `launch`."""

import subprocess

import pytest

from trust_observer.core.errors import InputError
from trust_observer.ros.launching.bag_folder import BagFolder


def write(bag, megabytes):
    bag.mkdir(exist_ok=True)
    with (bag / "0.db3").open("ab") as file:
        file.truncate(file.tell() + round(megabytes * 1e6))


def test_each_start_names_a_new_bag_for_the_recorders_own_process(tmp_path):
    folder = BagFolder(str(tmp_path / "my $bags"), "100")
    for _ in range(2):
        recorder = subprocess.Popen(folder.command(["sh", "-c", 'mkdir "$1"']))
        assert recorder.wait() == 0
        assert not folder.tend(recorder.pid)
        (bag,) = folder.path.glob(f"*_{recorder.pid}")
        write(bag, 10)
        assert folder.tend(recorder.pid)


def test_a_month_of_reboots_stays_within_the_limit_and_deletes_only_our_oldest(tmp_path):
    kept = [tmp_path / name for name in ("rosbag2_2020", "trust_20200101T000000Z_7_incident")]
    for bag in kept:
        write(bag, 500)
    made = []
    for day in range(1, 31):
        folder, recorder = BagFolder(str(tmp_path), "100"), 7  # Each boot gives the same id.
        for hour in range(24):
            if not hour or folder.tend(recorder):
                recorder += bool(hour)
                made.append(tmp_path / f"trust_202603{day:02}T{hour:02}0000Z_{recorder}")
                write(made[-1], 0)
                assert not folder.tend(recorder)
            write(made[-1], 1.25)
            assert sum(f.stat().st_size for bag in made for f in bag.glob("*")) <= 100e6
    assert sorted(tmp_path.iterdir()) == [*kept, *made[-10:]]


def test_the_open_bag_stays_though_a_wrong_clock_names_it_oldest(tmp_path):
    write(earlier := tmp_path / "trust_20260301T000000Z_7", 200)
    folder = BagFolder(str(tmp_path), "100")
    write(own := tmp_path / "trust_19700101T000030Z_7", 0.5)
    assert not folder.tend(7)
    assert (own.exists(), earlier.exists()) == (True, False)


@pytest.mark.parametrize(
    ("name", "limit", "cause"), [("bags", "1 GB", "1 GB"), ("f/x", "100", "f/x")]
)
def test_a_bad_limit_or_folder_is_named(tmp_path, name, limit, cause):
    (tmp_path / "f").touch()
    with pytest.raises(InputError, match=cause):
        BagFolder(str(tmp_path / name), limit)
