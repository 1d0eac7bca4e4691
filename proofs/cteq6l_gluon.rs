use crate::{
    Extraction, PdfSet, Result,
    ledger::{
        Claim, Context, Finding, Verdict,
        data::CTEQ6L,
        evidence::{checked_if, percent},
        measure::against_set,
        standard::{ABOUT, QUOTED_Q2, SMALL_X},
    },
};

pub const CLAIM: Claim = Claim {
    id: "cteq6l-gluon",
    title: "The paper's gluon disagrees with CTEQ6L's",
    covers: &["Abstract", "Fig. 2", "Sec. III B 2"],
    statement: "Where the ZEUS data reach, the paper's massless gluon differs significantly from \
        CTEQ6L's, at each of Q² = 5, 20 and 100 GeV².",
    hypotheses: "The corrected fit, with four flavours at 5 and 20 GeV² and five at 100 GeV².",
    derivation: "The two are compared on the fast path, from the smallest x that the paper gives \
        for each Q² up to x_P. The difference must be significant both with Eq. (55) and with the \
        set's own alpha_s, so that it does not rest on the error of cteq6l-alphas. The part below \
        x = 0.01 is reported too.",
    data: &[CTEQ6L],
    recorded: Verdict::Checked,
    check,
    ..Claim::DEFAULT
};

/// The smallest x of the data at each quoted Q², Sec. III B 2.
const X_MIN: [f64; 3] = [1e-4, 5e-4, 2e-3];
const X_P: f64 = 0.0494;

fn check(context: &Context) -> Result<Finding> {
    let (set, paper) = (PdfSet::open(context.file(CTEQ6L)?)?, Extraction::default());
    let same_coupling = paper.clone().with_coupling(set.coupling().clone());
    let (mut differs, mut evidence) = (true, Vec::new());
    for (q2, x_min) in QUOTED_Q2.into_iter().zip(X_MIN) {
        for (coupling, extraction) in [("Eq. (55)", &paper), ("the set's alpha_s", &same_coupling)]
        {
            let up_to = |x_max| against_set(extraction, &set, [x_min, x_max], q2);
            let (whole, small) = (up_to(X_P)?, up_to(SMALL_X[1])?);
            differs &= whole.size() > ABOUT;
            evidence.push(format!(
                "With {coupling}, G differs from CTEQ6L's by up to {whole}; for x <= 0.01, by {}.",
                percent(small.value)
            ));
        }
    }
    Ok(checked_if(differs, evidence))
}
