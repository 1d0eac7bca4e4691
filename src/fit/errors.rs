//! Correlated errors, at a cost that is linear in the points.
//!
//! Let r be the differences between fit and data, and B the shifts by each source, both over the
//! points' own errors. Then chi² is the least |r - B b|² + |b|², which is reached at the sources'
//! pulls b = (1 + B^T B)^-1 B^T r. No matrix of points by points is needed.

use super::{Systematics, data_covariance::is_of_matrix};
use crate::{
    Error, Measurement, Remedy, Result,
    model::matrix::{Cholesky, Matrix, add_multiple, dot, gram},
};
use std::{collections::HashMap, sync::Arc};

/// The cost grows as the cube of this.
pub const MAX_SOURCES: usize = 2000;

#[derive(Clone)]
pub struct Errors {
    pub sources: Vec<Arc<str>>,
    /// Each point's own error, widened if its weight is below 1.
    own: Vec<f64>,
    weights: Vec<f64>,
    /// B, source by source.
    shifts: Matrix,
    /// Of 1 + B^T B.
    factor: Cholesky,
}

impl Errors {
    /// With t0, the shifts are scaled from the data to `fitted`, if that is given. A point counts in
    /// chi² with its weight, or with 1.
    pub fn new(
        points: &[Measurement],
        systematics: Systematics,
        fitted: Option<&[f64]>,
        weights: Option<Vec<f64>>,
    ) -> Result<Self> {
        let weights = weights.unwrap_or_else(|| vec![1.0; points.len()]);
        let (mut sources, mut own, mut shifts) = (Vec::new(), Vec::new(), Matrix::new());
        let mut positions: HashMap<&str, usize> = HashMap::new();
        for (row, point) in points.iter().enumerate() {
            let is_shared =
                |name: &str| systematics != Systematics::Quadrature || is_of_matrix(name);
            let all = point.correlated().iter();
            let correlated = all.clone().filter(|(name, _)| is_shared(name));
            let error = match correlated.clone().next() {
                None => point.error,
                Some(_) => (all.filter(|(name, _)| !is_shared(name)))
                    .fold(point.uncorrelated(), |error, (_, shift)| error.hypot(*shift)),
            };
            if error < 1e-6 * point.error {
                let problem = format!(
                    "the point at x = {}, Q² = {} has no error of its own, which a correlated fit needs; {}",
                    point.x,
                    point.q2,
                    Remedy::Correlated
                );
                return Err(match &point.origin {
                    Some((file, line)) => Error::file(file, Some(*line), problem),
                    None => Error::argument("measurement", problem),
                });
            }
            own.push(error / weights[row].sqrt());
            let scale = match (systematics, fitted) {
                (Systematics::T0, Some(fitted)) if point.f2 != 0.0 => fitted[row] / point.f2,
                _ => 1.0,
            };
            for (name, shift) in correlated {
                let position = *positions.entry(name).or_insert(sources.len());
                if position == MAX_SOURCES {
                    let problem = format!("the limit is {MAX_SOURCES} correlated sources");
                    return Err(Error::argument("data", problem));
                }
                if position == sources.len() {
                    sources.push(name.clone());
                    shifts.push(vec![0.0; points.len()]);
                }
                let scale = if is_of_matrix(name) || point.is_additive(name) { 1.0 } else { scale };
                shifts[position][row] = scale * shift / own[row];
            }
        }
        let mut matrix = gram(&shifts);
        matrix.iter_mut().enumerate().for_each(|(k, row)| row[k] += 1.0);
        let factor = Cholesky::new(&matrix).ok_or_else(|| {
            Error::argument("data", "the correlated errors are too large beside the others")
        })?;
        Ok(Self { sources, own, weights, shifts, factor })
    }

    /// Turns differences into r - B b and then b, whose squares add up to chi².
    pub fn whiten(&self, differences: &mut Vec<f64>) {
        differences.iter_mut().zip(&self.own).for_each(|(difference, own)| *difference /= own);
        let overlaps: Vec<f64> = self.shifts.iter().map(|it| dot(it, differences)).collect();
        let pulls = self.factor.solve(&overlaps);
        for (shifts, pull) in self.shifts.iter().zip(&pulls) {
            add_multiple(differences, -pull, shifts);
        }
        differences.extend(pulls);
    }

    /// Each point's share of chi². The sources of a covariance matrix have no pulls of their own, so
    /// their part goes to the points that they shift.
    pub fn shares(&self, whitened: &[f64]) -> Vec<f64> {
        let (residuals, pulls) = whitened.split_at(self.own.len());
        let mut unshifted = residuals.to_vec();
        for ((name, shifts), &pull) in self.sources.iter().zip(&self.shifts).zip(pulls) {
            if is_of_matrix(name) {
                add_multiple(&mut unshifted, pull, shifts);
            }
        }
        residuals.iter().zip(unshifted).map(|(residual, unshifted)| residual * unshifted).collect()
    }

    /// The variance of a source's pull, were the parameters known.
    pub fn pull_variance(&self, source: usize) -> f64 {
        let unit: Vec<f64> = (0..self.sources.len()).map(|k| f64::from(k == source)).collect();
        self.factor.inverse_form(&unit)
    }

    /// The square of each shifted point's distance from the fit, over its own error.
    pub fn squares(&self, whitened: &[f64]) -> Vec<f64> {
        self.weights.iter().zip(whitened).map(|(weight, it)| it * it / weight).collect()
    }

    /// Each point's chi² against what the fit and the other points predict for it. Unlike the
    /// `squares`, which the point's own pull on the sources shrinks, it has the mean 1.
    pub fn chi2_of_points(&self, whitened: &[f64]) -> Vec<f64> {
        let chi2 = |(row, square): (usize, f64)| {
            let shifts: Vec<f64> = self.shifts.iter().map(|shifts| shifts[row]).collect();
            let leverage = self.factor.inverse_form(&shifts);
            square / ((1.0 - leverage) * (1.0 - leverage + leverage / self.weights[row]))
        };
        self.squares(whitened).into_iter().enumerate().map(chi2).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::matrix::square;

    #[test]
    fn chi2_is_that_of_the_full_covariance() {
        let mut random = fastrand::Rng::with_seed(0);
        let mut draw = |_| [0; 4].map(|_| random.f64() - 0.3);
        let rows: Vec<[f64; 4]> = (0..9).map(&mut draw).collect();
        let point = |&[own, a, b, _]: &[f64; 4]| {
            Measurement::new(0.1, 1.0, 1.0, 0.5 + own)
                .with_correlated("a", a)
                .with_correlated("b", b)
        };
        let points: Vec<Measurement> = rows.iter().map(point).collect();
        let differences: Vec<f64> = rows.iter().map(|row| row[3]).collect();
        let dense = |n: usize| {
            let own = |i: usize, j: usize| f64::from(i == j) * (0.5 + rows[i][0]).powi(2);
            let covariance = square(n, |i, j| own(i, j) + dot(&rows[i][1..3], &rows[j][1..3]));
            Cholesky::new(&covariance).unwrap().inverse_form(&differences)
        };
        let whitened = |weights| {
            let errors = Errors::new(&points, Systematics::Additive, None, weights).unwrap();
            let mut whitened = differences.clone();
            errors.whiten(&mut whitened);
            (dot(&whitened, &whitened), errors.chi2_of_points(&whitened)[8])
        };
        assert!((whitened(None).0 - dense(9)).abs() < 1e-13);
        // A point's chi² is what its removal saves, whatever its own weight.
        for weight in [1.0, 0.1] {
            let weights = [vec![1.0; 8], vec![weight]].concat();
            assert!((whitened(Some(weights)).1 - (dense(9) - dense(8))).abs() < 1e-13);
        }
    }
}
