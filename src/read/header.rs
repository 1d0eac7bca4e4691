//! A table's columns, and the numbers in a row of it.

use super::{
    Column, Role,
    measurement::check_kinematics,
    shown,
    text::{self, listed},
};
use crate::{Error, Remedy, Result, wording::counted};
use std::{borrow::Cow, path::PathBuf};

#[derive(Debug)]
pub struct Header {
    pub path: PathBuf,
    pub columns: Vec<Column>,
    /// Whether the format says what each column is, so that the user cannot rename them.
    pub is_declared: bool,
}

#[derive(Clone)]
pub struct Row<'a> {
    pub line: usize,
    pub cells: Vec<Cow<'a, str>>,
}

/// A column of numbers: where it is, and the power of ten that is its unit.
#[derive(Debug, Clone, Copy)]
pub struct Field {
    pub index: usize,
    pub power: i32,
}

pub struct Kinematics {
    pub x: Field,
    pub scale: Field,
    /// Whether the scale is Q, and not Q².
    pub is_q: bool,
}

impl Row<'_> {
    pub fn cell(&self, index: usize) -> &str {
        self.cells.get(index).map_or("", |cell| cell)
    }

    /// A cell as Rust spells numbers, with its unit applied exactly; it may still be no number.
    pub fn spelled(&self, field: Field) -> Cow<'_, str> {
        let cell = text::respelled(self.cell(field.index).trim());
        let (digits, exponent) = cell.split_once(['e', 'E']).unwrap_or((&cell, "0"));
        match exponent.parse::<i32>().ok().filter(|_| field.power != 0) {
            Some(exponent) => format!("{digits}e{}", exponent.saturating_add(field.power)).into(),
            None => cell,
        }
    }
}

pub fn wrong_width(cells: usize, width: usize) -> String {
    format!("the row has {} where {width} are expected", counted(cells, "cell"))
}

impl Header {
    pub fn refuse(&self, line: Option<usize>, problem: impl ToString) -> Error {
        Error::file(&self.path, line, problem)
    }

    /// Refuses the columns, for a problem that other names could mend.
    pub fn refuse_names(&self, problem: impl std::fmt::Display) -> Error {
        let advice = (!self.is_declared).then(|| format!("; {}", Remedy::Columns));
        self.refuse(None, format!("{problem}{}", advice.unwrap_or_default()))
    }

    pub fn with_role(&self, role: Role) -> impl Iterator<Item = usize> {
        (0..self.columns.len()).filter(move |&index| self.columns[index].role == role)
    }

    pub fn listed(&self, indices: impl Iterator<Item = usize>) -> String {
        listed(indices.map(|index| &*self.columns[index].name))
    }

    pub fn field(&self, index: usize) -> Result<Field> {
        let power = self.columns[index].power().map_err(|problem| self.refuse(None, problem))?;
        Ok(Field { index, power })
    }

    /// The one column with this role, if any.
    pub fn find(&self, role: Role) -> Result<Option<Field>> {
        if self.with_role(role).nth(1).is_some() {
            let names = self.listed(self.with_role(role));
            return Err(self.refuse_names(format!("the columns {names} hold the same quantity")));
        }
        self.with_role(role).next().map(|index| self.field(index)).transpose()
    }

    pub fn lacks(&self, what: &str) -> Error {
        let names = self.listed(0..self.columns.len());
        self.refuse_names(format!("no column is {what}; the columns are {names}"))
    }

    pub fn kinematics(&self) -> Result<Kinematics> {
        let x = self.find(Role::X)?.ok_or_else(|| self.lacks("x"))?;
        let (scale, is_q) = match self.find(Role::Q2)? {
            Some(q2) => (q2, false),
            None => (self.find(Role::Q)?.ok_or_else(|| self.lacks("Q2"))?, true),
        };
        Ok(Kinematics { x, scale, is_q })
    }

    pub fn bad_cell(&self, row: &Row, field: Field) -> Error {
        let name = shown(&self.columns[field.index].name);
        let problem = match row.cell(field.index) {
            "" => format!("column {name} has no value"),
            cell => format!("{} in column {name} is not a finite number", shown(cell)),
        };
        self.refuse(Some(row.line), problem)
    }

    pub fn number(&self, row: &Row, field: Field) -> Result<f64> {
        let plain = text::number(row.cell(field.index)).filter(|_| field.power == 0);
        plain.or_else(|| text::number(&row.spelled(field))).ok_or_else(|| self.bad_cell(row, field))
    }

    /// x and Q², checked.
    pub fn point(&self, row: &Row, at: &Kinematics) -> Result<(f64, f64)> {
        let (x, scale) = (self.number(row, at.x)?, self.number(row, at.scale)?);
        let q2 = if at.is_q { scale * scale.abs() } else { scale };
        check_kinematics(x, q2).map_err(|problem| self.refuse(Some(row.line), problem))?;
        Ok((x, q2))
    }
}
