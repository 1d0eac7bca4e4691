//! The largest inputs. Below all of these, a command stays within 2 GB.

use crate::{Error, Result};
use std::path::Path;

/// Of a file, or of all the files of a record.
pub const MAX_BYTES: u64 = 64 << 20;
pub const MAX_LINES: usize = 4_000_000;
pub const MAX_LINE_BYTES: usize = 4 << 20;
pub const MAX_ROWS: usize = 1_000_000;
/// Of a table that is audited.
pub const MAX_RESULTS: usize = 1_000_000;
pub const MAX_COLUMNS: usize = 10_000;
pub const MAX_RECORD_COLUMNS: usize = 500_000;
/// Of a table, a record or a PDF set; in YAML, keys and lists count too.
pub const MAX_CELLS: usize = 10_000_000;

pub fn check(count: usize, limit: usize, things: &str, path: &Path) -> Result<()> {
    let problem = || format!("has more than the limit of {limit} {things}");
    if count > limit { Err(Error::file(path, None, problem())) } else { Ok(()) }
}

pub fn check_table(rows: usize, columns: usize, path: &Path) -> Result<()> {
    check(columns, MAX_COLUMNS, "columns", path)?;
    check(rows, MAX_ROWS, "rows", path)?;
    check(rows * columns, MAX_CELLS, "cells, or rows times columns", path)
}

pub fn check_bytes(bytes: u64, path: &Path) -> Result<()> {
    check(bytes.div_ceil(1 << 20) as usize, (MAX_BYTES >> 20) as usize, "MiB", path)
}

/// Checks the size of the `files` together, before any is read.
pub fn check_files(files: impl IntoIterator<Item = impl AsRef<Path>>, path: &Path) -> Result<()> {
    let sizes = files.into_iter().filter_map(|file| Some(file.as_ref().metadata().ok()?.len()));
    check_bytes(sizes.sum(), path)
}
