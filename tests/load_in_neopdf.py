"""Loads exported sets in NeoPDF and parton, and compares them with f2gluon between the knots.

Usage: load_in_neopdf.py PATH_OF_F2GLUON
"""

import csv
import math
import os
import subprocess
import sys
import tempfile

import numpy as np
import parton

TOLERANCE = 1e-4


def rows(*arguments):
    output = subprocess.run(
        [sys.argv[1], *arguments, "--format", "csv"], capture_output=True, text=True, check=True
    )
    return list(csv.DictReader(output.stdout.splitlines()))


with tempfile.TemporaryDirectory() as folder:
    os.environ["NEOPDF_DATA_PATH"] = folder
    from neopdf.pdf import PDF

    for name, source, members in (("Paper", "block-durand", 1), ("Refit", "zeus-refit", 9)):
        subprocess.run([sys.argv[1], "export", "--output", f"{folder}/{name}", "--f2", source], check=True)
        central, *errors = PDF.mkPDFs(name)
        assert 1 + len(errors) == members
        other = parton.mkPDF(name, members - 1, pdfdir=folder)
        x, q2 = np.array([1e-6, 1e-3]), np.array([10.0, 1e4])
        expected = [[[central, *errors][-1].xfxQ2(21, x, q2) for q2 in q2] for x in x]
        assert np.allclose(other.xfxQ2(21, x, q2), expected, rtol=TOLERANCE, atol=0)
        # The second grid is dense where the copies of x_P make G hardest to interpolate.
        worst = 0.0
        for x, q2 in (
            ("log:1.01e-9:1e-2:211", "log:1.001:9.9e7:173"),
            ("log:1e-3:1e-2:401", "log:1.001:300:307"),
        ):
            for index, row in enumerate(rows("gluon", "--x", x, "--q2", q2, "--f2", source, "--details")):
                point = float(row["x"]), float(row["q2"])
                found = central.xfxQ2(21, *point)
                worst = max(worst, abs(found / float(row["g"]) - 1))
                if index % 101 == 0:
                    # NeoPDF smooths over the small jump that the paper's rounded Lambdas leave at M_b.
                    if abs(point[1] / 20.25 - 1) > 0.05:
                        assert abs(central.alphasQ2(point[1]) / float(row["alpha_s"]) - 1) < TOLERANCE, point
                    spread = math.hypot(*(member.xfxQ2(21, *point) - found for member in errors))
                    assert abs(spread - float(row.get("g_err", 0))) <= 0.01 * spread + TOLERANCE * found, (
                        point
                    )
        print(f"{source}: NeoPDF differs by at most {worst:.1e}")
        assert worst < TOLERANCE

    # Past its table a reader freezes alpha_s, so the table goes on where the set ends.
    short = ["--output", f"{folder}/Short", "--q2", "5:50", "--alphas", "0.118@91.1876"]
    subprocess.run([sys.argv[1], "export", *short], check=True)
    assert abs(PDF.mkPDF("Short").alphasQ2(91.1876**2) / 0.118 - 1) < 1e-6
