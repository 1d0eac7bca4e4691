//! Exact algebra for the proofs. Nothing here uses floating point.

mod distribution;
mod fraction;
mod polynomial;
mod surd;
mod symbolic;
mod variants;
mod worksheet;

pub use distribution::Distribution;
pub use fraction::Fraction;
pub use symbolic::Symbolic;
pub use variants::{Tally, prove};
pub use worksheet::Worksheet;

/// A step that may not go through, with the reason.
pub type Step<T> = Result<T, String>;
