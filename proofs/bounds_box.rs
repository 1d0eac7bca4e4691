use crate::{
    Bounds, Extraction, Result,
    ledger::{Claim, Context, Finding, Verdict, evidence::decimal},
};

pub const CLAIM: Claim = Claim {
    id: "bounds-box",
    title: "G5 < G < G3 at small x, on a box",
    covers: &["60", "61", "62", "Fig. 5"],
    statement: "G5 < G < G3 at every point with 1e-4 <= x <= 1e-2 and 5 <= Q² <= 100 GeV².",
    hypotheses: "The corrected fit.",
    derivation: "As f2gluon bounds does it: G is enclosed on a grid of cells in x, for each of a few \
        ranges of Q².",
    recorded: Verdict::Enclosed,
    check,
    ..Claim::DEFAULT
};

fn check(_: &Context) -> Result<Finding> {
    let [x, q2] = [["1e-4", "1e-2"], ["5", "100"]].map(|range| range.map(decimal));
    let (verdict, evidence) =
        match Extraction::default().bounds(x.each_ref(), q2.each_ref(), 200, |_| ())? {
            Bounds::Proved { slabs, assumes_hypotheses: false } => {
                (Verdict::Enclosed, format!("Enclosed at every point, in {slabs} slabs of Q²."))
            }
            Bounds::Refuted(at) => {
                (Verdict::Refuted, format!("{} at x = {}, Q² = {}.", at.relation, at.x, at.q2))
            }
            other => (Verdict::Undecided, format!("{other:?}")),
        };
    Ok(Finding::new(verdict, vec![evidence]))
}
