"""Our topics, their types and their QoS. Nodes, bags and launch files all take them from here."""

from typing import NamedTuple

from trust_observer.core.signals import Signal

FLAGS = {
    Signal.STATUS: "status",
    Signal.PERFORMANCE: "performance",
    Signal.INTERVENTION: "intervention",
    Signal.REPORT: "reports",
    Signal.OUTCOME: "outcome",
    Signal.RELIABILITY: "reliability",
    Signal.CUE: "cue",
}
"""Each signal's name among command-line options, node parameters and diagnostics."""
WIRED = {signal: flag for signal, flag in FLAGS.items() if signal is not Signal.CUE}
"""Those that a user can take from any topic. Cues come from the guide alone."""
RAW = {Signal.STATUS: "status", Signal.INTERVENTION: "intervention"}
"""What the samplers read."""
SAMPLED = {
    Signal.STATUS: "status/sampled",
    Signal.INTERVENTION: "intervention/sampled",
    Signal.PERFORMANCE: "performance",
    Signal.REPORT: "trust/report",
    Signal.OUTCOME: "outcome",
    Signal.RELIABILITY: "reliability",
    Signal.CUE: "trust/cue",
}
"""What the observer reads."""
USED = {
    Signal.PERFORMANCE: "trust/used/performance",
    Signal.REPORT: "trust/used/report",
    Signal.OUTCOME: "trust/used/outcome",
    Signal.RELIABILITY: "trust/used/reliability",
    Signal.CUE: "trust/used/cue",
}
"""Where the observer repeats these inputs, scaled and stamped as it used them, whatever topics they
came on. In a recording, one that has messages replaces its topic in `SAMPLED`."""
USED_FACT = "trust/used/fact"
"""Every fact that the observer took but the held signals, for all its robots, as JSON."""
SCALED = {SAMPLED[Signal.STATUS], *USED.values()}
"""Our own nodes publish these, in the observer's units."""
SETTINGS = "trust/settings"
"""The observer's settings that bear on its estimates, as a parameter file in a `String`."""
SETTINGS_TYPE = "std_msgs/msg/String"
ESTIMATE = "trust/estimate"
EVENT = "trust/event"
LOG = "trust/log"
"""The events of all the robots, each with its task and its supervisor."""
FORECAST = "trust/forecast"
GET_FORECAST = "trust/get_forecast"
ASK = "trust/ask"
SUPERVISOR = "trust/supervisor"
TASK_RESULT = "task_result"
REQUEST = "trust/report_request"
CALIBRATION = "trust/calibration"
REFERENCE = "trust/reference"
ADJUSTMENT = "trust/adjustment"
GUIDE_COMMAND = "trust/guide_command"
GUIDE_SWITCHES = "trust/guide_switches"
"""Which of the guide's levers are on, so that a restarted console can show and keep them."""
CURRENT_CUE = "trust/current_cue"
"""The last cue while it stands, and one with no text once it is out of date."""
TRUTH = "trust/truth"
SWARM_STATE = "swarm/state"
SWARM_COMMAND = "swarm/command"
SMOKE = "swarm/smoke"
"""1 while there is smoke, else 0."""
SMOKE_AT = "swarm/smoke_at"
"""Tells the simulator how many seconds into a mission smoke arrives. Infinity means never."""

BACKLOG = 256
"""Samples that a publisher keeps for a subscriber that was cut off: 128 s at the fastest."""


class TopicSpec(NamedTuple):
    """All our topics are reliable. A latched one is transient-local."""

    type: str
    """A message of `trust_msgs`, or a full name."""
    depth: int
    latched: bool = True

    @property
    def full_type(self) -> str:
        return self.type if "/" in self.type else f"trust_msgs/msg/{self.type}"


RECORDED = {
    RAW[Signal.STATUS]: TopicSpec("Sample", 1),
    RAW[Signal.INTERVENTION]: TopicSpec("Sample", 1),
    SAMPLED[Signal.STATUS]: TopicSpec("Sample", BACKLOG),
    SAMPLED[Signal.INTERVENTION]: TopicSpec("Sample", BACKLOG),
    SAMPLED[Signal.PERFORMANCE]: TopicSpec("Sample", BACKLOG, latched=False),
    SAMPLED[Signal.REPORT]: TopicSpec("TrustReport", BACKLOG),
    SAMPLED[Signal.OUTCOME]: TopicSpec("Sample", BACKLOG, latched=False),
    SAMPLED[Signal.RELIABILITY]: TopicSpec("Sample", BACKLOG),
    SAMPLED[Signal.CUE]: TopicSpec("TrustCue", 10, latched=False),
    TASK_RESULT: TopicSpec("TaskResult", BACKLOG, latched=False),
    USED[Signal.PERFORMANCE]: TopicSpec("Sample", BACKLOG),
    USED[Signal.REPORT]: TopicSpec("TrustReport", BACKLOG),
    USED[Signal.OUTCOME]: TopicSpec("Sample", BACKLOG),
    USED[Signal.RELIABILITY]: TopicSpec("Sample", BACKLOG),
    USED[Signal.CUE]: TopicSpec("TrustCue", BACKLOG),
    # A late joiner should get the present estimate, not a history that it might act on.
    ESTIMATE: TopicSpec("TrustEstimate", 1),
    CALIBRATION: TopicSpec("TrustCalibration", 1),
    REFERENCE: TopicSpec("Sample", 1),
    ADJUSTMENT: TopicSpec("TrustAdjustment", 1),
    EVENT: TopicSpec("TrustEvent", BACKLOG),
    REQUEST: TopicSpec("ReportRequest", 10, latched=False),
    TRUTH: TopicSpec("Sample", 10, latched=False),
}
RECORDED_ONCE = {
    SETTINGS: TopicSpec(SETTINGS_TYPE, 1),
    USED_FACT: TopicSpec(SETTINGS_TYPE, 4 * BACKLOG),
    SUPERVISOR: TopicSpec(SETTINGS_TYPE, 1),
}
"""A fleet has these once, where it has those above for each robot."""
TO_RECORD = (*RECORDED, *RECORDED_ONCE)
"""All that a replay needs."""
SPECS = {
    **RECORDED,
    **RECORDED_ONCE,
    LOG: TopicSpec("LoggedEvent", 4 * BACKLOG),
    FORECAST: TopicSpec("TrustForecast", 1),
    GUIDE_COMMAND: TopicSpec("GuideCommand", 1),
    GUIDE_SWITCHES: TopicSpec("GuideCommand", 1),
    CURRENT_CUE: TopicSpec("TrustCue", 1),
    SMOKE: TopicSpec("Sample", 1),
    SMOKE_AT: TopicSpec("Sample", 1),
    SWARM_STATE: TopicSpec("SwarmState", 1),
    SWARM_COMMAND: TopicSpec("SwarmCommand", 1),
}


def message_type(signal: Signal) -> str:
    return SPECS[SAMPLED[signal]].full_type
