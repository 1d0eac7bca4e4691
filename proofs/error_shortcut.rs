use crate::{
    Extraction, Model, Quantity, Result,
    ledger::{
        Claim, Context, Finding, Severity, Verdict,
        evidence::{percent, refuted_if},
        measure::{relative_error, sampled},
        printed::QUOTED_ERRORS,
        standard::{ABOUT, QUOTED_Q2, SMALL_X},
    },
};

pub const CLAIM: Claim = Claim {
    id: "error-shortcut",
    title: "dG/G is about dF2/F2",
    covers: &["58"],
    statement: "The relative statistical error of H3, and so of G, is about that of F2.",
    hypotheses: "The argument is meant for any fit of this form to these data. It is tested on the \
        refit, as the paper does not print its correlations.",
    derivation: "The refit's covariance is propagated through F2 and through the whole extraction, \
        on the fast path, over all small x. H3 rests on dF2/dlnQ², which is known less well than \
        F2. The errors that the paper goes on to quote are compared too.",
    erratum: "Eq. (58) understates the error of G; propagate the covariance instead. The errors \
        that the paper quotes are nevertheless close to the fully propagated ones.",
    severity: Some(Severity::Major),
    size: "dG/G is 1.2 to 5.8 times dF2/F2 at small x, for Q² = 5, 20 and 100 GeV².",
    recorded: Verdict::Refuted,
    rank: 3,
    check,
    ..Claim::DEFAULT
};

fn check(_: &Context) -> Result<Finding> {
    let refit = Extraction::new(Model::zeus_refit());
    let (mut refuted, mut evidence) = (true, Vec::new());
    for (q2, quoted) in QUOTED_Q2.into_iter().zip(QUOTED_ERRORS) {
        let slice = refit.at(q2)?;
        let (mut ratios, mut errors) = (Vec::new(), Vec::new());
        for x in sampled(SMALL_X, 10.0) {
            let h3 = relative_error(&slice, Quantity::H3, x)?;
            ratios.push(h3 / relative_error(&slice, Quantity::F2, x)?);
            errors.push(h3);
        }
        let [[least, most], [best, poorest]] = [ratios, errors].map(|mut values| {
            values.sort_by(f64::total_cmp);
            [values[0], values[values.len() - 1]]
        });
        refuted &= most > 1.0 + ABOUT;
        evidence.push(format!(
            "Q² = {q2}: dH3/H3 is {least:.2} to {most:.2} times dF2/F2. It runs from {} to {}, where the paper quotes up to {}.",
            percent(best),
            percent(poorest),
            percent(quoted)
        ));
    }
    Ok(refuted_if(refuted, evidence))
}
