//! Another program's results, in a plain table.

use super::{ReadOptions, Role, Table, read_text};
use crate::{Decimal, Error, Result, limits};
use std::path::Path;

/// What a column of results holds.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Computed {
    Gluon,
    H3,
    Fl,
}

#[derive(Debug, Clone)]
pub struct ResultCell {
    pub line: usize,
    pub x: Decimal,
    pub q2: Decimal,
    pub column: Computed,
    /// The value as Rust spells numbers; it may be no number.
    pub text: String,
}

/// Every result in a table, and warnings. So that no bad row escapes a check, a line that could be
/// a row is never left out.
pub fn results(path: &Path, options: &ReadOptions) -> Result<(Vec<ResultCell>, Vec<String>)> {
    let text = read_text(path)?;
    let table = Table::new(&text, path, options)?;
    let (x, (scale, squared)) = (table.require(&Role::X, "x")?, table.scale()?);
    let mut columns = vec![
        (Computed::H3, table.column(&Role::H3)?),
        (Computed::Gluon, table.column(&Role::Gluon)?),
    ];
    columns.retain(|(_, column)| column.is_some());
    if columns.is_empty() {
        table.require(&Role::Gluon, "G or H3")?;
    }
    if let Some(line) = table.closing_text {
        return Err(table.refuse(
            Some(line),
            "the table ends in text, as when a program breaks off; start a remark with #",
        ));
    }
    let mut entries = Vec::new();
    for row in table.rows() {
        let row = row?;
        let exact = |column: usize| {
            table
                .spelled(&row, column)?
                .parse::<Decimal>()
                .map_err(|_| table.bad_cell(&row, column))
        };
        let located = |error: Error| table.refuse(Some(row.line), error);
        let (x, mut q2) = (exact(x)?, exact(scale)?);
        limits::check_x(&x).map_err(located)?;
        if squared && q2.to_f64() > 0.0 {
            q2 = q2.squared().map_err(located)?;
        }
        for &(quantity, column) in &columns {
            let text = table.spelled(&row, column.unwrap_or_default())?.into_owned();
            entries.push(ResultCell {
                line: row.line,
                x: x.clone(),
                q2: q2.clone(),
                column: quantity,
                text,
            });
        }
    }
    let unknown = table.unknown_columns();
    Ok((entries, table.warnings.into_iter().chain(unknown).collect()))
}
