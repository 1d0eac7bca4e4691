"""A DataFrame is read as the plain table with its columns would be, by way of a scratch file."""

import contextlib
import csv
import os
import re
import tempfile
from collections.abc import Iterator
from typing import Any, Protocol

import numpy as np

from ._errors import Error, InputError
from ._inputs import Floats


class Frame(Protocol):
    """A DataFrame of pandas or of polars."""

    @property
    def columns(self) -> Any: ...
    def __getitem__(self, name: Any, /) -> Any: ...


def is_frame(value: object) -> bool:
    return hasattr(value, "columns") and hasattr(value, "__getitem__")


class Scratch:
    """The files of some frames and of their covariance, and the messages about them."""

    def __init__(self, stack: contextlib.ExitStack) -> None:
        self._stack = stack
        self._folder = ""
        self._first_line: dict[str, int] = {}

    def _place(self, name: str) -> str:
        if not self._folder:
            self._folder = self._stack.enter_context(tempfile.TemporaryDirectory()) + os.sep
        return self._folder + name

    def matrix(self, covariance: Floats) -> str:
        """After all frames, whose numbers it would otherwise shift."""
        path = self._place("covariance")
        np.savetxt(path, covariance, fmt="%.17g")
        self._first_line["covariance"] = 1
        return path

    def path(self, frame: Any) -> str:
        if any(getattr(getattr(frame, "index", None), "names", ())):
            frame = frame.reset_index(drop=set(frame.index.names) <= set(frame.columns))
        names = list(frame.columns)
        if len(set(names)) < len(names):
            raise InputError("the DataFrame has two columns of one name")
        path = self._place(f"DataFrame{len(self._first_line) + 1 if self._first_line else ''}")
        with open(path, "w", encoding="utf-8", newline="") as file:
            table = csv.writer(file, lineterminator="\n")
            # Columns that are only numbered get no header, which would pass for a row.
            self._first_line[os.path.basename(path)] = 1
            if any(isinstance(name, str) for name in names):
                table.writerow(" ".join(str(name).split()) for name in names)
                self._first_line[os.path.basename(path)] = 2
            table.writerows(zip(*(map(_cell, frame[name]) for name in names), strict=True))
        return path

    def renamed(self, text: str) -> str:
        """With each frame's name for its file, and the index of a row for its line."""
        if not self._folder:
            return text

        def place(found: re.Match[str]) -> str:
            index = int(found[2] or 0) - self._first_line[found[1]]
            return f"{found[1]}, row at index {index}" if index >= 0 else found[1]

        return re.sub(re.escape(self._folder) + r"(DataFrame\d*|covariance)(?::(\d+))?", place, text)


def _cell(value: object) -> str:
    return "nan" if value is None else " ".join(str(value).split())


@contextlib.contextmanager
def scratch() -> Iterator[Scratch]:
    with contextlib.ExitStack() as stack:
        files = Scratch(stack)
        try:
            yield files
        except Error as error:
            if (message := files.renamed(str(error))) != str(error):
                raise InputError(message) from None
            raise
