"""The exceptions and warnings of the module."""

import os
import sys
import warnings
from collections.abc import Iterable
from types import FrameType

from ._core import advised


class Error(Exception):
    """The base of every exception that f2gluon raises for its own reasons."""


class InputError(Error, ValueError):
    """An argument is malformed or out of range."""


class FileError(InputError):
    """A file cannot be read or written, or does not hold what it should."""

    path: str = ""
    line: int | None = None


class MissingFileError(FileError, FileNotFoundError):
    """There is no such file, or built-in model."""


class HypothesisError(InputError):
    """F2 breaks a hypothesis of the method: it must be smooth, and vanish at x = 1."""


class SingularError(Error, ArithmeticError):
    """A formula was taken at a pole or on a branch cut, or overflowed."""


class UndecidedError(Error, RuntimeError):
    """The work allowed did not settle the question."""


class F2GluonWarning(UserWarning):
    """The base of every warning of f2gluon; itself, a doubt about a file, a model or a fit."""


class F2GluonNote(F2GluonWarning):
    """What the command prints as a note. It is filtered like a warning, but never raised as an error."""


class ExtrapolationWarning(F2GluonWarning):
    """A point lies outside the region that the data or the grid cover."""


class AccuracyWarning(F2GluonWarning):
    """The fast path may miss its tolerance at a point."""


class NegativeGluonWarning(F2GluonWarning):
    """G is negative at a point. It is returned as it is."""


for _class in list(globals().values()):
    if isinstance(_class, type) and _class.__module__ == __name__:
        _class.__module__ = "f2gluon"


def from_library(kind: str, message: str, path: str | None, line: int | None) -> Error:
    """The exception for an error of the library. The compiled module calls this."""
    if path is not None:
        error = (FileError if line or os.path.exists(path) else MissingFileError)(advised(message))
        error.path, error.line = os.fspath(path), line
        return error
    kinds = {"hypothesis": HypothesisError, "singular": SingularError, "undecided": UndecidedError}
    return kinds.get(kind, InputError)(advised(message))


def warn(messages: Iterable[str], category: type[Warning] = F2GluonWarning) -> None:
    """Warn at the line that called into this package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for message in messages:
        try:
            warnings.warn(advised(message), category, stacklevel=level)
        except F2GluonNote as raised:
            place = (frame.f_code.co_filename, frame.f_lineno) if frame else ("f2gluon", 0)
            warnings.showwarning(raised, category, *place)


def note(messages: Iterable[str]) -> None:
    warn(messages, F2GluonNote)
