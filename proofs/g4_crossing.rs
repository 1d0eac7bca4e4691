use crate::{
    Result,
    ledger::{
        Claim, Context, Finding, Verdict,
        evidence::{enclosed_if, percent},
        measure::{GluonAt, is_within},
        standard::ABOUT,
    },
};

pub const CLAIM: Claim = Claim {
    id: "g4-crossing",
    title: "G crosses G4 near Q² = 50 GeV²",
    covers: &["Fig. 6"],
    statement: "At x = 1e-4 and 1e-2, the massive G crosses G4, and is about equal to it at Q² = \
        50 GeV².",
    hypotheses: "The corrected fit.",
    derivation: "The paper reads the crossing off a logarithmic plot, on which the two curves run \
        close together. G/G4 is enclosed at 50 GeV², and on each side of the exact crossing, which \
        lies at 75 GeV² for x = 1e-4 and at 102 GeV² for x = 1e-2.",
    recorded: Verdict::Enclosed,
    check,
    ..Claim::DEFAULT
};

fn check(_: &Context) -> Result<Finding> {
    let (mut holds, mut evidence) = (true, Vec::new());
    for (x, before, after) in [("1e-4", "74.5", "75.5"), ("1e-2", "101.5", "102.5")] {
        let [at_50, early, late] =
            ["50", before, after].map(|q2| GluonAt::paper(x, q2)?.excess_over(4));
        let (at_50, early, late) = (at_50?, early?, late?);
        holds &= is_within(&at_50, ABOUT) && early.is_positive() && late.is_negative();
        evidence.push(format!(
            "x = {x}: G/G4 - 1 is {} at Q² = 50, {:.1e} at {before}, and {:.1e} at {after}.",
            percent(at_50.approximate()),
            early.approximate(),
            late.approximate()
        ));
    }
    Ok(enclosed_if(holds, evidence))
}
