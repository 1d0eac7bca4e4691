//! The form in which every format hands over its measurements.

use super::{
    column::Role,
    error_name::ErrorColumn,
    header::{Header, Row},
    subject::Subject,
};
use crate::Result;

/// One observable of one table.
pub struct Sheet<'a> {
    pub header: Header,
    pub subject: Subject,
    /// The column of the values, in which `-` is a missing point.
    pub value: usize,
    pub errors: Vec<ErrorColumn>,
    pub rows: Box<dyn Iterator<Item = Result<Row<'a>>> + 'a>,
    /// These two are passed on if the sheet is used.
    pub warnings: Vec<String>,
    pub notes: Vec<String>,
}

/// Judges rows by their own statements, such as a target.
pub struct RowFilter {
    subject: Subject,
    statements: Vec<(usize, String)>,
    /// The last statements seen, and the objection to them.
    last: (Vec<String>, Option<String>),
}

impl RowFilter {
    pub fn new(header: &Header, subject: &Subject) -> Self {
        let statement = |index: usize| (index, header.columns[index].stem.clone());
        let statements = header.with_role(Role::Statement).map(statement).collect();
        Self { subject: subject.clone(), statements, last: (Vec::new(), subject.objection()) }
    }

    /// Why a row is left out, as in "whose target is ...".
    pub fn objection(&mut self, row: &Row) -> Option<&str> {
        let cells = || self.statements.iter().map(|(index, _)| row.cell(*index));
        if !cells().eq(&self.last.0) {
            let mut own = self.subject.clone();
            self.statements.iter().for_each(|(index, key)| own.tell(key, row.cell(*index)));
            let differs =
                (own.observable != self.subject.observable).then(|| "of another observable".into());
            self.last = (cells().map(String::from).collect(), own.objection().or(differs));
        }
        self.last.1.as_deref()
    }
}
