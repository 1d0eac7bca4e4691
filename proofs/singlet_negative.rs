use crate::{
    Current, Extraction, Result, Scheme,
    ledger::{
        Claim, Context, Finding, Verdict,
        evidence::{decimal, enclosed_if},
        measure::PRECISION,
    },
};

pub const CLAIM: Claim = Claim {
    id: "singlet-negative",
    title: "The singlet of the paper's fit is negative",
    covers: &["Sec. III B 2, the singlet"],
    statement: "The paper announces a test: the gluon's own LO evolution fixes the singlet Sigma, \
        a sum of quarks, which must be positive and near F2/m at small x. Its fit fails that test. \
        Sigma is negative at x = 1e-4, for Q² = 5 and 100 GeV².",
    hypotheses: "The corrected fit and Eq. (55), with four massless flavours at 5 GeV² and five at \
        100 GeV². m is their mean squared charge.",
    derivation: "dG/dlnQ² = a_s (P0gg G + P0gq Sigma) is solved for Sigma, on the certified path. \
        That takes the second derivative of F2 in ln Q², which the data fix far less well than the \
        first. So the result says that this form of F2 does not evolve at LO, and nothing against \
        the method.",
    ours: true,
    recorded: Verdict::Enclosed,
    check,
    ..Claim::DEFAULT
};

fn check(_: &Context) -> Result<Finding> {
    let (x, mut negative, mut evidence) = (decimal("1e-4"), true, Vec::new());
    for (q2, flavours) in [("5", 4), ("100", 5)] {
        let extraction = Extraction::default().with_scheme(Scheme::massless(flavours)?);
        let mut certified = extraction.certified(&decimal(q2), 1)?;
        let singlet = certified.singlet(&x)?;
        negative &= singlet.interval(PRECISION).is_negative();
        let mean_charge = Current::Gamma.charge_sum(flavours).to_f64() / (2 * flavours) as f64;
        let expected = certified.f2(&x)?.to_f64() / mean_charge;
        evidence.push(format!("Q² = {q2}: Sigma = {singlet}, and F2/m = {expected:.1}."));
    }
    Ok(enclosed_if(negative, evidence))
}
