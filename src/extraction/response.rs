//! How results at one Q² respond to a model's parameters. They are linear in F2, so the terms that
//! give them from F2 also give their slopes from its slopes.

use super::{slice::sample_profile, terms::Terms};
use crate::{
    Model, Quantity, Result,
    fast::{N, Term, lanes, vectorised},
    model::matrix::{Matrix, add_multiple, square},
    source::Change,
};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// For a change by one standard deviation, which needs fewer digits than a result.
const TOLERANCE: f64 = 1e-9;
/// The points whose responses are held at a time.
const CHUNK: usize = 8 * N;

/// For each change, the terms of one quantity.
type Applied = Arc<[Vec<Term>]>;

#[derive(Debug)]
pub struct Response {
    model: Model,
    changes: Vec<Change>,
    applied: Mutex<Vec<(Quantity, Applied)>>,
    /// The covariance of the changes' weights.
    covariance: OnceLock<Matrix>,
}

impl Response {
    pub fn new(model: &Model, q2: f64) -> Result<Option<Self>> {
        Ok(model.changes(q2)?.map(|changes| Self {
            model: model.clone(),
            changes,
            applied: Mutex::default(),
            covariance: OnceLock::new(),
        }))
    }

    fn of_parameters(&self) -> &[Vec<f64>] {
        self.model.parts().description.covariance.as_ref().map_or(&[], |it| &it.matrix)
    }

    fn applied(&self, terms: &Terms, quantity: Quantity) -> Result<Applied> {
        let mut known = self.applied.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, applied)) = known.iter().find(|(other, _)| *other == quantity) {
            return Ok(applied.clone());
        }
        // A term that acts on anything else, such as a set's charm, does not change.
        let own = terms.of(quantity)?.iter().filter(|term| term.acts_on(&terms.profile));
        let apply = |change: &Change| {
            let tolerance = if change.is_whole { 0.0 } else { TOLERANCE };
            own.clone().map(|term| term.on(change.profile.clone(), tolerance)).collect()
        };
        let applied: Applied = self.changes.iter().map(apply).collect();
        known.push((quantity, applied.clone()));
        Ok(applied)
    }

    /// The quantity at each v, for each change.
    fn values(&self, applied: &Applied, v: &[f64]) -> Result<Matrix> {
        let of_change = |(change, terms): (&Change, &Vec<Term>)| {
            let mut values = vec![0.0; v.len()];
            match &terms[..] {
                [] => sample_profile(&*change.profile, v, &mut values)?,
                terms => terms.iter().try_for_each(|term| term.add_to(v, &mut values))?,
            }
            Ok(values)
        };
        self.changes.iter().zip(applied.iter()).map(of_change).collect()
    }

    /// For each parameter of the covariance, the slope of the quantity at each v.
    pub fn slopes(&self, terms: &Terms, quantity: Quantity, v: &[f64]) -> Result<Matrix> {
        let values = self.values(&self.applied(terms, quantity)?, v)?;
        let mut slopes = vec![vec![0.0; v.len()]; self.of_parameters().len()];
        for (change, values) in self.changes.iter().zip(&values) {
            for &(parameter, weight) in &change.weights {
                add_multiple(&mut slopes[parameter], weight, values);
            }
        }
        Ok(slopes)
    }

    /// Whether [`errors`](Self::errors) can be had. Its sum would lose the digits of a difference.
    pub fn has_quick_errors(&self) -> bool {
        !self.changes.iter().any(|change| change.is_whole)
    }

    /// The standard deviation at each v, at a cost that grows with the changes and not the parameters.
    pub fn errors(&self, terms: &Terms, quantity: Quantity, v: &[f64]) -> Result<Vec<f64>> {
        let of_parameters = self.of_parameters();
        let entry = |a: usize, b: usize| {
            let row = |&(i, weight): &(usize, f64)| {
                let others = self.changes[b].weights.iter();
                weight * others.map(|&(j, other)| of_parameters[i][j] * other).sum::<f64>()
            };
            self.changes[a].weights.iter().map(row).sum()
        };
        let covariance = self.covariance.get_or_init(|| square(self.changes.len(), entry));
        let applied = self.applied(terms, quantity)?;
        let mut errors = Vec::with_capacity(v.len() + N);
        for v in v.chunks(CHUNK) {
            let mut values = self.values(&applied, v)?;
            let padded = v.len().next_multiple_of(N);
            values.iter_mut().for_each(|values| values.resize(padded, 0.0));
            for first in (0..padded).step_by(N) {
                let variances = vectorised(
                    #[inline(always)]
                    || quadratic_form(covariance, &values, first),
                );
                errors.extend(variances.map(|it| if it < 0.0 { 0.0 } else { it.sqrt() }));
            }
        }
        errors.truncate(v.len());
        Ok(errors)
    }
}

/// The form of a symmetric `matrix`, for the `N` columns of `vectors` from the `first` on.
#[inline(always)]
fn quadratic_form(matrix: &Matrix, vectors: &Matrix, first: usize) -> [f64; N] {
    let mut form = [0.0; N];
    for (k, (row, own)) in matrix.iter().zip(vectors).enumerate() {
        let own = &own[first..first + N];
        let mut half = lanes(|i| 0.5 * row[k] * own[i]);
        for (entry, other) in row.iter().zip(&vectors[..k]) {
            let other = &other[first..first + N];
            half = lanes(|i| other[i].mul_add(*entry, half[i]));
        }
        form = lanes(|i| half[i].mul_add(2.0 * own[i], form[i]));
    }
    form
}
