use crate::{
    Result,
    exact::prove,
    ledger::{
        Claim, Context, Finding, Verdict,
        evidence::exact,
        printed::{EQ_9, heavy_sea},
    },
    paper::SHIFT_BRACKET,
};

pub const CLAIM: Claim = Claim {
    id: "shift-approximation",
    title: "The shifted quark term, corrected",
    covers: &["7", "8", "9"],
    statement: "Eqs. (5) and (6) give Eqs. (7) and (8), and these give Eq. (9) with 1/(6 eta_b) in \
        its b term.",
    hypotheses: "Eqs. (5) and (6) are taken as equalities, and the sea as all of F2.",
    derivation: "The sea is built from its light part, and both heavy distributions are shifted as in \
        Eq. (3). The printed forms must agree as rational functions of the shifts, so at all \
        orders in them. The bracket that the numerics use is compared too.",
    equations: &[["(7)", "x*c", EQ_7], ["(8)", "x*b", EQ_8], ["(9)", "F_shifted", EQ_9]],
    recorded: Verdict::Proved,
    check,
    ..Claim::DEFAULT
};

const EQ_7: &str = "3/(4*etac)/(1 + 2/(3*etac)*Tc + 1/(6*etab)*Tb)*atc(F)";
const EQ_8: &str = "3/(4*etab)/(1 + 2/(3*etac)*Tc + 1/(6*etab)*Tb)*atb(F)";

fn check(_: &Context) -> Result<Finding> {
    let terms = SHIFT_BRACKET.map(|term| {
        format!("{}*(Tc/etac)^{}*(Tb/etab)^{}", term.coefficient.exact(), term.charm, term.bottom)
    });
    let numerics = format!("F + ({})*light", terms.join(" + "));
    let tally = prove([EQ_7, EQ_8, EQ_9], |[eq_7, eq_8, eq_9]| {
        let mut sheet = heavy_sea()?;
        Ok(sheet.equal("xc", eq_7)?
            && sheet.equal("xb", eq_8)?
            && sheet.equal("shifted", eq_9)?
            && sheet.equal("shifted", &numerics)?)
    });
    Ok(exact(tally, "Eqs. (7), (8) and the corrected (9) follow from (5) and (6)."))
}
