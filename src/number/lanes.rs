//! Several doubles at once, so that a formula is interpreted once for all of them.
//!
//! What is undefined is NaN, and stays so: an infinity could be folded back to a value.

use super::Number;
use crate::Result;
use std::array::from_fn;

fn logarithm(value: f64) -> f64 {
    if value > 0.0 { value.ln() } else { f64::NAN }
}

impl<const N: usize> Number for [f64; N] {
    #[inline(always)]
    fn add(&self, other: &Self) -> Result<Self> {
        Ok(from_fn(|i| self[i] + other[i]))
    }
    #[inline(always)]
    fn mul(&self, other: &Self) -> Result<Self> {
        Ok(from_fn(|i| self[i] * other[i]))
    }
    #[inline(always)]
    fn neg(&self) -> Self {
        self.map(|value| -value)
    }
    fn recip(&self) -> Result<Self> {
        Ok(self.map(|value| if value == 0.0 { f64::NAN } else { value.recip() }))
    }
    fn exp(&self) -> Result<Self> {
        Ok(self.map(f64::exp))
    }
    fn exp_m1(&self) -> Result<Self> {
        // exp is quicker, and loses at most a bit away from zero.
        Ok(self.map(|value| if value.abs() > 0.7 { value.exp() - 1.0 } else { value.exp_m1() }))
    }
    fn ln(&self) -> Result<Self> {
        Ok(self.map(logarithm))
    }
    fn ln_given(&self, less_one: &Self) -> Result<Self> {
        Ok(from_fn(|i| match less_one[i] {
            near if near.abs() < 0.5 => near.ln_1p(),
            _ => logarithm(self[i]),
        }))
    }
    fn pow(&self, exponent: &Self) -> Result<Self> {
        Ok(from_fn(|i| match (self[i], exponent[i]) {
            (base, power) if base > 0.0 && !power.is_nan() || base == 0.0 && power > 0.0 => {
                base.powf(power)
            }
            _ => f64::NAN,
        }))
    }
    fn tanh(&self) -> Result<Self> {
        Ok(self.map(f64::tanh))
    }
    fn bessel_clifford(&self, order: usize) -> Result<Self> {
        Ok(self.map(|y| {
            let first = (1..=order).fold(1.0, |all, n| all / n as f64);
            let (mut n, mut term, mut sum) = (0, first, first);
            while term.abs() > 1e-18 * sum.abs() {
                n += 1;
                term *= y / (n * (n + order)) as f64;
                sum += term;
            }
            sum
        }))
    }
    fn pi_like(&self) -> Result<Self> {
        Ok([std::f64::consts::PI; N])
    }
}
