//! F2 on a rectangular grid, from a plain table.

use super::{column::Role, options::ReadOptions, plain, sheet::RowFilter, table::Table};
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

/// Knots must differ by more than rounding, or no spline passes through them.
pub fn rises(knots: &[f64]) -> bool {
    knots.windows(2).all(|pair| pair[1] > pair[0] * (1.0 + 1e-9))
}

/// Warns if F2 must be interpolated a long way to its zero at x = 1.
pub fn short_of_one(x: &[f64], path: &Path) -> Option<String> {
    let last = x.last().filter(|&&last| last < 0.85)?;
    Some(format!(
        "{}: the grid ends at x = {last}; beyond it F2 is interpolated to zero at x = 1",
        path.display()
    ))
}

pub fn f2_grid(text: &str, path: &Path, options: &ReadOptions) -> Result<(GridBlock, Vec<String>)> {
    let table = Table::new(text, path, options)?;
    let (header, (value, subject)) = (&table.header, plain::subject(&table, Role::F2)?);
    let (at, f2) = (header.kinematics()?, header.field(value)?);
    let advice = format!(
        "a grid needs F2 at every pair of its x and Q²; if these are data, {}",
        Remedy::Fit
    );
    if subject.observable == Some(Role::CrossSection) {
        return Err(header.refuse(None, format!("holds cross sections, but {advice}")));
    }
    let (mut points, mut filter) = (Vec::new(), RowFilter::new(header, &subject));
    for row in table.rows.clone() {
        let row = row?;
        if let Some(reason) = filter.objection(&row) {
            return Err(header
                .refuse(Some(row.line), format!("a grid of the proton's F2 has no row {reason}")));
        }
        let (x, q2) = header.point(&row, &at)?;
        points.push((x, q2, header.number(&row, f2)?, row.line));
    }
    points.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let knots = |mut values: Vec<f64>| {
        values.sort_by(f64::total_cmp);
        values.dedup();
        values
    };
    let (x, q2) =
        (knots(points.iter().map(|p| p.0).collect()), knots(points.iter().map(|p| p.1).collect()));
    if let Some(pair) =
        points.windows(2).find(|pair| (pair[0].0, pair[0].1) == (pair[1].0, pair[1].1))
    {
        return Err(header.refuse(
            Some(pair[1].3),
            format!("repeats the point on line {}; {advice}", pair[0].3),
        ));
    }
    let mut expected = x.iter().flat_map(|x| q2.iter().map(move |q2| (*x, *q2))).enumerate();
    if let Some((_, (x, q2))) =
        expected.find(|(i, at)| points.get(*i).is_none_or(|point| (point.0, point.1) != *at))
    {
        return Err(header.refuse(None, format!("has no row for x = {x:e}, Q² = {q2}; {advice}")));
    }
    if x.len() < MIN_X_KNOTS || q2.len() < MIN_Q2_KNOTS || !rises(&x) || !rises(&q2) {
        let problem = format!(
            "a grid needs at least {MIN_X_KNOTS} distinct values of x and {MIN_Q2_KNOTS} of Q²"
        );
        return Err(header.refuse(None, problem));
    }
    let at_one = points.iter().find(|point| point.0 == 1.0 && point.2.abs() > 1e-9).map(|point| {
        format!(
            "{}:{}: F2 must vanish at x = 1, so {} is taken as 0",
            path.display(),
            point.3,
            point.2
        )
    });
    let mut warnings = [subject.doubts(path, &table.titles), table.warnings.clone()].concat();
    let skipped = [true, false].map(|could_be_rows| table.skipped_lines(could_be_rows));
    let others = [plain::unit_in_title(&table, true), short_of_one(&x, path), at_one];
    warnings.extend(skipped.into_iter().chain(others).flatten());
    let upper_limit = q2[q2.len() - 1];
    Ok((
        GridBlock { x, q2, values: points.iter().map(|point| point.2).collect(), upper_limit },
        warnings,
    ))
}
