"""Panels over one time axis, written straight as SVG: a hundred take less time than one PNG.

A chart holds its own colours and legend, so it looks the same in a page and in a file of its own.
"""

import base64
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from html import escape
from typing import NamedTuple

import numpy as np

from trust_observer.core.errors import printable
from trust_observer.evaluation.reports.axis import Axis, round_numbers
from trust_observer.evaluation.reports.styles import CUT, GRID, LEGEND_ORDER, WHITE, Style
from trust_observer.fitting.arrays import Array

WIDTH, PHONE_WIDTH, LEFT, RIGHT, GAP = 950, 360, 52, 14, 16
_PAD = 6
"""Pixels between a panel's edge and the ends of its range."""
_LINE_HEIGHT, _LETTER_WIDTH = 19, 6.7
"""The room that text is given. The reader's font is unknown, so this errs on the wide side."""
_FONT = 'font-family="Helvetica, Arial, sans-serif" font-size="12" fill="#3c4956"'


class _Section(NamedTuple):
    """Panels that share a legend."""

    legend: dict[Style, None]
    parts: list[str]
    bottoms: list[int]


class Chart:
    """Add a `panel`, draw on it, and repeat. The legend lists whatever was drawn."""

    def __init__(self, title: str, axis: Axis, width: int = WIDTH) -> None:
        self.title, self.axis, self.width = printable(title), axis, width
        self._sections: list[_Section] = []
        self._labels: list[str] = []
        self._top, self._bottom, self._low, self._high = 0, 0, 0.0, 1.0

    def panel(
        self,
        label: str,
        height: int,
        low: float,
        high: float,
        marks: Iterable[float] = (),
        *,
        legend: bool = False,
    ) -> None:
        """With `legend`, this panel and those after it get a legend of their own."""
        if legend or not self._sections:
            self._sections.append(_Section({}, [], []))
            self._bottom = 8 - GAP
        if not high - low > 1e-9 * max(abs(low), abs(high), 1e-9):
            low, high = low - max(abs(low), 1), high + max(abs(low), 1)
        self._top = self._bottom + GAP
        self._bottom, self._low, self._high = self._top + height, low, high
        section = self._sections[-1]
        section.bottoms.append(self._bottom)
        for mark in marks or round_numbers(low, high, max(height // 25, 3)):
            y = float(self._y(np.array(mark)))
            self._path(GRID, f"M{LEFT} {y:.1f}H{self.width - RIGHT}")
            section.parts.append(_text(f"{mark:.4g}", LEFT - 4, y + 4, "end"))
        self._boxes(CUT, self._across(self.axis.cuts))
        turned = f'transform="translate(12 {self._top + height / 2}) rotate(-90)"'
        section.parts.append(_text(label, 0, 0, "middle", turned))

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
        self._boxes(style, self._x(x[edges]).reshape(-1, 2))

    def rule(self, style: Style, x: float, text: str = "") -> None:
        """A line down the panel, with the text at its foot, on whichever side has more room."""
        across = float(self._x(np.array(x)))
        self._path(style, f"M{across:.1f} {self._top}V{self._bottom}")
        if text:
            side, anchor = (-6, "end") if across > (LEFT + self.width) / 2 else (6, "start")
            bold = f'font-weight="bold" font-size="13" fill="{style.stroke}"'
            self._sections[-1].parts.append(
                _text(text, across + side, self._bottom - 22, anchor, bold)
            )

    def svg(self, *, as_file: bool = False, heading: str = "") -> str:
        """The chart as an element of a page, or as a file of its own."""
        parts = [_text(heading, 4, 16, "start", 'font-weight="bold"')] if heading else []
        top = _LINE_HEIGHT + 6 if heading else 0
        for section in self._sections:
            legend, top = self._draw_legend(section.legend, top)
            labels = self._labels if section is self._sections[0] and not as_file else []
            moved = f'<g transform="translate(0 {top})" stroke-linejoin="round">'
            parts += [*legend, moved, *section.parts, *labels, "</g>"]
            top += section.bottoms[-1] + GAP
        rows = self.axis.labels(self.width - LEFT - RIGHT)
        for row in [*rows, [(0.5, self.axis.title)]] if self.axis.title else rows:
            parts += self._draw_row(row, top - 1)
            top += 17
        size = f'width="{self.width}" height="{top - 10}"'
        attributes = f'viewBox="0 0 {self.width} {top - 10}" role="img" {_FONT}'
        if as_file:
            attributes = f'xmlns="http://www.w3.org/2000/svg" {size} {attributes}'
        parts.insert(0, f'<rect {size} fill="{WHITE}"/>')
        return f'<svg {attributes} aria-label="{escape(self.title)}">{"".join(parts)}</svg>'

    def _draw_legend(self, drawn: dict[Style, None], top: int) -> tuple[list[str], int]:
        """The legend's elements, in as many rows as it needs, and where it ends."""
        parts, x = [], 4.0
        for style in dict.fromkeys(s for s in (*LEGEND_ORDER, *drawn) if s in drawn):
            label = style.label
            room = (20 if style.marker else 30) + len(label) * _LETTER_WIDTH + 8
            if x + room > self.width and x > 4:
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
        return parts, top + _LINE_HEIGHT if drawn else top

    def _draw_row(self, labels: Iterable[tuple[float, str]], y: int) -> Iterator[str]:
        """A label that would overlap the last is left out."""
        free_from = -math.inf
        for place, text in labels:
            half = len(text) * 0.85 * _LETTER_WIDTH / 2
            across = min(float(self._across(np.array(place))), self.width - half)
            if across - half >= free_from:
                yield _text(text, across, y, "middle")
                free_from = across + half + 2

    def _boxes(self, style: Style, spans: Array) -> None:
        boxes = (f"M{a:.1f} {self._top}H{b:.1f}V{self._bottom}H{a:.1f}z" for a, b in spans.tolist())
        self._path(style, "".join(boxes))

    def _x(self, x: Array) -> Array:
        return self._across(self.axis.place(x))

    def _across(self, places: Array) -> Array:
        across: Array = LEFT + _PAD + places * (self.width - LEFT - RIGHT - 2 * _PAD)
        return across

    def _y(self, y: Array) -> Array:
        scale = (self._bottom - self._top - 2 * _PAD) / (self._high - self._low)
        return self._bottom - _PAD - (y - self._low) * scale

    def _points(self, x: Array, y: Array, lift: float = 0) -> list[str]:
        pairs = zip(self._x(x).tolist(), (self._y(y) - lift).tolist(), strict=True)
        return [f"{across:.1f} {down:.1f}" for across, down in pairs]

    def _path(self, style: Style, data: str) -> None:
        if data:
            self._sections[-1].parts.append(f'<path {style.attributes()} d="{data}"/>')
            if style.label:
                self._sections[-1].legend[style] = None


class Drawing(NamedTuple):
    """A chart, and the same one drawn for a phone."""

    chart: Chart
    narrow: Chart | None

    @classmethod
    def of(
        cls, draw: Callable[[int], Chart], width: int = WIDTH, *, for_phones: bool = True
    ) -> "Drawing":
        return cls(draw(width), draw(PHONE_WIDTH) if for_phones else None)

    @property
    def narrow_url(self) -> str:
        text = self.narrow.svg(as_file=True) if self.narrow else ""
        return "data:image/svg+xml;base64," + base64.b64encode(text.encode()).decode()


def _text(text: str, x: float, y: float, anchor: str = "start", more: str = "") -> str:
    place = f'x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}"'
    return f"<text {place} {more}>{escape(printable(text))}</text>"
