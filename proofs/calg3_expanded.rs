use crate::{
    Result,
    exact::{Worksheet, prove},
    ledger::{
        Claim, Context, Finding, Verdict,
        evidence::exact,
        printed::{EQ_11B, EQ_14},
    },
};

pub const CLAIM: Claim = Claim {
    id: "calg3-expanded",
    title: "calG3 written out",
    covers: &["20"],
    statement: "Eq. (20) is Eq. (14) with Eq. (11) put in.",
    hypotheses: "F2 and dF2/dlnQ² vanish at x = 1 with two derivatives, and those are continuous; \
        otherwise both sides are distributions.",
    derivation: "Both sides become rational functions of s and S1(s). It holds for every admissible \
        function.",
    equations: &[["(14)", "calG", EQ_14], ["(20)", "calG", EQ_20]],
    recorded: Verdict::Proved,
    check,
    ..Claim::DEFAULT
};

const EQ_20: &str = "-3/4*inverse_a*x^4*dx(dx(dx(D/x))) + 4*x^4*dx(dx(dx(int(ln(z/(z - x)), dx(F))/x))) \
    + 4*x*dx(F) - 5*x^2*dx(dx(F)) + 3*x^3*dx(dx(dx(F)))";

fn check(_: &Context) -> Result<Finding> {
    let tally = prove([EQ_20], |[eq_20]| {
        let mut sheet = Worksheet::with(&[("calF", EQ_11B)])?;
        Ok(sheet.equal(EQ_14, eq_20)? && sheet.derivatives_needed("F")? == 3)
    });
    Ok(exact(tally, "Eq. (20) has the transform of Eq. (14)."))
}
