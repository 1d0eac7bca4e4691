use crate::{
    Result,
    ledger::{
        Claim, Context, Finding, Severity, Verdict,
        evidence::{percent, refuted_if},
        printed::{EARLIER_SCALES, SCALES},
    },
};

pub const CLAIM: Claim = Claim {
    id: "fit-counts",
    title: "The counts of the fit",
    covers: &["Sec. III A", "Table I"],
    statement: "The fit has 29 values of Q², and 210 points less 6 outliers and 8 parameters leave \
        194 degrees of freedom.",
    derivation: "Counting. The paper lists 24 earlier values of Q² and marks five as new, but its \
        new list also has 60 GeV², unmarked.",
    erratum: "The text lists 30 values of Q², not 29; and 210 points less 6 outliers and 8 \
        parameters leave 196 degrees of freedom, not 194.",
    severity: Some(Severity::Misprint),
    size: "The degrees of freedom are 1% too few.",
    recorded: Verdict::Refuted,
    check,
    ..Claim::DEFAULT
};

fn check(_: &Context) -> Result<Finding> {
    let new: Vec<String> =
        SCALES.iter().filter(|q2| !EARLIER_SCALES.contains(q2)).map(f64::to_string).collect();
    let (points, outliers, parameters) = (210, 6, 8);
    let degrees: u32 = points - outliers - parameters;
    let evidence = vec![
        format!("There are {} values of Q²; the new ones are {}.", SCALES.len(), new.join(", ")),
        format!(
            "{points} - {outliers} - {parameters} = {degrees}, from which 194 differs by {}.",
            percent(194.0 / f64::from(degrees) - 1.0)
        ),
    ];
    Ok(refuted_if(SCALES.len() != 29 && degrees != 194, evidence))
}
