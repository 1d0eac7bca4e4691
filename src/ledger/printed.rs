//! Equations of the paper that more than one claim uses, in the notation of `exact::Worksheet`.
//!
//! `F` is F2, `D` is dF2/dlnQ², and `inverse_a` is 4 pi/alpha_s.

use crate::exact::{Fraction, Step, Worksheet};
use rug::Integer;

/// With 1/(6 eta_b) in the b term.
pub const EQ_9: &str = "F + 1/(1 + 2/(3*etac)*Tc + 1/(6*etab)*Tb)\
    *(2/(3*etac)*(atc(atc(F))/etac - atc(F)) + 1/(6*etab)*(atb(atb(F))/etab - atb(F)))";
pub const EQ_11A: &str =
    "D - 1/inverse_a*(4*F + 16/3*(F*ln((1 - x)/x) + x*plus(F/x)) - 8/3*x*int((1 + x/z)/z^2, F))";
/// With dF2/dlnQ² as the first term.
pub const EQ_11B: &str =
    "D - 1/inverse_a*(16/3*int(ln(z/(z - x)), dx(F)) - 4/3*int(x^2/z^2 + 2*x/z, dx(F)))";
pub const EQ_12: &str = "int((x^2 + (z - x)^2)/z^4, 4/3*G + 8/9/etac*atc(G) + 2/9/etab*atb(G))";
pub const EQ_14: &str = "-3/4*inverse_a*x^4*dx(dx(dx(calF/x)))";
pub const EQ_15: &str = "dv(dv(frakg)) + 3*dv(frakg) + 4*frakg";
pub const EQ_17: &str = "conv(exp(lp*v) - exp(lm*v), calG)/(lp - lm)";
pub const EQ_19A: &str = "int(((z/x)^lp - (z/x)^lm)/z, calG)/(lp - lm)";
pub const EQ_19B: &str = "int((z/x)^k*sin(omega*ln(z/x))/z, calG)/omega";
pub const EQ_22: &str = "int(x/z^2*(x^2 + (z - x)^2)/z^2, frakg)";
/// Also the left side of Eqs. (18), (33), (44) and (64).
pub const EQ_23: &str = "G + 2/3/etac*atc(G) + 1/6/etab*atb(G)";
pub const EQ_26A: &str = "exp(-v)*(1 - 2*exp(-v) + 2*exp(-2*v))";
pub const EQ_34: &str = "3/4*inverse_a*(3*calF + dv(calF) - conv(exp(k*v)*(3/omega*sin(omega*v) + 2*cos(omega*v)), calF))";
pub const EQ_35: &str = "3/4*inverse_a*(3*calF - x*dx(calF) \
    - int((x/z)^(3/2)*(3/omega*sin(omega*ln(z/x)) + 2*cos(omega*ln(z/x)))/z, calF))";
pub const K: &str = "-3/2";
pub const WEIGHTS: [(&str, &str); 2] = [("alpha", "2/(3*etac)"), ("beta", "1/(6*etab)")];

/// A sheet that knows k and the roots `lp` and `lm`.
pub fn with_roots() -> Step<Worksheet> {
    Worksheet::with(&[("k", K), ("lp", "k + iomega"), ("lm", "k - iomega")])
}

/// A sheet with Eqs. (5) and (6), the whole sea `F`, and the `shifted` sum of Eq. (3).
pub fn heavy_sea() -> Step<Worksheet> {
    Worksheet::with(&[
        ("xc", "3/(4*etac)*atc(light)"),
        ("xb", "3/(4*etab)*atb(light)"),
        ("F", "light + 8/9*xc + 2/9*xb"),
        ("shifted", "light + 8/9*x*atc(xc/x) + 2/9*x*atb(xb/x)"),
    ])
}

/// The sum of `term` over k = 0 to `n`, with `C` as the binomial coefficient.
pub fn binomial_sum(sheet: &mut Worksheet, n: u32, term: &str) -> Step<Fraction> {
    sheet.set("n", Fraction::of(n));
    (0..=n).try_fold(Fraction::default(), |sum, k| {
        sheet.set("k", Fraction::of(k));
        sheet.set("C", Fraction::of(Integer::from(n).binomial(k)));
        Ok(&sum + &sheet.value(term)?)
    })
}

/// The Q² of Berger, Block and Tan's fit, Sec. III A.
pub const EARLIER_SCALES: &[f64] = &[
    0.11, 0.25, 0.65, 2.7, 3.5, 4.5, 6.5, 8.5, 10.0, 12.0, 15.0, 18.0, 22.0, 27.0, 35.0, 45.0,
    70.0, 90.0, 120.0, 200.0, 250.0, 450.0, 800.0, 1200.0,
];
/// The paper's own list, with the three below 1 GeV² that its range and Fig. 1 include.
pub const SCALES: &[f64] = &[
    0.11, 0.25, 0.65, 2.7, 3.5, 4.5, 6.5, 8.5, 10.0, 12.0, 15.0, 18.0, 22.0, 27.0, 35.0, 45.0,
    60.0, 70.0, 90.0, 120.0, 150.0, 200.0, 250.0, 350.0, 450.0, 650.0, 800.0, 1200.0, 1500.0,
    2000.0,
];
/// The relative errors of Sec. III B 1, at Q² = 5, 20 and 100 GeV².
pub const QUOTED_ERRORS: [f64; 3] = [0.02, 0.025, 0.027];
