import math
from decimal import Decimal

import numpy as np
import pytest

import f2gluon
from f2gluon import Extraction, assert_audit, audit

X, Q2 = np.geomspace(1e-5, 1e-2, 4), np.array([5.0, 20.0, 100.0])


def test_a_function_gets_two_floats():
    def mine(x, q2):
        assert type(x) is type(q2) is float
        return extraction.gluon(x, q2)

    extraction = Extraction(scheme="nf4", alphas=0.22)
    for x, q2, count in [(X, Q2, 12), (X[:, None], Q2, 12), (X[:3], Q2, 3), (X, 20, 4), ("1e-3", 7, 1)]:
        result = audit(mine, x, q2, extraction=extraction, rtol=1e-11)
        assert result.passed and len(result.rows) == count and not result.slips


def test_arrays_keep_their_digits_and_what_is_no_number_fails():
    values = [
        Decimal("30.093342550114999583477900876147"),
        "30.093342550114999583477900876",
        np.nan,
        math.inf,
    ]
    result = audit(values, "1e-4", 5, rtol=0, atol=1e-29)
    assert [row.status for row in result.rows] == ["pass", "fail", "fail", "fail"]
    assert not result and [row.line for row in result.failures] == [2, 3, 4]
    assert math.isnan(result.rows[2].ratio) and result.rows[2].error == math.inf
    assert audit(np.longdouble("30.093342550115"), 1e-4, 5, rtol=1e-14)
    assert audit(Extraction().h3(X, 20), X, 20, quantity="h3", rtol=1e-12)


def test_a_table():
    assert len(assert_audit("examples/synthetic-gluon.csv", rtol=1e-8).rows) == 12


def test_a_failed_assertion_shows_the_worst_points_and_the_slip():
    with pytest.raises(AssertionError) as raised:
        assert_audit(Extraction(mc=1.25).gluon, [1e-4, 0.00123456789], Q2)
    text = str(raised.value)
    assert "6 values: 0 pass, 6 fail" in text and "M_c is 1.25 GeV (mc='1.25')" in text
    assert "0.00123456789" in text.split("The worst:")[1] and "--" not in text


def test_lo_for_nlo_is_named():
    options = {"scheme": "nf4", "alphas": 0.22}
    result = audit(Extraction(**options).gluon, X[1:3], 20, extraction=Extraction(qcd="nlo", **options))
    assert "LO for NLO" in result.slips[0]


def test_the_fast_path_audits_itself():
    result = f2gluon.audit_self(seed=3)
    assert result.passed and min(row.digits for row in result.rows) >= 12


def test_bad_input():
    with pytest.raises(ZeroDivisionError):
        audit(lambda x, q2: 1 / 0, X, 5)
    with pytest.raises(TypeError, match="each value must be"):
        audit(lambda x, q2: None, X, 5)
    for arguments, cause in [(([], [], []), "no value"), (([1, 2], X, 5), "broadcast"), ((1, 2, 5), "x = 2")]:
        with pytest.raises(f2gluon.InputError, match=cause):
            audit(*arguments)
    with pytest.raises(f2gluon.InputError, match="negative"):
        audit(1, 1e-3, 5, rtol=-1)
