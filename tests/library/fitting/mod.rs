//! Fits and their errors, on synthetic data.

mod budget;
mod correlated;
mod covariance;
mod cross_sections;
mod flexible;
mod minima;
mod provenance;
mod real_data;

use crate::in_repository;
use f2gluon::{Data, Extraction, Fit, FitOptions, Measurement, Model, ReadOptions};

fn synthetic() -> Vec<Measurement> {
    Data::read(in_repository("examples/synthetic-f2.csv"), &ReadOptions::default()).unwrap().points
}

fn plain() -> FitOptions {
    let mut options = FitOptions::default();
    options.cut = None;
    options
}

fn without_restarts(mut options: FitOptions) -> FitOptions {
    options.restarts = 0;
    options
}

fn model(f2: &str, parameters: &str) -> Model {
    let parameters = parameters.replace(", ", "\n");
    Model::from_toml(&format!("format = 1\nf2 = '{f2}'\n[parameters]\n{parameters}")).unwrap()
}

/// The model's own values, with errors of 2%, at four x for each of three Q².
fn exact(model: &Model) -> Vec<Measurement> {
    let at = |x: f64, q2: f64| {
        let f2 = model.f2(x, q2).unwrap();
        Measurement::new(x, q2, f2, 0.02 * f2)
    };
    [4.0, 20.0, 100.0]
        .into_iter()
        .flat_map(|q2| [1e-4, 1e-3, 1e-2, 0.1].map(|x| at(x, q2)))
        .collect()
}

fn warns(fit: &Fit, words: &str) -> bool {
    fit.warnings.iter().any(|warning| warning.contains(words))
}

fn normal(random: &mut fastrand::Rng) -> f64 {
    (-2.0 * (1.0 - random.f64()).ln()).sqrt() * (std::f64::consts::TAU * random.f64()).cos()
}

/// The model's own values at these points, with normal noise of their errors.
fn replica(model: &Model, points: &[Measurement], random: &mut fastrand::Rng) -> Vec<Measurement> {
    points
        .iter()
        .map(|at| {
            Measurement::new(
                at.x,
                at.q2,
                model.f2(at.x, at.q2).unwrap() + at.error * normal(random),
                at.error,
            )
        })
        .collect()
}

fn spread(values: &[f64]) -> f64 {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    (values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (values.len() - 1) as f64)
        .sqrt()
}

#[test]
fn the_sieve_finds_planted_outliers_and_the_truth() {
    let truth = Model::block_durand();
    let fit = Model::zeus_refit().fit(&synthetic(), &FitOptions::default()).unwrap();
    for planted in [(2.8e-3, 10.0), (2.2e-2, 90.0)] {
        assert!(
            fit.rejected.iter().any(|(point, _)| (point.x, point.q2) == planted),
            "{:?}",
            fit.rejected
        );
    }
    assert!(fit.parameters.iter().all(|found| {
        (found.value - truth.parameter(&found.name).unwrap()).abs() < 3.0 * found.error
    }));
    assert_eq!(fit.warnings, Vec::<String>::new());
    assert!(
        truth
            .fit(&synthetic(), &plain())
            .unwrap()
            .warnings
            .iter()
            .any(|warning| warning.starts_with("poor fit"))
    );
}

#[test]
fn propagated_errors_match_monte_carlo_replicas() {
    let (truth, points, mut random) =
        (Model::block_durand(), synthetic(), fastrand::Rng::with_seed(1));
    let places = [(1e-4, 5.0), (1e-3, 100.0), (1e-2, 20.0)];
    let mut values = [const { Vec::new() }; 3];
    for _ in 0..1000 {
        let extraction = Extraction::new(
            truth
                .fit(&replica(&truth, &points, &mut random), &without_restarts(plain()))
                .unwrap()
                .model,
        );
        values.iter_mut().zip(places).for_each(|(values, (x, q2))| {
            values.push(extraction.at(q2).unwrap().gluon(x).unwrap())
        });
    }
    let exact: Vec<_> = points
        .iter()
        .map(|at| Measurement::new(at.x, at.q2, truth.f2(at.x, at.q2).unwrap(), at.error))
        .collect();
    let linear = Extraction::new(truth.fit(&exact, &plain()).unwrap().model);
    for (values, (x, q2)) in values.iter().zip(places) {
        // The spread of 1000 replicas is itself uncertain by 2.2%; allow three times that.
        let ratio = spread(values) / linear.at(q2).unwrap().gluon_error(x).unwrap().unwrap();
        assert!((ratio - 1.0).abs() < 0.067, "{ratio} at x = {x}");
    }
}

#[test]
fn the_sieves_factors_match_monte_carlo_replicas() {
    let model = Model::from_toml("format = 1\nf2 = 'c'\n[parameters]\nc = 1").unwrap();
    let (points, mut random) =
        (vec![Measurement::new(0.1, 10.0, 1.0, 0.1); 100], fastrand::Rng::with_seed(2));
    let (mut sieved, mut unsieved, mut chi2, mut factor) = (Vec::new(), Vec::new(), 0.0, 0.0);
    for _ in 0..3000 {
        let data = replica(&model, &points, &mut random);
        let fit = model.fit(&data, &without_restarts(FitOptions::default())).unwrap();
        unsieved.push(data.iter().map(|point| point.f2).sum::<f64>() / 10.0 - 10.0);
        sieved.push((fit.parameters[0].value - 1.0) / fit.parameters[0].error * fit.error_factor);
        (chi2, factor) = (
            chi2 + fit.chi2_factor * fit.chi2 / fit.degrees_of_freedom as f64 / 3000.0,
            fit.error_factor,
        );
    }
    let widening = spread(&sieved) / (10.0 * spread(&unsieved));
    assert!((chi2 - 1.0).abs() < 0.01 && (widening - factor).abs() < 0.02, "{chi2} {widening}");
}

#[test]
fn fixed_parameters_and_cuts_are_kept() {
    let mut options = FitOptions::default();
    (options.fixed, options.q2) = (vec!["xp".into()], Some([2.0, 300.0]));
    let fit = Model::block_durand().fit(&synthetic(), &options).unwrap();
    assert_eq!((fit.parameters[6].value, fit.parameters[6].error), (0.0494, 0.0));
    assert_eq!(fit.degrees_of_freedom, fit.kept.len() - 7);
    let extraction = Extraction::new(Model::from_toml(&fit.model.to_toml()).unwrap());
    assert_eq!(
        [1.0, 2.7, 250.0, 800.0].map(|q2| extraction.at(q2).unwrap().is_extrapolated(0.01)),
        [true, false, false, true]
    );
}

#[test]
fn a_degenerate_fit_is_told() {
    let mut points = synthetic();
    points.retain(|point| point.q2 == 2.7 || point.q2 == 22.0);
    let fit = Model::block_durand().fit(&points, &plain()).unwrap();
    assert!(
        fit.warnings
            .iter()
            .any(|warning| warning.starts_with("degenerate fit") && warning.contains("a2")),
        "{:?}",
        fit.warnings
    );
    assert!(!Extraction::new(fit.model).source().has_errors());
    assert!(
        Model::block_durand()
            .fit(&points[..8], &plain())
            .unwrap_err()
            .to_string()
            .contains("too few")
    );
}
