"""How far cues move one person's trust, learned from the reports that follow them.

A cue is taken to move trust a share κ of the way to the figure that it states. This is a Kalman
filter over κ. Its prior is an assumption: it leaves room for people who ignore cues (κ = 0) and
for people who react against them (κ < 0).

The *leverage* is the trust points for each unit of κ, from the cues about one robot that no report
has followed yet.
"""

from typing import NamedTuple

from trust_observer.core.tuning import Tuning


class CueResponse(NamedTuple):
    mean: float
    variance: float

    @classmethod
    def prior(cls, tuning: Tuning) -> "CueResponse":
        return cls(tuning.cue_share, tuning.cue_share_stddev**2)

    def effect(self, gap: float, leverage: float, tuning: Tuning) -> tuple[float, float]:
        """For a figure `gap` points above trust: the new leverage, and the move's variance."""
        after = leverage * (1 - self.mean) + gap
        from_share = max(after**2 - leverage**2, 0.0) * self.variance
        return after, from_share + (tuning.cue_noise * gap) ** 2

    def after_report(
        self, error: float, stddev: float, leverage: float, tuning: Tuning
    ) -> "CueResponse":
        """For a report that lay `error` above an estimate that had the cues in it."""
        mean, variance = self
        total = max(stddev**2, leverage**2 * (variance + tuning.cue_noise**2), 1.0)
        gain, most = variance * leverage / total, tuning.cue_surprise * total**0.5
        mean = min(max(mean + gain * min(max(error, -most), most), -1.0), 1.0)
        return CueResponse(mean, variance * (1 - gain * leverage))

    def faded(self, tuning: Tuning) -> "CueResponse":
        (mean, variance), prior, fade = self, CueResponse.prior(tuning), tuning.cue_fade
        return CueResponse(
            mean + fade * (prior.mean - mean), variance + 2 * fade * (prior.variance - variance)
        )
