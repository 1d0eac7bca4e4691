//! Plain tables, as people type them or spreadsheets save them.

use super::{
    Column, Header, ReadOptions, Role, Row,
    fortran::separated,
    header::wrong_width,
    is_numeric,
    layout::{split, without_remark},
    lines::{Lines, left_out, rows_in_comments},
    located, shown,
};
use crate::{Error, Remedy, Result};
use std::{borrow::Cow, path::Path};

pub struct Table<'a> {
    pub header: Header,
    /// The columns as the file names them, which the user's names may have replaced.
    pub own_columns: Vec<Column>,
    pub lines: Lines<'a>,
    pub warnings: Vec<String>,
    /// On the titles that were left out.
    pub note: Option<String>,
    splitter: Splitter,
}

/// Cuts rows into cells.
#[derive(Clone, Copy)]
struct Splitter {
    delimiter: char,
    width: usize,
    /// Whether the width is the header's, which no row may exceed.
    is_named: bool,
    /// Our own tables end in flags, which may be no word or several.
    ends_in_flags: bool,
    first_line: usize,
    /// The decimal mark seen so far, and its line.
    decimal_mark: Option<(char, usize)>,
}

/// The user's names in place of the file's, which keep their units and their statements.
fn renamed(own: &[Column], given: &[String]) -> (Vec<Column>, Option<String>) {
    let column = |name: &String| Column::new(if name.trim().is_empty() { "-" } else { name });
    let mut columns: Vec<Column> = given.iter().map(column).collect();
    let mut doubt = None;
    for (index, own) in own.iter().enumerate() {
        if index == columns.len() {
            columns.push(Column::new("-"));
        }
        let column = &mut columns[index];
        let is_quantity = |role: Role| role.is_observable() || role.is_kinematic();
        let differs = column.role != own.role && own.role != Role::Value;
        let unit = if own.is_in_percent() { "%" } else { &own.unit };
        let has_unit = !column.unit.is_empty() || column.is_in_percent();
        if own.role == Role::Statement {
            column.clone_from(own);
        } else if differs && is_quantity(column.role) && is_quantity(own.role) {
            let (old, new) = (shown(&own.name), shown(&column.name));
            doubt.get_or_insert(format!("takes the header's {old} as {new}"));
        } else if !has_unit && !unit.is_empty() && column.role != Role::Skipped {
            *column = Column::new(&format!("{} [{unit}]", column.name));
        }
    }
    (columns, doubt)
}

impl<'a> Table<'a> {
    pub fn new(text: &'a str, path: &Path, options: &ReadOptions) -> Result<Self> {
        let mut lines = Lines::sort(text, path, options.columns.is_some())?;
        let (own, width) = (&mut lines.names, lines.width);
        let Some(&(first_line, first)) = lines.rows.first() else {
            return Err(Error::file(path, None, "the table has no rows"));
        };
        // R's `write.table` starts a row with a name in quotes, which its header leaves out.
        if first.starts_with('"') && first.matches('"').count() == 2 && width == own.len() + 1 {
            own.insert(0, "-".into());
        }

        let own_columns: Vec<Column> = own.iter().map(|name| Column::new(name)).collect();
        let (columns, doubt) = match &options.columns {
            Some(given) => renamed(&own_columns, given),
            None => (own_columns.clone(), None),
        };
        let comments = rows_in_comments(&lines.commented_out, path);
        let doubt = doubt.map(|doubt| located(path, lines.header_line, doubt));
        let strays = left_out(&lines.strays, "line", path);
        let warnings = [strays, doubt, comments].into_iter().flatten().collect();
        let splitter = Splitter {
            delimiter: lines.delimiter,
            width: options.columns.as_ref().map_or(columns.len(), |given| width.max(given.len())),
            is_named: options.columns.is_none(),
            ends_in_flags: columns.last().is_some_and(|last| last.name == "flags"),
            first_line,
            decimal_mark: None,
        };
        let header = Header { path: path.to_owned(), columns, is_declared: false };
        let note = left_out(&lines.skipped_titles, "title", path);
        Ok(Self { header, own_columns, lines, warnings, note, splitter })
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = Result<Row<'a>>> + use<'a> {
        let (mut splitter, path) = (self.splitter, self.header.path.clone());
        self.lines.rows.clone().into_iter().map(move |(line, text)| {
            let cells = splitter.cells(line, text);
            Ok(Row { line, cells: cells.map_err(|it| Error::file(&path, Some(line), it))? })
        })
    }
}

impl Splitter {
    fn cells<'a>(&mut self, line: usize, text: &'a str) -> Result<Vec<Cow<'a, str>>, String> {
        let (text, width) = (without_remark(text), self.width);
        let mut cells = split(text, self.delimiter);
        if self.delimiter == ' ' && cells.len() < width {
            let pieces: Vec<&str> = text.split_whitespace().flat_map(separated).collect();
            if pieces.len() == width {
                cells = pieces.into_iter().map(Cow::from).collect();
            }
        }
        let are_words = |flags: &[Cow<str>]| !flags.iter().any(|flag| is_numeric(flag));
        let has_flags = self.ends_in_flags && self.delimiter == ' ';
        if has_flags && cells.get(width - 1..).is_some_and(are_words) {
            cells.resize(width, "".into());
        }
        // Between blanks a missing cell shifts the rest, so the count must be exact there.
        if cells.len() > width && self.is_named || self.delimiter == ' ' && cells.len() != width {
            let advice = match self.is_named && line == self.first_line {
                true => format!("; if the header is at fault, {}", Remedy::Columns),
                false => String::new(),
            };
            return Err(wrong_width(cells.len(), width) + &advice);
        }
        for cell in &mut cells {
            let is_decimal =
                cell.chars().all(|it| it.is_ascii_digit() || "+-.,eEdD% ".contains(it));
            let mark = cell.chars().find(|mark| is_decimal && matches!(mark, '.' | ','));
            let Some(mark) = mark else { continue };
            let (usual, first) = *self.decimal_mark.get_or_insert((mark, line));
            if mark != usual || cell.contains(',') && cell.contains('.') {
                return Err(format!(
                    "{} is ambiguous, since line {first} has the other of '.' and ','; use one decimal mark, and no thousands separators",
                    shown(cell)
                ));
            }
            if mark == ',' {
                *cell = cell.replace(',', ".").into();
            }
        }
        Ok(cells)
    }
}
