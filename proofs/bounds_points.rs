use crate::{
    Result,
    ledger::{
        Claim, Context, Finding, Verdict,
        evidence::{enclosed_if, percent},
        measure::GluonAt,
    },
};

pub const CLAIM: Claim = Claim {
    id: "bounds-points",
    title: "G5 < G < G3 at small x, at points",
    covers: &["60", "61", "62", "Fig. 6"],
    statement: "G5 < G < G3 at x = 1e-6, 1e-4 and 1e-2, for Q² = 2, 5, 20, 100 and 2000 GeV².",
    hypotheses: "The corrected fit.",
    derivation: "G and H3 are enclosed at each point, and both gaps must be positive throughout \
        their enclosures.",
    recorded: Verdict::Enclosed,
    check,
    ..Claim::DEFAULT
};

fn check(_: &Context) -> Result<Finding> {
    let (mut holds, mut evidence) = (true, Vec::new());
    for q2 in ["2", "5", "20", "100", "2000"] {
        let mut gaps = Vec::new();
        for x in ["1e-6", "1e-4", "1e-2"] {
            let point = GluonAt::paper(x, q2)?;
            let (below_g3, above_g5) = (-&point.excess_over(3)?, point.excess_over(5)?);
            holds &= point.h3.is_positive() && below_g3.is_positive() && above_g5.is_positive();
            gaps.push(format!(
                "{} and {}",
                percent(below_g3.approximate()),
                percent(above_g5.approximate())
            ));
        }
        evidence.push(format!("Q² = {q2}: G lies below G3 and above G5 by {}.", gaps.join("; ")));
    }
    Ok(enclosed_if(holds, evidence))
}
