"""Extracts HOPPET's gluon from HOPPET's own NLO F2. The error must fall as alpha_s², and LO's as alpha_s.

Usage: extract_from_hoppet.py PATH_OF_F2GLUON
"""

import csv
import math
import subprocess
import sys
import tempfile
from pathlib import Path

import hoppet

Q = 10.0
POINTS = (1e-4, 1e-2, 0.1)
COUPLINGS = (0.2, 0.1, 0.05, 0.025)


def shape(x):
    return x**-0.25 * (1 - x) ** 5


def partons(x, _q):
    quarks = [0.25 * shape(x)] * 4
    return [0.0, 0.0, *quarks, 4 * shape(x), *quarks, 0.0, 0.0]


def write_f2(alpha_s, path):
    hoppet.Evolve(alpha_s, Q, 2, 1.0, partons, Q)
    hoppet.InitStrFct(2, False, 1.0, 1.0)
    rows = ["x,q2,f2"]
    for q in (Q * math.exp(0.1 * k) for k in range(-3, 4)):
        for x in (math.exp(-10 * (k / 200) ** 1.5) for k in range(1, 201)):
            rows.append(f"{x!r},{q * q!r},{hoppet.StrFct(x, q, q, q)[hoppet.iF2EM]!r}")
    path.write_text("\n".join(rows) + "\n")


def errors(command, path, alpha_s, order):
    options = f"--x {','.join(map(str, POINTS))} --q2 {Q * Q} --scheme nf4 --alphas {alpha_s} --qcd {order}"
    arguments = [command, "gluon", "--f2", path, *options.split(), "--format", "csv"]
    output = subprocess.run(arguments, capture_output=True, text=True, check=True).stdout
    return [float(row["g"]) / (4 * shape(float(row["x"]))) - 1 for row in csv.DictReader(output.splitlines())]


def main(command):
    hoppet.SetFFN(4)
    hoppet.StartExtended(11.0, 0.05, 5.0, 20.0, 0.005, 2, -6, hoppet.factscheme_MSbar)
    # The plain StartStrFct would sum the charges of five flavours.
    hoppet.StartStrFctExtended(2, 4, hoppet.scale_choice_Q, 91.2, True, 80.4, 91.2)
    found = {"lo": [], "nlo": []}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "f2.csv")
        for alpha_s in COUPLINGS:
            write_f2(alpha_s, path)
            for order, rows in found.items():
                rows.append(errors(command, path, alpha_s, order))
                print(f"alpha_s = {alpha_s}, {order}:", *(f"{100 * error:+.4f}%" for error in rows[-1]))
    # The constants allow for the next order, which at small x is not much smaller.
    for alpha_s, lo, nlo in zip(COUPLINGS, found["lo"], found["nlo"], strict=True):
        assert all(abs(error) < 0.35 * alpha_s**2 for error in nlo), (alpha_s, nlo)
        assert all(error > alpha_s for error in lo[:2]), (alpha_s, lo)
    for order, power in (("lo", 1), ("nlo", 2)):
        for before, after in zip(found[order][-2][:2], found[order][-1][:2], strict=True):
            assert abs(math.log2(before / after) - power) < 0.25, (order, before, after)


if __name__ == "__main__":
    main(sys.argv[1])
