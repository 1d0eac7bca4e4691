//! A model as text: what a model file holds, and how it is read and written.

use super::{
    Coverage, Provenance,
    defaults::{self, Defaults},
    matrix::square,
};
use crate::{Decimal, Error, Result};
use serde::Deserialize;
use std::{collections::BTreeMap, fmt::Write, path::Path};
use toml::Spanned;

/// Format 2 adds `continue_above`, bounds, the outlines of the range, and the provenance.
/// Format 3 adds the defaults, a flexible fit's provenance, and a covariance as its lower triangle.
const NEWEST_FORMAT: i64 = 3;
const MAX_PIECES: usize = 32;
const MAX_PARAMETERS: usize = 200;

/// A formula, with its line if it came from a file.
#[derive(Debug, Clone)]
pub struct Text {
    pub formula: String,
    pub line: Option<usize>,
}

#[derive(Debug, Clone)]
pub struct Parameter {
    pub name: String,
    pub value: Decimal,
    pub line: Option<usize>,
}

#[derive(Debug, Clone)]
pub struct PieceText {
    /// The largest x of the piece; the last piece runs to 1.
    pub up_to: Option<Text>,
    pub f2: Text,
}

/// How a model is meant to be fitted.
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Fitting {
    pub x_max: Option<f64>,
    #[serde(default)]
    pub first_piece_only: bool,
}

#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Covariance {
    pub parameters: Vec<String>,
    pub matrix: Vec<Vec<f64>>,
}

#[derive(Debug, Clone, Default)]
pub struct Description {
    pub name: String,
    pub parameters: Vec<Parameter>,
    pub definitions: Vec<(String, Text)>,
    /// From small x to large.
    pub pieces: Vec<PieceText>,
    /// Above this x, F2 is the extension (54) and not the pieces.
    pub continue_above: Option<Decimal>,
    pub range: Option<Coverage>,
    pub fitting: Fitting,
    pub covariance: Option<Covariance>,
    /// The lowest and highest values that a fit may give to some parameters.
    pub bounds: BTreeMap<String, [f64; 2]>,
    pub provenance: Option<Provenance>,
    pub defaults: Option<Defaults>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    format: i64,
    name: Option<String>,
    f2: Option<Spanned<String>>,
    continue_above: Option<Spanned<f64>>,
    #[serde(default)]
    parameters: BTreeMap<String, Spanned<f64>>,
    #[serde(default)]
    definitions: BTreeMap<String, Spanned<String>>,
    #[serde(default)]
    piece: Vec<FilePiece>,
    range: Option<Spanned<Coverage>>,
    #[serde(default)]
    fitting: Fitting,
    covariance: Option<Spanned<Covariance>>,
    #[serde(default)]
    bounds: BTreeMap<String, Spanned<[f64; 2]>>,
    provenance: Option<Provenance>,
    defaults: Option<Spanned<defaults::Table>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct FilePiece {
    up_to: Option<Spanned<toml::Value>>,
    f2: Spanned<String>,
}

fn in_file_order<T>(table: BTreeMap<String, Spanned<T>>) -> Vec<(String, Spanned<T>)> {
    let mut entries: Vec<_> = table.into_iter().collect();
    entries.sort_by_key(|(_, value)| value.span().start);
    entries
}

pub fn checked_bounds([lo, hi]: [f64; 2]) -> Result<[f64; 2], &'static str> {
    if lo < hi { Ok([lo, hi]) } else { Err("the lower bound must lie below the upper") }
}

fn check_size(pieces: usize, parameters: usize) -> Result<(), String> {
    if pieces > MAX_PIECES || parameters > MAX_PARAMETERS {
        return Err(format!("the limits are {MAX_PIECES} pieces and {MAX_PARAMETERS} parameters"));
    }
    Ok(())
}

impl Covariance {
    /// The whole matrix, if this is its lower triangle.
    fn filled(mut self) -> Self {
        if self.matrix.iter().enumerate().all(|(i, row)| row.len() == i + 1) {
            self.matrix = square(self.matrix.len(), |i, j| self.matrix[i.max(j)][i.min(j)]);
        }
        self
    }
}

impl Description {
    /// Whether a file of this model could be read again.
    pub fn check_size(&self) -> Result<(), String> {
        check_size(self.pieces.len(), self.parameters.len())
    }

    pub fn from_toml(text: &str, path: &Path) -> Result<Self> {
        let breaks: Vec<usize> = text.match_indices('\n').map(|(at, _)| at).collect();
        let line =
            |span: std::ops::Range<usize>| Some(breaks.partition_point(|&at| at < span.start) + 1);
        let refuse = |error: toml::de::Error| {
            Error::file(path, error.span().and_then(line), error.message())
        };

        // A later format may have other keys, so its number is judged first.
        let parsed = toml::from_str::<File>(text);
        let format = match &parsed {
            Ok(file) => Some(file.format.into()),
            Err(_) => toml::from_str::<toml::Table>(text).map_err(refuse)?.remove("format"),
        };
        match format {
            Some(toml::Value::Integer(1..=NEWEST_FORMAT)) => {}
            Some(other) => {
                let problem = format!(
                    "the model's format is {other}, and this release reads the numbers 1 to {NEWEST_FORMAT}"
                );
                return Err(Error::file(path, None, problem));
            }
            None => return Err(Error::file(path, None, "a model file starts with 'format = 1'")),
        }
        let file = parsed.map_err(|error| {
            let at = error.span().and_then(line);
            let misplaced = at
                .and_then(|at| text.lines().nth(at - 1))
                .is_some_and(|line| line.trim_start().starts_with("f2"));
            let advice = if misplaced {
                "; f2 is a formula in quotes, above all tables or in a [[piece]]"
            } else {
                ""
            };
            Error::file(path, at, format!("{}{advice}", error.message()))
        })?;
        let formula =
            |text: Spanned<String>| Text { line: line(text.span()), formula: text.into_inner() };
        // Numbers are taken as written, since their decimals are exact.
        let written = |span: std::ops::Range<usize>| text[span].replace('_', "");

        let mut parameters = Vec::new();
        for (name, value) in in_file_order(file.parameters) {
            let line = line(value.span());
            let value =
                written(value.span()).parse().map_err(|error| Error::file(path, line, error))?;
            parameters.push(Parameter { name, value, line });
        }
        let mut pieces: Vec<_> = (file.piece.into_iter())
            .map(|piece| PieceText {
                up_to: piece.up_to.map(|end| Text {
                    formula: end
                        .get_ref()
                        .as_str()
                        .map_or_else(|| written(end.span()), str::to_owned),
                    line: line(end.span()),
                }),
                f2: formula(piece.f2),
            })
            .collect();
        if file.f2.is_some() != pieces.is_empty() {
            let problem = "give either f2 = \"...\", above every [table], or [[piece]] tables";
            return Err(Error::file(path, None, problem));
        }
        pieces.extend(file.f2.map(|f2| PieceText { up_to: None, f2: formula(f2) }));
        check_size(pieces.len(), parameters.len())
            .map_err(|problem| Error::file(path, None, problem))?;

        if let Some(range) = &file.range {
            range
                .get_ref()
                .check()
                .map_err(|problem| Error::file(path, line(range.span()), problem))?;
        }
        let mut bounds = BTreeMap::new();
        for (name, ends) in file.bounds {
            let refuse = |problem: &str| Error::file(path, line(ends.span()), problem);
            if !parameters.iter().any(|parameter| parameter.name == name) {
                return Err(refuse(&format!("the bounds name '{name}', which is no parameter")));
            }
            bounds.insert(name, checked_bounds(*ends.get_ref()).map_err(refuse)?);
        }
        if file.fitting.x_max.is_some_and(|x| !(x > 0.0 && x <= 1.0)) {
            return Err(Error::file(path, None, "x_max must lie in (0, 1]"));
        }
        let covariance = file.covariance.map(|covariance| {
            let line = line(covariance.span());
            let covariance = covariance.into_inner().filled();
            let checked = covariance.check(&parameters).map(|_| covariance.clone());
            checked.map_err(|problem| Error::file(path, line, problem))
        });
        let covariance = covariance.transpose()?;
        let continue_above = file.continue_above.map(|x| {
            let checked =
                written(x.span()).parse().and_then(|x| super::continuation::check(&x).map(|()| x));
            checked.map_err(|error| Error::file(path, line(x.span()), error))
        });
        let defaults = file.defaults.map(|table| {
            let line = line(table.span());
            Defaults::new(table.into_inner()).map_err(|error| Error::file(path, line, error))
        });
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        Ok(Self {
            name: file.name.unwrap_or_else(|| stem.into_owned()),
            parameters,
            definitions: (in_file_order(file.definitions).into_iter())
                .map(|(name, text)| (name, formula(text)))
                .collect(),
            pieces,
            continue_above: continue_above.transpose()?,
            range: file.range.map(Spanned::into_inner),
            fitting: file.fitting,
            covariance,
            bounds,
            provenance: file.provenance,
            defaults: defaults.transpose()?,
        })
    }

    pub fn to_toml(&self) -> String {
        let mut text = String::new();
        self.write(&mut text).expect("writing to a string cannot fail");
        text
    }

    /// The oldest format that holds this model, so that older releases read what they can.
    fn format(&self) -> i64 {
        let is_flexible = self.provenance.as_ref().is_some_and(|it| it.prior_width.is_some());
        if is_flexible || self.defaults.is_some() {
            return 3;
        }
        let needs_2 = self.continue_above.is_some()
            || !self.bounds.is_empty()
            || self.range.as_ref().is_some_and(Coverage::has_outline)
            || self.provenance.is_some();
        1 + i64::from(needs_2)
    }

    fn write(&self, out: &mut String) -> std::fmt::Result {
        let quoted = |text: &str| toml::Value::from(text);
        writeln!(out, "format = {}\nname = {}", self.format(), quoted(&self.name))?;
        self.continue_above.iter().try_for_each(|x| writeln!(out, "continue_above = {x}"))?;
        if let Some(Defaults { table, .. }) = &self.defaults {
            write!(out, "\n[defaults]\n{}", toml::to_string(table).map_err(|_| std::fmt::Error)?)?;
        }
        writeln!(out, "\n[parameters]")?;
        for Parameter { name, value, .. } in &self.parameters {
            let point = if value.to_string().contains(['.', 'e']) { "" } else { ".0" };
            writeln!(out, "{name} = {value}{point}")?;
        }
        if !self.bounds.is_empty() {
            writeln!(out, "\n[bounds]")?;
            self.bounds.iter().try_for_each(|(name, ends)| writeln!(out, "{name} = {ends:?}"))?;
        }
        writeln!(out, "\n[definitions]")?;
        for (name, text) in &self.definitions {
            writeln!(out, "{name} = {}", quoted(&text.formula))?;
        }
        for piece in &self.pieces {
            writeln!(out, "\n[[piece]]")?;
            if let Some(end) = &piece.up_to {
                writeln!(out, "up_to = {}", quoted(&end.formula))?;
            }
            writeln!(out, "f2 = {}", quoted(&piece.f2.formula))?;
        }
        if let Some(Coverage { x, q2, lowest_x, highest_x }) = &self.range {
            writeln!(out, "\n[range]\nx = {x:?}\nq2 = {q2:?}")?;
            for (name, outline) in [("lowest_x", lowest_x), ("highest_x", highest_x)] {
                if !outline.is_empty() {
                    write_rows(out, name, outline, 4)?;
                }
            }
        }
        writeln!(out, "\n[fitting]\nfirst_piece_only = {}", self.fitting.first_piece_only)?;
        if let Some(x_max) = self.fitting.x_max {
            writeln!(out, "x_max = {x_max:?}")?;
        }
        if let Some(Covariance { parameters, matrix }) = &self.covariance {
            writeln!(out, "\n[covariance]\nparameters = {parameters:?}")?;
            let width = |i: usize| if self.format() < 3 { matrix.len() } else { i + 1 };
            let rows: Vec<_> = matrix.iter().enumerate().map(|(i, row)| &row[..width(i)]).collect();
            write_rows(out, "matrix", &rows, 1)?;
        }
        if let Some(provenance) = &self.provenance {
            let table = toml::Table::try_from(provenance).map_err(|_| std::fmt::Error)?;
            writeln!(out, "\n[provenance]")?;
            for (key, value) in &table {
                match value.as_array().filter(|list| list.len() > 1 && value.to_string().len() > 80)
                {
                    Some(list) => {
                        let lines: String =
                            list.iter().map(|item| format!("  {item},\n")).collect();
                        writeln!(out, "{key} = [\n{lines}]")?;
                    }
                    None => writeln!(out, "{key} = {value}")?,
                }
            }
        }
        Ok(())
    }
}

fn write_rows(
    out: &mut String,
    name: &str,
    rows: &[impl std::fmt::Debug],
    to_a_line: usize,
) -> std::fmt::Result {
    writeln!(out, "{name} = [")?;
    for line in rows.chunks(to_a_line) {
        writeln!(out, " {}", line.iter().map(|row| format!(" {row:?},")).collect::<String>())?;
    }
    writeln!(out, "]")
}
