//! HEPData's YAML: a table, and the index of a record.

use super::{
    Record,
    variable::{Variable, midpoint},
};
use crate::{
    Error, Result,
    read::{Row, Sheet, Side, limits, text},
};
use serde::Deserialize;
use serde_saphyr::{DuplicateKeyPolicy, Spanned};
use std::{
    borrow::Cow,
    collections::HashMap,
    path::{Component, Path, PathBuf},
    rc::Rc,
};

/// Any scalar, as it is written.
type Text = Option<Box<str>>;

/// A table, or an entry of a record's index, or both at once.
#[derive(Deserialize)]
struct Document {
    data_file: Option<PathBuf>,
    #[serde(default)]
    keywords: Vec<Keyword>,
    #[serde(default)]
    independent_variables: Vec<Values>,
    #[serde(default)]
    dependent_variables: Vec<Values>,
}

#[derive(Deserialize)]
struct Values {
    header: Named,
    #[serde(default)]
    qualifiers: Vec<Named>,
    values: Vec<Point>,
}

/// A heading, or a qualifier.
#[derive(Deserialize)]
struct Named {
    name: Text,
    units: Text,
    value: Text,
}

#[derive(Deserialize)]
struct Entry {
    value: Text,
    low: Text,
    high: Text,
    errors: Option<Box<[Uncertainty]>>,
}

/// What is kept of an entry.
#[derive(Deserialize)]
#[serde(from = "Spanned<Entry>")]
struct Point {
    line: usize,
    value: Box<str>,
    errors: Box<[Uncertainty]>,
}

#[derive(Deserialize)]
struct Uncertainty {
    label: Text,
    symerror: Text,
    asymerror: Option<Box<Sides>>,
}

#[derive(Deserialize)]
struct Sides {
    plus: Text,
    minus: Text,
}

#[derive(Deserialize)]
struct Keyword {
    name: String,
    #[serde(default)]
    values: Vec<Text>,
}

fn cell(text: &Text) -> String {
    text.as_deref().unwrap_or_default().to_owned()
}

impl From<Spanned<Entry>> for Point {
    fn from(Spanned { value: entry, referenced, .. }: Spanned<Entry>) -> Self {
        let middle = || Some(midpoint(&entry.low?, &entry.high?).into());
        let value = entry.value.or_else(middle).unwrap_or_default();
        Self { line: referenced.line() as usize, value, errors: entry.errors.unwrap_or_default() }
    }
}

impl Named {
    /// As the CSV form writes it.
    fn with_units(&self) -> String {
        let units = self.units.as_deref().filter(|units| !units.is_empty());
        cell(&self.name) + &units.map(|units| format!(" [{units}]")).unwrap_or_default()
    }
}

impl Point {
    /// Its errors, each by its label and by how often that came before.
    fn labelled(&self) -> impl Iterator<Item = ((String, usize), &Uncertainty)> {
        let mut counts = HashMap::new();
        self.errors.iter().map(move |error| {
            let label = error.label.as_deref().filter(|it| !it.is_empty()).unwrap_or("error");
            let count = *counts.entry(label).and_modify(|count| *count += 1).or_insert(0);
            ((label.to_owned(), count), error)
        })
    }
}

fn sheet<'a>(
    own: Values,
    independent: Rc<[Values]>,
    reactions: &[String],
    path: &Path,
) -> Result<Sheet<'a>> {
    let (name, count) = (own.header.with_units(), own.values.len());
    if let Some(other) = independent.iter().find(|other| other.values.len() != count) {
        let its = format!("{} has {}", other.header.with_units(), other.values.len());
        let problem = format!("{name} has {count} values and {its}; the file may be cut short");
        return Err(Error::file(path, other.values.last().map(|last| last.line), problem));
    }
    let (mut places, mut errors) = (HashMap::new(), Vec::new());
    for (key, _) in own.values.iter().flat_map(Point::labelled) {
        if *places.entry(key.clone()).or_insert(errors.len()) == errors.len() {
            errors.extend([(key.0.clone(), Side::Plus), (key.0, Side::Minus)]);
            limits::check_table(count, errors.len(), path)?;
        }
    }
    let qualifiers = own.qualifiers.iter().map(|it| (it.with_units(), cell(&it.value))).collect();
    let names = independent.iter().map(|other| other.header.with_units()).collect();
    let variable = Variable { name, qualifiers, reactions, independent: names, errors };
    let row = move |(index, point): (usize, Point)| {
        let values = independent.iter().map(|other| &other.values[index]).chain([&point]);
        let mut cells: Vec<Cow<str>> = values.map(|it| it.value.to_string().into()).collect();
        let first = cells.len();
        cells.resize(first + 2 * places.len(), "".into());
        for (key, Uncertainty { symerror, asymerror, .. }) in point.labelled() {
            let size = symerror.clone().or(Some("no symerror or asymerror".into()));
            let sides = asymerror.as_ref().map_or([&size; 2], |it| [&it.plus, &it.minus]);
            cells[first + places[&key]..][..2].clone_from_slice(&sides.map(|it| cell(it).into()));
        }
        Row { line: point.line, cells }
    };
    Ok(variable.sheet(own.values.into_iter().enumerate().map(row), path))
}

/// Hands over the tables in a file, and those that it lists.
pub fn read<'a>(text: &'a str, path: &Path, record: &mut Record<'a>) -> Result<()> {
    let documents =
        |text: &str, path: &Path| text::yaml::<Document>(text, path, DuplicateKeyPolicy::Error);
    let index = documents(text, path)?;
    let names = || index.iter().filter_map(|document| document.data_file.as_ref());
    let is_inside = |name: &Path| name.components().all(|it| matches!(it, Component::Normal(_)));
    if let Some(name) = names().find(|name| !is_inside(name)) {
        let problem = format!("the table {name:?} lies outside the record's folder");
        return Err(Error::file(path, None, problem));
    }
    limits::check_files(names().map(|name| path.with_file_name(name)), path)?;
    for document in index {
        let keywords = document.keywords.iter().filter(|keyword| keyword.name == "reactions");
        let reactions: Vec<String> =
            keywords.flat_map(|it| &it.values).take(64).map(cell).collect();
        let listed =
            document.data_file.as_ref().filter(|_| document.dependent_variables.is_empty());
        let (tables, file) = match listed.map(|name| path.with_file_name(name)) {
            Some(file) => (documents(&text::read_text(&file)?, &file)?, file),
            None => (vec![document], path.to_owned()),
        };
        for table in tables {
            let independent: Rc<[Values]> = table.independent_variables.into();
            for own in table.dependent_variables {
                record.add(sheet(own, independent.clone(), &reactions, &file)?)?;
            }
        }
    }
    Ok(())
}
