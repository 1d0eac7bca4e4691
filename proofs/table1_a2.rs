use crate::{
    Extraction, Model, Result,
    ledger::{
        Claim, Context, Finding, Severity, Verdict,
        evidence::{percent, refuted_if, shown},
        measure::{GluonAt, interval, is_within, relative},
        recipes::{EQ_56, PrintedFit},
        standard::ABOUT,
    },
};

pub const CLAIM: Claim = Claim {
    id: "table1-a2",
    title: "Table I as printed, with a2 = 2.301e-4",
    covers: &["Table I"],
    statement: "The paper's results follow from Table I with a2 = 2.301e-4.",
    hypotheses: "Eq. (56) is the paper's own H3, to a few percent at small x.",
    derivation: "H3 is enclosed for both values of a2 and compared with Eq. (56). The printed \
        value must miss it by over 10% where the corrected one is within 2%. table1-a2-data shows \
        the same on the measurements.",
    erratum: "In Table I, a2 is 2.301e-3 and not 2.301e-4. The paper's own results use the right \
        value, but a reader who takes the table as printed does not get them.",
    severity: Some(Severity::Major),
    size: "As printed, H3 is 24% low at x = 0.01, Q² = 100 GeV².",
    recorded: Verdict::Refuted,
    rank: 0,
    check,
    ..Claim::DEFAULT
};

fn check(_: &Context) -> Result<Finding> {
    let (mut refuted, mut evidence) = (true, Vec::new());
    for (x, q2) in [("1e-2", "100"), ("1e-3", "100"), ("1e-2", "1000")] {
        let eq_56 = PrintedFit::new(&EQ_56, &interval(q2))?.at(&interval(x))?;
        let miss = |model| relative(&GluonAt::new(&Extraction::new(model), x, q2)?.h3, &eq_56);
        let (printed, corrected) =
            (miss(Model::block_durand_printed())?, miss(Model::block_durand())?);
        refuted &= *printed.abs().lo() > ABOUT && is_within(&corrected, 0.02);
        evidence.push(format!(
            "x = {x}, Q² = {q2}: Eq. (56) is {}. H3 differs from it by {} as printed, and by {} corrected.",
            shown(&eq_56, 3),
            percent(printed.approximate()),
            percent(corrected.approximate())
        ));
    }
    Ok(refuted_if(refuted, evidence))
}
