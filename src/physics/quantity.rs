//! What an extraction can compute.

use super::{Observable, spelled};
use crate::{Error, Result};

/// A function of x and Q². It parses from, and prints as, the name of its column: `f2`, `cal_f2`,
/// `h3`, `g`, `fl` or `singlet`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Quantity {
    /// The structure function itself.
    F2,
    /// Eq. (11): the evolution of F2 less its leading quark term, which is taken without a shift.
    CalF2,
    /// Eqs. (21) and (35): 3/4 of the sum of squared charges times a massless G.
    H3,
    /// G = x g, in the extraction's scheme.
    Gluon,
    /// F_L from the extraction's gluon, at order alpha_s, and at NNLO through alpha_s². Only the
    /// general-mass scheme gives its quarks masses.
    Fl,
    /// The singlet that the gluon's own evolution implies, at leading order. It needs massless
    /// quarks, and diverges at a join of F2.
    Singlet,
}

spelled!(Quantity, "quantity", F2 "f2", CalF2 "cal_f2", H3 "h3", Gluon "g", Fl "fl", Singlet "singlet");

impl Quantity {
    /// G follows from H3 by a factor or a sum over shifts.
    pub(crate) fn observable(self) -> Observable {
        match self {
            Self::F2 => Observable::F2,
            Self::CalF2 => Observable::CalF2,
            Self::H3 | Self::Gluon => Observable::H3,
            Self::Fl => Observable::Fl,
            Self::Singlet => Observable::Singlet,
        }
    }
}
