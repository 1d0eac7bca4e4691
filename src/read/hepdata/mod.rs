//! HEPData's tables and records.

mod csv;
mod variable;
mod yaml;

use super::{
    Sheet,
    format::is_hepdata_yaml,
    limits::{self, MAX_RECORD_COLUMNS},
    text::{files_in, read_text},
};
use crate::Result;
use std::path::{Path, PathBuf};

/// The one file whose `text` this is, or those of a record's folder, each with its text.
pub fn files(text: String, path: &Path) -> Result<Vec<(PathBuf, String)>> {
    let files = match path.join("submission.yaml") {
        _ if !path.is_dir() => return Ok(vec![(path.to_owned(), text)]),
        index if index.exists() => vec![index],
        _ => files_in(path, &["yaml", "yml", "csv"])?,
    };
    limits::check_files(&files, path)?;
    files.into_iter().map(|file| read_text(&file).map(|text| (file, text))).collect()
}

/// One sheet for each dependent variable of each table.
#[derive(Default)]
pub struct Record<'a> {
    pub sheets: Vec<Sheet<'a>>,
    columns: usize,
}

impl<'a> Record<'a> {
    pub fn of(files: &'a [(PathBuf, String)]) -> Result<Self> {
        let mut record = Self::default();
        for (path, text) in files {
            let read = if is_hepdata_yaml(text) { yaml::read } else { csv::read };
            read(text, path, &mut record)?;
        }
        Ok(record)
    }

    fn add(&mut self, sheet: Sheet<'a>) -> Result<()> {
        self.columns += sheet.header.columns.len();
        limits::check(self.columns, MAX_RECORD_COLUMNS, "columns in all", &sheet.header.path)?;
        self.sheets.push(sheet);
        Ok(())
    }
}
