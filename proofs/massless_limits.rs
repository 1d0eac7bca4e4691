use crate::{
    Result,
    exact::{Fraction, Worksheet, prove},
    ledger::{Claim, Context, Finding, Verdict, evidence::exact, printed::EQ_23},
    paper::MASSLESS_FACTORS,
};

pub const CLAIM: Claim = Claim {
    id: "massless-limits",
    title: "The massless factors, and the ends of the range of Q²",
    covers: &["36", "61", "Sec. III C, limits"],
    statement: "With massless charm G = (3/5) H3, and with massless bottom too G = (6/11) H3; the \
        factor 3/4 of Eq. (14) is then 9/20 for four flavours. Eq. (44) becomes G = G5 at \
        1/Q² = 0, and G = G3 at Q² = 0.",
    derivation: "Eq. (44) is solved for G, and eta = 1 + 4 M²/Q² is put in. Where eta = 1 its shift \
        is the identity; with Q² = 0 both weights vanish. The factors are compared with the \
        sums of charges and with those that the numerics use. That the fit's G approaches \
        these ends is q2-approach.",
    recorded: Verdict::Proved,
    check,
    ..Claim::DEFAULT
};

fn check(_: &Context) -> Result<Finding> {
    let tally = prove(["3/5", "6/11", "9/20"], |[four, five, normalisation]| {
        let mut sheet = Worksheet::with(&[("etac", "1 + 4*mc^2/q2"), ("etab", "1 + 4*mb^2/q2")])?;
        let ratio = sheet.value(&format!("G/({EQ_23})"))?;
        let set = |values: &[(&str, &str)]| {
            values.iter().try_fold(ratio.clone(), |ratio, (name, value)| {
                ratio.substitute(name, &Worksheet::default().value(value)?)
            })
        };
        let found = [
            ratio.at_zero("q2")?,
            set(&[("Tb", "0"), ("Tc", "1")])?.at_zero("mc")?,
            set(&[("Tb", "1"), ("Tc", "1"), ("q2", "1/u")])?.at_zero("u")?,
        ];
        Ok(found == MASSLESS_FACTORS.map(|factor| Fraction::of(factor.exact()))
            && found[1] == sheet.value(four)?
            && found[2] == sheet.value(five)?
            && sheet.equal(normalisation, "1/(4*(2/3)^2 + 4*(1/3)^2)")?)
    });
    Ok(exact(tally, "G/H3 is 1 at Q² = 0, 3/5 with massless charm alone, and 6/11 at 1/Q² = 0."))
}
