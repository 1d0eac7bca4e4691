//! The values to check: a program's, a file's, or the fast path's own.

use crate::{Decimal, Error, Extraction, Quantity, ReadOptions, Result, physics::Lattice, read};
use std::{path::Path, sync::Arc};

/// ln(1/x) at the smallest x of the fast path's promise.
const V_MAX: f64 = 20.7;

/// One value to check.
#[derive(Debug, Clone)]
pub struct Entry {
    /// What the value is meant to be.
    pub quantity: Quantity,
    /// Bjorken x, which is taken exactly.
    pub x: Decimal,
    /// Q² in GeV², likewise.
    pub q2: Decimal,
    /// The value as it was given.
    pub text: String,
    /// Its line in a file. An audit numbers entries that have none by their places, from 1.
    pub line: usize,
    file: Option<Arc<Path>>,
    /// Whether the fast path made this value, and flagged it as inaccurate.
    pub(super) is_flagged: bool,
}

impl Entry {
    /// From doubles, each of which stands for the shortest decimal that prints as it.
    ///
    /// # Errors
    /// If x or Q² is not finite. Such a `value` is no error: it fails the audit.
    pub fn new(quantity: Quantity, x: f64, q2: f64, value: f64) -> Result<Self> {
        let exact = |name: &str, value: f64| {
            let refuse =
                |_| Error::argument(format!("{name} = {value}"), "must be a finite number");
            Decimal::try_from(value).map_err(refuse)
        };
        Ok(Self::exact(
            quantity,
            exact("x", x)?,
            exact("Q²", q2)?,
            zmij::Buffer::new().format(value),
        ))
    }

    /// From decimals of any length. A `value` that is no finite number fails the audit.
    pub fn exact(quantity: Quantity, x: Decimal, q2: Decimal, value: &str) -> Self {
        Self { quantity, x, q2, text: value.into(), line: 0, file: None, is_flagged: false }
    }

    /// The entries of a table with x, Q², and any of G, H3 and F_L; and warnings.
    ///
    /// # Errors
    /// If the file is no such table, or has a line that could be a row and cannot be read as one.
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<(Vec<Self>, Vec<String>)> {
        let file: Arc<Path> = path.as_ref().into();
        read::results(&file, options, |line, quantity, x, q2, text| {
            let entry = Self::exact(quantity, x, q2, text);
            Self { line, file: Some(file.clone()), ..entry }
        })
    }

    /// The value, if it is a finite number.
    pub fn value(&self) -> Option<Decimal> {
        self.text.parse().ok()
    }

    /// `error`, with this entry's file and line if it has them.
    pub(super) fn locate(&self, error: Error) -> Error {
        match &self.file {
            Some(file) => Error::file(file, Some(self.line), error),
            None => error,
        }
    }
}

/// The fast path's values at seeded points, half of them beside x = 1, a join, or a shift of one.
pub(super) fn own(extraction: &Extraction, seed: u64) -> Result<Vec<Entry>> {
    // The decades of Q² that a scale is drawn from, and its points. On a contour each Q² costs more.
    let (decades, points) = if extraction.has_paper_kernel() { (1, 120) } else { (3, 90) };
    let mut random = fastrand::Rng::with_seed(seed);
    let starts = extraction.problem()?.model.parts().starts.clone();
    let mut entries = Vec::new();
    for decade in (-1..8).step_by(decades) {
        let q2 = 10f64.powf(f64::from(decade) + decades as f64 * random.f64());
        // A coupling may be too large, or have no value, at the lowest scales.
        let mut raised = (0..12).filter_map(|k| Decimal::try_from(q2 * 2f64.powi(k)).ok());
        let allowed = raised.find(|q2| extraction.certified(q2, 1).is_ok());
        let q2 = allowed.map_or_else(|| q2.try_into(), Ok)?;
        let slice = extraction.at_exactly(&q2)?;
        let lattice = Lattice::new(&extraction.scheme().heavy(q2.exact()));
        for index in 0..points {
            let spot = starts[random.usize(..starts.len())]
                + lattice.shift(random.usize(..3), random.usize(..2));
            let nudge = 10f64.powf(-9.0 * random.f64()) * if random.bool() { 1.0 } else { -1.0 };
            let v =
                if index % 2 == 0 { V_MAX * random.f64() } else { (spot + nudge).abs().min(V_MAX) };
            let x = Decimal::try_from((-v).exp())?;
            let v = x.ln_inverse();
            for quantity in [Quantity::H3, Quantity::Gluon] {
                let value = slice.values(quantity, &[v])?[0];
                let mut flags = [crate::Flags::default()];
                slice.add_flags(quantity, &[x.to_f64()], &[v], &[value], &mut flags)?;
                entries.push(Entry {
                    line: entries.len() / 2 + 1,
                    is_flagged: flags[0].inaccurate,
                    ..Entry::new(quantity, x.to_f64(), q2.to_f64(), value)?
                });
            }
        }
    }
    Ok(entries)
}
