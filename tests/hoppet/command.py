"""Runs f2gluon on tables of F2."""

import csv
import subprocess

import numpy as np

GRID_X = np.exp(-10 * (np.arange(1, 201) / 200) ** 1.5)


def write_f2(path, f2, q2, step):
    """Tabulates `f2`(xs, q2) at seven Q² about `q2`, `step` apart in their logarithm."""
    rows = ["x,q2,f2"]
    for scale in q2 * np.exp(step * np.arange(-3, 4)):
        rows += [f"{x},{scale},{value}" for x, value in zip(GRID_X, f2(GRID_X, scale), strict=True)]
    path.write_text("\n".join(rows) + "\n")


def gluon(command, f2, xs, q2s, options):
    """The columns of `f2gluon gluon`, by name."""
    points = ["--x", ",".join(map(str, xs)), "--q2", ",".join(map(str, q2s))]
    arguments = [command, "gluon", "--f2", f2, *points, *options.split(), "--format", "csv"]
    result = subprocess.run(arguments, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stderr
    rows = list(csv.DictReader(result.stdout.splitlines()))
    return {name: np.array([float(row[name]) for row in rows]) for name in rows[0] if name != "flags"}
