//! Splitting and coefficient functions in MS-bar, as formulas in Mellin space. `parametrised` has
//! those that NNLO takes from fits in x.
//!
//! Here a = alpha_s/(4 pi), and z = 1/N with N = s + 1. A function that falls as 1/N is given times
//! N, so that each is a polynomial in S1 whose coefficients stay bounded as N grows. One that turns a
//! gluon into quarks has a name in lower case, and is 4 T z times that: P0qg = 4 T z qg.

/// Names with their formulas. Each may use `ARGUMENTS`, `nf` and the names before it.
pub type Definitions = &'static [(&'static str, &'static str)];

pub const ONE_LOOP: Definitions = &[
    ("CF", "4/3"),
    ("CA", "3"),
    ("T", "nf/2"),
    ("beta0", "11 - 2*nf/3"),
    // N/(N - 1), N/(N + 1) and N/(N + 2).
    ("y", "1/(1 - z)"),
    ("u", "1/(1 + z)"),
    ("w", "1/(1 + 2*z)"),
    // Altarelli and Parisi, Nucl. Phys. B126 (1977) 298. P0gq = z gq.
    ("qg", "(1 + z + 2*z^2)*u*w"),
    ("gq", "2*CF*(1 + z + 2*z^2)*y*u"),
    ("P0ns", "CF*(3 + 2*z^2*u - 4*S1)"),
    ("P0gg", "4*CA*(z^2*y + z^2*u*w - S1) + beta0"),
    // F2's and F_L's coefficient functions: Bardeen, Buras, Duke and Muta, Phys. Rev. D18 (1978) 3998.
    ("cq", "CF*(2*S1^2 - 2*S2 + 3*S1 - 2*S1*z^2*u + 3*z + 4*z*u + 2*z^2 - 9)"),
    ("cg", "4*z*u*w + z - qg*(1 + S1)"),
    ("cLq", "4*CF*z*u"),
    ("cLg", "4*z*u*w"),
];

/// Floratos, Kounnas and Lacaze, Nucl. Phys. B192 (1981) 417, with P1 = -gamma/2.
pub const TWO_LOOP_QUARKS: Definitions = &[
    // The parts of gamma_ns+, by their colour factors.
    (
        "ns_ff",
        "16*S1*z^3*(2 + z)*u^2 + 16*(2*S1 - z^2*u)*(S2 - S2half) + 24*S2 + 64*Sm21 - 8*S3half - 3 \
         - 8*z^3*u^3*(3 + z*(5 + z*(4 + z)))",
    ),
    (
        "ns_fa",
        "536/9*S1 - 8*(2*S1 - z^2*u)*(2*S2 - S2half) - 88/3*S2 - 32*Sm21 + 4*S3half - 17/3 \
         - 4/9*z^2*u^3*(151 + z*(236 + z*(52 - 33*z)))",
    ),
    ("ns_ft", "-160/9*S1 + 32/3*S2 + 4/3 + 16/9*z^2*u^2*(11 + z*(5 - 3*z))"),
    ("P1ns", "-CF/2*(CF*ns_ff + CA*ns_fa + T*ns_ft)"),
    ("P1ps", "8*CF*T*z^4*y*u^3*w^2*(5 + z*(32 + z*(49 + z*(38 + z*(28 + 8*z)))))"),
    (
        "qg_a",
        "2*(S2 - S1^2 - S2half)*qg + 8*S1*z^2*(2 + 3*z)*u^2*w^2 + 2*y*u^3*w^3*(1 + z*(6 + z*(15 \
         + z*(25 + z*(36 + z*(85 + z*(128 + z*(104 + z*(64 + 16*z)))))))))",
    ),
    ("qg_f", "(2*S1^2 - 2*S2 + 5)*qg - 4*S1*z + z^2*u^3*w*(11 + z*(26 + z*(15 + z*(8 + 4*z))))"),
    ("qg1", "CA*qg_a + CF*qg_f"),
];

/// The same paper's, with the C_A² term of gamma_gg as Furmanski and Petronzio have it, Phys. Lett.
/// B97 (1980) 437. P1gq = z gq1.
pub const TWO_LOOP_GLUON: Definitions = &[
    ("beta1", "102 - 38*nf/3"),
    ("gq_shape", "gq/(2*CF)"),
    (
        "gq_ff",
        "(10*S1 - 2*S1^2 - 2*S2)*gq_shape - 4*S1*z*u^2 \
         - y*u^3*(12 + z*(30 + z*(43 + z*(28 - z*(1 + z*(12 + 4*z))))))",
    ),
    (
        "gq_fa",
        "(S1^2 + S2 - S2half)*gq_shape - S1/3*y^2*u*(17 + z^2*(41 - z*(22 + 12*z))) \
         + y^2*u^3*w^2/9*(109 + z*(621 + z*(1400 + z*(1678 + z*(695 - z*(1031 + z*(1304 + z*(152 \
         - z*(432 + 144*z)))))))))",
    ),
    ("gq_ft", "(S1 - 8/3)*gq_shape + z*u^2"),
    ("gq1", "CF*(2*CF*gq_ff + 4*CA*gq_fa + 16/3*T*gq_ft)"),
    ("gg_at", "32/3 - 160/9*S1 + 16/9*z^2*y*u^2*w*(38 + z*(76 + z*(94 + z*(56 + 12*z))))"),
    ("gg_ft", "8 + 16*z^2*y*u^3*w*(2 + z*(4 + z*(1 - z*(10 + z*(5 + z*(4 + 4*z))))))"),
    (
        "gg_aa",
        "536/9*S1 + 64*S1*z^3*(y*u*w)^2*(2 + z*(5 + z*(8 + z*(7 - z*(2 + 2*z))))) - 64/3 \
         + 32*S2half*z^2*y*u*w*(1 + z + z^2) - 16*S1*S2half + 32*Sm21 - 4*S3half \
         - 4/9*z^2*y^2*u^3*w^3*(457 + z*(2742 + z*(6040 + z*(6098 + z*(1567 - z*(2344 + z*(1632 \
         - z*(560 + z*(1488 + 576*z)))))))))",
    ),
    ("P1gg", "-(CA*T*gg_at + CF*T*gg_ft + CA^2*gg_aa)/2"),
];
