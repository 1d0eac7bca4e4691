//! Reciprocal, exponential and logarithm of a series. Each solves a recurrence approximately and
//! then bounds its error by the residual.

use super::{MAX_EXPONENT, TaylorModel, add_abs, norm, pool, product::Recurrence, shift_up};
use crate::{
    Error, Result,
    number::{Interval, Number, bessel_clifford_series, tanh_by_exp},
};
use rug::{Integer, ops::DivRounding};

/// The disc is too close to a singularity; a smaller one may do.
pub const TOO_WIDE: Error = Error::Singular("F2 at or near a pole or a branch point");

/// How many bits a term may lie above the decay that we insist on, about 2^-k.
const DECAY_SLACK: usize = 14;
/// Terms below 2^this many units count as noise.
const NOISE_BITS: u32 = 6;
/// An exponential is refused if its argument varies by more than this on the disc.
const MAX_VARIATION: f64 = 16.0;
/// Above log2 e = 1.4427.
const LOG2_E_ABOVE: f64 = 1.45;
/// A negligible exponential is bounded by e^this at least, which is far from underflow.
const LOWEST_LOGARITHM: f64 = -1e5;
/// exp(f) - 1 is computed as written if |f| may reach 2^this.
const LARGE_ARGUMENT_BITS: i32 = 3;
/// The most bits that are added against cancellation.
const MAX_CANCELLED_BITS: i32 = 4096;

/// |e^d - 1| <= (e - 1) |d| <= 2 |d| for every |d| <= 1 within `error`.
fn exp_m1_bound(error: &Interval) -> Result<Interval> {
    if *error.hi() <= 1 { Ok(error << 1) } else { Err(TOO_WIDE) }
}

/// |ln(1 + d)| <= 2 ln 2 |d| <= 2 |d| for every |d| <= 1/2 within `error`.
fn ln_1p_bound(error: &Interval) -> Result<Interval> {
    if *error.hi() <= 0.5 { Ok(error << 1) } else { Err(TOO_WIDE) }
}

/// An n with e^`size` <= 2^n.
pub(super) fn exp_bits(size: &Interval) -> u32 {
    (size * LOG2_E_ABOVE).doubles().hi.ceil() as u32
}

/// Solves divisor(k) y_k = sum over j >= 1 of `weights[j]` y_(k-j), each to within a unit, until
/// the terms are noise. Returns them, and a bound on the norm of the sums past the last term.
pub(super) fn recur(
    first: Integer,
    weights: &[Integer],
    divide: impl Fn(&mut Integer, usize),
) -> Result<(Vec<Integer>, Integer)> {
    let top = first.significant_bits() as usize;
    let weight_bits = norm(weights).significant_bits();
    let mut recurrence = Recurrence::new(weights);
    recurrence.push(first);
    loop {
        let k = recurrence.terms.len();
        let mut sum = recurrence.next_sum();
        divide(&mut sum, k);
        let bits = sum.significant_bits();
        if k > top + DECAY_SLACK || bits as usize + k > top + DECAY_SLACK + NOISE_BITS as usize {
            return Err(TOO_WIDE);
        }
        recurrence.push(sum);
        let terms = &recurrence.terms;
        // Every other term of an even or odd function is zero, which is no sign of the end.
        if bits <= NOISE_BITS && terms[k - 1].significant_bits() <= 4 * NOISE_BITS {
            // Past the end, the j-th weight meets the last j terms.
            let mut tail = Integer::new();
            let mut overflow = Integer::new();
            for (j, weight) in weights.iter().enumerate().skip(1) {
                if let Some(index) = terms.len().checked_sub(j) {
                    add_abs(&mut tail, &terms[index]);
                }
                overflow += &*weight.as_abs() * &tail;
            }
            if overflow.significant_bits() <= weight_bits + NOISE_BITS + 2 {
                return Ok((recurrence.terms, overflow));
            }
        }
    }
}

impl TaylorModel {
    fn in_range(self) -> Result<Self> {
        if self.exponent > MAX_EXPONENT {
            return Err(Error::Singular("a number this large"));
        }
        if self.exponent < -MAX_EXPONENT {
            // The integers of a model have far fewer bits than half the range of exponents.
            let bound = Interval::of(self.precision, 1) >> (MAX_EXPONENT / 2);
            assert!(self.bound().hi() <= bound.hi(), "a model's integers are short");
            return Ok(Self::zero(self.precision).widened(&bound));
        }
        Ok(self)
    }

    /// exp(f - f_0) to `precision` bits, where f_0 is the polynomial's constant term.
    fn exp_of_rest(&self, precision: u32) -> Result<Self> {
        let variation = self.scalar(&Integer::ZERO, &norm(&self.terms[1..]));
        if *variation.hi() > MAX_VARIATION {
            return Err(TOO_WIDE);
        }
        let relative_error = exp_m1_bound(&self.scalar(&Integer::ZERO, &self.error))?;
        // y' = f' y gives k y_k = sum of j f_j y_(k-j).
        let weights: Vec<Integer> =
            self.terms.iter().enumerate().map(|(j, term)| pool::integer(term * j)).collect();
        let (terms, overflow) = recur(Integer::from(1) << precision, &weights, |sum, k| {
            *sum <<= self.exponent;
            *sum /= k as u32;
        })?;
        // The residual of y = 1 + the integral of f' y. The n-th iterate of that integral has a norm
        // of at most variation^n/n!, so the residual grows by at most e^variation.
        let cut_off = shift_up(overflow.div_ceil(terms.len() as u32), -self.exponent);
        let rounding = terms.len();
        let error = (cut_off + rounding) << exp_bits(&variation);
        let of_polynomial = Self::new(terms, error, -(precision as i32), precision);
        let from_error = of_polynomial.bound() * relative_error;
        Ok(of_polynomial.widened(&from_error))
    }

    /// Zero with an error that holds exp(f), if f is so far below zero that this loses little. Such
    /// an exponential needs no smaller disc, however fast it varies.
    fn negligible_exp(&self) -> Option<Self> {
        let rest = self.scalar(&Integer::ZERO, &(norm(&self.terms[1..]) + &self.error));
        let top = (self.constant_term() + &rest).doubles().hi;
        let is_negligible = top < -f64::from(self.precision);
        let bound = rest.like(top.max(LOWEST_LOGARITHM)).exp().ok().filter(|_| is_negligible)?;
        Some(Self::zero(self.precision).widened(&bound))
    }

    fn constant_term(&self) -> Interval {
        self.scalar(&self.terms[0], &Integer::ZERO)
    }
}

impl Number for TaylorModel {
    fn add(&self, other: &Self) -> Result<Self> {
        (self.clone() + other).in_range()
    }

    fn mul(&self, other: &Self) -> Result<Self> {
        (self * other).in_range()
    }

    fn neg(&self) -> Self {
        -self.clone()
    }

    /// If f y = 1 - r with |r| <= 1/2, then 1/f lies within 2 |y| |r| of y.
    fn recip(&self) -> Result<Self> {
        let lead = Integer::from(-&self.terms[0]);
        if lead.cmp_abs(&self.error).is_le() {
            return Err(TOO_WIDE);
        }
        let scale = lead.significant_bits() + self.precision;
        let first = (Integer::from(1) << scale) / &self.terms[0];
        let (terms, overflow) = recur(first, &self.terms, |sum, _| *sum /= &lead)?;
        let size = norm(&terms);
        // r, in units of 2^-scale. A unit in a term of y is |f_0| units there.
        let rounding = lead.abs() * terms.len();
        let from_error = Integer::from(&size * &self.error);
        let residual = rounding + overflow + from_error;
        if residual.significant_bits() >= scale {
            return Err(TOO_WIDE);
        }
        let error = shift_up(size * residual, scale - 1);
        Self::new(terms, error, -(scale as i32) - self.exponent, self.precision).in_range()
    }

    fn exp(&self) -> Result<Self> {
        match self.exp_of_rest(self.precision) {
            Ok(rest) => (&rest * &self.constant_term().exp()?).in_range(),
            Err(error) => self.negligible_exp().ok_or(error),
        }
    }

    fn exp_m1(&self) -> Result<Self> {
        if self.bound().magnitude() > LARGE_ARGUMENT_BITS {
            return Ok(
                self.exp()? - &Self::constant(self.precision, &Interval::of(self.precision, 1))
            );
        }
        // Subtracting 1 cancels as many bits as f is small.
        let cancelled = (-self.bound().magnitude()).clamp(0, MAX_CANCELLED_BITS) as u32;
        let precision = self.precision + cancelled;
        let one = Self::constant(precision, &Interval::of(precision, 1));
        let rest = (self.exp_of_rest(precision)? - &one).rounded(self.precision);
        let lead = self.constant_term().exp_m1()?;
        let scaled = &rest * &(&lead + 1);
        (scaled + &Self::constant(self.precision, &lead)).in_range()
    }

    /// With f = p + e: ln f = ln p(0) + integral of p'/p + ln(1 + e/p).
    fn ln(&self) -> Result<Self> {
        if self.terms[0] <= self.error {
            return Err(TOO_WIDE);
        }
        let (exact, error) = self.split();
        let inverse = exact.recip()?;
        let from_error = ln_1p_bound(&(inverse.bound() * error))?;
        let rest = (&exact.polynomial_slope() * &inverse).integral();
        let lead = Self::constant(self.precision, &self.constant_term().ln()?);
        Ok((rest + &lead).widened(&from_error))
    }

    fn tanh(&self) -> Result<Self> {
        let two = Self::constant(self.precision, &Interval::of(self.precision, 2));
        tanh_by_exp(self, self.terms[0].is_negative(), &two)
    }

    fn bessel_clifford(&self, order: usize) -> Result<Self> {
        let constant = |value: &Interval| Self::constant(self.precision, value);
        let (sum, rest) = bessel_clifford_series(self, order, &self.bound(), constant)?;
        Ok(sum.widened(&rest))
    }
}
