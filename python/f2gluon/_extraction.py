"""From F2 to the gluon."""

import copy
import json
import os
import pathlib
import re
import weakref
from collections.abc import Iterable
from decimal import Decimal
from typing import TYPE_CHECKING, Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core, _files, _inputs, _plots, _settings, _shapes
from ._errors import (
    AccuracyWarning,
    Error,
    ExtrapolationWarning,
    InputError,
    NegativeGluonWarning,
    note,
    warn,
)
from ._function import Function, Watched
from ._inputs import DEFAULTS, Floats, Number, Path, spelled
from ._model import Model
from ._pdf_set import accepted
from ._results import Bounds, Budget, Counterexample, Enclosure, Trial

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# By their bits, from the lowest.
_FLAGS = {
    "extrapolated": ExtrapolationWarning,
    "unvalidated": AccuracyWarning,
    "inaccurate": AccuracyWarning,
    "negative": NegativeGluonWarning,
}
_FLAG_WORDS = np.array([" ".join(w for i, w in enumerate(_FLAGS) if bits >> i & 1) for bits in range(16)])

# Any other shift is the path of a PDF set.
NAMED_SHIFTS = (None, "none", "approx", "exact")
UNUSED_ACCEPT = "accept is not used, since no table or PDF set is read"


def _has(flags: NDArray[np.uint8], flag: str) -> NDArray[np.bool_]:
    return (flags & (1 << list(_FLAGS).index(flag))).astype(bool)


def _enclosure(found: dict[str, str]) -> Enclosure:
    return Enclosure(Decimal(found["value"]), Decimal(found["radius"]))


def _unpickled(kind: "type[Extraction]", options: dict[str, Any]) -> "Extraction":
    extraction = kind.__new__(kind)
    extraction._set_up(options)
    return extraction


class Extraction(_core.Engine):
    """An F2 with the choices that define its gluon. The keywords are the command's options.

    f2: "block-durand", "block-durand-printed", "block-durand-ha", "zeus-refit", "hera", "hera-nlo" or
        "hera-nnlo"; the path of a model, a grid or a PDF set; a `Model`; or a function f2(x, q2) of two
        arrays of one shape.
    qcd: "lo", "nlo" or "nnlo".
    scheme: "massive", the paper's Eq. (44); "general-mass", with exact masses, which is the default at
        NNLO; or the massless "nf3", "nf4", "nf5" or "variable".
    mc, mb: the masses, 1.3 and 4.5 GeV by default; mb="none" leaves charm alone.
    alphas: "paper", a fixed value, or a running one such as "0.118@91.2,loops=2", which may end in
        "loops=2,exact" or "loops=3" instead. Its default follows the order and the scheme.
    mur: the coupling is taken at mur times Q.
    current: "gamma", "gamma-z", "z" or "w".
    continue_above: the x above which F2 is replaced by the paper's extension (54).
    series, order: "finite" or "accelerated", for the massive G, and the order at which it stops.
    shift: the heavy quarks' shift in the quark term: "none", "approx", "exact", or a PDF set's path.
    tolerance: of the fast path, relative to max(1, |value|), from 1e-12 to 1e-2.
    columns: the names of a grid's columns, if it has no header.
    accept: what a PDF set states and is to pass as right, as its refusal quotes it; or a list of such.
    x_min: the smallest x at which a function for F2 is called, 1e-9 by default.

    A keyword that is None takes its default: the model's own, if a flexible fit made it, or else the first
    of the names above, mur=1 and tolerance=1e-12.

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
        accept: str | Iterable[str] | None = None,
        x_min: float | None = None,
    ) -> None:
        given = dict(locals())
        defaults = Extraction.__init__.__kwdefaults__ or {}
        given["columns"] = None if columns is None else _inputs.names(columns)
        given["accept"] = accepted(accept, f2, shift) or None
        facts = self._set_up({name: given[name] for name in ("f2", *defaults)})
        if not callable(f2) and any(it is not None for it in (tolerance, order, shift, mur, current)):
            self._refuse_what_fails_everywhere()
        self._introduce()
        if columns is not None and callable(f2):
            warn(["columns is not used, since f2 is a function"])
        if given["accept"] and (facts["toml"] or callable(f2)) and shift in NAMED_SHIFTS:
            warn([UNUSED_ACCEPT])

    def _introduce(self) -> None:
        warn(self._facts["settings"]["warnings"])
        note(self._facts["settings"]["notes"])

    def _tell_what_errors_omit(self) -> None:
        """Once for an extraction."""
        note(self._facts.pop("notes_on_errors", ()))

    def _refuse_what_fails_everywhere(self) -> None:
        """The library checks its choices at a Q². A refusal that is the same at two is not about Q²."""
        refusals = []
        for q2 in (50, 5000):
            try:
                self._of_scale("alpha_s", q2)
            except Error as refusal:
                refusals.append(refusal)
        if len(refusals) == 2 and refusals[0].args == refusals[1].args:
            raise refusals[0]

    def _set_up(self, options: dict[str, Any]) -> dict[str, Any]:
        f2, shift = options["f2"], options["shift"]
        keywords, function = _settings.keywords(options), None
        if callable(f2):
            function = Watched(f2, keywords["x_min"])
            # The collector cannot see what the compiled module holds, so that holds it weakly.
            keywords["function"] = weakref.proxy(function)
        facts: dict[str, Any] = json.loads(self._open(keywords, callable(f2)))
        self._options, self._function, self._facts = options, function, facts

        # A pickle holds a model whole, and other files by paths that hold in any folder.
        self._portable = dict(options)
        if facts["toml"]:
            self._portable |= {"f2": Model(facts["toml"]), "continue_above": None}
        elif not function:
            self._portable["f2"] = os.path.abspath(f2)
        if shift not in NAMED_SHIFTS:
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

    @property
    def settings(self) -> dict[str, Any]:
        """What the results rest on: f2, qcd, scheme, alphas, mur and current as they came out, with the
        warnings and notes that were shown at first."""
        return copy.deepcopy(dict(self._facts["settings"]))

    def _notice_changes(self, q2: ArrayLike) -> None:
        if self._function and self._function.has_changed(q2, float(self._options["continue_above"] or 1)):
            self._forget()

    def _find(self, name: str, errors: bool, x: ArrayLike, q2: ArrayLike) -> tuple[Floats, NDArray[np.uint8]]:
        def batch(x: Floats, q2: Floats) -> tuple[Floats, NDArray[np.uint8]]:
            if self._function and (below := x[(x > 0) & (x < self._function.x_min)]).size:
                reach = f"the function for F2 is called down to {self._function.x_min}"
                raise InputError(f"x = {below[0]}: {reach}; see x_min=")
            return self._batch(name, errors, x, q2)

        x, q2 = _shapes.points(x, q2)
        self._notice_changes(q2)
        values, flags = _shapes.located(batch, x, q2)
        return values.reshape(x.shape), flags.reshape(x.shape)

    def _warn_of(self, flags: NDArray[np.uint8], names: Iterable[str]) -> None:
        for name in names:
            if count := np.count_nonzero(_has(flags, name)):
                warn([self._flagged(name, int(count), flags.size)], _FLAGS[name])

    def _evaluate(self, name: str, x: ArrayLike, q2: ArrayLike, errors: bool = False) -> Any:
        values, flags = self._find(name, errors, x, q2)
        self._warn_of(flags, _FLAGS)
        return _inputs.plain(values)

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
        self._tell_what_errors_omit()
        return errors if self._facts["has_errors"] else None

    g = _core.Engine.gluon
    g_err = gluon_error

    def _varied(self, x: ArrayLike, q2: ArrayLike) -> tuple[list[float], list[float], tuple[int, ...]]:
        """Flat points and their shape, once they have been checked and warned of."""
        x, q2 = _shapes.points(x, q2)
        self._evaluate("g", x, q2)
        self._tell_what_errors_omit()
        return x.ravel().tolist(), q2.ravel().tolist(), x.shape

    def covariance(self, x: ArrayLike, q2: ArrayLike) -> Floats:
        """The covariance of G between the n points to which x and Q² broadcast: n by n, in the order of `ravel`.

        Its diagonal has the squares of `gluon_error`. A model without a covariance is refused.
        """
        all_x, all_q2, _ = self._varied(x, q2)
        return self._covariance(all_x, all_q2).reshape(len(all_x), len(all_x))

    def replicas(
        self,
        x: ArrayLike,
        q2: ArrayLike,
        count: int = DEFAULTS["replicas"],
        *,
        seed: int = DEFAULTS["replica_seed"],
    ) -> Floats:
        """`count` normal draws of G with its `covariance`. The first axis counts them, and the rest are the points'.

        A replica is fixed by the F2, the seed and its number, so another call gives it at other points.
        """
        count, seed = _inputs.whole("count", count), _inputs.whole("seed", seed)
        all_x, all_q2, shape = self._varied(x, q2)
        return self._replicas(all_x, all_q2, count, seed).reshape(count, *shape)

    def budget(self, x: ArrayLike, q2: ArrayLike) -> Budget:
        """The error budget of G at each x and Q², which broadcast: how far it moves when each choice is varied."""
        x, q2 = (np.array(array) for array in _shapes.points(x, q2))
        gluon = np.asarray(self.gluon(x, q2))
        groups = list(_shapes.by_scale(q2.ravel()))
        found = json.loads(self._budgets([(scale, x.flat[places].tolist()) for scale, places in groups]))
        parts: dict[str, Floats] = {}
        total = np.empty(x.shape)
        for (_, places), budget in zip(groups, found["budgets"], strict=True):
            total.flat[places] = budget["total"]
            for cause, part in budget["parts"].items():
                parts.setdefault(cause, np.full(x.shape, np.nan)).flat[places] = part
        note(found["notes"])
        self._tell_what_errors_omit()
        notes, flags = tuple(map(_core.advised, found["notes"])), np.asarray(self.flags(x, q2))
        return Budget(gluon, parts, total, notes, x, q2, flags, self._facts["physics"])

    def plot(
        self, x: ArrayLike, q2: ArrayLike, ax: "Axes | None" = None, *, quantity: str = "g", **style: Any
    ) -> "Axes":
        """Draw G, or another `quantity`, within its `error`, at every pair of an x and a Q².

        It is drawn against x, or against Q² if that list is the longer, on `ax` or on pyplot's current
        axes, which it returns. Where it is extrapolated it is dotted. `style` goes to `Axes.plot`.
        """
        x, q2 = _shapes.points(_shapes.listed("x", x), _shapes.listed("q2", q2)[:, None])
        name = _inputs.quantity(quantity)
        values, flags = self._find(name, False, x, q2)
        self._warn_of(flags, ["inaccurate"])
        bands = {self._facts["band"]: self._find(name, True, x, q2)[0]} if self._facts["has_errors"] else {}
        outside = _has(flags, "extrapolated")
        return _plots.quantity(name, (x, q2), values, bands, outside, self._facts["physics"], ax, style)

    def flags(self, x: ArrayLike, q2: ArrayLike) -> Any:
        """The `flags` of G at each point, as strings: any of extrapolated, unvalidated, inaccurate, negative."""
        words = _FLAG_WORDS[self._find("g", False, x, q2)[1]]
        return words if words.ndim else str(words)

    def _at_scales(self, column: str, q2: ArrayLike) -> Any:
        scales = _inputs.floats("q2", q2)
        self._notice_changes(scales)
        return _shapes.each(lambda scale: self._of_scale(column, scale), scales)

    def alpha_s(self, q2: ArrayLike) -> Any:
        """The coupling that the extraction uses at each Q²."""
        return self._at_scales("alpha_s", q2)

    def charge_sum(self, q2: ArrayLike) -> Any:
        """The effective sum of the quarks' squared charges at each Q², Eq. (63)."""
        return self._at_scales("charge_sum", q2)

    def nf_eff(self, q2: ArrayLike) -> Any:
        """The effective number of flavours at each Q², Eq. (63)."""
        return self._at_scales("nf_eff", q2)

    def enclose(self, x: Number, q2: Number, digits: int = 20, *, quantity: str = "g") -> Enclosure:
        """A rigorous enclosure at one point, with a radius of at most 10**-digits max(1, |value|).

        x and Q² are exact decimals; a float stands for the shortest one that prints as it. `quantity`
        is "g", "h3", "f2", "fl" or "singlet". Only a model can be enclosed.
        """
        point = spelled("x", x), spelled("q2", q2)
        found = json.loads(self._enclose(_inputs.quantity(quantity), *point, _inputs.whole("digits", digits)))
        warn(found["warnings"])
        if found["unvalidated"]:
            warn([self._flagged("unvalidated", 1, 1)], _FLAGS["unvalidated"])
        return _enclosure(found)

    def bounds(
        self, x: Iterable[Number], q2: Iterable[Number], *, budget: int = DEFAULTS["bounds_budget"]
    ) -> Bounds:
        """Decide G5 < G < G3 at every point of the box x=(low, high), q2=(low, high).

        The proof cuts the range of Q² into parts, and tries at most `budget` of them.
        """
        box = _inputs.ends("x", x), _inputs.ends("q2", q2)
        found = json.loads(self._bounds(*box, _inputs.whole("budget", budget)))
        warn(found.get("warnings", ()))
        if found["verdict"] == "refuted":
            point = Decimal(found["x"]), Decimal(found["q2"])
            values = _enclosure(found["gluon"]), _enclosure(found["h3"])
            return Bounds("refuted", Counterexample(*point, found["relation"], *values))
        return Bounds(found["verdict"], open_q2=tuple(found.get("open_q2", ())) or None)

    def tradeoff(
        self, x: ArrayLike, q2: ArrayLike, *, max_digits: int = DEFAULTS["tradeoff_digits"]
    ) -> list[Trial]:
        """Measure precision against time on this machine, at every pair of an x and a Q²."""
        arrays = {"x": _inputs.objects("x", x), "q2": _inputs.objects("q2", q2)}
        warn(
            f"{name} has the shape {array.shape}, and is taken as a list; each x meets every Q²"
            for name, array in arrays.items()
            if not _shapes.is_list(array)
        )
        all_x, all_q2 = ([spelled(name, it) for it in array.flat] for name, array in arrays.items())
        found = self._tradeoff(all_x, all_q2, _inputs.whole("max_digits", max_digits))
        return [Trial(**trial) for trial in json.loads(found)]

    def export(
        self, folder: Path, *, x_min: float | None = None, q2: Iterable[Number] | None = None
    ) -> pathlib.Path:
        """Write the gluon as an LHAPDF set, named after `folder`, for q2=(low, high), and return its path.

        A model with a covariance gets error members. Only an earlier export is ever replaced.
        """
        path = pathlib.Path(os.path.abspath(folder))
        _files.check_replaceable(path)
        x_min = None if x_min is None else _inputs.number("x_min", x_min)
        files = self._export(path.name, x_min, _inputs.limits("q2", q2))
        _files.replace_folder(path, files)
        warn(re.findall("^Note: '(.*)'$", files[0][1], re.MULTILINE))
        return path


class StartOfFit(Extraction):
    """The model that a fit starts from, with the choices for its F_L."""

    def _introduce(self) -> None:
        warn(self._facts["warnings_before_fit"])


def chosen(extraction: Extraction | None, physics: dict[str, Any]) -> Extraction:
    """The extraction that a function was given, whole or as its keywords."""
    if not isinstance(extraction, Extraction | None):
        raise TypeError(f"extraction must be an Extraction, not {type(extraction).__name__}")
    if extraction is not None and physics:
        raise TypeError(
            f"give either extraction or its keywords, such as {next(iter(physics))}, and not both"
        )
    return Extraction(**physics) if extraction is None else extraction
