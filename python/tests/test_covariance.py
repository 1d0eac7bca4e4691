"""Covariances go in and out, and a flexible fit's model is an ordinary one."""

import json
import pickle
import warnings

import numpy as np
import pandas as pd
import pytest
from conftest import columns, command

import f2gluon
from f2gluon import Data, Extraction, InputError, Model, fit

X, Q2 = np.geomspace(1e-3, 1e-2, 4), np.array([[10.0], [30.0]])
LINEAR = Model("format = 1\nf2 = 'n*x^-0.2*(1 - x)^4*ln(q2)'\n[parameters]\nn = 1")
SHAPE = (X**-0.2 * (1 - X) ** 4 * np.log(Q2)).ravel()
VALUES = (0.3 * SHAPE + 0.05 * np.sin(np.arange(8))).reshape(2, 4)
MATRIX = 0.05**2 * 0.6 ** abs(np.subtract.outer(np.arange(8), np.arange(8)))
FILE = "examples/synthetic-f2.csv"


def test_the_covariance_and_the_replicas_are_the_commands():
    files = "--covariance c.csv --replicas r.csv --count 5 --seed 7"
    command(f"gluon --f2 zeus-refit --x 1e-3,1e-2 --q2 10,30 {files}")
    extraction, x = Extraction("zeus-refit"), [1e-3, 1e-2]
    matrix, replicas = extraction.covariance(x, Q2), extraction.replicas(x, Q2, 5, seed=7)
    assert (matrix == np.loadtxt("c.csv", delimiter=",")).all()
    assert (replicas == np.loadtxt("r.csv", delimiter=",").reshape(5, 2, 2)).all()
    assert matrix.diagonal() == pytest.approx(extraction.g_err(x, Q2).ravel() ** 2)
    assert extraction.covariance(1e-3, 10).shape == (1, 1)
    assert extraction.replicas(1e-2, 30, 5, seed=7) == pytest.approx(replicas[:, 1, 1])


@pytest.mark.parametrize("order", ["nlo", "nnlo"])
def test_the_gluons_from_hera_need_no_other_keyword_and_warn_of_nothing(order):
    table = columns(f"gluon --f2 hera-{order} --x 1e-3,1e-2 --q2 30")
    with warnings.catch_warnings(record=True) as seen:
        warnings.simplefilter("always")
        extraction = pickle.loads(pickle.dumps(Extraction(f"hera-{order}")))
        gluon, matrix = extraction.gluon([1e-3, 1e-2], 30), extraction.covariance([1e-3, 1e-2], 30)
    assert not seen and extraction.settings["qcd"] == extraction.model.defaults["qcd"] == order
    assert gluon.tolist() == table["g"].astype(float).tolist()
    assert np.sqrt(matrix.diagonal()) == pytest.approx(table["g_err"].astype(float))


def test_a_fixed_form_is_told_of_once():
    extraction = Extraction("zeus-refit")
    with pytest.warns(f2gluon.F2GluonNote, match="flexible=True"):
        extraction.g_err(1e-3, 10)
    with warnings.catch_warnings(record=True) as seen:
        warnings.simplefilter("always")
        extraction.covariance(1e-3, 10)
    assert not seen


def as_frame():
    x, q2 = (array.ravel() for array in np.broadcast_arrays(X, Q2))
    return pd.DataFrame({"x": x, "q2": q2, "f2": VALUES.ravel(), "error": 1.0})


@pytest.mark.parametrize(
    "given",
    [
        lambda: {"data": Data(X, Q2, VALUES, covariance=MATRIX)},
        lambda: {"data": as_frame(), "covariance": MATRIX},
        lambda: np.savetxt("m.txt", MATRIX) or {"data": as_frame(), "covariance": "m.txt"},
        lambda: {
            "data": Data(X, Q2, VALUES, covariance=MATRIX - 1e-4, correlated={"offset": 0.01}),
            "systematics": "additive",
        },
    ],
)
def test_a_fit_with_a_matrix_is_generalised_least_squares(given):
    weights = np.linalg.solve(MATRIX, SHAPE)
    best = weights @ VALUES.ravel() / (weights @ SHAPE)
    rest = VALUES.ravel() - best * SHAPE
    result = fit(**given(), f2=LINEAR, plain=True)
    assert result.parameters["n"] == pytest.approx((best, (weights @ SHAPE) ** -0.5))
    assert result.chi2 == pytest.approx(rest @ np.linalg.solve(MATRIX, rest))


def test_a_flexible_fit_is_the_commands_and_its_model_travels():
    options = {"f2": "hera", "q2": (5, 200), "restarts": 0, "scheme": "nf4", "alphas": 0.2}
    line = "--f2 hera --q2 5:200 --restarts 0 --scheme nf4 --alphas 0.2 --flexible --prior-width 2"
    printed = json.loads(command(f"fit {FILE} {line} --format json"))
    with warnings.catch_warnings(record=True) as seen:
        warnings.simplefilter("always")
        result = pickle.loads(pickle.dumps(fit(FILE, flexible=True, prior_width=2, **options)))
        extraction = pickle.loads(pickle.dumps(Extraction(result.model)))
        error = extraction.g_err(3e-3, 20)
    assert not [it for it in seen if "leaves out the choice" in str(it.message)]
    for name in ("points", "chi2", "degrees_of_freedom", "effective_parameters", "chi2_of_prior"):
        assert getattr(result, name) == printed[name]
    assert "effective parameters" in repr(result) and result.model.provenance["prior_width"] == 2
    assert result.model.covariance == pytest.approx(result.covariance, rel=1e-12, abs=0)
    assert result.model.defaults["scheme"] == extraction.settings["scheme"] == "nf4"
    gluon = extraction.gluon(3e-3, 20)
    assert 0 < error < gluon == pytest.approx(float(extraction.enclose(3e-3, 20, 10)), rel=1e-9)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Extraction().covariance(X, 10), "has no covariance"),
        (lambda: Extraction("zeus-refit").replicas([1e-3, 2], 10), "index 1"),
        (lambda: Extraction("zeus-refit").replicas(X, 10, 10**9), "limit"),
        (lambda: Data(X, Q2, VALUES), "either error or covariance"),
        (lambda: Data(X, Q2, VALUES, 1, covariance=MATRIX), "either error or covariance"),
        (lambda: Data(X, Q2, VALUES, covariance=MATRIX.diagonal()), r"must have \(8, 8\)"),
        (lambda: fit(Data(X, Q2, VALUES, covariance=np.triu(MATRIX)), f2=LINEAR), "not symmetric"),
        (lambda: fit(Data(X, Q2, VALUES, covariance=-MATRIX), f2=LINEAR), "not positive"),
        (lambda: fit(Data(X, Q2, VALUES, covariance=MATRIX - 2e-3), f2=LINEAR), "not positive"),
        (lambda: fit(as_frame(), covariance=MATRIX[1:, 1:], f2=LINEAR), "^covariance: the data have 8"),
        (lambda: fit(Data(X, Q2, VALUES, 1), covariance=MATRIX), "Data"),
        (lambda: fit(FILE, prior_width=1), "flexible=True"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises((InputError, TypeError), match=cause):
        call()
