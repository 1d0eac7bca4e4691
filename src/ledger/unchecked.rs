//! What the paper defines, or says beyond the reach of a check.

pub struct Unchecked {
    pub covers: &'static [&'static str],
    pub reason: &'static str,
}

const fn item(covers: &'static [&'static str], reason: &'static str) -> Unchecked {
    Unchecked { covers, reason }
}

pub const UNCHECKED: &[Unchecked] = &[
    item(
        &["1"],
        "Assumed: leading-order DGLAP evolution in the simplified ACOT scheme is where the paper starts.",
    ),
    item(
        &["5", "6"],
        "Assumed: a model of the heavy sea. shift-approximation proves what follows from it.",
    ),
    item(&["25"], "Definition: a function of v = ln(1/x)."),
    item(
        &["27a", "27b", "40"],
        "Trusted: the convolution and translation theorems for Laplace transforms.",
    ),
    item(&["51", "52"], "Definition: the form of the fit."),
    item(&["53"], "Definition: the sieve's loss function."),
    item(
        &["Sec. III A, the earlier fit"],
        "Not checkable here: x_P = 0.09 and F_P = 0.41 are quoted from Berger, Block and Tan.",
    ),
    item(
        &["Sec. III B 1, CTEQ6M"],
        "Not checkable here: its errors of 10% to 20% are quoted, and need its 40 error sets.",
    ),
    item(
        &["Table I, correlations"],
        "Not checkable: the paper uses them but does not print them. Error claims are tested on the refit.",
    ),
    item(
        &["Figs. 1 to 6"],
        "Not checkable point by point: the source has no figure data. f2gluon report redraws them, and the claims test what the text says of them.",
    ),
    item(
        &["Secs. I and IV, outlook"],
        "Announced, and not carried out: NLO, the singlet, and other structure functions. Our own claims take these up.",
    ),
];
