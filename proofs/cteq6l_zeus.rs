use crate::{
    Extraction, Model, PdfSet, Result,
    ledger::{
        Claim, Context, Finding, Verdict,
        data::{CTEQ6L, ZEUS},
        evidence::{checked_if, percent},
        measure::{chi2, measurements},
        standard::MUCH,
    },
};

pub const CLAIM: Claim = Claim {
    id: "cteq6l-zeus",
    title: "CTEQ6L's F2 lies below the ZEUS data",
    covers: &["Fig. 3", "Sec. III B 2"],
    statement: "At Q² = 4.5, 22 and 90 GeV², the F2 of CTEQ6L's quarks lies significantly below \
        the ZEUS data, which the paper's fit describes.",
    hypotheses: "Errors add in quadrature.",
    derivation: "The mean pull over these points must lie three of its standard deviations below \
        zero, and the set's chi² must be over twice the corrected fit's.",
    data: &[CTEQ6L, ZEUS],
    recorded: Verdict::Checked,
    check,
    ..Claim::DEFAULT
};

fn check(context: &Context) -> Result<Finding> {
    let set = Extraction::new(PdfSet::open(context.file(CTEQ6L)?)?);
    let mut points = measurements(context.file(ZEUS)?)?;
    points.retain(|point| [4.5, 22.0, 90.0].contains(&point.q2));
    let (mut pulls, mut lowest) = (Vec::new(), 0f64);
    for point in &points {
        let f2 = set.at(point.q2)?.f2(point.x)?;
        pulls.push((f2 - point.f2) / point.error);
        lowest = lowest.min(f2 / point.f2 - 1.0);
    }
    let own: f64 = pulls.iter().map(|pull| pull * pull).sum();
    let fit = chi2(&Model::block_durand(), &points)?;
    let significance = pulls.iter().sum::<f64>() / (pulls.len() as f64).sqrt();
    let evidence = format!(
        "On {} points the set is off by {significance:.1} standard deviations, and by up to {}. Its chi² is {own:.0}, and the fit's {fit:.0}.",
        points.len(),
        percent(lowest)
    );
    Ok(checked_if(significance < -3.0 && own > MUCH * fit, vec![evidence]))
}
