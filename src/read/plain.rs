//! Measurements in a plain table, which HERA's and CJ's text tables are too.

use super::{
    ErrorColumn, ReadOptions, Role, Sheet, Subject, Table, Unit, Verdict, error_owner::errors_of,
    is_among, layout::comment, located, words,
};
use crate::Result;
use std::{collections::HashSet, path::Path};

/// Finds the column of values, and gathers what the table says about them.
pub fn subject(table: &Table, wanted: Role) -> Result<(usize, Subject)> {
    let header = &table.header;
    let is_obs = |index: &usize| header.columns[*index].stem.starts_with("obs");
    let obs = header.with_role(Role::Statement).find(is_obs);
    let has = |role: &Role| header.with_role(*role).next().is_some();
    let named = [wanted, Role::F2, Role::CrossSection].into_iter().find(has);
    if let Some(role) = named.filter(|_| has(&Role::Value)) {
        let names = header.listed(header.with_role(role).chain(header.with_role(Role::Value)));
        return Err(header.refuse_names(format!("any of the columns {names} may hold the values")));
    }
    let value = match named.or(Some(Role::Value).filter(has)) {
        Some(role) => header.find(role)?.map(|field| field.index),
        None => header.columns.iter().position(|column| column.role.is_observable()),
    };
    let value = value.ok_or_else(|| header.lacks("F2"))?;
    let mut subject = Subject::default();
    // The file's own name for the column counts, whatever the user calls it.
    for column in std::iter::once(&header.columns[value]).chain(table.own_columns.get(value)) {
        if column.role.is_observable() && column.role != Role::Value {
            subject.tell("observable", &column.name);
        }
    }
    for (_, title) in &table.lines.titles {
        subject.tell_title(comment(title).unwrap_or(title));
    }
    if let Some(obs) = obs {
        let cells: HashSet<String> =
            table.rows().flatten().map(|row| row.cell(obs).into()).collect();
        let roles: Vec<Role> = cells.iter().map(|cell| Role::of(cell)).collect();
        let mut preferred = [wanted, Role::F2, Role::CrossSection].into_iter();
        subject.observable = preferred.find(|role| roles.contains(role)).or(Some(Role::F2));
    }
    subject.names_target |= header.columns.iter().any(|column| column.stem == "target");
    subject.observable.map(|_| (value, subject)).ok_or_else(|| header.lacks("F2"))
}

/// A warning, if a title gives a unit that the names of the columns do not.
pub fn unit_in_title(table: &Table, has_percent: bool) -> Option<String> {
    let gives_unit = |title: &str| {
        let (title, said) = (comment(title).unwrap_or(title), words(title).join(" "));
        let of_errors = said.contains("error") || said.contains("uncertaint");
        ["units of", "multiplied", "scaled by", "divided by"].iter().any(|it| said.contains(it))
            || of_errors && !has_percent && (title.contains("in %") || said.contains("percent"))
    };
    let (line, _) = table.lines.titles.iter().find(|(_, title)| gives_unit(title))?;
    let told = "this line speaks of a unit, but only those in the names of columns are applied";
    Some(located(&table.header.path, Some(*line), told))
}

pub fn sheet<'a>(text: &'a str, path: &Path, options: &ReadOptions) -> Result<Sheet<'a>> {
    let mut table = Table::new(text, path, options)?;
    let (value, subject) = subject(&table, options.wanted())?;

    // Three published layouts have conventions that their names do not show.
    let own = |name: &str| table.own_columns.iter().position(|column| column.stem == name);
    let hera_1 = own("s_r").and(own("tot")).and(own("sta")).is_some();
    let hera_2 = own("uncor").and(own("tot_noproc")).is_some();
    let cj_sources =
        own("ebeam").and(own("sys_tot")).and(own("sys_u")).map_or(usize::MAX, |at| at + 1);
    let mut sources = Vec::new();
    for (index, column) in table.header.columns.iter_mut().enumerate() {
        let is_numbered =
            column.stem.strip_prefix('d').is_some_and(|rest| rest.parse::<u32>().is_ok());
        let (stem, is_unknown) = (&*column.stem, column.role == Role::Unknown);
        let is_of_hera = is_numbered || is_among(stem, "rel gp had");
        let is_source = is_unknown && if hera_1 { is_of_hera } else { index >= cj_sources };
        // HERA's F2 and its cross section are one measurement.
        let is_twin = column.role.is_observable() && index != value;
        let is_redundant = hera_1 && (is_twin || is_among(stem, "cor exp"))
            || hera_2 && stem == "tot_noproc"
            || stem == "sys_tot" && cj_sources < table.own_columns.len();
        sources.extend(is_source.then(|| ErrorColumn::correlated(index, stem, Unit::Percent)));
        if is_source || is_redundant {
            column.role = Role::Skipped;
        }
    }
    let options = ReadOptions { percent: options.percent || hera_1 || hera_2, ..options.clone() };
    let mut errors = match subject.verdict(&options) {
        Verdict::Refused(_) => Vec::new(),
        _ => errors_of(value, &table.header, &options)?,
    };
    errors.extend(sources);

    let mut warnings = subject.doubts(path, &table.lines.titles);
    warnings.extend(unit_in_title(&table, errors.iter().any(|error| error.unit == Unit::Percent)));
    let rows = Box::new(table.rows());
    warnings.extend(table.warnings);
    Ok(Sheet { header: table.header, subject, value, errors, rows, warnings, note: table.note })
}
