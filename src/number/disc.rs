//! Discs in the complex plane with a real centre, in doubles. They tell the fast path what its
//! samples cannot: how large a formula gets between them, and how much rounding it has.
//!
//! The radius allows for rounding, but is not itself rounded up. No enclosure rests on it.
//! A centre has the bits that a lane would have, so that f(x) - f(1) is zero at x = 1.

use super::{Interval, Number, tanh_by_exp};
use crate::{Error, Result};

const SINGULAR: Error = Error::Singular("a function at or next to a pole or a branch point");
const TOO_LARGE: &str = "a number this large";
/// The spacing of doubles near zero, and so what an underflow may lose.
const UNDERFLOW: f64 = f64::from_bits(1);

#[derive(Debug, Clone, Copy)]
pub struct Disc {
    pub centre: f64,
    pub radius: f64,
}

impl Disc {
    /// A number that has been rounded once.
    pub fn rounded(centre: f64) -> Self {
        Self { centre, radius: (0.5 * f64::EPSILON * centre.abs()).max(UNDERFLOW) }
    }

    /// The disc around an enclosure. Beyond the range of doubles its centre is NaN, which no step
    /// can fold back to a value.
    pub fn around(value: &Interval) -> Self {
        let (centre, radius) = (value.approximate(), 0.5 * value.width().to_f64());
        Self::new(centre, radius).unwrap_or(Self { centre: f64::NAN, radius: f64::NAN })
    }

    /// Whether an operation on discs failed by leaving the range of doubles.
    pub fn is_overflow(error: &Error) -> bool {
        matches!(error, Error::Singular(TOO_LARGE))
    }

    /// A bound on the values.
    pub fn size(self) -> f64 {
        self.centre.abs() + self.radius
    }

    fn new(centre: f64, radius: f64) -> Result<Self> {
        let disc = Self { centre, radius: radius + Self::rounded(centre).radius };
        if disc.size().is_finite() { Ok(disc) } else { Err(Error::Singular(TOO_LARGE)) }
    }

    /// How far the logarithm strays from its value at the centre.
    fn spread_of_ln(self) -> Result<f64> {
        if self.centre <= self.radius {
            Err(SINGULAR)
        } else {
            Ok(-(-self.radius / self.centre).ln_1p())
        }
    }

    /// How far the exponential strays from `at_centre`.
    fn spread_of_exp(self, at_centre: f64) -> f64 {
        match self.radius {
            small if small < 1.0 => at_centre * small.exp_m1(),
            large => (self.centre + large).exp() - at_centre,
        }
    }
}

impl Number for Disc {
    fn add(&self, other: &Self) -> Result<Self> {
        Self::new(self.centre + other.centre, self.radius + other.radius)
    }
    fn mul(&self, other: &Self) -> Result<Self> {
        let radius = self.size() * other.radius + other.centre.abs() * self.radius;
        Self::new(self.centre * other.centre, radius)
    }
    fn neg(&self) -> Self {
        Self { centre: -self.centre, ..*self }
    }
    fn recip(&self) -> Result<Self> {
        let (size, gap) = (self.centre.abs(), self.centre.abs() - self.radius);
        if gap > 0.0 {
            Self::new(self.centre.recip(), self.radius / size / gap)
        } else {
            Err(SINGULAR)
        }
    }
    fn exp(&self) -> Result<Self> {
        let [centre] = [self.centre].exp()?;
        Self::new(centre, self.spread_of_exp(centre))
    }
    fn exp_m1(&self) -> Result<Self> {
        Self::new([self.centre].exp_m1()?[0], self.spread_of_exp(self.centre.exp()))
    }
    fn ln(&self) -> Result<Self> {
        Self::new([self.centre].ln()?[0], self.spread_of_ln()?)
    }
    fn ln_given(&self, less_one: &Self) -> Result<Self> {
        let radius = if less_one.size() < 0.5 { less_one.radius } else { self.radius };
        let [centre] = [self.centre].ln_given(&[less_one.centre])?;
        Self::new(centre, Self { radius, ..*self }.spread_of_ln()?)
    }
    fn pow(&self, exponent: &Self) -> Result<Self> {
        let radius = self.ln()?.mul(exponent)?.exp()?.radius;
        Self::new(self.centre.powf(exponent.centre), radius)
    }
    fn tanh(&self) -> Result<Self> {
        // Away from the poles on the imaginary axis, its slope is below 6 exp(-2 |Re x|).
        let radius = match self.centre.abs() - self.radius {
            gap if gap > 1.0 => 6.0 * (-2.0 * gap).exp() * self.radius,
            _ => tanh_by_exp(self, self.centre < 0.0, &Self::rounded(2.0))?.radius,
        };
        Self::new(self.centre.tanh(), radius)
    }
    /// Its coefficients are positive, so it strays furthest along the real axis.
    fn bessel_clifford(&self, order: usize) -> Result<Self> {
        let [centre, inner, outer] =
            [self.centre, self.centre.abs(), self.size()].bessel_clifford(order)?;
        Self::new(centre, outer - inner + 4.0 * f64::EPSILON * outer)
    }
    fn pi_like(&self) -> Result<Self> {
        Ok(Self::rounded(std::f64::consts::PI))
    }
}
