use crate::{
    Result,
    exact::{Worksheet, prove},
    ledger::{Claim, Context, Finding, Verdict, evidence::exact},
};

pub const CLAIM: Claim = Claim {
    id: "accelerated-exact",
    title: "The accelerated series is exact in the limit",
    covers: &["49", "48a", "48b"],
    statement: "Eqs. (48) and (49) are still exact: they rearrange Eq. (45), and approximate \
        nothing. Stopped at order N they leave out exactly (-Y)^(N+1) G, where Y = alpha' (T_c - \
        1) + beta' (T_b - 1).",
    hypotheses: "The sum runs until it has converged, which accelerated-series shows that it does. \
        Its N is not the N of Eq. (45), and the paper does not say that it is: a power of T - 1 \
        always keeps a term that shifts nothing, so this series has no last term.",
    derivation: "The remainder is an identity of rational functions in the shifts. It is shown for \
        N = 0, and to pass from each N to the next.",
    recorded: Verdict::Proved,
    check,
    ..Claim::DEFAULT
};

fn check(_: &Context) -> Result<Finding> {
    let y = "(alpha*(Tc - 1) + beta*(Tb - 1))/(1 + alpha + beta)";
    let tally = prove([y, "H/(1 + alpha + beta)"], |[y, leading]| {
        let mut sheet = Worksheet::with(&[
            ("H", "(1 + alpha*Tc + beta*Tb)*G"),
            ("Y", y),
            ("leading", leading),
        ])?;
        // With P = (-Y)^(N+1), the sum through N is (1 - P) G, and the next term is P times the first.
        Ok(sheet.equal("leading", "(1 + Y)*G")?
            && sheet.equal("(1 - P)*G + P*leading", "(1 - (-Y)*P)*G")?)
    });
    Ok(exact(tally, "For every N, the sum through N is G less (-Y)^(N+1) G."))
}
