//! Integrals of a series against a kernel that depends on a second variable.

use super::{TaylorModel, calculus::unit_fixed, norm, shift_up};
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
        let mut sum = Integer::new();
        for (k, term) in product.terms.iter().enumerate() {
            sum += Integer::from(term * range.weight(k)) / (k + 1);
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

        // By the binomial theorem, out_j is a^j times the sum over i of C(i+j, j) k_(i+j) w_i, where
        // w_i is (a-1)^i times half the i-th moment. Guard bits absorb the binomials, below 2^n.
        let guard = n as u32 + 32;
        let half_integrals: Vec<Integer> = (0..n + self.terms.len())
            .map(|k| (Integer::from(range.weight(k)) << (bits - 1)) / (k + 1))
            .collect();
        let mut power = Integer::from(1) << (bits + guard);
        let mut weights = Vec::with_capacity(n);
        for i in 0..n {
            let mut moment = Integer::new();
            for (own, integral) in
                self.terms.iter().zip(&half_integrals[i..]).filter(|it| !it.1.is_zero())
            {
                moment += own * integral;
            }
            weights.push((moment * &power) >> (2 * bits));
            power = (power * &minus_b) >> bits;
        }
        power.assign(Integer::from(1) << (bits + guard));
        let (mut terms, mut stretched) = (Vec::with_capacity(n), kernel.terms.clone());
        for j in 0..n {
            let mut sum = Integer::new();
            for (i, (term, weight)) in stretched[j..].iter_mut().zip(&weights).enumerate() {
                sum += &*term * weight;
                *term *= i as u32;
                term.div_exact_u_mut(j as u32 + 1);
            }
            terms.push((sum * &power) >> (bits + 2 * guard));
            power = (power * &a) >> bits;
        }

        // The map has norm at most 1 in each argument, before the factor 2 in the exponent.
        let (own, theirs) = (norm(&self.terms), norm(&kernel.terms));
        let rounding = (shift_up(own.clone() * (n + self.terms.len()), bits) + 2u32) * &theirs;
        let moved = shift_up(kernel.slope_norm() * off * 2u32, bits) + &kernel.error;
        let error = (own + &self.error) * moved + theirs * &self.error + rounding + n;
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
        let terms = (0..wanted).map(|i| {
            let mut sum = Integer::new();
            for (term, weight) in self.terms[i + 1..].iter().zip(&weights) {
                sum += term * weight;
            }
            sum >> bits
        });
        // Once rescaled, the image of t^k has norm at most the sum of 2^-i, which is 2.
        let rounding = shift_up(norm(&self.terms) * n, bits) + n;
        self.with(terms.collect(), rounding + self.error.clone() * 2u32).rescaled(factor)
    }
}
