//! `f2gluon tradeoff`

use crate::cli::{
    options::{List, Physics},
    output::{self, Cell, Format, Outcome, Rows, Status, files},
};
use clap::Args;
use f2gluon::{
    Trial,
    internal::{defaults, plots},
};
use std::path::PathBuf;

const MAX_VALUES: usize = 1000;

/// Measure precision against time, for your model on this machine
#[derive(Args)]
#[command(after_help = "\
Example:
  f2gluon tradeoff --max-digits 30 --plot tradeoff.svg

Errors are the worst over the points, relative to max(1, |value|), against enclosures.
Times are for one thread, from nothing. The certified path runs at the middle x of the first Q².")]
pub struct Arguments {
    /// The points' x [default: log:1e-6:0.5:25, or 1e-4,1e-2 beyond LO or with exact masses]
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    x: Option<List>,
    /// The points' Q² [default: 5,100,2000, or 20 beyond LO or with exact masses]
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    q2: Option<List>,
    /// The most digits to try on the certified path; beyond LO or with exact masses it stops at 20
    #[arg(long, value_name = "N", default_value_t = defaults::TRADEOFF_DIGITS, value_parser = clap::value_parser!(u32).range(10..=300))]
    max_digits: u32,
    /// How to print the rows
    #[arg(long, value_enum, default_value = "table")]
    format: Format,
    /// Also draw error against time
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    physics: Physics,
}

impl Arguments {
    pub fn run(&self) -> Outcome {
        files::check(&self.plot, &self.physics.files())?;
        let extraction = self.physics.extraction()?;
        let [x, q2] = defaults::tradeoff_points(&extraction);
        let or = |given: &Option<List>, default: &str| match given {
            Some(list) => list.all(MAX_VALUES),
            None => default.parse::<List>()?.all(MAX_VALUES),
        };
        let (x, q2) = (or(&self.x, x)?, or(&self.q2, q2)?);
        let spinner = indicatif::ProgressBar::new_spinner().with_message("enclosing the points");
        let show =
            |trial: &Trial| spinner.set_message(format!("{}, {}", trial.path, trial.setting));
        let trials = extraction.tradeoff(&x, &q2, self.max_digits, show);
        spinner.finish_and_clear();
        let trials = trials?;
        if let Some(path) = &self.plot {
            files::write(path, &plots::tradeoff(&trials).to_svg()?)?;
        }
        let columns =
            vec![("path", -18), ("setting", -15), ("points", 6), ("error", 9), ("seconds", 9)];
        let mut text = Rows { format: self.format, columns }.whole(|row| {
            for trial in &trials {
                let points = trial.points.to_string();
                row(&[
                    Cell::Text(trial.path),
                    Cell::Text(&trial.setting),
                    Cell::Number(&points),
                    Cell::Float(trial.error, 2),
                    Cell::Float(trial.seconds, 3),
                ]);
            }
        });
        if self.format == Format::Table {
            text += &output::physics_line(&plots::physics(&extraction));
        }
        output::conclude(&text, Status::Done)
    }
}
