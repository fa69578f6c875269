"""All that `fit` found, for the terminal, the report and the notebook call to show."""

from dataclasses import dataclass

from trust_observer.estimators.model import Model
from trust_observer.evaluation.comparison import Comparison
from trust_observer.evaluation.portrait import Portrait
from trust_observer.fitting.learning import NO_VERDICT, Verdict
from trust_observer.fitting.paper.groups import Groups
from trust_observer.fitting.paper.series import Data


@dataclass(frozen=True)
class FitResult:
    model: Model
    data: Data
    groups: Groups
    comparison: Comparison | None
    portraits: tuple[Portrait, Portrait] | None
    """The fitted people and the default's people. The paper's method alone gives neither."""
    verdict: Verdict | None

    @property
    def finding(self) -> str:
        """Whether the fit beats the default. It is empty for the paper's method alone."""
        if not self.portraits:
            return ""
        return self.verdict.text() if self.verdict else NO_VERDICT

    def profile_table(self) -> list[list[str]]:
        """The paper's profiles as text, under a header row."""
        rows = [["profile", "share", "memory", "a below", "b", "g", "a above", "b", "g"]]
        for profile in (self.model.profile(), *self.model.clusters):
            row = [profile.name, f"{profile.share or 1:.0%}", f"{profile.memory:g} s"]
            for side in (profile.below, profile.above):
                row += [", ".join(f"{a:.4f}" for a in side.a), f"{side.b:.3g}", f"{side.g:.3g}"]
            rows.append(row)
        return rows
