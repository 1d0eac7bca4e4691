use crate::{
    Result,
    exact::{Fraction, Step, Worksheet, prove},
    ledger::{Claim, Context, Finding, Verdict, evidence::exact},
};

pub const CLAIM: Claim = Claim {
    id: "xf3-gluon",
    title: "The gluon drops out of massless xF3",
    covers: &["Sec. I, other currents"],
    statement: "For massless quarks the LO evolution of xF3 has no gluon term, for any current. So \
        of the structure functions that Sec. I names, only the F2 can give G in that limit.",
    hypotheses: "A gluon gives quarks and antiquarks of every flavour alike. xF3 is a weighted sum \
        of differences between a quark and an antiquark: of one flavour for gamma-Z and Z, and of \
        the two that meet at a vertex for W.",
    derivation: "Each parton evolves by Eq. (1). The weights are indeterminates, so the result \
        holds for any couplings and mixing, and by linearity for any number of flavours. The same \
        sum with plus signs, which is F2, must keep its gluon term.",
    ours: true,
    recorded: Verdict::Proved,
    check,
    ..Claim::DEFAULT
};

const PARTONS: [&str; 4] = ["u", "ubar", "d", "dbar"];

/// What is left of the slope of a sum of partons, once the quark kernel's part is taken away.
fn gluon_term(sum: &str) -> Step<Fraction> {
    let mut sheet = Worksheet::default();
    let quark_term = sheet.value(&format!("Pqq*({sum})"))?;
    for parton in PARTONS {
        sheet.define(parton, &format!("Pqq*{parton} + Pqg*G"))?;
    }
    Ok(&sheet.value(sum)? - &quark_term)
}

fn check(_: &Context) -> Result<Finding> {
    // Within a flavour, and across the vertex of a W- and of a W+.
    let tally = prove(["u - ubar", "u - dbar", "d - ubar"], |[neutral, minus, plus]| {
        let xf3 = format!("w1*({neutral}) + w2*({minus}) + w3*({plus})");
        Ok(gluon_term(&xf3)?.is_zero() && !gluon_term("w1*(u + ubar)")?.is_zero())
    });
    Ok(exact(tally, "The slope of xF3 is the quark kernel on xF3, and nothing else."))
}
