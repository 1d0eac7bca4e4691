"""F2 as a formula."""

import json
import math
import pathlib
import re
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from . import _core, _files
from ._inputs import Floats, Path


class Estimate(NamedTuple):
    """A fitted value and its standard deviation, which is zero if it was fixed."""

    value: float
    error: float


@dataclass(frozen=True)
class Model:
    """F2 as a formula, held as the text of a model file. It is checked when it is first used.

    A fitted one has its covariance and remembers its data. Give it as `f2` to `Extraction` or `fit`.
    A built-in one, or a file's, is Extraction(name).model.
    """

    toml: str

    def _facts(self) -> Any:
        return json.loads(_core.model(self.toml))

    @property
    def parameters(self) -> dict[str, Estimate]:
        """Each parameter's value and error. The error is zero where the model has none."""
        facts = self._facts()
        covariance = _covariance(facts)
        return {
            name: Estimate(value, 0.0 if covariance is None else math.sqrt(covariance[i, i]))
            for i, (name, value) in enumerate(facts["parameters"].items())
        }

    @property
    def covariance(self) -> Floats | None:
        """The covariance, in the order of `parameters`; None if the model has none."""
        return _covariance(self._facts())

    @property
    def provenance(self) -> dict[str, Any] | None:
        """What a fit rested on: its files, cuts and settings, chi² and warnings. None if no fit made it."""
        provenance: dict[str, Any] | None = self._facts()["provenance"]
        return provenance

    @property
    def defaults(self) -> dict[str, Any]:
        """The order, scheme, masses and coupling that a flexible fit stored, which `Extraction` takes unless told."""
        return self._facts()["defaults"] or {}

    def save(self, path: Path) -> None:
        """Write the model file, which the command's --f2 also takes."""
        _files.write(pathlib.Path(path), self.toml)

    def __repr__(self) -> str:
        name = re.search(r"^name *= *(.*)", self.toml, re.MULTILINE)
        return f"<Model {name[1] if name else 'with no name'}>"


def _covariance(facts: dict[str, Any]) -> Floats | None:
    stored, names = facts["covariance"], list(facts["parameters"])
    if stored is None:
        return None
    places = [names.index(name) for name in stored["parameters"]]
    whole = np.zeros((len(names), len(names)))
    # A file may hold the lower triangle alone.
    for place, row in zip(places, stored["matrix"], strict=True):
        whole[place, places[: len(row)]] = whole[places[: len(row)], place] = row
    return whole
