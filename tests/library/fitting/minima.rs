//! The minimiser: bounds, edges, saddles, far starts and restarts.

use super::{exact, model, plain, warns, without_restarts};
use crate::in_repository;
use f2gluon::{Data, FitOptions, Measurement, Model, ReadOptions};

const POWER: &str = "norm*x^-(lam + rise*ln(q2))*(1 - x)^3.7";

fn truth() -> Model {
    model(POWER, "norm = 0.2, lam = 0.1, rise = 0.05")
}

#[test]
fn a_bound_that_binds_gives_the_fit_with_that_value_fixed() {
    let mut bounded = plain();
    bounded.bounds = vec![("rise".into(), [0.0, 0.045]), ("lam".into(), [0.0, f64::INFINITY])];
    let mut fixed = plain();
    fixed.fixed = vec!["rise".into()];
    let held =
        model(POWER, "norm = 0.2, lam = 0.1, rise = 0.045").fit(&exact(&truth()), &fixed).unwrap();
    for start in ["0", "0.01", "0.045", "0.3"] {
        let start = model(POWER, &format!("norm = 0.3, lam = 0, rise = {start}"));
        let fit = start.fit(&exact(&truth()), &bounded).unwrap();
        assert!((fit.chi2 - held.chi2).abs() < 1e-8 && fit.parameters[2].value == 0.045);
        for (found, held) in fit.parameters.iter().zip(&held.parameters) {
            assert!((found.error - held.error).abs() <= 1e-6 * held.error, "{found:?}");
        }
        assert!(warns(&fit, "rise = 0.045 is at the edge") && !warns(&fit, "lam ="));
        assert_eq!(
            Model::from_toml(&fit.model.to_toml()).unwrap().bounds("lam"),
            Some([0.0, f64::INFINITY])
        );
    }
}

#[test]
fn bad_bounds_are_refused() {
    let refusal = |name: &str, ends: [f64; 2], fixed: &[&str]| {
        let mut options = plain();
        options.bounds = vec![(name.into(), ends)];
        options.fixed = fixed.iter().map(|&name| name.into()).collect();
        truth().fit(&exact(&truth()), &options).unwrap_err().to_string()
    };
    assert!(refusal("zz", [0.0, 1.0], &[]).contains("the model has: norm"));
    assert!(refusal("lam", [1.0, 0.0], &[]).contains("below the upper"));
    assert!(refusal("lam", [f64::NAN, 0.0], &[]).contains("below the upper"));
    assert!(refusal("lam", [1.0, 2.0], &["lam"]).contains("outside its bounds"));
}

#[test]
fn an_edge_is_named_and_the_other_parameters_converge() {
    let points = exact(&truth());
    let form = |term: &str| format!("norm*x^-(0.11 + {term} + rise*ln(q2))*(1 - x)^3.7");
    let best = model(&form("0"), "norm = 0.2, rise = 0.05").fit(&points, &plain()).unwrap().chi2;
    for (term, start, words) in [
        ("sqrt(c)", 0.01, "edge of its domain"),
        ("sqrt(2 - c)", 1.99, "edge of its domain"),
        ("c^1.5", 0.1, "edge of its domain"),
        ("c^2", 0.1, "stationary"),
        ("(c - 3)^2", 3.1, "stationary"),
    ] {
        let start = model(&form(term), &format!("norm = 0.2, rise = 0.05, c = {start}"));
        let fit = start.fit(&points, &plain()).unwrap();
        assert!((fit.chi2 - best).abs() < 1e-4, "{term}: {} for {best}", fit.chi2);
        assert!(fit.warnings.len() == 1 && warns(&fit, words), "{term}: {:?}", fit.warnings);
        assert!(fit.parameters[2].error == 0.0 && fit.parameters[0].error > 0.0);
    }
}

#[test]
fn a_saddle_is_left_without_restarts() {
    for (rise, start) in
        [("c^2", "c = 0"), ("c^2", "c = 1e-12"), ("-c^3", "c = 0"), ("c*d", "c = 0, d = 0")]
    {
        let start = model(&POWER.replace("rise", rise), &format!("norm = 0.2, lam = 0.1, {start}"));
        let fit = start.fit(&exact(&truth()), &without_restarts(FitOptions::default())).unwrap();
        assert!(fit.chi2 < 1e-12 && fit.rejected.is_empty(), "{rise}: {}", fit.chi2);
    }
}

#[test]
fn far_starts_reach_the_minimum() {
    for norm in [1e-6, 1.0, 1e4, -1.0] {
        for (lam, rise) in [(1, 1), (0, 0), (-1, 2), (3, -1), (-2, -2)] {
            let start = model(POWER, &format!("norm = {norm:?}, lam = {lam}, rise = {rise}"));
            let fit = start.fit(&exact(&truth()), &FitOptions::default()).unwrap();
            assert!(
                fit.chi2 < 1e-12 && fit.warnings.is_empty(),
                "{norm} {lam} {rise}: {:?}",
                fit.warnings
            );
        }
    }
}

#[test]
fn a_stall_is_told_and_the_data_are_not_blamed() {
    // Two points want a larger c, but chi² jumps when the join passes the third.
    let pieces = "[[piece]]\nup_to = 'c'\nf2 = 'c'\n[[piece]]\nf2 = '1e-9*(1 - x)^3'";
    let start = Model::from_toml(&format!("format = 1\n[parameters]\nc = 0.25\n{pieces}")).unwrap();
    let points = [(0.1, 1.0, 0.1), (0.2, 1.0, 0.1), (0.3, 0.0, 1e-3)];
    let points = points.map(|(x, f2, error)| Measurement::new(x, 10.0, f2, error));
    let fit = start.fit(&points, &without_restarts(plain())).unwrap();
    assert!(warns(&fit, "stalled") && !warns(&fit, "per degree"), "{:?}", fit.warnings);
}

#[test]
fn restarts_tell_of_a_lower_minimum_and_take_it_if_asked() {
    let points = Data::read(in_repository("tests/fits/two-minima.csv"), &ReadOptions::default())
        .unwrap()
        .points;
    let fit = |options: &FitOptions| Model::block_durand().fit(&points, options).unwrap();
    let nearest = fit(&plain());
    assert!(nearest.parameters[6].value < 0.1 && warns(&nearest, "lower minimum"));
    assert!(fit(&without_restarts(plain())).lower.is_none());
    for seed in 0..10 {
        let mut options = plain();
        (options.lowest, options.seed) = (true, seed);
        let lowest = fit(&options);
        assert!(
            (lowest.parameters[6].value - 0.39).abs() < 1e-3 && !warns(&lowest, "lower minimum")
        );
        assert_eq!(lowest.model.to_toml(), fit(&options).model.to_toml());
    }
}

#[test]
fn a_fold_is_degenerate_and_no_stall() {
    // The data want a product above the largest that a and b can have with their sum.
    let start = model("0.2*x^-((a + b)/2 + 4*a*b*ln(q2))*(1 - x)^3.7", "a = 0.05, b = 0.2");
    let fit = start.fit(&exact(&truth()), &plain()).unwrap();
    assert!(warns(&fit, "do not determine a, b") && !warns(&fit, "stalled"), "{:?}", fit.warnings);
}
