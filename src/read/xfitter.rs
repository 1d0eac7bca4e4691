//! xFitter's data files: a Fortran namelist, then rows.

use super::{
    Data, ReadOptions,
    columns::{ErrorColumn, Role, drop_included},
    measurements::{Raw, combined},
    text::{self, shown},
};
use crate::{Error, Result};
use std::{collections::HashMap, path::Path};

/// The values of one namelist, with repeat counts expanded.
const MAX_VALUES: usize = 100_000;

/// Words, quoted strings (which keep their opening quote), `=` and `*`.
fn tokens(line: &str) -> Result<Vec<&str>, &'static str> {
    let mut tokens = Vec::new();
    let mut rest = line;
    loop {
        rest = rest.trim_start_matches(|mark: char| mark.is_whitespace() || mark == ',');
        let (length, skip) = match rest.chars().next() {
            None | Some('!') => return Ok(tokens),
            Some(quote @ ('\'' | '"')) => {
                (1 + rest[1..].find(quote).ok_or("a quote is not closed")?, 1)
            }
            Some('=' | '*') => (1, 0),
            _ => (
                rest.find(|mark: char| mark.is_whitespace() || ",=*!'\"".contains(mark))
                    .unwrap_or(rest.len()),
                0,
            ),
        };
        tokens.push(&rest[..length]);
        rest = &rest[length + skip..];
    }
}

/// Lower-case keys to their values.
fn namelist<'a>(tokens: &[&'a str]) -> Result<HashMap<String, Vec<&'a str>>, String> {
    let mut entries: HashMap<String, Vec<&str>> = HashMap::new();
    let (mut key, mut rest, mut total) = (String::new(), tokens, 0usize);
    loop {
        let (count, value, after) = match rest {
            [] => return Ok(entries),
            [name, "=", after @ ..] => {
                (key, rest) = (name.to_lowercase(), after);
                continue;
            }
            [count, "*", value, after @ ..] => (
                count.parse().map_err(|_| format!("{} is no repeat count", shown(count)))?,
                value,
                after,
            ),
            [value, after @ ..] => (1, value, after),
        };
        total = total.saturating_add(count);
        if total > MAX_VALUES {
            return Err(format!("the namelist has more than the limit of {MAX_VALUES} values"));
        }
        let value = value.trim_start_matches(['\'', '"']).trim();
        entries.entry(key.clone()).or_default().extend(std::iter::repeat_n(value, count));
        rest = after;
    }
}

pub fn read(data: &mut Data, text: &str, path: &Path, options: &ReadOptions) -> Result<()> {
    let (mut header, mut rows, mut group, mut header_line) = (Vec::new(), Vec::new(), None, None);
    for (number, line) in (1..).zip(text.lines().map(str::trim)) {
        let lower = line.chars().take(8).collect::<String>().to_lowercase();
        match group {
            _ if line.is_empty() || line.starts_with(['*', '!', '#']) => {}
            Some(_) if lower.starts_with("&end") || line == "/" => group = None,
            Some(true) => header
                .extend(tokens(line).map_err(|problem| Error::file(path, Some(number), problem))?),
            Some(false) => {}
            None if lower.starts_with("&data") => {
                (group, header_line) = (Some(true), Some(number));
                header.extend(
                    tokens(line)
                        .map_err(|problem| Error::file(path, Some(number), problem))?
                        .iter()
                        .skip(1),
                );
            }
            None if line.starts_with('&') => group = Some(false),
            None if header_line.is_some() => rows.push((number, line)),
            None => {}
        }
    }
    let refuse = |problem: String| Error::file(path, header_line, problem);
    if group.is_some() {
        return Err(refuse("a namelist has no &End; the file may be cut short".into()));
    }
    let entries = namelist(&header).map_err(refuse)?;
    let list = |key: &str| entries.get(key).map_or(&[][..], Vec::as_slice);
    let (types, names) = (list("columntype"), list("columnname"));
    if types.is_empty() || types.len() != names.len() {
        return Err(refuse(format!(
            "ColumnType has {} entries and ColumnName {}",
            types.len(),
            names.len()
        )));
    }
    if list("ndata").first().and_then(|count| count.parse().ok()) != Some(rows.len()) {
        return Err(refuse(format!(
            "NData is {}, but {} rows follow",
            shown(&list("ndata").concat()),
            rows.len()
        )));
    }

    let process =
        [list("reaction"), list("terminfo"), list("termsource")].concat().join(" ").to_lowercase();
    let title = list("name").concat().to_lowercase();
    let words: Vec<&str> = process.split(|mark: char| !mark.is_alphanumeric()).collect();
    let foreign = [
        "d", "deut", "deuteron", "cc", "discc", "charm", "beauty", "bottom", "c", "b", "fl",
        "jets", "jet",
    ];
    if words.iter().any(|word| foreign.contains(word))
        || title.contains("f2d")
        || title.contains("deut")
    {
        return Err(refuse(format!(
            "the process {} is not inclusive neutral-current scattering on protons",
            shown(&process)
        )));
    }

    let of_type = |wanted: &'static str| {
        (0..types.len()).filter(move |&i| types[i].eq_ignore_ascii_case(wanted))
    };
    let bin = |role: Role| of_type("bin").find(|&i| Role::of(names[i]) == role);
    let (Some(x), Some(q2), Some(value)) = (bin(Role::X), bin(Role::Q2), of_type("sigma").next())
    else {
        return Err(refuse(
            "the columns must include the bins x and Q2, and one of type Sigma".into(),
        ));
    };
    let reduced = list("cinfo")
        .iter()
        .zip(list("datainfo"))
        .find(|(name, _)| name.eq_ignore_ascii_case("reduced"));
    let reduced = reduced.map(|(_, flag)| text::number(flag) != Some(0.0));
    let named_f2 =
        Role::of(names[value]) == Role::F2 && reduced != Some(true) && !words.contains(&"sigred");
    let is_f2 = named_f2 || process.contains("type=f2");
    if !is_f2 && (reduced == Some(false) || words.contains(&"signonred")) {
        return Err(refuse(
            "holds cross sections that are not reduced, which cannot be turned into F2 here".into(),
        ));
    }
    // Percent runs over the columns of type Error, and is true where it stops short.
    let percent =
        list("percent").iter().map(|flag| !flag.trim_start_matches('.').starts_with(['f', 'F']));
    let mut errors: Vec<_> = (of_type("error").zip(percent.chain(std::iter::repeat(true))))
        .filter(|&(i, _)| !names[i].eq_ignore_ascii_case("ignore"))
        .map(|(i, percent)| (i, ErrorColumn::of(names[i]), percent))
        .collect();
    drop_included(&mut errors, |(_, error, _)| error);

    let (flag, y) = (of_type("flag").next(), bin(Role::Y));
    let raw = |&(line, text): &(usize, &str)| {
        let cells = text::numbers(text, path, line)?;
        if cells.len() != types.len() {
            return Err(Error::file(
                path,
                Some(line),
                format!("the row has {} cells where {} are expected", cells.len(), types.len()),
            ));
        }
        let error = combined(
            cells[value],
            errors.iter().map(|(i, error, percent)| (error, cells[*i], *percent)),
        );
        let value = flag.is_none_or(|i| cells[i] != 0.0).then_some(cells[value]);
        Ok(Raw {
            line,
            x: cells[x],
            q2: cells[q2],
            y: y.map(|i| cells[i]),
            value,
            error,
            correlated: Vec::new(),
        })
    };
    data.add(rows.iter().map(raw).collect::<Result<_>>()?, !is_f2, path, options)
}
