//! Observables as formulas in the names of an `Equation`. Each is linear in the inputs.

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Observable {
    F2,
    CalF2,
    H3,
    Fl,
    /// At LO, and from F2 alone.
    Singlet,
}

impl Observable {
    pub const COUNT: usize = 5;

    /// The power of N that the symbol grows with, logarithms aside, and the observable over it.
    pub(super) fn formula(self) -> (u32, &'static str) {
        match self {
            Self::F2 => (1, "z*F"),
            Self::CalF2 => (1, "z*(dF - a*P0ns*F)"), // Eq. (11)
            Self::H3 => (1, "3/4*g"),
            Self::Fl => (1, "a*z*(FL_F*F + FL_singlet*excess + FL_g*g)"),
            // dG/dt = a (P0gg G + P0gq Sigma), and G is `share` times H3.
            Self::Singlet => {
                (2, "3/4*share*(inverse_a*(inverse_a*ddF + (running - P0ns)*dF)/qg - P0gg*g)/gq")
            }
        }
    }
}
