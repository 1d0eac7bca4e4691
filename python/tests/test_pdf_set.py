import pickle

import numpy as np
import pytest
from conftest import columns

import f2gluon
from f2gluon import Extraction, PdfSet

SET = "examples/synthetic-set"
X, Q2 = [1e-4, 1e-2], [10, 100]


def test_a_sets_gluon_and_closure_are_the_commands():
    pdf, table = PdfSet(SET), columns(f"closure {SET} --x 1e-4,1e-2 --q2 10,100")
    closure = pdf.closure(X, Q2)
    for name in ("x", "q2", "g", "g_set", "g_err"):
        assert getattr(closure, name).ravel().tolist() == table[name].astype(float).tolist()
    assert closure.closes is True and closure.physics.startswith("LO; the set's massless flavours")
    assert (pdf.gluon(X, np.array(Q2)[:, None]) == closure.g_set).all()
    assert pickle.loads(pickle.dumps(pdf)).gluon(1e-2, 100) == closure.g_set[1, 1]
    assert (pdf.name, pdf.order) == ("synthetic-set", 0)
    assert pdf.alpha_s(10) == Extraction(pdf, scheme="nf4").alpha_s(10)


def test_a_set_does_not_close_with_another_coupling():
    with pytest.warns(f2gluon.F2GluonWarning, match="does not close"):
        assert not f2gluon.closure(SET, X, Q2, alphas=0.1)


@pytest.mark.parametrize(
    ("call", "kind", "cause"),
    [
        (lambda: PdfSet("nowhere"), FileNotFoundError, "nowhere"),
        (lambda: PdfSet(SET).closure(np.full((2, 2), 1e-3), 10), f2gluon.InputError, "a list"),
        (lambda: PdfSet(SET).closure(X, Q2, colour="red"), TypeError, "colour"),
        (lambda: PdfSet(SET).closure(X, Q2, f2="hera"), TypeError, "no f2"),
    ],
)
def test_bad_input(call, kind, cause):
    with pytest.raises(kind, match=cause):
        call()
