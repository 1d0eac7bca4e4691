//! A series in fixed point, for sums of many values that need different accuracies.

use super::{TaylorModel, shift_up, tail_bits};
use crate::number::Fixed;
use rug::{Assign, Integer};

#[derive(Debug)]
pub struct Sampler {
    series: TaylorModel,
    /// The same terms in machine words, if they and their norm fit.
    words: Option<Vec<Fixed>>,
    slope: Integer,
    tail_bits: Vec<u32>,
}

impl TaylorModel {
    /// Prepares for many evaluations, with `bits` binary places in and out.
    pub fn sampler(&self, bits: u32) -> Sampler {
        let shift = self.exponent + bits as i32;
        let terms: Vec<_> = self.terms.iter().map(|term| Integer::from(term << shift)).collect();
        // A unit for each term's rounding, and two for its step of Horner's rule.
        let error = Integer::from(&self.error << shift) + 3 * terms.len() + 1u32;
        let tail_bits = tail_bits(&terms);
        let fits = bits <= Fixed::PLACES && tail_bits[0] < 190;
        let words = fits.then(|| terms.iter().map(Fixed::from_units).collect()).flatten();
        let series = Self { terms, error, exponent: -(bits as i32), precision: bits };
        Sampler { slope: series.slope_norm(), words, tail_bits, series }
    }
}

impl Sampler {
    /// The value at `t` in [-1, 1], to within `self.error(..)` + 2^`careless_bits` units.
    pub fn sample(&self, t: &Integer, careless_bits: u32, value: &mut Integer) {
        let (count, bits) =
            (self.tail_bits.partition_point(|&bits| bits > careless_bits), self.series.precision);
        let Some(words) = &self.words else { return self.series.horner(t, bits, count, value) };
        value.assign(t << (Fixed::PLACES - bits));
        let t = Fixed::from_units(value).expect("t is at most 1");
        words[..count]
            .iter()
            .rfold(Fixed::default(), |sum, &word| sum * t + word)
            .write_units(value);
    }

    /// The error of a sample whose `t` is off by at most `t_error` units.
    pub fn error(&self, t_error: &Integer) -> Integer {
        shift_up(Integer::from(&self.slope * t_error), self.series.precision) + &self.series.error
    }
}
