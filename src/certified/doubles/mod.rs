//! Taylor models rounded to doubles, with rigorous errors: enclosures to about 13 digits, by the million.

mod cell;
#[cfg(test)]
mod properties;

use super::{Problem, piecewise::PiecewiseTaylor};
use crate::{
    Decimal, Error, Quantity, Result,
    number::{DoubleInterval, Interval},
    physics::{Lattice, Observable, Shifted},
};
use cell::{BATCH, DoubleCell, MAX_TERMS, Span, UNIT, position_error, rounded_up};
use std::array::from_fn;

/// Below this size nothing overflows.
const MAX_SIZE: f64 = 1e200;
/// Above this v, the error of a position does not underflow.
const MIN_V: f64 = 1e-290;
/// No cell is wider in v.
const MAX_WIDTH: f64 = 2.0;
/// Far above the error of any position, so that no term is lost to rounding at the end of the lattice.
const REACH_MARGIN: f64 = 1e-6;
/// The weights that are left out lie below this share of the tolerance.
const CUTOFF_SHARE: f64 = 1e-2;
/// For a number on its way to a double.
const PRECISION: u32 = 64;

/// Cells from v = 0 upwards, without gaps.
#[derive(Debug)]
pub struct PiecewiseDouble(Vec<DoubleCell>);

impl PiecewiseDouble {
    pub fn new(source: &mut PiecewiseTaylor, v_max: f64, tolerance: f64) -> Result<Self> {
        let mut cells = Vec::new();
        for (piece, cover) in source.cover(v_max, tolerance)?.iter().enumerate() {
            let starts = source.mesh().starts();
            let start = &starts[piece];
            // `position_error` allows for this much.
            if start.width() > 0.5 * UNIT * start.doubles().lo {
                return Err(Error::Undecided(
                    "a join is not known to the precision of doubles".into(),
                ));
            }
            let position = |y: f64| (start + y).approximate();
            // A cell's formula may hold beyond its piece, but is not F2 there.
            let end = starts.get(piece + 1).map_or(f64::INFINITY, Interval::approximate);
            let boundary = |y: f64| position(y).min(end);

            let first = cover.cells.last().expect("a cover has a cell").left;
            let span =
                Span { left: boundary(0.0), right: boundary(first), centre: 0.0, stretch: 0.0 };
            let rest = cover.rest.doubles();
            cells.push(DoubleCell::new(span, vec![rest.mid()], rest.radius()));
            for cell in cover.cells.iter().rev() {
                let span = Span {
                    left: boundary(cell.left),
                    right: boundary(cell.left + cell.width),
                    centre: position(cell.left + 0.5 * cell.width),
                    stretch: 2.0 / cell.width,
                };
                let (powers, distance) = cell.series.to_doubles(tolerance);
                cells.push(DoubleCell::new(span, powers, distance));
            }
        }
        if cells.iter().all(|cell| cell.size < MAX_SIZE && cell.slope < MAX_SIZE) {
            return Ok(Self(cells));
        }
        Err(Error::Singular("a number this large"))
    }

    /// Enclosures on each of the ranges [i `step`, (i + 1) `step`], for a power of two `step`.
    pub fn ranges(&self, step: f64, count: usize) -> Vec<DoubleInterval> {
        let mut ranges = vec![DoubleInterval::EMPTY; count];
        let slack = position_error(step * count as f64 + MAX_WIDTH);
        for cell in &self.0 {
            let Span { left, right, stretch, .. } = cell.span;
            let first = ((left - slack) / step) as usize;
            let end = (((right + slack) / step) as usize + 1).min(count);
            // The middle of a range is moved into the cell, and so only nearer to the part that lies
            // there. That part is then within half a step of it, and within the cell's width.
            let reach = (0.5 * step).min(2.0 / stretch);
            let radius = cell.error_within(reach + slack);
            for start in (first..end).step_by(BATCH) {
                let values = cell.at(from_fn(|i| ((start + i) as f64 + 0.5) * step));
                for (range, value) in ranges[start..end].iter_mut().zip(values) {
                    *range = range.hull(DoubleInterval::around(value, radius));
                }
            }
        }
        ranges
    }

    /// The sum of weight times the function at v - shift, for rising shifts; none if a point is
    /// too near the end of a cell to know its side.
    fn sum(&self, v: f64, shifts: &[f64], weights: &[f64]) -> Option<DoubleInterval> {
        let slack = position_error(v);
        let mut sum = DoubleInterval::ZERO;
        let mut end = shifts.partition_point(|&shift| v - shift > -slack);
        while end > 0 {
            let lowest = v - shifts[end - 1];
            let cell = self.0.get(self.0.partition_point(|cell| cell.span.right < lowest))?;
            let Span { left, right, .. } = cell.span;
            let start = shifts[..end].partition_point(|&shift| v - shift > right);
            let highest = v - shifts[start];
            if lowest - left < slack || right - highest < slack {
                return None;
            }
            sum = sum + cell.sum(v, &shifts[start..end], &weights[start..end]);
            end = start;
        }
        Some(sum)
    }

    /// A bound on the function from 0 to a `v` that `sum` has placed inside a cell.
    fn size_up_to(&self, v: f64) -> f64 {
        let below = self.0.iter().take_while(|cell| cell.span.left <= v);
        below.fold(0.0, |size, cell| cell.size.max(size))
    }
}

/// H3 and G at one Q², at leading order. At NLO that would be no quicker than `Certified`.
#[derive(Debug)]
pub struct DoubleGluon {
    h3: Option<PiecewiseDouble>,
    factor: DoubleInterval,
    /// The lattice is complete for every v up to this.
    v_max: f64,
    shifts: Vec<f64>,
    weights: Vec<f64>,
    /// The |weights| left out, and the rounding of the others.
    missed: f64,
}

impl DoubleGluon {
    pub fn new(problem: &Problem, q2: &Decimal, x_min: f64, tolerance: f64) -> Result<Self> {
        let theory = problem.theory(q2)?;
        let v_max = REACH_MARGIN - x_min.ln();
        let h3 = theory.has_paper_kernel().then(|| {
            let bits = (-tolerance.log2()) as u32 + 1;
            let mut cells = problem.observable(Observable::H3, &theory, bits)?;
            PiecewiseDouble::new(&mut cells, v_max, tolerance)
        });
        let (mut terms, dropped) =
            Lattice::new(&theory.heavy).finite(v_max + REACH_MARGIN, CUTOFF_SHARE * tolerance);
        assert!(terms.len() < MAX_TERMS, "`rounded_up` covers no more");
        terms.sort_by(|one, other| one.shift.total_cmp(&other.shift));
        let rounding: f64 = terms.iter().map(Shifted::rounding).sum();
        Ok(Self {
            h3: h3.filter(|h3| !matches!(h3, Err(Error::Undecided(_)))).transpose()?,
            factor: Interval::of(PRECISION, &theory.share).doubles(),
            v_max,
            shifts: terms.iter().map(|term| term.shift).collect(),
            weights: terms.iter().map(|term| term.weight).collect(),
            missed: rounded_up(dropped + rounding),
        })
    }

    /// None for any quantity but H3 and G, and where doubles do not suffice.
    pub fn enclose(&self, quantity: Quantity, x: &Decimal) -> Option<DoubleInterval> {
        let excess = x.exact().clone().recip() - 1u32;
        let v = Interval::of(PRECISION, &excess).ln_1p().ok()?.approximate();
        let h3 = self.h3.as_ref().filter(|_| MIN_V < v && v <= self.v_max)?;
        let value = match quantity {
            Quantity::H3 => h3.sum(v, &[0.0], &[1.0])?,
            Quantity::Gluon => {
                let sum = h3.sum(v, &self.shifts, &self.weights)?;
                let left_out = rounded_up(self.missed * h3.size_up_to(v));
                (sum + DoubleInterval::around(0.0, left_out)) * self.factor
            }
            _ => return None,
        };
        value.is_proper().then_some(value)
    }
}
