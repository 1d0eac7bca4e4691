//! Bounds on a function as v -> 0, where it need not be analytic.
//!
//! Contract: for every v in (0, 2^`edge`], the function lies in `limit` + v^(`order`/1024) `factor`.
//! The limit is one number for all v, and is zero unless the order is positive.

use super::{Interval, Number};
use crate::{Error, Result};

/// Orders are counted in these parts of one, so that they add exactly.
const PARTS: i32 = 1024;
/// Stands for the order of zero. A higher order can always be rounded down to it.
const MAX_ORDER: i32 = 1000 * PARTS;
/// With it, 2^`edge` to any order has an exponent that MPFR and an `i32` can hold.
const LOWEST_EDGE: i32 = -(1 << 17);
/// A lower power of two is rounded up to this one.
const LOWEST_EXPONENT: i64 = -(1 << 24);
/// A logarithm costs v^(1/this).
const LOGARITHM_ROOT: i32 = 256;
const UNBOUNDED: Error = Error::Singular("F2 as x -> 1, where no power of 1 - x bounds it");

#[derive(Debug, Clone)]
pub struct PowerBound {
    limit: Interval,
    order: i32,
    factor: Interval,
    edge: i32,
}

impl PowerBound {
    /// v itself, on (0, 2^`edge`].
    pub fn variable(precision: u32, edge: i32) -> Self {
        assert!((LOWEST_EDGE..=0).contains(&edge), "the bounds need 0 < v <= 1");
        let factor = Interval::of(precision, 1);
        Self { limit: factor.like(0.0), order: PARTS, factor, edge }
    }

    pub fn constant(&self, value: &Interval) -> Self {
        Self { limit: value.clone(), ..self.power(MAX_ORDER, value.like(0.0)) }
    }

    /// Any function with its values in `range`.
    pub fn within(&self, range: Interval) -> Self {
        self.power(0, range)
    }

    /// The power of v in the bound.
    pub fn order(&self) -> f64 {
        f64::from(self.merged().order) / f64::from(PARTS)
    }

    /// The function over v^order.
    pub fn factor(&self) -> Interval {
        self.merged().factor
    }

    /// A bound on |f(v)| (2^`edge`/v)^order, and so on |f(v)| itself if the order is not negative.
    pub fn size_at_edge(&self) -> Interval {
        let merged = self.merged();
        merged.factor.symmetric() << self.edge_power(merged.order)
    }

    /// An n with 2^n >= (2^`edge`)^(`order`/1024).
    fn edge_power(&self, order: i32) -> i32 {
        let power = -(-i64::from(self.edge) * i64::from(order)).div_euclid(PARTS.into());
        power.max(LOWEST_EXPONENT) as i32
    }

    /// With no limit.
    fn power(&self, order: i32, factor: Interval) -> Self {
        Self { limit: factor.like(0.0), order, factor, edge: self.edge }
    }

    fn checked(&self, order: i32, factor: Interval) -> Result<Self> {
        if order < -MAX_ORDER {
            return Err(UNBOUNDED);
        }
        let bound = self.power(order, factor);
        Ok(self.power(order.min(MAX_ORDER), bound.factor_at(order.min(MAX_ORDER))))
    }

    /// The factor that goes with a lower order.
    fn factor_at(&self, order: i32) -> Interval {
        if order == self.order {
            return self.factor.clone();
        }
        let shrunk = &self.factor << self.edge_power(self.order - order);
        shrunk.hull(&self.factor.like(0.0))
    }

    /// The same function with its limit in the factor.
    fn merged(&self) -> Self {
        match self.limit.is_zero() {
            true => self.clone(),
            false => self.within(&self.limit + self.factor_at(0)),
        }
    }

    /// The function less its limit, times a number.
    fn rest_times(&self, number: &Interval) -> Result<Self> {
        let order = if number.is_zero() { MAX_ORDER } else { self.order };
        Ok(self.power(order, self.factor.mul(number)?))
    }

    /// The values of the function, and its limit.
    fn range(&self) -> Result<Interval> {
        if self.order < 0 { Err(UNBOUNDED) } else { Ok(&self.limit + self.factor_at(0)) }
    }

    /// `function` of this one, by the mean value theorem if this one has a limit.
    fn smooth(
        &self,
        function: impl Fn(&Interval) -> Result<Interval>,
        slope: impl Fn(&Interval) -> Result<Interval>,
    ) -> Result<Self> {
        let range = self.range()?;
        let values = function(&range)?;
        if self.order == 0 {
            return Ok(self.within(values));
        }
        Ok(Self { limit: function(&self.limit)?, ..self.rest_times(&slope(&range)?)? })
    }
}

impl Number for PowerBound {
    fn add(&self, other: &Self) -> Result<Self> {
        let order = self.order.min(other.order);
        let [own, theirs] =
            [self, other].map(|it| if order > 0 { it.clone() } else { it.merged() });
        let rest = self.power(order, own.factor_at(order).add(&theirs.factor_at(order))?);
        Ok(Self { limit: own.limit.add(&theirs.limit)?, ..rest })
    }

    fn mul(&self, other: &Self) -> Result<Self> {
        let [own, theirs] = [self, other]
            .map(|it| if self.order.min(other.order) > 0 { it.clone() } else { it.merged() });
        self.checked(own.order + theirs.order, own.factor.mul(&theirs.factor)?)?
            .add(&own.rest_times(&theirs.limit)?)?
            .add(&theirs.rest_times(&own.limit)?)?
            .add(&self.constant(&own.limit.mul(&theirs.limit)?))
    }

    fn neg(&self) -> Self {
        Self { limit: -&self.limit, factor: -&self.factor, ..*self }
    }

    fn recip(&self) -> Result<Self> {
        if self.limit.is_zero() {
            return self.checked(-self.order, self.factor.recip()?);
        }
        self.smooth(Interval::recip, |range| Ok(-range.mul(range)?.recip()?))
    }

    fn exp(&self) -> Result<Self> {
        self.smooth(Interval::exp, Interval::exp)
    }

    fn exp_m1(&self) -> Result<Self> {
        self.smooth(Interval::exp_m1, Interval::exp)
    }

    /// ln(factor v^p) = ln factor + p ln v, and on (0, 1], v^(1/n) ln v lies in [-n/e, 0].
    fn ln(&self) -> Result<Self> {
        if !self.limit.is_zero() || self.order == 0 {
            return self.smooth(Interval::ln, Interval::recip);
        }
        let lowest = self.factor.like(-1.0).exp()? * -LOGARITHM_ROOT;
        let ln_v = lowest.hull(&lowest.like(0.0));
        let of_power = self.power(-PARTS / LOGARITHM_ROOT, ln_v * self.order());
        self.within(self.factor.ln()?).add(&of_power)
    }

    fn pow(&self, exponent: &Self) -> Result<Self> {
        if !self.limit.is_zero() || self.order == 0 {
            return self.ln()?.mul(exponent)?.exp();
        }
        let exponent = exponent.range()?;
        let factor = self.factor.pow(&exponent)?;
        // Rounding the order down leaves a positive power of v, which lies in [0, 1].
        let exact = (exponent * factor.like(self.order.into())).doubles();
        let order = exact.lo.floor().clamp(-f64::from(MAX_ORDER) - 1.0, f64::from(MAX_ORDER));
        self.checked(
            order as i32,
            if order == exact.hi { factor } else { factor.hull(&factor.like(0.0)) },
        )
    }

    fn tanh(&self) -> Result<Self> {
        self.smooth(Interval::tanh, |range| Ok(Interval::between(range.precision(), 0, 1)))
    }

    fn bessel_clifford(&self, order: usize) -> Result<Self> {
        self.smooth(|y| y.bessel_clifford(order), |y| y.bessel_clifford(order + 1))
    }
}
