//! The terms of Eq. (45) with k powers of beta. The m-th has the |weight| C(m + k, k) alpha^m beta^k.

use crate::{
    certified::window::{Held, Sampled, Shifts, Window},
    number::Interval,
};
use rug::{Assign, Integer, Rational, ops::Pow};

/// A row's first weight has this many bits more than the cutoff asks for.
pub const WEIGHT_GUARD: u32 = 32;
/// A sample times its weight may be careless by this many bits below the cutoff.
const SAMPLE_GUARD: u32 = 4;
/// The terms that a row skips at once, so that it ends soon after its weights have died out.
const MAX_SKIP: u32 = 512;
/// A row may end once its weights fall by the ratio 1 - 1/this, so that the rest is at most this
/// many times the next.
const TAIL_FACTOR: i32 = 10;

/// The least m + 1 from which the ratio alpha (m + k + 1)/(m + 1) is at most r = 1 - 1/`TAIL_FACTOR`.
/// It is alpha k / (r - alpha).
fn tail_start(alpha: &Rational, k: u32) -> u32 {
    let room = Rational::from((TAIL_FACTOR - 1, TAIL_FACTOR)) - alpha;
    assert!(room > 0, "alpha is below 2/3");
    (alpha / room * k).ceil().numer().to_u32().unwrap_or(u32::MAX)
}

/// A row, as far as it is summed. Weights are in units of 2^-`places`.
pub struct Row<'a> {
    shifts: &'a Shifts,
    cutoff_bits: u32,
    pub(super) places: u32,
    /// A sample times its weight is careless by less than 2^-this.
    sample_bits: u32,
    k: u32,
    tail_start: u32,
    /// (1 - alpha)^-(k + 1), the sum of the row's |weights| over the first.
    gain: Interval,

    /// The next term.
    m: u32,
    position: Integer,
    /// Its |weight|, rounded down.
    weight: Integer,
    has_ended: bool,
    /// Room for the ratio of one weight to the last.
    numerator: Integer,
    denominator: Integer,

    /// Of weights times values, with its error, and the number of values.
    sum: Integer,
    error: Integer,
    samples: u32,
    /// The small weights before the next term.
    dropped: Integer,
}

impl<'a> Row<'a> {
    /// Its `first` weight is beta^k.
    pub fn new(
        shifts: &'a Shifts,
        cutoff_bits: u32,
        k: u32,
        first: &Rational,
        gain: &Interval,
    ) -> Self {
        let leading_zeros = (-Interval::of(shifts.precision(), first).magnitude()).max(0) as u32;
        let places = cutoff_bits + WEIGHT_GUARD + leading_zeros;
        let mut row = Self {
            shifts,
            cutoff_bits,
            places,
            // No sample is better than its last place.
            sample_bits: (cutoff_bits + SAMPLE_GUARD).min(shifts.bits - 1),
            k,
            tail_start: tail_start(&shifts.charm.weight, k),
            gain: gain.clone(),
            m: 0,
            position: shifts.v.clone() - &shifts.bottom.shift * k,
            weight: Integer::from(first.numer() << places) / first.denom(),
            has_ended: false,
            numerator: Integer::new(),
            denominator: Integer::new(),
            sum: Integer::new(),
            error: Integer::new(),
            samples: 0,
            dropped: Integer::new(),
        };
        row.drop_small_weights();
        row
    }

    /// That of the next term, if there is one.
    pub fn position(&self) -> Option<&Integer> {
        (!self.has_ended && self.shifts.may_be_inside(&self.position)).then_some(&self.position)
    }

    /// That of the next term, which is also its number of steps from the point.
    pub fn order(&self) -> u32 {
        self.m + self.k
    }

    fn is_negative(&self) -> bool {
        self.order() % 2 == 1
    }

    fn units(&self, count: &Integer) -> Interval {
        Interval::of(self.shifts.precision(), count)
    }

    fn step(&mut self, count: u32) {
        let alpha = &self.shifts.charm.weight;
        let Self { m, k, .. } = *self;
        if count == 1 {
            self.numerator.assign(alpha.numer() * (m + k + 1));
            self.denominator.assign(alpha.denom() * (m + 1));
        } else {
            let ways = |m: u32| Integer::from(Integer::binomial_u(m + k, k));
            self.numerator = ways(m + count) * alpha.numer().clone().pow(count);
            self.denominator = ways(m) * alpha.denom().clone().pow(count);
        }
        self.weight *= &self.numerator;
        match self.denominator.to_u64() {
            // GMP divides by a word much faster when it is told so.
            Some(word) => self.weight /= word,
            None => self.weight /= &self.denominator,
        }
        self.position -= &self.shifts.charm.shift * count;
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
            self.has_ended = self.m + 1 >= self.tail_start;
            if !self.has_ended {
                self.dropped += &self.weight;
                self.step(1);
            }
        }
    }

    /// The next term's weight with its sign, for the caller to add.
    pub fn take_weight(&mut self) -> Interval {
        let size = self.units(&self.weight) >> self.places as i32;
        let weight = if self.is_negative() { -size } else { size };
        self.advance(1);
        weight
    }

    /// The part of the next |weight| that multiplies Q: its own if it is held, less the shares m/(m + k)
    /// and k/(m + k) that come from parents who are.
    pub(super) fn share(&self, held: Held, part: &mut Integer) {
        let order = self.order().max(1);
        let count = |is_held: bool, steps: u32| i64::from(is_held) * i64::from(steps);
        let share = count(held.own, order)
            - count(held.charm_parent, self.m)
            - count(held.bottom_parent, self.k);
        part.assign(&self.weight * share);
        *part /= order;
    }

    /// Adds the terms in `window`.
    pub fn add_window(&mut self, window: &Window) {
        let mut t = Integer::new();
        let mut part = Integer::new();
        let mut value = Integer::new();
        while self.position().is_some_and(|position| *position >= window.lo) {
            window.argument(&self.position, &mut t);
            let mut is_inner = false;
            let mut count = 1;
            if let Some(inner) = &window.inner {
                let held = inner.holds(&self.position);
                self.share(held, &mut part);
                self.add_sample(&inner.solution, &t, &part, &mut value);
                is_inner = held.own;
                if is_inner {
                    // This part of the weight enters the range here.
                    self.error += &inner.error * &part;
                }
                if held.own && held.charm_parent && held.bottom_parent {
                    count = inner.steps_out(&self.position, &self.shifts.charm.shift, MAX_SKIP);
                }
            }
            if !is_inner {
                part.assign(&self.weight);
                self.add_sample(&window.h3, &t, &part, &mut value);
            }
            self.advance(count);
        }
    }

    /// Adds `weight` times a sample, with the sign of the present term.
    fn add_sample(&mut self, of: &Sampled, t: &Integer, weight: &Integer, value: &mut Integer) {
        // No |weight| exceeds 1, so this is not negative.
        let careless_bits = self.carelessness_bits() - weight.significant_bits();
        of.sampler.sample(t, careless_bits, value);
        if self.is_negative() {
            self.sum -= &*value * weight
        } else {
            self.sum += &*value * weight
        }
        self.error += &of.error * &*weight.as_abs();
        self.samples += 1;
    }

    /// Each sample is careless by less than 2^this units of the sum.
    fn carelessness_bits(&self) -> u32 {
        self.shifts.bits + self.places - self.sample_bits
    }

    pub fn sum(&self) -> Interval {
        let carelessness = Integer::from(self.samples) << self.carelessness_bits();
        let exponent = -((self.shifts.bits + self.places) as i32);
        Interval::from_fixed(
            self.shifts.precision(),
            &self.sum,
            &(carelessness + &self.error),
            exponent,
        )
    }

    /// The units by which a weight, or a share of it, may be off.
    ///
    /// Each step loses less than a unit, which the later ratios multiply. The ratios fall along the row,
    /// so j of them come to at most C(j + k, k) alpha^j, and these sum to the gain. A share is rounded
    /// once more.
    pub(super) fn weight_error(&self) -> Interval {
        &self.gain + 1
    }

    /// A bound on the next |weight|, in units.
    pub(super) fn weight_bound(&self) -> Interval {
        self.units(&self.weight) + self.weight_error()
    }

    /// A bound on the sum of the |weights| that are not in the sum, once it is complete.
    pub fn missed(&self) -> Interval {
        let rounding = self.weight_error() * f64::from(self.m);
        let tail = self.weight_bound() * if self.has_ended { TAIL_FACTOR } else { 0 };
        (self.units(&self.dropped) + rounding + tail) >> self.places as i32
    }
}
