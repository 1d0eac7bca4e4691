use crate::{
    Result,
    ledger::{
        Claim, Context, Finding, Verdict,
        evidence::{enclosed_if, percent},
        measure::extension_effect,
        standard::ABOUT,
    },
};

pub const CLAIM: Claim = Claim {
    id: "same-domain",
    title: "F2 in a domain fixes G in that domain",
    covers: &["Abstract", "Sec. II C", "Sec. IV"],
    statement: "Where F2 is known, G is determined. F2 must also be extended to x = 1, as Secs. II \
        C and III A say, but at small x the choice hardly matters.",
    hypotheses: "The corrected fit; Q² = 5, 20 and 100 GeV².",
    derivation: "H3 at x depends on F2 at every larger x. G is enclosed for extensions with (1 - \
        x)^2, (1 - x)^3 and (1 - x)^5, at the upper end of small x. The paper claims nothing of \
        the kind close to x_P, where the choice does matter; that is reported too.",
    recorded: Verdict::Enclosed,
    check,
    ..Claim::DEFAULT
};

fn check(_: &Context) -> Result<Finding> {
    let changes = extension_effect(["0.01", "0.03", "0.049"])?;
    let [small, middle, end] = changes.map(percent);
    let evidence =
        format!("G moves by up to {small} at x = 0.01, {middle} at 0.03 and {end} at 0.049.");
    Ok(enclosed_if(changes[0] < ABOUT, vec![evidence]))
}
