//! From starting values to a minimum: the iterations for t0 and F_L, the sieve, and the restarts.

use super::{
    FitOptions, Systematics,
    chi2::Chi2,
    errors::Errors,
    flexible::PriorShare,
    formula::Formula,
    longitudinal::{Longitudinal, Predictor, weight},
    minimise::{Ending, Minimiser, Minimum, Obstacle},
    restarts::{DISTINCT, Restarts},
    statistics,
};
use crate::{Error, Measurement, Remedy, Result, model::matrix::dot};
use std::sync::Arc;

/// The constant in Eq. (53).
pub const GAMMA: f64 = 0.179;
/// An iteration has settled when a pass gains less chi² than this: 1e-4 standard deviations.
pub const SETTLED: f64 = 1e-8;
pub const MAX_PASSES: usize = 200;
/// F_L's slopes are taken again until that gains less chi² than this.
const SLOPES_SETTLED: f64 = 1e-3;
const MAX_SLOPES: usize = 12;
/// Restarts look at an even sample of no more points than this.
const SAMPLE: usize = 3000;

pub struct Search<'a> {
    pub formula: &'a Formula,
    pub options: &'a FitOptions,
    /// These three are of the free parameters.
    pub start: Vec<f64>,
    pub bounds: Vec<[f64; 2]>,
    pub sizes: Vec<f64>,
}

/// A minimum, with all that defines its chi².
pub struct Solution {
    pub minimum: Minimum,
    /// With no sieve, all solutions share them.
    pub kept: Arc<Vec<Measurement>>,
    pub rejected: Vec<(Measurement, f64)>,
    pub errors: Errors,
    pub longitudinal: Option<Longitudinal>,
    /// Whether t0 and F_L stopped changing.
    pub is_settled: bool,
    /// chi² where the search from the start stalled, if a restart took over.
    pub stalled_at: Option<f64>,
    /// None unless the fit is flexible.
    pub prior: Option<PriorShare>,
}

impl Solution {
    /// Takes out the kept points, as F2: a cross section is turned into it by the fit's own F_L.
    pub fn take_kept_as_f2(&mut self, formula: &Formula) -> Vec<Measurement> {
        let mut kept = Arc::unwrap_or_clone(std::mem::take(&mut self.kept));
        if let Some(longitudinal) = &self.longitudinal {
            let fl = longitudinal.fl(&formula.f2(&kept, &self.minimum.values), false);
            as_f2(&mut kept, &fl);
        }
        kept
    }
}

pub fn as_f2(points: &mut [Measurement], fl: &[f64]) {
    for (point, fl) in points.iter_mut().zip(fl) {
        (point.f2, point.y) = (point.f2 + weight(point) * fl, None);
    }
}

/// Whether chi² has a true minimum here, and not a stall, a plateau or a flat valley.
fn is_proper(minimum: &Minimum) -> bool {
    minimum.ending == Ending::Converged
        && !minimum.obstacles.contains(&Some(Obstacle::Stationary))
        && statistics::covariance(&minimum.slopes, 1.0, false).1.is_empty()
}

impl Search<'_> {
    fn minimiser<'a>(&'a self, chi2: &'a Chi2) -> Minimiser<'a> {
        Minimiser { squares: chi2, bounds: &self.bounds, sizes: &self.sizes }
    }

    /// The nearest minimum, and the chi² gained on the way; none, if it only crept along a valley.
    fn minimise(&self, chi2: &Chi2, values: Vec<f64>) -> Result<(Minimum, f64)> {
        let start = self.minimiser(chi2).at(values).ok_or_else(|| {
            Error::argument("model", "the fit ran to parameters for which chi² has no finite value")
        })?;
        let (before, minimum) = (start.loss, self.minimiser(chi2).minimise(start));
        let gain = (before - minimum.loss) / (1e-3 * minimum.loss).max(1.0);
        let has_crept = minimum.ending != Ending::Converged && gain < 0.1;
        Ok((minimum, if has_crept { 0.0 } else { gain }))
    }

    /// With a guess for F_L, and the data in place of the fit in t0.
    fn first_chi2<'a>(&'a self, points: &'a [Measurement]) -> Result<Chi2<'a>> {
        let errors = Errors::new(points, self.options.systematics, None, None)?;
        let longitudinal = points.iter().any(|point| point.y.is_some()).then(Longitudinal::default);
        Ok(Chi2 { formula: self.formula, points, errors, longitudinal })
    }

    /// Minimises again and again, with t0 and F_L from the last result, until nothing changes.
    fn settle(&self, chi2: &mut Chi2, mut values: Vec<f64>) -> Result<(Minimum, bool)> {
        let (formula, points, systematics) = (self.formula, chi2.points, self.options.systematics);
        let predictor = (self.options.fl.as_ref().filter(|_| chi2.longitudinal.is_some()))
            .map(|extraction| Predictor { extraction, formula, points });
        let (mut slopes_taken, mut needs_slopes, mut slopes_gain) = (0, true, 0.0);
        for pass in 1.. {
            let has_new_slopes = std::mem::take(&mut needs_slopes) && predictor.is_some();
            if let (Some(predictor), Some(longitudinal)) = (&predictor, &mut chi2.longitudinal) {
                if has_new_slopes {
                    *longitudinal = predictor.around(&values, &self.sizes)?;
                    slopes_taken += 1;
                }
                predictor.anchor(longitudinal, &values)?;
            }
            if systematics == Systematics::T0 {
                let fitted = chi2.predictions(&values, false);
                chi2.errors = Errors::new(points, systematics, Some(&fitted[0]), None)?;
            }
            let (minimum, gain) = self.minimise(chi2, values)?;
            if has_new_slopes {
                slopes_gain = gain;
            }
            let is_still =
                gain < SETTLED || (predictor.is_none() && systematics != Systematics::T0);
            let is_settled = is_still && slopes_gain < SLOPES_SETTLED;
            let is_hopeless = minimum.is_stalled() && pass > 3;
            if is_settled || is_hopeless || pass == MAX_PASSES || slopes_taken > MAX_SLOPES {
                return Ok((minimum, is_settled));
            }
            // Old slopes are followed only as far as they can be trusted.
            needs_slopes =
                slopes_gain >= SLOPES_SETTLED && (gain < 1e-3 * slopes_gain || pass % 4 == 0);
            values = minimum.values;
        }
        unreachable!("the last pass returns")
    }

    /// Minimises Eq. (53) by reweighting the points. Gives its value, the parameters, and each
    /// point's chi² there.
    fn robust(
        &self,
        chi2: &mut Chi2,
        fitted: &[f64],
        start: &[f64],
    ) -> Result<(f64, Vec<f64>, Vec<f64>)> {
        let (points, systematics) = (chi2.points, self.options.systematics);
        let mut minimum = self.minimiser(chi2).at(start.to_vec());
        for pass in 1.. {
            let Some(last) = minimum else { break };
            let squares = chi2.errors.squares(&last.residuals);
            let weights = squares.iter().map(|square| 1.0 / (1.0 + GAMMA * square)).collect();
            chi2.errors = Errors::new(points, systematics, Some(fitted), Some(weights))?;
            let (next, gain) = self.minimise(chi2, last.values)?;
            if gain < SETTLED && pass > 1 || next.is_stalled() && pass > 10 || pass == MAX_PASSES {
                let (squares, pulls) =
                    (chi2.errors.squares(&next.residuals), &next.residuals[points.len()..]);
                let loss =
                    squares.iter().map(|square| (GAMMA * square).ln_1p() / GAMMA).sum::<f64>();
                let of_points = chi2.errors.chi2_of_points(&next.residuals);
                return Ok((loss + dot(pulls, pulls), next.values, of_points));
            }
            minimum = Some(next);
        }
        Err(Error::argument("model", "the robust fit has no finite value at its start"))
    }

    /// The minimum nearest to `start`, after the sieve if there is one. If the search from there finds
    /// no proper minimum and `may_restart`, the lowest restart takes over.
    pub fn nearest(
        &self,
        points: &Arc<Vec<Measurement>>,
        start: &[f64],
        may_restart: bool,
    ) -> Result<Solution> {
        let mut chi2 = self.first_chi2(points)?;
        let (first, _) = self.minimise(&chi2, start.to_vec())?;
        let rescue = (may_restart && !is_proper(&first))
            .then(|| self.restarts(&chi2, &first).into_iter().next())
            .flatten();
        let stalled_at = rescue.as_ref().map(|_| first.loss);
        let (mut minimum, mut is_settled) =
            self.settle(&mut chi2, rescue.unwrap_or(first.into_values()))?;
        let (mut kept, mut rejected) = (points.clone(), Vec::new());
        if let Some(cut) = self.options.cut {
            let fitted = chi2.predictions(&minimum.values, false).swap_remove(0);
            let mut robust = self.robust(&mut chi2, &fitted, &minimum.values)?;
            // Outliers can lead chi² astray, so the robust fit also starts from the model itself.
            if let Ok(other) = self.robust(&mut chi2, &fitted, start)
                && other.0 < robust.0 - 1e-4
            {
                robust = other;
            }
            let (_, values, of_points) = robust;
            let fl = (chi2.longitudinal.as_ref())
                .map(|longitudinal| longitudinal.fl(&self.formula.f2(points, &values), false));
            let reject = |row: usize| {
                let mut point = points[row].clone();
                fl.iter().for_each(|fl| as_f2(std::slice::from_mut(&mut point), &fl[row..]));
                (point, of_points[row])
            };
            let rows = || 0..points.len();
            rejected = rows().filter(|&row| of_points[row] > cut).map(reject).collect();
            let passing = rows().filter(|&row| of_points[row] <= cut);
            kept = Arc::new(passing.map(|row| points[row].clone()).collect());
            if kept.len() <= start.len() {
                let problem = format!(
                    "too few points for {} free parameters: {} of {} survive the sieve, as plain chi² is {:.4e}; {}, or {}",
                    start.len(),
                    kept.len(),
                    points.len(),
                    minimum.loss,
                    Remedy::NoSieve,
                    Remedy::Fix
                );
                return Err(Error::argument("data", problem));
            }
            chi2 = self.first_chi2(&kept)?;
            (minimum, is_settled) = self.settle(&mut chi2, values)?;
        }
        let Chi2 { errors, longitudinal, .. } = chi2;
        Ok(Solution {
            minimum,
            kept,
            rejected,
            errors,
            longitudinal,
            is_settled,
            stalled_at,
            prior: None,
        })
    }

    /// Starts from which `chi2` is likely to end below `found`.
    fn restarts(&self, chi2: &Chi2, found: &Minimum) -> Vec<Vec<f64>> {
        let FitOptions { restarts, seed, .. } = *self.options;
        let among = |chi2: &Chi2, found: &Minimum| {
            let (minimiser, start) = (self.minimiser(chi2), &self.start);
            Restarts { chi2, minimiser, start, found }.lower(restarts, seed)
        };
        if chi2.points.len() <= SAMPLE || restarts == 0 {
            return among(chi2, found);
        }
        let mut random = fastrand::Rng::with_seed(seed.into());
        let sample = random.choose_multiple(chi2.points.iter().cloned(), SAMPLE);
        let in_sample = self
            .first_chi2(&sample)
            .and_then(|chi2| Ok(among(&chi2, &self.minimise(&chi2, found.values.clone())?.0)));
        in_sample.unwrap_or_default()
    }

    /// Solutions below `nearest` that restarts lead to, lazily and from the most promising on.
    pub fn lower<'a>(
        &'a self,
        points: Arc<Vec<Measurement>>,
        nearest: &Solution,
    ) -> impl Iterator<Item = Solution> + use<'a> {
        let chi2 = Chi2 {
            formula: self.formula,
            points: &nearest.kept,
            errors: nearest.errors.clone(),
            longitudinal: nearest.longitudinal.clone(),
        };
        // A point that the sieve cuts costs as much as one that it just keeps.
        let cut = self.options.cut.unwrap_or(0.0);
        let score = move |it: &Solution| it.minimum.loss + cut * it.rejected.len() as f64;
        let to_beat = score(nearest) - DISTINCT;
        (self.restarts(&chi2, &nearest.minimum).into_iter().take(3))
            .filter_map(move |start| self.nearest(&points, &start, false).ok())
            .filter(move |solution| score(solution) < to_beat)
    }
}
