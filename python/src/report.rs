//! The command's report.

use crate::{engine::Engine, fit::Files, pdf_set::Set};
use f2gluon::{
    Result,
    internal::{findings::surprise, overview::Overview, paper_figures, report::html},
    ledger::{self, Context},
};
use pyo3::prelude::*;
use rayon::prelude::*;
use serde_json::json;
use std::path::PathBuf;

/// The page, and its figures as SVG. `set` joins the gluon, and `papers_set` the paper's figures.
#[pyfunction]
pub fn report(
    py: Python,
    engine: &Engine,
    points: Files,
    set: Option<&Set>,
    papers_set: Option<&Set>,
    data: Option<PathBuf>,
) -> PyResult<String> {
    let [set, papers_set] = [set, papers_set].map(|set| set.map(|set| set.0.clone()));
    engine.json(py, "report", move |extraction, task| {
        let read = points.data().read_with(&points.more())?;
        let overview = Overview::new(extraction, set)?.with_data(data.as_deref())?;
        let figures = paper_figures::figures(&paper_figures::Overlays { points: read.points, set: papers_set })?;

        let context = data.map(Context::with_data).unwrap_or_default();
        let claims = ledger::claims();
        let run = |&claim: &&'static ledger::Claim| {
            let finding = claim.run(&context)?;
            task.advance(1.0 / claims.len() as f64);
            Ok((claim, finding))
        };
        let findings = claims.par_iter().with_max_len(1).map(run).collect::<Result<Vec<_>>>()?;
        let mut warnings = read.warnings;
        warnings.extend(findings.iter().filter_map(|(claim, finding)| surprise(claim, finding)));
        let drawings = overview.figures.iter().chain(&figures).map(|it| Ok((it.name, it.figure.to_svg()?)));
        Ok(json!({
            "html": html(&overview, &findings, &figures)?,
            "figures": drawings.collect::<Result<Vec<_>>>()?, "warnings": warnings, "notes": read.notes,
        }))
    })
}
