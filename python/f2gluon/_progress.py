"""Shows how far long work has come, in a terminal or a notebook."""

import importlib
import math
import sys
import time
from typing import Any

# In seconds: before the line first appears, and between its changes.
_DELAY = 1.0
_INTERVAL = 0.2
_WIDTH = 20

_wanted: bool | None = None


def show_progress(show: bool | None) -> None:
    """Say whether work of more than a second shows its progress.

    With None, the default, it does so in a terminal and in a notebook, and not in a file or a pipe.
    """
    if not isinstance(show, bool | None):
        raise TypeError(f"show must be True, False or None, not {type(show).__name__}")
    global _wanted
    _wanted = show


def _in_notebook() -> bool:
    return type(sys.stderr).__module__.startswith("ipykernel")


def _is_shown() -> bool:
    if sys.stderr is None:
        return False
    return (_in_notebook() or sys.stderr.isatty()) if _wanted is None else _wanted


class Bar:
    """One line, which is wiped when it is closed. The compiled module uses this too."""

    def __init__(self, label: str) -> None:
        self._label = label
        self._start = time.monotonic()
        self._next = self._start + _DELAY if _is_shown() else math.inf
        self._length = 0
        self._display: Any = None

    def update(self, share: float) -> None:
        """`share` is how much is done, or zero if that is not known."""
        now = time.monotonic()
        if now < self._next:
            return
        self._next = now + _INTERVAL
        share = min(share, 1)
        bar = f" [{'#' * round(_WIDTH * share):<{_WIDTH}}] {share:4.0%}" if share else ""
        self._write(f"f2gluon: {self._label}{bar} {now - self._start:.0f} s")

    def close(self) -> None:
        if self._length:
            self._write("")

    def _write(self, text: str) -> None:
        if _in_notebook():
            content = {"text/plain": text} if text else {}
            if self._display is None:
                display = importlib.import_module("IPython.display").display
                self._display = display(content, raw=True, display_id=True)
            else:
                self._display.update(content, raw=True)
        else:
            print(f"\r{text:<{self._length}}\r", end="", file=sys.stderr, flush=True)
        self._length = len(text)
