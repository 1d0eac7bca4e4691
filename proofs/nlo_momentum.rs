use crate::{
    Result,
    exact::{Fraction, Worksheet, prove},
    ledger::{
        Claim, Context, Finding, Verdict,
        evidence::{exact, exactly},
    },
    physics::kernels::DEFINITIONS,
};

pub const CLAIM: Claim = Claim {
    id: "nlo-momentum",
    title: "The kernels obey the momentum sum rule",
    covers: &["Secs. I and IV, NLO"],
    statement: "Splitting conserves momentum, at one and at two loops and for any number of \
        flavours. At N = 2, what a quark loses the gluon gains, Pns + Pps + Pgq = 0; and the other \
        way round, Pqg + Pgg = 0.",
    hypotheses: "The extraction needs no two-loop Pgq or Pgg, so their second moments are taken \
        from the literature (Vogt, Moch and Vermaseren, as the program EKO has them). The other \
        kernels are the ones that the numerics evaluate.",
    derivation: "At N = 2 the harmonic sums are finite sums of rational numbers. The kernels' own \
        formulas are evaluated there, with nf and the colour factors as indeterminates, so that \
        each colour structure is tested apart.",
    ours: true,
    recorded: Verdict::Proved,
    check,
    ..Claim::DEFAULT
};

/// `kernels::ARGUMENTS` at N = 2.
const SECOND_MOMENT: [(&str, &str); 6] = [
    ("z", "1/2"),
    ("S1", "1 + 1/2"),
    ("S2", "1 + 1/2^2"),
    ("h2", "1"),
    ("h3", "1"),
    ("St", "-1 + S1/2^2"),
];
const P1_GQ: &str = "CF*(376*CA - 112*CF - 104*nf)/27";
const P1_GG: &str = "-nf*(35*CA + 74*CF)/27";

fn check(_: &Context) -> Result<Finding> {
    let kernels = exactly(|| {
        let mut sheet = Worksheet::with(&SECOND_MOMENT)?;
        for (name, formula) in DEFINITIONS.iter().filter(|(name, _)| !["CF", "CA"].contains(name)) {
            sheet.define(name, formula)?;
        }
        Ok(sheet)
    })?;
    let sums = [
        "P0ns + z*gq",
        "4*T*z*qg + P0gg",
        &format!("P1ns + P1ps + {P1_GQ}"),
        &format!("4*T*z*(CA*qg_a + CF*qg_f) {P1_GG}"),
    ];
    let tally = prove(sums, |sums| {
        let mut sheet = kernels.clone();
        let [quark, gluon, quark_2, gluon_2] = sums.map(|sum| sheet.value(sum));
        // beta0, within P0gg, is written for three colours.
        let gluon = gluon?.substitute("CA", &Fraction::of(3))?;
        Ok([quark?, gluon, quark_2?, gluon_2?].iter().all(Fraction::is_zero))
    });
    Ok(exact(tally, "All four sums vanish."))
}
