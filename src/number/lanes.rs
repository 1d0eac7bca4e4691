//! Several doubles at once, so that a formula is interpreted once for all of them.
//!
//! What is undefined is NaN, and stays so: an infinity could be folded back to a value.

use super::{
    Number,
    elementary::{exp, exp_m1, ln_of_sum},
};
use crate::Result;
use std::array::from_fn;

/// Runs `work` with the widest vector instructions that this processor has.
#[inline(always)]
pub fn vectorised<R>(work: impl FnOnce() -> R) -> R {
    pulp::Arch::new().dispatch(work)
}

#[inline(always)]
fn side_by_side<const N: usize>(lane: impl Fn(usize) -> f64) -> [f64; N] {
    vectorised(
        #[inline(always)]
        || {
            let mut values = [0.0; N];
            for (i, value) in values.iter_mut().enumerate() {
                *value = lane(i);
            }
            values
        },
    )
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
        from_fn(|i| -self[i])
    }
    #[inline(always)]
    fn recip(&self) -> Result<Self> {
        Ok(from_fn(|i| if self[i] == 0.0 { f64::NAN } else { self[i].recip() }))
    }
    #[inline(always)]
    fn exp(&self) -> Result<Self> {
        Ok(side_by_side(
            #[inline(always)]
            |i| exp(self[i]),
        ))
    }
    #[inline(always)]
    fn exp_m1(&self) -> Result<Self> {
        Ok(side_by_side(
            #[inline(always)]
            |i| exp_m1(self[i]),
        ))
    }
    #[inline(always)]
    fn ln(&self) -> Result<Self> {
        self.ln_given(&[1.0; N])
    }
    #[inline(always)]
    fn ln_given(&self, less_one: &Self) -> Result<Self> {
        Ok(side_by_side(
            #[inline(always)]
            |i| {
                let (near, x) = (less_one[i], 1.0 + less_one[i]);
                let (x, low) =
                    if near.abs() < 0.5 { (x, near - (x - 1.0)) } else { (self[i], 0.0) };
                ln_of_sum(x, low)
            },
        ))
    }
    #[inline(always)]
    fn pow(&self, exponent: &Self) -> Result<Self> {
        Ok(from_fn(|i| match (self[i], exponent[i]) {
            (base, power) if base > 0.0 && !power.is_nan() || base == 0.0 && power > 0.0 => {
                base.powf(power)
            }
            _ => f64::NAN,
        }))
    }
    #[inline(always)]
    fn tanh(&self) -> Result<Self> {
        Ok(self.map(f64::tanh))
    }
    #[inline(always)]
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
