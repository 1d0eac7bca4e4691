//! Another program's results, in a plain table.

use super::limits::{MAX_RESULTS, check};
use super::{Format, ReadOptions, Role, Table, detect, error_name::is_error, shown};
use crate::{Decimal, Error, Quantity, Result, limits};
use std::path::Path;

/// Every result in a table, and warnings. So that no bad row escapes a check, a line that could be
/// a row is never left out. `entry` gets a line, a quantity, x, Q² and the value as Rust spells it.
pub fn results<T>(
    path: &Path,
    options: &ReadOptions,
    entry: impl Fn(usize, Quantity, Decimal, Decimal, &str) -> T,
) -> Result<(Vec<T>, Vec<String>)> {
    let (Format::Table, text) = detect(path)? else {
        return Err(Error::file(path, None, "is no plain table of x, Q² and results"));
    };
    let table = Table::new(&text, path, options)?;
    let header = &table.header;
    let at = header.kinematics()?;
    let mut fields = Vec::new();
    let kinds =
        [(Role::H3, Quantity::H3), (Role::Gluon, Quantity::Gluon), (Role::Fl, Quantity::Fl)];
    for (role, column) in kinds {
        fields.extend(header.find(role)?.map(|field| (column, field)));
    }
    if fields.is_empty() {
        return Err(header.lacks("G or H3 or FL"));
    }
    check(table.lines.rows.len() * fields.len(), MAX_RESULTS, "results", path)?;
    let mut cells = Vec::new();
    for row in table.rows() {
        let row = row?;
        let exact =
            |field| row.spelled(field).parse::<Decimal>().map_err(|_| header.bad_cell(&row, field));
        let located = |error: Error| header.refuse(Some(row.line), error);
        let (x, mut q2) = (exact(at.x)?, exact(at.scale)?);
        limits::check_x(&x).map_err(located)?;
        if at.is_q && q2.to_f64() > 0.0 {
            q2 = q2.squared().map_err(located)?;
        }
        for &(quantity, field) in &fields {
            cells.push(entry(row.line, quantity, x.clone(), q2.clone(), &row.spelled(field)));
        }
    }
    if let Some(&(line, text)) = table.lines.strays.first() {
        let problem = match table.lines.rows.last().is_some_and(|last| last.0 < line) {
            true => "the table ends in text, as when a program breaks off".to_owned(),
            false => format!("{} could be a row that went wrong", shown(text.trim())),
        };
        return Err(header.refuse(Some(line), problem + "; start a remark with #"));
    }
    let unknown =
        header.with_role(Role::Unknown).filter(|&index| !is_error(&header.columns[index]));
    let unused = Some(header.listed(unknown)).filter(|names| !names.is_empty());
    let unused = unused.map(|names| format!("{}: did not use the columns {names}", path.display()));
    Ok((cells, table.warnings.into_iter().chain(table.note).chain(unused).collect()))
}
