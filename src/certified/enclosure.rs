//! A certified result, as decimals.

use crate::{Decimal, number::Interval};
use rug::{Float, Integer, Rational, float::Round, ops::Pow};
use std::fmt;

/// A value is printed with this many digits more than were asked for, and a radius with this many.
const EXTRA_DIGITS: usize = 2;
const RADIUS_DIGITS: usize = 2;

/// A decimal and a radius, such that the true value lies within the radius of the decimal.
/// It prints as `value ± radius`.
#[derive(Debug, Clone)]
pub struct Enclosure {
    value: Printed,
    radius: Printed,
}

#[derive(Debug, Clone)]
struct Printed {
    text: String,
    exact: Rational,
}

impl Printed {
    fn new(value: &Float, digits: usize, round: Round) -> Self {
        let (negative, digits, exponent) = value.to_sign_string_exp_round(10, Some(digits), round);
        let Some(point) = exponent else {
            return Self { text: "0".into(), exact: Rational::new() };
        };
        let whole: Integer = digits.parse().expect("MPFR prints digits");
        let size = Rational::from(10).pow(point - digits.len() as i32) * whole;
        let text = match usize::try_from(point) {
            Ok(point) if (1..digits.len()).contains(&point) => {
                format!("{}.{}", &digits[..point], &digits[point..])
            }
            _ if (-2..=0).contains(&point) && digits.len() > 2 => {
                format!("0.{}{digits}", "0".repeat(point.unsigned_abs() as usize))
            }
            _ => format!("{}.{}e{}", &digits[..1], &digits[1..], point - 1),
        };
        if negative {
            Self { text: format!("-{text}"), exact: -size }
        } else {
            Self { text, exact: size }
        }
    }
}

impl Enclosure {
    /// Prints `interval` for `digits` digits. The radius is measured from the printed value.
    pub(crate) fn new(interval: &Interval, digits: u32) -> Self {
        let middle = Float::with_val(interval.precision(), interval.lo() + interval.hi()) >> 1u32;
        let value = Printed::new(&middle, digits as usize + EXTRA_DIGITS, Round::Nearest);
        let distance = (interval - Interval::of(interval.precision(), &value.exact)).abs();
        Self { value, radius: Printed::new(distance.hi(), RADIUS_DIGITS, Round::Up) }
    }

    /// Whether the radius is at most 10^-`digits` max(1, |y|) for every y inside.
    pub(crate) fn meets(&self, digits: u32) -> bool {
        let smallest = self.value.exact.clone().abs() - &self.radius.exact;
        Rational::from(10).pow(digits) * &self.radius.exact <= smallest.max(Rational::from(1))
    }

    pub(crate) fn interval(&self, precision: u32) -> Interval {
        let (value, radius) = (&self.value.exact, &self.radius.exact);
        Interval::between(
            precision,
            &Rational::from(value - radius),
            &Rational::from(value + radius),
        )
    }

    /// The decimal in the middle.
    pub fn value(&self) -> &str {
        &self.value.text
    }

    /// The radius around [`value`](Self::value), rounded up.
    pub fn radius(&self) -> &str {
        &self.radius.text
    }

    /// The `f64` nearest to the middle.
    pub fn to_f64(&self) -> f64 {
        Float::with_val(53, &self.value.exact).to_f64()
    }

    /// The lower and the upper end, rounded outwards to doubles.
    pub fn bounds(&self) -> [f64; 2] {
        let span = self.interval(64).doubles();
        [span.lo, span.hi]
    }

    /// The same as decimals, with more digits than the value has.
    ///
    /// # Errors
    /// If an end lies outside the range of a [`Decimal`].
    pub fn decimal_bounds(&self) -> crate::Result<[Decimal; 2]> {
        let digits = self.value.text.len() + 4;
        let ends = self.interval(4 * digits as u32 + 64);
        let end = |end, round| Printed::new(end, digits, round).text.parse();
        Ok([end(ends.lo(), Round::Down)?, end(ends.hi(), Round::Up)?])
    }

    /// Whether `value` lies inside, decided exactly.
    pub fn contains(&self, value: &Decimal) -> bool {
        Rational::from(value.exact() - &self.value.exact).abs() <= self.radius.exact
    }
}

impl fmt::Display for Enclosure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ± {}", self.value.text, self.radius.text)
    }
}
