use crate::{
    Result,
    ledger::{Claim, Context, Finding, Verdict, evidence::enclosed_if, measure::extension_effect},
};

pub const CLAIM: Claim = Claim {
    id: "large-x-extension",
    title: "Small x is insensitive to the extension",
    covers: &["Sec. II C", "54"],
    statement: "G at x far below x_P hardly depends on how F2 is extended to x = 1; here, (1 - \
        x)^2 or (1 - x)^5 in place of (1 - x)^3 moves it by under 1e-4 of itself at x = 1e-3, and \
        1e-5 at x = 1e-4.",
    hypotheses: "The corrected fit, with mu matched anew; Q² = 5, 20 and 100 GeV².",
    derivation: "G is enclosed for each extension. The kernel of Eq. (35) damps what lies at z by \
        (x/z)^(3/2).",
    recorded: Verdict::Enclosed,
    check,
    ..Claim::DEFAULT
};

fn check(_: &Context) -> Result<Finding> {
    let [larger, smaller] = extension_effect(["1e-3", "1e-4"])?;
    let evidence =
        format!("G moves by up to {larger:.1e} of itself at x = 1e-3, and {smaller:.1e} at 1e-4.");
    Ok(enclosed_if(larger < 1e-4 && smaller < 1e-5, vec![evidence]))
}
