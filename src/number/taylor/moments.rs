//! Integrals of a series against a kernel that depends on a second variable.

use super::{TaylorModel, calculus::unit_fixed, norm, pool, product::correlation, shift_up};
use crate::number::Interval;
use rug::{Assign, Integer};

/// The range of an integral.
#[derive(Debug, Clone, Copy)]
pub enum Domain {
    /// From -1 to 1.
    Whole,
    /// From -1 to 0.
    Left,
}

impl Domain {
    /// The integral of u^k is this over k + 1.
    fn weight(self, k: usize) -> i32 {
        match self {
            Self::Whole => [2, 0][k % 2],
            Self::Left => [1, -1][k % 2],
        }
    }
}

impl TaylorModel {
    /// The integral of `self`(u) `other`(u) over `range`.
    pub fn inner_product(&self, other: &Self, range: Domain) -> Interval {
        let product = self * other;
        let (mut sum, mut part) = (Integer::new(), Integer::new());
        for (k, term) in product.terms.iter().enumerate() {
            part.assign(term * range.weight(k));
            part /= k + 1;
            sum += &part;
        }
        product.scalar(&sum, &(product.error.clone() * 2u32 + product.terms.len()))
    }

    /// The integral of `self`(u) `kernel`(a t - (1 - a) u) over `range`, as a series in t, for
    /// the points of `a` in [0, 1].
    pub fn convolved(&self, kernel: &Self, a: &Interval, range: Domain) -> Self {
        let n = kernel.terms.len();
        let bits = self.precision.max(kernel.precision) + 16;
        let (a, off) = unit_fixed(a, bits);
        let a = a.max(Integer::ZERO);
        let minus_b = &a - (Integer::from(1) << bits);

        let half = Integer::from(1) << (bits - 1);
        let half_integral = |k: usize| pool::integer(&half * range.weight(k)) / (k + 1);
        let half_integrals: Vec<_> = (0..n + self.terms.len()).map(half_integral).collect();
        let half_moments = correlation(&half_integrals, &self.terms, n);
        pool::recycle(half_integrals.into_iter());
        let (own, theirs) = (norm(&self.terms), norm(&kernel.terms));
        let (terms, rounding) = kernel.averaged(half_moments, &own, [&a, &minus_b], bits);

        // The map has norm at most 1 in each argument, before the factor 2 in the exponent.
        let rounding = shift_up(own.clone(), bits) * &theirs + rounding;
        let moved = shift_up(kernel.slope_norm() * off * 2u32, bits) + &kernel.error;
        let error = (own + &self.error) * moved + theirs * &self.error + rounding;
        Self::new(terms, error, self.exponent + kernel.exponent + 1, self.precision)
    }

    /// The integral over 0 < u < t of `self`(u) `kernel`(t - u).
    pub fn volterra(&self, kernel: &Self) -> Self {
        // u^i (t - u)^j integrates to i! j! t^(i+j+1) / (i+j+1)!, and that factor is at most 1.
        let stretch = |series: &Self| -> Vec<Integer> {
            let mut factorial = Integer::from(1);
            let stretched = series.terms.iter().enumerate().map(|(k, term)| {
                factorial *= k.max(1);
                Integer::from(term * &factorial)
            });
            stretched.collect()
        };
        let (left, right) = (stretch(self), stretch(kernel));
        let mut terms = vec![Integer::new(); left.len() + right.len()];
        for (i, left) in left.iter().enumerate() {
            for (term, right) in terms[i + 1..].iter_mut().zip(&right) {
                *term += left * right;
            }
        }
        let mut factorial = Integer::from(1);
        for (k, term) in terms.iter_mut().enumerate() {
            factorial *= k.max(1);
            *term /= &factorial;
        }
        let error = norm(&self.terms) * &kernel.error
            + (norm(&kernel.terms) + &kernel.error) * &self.error
            + terms.len();
        Self::new(terms, error, self.exponent + kernel.exponent, self.precision)
    }

    /// The integral over -1 < u < 0 of (f(`factor` t) - f(u)) / (`factor` t - u), for
    /// |`factor`| <= 1/2.
    pub fn divided_difference_integral(&self, factor: &Interval) -> Self {
        // The quotient for t^k is the sum of t^i u^(l-1) over i + l = k, l >= 1.
        let bits = self.precision + 16;
        let n = self.terms.len();
        let weights: Vec<Integer> =
            (1..=n).map(|l| (Integer::from(if l % 2 == 1 { 1 } else { -1 }) << bits) / l).collect();
        let wanted = if factor.is_zero() { 1 } else { n };
        let terms =
            correlation(&self.terms[1..], &weights, wanted).into_iter().map(|sum| sum >> bits);
        // Once rescaled, the image of t^k has norm at most the sum of 2^-i, which is 2.
        let rounding = shift_up(norm(&self.terms) * n, bits) + n;
        self.with(terms.collect(), rounding + self.error.clone() * 2u32).rescaled(factor)
    }
}
