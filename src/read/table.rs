//! Plain tables, as people type them or spreadsheets save them.

use super::{
    column::{Column, Role, is_no_unit, is_unit},
    fortran::separated,
    header::{Header, Row},
    layout::{Layout, Line, comment, names, shape, split, without_remark},
    options::ReadOptions,
    text::{MAX_ROWS, is_numeric, shown},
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

pub struct Skipped<'a> {
    pub line: usize,
    pub text: &'a str,
    /// Whether it stands where a row could, or looks like one.
    pub could_be_a_row: bool,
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

fn is_ruler(line: &str, marks: &str) -> bool {
    line.chars().all(|mark| mark.is_whitespace() || marks.contains(mark))
}

/// Single dashes are missing values, and no rule.
fn is_blank(line: &str) -> bool {
    let are_cells =
        || line.contains('-') && !line.contains("--") && !line.contains('|') && line.trim() != "-";
    is_ruler(line, ",;|\"-=:+_") && !are_cells()
}

/// Whether a line starts as a number does, or as the stars that Fortran prints for one.
fn starts_like_a_row(line: &str) -> bool {
    let mut cells = line.split(|mark: char| mark.is_whitespace() || ",;|\"".contains(mark));
    let is_number = |cell: &str| {
        let digits = cell.trim_start_matches(['+', '-', '.', '*']);
        is_numeric(cell) || digits.starts_with(|first: char| first.is_ascii_digit())
    };
    cells.find(|cell| !cell.trim_matches('*').is_empty()).is_some_and(is_number)
}

/// Whether words between blanks are more like the names of columns than like a message.
fn are_labels(names: &[String]) -> bool {
    let is_telling =
        |name: &String| Role::of(name) != Role::Unknown || name.contains(['_', '2', '[']);
    let differ = names.windows(2).all(|pair| pair[0] != pair[1]);
    differ && (names.iter().any(is_telling) || names.iter().all(|name| name.len() <= 4))
}

/// Adds a line of units to the names. False if the line holds anything else as well.
fn add_units(names: &mut [String], line: &str, delimiter: char) -> Result<bool, String> {
    let cells = split(line, delimiter);
    let units: Vec<&str> =
        cells.iter().map(|cell| cell.trim_matches(['[', ']', '(', ')'])).collect();
    let is_known = |unit: &&str| is_unit(unit) || is_no_unit(unit);
    if delimiter != ' ' || units.len() == names.len() {
        for (name, unit) in names.iter_mut().zip(&units).filter(|(_, unit)| is_unit(unit)) {
            *name += &format!(" [{unit}]");
        }
    } else if let Some(unit) =
        units.iter().find(|unit| is_unit(unit) && !unit.to_lowercase().starts_with("gev"))
    {
        return Err(format!("the unit {} is under no one column; write it in a name", shown(unit)));
    }
    Ok(units.iter().all(is_known) && units.iter().any(|unit| is_unit(unit)))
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
        let lines = (1..).zip(text.lines()).filter(|(_, line)| !is_blank(line));
        let mut lines: Vec<Line> = lines.take(MAX_ROWS + 1).collect();
        if lines.len() > MAX_ROWS {
            let problem = format!("the table has more than the limit of {MAX_ROWS} rows");
            return Err(Error::file(path, None, problem));
        }
        let Layout { delimiter, width, header, start } = Layout::of(&lines);
        if header.is_none() && options.columns.is_none() {
            let problem = format!("no header names the columns x and Q2; {}", Remedy::Columns);
            return Err(Error::file(path, lines.get(start).map(|line| line.0), problem));
        }
        // A header in other words is known by its place, just above the rows.
        let header = header.or_else(|| {
            let (place, text) = (start.checked_sub(1)?, lines[start - 1].1);
            let names = names(text, delimiter);
            (names.len() == width
                && !starts_like_a_row(text)
                && (delimiter != ' ' || are_labels(&names)))
            .then_some((place, names))
        });
        let header_line = header.as_ref().map(|(place, _)| lines[*place]);
        let heads_rows = header.as_ref().is_some_and(|(place, _)| *place < start);
        let mut own = header.map(|(_, names)| names).unwrap_or_default();

        let mut titles: Vec<Line> = lines.drain(..start).collect();
        titles.retain(|line| Some(*line) != header_line);
        let (mut skipped, mut commented_out) = (Vec::new(), Vec::new());
        for &(line, text) in
            titles.iter().filter(|line| comment(line.1).is_none() && !is_ruler(line.1, "*"))
        {
            let could_be_a_row = !heads_rows || starts_like_a_row(text);
            skipped.push(Skipped { line, text, could_be_a_row });
        }
        let mut keeps = |&(line, text): &Line<'a>| {
            if text.trim_start().starts_with(|first: char| first.is_ascii_digit()) {
                return true;
            }
            // Stars are a frame if they also stand above the table, and else may be an overflow.
            let is_row = |text: &str| shape(text) == Some((delimiter, width));
            let is_overflow = match comment(text) {
                _ if is_ruler(text, "*,;") => {
                    text.trim() != "*" && titles.iter().all(|title| title.1 != text)
                }
                Some(rest) if is_row(rest) => {
                    commented_out.push(line);
                    false
                }
                Some(_) => text.trim_start().starts_with('*') && is_row(text),
                None => {
                    return own.is_empty()
                        || header_line.is_none_or(|header| {
                            header.0 != line && header.1.trim() != text.trim()
                        });
                }
            };
            skipped.extend(is_overflow.then_some(Skipped { line, text, could_be_a_row: true }));
            false
        };
        titles.iter().filter(|line| comment(line.1).is_some()).for_each(|line| _ = keeps(line));
        lines.retain(keeps);

        let is_text = |text: &str| {
            !split(text, delimiter).iter().any(|cell| separated(cell).into_iter().any(is_numeric))
        };
        if let Some(&(line, text)) = lines.first().filter(|line| heads_rows && is_text(line.1)) {
            let all_units = add_units(&mut own, text, delimiter)
                .map_err(|problem| Error::file(path, Some(line), problem))?;
            skipped.extend((!all_units).then_some(Skipped { line, text, could_be_a_row: true }));
            lines.remove(0);
        }
        while let Some((line, text)) = lines.pop_if(|line| {
            line.1.trim_start().trim_start_matches('"').starts_with(char::is_alphabetic)
                && is_text(line.1)
        }) {
            skipped.push(Skipped { line, text, could_be_a_row: true });
        }
        skipped.sort_by_key(|skipped| skipped.line);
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
            doubt.zip(header_line).map(|(doubt, header)| at(header.0, doubt)).into_iter().collect();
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
            let is_decimal =
                cell.bytes().all(|byte| byte.is_ascii_digit() || b"+-.,eEdD% ".contains(&byte));
            let Some(mark) = cell.chars().find(|mark| is_decimal && ".,".contains(*mark)) else {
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
