//! Fits to the reduced cross section, with F_L from the model's own gluon.

use super::{exact, model, plain};
use f2gluon::{Extraction, Measurement, Model, Order};

const FORM: &str = "norm*x^-(lam + rise*ln(q2))*(1 - x)^n";

fn cross_section(model: &Model, order: Order, at: &Measurement) -> f64 {
    let slice = Extraction::new(model.clone()).with_order(order).at(at.q2).unwrap();
    let weight = at.y.map_or(0.0, |y| y * y / (1.0 + (1.0 - y).powi(2)));
    slice.f2(at.x).unwrap() - weight * slice.fl(at.x).unwrap()
}

/// chi² by brute force has its minimum at the fit, and rises by 1 over one standard deviation.
#[test]
fn the_fit_and_its_errors_are_those_of_the_exact_cross_section() {
    for order in [Order::Lo, Order::Nlo] {
        let truth = model(FORM, "norm = 0.2, lam = 0.1, rise = 0.05, n = 5");
        let mut points = exact(&truth);
        for (i, point) in points.iter_mut().enumerate() {
            // Every fourth point stays a measurement of F2.
            point.y = [Some(0.9), Some(0.7), Some(0.8), None][i % 4];
            point.f2 = cross_section(&truth, order, point) + (i as f64).sin() * point.error;
        }
        let mut options = plain();
        options.fl = Some(Extraction::default().with_order(order));
        let fit =
            model(FORM, "norm = 1, lam = 0.3, rise = 0, n = 3").fit(&points, &options).unwrap();
        let chi2 = |k: usize, deviations: f64| {
            let mut moved = fit.model.clone();
            for (it, covariance) in fit.parameters.iter().zip(&fit.covariance[k]) {
                let value = it.value + deviations * covariance / fit.parameters[k].error;
                moved = moved.with_parameter(&it.name, crate::decimal(value)).unwrap();
            }
            let pull = |at: &Measurement| (cross_section(&moved, order, at) - at.f2) / at.error;
            points.iter().map(|at| pull(at).powi(2)).sum::<f64>()
        };
        assert!((chi2(0, 0.0) - fit.chi2).abs() < 1e-5);
        for k in 0..4 {
            let [up, down] = [0.1, -0.1].map(|deviations| chi2(k, deviations) - fit.chi2);
            assert!(((up - down) / 0.4).abs() < 1e-3, "{order}, {k}: {up} {down}");
            assert!(((up + down) / 0.02 - 1.0).abs() < 0.02, "{order}, {k}: {up} {down}");
        }
        let f2 = |at: &Measurement| fit.model.f2(at.x, at.q2).unwrap();
        let as_f2: f64 = fit.kept.iter().map(|at| ((f2(at) - at.f2) / at.error).powi(2)).sum();
        assert!((as_f2 - fit.chi2).abs() < 1e-9);
    }
}

#[test]
fn cross_sections_need_a_prediction_and_a_model_that_has_a_gluon() {
    let flat = model("c*x^-0.2*ln(q2)", "c = 0.2");
    let points: Vec<_> = exact(&flat).into_iter().map(|point| point.with_y(0.5)).collect();
    assert!(flat.fit(&points, &plain()).unwrap_err().to_string().contains("need F_L"));
    let mut options = plain();
    options.fl = Some(Extraction::default());
    let refusal = flat.fit(&points, &options).unwrap_err().to_string();
    assert!(
        refusal.contains("F_L cannot be predicted") && refusal.contains("continue F2"),
        "{refusal}"
    );
    let continued = flat.continued_above(&crate::decimal(0.2)).unwrap();
    continued.fit(&points, &options).unwrap();

    options.fl = Some(Extraction::default().with_order(Order::Nlo));
    let low = [&points[..], &[Measurement::new(1e-4, 1.05, 0.06, 0.1).with_y(0.5)]].concat();
    let refusal = continued.fit(&low, &options).unwrap_err().to_string();
    assert!(refusal.contains("below Q² = 4, so leave those points out"), "{refusal}");
}
