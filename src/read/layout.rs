//! How a plain table is laid out: its separator, its header, and the line where its rows start.

use super::{
    Column, Role, error_name::is_error, fortran::separated, is_numeric, limits::MAX_COLUMNS,
};
use std::borrow::Cow;

/// A space stands for any run of blanks.
const DELIMITERS: [char; 5] = [';', '\t', ',', '|', ' '];
const COMMENT_MARKS: [&str; 5] = ["#", "!", "%", "//", "* "];
const SPREADSHEET_ERRORS: &str = "#DIV/0! #N/A #NAME? #NULL! #NUM! #REF! #VALUE!";
/// Between blanks, these stand between a value and its error, and are no cells.
const PLUS_OR_MINUS: [&str; 3] = ["±", "+-", "+/-"];
/// The header is looked for among this many lines at each end of the file.
const HEADER_SEARCH: usize = 1000;
/// This many rows show what a usual one looks like.
const SAMPLE: usize = 25;

/// A line's number and its text.
pub type Line<'a> = (usize, &'a str);

pub struct Layout {
    pub delimiter: char,
    /// The cells in a usual row.
    pub width: usize,
    /// The header's place among the lines, and its names.
    pub header: Option<(usize, Vec<String>)>,
    /// The place of the first line that is no title.
    pub start: usize,
}

/// The text of a comment. A spreadsheet's error value is a bad cell, and no comment.
pub fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start().trim_start_matches('"');
    // Before anything but a word, stars may be a number that overflowed.
    let starred = line.strip_prefix('*').map(|rest| rest.trim_start_matches('*'));
    let starred = starred.filter(|rest| rest.trim_start().starts_with(char::is_alphabetic));
    let text = starred.or_else(|| COMMENT_MARKS.iter().find_map(|mark| line.strip_prefix(mark)));
    text.filter(|_| !SPREADSHEET_ERRORS.split(' ').any(|error| line.starts_with(error)))
}

/// A row without the remark that may follow it.
pub fn without_remark(line: &str) -> &str {
    let starts_one = |&(at, _): &(usize, &str)| {
        line[..at].ends_with([' ', '\t']) && comment(&line[at..]).is_some()
    };
    line.match_indices(['#', '!']).find(starts_one).map_or(line, |(at, _)| &line[..at])
}

pub fn split(line: &str, delimiter: char) -> Vec<Cow<'_, str>> {
    let mut cells: Vec<Cow<str>> = if delimiter == ' ' {
        let cells = line.split_whitespace().filter(|cell| !PLUS_OR_MINUS.contains(cell));
        cells.map(|cell| cell.trim_matches('"').into()).collect()
    } else if line.contains('"') {
        let mut reader = csv::ReaderBuilder::new();
        reader.has_headers(false).delimiter(delimiter as u8).buffer_capacity(line.len() + 1);
        let record = reader.from_reader(line.as_bytes()).records().next().and_then(Result::ok);
        let cells = record.iter().flatten();
        cells.map(|cell| cell.trim().trim_matches('"').to_owned().into()).collect()
    } else {
        line.split(delimiter).map(|cell| cell.trim().into()).collect()
    };
    cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
    cells
}

/// A header's names. No separator counts inside brackets, and between blanks a unit or a sign
/// belongs to the name before it.
pub fn names(line: &str, delimiter: char) -> Vec<String> {
    let line = comment(line).unwrap_or(line).trim_start_matches('#');
    let mut names: Vec<String> = Vec::new();
    let mut is_open = false;
    for cell in split(line, delimiter) {
        let attaches = cell.starts_with(['[', '(']) || ["+", "-", "%"].contains(&&*cell);
        match names.last_mut() {
            _ if delimiter == ' ' && cell.chars().all(|mark| "*#".contains(mark)) => {}
            Some(last) if is_open || delimiter == ' ' && attaches => {
                *last += &format!("{delimiter}{cell}");
            }
            _ => names.push(cell.to_string()),
        }
        let last = cell.chars().rfind(|&mark| "[(])".contains(mark));
        is_open = last.map_or(is_open, |mark| "[(".contains(mark));
    }
    names
}

/// The separator and the number of cells, if at least two cells are numbers, and a third of those
/// that are filled.
pub fn shape(line: &str) -> Option<(char, usize)> {
    DELIMITERS.into_iter().find_map(|delimiter| {
        let cells = split(without_remark(line), delimiter);
        let pieces = || cells.iter().flat_map(|cell| separated(cell)).filter(|it| !it.is_empty());
        let numeric = pieces().filter(|cell| is_numeric(cell)).count();
        // "1,5 2,5" is two numbers with decimal commas, and "1 2\t3" is three.
        let has_several =
            |cell: &Cow<str>| cell.contains(' ') && cell.split_whitespace().all(is_numeric);
        let share = if numeric >= 4 { 3 } else { 2 };
        (numeric >= 2 && share * numeric >= pieces().count() && !cells.iter().any(has_several))
            .then_some((delimiter, cells.len()))
    })
}

fn names_the_kinematics(names: &[String]) -> bool {
    let has = |wanted: &[Role]| names.iter().any(|name| wanted.contains(&Role::of(name)));
    names.len() <= MAX_COLUMNS && has(&[Role::X]) && has(&[Role::Q2, Role::Q])
}

impl Layout {
    pub fn of(lines: &[Line]) -> Self {
        let row_shape =
            |place: usize| shape(lines[place].1).filter(|_| comment(lines[place].1).is_none());
        let head = 0..lines.len().min(HEADER_SEARCH);
        let rows = head.clone().filter_map(|place| Some((place, row_shape(place)?)));
        let rows: Vec<(usize, (char, usize))> = rows.take(SAMPLE).collect();
        let alike = |shape: &(char, usize)| rows.iter().filter(|row| row.1 == *shape).count();
        let usual = rows.iter().map(|row| row.1).max_by_key(alike);
        let (delimiter, width) = usual.unwrap_or((' ', 0));
        let first = rows.iter().find(|row| Some(row.1) == usual).map_or(head.end, |row| row.0);

        let head = 0..rows.get(SAMPLE - 1).map_or(head.end, |row| row.0);
        let tail = (head.end..lines.len()).rev().take(HEADER_SEARCH);
        let texts = head.filter(|&place| rows.iter().all(|row| row.0 != place));
        let candidates = texts.chain(tail.take_while(|&place| row_shape(place).is_none()));
        let candidates = candidates.filter(|&place| lines[place].1.contains(['x', 'X']));
        let header = |place: usize| {
            let tried = std::iter::once(delimiter).chain(DELIMITERS);
            let mut tried = tried.map(|delimiter| (place, names(lines[place].1, delimiter)));
            tried.find(|(_, names)| names_the_kinematics(names))
        };
        // The best has a name for each cell, is above the rows, and has the fewest words that mean
        // nothing; then it is no comment, and is nearest.
        let header = candidates.filter_map(header).min_by_key(|(place, names)| {
            let is_comment = comment(lines[*place].1).is_some();
            let columns = names.iter().map(|name| Column::new(name));
            let unknown = columns.filter(|it| it.role == Role::Unknown && !is_error(it)).count();
            let unknown = if names.len() == width { unknown } else { 0 };
            (names.len() != width, *place > first, unknown, is_comment, place.abs_diff(first))
        });

        // A few lines of numbers may stand above a header; more of them are rows above a footer.
        let first_numbers = rows.first().map_or(lines.len(), |row| row.0);
        let start = header.as_ref().map_or(first_numbers, |&(place, _)| {
            let above = rows.iter().filter(|row| row.0 < place && Some(row.1) == usual).count();
            let rows_follow = rows.last().is_none_or(|row| row.0 > place);
            if rows_follow && above <= 2 { place + 1 } else { first_numbers }
        });
        Self { delimiter, width, header, start }
    }
}
