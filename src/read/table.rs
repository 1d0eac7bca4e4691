//! Plain tables, as people type them or spreadsheets save them.

use super::{
    column::{Column, Role},
    fortran::separated,
    header::{Header, Row},
    layout::{Line, split, without_remark},
    lines::{Lines, Skipped},
    options::ReadOptions,
    text::{is_numeric, shown},
};
use crate::{Error, Remedy, Result, wording::counted};
use std::{borrow::Cow, path::Path};

pub struct Table<'a> {
    pub header: Header,
    /// The columns as the file names them, which the user's names may have replaced.
    pub own_columns: Vec<Column>,
    /// The titles and comments above the rows.
    pub titles: Vec<Line<'a>>,
    /// The lines, other than comments, that are neither header nor row.
    pub skipped: Vec<Skipped<'a>>,
    pub warnings: Vec<String>,
    pub rows: Rows<'a>,
}

#[derive(Clone)]
pub struct Rows<'a> {
    path: &'a Path,
    lines: std::vec::IntoIter<Line<'a>>,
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
    let mut columns: Vec<Column> = given.iter().map(|name| Column::new(name)).collect();
    let mut doubt = None;
    for (index, own) in own.iter().enumerate() {
        if index == columns.len() {
            columns.push(Column::new("-"));
        }
        let column = &mut columns[index];
        let is_quantity =
            |role: Role| role.is_observable() || [Role::X, Role::Y, Role::Q2].contains(&role);
        if own.role == Role::Statement {
            column.clone_from(own);
        } else if column.role != own.role
            && is_quantity(column.role)
            && is_quantity(own.role)
            && own.role != Role::Value
        {
            doubt.get_or_insert(format!(
                "takes the header's {} as {}",
                shown(&own.name),
                shown(&column.name)
            ));
        } else if column.unit.is_empty() && !column.is_in_percent() && column.role != Role::Skipped
        {
            let unit = if own.is_in_percent() { "%" } else { &own.unit };
            if !unit.is_empty() {
                *column = Column::new(&format!("{} [{unit}]", column.name));
            }
        }
    }
    (columns, doubt)
}

impl<'a> Table<'a> {
    pub fn new(text: &'a str, path: &'a Path, options: &ReadOptions) -> Result<Self> {
        let Lines {
            delimiter,
            width,
            header_line,
            names: mut own,
            titles,
            rows: lines,
            skipped,
            commented_out,
        } = Lines::sort(text, path, options.columns.is_some())?;
        let Some(&(first_line, first)) = lines.first() else {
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
        let at = |line: usize, text: String| format!("{}:{line}: {text}", path.display());
        let mut warnings: Vec<String> =
            doubt.zip(header_line).map(|(doubt, line)| at(line, doubt)).into_iter().collect();
        warnings.extend(commented_out.first().map(|&line| {
            at(line, format!("left out {} in comments", counted(commented_out.len(), "row")))
        }));
        let rows = Rows {
            path,
            lines: lines.into_iter(),
            delimiter,
            width: options.columns.as_ref().map_or(columns.len(), |given| width.max(given.len())),
            is_named: options.columns.is_none(),
            ends_in_flags: columns.last().is_some_and(|last| last.name == "flags"),
            first_line,
            decimal_mark: None,
        };
        let header = Header { path: path.to_owned(), columns, is_declared: false };
        Ok(Self { header, own_columns, titles, skipped, warnings, rows })
    }

    /// A message that names the skipped lines which could be rows, or those which could not.
    pub fn skipped_lines(&self, could_be_rows: bool) -> Option<String> {
        let mut lines = self.skipped.iter().filter(|line| line.could_be_a_row == could_be_rows);
        let Skipped { line, text, .. } = lines.next()?;
        let others: Vec<String> = lines.map(|other| other.line.to_string()).collect();
        let others = match others.len() {
            0 => String::new(),
            1 => format!(", and line {}", others[0]),
            2..=12 => format!(", and lines {}", others.join(", ")),
            more => format!(", and {more} more lines"),
        };
        let what = if could_be_rows { "line" } else { "title" };
        Some(format!(
            "{}:{line}: left out the {what} {}{others}",
            self.header.path.display(),
            shown(text.trim())
        ))
    }
}

impl<'a> Rows<'a> {
    fn cells(&mut self, line: usize, text: &'a str) -> Result<Vec<Cow<'a, str>>, String> {
        let (text, width) = (without_remark(text), self.width);
        let mut cells = split(text, self.delimiter);
        if self.delimiter == ' ' && cells.len() < width {
            let pieces: Vec<&str> = text.split_whitespace().flat_map(separated).collect();
            if pieces.len() == width {
                cells = pieces.into_iter().map(Cow::from).collect();
            }
        }
        let are_words = |flags: &[Cow<str>]| !flags.iter().any(|flag| is_numeric(flag));
        if self.ends_in_flags
            && self.delimiter == ' '
            && cells.get(width - 1..).is_some_and(are_words)
        {
            cells.resize(width, "".into());
        }
        // Between blanks a missing cell shifts the rest, so the count must be exact there.
        if cells.len() > width && self.is_named || self.delimiter == ' ' && cells.len() != width {
            let advice = match self.is_named && line == self.first_line {
                true => format!("; if the header is at fault, {}", Remedy::Columns),
                false => String::new(),
            };
            let cells = counted(cells.len(), "cell");
            return Err(format!("the row has {cells} where {width} are expected{advice}"));
        }
        for cell in &mut cells {
            let is_decimal = cell
                .bytes()
                .all(|byte| matches!(byte, b'+'..=b'9' | b'e' | b'E' | b'd' | b'D' | b'%' | b' '));
            let Some(mark) = cell.chars().find(|mark| is_decimal && matches!(mark, '.' | ','))
            else {
                continue;
            };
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

impl<'a> Iterator for Rows<'a> {
    type Item = Result<Row<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        let (line, text) = self.lines.next()?;
        let cells =
            self.cells(line, text).map_err(|problem| Error::file(self.path, Some(line), problem));
        Some(cells.map(|cells| Row { line, cells }))
    }
}
