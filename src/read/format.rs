//! Which format a file or a folder has, judged by its content.

use super::text::{files_in, read_text};
use crate::{Error, Result};
use std::path::Path;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Format {
    Model,
    Table,
    Hepdata,
    Xfitter,
    Lhapdf,
    Cteq,
}

/// The lines in which a format shows.
const HEAD: usize = 500;
const LHAPDF_6: &str = "the set's LHAPDF 6 form";
/// How a line starts, in lower case and without blanks or #, in formats that no reader here takes.
const UNSUPPORTED: [(&[&str], &str, &str); 7] = [
    (&["distance,tolerance", "alphasorder", "nextraflavours"], "in MSTW's own format", LHAPDF_6),
    (&["'version'", "'evolution:'"], "a set for LHAPDF 5", LHAPDF_6),
    (&["beginyoda"], "a YODA file", "the table's YAML or CSV"),
    (&["data_central:"], "in NNPDF's format for data", "HEPData's record"),
    (&["<!doctype", "<html", "<?xml"], "a web page or XML", "the table itself"),
    (&["{\"", "[{"], "JSON", "CSV, or HEPData's YAML"),
    (&["oidsha256:"], "a pointer of Git LFS", "the file that it stands for"),
];

/// The format, and a file's text.
pub fn detect(path: &Path) -> Result<(Format, String)> {
    if path.is_dir() {
        return Ok((of_folder(path)?, String::new()));
    }
    let text = read_text(path)?;
    let format = of_text(&text, path);
    let is_kept = |mark: &char| !mark.is_whitespace() && *mark != '#';
    let start = |line: &str| line.chars().take(80).filter(is_kept).collect();
    let mut starts: Vec<String> = text.lines().take(30).map(start).collect();
    starts.push(starts.concat().to_lowercase());
    let found = |mark: &&str| starts.iter().any(|line| line.to_lowercase().starts_with(mark));
    let foreign = UNSUPPORTED.iter().find(|(marks, ..)| marks.iter().any(found));
    if let Some((_, what, other)) = foreign.filter(|_| format == Format::Table) {
        let problem = format!("the file is {what}, which is not read; use {other}");
        return Err(Error::file(path, None, problem));
    }
    Ok((format, text))
}

fn of_folder(path: &Path) -> Result<Format> {
    let is_set = !files_in(path, &["info"])?.is_empty()
        || files_in(path, &["dat"])?.iter().any(|file| is_member(file));
    if is_set && !path.join("submission.yaml").exists() {
        Ok(Format::Lhapdf)
    } else if files_in(path, &["yaml", "yml", "csv"])?.is_empty() {
        Err(Error::file(path, None, "this folder is neither a HEPData record nor an LHAPDF set"))
    } else {
        Ok(Format::Hepdata)
    }
}

/// Whether the name is like SET_0000.dat.
fn is_member(path: &Path) -> bool {
    let name = path.to_string_lossy();
    let number = name.strip_suffix(".dat").and_then(|stem| stem.rsplit_once('_'));
    number.is_some_and(|(_, number)| number.len() == 4 && number.parse::<u16>().is_ok())
}

fn has_key(text: &str, names: &[&str], mark: char) -> bool {
    let keys = text.lines().take(HEAD).filter_map(|line| line.split_once(mark));
    keys.map(|(key, _)| key.trim().trim_matches(['"', '\''])).any(|key| names.contains(&key))
}

pub fn is_hepdata_yaml(text: &str) -> bool {
    text.contains("dependent_variables") || has_key(text, &["data_file"], ':')
}

fn of_text(text: &str, path: &Path) -> Format {
    let any_line =
        |test: &dyn Fn(&str) -> bool| text.lines().take(HEAD).any(|line| test(line.trim()));
    let opens_data = |line: &str| {
        let name = line.strip_prefix(['&', '$']).and_then(|rest| rest.get(..4));
        name.is_some_and(|name| name.eq_ignore_ascii_case("data"))
    };
    if is_hepdata_yaml(text) || any_line(&|line| line.trim_start_matches('"').starts_with("#: ")) {
        Format::Hepdata
    } else if any_line(&opens_data) {
        Format::Xfitter
    } else if has_key(text, &["PdfType", "SetDesc", "AlphaS_Type"], ':')
        || any_line(&|line| line.starts_with("Format") && line.contains("lhagrid"))
        || is_member(path) && any_line(&|line| line == "---")
    {
        Format::Lhapdf
    } else if any_line(&|line| line.contains("Ordr,")) {
        Format::Cteq
    } else if path.extension() == Some("toml".as_ref()) || has_key(text, &["format"], '=') {
        Format::Model
    } else {
        Format::Table
    }
}
