"""F2 as a function: each is also given as a formula, whose gluon is the truth."""

import gc
import weakref

import numpy as np
import pytest

import f2gluon
from f2gluon import Extraction, Model

pytestmark = pytest.mark.filterwarnings("ignore::f2gluon.F2GluonWarning")
X = np.concatenate([np.geomspace(1e-9, 0.5, 150), [0.0749, 0.0899, 0.09, 0.0901, 0.8, 0.99]])


def regge(x, q2):
    return 0.18 * x ** -(0.08 + 0.045 * np.log(q2)) * (1 - x) ** 5


def formula(text):
    return Model(f"format = 1\nf2 = '{text}'")


REGGE = "0.18*x^-(0.08 + 0.045*ln(q2))*(1 - x)^5"
BUMP = "*(1 + 0.1*exp(-(ln(x) + 2.592)^2/(2*0.005^2)))"
# The function, the model that it stands for, and the most that the estimated error may be.
CASES = {
    "smooth": (regge, formula(REGGE), 1e-9),
    "with a join": (Extraction().f2, "block-durand", 1e-9),
    "fractional power": (lambda x, q2: regge(x, q2) / (1 - x) ** 2.6, formula(REGGE + "/(1 - x)^2.6"), 1e-9),
    "narrow bump": (
        lambda x, q2: regge(x, q2) * (1 + 0.1 * np.exp(-((np.log(x) + 2.592) ** 2) / (2 * 0.005**2))),
        formula(REGGE + BUMP),
        1e-9,
    ),
    "single precision": (lambda x, q2: regge(x, q2).astype(np.float32), formula(REGGE), 0.05),
    "noisy": (lambda x, q2: regge(x, q2) * (1 + 1e-11 * np.sin(1e15 * x * q2)), formula(REGGE), 1e-5),
}


@pytest.mark.parametrize("options", [{}, {"qcd": "nlo", "scheme": "nf4", "alphas": 0.2}], ids=["lo", "nlo"])
@pytest.mark.parametrize("q2", [2.5, 20, 3000])
@pytest.mark.parametrize("case", CASES)
def test_the_error_is_estimated_honestly(case, q2, options):
    function, model, most = CASES[case]
    extraction, truth = Extraction(function, **options), Extraction(model, **options).gluon(X, q2)
    scale, estimate = np.maximum(1, abs(truth)), extraction.gluon_error(X, q2)
    missed = abs(extraction.gluon(X, q2) - truth) - (1e-10 if options else 1e-12) * scale
    assert np.mean(missed <= estimate) > 0.98 and (missed <= 3 * estimate).all()
    assert np.median(estimate / scale) < most


@pytest.mark.parametrize("case", ["smooth", "with a join", "fractional power"])
def test_a_function_that_is_good_to_rounding_gives_ten_digits(case):
    function, model, _ = CASES[case]
    assert Extraction(function).gluon(X, 20) == pytest.approx(
        Extraction(model).gluon(X, 20), rel=1e-10, abs=1e-10
    )


def test_an_interpolations_roughness_shows_in_the_error():
    knots = np.linspace(0, 21, 400)
    extraction = Extraction(
        lambda x, q2: np.interp(-np.log(x), knots, np.exp(0.2 * knots)) * (1 - x) ** 4 * np.log(q2)
    )
    missed = abs(extraction.gluon(X, 20) - Extraction(formula("x^-0.2*(1 - x)^4*ln(q2)")).gluon(X, 20))
    assert 0.1 < np.median(missed / extraction.gluon_error(X, 20)) < 1


def test_a_function_for_small_x_can_be_continued():
    def small(x, q2):
        assert x.max() < 0.0100001
        return 0.2 * x ** -(0.05 * np.log(q2))

    truth = Extraction(formula("0.2*x^-(0.05*ln(q2))"), continue_above=0.01).gluon(X, 20)
    assert Extraction(small, continue_above=0.01).gluon(X, 20) == pytest.approx(truth, rel=1e-8, abs=1e-8)


def test_a_threshold_in_q2_is_avoided_or_shows_in_the_error():
    extraction = Extraction(lambda x, q2: regge(x, q2) * (1 + 0.1 * np.maximum(0, np.log(q2 / 20.25))))
    truth = Extraction(formula(REGGE)).gluon(1e-3, [20, 20.25])
    values, errors = extraction.gluon(1e-3, [20, 20.25]), extraction.gluon_error(1e-3, [20, 20.25])
    assert (abs(values - truth) <= errors).all() and errors[0] < 1e-5 and errors[1] > 1


def test_a_function_is_called_only_in_its_range():
    def narrow(x, q2):
        assert x.shape == q2.shape and x.min() >= 1e-5 and x.max() < 1
        return regge(x, q2)

    extraction = Extraction(narrow, x_min=1e-5)
    assert extraction.gluon(1e-5, 20) == pytest.approx(Extraction(formula(REGGE)).gluon(1e-5, 20), rel=1e-8)
    with pytest.raises(f2gluon.InputError, match="x_min="):
        extraction.gluon(1e-6, 20)


@pytest.mark.parametrize("kind", [ZeroDivisionError, KeyboardInterrupt])
@pytest.mark.parametrize(
    "use",
    [
        lambda e: e.gluon(1e-3, 5),
        lambda e: e.gluon_error(X, [[5], [6]]),
        lambda e: e.export("Set", q2=(5, 6)),
    ],
)
def test_an_exception_reaches_the_caller_and_is_not_remembered(kind, use):
    def fails_at_first(x, q2):
        if failure:
            raise failure
        return regge(x, q2)

    failure, extraction = kind("mine"), Extraction(fails_at_first)
    with pytest.raises(kind) as raised:
        use(extraction)
    assert raised.value is failure and raised.traceback[-1].name == "fails_at_first"
    failure = None
    use(extraction)


@pytest.mark.parametrize(
    ("function", "kind", "cause"),
    [
        (lambda x, q2: x**-0.2, f2gluon.HypothesisError, "vanish at x = 1"),
        (lambda x, q2: 1 - x, f2gluon.HypothesisError, "vanish at x = 1"),
        (
            lambda x, q2: regge(x, q2) * np.where(x < 0.01, 1.01, 1),
            f2gluon.HypothesisError,
            "F2 jumps near x = 1.0000",
        ),
        (lambda x, q2: regge(x, q2) * (1 + abs(x - 0.1)), f2gluon.HypothesisError, "slope jumps"),
        (lambda x, q2: np.where(x < 1e-6, np.nan, regge(x, q2)), f2gluon.HypothesisError, "NaN at x = 9"),
        (lambda x, q2: regge(x, q2)[1:], f2gluon.InputError, "shape"),
        (lambda x, q2: None, TypeError, "real numbers"),
    ],
)
def test_a_bad_function_is_refused(function, kind, cause):
    with pytest.raises(kind, match=cause):
        Extraction(function).gluon(1e-3, 5)


def test_a_function_is_not_certified():
    with pytest.raises(f2gluon.InputError, match="only a model can be certified"):
        Extraction(regge).enclose(1e-3, 5)


def test_a_function_may_use_another_extraction_from_any_thread():
    assert Extraction(Extraction().f2).export("Set", q2=(5, 6), x_min=1e-3).is_dir()


def test_a_function_that_holds_its_extraction_is_collected():
    class Owner:
        def __call__(self, x, q2):
            return regge(x, q2)

    owner = Owner()
    owner.extraction, alive = Extraction(owner), weakref.ref(owner)
    del owner
    gc.collect()
    assert alive() is None


def test_a_changed_function_is_noticed():
    norm = 1
    extraction = Extraction(lambda x, q2: norm * regge(x, q2), scheme="nf4")
    before = extraction.gluon(1e-3, 10)
    for norm in (2, 3):
        assert extraction.gluon(1e-3, 10) == pytest.approx(norm * before)
    norm = 4
    assert extraction.gluon(1e-3, [10, 10.000001]) == pytest.approx(4 * before)
