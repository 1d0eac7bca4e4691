//! How the errors of a table add up: sides are paired, and a total stands for its parts.

use super::{
    error_name::{Class, ErrorColumn, Side, Total, Unit},
    header::{Field, Header, Row, scaled},
    measurement::Measurement,
    options::ReadOptions,
    text::{self, listed, shown},
};
use crate::{Remedy, Result};
use std::sync::Arc;

/// A total agrees with its parts if it is this close, as rounding to two digits leaves it.
const ROUNDING: f64 = 0.03;
/// The limit on rows times errors.
const MAX_SHIFTS: usize = 64 << 20;

/// One error, from one column or from the two of its sides.
struct Source {
    name: Arc<str>,
    /// The upper side first.
    sides: Vec<(Field, Unit)>,
    class: Class,
    total: Total,
    /// The sources that this one is the total of.
    parts: Vec<usize>,
}

pub struct Errors<'a> {
    header: &'a Header,
    sources: Vec<Source>,
    /// The signed shift of each source, row after row.
    shifts: Vec<f64>,
}

impl Class {
    /// Tables quote a normalisation apart from their total systematic error, but not from their total.
    fn includes(self, other: Self) -> bool {
        let is_systematic = matches!(other, Self::Correlated | Self::Uncorrelated);
        self == other || self == Self::All || self == Self::Systematic && is_systematic
    }
}

impl<'a> Errors<'a> {
    pub fn new(header: &'a Header, mut columns: Vec<ErrorColumn>, value: Field) -> Result<Self> {
        let mut sources: Vec<Source> = Vec::new();
        columns.reverse();
        while let Some(column) = columns.pop() {
            let name = shown(&header.columns[column.index].name);
            let is_partner = |other: &ErrorColumn| {
                other.source == column.source
                    && other.side.is_some_and(|side| Some(side) != column.side)
            };
            let partner = column
                .side
                .and_then(|_| columns.iter().rposition(is_partner))
                .map(|at| columns.remove(at));
            if column.side.is_some() && partner.is_none() && !header.is_declared {
                return Err(header.refuse_names(format!(
                    "{name} is one side of an error, and no column is the other"
                )));
            }
            let mut sides = Vec::new();
            for side in std::iter::once(&column).chain(&partner) {
                let mut field = header.field(side.index)?;
                if side.unit == Unit::Absolute
                    && value.power != 0
                    && header.columns[side.index].unit.is_empty()
                {
                    if !header.is_declared {
                        return Err(header.refuse_names(format!(
                            "the values have a factor, which {name} may share or not"
                        )));
                    }
                    field.power = value.power;
                }
                sides.insert(
                    if side.side == Some(Side::Plus) { 0 } else { sides.len() },
                    (field, side.unit),
                );
            }
            let mut namesakes = sources.iter().filter(|other| {
                other
                    .name
                    .strip_prefix(&*column.source)
                    .is_some_and(|rest| rest.is_empty() || rest.starts_with(" #"))
            });
            let name = match namesakes.next() {
                None => column.source,
                Some(first) if header.is_declared || first.sides[0].1 == column.unit => {
                    format!("{} #{}", column.source, namesakes.count() + 2)
                }
                Some(_) => {
                    return Err(
                        header.refuse_names(format!("{name} repeats an error in another unit"))
                    );
                }
            };
            sources.push(Source {
                name: name.into(),
                sides,
                class: column.class,
                total: column.total,
                parts: Vec::new(),
            });
        }
        if sources.is_empty() {
            return Err(header.refuse_names("no column is an error, such as stat, sys or err"));
        }
        Ok(Self { header, sources, shifts: Vec::new() })
    }

    /// Reads a row's errors. The sizes of two sides are averaged, and the upper gives the sign.
    pub fn push(&mut self, row: &Row, value: f64) -> Result<()> {
        if self.shifts.len() > MAX_SHIFTS {
            return Err(self
                .header
                .refuse(Some(row.line), format!("the limit is {MAX_SHIFTS} errors")));
        }
        let read = |&(field, unit): &(Field, Unit)| {
            let Some(percent) = row.cell(field.index).trim_end().strip_suffix('%') else {
                let size = self.header.number(row, field)?;
                return Ok(match unit {
                    Unit::Absolute => size,
                    Unit::Fraction => size * value,
                    Unit::Percent => 0.01 * (size * value),
                });
            };
            let size =
                text::number(&scaled(percent, 0)).ok_or_else(|| self.header.bad_cell(row, field));
            size.map(|size| 0.01 * (size * value))
        };
        for source in &self.sources {
            let upper = read(&source.sides[0])?;
            self.shifts.push(match source.sides.get(1).map(read).transpose()? {
                Some(lower) => (0.5 * (upper.abs() + lower.abs())).copysign(if upper == 0.0 {
                    -lower
                } else {
                    upper
                }),
                None => upper,
            });
        }
        Ok(())
    }

    fn rows(&self) -> impl Iterator<Item = &[f64]> {
        self.shifts.chunks(self.sources.len())
    }

    fn listed(&self, indices: &[usize]) -> String {
        listed(indices.iter().map(|&index| &*self.sources[index].name))
    }

    /// The median of a total over the sum of these parts.
    fn ratio(&self, total: usize, parts: &[usize]) -> f64 {
        let rows = self.rows().filter(|row| row[total] != 0.0);
        let mut ratios: Vec<f64> =
            rows.map(|row| row[total].abs() / squares(row, parts).sqrt()).collect();
        ratios.sort_by(f64::total_cmp);
        ratios.get(ratios.len() / 2).copied().unwrap_or(1.0)
    }

    /// Gives each total its parts. Returns the sources that no total includes, and whether every
    /// total is the sum of its parts.
    fn nest(&mut self, warnings: &mut Vec<String>) -> Result<(Vec<usize>, bool)> {
        let rank = |source: &Source| (source.class, source.total);
        let mut outer: Vec<usize> = (0..self.sources.len()).collect();
        let mut totals: Vec<usize> =
            outer.iter().copied().filter(|&index| self.sources[index].total != Total::No).collect();
        totals.sort_by_key(|&index| rank(&self.sources[index]));
        let mut all_agree = true;
        for &index in &totals {
            let (class, total) = rank(&self.sources[index]);
            let twins: Vec<usize> = totals
                .iter()
                .copied()
                .filter(|&other| rank(&self.sources[other]) == (class, total))
                .collect();
            let is_bare =
                (class, total) == (Class::All, Total::Perhaps) && !self.header.is_declared;
            if twins.len() > 1 && (total == Total::Yes || is_bare) {
                return Err(self.header.refuse_names(format!(
                    "several columns are named like a total error: {}",
                    self.listed(&twins)
                )));
            } else if twins.len() > 1 {
                continue;
            }
            let class_of = |other: &usize| self.sources[*other].class;
            let among = |wanted: &dyn Fn(Class) -> bool| -> Vec<usize> {
                let is_lesser = |other: &&usize| rank(&self.sources[**other]) < (class, total);
                outer
                    .iter()
                    .filter(is_lesser)
                    .filter(|other| wanted(class_of(other)))
                    .copied()
                    .collect()
            };
            // The numbers can show that a normalisation is on the other side than usual.
            let usual = among(&|other| class.includes(other));
            let unusual = among(&|other| {
                class.includes(other)
                    != (other == Class::Normalisation && class >= Class::Correlated)
            });
            let miss = |parts: &[usize]| (self.ratio(index, parts) - 1.0).abs();
            let parts = if usual != unusual && miss(&unusual) < miss(&usual).min(ROUNDING) {
                unusual
            } else {
                usual
            };
            let has = |class| parts.iter().any(|part| class_of(part) == class);
            let ratio = if parts.is_empty() { 1.0 } else { self.ratio(index, &parts) };
            let agrees = (ratio - 1.0).abs() < ROUNDING;
            let name = shown(&self.sources[index].name);
            if total <= Total::Perhaps && !(agrees && parts.len() > 1) {
                let stands_apart = parts.iter().all(|part| class_of(part) == Class::Normalisation);
                if !is_bare || stands_apart {
                    continue;
                } else if !has(Class::Statistical) || ratio < 1.0 - ROUNDING {
                    let problem =
                        if has(Class::Statistical) { "systematic" } else { "statistical" };
                    return Err(self.header.refuse_names(format!(
                        "{name} beside {} may be {problem} or total, and its name must say which",
                        self.listed(&parts)
                    )));
                }
            }
            let seem_whole = has(Class::Statistical) && has(Class::Systematic);
            if !agrees && (ratio < 1.0 || seem_whole) {
                warnings.push(format!(
                    "{}: took {name} as the total of {}, though it is {ratio:.2} times their sum in quadrature",
                    self.header.path.display(),
                    self.listed(&parts)
                ));
            }
            all_agree &= agrees;
            outer.retain(|other| !parts.contains(other));
            self.sources[index].parts = parts;
        }
        Ok((outer, all_agree))
    }

    /// Gives the points, one for each row, their errors. Returns what was taken, in words.
    pub fn apply(
        mut self,
        points: &mut [Measurement],
        options: &ReadOptions,
        warnings: &mut Vec<String>,
    ) -> Result<String> {
        let (outer, all_agree) = self.nest(warnings)?;
        let is_correlated = |index: &usize| {
            let source = &self.sources[*index];
            let by_name = matches!(source.class, Class::Correlated | Class::Normalisation);
            let column = &self.header.columns[source.sides[0].0.index].name;
            options
                .correlates(&source.name)
                .map_or(by_name, |listed| listed || options.correlates(column) == Some(true))
        };
        let leaves: Vec<usize> =
            (0..self.sources.len()).filter(|&index| self.sources[index].parts.is_empty()).collect();
        let (correlated, uncorrelated): (Vec<usize>, Vec<usize>) =
            leaves.iter().copied().partition(is_correlated);
        for (point, row) in points.iter_mut().zip(self.rows()) {
            let lacks_a_total = outer
                .iter()
                .any(|&index| row[index] == 0.0 && !self.sources[index].parts.is_empty());
            let variance = squares(row, if lacks_a_total { &leaves } else { &outer });
            // What a total holds beyond its parts is shared with no other point.
            let rest = if all_agree { 0.0 } else { variance - squares(row, &correlated) };
            (point.error, point.uncorrelated) =
                (variance.sqrt(), squares(row, &uncorrelated).max(rest).sqrt());
            let shifted = correlated.iter().filter(|&&index| row[index] != 0.0);
            point.correlated =
                shifted.map(|&index| (self.sources[index].name.clone(), row[index])).collect();
        }

        let units = || outer.iter().map(|&index| self.sources[index].sides[0].1);
        let names = self.listed(&outer);
        let huge = points.iter().filter(|point| point.error > 0.5 * point.f2.abs()).count();
        if !self.header.is_declared
            && 2 * huge > points.len()
            && units().any(|unit| unit != Unit::Percent)
        {
            return Err(self.header.refuse(None, format!(
                "most errors, from the columns {names}, are over half of their values; {}, or {} and skip those that are no errors",
                Remedy::Percent,
                Remedy::Columns
            )));
        }
        let mut taken = format!("the errors are the columns {names}");
        if units().all(|unit| unit == Unit::Percent) {
            taken += ", in percent";
        } else if units().any(|unit| unit != Unit::Absolute) {
            let relative: Vec<usize> = outer
                .iter()
                .copied()
                .filter(|&index| self.sources[index].sides[0].1 != Unit::Absolute)
                .collect();
            taken += &format!("; relative: {}", self.listed(&relative));
        }
        for total in self.sources.iter().filter(|source| !source.parts.is_empty()) {
            taken +=
                &format!("; {} is the total of {}", shown(&total.name), self.listed(&total.parts));
        }
        match correlated.len() {
            0 => {}
            count if count > 12 && uncorrelated.len() <= 12 => {
                taken += &format!("; correlated: all but {}", self.listed(&uncorrelated))
            }
            _ => taken += &format!("; correlated: {}", self.listed(&correlated)),
        }
        Ok(taken)
    }
}

fn squares(row: &[f64], indices: &[usize]) -> f64 {
    indices.iter().map(|&index| row[index] * row[index]).sum()
}
