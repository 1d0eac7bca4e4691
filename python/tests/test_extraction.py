import json
import os
import pickle
import re
import warnings
from decimal import Decimal

import numpy as np
import pytest
from conftest import columns, command, flags

import f2gluon
from f2gluon import Extraction

X, Q2 = np.array([1e-5, 1e-3, 0.02]), np.array([5.0, 20.0, 300.0])
quiet = pytest.mark.filterwarnings("ignore::f2gluon.F2GluonWarning")


@quiet
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"f2": "zeus-refit", "mc": 1.5, "mb": "none"},
        {"scheme": "nf4", "alphas": "0.22", "qcd": "nlo"},
        {"qcd": "nlo", "scheme": "variable", "mur": 2},
        {"scheme": "general-mass", "mc": 1.4},
        {"qcd": "nlo", "scheme": "general-mass", "alphas": "0.117@91.2,loops=2,exact"},
        {"f2": "hera", "qcd": "nnlo"},
        {"f2": "block-durand-ha", "continue_above": 0.01},
        {"scheme": "nf5", "current": "z"},
        {"series": "accelerated", "order": 3, "tolerance": 1e-6},
        {"shift": "approx"},
        {"f2": "examples/regge.toml", "alphas": "0.118@91.2"},
        {"f2": "examples/synthetic-set", "scheme": "nf4"},
    ],
    ids=flags,
)
def test_the_command_gives_the_same_digits(options):
    table = columns(f"gluon --x 2e-4,0.013,0.3,0.7,0.9999 --q2 5,40.5 {flags(options)}")
    x, q2, extraction = table["x"].astype(float), table["q2"].astype(float), Extraction(**options)
    methods = {"f2": extraction.f2, "h3": extraction.h3, "g": extraction.g}
    for name, method in methods.items():
        assert method(x, q2).tolist() == table[name].astype(float).tolist()
        assert list(map(method, x, q2)) == table[name].astype(float).tolist()
    if "g_err" in table:
        assert extraction.gluon_error(x, q2).tolist() == table["g_err"].astype(float).tolist()
    else:
        assert extraction.gluon_error(x, q2) is None
    # CSV leaves the sign of G to its reader.
    signs = np.where(table["g"].astype(float) < 0, " negative", "")
    assert extraction.flags(x, q2).tolist() == [
        (a + b).strip() for a, b in zip(table["flags"], signs, strict=True)
    ]


def test_the_further_columns_are_the_commands():
    table, extraction = (
        columns("gluon --x 1e-3 --q2 9 --scheme nf4 --also fl,singlet --details"),
        Extraction(scheme="nf4"),
    )
    for name in ("fl", "singlet", "cal_f2"):
        assert getattr(extraction, name)(1e-3, 9) == float(table[name][0])
    assert extraction.alpha_s(9) == float(table["alpha_s"][0])


def test_every_option_of_the_command_is_a_keyword():
    words = command("export --help").split()
    options = {word[2:].replace("-", "_") for word in words if word.startswith("--") and word[-1].isalnum()}
    assert options - {"f2", "output", "q2", "threads", "help"} <= set(Extraction.__init__.__kwdefaults__)


def test_arguments_broadcast():
    extraction = Extraction()
    one_by_one = np.array([[extraction.gluon(x, q2) for q2 in Q2] for x in X])
    assert (extraction.gluon(X[:, None], Q2) == one_by_one).all()
    assert (extraction.gluon(X[::-1], Q2[:, None]) == one_by_one[::-1].T).all()
    assert (extraction.gluon(x=list(X), q2=20) == one_by_one[:, 1]).all()
    assert extraction.gluon(np.empty((0, 2)), 5).shape == (0, 2)
    for x in (1e-3, np.array(1e-3), Decimal("1e-3"), "1e-3"):
        value = extraction.gluon(x, np.int32(20))
        assert type(value) is float and value == one_by_one[1, 1]
    many = np.geomspace(1e-5, 0.02, 20_001)
    assert (
        extraction.gluon(many, [[5], [20]])[:, ::10_000] == extraction.gluon(many[::10_000], [[5], [20]])
    ).all()


def test_rows_that_nearly_share_their_x_keep_their_own():
    extraction, x = Extraction(), np.tile(np.geomspace(1e-5, 0.02, 9000), (3, 1))
    x[1, -1], x[2, 0] = 0.01, 1e-4
    rows = [extraction.gluon(own, q2) for own, q2 in zip(x, Q2, strict=True)]
    assert (extraction.gluon(x, Q2[:, None]) == rows).all()
    x[2, 5] = 2.0
    with pytest.raises(f2gluon.InputError, match="x = 2"):
        extraction.gluon(x, Q2[:, None])


def test_an_enclosure_is_exact_decimals():
    enclosure = Extraction().enclose("1e-4", 5, digits=30)
    assert enclosure.lower < Decimal("30.0933425501149995834779008761472602") < enclosure.upper
    assert 0 < enclosure.upper - enclosure.lower < Decimal("1e-28")
    assert enclosure.value in enclosure and 30.093342550115 not in enclosure
    table = columns("gluon --x 1e-4 --q2 5 --digits 30")
    assert (enclosure.value, enclosure.radius) == (Decimal(table["g"][0]), Decimal(table["g_rad"][0]))
    assert Extraction().enclose(1e-4, 5.0, 30, quantity="h3").value == Decimal(table["h3"][0])
    assert repr(enclosure).startswith("Enclosure(30.09334255011499958347790087614")


def test_an_nlo_enclosure_holds_the_fast_value():
    extraction = Extraction(f2="block-durand", scheme="nf4", alphas="0.22", qcd="nlo")
    assert float(extraction.enclose("1e-4", 20, digits=12)) == pytest.approx(
        extraction.gluon(1e-4, 20), rel=1e-10
    )


@pytest.mark.parametrize(
    ("call", "kind", "cause"),
    [
        (lambda e: e.gluon(2.0, 5), f2gluon.InputError, "x = 2"),
        (lambda e: e.gluon([1e-3, np.nan], 5), f2gluon.InputError, "x = NaN"),
        (lambda e: e.gluon(1e-3, [5, np.nan]), f2gluon.InputError, "Q² = NaN"),
        (lambda e: e.gluon(1e-3, -1), f2gluon.InputError, "Q² = -1"),
        (lambda e: e.gluon(X, [5, 10]), f2gluon.InputError, r"x \(3,\), q2 \(2,\)"),
        (lambda e: e.gluon("small", 5), f2gluon.InputError, "x must be a number"),
        (lambda e: e.gluon(np.ma.masked_less(X, 1e-4), 5), f2gluon.InputError, "masked"),
        (lambda e: e.gluon(1e-3 + 1j, 5), TypeError, "real numbers"),
        (lambda e: e.gluon(None, 5), TypeError, "real numbers"),
        (lambda e: e.enclose("1e-3", 5, digits=0), f2gluon.InputError, "between 1 and 1000"),
        (lambda e: e.enclose("1e-3", 5, digits=-1), f2gluon.InputError, "digits = -1"),
        (lambda e: e.enclose(X, 5), TypeError, "x must be"),
        (lambda e: e.enclose(0.1, 5, quantity="u"), f2gluon.InputError, "'u'"),
        (lambda e: e.bounds((1e-2, 1e-3), (5, 6)), f2gluon.InputError, "must rise"),
        (lambda e: e.bounds(1e-2, (5, 6)), f2gluon.InputError, "must be a range"),
        (lambda _: Extraction(scheme="nf9"), f2gluon.InputError, "nf9"),
        (lambda _: Extraction(qcd="n3lo"), f2gluon.InputError, "n3lo"),
        (lambda _: Extraction(scheme="nf4", mc=1.4), f2gluon.InputError, "massive scheme alone"),
        (lambda _: Extraction(mc="heavy"), f2gluon.InputError, "mc: 'heavy'"),
        (lambda _: Extraction(tolerance=1), f2gluon.InputError, "between 1e-12 and 1e-2"),
        (lambda _: Extraction(mur=0), f2gluon.InputError, "between 0.1 and 10"),
        (lambda _: Extraction(current="z"), f2gluon.InputError, "massless"),
        (lambda _: Extraction(f2=3), TypeError, "f2 must be"),
        (lambda _: Extraction(f2="nothing.toml"), FileNotFoundError, "nothing.toml"),
        (lambda _: Extraction(f2="examples/synthetic-f2.csv"), f2gluon.FileError, r"f2gluon.fit\(\)"),
        (
            lambda _: Extraction(f2gluon.Model("format = 1\nf2 = 'x^-0.2'")).gluon(1e-3, 5),
            f2gluon.HypothesisError,
            "continue_above=",
        ),
    ],
)
def test_bad_input_raises_a_specific_exception(call, kind, cause):
    extraction = Extraction()
    extraction.gluon(1e-3, 5)
    with pytest.raises(kind, match=cause) as raised:
        call(extraction)
    assert "--" not in str(raised.value)


def test_a_bad_file_is_named_with_its_line(folder):
    (folder / "m.toml").write_text("format = 1\nf2 = 'x^'\n")
    with pytest.raises(f2gluon.FileError) as raised:
        Extraction(folder / "m.toml")
    assert (raised.value.path, raised.value.line) == (str(folder / "m.toml"), 2)


def test_doubts_are_warnings_at_the_callers_line(capfd):
    extraction = Extraction()
    with pytest.warns(f2gluon.F2GluonWarning) as seen:
        extraction.gluon([1e-3, 0.3], 100)
    assert [it.category for it in seen] == [f2gluon.ExtrapolationWarning, f2gluon.NegativeGluonWarning]
    assert "1 of 2 points" in str(seen[0].message) and seen[0].filename == __file__
    with pytest.warns(f2gluon.ExtrapolationWarning) as seen:
        list(map(extraction.gluon, [1e-3, 1e-7, 1e-8], [100] * 3))
    assert len(seen) == 1
    assert capfd.readouterr() == ("", "")


def test_the_budget_is_the_commands():
    budget, table = (
        Extraction("zeus-refit").budget([1e-3, 1e-2], 20),
        columns("budget --f2 zeus-refit --x 1e-3,1e-2 --q2 20"),
    )
    assert len(budget.parts) == 6
    for name, part in (budget.parts | {"total": budget.total}).items():
        assert part.tolist() == table[name].astype(float).tolist()


def test_bounds():
    assert Extraction().bounds((1e-3, 1e-2), (5, 6)).verdict == "proved"
    refuted = Extraction().bounds("1e-3:0.04", np.array([2, 3]))
    at = refuted.counterexample
    assert not refuted and at.relation in repr(refuted)
    assert float(at.gluon) == pytest.approx(Extraction().gluon(at.x, at.q2))
    assert Extraction().bounds((1e-3, 1e-2), (5, 500), budget=1).open_q2[1] >= 500


def test_tradeoff():
    trials = {(it.path, it.setting): it for it in Extraction().tradeoff(1e-3, [20], max_digits=10)}
    assert trials["f64 G", "tolerance 1e-8"].error < 1e-8 < trials["finite series", "order 0"].error


def test_an_export_is_the_commands_and_replaces_only_an_export(folder):
    command("export --output command/Set --q2 5:8 --x-min 1e-3")
    for _ in range(2):
        with pytest.warns(f2gluon.F2GluonWarning, match="negative"):
            written = Extraction().export("module/Set", x_min=1e-3, q2=(5, 8))
    assert sorted(os.listdir(written)) == ["Set.info", "Set_0000.dat"] and os.listdir("module") == ["Set"]
    for file in written.iterdir():
        assert file.read_text() == (folder / "command/Set" / file.name).read_text()
    with pytest.raises(f2gluon.FileError, match="no part of an earlier export"):
        Extraction().export("examples")


def test_the_ledger():
    claims = {claim.id: claim for claim in f2gluon.claims()}
    assert claims["table1-a2"].severity == "major" and claims["kernel-inverse"].severity is None
    finding = f2gluon.certify("kernel-inverse")
    assert finding.verdict == "proved" and finding.variants_rejected > 20
    assert f2gluon.certify(claims["cteq6l-closure"]).verdict == "skipped"
    with pytest.raises(f2gluon.InputError, match="did you mean 'kernel-inverse'"):
        f2gluon.certify("kernel_inverse")


def test_a_name_that_reads_like_a_remedy_is_left_alone(folder):
    with pytest.raises(FileNotFoundError, match=r"^loosen the tolerance\.toml: no such file"):
        Extraction("loosen the tolerance.toml")
    name = "fit a model to the measurements.csv"
    (folder / "examples/synthetic-f2.csv").rename(name)
    with pytest.raises(f2gluon.FileError, match=rf"^{name}.*measurements with f2gluon\.fit\(\)$"):
        Extraction(name)


def test_a_default_that_is_given_counts_as_given():
    assert repr(Extraction(qcd=None)) == "Extraction(f2='block-durand')"
    assert repr(Extraction(qcd="lo")) == "Extraction(f2='block-durand', qcd='lo')"
    with pytest.warns(f2gluon.F2GluonWarning, match="have F_L predicted with r='predicted'"):
        f2gluon.fit("examples/synthetic-f2.csv", x=(0, 0.09), qcd="lo", restarts=0)


def test_a_budget_broadcasts_and_its_notes_are_shown_but_never_raised():
    extraction = Extraction()
    with warnings.catch_warnings(record=True) as seen:
        warnings.simplefilter("error")
        budget = extraction.budget(X[1:], Q2[1:, None])
        row = extraction.budget(X[1:], Q2[2])
    assert budget.total.shape == (2, 2) and (budget.total[1] == row.total).all()
    assert (budget.parts["scale"][1] == row.parts["scale"]).all() and (budget.g[1] == row.gluon).all()
    assert [it.category for it in seen] == [f2gluon.F2GluonNote] * 2 and seen[0].filename == __file__
    assert "no covariance" in str(seen[0].message)


def test_a_budget_does_not_jump_where_half_the_scale_is_refused():
    with pytest.warns(f2gluon.F2GluonNote, match="lowest scale allowed"):
        budget = Extraction("hera", qcd="nlo").budget(1e-3, [16, 16.5, 17, 17.5])
    assert abs(np.diff(budget.total) / budget.total[1:]).max() < 0.05


def test_nnlo_is_enclosed_in_its_own_scheme_and_can_be_pickled():
    extraction = pickle.loads(pickle.dumps(Extraction(qcd="nnlo")))
    assert extraction.settings["scheme"].startswith("general-mass")
    assert "loops=3" in extraction.settings["alphas"]
    assert float(extraction.enclose(1e-3, 30, 10)) == pytest.approx(extraction.gluon(1e-3, 30), rel=1e-9)


@pytest.mark.parametrize(
    ("options", "category", "words"),
    [
        ({"qcd": "nlo"}, f2gluon.F2GluonNote, "too high; for general-mass.* with scheme=$"),
        ({"qcd": "nlo", "alphas": "0.118@91.2"}, f2gluon.F2GluonWarning, "one loop.* with alphas=$"),
        ({"alphas": 0.118}, f2gluon.F2GluonWarning, "does not run"),
        ({"order": 1}, f2gluon.F2GluonWarning, "with qcd=$"),
        ({"series": "accelerated", "scheme": "nf4"}, f2gluon.F2GluonWarning, "series is not used"),
    ],
)
def test_physics_that_was_probably_not_meant_is_told(options, category, words):
    with warnings.catch_warnings(record=True) as seen:
        warnings.simplefilter("always")
        Extraction(**options)
    assert any(it.category is category and re.search(words, str(it.message)) for it in seen)


def test_an_enclosure_tells_of_masses_whose_terms_are_not_tested():
    with pytest.warns(f2gluon.F2GluonWarning, match="measured only for mc"):
        extraction = Extraction(scheme="general-mass", mc=0.5)
    with pytest.warns(f2gluon.AccuracyWarning, match="is tested"):
        extraction.enclose(1e-2, 30, 3)


def test_the_settings_are_the_commands():
    printed = json.loads(command("gluon --x 1e-3 --q2 9 --mb none --mur 2 --format json"))["settings"]
    settings = Extraction(mb="none", mur=2).settings
    for name in ("f2", "qcd", "scheme", "alphas", "mur", "current"):
        assert settings[name] == printed[name]
