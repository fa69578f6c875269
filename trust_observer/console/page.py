"""The console's one page, with its styles and scripts inside it."""

import base64
import hashlib
from pathlib import Path

_STATIC = Path(__file__).with_name("static")
_STYLES = "base", "cockpit", "search", "estimate", "events", "fleet", "sheet", "tasks"
_SCRIPTS = (
    *("dom", "link", "map", "trust", "chart", "estimate", "events", "guide", "health", "fleet"),
    *("tasks", "shift", "question", "study", "app"),
)


def build_page() -> tuple[str, dict[str, str]]:
    """The page, and headers that let it run its own code and load nothing else."""
    style = "".join(_read(f"{name}.css") for name in _STYLES)
    script = "".join(_read(f"{name}.js") for name in _SCRIPTS)
    page = _read("index.html").replace("/*STYLE*/", style).replace("/*SCRIPT*/", script)
    policy = (
        f"default-src 'none'; style-src {_digest(style)}; script-src {_digest(script)}; "
        "connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; "
        "frame-ancestors 'none'"
    )
    return page, {
        "Content-Security-Policy": policy,
        "Cache-Control": "no-store",
        "Referrer-Policy": "no-referrer",
        "X-Content-Type-Options": "nosniff",
    }


def _read(name: str) -> str:
    return (_STATIC / name).read_text(encoding="utf-8")


def _digest(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"
