//! `f2gluon report`

use super::certify::DataFolder;
use crate::cli::{
    options::{DataOptions, Physics},
    output::{self, Outcome, files},
};
use clap::Args;
use f2gluon::{
    Error,
    internal::{defaults, findings, overview::Overview, paper_figures, report},
    ledger,
};
use std::path::PathBuf;

/// Write one HTML page with the gluon at LO and NLO, what holds in the paper, and its figures
#[derive(Args)]
#[command(after_help = "\
Example:
  f2gluon report --output report.html --figures figures --points examples/synthetic-f2.csv

--f2, --qcd and the like choose the gluon that follows HERA's on the page; the paper's figures and the ledger stay the paper's.
With --data, that folder's ZEUS selection and CTEQ6L are overlaid unless others are given, and xFitter's
NNLO gluon joins that from HERA.")]
pub struct Arguments {
    /// The page to write; it needs no other file and no network
    #[arg(long, value_name = "FILE.html")]
    output: PathBuf,
    /// Also write each figure as an SVG file in this folder
    #[arg(long, value_name = "DIR")]
    figures: Option<PathBuf>,
    /// Measurements of F2 to overlay; may be repeated
    #[arg(long, value_name = "FILE")]
    points: Vec<PathBuf>,
    /// A PDF set to overlay
    #[arg(long, value_name = "PDFSET")]
    pdf: Option<PathBuf>,
    #[command(flatten)]
    physics: Physics,
    #[command(flatten)]
    folder: DataFolder,
    #[command(flatten)]
    data: DataOptions,
}

impl Arguments {
    pub fn run(&self) -> Outcome {
        if self.data.predicts_fl() {
            return Err(Error::argument("--r predicted", "needs a fit; give R as a number").into());
        }
        let usual = |name: &str| {
            self.folder.path().map(|folder| folder.join(name)).filter(|path| path.exists())
        };
        let points = if self.points.is_empty() {
            usual(defaults::REPORT_POINTS).into_iter().collect()
        } else {
            self.points.clone()
        };
        let pdf = self.pdf.clone().or_else(|| usual(defaults::REPORT_SET));
        files::check(
            [&self.output],
            &[&points[..], pdf.as_slice(), &self.physics.files()].concat(),
        )?;
        let more = self.data.more(points.len(), &self.physics.reading.accept)?;
        let data = self.data.files(&points)?.read_with(&more)?;
        output::note_all(&data.notes);
        output::warn_all(&data.warnings);
        let overlays = paper_figures::Overlays {
            points: data.points,
            set: pdf.map(|path| self.physics.reading.open_set(path)).transpose()?,
        };
        overlays.set.iter().for_each(|set| output::warn_all(set.warnings()));

        let extraction = self.physics.extraction()?;
        // CTEQ6L belongs to the paper's figures, and joins this gluon only on request.
        let overview = Overview::new(&extraction, self.pdf.as_ref().and(overlays.set.clone()))?
            .with_data(self.folder.path().as_deref())?;
        let (findings, status) = self.folder.certify(ledger::claims())?;
        let figures = paper_figures::figures(&overlays)?;
        if let Some(folder) = &self.figures {
            std::fs::create_dir_all(folder).map_err(|error| Error::file(folder, None, error))?;
            overview.figures.iter().chain(&figures).try_for_each(|it| {
                files::write(&folder.join(format!("{}.svg", it.name)), &it.figure.to_svg()?)
            })?;
        }
        files::write(&self.output, &report::html(&overview, &findings, &figures)?)?;
        output::tell(
            "note",
            &format!("wrote {}. {}", self.output.display(), findings::summary(&findings).join(" ")),
        );
        Ok(status)
    }
}
