//! A series in fixed point, for sums of many values that need different accuracies.

use super::{TaylorModel, norm, shift_up, tail_bits};
use crate::{
    Result,
    number::{Interval, Number},
};
use rug::{Assign, Integer};

const WORD: u32 = 62;
/// A step of Horner's rule in words is off by three units, and there are fewer than 2^14 steps.
const GOOD_BITS: u32 = WORD - 16;

#[derive(Debug)]
pub struct Sampler {
    series: TaylorModel,
    tail_bits: Vec<u32>,
    /// Each term's leading bits, in units of 2^-`WORD` of its tail.
    words: Vec<i64>,
}

impl TaylorModel {
    /// Prepares for many evaluations, with `bits` binary places in and out.
    pub fn sampler(&self, bits: u32) -> Sampler {
        let shift = self.exponent + bits as i32;
        let terms: Vec<_> = self.terms.iter().map(|term| Integer::from(term << shift)).collect();
        // A unit for each term's rounding, and one for its step of Horner's rule.
        let error = Integer::from(&self.error << shift) + 2 * terms.len() + 1u32;
        let tail_bits = tail_bits(&terms);
        let word = |(term, &tail): (&Integer, &u32)| {
            (Integer::from(term << WORD) >> tail).to_i64_wrapping()
        };
        let words = terms.iter().zip(&tail_bits).map(word).collect();
        let series = Self { terms, error, exponent: -(bits as i32), precision: bits };
        Sampler { series, tail_bits, words }
    }
}

impl Sampler {
    /// The value at `t` in [-1, 1], to within `self.error(..)` + 2^`careless_bits` units.
    pub fn sample(&self, t: &Integer, careless_bits: u32, value: &mut Integer) {
        // Half of that is for the terms left out, and half for those that are summed in words.
        let above = |more: u32| {
            self.tail_bits.partition_point(|&bits| bits > careless_bits.saturating_sub(1) + more)
        };
        let (large, count, bits) = (above(GOOD_BITS), above(0), self.series.precision);
        value.assign(t >> (bits as i32 - WORD as i32));
        let (short, mut sum, mut unit) = (i128::from(value.to_i64_wrapping()), 0i64, 0);
        for (&word, &tail) in self.words[large..count].iter().zip(&self.tail_bits[large..]).rev() {
            let product = (i128::from(sum) * short) >> (WORD + tail - unit).min(127);
            (sum, unit) = (product as i64 + word, tail);
        }
        value.assign(sum);
        *value <<= unit as i32 - WORD as i32;
        self.series.horner(t, bits, large, value);
    }

    /// The error of a sample whose `t` is off by at most `t_error` units.
    pub fn error(&self, t_error: &Integer) -> Integer {
        shift_up(self.series.slope_norm() * t_error, self.series.precision) + &self.series.error
    }

    /// A bound on the values, in units.
    pub fn bound(&self) -> Integer {
        norm(&self.series.terms) + &self.series.error
    }

    pub fn degree(&self) -> usize {
        self.series.terms.len() - 1
    }

    /// The polynomial q for which q(t) + the sum of weight q(t - shift) is this one, for `shifts`
    /// given as (weight, shift).
    pub fn deconvolved(&self, shifts: &[(Interval, Interval)]) -> Result<Self> {
        let (bits, terms) = (self.series.precision, &self.series.terms);
        let number = |value: usize| Interval::of(bits + 32, value);
        // In derivatives at 0, the equation is p_i = the sum of moment_d q_(i+d).
        let (mut moments, mut factorials) = (vec![number(0); terms.len()], vec![number(1)]);
        (1..terms.len()).for_each(|k| factorials.push(&factorials[k - 1] * &number(k)));
        let inverses = factorials.iter().map(Number::recip).collect::<Result<Vec<_>>>()?;
        for (weight, shift) in shifts {
            let (mut power, shift) = (weight.clone(), -shift);
            for (moment, inverse) in moments.iter_mut().zip(&inverses) {
                (*moment, power) = (&*moment + &(&power * inverse), &power * &shift);
            }
        }
        let (scale, mut q) = ((&moments[0] + &number(1)).recip()?, vec![number(0); terms.len()]);
        for i in (0..terms.len()).rev() {
            let own = &Interval::of(bits + 32, &terms[i]) * &factorials[i];
            let later = moments[1..].iter().zip(&q[i + 1..]);
            q[i] = &later.fold(own, |rest, (moment, q)| &rest - &(moment * q)) * &scale;
        }
        let coefficient =
            |(q, inverse): (&Interval, &Interval)| (q * inverse).times_power_of_two(-(bits as i32));
        let coefficients: Vec<_> = q.iter().zip(&inverses).map(coefficient).collect();
        Ok(TaylorModel::from_coefficients(bits + 32, &coefficients).sampler(bits))
    }
}
