use crate::{
    Result,
    exact::{Fraction, Worksheet, prove},
    ledger::{
        Claim, Context, Finding, Verdict,
        evidence::{exact, exactly},
    },
    physics::kernels::{ONE_LOOP, TWO_LOOP_GLUON, TWO_LOOP_QUARKS},
};

pub const CLAIM: Claim = Claim {
    id: "nlo-momentum",
    title: "The kernels obey the momentum sum rule",
    covers: &["Secs. I and IV, NLO"],
    statement: "Splitting conserves momentum, at one and at two loops and for any number of \
        flavours. At N = 2, what a quark loses the gluon gains, Pns + Pps + Pgq = 0; and the other \
        way round, Pqg + Pgg = 0.",
    hypotheses: "The kernels are the ones that the numerics evaluate.",
    derivation: "At N = 2 the harmonic sums are finite sums of rational numbers. The kernels' own \
        formulas are evaluated there, with nf and the colour factors as indeterminates, so that \
        each colour structure is tested apart.",
    ours: true,
    recorded: Verdict::Proved,
    check,
    ..Claim::DEFAULT
};

/// The kernels' arguments at N = 2.
const SECOND_MOMENT: [(&str, &str); 6] = [
    ("z", "1/2"),
    ("S1", "1 + 1/2"),
    ("S2", "1 + 1/2^2"),
    ("S2half", "1"),
    ("S3half", "1"),
    ("Sm21", "-1 + S1/2^2"),
];

fn check(_: &Context) -> Result<Finding> {
    let kernels = exactly(|| {
        let mut sheet = Worksheet::with(&SECOND_MOMENT)?;
        let definitions = [ONE_LOOP, TWO_LOOP_QUARKS, TWO_LOOP_GLUON].concat();
        for (name, formula) in definitions.iter().filter(|(name, _)| !["CF", "CA"].contains(name)) {
            sheet.define(name, formula)?;
        }
        Ok(sheet)
    })?;
    let sums = ["P0ns + z*gq", "4*T*z*qg + P0gg", "P1ns + P1ps + z*gq1", "4*T*z*qg1 + P1gg"];
    let tally = prove(sums, |sums| {
        let mut sheet = kernels.clone();
        let [quark, gluon, quark_2, gluon_2] = sums.map(|sum| sheet.value(sum));
        // beta0, within P0gg, is written for three colours.
        let gluon = gluon?.substitute("CA", &Fraction::of(3))?;
        Ok([quark?, gluon, quark_2?, gluon_2?].iter().all(Fraction::is_zero))
    });
    Ok(exact(tally, "All four sums vanish."))
}
