//! Bytes to text and text to numbers: the one place that deals with encodings and spellings.

use super::limits::{self, MAX_BYTES, MAX_CELLS, MAX_LINE_BYTES, MAX_LINES};
use crate::{Error, Result};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use serde_saphyr::DuplicateKeyPolicy;
use std::{
    borrow::Cow,
    ffi::OsStr,
    fs,
    io::Read,
    path::{Path, PathBuf},
};

pub fn read_text(path: &Path) -> Result<String> {
    limits::check_files([path], path)?;
    // A pipe has no size until it is read.
    let mut bytes = Vec::new();
    let count =
        fs::File::open(path).and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes));
    limits::check_bytes(count.map_err(|error| Error::file(path, None, error))? as u64, path)?;
    let text = decode(&bytes).map_err(|it| Error::file(path, None, format!("the file is {it}")))?;
    limits::check(text.lines().count(), MAX_LINES, "lines", path)?;
    let longest = text.lines().map(str::len).max().unwrap_or(0);
    limits::check(longest, MAX_LINE_BYTES, "bytes in a line", path)?;
    Ok(text)
}

/// What a file is, if it is known to be no text that can be read.
fn foreign(bytes: &[u8]) -> Option<&'static str> {
    let has = |mark: &[u8]| bytes.windows(mark.len()).any(|window| window == mark);
    let is_tar = matches!(bytes.get(257..263), Some(b"ustar\0" | b"ustar "));
    Some(match bytes {
        [0x1f, 0x8b, ..] | [b'B', b'Z', b'h', _, b'1', b'A', b'Y', ..] | [0xfd, b'7', b'z', ..] => {
            "compressed; unpack it first"
        }
        [b'P', b'K', 3, 4, ..] if !has(b"xl/") && !has(b"opendocument.spreadsheet") => {
            "a ZIP archive; unpack it first"
        }
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            "a workbook, which is not read; save it as CSV"
        }
        [b'r', b'o', b'o', b't', 0, ..] => "in ROOT's format; use YAML or CSV",
        [b'%', b'P', b'D', b'F', b'-', ..] => "a PDF document, not a table",
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => "in UTF-32; save it as UTF-8",
        _ if is_tar => "a tar archive; unpack it first",
        _ => return None,
    })
}

/// Text with plain line ends, spaces and minus signs; or else what the file is.
fn decode(bytes: &[u8]) -> Result<String, &'static str> {
    foreign(bytes).map_or(Ok(()), Err)?;
    let encoding = match bytes {
        _ if Encoding::for_bom(bytes).is_some() => UTF_8, // `decode` follows the mark.
        [1..=255, 0, 1..=255, 0, ..] => UTF_16LE,
        [0, 1..=255, 0, 1..=255, ..] => UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => UTF_8,
        // Code pages agree on digits; a misread letter can only make a column go unrecognised.
        _ => WINDOWS_1252,
    };
    let text = encoding.decode(bytes).0;
    let text = text.trim_end_matches(['\0', '\u{1a}']);
    if text.contains('\0') {
        return Err("not text");
    }
    if text.trim().is_empty() {
        return Err("empty");
    }
    if text.is_ascii() && !text.contains('\r') {
        return Ok(text.to_owned());
    }
    let plain = |character| match character {
        '\r' => Some('\n'),
        '\u{2212}' | '\u{2013}' => Some('-'),
        '\u{a0}' | '\u{202f}' | '\u{2009}' => Some(' '),
        '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' => None,
        other => Some(other),
    };
    Ok(text.replace("\r\r\n", "\n").replace("\r\n", "\n").chars().filter_map(plain).collect())
}

/// A number as Rust spells it, from Fortran's 1.5D-3 or 1.5-103.
pub fn respelled(cell: &str) -> Cow<'_, str> {
    if cell.parse::<f64>().is_ok() {
        return cell.into();
    }
    let mut text = cell.replace(['D', 'd'], "e");
    let sign = text.len().saturating_sub(4);
    if let [.., b'0'..=b'9', b'+' | b'-', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9'] = text.as_bytes()
        && text.contains('.')
    {
        text.insert(sign, 'e');
    }
    text.into()
}

/// Whether a cell is a number, finite or not, with either decimal mark and perhaps a percent sign.
pub fn is_numeric(cell: &str) -> bool {
    respelled(&cell.trim_end_matches(['%', ' ']).replacen(',', ".", 1)).parse::<f64>().is_ok()
}

/// A finite number.
pub fn number(cell: &str) -> Option<f64> {
    let value = cell.parse().or_else(|_| respelled(cell.trim()).parse());
    value.ok().filter(|value: &f64| value.is_finite())
}

/// A cell as an error message shows it.
pub fn shown(cell: &str) -> String {
    format!("{:?}", cell.chars().take(40).collect::<String>())
}

/// A warning or a note, which names its place as an error does.
pub fn located(path: &Path, line: Option<usize>, text: impl ToString) -> String {
    Error::file(path, line, text).to_string()
}

/// Whether `word` is one of those in `list`, which blanks separate.
pub fn is_among(word: &str, list: &str) -> bool {
    list.split_whitespace().any(|known| known == word)
}

pub const MAX_LISTED: usize = 12;

/// The first dozen of these names, and how many more there are.
pub fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let mut names = names.into_iter();
    let first = names.by_ref().take(MAX_LISTED).map(shown).collect::<Vec<_>>().join(", ");
    match names.count() {
        0 => first,
        more => format!("{first} and {more} more"),
    }
}

/// The runs of letters and digits in `text`, in lower case.
pub fn words(text: &str) -> Vec<String> {
    let words = text.split(|mark: char| !mark.is_alphanumeric()).filter(|word| !word.is_empty());
    words.map(str::to_lowercase).collect()
}

/// A folder's files with these extensions, with Table2 before Table10.
pub fn files_in(folder: &Path, extensions: &[&str]) -> Result<Vec<PathBuf>> {
    let entries =
        fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut files: Vec<PathBuf> = entries.map_err(|error| Error::file(folder, None, error))?;
    let is_wanted = |own: &OsStr| extensions.iter().any(|it| own.eq_ignore_ascii_case(it));
    let is_hidden = |name: &OsStr| name.as_encoded_bytes().starts_with(b".");
    files.retain(|it| it.extension().is_some_and(is_wanted));
    files.retain(|it| !it.file_name().is_some_and(is_hidden));
    files.sort_by_key(|file| (file.as_os_str().len(), file.clone()));
    Ok(files)
}

/// Parses YAML documents; the parser's own budgets stop documents that nest or expand without end.
pub fn yaml<T: serde::de::DeserializeOwned>(
    text: &str,
    path: &Path,
    repeated_keys: DuplicateKeyPolicy,
) -> Result<Vec<T>> {
    let mut options = serde_saphyr::Options::default();
    options.with_snippet = false;
    options.duplicate_keys = repeated_keys;
    if let Some(budget) = &mut options.budget {
        (budget.max_nodes, budget.max_events) = (MAX_CELLS, 2 * MAX_CELLS);
    }
    serde_saphyr::from_str_multiple_with_options(text, options)
        .map_err(|error| Error::file(path, error.location().map(|at| at.line() as usize), error))
}
