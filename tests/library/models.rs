//! A user's own formulas.

use crate::{decimal, formula, scaled_error, tolerances::FAST};
use f2gluon::{Bounds, Error, Extraction, Model, Scheme};

/// F2 = ln(Q²) (1 - x)³ at Q² = 1 is zero, so H3 there is its gluon term, which has a closed form.
#[test]
fn a_closed_form_is_met() {
    // K(s) 6/(s (s+1)(s+2)(s+3)) = 6/(s (s² + 3s + 4)).
    let extraction = formula("ln(q2)*(1 - x)^3")
        .with_coupling("0.2".parse().unwrap())
        .with_scheme(Scheme::massless(3).unwrap());
    for x in [1e-8, 1e-2, 0.5, 0.95] {
        let (v, omega) = (-f64::ln(x), 7f64.sqrt() / 2.0);
        let wave = (-1.5 * v).exp() * ((omega * v).cos() + 1.5 / omega * (omega * v).sin());
        let expected = 0.75 * (4.0 * std::f64::consts::PI / 0.2) * 1.5 * (1.0 - wave);
        assert!(scaled_error(extraction.at(1.0).unwrap().gluon(x).unwrap(), expected) < FAST);
        let enclosure =
            extraction.certified(&decimal(1.0), 20).unwrap().gluon(&decimal(x)).unwrap();
        assert!(scaled_error(enclosure.to_f64(), expected) < 1e-13);
    }
}

#[test]
fn awkward_formulas_agree_on_both_paths() {
    let formulas = [
        "x^-0.2*(1 - x)^3.7",
        "x^-0.2*(1 - x)^(3 + 0.1*ln(q2))",
        "(1 - x)^1.5*ln(1 + q2)",
        "(1 - x)^3*ln(1 - x)^2*sqrt(q2)",
        "(1 - sqrt(x))^2.5*(1 - x^2)^1.2*q2/(q2 + 0.7)",
        "(1 - x)^4*log10(q2)/(x^0.3 + 0.01)",
        "(1 - x)^3*exp(-4*(ln(x) + 5)^2)*q2^0.1",
        "(1 - 2*x + x**2)*(2 + ln(q2))",
        "(1 - x)^3*(1 + q2/x)^0.2",
        "sqrt((1 - x)^7.5)*q2",
    ];
    for text in formulas {
        let (slice, mut certified) =
            (formula(text).at(8.0).unwrap(), formula(text).certified(&decimal(8.0), 16).unwrap());
        for x in [1e-5, 0.007, 0.4, 0.99] {
            assert!(
                scaled_error(slice.h3(x).unwrap(), certified.h3(&decimal(x)).unwrap().to_f64())
                    < FAST,
                "{text} at {x}"
            );
            assert!(
                scaled_error(
                    slice.gluon(x).unwrap(),
                    certified.gluon(&decimal(x)).unwrap().to_f64()
                ) < FAST,
                "{text} at {x}"
            );
        }
    }
}

fn in_pieces(ends_and_formulas: &[(&str, &str)]) -> Extraction {
    let piece = |(end, f2): &(&str, &str)| {
        format!(
            "[[piece]]\nf2 = '{f2}'\n{}",
            if end.is_empty() { String::new() } else { format!("up_to = {end}\n") }
        )
    };
    Extraction::new(
        Model::from_toml(&format!(
            "format = 1\n{}",
            ends_and_formulas.iter().map(piece).collect::<String>()
        ))
        .unwrap(),
    )
}

#[test]
fn three_pieces_agree_on_both_paths() {
    let base = "(1 - x)^3*ln(2 + q2)";
    let (middle, low) = (
        format!("{base} + (0.9 - x)^2*q2^0.1"),
        format!("{base} + (0.9 - x)^2*q2^0.1 + ln(0.01/x)^2"),
    );
    let extraction = in_pieces(&[("0.01", &low), ("0.9", &middle), ("", base)]);
    let (slice, mut certified) =
        (extraction.at(50.0).unwrap(), extraction.certified(&decimal(50.0), 16).unwrap());
    for x in [1e-4, 0.009_999, 0.01, 0.3, 0.899, 0.9, 0.95] {
        assert!(
            scaled_error(slice.gluon(x).unwrap(), certified.gluon(&decimal(x)).unwrap().to_f64())
                < FAST,
            "{x}"
        );
    }
}

#[test]
fn a_broken_hypothesis_is_named_on_both_paths() {
    let cases = [
        (formula("x^-0.2"), "F2 must vanish at x = 1"),
        (formula("x^-0.2*(1 - x)"), "the slope of F2 must vanish"),
        (formula("(1 - x)^0.5"), "the slope of F2 must vanish"),
        (in_pieces(&[("0.1", "2*(1 - x)^3"), ("", "(1 - x)^3")]), "but F2 jumps"),
        (
            in_pieces(&[("0.1", "(1 - x)^3 + (0.1 - x)"), ("", "(1 - x)^3")]),
            "the slope of F2 jumps",
        ),
        (formula("(1 - x)^3/(x - 0.2)"), "near x = 2"),
        (formula("(1 - x)^3*sqrt(x - 0.2)"), "near x = "),
    ];
    for (extraction, expected) in cases {
        let fast = extraction.at(10.0).and_then(|slice| slice.gluon(1e-3)).unwrap_err();
        let certified = extraction
            .certified(&decimal(10.0), 10)
            .and_then(|mut path| path.gluon(&decimal(1e-3)))
            .unwrap_err();
        for error in [fast, certified] {
            assert!(
                matches!(error, Error::Hypothesis(_)) && error.to_string().contains(expected),
                "{error}"
            );
        }
    }
}

#[test]
fn a_jump_far_below_the_digits_asked_for_is_refused() {
    let extraction = in_pieces(&[("0.1", "(1 - x)^3 + 1e-300"), ("", "(1 - x)^3")]);
    let error = extraction.certified(&decimal(10.0), 3).unwrap().h3(&decimal(0.05)).unwrap_err();
    assert!(error.to_string().contains("F2 jumps by 1.00e-300"), "{error}");
}

#[test]
fn hypotheses_that_are_not_proved_are_declared() {
    let cases = [
        (formula("(1 - x)^5*ln(q2 - 3)"), false),
        (formula("(1 - x)^3.7*q2"), false),
        (formula("(1 - x)^5*ln(q2 - 3) + x*(q2 - 10)^2"), true),
        (in_pieces(&[("0.25", "(1 - x)^3*(1 + (sqrt(x) - 0.5)^2)"), ("", "(1 - x)^3")]), true),
    ];
    for (extraction, assumed) in cases {
        let mut certified = extraction.certified(&decimal(10.0), 5).unwrap();
        assert!(certified.h3(&decimal(0.01)).is_ok() && certified.assumes_hypotheses() == assumed);
    }
}

#[test]
fn offsets_below_the_smallest_double_are_enclosed() {
    let x = format!("0.{}", "9".repeat(330)).parse().unwrap();
    // The sizes are those of the leading term in v; each enclosure must at least reach that far.
    for (f2, digits, size) in [
        ("ln(q2)*(1 - x)^1.1", 10, "8e-30"),
        ("ln(q2)*(1 - x)^2", 320, "1.4e-326"),
        ("(1 - x)^3.7", 10, "1e-887"),
    ] {
        let enclosure = formula(f2).certified(&decimal(10.0), digits).unwrap().h3(&x).unwrap();
        assert!(enclosure.contains(&size.parse().unwrap()), "{f2}: {enclosure}");
    }
}

#[test]
fn bad_model_files_name_the_line_and_the_cause() {
    let deep = format!("format = 1\nf2 = '{}x{}'", "(".repeat(300), ")".repeat(300));
    let cases = [
        ("f2 = 'x'", "model: a model file starts with 'format = 1'"),
        ("format = 4\nnew = 1", "format is 4"),
        ("format = 1\nf2 = 'a*x'", "model:2: 'a' is not"),
        ("format = 1\nf2 = '2x'", "model:2: expected an operator"),
        ("format = 1\nf2 = 'x'\n[parameters]\nx = 1", "model:4: the name 'x' is already taken"),
        ("format = 1\nf2 = 'x'\n[parameters]\na = nan", "model:4:"),
        ("format = 1\nf2 = 'x'\n[definitions]\na = 'b'\nb = 'a'", "model:4: 'b' is not"),
        ("format = 1\nf2 = 'x'\ntypo = 1", "model:3: unknown field"),
        (
            "format = 1\n[[piece]]\nup_to = 'q2'\nf2 = 'x'\n[[piece]]\nf2 = 'x'",
            "model:3: up_to may depend",
        ),
        (
            "format = 1\n[[piece]]\nup_to = 2\nf2 = 'x'\n[[piece]]\nf2 = 'x'",
            "model:3: a piece ends at x = 2",
        ),
        (
            "format = 1\nf2 = 'a'\n[parameters]\na = 1\n[covariance]\nparameters = ['a']\nmatrix = [[-1.0]]",
            "positive variances",
        ),
        (&deep, "deeper than the limit of 200"),
    ];
    for (text, expected) in cases {
        let error = Model::from_toml(text).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn operators_bind_as_in_mathematics() {
    for (text, expected) in [
        ("-x^2", -0.25),
        ("2^3^2", 512.0),
        ("2^-x*4^x", 2f64.sqrt()),
        ("8/4/2", 1.0),
        ("1 - x - x", 0.0),
        ("(-x)^3 + Q2", 2.875),
    ] {
        assert!(
            (formula(text).source().model().unwrap().f2(0.5, 3.0).unwrap() - expected).abs()
                < 1e-14,
            "{text}"
        );
    }
}

#[test]
fn a_model_of_format_1_opens_whole() {
    let text = include_str!("../formats/model-format-1.toml");
    let model = Model::from_toml(text).unwrap();
    assert_eq!(model.to_toml().trim(), text[text.find("format = 1").unwrap()..].trim());
    let slice = Extraction::new(model).at(2000.0).unwrap();
    assert!(scaled_error(slice.gluon(1e-4).unwrap(), 91.195_973_933_372) < FAST);
    assert!((slice.gluon_error(1e-4).unwrap().unwrap() - 2.43186).abs() < 1e-4);
    assert!(
        slice.is_extrapolated(0.07) && slice.is_extrapolated(1e-6) && !slice.is_extrapolated(0.05)
    );
}

#[test]
fn bounds_take_any_model_and_masses() {
    let regge =
        Extraction::new(Model::from_toml(include_str!("../../examples/regge.toml")).unwrap());
    let extraction = regge.with_scheme(Scheme::massive(decimal(1.5), None).unwrap());
    let answer = extraction.bounds(
        [&decimal(1e-4), &decimal(1e-3)],
        [&decimal(20.25), &decimal(24.0)],
        100,
        |_| (),
    );
    assert!(matches!(answer, Ok(Bounds::Proved { assumes_hypotheses: false, .. })), "{answer:?}");
}

/// The bounds fail only in a band of Q² too narrow for the first search, so the proof must stop there.
#[test]
fn bounds_are_never_proved_across_a_hidden_failure() {
    let extraction = formula("x^-0.3*(1 - x)^4*(ln(q2) - 4e-6/(1e-4 + (ln(q2) - 2.33)^2))");
    let (x, q2) = ([decimal(1e-4), decimal(1e-3)], [decimal(5.0), decimal(20.0)]);
    let answer = extraction.bounds(x.each_ref(), q2.each_ref(), 200, |_| ()).unwrap();
    assert!(extraction.at(2.326f64.exp()).unwrap().gluon(1e-3).unwrap() < 0.0);
    assert!(!matches!(answer, Bounds::Proved { .. }));
}

#[test]
fn bounds_are_never_proved_where_f2_has_no_value() {
    let extraction = formula("0.2*x^-0.2*(1 - x)^3*ln(10*q2) + 0*ln((q2 - 10.3)^2 - 1e-4)");
    let answer = extraction.bounds(
        [&decimal(1e-3), &decimal(2e-3)],
        [&decimal(10.0), &decimal(11.0)],
        12,
        |_| (),
    );
    assert!(!matches!(answer, Ok(Bounds::Proved { .. })), "{answer:?}");
}

#[test]
fn a_singularity_in_q2_is_refused() {
    for text in ["(1 - x)^3*ln(q2 - 10)", "(1 - x)^3/(q2 - 10)", "(1 - x)^3*sqrt(q2 - 10)"] {
        assert!(formula(text).at(10.0).unwrap_err().to_string().contains("smooth in Q²"));
        assert!(formula(text).at(10.1).is_ok());
    }
}
