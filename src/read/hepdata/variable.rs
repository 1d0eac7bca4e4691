//! One dependent variable, which is the same in HEPData's YAML and in its CSV.

use crate::read::{Column, ErrorColumn, Header, Role, Row, Sheet, Side, Subject, located, number};
use std::path::Path;

/// Names have their units in square brackets.
pub struct Variable<'a> {
    pub name: String,
    pub qualifiers: Vec<(String, String)>,
    /// Those of its table, which may have other variables too.
    pub reactions: &'a [String],
    pub independent: Vec<String>,
    pub errors: Vec<(String, Side)>,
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

impl Variable<'_> {
    fn subject(&self) -> Subject {
        let mut subject = Subject::default();
        subject.tell("observable", &self.name);
        self.qualifiers.iter().for_each(|(key, value)| subject.tell(key, value));
        let by_row = self.independent.iter().any(|name| Role::of(name) == Role::Statement);
        let has_reaction = self.qualifiers.iter().any(|(key, _)| key.eq_ignore_ascii_case("RE"));
        if subject.objections.is_empty() && !has_reaction && !by_row {
            subject.tell_reactions(self.reactions);
        }
        subject.names_target |= by_row;
        subject
    }

    /// A row has the independent variables, the value, and then the errors.
    pub fn sheet<'a>(
        self,
        rows: impl ExactSizeIterator<Item = Row<'a>> + 'a,
        path: &Path,
    ) -> Sheet<'a> {
        let subject = self.subject();
        let mut warnings = subject.doubts(path, &[]);
        if !subject.names_target {
            let told = "names no reaction; its target is taken to be the proton";
            warnings.push(located(path, None, told));
        }
        let mut columns: Vec<Column> =
            self.independent.iter().map(|name| Column::new(name)).collect();
        let value = columns.len();
        columns.push(Column::new(&self.name));
        let mut errors = Vec::new();
        for (label, side) in &self.errors {
            errors.push(ErrorColumn::labelled(columns.len(), label, Some(*side)));
            columns.push(Column::declared(label, Role::Unknown));
        }
        let mut constants = Vec::new();
        for (name, value) in &self.qualifiers {
            let column = Column::new(name);
            if column.role.is_kinematic() && columns.iter().all(|known| known.role != column.role) {
                columns.push(column);
                constants.push(qualifier_value(value));
            }
        }
        let complete = move |mut row: Row<'a>| {
            for (place, cell) in row.cells[value..].iter_mut().enumerate() {
                if ["", "-"].contains(&cell.trim()) {
                    *cell = if place == 0 { "-" } else { "0" }.into();
                }
            }
            row.cells.extend(constants.iter().map(|constant| constant.clone().into()));
            row
        };
        let header = Header { path: path.to_owned(), columns, is_declared: true };
        let rows = Box::new(rows.map(move |row| Ok(complete(row))));
        Sheet { header, subject, value, errors, rows, warnings, note: None }
    }
}
