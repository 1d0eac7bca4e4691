//! F2 on a rectangular grid, from a plain table.

use super::{ReadOptions, Role, Table, located, plain, sheet::row_judge};
use crate::{Remedy, Result};
use std::path::Path;

pub const MIN_X_KNOTS: usize = 8;
const MIN_Q2_KNOTS: usize = 3;

/// A function on rising knots in x and Q², with x as the outer loop.
#[derive(Debug, Clone)]
pub struct GridBlock {
    pub x: Vec<f64>,
    pub q2: Vec<f64>,
    pub values: Vec<f64>,
    /// The highest Q² that this block serves.
    pub upper_limit: f64,
}

struct Knot {
    at: [f64; 2],
    f2: f64,
    line: usize,
}

/// Knots must differ by more than rounding, or no spline passes through them.
pub fn rises(knots: &[f64]) -> bool {
    knots.windows(2).all(|pair| pair[1] > pair[0] * (1.0 + 1e-9))
}

/// Warns if F2 must be interpolated a long way to its zero at x = 1.
pub fn short_of_one(x: &[f64], path: &Path) -> Option<String> {
    let last = x.last().filter(|&&last| last < 0.85)?;
    let told =
        format!("the grid ends at x = {last}; beyond it F2 is interpolated to zero at x = 1");
    Some(located(path, None, told))
}

pub fn f2_grid(text: &str, path: &Path, options: &ReadOptions) -> Result<(GridBlock, Vec<String>)> {
    let table = Table::new(text, path, options)?;
    let (header, (value, subject)) = (&table.header, plain::subject(&table, Role::F2)?);
    let (at, f2) = (header.kinematics()?, header.field(value)?);
    let needs = "a grid needs F2 at every pair of its x and Q²";
    let advice = format!("{needs}; if these are data, {}", Remedy::Fit);
    if subject.observable == Some(Role::CrossSection) {
        return Err(header.refuse(None, format!("holds cross sections, but {advice}")));
    }
    let (mut points, mut accepted) = (Vec::new(), None);
    let mut judge = row_judge(header, &subject, options);
    for row in table.rows() {
        let row = row?;
        accepted = judge(&row).1.on_whole("a grid", path, Some(row.line))?.or(accepted);
        let (x, q2) = header.point(&row, &at)?;
        points.push(Knot { at: [x, q2], f2: header.number(&row, f2)?, line: row.line });
    }
    points.sort_by(|a, b| a.at.partial_cmp(&b.at).expect("x and Q² are finite"));
    let [x, q2] = [0, 1].map(|axis| {
        let mut knots: Vec<f64> = points.iter().map(|point| point.at[axis]).collect();
        knots.sort_by(f64::total_cmp);
        knots.dedup();
        knots
    });
    if let Some([first, second]) = points.windows(2).find(|pair| pair[0].at == pair[1].at) {
        let problem = format!("repeats the point on line {}; {advice}", first.line);
        return Err(header.refuse(Some(second.line), problem));
    }
    let (mut expected, mut found) =
        (x.iter().flat_map(|&x| q2.iter().map(move |&q2| [x, q2])), points.iter());
    if let Some([x, q2]) = expected.find(|&at| found.next().is_none_or(|point| point.at != at)) {
        return Err(header.refuse(None, format!("has no row for x = {x:e}, Q² = {q2}; {advice}")));
    }
    if x.len() < MIN_X_KNOTS || q2.len() < MIN_Q2_KNOTS || !rises(&x) || !rises(&q2) {
        let least = format!("{MIN_X_KNOTS} distinct values of x and {MIN_Q2_KNOTS} of Q²");
        return Err(header.refuse(None, format!("a grid needs at least {least}")));
    }
    let at_one = points.iter().find(|Knot { at: [x, _], f2, .. }| *x == 1.0 && f2.abs() > 1e-9);
    let at_one = at_one.map(|Knot { f2, line, .. }| {
        located(path, Some(*line), format!("F2 must vanish at x = 1, so {f2} is taken as 0"))
    });
    let mut warnings = [subject.doubts(path, &table.lines.titles), table.warnings.clone()].concat();
    let in_title = plain::unit_in_title(&table, true);
    let others = [table.note.clone(), in_title, short_of_one(&x, path), at_one, accepted];
    warnings.extend(others.into_iter().flatten());
    let values = points.iter().map(|point| point.f2).collect();
    Ok((GridBlock { upper_limit: q2[q2.len() - 1], x, q2, values }, warnings))
}
