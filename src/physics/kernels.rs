//! Splitting and coefficient functions through NLO in MS-bar, as formulas in Mellin space.
//!
//! Here a = alpha_s/(4 pi), and z = 1/N with N = s + 1. A function that falls as 1/N is given times
//! N, so that each is a polynomial in S1 whose coefficients stay bounded as N grows. The two-loop
//! ones are Floratos, Kounnas and Lacaze's, with P1 = -gamma/2.

use crate::formula::{Graph, Node, Program, Scope};
use std::sync::LazyLock;

/// What the formulas are functions of: 1/N; S1(N), S2(N), S2(N/2), S3(N/2) and the alternating
/// sum S_{-2,1}(N), continued from even N; and the number of flavours.
pub const ARGUMENTS: [&str; 7] = ["z", "S1", "S2", "h2", "h3", "St", "nf"];

pub const DEFINITIONS: [(&str, &str); 24] = [
    ("CF", "4/3"),
    ("CA", "3"),
    ("T", "nf/2"),
    ("beta0", "11 - 2*nf/3"),
    // N/(N - 1), N/(N + 1) and N/(N + 2).
    ("y", "1/(1 - z)"),
    ("u", "1/(1 + z)"),
    ("w", "1/(1 + 2*z)"),
    // P0qg = 4 T z qg, P0gq = z gq, and the gluon's coefficient function is 4 T z cg.
    ("qg", "(1 + z + 2*z^2)*u*w"),
    ("gq", "2*CF*(1 + z + 2*z^2)*y*u"),
    ("P0ns", "CF*(3 + 2*z^2*u - 4*S1)"),
    ("P0gg", "4*CA*(z^2*y + z^2*u*w - S1) + beta0"),
    ("cq", "CF*(2*S1^2 - 2*S2 + 3*S1 - 2*S1*z^2*u + 3*z + 4*z*u + 2*z^2 - 9)"),
    ("cg", "4*z*u*w + z - qg*(1 + S1)"),
    // The parts of gamma_ns+, by their colour factors.
    (
        "ns_ff",
        "16*S1*z^3*(2 + z)*u^2 + 16*(2*S1 - z^2*u)*(S2 - h2) + 24*S2 + 64*St - 8*h3 - 3 \
         - 8*z^3*u^3*(3 + z*(5 + z*(4 + z)))",
    ),
    (
        "ns_fa",
        "536/9*S1 - 8*(2*S1 - z^2*u)*(2*S2 - h2) - 88/3*S2 - 32*St + 4*h3 - 17/3 \
         - 4/9*z^2*u^3*(151 + z*(236 + z*(52 - 33*z)))",
    ),
    ("ns_ft", "-160/9*S1 + 32/3*S2 + 4/3 + 16/9*z^2*u^2*(11 + z*(5 - 3*z))"),
    ("P1ns", "-CF/2*(CF*ns_ff + CA*ns_fa + T*ns_ft)"),
    ("P1ps", "8*CF*T*z^4*y*u^3*w^2*(5 + z*(32 + z*(49 + z*(38 + z*(28 + 8*z)))))"),
    // P1qg = 4 T z (CA qg_a + CF qg_f).
    (
        "qg_a",
        "2*(S2 - S1^2 - h2)*qg + 8*S1*z^2*(2 + 3*z)*u^2*w^2 + 2*y*u^3*w^3*(1 + z*(6 + z*(15 \
         + z*(25 + z*(36 + z*(85 + z*(128 + z*(104 + z*(64 + 16*z)))))))))",
    ),
    ("qg_f", "(2*S1^2 - 2*S2 + 5)*qg - 4*S1*z + z^2*u^3*w*(11 + z*(26 + z*(15 + z*(8 + 4*z))))"),
    // In dF2/dt = a (A0 + a A1) F2 + m a (B0 + a B1) G, A0 is P0ns and B0 is P0qg. A1 is A1ns plus
    // A1s, which acts on the singlet, and B1 = 4 T z b1.
    ("A1ns", "P1ns - beta0*cq"),
    ("A1s", "P1ps + 4*T*z^2*cg*gq"),
    ("gluon_running", "P0gg - P0ns - beta0"),
    ("b1", "CA*qg_a + CF*qg_f + cq*qg + cg*gluon_running"),
];

/// What observables are built from.
pub const KERNELS: [&str; 13] =
    ["z", "u", "w", "beta0", "qg", "gq", "P0ns", "P0gg", "cq", "cg", "A1ns", "A1s", "b1"];

/// A scope in which `parameters` are the parameters, in order, and each definition may use those before it.
pub fn scope<'a>(
    parameters: impl IntoIterator<Item = &'a str>,
    definitions: &[(&str, &str)],
) -> Scope {
    let mut scope = Scope::new(Graph::default());
    for (index, name) in parameters.into_iter().enumerate() {
        let id = scope.graph.node(Node::Parameter(index));
        scope.define(name, id).expect("a new name");
    }
    for (name, formula) in definitions {
        scope
            .parse(formula)
            .and_then(|id| scope.define(name, id))
            .expect("a valid built-in formula");
    }
    scope
}

/// The program that takes `ARGUMENTS` to these formulas in the definitions.
pub fn program(outputs: &[&str]) -> Program {
    let mut scope = scope(ARGUMENTS, &DEFINITIONS);
    let outputs: Vec<_> =
        outputs.iter().map(|text| scope.parse(text).expect("a valid built-in formula")).collect();
    Program::new(&scope.graph, &outputs)
}

/// From `ARGUMENTS` to `KERNELS`.
pub static PROGRAM: LazyLock<Program> = LazyLock::new(|| program(&KERNELS));

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        number::{Complex, Interval},
        physics::harmonic_sums::HarmonicSums,
    };

    /// Against values from an independent program, for four flavours.
    #[test]
    fn a1_and_b1_meet_their_reference_values() {
        let cases = [
            ([3.0, 0.0], [-80.23424400562873, 0.0, 47.72365889986941, 0.0]),
            (
                [2.0, 3.0],
                [-67.74983593495559, -113.0172788798005, 70.96566738038588, 21.44351748904994],
            ),
            (
                [-1.5, 0.5],
                [-103.0897914117093, 175.2781862212505, -645.1406440315449, 4973.388949828605],
            ),
        ];
        let (sums, program) =
            (HarmonicSums::new(128, Interval::clone), program(&["A1ns + A1s", "4*T*z*b1"]));
        for (n, expected) in cases {
            let [re, im] = n.map(|part: f64| Interval::of(128, part));
            let arguments = sums.arguments(&Complex { re, im }, 4, 70).unwrap();
            let constant = |value: &rug::Rational| Complex::real(Interval::of(128, value));
            let values = program.bind(&arguments[0], &arguments, constant).unwrap().constants();
            for (part, expected) in
                values.iter().flat_map(|value| [&value.re, &value.im]).zip(expected)
            {
                assert!(
                    (part.approximate() - expected).abs() <= 2e-15 * expected.abs().max(1.0),
                    "{n:?}"
                );
                assert!(part.width() < 1e-15);
            }
        }
    }
}
