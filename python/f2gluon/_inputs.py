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


def word(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a string, not {type(value).__name__}")
    return value


def switch(name: str, value: object) -> bool:
    """A word such as "no" would count as true."""
    if not isinstance(value, numbers.Integral | np.bool_ | None):
        raise TypeError(f"{name} must be True or False, not {type(value).__name__}")
    return bool(value)


def at_index(place: int, shape: tuple[int, ...]) -> str:
    """The end of a message about the value at this place of a flattened array."""
    index = tuple(map(int, np.unravel_index(place, shape))) if shape else ()
    return f" (at index {index[0] if len(index) == 1 else index})" if index else ""


def _refuse_masked(name: str, values: Any) -> None:
    if np.ma.is_masked(values):
        mask = np.ma.getmaskarray(values)
        raise InputError(
            f"{name} has masked values; leave them out{at_index(int(mask.argmax()), mask.shape)}"
        )


def _first_non_number(array: NDArray[Any]) -> str:
    for place, value in enumerate(array.flat):
        try:
            float(value)
        except (TypeError, ValueError, OverflowError):
            return at_index(place, array.shape)
    return ""


def floats(name: str, values: ArrayLike) -> Floats:
    """Doubles, without the silent losses of a plain cast."""
    _refuse_masked(name, values)
    array = np.empty(0)
    try:
        array = np.asarray(values)
        if array.dtype.kind in "fiuUO" and not (array.dtype == object and None in array):
            return array.astype(np.float64, copy=False)
    except (ValueError, OverflowError) as error:
        problem = f"{name} must be a number or an array of numbers: {error}"
        raise InputError(problem + _first_non_number(array)) from None
    except TypeError:
        pass
    where = _first_non_number(array) if array.dtype == object else ""
    raise TypeError(f"{name} must be real numbers, not {values!r:.60}{where}")


def objects(name: str, values: ArrayLike) -> NDArray[Any]:
    """Numbers as they were given, with all their digits."""
    _refuse_masked(name, values)
    return np.array(values, dtype=object)


def number(name: str, value: ArrayLike) -> float:
    array = floats(name, value)
    if array.size != 1:
        raise TypeError(f"{name} must be one number, and has the shape {array.shape}")
    return float(array.item())


def plain(values: Floats) -> Any:
    """A float for a single point, as it was given."""
    return values if values.ndim else float(values)


def ends(name: str, pair: Iterable[Number]) -> list[str]:
    """A range, given as (low, high) or as the command's 'LO:HI'."""
    values = pair.split(":") if isinstance(pair, str) else np.ravel(np.array(pair, dtype=object))
    if len(values) != 2:
        raise InputError(f"{name} must be a range, (low, high), not {pair!r}")
    return [spelled(name, value) for value in values]


def names(value: str | Iterable[str]) -> list[str]:
    """A list, given as one or as the command's 'a,b,c'."""
    return value.split(",") if isinstance(value, str) else list(value)


def texts(name: str, value: str | Iterable[str] | None) -> tuple[str, ...]:
    """None, one or several. Unlike `names`, they may hold commas."""
    given = () if value is None else (value,) if isinstance(value, str) else tuple(value)
    if not all(isinstance(text, str) for text in given):
        raise TypeError(f"{name} must be a string or a list of strings, not {value!r:.60}")
    return given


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
