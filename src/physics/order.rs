//! The orders in alpha_s, with what goes with each. `equation` has their formulas.

use super::spelled;
use crate::{Coupling, Error, Result, Scheme};

/// The order in alpha_s of F2's evolution. It parses from `lo`, `nlo` or `nnlo`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[non_exhaustive]
pub enum Order {
    /// Leading order, as in the paper.
    #[default]
    Lo,
    /// Next-to-leading order, in MS-bar.
    Nlo,
    /// Next-to-next-to-leading order, in MS-bar, with kernels that are parametrised to about 0.1%.
    Nnlo,
}

spelled!(Order, "order", Lo "lo", Nlo "nlo", Nnlo "nnlo");

/// The largest alpha_s of an order, and what happens beyond it.
pub struct Limit {
    pub alpha_s: f64,
    pub reason: &'static str,
}

impl Order {
    pub(crate) const ALL: [Self; 3] = [Self::Lo, Self::Nlo, Self::Nnlo];

    /// As in `NLO`.
    pub(crate) fn capitals(self) -> String {
        self.to_string().to_uppercase()
    }

    /// As in `next-to-leading order`.
    pub(crate) fn in_words(self) -> String {
        "next-to-".repeat(self as usize) + "leading order"
    }

    /// Of the splitting functions, and of a coupling that suits them.
    pub(crate) fn loops(self) -> usize {
        self as usize + 1
    }

    /// The one before it, or for leading order the one after.
    pub(crate) fn neighbour(self) -> Self {
        Self::ALL[(self as usize).checked_sub(1).unwrap_or(1)]
    }

    /// Whether Eq. (44) may be applied to its H3.
    pub(crate) fn allows_shifted_masses(self) -> bool {
        self != Self::Nnlo
    }

    pub(crate) fn default_scheme(self) -> Scheme {
        match self.allows_shifted_masses() {
            true => Scheme::default(),
            false => Scheme::default().to_general_mass().expect("charm is the lighter"),
        }
    }

    pub(crate) fn default_coupling(self, scheme: &Scheme) -> Coupling {
        let thresholds = scheme.thresholds_option();
        match (self, thresholds.is_empty()) {
            (Self::Lo, true) => Coupling::default(),
            (Self::Nlo, true) => Coupling::world_average("loops=2"),
            (Self::Lo | Self::Nlo, false) => {
                Coupling::world_average(&format!("loops=2,exact{thresholds}"))
            }
            (Self::Nnlo, _) => Coupling::world_average(&format!("loops=3{thresholds}")),
        }
    }

    /// The claims `nlo-stability` and `nnlo-stability` find these.
    pub(crate) fn limit(self) -> Option<Limit> {
        match self {
            Self::Lo => None,
            Self::Nlo => Some(Limit {
                alpha_s: 0.42,
                reason: "the kernel has zeros in the right half-plane, and G oscillates ever more as x -> 0",
            }),
            Self::Nnlo => Some(Limit {
                alpha_s: 0.38,
                reason: "the kernel has zeros so far in the right half-plane that G has an oscillation which grows faster than x^-0.1, and can outgrow G itself",
            }),
        }
    }
}
