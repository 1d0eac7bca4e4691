//! One Taylor model in doubles, and sums of its values, with a bound on every rounding.
//!
//! Each sum or product of doubles is off by a factor within 1 ± `UNIT`, or by at most 2^-1075 if it
//! underflows. Rust fuses and reorders none of them.

use crate::number::DoubleInterval;
use std::array::from_fn;

/// The relative error of one rounding.
pub const UNIT: f64 = f64::EPSILON / 2.0;
/// No bound in doubles is a sum of more positive terms than this.
pub const MAX_TERMS: usize = 1 << 20;
/// This covers 2^53 roundings that underflow.
const UNDERFLOW: f64 = f64::MIN_POSITIVE;
/// Values are computed this many at a time, since Horner's rule for one waits for each step.
pub const BATCH: usize = 16;

pub type Batch = [f64; BATCH];

/// A bound that was taken to first order in `UNIT`, and computed in doubles, raised to a true one.
///
/// With n roundings in all, each of those two things costs a factor below 1 + 2n `UNIT`, and n is below
/// 2 `MAX_TERMS`.
pub fn rounded_up(bound: f64) -> f64 {
    const SAFETY: f64 = 1.0 + 8.0 * MAX_TERMS as f64 * UNIT;
    bound * SAFETY
}

/// A bound on the rounding in any position up to `v`, in units of `UNIT` v: two for v; four for a
/// shift, which has two rounded steps, two products and a sum; three for a cell's end or centre, which
/// is at most 3v/2; one for each of two subtractions; and one for the width of a join's enclosure.
pub fn position_error(v: f64) -> f64 {
    const ROUNDINGS: f64 = 2.0 + 4.0 + 3.0 + 2.0 + 1.0;
    rounded_up(ROUNDINGS * UNIT * v)
}

/// Horner's rule rounds the term of degree k in k products and k + 1 sums. So for |t| <= 1 it is off by
/// `UNIT` times the sum of (2k + 1) |c_k|, where `size` sums the |c_k|, and `slope` the k |c_k|.
fn horner_error(size: f64, slope: f64) -> f64 {
    UNIT * (size + 2.0 * slope)
}

/// The sum by a balanced tree, in which each value is rounded log2 `BATCH` times.
pub fn pairwise_sum(mut values: Batch) -> f64 {
    for level in (0..BATCH.ilog2()).rev() {
        let half = 1 << level;
        (0..half).for_each(|i| values[i] += values[i + half]);
    }
    values[0]
}

/// For each unit of weight on values up to `size`: the product is rounded once, and then by the tree.
pub fn summation_error(size: f64) -> f64 {
    f64::from(1 + BATCH.ilog2()) * UNIT * size
}

/// Where a cell lies: `left` <= v <= `right`, with t = (v - `centre`) `stretch`.
#[derive(Debug, Clone, Copy)]
pub struct Span {
    pub left: f64,
    pub right: f64,
    pub centre: f64,
    /// A power of two, or zero for a constant.
    pub stretch: f64,
}

/// A function on a span, as a polynomial in t.
#[derive(Debug)]
pub struct DoubleCell {
    pub span: Span,
    powers: Vec<f64>,
    /// Of the polynomial, and of Horner's rule on it.
    error: f64,
    /// Bounds on the polynomial's slope in v, and on the function's size.
    pub slope: f64,
    pub size: f64,
}

impl DoubleCell {
    /// The function is within `distance` of the polynomial with these `powers`.
    pub fn new(span: Span, powers: Vec<f64>, distance: f64) -> Self {
        assert!(powers.len() < MAX_TERMS, "`rounded_up` covers no more");
        let size: f64 = powers.iter().map(|c| c.abs()).sum();
        let slope: f64 = powers.iter().enumerate().map(|(k, c)| k as f64 * c.abs()).sum();
        let error = rounded_up(distance + horner_error(size, slope) + UNDERFLOW);
        Self {
            span,
            powers,
            error,
            slope: rounded_up(slope * span.stretch),
            size: rounded_up(size + error),
        }
    }

    /// The polynomial at the points of the cell that are nearest to `v`.
    #[inline]
    pub fn at(&self, v: Batch) -> Batch {
        let t = v.map(|v| ((v - self.span.centre) * self.span.stretch).clamp(-1.0, 1.0));
        let mut values = [0.0; BATCH];
        for coefficient in self.powers.iter().rev() {
            for (value, t) in values.iter_mut().zip(&t) {
                *value = *value * t + coefficient;
            }
        }
        values
    }

    /// How far the function may be from a value of `at`, within `reach` of its v.
    pub fn error_within(&self, reach: f64) -> f64 {
        rounded_up(self.error + self.slope * reach)
    }

    /// The sum of weight times the function at `v` - shift, where all of those lie in the cell.
    pub fn sum(&self, v: f64, shifts: &[f64], weights: &[f64]) -> DoubleInterval {
        let mut sum = DoubleInterval::ZERO;
        let mut mass = 0.0;
        for (shifts, weights) in shifts.chunks(BATCH).zip(weights.chunks(BATCH)) {
            let (shifts, weights) = (padded(shifts), padded(weights));
            let values = self.at(shifts.map(|shift| v - shift));
            sum = sum + DoubleInterval::point(pairwise_sum(from_fn(|i| weights[i] * values[i])));
            mass += pairwise_sum(weights.map(f64::abs));
        }
        let error = self.error_within(position_error(v)) + summation_error(self.size);
        sum + DoubleInterval::around(0.0, rounded_up(mass * error))
    }
}

fn padded(values: &[f64]) -> Batch {
    values.try_into().unwrap_or_else(|_| from_fn(|i| values.get(i).copied().unwrap_or(0.0)))
}
