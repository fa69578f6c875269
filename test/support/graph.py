"""Starts real nodes as processes, on a domain of their own, and talks to them over ROS."""

import os
import signal
import subprocess
import sys
import time
from itertools import count
from pathlib import Path

import rclpy
import yaml
from diagnostic_msgs.msg import DiagnosticArray
from rclpy.executors import SingleThreadedExecutor
from rosgraph_msgs.msg import Clock

from trust_observer.core import Sample, Signal
from trust_observer.ros import messages
from trust_observer.ros.isolation import claim_domain
from trust_observer.wiring.topics import ESTIMATE, SAMPLED, SPECS

PATIENCE = 40.0


def executable(name):
    """Where colcon or pip put one of the package's programs."""
    prefixes = os.environ.get("AMENT_PREFIX_PATH", "").split(":")
    folders = [*(Path(p, "lib/trust_observer") for p in prefixes), Path(sys.executable).parent]
    return str(next(folder / name for folder in folders if (folder / name).exists()))


def _interface(topic, depth):
    kind = messages.message_class(SPECS[topic].full_type)
    return kind, messages.qos(depth, latched=SPECS[topic].latched)


class Process:
    def __init__(self, command, log, environment):
        self._log = log
        with log.open("w") as file:
            self.child = subprocess.Popen(
                command,
                env=environment,
                stdout=file,
                stderr=file,
                cwd=log.parent,
                start_new_session=True,
            )

    @property
    def log(self):
        return self._log.read_text()

    def stop(self, *signals):
        for number in signals or [signal.SIGINT]:
            self.child.send_signal(number)
        return self.child.wait(PATIENCE)

    def kill(self):
        if self.child.poll() is None:
            os.killpg(self.child.pid, signal.SIGKILL)
        self.child.wait()

    def megabytes(self):
        pages = int(Path(f"/proc/{self.child.pid}/statm").read_text().split()[1])
        return pages * os.sysconf("SC_PAGE_SIZE") / 1e6


class Graph:
    def __init__(self, folder):
        self.folder = folder
        domain, self._claim = claim_domain()
        self.environment = os.environ | {
            "ROS_DOMAIN_ID": str(domain),
            "ROS_AUTOMATIC_DISCOVERY_RANGE": "LOCALHOST",
            "ROS_HOME": str(folder / "ros_home"),
            "ROS_LOG_DIR": str(folder / "log"),
        }
        self._context = rclpy.Context()
        rclpy.init(args=[], context=self._context, domain_id=domain)
        self.node = rclpy.create_node("probe", context=self._context)
        self.executor = SingleThreadedExecutor(context=self._context)
        self.executor.add_node(self.node)
        self._numbers, self._processes, self._publishers = count(), [], {}
        self._clients, self._clock = {}, None
        self.time = None
        self.findings = {}
        self.node.create_subscription(DiagnosticArray, "/diagnostics", self._diagnose, 50)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for process in self._processes:
            process.kill()
            print(process.child.args, process.log[-3000:], sep="\n")
        self.executor.shutdown()
        self.node.destroy_node()
        self._context.shutdown()
        self._claim.close()
        assert not any("Traceback" in process.log for process in self._processes)

    def spawn(self, *command):
        log = self.folder / f"process_{next(self._numbers)}.log"
        self._processes.append(Process([str(part) for part in command], log, self.environment))
        return self._processes[-1]

    def start(self, name, parameters=None, *ros_arguments, prefix=()):
        file = self.folder / f"parameters_{next(self._numbers)}.yaml"
        values = {"use_sim_time": True, **(parameters or {})}
        file.write_text(yaml.safe_dump({"/**": {"ros__parameters": values}}))
        arguments = "--ros-args", "--params-file", file, *ros_arguments
        return self.spawn(*prefix, executable(name), *arguments)

    def wait(self, condition, patience=PATIENCE):
        """Spin until `condition` is true. /clock is best-effort, so it is repeated meanwhile."""
        deadline, repeat = time.monotonic() + patience, 0.0
        while not (result := condition()):
            assert time.monotonic() < deadline, f"timed out; diagnostics: {self.findings}"
            if self.time is not None and time.monotonic() > repeat:
                self.set_clock(self.time)
                repeat = time.monotonic() + 0.05
            self.executor.spin_once(0.02)
        return result

    def set_clock(self, seconds):
        self._clock = self._clock or self.node.create_publisher(Clock, "/clock", 10)
        self.time, message = seconds, Clock()
        messages.set_stamp(message.clock, seconds)
        self._clock.publish(message)

    def sync(self, seconds, *nodes):
        """Set the clock, and wait until these nodes' diagnostics show it."""
        self.set_clock(seconds)
        for name in nodes or ["/observer"]:
            self.wait(lambda n=name: self.finding(f"{n}: clock").get("stamp") == seconds)

    def publisher(self, topic, prefix=""):
        if prefix + topic not in self._publishers:
            kind, profile = _interface(topic, SPECS[topic].depth)
            self._publishers[prefix + topic] = self.node.create_publisher(
                kind, prefix + topic, profile
            )
        return self._publishers[prefix + topic]

    def drop_publisher(self, topic):
        self.node.destroy_publisher(self._publishers.pop(topic))

    def send(self, *samples, topics=SAMPLED, prefix=""):
        for stamp, kind, value in ((s.time, s.signal, s.value) for s in samples):
            output = self.publisher(topics[kind], prefix)
            field = {"trust" if kind is Signal.REPORT else "value": float(value)}
            output.publish(messages.stamped(output.msg_type, stamp, **field))

    def listen(self, topic, convert=lambda message: message, prefix=""):
        """A list that grows with the topic's messages."""
        heard, (kind, profile) = [], _interface(topic, messages.QUEUE)
        self.node.create_subscription(
            kind, prefix + topic, lambda m: heard.append(convert(m)), profile
        )
        return heard

    def estimates(self, prefix=""):
        return self.listen(ESTIMATE, messages.to_estimate, prefix)

    def samples(self, kind, topic=None):
        def convert(message):
            value = message.trust if kind is Signal.REPORT else message.value
            return Sample(messages.to_seconds(message.header.stamp), kind, value)

        return self.listen(topic or SAMPLED[kind], convert)

    def step_to(self, seconds, estimates, delay=0.0):
        """Move the clock on, and wait for that step's estimate."""
        self.set_clock(seconds + delay)
        self.wait(lambda: estimates and estimates[-1].time == seconds)
        return estimates[-1]

    def call(self, kind, name, **fields):
        if name not in self._clients:
            self._clients[name] = self.node.create_client(kind, name)
            self.wait(self._clients[name].service_is_ready)
            self._await_discovery()
        future = self._clients[name].call_async(kind.Request(**fields))
        self.wait(future.done)
        return future.result()

    def finding(self, name):
        return self.findings.get(name, {})

    def await_count(self, name, number, key="received"):
        self.wait(lambda: int(self.finding(name).get(key, -1)) >= number)
        return self.finding(name)

    def await_message(self, name, text):
        self.wait(lambda: text in self.finding(name).get("message", ""))
        return self.finding(name)

    def _await_discovery(self):
        """A server drops its reply to a client that it has not discovered yet. Readers are
        announced in order, so once a newer one hears the node, the client's is known too."""
        heard = []
        newer = self.node.create_subscription(DiagnosticArray, "/diagnostics", heard.append, 1)
        self.wait(lambda: heard)
        self.node.destroy_subscription(newer)

    def _diagnose(self, array):
        stamp = messages.to_seconds(array.header.stamp)
        for status in array.status:
            about = {"message": status.message, "level": ord(status.level), "stamp": stamp}
            assert not status.name.startswith("/")  # An aggregator would read that as a path.
            self.findings[f"/{status.name}"] = about | {p.key: p.value for p in status.values}
