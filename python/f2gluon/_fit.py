"""Fits a model to measurements."""

import json
import math
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _core, _data, _frames, _inputs, _plots
from ._data import Data
from ._errors import InputError, note, warn
from ._extraction import NAMED_SHIFTS, UNUSED_ACCEPT, StartOfFit
from ._frames import Frame
from ._inputs import DEFAULTS, Floats, Number, Path
from ._model import Estimate, Model
from ._pdf_set import accepted

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False)
class Fit:
    """The result of `fit`. Give its `model` to `Extraction`, or save it.

    `covariance` is in the order of `parameters`. `chi2` is that of the `kept` points, uncorrected;
    `rejected` are those that the sieve cut, and it scales chi² and the errors by the two factors. Both
    hold F2, with all its errors in quadrature. `pulls` are those of the correlated sources, and
    `residuals` those of the kept points after the shifts by them. `lower` is the fit at a lower
    minimum, if a restart found one. Of a flexible fit's parameters, the data decide `effective_parameters`,
    and its prior adds `chi2_of_prior`, which `chi2` leaves out.
    """

    model: Model
    parameters: dict[str, Estimate]
    covariance: Floats
    chi2: float
    dof: int
    probability: float
    kept: Data
    rejected: Data
    chi2_by_file: dict[str, float]
    pulls: dict[str, Estimate]
    lower: "Fit | None"
    warnings: tuple[str, ...]
    notes: tuple[str, ...]
    chi2_factor: float = 1.0
    error_factor: float = 1.0
    residuals: Floats = field(default_factory=lambda: np.empty(0))
    effective_parameters: float = math.nan
    chi2_of_prior: float = 0.0
    _charts: Sequence[dict[str, Any]] = ()

    @property
    def degrees_of_freedom(self) -> int:
        """The command's name for `dof`."""
        return self.dof

    @property
    def points(self) -> int:
        """How many points were fitted, kept or rejected."""
        return len(self.kept) + len(self.rejected)

    @property
    def chi2_of_pulls(self) -> float:
        """The correlated sources' share of `chi2`."""
        return math.fsum(pull.value**2 for pull in self.pulls.values())

    @property
    def lower_minimum(self) -> "Fit | None":
        """The command's name for `lower`."""
        return self.lower

    def plot(self, ax: "Axes | None" = None, **style: Any) -> "Axes":
        """Draw the data and the fit, with each Q² raised above the last. `style` goes to `Axes.plot`."""
        return _plots.chart(self._drawn()[0], ax, style)

    def plot_pulls(self, ax: "Axes | None" = None, **style: Any) -> "Axes":
        """Draw each point's residual after the correlated shifts. `style` goes to `Axes.plot`."""
        data, pulls = self._drawn()
        return _plots.chart(pulls | {"physics": data["physics"]}, ax, style)

    def _drawn(self) -> Sequence[dict[str, Any]]:
        if not self._charts:
            raise InputError("this fit cannot be drawn, since its F2 is not finite beside the data")
        return self._charts

    def __repr__(self) -> str:
        points = f"{len(self.kept)} points, {len(self.rejected)} rejected"
        lines = [f"Fit to {points}: chi² = {self.chi2:.6g} for {self.dof} degrees of freedom"]
        width = max(map(len, self.parameters), default=0)
        if self.chi2_of_prior:
            # None of a correction's parameters means much alone.
            effective = f"{self.effective_parameters:.1f} effective parameters"
            lines.append(f"flexible, with {effective}; the prior adds a chi² of {self.chi2_of_prior:.2f}")
        else:
            lines += [
                f"{name:>{width}} = {it.value:.6g} ± {it.error:.2g}" for name, it in self.parameters.items()
            ]
        return "\n  ".join(lines + [f"warning: {warning}" for warning in self.warnings])


Measured: TypeAlias = Path | Frame | Data


def _result(found: dict[str, Any]) -> Fit:
    found["model"] = Model(found.pop("toml"))
    for key in ("covariance", "residuals"):
        found[key] = np.array(found[key], dtype=float)
    found["lower"] = found["lower"] and _result(found["lower"])
    for key in ("parameters", "pulls"):
        found[key] = {name: Estimate(value, math.inf if e is None else e) for name, value, e in found[key]}
    for key in ("kept", "rejected"):
        found[key] = Data(*np.reshape(found[key], (-1, 4)).T)
    for key in ("warnings", "notes"):
        found[key] = tuple(map(_core.advised, found[key]))
    return Fit(**found)


def _fixed(fix: str | Iterable[str] | Mapping[str, Number | None]) -> list[tuple[str, str | None]]:
    if isinstance(fix, Mapping):
        return [(name, _inputs.optional(name, value)) for name, value in fix.items()]
    fixed: dict[str, str | None] = {}
    for name, equals, text in (item.partition("=") for item in _inputs.names(fix)):
        value = text if equals else None
        if fixed.setdefault(name.strip(), value) != value:
            raise InputError(f"fix: gives {name.strip()!r} two values")
    return list(fixed.items())


def _bounds(bound: Any) -> list[tuple[str, list[float]]]:
    bound = {} if bound is None else bound
    if not isinstance(bound, Mapping) or any(np.shape(ends) != (2,) for ends in bound.values()):
        raise TypeError("bound must be {name: (low, high)}, with None for an open end")

    def end(value: float | None, open_end: float) -> float:
        return open_end if value is None else _inputs.number("bound", value)

    return [(name, [end(low, -math.inf), end(high, math.inf)]) for name, (low, high) in bound.items()]


def fit(
    data: Measured | Iterable[Measured],
    *,
    f2: Path | Model = DEFAULTS["f2"],
    x: Iterable[Number] | None = None,
    q2: Iterable[Number] | None = None,
    fix: str | Iterable[str] | Mapping[str, Number | None] = (),
    bound: Mapping[str, tuple[float | None, float | None]] | None = None,
    systematics: str = DEFAULTS["systematics"],
    cut: float = DEFAULTS["cut"],
    plain: bool = False,
    restarts: int | None = None,
    seed: int = DEFAULTS["fit_seed"],
    lowest: bool = False,
    flexible: bool = False,
    prior_width: float | None = None,
    covariance: Path | ArrayLike | None = None,
    r: float | str | None = None,
    percent: bool = False,
    columns: str | Sequence[str | None] | None = None,
    correlated: str | Sequence[str | None] | None = None,
    normalisation: float | Sequence[float] = 0,
    sqrt_s: float | Sequence[float | None] | None = None,
    beam_energy: float | Sequence[float | None] | None = None,
    accept: str | Iterable[str] | None = None,
    **physics: Any,
) -> Fit:
    """Fit the model `f2`, from its present values, to files, DataFrames or `Data`.

    A DataFrame's columns are named as a plain table's are. The keywords are the command's.

    x, q2: the ranges to fit, as (low, high).
    fix: the parameters to hold, by name or as {name: value}. bound: {name: (low, high)}.
    systematics: "quadrature", "additive" or "t0".
    cut: the sieve's cut on a point's chi². plain: minimise plain chi², with no sieve.
    restarts, seed, lowest: look for a lower minimum from so many other starts, and take it if `lowest`.
    flexible: free the form with a smooth correction, so that the errors cover the choice of form. The
        model keeps the order, scheme and coupling as its defaults.
    prior_width: a factor on the width of that correction's prior, 1 by default.
    covariance: a matrix or its file, for all points of the files and DataFrames, in place of their errors.
    r: F_L/(F2 - F_L), to turn cross sections into F2; or "predicted", for F_L from the model's own
        gluon, with the keywords of `Extraction` such as qcd, scheme and alphas.
    percent, columns, correlated, normalisation: what files cannot say for themselves: that errors are
        in percent; their columns, as "x,q2,f2,stat"; which are correlated; an error of each file's
        normalisation, in percent. The last three may be lists, with one entry for each file.
    sqrt_s, beam_energy: in GeV, for cross sections that come without y; once, or for each file.
    accept: a target, process or observable that a file states and is to pass as right, as its refusal
        quotes it; or a list of such.
    """
    is_one = isinstance(data, str | os.PathLike | Data | Mapping) or _frames.is_frame(data)
    sets: list[Any] = [data] if is_one else list(data)  # type: ignore[arg-type]
    if not all(isinstance(item, str | os.PathLike | Data) or _frames.is_frame(item) for item in sets):
        raise TypeError("data must be paths, DataFrames or Data; for arrays, give Data(x, q2, f2, error)")
    arrays = [item for item in sets if isinstance(item, Data)]
    tables = [item for item in sets if not isinstance(item, Data)]
    reading: dict[str, Any] = {
        "percent": percent or None,
        "columns": columns,
        "correlated": correlated,
        "normalisation": normalisation if np.any(normalisation) else None,
        "sqrt_s": sqrt_s,
        "beam_energy": beam_energy,
        "r": None if r == "predicted" or any(item.y is not None for item in arrays) else r,
    }
    if arrays and (given := [name for name, value in reading.items() if value is not None]):
        problem = f"{', '.join(given)}: can apply to files alone" + ", or to Data with y" * (given == ["r"])
        if not tables:
            raise InputError(problem)
        note([f"{problem}, and not to the Data beside them"])
    if covariance is not None and (arrays or not tables):
        raise InputError("covariance: can apply to files alone; give it as Data(..., covariance=)")
    if prior_width is not None and not flexible:
        raise InputError("prior_width: only a flexible fit has a prior; give flexible=True")
    reading |= {"percent": percent, "normalisation": normalisation, "r": r, "accept": accepted(accept)}
    # By identity, so that the default is told too if it is given.
    if plain and cut is not None and cut is not DEFAULTS["cut"]:
        warn(["cut is not used, since plain=True turns the sieve off"])
    if restarts == 0 and seed != DEFAULTS["fit_seed"]:
        warn(["seed is not used, since there are no restarts"])
    opens_set = physics.get("shift") not in NAMED_SHIFTS
    if reading["accept"] and not (tables or opens_set):
        warn([UNUSED_ACCEPT])
    start = StartOfFit(f2, accept=reading["accept"] if opens_set else None, **physics)
    request: dict[str, Any] = {
        "arrays": [_data.arrays(item) for item in arrays],
        "x": _inputs.limits("x", x),
        "q2": _inputs.limits("q2", q2),
        "fix": _fixed(fix),
        "bounds": _bounds(bound),
        "systematics": _inputs.word("systematics", systematics),
        "cut": None if _inputs.switch("plain", plain) or cut is None else _inputs.number("cut", cut),
        "restarts": None if restarts is None else _inputs.whole("restarts", restarts),
        "seed": _inputs.whole("seed", seed),
        "lowest": _inputs.switch("lowest", lowest),
        "flexible": _inputs.switch("flexible", flexible),
        "prior_width": None if prior_width is None else _inputs.number("prior_width", prior_width),
    }
    with _frames.scratch() as scratch:
        paths = [scratch.path(item) if _frames.is_frame(item) else item for item in tables]
        request["files"] = _data.files(paths, **reading)
        if not (covariance is None or isinstance(covariance, str | os.PathLike)):
            covariance = scratch.matrix(_data.matrix(covariance))
        request["covariance"] = covariance
        found = json.loads(scratch.renamed(_core.fit(start, request)))
    warn(found["warnings"])
    note(found["notes"])
    return _result(found)
