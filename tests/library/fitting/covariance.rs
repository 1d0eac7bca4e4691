//! Covariances into a fit, and out of an extraction.

use super::{exact, model, normal, plain, without_restarts};
use crate::decimal;
use f2gluon::{Data, Extraction, Measurement, Model, Order, Quantity, Shift, Systematics};

/// Its first three slopes share one function of x, which is narrow, and depends on Q² too.
const SHARING: &str = "format = 1
f2 = '(n*x^-0.2 + (a + b*ln(q2) + c/q2)*exp(-(300 + q2)*ln(x/0.02)^2))*(1 - x)^3.5'
[parameters]
a = 0.01
b = 0.002
c = 0.003
n = 0.2
[covariance]
parameters = ['c', 'a', 'n', 'b']
matrix = [[4e-6, 1e-6, 0, 0], [1e-6, 1e-6, 0, -2e-7], [0, 0, 1e-4, 0], [0, -2e-7, 0, 1e-7]]";

/// The covariance of a quantity at `x`, from extractions of whole models beside this one.
fn by_differences(model: &Model, at: impl Fn(Model) -> Vec<f64>) -> Vec<Vec<f64>> {
    let table: toml::Table = model.to_toml().parse().unwrap();
    let names: Vec<String> = table["covariance"]["parameters"].clone().try_into().unwrap();
    let matrix: Vec<Vec<f64>> = table["covariance"]["matrix"].clone().try_into().unwrap();
    let slope = |(k, name): (usize, &String)| {
        let (value, step) = (model.parameter(name).unwrap(), 1e-4 * matrix[k][k].sqrt());
        let moved = |by: f64| at(model.with_parameter(name, decimal(value + by)).unwrap());
        let difference = |(plus, minus): (f64, f64)| (plus - minus) / (2.0 * step);
        moved(step).into_iter().zip(moved(-step)).map(difference).collect()
    };
    let slopes: Vec<Vec<f64>> = names.iter().enumerate().map(slope).collect();
    let pairs = || (0..names.len()).flat_map(|k| (0..names.len()).map(move |l| (k, l)));
    let entry = |i: usize, j: usize| {
        pairs().map(|(k, l)| slopes[k][i] * matrix[k][l] * slopes[l][j]).sum::<f64>()
    };
    (0..slopes[0].len()).map(|i| (0..slopes[0].len()).map(|j| entry(i, j)).collect()).collect()
}

#[test]
fn errors_and_covariances_are_those_of_differences() {
    let (x, q2) = ([1e-4, 0.019, 0.3, 2e-3], [8.0, 60.0, 8.0, 60.0]);
    let choices: [fn(Model) -> Extraction; 3] = [
        Extraction::new,
        |model| Extraction::new(model).with_order(Order::Nlo),
        |model| Extraction::new(model).with_shift(Shift::Approximate),
    ];
    let models = [Model::hera(), Model::zeus_refit(), Model::from_toml(SHARING).unwrap()];
    for (model, choice) in models.iter().flat_map(|it| choices.map(|choice| (it, choice))) {
        let expected = by_differences(model, |model| {
            let slices = [8.0, 60.0].map(|q2| choice(model.clone()).at(q2).unwrap());
            (0..4).map(|i| slices[i % 2].gluon(x[i]).unwrap()).collect()
        });
        let extraction = choice(model.clone());
        let found = extraction.covariance(&x, &q2).unwrap();
        for i in 0..4 {
            let error = extraction.at(q2[i]).unwrap().gluon_error(x[i]).unwrap().unwrap();
            assert!((error * error / found[i][i] - 1.0).abs() < 1e-7, "{error} {found:?}");
            for j in 0..4 {
                let size = (expected[i][i] * expected[j][j]).sqrt();
                let gap = (found[i][j] - expected[i][j]).abs();
                assert!(gap < 1e-4 * size, "{found:?} {expected:?}");
            }
        }
    }
}

#[test]
fn every_quantity_has_the_error_of_differences() {
    let model = Model::from_toml(SHARING).unwrap();
    let four = f2gluon::Scheme::massless(4).unwrap();
    let slice = |model| Extraction::new(model).with_scheme(four.clone()).at(20.0).unwrap();
    let x = [1e-3, 0.02, 0.95];
    for quantity in [Quantity::F2, Quantity::CalF2, Quantity::Fl, Quantity::Singlet] {
        let expected = by_differences(&model, |model| slice(model).batch(quantity, &x).unwrap());
        let found = slice(model.clone()).batch_errors(quantity, &x).unwrap().unwrap();
        for (i, error) in found.iter().enumerate() {
            assert!((error / expected[i][i].sqrt() - 1.0).abs() < 1e-3, "{quantity:?} {found:?}");
        }
    }
}

#[test]
fn replicas_have_the_covariance_and_are_the_same_at_any_points() {
    let (extraction, count) = (Extraction::new(Model::hera()), 20_000);
    let (x, q2) = ([1e-3, 1e-2], [10.0, 100.0]);
    let replicas = extraction.replicas(&x, &q2, count, 7).unwrap();
    let covariance = extraction.covariance(&x, &q2).unwrap();
    let gluon = [0, 1].map(|i| extraction.at(q2[i]).unwrap().gluon(x[i]).unwrap());
    for (i, j) in [(0, 0), (0, 1), (1, 1)] {
        let sum: f64 = replicas.iter().map(|it| (it[i] - gluon[i]) * (it[j] - gluon[j])).sum();
        let size = (covariance[i][i] * covariance[j][j]).sqrt();
        assert!((sum / count as f64 - covariance[i][j]).abs() < 0.04 * size);
    }
    let second_point = |seed| extraction.replicas(&x[1..], &q2[1..], 3, seed).unwrap()[2][0];
    assert!(second_point(7) == replicas[2][1] && second_point(8) != replicas[2][1]);

    assert!(Extraction::default().covariance(&x, &q2).is_err());
    assert!(extraction.covariance(&x, &q2[..1]).is_err());
    assert!(extraction.covariance(&[1e-3, f64::NAN], &[f64::NAN, 10.0]).is_err());
    assert!(extraction.replicas(&x, &q2, usize::MAX, 0).is_err());
    assert!(extraction.covariance(&[], &[]).unwrap().is_empty());
}

fn data(points: &[Measurement]) -> Data {
    let mut data = Data::default();
    data.points = points.to_vec();
    data
}

#[test]
fn a_matrix_gives_the_fit_of_the_sources_that_make_it() {
    let start = model("n*x^-l*(1 - x)^4*ln(q2)", "n = 0.1, l = 0.2");
    let mut random = fastrand::Rng::with_seed(1);
    let with_sources = |mut point: Measurement| {
        point.f2 += point.error * normal(&mut random);
        let (scale, tilt) = (0.05 * point.f2, 0.01 * point.f2 * point.x.ln());
        point.with_correlated("scale", scale).with_correlated("tilt", tilt)
    };
    let mut points: Vec<Measurement> = exact(&start).into_iter().map(with_sources).collect();
    let entry = |a: &Measurement, b: &Measurement| {
        let shared = a.correlated().iter().zip(b.correlated()).map(|(a, b)| a.1 * b.1);
        shared.sum::<f64>() + f64::from(a == b) * a.uncorrelated().powi(2)
    };
    points[5].f2 *= 1.3;
    let matrix: Vec<Vec<f64>> =
        points.iter().map(|a| points.iter().map(|b| entry(a, b)).collect()).collect();
    let with_matrix = data(&points).with_covariance(&matrix).unwrap().points;

    for (cut, flexible) in [(None, false), (Some(9.0), false), (None, true)] {
        let mut options = without_restarts(plain());
        (options.cut, options.flexible, options.x) = (cut, flexible, Some([5e-4, 1.0]));
        options.systematics = Systematics::Additive;
        let expected = start.fit(&points, &options).unwrap();
        assert_eq!(expected.rejected.len(), usize::from(cut.is_some()));
        for systematics in [Systematics::Quadrature, Systematics::Additive, Systematics::T0] {
            options.systematics = systematics;
            let found = start.fit(&with_matrix, &options).unwrap();
            assert!((found.chi2 - expected.chi2).abs() < 1e-4, "{} {}", found.chi2, expected.chi2);
            assert!(found.pulls.is_empty() && (found.files[0].chi2 - found.chi2).abs() < 1e-9);
            for (found, expected) in found.parameters.iter().zip(&expected.parameters) {
                assert!((found.value - expected.value).abs() < 1e-6);
                assert!((found.error - expected.error).abs() < 1e-6);
            }
        }
    }
}

#[test]
fn a_matrix_that_is_no_covariance_is_refused() {
    let two = data(&[1e-3, 1e-2].map(|x| Measurement::new(x, 10.0, 1.0, 0.1)));
    for (matrix, words) in [
        (vec![vec![1.0, 0.5], vec![0.4, 1.0]], "not symmetric"),
        (vec![vec![1.0, 2.0], vec![2.0, 1.0]], "not positive definite"),
        (vec![vec![1.0, 1.0], vec![1.0, 1.0]], "not positive definite"),
        (vec![vec![1.0, 0.0], vec![0.0, -1.0]], "row 2 has no positive variance"),
        (vec![vec![1.0, f64::NAN], vec![0.0, 1.0]], "row 1, column 2"),
        (vec![vec![1.0, 0.0], vec![0.0]], "not 2 and 1"),
        (vec![], "2 points"),
    ] {
        let error = two.clone().with_covariance(&matrix).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}
