use crate::{
    Coupling, PdfSet, Result,
    ledger::{
        Claim, Context, Finding, Severity, Verdict,
        data::CTEQ6L,
        evidence::{percent, refuted_if},
        measure::closure_deviation,
        standard::QUOTED_Q2,
    },
};

pub const CLAIM: Claim = Claim {
    id: "cteq6l-alphas",
    title: "CTEQ6L treats alpha_s as the paper does",
    covers: &["Sec. III B 2"],
    statement: "CTEQ6L treats alpha_s as the paper does, so the two gluons should be identical \
        wherever both describe the data.",
    derivation: "The set's F2 is turned into a gluon with Eq. (55) and with the coupling that its \
        table states. Only the second gives back the set's gluon.",
    erratum: "CTEQ6L has two-loop alpha_s with Lambda5 = 226 MeV, not Eq. (55). Part of the gap \
        between the two gluons in Fig. 2 comes from that, and not from F2.",
    severity: Some(Severity::Major),
    size: "With the paper's alpha_s, CTEQ6L's own F2 gives a gluon up to 12%, 6% and 3% too high \
        at Q² = 5, 20 and 100 GeV².",
    data: &[CTEQ6L],
    recorded: Verdict::Refuted,
    rank: 1,
    check,
    ..Claim::DEFAULT
};

fn check(context: &Context) -> Result<Finding> {
    let (set, paper) = (PdfSet::open(context.file(CTEQ6L)?)?, Coupling::default());
    let mut evidence = vec![format!("The table's alpha_s is {}.", set.coupling())];
    let mut refuted = true;
    for q2 in QUOTED_Q2 {
        let own = closure_deviation(&set, set.coupling(), q2)?;
        let with_55 = closure_deviation(&set, &paper, q2)?;
        refuted &= own.size() < 3e-3 && with_55.value > 0.02;
        evidence.push(format!(
            "Q² = {q2}: alpha_s is {:.4} against {:.4}, and the gluon is off by up to {} against {}.",
            set.coupling().alpha_s(q2)?,
            paper.alpha_s(q2)?,
            percent(own.value),
            percent(with_55.value)
        ));
    }
    Ok(refuted_if(refuted, evidence))
}
