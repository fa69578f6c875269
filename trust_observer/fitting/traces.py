"""A mission as the general model sees it at each report. No kind's constants affect this."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from trust_observer.core.model import INTERVENED, TERMS, GeneralModel
from trust_observer.fitting.arrays import Array
from trust_observer.fitting.walk import Stop


class Trace(NamedTuple):
    """Each array has a row for each step with a report."""

    reports: Array
    seconds: Array
    tasks: Array
    judged: Array
    features: Array

    @classmethod
    def of(cls, stops: Sequence[Stop], general: GeneralModel) -> "Trace":
        rows = []
        for step, before, _ in stops:
            record = before.record.before_estimate(step, general.rates)
            rows.append((step.report, step.time, record.tasks, record.judged, *record.features()))
        table = np.array(rows, float).reshape(-1, 4 + len(TERMS))
        features = table[:, 4:]
        features[:, INTERVENED] *= general.takeover_sign
        return cls(table[:, 0], table[:, 1], table[:, 2], table[:, 3], features)

    @classmethod
    def joined(cls, traces: Sequence["Trace"]) -> "Trace":
        return cls(*(np.concatenate(arrays) for arrays in zip(*traces, strict=True)))

    def pieces(self, most: int) -> list["Trace"]:
        """Of at most `most` reports each. They overlap by one, so that none has a lone report."""
        starts = range(0, len(self.reports) - 1, most - 1)
        return [Trace(*(array[start : start + most] for array in self)) for start in starts]
