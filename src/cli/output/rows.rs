//! Rows as a table, CSV or JSON.

use clap::ValueEnum;
use f2gluon::internal::markup::printable;
use std::fmt::Write;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Table,
    Csv,
    Json,
}

#[derive(Clone, Copy)]
pub enum Cell<'a> {
    /// A table shows so many significant digits; the other formats lose none.
    Float(f64, usize),
    /// A number that is already spelled.
    Number(&'a str),
    Text(&'a str),
}

/// One column's cells in a block of rows.
pub enum Column<'a> {
    /// As for `Cell::Float`.
    Floats(&'a [f64], usize),
    Cells(&'a [Cell<'a>]),
    Constant(Cell<'a>),
}

impl Column<'_> {
    #[inline(always)]
    fn cell(&self, row: usize) -> Cell<'_> {
        match *self {
            Self::Floats(values, digits) => Cell::Float(values[row], digits),
            Self::Cells(cells) => cells[row],
            Self::Constant(cell) => cell,
        }
    }
}

pub struct Rows {
    pub format: Format,
    /// Names, and widths in a table; a negative width aligns left.
    pub columns: Vec<(&'static str, isize)>,
}

/// For reading: plain where that is short, and with an exponent elsewhere.
fn significant(value: f64, digits: usize) -> String {
    let scientific = format!("{value:.*e}", digits - 1);
    match scientific.split_once('e').and_then(|(_, exponent)| exponent.parse::<isize>().ok()) {
        _ if value == 0.0 => "0".into(),
        Some(exponent) if (-2..digits as isize).contains(&exponent) => {
            format!("{value:.*}", (digits as isize - 1 - exponent) as usize)
        }
        _ => scientific,
    }
}

/// Quoted if need be, and never taken for a formula by a spreadsheet.
fn csv_text(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    let text = format!("{guard}{}", printable(text));
    if text.contains([',', '"', '\n', ';']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}

#[inline(always)]
fn push_csv<'a>(out: &mut String, cells: impl Iterator<Item = Cell<'a>>) {
    let is_plain = |text: &str| text.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b' '));
    let mut buffer = zmij::Buffer::new();
    for cell in cells {
        match cell {
            Cell::Float(value, _) if value.is_finite() => out.push_str(buffer.format_finite(value)),
            Cell::Float(..) | Cell::Text("") => {}
            Cell::Number(text) => out.push_str(text),
            Cell::Text(text) if is_plain(text) => out.push_str(text),
            Cell::Text(text) => out.push_str(&csv_text(text)),
        }
        out.push(',');
    }
    out.pop();
    out.push('\n');
}

impl Rows {
    pub fn header(&self) -> String {
        let mut header = String::new();
        match self.format {
            Format::Json => header += "{\"rows\": [",
            _ => self.push(
                &mut header,
                &self.columns.iter().map(|(name, _)| Cell::Text(name)).collect::<Vec<_>>(),
                true,
            ),
        }
        header
    }

    pub fn footer(&self) -> &'static str {
        if self.format == Format::Json { "\n]}\n" } else { "" }
    }

    /// The footer, which in JSON records the `settings`, and under a table the `physics`.
    pub fn footer_with(&self, settings: &serde_json::Value, physics: &str) -> String {
        match self.format {
            Format::Json => format!("\n],\n\"settings\": {settings}}}\n"),
            Format::Table => physics_line(physics),
            Format::Csv => String::new(),
        }
    }

    pub fn push(&self, out: &mut String, cells: &[Cell], is_first: bool) {
        self.push_row(out, cells.iter().copied().take(self.columns.len()), is_first);
    }

    /// Adds `count` rows.
    pub fn push_block(&self, out: &mut String, columns: &[Column], count: usize, is_first: bool) {
        for row in 0..count {
            self.push_row(out, columns.iter().map(|column| column.cell(row)), is_first && row == 0);
        }
    }

    #[inline(always)]
    fn push_row<'a>(
        &self,
        out: &mut String,
        cells: impl Iterator<Item = Cell<'a>>,
        is_first: bool,
    ) {
        match self.format {
            Format::Table => self.push_aligned(out, cells),
            Format::Csv => push_csv(out, cells),
            Format::Json => self.push_json(out, cells, is_first),
        }
    }

    fn push_aligned<'a>(&self, out: &mut String, cells: impl Iterator<Item = Cell<'a>>) {
        for (cell, &(_, width)) in cells.zip(&self.columns) {
            let text = match cell {
                Cell::Float(value, digits) if value.is_finite() => significant(value, digits),
                Cell::Float(..) => "-".into(),
                Cell::Number(text) | Cell::Text(text) => printable(text),
            };
            let size = width.unsigned_abs();
            let written = if width < 0 {
                write!(out, "{text:<size$}  ")
            } else {
                write!(out, "{text:>size$}  ")
            };
            written.expect("writing to a string cannot fail");
        }
        out.truncate(out.trim_end_matches(' ').len());
        out.push('\n');
    }

    fn push_json<'a>(
        &self,
        out: &mut String,
        cells: impl Iterator<Item = Cell<'a>>,
        is_first: bool,
    ) {
        let (mut buffer, mut before) =
            (zmij::Buffer::new(), if is_first { "\n{\"" } else { ",\n{\"" });
        for (cell, (name, _)) in cells.zip(&self.columns) {
            out.extend([std::mem::replace(&mut before, ", \""), name, "\": "]);
            match cell {
                Cell::Float(value, _) if value.is_finite() => {
                    out.push_str(buffer.format_finite(value))
                }
                Cell::Float(..) => out.push_str("null"),
                Cell::Number(text) => out.push_str(text),
                Cell::Text(text) => out.push_str(&serde_json::Value::from(text).to_string()),
            }
        }
        out.push('}');
    }

    /// A whole table, which `fill` gives row by row.
    pub fn whole(&self, fill: impl FnOnce(&mut dyn FnMut(&[Cell]))) -> String {
        let (mut text, mut is_first) = (self.header(), true);
        fill(&mut |cells| self.push(&mut text, cells, std::mem::take(&mut is_first)));
        text + self.footer()
    }
}

/// What ends a table: its order, scheme and coupling, as a comment.
pub fn physics_line(physics: &str) -> String {
    format!("# {}\n", printable(&physics.replace("αₛ", "alpha_s")))
}
