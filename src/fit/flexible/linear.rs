//! chi² with a Gaussian prior, for predictions that are linear in the parameters.

use crate::{
    Error, Extraction, Measurement, Model, Quantity, Result, Slice,
    fit::{
        errors::Errors,
        formula::Formula,
        longitudinal::{at_cross_sections, weight},
    },
    model::matrix::{Cholesky, Matrix, add_multiple, dot, gram},
};

/// Values at the points for the parameters `around`, and then their slopes in each parameter.
struct Columns {
    around: Vec<f64>,
    columns: Matrix,
}

impl Columns {
    fn at(&self, values: &[f64]) -> Vec<f64> {
        let mut sum = self.columns[0].clone();
        for ((value, around), slopes) in values.iter().zip(&self.around).zip(&self.columns[1..]) {
            add_multiple(&mut sum, value - around, slopes);
        }
        sum
    }
}

pub struct Linear<'a> {
    pub points: &'a [Measurement],
    /// The standard deviation of each parameter before the fit. Its mean is zero.
    prior: Vec<f64>,
    measured: Columns,
    /// None if no point is a cross section.
    fl: Option<Columns>,
}

/// The least sum of chi² and the prior's part.
pub struct Posterior {
    pub values: Vec<f64>,
    /// Those of the points and then of the sources, whose squares add up to chi².
    pub residuals: Vec<f64>,
    /// Of the residuals, in each parameter.
    pub slopes: Matrix,
    /// The sum of the squared pulls against the prior.
    pub chi2_of_prior: f64,
    /// Of the inverse covariance, in units of the prior.
    curvature: Cholesky,
}

impl Posterior {
    /// How many directions the data decide, and not the prior: the trace of the hat matrix.
    pub fn effective_parameters(&self) -> f64 {
        let count = self.values.len();
        let left = |k: usize| {
            let unit: Vec<f64> = (0..count).map(|i| f64::from(i == k)).collect();
            self.curvature.inverse_form(&unit)
        };
        count as f64 - (0..count).map(left).sum::<f64>()
    }
}

impl<'a> Linear<'a> {
    /// At the values `around` of the free parameters, which are those of the model's covariance.
    pub fn new(
        formula: &Formula,
        around: &[f64],
        prior: Vec<f64>,
        points: &'a [Measurement],
        fl: Option<&Extraction>,
    ) -> Result<Self> {
        formula.check(points, around)?;
        let columns = |columns| Columns { around: around.to_vec(), columns };
        let mut measured = formula.columns(points, around, true);
        let Some(extraction) = fl.filter(|_| points.iter().any(|point| point.y.is_some())) else {
            return Ok(Self { points, prior, measured: columns(measured), fl: None });
        };
        let model = Model::compile(formula.description(around)?, None)?;
        let with_slopes = |slice: &Slice, x: &[f64]| {
            let values = slice.batch(Quantity::Fl, x)?;
            let v: Vec<f64> = x.iter().map(|x| -x.ln()).collect();
            Ok([vec![values], slice.slopes(Quantity::Fl, &v)?].concat())
        };
        let fl = at_cross_sections(&extraction.with_source(model.into()), points, with_slopes)?;
        for (measured, fl) in measured.iter_mut().zip(&fl) {
            for ((value, fl), point) in measured.iter_mut().zip(fl).zip(points) {
                *value -= weight(point) * fl;
            }
        }
        Ok(Self { points, prior, measured: columns(measured), fl: Some(columns(fl)) })
    }

    /// What each point measures.
    pub fn predictions(&self, values: &[f64]) -> Vec<f64> {
        self.measured.at(values)
    }

    pub fn fl(&self, values: &[f64]) -> Option<Vec<f64>> {
        self.fl.as_ref().map(|fl| fl.at(values))
    }

    /// The square of the distance between two sets of values, in the errors of a fit.
    pub fn distance(&self, posterior: &Posterior, other: &[f64]) -> f64 {
        let mut moved = vec![0.0; posterior.residuals.len()];
        let mut of_prior = 0.0;
        for (k, slopes) in posterior.slopes.iter().enumerate() {
            let step = other[k] - posterior.values[k];
            add_multiple(&mut moved, step, slopes);
            of_prior += (step / self.prior[k]).powi(2);
        }
        dot(&moved, &moved) + of_prior
    }

    pub fn solve(&self, errors: &Errors) -> Result<Posterior> {
        let mut residuals = self.predictions(&vec![0.0; self.prior.len()]);
        residuals.iter_mut().zip(self.points).for_each(|(value, point)| *value -= point.f2);
        errors.whiten(&mut residuals);
        let mut slopes = self.measured.columns[1..].to_vec();
        slopes.iter_mut().for_each(|slopes| errors.whiten(slopes));

        let mut curvature = gram(&slopes);
        for (i, row) in curvature.iter_mut().enumerate() {
            row.iter_mut().zip(&self.prior).for_each(|(it, other)| *it *= self.prior[i] * other);
            row[i] += 1.0;
        }
        let curvature = Cholesky::new(&curvature).ok_or_else(|| {
            Error::argument("data", "their errors are too small beside the prior of a flexible fit")
        })?;
        let downhill = |(slopes, prior): (&Vec<f64>, &f64)| -prior * dot(slopes, &residuals);
        let downhill: Vec<f64> = slopes.iter().zip(&self.prior).map(downhill).collect();
        let pulls = curvature.solve(&downhill);
        let values: Vec<f64> =
            pulls.iter().zip(&self.prior).map(|(it, prior)| it * prior).collect();
        for (&value, slopes) in values.iter().zip(&slopes) {
            add_multiple(&mut residuals, value, slopes);
        }
        Ok(Posterior { values, residuals, slopes, chi2_of_prior: dot(&pulls, &pulls), curvature })
    }
}
