//! A fit's result, and the model that remembers it.

use super::{
    FitOptions, data_covariance::is_of_matrix, diagnosis, formula::Formula, minimise::Ending,
    options::Selection, search::Solution, statistics,
};
use crate::{
    Error, Extraction, Measurement, Model, Provenance, Remedy, Result,
    model::{
        Covariance, Coverage,
        matrix::{Matrix, dot, square},
    },
};
use std::{path::Path, sync::Arc};

/// A fitted parameter, or the pull of a source of correlated errors.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Estimate {
    /// Its name in the model or the data.
    pub name: String,
    /// Its value.
    pub value: f64,
    /// Its standard deviation. A parameter's has the sieve's factor, and is zero if it was fixed or
    /// ended at an edge. In a flexible fit, the correction carries the errors of the form's parameters.
    pub error: f64,
}

/// One file's share of chi².
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct FileChi2 {
    /// None for points that came from no file.
    pub file: Option<Arc<Path>>,
    /// Its points in the final fit.
    pub points: usize,
    /// Their chi², after the shifts by the sources. The squares of the pulls make up the rest.
    pub chi2: f64,
}

/// The result of [`Model::fit`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Fit {
    /// The fitted model, with its covariance, the region of its data, and its [`Provenance`].
    pub model: Model,
    /// Every parameter, in the model's order.
    pub parameters: Vec<Estimate>,
    /// Their covariance in that order, with the sieve's factor.
    pub covariance: Vec<Vec<f64>>,
    /// The points in the final fit. Cross sections are turned into F2 by the fit's own F_L.
    pub kept: Vec<Measurement>,
    /// For each of them, its distance above the fit after the shifts by the correlated sources, over
    /// its own error.
    pub residuals: Vec<f64>,
    /// The points that the sieve cut, each with its chi² at the robust fit, not at the final one.
    pub rejected: Vec<(Measurement, f64)>,
    /// chi² of the kept points, with no correction.
    pub chi2: f64,
    /// The kept points less the effective parameters, to the nearest whole number.
    pub degrees_of_freedom: usize,
    /// The number of free parameters. For a flexible fit, how many of them the data decide, and not the prior.
    pub effective_parameters: f64,
    /// The sum of the squared pulls against the prior of a flexible fit, which `chi2` leaves out; else zero.
    /// It is expected to be near `effective_parameters`.
    pub chi2_of_prior: f64,
    /// The sieve's factor on chi²; 1 for plain chi².
    pub chi2_factor: f64,
    /// The sieve's factor on the errors; 1 for plain chi².
    pub error_factor: f64,
    /// The probability of a larger corrected chi².
    pub probability: f64,
    /// chi², file by file.
    pub files: Vec<FileChi2>,
    /// By how many standard deviations each correlated source shifts the data to meet the fit.
    pub pulls: Vec<Estimate>,
    /// The fit at a lower minimum, if a restart found one and it was not asked for.
    pub lower: Option<Box<Fit>>,
    /// What was left out, and reasons to doubt the fit.
    pub warnings: Vec<String>,
    /// What else is worth knowing.
    pub notes: Vec<String>,
}

fn by_file(points: &[Measurement], shares: &[f64]) -> Vec<FileChi2> {
    let mut files: Vec<FileChi2> = Vec::new();
    for (point, &chi2) in points.iter().zip(shares) {
        match files.iter_mut().rfind(|share| share.file == point.data_set) {
            Some(share) => (share.points, share.chi2) = (share.points + 1, share.chi2 + chi2),
            None => files.push(FileChi2 { file: point.data_set.clone(), points: 1, chi2 }),
        }
    }
    files
}

/// `slopes` are in the parameters of the `covariance`, which add to each pull's error.
fn pulls(
    solution: &Solution,
    slopes: &Matrix,
    covariance: &Matrix,
    error_factor: f64,
) -> Vec<Estimate> {
    let pull = |(source, name): (usize, &Arc<str>)| {
        let row = solution.minimum.residuals.len() - solution.errors.sources.len() + source;
        let slopes: Vec<f64> = slopes.iter().map(|slopes| slopes[row]).collect();
        let moved: Vec<f64> = covariance.iter().map(|entries| dot(entries, &slopes)).collect();
        let variance = solution.errors.pull_variance(source)
            + dot(&moved, &slopes).max(0.0) / error_factor.powi(2);
        Estimate {
            name: name.to_string(),
            value: solution.minimum.residuals[row],
            error: variance.sqrt(),
        }
    };
    let sources = solution.errors.sources.iter().enumerate();
    sources.filter(|(_, name)| !is_of_matrix(name)).map(pull).collect()
}

impl Fit {
    pub(super) fn new(
        mut solution: Solution,
        formula: &Formula,
        options: &FitOptions,
        selection: &Selection,
        notes: &[String],
    ) -> Result<Self> {
        let kept = solution.take_kept_as_f2(formula);
        let (solution, minimum) = (&solution, &solution.minimum);
        let mut description = formula.description(&minimum.values)?;
        let all_names: Vec<String> =
            description.parameters.iter().map(|it| it.name.clone()).collect();
        let names: Vec<&str> = formula.free.iter().map(|&index| &*all_names[index]).collect();

        // A parameter at an obstacle has no parabola, and so no error.
        let loose: Vec<usize> =
            (0..names.len()).filter(|&k| minimum.obstacles[k].is_none()).collect();
        let slopes: Matrix = loose.iter().map(|&k| minimum.slopes[k].clone()).collect();
        let (chi2_factor, error_factor) = options.cut.map_or((1.0, 1.0), statistics::sieve_factors);
        let (matrix, degenerate) =
            statistics::covariance(&slopes, error_factor, minimum.ending == Ending::Valley);
        let position = |index: usize| loose.iter().position(|&k| formula.free[k] == index);
        let positions: Vec<_> = (0..all_names.len()).map(position).collect();
        let covariance = square(all_names.len(), |i, j| {
            positions[i].zip(positions[j]).map_or(0.0, |(i, j)| matrix[i][j])
        });
        let estimate = |(index, value): (usize, f64)| Estimate {
            name: all_names[index].clone(),
            value,
            error: covariance[index][index].sqrt(),
        };
        let pulls = pulls(solution, &slopes, &matrix, error_factor);

        let start = std::mem::replace(&mut description.name, "fit".into());
        description.range = Some(Coverage::covering(kept.iter().map(|it| [it.q2, it.x]).collect()));
        description.covariance =
            (degenerate.is_empty() && !loose.is_empty() && !minimum.is_stalled()).then(|| {
                Covariance { parameters: loose.iter().map(|&k| names[k].into()).collect(), matrix }
            });
        if let Some(choices) = options.defaults.as_ref().or(options.fl.as_ref())
            && (solution.prior.is_some() || description.defaults.is_some())
        {
            description.defaults = Some(choices.as_defaults()?);
        }
        let model = Model::compile(description, None).map_err(|error| {
            Error::argument("the fit ran to no valid model", format!("{error}; {}", Remedy::Fix))
        })?;
        let effective_parameters =
            solution.prior.map_or(names.len() as f64, |prior| prior.effective_parameters);
        let degrees_of_freedom =
            (kept.len() as f64 - effective_parameters).round().max(1.0) as usize;
        let mut fit = Self {
            model,
            parameters: formula
                .all_values(&minimum.values)
                .into_iter()
                .enumerate()
                .map(estimate)
                .collect(),
            covariance,
            residuals: minimum.residuals[..kept.len()].iter().map(|it| -it).collect(),
            rejected: solution.rejected.clone(),
            chi2: minimum.loss,
            degrees_of_freedom,
            effective_parameters,
            chi2_of_prior: solution.prior.map_or(0.0, |prior| prior.chi2),
            chi2_factor,
            error_factor,
            probability: statistics::chi2_tail(chi2_factor * minimum.loss, degrees_of_freedom),
            files: by_file(&kept, &solution.errors.shares(&minimum.residuals)),
            kept,
            pulls,
            lower: None,
            warnings: selection.omissions.clone(),
            notes: notes.to_vec(),
        };
        fit.notes.extend(solution.stalled_at.map(|chi2| {
            let chi2 = diagnosis::chi2(chi2);
            format!("from the starting values the minimiser found no proper minimum, and stopped at chi² = {chi2}; a restart took over")
        }));

        let degenerate: Vec<usize> = degenerate.iter().map(|&k| loose[k]).collect();
        let mut doubts = selection.doubts.clone();
        doubts.extend(diagnosis::of_search(solution, &names, &degenerate));
        // Where there is no minimum, chi² says nothing about the data.
        if !minimum.is_stalled() {
            doubts.extend(diagnosis::of_quality(&fit, options.cut));
        }
        doubts.extend(diagnosis::of_prior(&fit));
        doubts.extend(diagnosis::of_gluon(&fit));
        let files = fit.files.iter().filter_map(|share| share.file.as_ref());
        let provenance = Provenance {
            files: files.map(|file| file.display().to_string()).collect(),
            start,
            x: selection.x,
            q2: options.q2,
            fixed: options.fixed.clone(),
            systematics: options.systematics.to_string(),
            cut: options.cut,
            fl: options
                .fl
                .as_ref()
                .filter(|_| solution.longitudinal.is_some())
                .map(Extraction::record),
            restarts: options.restarts,
            seed: options.seed,
            lowest: options.lowest,
            points: fit.kept.len() + fit.rejected.len(),
            rejected: fit.rejected.len(),
            chi2: fit.chi2,
            degrees_of_freedom,
            prior_width: solution.prior.map(|_| options.prior_width),
            effective_parameters: solution.prior.map(|prior| prior.effective_parameters),
            notes: [&options.notes[..], &fit.warnings, &fit.notes].concat(),
            warnings: doubts.clone(),
        };
        fit.warnings.extend(doubts);
        fit.remembering(|known| *known = provenance)
    }

    pub(super) fn with_note(mut self, note: String) -> Result<Self> {
        self.notes.push(note.clone());
        self.remembering(|provenance| provenance.notes.push(note))
    }

    pub(super) fn with_doubt(mut self, doubt: String) -> Result<Self> {
        self.warnings.push(doubt.clone());
        self.remembering(|provenance| provenance.warnings.push(doubt))
    }

    fn remembering(self, change: impl FnOnce(&mut Provenance)) -> Result<Self> {
        let mut description = self.model.parts().description.clone();
        change(description.provenance.get_or_insert_default());
        Ok(Self { model: Model::compile(description, None)?, ..self })
    }
}
