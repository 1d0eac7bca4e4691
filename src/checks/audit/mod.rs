//! Checks another program's values against enclosures.
//!
//! A value passes only if an enclosure proves that it is within the tolerance. To audit a function
//! in your own `cargo test`, put this in a `#[test]`:
//!
//! ```
//! use f2gluon::{Extraction, Quantity, audit::Tolerance};
//! # fn my_gluon(x: f64, q2: f64) -> f64 { Extraction::default().at(q2).unwrap().gluon(x).unwrap() }
//!
//! let (x, q2) = ([1e-5, 1e-4, 1e-3, 1e-2], [5.0, 100.0]);
//! let tolerance = Tolerance::relative(1e-8)?;
//! let audit = Extraction::default().audit_function(Quantity::Gluon, my_gluon, &x, &q2, &tolerance)?;
//! assert!(audit.passed(), "{audit}");
//! # Ok::<(), f2gluon::Error>(())
//! ```
//!
//! A failure then prints the worst points, where the failures lie, and the usual slip that would
//! explain them. Rows of your own go to [`Extraction::audit`]:
//!
//! ```
//! use f2gluon::{Extraction, Quantity, audit::{Entry, Tolerance}};
//!
//! let rows = [(1e-4, 5.0, 300933.4255), (1e-2, 5.0, 653.4839913)];
//! let entries = rows.map(|(x, q2, g)| Entry::new(Quantity::Gluon, x, q2, g).unwrap());
//! let audit = Extraction::default().audit(&entries, &Tolerance::relative(1e-6)?, |_| ())?;
//! assert!(!audit.passed());
//! assert_eq!(audit.slips[0].description, "the values are g, not G = x g");
//! # Ok::<(), f2gluon::Error>(())
//! ```

mod entries;
mod judge;
mod slips;
mod summary;

pub use entries::Entry;
pub use judge::{Judgement, Status, Tolerance};
pub use slips::Slip;
pub use summary::Audit;

use crate::{Extraction, Quantity, Result};

impl Extraction {
    /// Judges each entry, on all cores. `progress` is told each share of them that is done.
    ///
    /// # Errors
    /// If there is no entry, a point is out of range, or the extraction cannot be certified.
    pub fn audit(
        &self,
        entries: &[Entry],
        tolerance: &Tolerance,
        progress: impl Fn(f64) + Sync,
    ) -> Result<Audit> {
        let rows = judge::all(self, entries, tolerance, 0.0, &progress)?;
        Audit::new(self, slips::explaining(self, &rows), rows, tolerance, false)
    }

    /// Judges `function(x, q2)` at every pair of an x and a Q². An `f64` stands for the shortest
    /// decimal that prints as it.
    ///
    /// # Errors
    /// As for [`audit`](Self::audit).
    pub fn audit_function(
        &self,
        quantity: Quantity,
        mut function: impl FnMut(f64, f64) -> f64,
        x: &[f64],
        q2: &[f64],
        tolerance: &Tolerance,
    ) -> Result<Audit> {
        let points = q2.iter().flat_map(|&q2| x.iter().map(move |&x| (x, q2)));
        let entries = points.map(|(x, q2)| Entry::new(quantity, x, q2, function(x, q2)));
        self.audit(&entries.collect::<Result<Vec<_>>>()?, tolerance, |_| ())
    }

    /// Judges this library's own fast path at seeded points, many of them at its hard spots. With
    /// no tolerance given it is held to its promise: 1e-12 max(1, |truth|), or 1e-10 beyond LO
    /// and with exact masses.
    ///
    /// # Errors
    /// If the extraction cannot be certified.
    pub fn audit_self(
        &self,
        seed: u64,
        tolerance: Option<&Tolerance>,
        progress: impl Fn(f64) + Sync,
    ) -> Result<Audit> {
        let promise = Tolerance::promised(self);
        let tolerance = tolerance.unwrap_or(&promise);
        let rows = judge::all(self, &entries::own(self, seed)?, tolerance, 1.0, &progress)?;
        Audit::new(self, Vec::new(), rows, tolerance, true)
    }
}
