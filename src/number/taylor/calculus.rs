//! Changes of variable, derivatives and integrals.

use super::{SCALAR_GUARD, TaylorModel, norm, pool, product::correlation, unit_fixed};
use crate::{
    Result,
    number::{Interval, Number},
};
use rug::Integer;

/// The norm of f(t) -> d/dt f(15 t/16). It is the largest k (15/16)^k, which is 5.70 at k = 15 and 16.
const SHRUNK_SLOPE_NORM: i32 = 6;
/// For a shift of the variable, besides a bit for each pass.
const SHIFT_GUARD: u32 = 32;

impl TaylorModel {
    /// The derivative of the polynomial alone.
    pub(super) fn polynomial_slope(&self) -> Self {
        let terms = self.terms.iter().enumerate().skip(1).map(|(k, term)| pool::integer(term * k));
        self.with(terms.chain([Integer::new()]).collect(), Integer::new())
    }

    /// The share of the disc on which `shrunk_with_slope` works.
    pub const SHRINK: f64 = 15.0 / 16.0;

    /// g(t) = f(15 t/16) and g'(t). An error term has no bounded slope on the whole disc.
    pub fn shrunk_with_slope(&self) -> (Self, Self) {
        let (exact, error) = self.split();
        let shrunk = exact.rescaled(&Interval::of(self.precision, Self::SHRINK));
        // The rounding in `shrunk` is a polynomial no longer than f, whose degree bounds its slope.
        let rounding = shrunk.scalar(&Integer::ZERO, &(shrunk.error.clone() * self.terms.len()));
        let slope = shrunk.polynomial_slope().widened(&(&error * SHRUNK_SLOPE_NORM + rounding));
        (shrunk.widened(&error), slope)
    }

    /// The polynomial and all its derivatives at `t`, with respect to `radius` t.
    pub fn derivatives_at(&self, t: f64, radius: &Interval) -> Result<Vec<Interval>> {
        // Each pass of the shift can double the rounding.
        let n = self.terms.len();
        let precision = self.precision + n as u32 + SHIFT_GUARD;
        let exact = |term| Interval::of(precision, term) << self.exponent;
        let mut terms: Vec<_> = self.terms.iter().map(exact).collect();
        let t = radius.like(t);
        let inverse = radius.recip()?;
        let mut factor = radius.like(1.0);
        for pass in 0..n {
            for k in (pass..n - 1).rev() {
                terms[k] = &terms[k] + &terms[k + 1] * &t;
            }
            terms[pass] *= &factor;
            factor = factor * &inverse * (pass as f64 + 1.0);
        }
        Ok(terms)
    }

    /// The integral from 0 to t.
    pub fn integral(&self) -> Self {
        let terms = self.terms.iter().enumerate().map(|(k, term)| pool::integer(term / (k + 1)));
        let terms = std::iter::once(Integer::new()).chain(terms).collect();
        let rounding = self.terms.len();
        self.with(terms, self.error.clone() + rounding)
    }

    /// The sum of S1(k) f_k (`factor` t)^k, for |`factor`| <= 1/2.
    pub fn harmonic_weighted(&self, factor: &Interval) -> Self {
        // S1(k) is exactly this over k!.
        let mut numerator = Integer::new();
        let mut factorial = Integer::from(1);
        let mut terms = vec![Integer::new()];
        for (k, term) in self.terms.iter().enumerate().skip(1) {
            numerator = numerator * k + &factorial;
            factorial *= k;
            terms.push(pool::integer(term * &numerator) / &factorial);
        }
        let rounding = terms.len();
        // The error passes both steps together, whose norm is the largest S1(k) 2^-k, below 1.
        self.with(terms, self.error.clone() + rounding).rescaled(factor)
    }

    /// f(`factor` t), for the points of `factor` in [-1, 1].
    pub fn rescaled(&self, factor: &Interval) -> Self {
        if factor.is_zero() {
            return self.with(self.terms[..1].to_vec(), self.error.clone());
        }
        let bits = self.precision + SCALAR_GUARD;
        let (factor, radius) = unit_fixed(factor, bits);
        let mut power = Integer::from(1) << bits;
        let mut terms = Vec::with_capacity(self.terms.len());
        for term in &self.terms {
            terms.push(pool::integer(term * &power) >> bits);
            power *= &factor;
            power >>= bits;
        }
        // Each power is rounded, which is like moving the factor by one more unit.
        let moved = self.movement(&(radius + 1u32), bits);
        let rounding = terms.len();
        self.with(terms, moved + &self.error + rounding)
    }

    /// f(`centre` + `radius` t), where truly |`centre`| + |`radius`| <= 1.
    pub fn restricted(&self, centre: &Interval, radius: &Interval) -> Self {
        let bits = self.precision + SCALAR_GUARD;
        let one = Integer::from(1) << bits;
        let (centre, centre_error) = unit_fixed(centre, bits);
        let (radius, radius_error) = unit_fixed(radius, bits);
        let room = one.clone() - &*centre.as_abs();
        let clamped = radius.clone().clamp(&Integer::from(-&room), &room);
        let distance = (radius - &clamped).abs() + centre_error + radius_error;

        // A mass of `one` at u = 1 has all its moments equal. So the units shrink by that factor.
        let moments = self.terms.iter().map(|_| pool::integer(&one << bits)).collect();
        let (terms, rounding) = self.averaged(moments, &one, &clamped, &centre, bits);
        let error = self.slope_norm() * distance + one * &self.error + rounding;
        Self::new(terms, error, self.exponent - bits as i32, self.precision)
    }

    /// The terms of the integral of the polynomial at p t + q u, over a measure in u whose `moments`
    /// are at most `size`, and a bound on their rounding. The moments, p and q have `bits` places, and
    /// |p| + |q| <= 1.
    ///
    /// By the binomial theorem, term j is p^j/j! times the sum over i of (i+j)! f_(i+j) q^i m_i/i!.
    pub(super) fn averaged(
        &self,
        moments: Vec<Integer>,
        size: &Integer,
        p: &Integer,
        q: &Integer,
        bits: u32,
    ) -> (Vec<Integer>, Integer) {
        // Powers of L = 2^`scale` keep the three factors short.
        let n = self.terms.len();
        let own = norm(&self.terms);
        let scale = n.div_ceil(8).next_power_of_two().ilog2();
        let guard = magnification_bits(n, scale);
        let mut factorial = Integer::from(1) << guard;
        let stretch = |(l, term): (usize, &Integer)| {
            factorial *= l.max(1);
            pool::integer(term * &factorial) >> (l as u32 * scale)
        };
        let stretched: Vec<_> = self.terms.iter().enumerate().map(stretch).collect();
        // The weights get as many more places as stretching added to the norm, and two for the
        // rounding of both norms to powers of two.
        let places = (norm(&stretched).significant_bits() + 2)
            .saturating_sub(own.significant_bits())
            .max(guard);
        let power_places = size.significant_bits() + places + 2 * guard;
        let times_powers = |mut values: Vec<Integer>, base: &Integer, shift: u32| {
            let mut power = Integer::from(1) << power_places;
            for (i, value) in values.iter_mut().enumerate() {
                *value *= &power;
                *value >>= shift;
                power *= base;
                power >>= bits - scale;
                power /= i + 1;
            }
            values
        };
        let weights = times_powers(moments, q, bits + power_places - places);
        let terms =
            times_powers(correlation(&stretched, &weights, n), p, guard + places + power_places);
        pool::recycle(stretched.into_iter().chain(weights));
        // With those places, rounding the weights and powers costs less than a unit times the
        // polynomial's norm, and rounding the stretched terms less than a unit times `size`.
        let rounding = terms.len();
        (terms, own + size + rounding)
    }
}

/// Bits that exceed 8 n e^L, for L = 2^`scale`, since log2 e < 3/2.
///
/// An error in one factor of `averaged` is magnified by at most e^L, which bounds the sum of the
/// |pL|^j |qL|^i / (i! j!). A power has been rounded twice in each of at most n steps.
fn magnification_bits(n: usize, scale: u32) -> u32 {
    (3u32 << scale).div_ceil(2) + (8 * n).ilog2() + 1
}
