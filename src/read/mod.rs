//! Readers for the files that users bring. `docs/formats.md` describes them.

mod columns;
mod cteq;
mod grid;
mod hepdata;
mod lhapdf;
mod measurements;
mod pdf;
mod plain;
#[cfg(test)]
mod properties;
mod results;
mod table;
mod text;
mod xfitter;

pub(crate) use columns::Role;
pub(crate) use grid::{GridBlock, f2_grid};
pub use measurements::{Data, Measurement};
pub(crate) use pdf::{GLUON, PdfTable, SetCoupling, pdf_table};
pub(crate) use results::{Computed, ResultCell, results};
pub(crate) use table::Table;
pub(crate) use text::read_text;

use crate::{Error, Result};
use std::path::Path;

/// What a file cannot say for itself.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The names of a plain table's first columns, in place of a header; `-` skips one.
    pub columns: Option<Vec<String>>,
    /// Whether a plain table's errors are in percent.
    pub percent: bool,
    /// R = F_L/(F2 - F_L), which turns reduced cross sections into F2.
    pub r: Option<f64>,
    /// Whether reduced cross sections stay as they are, each with its y, for a fit that predicts
    /// F_L. A file that has both then gives its cross sections, and not its F2.
    pub keep_cross_sections: bool,
    /// The errors that are correlated, in place of those that their names show to be; `*` stands
    /// for any characters.
    pub correlated: Option<Vec<String>>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Format {
    Model,
    Table,
    HepdataYaml,
    HepdataCsv,
    HepdataRecord,
    Xfitter,
    Lhapdf,
    Cteq,
}

/// The format of a file or folder, judged by content, and a file's text.
pub(crate) fn detect(path: &Path) -> Result<(Format, String)> {
    if path.is_dir() {
        let format = match text::files_in(path, &["info"])?.is_empty()
            && text::files_in(path, &["dat"])?.is_empty()
        {
            true if text::files_in(path, &["yaml", "yml", "csv"])?.is_empty() => {
                return Err(Error::file(
                    path,
                    None,
                    "this folder is neither a HEPData record nor an LHAPDF set",
                ));
            }
            true => Format::HepdataRecord,
            false => Format::Lhapdf,
        };
        return Ok((format, String::new()));
    }
    let text = read_text(path)?;
    Ok((format_of(&text, path), text))
}

fn format_of(text: &str, path: &Path) -> Format {
    let any_line =
        |test: &dyn Fn(&str) -> bool| text.lines().take(500).any(|line| test(line.trim()));
    let key = |line: &str, name: &str, mark: char| {
        let rest = line.trim_start_matches(['"', '\'']).strip_prefix(name);
        rest.is_some_and(|rest| rest.trim_start_matches(['"', '\'', ' ', '\t']).starts_with(mark))
    };
    if text.contains("dependent_variables") || any_line(&|line| key(line, "data_file", ':')) {
        Format::HepdataYaml
    } else if any_line(&|line| line.trim_start_matches('"').starts_with("#: ")) {
        Format::HepdataCsv
    } else if any_line(&|line| {
        line.get(..5).is_some_and(|start| start.eq_ignore_ascii_case("&data"))
    }) {
        Format::Xfitter
    } else if any_line(&|line| {
        ["PdfType", "Format", "SetDesc"].iter().any(|name| key(line, name, ':'))
    }) {
        Format::Lhapdf
    } else if any_line(&|line| line.contains("Ordr,")) {
        Format::Cteq
    } else if path.extension() == Some("toml".as_ref())
        || any_line(&|line| key(line, "format", '='))
    {
        Format::Model
    } else {
        Format::Table
    }
}
