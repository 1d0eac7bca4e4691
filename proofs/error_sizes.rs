use crate::{
    Error, Extraction, Model, Quantity, Result, Shift,
    ledger::{
        Claim, Context, Finding, Verdict,
        evidence::{percent, reproduced_if},
        measure::{relative_error, worst},
        printed::QUOTED_ERRORS,
        standard::{ABOUT, QUOTED_Q2, SMALL_X},
    },
};

pub const CLAIM: Claim = Claim {
    id: "error-sizes",
    title: "The size of the statistical errors",
    covers: &["Sec. III B 1", "Sec. III C, errors"],
    statement: "For x <= 0.01, dF2/F2 is below about 2%, 2.5% and 2.7% at Q² = 5, 20 and 100 GeV². \
        With the error of dropping the shift, the total error of G is no more than 3% to 4%.",
    hypotheses: "The refit stands in for the paper's fit, whose correlations are not printed. Eq. \
        (9) stands in for the true shift, whose size in shift-effect is the same. The two errors \
        add in quadrature.",
    derivation: "At each small x, on the fast path, the refit's covariance is propagated to F2 and \
        to G, and G is computed with and without the shift. The total is built from those \
        measurements.",
    recorded: Verdict::Checked,
    check,
    ..Claim::DEFAULT
};

fn check(_: &Context) -> Result<Finding> {
    let (refit, mut holds, mut evidence) = (Extraction::new(Model::zeus_refit()), true, Vec::new());
    for (q2, quoted) in QUOTED_Q2.into_iter().zip(QUOTED_ERRORS) {
        let (plain, shifted) =
            (refit.at(q2)?, refit.clone().with_shift(Shift::Approximate).at(q2)?);
        let of_gluon = |x| relative_error(&plain, Quantity::Gluon, x);
        let of_shift = |x| Ok::<_, Error>((shifted.gluon(x)? / plain.gluon(x)? - 1.0).abs());
        let f2 = worst(SMALL_X, [q2; 2], |_| Ok(|x| relative_error(&plain, Quantity::F2, x)))?;
        let total = worst(SMALL_X, [q2; 2], |_| Ok(|x| Ok(of_gluon(x)?.hypot(of_shift(x)?))))?;
        holds &= f2.size() <= (1.0 + ABOUT) * quoted && total.size() <= 0.04;
        evidence.push(format!(
            "dF2/F2 reaches {f2}. The total for G reaches {total}: {} from the fit, and {} from the shift.",
            percent(of_gluon(total.x)?),
            percent(of_shift(total.x)?)
        ));
    }
    Ok(reproduced_if(holds, evidence))
}
