//! `f2gluon bounds`

use crate::cli::{
    options::{Physics, Range},
    output::{self, Cell, Format, Outcome, Rows, Status},
};
use clap::Args;
use f2gluon::{
    Bounds,
    internal::{counted, figure::short, notes::ASSUMPTION},
};
use serde_json::json;

const BAR_LENGTH: usize = 1_000_000;

/// Decide G5 < G < G3 at every point of a box in x and Q²
#[derive(Args)]
#[command(after_help = "\
Examples:
  f2gluon bounds --x 1e-4:1e-2 --q2 5:100
  f2gluon bounds --x 1e-3:1e-2 --q2 5:20 --f2 zeus-refit --mc 1.5

It exits 0 if the bounds are proved, 1 if they are refuted, and 3 if the budget runs out.")]
pub struct Arguments {
    /// The range of x
    #[arg(long, value_name = "LO:HI", allow_hyphen_values = true)]
    x: Range,
    /// The range of Q², in GeV²
    #[arg(long, value_name = "LO:HI", allow_hyphen_values = true)]
    q2: Range,
    /// The most slabs of Q² to try
    #[arg(long, value_name = "N", default_value_t = f2gluon::internal::defaults::BOUNDS_BUDGET)]
    budget: usize,
    /// How to print the verdict
    #[arg(long, value_enum, default_value = "table")]
    format: Format,
    #[command(flatten)]
    physics: Physics,
}

impl Arguments {
    pub fn run(&self) -> Outcome {
        let extraction = self.physics.extraction()?;
        let bar = output::progress("bounds", BAR_LENGTH);
        let advance = |share: f64| bar.inc((share * BAR_LENGTH as f64) as u64);
        let answer =
            extraction.bounds(self.x.0.each_ref(), self.q2.0.each_ref(), self.budget, advance)?;
        drop(bar);

        let ([x_lo, x_hi], [q2_lo, q2_hi]) = (&self.x.0, &self.q2.0);
        let lower = if extraction.scheme().flavours() == 5 { "G5" } else { "G4" };
        let claim =
            format!("{lower} < G < G3 for {x_lo} <= x <= {x_hi} and {q2_lo} <= Q² <= {q2_hi}");
        let (verdict, status, evidence, mut document) = match &answer {
            Bounds::Proved { slabs, assumes_hypotheses, .. } => {
                let assumption = if *assumes_hypotheses {
                    format!(" This {ASSUMPTION}.")
                } else {
                    String::new()
                };
                let evidence = format!(
                    "Enclosed at every point, in {} of Q².{assumption}",
                    counted(*slabs, "slab")
                );
                (
                    "proved",
                    Status::Done,
                    evidence,
                    json!({ "slabs": slabs, "assumes_hypotheses": assumes_hypotheses }),
                )
            }
            Bounds::Refuted(at) => {
                let evidence = format!(
                    "{} at x = {}, Q² = {}: G = {} and G3 = {}.",
                    at.relation, at.x, at.q2, at.gluon, at.h3
                );
                let counterexample = json!({
                    "x": at.x.to_string(), "q2": at.q2.to_string(), "relation": at.relation,
                    "g": at.gluon.value(), "g_rad": at.gluon.radius(),
                    "h3": at.h3.value(), "h3_rad": at.h3.radius(),
                });
                ("refuted", Status::Failed, evidence, json!({ "counterexample": counterexample }))
            }
            Bounds::Undecided { proved_share, open_q2, .. } => {
                let evidence = format!(
                    "No counterexample was found, and {:.0}% of the range of Q² is proved; the rest lies between about {} and {}. Raise --budget, or narrow the box; no budget helps where F2 is singular or a bound is an equality.",
                    (100.0 * proved_share).floor(),
                    short(open_q2[0]),
                    short(open_q2[1])
                );
                (
                    "undecided",
                    Status::Undecided,
                    evidence,
                    json!({ "proved_share": proved_share, "open_q2": open_q2 }),
                )
            }
            #[expect(unreachable_patterns, reason = "a client must allow for new variants")]
            _ => ("undecided", Status::Undecided, String::new(), json!({})),
        };
        let fields = [("verdict", verdict), ("claim", &*claim), ("evidence", &*evidence)];
        let text = match self.format {
            Format::Table => format!("{verdict}: {claim}\n{evidence}\n"),
            Format::Csv => {
                Rows { format: Format::Csv, columns: fields.map(|(name, _)| (name, 0)).into() }
                    .whole(|row| row(&fields.map(|(_, text)| Cell::Text(text))))
            }
            Format::Json => {
                fields.iter().for_each(|(name, text)| document[name] = json!(text));
                output::json(&document)
            }
        };
        output::conclude(&text, status)
    }
}
