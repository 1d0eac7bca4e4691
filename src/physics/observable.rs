//! Observables as formulas in the kernels. Each is linear in F2 and its derivatives in t = ln Q², so
//! in Laplace space it is a sum of symbols times those inputs. The engines know only the symbols.

use super::kernels::{self, KERNELS};
use crate::formula::{Node, Program};
use std::sync::OnceLock;

/// What the symbols depend on besides N; `Theory::scalars` gives the values.
///
/// `inverse` is 1/a at the scale mu² = K² Q², and `running` its derivative in t; `inverse0` and
/// `running0` are the same at Q². `nlo` is 0 or 1, `share` is G/H3 for massless quarks, and `E0` is
/// the sum of squared charges in a PDF set. `m` is that sum over 2 nf, for the kernels' flavours.
pub const SCALARS: [&str; 9] =
    ["inverse", "running", "inverse0", "running0", "lnK2", "nlo", "share", "m", "E0"];

/// F2 itself stands in for m times the singlet.
const FROM_F2: (&[&str], &[(&str, &str)]) = (&["F", "dF", "ddF"], &[("singlet_excess", "0")]);

/// A PDF set gives the charge-weighted quarks, the gluon and the singlet. F2 = (1 + a cq) Q + m a cg G.
const FROM_PARTONS: (&[&str], &[(&str, &str)]) = (
    &["Q", "dQ", "G", "dG", "Sigma"],
    &[
        ("correction", "(cq*Q + E0*z*cg*G)/inverse0"),
        ("F", "Q + correction"),
        ("dF", "dQ + (cq*dQ + E0*z*cg*dG - running0*correction)/inverse0"),
        ("singlet_excess", "m*Sigma - F"),
    ],
);

/// The equation of F2's evolution through a², solved exactly for h = H3/N.
pub const EVOLUTION: [(&str, &str); 6] = [
    ("a", "1/inverse"),
    ("a1", "nlo*a"),
    ("rescaling", "1 + a1*beta0*lnK2"),
    ("denominator", "qg*rescaling + a1*b1"),
    ("quark_term", "(P0ns*rescaling + a1*(A1ns + A1s))*F + a1*A1s*singlet_excess"),
    ("h", "3/4*(inverse*dF - quark_term)/denominator"),
];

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
    /// The power of N that the symbol grows with, logarithms aside, and the observable over it.
    fn formula(self) -> (usize, &'static str) {
        match self {
            Self::F2 => (1, "z*F"),
            Self::CalF2 => (1, "z*(dF - a*P0ns*F)"), // Eq. (11)
            Self::H3 => (1, "h"),
            // F_L = a (4 CF F2/(N + 1) + 16 m T G/((N + 1)(N + 2))), and m T G = H3/3.
            Self::Fl => (1, "16/3*a*z^2*u*(F + w*h)"),
            // dG/dt = a (P0gg G + P0gq Sigma).
            Self::Singlet => {
                (2, "share*(inverse*3/4*(inverse*ddF + (running - P0ns)*dF)/qg - P0gg*h)/gq")
            }
        }
    }

    pub fn symbol(self, from_partons: bool) -> &'static Symbol {
        static SYMBOLS: [[OnceLock<Symbol>; 2]; 5] = [const { [const { OnceLock::new() }; 2] }; 5];
        SYMBOLS[self as usize][usize::from(from_partons)].get_or_init(|| {
            let ((inputs, source), (power, formula)) =
                (if from_partons { FROM_PARTONS } else { FROM_F2 }, self.formula());
            let parameters = KERNELS.iter().chain(&SCALARS).chain(inputs).copied();
            let mut scope = kernels::scope(parameters, &[source, &EVOLUTION].concat());
            let [denominator, whole] = ["denominator", formula]
                .map(|text| scope.parse(text).expect("a valid built-in formula"));
            let first = KERNELS.len() + SCALARS.len();
            let mut outputs: Vec<_> = (first..first + inputs.len())
                .map(|input| scope.graph.derivative(whole, &Node::Parameter(input)))
                .collect();
            let zero = scope.graph.constant(0);
            while outputs.last() == Some(&zero) {
                outputs.pop();
            }
            let inputs = outputs.len();
            outputs.push(denominator);
            Symbol { power, inputs, program: Program::new(&scope.graph, &outputs) }
        })
    }
}

/// In Laplace space, an observable is N^`power` times the sum of each input times its weight.
///
/// The inputs are F2 and its derivatives in t, or those of `FROM_PARTONS`. Away from the negative
/// axis and from s = 0, the weights have poles only where the denominator or s² + 3s + 4 vanishes.
#[derive(Debug)]
pub struct Symbol {
    pub power: usize,
    pub inputs: usize,
    /// From `KERNELS` and then `SCALARS`, to the weights and then their denominator.
    pub program: Program,
}
