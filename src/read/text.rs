//! Bytes to text and text to numbers: the one place that deals with encodings and spellings.

use crate::{Error, Result};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use serde_saphyr::DuplicateKeyPolicy;
use std::{
    borrow::Cow,
    fs,
    io::Read,
    path::{Path, PathBuf},
};

const MAX_BYTES: u64 = 128 << 20;
pub const MAX_ROWS: usize = 2_000_000;
pub const MAX_COLUMNS: usize = 10_000;

pub fn read_text(path: &Path) -> Result<String> {
    let refuse = |problem: String| Error::file(path, None, problem);
    let too_large =
        || refuse(format!("the file is larger than the limit of {} MiB", MAX_BYTES >> 20));
    let file = fs::File::open(path).map_err(|error| refuse(error.to_string()))?;
    if file.metadata().is_ok_and(|metadata| metadata.len() > MAX_BYTES) {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    file.take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(|error| refuse(error.to_string()))?;
    if bytes.len() as u64 > MAX_BYTES {
        return Err(too_large());
    }
    decode(&bytes).map_err(|problem| refuse(problem.into()))
}

/// Text with plain line ends, spaces and minus signs.
pub fn decode(bytes: &[u8]) -> Result<String, &'static str> {
    let has = |mark: &[u8]| bytes.windows(mark.len()).any(|window| window == mark);
    let encoding = match bytes {
        [0x1f, 0x8b, ..] | [b'B', b'Z', b'h', _, b'1', b'A', b'Y', ..] | [0xfd, b'7', b'z', ..] => {
            return Err("the file is compressed; unpack it first");
        }
        [b'P', b'K', 3, 4, ..] if !has(b"xl/") && !has(b"opendocument.spreadsheet") => {
            return Err("the file is a ZIP archive; unpack it first");
        }
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            return Err("the file is a spreadsheet's workbook, which is not read; save it as CSV");
        }
        [b'r', b'o', b'o', b't', 0, ..] => {
            return Err("the file is in ROOT's format, which is not read; use YAML or CSV");
        }
        [b'%', b'P', b'D', b'F', b'-', ..] => {
            return Err("the file is a PDF document, not a table");
        }
        _ if bytes.get(257..263) == Some(b"ustar\0") || bytes.get(257..263) == Some(b"ustar ") => {
            return Err("the file is a tar archive; unpack it first");
        }
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err("the file is in UTF-32; save it as UTF-8");
        }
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
        return Err("the file is not text");
    }
    if text.trim().is_empty() {
        return Err("the file is empty");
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

/// The first dozen of these names, and how many more there are.
pub fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let mut names = names.into_iter();
    let first = names.by_ref().take(12).map(shown).collect::<Vec<_>>().join(", ");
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
    files.retain(|file| {
        let hidden = file.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
        !hidden
            && file
                .extension()
                .is_some_and(|own| extensions.iter().any(|wanted| own.eq_ignore_ascii_case(wanted)))
    });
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
        (budget.max_nodes, budget.max_events) = (20 * MAX_ROWS, 40 * MAX_ROWS);
    }
    serde_saphyr::from_str_multiple_with_options(text, options)
        .map_err(|error| Error::file(path, error.location().map(|at| at.line() as usize), error))
}
