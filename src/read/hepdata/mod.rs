//! HEPData's tables and records.

mod csv;
mod variable;
mod yaml;

use super::{
    format::Format,
    sheet::Sheet,
    text::{files_in, read_text},
};
use crate::Result;
use std::path::Path;

/// One sheet for each dependent variable of each table.
pub fn sheets<'a>(format: Format, text: &str, path: &Path) -> Result<Vec<Sheet<'a>>> {
    let files = match format {
        Format::HepdataCsv => return csv::sheets(text, path),
        Format::HepdataYaml => return yaml::sheets(text, path),
        _ if path.join("submission.yaml").exists() => vec![path.join("submission.yaml")],
        _ => files_in(path, &["yaml", "yml", "csv"])?,
    };
    let mut sheets = Vec::new();
    for file in files {
        let is_csv = file.extension().is_some_and(|own| own.eq_ignore_ascii_case("csv"));
        let read = if is_csv { csv::sheets } else { yaml::sheets };
        sheets.extend(read(&read_text(&file)?, &file)?);
    }
    Ok(sheets)
}
