//! xFitter's data files, as its `ReadDataFile` takes them: a Fortran namelist, then rows.

use super::{
    Class, Column, ErrorColumn, Header, Line, ReadOptions, Role, Row, Sheet, Subject, Total, Unit,
    error_name::SIGNS,
    fortran::{self, Namelist},
    header::wrong_width,
    is_among, limits,
    lines::rows_in_comments,
    located, number, shown, words,
};
use crate::{Error, Remedy, Result, wording::counted};
use std::{borrow::Cow, path::Path};

/// A column of values whose name has only these words states no observable.
const ANY_VALUE: &str =
    "data value measured x xs xsec xsect xsection cross section sig sigma red reduced nc";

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
    let is_general = words(value).iter().all(|word| is_among(word, ANY_VALUE));
    subject.tell("observable", if is_general { "sigred" } else { value });
    let info = || list.get("cinfo").iter().zip(list.get("datainfo"));
    if info().any(|(key, flag)| key.eq_ignore_ascii_case("reduced") && number(flag) != Some(0.0)) {
        subject.tell("observable", "sigred");
    }
    // A scheme of heavy quarks has a name of its own, and a K factor only corrects the theory.
    let is_telling = |term: &&&str| !term.to_uppercase().ends_with("DISNC") && **term != "KFactor";
    let terms = list.get("termsource").iter().filter(is_telling);
    for process in list.get("reaction").iter().chain(terms) {
        subject.tell("process", process);
        if words(process).contains(&"f2".into()) {
            subject.tell("observable", "F2");
        }
    }
    let settings = list.get("terminfo").iter().flat_map(|term| term.split(':'));
    let settings = settings.filter_map(|setting| setting.split_once('='));
    settings.for_each(|(key, value)| subject.tell(key, value));
    info().for_each(|(key, value)| subject.tell(key, value));
    // Anything but a term, perhaps with corrections, is not the observable itself.
    let expression = list.get("theorexpr").concat();
    let is_term = |text: &str| text.chars().all(|it| it.is_alphanumeric() || "_ ()".contains(it));
    let is_plain = |factor: &str| number(factor).map_or(is_term(factor), |factor| factor == 1.0);
    if !expression.split('*').all(is_plain) {
        subject.tell("observable", &format!("TheorExpr = {expression}"));
    }
    subject.tell_name(&list.get("name").concat());
    subject
}

/// xFitter knows these names, in this case; any other is a correlated source.
fn error_column(index: usize, name: &str, unit: Unit) -> ErrorColumn {
    let mut error = ErrorColumn::correlated(index, name, unit);
    match name {
        "stat" | "stat const" | "stat:A" => error.class = Class::Statistical,
        "total" => (error.class, error.total) = (Class::All, Total::Check),
        _ if name.contains("uncor") => error.class = Class::Uncorrelated,
        _ => {
            error.side = SIGNS.into_iter().find(|it| name.ends_with(it.0)).map(|it| it.1);
            // After each colon, a letter says how the source is treated; the last on scaling holds.
            let mut parts = name.trim_end_matches(['+', '-']).split([':', '@']);
            error.source = parts.next().unwrap_or_default().to_owned();
            error.is_additive = parts.rfind(|part| is_among(part, "A M P")) == Some("A");
            error.is_signed = true;
        }
    }
    error
}

/// A warning, if the name of a source may have been meant otherwise than it is taken.
fn doubt(error: &ErrorColumn, name: &str) -> Option<String> {
    let source = error.source.to_lowercase();
    let is_lookalike = is_among(source.trim_end_matches(" const"), "stat total ignore");
    let how = match is_lookalike || source.contains("uncor") {
        true => "as xFitter knows its own names only letter for letter",
        false if name.contains(":P") || name.contains(":O") => "with no regard to :P or :O",
        false => return None,
    };
    error.is_signed.then(|| format!("{} is taken as a correlated source, {how}", shown(name)))
}

fn logical(flag: &str) -> Option<bool> {
    let starts = |letters: [char; 2]| flag.trim_start_matches('.').starts_with(letters);
    (starts(['t', 'T']) || starts(['f', 'F'])).then(|| starts(['t', 'T']))
}

/// The unit of the error at `place` among the errors, and whether that is a guess.
/// xFitter sets no default for `Percent`.
fn unit(list: &Namelist, place: usize, options: &ReadOptions) -> Option<(Unit, bool)> {
    let unit = |flag: &&str| Some(if logical(flag)? { Unit::Percent } else { Unit::Absolute });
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
    let mut warn = |line: usize, text: String| warnings.push(located(path, Some(line), text));

    let (types, names) = (list.get("columntype"), list.get("columnname"));
    let count = |key: &str| list.get(key).first().and_then(|count| count.parse::<usize>().ok());
    let width = count("ncolumn").unwrap_or(types.len().max(names.len()));
    if width == 0 || types.len().min(names.len()) < width {
        let (types, names) = (types.len(), names.len());
        let entries = format!("ColumnType has {types} entries and ColumnName {names}");
        return Err(refuse(format!("{entries}, for {width} columns")));
    }
    let Some(length) = count("ndata").filter(|&length| length <= rows.len()) else {
        let stated = shown(&list.get("ndata").concat());
        return Err(refuse(format!("NData is {stated}, but {} rows follow", rows.len())));
    };
    limits::check_table(length, width, path)?;
    if let Some(&(line, _)) = rows.get(length) {
        let count = counted(rows.len() - length, "row");
        warn(line, format!("left out {count} past NData = {length}, as xFitter does"));
        rows.truncate(length);
    }

    let all_additive = list.get("forceadditive").iter().any(|flag| logical(flag) == Some(true));
    let (mut columns, mut errors) = (Vec::new(), Vec::new());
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
            "error" if *name == "ignore" => (column.role, place) = (Role::Skipped, place + 1),
            "error" => {
                let quoted = shown(name);
                let (unit, is_guess) = unit(&list, place, options).ok_or_else(|| {
                    let problem =
                        format!("Percent does not cover {quoted}, and xFitter has no default");
                    refuse(format!("{problem}; add it, or {}", Remedy::Percent))
                })?;
                if is_guess && place == list.get("percent").len() {
                    let guess = "the rest are taken to be like the others";
                    warn(line, format!("Percent stops short of {quoted}; {guess}"));
                }
                let mut error = error_column(index, name, unit);
                if let Some(scale) = list.get("systscales").get(place).filter(|it| !it.is_empty()) {
                    let problem = format!("{} in SystScales is no number", shown(scale));
                    error.scale = Some(number(scale).ok_or_else(|| refuse(problem))?);
                }
                error.is_additive |= all_additive;
                doubt(&error, name).into_iter().for_each(|doubt| warn(line, doubt));
                errors.push(error);
                place += 1;
            }
            _ => return Err(refuse(format!("{} is no type of column", shown(kind)))),
        }
        columns.push(column);
    }
    let value = value.ok_or_else(|| refuse("no column has the type Sigma".into()))?;

    let (mut kept, mut longer) = (Vec::new(), None);
    for (line, text) in rows {
        let values = fortran::values(text);
        if values.len() < width {
            return Err(Error::file(path, Some(line), wrong_width(values.len(), width)));
        }
        longer = longer.or(values.get(width).and_then(|next| number(next)).map(|_| line));
        let is_used = flag.is_none_or(|index| number(values[index]).map(f64::round) != Some(0.0));
        kept.extend(is_used.then_some((line, text)));
    }
    if let Some(line) = longer {
        warn(line, format!("did not use the numbers past NColumn = {width}, as xFitter does not"));
    }
    if kept.len() < length {
        warn(line, format!("left out {} whose Flag is 0", counted(length - kept.len(), "row")));
    }
    let numbers = |text: &str| fortran::numbers(text.trim_start_matches(['*', '!', '#', ' ']));
    let commented =
        prose.iter().filter(|(_, text)| numbers(text).is_ok_and(|it| it.len() >= width));
    warnings.extend(rows_in_comments(&commented.map(|it| it.0).collect::<Vec<_>>(), path));

    let subject = subject(&list, names[value]);
    warnings.extend(subject.doubts(path, &prose));
    let is_scaled = errors.iter().any(|error| error.scale.is_some_and(|it| it != 1.0));
    let note = is_scaled.then(|| located(path, None, "the errors are scaled by SystScales"));
    let row = |(line, text): Line<'a>| {
        Ok(Row { line, cells: fortran::values(text).into_iter().map(Cow::from).collect() })
    };
    let header = Header { path: path.to_owned(), columns, is_declared: true };
    let rows = Box::new(kept.into_iter().map(row));
    Ok(Sheet { header, subject, value, errors, rows, warnings, note })
}
