"""Extracts HOPPET's gluon from HOPPET's own F2. At each order its error must fall as the next power of alpha_s.

Usage: massless.py PATH_OF_F2GLUON
"""

import sys
import tempfile
from pathlib import Path

import hoppet
import numpy as np
from command import gluon, write_f2

Q = 10.0
POINTS = np.array([1e-4, 1e-2, 0.1])
COUPLINGS = (0.2, 0.1, 0.05, 0.025)
LOOPS = {"lo": 1, "nlo": 2, "nnlo": 3}


def shape(x):
    return x**-0.25 * (1 - x) ** 5


def partons(x, _q):
    quarks = [0.25 * shape(x)] * 4
    return [0.0, 0.0, *quarks, 4 * shape(x), *quarks, 0.0, 0.0]


def start_hoppet():
    hoppet.SetFFN(4)
    hoppet.StartExtended(11.0, 0.05, 5.0, 20.0, 0.005, 3, -6, hoppet.factscheme_MSbar)
    # The plain StartStrFct would sum the charges of five flavours.
    hoppet.StartStrFctExtended(3, 4, hoppet.scale_choice_Q, 91.2, True, 80.4, 91.2)


def f2(xs, q2):
    return [hoppet.StrFct(float(x), *[q2**0.5] * 3)[hoppet.iF2EM] for x in xs]


def errors(command, path, loops, orders):
    """For each of the `orders`, by coupling and x, when F2 has so many `loops`."""
    found = {order: [] for order in orders}
    for alpha_s in COUPLINGS:
        hoppet.Evolve(alpha_s, Q, loops, 1.0, partons, Q)
        hoppet.InitStrFct(loops, False, 1.0, 1.0)
        write_f2(path, f2, Q * Q, 0.2)
        for order, rows in found.items():
            columns = gluon(command, path, POINTS, [Q * Q], f"--scheme nf4 --alphas {alpha_s} --qcd {order}")
            rows.append(columns["g"] / (4 * shape(POINTS)) - 1)
            print(f"alpha_s = {alpha_s}, {order}:", *(f"{100 * error:+.5f}%" for error in rows[-1]))
    return {order: np.array(rows) for order, rows in found.items()}


def main(command):
    start_hoppet()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "f2.csv")
        found = errors(command, path, 2, ["lo", "nlo"]) | errors(command, path, 3, ["nnlo"])
    # The constants allow for the next order, which at small x is not much smaller.
    couplings = np.array(COUPLINGS)[:, None]
    assert np.all(np.abs(found["nlo"]) < 0.35 * couplings**2)
    assert np.all(found["lo"][:, :2] > couplings)
    for order, rows in found.items():
        powers = np.log2(rows[-2, :2] / rows[-1, :2])
        print(f"{order}: the error falls with the powers", powers.round(2))
        assert np.all(np.abs(powers - LOOPS[order]) < 0.25), order


if __name__ == "__main__":
    main(sys.argv[1])
