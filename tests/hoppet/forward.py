"""HOPPET's NNLO F2, its slope through alpha_s³, and F_L, against the table that the kernels are tested on.

Usage: forward.py [--write]
"""

import math
import sys
from pathlib import Path

import hoppet
import numpy as np
from massless import Q, partons, start_hoppet
from scipy.interpolate import CubicSpline

TABLE = Path(__file__).parent.parent / "reference" / "hoppet-forward.csv"
POINTS = np.array([1e-4, 1e-3, 1e-2, 0.03, 0.3, 0.5])
ALPHA_S = 0.2
BETA = (11 - 8 / 3, 102 - 152 / 3)


def by_order(function):
    """The terms in 1, a and a² of F2, and of F_L, for the partons that `function` gives."""
    hoppet.Evolve(ALPHA_S, Q, 3, 1.0, function, Q)
    hoppet.InitStrFct(3, True, 1.0, 1.0)
    orders = (hoppet.StrFctLO, hoppet.StrFctNLO, hoppet.StrFctNNLO)
    values = np.array([[order(float(x), Q, Q, Q) for x in POINTS] for order in orders])
    f2 = values[..., hoppet.iF2EM]
    return f2, f2 - 2 * POINTS * values[..., hoppet.iF1EM]


def splitting(loops):
    """That term of the present partons' slope, as partons."""
    v = np.linspace(0, 11, 881)
    values = [[0.0] * 13, *(hoppet.EvalSplit(math.exp(-it), Q, loops, 4) for it in v[1:])]
    spline = CubicSpline(v, np.array(values) * (ALPHA_S / (2 * math.pi)) ** loops)
    return lambda x, _q: spline(-math.log(x)).tolist()


def table():
    start_hoppet()
    f2, fl = by_order(partons)
    a = ALPHA_S / (4 * math.pi)
    slope = -BETA[0] * a * (f2[1] + 2 * f2[2]) - BETA[1] * a * a * f2[1]
    for loops, function in [(loops, splitting(loops)) for loops in (1, 2, 3)]:
        slope += by_order(function)[0][: 4 - loops].sum(axis=0)
    return np.array([POINTS, f2.sum(axis=0), slope, fl.sum(axis=0)]).T


if __name__ == "__main__":
    found = table()
    if sys.argv[1:] == ["--write"]:
        np.savetxt(TABLE, found, "%.6g", ",", header="x,f2,slope,fl", comments="")
    np.testing.assert_allclose(found, np.loadtxt(TABLE, delimiter=",", skiprows=1), rtol=2e-5)
