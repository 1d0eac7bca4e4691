//! HEPData's YAML: a table, and the index of a record.

use super::variable::{Point, Variable, midpoint};
use crate::{
    Error, Result,
    read::{
        sheet::Sheet,
        text::{self, MAX_COLUMNS},
    },
};
use serde::Deserialize;
use serde_json::Value;
use serde_saphyr::{DuplicateKeyPolicy, Spanned};
use std::path::{Component, Path, PathBuf};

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
    header: Heading,
    #[serde(default)]
    qualifiers: Vec<Qualifier>,
    values: Vec<Spanned<Entry>>,
}

#[derive(Deserialize)]
struct Heading {
    name: Value,
    #[serde(default)]
    units: Value,
}

#[derive(Deserialize)]
struct Qualifier {
    name: Value,
    #[serde(default)]
    units: Value,
    value: Value,
}

#[derive(Deserialize)]
struct Entry {
    value: Option<Value>,
    low: Option<Value>,
    high: Option<Value>,
    #[serde(default)]
    errors: Vec<Uncertainty>,
}

#[derive(Deserialize)]
struct Uncertainty {
    #[serde(default)]
    label: Value,
    symerror: Option<Value>,
    asymerror: Option<Sides>,
}

#[derive(Deserialize)]
struct Sides {
    plus: Value,
    minus: Value,
}

#[derive(Deserialize)]
struct Keyword {
    name: String,
    #[serde(default)]
    values: Vec<Value>,
}

fn cell(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Null => String::new(),
        other => other.to_string(),
    }
}

/// YAML 1.1 reads a bare Y as true.
fn name(value: &Value) -> String {
    if *value == true { "y".into() } else { cell(value) }
}

/// As the CSV form writes it.
fn with_units(own: &Value, units: &Value) -> String {
    match units.as_str().filter(|units| !units.is_empty()) {
        Some(units) => format!("{} [{units}]", name(own)),
        None => name(own),
    }
}

fn variable(own: &Values, independent: &[Values], path: &Path) -> Result<Variable> {
    let line = |entry: &Spanned<Entry>| entry.referenced.line() as usize;
    if let Some(other) = independent.iter().find(|other| other.values.len() != own.values.len()) {
        let problem = format!(
            "{} has {} values and {} has {}; the file may be cut short",
            own.header.name,
            own.values.len(),
            other.header.name,
            other.values.len()
        );
        return Err(Error::file(path, other.values.last().map(line), problem));
    }
    let value = |entry: &Entry| match entry {
        Entry { value: None, low: Some(low), high: Some(high), .. } => {
            midpoint(&cell(low), &cell(high))
        }
        _ => entry.value.as_ref().map(cell).unwrap_or_default(),
    };
    let (mut labels, mut points) = (Vec::<String>::new(), Vec::new());
    for (index, entry) in own.values.iter().enumerate() {
        let mut errors: Vec<(usize, [String; 2])> = Vec::new();
        for error in &entry.value.errors {
            // A label may come twice, and another point may lack it.
            let label =
                Some(cell(&error.label)).filter(|it| !it.is_empty()).unwrap_or("error".into());
            let is_free =
                |place: &usize| labels[*place] == label && errors.iter().all(|it| it.0 != *place);
            let place = (0..labels.len()).find(is_free).unwrap_or(labels.len());
            if place >= MAX_COLUMNS / 2 {
                let problem = format!("the limit is {} labels of errors", MAX_COLUMNS / 2);
                return Err(Error::file(path, Some(line(entry)), problem));
            } else if place == labels.len() {
                labels.push(label);
            }
            errors.push((
                place,
                match (&error.asymerror, &error.symerror) {
                    (Some(Sides { plus, minus }), _) => [plus, minus].map(cell),
                    (None, size) => [(); 2]
                        .map(|()| size.as_ref().map_or("no symerror or asymerror".into(), cell)),
                },
            ));
        }
        let place = independent.iter().map(|other| value(&other.values[index].value)).collect();
        points.push(Point { line: line(entry), place, value: value(&entry.value), errors });
    }
    let heading = |values: &Values| with_units(&values.header.name, &values.header.units);
    Ok(Variable {
        name: heading(own),
        qualifiers: own
            .qualifiers
            .iter()
            .map(|it| (with_units(&it.name, &it.units), cell(&it.value)))
            .collect(),
        reactions: Vec::new(),
        independent: independent.iter().map(heading).collect(),
        labels,
        points,
    })
}

/// The tables in a file, and those that it lists.
pub fn sheets<'a>(text: &str, path: &Path) -> Result<Vec<Sheet<'a>>> {
    let documents =
        |text: &str, path: &Path| text::yaml::<Document>(text, path, DuplicateKeyPolicy::Error);
    let mut sheets = Vec::new();
    for document in documents(text, path)? {
        let keywords = document.keywords.iter().filter(|keyword| keyword.name == "reactions");
        let reactions: Vec<String> =
            keywords.flat_map(|keyword| &keyword.values).map(cell).collect();
        let (file, tables) = match &document.data_file {
            Some(name) if document.dependent_variables.is_empty() => {
                if !name.components().all(|part| matches!(part, Component::Normal(_))) {
                    let problem = format!("the table {name:?} lies outside the record's folder");
                    return Err(Error::file(path, None, problem));
                }
                let file = path.with_file_name(name);
                let tables = documents(&text::read_text(&file)?, &file)?;
                (file, tables)
            }
            _ => (path.to_owned(), vec![document]),
        };
        for table in &tables {
            for own in &table.dependent_variables {
                let variable = variable(own, &table.independent_variables, &file)?;
                sheets.push(Variable { reactions: reactions.clone(), ..variable }.sheet(&file));
            }
        }
    }
    Ok(sheets)
}
