"""Fits a model to measurements."""

import json
import math
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _core, _inputs
from ._errors import InputError, warn
from ._extraction import Extraction
from ._inputs import DEFAULTS, Floats, Number, Path
from ._model import Model


class Data:
    """Measurements of F2 as arrays, which broadcast.

    `error` is absolute, and no other point shares it. `correlated` maps the name of each shared
    source of error to the signed shift that it gives each value. With the inelasticity `y`, the values
    are reduced cross sections, for a fit with r="predicted".
    """

    def __init__(
        self,
        x: ArrayLike,
        q2: ArrayLike,
        f2: ArrayLike,
        error: ArrayLike,
        *,
        correlated: Mapping[str, ArrayLike] | None = None,
        y: ArrayLike | None = None,
    ) -> None:
        given = {"x": x, "q2": q2, "f2": f2, "error": error, "y": 0 if y is None else y}
        given |= {f"correlated[{name!r}]": shifts for name, shifts in (correlated or {}).items()}
        arrays = _inputs.broadcast(**{name: _inputs.floats(name, values) for name, values in given.items()})
        flat: list[Floats] = [array.flatten() for array in arrays]
        self.x, self.q2, self.f2, self.error = flat[:4]
        self.y = None if y is None else flat[4]
        self.correlated = dict(zip(correlated or {}, flat[5:], strict=True))

    def __len__(self) -> int:
        return len(self.x)

    def __repr__(self) -> str:
        return f"<Data: {len(self)} points, {len(self.correlated)} correlated sources>"


class Estimate(NamedTuple):
    """A fitted value and its standard deviation, which is zero if it was fixed."""

    value: float
    error: float


@dataclass(frozen=True, eq=False)
class Fit:
    """The result of `fit`. Give its `model` to `Extraction`, or save it.

    `covariance` is in the order of `parameters`. `chi2` is that of the `kept` points, uncorrected;
    `rejected` are those that the sieve cut. `pulls` are those of the correlated sources. `lower` is
    the fit at a lower minimum, if a restart found one.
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

    def __repr__(self) -> str:
        points = f"{len(self.kept)} points, {len(self.rejected)} rejected"
        lines = [f"Fit to {points}: chi² = {self.chi2:.6g} for {self.dof} degrees of freedom"]
        width = max(map(len, self.parameters), default=0)
        lines += [
            f"{name:>{width}} = {it.value:.6g} ± {it.error:.2g}" for name, it in self.parameters.items()
        ]
        return "\n  ".join(lines + [f"warning: {warning}" for warning in self.warnings])


Measured: TypeAlias = Path | Data


def _result(found: dict[str, Any]) -> Fit:
    found["model"] = Model(found.pop("toml"))
    found["covariance"] = np.array(found["covariance"], dtype=float)
    found["lower"] = found["lower"] and _result(found["lower"])
    for key in ("parameters", "pulls"):
        found[key] = {name: Estimate(value, math.inf if e is None else e) for name, value, e in found[key]}
    for key in ("kept", "rejected"):
        found[key] = Data(*np.reshape(found[key], (-1, 4)).T)
    for key in ("warnings", "notes"):
        found[key] = tuple(map(_core.advised, found[key]))
    return Fit(**found)


def _for_each(name: str, given: Any, count: int) -> list[Any]:
    """An option that is given once for all files, or as a list with one for each."""
    if not isinstance(given, list | tuple):
        return [given] * count
    if len(given) != count:
        raise InputError(f"{name}: must be given once, as in 'a,b,c', or as a list with one for each file")
    return list(given)


def _file(path: Path, columns: str | None, correlated: str | None, normalisation: float) -> dict[str, Any]:
    named = None if correlated is None else _inputs.names(correlated)
    listed = None if columns is None else _inputs.names(columns)
    return {"path": path, "columns": listed, "correlated": named, "normalisation": normalisation}


def _arrays(data: Data) -> dict[str, Any]:
    return {
        "points": np.column_stack([data.x, data.q2, data.f2, data.error]).tolist(),
        "y": None if data.y is None else data.y.tolist(),
        "correlated": [(name, shifts.tolist()) for name, shifts in data.correlated.items()],
    }


def _fixed(fix: str | Iterable[str] | Mapping[str, Number | None]) -> list[tuple[str, str | None]]:
    if isinstance(fix, Mapping):
        return [(name, _inputs.optional(name, value)) for name, value in fix.items()]
    parts = (item.partition("=") for item in _inputs.names(fix))
    return [(name.strip(), value if equals else None) for name, equals, value in parts]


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
    r: float | str | None = None,
    percent: bool = False,
    columns: str | Sequence[str | None] | None = None,
    correlated: str | Sequence[str | None] | None = None,
    normalisation: float | Sequence[float] = 0,
    **physics: Any,
) -> Fit:
    """Fit the model `f2`, from its present values, to files or `Data`. The keywords are the command's.

    x, q2: the ranges to fit, as (low, high).
    fix: the parameters to hold, by name or as {name: value}. bound: {name: (low, high)}.
    systematics: "quadrature", "additive" or "t0".
    cut: the sieve's cut on a point's chi². plain: minimise plain chi², with no sieve.
    restarts, seed, lowest: look for a lower minimum from so many other starts, and take it if `lowest`.
    r: F_L/(F2 - F_L), to turn cross sections into F2; or "predicted", for F_L from the model's own
        gluon, with the keywords of `Extraction` such as qcd, scheme and alphas.
    percent, columns, correlated, normalisation: what files cannot say for themselves: that errors are
        in percent; their columns, as "x,q2,f2,stat"; which are correlated; an error of each file's
        normalisation, in percent. The last three may be lists, with one entry for each file.
    """
    sets = [data] if isinstance(data, str | os.PathLike | Data) else list(data)
    if not all(isinstance(item, str | os.PathLike | Data) for item in sets):
        raise TypeError("data must be paths or Data; for arrays, give Data(x, q2, f2, error)")
    paths = [item for item in sets if not isinstance(item, Data)]
    constant_r = None if r is None or r == "predicted" else float(_inputs.floats("r", r))
    if not paths and (percent or columns or correlated or normalisation or constant_r is not None):
        raise InputError(
            "percent, columns, correlated, normalisation and a number for r apply to files alone"
        )
    start = Extraction(f2, **physics)
    each = {"columns": columns, "correlated": correlated, "normalisation": normalisation}
    files = map(_file, paths, *(_for_each(name, given, len(paths)) for name, given in each.items()))
    request = {
        "files": list(files),
        "arrays": [_arrays(item) for item in sets if isinstance(item, Data)],
        "percent": bool(percent),
        "r": constant_r,
        "predicted": r == "predicted",
        "x": _inputs.limits("x", x),
        "q2": _inputs.limits("q2", q2),
        "fix": _fixed(fix),
        "bounds": [
            (name, [-math.inf if low is None else low, math.inf if high is None else high])
            for name, (low, high) in (bound or {}).items()
        ],
        "systematics": systematics,
        "cut": None if plain else cut,
        "restarts": None if restarts is None else _inputs.whole("restarts", restarts),
        "seed": _inputs.whole("seed", seed),
        "lowest": bool(lowest),
    }
    found = json.loads(_core.fit(start, request))
    warn(found["warnings"])
    return _result(found)
