use crate::{
    Result,
    exact::{Worksheet, prove},
    ledger::{Claim, Context, Finding, Verdict, evidence::exact},
};

pub const CLAIM: Claim = Claim {
    id: "evolution-equation",
    title: "The evolution of F2 with heavy quarks",
    covers: &["2", "3", "4"],
    statement: "Each quark's term of Eq. (2) is its term of Eq. (1), with G = x g. Rescaling z moves \
        a heavy quark's threshold from the kernel into the argument of q, Eq. (3), and of G, \
        Eq. (4).",
    hypotheses: "The distributions vanish for x >= 1. Eq. (4) also drops the shift from the quark \
        term, which is an approximation; shift-size measures it.",
    derivation: "One quark's term of Eq. (1) is a convolution taken at eta x, with an arbitrary \
        kernel K. Each printed form is turned into its Laplace transform and compared with \
        that. Sums over quarks follow by linearity. It holds for every admissible function.",
    recorded: Verdict::Proved,
    check,
    ..Claim::DEFAULT
};

fn check(_: &Context) -> Result<Finding> {
    let statement = ["atc(int(K/z^2, G))", "int(K/z^2, x*atc(q))", "1/etac*int(K/z^2, atc(G))"];
    let tally = prove(statement, |[gluon_2, quark_3, gluon_4]| {
        let mut sheet = Worksheet::with(&[("G", "x*g")])?;
        let (quark_1, gluon_1) = ("atc(int(K/z, q))", "atc(int(K/z, g))");
        Ok(sheet.equal(gluon_1, gluon_2)?
            && sheet.equal(quark_1, quark_3)?
            && sheet.equal(gluon_1, gluon_4)?)
    });
    Ok(exact(tally, "The quark and gluon terms keep their transforms, for any kernel."))
}
