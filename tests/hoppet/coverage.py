"""Repeats HERA's experiment on the simulated protons, and counts how often `g_err` covers their gluons.

Usage: coverage.py PATH_OF_F2GLUON

The fits are made by the maps of `linear`. For each proton the command fits one of the experiments too, and must agree.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import linear
import numpy as np
import protons
from command import gluon
from experiment import INSIDE, POINTS, Experiment, true_gluon

EXPERIMENTS = 1000
ORDERS = {2: "nlo", 3: "nnlo"}
MASSES = f"--scheme general-mass --mc {protons.CHARM} --mb {protons.BOTTOM}"
FIT = "--f2 hera --flexible --systematics t0 --r predicted --plain"
WITHIN_ONE = (0.6, 0.8)
LEAST_WITHIN_TWO = 0.92
LARGEST_MEDIAN_ERROR = 0.06
# The maps take t0 from the truth, and the command from its fit. That may move G and its error by these
# shares of the error.
LARGEST_SHIFT = 0.1
LARGEST_RESIZING = 0.02


def fitted_by_command(command, physics, data):
    """G and `g_err` at `POINTS`."""
    model = data.with_suffix(".toml")
    arguments = [command, "fit", data, *f"{FIT} {physics}".split(), "--output", model]
    result = subprocess.run(arguments, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stderr
    found = gluon(command, model, sorted({x for x, _ in POINTS}), INSIDE, "")
    chosen = [point in POINTS for point in zip(found["x"], found["q2"], strict=True)]
    return found["g"][chosen], found["g_err"][chosen]


def summary(name, pulls, errors):
    """`pulls` are distances from the truth over `g_err`, and `errors` are `g_err` over the truth."""
    one, two, median = np.mean(np.abs(pulls) < 1), np.mean(np.abs(pulls) < 2), np.median(errors)
    print(f"{name}: {one:.1%} within one g_err, {two:.1%} within two; median error {median:.1%}", flush=True)
    return one, two, median


def coverage(command, experiment, loops, folder):
    """The summary of the flexible fits."""
    order = ORDERS[loops]
    physics = f"--qcd {order} {MASSES}"
    extraction = linear.Extraction(command, physics, experiment, folder)
    random = np.random.default_rng(loops)
    of_form, of_flexible = [], []
    for name, proton in protons.PROTONS.items():
        protons.evolve(proton, loops)
        cross_sections, truth = experiment.cross_sections(), true_gluon()
        measured = experiment.measure(cross_sections, EXPERIMENTS, random)
        form, flexible = linear.fits(extraction, cross_sections)
        for results, fit in [(of_form, form), (of_flexible, flexible)]:
            results.append(((fit(measured) - truth) / fit.error, fit.error / truth))
        summary(f"{name}, {order}", *of_flexible[-1])

        experiment.write(folder / "data.csv", cross_sections, measured[0])
        found, error = fitted_by_command(command, physics, folder / "data.csv")
        shift = np.abs((found - flexible(measured[0])) / error).max()
        resizing = np.abs(flexible.error / error - 1).max()
        print(f"    the command's G differs by at most {shift:.2f} g_err, and its g_err by {resizing:.1%}")
        assert shift < LARGEST_SHIFT and resizing < LARGEST_RESIZING
    summary(f"ALL, {order}, the form alone", *zip(*of_form, strict=True))
    pulls, errors = map(np.array, zip(*of_flexible, strict=True))
    for q2 in INSIDE:
        chosen = [scale == q2 for _, scale in POINTS]
        summary(f"ALL, {order}, flexible, Q² = {q2}", pulls[..., chosen], errors[..., chosen])
    return summary(f"ALL, {order}, flexible", pulls, errors)


def main(command):
    data = os.environ.get("F2GLUON_DATA")
    if not data:
        print("skipped: the test of coverage needs HERA's points and errors, from F2GLUON_DATA")
        return
    experiment = Experiment.of_hera(data)
    with tempfile.TemporaryDirectory() as folder:
        one, two, median = coverage(command, experiment, 2, Path(folder))
        assert WITHIN_ONE[0] <= one <= WITHIN_ONE[1]
        assert two >= LEAST_WITHIN_TWO and median <= LARGEST_MEDIAN_ERROR
        coverage(command, experiment, 3, Path(folder))


if __name__ == "__main__":
    main(sys.argv[1])
