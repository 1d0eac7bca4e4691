use crate::{
    Extraction, Result,
    exact::Fraction,
    ledger::{
        Claim, Context, Finding, Severity, Verdict,
        evidence::{exactly, refuted_if},
        measure::worst,
        printed::{EQ_9, heavy_sea},
        recipes::{etas, shift_by_eq_9},
        standard::{QUOTED_Q2, SMALL_X},
    },
};

pub const CLAIM: Claim = Claim {
    id: "shift-misprint",
    title: "Eq. (9) as printed",
    covers: &["9"],
    statement: "Eq. (9) holds with 1/(6 eta_c) in its b term.",
    derivation: "The printed form is subtracted from the one that Eqs. (5) and (6) give, and the \
        difference is evaluated exactly. The size is measured on the fit.",
    erratum: "The b term of Eq. (9) has 1/(6 eta_b), not 1/(6 eta_c).",
    severity: Some(Severity::Misprint),
    size: "As printed, the shifted sum is off by up to 4% of F2 at small x. The paper's results \
        do not use it.",
    recorded: Verdict::Refuted,
    check,
    ..Claim::DEFAULT
};

fn check(_: &Context) -> Result<Finding> {
    let gap = exactly(|| {
        let printed = EQ_9.replace("1/(6*etab)*(", "1/(6*etac)*(");
        let gap = heavy_sea()?.value(&format!("{printed} - shifted"))?;
        let values = [("etac", 2), ("etab", 3), ("Tc", 1), ("Tb", 1), ("light", 1)];
        values
            .iter()
            .try_fold(gap, |gap, &(name, value)| gap.substitute(name, &Fraction::of(value)))
    })?;
    let mut evidence =
        vec![format!("For eta_c = 2, eta_b = 3 and a flat light sea of 1, it is off by {gap}.")];
    for q2 in QUOTED_Q2 {
        let (slice, [charm, bottom]) = (Extraction::default().at(q2)?, etas(q2));
        let added = |eta, x| shift_by_eq_9(|x| slice.f2(x), eta, x, q2);
        let change = worst(SMALL_X, [q2; 2], |_| {
            Ok(|x| Ok((added(charm, x)? - added(bottom, x)?) / slice.f2(x)?))
        })?;
        evidence.push(format!("On the fit it is off by up to {change} of F2."));
    }
    Ok(refuted_if(!gap.is_zero(), evidence))
}
