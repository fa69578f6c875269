"""Panels over one time axis, written straight as SVG: a hundred take less time than one PNG.

Marks carry class names, and the page's style sheet gives them their looks.
"""

import math
from collections.abc import Iterable
from html import escape

import numpy as np

from trust_observer.fitting.arrays import Array

WIDTH, LEFT, RIGHT, GAP = 950, 62, 12, 16
_PAD = 6
"""Pixels between a panel's edge and the ends of its range."""


def ticks(low: float, high: float, most: int) -> list[float]:
    """Up to about `most` round numbers from `low` to `high`."""
    rough = (high - low) / most
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * n for n in (1, 2, 5, 10) if power * n >= rough * (1 - 1e-9))
    return [n * step for n in range(math.ceil(low / step - 1e-9), int(high // step) + 1)]


class Chart:
    """Add a `panel`, draw on it, and repeat."""

    def __init__(self, start: float, end: float) -> None:
        self._start, self._end = start, max(end, start + 1)
        self._parts: list[str] = []
        self._top, self._bottom, self._low, self._high = 0, 4 - GAP, 0.0, 1.0

    def panel(
        self, label: str, height: int, low: float, high: float, marks: Iterable[float] = ()
    ) -> None:
        if not high - low > 1e-9 * max(abs(low), abs(high), 1e-9):
            low, high = low - max(abs(low), 1), high + max(abs(low), 1)
        self._top = self._bottom + GAP
        self._bottom, self._low, self._high = self._top + height, low, high
        for mark in marks or ticks(low, high, max(height // 25, 3)):
            y = float(self._y(np.array(mark)))
            self._parts.append(f'<path class="grid" d="M{LEFT} {y:.1f}H{WIDTH - RIGHT}"/>')
            self._text(f"{mark:.4g}", f'x="{LEFT - 6}" y="{y + 4:.1f}" text-anchor="end"')
        place = f"translate(12 {self._top + height / 2}) rotate(-90)"
        self._text(label, f'transform="{place}" text-anchor="middle"')

    def line(self, style: str, x: Array, y: Array, *, held: bool = False) -> None:
        """NaN is left out. With `held`, each value lasts until the next."""
        x, y = x[~np.isnan(y)], y[~np.isnan(y)]
        if held:
            x, y = np.repeat(x, 2)[1:], np.repeat(y, 2)[:-1]
        self._path(style, "M{}", self._points(x, y))

    def band(self, style: str, x: Array, lower: Array, upper: Array) -> None:
        if not np.isnan(lower).any():
            self._path(style, "M{}Z", self._points(np.r_[x, x[::-1]], np.r_[lower, upper[::-1]]))

    def dots(self, style: str, x: Array, y: Array, radius: float = 3.5) -> None:
        ring = f"m{-radius} 0a{radius} {radius} 0 1 0 0-.01z"
        self._path(style, "{}", [f"M{point}{ring}" for point in self._points(x, y)])

    def stems(self, style: str, x: Array, y: Array) -> None:
        zero = float(self._y(np.array(0.0)))
        self._path(style, "{}", [f"M{point}V{zero:.1f}" for point in self._points(x, y)])
        self.dots(style, x, y, 2.5)

    def shade(self, style: str, x: Array, chosen: Array) -> None:
        """The panel's whole height, from each chosen `x` to the next."""
        edges = np.flatnonzero(np.diff(np.r_[0, chosen, 0])).clip(max=len(x) - 1)
        spans = self._x(x[edges]).reshape(-1, 2).tolist()
        boxes = [f"M{a:.1f} {self._top}H{b:.1f}V{self._bottom}H{a:.1f}z" for a, b in spans]
        self._path(style, "{}", boxes)

    def svg(self, axis: str, description: str) -> str:
        for mark in ticks(self._start, self._end, 8):
            x = float(self._x(np.array(mark)))
            self._text(f"{mark:.10g}", f'x="{x:.1f}" y="{self._bottom + 15}" text-anchor="middle"')
        self._text(axis, f'x="{(LEFT + WIDTH) / 2}" y="{self._bottom + 32}" text-anchor="middle"')
        box, label = f"0 0 {WIDTH} {self._bottom + 38}", escape(description)
        return f'<svg viewBox="{box}" role="img" aria-label="{label}">{"".join(self._parts)}</svg>'

    def _x(self, x: Array) -> Array:
        scale = (WIDTH - LEFT - RIGHT - 2 * _PAD) / (self._end - self._start)
        return LEFT + _PAD + (x - self._start) * scale

    def _y(self, y: Array) -> Array:
        scale = (self._bottom - self._top - 2 * _PAD) / (self._high - self._low)
        return self._bottom - _PAD - (y - self._low) * scale

    def _points(self, x: Array, y: Array) -> list[str]:
        pairs = zip(self._x(x).tolist(), self._y(y).tolist(), strict=True)
        return [f"{a:.1f} {b:.1f}" for a, b in pairs]

    def _path(self, style: str, form: str, pieces: list[str]) -> None:
        if pieces:
            self._parts.append(f'<path class="{style}" d="{form.format(" ".join(pieces))}"/>')

    def _text(self, text: str, place: str) -> None:
        self._parts.append(f"<text {place}>{escape(text)}</text>")
