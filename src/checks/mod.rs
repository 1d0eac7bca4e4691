//! Questions about a user's model or numbers that the certified path settles.

pub mod audit;
pub(crate) mod bounds;
pub(crate) mod tradeoff;

pub use bounds::{Bounds, Counterexample};
pub use tradeoff::Trial;
