//! Eq. (45), summed in fixed point with a bound on every term that is left out.

use super::piecewise::PiecewiseTaylor;
use crate::{
    Error, Result,
    number::{Interval, Sampler},
    physics::HeavyQuark,
};
use rug::{Assign, Integer, Rational};
use std::{collections::HashMap, rc::Rc};

/// Positions are off by less than 2^this units: two for each step, and fewer than 2^17 steps.
const POSITION_ERROR_BITS: u32 = 20;
/// Terms times bits squared; about five minutes of one core.
const WORK_BUDGET: f64 = 3e12;

/// H3 as the sum needs it. Terms further from the point weigh less, so their H3 may be less precise.
pub trait Summand {
    /// The cells for a position near `v`. Any precision is right, as long as its errors are bounded.
    fn near(&mut self, v: f64) -> Result<&mut PiecewiseTaylor>;
}

/// A cell, with the positions that certainly lie inside it.
struct Window {
    lo: Integer,
    hi: Integer,
    centre: Integer,
    /// t is the position less the centre, times 2^this.
    stretch: u32,
    sampler: Sampler,
    /// Of a sample.
    error: Integer,
}

struct Windows<'a> {
    summand: &'a mut dyn Summand,
    /// Binary places of positions and values.
    bits: u32,
    /// By precision, piece and left end.
    known: HashMap<(u32, usize, u64), Rc<Window>>,
}

/// The sum over the lattice of shifts in fixed point with `bits` places, and the sum of the |weights|
/// that it misses: those of terms below 2^-`cutoff_bits`, and the rounding of the others.
pub fn massive(
    summand: &mut dyn Summand,
    heavy: &[HeavyQuark],
    v: &Interval,
    bits: u32,
    cutoff_bits: u32,
) -> Result<(Interval, Interval)> {
    let precision = bits + 32;
    let zero = Rational::new();
    let [alpha, beta] = [0, 1].map(|i| heavy.get(i).map_or(&zero, |quark| &quark.weight));
    let mut shifts = [Integer::new(), Integer::new()];
    let mut lattice_size = 1.0;
    for (shift, quark) in shifts.iter_mut().zip(heavy) {
        let exact = quark.shift(precision)?;
        lattice_size *= 1.0 + v.approximate() / exact.approximate();
        *shift = exact.to_fixed(-(bits as i32)).0;
    }
    let size = f64::from(cutoff_bits + 32).powi(2);
    if lattice_size.min(2.0 * size) * size > WORK_BUDGET {
        return Err(Error::Undecided(
            "the series for G is too long here for this many digits; ask for fewer".into(),
        ));
    }
    let (mut row_start, v_error) = v.to_fixed(-(bits as i32));
    if v_error.significant_bits() >= POSITION_ERROR_BITS {
        return Err(Error::Undecided("x is not known precisely enough".into()));
    }
    let mut windows = Windows { summand, bits, known: HashMap::new() };
    let (mut total, mut missed) = (Interval::of(precision, 0), Interval::of(precision, 0));
    let (mut first, mut rows_left) =
        (Rational::from(1), (Rational::from(1) - alpha - beta).recip());
    for k in 0u32.. {
        if row_start < -(1 << POSITION_ERROR_BITS) {
            break;
        }
        let remainder = Interval::of(precision, &rows_left);
        if remainder.magnitude() < -(cutoff_bits as i32) {
            missed = &missed + &remainder;
            break;
        }
        let (row, row_missed) =
            windows.row(k, &first, alpha, row_start.clone(), &shifts[0], cutoff_bits)?;
        (total, missed) = (&total + &row, &missed + &row_missed);
        first *= beta;
        rows_left *= beta / (Rational::from(1) - alpha);
        row_start -= &shifts[1];
    }
    Ok((total, missed))
}

impl Windows<'_> {
    /// The terms with `k` powers of beta, whose `first` weight is beta^k, and the |weights| missed.
    fn row(
        &mut self,
        k: u32,
        first: &Rational,
        alpha: &Rational,
        mut position: Integer,
        step: &Integer,
        cutoff_bits: u32,
    ) -> Result<(Interval, Interval)> {
        let (bits, margin) = (self.bits, Integer::from(1) << POSITION_ERROR_BITS);
        // Weights have `places` binary places and are rounded down. They rise and then fall, so after m
        // steps one is off by at most m + 1 times its ratio to the first weight, or to itself.
        let places = (cutoff_bits + 32) + (-Interval::of(64, first).magnitude()).max(0) as u32;
        let mut weight = (first.clone() << places).floor().into_numer_denom().0;
        let falling_from =
            ((alpha.to_f64() * f64::from(k + 1) - 0.89) / (0.89 - alpha.to_f64())).max(0.0);
        let scaled =
            |units: &Integer| Interval::of(bits + 32, units).times_power_of_two(-(places as i32));

        // `run` is the sum of the weights in the present window, and `taken` that of the earlier ones.
        let [mut sum, mut error, mut run, mut taken, mut dropped, mut value, mut t]: [Integer; 7] =
            Default::default();
        let (mut window, mut careful, mut m): (Option<Rc<Window>>, _, _) =
            (None, scaled(&Integer::ZERO), 0u32);
        let mut close = |window: &Option<Rc<Window>>, run: &mut Integer| {
            window.iter().for_each(|window| error += &window.error * &*run);
            taken += std::mem::take(run);
        };
        while position >= -(1 << POSITION_ERROR_BITS) {
            let (size, is_negative) = (weight.significant_bits(), (m + k) % 2 == 1);
            if size + cutoff_bits > places {
                let inside = |window: &Rc<Window>| window.lo <= position && position <= window.hi;
                if !window.as_ref().is_some_and(inside) {
                    close(&window, &mut run);
                    window = self.window(&position)?.filter(inside);
                }
                run += &weight;
                if let Some(window) = &window {
                    t.assign(&position - &window.centre);
                    t <<= window.stretch;
                    // What the sample leaves out, times the weight, is below 2^-(cutoff_bits + 4).
                    window.sampler.sample(
                        &t,
                        (bits + places).saturating_sub(size + cutoff_bits + 4),
                        &mut value,
                    );
                    if is_negative { sum -= &value * &weight } else { sum += &value * &weight }
                } else {
                    let at = Interval::from_fixed(bits + 32, &position, &margin, -(bits as i32));
                    let term =
                        &scaled(&weight) * &self.summand.near(at.approximate())?.over(&at)?;
                    careful = if is_negative { &careful - &term } else { &careful + &term };
                }
            } else if f64::from(m) >= falling_from {
                // The ratio of successive weights is below 0.9 from here on.
                dropped += (weight + m + 1u32) * 10u32;
                break;
            } else {
                dropped += &weight;
            }
            t.assign(alpha.numer() * (m + k + 1));
            value.assign(alpha.denom() * (m + 1));
            weight *= &t;
            weight /= &value;
            position -= step;
            m += 1;
        }
        close(&window, &mut run);
        let left_out = Integer::from(m) << (bits + places - cutoff_bits - 4);
        let sum =
            Interval::from_fixed(bits + 32, &sum, &(error + left_out), -((bits + places) as i32));
        let rounding = (((taken + &dropped) >> (cutoff_bits + 28)) + m + 1u32) * (m + 1);
        Ok((&sum + &careful, scaled(&(dropped + rounding))))
    }

    /// The window that should hold `position`, unless that is very near a piece's start.
    fn window(&mut self, position: &Integer) -> Result<Option<Rc<Window>>> {
        let v = Interval::of(64, position).times_power_of_two(-(self.bits as i32)).approximate();
        let cells = self.summand.near(v)?;
        let starts = cells.mesh().starts();
        let piece = starts.partition_point(|start| start.approximate() < v).max(1) - 1;
        let y = v - starts[piece].approximate();
        if y < 1e-7 * v || y < 1e-9_f64.max(64.0 * cells.mesh().origin(piece)) {
            return Ok(None);
        }
        let (cell, mesh, bits) = (cells.cell(piece, y)?, cells.mesh(), self.bits);
        let new = || {
            let fixed = |v: &Interval| {
                let (mid, radius) = v.to_fixed(-(bits as i32));
                (mid, radius + (1u32 << POSITION_ERROR_BITS))
            };
            let at = |y: f64| fixed(&(&mesh.starts()[piece] + &mesh.number(y)));
            let ((left, left_error), (right, right_error)) =
                (at(cell.left), at(cell.left + cell.width));
            let mut hi = right - right_error;
            if let Some((end, error)) = mesh.starts().get(piece + 1).map(fixed) {
                hi = hi.min(end - error);
            }
            let (centre, centre_error) = at(cell.left + 0.5 * cell.width);
            let (stretch, sampler) =
                ((2 - mesh.number(cell.width).magnitude()) as u32, cell.series.sampler(bits));
            let error = sampler.error(&(centre_error << stretch));
            Rc::new(Window { lo: left + left_error, hi, centre, stretch, sampler, error })
        };
        Ok(Some(
            self.known
                .entry((mesh.precision, piece, cell.left.to_bits()))
                .or_insert_with(new)
                .clone(),
        ))
    }
}
