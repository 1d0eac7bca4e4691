//! Whether the gluon extracted from a PDF set's F2 is the set's own.

use crate::{Decimal, Error, Extraction, Order, PdfSet, Quantity, Result, Settings};
use rayon::prelude::*;

/// A point misses if the gluons differ by more than this share of the set's,
const SHARE_ALLOWED: f64 = 0.02;
/// and by more than so many times the error of interpolation.
const ERRORS_ALLOWED: f64 = 3.0;

/// A set's gluon beside the one extracted from its F2.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Closure {
    /// The set's name.
    pub name: String,
    /// One for each Q².
    pub curves: Vec<ClosureCurve>,
    /// Whether they differ nowhere by more than 2% and three times the error of interpolation. None
    /// if the set is of another order, so that they need not agree.
    pub closes: Option<bool>,
    /// The extraction's warnings, and where the set does not close.
    pub warnings: Vec<String>,
}

/// Both gluons at one Q², at each x.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ClosureCurve {
    /// In GeV².
    pub q2: f64,
    /// The extracted G.
    pub gluon: Vec<f64>,
    /// An estimate of its error of interpolation.
    pub error: Vec<f64>,
    /// The set's own G.
    pub set_gluon: Vec<f64>,
}

impl ClosureCurve {
    /// The share of the set's gluon by which the point misses, if it does.
    fn miss(&self, index: usize) -> Option<f64> {
        let size = self.set_gluon[index].abs();
        let gap = (self.gluon[index] - self.set_gluon[index]).abs();
        let allowed = (SHARE_ALLOWED * size).max(ERRORS_ALLOWED * self.error[index]);
        (gap > allowed && size > 0.0).then(|| gap / size)
    }
}

impl PdfSet {
    /// Extracts the gluon from this set's F2 at every pair of an x and a Q², and compares it with the
    /// set's. Unless `settings` say otherwise, it takes the set's coupling, and as many massless
    /// flavours as the set has at each Q².
    ///
    /// # Errors
    /// If there is no point, one lies outside the grid, or the settings do not go together.
    pub fn closure(&self, settings: &Settings, x: &[Decimal], q2: &[Decimal]) -> Result<Closure> {
        if x.is_empty() || q2.is_empty() {
            return Err(Error::argument("closure", "needs at least one x and one Q²"));
        }
        let extraction = settings.extraction(self.clone())?;
        let doubles: Vec<f64> = x.iter().map(Decimal::to_f64).collect();
        let v: Vec<f64> = x.iter().map(Decimal::ln_inverse).collect();
        let curve = |exact_q2: &Decimal| {
            let q2 = exact_q2.to_f64();
            let slice = match settings.chooses_scheme() {
                true => extraction.at_exactly(exact_q2)?,
                false => extraction.clone().with_scheme(self.scheme(q2)?).at_exactly(exact_q2)?,
            };
            Ok(ClosureCurve {
                q2,
                gluon: slice.gluon_batch(&doubles)?,
                set_gluon: self.gluon(&doubles, q2)?,
                error: slice.errors(Quantity::Gluon, &v)?.unwrap_or_else(|| vec![0.0; x.len()]),
            })
        };
        // In two steps, so that the error is the first Q²'s on any number of threads.
        let curves: Vec<Result<ClosureCurve>> = q2.par_iter().map(curve).collect();
        let curves = curves.into_iter().collect::<Result<Vec<_>>>()?;

        let is_judged = self.order().is_none_or(|order| order == extraction.order() as usize);
        let failure = failure(&extraction, &curves, x, q2).filter(|_| is_judged);
        Ok(Closure {
            name: extraction.source().name().to_owned(),
            curves,
            closes: is_judged.then_some(failure.is_none()),
            warnings: (settings.warnings(&extraction).into_iter())
                .chain(truncation(&extraction))
                .chain(failure)
                .collect(),
        })
    }
}

/// NNPDF evolves its sets in another way than the equations here assume.
fn truncation(extraction: &Extraction) -> Option<String> {
    let name = extraction.source().name();
    (extraction.order() != Order::Lo && name.to_lowercase().contains("nnpdf")).then(|| {
        format!("{name} need not close: NNPDF's sets obey a truncated solution of the evolution equations, which differs from the exact one at the next order")
    })
}

/// Where and by how much the set does not close, if it does not.
fn failure(
    extraction: &Extraction,
    curves: &[ClosureCurve],
    x: &[Decimal],
    q2: &[Decimal],
) -> Option<String> {
    let mut misses = Vec::new();
    for (curve, q2) in curves.iter().zip(q2) {
        misses.extend(x.iter().enumerate().filter_map(|(i, x)| Some((curve.miss(i)?, x, q2))));
    }
    let (worst, at_x, at_q2) = misses.iter().max_by(|(a, ..), (b, ..)| a.total_cmp(b))?;
    let omitted = match extraction.order() {
        Order::Lo => "",
        _ => ", or terms of the next order in alpha_s matter there",
    };
    Some(format!(
        "the set does not close at {} of {} points: the gluons differ by up to {:.1}%, at x = {at_x}, Q² = {at_q2}, which interpolation does not explain. Its quarks may not evolve with this order and alpha_s{omitted}",
        misses.len(),
        x.len() * q2.len(),
        100.0 * worst,
    ))
}
