//! Questions about a user's model or numbers that the certified path settles.

pub(crate) mod audit;
pub(crate) mod bounds;
mod slips;
pub(crate) mod tradeoff;

pub use bounds::{Bounds, Counterexample};

#[doc(hidden)]
pub(crate) mod internal {
    pub mod audit {
        pub use super::super::audit::*;
    }
    pub mod tradeoff {
        pub use super::super::tradeoff::*;
    }
}
