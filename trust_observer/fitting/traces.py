"""A mission as the general model sees it at each report. No kind's constants affect this."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from trust_observer.estimators.terms.model import INTERVENED, TERMS, TermsModel
from trust_observer.fitting.arrays import Array
from trust_observer.fitting.walk import Stop

CUE_TASKS = 20.0
"""After a cue, the level is taken to be as uncertain as after this many tasks."""


class Trace(NamedTuple):
    """Each array has a row for each step with a report."""

    reports: Array
    seconds: Array
    tasks: Array
    judged: Array
    cues: Array
    """How many there have been. What a cue did to trust is not known, so no forecast spans one."""
    features: Array

    @classmethod
    def of(cls, stops: Sequence[Stop], general: TermsModel) -> "Trace":
        rows, cues = [], 0
        for step, (earlier, later), before, _ in stops:
            cues += len(earlier)
            if step.report is not None:
                record = before.record.before_estimate(step, general)
                tasks = record.tasks + cues * CUE_TASKS
                rows.append(
                    (step.report, step.time, tasks, record.judged, cues, *record.features())
                )
            cues += len(later)
        table = np.array(rows, float).reshape(-1, 5 + len(TERMS))
        reports, seconds, all_tasks, judged, counts = table[:, :5].T
        features = table[:, 5:]
        features[:, INTERVENED] *= general.takeover_sign
        return cls(reports, seconds, all_tasks, judged, counts, features)

    @classmethod
    def joined(cls, traces: Sequence["Trace"]) -> "Trace":
        return cls(*(np.concatenate(arrays) for arrays in zip(*traces, strict=True)))

    def pieces(self, most: int) -> list["Trace"]:
        """Of at most `most` reports each. They overlap by one, so that none has a lone report."""
        starts = range(0, len(self.reports) - 1, most - 1)
        return [Trace(*(array[start : start + most] for array in self)) for start in starts]
