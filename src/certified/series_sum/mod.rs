//! Eq. (45), summed in fixed point with a bound on every term that is left out.
//!
//! The terms form a lattice: m charm shifts along a row, and k bottom shifts from row to row. They
//! are taken from the point downwards, one cell of H3 at a time.

#[cfg(test)]
pub(super) mod properties;
mod row;

use super::{
    piecewise::PiecewiseTaylor,
    window::{MAX_STEPS, Shifts, Window},
};
use crate::{Error, Result, number::Interval, physics::HeavyQuark};
use row::{Row, WEIGHT_GUARD};
use rug::{Integer, Rational};

/// Terms times bits squared; about five minutes of one core.
const WORK_BUDGET: f64 = 3e12;

fn too_long() -> Error {
    Error::Undecided("the series for G is too long here for this many digits; ask for fewer".into())
}

/// An estimate, in the units of `WORK_BUDGET`.
fn work(heavy: &[HeavyQuark], v: &Interval, cutoff_bits: u32) -> f64 {
    let steps = |quark: &HeavyQuark| {
        let (_, shift) = quark.approximate();
        1.0 + v.approximate() / shift
    };
    let bits_squared = f64::from(cutoff_bits + WEIGHT_GUARD).powi(2);
    let terms = heavy.iter().map(steps).product::<f64>().min(2.0 * bits_squared);
    terms * bits_squared
}

/// The rows that matter, and the sum of the |weights| of all the others.
///
/// The rows from the k-th on weigh (beta/(1 - alpha))^k / (1 - alpha - beta).
fn rows(shifts: &Shifts, cutoff_bits: u32) -> (Vec<Row<'_>>, Interval) {
    let number = |value: &Rational| Interval::of(shifts.precision(), value);
    let beta = &shifts.bottom.weight;
    let gain_per_row = number(&(Rational::from(1) - &shifts.charm.weight).recip());
    let decay = number(beta) * &gain_per_row;

    let mut rows = Vec::new();
    let mut rest = number(&shifts.total_weight());
    let mut first = Rational::from(1);
    let mut gain = gain_per_row.clone();
    let mut position = shifts.v.clone();
    while shifts.may_be_inside(&position) {
        if rest.magnitude() < -(cutoff_bits as i32) {
            return (rows, rest);
        }
        rows.push(Row::new(shifts, cutoff_bits, rows.len() as u32, &first, &gain));
        rest *= &decay;
        first *= beta;
        gain *= &gain_per_row;
        position -= &shifts.bottom.shift;
    }
    (rows, rest.like(0.0))
}

/// The sum over the lattice of shifts in fixed point with `bits` places, and the sum of the |weights|
/// that it misses: those of terms below 2^-`cutoff_bits`, and the rounding of the others.
///
/// Terms far from the point weigh little, so H3 at a shift may do with `spare`(shift) bits fewer.
pub fn massive(
    cells: &mut PiecewiseTaylor,
    spare: impl Fn(f64) -> u32,
    heavy: &[HeavyQuark],
    v: &Interval,
    bits: u32,
    cutoff_bits: u32,
) -> Result<(Interval, Interval)> {
    if work(heavy, v, cutoff_bits) > WORK_BUDGET {
        return Err(too_long());
    }
    let shifts = Shifts::new(heavy, v, bits)?;
    let (mut rows, mut missed) = rows(&shifts, cutoff_bits);
    let mut total = Interval::of(shifts.precision(), 0);
    let mut exposure = Integer::new();
    while let Some(top) = rows.iter().filter_map(Row::position).max().cloned() {
        let at = shifts.enclose(&top);
        if let Some(window) = Window::new(cells, &shifts, &top, spare((v - &at).approximate()))? {
            rows.iter_mut().for_each(|row| row.add_window(&window));
            exposure = exposure.max(window.exposure());
        } else {
            let value = cells.over(&at)?;
            for row in rows.iter_mut().filter(|row| row.position() == Some(&top)) {
                total += row.take_weight() * &value;
            }
        }
    }
    // The error of the positions assumed this.
    if rows.iter().any(|row| row.order() > MAX_STEPS) {
        return Err(too_long());
    }
    for row in &rows {
        total += row.sum();
        missed += row.missed();
    }
    let exposure = Interval::of(shifts.precision(), &exposure).symmetric() >> bits as i32;
    Ok((total + &missed * exposure, missed))
}
