"""The fits of docs/fitting.md as linear maps from the data to G, so that a further experiment costs nothing."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import tomllib
from command import gluon
from experiment import POINTS
from numpy.polynomial.chebyshev import chebvander
from scipy.linalg import solve_triangular
from scipy.optimize import least_squares

HERA = tomllib.loads(Path(__file__).parents[2].joinpath("src", "model", "hera.toml").read_text())
# Any smooth F2 at one Q² is a sum of so many shapes, which is found from its values at the nodes.
SHAPES = 32
NODES = np.exp(-5.5 * (1 - np.cos(np.linspace(0.05, np.pi, 100))))
# An imaginary step in ln Q² gives the slope with no loss of digits.
STEP = 1e-20


def shapes(x):
    return chebvander(1 - 2 * x**0.3, SHAPES - 1) * (x**-0.2 * (1 - x) ** 3)[:, None]


def shape_as_model(degree, factor):
    polynomials = "".join(f't{n} = "2*t{n // 2}*t{n - n // 2} - t{n % 2}"\n' for n in range(2, degree + 1))
    f2 = f"{factor}*t{degree}*x^-0.2*(1 - x)^3"
    return f'format = 1\nf2 = "{f2}"\n[definitions]\nt0 = "1"\nt1 = "1 - 2*x^0.3"\n{polynomials}'


class Extraction:
    """The command's map from any F2 to the cross sections of an experiment, and then to G at `POINTS`."""

    def __init__(self, command, physics, experiment, folder):
        self.experiment = experiment
        places = [*zip(experiment.x, experiment.q2, strict=True), *POINTS]
        all_x, all_q2 = (np.unique(column) for column in zip(*places, strict=True))
        self.q2 = all_q2
        self.scale_of_row = np.searchsorted(all_q2, [q2 for _, q2 in places])
        rows = self.scale_of_row * len(all_x) + np.searchsorted(all_x, [x for x, _ in places])
        data, points = np.split(rows, [len(experiment.x)])

        def results(degree, factor):
            model = Path(folder, "shape.toml")
            model.write_text(shape_as_model(degree, factor))
            found = gluon(command, model, all_x, all_q2, f"{physics} --also fl --tolerance 1e-9")
            return [*(found["f2"][data] - experiment.weight_of_fl * found["fl"][data]), *found["g"][points]]

        plain, rising = (
            np.array([results(n, factor) for n in range(SHAPES)]).T for factor in ("1", "ln(q2)")
        )
        to_shapes = np.linalg.pinv(shapes(NODES), rcond=1e-6)
        self.of_f2 = plain @ to_shapes
        self.of_slope = (rising - np.log(all_q2)[self.scale_of_row, None] * plain) @ to_shapes

    def __call__(self, f2):
        """`f2`(x, q2) may give several functions, along a last axis."""
        values = f2(NODES, self.q2[:, None] * np.exp(1j * STEP))
        results = np.empty((len(self.scale_of_row), *values.shape[2:]))
        for scale, value in enumerate(values):
            rows = self.scale_of_row == scale
            results[rows] = self.of_f2[rows] @ value.real + self.of_slope[rows] @ value.imag / STEP
        return np.split(results, [len(self.experiment.x)])


def form(parameters, x, q2):
    """That of `hera`."""
    names = dict(
        zip(HERA["parameters"], parameters, strict=True), x=x, q2=q2, ln=np.log, exp=np.exp, sqrt=np.sqrt
    )
    for name, formula in {**HERA["definitions"], **HERA["piece"][0]}.items():
        names[name] = eval(formula.replace("^", "**"), names)
    return names["f2"]


def slopes_of_form(parameters, x, q2):
    steps = 1e-5 * np.eye(len(parameters))
    return (
        np.stack([form(parameters + step, x, q2) - form(parameters - step, x, q2) for step in steps], -1)
        / 2e-5
    )


def correction(experiment, x, q2):
    """Each term, times its standard deviation in the prior."""
    i, j = np.arange(12)[:, None], np.arange(5)
    prior = 0.15 * 0.4**j / (1 + (i / 3) ** 2)
    s, of_data = (np.log(np.log(1 + scale / 0.05)) for scale in (q2, experiment.q2))
    in_q2 = chebvander((2 * s - of_data.max() - of_data.min()) / np.ptp(of_data), j.size - 1)
    in_x = chebvander(1 - 2 * x ** (np.log(0.3) / np.log(experiment.x.min())), i.size - 1)
    terms = in_x[..., None] * in_q2[..., None, :] * prior
    return terms.reshape(*terms.shape[:2], -1)


@dataclass(frozen=True)
class LinearFit:
    """G at `POINTS` for the data `around`, its response to the data, and its error."""

    around: np.ndarray
    gluon: np.ndarray
    response: np.ndarray
    error: np.ndarray

    def __call__(self, measured):
        return self.gluon + (measured - self.around) @ self.response.T


def fits(extraction, truth):
    """Of the form alone and the flexible one, for data near the cross sections `truth`."""
    experiment = extraction.experiment
    whiten = solve_triangular(
        np.linalg.cholesky(experiment.covariance(truth)), np.eye(len(truth)), lower=True
    )

    def fit(parameters, terms, weight_of_prior):
        of_data, of_gluon = extraction(terms)
        design = whiten @ of_data
        covariance = np.linalg.inv(design.T @ design + weight_of_prior * np.eye(design.shape[1]))
        response = of_gluon @ covariance @ design.T @ whiten
        error = np.sqrt(np.diag(of_gluon @ covariance @ of_gluon.T))
        return LinearFit(*extraction(lambda x, q2: form(parameters, x, q2)), response, error)

    start = np.array(list(HERA["parameters"].values()))
    best = least_squares(
        lambda parameters: whiten @ (extraction(lambda x, q2: form(parameters, x, q2))[0] - truth),
        start,
        lambda parameters: whiten @ extraction(lambda x, q2: slopes_of_form(parameters, x, q2))[0],
        method="lm",
    ).x
    return (
        fit(best, lambda x, q2: slopes_of_form(best, x, q2), 0),
        fit(start, lambda x, q2: form(start, x, q2)[..., None] * correction(experiment, x, q2), 1),
    )
