"""Turns matplotlib's figures into pictures for a page, or into files of their own."""

import base64
from io import BytesIO, StringIO

from matplotlib import rc_context
from matplotlib.figure import Figure


def as_data_url(figure: Figure) -> str:
    data = BytesIO()
    _styled(figure).savefig(data, format="png", dpi=110, metadata={"Software": None})
    return "data:image/png;base64," + base64.b64encode(data.getvalue()).decode()


def as_svg(figure: Figure, with_titles: bool) -> str:
    """The same figure always gives the same text."""
    if not with_titles:
        for title in (*figure.texts, *(axes.title for axes in figure.axes)):
            title.set_text("")
    text = StringIO()
    with rc_context({"svg.hashsalt": "trust_observer"}):
        _styled(figure).savefig(text, format="svg", metadata={"Date": None})
    return text.getvalue()


def _styled(figure: Figure) -> Figure:
    for axes in figure.axes:
        axes.grid(color="#e6e6e6", linewidth=0.6)
        axes.set_axisbelow(True)
        for side in ("top", "right"):
            axes.spines[side].set_visible(False)
    return figure
