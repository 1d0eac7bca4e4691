"""F2 as a function of the user's."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _inputs
from ._errors import InputError
from ._inputs import Floats

Function: TypeAlias = Callable[[Floats, Floats], ArrayLike]

X_MIN = 1e-9
# A change is looked for at so many x, at Q² and a little above it, where the slope shows.
_PROBES = 48
_BESIDE = 1.001
# The library's range of Q². It refuses any other without calling the function.
_Q2_RANGE = (1e-12, 1e12)
_MOST_SCALES = 4096


class Watched:
    """A function whose results are checked, and whose changes are noticed."""

    def __init__(self, function: Function, x_min: float) -> None:
        self._function = function
        self.x_min = x_min
        self._seen: dict[float, int] = {}

    def __call__(self, x: Floats, q2: Floats) -> Floats:
        shape = x.shape
        values = _inputs.floats("what the function for F2 returns", self._function(x, q2))
        if values.shape != shape:
            raise InputError(f"the function for F2 gave the shape {values.shape} for arrays of shape {shape}")
        return values

    def has_changed(self, q2: ArrayLike, x_max: float) -> bool:
        """Whether what was computed earlier may no longer hold at these Q², and must all be dropped."""
        scales = np.unique(q2).astype(float)
        scales = scales[(scales >= _Q2_RANGE[0]) & (scales <= _Q2_RANGE[1])]
        if not scales.size:
            return False
        x = np.geomspace(min(self.x_min, x_max), x_max, _PROBES + 1)[:-1]
        x = np.concatenate([x, np.linspace(x[-1], x_max, _PROBES // 4, endpoint=False)[1:]])
        grid = np.broadcast_arrays(x, np.outer(scales, [1, _BESIDE])[..., None])
        values = self(grid[0].flatten(), grid[1].flatten()).reshape(scales.size, -1)
        now = {scale: hash(row.tobytes()) for scale, row in zip(scales.tolist(), values, strict=True)}
        has_changed = any(self._seen.get(scale, mark) != mark for scale, mark in now.items())
        if has_changed or len(self._seen) > _MOST_SCALES:
            self._seen = now
            return True
        self._seen.update(now)
        return False
