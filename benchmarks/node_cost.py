"""The observer's CPU and memory, and a sampler's delay, beside bare rclpy nodes.

./run bench node_cost [cpu] [feedback] [delay] [day]
"""

import compileall
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import rclpy
from rosgraph_msgs.msg import Clock
from test_msgs.action import Fibonacci
from trust_msgs.msg import Sample, TrustEstimate, TrustReport

from benchmarks.bare_nodes import FEEDBACK
from benchmarks.measure import report_target
from trust_observer.ros.isolation import keep_on_this_machine
from trust_observer.ros.messages import qos, set_stamp, stamped, to_seconds

BARE = str(Path(__file__).with_name("bare_nodes.py"))
LATCHED = qos(256, latched=True)


class Pair:
    """One of our nodes under /ours and a bare one under /bare, fed the same inputs."""

    def __init__(self, node: Any, children: dict[str, "subprocess.Popen[bytes]"]) -> None:
        self.node, self._children = node, children
        self._outputs: dict[str, Any] = {}

    def send(self, topic: str, message: Any, only: str = "") -> None:
        for name in (f"/{side}/{topic}" for side in self._children if only in ("", side)):
            if name not in self._outputs:
                profile = qos(10) if topic in ("performance", "outcome", FEEDBACK) else LATCHED
                self._outputs[name] = self.node.create_publisher(type(message), name, profile)
            self._outputs[name].publish(message)

    def feed(self, tick: int, now: float) -> None:
        """Call twice a second: both samplers at their fastest, and every 5 s a report and an
        outcome. The outcomes turn calibration on."""
        self.send("status/sampled", stamped(Sample, now, value=float(tick % 100)))
        self.send("intervention/sampled", stamped(Sample, now, value=float(tick % 7)))
        if not tick % 10:
            self.send("trust/report", stamped(TrustReport, now, trust=60.0 + tick % 15))
        if tick % 10 == 5:
            self.send("outcome", stamped(Sample, now, value=1.0 if tick % 40 != 5 else -1.0))

    def spin(self, seconds: float, until: Callable[[], object] = lambda: False) -> None:
        end = time.monotonic() + seconds
        while not until() and (left := end - time.monotonic()) > 0:
            rclpy.spin_once(self.node, timeout_sec=left)

    def cpu_seconds(self) -> Any:
        threads = (Path(f"/proc/{c.pid}/task").glob("*/schedstat") for c in self._children.values())
        return np.array(
            [sum(int(f.read_text().split()[0]) for f in files) / 1e9 for files in threads]
        )

    def megabytes(self) -> list[float]:
        files = (Path(f"/proc/{child.pid}/statm") for child in self._children.values())
        return [
            int(file.read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6 for file in files
        ]


@contextmanager
def pair(ours: str, bare: str, *parameters: str) -> Iterator[Pair]:
    commands = {
        "ours": [str(Path(sys.executable).with_name(ours))],
        "bare": [sys.executable, BARE, bare],
    }
    settings = [word for parameter in parameters for word in ("-p", parameter)]
    children = {
        side: subprocess.Popen(
            [*command, "--ros-args", "-r", f"__ns:=/{side}", *settings], stderr=subprocess.DEVNULL
        )
        for side, command in commands.items()
    }
    node = rclpy.create_node("bench")
    try:
        yield Pair(node, children)
    finally:
        for child in children.values():
            child.terminate()
            child.wait()
        node.destroy_node()


def cpu() -> None:
    for label, rate in (("sampled inputs", 0), ("and performance at 100 Hz", 50)):
        with pair("observer_node", "constant") as nodes:
            for tick in range(130):
                if tick == 10:
                    before = nodes.cpu_seconds()
                nodes.feed(tick, time.time())
                for _ in range(rate or 1):
                    if rate:
                        nodes.send("performance", stamped(Sample, time.time(), value=0.001))
                    nodes.spin(0.5 / (rate or 1))
            ours, bare = (nodes.cpu_seconds() - before) / 60
            size, bare_size = nodes.megabytes()
        print(f"{label}: {ours:.2%} of a core, {size:.0f} MB; bare {bare:.2%}, {bare_size:.0f} MB")
        report_target("CPU against the bare node", ours / bare, 1)
        report_target("memory above the bare node", size - bare_size, 6, unit=" MB")


def feedback() -> None:
    """An action's feedback at 100 Hz, as Nav2's is, with a distance that counts down in cm."""
    wire = {"topic": FEEDBACK, "field": "feedback.sequence[0]", "low": 7000.0, "high": 0.0}
    message = Fibonacci.Impl.FeedbackMessage()
    with pair(
        "status_sampler_node", "feedback", *(f"status.{k}:={v}" for k, v in wire.items())
    ) as nodes:
        due = time.monotonic()
        for tick in range(4000):
            if tick == 1000:
                before, start = nodes.cpu_seconds(), time.monotonic()
            message.feedback.sequence = [7000 - tick]
            nodes.send(FEEDBACK, message)
            nodes.spin((due := due + 0.01) - time.monotonic())
        ours, bare = (nodes.cpu_seconds() - before) / (time.monotonic() - start)
    print(f"a sampler on feedback at 100 Hz: {ours:.2%} of a core; bare {bare:.2%}")
    report_target("CPU against the bare subscriber", ours / bare, 0.25)


def delay() -> None:
    """From publishing a change to receiving it, with τ = 0 so that every change is sent at once."""
    delays: dict[str, list[float]] = {"ours": [], "bare": []}
    with pair("status_sampler_node", "relay", "status.min_interval:=0") as nodes:
        for side, times in delays.items():
            nodes.node.create_subscription(
                Sample,
                f"/{side}/status/sampled",
                lambda message, times=times: times.append(
                    time.time() - to_seconds(message.header.stamp)
                ),
                LATCHED,
            )
        nodes.send("status", stamped(Sample, time.time(), value=0.0))
        nodes.spin(5)
        for tick in range(3000):
            for side in delays:
                nodes.send("status", stamped(Sample, time.time(), value=10.0 + tick % 2 * 50), side)
                nodes.spin(0.01)
    ours, bare = (1e3 * np.percentile(times[100:], [50, 99]) for times in delays.values())
    print(f"median and 99th percentile, ms: sampler {ours.round(2)}, relay {bare.round(2)}")
    report_target("median delay against the relay", ours[0] / bare[0], 1.25)
    report_target("99th percentile against the relay", ours[1] / bare[1], 1.25)


def day() -> None:
    """24 simulated hours, ten seconds at a time, each awaited."""
    latest, sizes = [0.0], []
    with pair("observer_node", "constant", "use_sim_time:=true") as nodes:

        def on_estimate(estimate: TrustEstimate) -> None:
            latest[0] = to_seconds(estimate.header.stamp)

        nodes.node.create_subscription(TrustEstimate, "/ours/trust/estimate", on_estimate, LATCHED)
        clock, now = nodes.node.create_publisher(Clock, "/clock", 10), Clock()
        for second in range(10, 86401, 10):
            nodes.feed(second // 10, second - 1.0)
            set_stamp(now.clock, second)
            while latest[0] < second:
                clock.publish(now)
                nodes.spin(0.2, lambda goal=second: latest[0] >= goal)  # type: ignore[misc]
            if not second % 3600:
                sizes.append(nodes.megabytes()[0])
    print(f"MB after 1, 12 and 24 hours: {sizes[0]:.1f}, {sizes[11]:.1f}, {sizes[23]:.1f}")
    report_target("growth from hour 1 to hour 24", sizes[23] - sizes[0], 1, unit=" MB")


def main() -> None:
    # As an installation does. Otherwise our node alone would carry the compiler's garbage.
    compileall.compile_dir(Path(__file__).parents[1] / "trust_observer", quiet=1)
    keep_on_this_machine(os.environ)
    rclpy.init()
    parts = {part.__name__: part for part in (cpu, feedback, delay, day)}
    for name in sys.argv[1:] or parts:
        parts[name]()


if __name__ == "__main__":
    main()
