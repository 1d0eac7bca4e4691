//! How the errors of a table add up: sides are paired, and a total stands for its parts.

use super::{
    Class, ErrorColumn, Header, Measurement, ReadOptions, Row, Side, Total, Unit,
    header::Field,
    located,
    measurement::Sources,
    number, shown,
    text::{MAX_LISTED, listed},
};
use crate::{Remedy, Result};
use std::{collections::HashSet, sync::Arc};

/// A total agrees with its parts if it is this close, as rounding to two digits leaves it.
const ROUNDING: f64 = 0.03;
/// Beyond this factor a total and its parts cannot both be right.
const CONTRADICTION: f64 = 5.0;

/// One error, from one column or from the two of its sides.
struct Source {
    name: Arc<str>,
    /// The only column, or the upper side.
    upper: (ErrorColumn, Field),
    lower: Option<(ErrorColumn, Field)>,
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
            let partner = columns.iter().rposition(is_partner).filter(|_| column.side.is_some());
            let partner = partner.map(|at| columns.remove(at));
            let refuse = |problem: &str| header.refuse_names(format!("{name} {problem}"));
            if column.side.is_some() && partner.is_none() && !column.is_signed {
                return Err(refuse("is one side of an error, and no column is the other"));
            }
            let with_field = |side: ErrorColumn| {
                let mut field = header.field(side.index)?;
                let is_bare =
                    side.unit == Unit::Absolute && header.columns[side.index].unit.is_empty();
                if is_bare && value.power != 0 && !header.is_declared {
                    return Err(refuse("may share or not the factor that the values have"));
                }
                field.power += if is_bare { value.power } else { 0 };
                Ok((side, field))
            };
            let mut namesakes =
                sources.iter().filter(|other| other.upper.0.source == column.source);
            let own_name = match namesakes.next() {
                None => column.source.clone(),
                Some(first) if header.is_declared || first.upper.0.unit == column.unit => {
                    format!("{} #{}", column.source, namesakes.count() + 2)
                }
                _ => return Err(refuse("repeats an error in another unit")),
            };
            let (upper, lower) = match partner {
                Some(partner) if partner.side == Some(Side::Plus) => (partner, Some(column)),
                partner => (column, partner),
            };
            let (upper, lower) = (with_field(upper)?, lower.map(with_field).transpose()?);
            sources.push(Source { name: own_name.into(), upper, lower, parts: Vec::new() });
        }
        if sources.is_empty() {
            return Err(header.refuse_names("no column is an error, such as stat, sys or err"));
        }
        Ok(Self { header, sources, shifts: Vec::new() })
    }

    /// Reads a row's errors. As a rule the sizes of two sides are averaged, and the upper gives the sign.
    pub fn push(&mut self, row: &Row, value: f64) -> Result<()> {
        let read = |(column, field): &(ErrorColumn, Field)| {
            let in_percent = row.cell(field.index).trim_end().strip_suffix('%').and_then(number);
            let size = in_percent.map_or_else(|| self.header.number(row, *field), Ok)?;
            let size = size * column.scale.unwrap_or(1.0);
            Ok(match in_percent.map_or(column.unit, |_| Unit::Percent) {
                Unit::Absolute => size,
                Unit::Fraction => size * value,
                Unit::Percent => 0.01 * (size * value),
            })
        };
        for source in &self.sources {
            let upper: f64 = read(&source.upper)?;
            self.shifts.push(match source.lower.as_ref().map(read).transpose()? {
                Some(lower) if source.upper.0.is_signed || upper == 0.0 => 0.5 * (upper - lower),
                Some(lower) => (0.5 * (upper.abs() + lower.abs())).copysign(upper),
                None => upper,
            });
        }
        Ok(())
    }

    fn column(&self, source: usize) -> &ErrorColumn {
        &self.sources[source].upper.0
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
        let ranks: Vec<(Class, Total)> =
            self.sources.iter().map(|it| (it.upper.0.class, it.upper.0.total)).collect();
        let mut outer: Vec<usize> = (0..ranks.len()).collect();
        let mut totals = among(&outer, |index| ranks[index].1 != Total::No);
        totals.sort_by_key(|&index| ranks[index]);
        let mut all_agree = true;
        let refuse = |problem: String| Err(self.header.refuse_names(problem));
        for &index in &totals {
            let (class, total) = ranks[index];
            let twins = among(&totals, |other| ranks[other] == ranks[index]);
            let is_bare =
                (class, total) == (Class::All, Total::Perhaps) && !self.header.is_declared;
            if twins.len() > 1 && (total >= Total::Yes || is_bare) {
                let names = self.listed(&twins);
                return refuse(format!("several columns are named like a total error: {names}"));
            } else if twins.len() > 1 {
                continue;
            }
            let class_of = |other: &usize| ranks[*other].0;
            let lesser = among(&outer, |other| ranks[other] < ranks[index]);
            // The numbers can show that a normalisation is on the other side than usual.
            let usual = among(&lesser, |other| class.includes(class_of(&other)));
            let unusual = among(&lesser, |other| {
                let may_differ =
                    class_of(&other) == Class::Normalisation && class >= Class::Correlated;
                class.includes(class_of(&other)) != may_differ
            });
            let miss = |parts: &[usize]| (self.ratio(index, parts) - 1.0).abs();
            let is_unusual = usual != unusual && miss(&unusual) < miss(&usual).min(ROUNDING);
            let parts = if is_unusual { unusual } else { usual };
            let has = |class| parts.iter().any(|part| class_of(part) == class);
            let ratio = if parts.is_empty() { 1.0 } else { self.ratio(index, &parts) };
            let agrees = (ratio - 1.0).abs() < ROUNDING;
            let (name, names) = (shown(&self.sources[index].name), self.listed(&parts));
            let has_statistical = has(Class::Statistical);
            if total <= Total::Perhaps && !(agrees && parts.len() > 1) {
                let stands_apart = parts.iter().all(|part| class_of(part) == Class::Normalisation);
                if !is_bare || stands_apart {
                    continue;
                } else if !has_statistical || ratio < 1.0 - ROUNDING {
                    let kind = if has_statistical { "systematic" } else { "statistical" };
                    let problem = format!("{name} beside {names} may be {kind} or total");
                    return refuse(problem + ", and its name must say which");
                }
            }
            let compared = format!("{name} is {ratio:.3} times their sum in quadrature");
            // Parts may be missing, or all be zero, so a total may well be larger.
            let is_far_larger = ratio > CONTRADICTION && ratio.is_finite() && parts.len() > 1;
            let is_check = total == Total::Check && ratio.is_finite() && !parts.is_empty();
            let seem_whole = is_check || has_statistical && has(Class::Systematic);
            if ratio < 1.0 / CONTRADICTION || is_far_larger && has_statistical {
                let advice = "if only some are in percent, their names must end in %";
                return refuse(format!("{names} contradict their total, as {compared}; {advice}"));
            } else if !agrees && (ratio < 1.0 || seem_whole) {
                let taken = if is_check { names } else { format!("the total of {names}") };
                let told = format!("took {taken}, though {compared}");
                warnings.push(located(&self.header.path, None, told));
            }
            all_agree &= agrees || is_check;
            outer.retain(|other| if is_check { *other != index } else { !parts.contains(other) });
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
            let column = self.column(*index);
            let by_name = matches!(column.class, Class::Correlated | Class::Normalisation);
            let names = [&*self.sources[*index].name, &self.header.columns[column.index].name];
            names.iter().any(|name| options.correlates(name).unwrap_or(by_name))
        };
        let all: Vec<usize> = (0..self.sources.len()).collect();
        let leaves = among(&all, |index| self.sources[index].parts.is_empty());
        let additive = self.sources.iter().filter(|source| source.upper.0.is_additive);
        let additive: Arc<HashSet<_>> = Arc::new(additive.map(|it| it.name.clone()).collect());
        let (correlated, uncorrelated): (Vec<usize>, Vec<usize>) =
            leaves.iter().copied().partition(is_correlated);
        for (point, row) in points.iter_mut().zip(self.rows()) {
            let is_missing = |&at: &usize| row[at] == 0.0 && !self.sources[at].parts.is_empty();
            let variance =
                squares(row, if outer.iter().any(is_missing) { &leaves } else { &outer });
            // What a total holds beyond its parts is shared with no other point.
            let rest = if all_agree { 0.0 } else { variance - squares(row, &correlated) };
            let uncorrelated = squares(row, &uncorrelated).max(rest).sqrt();
            let shift = |index: usize| (self.sources[index].name.clone(), row[index]);
            let shifts = among(&correlated, |index| row[index] != 0.0).into_iter().map(shift);
            let own =
                Sources { uncorrelated, shifts: shifts.collect(), additive: additive.clone() };
            point.error = variance.sqrt();
            point.sources = (!own.shifts.is_empty()).then(|| Arc::new(own));
        }

        let all_in_percent = outer.iter().all(|&index| self.column(index).unit == Unit::Percent);
        let relative = among(&outer, |index| self.column(index).unit != Unit::Absolute);
        let names = self.listed(&outer);
        let huge = points.iter().filter(|point| point.error > 0.5 * point.f2.abs()).count();
        if !self.header.is_declared && 2 * huge > points.len() && !all_in_percent {
            let problem = "are over half of their values, and may be in percent or no errors";
            let advice = format!("{}, or {}", Remedy::Percent, Remedy::Columns);
            return Err(self.header.refuse(None, format!("most of {names} {problem}; {advice}")));
        }
        let mut taken = format!("the errors are the columns {names}");
        if all_in_percent {
            taken += ", in percent";
        } else if !relative.is_empty() {
            taken += &format!("; relative: {}", self.listed(&relative));
        }
        for total in self.sources.iter().filter(|source| !source.parts.is_empty()) {
            let parts = self.listed(&total.parts);
            taken += &format!("; {} is the total of {parts}", shown(&total.name));
        }
        if correlated.len() > MAX_LISTED && uncorrelated.len() <= MAX_LISTED {
            taken += &format!("; correlated: all but {}", self.listed(&uncorrelated));
        } else if !correlated.is_empty() {
            taken += &format!("; correlated: {}", self.listed(&correlated));
        }
        Ok(taken)
    }
}

fn among(indices: &[usize], is_wanted: impl Fn(usize) -> bool) -> Vec<usize> {
    indices.iter().copied().filter(|&index| is_wanted(index)).collect()
}

fn squares(row: &[f64], indices: &[usize]) -> f64 {
    indices.iter().map(|&index| row[index] * row[index]).sum()
}
