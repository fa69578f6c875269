"""How each thing looks in a plot, and what the legend calls it."""

from typing import NamedTuple

# These are Okabe and Ito's colours, which stay apart for colour-blind readers.
BLUE, ORANGE, GREEN, RED, PINK, SKY = (
    *("#0072b2", "#e69f00", "#009e73", "#d55e00", "#cc79a7", "#56b4e9"),
)
GREY, INK, WHITE = "#555555", "#1c2630", "#ffffff"
COLOURS = (BLUE, ORANGE, GREEN, PINK, SKY, RED)
TASK_COLOURS = (RED, BLUE, GREEN, PINK, SKY, ORANGE)
"""The worst task has the first."""


def _circle(radius: float) -> str:
    return f"m{-radius} 0a{radius} {radius} 0 1 0 0-.01z"


class Style(NamedTuple):
    label: str = ""
    """Its name in the legend. A style with no label is left out of the legend."""
    stroke: str = "none"
    fill: str = "none"
    width: float = 1.3
    dashes: str = ""
    opacity: float = 1.0
    marker: str = ""
    """An SVG path around the current point, for a style that marks points."""

    def attributes(self) -> str:
        """SVG attributes. Unlike a style sheet, they go with a plot wherever it is copied."""
        text = f'stroke="{self.stroke}" fill="{self.fill}" stroke-width="{self.width}"'
        if self.dashes:
            text += f' stroke-dasharray="{self.dashes}"'
        return text if self.opacity == 1 else f'{text} opacity="{self.opacity}"'


GRID = Style(stroke="#e6eaee", width=1)
ESTIMATE = Style("estimate", BLUE, width=2)
INTERVAL = Style("90% interval", fill=BLUE, opacity=0.16)
DESERVED = Style("deserved trust", "#007a59", width=1.8, dashes="7 4")
TRUTH = Style("simulated truth", GREY, width=1, dashes="2 3")
OVER_TRUST = Style("over-trust", fill=ORANGE, opacity=0.22)
UNDER_TRUST = Style("under-trust", fill="#8a63b8", opacity=0.18)
REPORT = Style("report", INK, INK, marker=_circle(3))
WITHHELD = Style("report withheld", INK, WHITE, marker=_circle(3))
CUE = Style("cue", INK, "#f0e442", marker=_circle(5))
FAILURE = Style("failure", RED, RED, marker="m0 4l-4.5-8h9z")
SUCCESS = Style("success", GREEN, GREEN, marker=_circle(2.5))
TAKEOVER = Style("takeover", "#8c3d6a", PINK, width=1, marker="m0-5l4.5 5l-4.5 5l-4.5-5z")
IGNORED = Style("ignored", "#7b8794", width=1.5, marker="m-3-3l6 6m0-6l-6 6")
HELPED = Style("success with help", GREEN, WHITE, marker=_circle(3))
HANDOVER = Style("handover", GREY, width=1.5, marker="m0 5v-14")
CHANGE = Style(stroke=INK, width=1, dashes="4 3")
CUT = Style(fill="#dde3e8")
PEOPLE = (
    Style(fill=INK, opacity=0.75, marker=_circle(3)),
    Style(fill="#7a3fb0", opacity=0.85, marker="m0 4.5l-4.5-8h9z"),
    Style(stroke="#8a6d00", width=1.3, marker="m-2.5-2.5h5v5h-5z"),
    Style(stroke="#00707a", width=1.6, marker="m-3-3l6 6m0-6l-6 6"),
    Style(fill="#a8326e", opacity=0.85, marker="m0-4l4 4l-4 4l-4-4z"),
    Style(stroke=GREY, marker=_circle(3)),
)
"""Each supervisor's ratings have a shape of their own."""
LEGEND_ORDER = (
    *(ESTIMATE, INTERVAL, REPORT, WITHHELD, DESERVED, TRUTH, OVER_TRUST, UNDER_TRUST),
    *(SUCCESS, HELPED, FAILURE, TAKEOVER, CUE, HANDOVER, IGNORED),
)
"""Any other style comes after these in a legend."""
MODE = Style(stroke=GREY)
PERFORMANCE = Style(stroke=ORANGE)
STATUS = Style(stroke=GREEN, marker=_circle(1.8))
INTERVENTION = Style(stroke=PINK, marker=_circle(1.8))
