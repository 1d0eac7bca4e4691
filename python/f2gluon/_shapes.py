"""How arrays are laid against each other, and where in them a bad value lies."""

import math
import sys
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _inputs
from ._errors import Error, InputError, warn
from ._inputs import Floats

T = TypeVar("T")


def has_named_axes(value: object) -> bool:
    """Whether it is an array of xarray's, which is loaded if the caller has one."""
    xarray = sys.modules.get("xarray")
    return xarray is not None and isinstance(value, xarray.DataArray) and value.ndim > 0


def by_name(given: dict[str, Any]) -> dict[str, Any]:
    """The same arguments, with xarray's named axes put where NumPy will match them."""
    pandas = sys.modules.get("pandas")
    series = [it for it in given.values() if pandas and isinstance(it, pandas.Series)]
    if any(len(it) == len(series[0]) and not it.index.equals(series[0].index) for it in series):
        warn(["Series with different indexes are paired by position; to say so, give their to_numpy()"])

    named = {name: it for name, it in given.items() if has_named_axes(it)}
    if len(named) < 2:
        if sum(np.ndim(it) > 0 for it in given.values() if named) > 1:
            warn(
                f"only {name} has named axes, so they are matched by position; to say so, give its values"
                for name, array in named.items()
                if array.ndim > 1
            )
        return given
    for name in given.keys() - named.keys():
        if np.ndim(given[name]):
            raise InputError(f"{name} has no named axes, as {' and '.join(named)} have; name all or none")
    xarray = sys.modules["xarray"]
    try:
        arrays = xarray.broadcast(*xarray.align(*named.values(), join="exact"))
    except ValueError as error:
        raise InputError(f"the named axes of {' and '.join(named)} do not match: {error}") from None
    return given | {name: array.values for name, array in zip(named, arrays, strict=True)}


def broadcast(**arrays: NDArray[Any]) -> list[NDArray[Any]]:
    try:
        return list(np.broadcast_arrays(*arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items())
        raise InputError(f"the shapes do not broadcast: {shapes}; x[:, None] gives a grid") from None


def points(x: ArrayLike, q2: ArrayLike) -> tuple[Floats, Floats]:
    """x and Q² as doubles of one shape."""
    given = by_name({"x": x, "q2": q2})
    x, q2 = broadcast(**{name: _inputs.floats(name, values) for name, values in given.items()})
    return x, q2


def is_list(array: NDArray[Any]) -> bool:
    """Whether it runs along one axis at most, as a row or a column does."""
    return array.size == max(array.shape, default=1)


def listed(name: str, values: ArrayLike) -> NDArray[Any]:
    """One number or a list of them, each of which will meet all of another list."""
    array = _inputs.objects(name, values)
    if not is_list(array):
        raise InputError(f"{name} must be a number or a list, and has the shape {array.shape}")
    return array.ravel()


def by_scale(q2: Floats) -> Iterator[tuple[float, NDArray[np.intp]]]:
    """Each Q² of a flat array, with its places."""
    order = np.argsort(q2, kind="stable")
    for places in np.split(order, np.flatnonzero(q2[order][1:] != q2[order][:-1]) + 1):
        if places.size:
            yield float(q2[places[0]]), places


def located(work: Callable[..., T], *arrays: NDArray[Any]) -> T:
    """`work` on arrays of one shape, flattened. If it refuses a point, the error gives the first's index."""
    flat = [np.require(array.ravel(), requirements="A") for array in arrays]
    try:
        return work(*flat)
    except Error as error:
        raise _first_refusal(work, flat, arrays[0].shape, error) from None


def _first_refusal(
    work: Callable[..., object], flat: list[NDArray[Any]], shape: tuple[int, ...], of_all: Error
) -> Error:
    def refusal(start: int, stop: int) -> Error | None:
        try:
            work(*(array[start:stop] for array in flat))
        except Error as error:
            return error
        return None

    count = math.prod(shape)
    if count < 2:
        return of_all
    start, stop = 0, count
    while stop - start > 1:
        middle = (start + stop) // 2
        start, stop = (start, middle) if refusal(start, middle) else (middle, stop)
    first = refusal(start, stop)
    if first is None:
        return of_all
    # What is said alike of the first point and the last is about no one of them.
    if start > 0 or getattr(refusal(count - 1, count), "args", None) != first.args:
        first.args = (f"{first}{_inputs.at_index(start, shape)}",)
    return first


def each(function: Callable[[float], float], values: Floats) -> Any:
    """A function of one float, on an array."""
    found = located(lambda flat: np.array([function(value) for value in flat]), values)
    return _inputs.plain(found.reshape(values.shape))
