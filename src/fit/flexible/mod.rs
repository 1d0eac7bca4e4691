//! A fit with no fixed form: a smooth correction to a fitted form, under a Gaussian prior.
//! F2 and F_L are linear in the correction, so each round of t0 is one linear solve.

pub mod correction;
mod linear;

use super::{
    Fit, FitOptions, Systematics,
    errors::Errors,
    formula::Formula,
    longitudinal::Longitudinal,
    minimise::{Ending, Minimum},
    options::Selection,
    search::{GAMMA, MAX_PASSES, SETTLED, Solution, as_f2},
};
use crate::{Error, Measurement, Model, Remedy, Result, model::matrix::dot};
use linear::{Linear, Posterior};
use std::sync::Arc;

/// The sieve's robust fit only has to tell which points are outliers: 0.01 standard deviations.
const ROBUST_SETTLED: f64 = 1e-4;
/// A continuation is expanded about the last result at most this often.
const MAX_EXPANSIONS: usize = 12;
/// A form is far from the data if the prior's chi² is more than this for each effective parameter.
/// Simulated protons reach about 2 beside `hera`.
const FAR: f64 = 4.0;

/// What the prior did in a fit.
#[derive(Clone, Copy)]
pub struct PriorShare {
    pub effective_parameters: f64,
    pub chi2: f64,
}

/// A fitted form, with a correction that is still to be fitted.
struct Corrected<'a> {
    options: &'a FitOptions,
    formula: Formula,
    prior: Vec<f64>,
    /// Eq. (54) is not linear in the F2 that it continues.
    is_linear: bool,
    /// Reasons to doubt the form.
    doubts: Vec<String>,
    /// Where its parameters come from.
    note: &'static str,
}

struct Solved<'a> {
    linear: Linear<'a>,
    posterior: Posterior,
    errors: Errors,
    is_settled: bool,
}

impl<'a> Corrected<'a> {
    fn new(form: &Model, points: &[Measurement], options: &'a FitOptions) -> Result<Self> {
        let model = correction::added(form, points, options.prior_width)?;
        let description = &model.parts().description;
        let free: Vec<usize> = (form.values().len()..description.parameters.len()).collect();
        Ok(Self {
            options,
            formula: Formula::new(&model, &free)?,
            prior: description.covariance.iter().flat_map(|it| it.standard_deviations()).collect(),
            is_linear: description.continue_above.is_none(),
            doubts: Vec::new(),
            note: "the form was fitted before and lies near these data, so it keeps its parameters, and the correction alone is fitted",
        })
    }

    fn after_fit(form: &Model, points: &[Measurement], options: &'a FitOptions) -> Result<Self> {
        let plain = FitOptions { cut: None, ..options.clone() };
        let fitted = form.fit_form(points.to_vec(), &plain, options.lowest)?;
        let mut description = fitted.model.parts().description.clone();
        let mut doubts = Vec::new();
        if description.covariance.is_none() && !options.free(form)?.is_empty() {
            doubts.push(format!(
                "the data do not settle the form's own parameters, so beyond the data F2 may be off by more than the prior allows; add data, or {}",
                Remedy::Fix
            ));
        }
        description.name.clone_from(&form.parts().description.name);
        let note = "the form's own parameters were fitted first, and then the correction";
        Ok(Self {
            doubts,
            note,
            ..Self::new(&Model::compile(description, None)?, points, options)?
        })
    }

    /// A form that has been fitted before is kept if it can be. A stiff form bends where the data say
    /// little to meet them elsewhere, and a prior about such a form covers the truth less often.
    fn solved<'b>(
        form: &Model,
        points: &'b [Measurement],
        options: &'a FitOptions,
    ) -> Result<(Self, Solved<'b>)> {
        let with_solution = |corrected: Self| corrected.solve(points).map(|it| (corrected, it));
        let description = &form.parts().description;
        let was_fitted = description.provenance.is_some() || description.covariance.is_some();
        let asks_for_search = options.lowest || !options.bounds.is_empty();
        if was_fitted
            && !asks_for_search
            && let Ok((corrected, solved)) =
                Self::new(form, points, options).and_then(with_solution)
            && solved.posterior.chi2_of_prior <= FAR * solved.posterior.effective_parameters()
        {
            return Ok((corrected, solved));
        }
        with_solution(Self::after_fit(form, points, options)?)
    }

    /// Solves again and again, with t0 from the last result, until nothing changes.
    fn settle<'b>(&self, linear: Linear<'b>, mut values: Vec<f64>) -> Result<Solved<'b>> {
        let systematics = self.options.systematics;
        for pass in 1.. {
            let fitted = linear.predictions(&values);
            let errors = Errors::new(linear.points, systematics, Some(&fitted), None)?;
            let posterior = linear.solve(&errors)?;
            let is_settled =
                systematics != Systematics::T0 || linear.distance(&posterior, &values) < SETTLED;
            if is_settled || pass == MAX_PASSES {
                return Ok(Solved { linear, posterior, errors, is_settled });
            }
            values = posterior.values;
        }
        unreachable!("the last pass returns")
    }

    fn solve<'b>(&self, points: &'b [Measurement]) -> Result<Solved<'b>> {
        let mut values = vec![0.0; self.prior.len()];
        for expansion in 1.. {
            let fl = self.options.fl.as_ref();
            let linear = Linear::new(&self.formula, &values, self.prior.clone(), points, fl)?;
            let mut solved = self.settle(linear, values.clone())?;
            let is_still =
                self.is_linear || solved.linear.distance(&solved.posterior, &values) < SETTLED;
            if is_still || expansion == MAX_EXPANSIONS {
                solved.is_settled &= is_still;
                return Ok(solved);
            }
            values = solved.posterior.values;
        }
        unreachable!("the last expansion returns")
    }

    /// Minimises Eq. (53) by reweighting. Gives each point as F2, with its chi² there.
    fn robust(&self, solved: Solved) -> Result<Vec<(Measurement, f64)>> {
        let Solved { linear, mut posterior, mut errors, .. } = solved;
        let fitted = linear.predictions(&posterior.values);
        for _ in 0..MAX_PASSES {
            let squares = errors.squares(&posterior.residuals);
            let weights = squares.iter().map(|square| 1.0 / (1.0 + GAMMA * square)).collect();
            errors =
                Errors::new(linear.points, self.options.systematics, Some(&fitted), Some(weights))?;
            let last = std::mem::replace(&mut posterior, linear.solve(&errors)?);
            if linear.distance(&posterior, &last.values) < ROBUST_SETTLED {
                break;
            }
        }
        let mut converted = linear.points.to_vec();
        if let Some(fl) = linear.fl(&posterior.values) {
            as_f2(&mut converted, &fl);
        }
        Ok(converted.into_iter().zip(errors.chi2_of_points(&posterior.residuals)).collect())
    }

    fn report(
        &self,
        solved: Solved,
        rejected: Vec<(Measurement, f64)>,
        mut selection: Selection,
    ) -> Result<Fit> {
        let Solved { linear, posterior, errors, is_settled } = solved;
        let effective_parameters = posterior.effective_parameters();
        let Posterior { values, residuals, mut slopes, chi2_of_prior, .. } = posterior;
        // The prior counts in the covariance as one more residual for each parameter.
        for (k, slopes) in slopes.iter_mut().enumerate() {
            slopes.extend((0..values.len()).map(|i| f64::from(i == k) / self.prior[k]));
        }
        let f2 = self.formula.f2(linear.points, &values);
        let solution = Solution {
            longitudinal: linear.fl(&values).map(|fl| Longitudinal::through(&f2, fl)),
            minimum: Minimum {
                loss: dot(&residuals, &residuals),
                obstacles: vec![None; values.len()],
                ending: Ending::Converged,
                values,
                residuals,
                slopes,
            },
            kept: Arc::new(linear.points.to_vec()),
            rejected,
            errors,
            is_settled,
            stalled_at: None,
            prior: Some(PriorShare { effective_parameters, chi2: chi2_of_prior }),
        };
        selection.doubts.extend_from_slice(&self.doubts);
        let mut notes = self.options.unused(linear.points);
        notes.push(self.note.into());
        Fit::new(solution, &self.formula, self.options, &selection, &notes)
    }
}

pub fn fit(model: &Model, points: Vec<Measurement>, options: &FitOptions) -> Result<Fit> {
    let form = correction::removed(model)?;
    let free = options.free(&form)?.len();
    let mut selection = options.select(points, form.parts().description.fitting.x_max, free)?;
    let points = std::mem::take(&mut selection.points);
    let (corrected, solved) = Corrected::solved(&form, &points, options)?;
    let Some(cut) = options.cut else { return corrected.report(solved, Vec::new(), selection) };

    let mut rejected = corrected.robust(solved)?;
    let judged = points.iter().zip(&rejected);
    let kept: Vec<Measurement> =
        judged.filter(|(_, (_, chi2))| *chi2 <= cut).map(|(point, _)| point.clone()).collect();
    rejected.retain(|(_, chi2)| *chi2 > cut);
    if kept.len() <= free {
        let problem = format!(
            "too few points for {free} free parameters: {} of {} survive the sieve; {}",
            kept.len(),
            points.len(),
            Remedy::NoSieve
        );
        return Err(Error::argument("data", problem));
    }
    // The outliers may have bent the form too.
    let (corrected, solved) = Corrected::solved(&form, &kept, options)?;
    corrected.report(solved, rejected, selection)
}
