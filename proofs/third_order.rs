use crate::{
    Extraction, Result, Scheme, Series,
    ledger::{
        Claim, Context, Finding, Verdict,
        evidence::{checked_if, decimal, percent},
        measure::{gluon_change, worst},
        standard::{SMALL_X, USUAL_Q2},
    },
};

pub const CLAIM: Claim = Claim {
    id: "third-order",
    title: "Third order of Eq. (49) is enough",
    covers: &["Sec. II E, after (50)", "49"],
    statement: "At small x, third order of the accelerated series is enough; here, within 0.2% of \
        G. The prefactor alone gives most of the difference from the massless gluon.",
    hypotheses: "The corrected fit.",
    derivation: "Sampled on the fast path against the whole finite series, with charm and bottom \
        and with charm alone.",
    recorded: Verdict::Checked,
    check,
    ..Claim::DEFAULT
};

fn check(_: &Context) -> Result<Finding> {
    let (mut holds, mut evidence) = (true, Vec::new());
    let charm = Scheme::massive(decimal("1.3"), None)?;
    for (name, scheme, massless) in
        [("Charm and bottom", Scheme::default(), 6.0 / 11.0), ("Charm alone", charm, 0.6)]
    {
        let whole = Extraction::default().with_scheme(scheme);
        let truncated = |order| whole.clone().with_series(Series::Accelerated(Some(order)));
        let third = gluon_change(&truncated(3), &whole, SMALL_X, USUAL_Q2)?;
        let missed = worst(SMALL_X, USUAL_Q2, |q2| {
            let (slice, prefactor) = (whole.at(q2)?, truncated(0).at(q2)?);
            Ok(move |x| {
                let gluon = slice.gluon(x)?;
                Ok((prefactor.gluon(x)? - gluon) / (gluon - massless * slice.h3(x)?))
            })
        })?;
        holds &= missed.size() < 0.5 && third.size() < 2e-3;
        evidence.push(format!(
            "{name}: third order is off by up to {third}, and the prefactor gives at least {} of the mass effect.",
            percent(1.0 - missed.size())
        ));
    }
    Ok(checked_if(holds, evidence))
}
