//! Models that are undefined, steep, narrow or singular, and those that hold only at small x.

use crate::{
    decimal, formula, in_repository,
    paths_agree::binary,
    scaled_error,
    tolerances::{FAST, FAST_CONTOUR},
};
use f2gluon::{Extraction, Model, Order, Quantity, Remedy, Result, Scheme, Slice, Source};

fn case(name: &str) -> Extraction {
    Extraction::new(Source::open(in_repository(&format!("tests/models/{name}.toml"))).unwrap())
}

/// On the fast and on the certified path.
fn both(extraction: &Extraction, quantity: Quantity, x: f64, q2: f64) -> [Result<f64>; 2] {
    let certified = extraction
        .certified(&decimal(q2), 15)
        .and_then(|mut path| path.enclose(quantity, &binary(x)));
    [extraction.at(q2).and_then(|slice| slice.value(quantity, x)), certified.map(|it| it.to_f64())]
}

/// The fast path keeps its tolerance or says that it may not. Returns the true value and whether it said so.
fn honest(extraction: &Extraction, quantity: Quantity, x: f64, q2: f64) -> (f64, bool) {
    let [fast, truth] = both(extraction, quantity, x, q2).map(Result::unwrap);
    let is_flagged = extraction.at(q2).unwrap().batch_flags(quantity, &[x]).unwrap()[0].inaccurate;
    assert!(
        is_flagged || scaled_error(fast, truth) < FAST,
        "{quantity} at {x}: {fast} for {truth}"
    );
    (truth, is_flagged)
}

/// The values are from an independent quadrature.
#[test]
fn both_paths_serve_awkward_models() {
    let cases = [
        ("bump", Quantity::H3, 0.0749, 10.0, -0.84603, 1e-5),
        ("gbw-log", Quantity::H3, 1e-4, 10.0, 23.187_984_344_469_488, 1e-14),
        ("steep-join", Quantity::H3, 1e-3, 10.0, 7_675.422_650_143_297, 1e-14),
        ("log1mx", Quantity::Gluon, 1e-3, 10.0, 43.281_775_2, 1e-8),
        ("allm97", Quantity::H3, 1e-4, 2.3, 27.546_436_838_380_696, 1e-14),
    ];
    for (name, quantity, x, q2, expected, tolerance) in cases {
        assert!(
            scaled_error(honest(&case(name), quantity, x, q2).0, expected) < tolerance,
            "{name}"
        );
    }
    for (name, x, q2) in [
        ("pole-below-x", 0.0011, 10.0),
        ("gaussian-resonance", 1e-3, 10.0),
        ("power60", 1e-3, 10.0),
        ("allm97", 1e-2, 2.15),
    ] {
        honest(&case(name), Quantity::Gluon, x, q2);
    }
}

#[test]
fn both_paths_refuse_the_same_and_say_where() {
    let cases = [
        (case("fast-nonvanishing"), "F2 must vanish at x = 1, but is 5.0e-7"),
        (formula("(1 - x)^3*q2 + 1e-20"), "F2 must vanish at x = 1"),
        (formula("1e-30*(1 - x)*q2"), "the slope of F2 must vanish"),
        (formula("(1 - x)^3.5*q2 + 1e-20"), "F2 must vanish at x = 1"),
        (case("allm97"), "the slope of F2 must vanish at x = 1"),
        (case("h1"), &*Remedy::Continuation.to_string()),
        (case("pole-below-x"), "F2 has a pole"),
        (formula("(1 - x)^3*(1 + 0*ln(x - 0.5))"), "near x = "),
        (formula("(1 - x)^3*sqrt(x - 0.5)^0"), "near x = "),
        (formula("(1 - x)^3*(1 + 0/(q2 - 1))"), "Q² = 1"),
        (formula("(1 - x)^3*exp(-1/(ln(q2)*x)^2)"), "at x = "),
    ];
    for (extraction, expected) in &cases[..10] {
        for result in both(extraction, Quantity::Gluon, 1e-4, 1.0) {
            let error = result.unwrap_err().to_string();
            assert!(error.contains(expected), "{error}");
        }
    }
    assert!(both(&cases[10].0, Quantity::Gluon, 1e-4, 1.0).iter().all(Result::is_err));
}

#[test]
fn an_undefined_constant_is_refused_with_its_line() {
    let error = Source::open(in_repository("tests/models/zero-over-zero.toml")).unwrap_err();
    assert!(
        error.to_string().contains(":3: F2 is undefined: it has a division by zero"),
        "{error}"
    );
    for f2 in ["0/0*x", "x + 0*ln(0)", "x*(1/0)^0", "x*0^0", "x + 0*0^-1", "x/(1/0)", "x*1^ln(-1)"]
    {
        let error = Model::from_toml(&format!("format = 1\nf2 = '{f2}'")).unwrap_err();
        assert!(error.to_string().starts_with("model:2: F2 is undefined"), "{f2}: {error}");
    }
}

#[test]
fn no_narrow_feature_is_missed() {
    for (place, width, height) in [(2.592, 2e-3, 0.1), (7.31, 3e-3, 1e-6), (0.21, 1e-3, 1.0)] {
        for shape in ["exp(-d^2/2)", "1/(1 + d^4)", "(1 + tanh(d))"] {
            let shape = shape.replace('d', &format!("((ln(x) + {place})/{width})"));
            let extraction = formula(&format!("(1 - x)^3*ln(2 + q2)*(1 + {height}*{shape})"));
            let (slice, mut certified) =
                (extraction.at(10.0).unwrap(), extraction.certified(&decimal(10.0), 13).unwrap());
            for x in [0.06, 0.3].map(|beyond: f64| (-place - beyond).exp()) {
                let error =
                    scaled_error(slice.h3(x).unwrap(), certified.h3(&decimal(x)).unwrap().to_f64());
                let is_flagged = slice.batch_flags(Quantity::H3, &[x]).unwrap()[0].inaccurate;
                assert!(error < if is_flagged { 1e-9 } else { FAST }, "{shape} at {x}: {error:e}");
            }
        }
    }
}

#[test]
fn low_powers_of_1_minus_x_are_met_or_flagged() {
    for power in [1.1, 1.5, 1.9] {
        let extraction = formula(&format!("x^-0.2*(1 - x)^{power}*ln(2 + q2)"));
        // At this Q², eta_c is 2.
        for gap in [1e-15, 1e-9, 1e-5] {
            honest(&extraction, Quantity::Gluon, 0.5 - gap, 6.76);
            assert!(!honest(&extraction, Quantity::H3, 1.0 - gap, 6.76).1 || gap < 1e-6);
        }
        assert!(!honest(&extraction, Quantity::Gluon, 1e-3, 6.76).1);
    }
}

#[test]
fn cancellation_in_q2_is_flagged() {
    assert!(honest(&formula("(1 - x)^3*ln(q2 - 10)"), Quantity::H3, 1e-3, 10.000_001).1);
}

fn massless(extraction: Extraction, flavours: usize) -> Extraction {
    extraction.with_scheme(Scheme::massless(flavours).unwrap())
}

fn is_flagged(slice: &Slice, quantity: Quantity, x: f64) -> bool {
    slice.batch_flags(quantity, &[x]).unwrap()[0].inaccurate
}

/// The values are enclosures.
#[test]
fn the_singlet_is_right_however_slowly_f2_falls() {
    for (power, x, expected) in [
        (1.2, 1e-3, -58.122_094_948_7),
        (1.02, 1e-3, -58.116_768_710_98),
        (1.02, 0.99, -8_147.454_415_52),
    ] {
        let f2 = format!("0.3*ln(2 + q2)*x^-0.2*(1 - x)^{power}");
        let slice = massless(formula(&f2), 4).at(10.0).unwrap();
        assert!(scaled_error(slice.singlet(x).unwrap(), expected) < FAST_CONTOUR, "{f2} at {x}");
        assert!(!is_flagged(&slice, Quantity::Singlet, x), "{f2} at {x}");
    }
}

#[test]
fn a_part_in_q2_alone_may_leave_the_range_of_doubles() {
    let subnormal = formula("(1 - x)^3*ln(q2)*sqrt(exp(-735) + exp(-736))*exp(367.5)");
    let (truth, is_flagged) = honest(&massless(subnormal, 3), Quantity::Gluon, 0.01, 10.0);
    assert!((truth - 71.740_349_038).abs() < 1e-9 && !is_flagged);
    let overflowing = formula("(1 - x)^3*ln(q2)*(1 + 1/(1 + exp(q2)))");
    assert!(!honest(&massless(overflowing, 3), Quantity::Gluon, 0.01, 710.0).1);
}

#[test]
fn any_other_overflow_is_named_and_leaves_the_slice_usable() {
    for (factor, x) in [
        ("1 + 1/(1 + x*exp(q2))", 0.01),
        ("1 + 1/(1 + exp(x*q2))", 0.01),
        ("1e250", 0.01),
        ("x^-8", 1e-30),
    ] {
        let slice = formula(&format!("(1 - x)^3*ln(q2)*({factor})")).at(800.0).unwrap();
        let error = slice.h3(x).unwrap_err().to_string();
        assert!(error.contains("overflows"), "{error}");
        assert!(error.contains(&Remedy::Digits.to_string()), "{error}");
    }
}

#[test]
fn terms_lost_to_underflow_or_rounding_are_flagged_in_f2_too() {
    let with = |term: &str| massless(formula(&format!("(1 - x)^3*(ln(q2) + {term})")), 3);
    let (truth, _) = honest(&with("1e-330*x^-0.1*1e300*1e30"), Quantity::Gluon, 0.01, 10.0);
    assert!((truth - 62.444_829_482).abs() < 1e-9);
    for (term, x) in [
        ("1e-330*x^-0.1*1e300*1e30", 0.01),
        ("1e-335*x^-2*1e300*1e10", 1e-9),
        ("sqrt(exp(-735 - x) + exp(-736))*exp(367.5)", 0.01),
        ("((1e20 + x^-0.1) - 1e20)", 0.01),
        ("exp(-30*(ln(x) + 5)^2)*((1e20 + x^-0.1) - 1e20)", 5e-3),
        ("(sqrt(1 + x) - 1)/x", 1e-8),
    ] {
        for quantity in [Quantity::F2, Quantity::H3] {
            assert!(honest(&with(term), quantity, x, 10.0).1, "{quantity} with {term}");
        }
    }
    // Only the slope underflows.
    assert!(honest(&with("1e200/(1 + 1e200*(1 + x))"), Quantity::H3, 0.01, 10.0).1);
    assert!(!honest(&with("(sqrt(1 + x) - 1)/x"), Quantity::F2, 0.1, 10.0).1);
}

/// The largest x at which a quantity changes its sign.
fn crossing(slice: &Slice, quantity: Quantity) -> f64 {
    let is_negative = |x| slice.value(quantity, x).unwrap() < 0.0;
    let mut ranges = (1..100).map(|step| [0.9f64.powi(step + 1), 0.9f64.powi(step)]);
    let mut range = ranges.find(|&[from, to]| is_negative(from) != is_negative(to)).unwrap();
    for _ in 0..40 {
        let middle = (range[0] * range[1]).sqrt();
        range[usize::from(is_negative(middle) != is_negative(range[0]))] = middle;
    }
    range[0]
}

#[test]
fn a_small_result_of_a_large_f2_is_flagged() {
    let large = formula("1e12*ln(1 + q2)*x^-0.15*(1 - x)^4");
    for x in [1e-3, 0.99, 0.99999] {
        assert!(!honest(&large, Quantity::H3, x, 1e4).1, "{x}");
    }
    let nlo = massless(large, 3).with_order(Order::Nlo).with_coupling("0.42".parse().unwrap());
    let slice = nlo.at(1e4).unwrap();
    let error = scaled_error(slice.gluon(0.99999).unwrap(), 0.156_620_719_704);
    assert!(error < FAST_CONTOUR || is_flagged(&slice, Quantity::Gluon, 0.99999));
    assert!(!is_flagged(&slice, Quantity::Gluon, 1e-3));

    let valence = formula("1e8*q2^0.01*x^3*(1 - x)^3");
    for quantity in [Quantity::CalF2, Quantity::H3, Quantity::Gluon] {
        let x = crossing(&valence.at(10.0).unwrap(), quantity);
        assert!(honest(&valence, quantity, x, 10.0).1, "{quantity}");
    }
    // The values are enclosures.
    let valence = massless(formula("1e6*q2^0.01*x^3*(1 - x)^3"), 3).with_order(Order::Nlo);
    let slice = valence.at(10.0).unwrap();
    for (x, expected) in [(1e-9, 1_207.666_849_704), (1e-30, -1.597_234_61)] {
        let error = scaled_error(slice.gluon(x).unwrap(), expected);
        assert!(error < FAST_CONTOUR || is_flagged(&slice, Quantity::Gluon, x), "{x}");
    }
}

#[test]
fn ordinary_points_of_the_built_in_models_are_not_flagged() {
    let x: Vec<f64> = (1..400).map(|step| (-0.05 * f64::from(step)).exp()).collect();
    for name in ["block-durand", "hera"] {
        for order in [Order::Lo, Order::Nlo] {
            let slice =
                Extraction::new(Source::open(name).unwrap()).with_order(order).at(20.0).unwrap();
            for quantity in [Quantity::F2, Quantity::CalF2, Quantity::Gluon, Quantity::Fl] {
                let flags = slice.batch_flags(quantity, &x).unwrap();
                assert!(flags.iter().all(|flags| !flags.inaccurate), "{name} {order} {quantity}");
            }
        }
    }
}

#[test]
fn a_continuation_is_matched_exactly_and_assumes_nothing() {
    let at = decimal(0.01);
    for name in ["h1", "allm97"] {
        let whole = case(name).source().model().unwrap().clone();
        let model = Model::from_toml(&whole.continued_above(&at).unwrap().to_toml()).unwrap();
        assert_eq!(model.f2(0.009, 1.5).unwrap(), whole.f2(0.009, 1.5).unwrap());
        let extraction = Extraction::new(model);
        assert!(!extraction.certified(&decimal(1.5), 5).unwrap().assumes_hypotheses());
        assert!(!honest(&extraction, Quantity::Gluon, 1e-4, 1.5).1);
        assert!(extraction.at(1.5).unwrap().is_extrapolated(0.02));
    }
    // The paper's own model is its first piece, continued at x_P.
    let again = Extraction::new(Model::block_durand().continued_above(&decimal(0.0494)).unwrap());
    let [own, again] = [Extraction::default(), again]
        .map(|it| it.certified(&decimal(20.0), 30).unwrap().h3(&at).unwrap());
    assert!(own.value()[..30] == again.value()[..30]);
}

#[test]
fn pi_tanh_and_i0_have_their_values() {
    // I0(1), I0(10) and tanh(1), from Abramowitz and Stegun.
    let values = [
        ("pi", std::f64::consts::PI),
        ("I0(2*x)", 1.266_065_877_752_008_4),
        ("I0(-20*x)", 2_815.716_628_466_254),
        ("tanh(2*x)", 0.761_594_155_955_764_9),
    ];
    for (text, expected) in values {
        for value in both(&formula(&format!("8*(1 - x)^3*{text}")), Quantity::F2, 0.5, 10.0) {
            assert!(scaled_error(value.unwrap(), expected) < 1e-14, "{text}");
        }
    }
    for text in ["(1 - x)^4*I0(2*sqrt(ln(q2)*ln(2/x)))/pi", "(2 - 2*x)^3.5*q2"] {
        assert!(!honest(&formula(text), Quantity::Gluon, 1e-3, 10.0).1, "{text}");
    }
    // Its slope 1 - tanh² loses digits as Q² grows, and from about Q² = 10 the flag says so.
    let saturating = formula("tanh((1 - x)^2.5*q2/x^0.1)");
    let [fast, truth] = both(&saturating, Quantity::Gluon, 1e-3, 10.0).map(Result::unwrap);
    assert!(scaled_error(fast, truth) < FAST);
    let is_flagged = |q2| honest(&saturating, Quantity::Gluon, 1e-3, q2).1;
    assert_eq!([7.0, 12.0].map(is_flagged), [false, true]);
    let own =
        Model::from_toml("format = 1\nf2 = 'pi*tanh'\n[parameters]\npi = 3.0\ntanh = 2.0").unwrap();
    assert_eq!(own.f2(0.5, 1.0).unwrap(), 6.0);
}

/// One bit between a function of x and the same function of a constant would make the base negative.
#[test]
fn a_difference_that_vanishes_at_one_has_a_fractional_power() {
    for base in ["ln(4 - x) - ln(3)", "exp(2.3) - exp(2.3*x)", "ln(1.3) - ln(1 + 0.3*x)"] {
        let slice = formula(&format!("q2*({base})^3.5")).at(10.0).unwrap();
        for quantity in [Quantity::F2, Quantity::Gluon] {
            let values = slice.values(quantity, &[1e-17, 1e-12]).unwrap();
            assert!(values.iter().all(|value| value.abs() < 1e-20), "{base}");
        }
    }
}

#[test]
fn block_durand_ha_is_flagged_where_it_fails_the_data() {
    let extraction = Extraction::new(Source::open("block-durand-ha").unwrap());
    let slice = extraction.at(10.0).unwrap();
    assert!(!slice.is_extrapolated(1e-4) && slice.is_extrapolated(5e-3));
    assert!(!honest(&extraction, Quantity::Gluon, 1e-4, 10.0).1);
    assert!(!extraction.certified(&decimal(10.0), 5).unwrap().assumes_hypotheses());
}
