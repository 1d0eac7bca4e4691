//! Options that several subcommands share.

mod list;
mod physics;

pub use list::{List, Range};
pub use physics::{Method, Physics};

use clap::Args;
use f2gluon::{
    Error, PdfSet, ReadOptions, Result,
    internal::{DataFile, DataFiles, Ratio},
};
use std::path::{Path, PathBuf};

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
        let names = for_file("--columns", &self.columns, 0, 1)?;
        let names = names.filter(|names| *names != "header");
        let mut options = ReadOptions::default();
        options.columns = names.map(|names| listed(names));
        Ok(options)
    }
}

#[derive(Args)]
pub struct Accept {
    /// Let a file's target, process, observable, particle or scheme pass, as its refusal quotes it;
    /// '*' stands for any characters
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub accept: Vec<String>,
}

impl Accept {
    pub fn open_set(&self, path: impl AsRef<Path>) -> Result<PdfSet> {
        let mut options = ReadOptions::default();
        options.accept.clone_from(&self.accept);
        PdfSet::open_with(path, &options)
    }
}

fn ratio(text: &str) -> Result<Ratio, &'static str> {
    match text {
        "predicted" => Ok(Ratio::Predicted),
        _ => text.parse().map(Ratio::Constant).or(Err("must be a number, or 'predicted'")),
    }
}

fn percentage(text: &str) -> Result<f64, &'static str> {
    text.trim_end_matches('%').parse().or(Err("must be a number between 0 and 100"))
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
    /// sqrt(s) in GeV, for cross sections that come without y; once for all files or once for each
    #[arg(long, value_name = "GEV", allow_negative_numbers = true)]
    sqrt_s: Vec<f64>,
    /// Likewise, the energy of a beam that hits a proton at rest
    #[arg(long, value_name = "GEV", allow_negative_numbers = true, conflicts_with = "sqrt_s")]
    beam_energy: Vec<f64>,
}

impl DataOptions {
    /// Whether cross sections are left for the fit to predict.
    pub fn predicts_fl(&self) -> bool {
        self.r == Some(Ratio::Predicted)
    }

    /// These options, for the record.
    pub fn settings(&self) -> serde_json::Value {
        let r = self.r.map(|r| match r {
            Ratio::Constant(r) => serde_json::json!(r),
            Ratio::Predicted => "predicted".into(),
        });
        serde_json::json!({
            "columns": self.columns.columns,
            "percent": self.percent,
            "r": r,
            "correlated": self.correlated,
            "normalisation": self.normalisation,
            "sqrt_s": self.sqrt_s,
            "beam_energy": self.beam_energy,
        })
    }

    /// For each of `count` files, its energy and what is accepted.
    pub fn more(&self, count: usize, accept: &[String]) -> Result<Vec<ReadOptions>> {
        let options = |index: usize| {
            let mut options = ReadOptions::default();
            options.accept = accept.to_vec();
            options.sqrt_s = for_file("--sqrt-s", &self.sqrt_s, index, count)?.copied();
            options.beam_energy =
                for_file("--beam-energy", &self.beam_energy, index, count)?.copied();
            Ok(options)
        };
        (0..count).map(options).collect()
    }

    /// These options, dealt out to the files at `paths`.
    pub fn files(&self, paths: &[PathBuf]) -> Result<DataFiles> {
        let count = paths.len();
        let file = |(index, path): (usize, &PathBuf)| {
            let columns = for_file("--columns", &self.columns.columns, index, count)?;
            let correlated = for_file("--correlated", &self.correlated, index, count)?;
            let normalisation = for_file("--normalisation", &self.normalisation, index, count)?;
            Ok(DataFile {
                path: path.clone(),
                columns: columns.map(|names| listed(names)),
                correlated: correlated.map(|names| listed(names)),
                normalisation: normalisation.copied(),
            })
        };
        let files = paths.iter().enumerate().map(file).collect::<Result<_>>()?;
        Ok(DataFiles { files, percent: self.percent, r: self.r })
    }
}
