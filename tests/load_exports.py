"""Loads exported sets in NeoPDF, parton and LHAPDF, and compares them with f2gluon between the knots.

Usage: load_exports.py PATH_OF_F2GLUON [PYTHON_WITH_LHAPDF]
"""

import csv
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import parton

COMMAND, *LHAPDF_PYTHON = sys.argv[1:]
TOLERANCE = 1e-4
# The second grid is dense where the copies of x_P make G hardest to interpolate.
GRIDS = (("log:1.01e-9:1e-2:211", "log:1.001:9.9e7:173"), ("log:1e-3:1e-2:401", "log:1.001:300:307"))
# The errors are compared at one point in so many.
STRIDE = 101


# Each reader gives G and alpha_s at the points (x, Q²).
def in_neopdf(name, member, points):
    pdf = PDF.mkPDF(name, member)
    # It smooths over the small jump that the paper's rounded Lambdas leave at M_b.
    return [
        (pdf.xfxQ2(21, x, q2), pdf.alphasQ2(q2) if abs(q2 / 20.25 - 1) > 0.05 else None) for x, q2 in points
    ]


def in_parton(name, member, points):
    pdf = parton.mkPDF(name, member, pdfdir=folder)
    x, q2 = np.transpose(points)
    return [(g, None) for g in pdf.xfxQ2(21, x, q2, grid=False)]


def in_lhapdf(name, member, points):
    script = Path(__file__).with_name("ask_lhapdf.py")
    return json.loads(output(*LHAPDF_PYTHON, script, name, str(member), given=json.dumps(points)))


def output(*command, given=None):
    return subprocess.run(command, input=given, stdout=subprocess.PIPE, text=True, check=True).stdout


def check(name, members, options, ranges, grids):
    output(COMMAND, "export", "--output", f"{folder}/{name}", *options, *ranges)
    assert len(PDF.mkPDFs(name)) == members
    rows = []
    for x, q2 in grids:
        table = output(COMMAND, "gluon", "--x", x, "--q2", q2, *options, "--details", "--format", "csv")
        rows += csv.DictReader(table.splitlines())
    points = [(float(row["x"]), float(row["q2"])) for row in rows]
    own = np.array([(row["g"], row["alpha_s"], row.get("g_err", 0)) for row in rows], dtype=float)
    for title, read in READERS.items():
        found = np.array(read(name, 0, points), dtype=float)
        assert np.isfinite(found[:, 0]).all(), title
        worst = np.nanmax(np.abs(found / own[:, :2] - 1))
        print(f"{name}: G and alpha_s in {title} differ by at most {worst:.1e}")
        assert worst < TOLERANCE
        gluons = np.array([[g for g, _ in read(name, member, points[::STRIDE])] for member in range(members)])
        spread = np.linalg.norm(gluons - gluons[0], axis=0)
        assert (np.abs(spread - own[::STRIDE, 2]) <= 0.01 * spread + TOLERANCE * np.abs(gluons[0])).all(), (
            title
        )


READERS = {"NeoPDF": in_neopdf, "parton": in_parton} | ({"LHAPDF": in_lhapdf} if LHAPDF_PYTHON else {})

with tempfile.TemporaryDirectory() as folder:
    os.environ["NEOPDF_DATA_PATH"] = os.environ["LHAPDF_DATA_PATH"] = folder
    from neopdf.pdf import PDF

    check("Paper", 1, ["--f2", "block-durand"], [], GRIDS)
    check("Refit", 9, ["--f2", "zeus-refit"], [], GRIDS)
    # Past its table a reader freezes alpha_s, so the table goes on where the set ends.
    short = ["--qcd", "nlo", "--scheme", "nf4", "--alphas", "0.118@91.1876,loops=2"]
    check("Short", 1, short, ["--q2", "5:50"], [("log:1e-6:1e-2:23", "log:5.01:49.9:11")])
    check("Nnlo", 1, ["--qcd", "nnlo"], ["--q2", "10:50"], [("log:1e-6:1e-2:23", "log:10.01:49.9:11")])
    for title in READERS.keys() - {"parton"}:
        [(_, at_mz)] = READERS[title]("Short", 0, [(1e-3, 91.1876**2)])
        assert abs(at_mz / 0.118 - 1) < 1e-6, title

if not LHAPDF_PYTHON:
    print("SKIPPED: the exports were not loaded in LHAPDF, which needs micromamba to install it")
