"""What an extraction answers, where that is more than an array."""

import decimal
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _plots
from ._inputs import Floats, Number, spelled

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_EXACT = decimal.Context(prec=decimal.MAX_PREC, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)


@dataclass(frozen=True)
class Enclosure:
    """The true value lies within `radius` of `value`, and so between `lower` and `upper`.

    All four are exact decimals. `y in enclosure` is decided exactly.
    """

    value: Decimal
    radius: Decimal

    @property
    def lower(self) -> Decimal:
        """A lower bound on the true value."""
        return _EXACT.subtract(self.value, self.radius)

    @property
    def upper(self) -> Decimal:
        """An upper bound on the true value."""
        return _EXACT.add(self.value, self.radius)

    def __contains__(self, number: Number) -> bool:
        exact = Decimal(spelled("the number", number))
        return exact.is_finite() and self.lower <= exact <= self.upper

    def __float__(self) -> float:
        return float(self.value)

    def __str__(self) -> str:
        return f"{self.value} ± {self.radius:e}"

    def __repr__(self) -> str:
        return f"Enclosure({self})"


@dataclass(frozen=True)
class Counterexample:
    """A point at which G5 < G < G3 fails; `relation` says what holds instead."""

    x: Decimal
    q2: Decimal
    relation: str
    gluon: Enclosure
    h3: Enclosure

    @property
    def g(self) -> Enclosure:
        """The command's name for `gluon`."""
        return self.gluon


@dataclass(frozen=True)
class Bounds:
    """The answer of `Extraction.bounds`. It is true only if the bounds are proved.

    `verdict` is "proved", "refuted" with a `counterexample`, or "undecided" with the range of Q²
    that is left open in `open_q2`.
    """

    verdict: str
    counterexample: Counterexample | None = None
    open_q2: tuple[float, float] | None = None

    def __bool__(self) -> bool:
        return self.verdict == "proved"

    def __repr__(self) -> str:
        if at := self.counterexample:
            return f"Bounds(refuted: {at.relation} at x = {at.x}, Q² = {at.q2})"
        if self.open_q2:
            return "Bounds(undecided for {:.4g} <= Q² <= {:.4g})".format(*self.open_q2)
        return f"Bounds({self.verdict})"


@dataclass(frozen=True, eq=False)
class Budget:
    """G with the error from each cause, as `Extraction.budget` gives them. All have the points' shape.

    `parts` has "fit", "alpha_s", "masses", "scale", "large_x" and "order", but for those that cannot be
    varied, of which `notes` tell. `total` is their sum in quadrature, beyond LO without "order".
    """

    gluon: Floats
    parts: dict[str, Floats]
    total: Floats
    notes: tuple[str, ...]
    x: Floats = field(default_factory=lambda: np.empty(0), repr=False)
    q2: Floats = field(default_factory=lambda: np.empty(0), repr=False)
    flags: NDArray[np.str_] = field(default_factory=lambda: np.empty(0, str), repr=False)
    physics: str = field(default="", repr=False)

    @property
    def g(self) -> Floats:
        """The command's name for `gluon`."""
        return self.gluon

    def plot(self, ax: "Axes | None" = None, **style: Any) -> "Axes":
        """Draw each part and the total, against x at one Q² or the reverse. `style` goes to `Axes.plot`."""
        return _plots.budget_errors(self, ax, style)

    def plot_gluon(self, ax: "Axes | None" = None, **style: Any) -> "Axes":
        """Draw G within its total error and the fit's, as `Extraction.plot` does."""
        return _plots.budget_gluon(self, ax, style)


@dataclass(frozen=True)
class Trial:
    """One row of `Extraction.tradeoff`: the worst error over max(1, |value|), and the time taken."""

    path: str
    setting: str
    points: int
    error: float
    seconds: float
