use crate::{
    Model, Result,
    ledger::{
        Claim, Context, Finding, Verdict,
        data::ZEUS,
        evidence::refuted_if,
        measure::{chi2, measurements},
    },
};

pub const CLAIM: Claim = Claim {
    id: "table1-a2-data",
    title: "Table I as printed, against the ZEUS data",
    covers: &["Table I"],
    statement: "Table I as printed describes the ZEUS data.",
    hypotheses: "Statistical and systematic errors add in quadrature.",
    derivation: "chi² of Eq. (51) on the points that the paper describes, for both values of a2, \
        with no point cut. The printed value must give over five times the corrected one's.",
    size: "On 214 ZEUS points chi² is 2081 as printed, and 311 with a2 corrected.",
    counted_under: Some("table1-a2"),
    data: &[ZEUS],
    recorded: Verdict::Refuted,
    check,
    ..Claim::DEFAULT
};

fn check(context: &Context) -> Result<Finding> {
    let points = measurements(context.file(ZEUS)?)?;
    let printed = chi2(&Model::block_durand_printed(), &points)?;
    let corrected = chi2(&Model::block_durand(), &points)?;
    let evidence = format!(
        "On {} points, chi² is {printed:.1} as printed and {corrected:.1} corrected.",
        points.len()
    );
    Ok(refuted_if(printed > 5.0 * corrected, vec![evidence]))
}
