use crate::{
    Result,
    ledger::{
        Claim, Context, Finding, Severity, Verdict,
        evidence::{percent, refuted_if, shown},
        measure::{GluonAt, interval},
        recipes::{EQ_56, PrintedFit, gluon_from_eq_57},
    },
};

pub const CLAIM: Claim = Claim {
    id: "bounds-always",
    title: "G5 < G < G3 always",
    covers: &["60", "61", "62"],
    statement: "G falls with x, and so must always lie between G5 and G3.",
    hypotheses: "The corrected fit.",
    derivation: "Counterexamples, by enclosures that do not overlap. G exceeds G3 wherever it is \
        negative at the shifted points. That happens both with the H3 that the fit and its \
        extension (54) imply, and with the paper's own Eqs. (56) and (57). The two differ near x = \
        0.3, where the first gives a negative G and Eq. (57) does not: see fit-57.",
    erratum: "G5 < G < G3 needs G to be positive and falling at the shifted points, and fails at \
        low Q². It holds for 1e-6 <= x <= 0.01 and 2 <= Q² <= 2000 GeV².",
    severity: Some(Severity::Major),
    size: "G exceeds G3 by 0.7% at x = 0.01, Q² = 0.65 GeV², and by 6% at x = 0.0493, Q² = 2 \
        GeV².",
    recorded: Verdict::Refuted,
    rank: 2,
    check,
    ..Claim::DEFAULT
};

fn check(_: &Context) -> Result<Finding> {
    let (mut refuted, mut evidence) = (true, Vec::new());
    for (x, q2) in [("0.01", "0.65"), ("0.0493", "2")] {
        let point = GluonAt::paper(x, q2)?;
        refuted &= (&point.gluon - &point.h3).is_positive();
        evidence.push(format!(
            "x = {x}, Q² = {q2}: G = {} exceeds G3 = {} by {}.",
            shown(&point.gluon, 4),
            shown(&point.h3, 4),
            percent(point.excess_over(3)?.approximate())
        ));
    }
    let (x, q2) = (interval("0.01"), interval("0.65"));
    let (gluon, h3) = (gluon_from_eq_57(&x, &q2)?, PrintedFit::new(&EQ_56, &q2)?.at(&x)?);
    refuted &= (&gluon - &h3).is_positive();
    evidence.push(format!(
        "With Eqs. (56) and (57) as H3, the first point has G = {} and G3 = {}.",
        shown(&gluon, 4),
        shown(&h3, 4)
    ));
    Ok(refuted_if(refuted, evidence))
}
