//! HEPData's CSV: `#: ` lines, then a header and rows, for one dependent variable or for several.

use super::{
    Record,
    variable::{Variable, midpoint},
};
use crate::{
    Error, Result,
    read::{
        Line, Role, Row, Side,
        header::wrong_width,
        layout::{comment, split},
        limits, number, shown,
    },
};
use std::{borrow::Cow, path::Path, rc::Rc};

/// A header, with what stands above it and its rows.
struct Block<'a> {
    line: usize,
    names: Vec<String>,
    qualifiers: Vec<Vec<String>>,
    reactions: Vec<String>,
    rows: Vec<Line<'a>>,
}

/// An independent variable: the column of its value, or else of its lower edge, and those of its edges.
struct Bin {
    column: usize,
    edges: Option<(usize, usize)>,
}

/// A spreadsheet may have saved the file with its own separator and decimal mark.
fn cells_of(text: &str, delimiter: char) -> Vec<String> {
    let spelled = |cell: Cow<str>| match cell.replace(',', ".") {
        dotted if delimiter != ',' && number(dotted.trim_end_matches('%')).is_some() => dotted,
        _ => cell.into_owned(),
    };
    split(text, delimiter).into_iter().map(spelled).collect()
}

/// The columns of the values, each with those of its errors.
fn values_and_errors(names: &[String]) -> Option<Vec<(usize, Vec<usize>)>> {
    let is_error = |column: &usize| {
        names.get(*column).is_some_and(|name| name.ends_with(" +") || name.ends_with(" -"))
    };
    let role = |column: &usize| {
        Role::of(names[*column].to_uppercase().trim_end_matches(" LOW").trim_end_matches(" HIGH"))
    };
    let (errors, plain): (Vec<usize>, Vec<usize>) = (0..names.len()).partition(is_error);
    let is_kinematic = |column: &usize| role(column).is_kinematic();
    let leads = |column: &usize| is_error(&(column + 1)) && !is_kinematic(column);
    let leaders: Vec<usize> = plain.iter().copied().filter(leads).collect();
    if leaders.len() > 1 {
        let group = |&value: &usize| (value, (value + 1..).take_while(is_error).collect());
        let in_order =
            errors[0] > leaders[0] && !(leaders[0]..names.len()).any(|it| is_kinematic(&it));
        return in_order.then(|| leaders.iter().map(group).collect());
    }
    // HEPData puts the value just before its errors; in any other order it is known by its name.
    let named = plain.iter().find(|column| matches!(role(column), Role::F2 | Role::CrossSection));
    let in_place = leaders.first().filter(|&&value| errors[0] == value + 1);
    Some(vec![(*in_place.or(named).or(plain.last())?, errors)])
}

/// The value that a line of qualifiers gives each dependent variable, in order or by its column.
fn qualifier_values(cells: &[String], columns: &[usize]) -> Option<Vec<Option<String>>> {
    let filled: Vec<usize> = (1..cells.len()).filter(|&at| !cells[at].is_empty()).collect();
    if let Some(extra) = filled.len().checked_sub(columns.len()) {
        return Some(filled[extra..].iter().map(|&at| cells.get(at).cloned()).collect());
    }
    let fits = |shift: &usize| filled.iter().all(|at| columns.contains(&(at + shift)));
    let shift = [0, columns[0].saturating_sub(1)].into_iter().find(fits)?;
    let value = |column: &usize| cells.get(column - shift).filter(|it| !it.is_empty()).cloned();
    Some(columns.iter().map(value).collect())
}

/// The independent variables in these columns, with their names.
fn bins(names: &[String], columns: impl Iterator<Item = usize>) -> (Vec<String>, Vec<Bin>) {
    let find = |name: &str| names.iter().position(|own| own.eq_ignore_ascii_case(name));
    let bin = |column: usize| {
        let (stem, edge) = names[column].rsplit_once(' ').unwrap_or_default();
        let name = match &*edge.to_lowercase() {
            "low" if find(stem).is_none() && find(&format!("{stem} HIGH")).is_some() => stem,
            "low" | "high" => return None,
            _ => &names[column],
        };
        let edges = find(&format!("{name} LOW")).zip(find(&format!("{name} HIGH")));
        Some((name.to_owned(), Bin { column, edges }))
    };
    columns.filter_map(bin).unzip()
}

impl<'a> Block<'a> {
    fn add_to(self, record: &mut Record<'a>, delimiter: char, path: &Path) -> Result<()> {
        let Self { line, names, qualifiers, reactions, rows } = self;
        let refuse = |problem: &str| Error::file(path, Some(line), problem);
        let disorder = || refuse("a header needs each value before its errors");
        let groups = values_and_errors(&names).ok_or_else(disorder)?;
        limits::check_table(rows.len() * groups.len(), names.len(), path)?;
        let is_independent = |column: &usize| {
            groups.iter().all(|(value, errors)| value != column && !errors.contains(column))
        };
        let (independent, bins) = bins(&names, (0..names.len()).filter(is_independent));
        let values: Vec<usize> = groups.iter().map(|(value, _)| *value).collect();
        let given = |cells: &Vec<String>| {
            let problem = format!("the qualifier {} is not above the values", shown(&cells[0]));
            qualifier_values(cells, &values).ok_or_else(|| refuse(&problem))
        };
        let given = qualifiers.iter().map(given).collect::<Result<Vec<_>>>()?;
        let (rows, bins) = (Rc::new(rows), Rc::new(bins));
        for (place, (value, sides)) in groups.into_iter().enumerate() {
            let error = |&column: &usize| {
                let (label, sign) = names[column].split_at(names[column].len() - 1);
                (label.trim().to_owned(), if sign == "+" { Side::Plus } else { Side::Minus })
            };
            let own = |(cells, values): (&Vec<String>, &Vec<Option<String>>)| {
                Some((cells[0].clone(), values[place].clone()?))
            };
            let variable = Variable {
                name: names[value].clone(),
                qualifiers: qualifiers.iter().zip(&given).filter_map(own).collect(),
                reactions: &reactions,
                independent: independent.clone(),
                errors: sides.iter().map(error).collect(),
            };
            let (all, bins) = (rows.clone(), bins.clone());
            let row = move |index: usize| {
                let (line, text) = all[index];
                let cells = cells_of(text, delimiter);
                let cell = |at: usize| cells.get(at).cloned().unwrap_or_default();
                let place = |&Bin { column, edges }: &Bin| match edges {
                    Some((low, high)) if column == low || cell(column).is_empty() => {
                        midpoint(&cell(low), &cell(high))
                    }
                    _ => cell(column),
                };
                let own = [value].into_iter().chain(sides.iter().copied()).map(cell);
                Row { line, cells: bins.iter().map(place).chain(own).map(Cow::from).collect() }
            };
            record.add(variable.sheet((0..rows.len()).map(row), path))?;
        }
        Ok(())
    }
}

/// Hands over each dependent variable of each block.
pub fn read<'a>(text: &'a str, path: &Path, record: &mut Record<'a>) -> Result<()> {
    let has_numbers = |line: &&str| line.contains(char::is_numeric) && !line.contains('#');
    let last = text.lines().rfind(has_numbers).unwrap_or_default();
    let delimiter = [';', '\t'].into_iter().find(|&mark| last.contains(mark)).unwrap_or(',');

    let (mut block, mut qualifiers, mut reactions) = (None::<Block>, Vec::new(), Vec::new());
    let (mut in_block, mut in_description) = (false, false);
    for (line, text) in (1..).zip(text.lines()) {
        let mut cells = cells_of(text.trim_start().strip_prefix("#: ").unwrap_or(text), delimiter);
        let Some(first) = cells.first_mut() else { continue };
        if text.trim_start().trim_start_matches('"').starts_with("#:") {
            *first = first.trim_start_matches("#: ").to_owned();
            (in_block, in_description) = (false, first.starts_with("description:"));
            if let Some(list) = first.strip_prefix("keyword reactions:") {
                reactions = list.split('|').take(64).map(String::from).collect();
            } else if first.starts_with("name:") {
                reactions.clear();
            } else if !first.contains(": ") && qualifiers.len() < 64 {
                // A qualifier may have kept its commas where the rows have not.
                qualifiers.push(if cells.len() > 1 { cells } else { cells_of(&cells[0], ',') });
                qualifiers.retain(|cells| cells.len() > 1);
            }
            continue;
        } else if in_description || comment(text).is_some() {
            continue;
        }
        let refuse = |problem: &str| Error::file(path, Some(line), problem);
        let is_row = cells.iter().any(|cell| number(cell).is_some());
        match block.as_mut().filter(|_| in_block) {
            Some(Block { names, rows, .. }) if is_row || cells.len() == 1 => {
                let width = names.len();
                if cells.len() > width || text.matches(delimiter).count() + 1 < width {
                    return Err(refuse(&wrong_width(cells.len(), width)));
                }
                rows.push((line, text));
                limits::check_table(rows.len(), width, path)?;
            }
            Some(block) if block.rows.is_empty() => {
                return Err(refuse("a header is followed by text, and not by a row"));
            }
            _ if is_row => return Err(refuse("a row comes before any header")),
            // A title is no header.
            _ if cells.len() == 1 => {}
            _ => {
                limits::check_table(0, cells.len(), path)?;
                let (qualifiers, reactions) = (std::mem::take(&mut qualifiers), reactions.clone());
                let next = Block { line, names: cells, qualifiers, reactions, rows: Vec::new() };
                block.replace(next).map_or(Ok(()), |last| last.add_to(record, delimiter, path))?;
                in_block = true;
            }
        }
    }
    block.map_or(Ok(()), |last| last.add_to(record, delimiter, path))
}
