//! The proton's gluon G(x, Q²) = x g(x, Q²) from the structure function F2, by Block and Durand's
//! method with massive charm and bottom (arXiv:0902.0372), at LO, NLO and NNLO. It
//! comes at three levels of trust.
//!
//! | Level | Start at | Promise |
//! |---|---|---|
//! | fast | [`Extraction::at`] | within 1e-12 max(1, \|value\|); 1e-10 beyond the paper's equation |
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
//! [`PdfSet`]. [`Extraction::with_order`] chooses the order, [`Scheme::general_mass`] exact
//! masses, and [`audit`] checks another program's values.
//! Q² is in GeV² and masses in GeV. The library prints nothing and writes no file.
//!
//! The default feature `cli` builds the command. With `default-features = false`, the library comes
//! without the crates that only the command needs.

// The command names the library as any other client does.
#[cfg(feature = "cli")]
extern crate self as f2gluon;

mod certified;
mod checks;
#[cfg(feature = "cli")]
#[doc(hidden)]
#[expect(clippy::field_reassign_with_default, reason = "a client cannot list the fields")]
pub mod cli;
mod coupling_table;
mod error;
mod exact;
mod extraction;
#[doc(hidden)]
mod fast;
mod fit;
mod formula;
pub mod ledger;
mod limits;
mod model;
mod number;
mod paper;
mod physics;
#[doc(hidden)]
mod present;
mod read;
mod remedy;
mod settings;
mod source;
mod spline;
#[cfg(test)]
mod testing;
mod wording;

pub use certified::{Certified, Enclosure};
pub use checks::{Bounds, Closure, ClosureCurve, Counterexample, Trial, audit};
pub use error::{Error, Result};
pub use extraction::{Extraction, Flags, Series, Shift, Slice};
pub use fit::{Budget, Cause, Estimate, FileChi2, Fit, FitOptions, Provenance, Systematics};
pub use model::{Expr, Model, Piece, StructureFunction};
pub use number::Decimal;
pub use physics::{Coupling, Current, Order, Quantity, Scheme};
pub use read::{Data, Measurement, ReadOptions};
pub use remedy::Remedy;
pub use settings::Settings;
pub use source::{PdfSet, Source};

/// What the command and the Python module share, and one item for the benchmarks. Like everything
/// hidden, it may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::{
        fast::Basis,
        present::*,
        remedy::advised,
        settings::{DataFile, DataFiles, FitRequest, PreparedFit, Ratio, defaults, notes},
        wording::counted,
    };
}
