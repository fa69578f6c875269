"""Panels over one time axis, written straight as SVG: a hundred take less time than one PNG.

A chart holds its own colours and legend, so it looks the same in a page and in a file of its own.
"""

import math
from collections.abc import Iterable, Sequence
from html import escape

import numpy as np

from trust_observer.core.errors import printable
from trust_observer.evaluation.reports.styles import GRID, LEGEND_ORDER, WHITE, Style
from trust_observer.fitting.arrays import Array

WIDTH, LEFT, RIGHT, GAP = 950, 62, 14, 16
_PAD = 6
"""Pixels between a panel's edge and the ends of its range."""
_LINE_HEIGHT, _LETTER_WIDTH = 19, 6.7
"""The room that text is given. The reader's font is unknown, so this errs on the wide side."""
_FONT = 'font-family="Helvetica, Arial, sans-serif" font-size="12" fill="#3c4956"'


def ticks(low: float, high: float, most: int) -> list[float]:
    """Up to about `most` round numbers from `low` to `high`."""
    rough = (high - low) / most
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * n for n in (1, 2, 5, 10) if power * n >= rough * (1 - 1e-9))
    return [n * step for n in range(math.ceil(low / step - 1e-9), int(high // step) + 1)]


class Chart:
    """Add a `panel`, draw on it, and repeat. The legend lists whatever was drawn."""

    def __init__(self, title: str, axis: str, start: float, end: float, width: int = WIDTH) -> None:
        self.title, self._axis, self._width = printable(title), axis, width
        self._start, self._end = start, max(end, start + 1)
        self._parts: list[str] = []
        self._labels: list[str] = []
        self._legend: dict[Style, None] = {}
        self._top, self._bottom, self._low, self._high = 0, 14 - GAP, 0.0, 1.0

    def panel(
        self, label: str, height: int, low: float, high: float, marks: Iterable[float] = ()
    ) -> None:
        if not high - low > 1e-9 * max(abs(low), abs(high), 1e-9):
            low, high = low - max(abs(low), 1), high + max(abs(low), 1)
        self._top = self._bottom + GAP
        self._bottom, self._low, self._high = self._top + height, low, high
        for mark in marks or ticks(low, high, max(height // 25, 3)):
            y = float(self._y(np.array(mark)))
            self._path(GRID, f"M{LEFT} {y:.1f}H{self._width - RIGHT}")
            self._parts.append(_text(f"{mark:.4g}", LEFT - 6, y + 4, "end"))
        turned = f'transform="translate(14 {self._top + height / 2}) rotate(-90)"'
        self._parts.append(_text(label, 0, 0, "middle", turned))

    def line(self, style: Style, x: Array, y: Array, *, held: bool = False) -> None:
        """NaN is left out. With `held`, each value lasts until the next."""
        x, y = x[~np.isnan(y)], y[~np.isnan(y)]
        if held:
            x, y = np.repeat(x, 2)[1:], np.repeat(y, 2)[:-1]
        if len(x):
            self._path(style, "M" + " ".join(self._points(x, y)))

    def band(self, style: Style, x: Array, lower: Array, upper: Array) -> None:
        if not np.isnan(lower).any():
            outline = self._points(np.r_[x, x[::-1]], np.r_[lower, upper[::-1]])
            self._path(style, f"M{' '.join(outline)}Z")

    def markers(self, style: Style, x: Array, y: Array, *, lift: float = 0) -> None:
        """The style's marker, `lift` pixels above each point."""
        self._path(style, "".join(f"M{point}{style.marker}" for point in self._points(x, y, lift)))

    def stems(self, style: Style, x: Array, y: Array) -> None:
        zero = float(self._y(np.array(0.0)))
        self._path(style, "".join(f"M{point}V{zero:.1f}" for point in self._points(x, y)))
        self.markers(style, x, y)

    def labels(self, texts: Sequence[str], x: Array, y: Array, *, lift: float) -> None:
        """A text `lift` pixels above each point. One that would overlap the last is left out.

        Labels refer to the page, so a file of its own has none.
        """
        free_from = -math.inf
        for text, across, down in zip(texts, self._x(x), self._y(y), strict=True):
            half = len(text) * _LETTER_WIDTH / 2
            if across - half >= free_from:
                self._labels.append(
                    _text(text, across, down - lift + 4, "middle", 'font-size="10"')
                )
                free_from = across + half

    def shade(self, style: Style, x: Array, chosen: Array) -> None:
        """The panel's whole height, from each chosen `x` to the next."""
        edges = np.flatnonzero(np.diff(np.r_[0, chosen, 0])).clip(max=len(x) - 1)
        spans = self._x(x[edges]).reshape(-1, 2).tolist()
        boxes = (f"M{a:.1f} {self._top}H{b:.1f}V{self._bottom}H{a:.1f}z" for a, b in spans)
        self._path(style, "".join(boxes))

    def svg(self, heading: str = "") -> str:
        """The chart as an element of a page, or with a `heading` as a file of its own."""
        legend, top = self._draw_legend(_LINE_HEIGHT + 6 if heading else 0)
        height = top + self._bottom + 38
        attributes = f'viewBox="0 0 {self._width} {height}" role="img" {_FONT}'
        parts = [f'<rect width="{self._width}" height="{height}" fill="{WHITE}"/>']
        if heading:
            size = f'width="{self._width}" height="{height}"'
            attributes = f'xmlns="http://www.w3.org/2000/svg" {size} {attributes}'
            parts.append(_text(heading, 4, 16, "start", 'font-weight="bold"'))
        moved = f'<g transform="translate(0 {top})" stroke-linejoin="round">'
        parts += [
            *legend,
            moved,
            *self._parts,
            *([] if heading else self._labels),
            *self._draw_axis(),
            "</g>",
        ]
        return f'<svg {attributes} aria-label="{escape(self.title)}">{"".join(parts)}</svg>'

    def _draw_legend(self, top: int) -> tuple[list[str], int]:
        """The legend's elements, in as many rows as it needs, and where it ends."""
        parts, x = [], 4.0
        for style in dict.fromkeys(s for s in (*LEGEND_ORDER, *self._legend) if s in self._legend):
            label = style.label
            room = (20 if style.marker else 30) + len(label) * _LETTER_WIDTH + 8
            if x + room > self._width and x > 4:
                x, top = 4.0, top + _LINE_HEIGHT
            y = top + 10
            if style.marker:
                key, text_at = f"M{x + 7:.0f} {y}{style.marker}", x + 17
            elif style.stroke == "none":
                key, text_at = f"M{x:.0f} {y - 7}h22v14h-22z", x + 27
            else:
                key, text_at = f"M{x:.0f} {y}h22", x + 27
            parts += [f'<path {style.attributes()} d="{key}"/>', _text(label, text_at, y + 4)]
            x += room
        return parts, top + _LINE_HEIGHT

    def _draw_axis(self) -> list[str]:
        most = min(self._width // 90, math.floor(self._end - self._start))
        numbers = [
            _text(f"{mark:.10g}", float(self._x(np.array(mark))), self._bottom + 15, "middle")
            for mark in ticks(self._start, self._end, most)
        ]
        return [*numbers, _text(self._axis, (LEFT + self._width) / 2, self._bottom + 32, "middle")]

    def _x(self, x: Array) -> Array:
        scale = (self._width - LEFT - RIGHT - 2 * _PAD) / (self._end - self._start)
        return LEFT + _PAD + (x - self._start) * scale

    def _y(self, y: Array) -> Array:
        scale = (self._bottom - self._top - 2 * _PAD) / (self._high - self._low)
        return self._bottom - _PAD - (y - self._low) * scale

    def _points(self, x: Array, y: Array, lift: float = 0) -> list[str]:
        pairs = zip(self._x(x).tolist(), (self._y(y) - lift).tolist(), strict=True)
        return [f"{across:.1f} {down:.1f}" for across, down in pairs]

    def _path(self, style: Style, data: str) -> None:
        if data:
            self._parts.append(f'<path {style.attributes()} d="{data}"/>')
            if style.label:
                self._legend[style] = None


def _text(text: str, x: float, y: float, anchor: str = "start", more: str = "") -> str:
    place = f'x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}"'
    return f"<text {place} {more}>{escape(printable(text))}</text>"
