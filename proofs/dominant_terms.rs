use crate::{
    Extraction, Result,
    ledger::{
        Claim, Context, Finding, Verdict,
        evidence::checked_if,
        measure::worst,
        standard::{MUCH, SMALL_X, USUAL_Q2},
    },
};

pub const CLAIM: Claim = Claim {
    id: "dominant-terms",
    title: "dF2/dlnQ² dominates at small x",
    covers: &["Sec. II A", "Sec. II C"],
    statement: "At small x, the terms of H3 in F2 itself are considerably smaller than those in \
        dF2/dlnQ².",
    hypotheses: "The corrected fit.",
    derivation: "H3 is linear in 4 pi/alpha_s, so a huge fixed alpha_s leaves the terms in F2 \
        alone. Sampled on the fast path.",
    recorded: Verdict::Checked,
    check,
    ..Claim::DEFAULT
};

fn check(_: &Context) -> Result<Finding> {
    let paper = Extraction::default();
    let quark_term = paper.clone().with_coupling("1e6".parse()?);
    let share = worst(SMALL_X, USUAL_Q2, |q2| {
        let (whole, part) = (paper.at(q2)?, quark_term.at(q2)?);
        Ok(move |x| Ok(part.h3(x)? / (whole.h3(x)? - part.h3(x)?)))
    })?;
    let evidence = format!("The terms in F2 over those in dF2/dlnQ² reach {share}.");
    Ok(checked_if(MUCH * share.size() < 1.0, vec![evidence]))
}
