import subprocess
import sys

import numpy as np
import pytest
from matplotlib.figure import Figure

import f2gluon
from f2gluon import Extraction

pytestmark = pytest.mark.filterwarnings("ignore::f2gluon.F2GluonWarning")
X = np.geomspace(1e-6, 1e-2, 9)


@pytest.fixture
def ax():
    """Axes that pyplot does not know. Drawing them sets every label."""
    figure = Figure()
    yield figure.subplots()
    figure.savefig("figure.png", dpi=20)


def legend(ax):
    return "\n".join(text.get_text() for text in (*ax.get_legend().get_texts(), ax.get_legend().get_title()))


def drawn(ax, style):
    return [line for line in ax.lines if line.get_linestyle() == style and len(line.get_xdata())]


def test_a_gluon_has_its_band_its_dots_and_its_physics(ax):
    extraction = Extraction("hera", qcd="nlo", scheme="nf4", alphas=0.22)
    assert extraction.plot(X, 20, ax, color="red", label="mine") is ax
    (solid,), (dotted,) = drawn(ax, "-"), drawn(ax, ":")
    gluon, inside = extraction.gluon(X, 20), extraction.flags(X, 20) == ""
    assert np.array_equal(solid.get_ydata(), np.where(inside, gluon, np.nan), equal_nan=True)
    assert dotted.get_ydata()[0] == gluon[0] and dotted.get_color() == "red"
    assert ax.collections[0].get_paths()[0].vertices[:, 1].max() == max(gluon + extraction.g_err(X, 20))
    for words in ("mine, $Q^2$ = 20", "NLO\nscheme: nf4\n$\\alpha_s$: 0.22", "extrapolated", "error only"):
        assert words in legend(ax)


def test_the_longer_list_is_the_axis_and_the_users_label_stays(ax):
    ax.set_ylabel("mine")
    Extraction().plot([1e-3, 1e-2], [5, 10, 20], ax, quantity="fl")
    assert [line.get_xdata().tolist() for line in drawn(ax, "-")] == [[5, 10, 20]] * 2
    assert ax.get_ylabel() == "mine" and not ax.collections


def test_a_budget(ax):
    budget = Extraction("zeus-refit").budget(X[5:], 20)
    budget.plot(ax)
    assert (drawn(ax, "-")[-1].get_ydata() == budget.total).all() and "LO; scheme: massive" in legend(ax)
    assert "not in total" not in legend(ax)
    ax.clear()
    assert "order, not in total" in legend(Extraction(qcd="nlo", scheme="nf4").budget(X[7:], 50).plot(ax))
    ax.clear()
    assert len(budget.plot_gluon(ax).collections) == 2
    with pytest.raises(f2gluon.InputError, match="one Q²"):
        Extraction().budget(X[5:], [[10], [20]]).plot(ax)


def test_a_fit_and_its_pulls(ax):
    fit = f2gluon.fit("examples/synthetic-f2.csv", restarts=0)
    assert [text.get_text() for text in fit.plot(ax).texts] == [f"{q2:g}" for q2 in np.unique(fit.kept.q2)]
    ax.clear()
    kept, cut = (line.get_ydata() for line in drawn(fit.plot_pulls(ax), "None"))
    assert (kept == fit.residuals).all() and len(cut) == len(fit.rejected)
    assert "No order, scheme or coupling" in legend(ax)
    highest = ax.transData.transform([1e-3, max(*kept, *cut)])[1]
    assert highest < ax.get_legend().get_window_extent().y0
    ax.clear()
    ax.set_ylim(-5, 5)
    assert fit.plot_pulls(ax).get_ylim() == (-5, 5)


def test_an_audit(ax):
    values = Extraction().gluon(X[5:], 20) * [1, 1, 1, 1.001]
    f2gluon.audit(values, X[5:], 20).plot(ax)
    assert "pass (3)\nfail (1)\nLO" in legend(ax)
    assert drawn(ax, "None")[1].get_ydata() == pytest.approx([3], abs=0.11)


def test_a_closure(ax):
    closure = f2gluon.closure("examples/synthetic-set", X[4:], 10)
    assert (closure.plot(ax).lines[0].get_ydata() == closure.g / closure.g_set).all()


def test_matplotlib_is_optional():
    program = (
        "import sys; sys.modules['matplotlib'] = None; import f2gluon; f2gluon.Extraction().plot(0.01, 5)"
    )
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=False)
    assert run.stderr.endswith("ImportError: drawing needs matplotlib: pip install matplotlib\n")
