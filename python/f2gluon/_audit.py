"""Checks your own values against enclosures."""

import contextlib
import json
import math
import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _frames, _inputs, _plots, _shapes
from ._errors import InputError, warn
from ._extraction import Extraction, chosen
from ._frames import Frame
from ._inputs import DEFAULTS, Number, Path, optional, spelled
from ._progress import Bar

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Values: TypeAlias = Callable[[float, float], Any] | ArrayLike | Path | Frame

# Lists of one length that would give more points than this were surely meant as pairs.
_LARGEST_UNASKED_GRID = 10_000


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

    `slips` are the usual mistakes that would explain the failures. `layout` says how many points were
    checked, and how they lie.
    """

    passed: bool
    rows: tuple[Judgement, ...]
    slips: tuple[str, ...]
    summary: str
    layout: str = ""
    physics: str = ""

    @property
    def points(self) -> int:
        """How many different points (x, Q²) were checked."""
        return len({(row.x, row.q2) for row in self.rows})

    @property
    def failures(self) -> tuple[Judgement, ...]:
        """The rows that are proved to miss the tolerance."""
        return tuple(row for row in self.rows if row.status == "fail")

    def plot(self, ax: "Axes | None" = None, **style: Any) -> "Axes":
        """Draw each value's correct digits, marked by its status. `style` goes to `Axes.plot`."""
        return _plots.audit(self, ax, style)

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return self.summary


def _layout(rows: Iterable[Judgement]) -> str:
    points = {(row.x, row.q2) for row in rows}
    x, q2 = (len(set(values)) for values in zip(*points, strict=True))
    if len(points) == 1:
        return "1 point"
    if len(points) == x * q2:
        return f"{len(points)} points: a grid, with every pair of {x} x and {q2} Q²"
    return f"{len(points)} points: pairs, and not the whole grid of their {x} x and {q2} Q²"


def _result(text: str, engine: Extraction) -> Audit:
    found = json.loads(text)
    warn(found["warnings"])
    for row in found["rows"]:
        row.update(x=Decimal(row["x"]), q2=Decimal(row["q2"]))
        # JSON has no numbers that are not finite.
        row.update(
            {key: lost for key, lost in (("ratio", math.nan), ("error", math.inf)) if row[key] is None}
        )
    rows = tuple(Judgement(**row) for row in found["rows"])
    layout = _layout(rows)
    verdict, newline, details = found["summary"].partition("\n")
    physics = engine._facts["physics"]
    summary = f"{verdict}\nChecked at {layout}.\nAgainst {physics}.{newline}{details}"
    return Audit(found["passed"], rows, tuple(found["slips"]), summary, layout, physics)


def _distinct(values: NDArray[Any]) -> NDArray[Any]:
    return np.array(list(dict.fromkeys(values.flat)), dtype=object)


def _unasked_grid(x: NDArray[Any], q2: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    """Two lists for a function give every pair, which checks the most, whatever their lengths."""
    if not (_shapes.is_list(x) and _shapes.is_list(q2)):
        return x, q2
    if x.size != q2.size:
        return (x, q2[:, None]) if x.ndim == q2.ndim == 1 else (x, q2)
    if x.size < 2 or np.broadcast(x, q2).size > x.size:
        return x, q2
    grid = _distinct(x), _distinct(q2)[:, None]
    if grid[0].size * grid[1].size <= max(_LARGEST_UNASKED_GRID, x.size):
        return grid
    warn([f"the {x.size} values of x and Q² are taken in pairs; say so with layout='pairs', or give 'grid'"])
    return x, q2


def _laid_out(values: Any, x: ArrayLike, q2: ArrayLike, layout: str | None) -> list[NDArray[Any]]:
    """x, Q², and the values unless a function is to give them, in one shape."""
    given = {"x": x, "q2": q2} | ({} if callable(values) else {"values": values})
    is_named = _shapes.has_named_axes(x) and _shapes.has_named_axes(q2)
    if is_named and layout is not None:
        raise InputError("layout: is not needed where the axes have names")
    given = _shapes.by_name(given)
    arrays = {name: _inputs.objects(name, given[name]) for name in ("x", "q2")}
    x, q2 = arrays.values()
    if layout == "grid":
        arrays = {"x": _shapes.listed("x", x), "q2": _shapes.listed("q2", q2)[:, None]}
    elif layout == "pairs":
        if x.shape != q2.shape:
            raise InputError(f"layout='pairs' needs one shape, not x {x.shape} and q2 {q2.shape}")
    elif layout is not None:
        raise InputError(f"layout {layout!r}: must be 'grid' or 'pairs'")
    elif callable(values) and not is_named:
        arrays["x"], arrays["q2"] = _unasked_grid(x, q2)
    points = _shapes.broadcast(**arrays)
    if callable(values):
        return points

    found: NDArray[Any] = np.ma.array(given["values"], dtype=object).filled(math.nan)
    shape = points[0].shape
    if found.size == points[0].size and _shapes.is_list(found) and _shapes.is_list(points[0]):
        found = found.reshape(shape)
    if layout is not None and found.shape != shape:
        raise InputError(f"layout={layout!r} needs values of the shape {shape}, not {found.shape}")
    columns = _shapes.broadcast(**arrays, values=found)
    if found.shape != shape and min(found.size, points[0].size) > 1:
        doubt = f"values of the shape {found.shape} are broadcast against points of the shape {shape}"
        warn([f"{doubt}; with layout='grid', they have a row for each Q² and a column for each x"])
    return columns


def _called(function: Callable[[float, float], Any], x: NDArray[Any], q2: NDArray[Any]) -> NDArray[Any]:
    points = zip(_inputs.floats("x", x).flat, _inputs.floats("q2", q2).flat, strict=True)
    values = np.empty(x.size, dtype=object)
    with contextlib.closing(Bar("calling your function")) as bar:
        for index, (at_x, at_q2) in enumerate(points):
            values[index] = function(float(at_x), float(at_q2))
            bar.update((index + 1) / x.size)
    return values.reshape(x.shape)


def _rows(x: NDArray[Any], q2: NDArray[Any], values: NDArray[Any]) -> list[tuple[str, str, str]]:
    rows: list[tuple[str, str, str]] = []
    try:
        for at_x, at_q2, value in zip(x.flat, q2.flat, values.flat, strict=True):
            rows.append((spelled("x", at_x), spelled("q2", at_q2), spelled("each value", value)))
    except TypeError as error:
        raise TypeError(f"{error}{_inputs.at_index(len(rows), x.shape)}") from None
    return rows


def _is_table(values: Any, has_points: bool) -> bool:
    """A string is a value if it comes with its point, and so is a frame with a grid's."""
    if isinstance(values, str):
        return not has_points or os.path.exists(values)
    return isinstance(values, os.PathLike) or _frames.is_frame(values) and not has_points


def audit(
    values: Values,
    x: ArrayLike | None = None,
    q2: ArrayLike | None = None,
    *,
    extraction: Extraction | None = None,
    quantity: str | None = None,
    rtol: Number | None = None,
    atol: Number | None = None,
    layout: str | None = None,
    columns: str | Iterable[str] | None = None,
    **physics: Any,
) -> Audit:
    """Check values against enclosures: each passes if |value - truth| <= atol + rtol |truth| is proved.

    values: a function of two floats (x, q2); an array; or a table, as a path or a DataFrame, which has
        its own x and Q². Strings and Decimals keep all their digits.
    x, q2: they broadcast, with the array if there is one. For a function, two lists give every pair.
    layout: "pairs" takes x and q2 side by side. "grid" takes every pair, and then an array has a row
        for each Q².
    quantity: "g", "h3", "fl", "f2" or "singlet". By default it is "g", or all that a table has.
    rtol, atol: 1e-6 and 0 by default.
    columns: the names of a table's columns, in place of its header.
    extraction: the F2, scheme and coupling that your program uses; or give its keywords, as to `fit`.
    """
    if physics.get("tolerance") is not None:
        raise InputError("tolerance: is the fast path's, which an audit does not use; give rtol= or atol=")
    engine = chosen(extraction, physics)
    tolerance = (optional("rtol", rtol), optional("atol", atol))
    name = None if quantity is None else _inputs.quantity(quantity)
    if _is_table(values, x is not None and q2 is not None):
        if x is not None or q2 is not None or layout is not None:
            raise TypeError("a table has its own points, so audit takes no x, q2 or layout with it")
        names = None if columns is None else _inputs.names(columns)
        with _frames.scratch() as scratch:
            path: Any = scratch.path(values) if _frames.is_frame(values) else values
            text = scratch.renamed(engine._audit_file(path, names, name, tolerance))
        return _result(text, engine)

    if x is None or q2 is None:
        raise TypeError("audit needs x and q2, unless it is given a table")
    if columns is not None:
        raise InputError("columns: applies to a table alone")
    x, q2, *given = _laid_out(values, x, q2, layout)
    try:
        rows = _rows(x, q2, _called(values, x, q2) if callable(values) else given[0])
        text = engine._audit("g" if name is None else name, rows, tolerance)
    except InputError:
        # If a point is at fault, the fast path can say which.
        engine._find("f2", False, x, q2)
        raise
    return _result(text, engine)


def assert_audit(
    values: Values, x: ArrayLike | None = None, q2: ArrayLike | None = None, **keywords: Any
) -> Audit:
    """As `audit`, for a test: unless all pass, an AssertionError shows the worst points and the likely slip."""
    __tracebackhide__ = True
    result = audit(values, x, q2, **keywords)
    if not result.passed:
        raise AssertionError(result.summary)
    return result


def audit_self(
    extraction: Extraction | None = None,
    *,
    seed: int = DEFAULTS["audit_seed"],
    rtol: Number | None = None,
    atol: Number | None = None,
    **physics: Any,
) -> Audit:
    """Audit f2gluon's own fast path on your model, at seeded points; by default against its promise.

    A row that misses the tolerance, and was flagged for it, has the status "inaccurate". In place of
    `extraction`, you may give its keywords.
    """
    engine = chosen(extraction, physics)
    tolerance = (optional("rtol", rtol), optional("atol", atol))
    return _result(engine._audit_self(_inputs.whole("seed", seed), tolerance), engine)
