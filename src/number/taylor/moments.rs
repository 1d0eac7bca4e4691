//! Integrals of a series against a kernel that depends on a second variable.

use super::{
    SCALAR_GUARD, TaylorModel, bilinear_error, norm, pool, product::correlation, shift_up,
    unit_fixed,
};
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
        let parity = if k.is_multiple_of(2) { 1 } else { -1 };
        match self {
            Self::Whole => 1 + parity,
            Self::Left => parity,
        }
    }
}

/// No domain is longer.
const MAX_LENGTH: u32 = 2;

impl TaylorModel {
    /// The integral of `self`(u) `other`(u) over `range`.
    pub fn inner_product(&self, other: &Self, range: Domain) -> Interval {
        let product = self * other;
        let mut sum = Integer::new();
        let mut part = Integer::new();
        for (k, term) in product.terms.iter().enumerate() {
            part.assign(term * range.weight(k));
            part /= k + 1;
            sum += &part;
        }
        let rounding = product.terms.len();
        product.scalar(&sum, &(product.error.clone() * MAX_LENGTH + rounding))
    }

    /// The integral of `self`(u) `kernel`(p t - (1 - p) u) over `range`, as a series in t, for
    /// the points p of `share` in [0, 1].
    pub fn convolved(&self, kernel: &Self, share: &Interval, range: Domain) -> Self {
        let n = kernel.terms.len();
        let bits = self.precision.max(kernel.precision) + SCALAR_GUARD;
        let (p, p_error) = unit_fixed(share, bits);
        let p = p.max(Integer::ZERO);
        let q = &p - (Integer::from(1) << bits);

        let half = Integer::from(1) << (bits - 1);
        let half_integral = |k: usize| pool::integer(&half * range.weight(k)) / (k + 1);
        let half_integrals: Vec<_> = (0..n + self.terms.len()).map(half_integral).collect();
        let half_moments = correlation(&half_integrals, &self.terms, n);
        pool::recycle(half_integrals.into_iter());
        let (own, theirs) = (self.norms(), kernel.norms());
        let (terms, rounding) = kernel.averaged(half_moments, &own.polynomial, &p, &q, bits);

        // Half the integral is a bilinear map of norm at most 1, and the exponent restores the factor 2.
        // Each of the `half_integrals` is off by a unit, and an error in p moves both p and q.
        let moment_rounding = shift_up(own.polynomial.clone() * &theirs.polynomial, bits);
        let moved = kernel.movement(&(p_error * 2u32), bits) * &own.polynomial;
        let error = bilinear_error(&own, &theirs) + moved + moment_rounding + rounding;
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
        let rounding = terms.len();
        let error = bilinear_error(&self.norms(), &kernel.norms()) + rounding;
        Self::new(terms, error, self.exponent + kernel.exponent, self.precision)
    }

    /// The integral over -1 < u < 0 of (f(`factor` t) - f(u)) / (`factor` t - u), for
    /// |`factor`| <= 1/2.
    pub fn divided_difference_integral(&self, factor: &Interval) -> Self {
        // The quotient for t^k is the sum of t^i u^(l-1) over i + l = k, l >= 1.
        let bits = self.precision + SCALAR_GUARD;
        let n = self.terms.len();
        let weights: Vec<Integer> =
            (1..=n).map(|l| (Integer::from(if l % 2 == 1 { 1 } else { -1 }) << bits) / l).collect();
        let wanted = if factor.is_zero() { 1 } else { n };
        let terms =
            correlation(&self.terms[1..], &weights, wanted).into_iter().map(|sum| sum >> bits);
        // Each weight is off by a unit, in each of the sums.
        let weight_rounding = shift_up(norm(&self.terms) * wanted, bits);
        let rounding = wanted;
        // The error passes both steps together. They take t^k to a norm n_k <= n_(k-1)/2 + 1/k <= 1.
        let error = weight_rounding + &self.error + rounding;
        self.with(terms.collect(), error).rescaled(factor)
    }
}
