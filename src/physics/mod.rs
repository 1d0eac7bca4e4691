//! What the extraction needs besides F2: the coupling, the active quarks, and the kernels of QCD.

mod coupling;
pub(crate) mod harmonic_sums;
pub(crate) mod kernels;
mod lattice;
mod observable;
#[cfg(test)]
mod properties;
mod quantity;
mod running;
mod scheme;
mod theory;

pub use coupling::Coupling;
pub(crate) use lattice::{Lattice, Shifted};
pub(crate) use observable::{EVOLUTION, Observable, Symbol};
pub use quantity::Quantity;
pub(crate) use running::Branch;
pub(crate) use scheme::HeavyQuark;
pub use scheme::Scheme;
pub use theory::{Current, Order};
pub(crate) use theory::{MAX_ALPHA_S, Qcd, Theory, spelled};
