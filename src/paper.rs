//! The exact constants that the numerics use. The proofs check these same items.
//!
//! Throughout, v = ln(1/x), s is the Laplace variable of v, and a = alpha_s/(4 pi).

use rug::Rational;

/// A small exact fraction: numerator and positive denominator.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Ratio(pub i32, pub i32);

impl Ratio {
    pub const ZERO: Self = Self(0, 1);

    pub fn exact(self) -> Rational {
        Rational::from((self.0, self.1))
    }

    pub fn to_f64(self) -> f64 {
        f64::from(self.0) / f64::from(self.1)
    }
}

/// Squared charges of u, d, s and their antiquarks, Eq. (10).
pub const LIGHT_CHARGES: Ratio = Ratio(4, 3);
/// alpha = `CHARM_WEIGHT` / eta_c, Eq. (44).
pub const CHARM_WEIGHT: Ratio = Ratio(2, 3);
/// beta = `BOTTOM_WEIGHT` / eta_b, Eq. (44).
pub const BOTTOM_WEIGHT: Ratio = Ratio(1, 6);
/// G / H3 for three, four and five massless flavours, Eqs. (36) and (61).
pub const MASSLESS_FACTORS: [Ratio; 3] = [Ratio(1, 1), Ratio(3, 5), Ratio(6, 11)];

/// The rational function `local[0] + local[1] s + (memory[0] + memory[1] s) / denominator`.
#[derive(Debug, Clone, Copy)]
pub struct Filter {
    pub local: [Ratio; 2],
    pub memory: [Ratio; 2],
}

/// A linear map from F2 to a function of x. In Laplace space it gives
/// `on_evolution (1/a) dF2/dlnQ² + on_f2 F2 + S1(s) under_harmonic F2`.
#[derive(Debug, Clone, Copy)]
pub struct Operator {
    /// The filters' denominator is `denominator[0] + denominator[1] s + s²`.
    pub denominator: [i32; 2],
    pub on_evolution: Filter,
    pub on_f2: Filter,
    pub under_harmonic: Filter,
}

const fn filter(local: [Ratio; 2], memory: [Ratio; 2]) -> Filter {
    Filter { local, memory }
}

/// H3, Eq. (34) with Eq. (11) put in.
pub const H3: Operator = Operator {
    denominator: [4, 3],
    on_evolution: filter([Ratio(9, 4), Ratio(3, 4)], [Ratio(-9, 2), Ratio(-3, 2)]),
    on_f2: filter([Ratio(-5, 1), Ratio(-3, 1)], [Ratio(20, 1), Ratio(12, 1)]),
    under_harmonic: filter([Ratio(12, 1), Ratio(4, 1)], [Ratio(-24, 1), Ratio(-8, 1)]),
};

/// a times calF2, Eq. (11).
pub const SCALED_CAL_F2: Operator = Operator {
    denominator: [2, 3],
    on_evolution: filter([Ratio(1, 1), Ratio::ZERO], [Ratio::ZERO; 2]),
    on_f2: filter([Ratio(-4, 1), Ratio::ZERO], [Ratio(8, 1), Ratio(16, 3)]),
    under_harmonic: filter([Ratio(16, 3), Ratio::ZERO], [Ratio::ZERO; 2]),
};

/// A term `coefficient (T_c/eta_c)^charm (T_b/eta_b)^bottom`, with T f(x) = f(eta x).
#[derive(Debug, Clone, Copy)]
pub struct ShiftTerm {
    pub coefficient: Ratio,
    pub charm: usize,
    pub bottom: usize,
}

const fn shift(coefficient: Ratio, charm: usize, bottom: usize) -> ShiftTerm {
    ShiftTerm { coefficient, charm, bottom }
}

/// The last bracket of Eq. (9), with eta_b in the b term.
pub const SHIFT_BRACKET: [ShiftTerm; 4] = [
    shift(Ratio(2, 3), 2, 0),
    shift(Ratio(-2, 3), 1, 0),
    shift(Ratio(1, 6), 0, 2),
    shift(Ratio(-1, 6), 0, 1),
];
