use crate::{
    Result,
    ledger::{
        Claim, Context, Finding, Severity, Verdict,
        evidence::{refuted_if, shown},
        measure::interval,
        standard::ABOUT,
    },
    number::Number,
};

pub const CLAIM: Claim = Claim {
    id: "quoted-scales",
    title: "Two scales quoted after Eq. (50)",
    covers: &["Sec. II E, after (50)"],
    statement: "4 M_b² is about 20 GeV², and v > 0.9 means x < 0.1.",
    hypotheses: "M_b = 4.5 GeV.",
    derivation: "Both are enclosed.",
    erratum: "4 M_b² is 81 GeV²; 20 GeV² is M_b². And x < 0.1 is v > 2.3.",
    severity: Some(Severity::Misprint),
    size: "The first is too small by a factor of 4, the second by 2.6.",
    recorded: Verdict::Refuted,
    check,
    ..Claim::DEFAULT
};

fn check(_: &Context) -> Result<Finding> {
    let pair = &interval("2") * &interval("4.5");
    let (scale, v) = (&pair * &pair, interval("10").ln()?);
    let factors = [scale.divided_by(&interval("20"))?, v.divided_by(&interval("0.9"))?];
    let evidence = format!(
        "4 M_b² = {} GeV², and x = 0.1 is v = {}: {:.2} and {:.2} times the printed values.",
        scale.approximate(),
        shown(&v, 3),
        factors[0].approximate(),
        factors[1].approximate()
    );
    Ok(refuted_if(factors.iter().all(|factor| *factor.lo() > 1.0 + ABOUT), vec![evidence]))
}
