"""From F2 to the gluon."""

import json
import os
import pathlib
import re
import weakref
from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import Any, TypeAlias, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core, _files, _inputs
from ._errors import AccuracyWarning, Error, ExtrapolationWarning, InputError, NegativeGluonWarning, warn
from ._inputs import DEFAULTS, Floats, Number, Path, optional, spelled
from ._model import Model
from ._results import Bounds, Budget, Counterexample, Enclosure, Trial

Function: TypeAlias = Callable[[Floats, Floats], ArrayLike]

ASSUMPTION = "each enclosure assumes that F2's pieces join smoothly and vanish at x = 1, which exact algebra did not show"
_X_MIN = 1e-9
# By their bits, from the lowest.
_FLAGS = {
    "extrapolated": (ExtrapolationWarning, "outside the region that the data or the grid cover"),
    "unvalidated": (AccuracyWarning, "outside the range in which the fast path is tested"),
    "inaccurate": (AccuracyWarning, "where the fast path may miss its tolerance"),
    "negative": (NegativeGluonWarning, "where G is negative"),
}
_FLAG_WORDS = np.array([" ".join(w for i, w in enumerate(_FLAGS) if bits >> i & 1) for bits in range(16)])


def _checked(function: Function) -> Callable[[Floats, Floats], Floats]:
    def call(x: Floats, q2: Floats) -> Floats:
        shape = x.shape
        values = _inputs.floats("what the function for F2 returns", function(x, q2))
        if values.shape != shape:
            raise InputError(f"the function for F2 gave the shape {values.shape} for arrays of shape {shape}")
        return values

    return call


def _enclosure(found: dict[str, str]) -> Enclosure:
    return Enclosure(Decimal(found["value"]), Decimal(found["radius"]))


def _unpickled(kind: "type[Extraction]", options: dict[str, Any]) -> "Extraction":
    extraction = kind.__new__(kind)
    extraction._set_up(options)
    return extraction


class Extraction(_core.Engine):
    """An F2 with the choices that define its gluon. The keywords are the command's options.

    f2: "block-durand", "block-durand-printed", "block-durand-ha", "zeus-refit" or "hera"; the path of
        a model, a grid or a PDF set; a `Model`; or a function f2(x, q2) of two arrays of one shape.
    qcd: "lo" or "nlo".
    scheme: "massive", "nf3", "nf4", "nf5" or "variable".
    mc, mb: the masses of the massive scheme, 1.3 and 4.5 GeV by default; mb="none" leaves charm alone.
    alphas: "paper", a fixed value, or a running one such as "0.118@91.2,loops=2".
    mur: the coupling is taken at mur times Q.
    current: "gamma", "gamma-z", "z" or "w".
    continue_above: the x above which F2 is replaced by the paper's extension (54).
    series, order: "finite" or "accelerated", for the massive G, and the order at which it stops.
    shift: the heavy quarks' shift in the quark term: "none", "approx", "exact", or a PDF set's path.
    tolerance: of the fast path, relative to max(1, |value|), from 1e-12 to 1e-2.
    columns: the names of a grid's columns, if it has no header.
    x_min: the smallest x at which a function for F2 is called, 1e-9 by default.

    A keyword that is None takes its default: the first of the names above, mur=1 and tolerance=1e-12.

    It cannot be changed, and can be shared between threads and pickled.
    """

    def __init__(
        self,
        f2: Path | Model | Function = DEFAULTS["f2"],
        *,
        qcd: str | None = None,
        scheme: str | None = None,
        mc: Number | None = None,
        mb: Number | None = None,
        alphas: Number | None = None,
        mur: Number | None = None,
        current: str | None = None,
        continue_above: Number | None = None,
        series: str | None = None,
        order: int | None = None,
        shift: Path | None = None,
        tolerance: float | None = None,
        columns: str | Iterable[str] | None = None,
        x_min: float | None = None,
    ) -> None:
        given = dict(locals())
        defaults = Extraction.__init__.__kwdefaults__ or {}
        given["columns"] = None if columns is None else _inputs.names(columns)
        facts = self._set_up({name: given[name] for name in ("f2", *defaults)})
        if not callable(f2) and any(it is not None for it in (tolerance, order, shift, mur, current)):
            self._refuse_what_fails_everywhere()
        warn(facts["warnings"])
        if columns is not None and callable(f2):
            warn(["columns is not used, since f2 is a function"])

    def _refuse_what_fails_everywhere(self) -> None:
        """The library checks its choices at a Q². A refusal that is the same at two is not about Q²."""
        refusals = []
        for q2 in (50, 5000):
            try:
                self._alpha_s(q2)
            except Error as refusal:
                refusals.append(refusal)
        if len(refusals) == 2 and refusals[0].args == refusals[1].args:
            raise refusals[0]

    def _set_up(self, options: dict[str, Any]) -> dict[str, Any]:
        f2, order, x_min = options["f2"], options["order"], options["x_min"]
        if not (callable(f2) or isinstance(f2, str | os.PathLike | Model)):
            raise TypeError(f"f2 must be a name, a path, a Model or a function, not {type(f2).__name__}")
        if x_min is not None and not callable(f2):
            raise InputError("x_min: applies to a function for F2 alone")
        settings = options | {"name": "", "toml": None, "function": None}
        for key in ("mc", "mb", "alphas", "mur", "continue_above"):
            settings[key] = optional(key, options[key])
        tolerance, shift = options["tolerance"], options["shift"]
        settings |= {
            "order": None if order is None else _inputs.whole("order", order),
            "x_min": _X_MIN if x_min is None else float(_inputs.floats("x_min", x_min)),
            "tolerance": None if tolerance is None else float(_inputs.floats("tolerance", tolerance)),
            "shift": None if shift is None else os.fspath(shift),
        }
        for key in ("qcd", "scheme", "current", "series"):
            if not isinstance(options[key], str | None):
                raise TypeError(f"{key} must be a string, not {type(options[key]).__name__}")
        function = _checked(f2) if callable(f2) else None
        if function:
            # The collector cannot see what the compiled module holds, so that holds it weakly.
            settings |= {"name": getattr(f2, "__name__", "function"), "function": weakref.proxy(function)}
        else:
            settings |= {"toml": f2.toml} if isinstance(f2, Model) else {"name": f2}
        facts: dict[str, Any] = json.loads(self._open(settings, callable(f2)))
        self._options, self._function, self._facts = options, function, facts

        # A pickle holds a model whole, and other files by paths that hold in any folder.
        self._portable = dict(options)
        if facts["toml"]:
            self._portable |= {"f2": Model(facts["toml"]), "continue_above": None}
        elif not function:
            self._portable["f2"] = os.path.abspath(f2)
        if shift not in (None, "none", "approx", "exact"):
            self._portable["shift"] = os.path.abspath(shift)
        return facts

    def __reduce__(self) -> tuple[Any, ...]:
        state = {name: value for name, value in vars(self).items() if name != "_function"}
        return _unpickled, (type(self), self._portable), state

    def __repr__(self) -> str:
        defaults = Extraction.__init__.__kwdefaults__ or {}
        shown = (f"{k}={v!r}" for k, v in self._options.items() if k not in defaults or v != defaults[k])
        return f"Extraction({', '.join(shown)})"

    @property
    def model(self) -> Model | None:
        """The formula for F2; None for a grid, a set or a function."""
        return Model(self._facts["toml"]) if self._facts["toml"] else None

    def _find(self, name: str, errors: bool, x: ArrayLike, q2: ArrayLike) -> tuple[Floats, NDArray[np.uint8]]:
        x, q2 = _inputs.broadcast(x=_inputs.floats("x", x), q2=_inputs.floats("q2", q2))
        x_min = float(self._options["x_min"] or _X_MIN)
        if self._function and (below := x[(x > 0) & (x < x_min)]).size:
            raise InputError(f"x = {below[0]}: the function for F2 is called down to {x_min}; see x_min=")
        values, flags = self._batch(name, errors, *(np.require(a.ravel(), requirements="A") for a in (x, q2)))
        return values.reshape(x.shape), flags.reshape(x.shape)

    def _evaluate(self, name: str, x: ArrayLike, q2: ArrayLike, errors: bool = False) -> Any:
        values, flags = self._find(name, errors, x, q2)
        for bit, (category, where) in enumerate(_FLAGS.values()):
            if count := np.count_nonzero(flags & (1 << bit)):
                points = f"{count} of {flags.size} points lie" if flags.size > 1 else "a point lies"
                warn([f"{points} {where}"], category)
        return values if values.ndim else float(values)

    @overload
    def singlet(self, x: float, q2: float) -> float: ...
    @overload
    def singlet(self, x: ArrayLike, q2: ArrayLike) -> Floats: ...
    def singlet(self, x: ArrayLike, q2: ArrayLike) -> Any:
        """The LO singlet that the gluon's own evolution implies, at each x and Q², which broadcast."""
        return self._evaluate("singlet", x, q2)

    @overload
    def cal_f2(self, x: float, q2: float) -> float: ...
    @overload
    def cal_f2(self, x: ArrayLike, q2: ArrayLike) -> Floats: ...
    def cal_f2(self, x: ArrayLike, q2: ArrayLike) -> Any:
        """The evolution of F2 less its quark term, Eq. (11), at each x and Q², which broadcast."""
        return self._evaluate("cal_f2", x, q2)

    def gluon_error(self, x: ArrayLike, q2: ArrayLike) -> Any:
        """The error of G at each x and Q², which broadcast; None for a model without a covariance.

        For a fit it is one standard deviation from the fit alone. For a grid or a function it
        estimates the error of interpolation and of the numerical derivatives.
        """
        return self.error("g", x, q2)

    def error(self, quantity: str, x: ArrayLike, q2: ArrayLike) -> Any:
        """As `gluon_error`, for "g", "h3", "f2", "fl", "singlet" or "cal_f2"."""
        errors = self._evaluate(_inputs.quantity(quantity), x, q2, errors=True)
        return errors if self._facts["has_errors"] else None

    def budget(self, x: ArrayLike, q2: float) -> Budget:
        """The error budget of G at one Q²: how far it moves when each choice behind it is varied."""
        shape = np.shape(self.gluon(x, float(q2)))
        found = json.loads(self._budget(_inputs.floats("x", x).ravel().tolist(), q2))
        parts = {cause: np.reshape(part, shape) for cause, part in found["parts"].items()}
        gluon, total = (np.reshape(found[key], shape) for key in ("gluon", "total"))
        return Budget(gluon, parts, total, tuple(found["notes"]))

    def flags(self, x: ArrayLike, q2: ArrayLike) -> Any:
        """The `flags` of G at each point, as strings: any of extrapolated, unvalidated, inaccurate, negative."""
        words = _FLAG_WORDS[self._find("g", False, x, q2)[1]]
        return words if words.ndim else str(words)

    def alpha_s(self, q2: ArrayLike) -> Any:
        """The coupling that the extraction uses at each Q²."""
        scales = _inputs.floats("q2", q2)
        values = np.array([self._alpha_s(scale) for scale in scales.flat]).reshape(scales.shape)
        return values if values.ndim else float(values)

    def enclose(self, x: Number, q2: Number, digits: int = 20, *, quantity: str = "g") -> Enclosure:
        """A rigorous enclosure at one point, with a radius of at most 10**-digits max(1, |value|).

        x and Q² are exact decimals; a float stands for the shortest one that prints as it. `quantity`
        is "g", "h3", "f2", "fl" or "singlet". Only a model can be enclosed.
        """
        point = spelled("x", x), spelled("q2", q2)
        found = json.loads(self._enclose(_inputs.quantity(quantity), *point, _inputs.whole("digits", digits)))
        warn([ASSUMPTION] * found["assumes_hypotheses"])
        return _enclosure(found)

    def bounds(
        self, x: Iterable[Number], q2: Iterable[Number], *, budget: int = DEFAULTS["bounds_budget"]
    ) -> Bounds:
        """Decide G5 < G < G3 at every point of the box x=(low, high), q2=(low, high).

        The proof cuts the range of Q² into parts, and tries at most `budget` of them.
        """
        box = _inputs.ends("x", x), _inputs.ends("q2", q2)
        found = json.loads(self._bounds(*box, _inputs.whole("budget", budget)))
        warn([ASSUMPTION] * found.get("assumes_hypotheses", False))
        if found["verdict"] == "refuted":
            point = Decimal(found["x"]), Decimal(found["q2"])
            values = _enclosure(found["gluon"]), _enclosure(found["h3"])
            return Bounds("refuted", Counterexample(*point, found["relation"], *values))
        return Bounds(found["verdict"], open_q2=tuple(found.get("open_q2", ())) or None)

    def tradeoff(
        self, x: ArrayLike, q2: ArrayLike, *, max_digits: int = DEFAULTS["tradeoff_digits"]
    ) -> list[Trial]:
        """Measure precision against time on this machine, at every pair of an x and a Q²."""
        lists = ([spelled(name, v) for v in np.ravel(values)] for name, values in (("x", x), ("q2", q2)))
        found = self._tradeoff(next(lists), next(lists), _inputs.whole("max_digits", max_digits))
        return [Trial(**trial) for trial in json.loads(found)]

    def export(
        self, folder: Path, *, x_min: float | None = None, q2: Iterable[Number] | None = None
    ) -> pathlib.Path:
        """Write the gluon as an LHAPDF set, named after `folder`, for q2=(low, high), and return its path.

        A model with a covariance gets error members. Only an earlier export is ever replaced.
        """
        path = pathlib.Path(os.path.abspath(folder))
        _files.check_replaceable(path)
        files = self._export(path.name, x_min, _inputs.limits("q2", q2))
        _files.replace_folder(path, files)
        warn(re.findall("^Note: '(.*)'$", files[0][1], re.MULTILINE))
        return path
