//! The statistics of a fit.

use crate::model::matrix::{Matrix, eigenpairs, gram, square};
use std::f64::consts::PI;

/// A direction whose curvature is below this share of the largest counts as undetermined.
const DEGENERATE: f64 = 1e-11;

/// The probability that chi² with `degrees` of freedom exceeds `chi2`.
pub fn chi2_tail(chi2: f64, degrees: usize) -> f64 {
    // Q(a + 1, y) = Q(a, y) + y^a e^-y / a!, from a = 0 or 1/2.
    let (y, odd) = ((0.5 * chi2).max(f64::MIN_POSITIVE), (degrees % 2) as f64);
    let term = |a: f64| (a * y.ln() - y - libm::lgamma(a + 1.0)).exp();
    (odd * libm::erfc(y.sqrt()) + (0..degrees / 2).map(|k| term(k as f64 + 0.5 * odd)).sum::<f64>())
        .min(1.0)
}

/// The sieve's factors on chi² and on the errors, for a cut on a point's chi².
///
/// The first undoes the cut's effect on the mean square of a normal variable. The second is the
/// fit to simulations in physics/0506010.
pub fn sieve_factors(cut: f64) -> (f64, f64) {
    let kept_mean = 1.0 - (2.0 * cut / PI).sqrt() * (-0.5 * cut).exp() / (1.0 - chi2_tail(cut, 1));
    (1.0 / kept_mean, 1.0 + 0.246 * (-0.263 * cut).exp())
}

/// The covariance from the residuals' slopes in each parameter, and the parameters that they leave
/// undetermined. In a valley, the weakest direction counts as that in any case.
pub fn covariance(slopes: &[Vec<f64>], error_factor: f64, in_valley: bool) -> (Matrix, Vec<usize>) {
    let (n, curvature) = (slopes.len(), gram(slopes));
    let scale = |k: usize| if curvature[k][k] > 1e-200 { curvature[k][k].sqrt() } else { 1.0 };
    let pairs = eigenpairs(square(n, |i, j| curvature[i][j] / (scale(i) * scale(j))));
    let floor = DEGENERATE * pairs.first().map_or(1.0, |(largest, _)| largest.max(1.0));
    let entry = |i: usize, j: usize| {
        let parts = pairs.iter().map(|(value, vector)| vector[i] * vector[j] / value.max(floor));
        parts.sum::<f64>() * error_factor * error_factor / (scale(i) * scale(j))
    };
    let weakest = pairs.last().filter(|_| in_valley).map_or(0.0, |(value, _)| *value);
    let undetermined = |&i: &usize| {
        pairs.iter().any(|(value, vector)| *value <= floor.max(weakest) && vector[i].abs() > 0.05)
    };
    (square(n, entry), (0..n).filter(undetermined).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tail_meets_tabulated_quantiles() {
        for (chi2, degrees) in
            [(3.841_458_821, 1), (5.991_464_547, 2), (11.070_497_694, 5), (124.342_113_404, 100)]
        {
            assert!((chi2_tail(chi2, degrees) - 0.05).abs() < 1e-9);
        }
    }
}
