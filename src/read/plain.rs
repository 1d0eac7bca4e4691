//! Measurements in a plain table, which HERA's and CJ's text tables are too.

use super::{
    column::Role,
    error_name::{ErrorColumn, Unit},
    error_owner::errors_of,
    layout::comment,
    options::ReadOptions,
    sheet::Sheet,
    subject::Subject,
    table::Table,
    text::words,
};
use crate::Result;
use std::path::Path;

/// Finds the column of values, and gathers what the table says about them.
pub fn subject(table: &Table, wanted: Role) -> Result<(usize, Subject)> {
    let header = &table.header;
    let is_obs = |index: &usize| header.columns[*index].stem.starts_with("obs");
    let obs = header.with_role(Role::Statement).find(is_obs);
    let mut roles = [wanted, Role::F2, Role::CrossSection, Role::Value].into_iter();
    let value = match roles.find(|&role| header.with_role(role).next().is_some()) {
        Some(role) => header.find(role)?.map(|field| field.index),
        None => header.with_role(Role::OtherObservable).next(),
    };
    let value = value.ok_or_else(|| header.lacks("F2"))?;
    let mut subject = Subject::default();
    // The file's own name for the column counts, whatever the user calls it.
    for column in std::iter::once(&header.columns[value]).chain(table.own_columns.get(value)) {
        if column.role.is_observable() && column.role != Role::Value {
            subject.tell("observable", &column.name);
        }
    }
    for (_, title) in &table.titles {
        subject.tell_title(comment(title).unwrap_or(title));
    }
    if let Some(obs) = obs {
        let mut cells: Vec<String> =
            table.rows.clone().flatten().map(|row| row.cell(obs).into()).collect();
        cells.dedup();
        let roles: Vec<Role> = cells.iter().map(|cell| Role::of(cell)).collect();
        let mut preferred = [wanted, Role::F2, Role::CrossSection].into_iter();
        subject.observable = preferred.find(|role| roles.contains(role)).or(Some(wanted));
    }
    subject.names_target |= header.columns.iter().any(|column| column.stem == "target");
    if subject.observable.is_none() && subject.objection().is_none() {
        return Err(header.lacks("F2"));
    }
    Ok((value, subject))
}

/// A warning, if a title gives a unit that the names of the columns do not.
pub fn unit_in_title(table: &Table, has_percent: bool) -> Option<String> {
    let gives_unit = |title: &str| {
        let (title, said) = (comment(title).unwrap_or(title), words(title).join(" "));
        let of_errors = said.contains("error") || said.contains("uncertaint");
        ["units of", "multiplied", "scaled by", "divided by"].iter().any(|it| said.contains(it))
            || of_errors && !has_percent && (title.contains("in %") || said.contains("percent"))
    };
    let (line, _) = table.titles.iter().find(|(_, title)| gives_unit(title))?;
    Some(format!(
        "{}:{line}: this line speaks of a unit, but only those in the names of columns are applied",
        table.header.path.display()
    ))
}

pub fn sheet<'a>(text: &'a str, path: &'a Path, options: &ReadOptions) -> Result<Sheet<'a>> {
    let mut table = Table::new(text, path, options)?;
    let wanted = if options.keep_cross_sections { Role::CrossSection } else { Role::F2 };
    let (value, subject) = subject(&table, wanted)?;

    // Three published layouts have conventions that their names do not show.
    let own = |name: &str| table.own_columns.iter().position(|column| column.stem == name);
    let hera_1 = own("s_r").and(own("tot")).and(own("sta")).is_some();
    let hera_2 = own("uncor").and(own("tot_noproc")).is_some();
    let cj_sources =
        own("ebeam").and(own("sys_tot")).and(own("sys_u")).map_or(usize::MAX, |at| at + 1);
    let mut sources = Vec::new();
    for (index, column) in table
        .header
        .columns
        .iter_mut()
        .enumerate()
        .filter(|(_, column)| column.role == Role::Unknown)
    {
        let is_numbered =
            column.stem.strip_prefix('d').is_some_and(|rest| rest.parse::<u32>().is_ok());
        let (is_source, is_sum) = match &*column.stem {
            stem if hera_1 => (
                is_numbered || ["rel", "gp", "had"].contains(&stem),
                ["cor", "exp"].contains(&stem),
            ),
            stem if hera_2 => (false, stem == "tot_noproc"),
            stem => {
                (index >= cj_sources, stem == "sys_tot" && cj_sources < table.own_columns.len())
            }
        };
        sources
            .extend(is_source.then(|| ErrorColumn::correlated(index, &column.stem, Unit::Percent)));
        if is_source || is_sum {
            column.role = Role::Skipped;
        }
    }
    if hera_1 {
        // Its F2 and its cross section are one measurement.
        let twins =
            table.header.columns.iter_mut().enumerate().filter(|(index, _)| *index != value);
        twins
            .filter(|(_, column)| column.role.is_observable())
            .for_each(|(_, column)| column.role = Role::Skipped);
    }
    let options = ReadOptions { percent: options.percent || hera_1 || hera_2, ..options.clone() };
    let mut errors = match subject.objection() {
        Some(_) => Vec::new(),
        None => errors_of(value, &table.header, &options)?,
    };
    errors.extend(sources);

    let mut warnings = subject.doubts(path, &table.titles);
    warnings.extend(unit_in_title(&table, errors.iter().any(|error| error.unit == Unit::Percent)));

    warnings.extend(table.skipped_lines(true));
    let notes = table.skipped_lines(false).into_iter().collect();
    warnings.extend(table.warnings);
    Ok(Sheet {
        header: table.header,
        subject,
        value,
        errors,
        rows: Box::new(table.rows),
        warnings,
        notes,
    })
}
