use crate::{
    Result,
    exact::{Worksheet, prove},
    ledger::{
        Claim, Context, Finding, Verdict,
        evidence::exact,
        printed::{EQ_11A, EQ_11B},
    },
    paper::SCALED_CAL_F2,
};

pub const CLAIM: Claim = Claim {
    id: "calf2-forms",
    title: "The two forms of calF2 agree",
    covers: &["11a", "11b"],
    statement: "Eq. (11a) equals Eq. (11b), once the first term of (11b) is read as dF2/dlnQ². Both \
        are the evolution of F2 less its quark term, whose kernel is the usual P_qq.",
    hypotheses: "F2 vanishes at x = 1 and is continuous.",
    derivation: "Both forms become rational functions of s and the harmonic sum S1(s). They are \
        compared with each other, with the known moments C_F (3 + 2/(N (N + 1)) - 4 S1(N)) \
        of 2 P_qq at N = s + 1, and with the operator that the numerics use. It holds for \
        every admissible function.",
    equations: &[["(11a)", "calF", EQ_11A], ["(11b)", "calF", EQ_11B]],
    recorded: Verdict::Proved,
    check,
    ..Claim::DEFAULT
};

fn check(_: &Context) -> Result<Finding> {
    let tally = prove([EQ_11A, EQ_11B], |[eq_11a, eq_11b]| {
        let mut sheet = Worksheet::with(&[("calF", eq_11a), ("N", "s + 1")])?;
        let moments = "D - 1/inverse_a*4/3*(3 + 2/(N*(N + 1)) - 4*(S1 + 1/N))*F";
        Ok(sheet.equal("calF", eq_11b)?
            && sheet.equal("calF", moments)?
            && sheet.value("inverse_a*calF")? == sheet.operator(&SCALED_CAL_F2)?
            && sheet.derivatives_needed("F")? == 1)
    });
    Ok(exact(
        tally,
        "(11a), (11b), the moments of P_qq and the numerics' operator have one transform.",
    ))
}
