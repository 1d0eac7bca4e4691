use crate::{
    Extraction, Result,
    ledger::{
        Claim, Context, Finding, Severity, Verdict,
        evidence::checked_if,
        measure::{PRECISION, worst},
        recipes::{EQ_56, PrintedFit},
        standard::{ABOUT, SMALL_X, USUAL_Q2},
    },
    number::Interval,
};

pub const CLAIM: Claim = Claim {
    id: "fit-56",
    title: "Eq. (56) describes H3 up to x = 0.06",
    covers: &["56"],
    statement: "The quadratic (56) fits H3 very well, for x <= 0.06.",
    hypotheses: "The corrected fit.",
    derivation: "Sampled on the fast path, over the printed range and over its part below x = \
        0.01.",
    erratum: "Eq. (56) is very good for x <= 0.01, but not up to the printed 0.06.",
    severity: Some(Severity::Minor),
    size: "It is off by up to 17% near the end of its range, against 1.0% for x <= 0.01.",
    recorded: Verdict::Refuted,
    check,
    ..Claim::DEFAULT
};

fn check(_: &Context) -> Result<Finding> {
    let paper = Extraction::default();
    let miss = |x| {
        worst(x, USUAL_Q2, |q2| {
            let (fit, slice) =
                (PrintedFit::new(&EQ_56, &Interval::of(PRECISION, q2))?, paper.at(q2)?);
            Ok(move |x| Ok(fit.approximately(x)? / slice.h3(x)? - 1.0))
        })
    };
    let (small, rest) = (miss(SMALL_X)?, miss([SMALL_X[1], 0.06])?);
    let evidence = format!("It is off by up to {small} for x <= 0.01, and {rest} up to 0.06.");
    Ok(checked_if(small.size().max(rest.size()) < ABOUT, vec![evidence]))
}
