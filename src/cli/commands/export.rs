//! `f2gluon export`

use crate::cli::{
    options::{Columns, Method, Physics, Range},
    output::{self, Outcome, Status, files},
};
use clap::Args;
use f2gluon::{Error, Result};
use std::path::{Path, PathBuf};

const STEPS: f64 = 1e6;

/// Write the gluon as an LHAPDF set, with error members if the model has a covariance
#[derive(Args)]
#[command(after_help = "\
Example:
  f2gluon export --output ZeusGluon --f2 zeus-refit --q2 2:2000")]
pub struct Arguments {
    /// The set's folder, whose name it takes; an earlier export there is replaced
    #[arg(long, value_name = "DIR")]
    output: PathBuf,
    /// The smallest x [default: 1e-9, or a grid's own]
    #[arg(long, value_name = "X", allow_hyphen_values = true)]
    x_min: Option<f64>,
    /// The range of Q² [default: 1:1e8, or a grid's or a flexible fit's own; beyond LO, from where alpha_s is small enough]
    #[arg(long, value_name = "LO:HI", allow_hyphen_values = true)]
    q2: Option<Range>,
    #[command(flatten)]
    physics: Physics,
    #[command(flatten)]
    method: Method,
    #[command(flatten)]
    columns: Columns,
}

/// Only a folder that holds nothing but an earlier export may be replaced.
fn check_replaceable(folder: &Path, name: &str) -> Result<()> {
    if !folder.exists() {
        return Ok(());
    }
    let info = format!("{name}.info");
    let ours = std::fs::read_to_string(folder.join(&info))
        .is_ok_and(|text| text.lines().any(|line| line == "Authors: f2gluon"));
    for entry in std::fs::read_dir(folder).map_err(|error| Error::file(folder, None, error))? {
        let file = entry
            .map_err(|error| Error::file(folder, None, error))?
            .file_name()
            .to_string_lossy()
            .into_owned();
        let member =
            file.strip_prefix(&format!("{name}_")).and_then(|rest| rest.strip_suffix(".dat"));
        if !ours || file != info && member.is_none_or(|number| number.parse::<u32>().is_err()) {
            return Err(Error::file(
                folder,
                None,
                format!(
                    "holds {file:?}, which is no part of an earlier export; choose another folder"
                ),
            ));
        }
    }
    Ok(())
}

impl Arguments {
    pub fn run(&self) -> Outcome {
        let name = self.output.file_name().and_then(|name| name.to_str());
        let name =
            name.ok_or_else(|| Error::file(&self.output, None, "must end in the name of the set"))?;
        check_replaceable(&self.output, name)?;
        let extraction = self.physics.extraction_with(&self.columns, Some(&self.method))?;
        let bar = output::progress("exporting", STEPS as usize);
        let advance = |share: f64| bar.inc((share * STEPS) as u64);
        let set =
            extraction.export(name, self.x_min, self.q2.as_ref().map(Range::to_f64), advance)?;
        drop(bar);
        files::replace_folder(&self.output, &set)?;
        for note in set[0].1.lines().filter_map(|line| line.strip_prefix("Note: ")) {
            output::tell("warning", note.trim_matches('\''));
        }
        output::tell(
            "note",
            &format!("wrote {}; members: {}", self.output.display(), set.len() - 1),
        );
        Ok(Status::Done)
    }
}
