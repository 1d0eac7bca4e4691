"""Turns what a caller gives into what the compiled module takes."""

import json
import numbers
import os
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._errors import InputError

Floats: TypeAlias = NDArray[np.float64]
Number: TypeAlias = float | str | Decimal
Path: TypeAlias = str | os.PathLike[str]

# The library's, for the signatures that show them.
DEFAULTS: dict[str, Any] = json.loads(_core.defaults())


def spelled(name: str, value: object) -> str:
    """A number as a decimal. A float stands for the shortest decimal that prints as it."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, str | Decimal | numbers.Integral) and not isinstance(value, bool):
        return str(value)
    if isinstance(value, float | np.float32 | np.float16 | Fraction):
        return repr(float(value))
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        # Such as mpmath's, which print all their digits. The library refuses what is no decimal.
        return str(value)
    raise TypeError(f"{name} must be a float, an int, a Decimal or a string, not {type(value).__name__}")


def optional(name: str, value: object) -> str | None:
    return None if value is None else spelled(name, value)


def whole(name: str, value: object) -> int:
    """A count, small enough for any integer type of the library."""
    if not isinstance(value, numbers.Integral) or isinstance(value, bool):
        raise TypeError(f"{name} must be an int, not {type(value).__name__}")
    if not 0 <= int(value) < 2**32:
        raise InputError(f"{name} = {value}: must not be negative, and must be below 2**32")
    return int(value)


def floats(name: str, values: ArrayLike) -> Floats:
    """Doubles, without the silent losses of a plain cast."""
    if np.ma.is_masked(values):
        raise InputError(f"{name} has masked values; leave them out")
    try:
        array = np.asarray(values)
        if array.dtype.kind in "fiuUO" and not (array.dtype == object and None in array):
            return array.astype(np.float64, copy=False)
    except (ValueError, OverflowError) as error:
        raise InputError(f"{name} must be a number or an array of numbers: {error}") from None
    raise TypeError(f"{name} must be real numbers, not {values!r:.60}")


def broadcast(**arrays: NDArray[Any]) -> list[NDArray[Any]]:
    try:
        return list(np.broadcast_arrays(*arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items())
        raise InputError(f"the shapes do not broadcast: {shapes}; x[:, None] gives a grid") from None


def ends(name: str, pair: Iterable[Number]) -> list[str]:
    """A range, given as (low, high) or as the command's 'LO:HI'."""
    values = pair.split(":") if isinstance(pair, str) else np.ravel(np.array(pair, dtype=object))
    if len(values) != 2:
        raise InputError(f"{name} must be a range, (low, high), not {pair!r}")
    return [spelled(name, value) for value in values]


def names(value: str | Iterable[str]) -> list[str]:
    """A list, given as one or as the command's 'a,b,c'."""
    return value.split(",") if isinstance(value, str) else list(value)


def quantity(name: str) -> str:
    """The command's name for a column."""
    return "g" if name == "gluon" else name


def limits(name: str, pair: Iterable[Number] | None) -> list[float] | None:
    """A rising range as doubles, if there is one."""
    if pair is None:
        return None
    low, high = floats(name, ends(name, pair))
    if not low <= high:
        raise InputError(f"{name} from {low} to {high}: the range must rise")
    return [low, high]
