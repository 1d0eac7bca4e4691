use crate::{
    Extraction, Result, Scheme,
    ledger::{
        Claim, Context, Finding, Severity, Verdict,
        evidence::{checked_if, decimal},
        measure::{Deviation, PRECISION, worst},
        recipes::{EQ_56, EQ_59, PrintedFit, series_45},
        standard::{ABOUT, SMALL_X, USUAL_Q2},
    },
    number::Interval,
};

pub const CLAIM: Claim = Claim {
    id: "fit-59",
    title: "Eq. (59) describes G up to x = 0.05",
    covers: &["59"],
    statement: "The polynomial (59) is an excellent fit to the massive G, for x <= 0.05.",
    hypotheses: "The corrected fit.",
    derivation: "Sampled over the printed range and over its part below x = 0.01. The paper may \
        have fitted the G from Eqs. (56) and (57), or used M_c = 1.25 GeV (see series-terms); it \
        would be enough that one of the three readings passes.",
    erratum: "Eq. (59) is excellent for x <= 0.01, but not up to the printed 0.05.",
    severity: Some(Severity::Minor),
    size: "It is off by up to 37% near the end of its range, against 1.7% for x <= 0.01.",
    recorded: Verdict::Refuted,
    check,
    ..Claim::DEFAULT
};

/// How far Eq. (59) is from the gluon that `at` gives for a Q²: at small x, and in the rest.
fn misses<F: Fn(f64) -> Result<f64>>(at: impl Fn(f64) -> Result<F>) -> Result<[Deviation; 2]> {
    let miss = |x| {
        worst(x, USUAL_Q2, |q2| {
            let (fit, gluon) = (PrintedFit::new(&EQ_59, &Interval::of(PRECISION, q2))?, at(q2)?);
            Ok(move |x| Ok(fit.approximately(x)? / gluon(x)? - 1.0))
        })
    };
    Ok([miss(SMALL_X)?, miss([SMALL_X[1], 0.05])?])
}

fn check(_: &Context) -> Result<Finding> {
    let with_charm = |mass| {
        let scheme = Scheme::massive(decimal(mass), Some(decimal("4.5")))?;
        let extraction = Extraction::default().with_scheme(scheme);
        misses(|q2| extraction.at(q2).map(|slice| move |x| slice.gluon(x)))
    };
    let from_eq_57 = misses(|q2| {
        let h3 = PrintedFit::new(&EQ_56, &Interval::of(PRECISION, q2))?.in_doubles()?;
        Ok(move |x| series_45(|x| Ok(h3(x)), x, q2))
    });
    let (mut holds, mut evidence) = (false, Vec::new());
    for (reading, [small, rest]) in [
        ("M_c = 1.3", with_charm("1.3")?),
        ("M_c = 1.25", with_charm("1.25")?),
        ("Eqs. (56) and (57)", from_eq_57?),
    ] {
        holds |= small.size().max(rest.size()) < ABOUT;
        evidence.push(format!(
            "With {reading}, it is off by up to {small} for x <= 0.01, and {rest} up to 0.05."
        ));
    }
    Ok(checked_if(holds, evidence))
}
