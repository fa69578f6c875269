"""From a table of trials to a figure, with no ROS.

python table_to_figure.py                                a made-up supervisor, drawn in trust.pdf
python table_to_figure.py study.csv figure.svg           the first mission of your own table
python table_to_figure.py my_bag figure.svg robot.yaml   a bag, with the file that init wrote
"""

import sys

import matplotlib.pyplot as plt
import numpy as np

import trust_observer

# A row for each trial: the task's outcome from -1 to 1, and now and then a rating from 0 to 100.
# A pandas DataFrame with these columns works as well.
MADE_UP = {
    "time": list(range(16)),
    "outcome": [1, 1, 1, 1, 1, 1, -1, -1, 1, -1, -1, 1, 1, 1, 1, 1],
    "trust": [60, None, None, None, None, 85, *[None] * 5, 30, None, None, None, 65],
}

source = sys.argv[1] if len(sys.argv) > 1 else MADE_UP
out = sys.argv[2] if len(sys.argv) > 2 else "trust.pdf"
wiring = {"params": sys.argv[3]} if len(sys.argv) > 3 else {}

# The result is a dict of columns. With pandas, pass it to pandas.DataFrame.
estimates = trust_observer.replay(source, **wiring)
columns = {name: np.array(values) for name, values in estimates.items()}
keys = ("supervisor", "mission", "robot")
is_first = np.all([columns[key] == columns[key][0] for key in keys], axis=0)
first = {name: values[is_first] for name, values in columns.items()}
time = first["time"] - first["time"][0]

figure, axes = plt.subplots(figsize=(6, 3), constrained_layout=True)
axes.plot(time, first["trust"], label="estimated trust")
axes.fill_between(time, first["lower"], first["upper"], alpha=0.2, label="90% interval")
axes.plot(time, first["deserved"], "--", color="tab:green", label="deserved trust")
axes.set(xlabel="Time", ylabel="Trust", ylim=(0, 100))
axes.legend(loc="lower left")
figure.savefig(out)
print(f"Wrote {out}")
