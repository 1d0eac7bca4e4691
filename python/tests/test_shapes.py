"""No shape is guessed in silence, and a bad value is told with its index."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import f2gluon
from f2gluon import Data, Extraction, InputError, PdfSet, audit

X, Q2 = np.array([1e-4, 1e-3, 1e-2]), np.array([5.0, 10.0, 20.0])
F2, ERROR = np.array([1.2, 0.9, 0.6]), np.array([0.01, 0.02, 0.03])
NAMED_X, NAMED_Q2 = xr.DataArray(X, dims="x"), xr.DataArray(Q2, dims="q2")


def test_named_axes_broadcast_by_name():
    extraction = Extraction()
    grid = extraction.gluon(X[:, None], Q2)
    assert (extraction.gluon(NAMED_X, NAMED_Q2) == grid).all()
    assert (extraction.gluon(NAMED_X, xr.DataArray(Q2, dims="x")) == grid.diagonal()).all()
    assert PdfSet("examples/synthetic-set").gluon(NAMED_X, NAMED_Q2).shape == (3, 3)
    values = xr.DataArray(grid.T, dims=("q2", "x"))
    result = audit(values, NAMED_X, NAMED_Q2)
    assert result.passed and result.points == 9
    data = Data(NAMED_X, NAMED_Q2, values, xr.DataArray(ERROR, dims="x"))
    assert (data.f2 == grid.ravel()).all() and (data.error == ERROR.repeat(3)).all()


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Extraction().gluon(NAMED_X, xr.DataArray(Q2[:2], dims="x")), "do not match"),
        (lambda: Data(NAMED_X, NAMED_Q2, np.ones((3, 3)), 1), "no named axes"),
        (lambda: Data(NAMED_X, 5, NAMED_X, NAMED_Q2), "would repeat"),
        (lambda: Data(X, Q2, F2, [ERROR, ERROR]), "their mean"),
        (lambda: Data(X, Q2, F2, np.diag(ERROR)), "covariance="),
        (lambda: Data(X, Q2, F2, ERROR, correlated={"a": np.ones((2, 3))}), r"correlated\['a'\] has the"),
        (lambda: Data(X, Q2, F2, ERROR, y=np.ones((2, 3))), "y has the shape"),
        (lambda: Data(X, Q2[:2, None], F2, ERROR), "3 values for the 6 points"),
        (lambda: Data(1e-3, 5, 1.0, ERROR), "error has the shape"),
    ],
)
def test_what_would_multiply_the_points_is_refused(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_a_column_is_a_list():
    for data in (Data(X, Q2, F2, ERROR[:, None]), Data(X, Q2, F2[:, None], ERROR)):
        assert np.array_equal([data.x, data.q2, data.f2, data.error], [X, Q2, F2, ERROR])


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: Extraction().gluon(pd.Series(X), pd.Series(Q2, index=[2, 1, 0])), "paired by position"),
        (lambda: Data(X, Q2[:, None], NAMED_X * NAMED_Q2, 1), "only f2 has named axes"),
        (lambda: Extraction().tradeoff([X[:2], X[1:]], 5, max_digits=5), "taken as a list"),
        (lambda: Extraction(accept="deuteron"), "accept is not used"),
    ],
)
def test_what_may_have_been_meant_otherwise_is_told(call, words):
    with pytest.warns(f2gluon.F2GluonWarning, match=words):
        call()


@pytest.mark.parametrize(
    ("call", "ending"),
    [
        (lambda e: e.gluon([1e-3, 1e-3, 2, 3], 5), "x = 2.*index 2"),
        (lambda e: e.gluon([2, 1e-3], 5), "x = 2.*index 0"),
        (lambda e: e.fl(X, [[5], [-1]]), r"Q² = -1.*index \(1, 0\)"),
        (lambda e: e.gluon(["1e-3", "small"], 5), "index 1"),
        (lambda e: e.gluon([1e-3, None], 5), "index 1"),
        (lambda e: e.gluon(np.ma.masked_greater(X, 5e-3), 5), "index 2"),
        (lambda e: e.alpha_s([5, np.nan]), "index 1"),
        (lambda e: e.budget(X, [5, 10, 0]), "index 2"),
        (lambda _: audit([1, 1], [1e-3, 2], 5), "x = 2.*index 1"),
        (lambda _: audit([1, None], [1e-3, 1e-2], 5), "index 1"),
        (lambda _: PdfSet("examples/synthetic-set").gluon([1e-3, 1e-20], 10), "index 1"),
        (lambda _: f2gluon.fit(Data(X, Q2, [1, np.nan, 1], 1)), "f2 = nan.*index 1"),
        (lambda _: f2gluon.fit(Data(X, Q2, F2, [1, 1, 0])), "error = 0.*index 2"),
    ],
)
def test_a_bad_value_is_told_with_its_index(call, ending):
    with pytest.raises((InputError, TypeError), match=rf"{ending}\)$"):
        call(Extraction())


def test_a_fault_of_all_points_has_no_index():
    with pytest.raises(InputError, match="Q² = -1") as raised:
        Extraction().gluon(X, -1)
    assert "index" not in str(raised.value)
