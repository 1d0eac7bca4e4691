//! Questions about a user's model or numbers that the certified path settles.

pub mod audit;
pub(crate) mod bounds;
mod closure;
pub(crate) mod tradeoff;

pub use bounds::{Bounds, Counterexample};
pub use closure::{Closure, ClosureCurve};
pub use tradeoff::Trial;
