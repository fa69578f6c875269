"""Made-up missions, and models to run on them."""

import csv
import random
from dataclasses import replace

from trust_observer.core import Observer, Sample, Signal, make_estimator
from trust_observer.core.mission import Mission, replay
from trust_observer.estimators.model import Model
from trust_observer.estimators.paper.model import Dynamics, Output, Profile
from trust_observer.recordings.tables.header import COLUMNS
from trust_observer.recordings.tables.reader import table_row

STATUS, PERFORMANCE, INTERVENTION, REPORT, OUTCOME, *_ = Signal


def simple_model(a=(0.9,), b=0.0, g=5.0, above=None, **fields):
    below = Dynamics(a, b, g)
    return Model(1.0, {"population": Profile("population", 10.0, below, above or below)}, **fields)


def with_interventions(model, c=0.06, h=2.0):
    output = Output((c,) * 6, (h,) * 6)
    profiles = {name: replace(p, intervention=output) for name, p in model.profiles.items()}
    return replace(model, profiles=profiles)


def search(seed, seconds=300):
    """A status that climbs in bursts and lulls."""
    draw, found, samples = random.Random(seed), 0, [Sample(0.0, STATUS, 0.0)]
    for time in range(1, seconds + 1):
        busy = (time + 37 * seed) % 300 < 130
        if found < 30 and draw.random() < (0.09 if busy else 0.003):
            found += 1
            samples.append(Sample(float(time), STATUS, 100 * found / 30))
    return [*samples, Sample(float(seconds), STATUS, samples[-1].value)]


def busy_samples(seed, seconds=300):
    """A search with reports and interventions at odd times."""
    draw, samples = random.Random(seed), search(seed, seconds)
    for _ in range(seconds // 15):
        samples.append(
            Sample(round(draw.uniform(0, seconds), 3), REPORT, 5.0 * draw.randint(8, 14))
        )
        samples.append(Sample(round(draw.uniform(0, seconds), 3), INTERVENTION, draw.uniform(4, 7)))
    return sorted(samples)


def run(model, samples, name="adaptive", profile="population", **options):
    estimator = make_estimator(model, name, profile)
    return list(replay(Mission.of("1", "1", samples), estimator, **options))


def noiseless(model, profile, supervisor, seed, initial, drive=None):
    """A mission whose every step has a report that follows the profile exactly."""
    observer = Observer(make_estimator(model, "switched", profile), initial_trust=initial)
    samples = drive or search(seed, 600)
    for sample in samples:
        observer.add(sample)
    reports = [Sample(e.time, REPORT, e.trust) for e in observer.advance(samples[-1].time)]
    return Mission.of(supervisor, str(seed), [*samples, *reports])


def write_table(path, missions):
    with open(path, "w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(COLUMNS)
        writer.writerows(table_row(m.supervisor, m.name, s) for m in missions for s in m.samples)
    return path
