"""How far cues move one person's trust, learned from the reports that follow them.

A cue is taken to move trust a share κ of the way to the figure that it states. This is a Kalman
filter over κ. Its prior is an assumption: it leaves room for people who ignore cues (κ = 0) and
for people who react against them (κ < 0).
"""

from typing import NamedTuple

PRIOR_MEAN, PRIOR_VARIANCE = 0.25, 0.25**2
CUE_NOISE = 0.05
"""The standard deviation of one cue's κ around the person's own."""
FADE = 0.001
"""People change, so each report hands this share of what was learned back to the prior."""
MAX_SURPRISE = 3.0
"""The most, in standard deviations, that one report says. It may be a slip."""


class CueResponse(NamedTuple):
    mean: float = PRIOR_MEAN
    variance: float = PRIOR_VARIANCE
    leverage: float = 0.0
    """Trust points for each unit of κ, from the cues that no report has followed yet."""

    def after_cue(self, gap: float) -> tuple["CueResponse", float]:
        """For a figure `gap` points above trust. It also gives the variance of trust's move."""
        leverage = self.leverage * (1 - self.mean) + gap
        from_share = max(leverage**2 - self.leverage**2, 0.0) * self.variance
        return self._replace(leverage=leverage), from_share + (CUE_NOISE * gap) ** 2

    def after_report(self, error: float, stddev: float) -> "CueResponse":
        """For a report that lay `error` above an estimate that had the cues in it."""
        mean, variance, leverage = self
        total = max(stddev**2, leverage**2 * (variance + CUE_NOISE**2), 1.0)
        gain, most = variance * leverage / total, MAX_SURPRISE * total**0.5
        mean = min(max(mean + gain * min(max(error, -most), most), -1.0), 1.0)
        return CueResponse(mean, variance * (1 - gain * leverage))

    def faded(self) -> "CueResponse":
        mean, variance, leverage = self
        variance += 2 * FADE * (PRIOR_VARIANCE - variance)
        return CueResponse(mean + FADE * (PRIOR_MEAN - mean), variance, leverage)
