//! Decimal numbers, held exactly.

use crate::{Error, Result};
use rug::{Integer, Rational, ops::Pow};
use std::{cmp::Ordering, fmt, str::FromStr};

const MAX_LENGTH: usize = 2000;

/// A finite decimal, held exactly: 0.0494 is 494/10000 and not the nearest `f64`.
///
/// An `f64` converts to the shortest decimal that prints as it.
///
/// ```
/// use f2gluon::Decimal;
/// assert_eq!("4.94e-2".parse::<Decimal>()?, Decimal::try_from(0.0494)?);
/// assert!("NaN".parse::<Decimal>().is_err());
/// # Ok::<(), f2gluon::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Decimal {
    exact: Rational,
    nearest: f64,
    text: String,
}

impl Decimal {
    /// The nearest `f64`.
    pub fn to_f64(&self) -> f64 {
        self.nearest
    }

    pub(crate) fn exact(&self) -> &Rational {
        &self.exact
    }

    /// A constant written in this crate's source.
    pub(crate) fn literal(text: &'static str) -> Self {
        text.parse().expect("a decimal literal")
    }

    /// The exact square.
    pub(crate) fn squared(&self) -> Result<Self> {
        let places = self.exact.denom().significant_bits();
        let digits = (Rational::from(10).pow(places) * &self.exact).square();
        let text = digits.numer().to_string();
        let kept = text.trim_end_matches('0');
        format!("0{kept}e{}", (text.len() - kept.len()) as i64 - 2 * i64::from(places)).parse()
    }

    /// ln(1/self), with full relative accuracy near 1. For a Bjorken x, that is the paper's v.
    pub fn ln_inverse(&self) -> f64 {
        if self.nearest < 0.9 {
            return -self.nearest.ln();
        }
        -Rational::from(&self.exact - 1u32).to_f64().ln_1p()
    }
}

impl FromStr for Decimal {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim();
        let shown: String = text.chars().take(40).collect();
        let refuse = |problem| Error::argument(format!("'{shown}'"), problem);
        if text.len() > MAX_LENGTH {
            return Err(refuse("more than 2000 digits"));
        }
        let nearest: f64 = text.parse().map_err(|_| refuse("not a number"))?;
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits: Integer =
            format!("{whole}{fraction}").parse().map_err(|_| refuse("not a finite number"))?;
        if digits == 0 {
            return Ok(Self { exact: Rational::new(), nearest: 0.0, text: "0".into() });
        }
        let (Ok(exponent @ -5000..=5000), true) = (exponent.parse::<i32>(), nearest.is_finite())
        else {
            return Err(refuse("too large or too small; the range is 1e-5000 to 1e308"));
        };
        let exact = Rational::from(10).pow(exponent - fraction.len() as i32) * digits;

        // The spelling is kept, but for what JSON and TOML would refuse.
        let sign = if exact < 0 { "-" } else { "" };
        let whole = whole.trim_start_matches(['+', '-', '0']);
        let mut text = format!("{sign}{}", if whole.is_empty() { "0" } else { whole });
        if !fraction.is_empty() {
            text = format!("{text}.{fraction}");
        }
        if exponent != 0 {
            text = format!("{text}e{exponent}");
        }
        Ok(Self { exact, nearest, text })
    }
}

impl TryFrom<f64> for Decimal {
    type Error = Error;

    fn try_from(value: f64) -> Result<Self> {
        zmij::Buffer::new().format(value).parse()
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}

impl PartialEq for Decimal {
    fn eq(&self, other: &Self) -> bool {
        self.exact == other.exact
    }
}

impl Eq for Decimal {}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        self.exact.cmp(&other.exact)
    }
}
