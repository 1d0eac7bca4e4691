//! The covariance of G between points, and replicas that have it.

use super::Extraction;
use crate::{
    Error, Quantity, Remedy, Result,
    model::matrix::{Matrix, dot, gram},
    wording::counted,
};
use rayon::prelude::*;
use std::f64::consts::TAU;

/// No matrix has more entries than this.
const MAX_ENTRIES: usize = 25_000_000;

/// G at one point, and how far each independent source of error moves it.
#[derive(Clone, Default)]
struct Spread {
    gluon: f64,
    deviations: Vec<f64>,
}

/// A standard normal variable, by Box and Muller. `libm` makes it the same on any system.
fn normal(random: &mut fastrand::Rng) -> f64 {
    (-2.0 * libm::log(1.0 - random.f64())).sqrt() * libm::cos(TAU * random.f64())
}

impl Extraction {
    /// The covariance of G between the points (`x[i]`, `q2[i]`). Its diagonal has the squares of
    /// [`Slice::gluon_error`](crate::Slice::gluon_error).
    ///
    /// ```
    /// use f2gluon::{Extraction, Model};
    ///
    /// let matrix = Extraction::new(Model::hera()).covariance(&[1e-3, 2e-3], &[10.0, 12.0])?;
    /// let error_of_sum = matrix.iter().flatten().sum::<f64>().sqrt();
    /// assert!(error_of_sum > matrix[0][0].sqrt().hypot(matrix[1][1].sqrt()));
    /// # Ok::<(), f2gluon::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the model has no covariance, the lists differ in length or have more than 5000 points, or G
    /// cannot be had at one.
    pub fn covariance(&self, x: &[f64], q2: &[f64]) -> Result<Vec<Vec<f64>>> {
        if x.len() > MAX_ENTRIES.isqrt() {
            let problem = format!("the limit for a covariance is {}", MAX_ENTRIES.isqrt());
            return Err(Error::argument(counted(x.len(), "point"), problem));
        }
        let deviations: Matrix = self.spreads(x, q2)?.into_iter().map(|it| it.deviations).collect();
        Ok(gram(&deviations))
    }

    /// `count` replicas, each with a value for every point (`x[i]`, `q2[i]`). They are normal, with
    /// the mean G and its [`covariance`](Self::covariance). A replica is fixed by the source, the
    /// `seed` and its number, so another call gives the same one at other points.
    ///
    /// # Errors
    /// As for [`covariance`](Self::covariance), but the limit is 25 million values.
    pub fn replicas(
        &self,
        x: &[f64],
        q2: &[f64],
        count: usize,
        seed: u64,
    ) -> Result<Vec<Vec<f64>>> {
        if count.saturating_mul(x.len().max(1)) > MAX_ENTRIES {
            let name = format!("{} of {}", counted(count, "replica"), counted(x.len(), "point"));
            return Err(Error::argument(name, format!("the limit is {MAX_ENTRIES} values")));
        }
        let spreads = self.spreads(x, q2)?;
        let sources = spreads.first().map_or(0, |spread| spread.deviations.len());
        let mut random = fastrand::Rng::with_seed(seed);
        let replica = |_| {
            let draws: Vec<f64> = (0..sources).map(|_| normal(&mut random)).collect();
            spreads.iter().map(|spread| spread.gluon + dot(&draws, &spread.deviations)).collect()
        };
        Ok((0..count).map(replica).collect())
    }

    fn spreads(&self, x: &[f64], q2: &[f64]) -> Result<Vec<Spread>> {
        if x.len() != q2.len() {
            return Err(Error::argument("the lists of x and Q²", "must be equally long"));
        }
        if !self.source.has_errors() {
            let problem = format!("has no covariance; for one that has, {}", Remedy::Fit);
            return Err(Error::argument(self.source.name(), problem));
        }
        let mut rows: Vec<usize> = (0..x.len()).collect();
        rows.sort_by(|&a, &b| q2[a].total_cmp(&q2[b]));
        let at_one_q2 = |rows: &&[usize]| {
            let slice = self.at(q2[rows[0]])?;
            let x: Vec<f64> = rows.iter().map(|&row| x[row]).collect();
            let gluon = slice.gluon_batch(&x)?;
            let v: Vec<f64> = x.iter().map(|x| -x.ln()).collect();
            let deviations = slice.deviations(Quantity::Gluon, &v)?;
            let spread = |(i, gluon)| Spread {
                gluon,
                deviations: deviations.iter().map(|shifts| shifts[i]).collect(),
            };
            Ok(gluon.into_iter().enumerate().map(spread).collect())
        };
        let groups: Vec<&[usize]> = rows.chunk_by(|&a, &b| q2[a] == q2[b]).collect();
        let parts: Vec<Result<Vec<Spread>>> = groups.par_iter().map(at_one_q2).collect();
        let mut spreads = vec![Spread::default(); x.len()];
        for (rows, part) in groups.iter().zip(parts) {
            rows.iter().zip(part?).for_each(|(&row, spread)| spreads[row] = spread);
        }
        Ok(spreads)
    }
}
