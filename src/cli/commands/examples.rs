//! `f2gluon examples`

use crate::cli::output::{self, Outcome, Status, files};
use clap::Args;
use f2gluon::{Error, internal::examples::FILES};
use std::{fs, path::PathBuf};

/// Write the synthetic files that the manual's commands read
#[derive(Args)]
#[command(after_help = "\
Example:
  f2gluon examples

It replaces no file that you have changed.")]
pub struct Arguments {
    /// The folder to put them in
    #[arg(value_name = "DIR", default_value = "examples")]
    folder: PathBuf,
}

impl Arguments {
    pub fn run(&self) -> Outcome {
        let all: Vec<_> =
            FILES.iter().map(|(name, text)| (self.folder.join(name), *text)).collect();
        for (path, text) in &all {
            if path.exists() && !fs::read(path).is_ok_and(|found| found == text.as_bytes()) {
                return Err(Error::file(
                    path,
                    None,
                    "is not the example, and would be overwritten",
                )
                .into());
            }
        }
        let mut written = String::new();
        for (path, text) in &all {
            let folder = path.parent().unwrap_or(&self.folder);
            fs::create_dir_all(folder).map_err(|error| Error::file(folder, None, error))?;
            files::write(path, text)?;
            written += &format!("{}\n", path.display());
        }
        output::conclude(&written, Status::Done)
    }
}
