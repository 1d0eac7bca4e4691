//! Eq. (45), summed in fixed point with a bound on every term that is left out.
//!
//! The terms form a lattice: m charm shifts along a row, and k bottom shifts from row to row. They
//! are taken from the point downwards, one cell of H3 at a time.

use super::{
    piecewise::PiecewiseTaylor,
    window::{POSITION_ERROR, Shifts, Window},
};
use crate::{
    Error, Result,
    number::{Interval, Sampler},
    physics::HeavyQuark,
};
use rug::{Assign, Integer, Rational, ops::Pow};

/// Terms times bits squared; about five minutes of one core.
const WORK_BUDGET: f64 = 3e12;
/// The terms that a row skips at once, so that it ends soon after its weights have died out.
const MAX_SKIP: u32 = 512;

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
    let (precision, shifts) = (bits + 32, Shifts::new(heavy, bits)?);
    let count = |quark: &HeavyQuark| 1.0 + v.approximate() / quark.approximate().1;
    let size = f64::from(cutoff_bits + 32).powi(2);
    if heavy.iter().map(count).product::<f64>().min(2.0 * size) * size > WORK_BUDGET {
        return Err(Error::Undecided(
            "the series for G is too long here for this many digits; ask for fewer".into(),
        ));
    }
    let (mut position, v_error) = v.to_fixed(-(bits as i32));
    if v_error > POSITION_ERROR / 2 {
        return Err(Error::Undecided("x is not known precisely enough".into()));
    }
    let [alpha, beta] = &shifts.weights;
    let (mut rows, mut missed) = (Vec::new(), Interval::of(precision, 0));
    let (mut first, mut rows_left) = (Rational::from(1), shifts.total_weight());
    while position >= -POSITION_ERROR {
        let remainder = Interval::of(precision, &rows_left);
        if remainder.magnitude() < -(cutoff_bits as i32) {
            missed = remainder;
            break;
        }
        rows.push(Row::new(&shifts, cutoff_bits, rows.len() as u32, &first, position.clone()));
        first *= beta;
        rows_left *= beta / (Rational::from(1) - alpha);
        position -= &shifts.steps[1];
    }

    let (mut total, mut exposure) = (Interval::of(precision, 0), Integer::new());
    while let Some(top) = rows.iter().filter_map(Row::position).max().cloned() {
        let at = Interval::from_fixed(precision, &top, &POSITION_ERROR.into(), -(bits as i32));
        let spare = spare((v - &at).approximate());
        if let Some(window) = Window::new(cells, &shifts, &top, at.approximate(), spare)? {
            rows.iter_mut().for_each(|row| row.add_window(&window));
            exposure = exposure.max(window.exposure());
        } else {
            let value = cells.over(&at)?;
            for row in rows.iter_mut().filter(|row| row.position() == Some(&top)) {
                total = &total + &(&row.scaled(&row.weight, row.is_negative()) * &value);
                row.taken += &row.weight;
                row.advance(1);
            }
        }
    }
    for row in &rows {
        (total, missed) = (&total + &row.sum(), &missed + &row.missed());
    }
    let exposure = Interval::from_fixed(precision, &Integer::ZERO, &exposure, -(bits as i32));
    Ok((&total + &(&missed * &exposure), missed))
}

/// The terms with `k` powers of beta, as far as they are summed.
struct Row<'a> {
    shifts: &'a Shifts,
    cutoff_bits: u32,
    k: u32,
    /// The next term.
    m: u32,
    position: Integer,
    /// Its |weight|, with `places` binary places and rounded down. Weights rise and then fall, so one
    /// is off by at most m + 1 times its ratio to the first weight, or to itself.
    weight: Integer,
    places: u32,
    /// Room for the ratio of one weight to the last.
    ratio: [Integer; 2],
    has_ended: bool,
    /// Of weights times values, with its error, and the number of values.
    sum: Integer,
    error: Integer,
    samples: u32,
    /// The weights that were used, and those that were not.
    taken: Integer,
    dropped: Integer,
}

impl<'a> Row<'a> {
    /// Its `first` weight is beta^k.
    fn new(
        shifts: &'a Shifts,
        cutoff_bits: u32,
        k: u32,
        first: &Rational,
        position: Integer,
    ) -> Self {
        let places = (cutoff_bits + 32) + (-Interval::of(64, first).magnitude()).max(0) as u32;
        let weight = Integer::from(first.numer() << places) / first.denom();
        let [sum, error, taken, dropped] = Default::default();
        let (m, samples, has_ended) = (0, 0, false);
        let mut row = Self {
            shifts,
            cutoff_bits,
            k,
            m,
            position,
            weight,
            places,
            ratio: Default::default(),
            has_ended,
            sum,
            error,
            samples,
            taken,
            dropped,
        };
        row.drop_small_weights();
        row
    }

    fn position(&self) -> Option<&Integer> {
        (!self.has_ended && self.position >= -POSITION_ERROR).then_some(&self.position)
    }

    fn is_negative(&self) -> bool {
        (self.m + self.k) % 2 == 1
    }

    fn scaled(&self, weight: &Integer, is_negative: bool) -> Interval {
        let size = Interval::of(self.shifts.bits + 32, weight);
        if is_negative { -&size } else { size }.times_power_of_two(-(self.places as i32))
    }

    fn step(&mut self, count: u32) {
        let (alpha, m, k) = (&self.shifts.weights[0], self.m, self.k);
        let [above, below] = &mut self.ratio;
        if count == 1 {
            above.assign(alpha.numer() * (m + k + 1));
            below.assign(alpha.denom() * (m + 1));
        } else {
            let ways = |m: u32| Integer::from(Integer::binomial_u(m + k, k));
            *above = ways(m + count) * alpha.numer().clone().pow(count);
            *below = ways(m) * alpha.denom().clone().pow(count);
        }
        self.weight *= &*above;
        match below.to_u64() {
            // GMP divides by a word much faster when it is told so.
            Some(word) => self.weight /= word,
            None => self.weight /= &*below,
        }
        self.position -= &self.shifts.steps[0] * count;
        self.m += count;
    }

    fn advance(&mut self, count: u32) {
        self.step(count);
        self.drop_small_weights();
    }

    fn drop_small_weights(&mut self) {
        while self.position().is_some()
            && self.weight.significant_bits() + self.cutoff_bits <= self.places
        {
            self.has_ended =
                self.shifts.alpha * f64::from(self.m + self.k + 1) <= 0.89 * f64::from(self.m + 1);
            if self.has_ended {
                // The ratio of successive weights is below 0.9 from here on.
                self.dropped += (self.weight.clone() + self.m + 1u32) * 10u32;
            } else {
                self.dropped += &self.weight;
                self.step(1);
            }
        }
    }

    /// Adds the terms in `window`.
    fn add_window(&mut self, window: &Window) {
        let [mut outside, mut entering, mut t, mut part, mut value]: [Integer; 5] =
            Default::default();
        while self.position().is_some_and(|position| *position >= window.lo) {
            window.argument(&self.position, &mut t);
            let (mut is_inner, mut count) = (false, 1);
            if let Some(inner) = &window.inner {
                let (holds, order) = (inner.holds(&self.position), (self.m + self.k).max(1));
                let [own, charm, bottom] = holds.map(i64::from);
                let share =
                    own * i64::from(order) - charm * i64::from(self.m) - bottom * i64::from(self.k);
                part.assign(&self.weight * share);
                part /= order;
                self.add_sample(&inner.solution, &t, &part, &mut value);
                is_inner = holds[0];
                if holds == [true; 3] {
                    count = inner.steps_out(&self.position, &self.shifts.steps[0], MAX_SKIP);
                }
            }
            if is_inner {
                entering += &part;
            } else {
                part.assign(&self.weight);
                self.add_sample(&window.h3, &t, &part, &mut value);
                outside += &part;
            }
            self.taken += &self.weight;
            self.advance(count);
        }
        self.error += &window.error * &outside;
        window.inner.iter().for_each(|inner| self.error += &inner.error * &entering);
    }

    /// Adds `weight` times a sample, with the sign of the present term.
    fn add_sample(&mut self, of: &Sampler, t: &Integer, weight: &Integer, value: &mut Integer) {
        // What the sample leaves out, times the weight, is below 2^-(cutoff_bits + 4) or nothing.
        let needed = weight.significant_bits() + self.cutoff_bits + 4;
        of.sample(t, (self.shifts.bits + self.places).saturating_sub(needed), value);
        if self.is_negative() {
            self.sum -= &*value * weight
        } else {
            self.sum += &*value * weight
        }
        self.samples += 1;
    }

    fn sum(&self) -> Interval {
        let places = self.shifts.bits + self.places;
        let error = (Integer::from(self.samples) << (places - self.cutoff_bits - 4)) + &self.error;
        Interval::from_fixed(self.shifts.bits + 32, &self.sum, &error, -(places as i32))
    }

    fn missed(&self) -> Interval {
        let relative = Integer::from(&self.taken + &self.dropped) >> (self.cutoff_bits + 28);
        let rounding = (relative + self.m + 1u32) * (self.m + 1) + self.samples;
        self.scaled(&(rounding + &self.dropped), false)
    }
}
