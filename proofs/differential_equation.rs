use crate::{
    Result,
    exact::{Worksheet, prove},
    ledger::{
        Claim, Context, Finding, Verdict,
        evidence::exact,
        printed::{EQ_12, EQ_14, EQ_15, EQ_23},
    },
};

pub const CLAIM: Claim = Claim {
    id: "differential-equation",
    title: "The differential equation for G",
    covers: &["13", "14", "15"],
    statement: "Three derivatives turn the integral equation (12) into (x² d² - 2x d + 4) frakg = \
        calG3, which in v is (D² + 3D + 4) frakg = calG3.",
    hypotheses: "G is twice differentiable and vanishes with its slope at x = 1; otherwise the \
        equation holds between distributions.",
    derivation: "Eq. (12) defines calF2 from G. That is put into Eq. (14), and the result is compared \
        with both printed operators. It holds for every admissible function.",
    equations: &[["(13)", EQ_13, "calG"], ["(14)", "calG", EQ_14], ["(15)", EQ_15, "calG"]],
    recorded: Verdict::Proved,
    check,
    ..Claim::DEFAULT
};

const EQ_13: &str = "x^2*dx(dx(frakg)) - 2*x*dx(frakg) + 4*frakg";

fn check(_: &Context) -> Result<Finding> {
    let tally = prove([EQ_13, EQ_14, EQ_15], |[eq_13, eq_14, eq_15]| {
        let mut sheet =
            Worksheet::with(&[("frakg", EQ_23), ("calF", &format!("x/inverse_a*{EQ_12}"))])?;
        Ok(sheet.equal(eq_14, eq_13)? && sheet.equal(eq_14, eq_15)?)
    });
    Ok(exact(tally, "Eq. (14) applied to Eq. (12) equals the left sides of (13) and (15)."))
}
