//! The method in a few equations, for the report. Their right sides are the ones that are proved.

use super::printed::{EQ_11B, EQ_23, EQ_35};

/// Each step in words, and as a label with two sides.
pub const METHOD: &[(&str, [&str; 3])] = &[
    (
        "F2 changes with Q² because quarks radiate, and because gluons split into quarks. Taking \
         away the first leaves calF2, the part that is due to the gluon.",
        ["(11b)", "calF", EQ_11B],
    ),
    (
        "That part is a convolution of the gluon with a splitting function, which can be undone \
         exactly. The result H3 is the gluon for three massless flavours. Here omega² = 7/4.",
        ["(35)", "H3", EQ_35],
    ),
    (
        "A charm or bottom pair needs more of the proton's momentum, by the factor eta = 1 + 4 M²/Q². \
         With T_c f(x) = f(eta_c x), and T_b likewise, G solves this equation, which takes a \
         finite series.",
        ["(44)", EQ_23, "H3"],
    ),
    (
        "At NLO, which the paper leaves for later, each splitting function gains a term in a_s = \
         alpha_s/(4 pi). Products are convolutions in x, and m is the mean squared charge of \
         the quarks. G is again the exact solution. Masses are then put in by Eq. (44), which at \
         this order is a model.",
        ["NLO", "D", EQ_NLO],
    ),
];

pub const EQ_NLO: &str = "a_s*(A0 + a_s*A1)*F + m*a_s*(B0 + a_s*B1)*G";
