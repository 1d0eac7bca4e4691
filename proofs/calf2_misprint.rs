use crate::{
    Extraction, Result,
    exact::{Fraction, Worksheet},
    ledger::{
        Claim, Context, Finding, Severity, Verdict,
        evidence::{exactly, percent, refuted_if},
        printed::{EQ_11A, EQ_11B},
    },
};

pub const CLAIM: Claim = Claim {
    id: "calf2-misprint",
    title: "Eq. (11b) as printed",
    covers: &["11b"],
    statement: "Eq. (11b) holds with dcalF2/dlnQ² as its first term.",
    derivation: "Take a fixed alpha_s and F2 proportional to (Q²)^n, so that d/dlnQ² is a factor \
        n. The printed right side then differs from Eq. (11a) by a nonzero rational function, \
        while the corrected one does not. The size is measured on the fit, by central \
        differences.",
    erratum: "The first term of Eq. (11b) differentiates F2, not calF2.",
    severity: Some(Severity::Misprint),
    size: "Read to the letter, it changes calF2 by 77% at x = 1e-4, Q² = 20 GeV². Eq. (11a) is \
        right.",
    recorded: Verdict::Refuted,
    check,
    ..Claim::DEFAULT
};

fn check(_: &Context) -> Result<Finding> {
    let (gap, corrected) = exactly(|| {
        let mut sheet = Worksheet::with(&[("D", "n*F"), ("calF", EQ_11A), ("corrected", EQ_11B)])?;
        sheet.define("D", "n*calF")?;
        let gap = sheet.value(&format!("{EQ_11B} - calF"))?;
        let example = ["n", "inverse_a", "s", "S1", "F"]
            .iter()
            .try_fold(gap, |gap, name| gap.substitute(name, &Fraction::of(1)))?;
        Ok((example, sheet.equal("calF", "corrected")?))
    })?;
    let (paper, x, step) = (Extraction::default(), 1e-4, 1e-3_f64);
    let difference = |q2: f64| paper.at(q2).and_then(|slice| Ok(slice.cal_f2(x)? - slice.f2(x)?));
    let change = (difference(20.0 * step.exp())? - difference(20.0 / step.exp())?) / (2.0 * step);
    let evidence = vec![
        format!(
            "With n = 4 pi/alpha_s = s = 1, the two sides differ by {gap} times the transform of F2."
        ),
        format!(
            "At x = 1e-4, Q² = 20, the printed side differs from calF2 by {}.",
            percent(change / paper.at(20.0)?.cal_f2(x)?)
        ),
    ];
    Ok(refuted_if(corrected && !gap.is_zero(), evidence))
}
