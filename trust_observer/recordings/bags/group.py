"""The inputs that were chosen for one supervisor."""

from dataclasses import dataclass, field

from trust_observer.formats.run_settings import RecordedSettings
from trust_observer.recordings.bags.channels import Channel, SignalChannel
from trust_observer.wiring.input import Input
from trust_observer.wiring.routes import Wiring
from trust_observer.wiring.tasks.settings import ActionRules


@dataclass
class Group:
    """One supervisor's part of a bag."""

    recorded: RecordedSettings
    robots: tuple[str, ...]
    wirings: dict[str, Wiring]
    """By robot."""
    tasks: dict[str, list[ActionRules]] = field(default_factory=dict)
    """The actions of each robot whose tasks are judged anew."""
    inputs: list[tuple[Input, Channel]] = field(default_factory=list)
    unsampled: list[SignalChannel] = field(default_factory=list)
    """A sampler's input that was recorded beside its output."""

    @property
    def heard(self) -> list[Input]:
        """The inputs that have messages which can make a mission."""
        return [own for own, channel in self.inputs if channel.sets_clock and channel.rows]
