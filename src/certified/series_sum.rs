//! Eq. (45), summed in fixed point with a bound on every term that is left out.

use super::piecewise::{PiecewiseTaylor, TaylorCell};
use crate::{
    Error, Result,
    number::{Interval, Sampler},
    physics::HeavyQuark,
};
use rug::{Assign, Integer, Rational, ops::DivRoundingAssign};
use std::{collections::HashMap, rc::Rc};

/// Positions are off by less than 2^this units: two for each step, and fewer than 2^17 steps.
const POSITION_ERROR_BITS: u32 = 20;
/// Terms times bits squared; about five minutes of one core.
const WORK_BUDGET: f64 = 3e12;

/// A cell, with the positions that certainly lie inside it.
struct Window {
    lo: Integer,
    hi: Integer,
    centre: Integer,
    /// t is the position less the centre, times 2^this.
    stretch: u32,
    sampler: Sampler,
}

struct Sum<'a> {
    cells: &'a mut PiecewiseTaylor,
    /// Binary places of positions and values.
    bits: u32,
    windows: HashMap<(usize, u64), Rc<Window>>,
    /// The largest error of a sample from any window.
    sample_error: Integer,
    /// Terms too near the edge of a cell for fixed point.
    careful: Interval,
}

/// The sum over the lattice of shifts, and the sum of the |weights| that it misses: those of
/// terms below 2^-`cutoff_bits`, and the rounding of the others.
pub fn massive(
    cells: &mut PiecewiseTaylor,
    heavy: &[HeavyQuark],
    v: &Interval,
    cutoff_bits: u32,
) -> Result<(Interval, Interval)> {
    let bits = cells.mesh().precision + 8;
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
    let size = f64::from(bits).powi(2);
    if lattice_size.min(2.0 * size) * size > WORK_BUDGET {
        return Err(Error::Undecided(
            "the series for G is too long here for this many digits; ask for fewer".into(),
        ));
    }
    let (mut row_start, v_error) = v.to_fixed(-(bits as i32));
    if v_error.significant_bits() >= POSITION_ERROR_BITS {
        return Err(Error::Undecided("x is not known precisely enough".into()));
    }
    let margin = Integer::from(1) << POSITION_ERROR_BITS;
    let before_zero = Integer::from(-&margin);

    let nothing = Interval::of(precision, 0);
    let mut sum = Sum {
        cells,
        bits,
        windows: HashMap::new(),
        sample_error: Integer::new(),
        careful: nothing.clone(),
    };
    let (mut total, mut missed) = (nothing.clone(), nothing);
    let (mut first, mut rows_left) =
        (Rational::from(1), (Rational::from(1) - alpha - beta).recip());
    let (mut value, mut t) = (Integer::new(), Integer::new());
    for k in 0u32.. {
        if row_start < before_zero {
            break;
        }
        let remainder = Interval::of(precision, &rows_left);
        if remainder.magnitude() < -(cutoff_bits as i32) {
            missed = &missed + &remainder;
            break;
        }
        // The weights in this row have `places` binary places, and lie between `lo` and `hi`.
        let places = (cutoff_bits + 32) + (-Interval::of(64, &first).magnitude()).max(0) as u32;
        let mut lo = (first.clone() << places).floor().into_numer_denom().0;
        let mut hi = Integer::from(&lo + 1u32);
        let (mut row, mut row_missed, mut sampled) = (Integer::new(), Integer::new(), 0u32);
        let mut position = row_start.clone();
        let mut window: Option<Rc<Window>> = None;
        let falling_from =
            ((alpha.to_f64() * f64::from(k + 1) - 0.89) / (0.89 - alpha.to_f64())).max(0.0);
        for m in 0u32.. {
            if position < before_zero {
                break;
            }
            if lo.significant_bits() + cutoff_bits > places {
                row_missed += &hi;
                row_missed -= &lo;
                let inside = |window: &Rc<Window>| window.lo <= position && position <= window.hi;
                if !window.as_ref().is_some_and(inside) {
                    window = sum.window(&position)?.filter(inside);
                }
                let negative = (m + k) % 2 == 1;
                if let Some(window) = &window {
                    t.assign(&position - &window.centre);
                    t <<= window.stretch;
                    // What the sample leaves out, times the weight, is below 2^-(cutoff_bits + 8).
                    let careless =
                        (bits + places).saturating_sub(lo.significant_bits() + cutoff_bits + 8);
                    window.sampler.sample(&t, careless, &mut value);
                    if negative {
                        row -= &value * &lo
                    } else {
                        row += &value * &lo
                    }
                    sampled += 1;
                } else {
                    let weight = Interval::of(precision, &lo).times_power_of_two(-(places as i32));
                    let at = Interval::from_fixed(precision, &position, &margin, -(bits as i32));
                    let term = &weight * &sum.cells.over(&at)?;
                    sum.careful =
                        if negative { &sum.careful - &term } else { &sum.careful + &term };
                }
            } else if f64::from(m) >= falling_from {
                // The ratio of successive weights is below 0.9 from here on.
                row_missed += &hi * 10u32;
                break;
            } else {
                row_missed += &hi;
            }
            t.assign(alpha.numer() * (m + k + 1));
            value.assign(alpha.denom() * (m + 1));
            lo *= &t;
            lo /= &value;
            hi *= &t;
            hi.div_ceil_assign(&value);
            position -= &shifts[0];
        }
        let left_out = Integer::from(sampled) << (bits + places - cutoff_bits - 8);
        total =
            &total + &Interval::from_fixed(precision, &row, &left_out, -((bits + places) as i32));
        missed =
            &missed + &Interval::of(precision, &row_missed).times_power_of_two(-(places as i32));
        first *= beta;
        rows_left *= beta / (Rational::from(1) - alpha);
        row_start -= &shifts[1];
    }
    // The |weights| sum to less than 6.
    let sampling = Interval::from_fixed(
        precision,
        &Integer::ZERO,
        &((sum.sample_error + 1u32) * 6u32),
        -(bits as i32),
    );
    Ok((&(&total + &sum.careful) + &sampling, missed))
}

impl Sum<'_> {
    /// The window that should hold `position`, unless that is very near a piece's start.
    fn window(&mut self, position: &Integer) -> Result<Option<Rc<Window>>> {
        let v = Interval::of(64, position).times_power_of_two(-(self.bits as i32)).approximate();
        let starts = self.cells.mesh().starts();
        let piece = starts.partition_point(|start| start.approximate() < v).max(1) - 1;
        let y = v - starts[piece].approximate();
        if y < 1e-7 * v || y < 1e-9_f64.max(64.0 * self.cells.mesh().origin(piece)) {
            return Ok(None);
        }
        let cell = self.cells.cell(piece, y)?;
        let key = (piece, cell.left.to_bits());
        if !self.windows.contains_key(&key) {
            let window = self.new_window(piece, &cell);
            self.windows.insert(key, Rc::new(window));
        }
        Ok(self.windows.get(&key).cloned())
    }

    fn new_window(&mut self, piece: usize, cell: &TaylorCell) -> Window {
        let mesh = self.cells.mesh();
        let fixed = |v: &Interval| {
            let (mid, radius) = v.to_fixed(-(self.bits as i32));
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
        let stretch = (2 - mesh.number(cell.width).magnitude()) as u32;
        let sampler = cell.series.sampler(self.bits);
        let error = sampler.error(&(centre_error << stretch));
        self.sample_error = error.max(self.sample_error.clone());
        Window { lo: left + left_error, hi, centre, stretch, sampler }
    }
}
