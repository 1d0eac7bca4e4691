//! Number types: exact decimals, and enclosures of numbers and of functions.

mod complex;
mod decimal;
mod disc;
mod double_interval;
mod elementary;
mod ends;
mod interval;
mod lanes;
mod operators;
mod power_bound;
#[cfg(test)]
mod properties;
mod taylor;

pub use complex::Complex;
pub use decimal::Decimal;
pub use disc::Disc;
pub use double_interval::DoubleInterval;
pub use elementary::{ROUNDER, ln_of_normal};
pub use interval::Interval;
pub use lanes::vectorised;
pub use power_bound::PowerBound;
pub use taylor::{Domain, Quadratic, Sampler, State, TOO_WIDE, TaylorModel};

use crate::{Error, Result};

/// Formulas are refused past 2^this, so that no chain of operations nears MPFR's own overflow, or
/// that of a Taylor model's exponent.
const MAX_EXPONENT: i32 = 1 << 20;
/// The Bessel-Clifford series would need too many terms for a larger argument.
const MAX_BESSEL_ARGUMENT: f64 = 2e5;
const NOT_RATIONAL: Error = Error::Singular("a transcendental function of this kind of number");

/// The largest power of two that is at most `value`, which must be positive.
#[inline]
pub fn power_of_two_below(value: f64) -> f64 {
    f64::from_bits(value.to_bits() >> 52 << 52)
}

/// What a formula needs from a number type. Poles and branch cuts are errors, or NaN in f64. A type
/// that serves rational formulas alone leaves out the other functions.
pub trait Number: Sized + Clone {
    fn add(&self, other: &Self) -> Result<Self>;
    fn mul(&self, other: &Self) -> Result<Self>;
    fn neg(&self) -> Self;
    fn recip(&self) -> Result<Self>;

    /// Whether it is known to be exactly zero. A type may always say no.
    fn vanishes(&self) -> bool {
        false
    }

    fn exp(&self) -> Result<Self> {
        Err(NOT_RATIONAL)
    }
    fn exp_m1(&self) -> Result<Self> {
        Err(NOT_RATIONAL)
    }
    fn ln(&self) -> Result<Self> {
        Err(NOT_RATIONAL)
    }
    /// The logarithm, for a type that gains from knowing the number less one too.
    fn ln_given(&self, _less_one: &Self) -> Result<Self> {
        self.ln()
    }
    fn pow(&self, exponent: &Self) -> Result<Self> {
        self.ln()?.mul(exponent)?.exp()
    }
    fn tanh(&self) -> Result<Self> {
        Err(NOT_RATIONAL)
    }
    /// The Bessel-Clifford function, the sum of y^n / (n! (n + `order`)!). Its derivative is the
    /// next order, and I0(x) is order 0 at x²/4.
    fn bessel_clifford(&self, _order: usize) -> Result<Self> {
        Err(NOT_RATIONAL)
    }
    /// The constant, in this number's precision.
    fn pi_like(&self) -> Result<Self> {
        Err(NOT_RATIONAL)
    }
}

/// tanh x = -e/(2 + e) with e = expm1(-2x), which cannot overflow on the side that x lies on.
fn tanh_by_exp<N: Number>(x: &N, is_negative: bool, two: &N) -> Result<N> {
    let e = x.mul(&if is_negative { two.clone() } else { two.neg() })?.exp_m1()?;
    let quotient = e.mul(&e.add(two)?.recip()?)?;
    Ok(if is_negative { quotient } else { quotient.neg() })
}

/// The Bessel-Clifford series at a `y` within `size`: its first terms, and a bound on the rest.
fn bessel_clifford_series<N: Number>(
    y: &N,
    order: usize,
    size: &Interval,
    constant: impl Fn(&Interval) -> N,
) -> Result<(N, Interval)> {
    let size = size.symmetric();
    let reach = size.doubles().hi;
    if reach > MAX_BESSEL_ARGUMENT {
        return Err(Error::Singular("a number this large"));
    }
    let inverse = |n: usize| size.like(n as f64).recip();
    let first = (1..=order).try_fold(size.like(1.0), |all, n| inverse(n)?.mul(&all))?;
    let mut count = 0;
    let mut term = first.clone();
    // Once the terms fall by half, the rest is at most the last one taken.
    while (count * count) as f64 <= 2.0 * reach || term.magnitude() > -(size.precision() as i32) {
        count += 1;
        term = &(&term * &size) * &inverse(count * (count + order))?;
    }
    let one = constant(&size.like(1.0));
    let sum = (1..=count).rev().try_fold(one.clone(), |sum, n| {
        sum.mul(y)?.mul(&constant(&inverse(n * (n + order))?))?.add(&one)
    })?;
    Ok((sum.mul(&constant(&first))?, term))
}
