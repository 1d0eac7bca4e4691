//! HEPData's tables and records. Of all that they hold, only the proton's F2 is taken.

mod csv;
mod yaml;

use super::{
    Data, Format, ReadOptions,
    columns::{ErrorColumn, Role, Unit, check_scale_unit, drop_included},
    measurements::{Raw, combined},
    text::{self, shown},
};
use crate::{Error, Result};
use std::{collections::BTreeMap, path::Path};

/// One dependent variable, with the cells of its table as text.
#[derive(Default)]
struct Block {
    name: String,
    qualifiers: Vec<(String, String)>,
    independent: Vec<String>,
    rows: Vec<Row>,
    /// The table's reactions, for when no qualifier gives one.
    reactions: Vec<String>,
}

struct Row {
    line: usize,
    /// For each independent variable: its value, or the two edges of its bin.
    bins: Vec<Vec<String>>,
    value: String,
    /// For each error: its one or two sides.
    errors: Vec<(String, Vec<String>)>,
}

/// Whether a reaction such as "E+ P --> E+ X" is inclusive scattering on a proton by a neutral current.
fn is_inclusive_on_proton(reaction: &str) -> bool {
    let reaction = reaction.to_uppercase().replace("-->", ">").replace("->", ">");
    let (before, after) = reaction.split_once('>').unwrap_or((&reaction, ""));
    let lepton = |word: &str| {
        ["E", "MU", "MUON", "LEPTON", "GAMMA", "POSITRON", "ELECTRON"]
            .contains(&word.trim_end_matches(['+', '-', '*']))
    };
    let mut targets = before.split_whitespace().filter(|word| !lepton(word));
    matches!((targets.next(), targets.next()), (Some("P" | "PROTON"), None))
        && after.split_whitespace().all(|word| word == "X" || lepton(word))
}

impl Block {
    fn qualifier(&self, wanted: impl Fn(&str) -> bool) -> Option<&str> {
        self.qualifiers.iter().find(|(name, _)| wanted(name)).map(|(_, value)| value.trim())
    }

    fn reactions(&self) -> Vec<&str> {
        let own = self.qualifier(|name| ["re", "reaction"].contains(&&*name.trim().to_lowercase()));
        own.map_or_else(|| self.reactions.iter().map(String::as_str).collect(), |own| vec![own])
    }

    /// A variable at a row, from its column or a qualifier. A bin stands for its midpoint.
    fn variable(&self, role: &Role, row: &Row) -> Result<Option<f64>, String> {
        if [Role::Q2, Role::Q].contains(role) {
            let names = self.independent.iter().chain(self.qualifiers.iter().map(|(name, _)| name));
            names
                .filter(|name| Role::of(name) == *role)
                .try_for_each(|name| check_scale_unit(name))?;
        }
        let cells: Vec<&str> =
            match self.independent.iter().position(|name| Role::of(name) == *role) {
                Some(column) => row.bins[column].iter().map(String::as_str).collect(),
                None => match self.qualifier(|name| Role::of(name) == *role) {
                    Some(text) if text::number(text).is_some() => vec![text],
                    Some(text) => text
                        .split_once(" TO ")
                        .or(text.split_once('-'))
                        .map_or(vec![text], |(a, b)| vec![a, b]),
                    None => return Ok(None),
                },
            };
        Ok(Some(
            cells.iter().map(|cell| number(cell)).sum::<Result<f64, String>>()?
                / cells.len() as f64,
        ))
    }

    fn raw(&self, row: &Row) -> Result<Raw, String> {
        let x = self.variable(&Role::X, row)?.ok_or("neither a variable nor a qualifier is x")?;
        let q2 = match self.variable(&Role::Q2, row)? {
            Some(q2) => q2,
            None => self
                .variable(&Role::Q, row)?
                .ok_or("neither a variable nor a qualifier is Q²")?
                .powi(2),
        };
        let mut raw = Raw {
            line: row.line,
            x,
            q2,
            y: self.variable(&Role::Y, row).unwrap_or(None),
            value: None,
            error: 0.0,
            correlated: Vec::new(),
        };
        if row.value.trim() != "-" {
            let value = number(&row.value)?;
            let mut errors = Vec::new();
            for (label, sides) in &row.errors {
                let size = |side: &String| match side.trim().strip_suffix('%') {
                    Some(percent) => Ok(0.01 * (number(percent)? * value).abs()),
                    None if ["", "-"].contains(&side.trim()) => Ok(0.0),
                    None => number(side).map(f64::abs),
                };
                let mean =
                    sides.iter().map(size).sum::<Result<f64, String>>()? / sides.len() as f64;
                let named = ErrorColumn::of(label);
                let total = named.total && label.to_lowercase().starts_with("tot");
                let column = ErrorColumn { one_sided: false, unit: Unit::Absolute, total, ..named };
                errors.push((column, mean));
            }
            drop_included(&mut errors, |(column, _)| column);
            (raw.value, raw.error) = (
                Some(value),
                combined(value, errors.iter().map(|(column, size)| (column, *size, false))),
            );
        }
        Ok(raw)
    }
}

fn number(cell: &str) -> Result<f64, String> {
    text::number(cell).ok_or_else(|| format!("{} is not a finite number", shown(cell)))
}

pub fn read(
    data: &mut Data,
    format: Format,
    text: &str,
    path: &Path,
    options: &ReadOptions,
) -> Result<()> {
    let tables = match format {
        Format::HepdataCsv => vec![(path.to_owned(), csv::blocks(text, path)?)],
        Format::HepdataYaml if text.contains("dependent_variables") => {
            vec![(path.to_owned(), yaml::blocks(text, path)?)]
        }
        Format::HepdataYaml => yaml::record(text, path)?,
        _ if path.join("submission.yaml").exists() => {
            let index = path.join("submission.yaml");
            yaml::record(&text::read_text(&index)?, &index)?
        }
        _ => {
            let table = |file: std::path::PathBuf| {
                let parse = if file.extension().is_some_and(|own| own.eq_ignore_ascii_case("csv")) {
                    csv::blocks
                } else {
                    yaml::blocks
                };
                Ok((file.clone(), parse(&text::read_text(&file)?, &file)?))
            };
            text::files_in(path, &["yaml", "yml", "csv"])?
                .into_iter()
                .map(table)
                .collect::<Result<_>>()?
        }
    };
    let usable = |block: &Block, role: Role| {
        Role::of(&block.name) == role && block.reactions().into_iter().all(is_inclusive_on_proton)
    };
    // Cross sections would repeat the same measurements, so they count only where there is no F2.
    let has_f2 = tables.iter().flat_map(|(_, blocks)| blocks).any(|block| usable(block, Role::F2));
    let mut left_out: BTreeMap<String, (usize, usize)> = BTreeMap::new();
    for (file, blocks) in &tables {
        for block in blocks {
            if !usable(block, if has_f2 { Role::F2 } else { Role::CrossSection }) {
                let count = left_out
                    .entry(format!(
                        "{} in {}",
                        shown(&block.name),
                        shown(&block.reactions().join(" | "))
                    ))
                    .or_default();
                *count = (count.0 + 1, count.1 + block.rows.len());
                continue;
            }
            if block.reactions().is_empty() {
                data.warnings.push(format!(
                    "{}: names no reaction; its target is taken to be the proton",
                    file.display()
                ));
            }
            let raw = |row: &Row| {
                block.raw(row).map_err(|problem| Error::file(file, Some(row.line), problem))
            };
            data.add(block.rows.iter().map(raw).collect::<Result<_>>()?, !has_f2, file, options)?;
        }
    }
    for (what, (tables, points)) in left_out {
        data.warnings.push(format!(
            "{}: left out {what} (tables: {tables}, points: {points})",
            path.display()
        ));
    }
    Ok(())
}
