//! Options that several subcommands share.

mod list;
mod physics;

pub use list::{List, Range};
pub use physics::{Method, Physics};

use clap::Args;
use f2gluon::{Data, Error, Measurement, ReadOptions, Result};
use std::path::PathBuf;

/// The value for one of `count` files, of a flag that is given once for all or once for each.
fn for_file<'a, T>(
    flag: &str,
    given: &'a [T],
    index: usize,
    count: usize,
) -> Result<Option<&'a T>> {
    if given.len() > 1 && given.len() != count {
        return Err(Error::argument(flag, "must be given once, or once for each file"));
    }
    Ok(given.get(index).or(given.first()))
}

fn listed(names: &str) -> Vec<String> {
    names.split(',').map(String::from).collect()
}

#[derive(Args)]
pub struct Columns {
    /// Name a plain table's columns, as in q2,x,f2,-,stat%,sys%; '-' skips one. For several files,
    /// give it once for all or once for each; 'header' keeps a file's own names
    #[arg(long, value_name = "NAMES", allow_hyphen_values = true)]
    columns: Vec<String>,
}

impl Columns {
    /// For a command that reads one table.
    pub fn options(&self) -> Result<ReadOptions> {
        self.for_file(0, 1)
    }

    fn for_file(&self, index: usize, count: usize) -> Result<ReadOptions> {
        let names = for_file("--columns", &self.columns, index, count)?;
        let names = names.filter(|names| *names != "header");
        let mut options = ReadOptions::default();
        options.columns = names.map(|names| listed(names));
        Ok(options)
    }
}

/// Where F_L comes from.
#[derive(Clone, Copy, PartialEq)]
enum Ratio {
    Constant(f64),
    Predicted,
}

fn ratio(text: &str) -> Result<Ratio, &'static str> {
    match text {
        "predicted" => Ok(Ratio::Predicted),
        _ => text.parse().map(Ratio::Constant).or(Err("must be a number, or 'predicted'")),
    }
}

fn percentage(text: &str) -> Result<f64, &'static str> {
    let number = text.trim_end_matches('%').parse().ok();
    number.filter(|number| (0.0..=100.0).contains(number)).ok_or("must lie between 0 and 100")
}

#[derive(Args)]
pub struct DataOptions {
    #[command(flatten)]
    columns: Columns,
    /// A plain table's errors are in percent
    #[arg(long)]
    percent: bool,
    /// R = F_L/(F2 - F_L), to turn reduced cross sections into F2; or 'predicted', to fit them with
    /// F_L from the model's own gluon
    #[arg(long, value_name = "R", allow_negative_numbers = true, value_parser = ratio)]
    r: Option<Ratio>,
    /// The errors that are correlated, as in 'sys*,lumi', or 'none'; once for all files or once for
    /// each, with 'header' for the default [default: as their names say]
    #[arg(long, value_name = "NAMES")]
    correlated: Vec<String>,
    /// Add a normalisation error of each file's own; once for all files or once for each
    #[arg(long, value_name = "PERCENT", allow_negative_numbers = true, value_parser = percentage)]
    normalisation: Vec<f64>,
}

impl DataOptions {
    /// Whether cross sections are left for the fit to predict.
    pub fn predicts_fl(&self) -> bool {
        self.r == Some(Ratio::Predicted)
    }

    fn constant_r(&self) -> Option<f64> {
        if let Some(Ratio::Constant(r)) = self.r { Some(r) } else { None }
    }

    /// These options, for the record.
    pub fn settings(&self) -> serde_json::Value {
        let r = if self.predicts_fl() {
            "predicted".into()
        } else {
            serde_json::json!(self.constant_r())
        };
        serde_json::json!({
            "columns": self.columns.columns,
            "percent": self.percent,
            "r": r,
            "correlated": self.correlated,
            "normalisation": self.normalisation,
        })
    }

    /// The points of all `files`; what was left out goes to standard error.
    pub fn read(&self, files: &[PathBuf]) -> Result<Vec<Measurement>> {
        Ok(self.read_all(files)?.points)
    }

    /// The same, with the warnings and notes of all files.
    pub fn read_all(&self, files: &[PathBuf]) -> Result<Data> {
        let mut all = Data::default();
        for (index, file) in files.iter().enumerate() {
            let mut options = self.columns.for_file(index, files.len())?;
            (options.percent, options.r) = (self.percent, self.constant_r());
            options.keep_cross_sections = self.predicts_fl();
            options.correlated = for_file("--correlated", &self.correlated, index, files.len())?
                .filter(|names| *names != "header")
                .map(|names| if names == "none" { Vec::new() } else { listed(names) });
            let percent = for_file("--normalisation", &self.normalisation, index, files.len())?;
            let data = Data::read(file, &options)?;
            data.notes.iter().for_each(|note| crate::cli::output::tell("note", note));
            crate::cli::output::warn_all(&data.warnings);
            let source = format!("normalisation of {}", file.display());
            all.notes.extend(data.notes);
            all.warnings.extend(data.warnings);
            all.points.extend(data.points.into_iter().map(|point| {
                let shift = 0.01 * percent.unwrap_or(&0.0) * point.f2;
                point.with_correlated(&source, shift)
            }));
        }
        Ok(all)
    }
}
