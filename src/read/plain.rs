//! Measurements in a plain table, which HERA's text tables are too.

use super::{
    Data, ReadOptions,
    columns::{ErrorColumn, Role, Unit, drop_included},
    measurements::{Raw, combined},
    table::Table,
};
use crate::{Result, wording::counted};

/// The columns that make up the error: the total if there is one, or else all parts.
fn error_columns<'a>(table: &'a Table) -> Result<Vec<(usize, &'a ErrorColumn)>> {
    let as_error = |(column, role): (usize, &'a Role)| match role {
        Role::Error(error) => Some((column, error)),
        _ => None,
    };
    let (totals, parts): (Vec<_>, Vec<_>) =
        table.roles.iter().enumerate().filter_map(as_error).partition(|(_, error)| error.total);
    let named = |errors: &[(usize, &ErrorColumn)], word| {
        errors.iter().any(|(_, error)| error.source.contains(word))
    };
    let problem = if totals.is_empty() && parts.is_empty() {
        "no column is an error; name one stat, sys or err, in the header or with --columns"
    } else if totals.iter().filter(|(_, error)| !error.one_sided).count() > 1 {
        "several columns are named like a total error; choose with --columns"
    } else if !totals.is_empty()
        && !named(&totals, "tot")
        && named(&parts, "sys")
        && !named(&parts, "sta")
    {
        "the error beside the systematic one may be statistical or total; name it stat or total with --columns"
    } else {
        let mut errors = [totals, parts].concat();
        drop_included(&mut errors, |(_, error)| error);
        return Ok(errors);
    };
    Err(table.refuse(None, problem))
}

pub fn read(data: &mut Data, mut table: Table, options: &ReadOptions) -> Result<()> {
    let has = |name: &str| table.names.iter().any(|own| own.eq_ignore_ascii_case(name));
    let is_hera = has("s_r") && has("sta") && has("tot") || has("uncor") && has("tot_noproc");
    let percent = options.percent || is_hera;
    let value = match table.column(&Role::F2)? {
        Some(column) => column,
        None if table.roles.contains(&Role::CrossSection) => {
            table.require(&Role::CrossSection, "F2")?
        }
        None if table.roles.contains(&Role::OtherTarget) => {
            return Err(table.refuse(
                None,
                "holds F2 of the deuteron or the neutron, and the method needs the proton's",
            ));
        }
        None => table.require(&Role::F2, "F2")?,
    };
    let is_cross_section = table.roles[value] == Role::CrossSection;
    let (x, scale) = (table.require(&Role::X, "x")?, table.scale()?);
    let y = table.column(&Role::Y)?.filter(|_| is_cross_section);
    let (errors, target) = (error_columns(&table)?, table.column(&Role::Target)?);
    let used = table.listed(errors.iter().map(|&(column, _)| column));

    let mut other_targets = 0;
    let mut rows = Vec::new();
    for row in table.rows() {
        let row = row?;
        let is_proton =
            |cell: &str| ["p", "proton", "h", "hydrogen"].contains(&&*cell.to_lowercase());
        if target.is_some_and(|column| !row.cells.get(column).is_some_and(|cell| is_proton(cell))) {
            other_targets += 1;
            continue;
        }
        let (x, q2) = table.kinematics(&row, x, scale)?;
        let mut raw =
            Raw { line: row.line, x, q2, y: None, value: None, error: 0.0, correlated: Vec::new() };
        if row.cells.get(value).is_none_or(|cell| cell != "-") {
            let mut sizes = Vec::with_capacity(errors.len());
            for &(column, error) in &errors {
                sizes.push((
                    error,
                    table.number(&row, column)?,
                    percent || row.cells[column].ends_with('%'),
                ));
            }
            let value = table.number(&row, value)?;
            for (&(column, error), &(_, size, _)) in errors.iter().zip(&sizes) {
                if is_hera
                    && size != 0.0
                    && (error.source.starts_with("sys") || error.source.starts_with("delta"))
                {
                    raw.correlated.push((table.names[column].as_str().into(), 0.01 * size * value));
                }
            }
            raw.y = y.map(|column| table.number(&row, column)).transpose()?;
            (raw.value, raw.error) = (Some(value), combined(value, sizes.into_iter()));
        }
        rows.push(raw);
    }
    let huge = rows
        .iter()
        .filter(|row| row.value.is_some_and(|value| row.error > 0.5 * value.abs()))
        .count();
    if !percent && 2 * huge > rows.len() {
        return Err(table.refuse(None, format!("most errors, from the columns {used}, are over half of their values; if they are in percent, say so with --percent, and if a column is no error, skip it with --columns")));
    }
    data.add(rows, is_cross_section, table.path, options)?;

    let path = table.path.display();
    let relative = errors.iter().any(|(_, error)| error.unit != Unit::Absolute);
    let unit = if percent {
        ", in percent"
    } else if relative {
        ", relative as named"
    } else {
        ""
    };
    data.notes.push(format!("{path}: the errors are the columns {used}{unit}"));
    if options.r.is_some() && !is_cross_section {
        data.notes.push(format!("{path}: has a column of F2, so --r is not used"));
    }
    if other_targets > 0 {
        let rows = counted(other_targets, "row");
        data.warnings.push(format!("{path}: left out {rows} whose target is not p or proton"));
    }
    data.warnings.extend(table.unknown_columns().filter(|_| !is_hera));
    data.warnings.append(&mut table.warnings);
    Ok(())
}
