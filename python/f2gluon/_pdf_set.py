"""A PDF set's own gluon, and whether the one from its F2 agrees."""

import json
import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core, _inputs, _plots, _shapes
from ._errors import warn
from ._inputs import Floats, Path, spelled
from ._settings import keywords

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False)
class Closure:
    """The gluon `g` from a set's F2, with its error of interpolation `g_err`, beside the set's own `g_set`.

    The arrays have a row for each Q² and a column for each x. `closes` says whether the gluons differ
    nowhere by more than 2% and three times `g_err`; it is None if the set is of another order.
    """

    x: Floats
    q2: Floats
    g: Floats
    g_set: Floats
    g_err: Floats
    closes: bool | None
    warnings: tuple[str, ...]
    physics: str = field(repr=False)

    def __bool__(self) -> bool:
        return bool(self.closes)

    def plot(self, ax: "Axes | None" = None, **style: Any) -> "Axes":
        """Draw g/g_set against x, within the error of interpolation. `style` goes to `Axes.plot`."""
        return _plots.closure(self, ax, style)


class PdfSet:
    """An LHAPDF set's folder or one member, or a CTEQ .tbl or .pds file.

    It has a `name`, and an `order` that is 0 for LO, or None if its files do not tell. It stands for
    its `path` wherever one is taken, as in Extraction(f2=...). `accept` lets what it states pass as
    right, such as a particle that is not the proton; give it as the refusal quotes it.
    """

    def __init__(self, path: Path, accept: str | Iterable[str] | None = None) -> None:
        self._accept = accepted(accept, path)
        self._set = _core.Set(path, self._accept)
        facts = json.loads(self._set.facts())
        self.path: str = os.path.abspath(path)
        self.name: str = facts["name"]
        self.order: int | None = facts["order"]
        self._warnings: list[str] = facts["warnings"]
        warn(self._warnings)

    def __fspath__(self) -> str:
        return self.path

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.path, self._accept)

    def __repr__(self) -> str:
        return f"PdfSet({self.path!r})"

    def gluon(self, x: ArrayLike, q2: ArrayLike) -> Any:
        """The set's own G = x g at each x and Q², which broadcast."""

        def find(x: Floats, q2: Floats) -> Floats:
            values = np.empty(x.shape)
            for scale, places in _shapes.by_scale(q2):
                values[places] = self._set.gluon(x[places].tolist(), scale)
            return values

        x, q2 = _shapes.points(x, q2)
        return _inputs.plain(_shapes.located(find, x, q2).reshape(x.shape))

    g = gluon

    def alpha_s(self, q2: ArrayLike) -> Any:
        """The set's own coupling at each Q²."""
        return _shapes.each(self._set.alpha_s, _inputs.floats("q2", q2))

    def closure(self, x: ArrayLike, q2: ArrayLike, **physics: Any) -> Closure:
        """Extract the gluon from the set's F2 at every pair of an x and a Q², and compare it with the set's.

        The keywords are those of `Extraction`. Unless they say otherwise, it takes LO, the set's
        coupling, and as many massless flavours as the set has at each Q².
        """
        x, q2 = _shapes.listed("x", x), _shapes.listed("q2", q2)
        grid = np.meshgrid(_inputs.floats("x", x), _inputs.floats("q2", q2))
        self.gluon(*grid)
        exact = [spelled("x", it) for it in x], [spelled("q2", it) for it in q2]
        if "f2" in physics:
            raise TypeError("closure takes no f2, since F2 is the set's own")
        physics["accept"] = accepted(physics.get("accept"), self, physics.get("shift"))
        found = json.loads(self._set.closure(keywords({"f2": self.path} | physics), *exact))
        warn(warning for warning in found["warnings"] if warning not in self._warnings)
        g, g_set, g_err = (np.array(found[key], dtype=float) for key in ("g", "g_set", "g_err"))
        return Closure(
            grid[0], grid[1], g, g_set, g_err, found["closes"], tuple(found["warnings"]), found["physics"]
        )


def accepted(accept: str | Iterable[str] | None, *paths: object) -> tuple[str, ...]:
    """`accept`, and what the sets among `paths` were opened with, since they will be opened again."""
    own = (text for path in paths if isinstance(path, PdfSet) for text in path._accept)
    return tuple(dict.fromkeys((*_inputs.texts("accept", accept), *own)))


def closure(pdf: Path, x: ArrayLike, q2: ArrayLike, **physics: Any) -> Closure:
    """`PdfSet.closure`, for a set or its path."""
    physics["accept"] = accepted(physics.get("accept"))
    return (pdf if isinstance(pdf, PdfSet) else PdfSet(pdf, physics["accept"])).closure(x, q2, **physics)
