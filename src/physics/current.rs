//! The electroweak currents, and the weights that they give to each quark.

use super::spelled;
use crate::{Error, Result};
use rug::Rational;

/// sin² of the weak mixing angle, in MS-bar at the Z mass.
const WEAK_MIXING: (i32, i32) = (23_122, 100_000);

/// The current whose F2 is given. It parses from `gamma`, `gamma-z`, `z` or `w`.
///
/// The vector and axial couplings are v = T3 - 2 e sin²θ and T3, with sin²θ = 0.23122.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Current {
    /// The photon: each quark and antiquark counts e².
    #[default]
    Gamma,
    /// The interference of the photon and the Z: each counts 2 e v.
    GammaZ,
    /// The Z: each counts v² + T3².
    Z,
    /// A W of one charge: each that it can strike counts 2. That needs both quarks of a doublet.
    W,
}

spelled!(Current, "current", Gamma "gamma", GammaZ "gamma-z", Z "z", W "w");

impl Current {
    /// E: the sum of the weights of the first `flavours` of u, d, s, c, b and t, and of their antiquarks.
    pub(crate) fn charge_sum(self, flavours: usize) -> Rational {
        let weight = |is_up: bool| {
            let (e, t3) = if is_up { ((2, 3), (1, 2)) } else { ((-1, 3), (-1, 2)) };
            let (e, t3) = (Rational::from(e), Rational::from(t3));
            let v: Rational = t3.clone() - Rational::from(WEAK_MIXING) * &e * 2u32;
            match self {
                Self::Gamma => e.square(),
                Self::GammaZ => e * v * 2,
                Self::Z => v.square() + t3.square(),
                // The W strikes either the quark or the antiquark.
                Self::W => Rational::from(1),
            }
        };
        let up = flavours / 2;
        let down = if self == Self::W { up } else { flavours - up };
        (weight(true) * up + weight(false) * down) * 2
    }
}
