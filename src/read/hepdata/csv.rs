//! HEPData's CSV: `#: ` lines, then a header and rows, for one dependent variable or for several.

use super::variable::{Point, Variable, midpoint};
use crate::{
    Error, Result,
    read::{
        column::Role,
        layout::{comment, split},
        sheet::Sheet,
        text::{MAX_COLUMNS, number, shown},
    },
    wording::counted,
};
use std::path::Path;

/// A dependent variable and its columns: that of its value, and each error's two.
struct Dependent {
    variable: Variable,
    value: usize,
    errors: Vec<[usize; 2]>,
}

/// What a header says.
struct Block {
    width: usize,
    /// For each independent variable: the columns of its value, and of its bin's two edges.
    bins: Vec<[Option<usize>; 3]>,
    dependents: Vec<Dependent>,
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
    let is_kinematic =
        |column: &usize| matches!(role(column), Role::X | Role::Q2 | Role::Q | Role::Y);
    let leaders: Vec<usize> = plain
        .iter()
        .copied()
        .filter(|column| is_error(&(column + 1)) && !is_kinematic(column))
        .collect();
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
fn qualifier_values<'a>(cells: &'a [String], columns: &[usize]) -> Option<Vec<Option<&'a String>>> {
    let filled: Vec<usize> = (1..cells.len()).filter(|&at| !cells[at].is_empty()).collect();
    if let Some(extra) = filled.len().checked_sub(columns.len()) {
        return Some(filled[extra..].iter().map(|&at| cells.get(at)).collect());
    }
    let fits = |shift: &usize| filled.iter().all(|at| columns.contains(&(at + shift)));
    let shift = [0, columns[0].saturating_sub(1)].into_iter().find(fits)?;
    Some(
        columns
            .iter()
            .map(|column| cells.get(column - shift).filter(|cell| !cell.is_empty()))
            .collect(),
    )
}

impl Block {
    fn new(
        names: &[String],
        qualifiers: &[Vec<String>],
        reactions: &[String],
    ) -> Result<Self, String> {
        let unpaired =
            "a header needs each value before its errors, each a pair 'label +' and 'label -'";
        let groups = values_and_errors(names).ok_or(unpaired)?;
        let (mut independent, mut bins) = (Vec::<String>::new(), Vec::new());
        let is_dependent = |column: &usize| {
            groups.iter().any(|(value, errors)| value == column || errors.contains(column))
        };
        for column in (0..names.len()).filter(|column| !is_dependent(column)) {
            let name = &names[column];
            let (name, part) = match name.rsplit_once(' ') {
                Some((name, edge)) if edge.eq_ignore_ascii_case("low") => (name, 1),
                Some((name, edge)) if edge.eq_ignore_ascii_case("high") => (name, 2),
                _ => (&**name, 0),
            };
            let index = independent
                .iter()
                .position(|known| known.eq_ignore_ascii_case(name))
                .unwrap_or_else(|| {
                    independent.push(name.to_owned());
                    bins.push([None; 3]);
                    bins.len() - 1
                });
            bins[index][part] = Some(column);
        }
        let label = |column: usize| names[column][..names[column].len() - 2].trim();
        let mut dependents = Vec::new();
        for (value, errors) in &groups {
            let (plus, mut minus): (Vec<usize>, Vec<usize>) =
                errors.iter().partition(|&&column| names[column].ends_with('+'));
            let pair = |&column: &usize| {
                Some([
                    column,
                    minus.remove(minus.iter().position(|&other| label(other) == label(column))?),
                ])
            };
            let errors: Vec<[usize; 2]> = plus
                .iter()
                .map(pair)
                .collect::<Option<_>>()
                .filter(|_| minus.is_empty())
                .ok_or(unpaired)?;
            let variable = Variable {
                name: names[*value].clone(),
                reactions: reactions.to_vec(),
                independent: independent.clone(),
                labels: plus.iter().map(|&column| label(column).to_owned()).collect(),
                ..Variable::default()
            };
            dependents.push(Dependent { variable, value: *value, errors });
        }
        let columns: Vec<usize> = groups.iter().map(|(value, _)| *value).collect();
        for cells in qualifiers {
            let values = qualifier_values(cells, &columns).ok_or_else(|| {
                format!("the qualifier {} is not above the columns of values", shown(&cells[0]))
            })?;
            for (dependent, value) in dependents.iter_mut().zip(values) {
                dependent
                    .variable
                    .qualifiers
                    .extend(value.map(|value| (cells[0].clone(), value.clone())));
            }
        }
        Ok(Self { width: names.len(), bins, dependents })
    }

    fn push(&mut self, line: usize, cells: &[String]) {
        let cell = |column: usize| cells.get(column).cloned().unwrap_or_default();
        let place = |bin: &[Option<usize>; 3]| match bin
            .map(|column| column.map(cell).unwrap_or_default())
        {
            [value, low, high] if value.is_empty() && !low.is_empty() => midpoint(&low, &high),
            [value, ..] => value,
        };
        for Dependent { variable, value, errors } in &mut self.dependents {
            let (place, value) = (self.bins.iter().map(place).collect(), cell(*value));
            let errors = errors.iter().map(|sides| sides.map(cell)).enumerate().collect();
            variable.points.push(Point { line, place, value, errors });
        }
    }
}

pub fn sheets<'a>(text: &str, path: &Path) -> Result<Vec<Sheet<'a>>> {
    // A spreadsheet may have saved the file with its own separator and decimal mark.
    let last = text
        .lines()
        .rfind(|line| line.contains(|mark: char| mark.is_ascii_digit()) && !line.contains('#'));
    let delimiter = [';', '\t']
        .into_iter()
        .find(|&mark| last.is_some_and(|line| line.contains(mark)))
        .unwrap_or(',');
    let cells_of = |text: &str, delimiter| -> Vec<String> {
        let spelled = |cell: &str| match cell.replace(',', ".") {
            dotted if delimiter != ',' && number(dotted.trim_end_matches('%')).is_some() => dotted,
            _ => cell.to_owned(),
        };
        split(text, delimiter).iter().map(|cell| spelled(cell)).collect()
    };

    let (mut blocks, mut qualifiers, mut reactions) = (Vec::<Block>::new(), Vec::new(), Vec::new());
    let (mut in_block, mut in_description) = (false, false);
    for (line, text) in (1..).zip(text.lines()) {
        let mut cells = cells_of(text.trim_start().strip_prefix("#: ").unwrap_or(text), delimiter);
        let Some(first) = cells.first_mut() else { continue };
        if text.trim_start().trim_start_matches('"').starts_with("#:") {
            *first = first.trim_start_matches("#: ").to_owned();
            (in_block, in_description) = (false, first.starts_with("description:"));
            if let Some(list) = first.strip_prefix("keyword reactions:") {
                reactions = list
                    .split('|')
                    .take(64)
                    .map(|it| it.trim().chars().take(200).collect())
                    .collect();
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
        let refuse = |problem: String| Error::file(path, Some(line), problem);
        let is_row = cells.iter().any(|cell| number(cell).is_some());
        match blocks.last_mut().filter(|_| in_block) {
            Some(block) if is_row || cells.len() == 1 => {
                if cells.len() > block.width || text.matches(delimiter).count() + 1 < block.width {
                    return Err(refuse(format!(
                        "the row has {} where {} are expected",
                        counted(cells.len(), "cell"),
                        block.width
                    )));
                }
                block.push(line, &cells);
            }
            Some(block) if block.dependents[0].variable.points.is_empty() => {
                return Err(refuse("a header is followed by text, and not by a row".into()));
            }
            _ if is_row => return Err(refuse("a row comes before any header".into())),
            // A title is no header.
            _ if cells.len() == 1 => {}
            _ if cells.len() > MAX_COLUMNS => {
                return Err(refuse(format!("the limit is {MAX_COLUMNS} columns")));
            }
            _ => {
                blocks.push(
                    Block::new(&cells, &std::mem::take(&mut qualifiers), &reactions)
                        .map_err(refuse)?,
                );
                in_block = true;
            }
        }
    }
    let dependents = blocks.into_iter().flat_map(|block| block.dependents);
    Ok(dependents.map(|dependent| dependent.variable.sheet(path)).collect())
}
