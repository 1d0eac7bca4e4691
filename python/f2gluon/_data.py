"""Measurements, as arrays and as files."""

import contextlib
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _inputs, _shapes
from ._errors import InputError
from ._inputs import Floats, Path


def _points(x: Floats, q2: Floats, f2: Floats) -> list[Floats]:
    """Broadcast, but so that no value of F2 is counted twice."""
    lists = [array for array in (x, q2, f2) if array.size > 1]
    if f2.size > 1 and all(_shapes.is_list(array) and array.size == f2.size for array in lists):
        x, q2, f2 = (array.ravel() for array in (x, q2, f2))
    arrays = _shapes.broadcast(x=x, q2=q2, f2=f2)
    if 1 < f2.size < arrays[0].size:
        raise InputError(
            f"f2 has {f2.size} values for the {arrays[0].size} points of x {x.shape} and q2 {q2.shape}"
        )
    return arrays


def _for_each_point(name: str, values: Floats, points: Floats) -> Floats:
    """Flat. Unlike x and Q², it never adds a point."""
    if values.size == points.size and _shapes.is_list(values) and _shapes.is_list(points):
        return values.flatten()
    try:
        return np.broadcast_to(values.item() if values.size == 1 else values, points.shape).flatten()
    except ValueError:
        advice = ""
        if name == "error" and values.shape == (points.size, points.size):
            advice = "; give a matrix as covariance="
        elif name == "error" and values.size == 2 * points.size:
            advice = "; for an error with two sides, give their mean"
        problem = (
            f"{name} has the shape {values.shape}, which does not broadcast to the points' {points.shape}"
        )
        raise InputError(problem + advice) from None


def _sources(correlated: Any) -> dict[str, Any]:
    with contextlib.suppress(TypeError, ValueError):
        sources = {} if correlated is None else dict(correlated)
        if all(isinstance(name, str) for name in sources):
            return sources
    raise TypeError("correlated must map the name of each source of error, a string, to its shifts")


def matrix(covariance: ArrayLike, count: int | None = None) -> Floats:
    """A square matrix, of `count` rows if that is known. The library checks its values."""
    values = np.array(_inputs.floats("covariance", covariance))
    size = count if count is not None else max(values.shape, default=1)
    if values.shape != (size, size):
        raise InputError(f"covariance has the shape {values.shape}, and must have {(size, size)}")
    return values


class Data:
    """Measurements of F2 as arrays. There is one point for each value of `f2`, and the rest broadcast to that.

    `error` is absolute, and no other point shares it. In its place you may give the `covariance` of all
    n points, n by n in the order of `f2.ravel()`. `correlated` maps the name of each further shared
    source of error to the signed shift that it gives each value. With the inelasticity `y`, the values
    are reduced cross sections, for a fit with `r`.
    """

    covariance: Floats | None = None

    def __init__(
        self,
        x: ArrayLike,
        q2: ArrayLike,
        f2: ArrayLike,
        error: ArrayLike | None = None,
        *,
        covariance: ArrayLike | None = None,
        correlated: Mapping[str, ArrayLike] | None = None,
        y: ArrayLike | None = None,
    ) -> None:
        if (error is None) == (covariance is None):
            raise TypeError(
                "Data takes either error or covariance, whose diagonal holds each point's own error"
            )
        sources = _sources(correlated)
        given: dict[str, Any] = {"x": x, "q2": q2, "f2": f2}
        given |= {name: values for name, values in {"error": error, "y": y}.items() if values is not None}
        given |= {f"correlated[{name!r}]": shifts for name, shifts in sources.items()}
        arrays = {name: _inputs.floats(name, values) for name, values in _shapes.by_name(given).items()}
        points = _points(arrays.pop("x"), arrays.pop("q2"), arrays.pop("f2"))
        if any(map(_shapes.has_named_axes, given.values())) and points[0].size > np.size(f2) > 1:
            raise InputError("f2 lacks a named axis of the other arrays, along which its values would repeat")
        if covariance is not None and _shapes.has_named_axes(f2) and np.ndim(f2) > 1:
            raise InputError(
                "covariance needs the points in one order; give f2 with one named axis, or with none"
            )
        self.x, self.q2, self.f2 = (array.flatten() for array in points)
        flat = {name: _for_each_point(name, values, points[0]) for name, values in arrays.items()}
        self.covariance = None if covariance is None else matrix(covariance, len(self))
        self.error = flat.pop("error") if self.covariance is None else abs(self.covariance.diagonal()) ** 0.5
        self.y = flat.pop("y", None)
        self.correlated = dict(zip(sources, flat.values(), strict=True))

    def __len__(self) -> int:
        return len(self.x)

    def __repr__(self) -> str:
        return f"<Data: {len(self)} points, {len(self.correlated)} correlated sources>"


def arrays(data: Data) -> dict[str, Any]:
    """For the compiled module. What the library would refuse is refused here, with its index."""
    rules = [
        ("x", data.x, (data.x > 0) & (data.x <= 1), "lie in 0 < x <= 1"),
        ("q2", data.q2, (data.q2 > 0) & (data.q2 < math.inf), "be positive and finite"),
        ("f2", data.f2, np.isfinite(data.f2), "be finite"),
    ]
    if data.covariance is None:
        has_error = (data.error > 0) | (data.error == 0) & np.any([*data.correlated.values()], axis=0)
        rules.append(("error", data.error, has_error & (data.error < math.inf), "be positive and finite"))
    if data.y is not None:
        rules.append(("y", data.y, (data.y >= 0) & (data.y <= 1), "lie in 0 <= y <= 1"))
    rules += [
        (f"correlated[{name!r}]", it, np.isfinite(it), "be finite") for name, it in data.correlated.items()
    ]
    for name, values, is_good, rule in rules:
        if not is_good.all():
            index = int(np.argmin(is_good))
            raise InputError(f"{name} = {values[index]}: must {rule}{_inputs.at_index(index, values.shape)}")
    return {
        "points": np.column_stack([data.x, data.q2, data.f2, data.error]).tolist(),
        "covariance": None if data.covariance is None else data.covariance.tolist(),
        "y": None if data.y is None else data.y.tolist(),
        "correlated": [(name, shifts.tolist()) for name, shifts in data.correlated.items()],
    }


def _for_each_file(name: str, given: Any, count: int) -> list[Any]:
    """An option that is given once for all files, or as a list with one for each."""
    if not isinstance(given, list | tuple) and not np.ndim(given):
        return [given] * count
    if len(given) != count:
        once = "once, as in 'a,b,c'," if name in ("columns", "correlated") else "once,"
        raise InputError(f"{name}: must be given {once} or as a list with one for each file")
    return list(given)


def files(
    paths: Sequence[Path],
    *,
    r: float | str | None = None,
    percent: bool = False,
    columns: str | Sequence[str | None] | None = None,
    correlated: str | Sequence[str | None] | None = None,
    normalisation: float | Sequence[float] = 0,
    sqrt_s: float | Sequence[float | None] | None = None,
    beam_energy: float | Sequence[float | None] | None = None,
    accept: str | Iterable[str] | None = None,
) -> dict[str, Any]:
    """For the compiled module: files of measurements, with what they cannot say for themselves."""
    each: list[dict[str, Any]] = [{"path": path} for path in paths]
    for name, given in {"columns": columns, "correlated": correlated}.items():
        for file, value in zip(each, _for_each_file(name, given, len(paths)), strict=True):
            file[name] = None if value is None else _inputs.names(value)
    numbers = {"normalisation": normalisation, "sqrt_s": sqrt_s, "beam_energy": beam_energy}
    for name, number in numbers.items():
        for file, value in zip(each, _for_each_file(name, number, len(paths)), strict=True):
            file[name] = None if value is None else _inputs.number(name, value)
    return {
        "files": each,
        "percent": _inputs.switch("percent", percent),
        "r": None if r is None or r == "predicted" else _inputs.number("r", r),
        "predicted": r == "predicted",
        "accept": _inputs.texts("accept", accept),
    }
