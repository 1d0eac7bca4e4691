"""Checks the simulated protons against their reference values, and recovers their gluons from their F2.

Usage: recover.py PATH_OF_F2GLUON
"""

import csv
import sys
import tempfile
from pathlib import Path

import numpy as np
import protons
from command import gluon, write_f2

REFERENCE = Path(__file__).parent.parent / "reference" / "protons.csv"
POINTS = np.geomspace(2e-4, 0.03, 9)
ORDERS = {2: "nlo", 3: "nnlo"}
MASSES = f"--scheme general-mass --mc {protons.CHARM} --mb {protons.BOTTOM}"
# By loops and Q²: the largest error allowed in G and in F_L. Where there is none, it is only shown.
ALLOWED = {
    2: {5: (None, None), 10: (0.02, 0.03), 30: (0.02, 0.03), 100: (0.02, 0.03), 1000: (0.02, 0.03)},
    3: {5: (None, None), 10: (0.055, None), 30: (0.025, None), 100: (0.025, None), 1000: (0.025, None)},
}


def check_reference(name, loops):
    with REFERENCE.open() as file:
        rows = [row for row in csv.DictReader(file) if (row["proton"], int(row["loops"])) == (name, loops)]
    assert len(rows) == 20
    for row in rows:
        x, q2 = [float(row["x"])], float(row["q2"])
        functions = [
            *protons.gluon(x, q2),
            *protons.massless(x, q2)[:, 0],
            *protons.structure_functions(x, q2)[:, 0],
        ]
        expected = [float(row[column]) for column in ("g", "f2_massless", "fl_massless", "f2", "fl")]
        np.testing.assert_allclose(functions, expected, rtol=1e-4)


def check_coupling(command, loops):
    """The default coupling against HOPPET's, on both sides of each threshold."""
    scales = [2.1, 2.2, 5, 20.2, 20.3, 100, 5e4]
    options = f"--alphas 0.118@91.2,loops={loops},exact,mc={protons.CHARM} --details"
    ours = gluon(command, "hera", [0.01], scales, options)["alpha_s"]
    worst = np.abs(ours / [protons.alpha_s(q2) for q2 in scales] - 1).max()
    print(f"alpha_s at {loops} loops differs by at most {worst:.1e}")
    assert worst < 1e-6


def recover(command, path, name, loops):
    for q2, allowed in ALLOWED[loops].items():
        write_f2(path, lambda xs, scale: protons.structure_functions(xs, scale)[0], q2, 0.08)
        found = gluon(command, path, POINTS, [q2], f"--qcd {ORDERS[loops]} {MASSES} --also fl")
        truth = {"g": protons.gluon(POINTS, q2), "fl": protons.structure_functions(POINTS, q2)[1]}
        errors = [np.abs(found[column] / values - 1).max() for column, values in truth.items()]
        print(f"{name}, {ORDERS[loops]}, Q² = {q2}: G within {errors[0]:.2%}, F_L within {errors[1]:.2%}")
        assert all(limit is None or error < limit for error, limit in zip(errors, allowed, strict=True))


def main(command):
    with tempfile.TemporaryDirectory() as folder:
        for name, loops in [("herapdf-nlo", 2), ("steep", 2), ("herapdf-nnlo", 3), ("steep", 3)]:
            protons.evolve(protons.PROTONS[name], loops)
            if (name, loops) == ("steep", 3):
                check_coupling(command, loops)
            else:
                check_reference(name, loops)
            if name == "herapdf-nlo":
                check_coupling(command, loops)
            recover(command, Path(folder, "f2.csv"), name, loops)


if __name__ == "__main__":
    main(sys.argv[1])
