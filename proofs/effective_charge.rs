use crate::{
    Result,
    exact::{Worksheet, prove},
    ledger::{Claim, Context, Finding, Verdict, evidence::exact, printed::WEIGHTS},
};

pub const CLAIM: Claim = Claim {
    id: "effective-charge",
    title: "The effective sum of charges",
    covers: &["63"],
    statement: "(4/3)(1 + alpha + beta) = 4/3 + 8/(9 eta_c) + 2/(9 eta_b), and the leading term of \
        Eq. (49) is (4/3) H3 over that sum.",
    derivation: "An identity in eta_c and eta_b. The effective number of flavours is a definition.",
    equations: &[["(63)", "4/3*(1 + alpha + beta)", "4/3 + 8/(9*etac) + 2/(9*etab)"]],
    recorded: Verdict::Proved,
    check,
    ..Claim::DEFAULT
};

fn check(_: &Context) -> Result<Finding> {
    let statement = ["4/3*(1 + alpha + beta)", "4/3 + 8/9/etac + 2/9/etab", "4/3*H/charges"];
    let tally = prove(statement, |[left, right, leading]| {
        let mut sheet = Worksheet::with(&WEIGHTS)?;
        sheet.define("charges", right)?;
        Ok(sheet.equal(left, right)? && sheet.equal(leading, "H/(1 + alpha + beta)")?)
    });
    Ok(exact(tally, "Both sides are the same rational function."))
}
