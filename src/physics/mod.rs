//! What the extraction needs besides F2: the coupling, the active quarks, and the kernels of QCD.

pub(crate) mod arguments;
mod beta;
mod coupling;
mod current;
mod equation;
pub(crate) mod fusion;
pub(crate) mod harmonic_sums;
pub(crate) mod kernels;
mod lattice;
pub(crate) mod mass_terms;
mod mellin;
mod observable;
mod order;
mod parametrised;
#[cfg(test)]
mod properties;
mod quantity;
mod running;
mod scheme;
pub(crate) mod symbol;
mod theory;

pub use coupling::Coupling;
pub use current::Current;
pub(crate) use equation::Equation;
pub(crate) use lattice::{Lattice, Shifted};
pub(crate) use mass_terms::MassiveQuark;
pub(crate) use observable::Observable;
pub use order::Order;
pub use quantity::Quantity;
pub(crate) use running::{Branch, EnclosedRunning, Running, Tabulated};
pub(crate) use scheme::HeavyQuark;
pub use scheme::Scheme;
pub(crate) use symbol::{Symbol, Weights};
pub(crate) use theory::{Qcd, Scalars, Theory};

/// Gives each variant of an enum the name that it prints as and parses from.
macro_rules! spelled {
    ($type:ty, $what:literal, $($value:ident $name:literal),*) => {
        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(match self { $(Self::$value => $name),* })
            }
        }

        impl std::str::FromStr for $type {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self> {
                match &*text.trim().to_ascii_lowercase() {
                    $($name => Ok(Self::$value),)*
                    _ => Err(Error::argument(format!("{} '{text}'", $what), format!("must be one of {}", [$($name),*].join(", ")))),
                }
            }
        }
    };
}
use spelled;
