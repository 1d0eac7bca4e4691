"""Checks your own values against enclosures."""

import json
import math
import os
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _inputs
from ._errors import warn
from ._extraction import ASSUMPTION, Extraction
from ._inputs import DEFAULTS, Number, Path, optional, spelled

Values: TypeAlias = Callable[[float, float], Any] | ArrayLike | Path


@dataclass(frozen=True)
class Judgement:
    """One value with its `status`: "pass", "fail" or "undecided".

    `error` is an upper bound on |value - truth|, and `digits` a lower bound on the correct digits.
    `line` is its line in a file, or its place among the values, from 1.
    """

    line: int
    x: Decimal
    q2: Decimal
    quantity: str
    value: str
    status: str
    reference: float
    ratio: float
    error: float
    digits: float


@dataclass(frozen=True)
class Audit:
    """The result of `audit`. It is true if it `passed`, and prints as a summary with the worst rows.

    `slips` are the usual mistakes that would explain the failures.
    """

    passed: bool
    rows: tuple[Judgement, ...]
    slips: tuple[str, ...]
    summary: str

    @property
    def failures(self) -> tuple[Judgement, ...]:
        """The rows that are proved to miss the tolerance."""
        return tuple(row for row in self.rows if row.status == "fail")

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return self.summary


def _result(text: str) -> Audit:
    found = json.loads(text)
    warn(found["warnings"] + [ASSUMPTION] * found["assumes_hypotheses"])
    for row in found["rows"]:
        row.update(x=Decimal(row["x"]), q2=Decimal(row["q2"]))
        # JSON has no numbers that are not finite.
        row.update(
            {key: lost for key, lost in (("ratio", math.nan), ("error", math.inf)) if row[key] is None}
        )
    rows = tuple(Judgement(**row) for row in found["rows"])
    return Audit(found["passed"], rows, tuple(found["slips"]), found["summary"])


def _rows(values: Values, x: ArrayLike, q2: ArrayLike) -> list[tuple[str, str, str]]:
    arrays = {"x": np.array(x, dtype=object), "q2": np.array(q2, dtype=object)}
    if not callable(values):
        arrays["values"] = np.ma.array(values, dtype=object).filled(math.nan)
    elif arrays["x"].ndim == arrays["q2"].ndim == 1 and arrays["x"].size != arrays["q2"].size:
        arrays["q2"] = arrays["q2"][:, None]
    columns = [array.ravel() for array in _inputs.broadcast(**arrays)]
    if callable(values):
        points = zip(_inputs.floats("x", columns[0]), _inputs.floats("q2", columns[1]), strict=True)
        columns.append(np.empty_like(columns[0]))
        for index, (at_x, at_q2) in enumerate(points):
            columns[2][index] = values(float(at_x), float(at_q2))
    return [
        (spelled("x", x), spelled("q2", q2), spelled("each value", value))
        for x, q2, value in zip(*columns, strict=True)
    ]


def audit(
    values: Values,
    x: ArrayLike | None = None,
    q2: ArrayLike | None = None,
    *,
    extraction: Extraction | None = None,
    quantity: str = "g",
    rtol: Number | None = None,
    atol: Number | None = None,
) -> Audit:
    """Check values against enclosures: each passes if |value - truth| <= atol + rtol |truth| is proved.

    `values` is a function of two floats (x, q2), an array, or the path of a table. `x` and `q2`
    broadcast, with the array if there is one; for a function, two lists of different lengths give
    every pair. Strings and Decimals keep all their digits. `quantity` is "g", "h3", "fl", "f2" or
    "singlet". `extraction` holds the F2, scheme and coupling that your program uses. By default
    rtol is 1e-6 and atol is 0.
    """
    engine = _extraction(extraction)
    tolerance = (optional("rtol", rtol), optional("atol", atol))
    if isinstance(values, str | os.PathLike) and x is None and q2 is None:
        return _result(engine._audit_file(os.fspath(values), tolerance))
    if x is None or q2 is None:
        raise TypeError("audit needs x and q2, unless it is given the path of a table")
    return _result(engine._audit(_inputs.quantity(quantity), _rows(values, x, q2), tolerance))


def assert_audit(
    values: Values,
    x: ArrayLike | None = None,
    q2: ArrayLike | None = None,
    *,
    extraction: Extraction | None = None,
    quantity: str = "g",
    rtol: Number | None = None,
    atol: Number | None = None,
) -> Audit:
    """As `audit`, for a test: unless all pass, an AssertionError shows the worst points and the likely slip."""
    __tracebackhide__ = True
    result = audit(values, x, q2, extraction=extraction, quantity=quantity, rtol=rtol, atol=atol)
    if not result.passed:
        raise AssertionError(result.summary)
    return result


def audit_self(
    extraction: Extraction | None = None,
    *,
    seed: int = DEFAULTS["audit_seed"],
    rtol: Number | None = None,
    atol: Number | None = None,
) -> Audit:
    """Audit f2gluon's own fast path on your model, at seeded points; by default against its promise.

    A row that misses the tolerance, and was flagged for it, has the status "inaccurate".
    """
    tolerance = (optional("rtol", rtol), optional("atol", atol))
    return _result(_extraction(extraction)._audit_self(_inputs.whole("seed", seed), tolerance))


def _extraction(given: Extraction | None) -> Extraction:
    if not isinstance(given, Extraction | None):
        raise TypeError(f"extraction must be an Extraction, not {type(given).__name__}")
    return given or Extraction()
