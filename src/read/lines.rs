//! What each line of a plain table is: a title, the header, its units, a comment or a row.

use super::{
    Line, Role,
    column::{is_no_unit, is_unit},
    fortran::separated,
    is_numeric,
    layout::{Layout, comment, names, shape, split},
    limits, located, shown,
    text::MAX_LISTED,
};
use crate::{Error, Remedy, Result, wording::counted};
use std::path::Path;

#[derive(Default)]
pub struct Lines<'a> {
    pub delimiter: char,
    /// The cells in a usual row.
    pub width: usize,
    pub header_line: Option<usize>,
    /// The header's names, with their units.
    pub names: Vec<String>,
    /// The titles and comments above the rows.
    pub titles: Vec<Line<'a>>,
    pub rows: Vec<Line<'a>>,
    /// The lines, other than comments, that are left out: plain titles, and those that stand where
    /// a row could, or look like one.
    pub skipped_titles: Vec<Line<'a>>,
    pub strays: Vec<Line<'a>>,
    /// The comments that hold a row.
    pub commented_out: Vec<usize>,
}

/// A message that names these lines, each of which is a `noun`, as left out.
pub fn left_out(lines: &[Line], noun: &str, path: &Path) -> Option<String> {
    let ((line, text), rest) = lines.split_first()?;
    let others: Vec<String> =
        rest.iter().take(MAX_LISTED).map(|(line, _)| line.to_string()).collect();
    let others = format!(", and {} more (lines {})", rest.len(), others.join(", "));
    let told = format!("left out the {noun} {}", shown(text.trim()));
    Some(located(path, Some(*line), if rest.is_empty() { told } else { told + &others }))
}

pub fn rows_in_comments(lines: &[usize], path: &Path) -> Option<String> {
    let told = format!("left out {} in comments", counted(lines.len(), "row"));
    lines.first().map(|&line| located(path, Some(line), told))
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

impl<'a> Lines<'a> {
    /// Unless the user names the columns, a header must name x and Q².
    pub fn sort(text: &'a str, path: &Path, is_named: bool) -> Result<Self> {
        let lines = (1..).zip(text.lines()).filter(|(_, line)| !is_blank(line));
        let mut lines: Vec<Line> = lines.collect();
        let Layout { delimiter, width, header, start } = Layout::of(&lines);
        limits::check_table(0, width, path)?;
        if header.is_none() && !is_named {
            let problem = format!("no header names the columns x and Q2; {}", Remedy::Columns);
            return Err(Error::file(path, lines.get(start).map(|line| line.0), problem));
        }
        // A header in other words is known by its place, just above the rows.
        let header = header.or_else(|| {
            let (place, text) = (start.checked_sub(1)?, lines[start - 1].1);
            let names = names(text, delimiter);
            let is_header = !starts_like_a_row(text) && (delimiter != ' ' || are_labels(&names));
            (names.len() == width && is_header).then_some((place, names))
        });
        let heads_rows = header.as_ref().is_some_and(|(place, _)| *place < start);
        let header_line = header.as_ref().map(|(place, _)| lines[*place].0);
        let names = header.map(|(_, names)| names).unwrap_or_default();
        let mut sorted = Self { delimiter, width, header_line, names, ..Self::default() };

        for (line, text) in lines.drain(..start).filter(|line| Some(line.0) != header_line) {
            sorted.titles.push((line, text));
            match sorted.is_content((line, text)) {
                true if !heads_rows || starts_like_a_row(text) => sorted.strays.push((line, text)),
                true => sorted.skipped_titles.push((line, text)),
                false => {}
            }
        }
        lines.retain(|line| Some(line.0) != header_line && sorted.is_content(*line));
        let is_text = |text: &str| {
            !split(text, delimiter).iter().flat_map(|cell| separated(cell)).any(is_numeric)
        };
        if let Some(&(line, text)) = lines.first().filter(|line| heads_rows && is_text(line.1)) {
            let all_units = add_units(&mut sorted.names, text, delimiter);
            if !all_units.map_err(|problem| Error::file(path, Some(line), problem))? {
                sorted.strays.push((line, text));
            }
            lines.remove(0);
        }
        let starts_with_a_word =
            |text: &str| text.trim_start_matches([' ', '\t', '"']).starts_with(char::is_alphabetic);
        while let Some(line) = lines.pop_if(|line| starts_with_a_word(line.1) && is_text(line.1)) {
            sorted.strays.push(line);
        }
        limits::check_table(lines.len(), width, path)?;
        sorted.strays.sort();
        Ok(Self { rows: lines, ..sorted })
    }

    /// False for a comment, a line of stars, or the header once more.
    fn is_content(&mut self, (line, text): Line<'a>) -> bool {
        if text.trim_start().starts_with(|first: char| first.is_ascii_digit() || first == '.') {
            return true;
        }
        let is_row = |text: &str| shape(text) == Some((self.delimiter, self.width));
        // Stars are a frame if they also stand above the table, and else may be an overflow.
        let may_overflow = match comment(text) {
            _ if is_ruler(text, "*,;") => {
                text.trim() != "*" && self.titles.iter().all(|title| title.1 != text)
            }
            Some(rest) if is_row(rest) => {
                self.commented_out.push(line);
                false
            }
            Some(_) => text.trim_start().starts_with('*') && is_row(text),
            None => return self.names.is_empty() || names(text, self.delimiter) != self.names,
        };
        self.strays.extend(may_overflow.then_some((line, text)));
        false
    }
}
