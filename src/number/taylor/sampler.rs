//! A series in fixed point, for sums of many values that need different accuracies.

use super::{TaylorModel, norm, shift_up, tail_bits};
use crate::{
    Result,
    number::{Interval, Number},
};
use rug::{Assign, Integer};

const WORD: u32 = 62;
/// A step of Horner's rule in words is off by less than this many units: one each for the term, the
/// argument and the product, and a little for their own errors.
const UNITS_PER_STEP: usize = 4;
/// Any more terms are summed in full.
const MAX_WORD_STEPS: usize = 1 << 14;
/// The bits of a sum in words that no rounding reaches.
const GOOD_BITS: u32 = WORD - (UNITS_PER_STEP * MAX_WORD_STEPS).ilog2();
/// For the intervals of a deconvolution, whose widths are counted.
const GUARD_BITS: u32 = 32;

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
        let rounding = terms.len();
        let horner_rounding = terms.len();
        let error = shift_up(self.error.clone(), -shift) + rounding + horner_rounding;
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
        let count = above(0);
        let large = above(GOOD_BITS).max(count.saturating_sub(MAX_WORD_STEPS));
        let bits = self.series.precision;
        value.assign(t >> (bits as i32 - WORD as i32));
        let short = i128::from(value.to_i64_wrapping());
        // In units of 2^(`unit` - `WORD`).
        let mut sum = 0i64;
        let mut unit = 0;
        for (&word, &tail) in self.words[large..count].iter().zip(&self.tail_bits[large..]).rev() {
            let product = (i128::from(sum) * short) >> (WORD + tail - unit).min(127);
            sum = product as i64 + word;
            unit = tail;
        }
        value.assign(sum);
        *value <<= unit as i32 - WORD as i32;
        self.series.horner(t, bits, large, value);
    }

    /// The error of a sample whose `t` is off by at most `t_error` units.
    pub fn error(&self, t_error: &Integer) -> Integer {
        self.series.movement(t_error, self.series.precision) + &self.series.error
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
        let bits = self.series.precision;
        let terms = &self.series.terms;
        let precision = bits + GUARD_BITS;
        let zeros = || vec![Interval::of(precision, 0); terms.len()];
        let mut factorials = vec![Interval::of(precision, 1)];
        (1..terms.len()).for_each(|k| factorials.push(&factorials[k - 1] * k as f64));
        let inverses = factorials.iter().map(Number::recip).collect::<Result<Vec<_>>>()?;

        // In derivatives at 0, the equation is p_i = q_i + the sum of moment_d q_(i+d), where moment_d
        // is the sum of weight (-shift)^d/d!.
        let mut moments = zeros();
        for (weight, shift) in shifts {
            let step = -shift;
            let mut power = weight.clone();
            for (moment, inverse) in moments.iter_mut().zip(&inverses) {
                *moment += &power * inverse;
                power *= &step;
            }
        }
        let scale = (&moments[0] + 1).recip()?;
        let mut q = zeros();
        for i in (0..terms.len()).rev() {
            let own = Interval::of(precision, &terms[i]) * &factorials[i];
            let later = moments[1..].iter().zip(&q[i + 1..]);
            q[i] = later.fold(own, |rest, (moment, q)| rest - moment * q) * &scale;
        }
        let coefficient = |(q, inverse): (&Interval, &Interval)| (q * inverse) >> bits as i32;
        let coefficients: Vec<_> = q.iter().zip(&inverses).map(coefficient).collect();
        Ok(TaylorModel::from_coefficients(precision, &coefficients).sampler(bits))
    }
}
