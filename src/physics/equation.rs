//! F2's evolution at each order, dF2/dt = a (A F2 + m B G) with t = ln Q², and its solution for G.
//!
//! `docs/method.md` derives it. A = A0 + a A1 + a² A2 is split into its non-singlet and its singlet
//! part, and B = 4 T z (b0 + a b1 + a² b2). The gluon enters as `g` = 4 T z m G, which is 4/3 H3/N.
//! To add an order, give it a variant of `Order` and an arm in `stages`.

use super::{
    Order,
    kernels::{Definitions, ONE_LOOP, TWO_LOOP_GLUON, TWO_LOOP_QUARKS},
    mass_terms, mellin, parametrised,
};

/// Which equation is meant.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Equation {
    pub order: Order,
    pub flavours: usize,
    pub has_mass_terms: bool,
    /// Whether F2 is made of a PDF set's partons, and not given itself.
    pub from_partons: bool,
}

/// The coefficients of a^k in A and b, and the factors on `D` that the mass terms add to them. `D` is
/// what those terms add to `cg`, and `dD` its derivative in t.
const AT_NLO: Definitions = &[
    ("A1ns", "P1ns - beta0*cq"),
    ("A1_D", "4*T*z^2*gq"),
    ("A1s", "P1ps + cg*A1_D"),
    ("b1_D", "P0gg - P0ns - beta0"),
    ("b1", "qg1 + cq*qg + cg*b1_D"),
];
const AT_NNLO: Definitions = &[
    ("qg2", "N_P2qg/(4*T)"),
    ("cg2", "N_C2g/(4*T)"),
    ("cLg2", "N_CLg/(4*T)"),
    ("A2ns", "P2ns - beta1*cq + beta0*(cq^2 - 2*C2ns)"),
    ("A2_D", "4*T*z^2*gq1 - cq*A1_D"),
    ("A2s", "P2ps - 2*beta0*C2ps + cg*A2_D + cg2*A1_D"),
    ("b2_cg", "P1gg - beta1 - A1ns - A1s"),
    ("b2", "qg2 + cq*qg1 + (C2ns + C2ps)*qg + cg2*(b1_D - beta0) + cg*b2_cg"),
    ("b2_D", "b2_cg - cg*A1_D"),
];

/// What an order makes of them. With the coupling at K² Q², `w0`, `w1` and `w2` stand for 1, a and a².
///
/// `b` is the massless denominator, and the mass terms add `dD w0 + D (b_D + D b_DD)` to it. `FL_F`,
/// `FL_g` and `FL_singlet` are the factors in F_L/a, whose quark term takes F2 without its mass terms.
const LO: Definitions = &[
    ("w0", "1"),
    ("Ans", "P0ns"),
    ("As", "0"),
    ("b", "qg"),
    ("b_D", "0"),
    ("b_DD", "0"),
    ("FL_F", "cLq"),
    ("FL_g", "cLg + DL - a*cLq*D"),
    ("FL_singlet", "0"),
];
const NLO: Definitions = &[
    ("w0", "1 + a*beta0*lnK2"),
    ("Ans", "w0*P0ns + a*A1ns"),
    ("As", "a*(A1s + D*A1_D)"),
    ("b", "w0*qg + a*b1"),
    ("b_D", "a*b1_D"),
    ("b_DD", "0"),
    ("FL_F", "cLq"),
    ("FL_g", "cLg + DL - a*cLq*D"),
    ("FL_singlet", "0"),
];
const NNLO: Definitions = &[
    ("w0_nlo", "1 + a*beta0*lnK2"),
    ("w0", "w0_nlo + a^2*(beta1*lnK2 + (beta0*lnK2)^2)"),
    ("w1", "a*(1 + 2*a*beta0*lnK2)"),
    ("w2", "a^2"),
    ("Ans", "w0*P0ns + w1*A1ns + w2*A2ns"),
    ("As", "w1*A1s + w2*A2s + D*(w1*A1_D + w2*A2_D)"),
    ("b", "w0*qg + w1*b1 + w2*b2"),
    ("b_D", "w1*b1_D + w2*b2_D"),
    ("b_DD", "-w2*A1_D"),
    ("FL_F", "w0_nlo*cLq + a*(CLns + CLps - cLq*cq)"),
    ("FL_g", "w0_nlo*(cLg + DL) + a*(cLg2 - cLq*cg - cLq*D)"),
    ("FL_singlet", "a*CLps"),
];

/// F2 from a set's charge-weighted quarks `Q`, its gluon and its singlet: Q + a0 `first` + a0² `second`,
/// with the coupling a0 at Q². `excess` is by how much F2's singlet part exceeds the whole.
const PARTONS_LO: Definitions = &[
    ("first", "E*z*D*G"),
    ("dfirst", "E*z*(D*dG + dD*G)"),
    ("F", "Q + a0*first"),
    ("dF", "dQ + a0*(dfirst - a0*running0*first)"),
    ("excess", "0"),
];
const FIRST_ORDER_F2: Definitions =
    &[("first", "cq*Q + z*(E0*cg + E*D)*G"), ("dfirst", "cq*dQ + z*(E0*cg + E*D)*dG + E*z*dD*G")];
const PARTONS_NLO: Definitions = &[
    ("F", "Q + a0*first"),
    ("dF", "dQ + a0*(dfirst - a0*running0*first)"),
    ("excess", "m*Sigma - F"),
];
const PARTONS_NNLO: Definitions = &[
    ("second", "C2ns*Q + m*C2ps*Sigma + E0*z*cg2*G"),
    ("dsecond", "C2ns*dQ + m*C2ps*dSigma + E0*z*cg2*dG"),
    ("F", "Q + a0*(first + a0*second)"),
    ("dF", "dQ + a0*(dfirst + a0*dsecond - a0*running0*(first + 2*a0*second))"),
    ("excess", "(1 + a0*(cq + a0*C2ns))*(m*Sigma - Q)"),
];
/// F2 itself stands in for its singlet part.
const FROM_F2: Definitions = &[("excess", "0")];

const REST: (&str, &str) = ("rest", "inverse_a*dF - (Ans + As)*F - As*excess");

const MASSLESS_SOLUTION: Definitions = &[REST, ("denominator", "b"), ("g", "rest/denominator")];

/// With all the terms of `D`, the denominator gets zeros in the right half-plane, which ring. So it
/// takes the first few, and the others enter by three terms of a geometric series.
const MASSIVE_SOLUTION: Definitions = &[
    REST,
    ("denominator", "b + dD_head*w0 + D_head*(b_D + D_head*b_DD)"),
    ("epsilon", "-(dD_tail*w0 + D_tail*(b_D + (D + D_head)*b_DD))/denominator"),
    ("g", "rest/denominator*(1 + epsilon*(1 + epsilon))"),
];

/// The formulas of one order, from the kernels to the solution.
struct Stages {
    kernels: &'static [Definitions],
    in_x: Definitions,
    coefficients: &'static [Definitions],
    sums: Definitions,
    partons: &'static [Definitions],
}

fn owned(lists: &[Definitions]) -> impl Iterator<Item = (String, String)> {
    lists.iter().copied().flatten().map(|&(name, formula)| (name.into(), formula.into()))
}

impl Equation {
    fn stages(self) -> Stages {
        match self.order {
            Order::Lo => Stages {
                kernels: &[ONE_LOOP],
                in_x: &[],
                coefficients: &[],
                sums: LO,
                partons: &[PARTONS_LO],
            },
            Order::Nlo => Stages {
                kernels: &[ONE_LOOP, TWO_LOOP_QUARKS],
                in_x: &[],
                coefficients: &[AT_NLO],
                sums: NLO,
                partons: &[FIRST_ORDER_F2, PARTONS_NLO],
            },
            Order::Nnlo => Stages {
                kernels: &[ONE_LOOP, TWO_LOOP_QUARKS, TWO_LOOP_GLUON],
                in_x: parametrised::IN_X,
                coefficients: &[AT_NLO, AT_NNLO],
                sums: NNLO,
                partons: &[FIRST_ORDER_F2, PARTONS_NNLO],
            },
        }
    }

    /// The functions that an observable is linear in. One that begins with `d` is a derivative in t.
    pub fn inputs(self) -> &'static [&'static str] {
        match self.from_partons {
            true => &["Q", "dQ", "G", "dG", "Sigma", "dSigma"],
            false => &["F", "dF", "ddF"],
        }
    }

    /// The splitting and coefficient functions, in terms of `ARGUMENTS`.
    pub fn kernels(self) -> Vec<(String, String)> {
        let stages = self.stages();
        let mut all = vec![("nf".into(), self.flavours.to_string())];
        all.extend(owned(stages.kernels));
        if !stages.in_x.is_empty() {
            all.extend(mellin::shifted_arguments());
        }
        for (name, in_x) in stages.in_x {
            all.extend(mellin::transformed(name, in_x, self.flavours));
        }
        all
    }

    /// The coefficients of the powers of a, in terms of the kernels.
    pub fn coefficients(self) -> Vec<(String, String)> {
        owned(self.stages().coefficients).collect()
    }

    /// The equation and its solution `g`, in terms of those, the mass terms, the scalars and the inputs.
    pub fn solution(self) -> Vec<(String, String)> {
        let stages = self.stages();
        let source = if self.from_partons { stages.partons } else { &[FROM_F2] };
        let solution = if self.has_mass_terms { MASSIVE_SOLUTION } else { MASSLESS_SOLUTION };
        owned(&[stages.sums]).chain(owned(source)).chain(owned(&[solution])).collect()
    }

    /// All of them, each after those that it uses.
    pub fn definitions(self) -> Vec<(String, String)> {
        let mass_terms = mass_terms::definitions(self.has_mass_terms);
        [self.kernels(), self.coefficients(), mass_terms, self.solution()].concat()
    }
}
