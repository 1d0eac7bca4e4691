use crate::{
    Error, Extraction, FitOptions, Model, Result,
    ledger::{
        Claim, Context, Finding, Verdict,
        data::ZEUS,
        evidence::checked_if,
        measure::{gluon_change, measurements},
        standard::{QUOTED_Q2, SMALL_X},
    },
};

pub const CLAIM: Claim = Claim {
    id: "zeus-lower-minimum",
    title: "The ZEUS refit has a lower minimum",
    covers: &["Sec. III A, the refit"],
    statement: "zeus-refit is the minimum nearest to Table I, and not the lowest. The same form \
        fits the same points better, with chi² = 191.08 against 210.02, if x_P = 0.385. That is \
        far above the data, which end at x = 0.08, so x_P is then no scaling point that they \
        show.",
    hypotheses: "Errors add in quadrature, and the sieve cuts at chi² = 6.",
    derivation: "The fit is repeated from Table I and from seeded restarts. The two minima's \
        gluons are compared too: their difference is an uncertainty of the form, which the \
        covariance of either one leaves out.",
    ours: true,
    data: &[ZEUS],
    recorded: Verdict::Checked,
    check,
    ..Claim::DEFAULT
};

fn check(context: &Context) -> Result<Finding> {
    let points = measurements(context.file(ZEUS)?)?;
    let nearest = Model::block_durand().fit(&points, &FitOptions::default())?;
    let lower = nearest.lower.as_deref();
    let lower = lower.ok_or_else(|| Error::Undecided("no restart found a lower minimum".into()))?;
    let (mut holds, mut evidence) = (true, Vec::new());
    for (fit, stated_chi2, stated_xp) in [(&nearest, 210.02, 0.058), (lower, 191.08, 0.385)] {
        let xp = fit.model.parameter("xp").unwrap_or_default();
        holds &= (fit.chi2 - stated_chi2).abs() < 5e-3 && (xp - stated_xp).abs() < 5e-4;
        evidence.push(format!(
            "x_P = {xp:.4}: chi² = {:.2}, with {} points cut.",
            fit.chi2,
            fit.rejected.len()
        ));
    }
    let [nearest, lower] = [&nearest, lower].map(|fit| Extraction::new(fit.model.clone()));
    for q2 in QUOTED_Q2 {
        let change = gluon_change(&lower, &nearest, [1e-4, SMALL_X[1]], [q2; 2])?;
        evidence.push(format!("For 1e-4 <= x <= 0.01, the lower one moves G by up to {change}."));
    }
    Ok(checked_if(holds, evidence))
}
