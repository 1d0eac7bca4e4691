//! One dependent variable, which is the same in HEPData's YAML and in its CSV.

use crate::read::{
    column::{Column, Role},
    error_name::{ErrorColumn, Side},
    header::{Header, Row},
    sheet::Sheet,
    subject::Subject,
    text::number,
};
use std::{borrow::Cow, path::Path};

/// Names have their units in square brackets.
#[derive(Default)]
pub struct Variable {
    pub name: String,
    pub qualifiers: Vec<(String, String)>,
    /// Those of its table, which may have other variables too.
    pub reactions: Vec<String>,
    pub independent: Vec<String>,
    pub labels: Vec<String>,
    pub points: Vec<Point>,
}

pub struct Point {
    pub line: usize,
    /// The value of each independent variable.
    pub place: Vec<String>,
    pub value: String,
    /// Errors by their place among the labels, with their upper and lower sides.
    pub errors: Vec<(usize, [String; 2])>,
}

/// A bin stands for its midpoint.
pub fn midpoint(low: &str, high: &str) -> String {
    match (number(low), number(high)) {
        (Some(low), Some(high)) => format!("{:e}", (low + high) / 2.0),
        _ => format!("{low} TO {high}"),
    }
}

/// A qualifier's number, or the midpoint of its range.
fn qualifier_value(text: &str) -> String {
    let upper = text.to_uppercase();
    let hyphens = upper.match_indices('-').map(|(at, _)| (&upper[..at], &upper[at + 1..]));
    let mut ranges = upper.split_once(" TO ").into_iter().chain(hyphens);
    let range = ranges.find(|(low, high)| number(low).and(number(high)).is_some());
    range.map_or_else(|| text.to_owned(), |(low, high)| midpoint(low, high))
}

impl Variable {
    fn subject(&self) -> Subject {
        let mut subject = Subject::default();
        subject.tell("observable", &self.name);
        self.qualifiers.iter().for_each(|(key, value)| subject.tell(key, value));
        let is_stated = subject.names_target || subject.objection().is_some();
        let by_row = self.independent.iter().any(|name| Role::of(name) == Role::Statement);
        if !is_stated && !by_row {
            self.reactions.iter().for_each(|reaction| subject.tell("reaction", reaction));
        }
        subject.names_target |= by_row;
        subject
    }

    pub fn sheet<'a>(self, path: &Path) -> Sheet<'a> {
        let subject = self.subject();
        let mut warnings = subject.doubts(path, &[]);
        if !subject.names_target {
            let file = path.display();
            warnings
                .push(format!("{file}: names no reaction; its target is taken to be the proton"));
        }
        let mut columns: Vec<Column> =
            self.independent.iter().map(|name| Column::new(name)).collect();
        let mut constants = Vec::new();
        for (name, value) in &self.qualifiers {
            let column = Column::new(name);
            let is_new = columns.iter().all(|known| known.role != column.role);
            if is_new && matches!(column.role, Role::X | Role::Q2 | Role::Q | Role::Y) {
                columns.push(column);
                constants.push(qualifier_value(value));
            }
        }
        let value = columns.len();
        columns.push(Column::new(&self.name));
        let mut errors = Vec::new();
        for (label, side) in
            self.labels.iter().flat_map(|label| [(label, Side::Plus), (label, Side::Minus)])
        {
            errors.push(ErrorColumn::labelled(columns.len(), label, Some(side)));
            columns.push(Column::declared(label, Role::Unknown));
        }
        let width = columns.len();
        let is_empty = |cell: &str| ["", "-"].contains(&cell.trim());
        let row = move |point: Point| {
            let mut cells: Vec<Cow<str>> =
                point.place.into_iter().chain(constants.clone()).map(Cow::from).collect();
            cells.push(if is_empty(&point.value) { "-".into() } else { point.value.into() });
            cells.resize(width, "0".into());
            for (label, sides) in point.errors {
                for (side, cell) in
                    sides.into_iter().enumerate().filter(|(_, cell)| !is_empty(cell))
                {
                    cells[value + 1 + 2 * label + side] = cell.into();
                }
            }
            Ok(Row { line: point.line, cells })
        };
        let header = Header { path: path.to_owned(), columns, is_declared: true };
        let rows = Box::new(self.points.into_iter().map(row));
        Sheet { header, subject, value, errors, rows, warnings, notes: Vec::new() }
    }
}
