use crate::{
    Extraction, Result,
    ledger::{
        Claim, Context, Finding, Verdict,
        evidence::{checked_if, percent},
        standard::{SMALL_X, USUAL_Q2},
    },
    spline::Spline,
};

pub const CLAIM: Claim = Claim {
    id: "quadratic-shape",
    title: "G is quadratic in ln x, but not in ln Q²",
    covers: &["Sec. III C", "Sec. IV"],
    statement: "At small x, H3 is close to quadratic in ln(1/x) and in ln Q². The massive G is \
        close to quadratic in ln(1/x) alone.",
    hypotheses: "The corrected fit.",
    derivation: "A parabola is laid through the ends and the middle of a range, and compared with \
        the function between them, on the fast path. Close means within 2% here; in ln Q², G must \
        miss by three times more than H3.",
    recorded: Verdict::Checked,
    check,
    ..Claim::DEFAULT
};

/// The largest relative miss of a parabola in the logarithm of the argument.
fn miss([lo, hi]: [f64; 2], function: impl Fn(f64) -> Result<f64>) -> Result<f64> {
    let values = (0..=20)
        .map(|i| function(lo * (hi / lo).powf(f64::from(i) / 20.0)))
        .collect::<Result<Vec<f64>>>()?;
    let parabola = Spline::through(&[0.0, 10.0, 20.0], &[values[0], values[10], values[20]], 2);
    Ok((0..)
        .zip(&values)
        .map(|(i, value)| (parabola.at(f64::from(i))[0] / value - 1.0).abs())
        .fold(0.0, f64::max))
}

fn check(_: &Context) -> Result<Finding> {
    let (paper, x, q2) = (Extraction::default(), SMALL_X, USUAL_Q2);
    let slice = paper.at(20.0)?;
    let in_x = [miss(x, |x| slice.h3(x))?, miss(x, |x| slice.gluon(x))?];
    let in_q2 = [miss(q2, |q2| paper.at(q2)?.h3(1e-4))?, miss(q2, |q2| paper.at(q2)?.gluon(1e-4))?];
    let evidence = vec![
        format!(
            "For 1e-6 <= x <= 1e-2 at Q² = 20, it misses H3 by {} and G by {}.",
            percent(in_x[0]),
            percent(in_x[1])
        ),
        format!(
            "For 2 <= Q² <= 2000 at x = 1e-4, it misses H3 by {} and G by {}.",
            percent(in_q2[0]),
            percent(in_q2[1])
        ),
    ];
    Ok(checked_if(in_x[0].max(in_x[1]).max(in_q2[0]) < 0.02 && in_q2[1] > 3.0 * in_q2[0], evidence))
}
