import json

import numpy as np
import pandas as pd
import pytest
from conftest import columns, command

import f2gluon
from f2gluon import Data, Extraction, Model, fit

FILE = "examples/synthetic-f2.csv"
POWER = Model("format = 1\nf2 = 'n*x^-p*(1 - x)^4*ln(q2)'\n[parameters]\nn = 1\np = 0.1")
X, Q2 = np.geomspace(1e-4, 0.1, 12), np.array([[5.0], [50.0]])
TRUTH = 0.3 * X**-0.2 * (1 - X) ** 4 * np.log(Q2)


def test_a_fit_to_a_file_is_the_commands():
    result = fit(FILE, fix={"xp": 0.05}, q2=(1, 1000), cut=9)
    printed = json.loads(command(f"fit {FILE} --fix xp=0.05 --q2 1:1000 --cut 9 --format json"))
    assert (result.chi2, result.covariance.tolist()) == (printed["chi2"], printed["covariance"])
    assert len(result.rejected) == printed["rejected"] and result.parameters["xp"] == (0.05, 0)
    assert "xp = 0.05 ± 0" in repr(result)
    result.model.save("model.toml")
    table, extraction = columns("gluon --f2 model.toml --x 1e-3 --q2 10"), Extraction(result.model)
    assert extraction.gluon(1e-3, 10) == float(table["g"][0])
    assert extraction.gluon_error(1e-3, 10) == float(table["g_err"][0])


def test_a_fit_to_arrays_finds_the_truth_and_the_outlier():
    values = TRUTH.copy()
    values[0, 3] *= 1.2
    result = fit(Data(X, Q2, values, 0.01 * TRUTH), f2=POWER)
    assert [it.value for it in result.parameters.values()] == pytest.approx([0.3, 0.2], rel=1e-8)
    assert result.rejected.x.tolist() == [X[3]] and result.dof == 21


def test_a_correlated_normalisation_goes_into_the_error_of_the_norm():
    data = Data(X, Q2, TRUTH, 1e-4 * TRUTH, correlated={"luminosity": 0.05 * TRUTH})
    result = fit(data, f2=POWER, systematics="t0", plain=True)
    assert result.parameters["n"] == pytest.approx((0.3, 0.015), rel=1e-3)
    assert result.pulls["luminosity"].value == pytest.approx(0, abs=1e-4)


def test_cross_sections_are_fitted_with_the_predicted_fl():
    truth = Extraction(Model(POWER.toml.replace("n = 1", "n = 0.3").replace("0.1", "0.2")), scheme="nf4")
    sigma = TRUTH - 0.8**2 / (1 + 0.2**2) * truth.fl(X, Q2)
    result = fit(Data(X, Q2, sigma, 0.01 * TRUTH, y=0.8), f2=POWER, r="predicted", scheme="nf4", plain=True)
    assert [it.value for it in result.parameters.values()] == pytest.approx([0.3, 0.2], rel=1e-6)


def test_a_poor_fit_warns_and_its_model_warns_again():
    with pytest.warns(f2gluon.F2GluonWarning) as seen:
        result = fit(Data(X, Q2, TRUTH, 0.01 * TRUTH), f2=POWER, bound={"p": (None, 0.15)}, plain=True)
    assert result.parameters["p"].value == 0.15 and any("poor fit" in str(it.message) for it in seen)
    with pytest.warns(f2gluon.F2GluonWarning) as seen:
        Extraction(result.model)
    assert any("poor fit" in str(it.message) for it in seen)


@pytest.mark.parametrize(
    ("call", "kind", "cause"),
    [
        (lambda: fit("nothing.csv"), FileNotFoundError, "nothing.csv"),
        (lambda: fit(TRUTH), TypeError, "Data"),
        (lambda: fit(FILE, fix="zz"), f2gluon.InputError, "zz"),
        (lambda: fit(FILE, fix="xp=0.05,xp=0.06"), f2gluon.InputError, "two values"),
        (lambda: fit(FILE, bound={"xp": 3}), TypeError, "low, high"),
        (lambda: fit({"x": X, "q2": Q2, "f2": TRUTH}), TypeError, "DataFrames"),
        (lambda: fit(Data(X, Q2, TRUTH, 1, y=0.5), r=-1), f2gluon.InputError, "R = -1"),
        (lambda: Data(X, Q2, TRUTH, 1, correlated=[TRUTH]), TypeError, "name of each source"),
        (lambda: fit(FILE, plain="no"), TypeError, "True or False"),
        (lambda: fit(FILE, q2=(10, 1)), f2gluon.InputError, "must rise"),
        (lambda: fit(FILE, normalisation=[1, 2]), f2gluon.InputError, "one for each file"),
        (lambda: fit(FILE, colour="red"), TypeError, "colour"),
        (lambda: fit(Data(X, Q2, TRUTH, -1), f2=POWER), f2gluon.InputError, "error"),
        (lambda: fit(Data(X, Q2, TRUTH, 1), percent=True), f2gluon.InputError, "files alone"),
        (lambda: Data(X, Q2.ravel(), 1, 1), f2gluon.InputError, "broadcast"),
    ],
)
def test_bad_input(call, kind, cause):
    with pytest.raises(kind, match=cause):
        call()


def test_a_dataframe_is_read_as_its_file_is():
    files = [f"examples/synthetic-sigma-{energy}.csv" for energy in (460, 920)]
    frames = [pd.read_csv(file, comment="#") for file in files]
    options = {"f2": "hera", "r": 0.25, "systematics": "t0", "restarts": 0, "plain": True}
    with pytest.warns(f2gluon.F2GluonWarning):
        of_files, result = (
            fit(files, **options),
            fit([frames[0], frames[1].set_index(["x", "q2"])], **options),
        )
    assert result.chi2 == pytest.approx(of_files.chi2, rel=1e-9) and len(result.pulls) == 3
    assert list(result.chi2_by_file) == result.model.provenance["files"] == ["DataFrame", "DataFrame2"]
    assert result.residuals @ result.residuals + result.chi2_of_pulls == pytest.approx(result.chi2)

    frames[0].loc[7, "x"] = 2
    with pytest.raises(f2gluon.InputError, match="^DataFrame, row at index 7: x = 2"):
        fit(frames[0], **options)


def test_a_ratio_turns_arrays_of_cross_sections_into_f2():
    y, r = np.linspace(0.1, 0.9, TRUTH.size).reshape(TRUTH.shape), 0.25
    share = 1 - y**2 / (1 + (1 - y) ** 2) * r / (1 + r)
    result = fit(Data(X, Q2, share * TRUTH, share * 0.01, y=y), f2=POWER, r=r, plain=True)
    assert result.kept.f2 == pytest.approx(TRUTH.ravel()) and result.kept.error == pytest.approx(0.01)


def test_a_model_tells_its_parameters_covariance_and_provenance():
    result = fit(FILE, fix={"xp": 0.05}, restarts=0)
    model = result.model
    assert model.parameters == result.parameters and (model.covariance == result.covariance).all()
    assert model.provenance["degrees_of_freedom"] == result.degrees_of_freedom == result.dof
    assert model.provenance["files"] == [FILE] and model.provenance["fixed"] == ["xp"]
    assert POWER.parameters == {"n": (1, 0), "p": (0.1, 0)} and POWER.covariance is POWER.provenance is None


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"plain": True, "cut": 6.0}, "cut is not used"),
        ({"restarts": 0, "seed": 5}, "seed is not used"),
        ({"accept": "deuteron"}, "accept is not used"),
        ({}, "added here in quadrature"),
    ],
)
def test_what_is_not_used_is_told(options, words):
    with pytest.warns(f2gluon.F2GluonWarning) as seen:
        fit(Data(X, Q2, TRUTH, 0.01, correlated={"size": 0.05 * TRUTH}), f2=POWER, **options)
    assert any(words in str(it.message) for it in seen)
