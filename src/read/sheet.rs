//! The form in which every format hands over its measurements.

use super::{Column, ErrorColumn, Header, ReadOptions, Role, Row, Subject, Verdict};
use super::{is_among, subject::BEAMS};
use crate::Result;
use std::rc::Rc;

/// One observable of one table.
pub struct Sheet<'a> {
    pub header: Header,
    pub subject: Subject,
    /// The column of the values, in which `-` is a missing point.
    pub value: usize,
    pub errors: Vec<ErrorColumn>,
    pub rows: Box<dyn ExactSizeIterator<Item = Result<Row<'a>>> + 'a>,
    /// These two are passed on if the sheet is used.
    pub warnings: Vec<String>,
    pub note: Option<String>,
}

/// Judges rows by their own statements, such as a target, and so adds to the table's `subject`.
pub fn row_judge<'a>(
    header: &'a Header,
    subject: &'a Subject,
    options: &'a ReadOptions,
) -> impl FnMut(&Row) -> Rc<(Subject, Verdict)> + 'a {
    let columns = &header.columns;
    let states = |index: &usize| match &columns[*index] {
        Column { role: Role::Unknown, name, stem, .. } => name == "A" || is_among(stem, BEAMS),
        other => matches!(other.role, Role::Statement | Role::SqrtS | Role::BeamEnergy),
    };
    let statements: Vec<usize> = (0..columns.len()).filter(states).collect();
    let mut last = Rc::new((subject.clone(), subject.verdict(options)));
    let mut last_cells = Vec::new();
    move |row| {
        let cells = || statements.iter().map(|&index| row.cell(index));
        if !cells().eq(&last_cells) {
            let mut own = subject.clone();
            statements.iter().for_each(|&at| own.tell(&columns[at].name, row.cell(at)));
            let verdict = match own.observable == subject.observable {
                true => own.verdict(options),
                false => Verdict::Refused("of another observable".into()),
            };
            (last_cells, last) = (cells().map(String::from).collect(), Rc::new((own, verdict)));
        }
        last.clone()
    }
}
