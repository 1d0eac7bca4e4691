use crate::{
    PdfSet, Result,
    ledger::{
        Claim, Context, Finding, Verdict,
        data::CTEQ6L,
        evidence::{checked_if, percent},
        measure::closure_deviation,
    },
};

pub const CLAIM: Claim = Claim {
    id: "cteq6l-closure",
    title: "CTEQ6L's own F2 gives back its gluon",
    covers: &["Sec. III B 2"],
    statement: "The method, applied to the F2 of CTEQ6L's quarks, gives CTEQ6L's gluon; here, to \
        0.3% for 1e-5 <= x <= 1e-2 and 5 <= Q² <= 1000 GeV².",
    hypotheses: "The set's own alpha_s and number of flavours.",
    derivation: "Sampled on the fast path, from splines through the set's table.",
    data: &[CTEQ6L],
    recorded: Verdict::Checked,
    check,
    ..Claim::DEFAULT
};

fn check(context: &Context) -> Result<Finding> {
    let set = PdfSet::open(context.file(CTEQ6L)?)?;
    let mut largest: f64 = 0.0;
    for q2 in [5.0, 10.0, 20.0, 21.0, 50.0, 100.0, 300.0, 1000.0] {
        largest = largest.max(closure_deviation(&set, set.coupling(), q2)?.size());
    }
    Ok(checked_if(
        largest < 3e-3,
        vec![format!("The two gluons differ by at most {}.", percent(largest))],
    ))
}
