use crate::{
    Result,
    fit::statistics::{chi2_tail, sieve_factors},
    ledger::{
        Claim, Context, Finding, Severity, Verdict,
        evidence::{percent, refuted_if},
    },
};

pub const CLAIM: Claim = Claim {
    id: "table1-chi2",
    title: "The corrected chi² in Table I",
    covers: &["Table I"],
    statement: "The sieve's factor R turns chi² = 193.19 into 215.3, which for 194 degrees of \
        freedom is 1.11 each, with probability 0.15.",
    hypotheses: "R is the inverse mean square of a normal variable cut at chi² = 6.",
    derivation: "R and the two probabilities are computed in double precision. The printed \
        probability fits the smaller value and not the printed one.",
    erratum: "R chi² = 1.1095 × 193.19 is 214.35, not 215.3.",
    severity: Some(Severity::Misprint),
    size: "The printed value is 0.4% too large.",
    recorded: Verdict::Refuted,
    check,
    ..Claim::DEFAULT
};

fn check(_: &Context) -> Result<Finding> {
    let factor = sieve_factors(6.0).0;
    let corrected = factor * 193.19;
    let describe = |chi2: f64| {
        format!(
            "{chi2:.1} gives {:.3} for each degree of freedom, and probability {:.3}.",
            chi2 / 194.0,
            chi2_tail(chi2, 194)
        )
    };
    let evidence = vec![
        format!(
            "R = {factor:.5}, so R chi² = {corrected:.2}, from which 215.3 differs by {}.",
            percent(215.3 / corrected - 1.0)
        ),
        describe(corrected),
        describe(215.3),
    ];
    Ok(refuted_if((corrected - 215.3).abs() > 0.5, evidence))
}
