//! Readers for the files that users bring. `docs/formats.md` describes them.
//!
//! Each format of measurements only lays its file out as `sheet`s. What a sheet holds is decided in
//! `subject`, what its columns mean in `column`, `error_name` and `error_owner`, and how its errors
//! add in `error_sum`.

mod column;
mod cteq;
mod data;
mod error_name;
mod error_owner;
mod error_sum;
mod format;
mod fortran;
mod grid;
mod header;
mod hepdata;
mod layout;
mod lhapdf;
mod limits;
mod lines;
mod measurement;
mod options;
mod partons;
mod plain;
mod results;
mod set_info;
mod set_subject;
mod sheet;
mod subject;
mod table;
mod text;
mod unused;
mod xfitter;

pub use data::Data;
pub(crate) use format::{Format, detect};
pub(crate) use grid::{GridBlock, f2_grid};
pub use measurement::Measurement;
pub use options::ReadOptions;
pub(crate) use partons::{GLUON, PdfTable};
pub(crate) use results::results;

// The terms that all readers share.
use column::{Column, Role};
use error_name::{Class, ErrorColumn, Side, Total, Unit};
use header::{Header, Row};
use layout::Line;
use partons::PdfBlock;
use sheet::Sheet;
use subject::{Subject, Verdict};
use table::Table;
use text::{is_among, is_numeric, located, number, shown, words};

use crate::{Error, Result};
use std::path::Path;

pub(crate) fn pdf_table(path: &Path, options: &ReadOptions) -> Result<PdfTable> {
    let neither = "is neither an LHAPDF set or member nor a CTEQ .tbl or .pds table";
    let mut table = match detect(path)? {
        (Format::Lhapdf, text) => lhapdf::read(&text, path)?,
        (Format::Cteq, text) => cteq::read(&text, path)?,
        _ => return Err(Error::file(path, None, neither)),
    };
    set_subject::judge(&mut table, path, options)?;
    Ok(table)
}
