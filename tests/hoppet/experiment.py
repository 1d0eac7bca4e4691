"""HERA's experiment, repeated on a simulated proton. Its points and errors are used, and not its values."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import protons

ENERGIES = (920, 820, 575, 460)
LOWEST_Q2, HIGHEST_Q2 = 3.5, 400
# Fifteen points inside the data: for each Q², its x.
INSIDE = {
    5: [2e-4, 1e-3, 3e-3, 1e-2],
    10: [2e-4, 1e-3, 3e-3, 1e-2],
    30: [1e-3, 3e-3, 1e-2, 3e-2],
    100: [3e-3, 1e-2, 3e-2],
}
POINTS = [(x, q2) for q2, xs in INSIDE.items() for x in xs]


def true_gluon():
    """At `POINTS`, of the proton that HOPPET holds."""
    return np.concatenate([protons.gluon(xs, q2) for q2, xs in INSIDE.items()])


@dataclass(frozen=True)
class Experiment:
    """The errors are shares of the cross section: each point's own, and a column for each correlated source."""

    x: np.ndarray
    q2: np.ndarray
    y: np.ndarray
    own: np.ndarray
    shared: np.ndarray

    @classmethod
    def of_hera(cls, folder):
        paths = [Path(folder, "hera", f"HERA1+2_NCep_{energy}.dat") for energy in ENERGIES]
        table = np.concatenate([np.genfromtxt(path, names=True) for path in paths])
        table = table[(table["Q2"] >= LOWEST_Q2) & (table["Q2"] <= HIGHEST_Q2)]
        sources = [table[name] for name in table.dtype.names if name.startswith(("sys", "delta"))]
        own = np.hypot(table["stat"], table["uncor"])
        return cls(table["x"], table["Q2"], table["y"], own / 100, np.column_stack(sources) / 100)

    @property
    def weight_of_fl(self):
        return self.y**2 / (1 + (1 - self.y) ** 2)

    def cross_sections(self):
        """Of the proton that HOPPET holds."""
        f2, fl = np.empty((2, len(self.x)))
        for q2 in np.unique(self.q2):
            rows = self.q2 == q2
            f2[rows], fl[rows] = protons.structure_functions(self.x[rows], q2)
        return f2 - self.weight_of_fl * fl

    def covariance(self, truth):
        return (np.diag(self.own**2) + self.shared @ self.shared.T) * np.outer(truth, truth)

    def measure(self, truth, count, random):
        """A row for each of `count` experiments."""
        points, sources = self.shared.shape
        noise = (
            self.own * random.normal(size=(count, points))
            + random.normal(size=(count, sources)) @ self.shared.T
        )
        return truth * (1 + noise)

    def write(self, path, truth, measured):
        table = np.column_stack([self.x, self.q2, self.y, measured, truth * self.own, 100 * self.shared])
        header = ",".join(["x,q2,y,sigma_red,stat", *(f"sys{k}%" for k in range(self.shared.shape[1]))])
        np.savetxt(path, table, fmt="%.7g", delimiter=",", header=header, comments="")
