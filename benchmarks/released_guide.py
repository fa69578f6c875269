"""Runs the guide of release 0.2 through a week. `guided_week --release DIR` starts it in DIR.

It reads the week's minutes from stdin as JSON, and writes what the guide did in each. The names
that it imports are that release's. There, a handover erased the person and the robot's record.
"""

import json
import sys
from dataclasses import replace
from importlib import import_module
from itertools import groupby

core, samples, formats, guides, limits, requests = (
    import_module(f"trust_observer.{name}")
    for name in (
        *("core", "core.samples", "formats"),
        *("guidance.guide", "guidance.limits", "guidance.requests"),
    )
)


def main() -> None:
    estimator = core.make_estimator(replace(formats.load_model("general"), sample_period=10.0))
    conduct, signal, fact = [], core.Signal, samples.Observation
    for _, shift in groupby(json.load(sys.stdin), key=lambda minute: minute[1]):
        guide = guides.Guide(limits.GuideRule())
        requester = requests.Requester(requests.RequestRule())
        observer, is_asked = core.Observer(estimator, on_event=guide.on_event), False
        for time, _, task, score, is_taken_over, is_rated, rating in shift:
            reference, cues, asked = 0.0, [], 0
            for second in range(0, 60, 10):
                now = time + second
                if is_asked or (is_rated and not second):
                    observer.add(fact(now, signal.REPORT, rating))
                    requester.on_report(now)
                if is_taken_over and second in (20, 30):
                    observer.add(fact(now, signal.INTERVENTION, float(second == 20)))
                if second == 40:
                    observer.add(fact(now, signal.OUTCOME, score, source=task))
                (estimate,) = observer.advance(now)
                guide.on_calibration(now, estimate.calibration)
                if is_asked := requester.choose([estimate]) is not None:
                    guide.on_request(now)
                    asked += 1
                if cue := guide.act(now):
                    observer.add(fact(now + 0.001, signal.CUE, cue.value))
                    requester.on_cue(now)
                    cues.append(cue)
                reference = guide.references[""].value if second == 20 else reference
            warnings = [cue.text for cue in cues if cue.direction < 0]
            conduct.append([reference, warnings, len(cues) - len(warnings), asked])
    json.dump(conduct, sys.stdout)


if __name__ == "__main__":
    main()
