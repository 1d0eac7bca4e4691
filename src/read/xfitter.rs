//! xFitter's data files, as its `ReadDataFile` takes them: a Fortran namelist, then rows.

use super::{
    column::{Column, Role},
    error_name::{Class, ErrorColumn, Side, Total, Unit},
    fortran::{self, Namelist},
    header::{Header, Row},
    layout::Line,
    options::ReadOptions,
    sheet::Sheet,
    subject::Subject,
    text::{number, shown, words},
};
use crate::{Error, Remedy, Result, wording::counted};
use std::{borrow::Cow, path::Path};

#[derive(Default)]
struct Parts<'a> {
    /// The namelist `Data`, and its line.
    data: Option<(Namelist<'a>, usize)>,
    prose: Vec<Line<'a>>,
    rows: Vec<Line<'a>>,
}

fn parts<'a>(mut text: &'a str, path: &Path) -> Result<Parts<'a>> {
    let (mut parts, mut line) = (Parts::default(), 1);
    while !text.is_empty() {
        let (own, mut rest) = text.split_once('\n').unwrap_or((text, ""));
        if let Some(group) = text.trim_start_matches([' ', '\t']).strip_prefix(['&', '$']) {
            let body = group.trim_start_matches(char::is_alphanumeric);
            let name = group[..group.len() - body.len()].to_lowercase();
            if name != "end" {
                let list;
                (list, rest) = Namelist::read(body)
                    .map_err(|problem| Error::file(path, Some(line), problem))?;
                if name == "data" && parts.data.replace((list, line)).is_some() {
                    return Err(Error::file(path, Some(line), "a second data set starts here"));
                }
            }
        } else if parts.data.is_none() || own.trim_start().starts_with(['*', '!', '#']) {
            parts.prose.push((line, own));
        } else if !own.trim().is_empty() {
            parts.rows.push((line, own));
        }
        line += text[..text.len() - rest.len()].matches('\n').count();
        text = rest;
    }
    Ok(parts)
}

/// From the weakest evidence to the strongest: the column's name says least.
fn subject(list: &Namelist, value: &str) -> Subject {
    let mut subject = Subject::default();
    subject.tell("observable", if Role::of(value).is_observable() { value } else { "sigred" });
    let info = || list.get("cinfo").iter().zip(list.get("datainfo"));
    if info().any(|(key, flag)| key.eq_ignore_ascii_case("reduced") && number(flag) != Some(0.0)) {
        subject.tell("observable", "sigred");
    }
    for process in [list.get("reaction"), list.get("termsource")].concat() {
        subject.tell("process", process);
        if words(process).contains(&"f2".into()) {
            subject.tell("observable", "F2");
        }
    }
    let settings = list.get("terminfo").iter().flat_map(|term| term.split(':'));
    let settings = settings.filter_map(|setting| setting.split_once('='));
    settings
        .chain(info().map(|(key, value)| (*key, *value)))
        .for_each(|(key, value)| subject.tell(key, value));
    // A quotient, or a term with a factor, is not the observable itself.
    let expression = list.get("theorexpr").concat();
    if expression.contains('/')
        || expression.split('*').any(|factor| number(factor).is_some_and(|factor| factor != 1.0))
    {
        subject.tell("observable", &format!("TheorExpr = {expression}"));
    }
    subject.tell("title", &list.get("name").concat());
    subject
}

/// xFitter knows `stat`, `uncor` and `total`; any other name is a correlated source.
fn error_column(index: usize, name: &str, unit: Unit) -> ErrorColumn {
    let side =
        [('+', Side::Plus), ('-', Side::Minus)].into_iter().find(|(sign, _)| name.ends_with(*sign));
    // After a colon, a letter says how the error scales.
    let source = name.trim_end_matches(['+', '-']).split(':').next().unwrap_or_default();
    let (class, total) = match &*source.to_lowercase() {
        "stat" | "stat const" => (Class::Statistical, Total::No),
        "total" => (Class::All, Total::Yes),
        other if other.contains("uncor") => (Class::Uncorrelated, Total::No),
        _ => (Class::Correlated, Total::No),
    };
    ErrorColumn {
        side: side.map(|(_, side)| side),
        class,
        total,
        ..ErrorColumn::correlated(index, source, unit)
    }
}

/// The unit of the error at `place` among the errors, and whether that is a guess.
/// xFitter sets no default for `Percent`.
fn unit(list: &Namelist, place: usize, options: &ReadOptions) -> Option<(Unit, bool)> {
    let unit = |flag: &&str| match flag.trim_start_matches('.').chars().next()? {
        't' | 'T' => Some(Unit::Percent),
        'f' | 'F' => Some(Unit::Absolute),
        _ => None,
    };
    let flags = list.get("percent");
    let stated = flags.get(place).and_then(unit).or(options.percent.then_some(Unit::Percent));
    let usual = unit(flags.first().unwrap_or(&""))
        .filter(|first| flags.iter().all(|flag| unit(flag) == Some(*first)));
    stated.map(|unit| (unit, false)).or(usual.map(|unit| (unit, true)))
}

pub fn sheet<'a>(text: &'a str, path: &Path, options: &ReadOptions) -> Result<Sheet<'a>> {
    let Parts { data, prose, mut rows } = parts(text, path)?;
    let (list, line) = data.ok_or_else(|| Error::file(path, None, "has no namelist &Data"))?;
    let refuse = |problem: String| Error::file(path, Some(line), problem);
    let mut warnings = Vec::new();
    let mut warn =
        |line: usize, text: String| warnings.push(format!("{}:{line}: {text}", path.display()));

    let (types, names) = (list.get("columntype"), list.get("columnname"));
    let count = |key: &str| list.get(key).first().and_then(|count| count.parse::<usize>().ok());
    let width = count("ncolumn").unwrap_or(types.len().max(names.len()));
    if width == 0 || types.len().min(names.len()) < width {
        let (types, names) = (types.len(), names.len());
        return Err(refuse(format!(
            "ColumnType has {types} entries and ColumnName {names}, for {width} columns"
        )));
    }
    let Some(length) = count("ndata").filter(|&length| length <= rows.len()) else {
        return Err(refuse(format!(
            "NData is {}, but {} rows follow",
            shown(&list.get("ndata").concat()),
            rows.len()
        )));
    };
    if let Some(&(line, _)) = rows.get(length) {
        warn(
            line,
            format!(
                "left out {} past NData = {length}, as xFitter does",
                counted(rows.len() - length, "row")
            ),
        );
        rows.truncate(length);
    }

    let (mut columns, mut errors, mut scales) = (Vec::new(), Vec::new(), Vec::new());
    let (mut value, mut flag, mut place) = (None, None, 0);
    for (index, (kind, name)) in types.iter().zip(names).take(width).enumerate() {
        let mut column = Column::declared(name, Role::Unknown);
        match &*kind.to_lowercase() {
            "bin" => column = Column::new(name),
            "dummy" if Role::of(name) == Role::Y && !names[..index].contains(name) => {
                column.role = Role::Y
            }
            "dummy" => column.role = Role::Skipped,
            "flag" => (flag, column.role) = (Some(index), Role::Skipped),
            "sigma" => {
                (value, column) = (Some(index), Column { role: Role::Value, ..Column::new(name) })
            }
            "error" if name.eq_ignore_ascii_case("ignore") => {
                (column.role, place) = (Role::Skipped, place + 1)
            }
            "error" => {
                let (unit, is_guess) = unit(&list, place, options).ok_or_else(|| {
                    refuse(format!(
                        "Percent does not cover {}, and xFitter has no default; add it, or {}",
                        shown(name),
                        Remedy::Percent
                    ))
                })?;
                if is_guess && place == list.get("percent").len() {
                    warn(
                        line,
                        format!(
                            "Percent stops short of {}; the rest are taken to be like the others",
                            shown(name)
                        ),
                    );
                }
                if let Some(scale) =
                    list.get("systscales").get(place).filter(|scale| !scale.is_empty())
                {
                    let no_number =
                        || refuse(format!("{} in SystScales is no number", shown(scale)));
                    scales.push((index, number(scale).ok_or_else(no_number)?));
                }
                errors.push(error_column(index, name, unit));
                place += 1;
            }
            _ => return Err(refuse(format!("{} is no type of column", shown(kind)))),
        }
        columns.push(column);
    }
    let value = value.ok_or_else(|| refuse("no column has the type Sigma".into()))?;

    let (mut kept, mut flagged, mut longer) = (Vec::new(), 0, None);
    for (line, text) in rows {
        let values = fortran::values(text);
        if values.len() < width {
            let problem =
                format!("the row has {} where {width} are expected", counted(values.len(), "cell"));
            return Err(Error::file(path, Some(line), problem));
        } else if values.get(width).is_some_and(|next| number(next).is_some()) {
            longer.get_or_insert(line);
        }
        if flag.is_some_and(|index| number(values[index]) == Some(0.0)) {
            flagged += 1;
            continue;
        }
        let mut cells: Vec<Cow<str>> = values.into_iter().take(width).map(Cow::from).collect();
        for &(index, scale) in &scales {
            if let Some(size) = number(&cells[index]) {
                cells[index] = format!("{:e}", size * scale).into();
            }
        }
        kept.push(Row { line, cells });
    }
    if let Some(line) = longer {
        warn(line, format!("did not use the numbers past NColumn = {width}, as xFitter does not"));
    }
    if flagged > 0 {
        warn(line, format!("left out {} whose Flag is 0", counted(flagged, "row")));
    }
    let is_row = |text: &str| {
        fortran::numbers(text.trim_start_matches(['*', '!', '#', ' ']))
            .is_ok_and(|row| row.len() >= width)
    };
    let commented: Vec<usize> =
        prose.iter().filter(|(_, text)| is_row(text)).map(|(line, _)| *line).collect();
    if let Some(&line) = commented.first() {
        warn(line, format!("left out {} in comments", counted(commented.len(), "row")));
    }

    let subject = subject(&list, names[value]);
    warnings.extend(subject.doubts(path, &prose));
    let notes = scales
        .iter()
        .any(|(_, scale)| *scale != 1.0)
        .then(|| format!("{}: the errors are scaled by SystScales", path.display()));
    let header = Header { path: path.to_owned(), columns, is_declared: true };
    Ok(Sheet {
        header,
        subject,
        value,
        errors,
        rows: Box::new(kept.into_iter().map(Ok)),
        warnings,
        notes: notes.into_iter().collect(),
    })
}
