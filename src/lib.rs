//! The proton's gluon G(x, Q²) = x g(x, Q²) from the structure function F2, by Block and Durand's
//! method with massive charm and bottom (arXiv:0902.0372), at leading and next-to-leading order. It
//! comes at three levels of trust.
//!
//! | Level | Start at | Promise |
//! |---|---|---|
//! | fast | [`Extraction::at`] | within 1e-12 max(1, \|value\|); 1e-10 at NLO |
//! | certified | [`Extraction::certified`], [`Extraction::bounds`] | the true value is inside |
//! | exact | [`ledger`] | the paper's identities hold for every admissible F2 |
//!
//! ```
//! use f2gluon::{Extraction, Model};
//!
//! let extraction = Extraction::new(Model::block_durand());
//! let fast = extraction.at(20.0)?.gluon(1e-4)?;
//! let certified = extraction.certified(&"20".parse()?, 25)?.gluon(&"1e-4".parse()?)?;
//! assert!(certified.value().starts_with("40.781907560836707831316735"));
//! assert!((fast - certified.to_f64()).abs() < 1e-12 * fast);
//! # Ok::<(), f2gluon::Error>(())
//! ```
//!
//! Your own F2 can be a [`Model`] file, a [`StructureFunction`], a [`Fit`] to [`Data`], a grid or a
//! [`PdfSet`]. [`Extraction::with_order`] chooses NLO, and [`audit`] checks another program's values.
//! Q² is in GeV² and masses in GeV. The library prints nothing and writes no file.

#![cfg_attr(test, expect(dead_code, unused_imports, reason = "see `exports`"))]

mod certified;
mod checks;
mod error;
mod exact;
mod extraction;
#[doc(hidden)]
mod fast;
mod fit;
mod formula;
#[cfg(not(test))]
pub mod ledger;
#[cfg(test)]
mod ledger;
mod limits;
mod model;
mod number;
mod paper;
mod physics;
#[doc(hidden)]
mod present;
mod read;
mod remedy;
mod source;
mod spline;
#[cfg(test)]
mod testing;
mod wording;

// What is public is compiled whether it is used or not, so the unit tests' build exports nothing.
#[cfg(test)]
use exports::*;
#[cfg(not(test))]
pub use exports::*;

mod exports {
    pub use crate::certified::{Certified, Enclosure};
    pub use crate::checks::{Bounds, Counterexample, Trial, audit};
    pub use crate::error::{Error, Result};
    pub use crate::extraction::{Extraction, Flags, Series, Shift, Slice};
    pub use crate::fit::{
        Budget, Cause, Estimate, FileChi2, Fit, FitOptions, Provenance, Systematics,
    };
    pub use crate::model::{Expr, Model, Piece, StructureFunction};
    pub use crate::number::Decimal;
    pub use crate::physics::{Coupling, Current, Order, Quantity, Scheme};
    pub use crate::read::{Data, Measurement, ReadOptions};
    pub use crate::remedy::Remedy;
    pub use crate::source::{PdfSet, Source};

    /// Presentation for this crate's own command, and one item for its benchmarks. Like everything hidden, it may change in any release.
    #[doc(hidden)]
    pub mod internal {
        pub use crate::{fast::Basis, present::*, wording::counted};
    }
}
