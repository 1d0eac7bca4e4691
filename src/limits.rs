//! The ranges in which the library works.

use crate::{Decimal, Error, Result};
use std::ops::RangeInclusive;

pub const X: RangeInclusive<f64> = 1e-30..=1.0;
pub const MAX_Q2: f64 = 1e12;
pub const MIN_Q2: f64 = 1e-12;
/// Where the fast path is tested against the certified one.
pub const VALIDATED_X: RangeInclusive<f64> = 1e-9..=1.0;
pub const VALIDATED_Q2: RangeInclusive<f64> = 0.1..=1e8;
pub const DIGITS: RangeInclusive<u32> = 1..=1000;

pub fn bad_x(x: impl std::fmt::Display) -> Error {
    Error::argument(format!("x = {x}"), "must lie in 0 < x <= 1, and be at least 1e-30")
}

pub fn check_x(x: &Decimal) -> Result<()> {
    if X.contains(&x.to_f64()) && *x.exact() <= 1 { Ok(()) } else { Err(bad_x(x)) }
}

impl Decimal {
    /// Whether this can be a Bjorken x, decided exactly.
    ///
    /// # Errors
    /// If it is not in [1e-30, 1].
    pub fn check_x(&self) -> Result<()> {
        check_x(self)
    }
}

pub fn check_q2(q2: &Decimal) -> Result<()> {
    if (MIN_Q2..=MAX_Q2).contains(&q2.to_f64()) {
        return Ok(());
    }
    Err(Error::argument(
        format!("Q² = {q2}"),
        "must be positive, above Lambda², and between 1e-12 and 1e12 GeV²",
    ))
}

pub fn check_digits(digits: u32) -> Result<()> {
    if DIGITS.contains(&digits) {
        return Ok(());
    }
    Err(Error::argument(format!("{digits} digits"), "must lie between 1 and 1000"))
}
