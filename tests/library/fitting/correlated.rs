//! Correlated errors.

use super::{exact, model, normal, plain, spread, without_restarts};
use f2gluon::{FitOptions, Measurement, Systematics};

fn with(systematics: Systematics, mut options: FitOptions) -> FitOptions {
    options.systematics = systematics;
    without_restarts(options)
}

/// D'Agostini's two measurements, 8.0 and 8.5 with errors of 2% and a common one of 10%.
#[test]
fn additive_errors_have_the_known_bias_and_t0_has_not() {
    let points = [8.0, 8.5]
        .map(|f2| Measurement::new(0.1, 10.0, f2, 0.02 * f2).with_correlated("norm", 0.1 * f2));
    let fit = |systematics| model("c", "c = 1").fit(&points, &with(systematics, plain())).unwrap();
    let weights = [8.0f64, 8.5].map(|f2| (0.02 * f2).powi(-2));
    let (mean, variance) = (
        (8.0 * weights[0] + 8.5 * weights[1]) / (weights[0] + weights[1]),
        1.0 / (weights[0] + weights[1]),
    );
    let bias = 1.0 + 0.25 * 0.01 / (1.0 / weights[0] + 1.0 / weights[1]);
    assert!((fit(Systematics::Additive).parameters[0].value - mean / bias).abs() < 1e-6);
    let t0 = fit(Systematics::T0);
    assert!((t0.parameters[0].value - mean).abs() < 1e-6);
    assert!((t0.parameters[0].error - (variance + 0.01 * mean * mean).sqrt()).abs() < 1e-4);
    // The parameter takes up the whole source, which the data therefore cannot constrain.
    assert!(t0.pulls[0].value.abs() < 1e-5 && (t0.pulls[0].error - 1.0).abs() < 1e-9);
    assert!(fit(Systematics::Quadrature).notes[0].contains("1 correlated source"));
}

#[test]
fn a_pull_has_the_sign_that_moves_the_data_to_the_fit() {
    let truth = model("0.2*x^-0.2*(1 - x)^4", "");
    let low = |at: &Measurement| {
        Measurement::new(at.x, at.q2, 0.9 * at.f2, 1e-4 * at.f2)
            .with_correlated("lumi", 0.05 * at.f2)
    };
    let points: Vec<_> = exact(&truth).iter().map(low).collect();
    let fit = truth.fit(&points, &with(Systematics::Additive, plain())).unwrap();
    assert!((fit.pulls[0].value - 2.0).abs() < 1e-5 && fit.pulls[0].name == "lumi");
    assert!((fit.files[0].chi2 + fit.pulls[0].value.powi(2) - fit.chi2).abs() < 1e-12);
}

/// 60 values of 1 + x, with 12 sources that each move them as much as their own errors do.
fn replica(random: &mut fastrand::Rng) -> Vec<Measurement> {
    let pulls = [0; 12].map(|_| normal(random));
    let point = |i: i32| {
        let x = f64::from(i) / 61.0;
        let mut point = Measurement::new(x, 10.0, 1.0 + x + 0.01 * normal(random), 0.01);
        for (k, pull) in pulls.iter().enumerate() {
            let shift = 0.01 * (3.0 * k as f64 * x).cos();
            point = point.with_correlated(&k.to_string(), shift);
            point.f2 += pull * shift;
        }
        point
    };
    (1..=60).map(point).collect()
}

#[test]
fn errors_and_chi2_match_replicas_with_and_without_the_sieve() {
    let (line, mut random) = (model("a + b*x", "a = 1, b = 1"), fastrand::Rng::with_seed(4));
    for options in [plain(), FitOptions::default()].map(|it| with(Systematics::Additive, it)) {
        let (mut pulls, mut chi2) = (Vec::new(), 0.0);
        for _ in 0..1000 {
            let fit = line.fit(&replica(&mut random), &options).unwrap();
            pulls.push((fit.parameters[1].value - 1.0) / fit.parameters[1].error);
            chi2 += 1e-3 * fit.chi2_factor * fit.chi2 / fit.degrees_of_freedom as f64;
        }
        // Three times the scatter of these two over 1000 replicas.
        assert!(
            (spread(&pulls) - 1.0).abs() < 0.067 && (chi2 - 1.0).abs() < 0.018,
            "{} {chi2}",
            spread(&pulls)
        );
    }
}

#[test]
fn the_sieve_finds_an_outlier_that_the_total_errors_hide() {
    let (line, mut points) =
        (model("a + b*x", "a = 1, b = 1"), replica(&mut fastrand::Rng::with_seed(5)));
    points.iter_mut().for_each(|point| point.f2 = 1.0 + point.x);
    points[20].f2 += 0.05;
    let rejected = |systematics| {
        line.fit(&points, &with(systematics, FitOptions::default())).unwrap().rejected
    };
    assert!(rejected(Systematics::Quadrature).is_empty());
    assert!(matches!(&rejected(Systematics::T0)[..], [(point, _)] if point.x == points[20].x));
}

/// A matrix of points by points would take 80 GB.
#[test]
fn a_hundred_thousand_points_are_fitted() {
    let point = |i: i32| {
        Measurement::new(f64::from(i) * 1e-5, 10.0, 2.0, 0.1).with_correlated("lumi", 0.04)
    };
    let points: Vec<_> = (1..=100_000).map(point).collect();
    let mut options = plain();
    options.systematics = Systematics::T0;
    let fit = model("c", "c = 1").fit(&points, &options).unwrap();
    assert!((fit.parameters[0].error - (0.04f64.powi(2) + 1e-7).sqrt()).abs() < 1e-9);
}

#[test]
fn a_point_needs_an_error_of_its_own() {
    let points =
        [0.1, 0.2].map(|x| Measurement::new(x, 10.0, 1.0, 0.0).with_correlated("lumi", 0.1));
    let refusal = model("c", "c = 1").fit(&points, &with(Systematics::T0, plain())).unwrap_err();
    assert!(refusal.to_string().contains("no error of its own"), "{refusal}");
}
