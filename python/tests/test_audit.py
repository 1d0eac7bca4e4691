import math
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

import f2gluon
from f2gluon import Extraction, assert_audit, audit

X, Q2 = np.geomspace(1e-5, 1e-2, 4), np.array([5.0, 20.0, 100.0])


def test_a_function_gets_two_floats():
    def mine(x, q2):
        assert type(x) is type(q2) is float
        return extraction.gluon(x, q2)

    extraction = Extraction(scheme="nf4", alphas=0.22)
    for x, q2, count in [(X, Q2, 12), (X[:, None], Q2, 12), (X[:3], Q2, 9), (X, 20, 4), ("1e-3", 7, 1)]:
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


def wrong_in_a_corner(x, q2):
    return Extraction().gluon(x, q2) * (1.1 if x < 5e-5 and q2 > 50 else 1)


def test_lists_of_one_length_give_every_pair_unless_told():
    for x in (X[:3], X[None, :3]):
        result = audit(wrong_in_a_corner, x, Q2)
        assert not result and "Checked at 9 points: a grid, with every pair of 3 x and 3 Q²" in repr(result)
    result = audit(wrong_in_a_corner, X[:3], Q2, layout="pairs")
    assert "Against LO; scheme: massive" in repr(result)
    assert result and result.points == 3 and result.layout.startswith("3 points: pairs")
    assert len(audit(wrong_in_a_corner, *map(np.ravel, np.meshgrid(X, Q2))).rows) == 12


def test_long_lists_are_paired_with_a_warning():
    with pytest.warns(f2gluon.F2GluonWarning, match="layout='pairs'"), pytest.raises(ZeroDivisionError):
        audit(lambda x, q2: 1 / 0, np.geomspace(1e-4, 1e-2, 101), np.geomspace(5, 50, 101))


def test_an_array_on_a_grid():
    values = Extraction().gluon(X[:3], Q2[:, None])
    assert audit(values, X[:3], Q2, layout="grid") and not audit(values.T, X[:3], Q2, layout="grid")
    assert len(audit(values[:, :1], X[0], Q2).rows) == 3
    with pytest.warns(f2gluon.F2GluonWarning, match="layout='grid'"):
        assert audit(values, X[:3], Q2).points == 3


def test_the_quantity_of_a_table_is_the_one_that_is_checked(folder):
    (folder / "g.csv").write_text(f"x,q2,g\n1e-3,10,{Extraction().gluon(1e-3, 10)!r}\n")
    for quantity, cause in [("fl", "no values of 'fl'"), ("nonsense", "nonsense")]:
        with pytest.raises(f2gluon.InputError, match=cause):
            assert_audit("g.csv", quantity=quantity)
    frame = pd.read_csv("g.csv").assign(fl=1.0)
    assert [row.status for row in audit(frame).rows] == ["pass", "fail"]
    assert [row.quantity for row in audit(frame, quantity="fl").rows] == ["fl"]


def test_it_takes_the_keywords_of_a_fit(folder):
    (folder / "g.txt").write_text(f"10 1e-3 {Extraction('zeus-refit', mc=1.5).gluon(1e-3, 10)!r}\n")
    assert audit("g.txt", columns="q2,x,g", f2="zeus-refit", mc=1.5)
    assert not audit("g.txt", columns="q2,x,g", f2="zeus-refit")


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: audit("examples/synthetic-gluon.csv", 1e-3, 5), "own points"),
        (lambda: audit("examples/synthetic-gluon.csv", q2=5), "own points"),
        (lambda: audit(1, 1e-3, 5, columns="x,q2,g"), "table alone"),
        (lambda: audit(1, 1e-3, 5, extraction=Extraction(), qcd="nlo"), "not both"),
        (lambda: audit(1, 1e-3, 5, tolerance=1e-9), "rtol="),
        (lambda: audit(1, 1e-3, 5, layout="zip"), "'grid' or 'pairs'"),
        (lambda: audit(min, X, Q2, layout="pairs"), "one shape"),
        (lambda: audit(np.ones((4, 3)), X, Q2, layout="grid"), r"shape \(3, 4\)"),
        (lambda: audit(X, np.ma.masked_less(X, 5e-5), 5), "masked"),
    ],
)
def test_no_argument_is_ignored(call, cause):
    with pytest.raises((TypeError, f2gluon.InputError), match=cause):
        call()
