//! Closed real intervals on MPFR: the root of trust.
//!
//! Contract: the result of each operation contains the exact result for every choice of points
//! in its operands, and its ends are the correctly rounded extremes. It has the larger of the
//! operands' precisions. `operators` has the owned and the scalar forms of these operations.

use super::{
    DoubleInterval, MAX_EXPONENT, Number, bessel_clifford_series,
    ends::{Ends, Reused},
};
use crate::{Error, Result};
use rug::{
    Assign, Float, Integer, Rational,
    float::{Constant, Round},
    ops::AssignRound,
};
use std::{cmp::Ordering, ops};

#[derive(Debug)]
pub struct Interval(Reused);

impl Clone for Interval {
    fn clone(&self) -> Self {
        Self::between(self.precision(), self.lo(), self.hi())
    }
}

impl Interval {
    /// From a lower and an upper value, each rounded outwards.
    pub fn between<T>(precision: u32, lo: T, hi: T) -> Self
    where
        Float: AssignRound<T, Round = Round, Ordering = Ordering>,
    {
        let mut ends = Reused::new(precision);
        ends.lo.assign_round(lo, Round::Down);
        ends.hi.assign_round(hi, Round::Up);
        Self(ends)
    }

    /// The tightest interval around an exact value.
    pub fn of<T>(precision: u32, value: T) -> Self
    where
        Float: AssignRound<T, Round = Round, Ordering = Ordering>,
    {
        let mut ends = Reused::new(precision);
        let Ends { lo, hi } = &mut *ends;
        let order = lo.assign_round(value, Round::Down);
        <Float as Assign<&Float>>::assign(hi, lo);
        if order != Ordering::Equal {
            hi.next_up();
        }
        Self(ends)
    }

    pub fn pi(precision: u32) -> Self {
        Self::of(precision, Constant::Pi)
    }

    /// (`mid` ± `radius`) 2^`exponent`.
    pub fn from_fixed(precision: u32, mid: &Integer, radius: &Integer, exponent: i32) -> Self {
        Self::between(precision, &Integer::from(mid - radius), &Integer::from(mid + radius))
            .times_power_of_two(exponent)
    }

    /// A midpoint and radius, in units of 2^`exponent`, that cover this interval.
    pub fn to_fixed(&self, exponent: i32) -> (Integer, Integer) {
        let floor = |end: &Float, sign: i32| {
            let (units, own) = end.to_integer_exp().expect("intervals are finite");
            if units == 0 { units } else { (units * sign) << (own - exponent) }
        };
        let (lo, hi) = (floor(self.lo(), 1), -floor(self.hi(), -1));
        let mid: Integer = (lo + &hi) >> 1u32;
        let radius = hi - &mid;
        (mid, radius)
    }

    /// An exact double at this interval's precision.
    pub fn like(&self, value: f64) -> Self {
        Self::of(self.precision(), value)
    }

    /// Rounded outwards, or padded, to another precision.
    pub fn rounded(&self, precision: u32) -> Self {
        Self::between(precision, self.lo(), self.hi())
    }

    pub fn precision(&self) -> u32 {
        self.lo().prec()
    }

    pub fn lo(&self) -> &Float {
        &self.0.lo
    }

    pub fn hi(&self) -> &Float {
        &self.0.hi
    }

    pub fn doubles(&self) -> DoubleInterval {
        DoubleInterval {
            lo: self.lo().to_f64_round(Round::Down),
            hi: self.hi().to_f64_round(Round::Up),
        }
    }

    /// A double near the middle: for choices and messages, never for bounds.
    pub fn approximate(&self) -> f64 {
        0.5 * self.lo().to_f64() + 0.5 * self.hi().to_f64()
    }

    /// An n with |value| < 2^n.
    pub fn magnitude(&self) -> i32 {
        self.lo().get_exp().max(self.hi().get_exp()).unwrap_or(-MAX_EXPONENT)
    }

    /// An upper bound on hi - lo.
    pub fn width(&self) -> Float {
        Float::with_val_round(64, self.hi() - self.lo(), Round::Up).0
    }

    pub fn is_zero(&self) -> bool {
        self.lo().is_zero() && self.hi().is_zero()
    }

    pub fn is_positive(&self) -> bool {
        self.0.lo > 0
    }

    pub fn is_negative(&self) -> bool {
        self.0.hi < 0
    }

    pub fn contains_zero(&self) -> bool {
        self.0.lo <= 0 && self.0.hi >= 0
    }

    pub fn contains(&self, value: &Rational) -> bool {
        self.0.lo <= *value && self.0.hi >= *value
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        self.0.lo <= other.0.hi && other.0.lo <= self.0.hi
    }

    pub fn hull(&self, other: &Self) -> Self {
        let lo = if self.0.lo < other.0.lo { self.lo() } else { other.lo() };
        let hi = if self.0.hi > other.0.hi { self.hi() } else { other.hi() };
        Self::between(self.precision().max(other.precision()), lo, hi)
    }

    /// The lesser of two numbers, whichever that is.
    pub fn min(&self, other: &Self) -> Self {
        let lo = if self.0.lo < other.0.lo { self.lo() } else { other.lo() };
        let hi = if self.0.hi < other.0.hi { self.hi() } else { other.hi() };
        Self::between(self.precision().max(other.precision()), lo, hi)
    }

    /// The greater of this number and zero.
    pub fn positive_part(&self) -> Self {
        -(-self).min(&self.like(0.0))
    }

    /// The common part, if any.
    pub fn intersection(&self, other: &Self) -> Option<Self> {
        let lo = if self.0.lo > other.0.lo { self.lo() } else { other.lo() };
        let hi = if self.0.hi < other.0.hi { self.hi() } else { other.hi() };
        (lo <= hi).then(|| Self::between(self.precision().max(other.precision()), lo, hi))
    }

    /// [-m, m], where m is the largest |value|.
    pub fn symmetric(&self) -> Self {
        self.hull(&-self)
    }

    pub fn abs(&self) -> Self {
        match (self.0.lo >= 0, self.0.hi <= 0) {
            (true, _) => self.clone(),
            (_, true) => -self,
            _ => Self::between(self.precision(), &Float::new(2), self.symmetric().hi()),
        }
    }

    /// Exact while the result is in MPFR's range; smaller results are rounded outwards.
    pub fn times_power_of_two(mut self, exponent: i32) -> Self {
        let lowest = self.lo().get_exp().into_iter().chain(self.hi().get_exp()).min().unwrap_or(0);
        if i64::from(lowest) + i64::from(exponent) <= i64::from(rug::float::exp_min()) {
            let zero = Float::new(self.precision());
            let (mut lo, mut hi) = (self.lo().clone() << exponent, self.hi().clone() << exponent);
            lo.next_down();
            hi.next_up();
            return Self::between(self.precision(), lo.min(&zero), hi.max(&zero));
        }
        self.0.lo <<= exponent;
        self.0.hi <<= exponent;
        self
    }

    /// The image under a rising function. A point needs one evaluation.
    fn image<'a, T>(&'a self, function: impl Fn(&'a Float) -> T) -> Self
    where
        Float: AssignRound<T, Round = Round, Ordering = Ordering>,
    {
        match self.0.lo == self.0.hi {
            true => Self::of(self.precision(), function(self.lo())),
            false => Self::between(self.precision(), function(self.lo()), function(self.hi())),
        }
    }

    pub fn divided_by(&self, other: &Self) -> Result<Self> {
        Ok(self * &other.recip()?)
    }

    /// By repeated products, and so tight only for an interval of one sign.
    pub fn powi(&self, exponent: u32) -> Self {
        (0..exponent).fold(self.like(1.0), |power, _| power * self)
    }

    pub fn ln_1p(&self) -> Result<Self> {
        if self.0.lo <= -1 {
            return Err(Error::Singular("the logarithm of a number that may not be positive"));
        }
        Ok(self.image(Float::ln_1p_ref))
    }

    pub fn sqrt(&self) -> Result<Self> {
        if self.0.lo < 0 {
            return Err(Error::Singular("the square root of a number that may be negative"));
        }
        Ok(self.image(Float::sqrt_ref))
    }

    pub fn atan(&self) -> Self {
        self.image(Float::atan_ref)
    }

    /// Sine and cosine. Unlike the rest these are only first-order tight: both have slope at most 1.
    pub fn sin_cos(&self) -> (Self, Self) {
        let precision = self.precision();
        let slack = Self::of(precision, &self.width()).symmetric();
        let sin = Self::of(precision, self.lo().sin_ref()) + &slack;
        let cos = Self::of(precision, self.lo().cos_ref()) + &slack;
        (sin, cos)
    }

    fn in_range(self) -> Result<Self> {
        if self.lo().is_finite() && self.hi().is_finite() && self.magnitude() <= MAX_EXPONENT {
            return Ok(self);
        }
        Err(Error::Singular("a number this large"))
    }
}

impl Number for Interval {
    fn vanishes(&self) -> bool {
        self.is_zero()
    }

    fn add(&self, other: &Self) -> Result<Self> {
        (self + other).in_range()
    }

    fn mul(&self, other: &Self) -> Result<Self> {
        (self * other).in_range()
    }

    fn neg(&self) -> Self {
        -self
    }

    fn recip(&self) -> Result<Self> {
        if self.contains_zero() {
            return Err(Error::Singular("a division by a number that may be zero"));
        }
        Self::between(self.precision(), self.hi().recip_ref(), self.lo().recip_ref()).in_range()
    }

    fn exp(&self) -> Result<Self> {
        self.image(Float::exp_ref).in_range()
    }

    fn exp_m1(&self) -> Result<Self> {
        self.image(Float::exp_m1_ref).in_range()
    }

    fn ln(&self) -> Result<Self> {
        if !self.is_positive() {
            return Err(Error::Singular("the logarithm of a number that may not be positive"));
        }
        Ok(self.image(Float::ln_ref))
    }

    fn tanh(&self) -> Result<Self> {
        Ok(self.image(Float::tanh_ref))
    }

    /// Unlike the rest, this is not correctly rounded.
    fn bessel_clifford(&self, order: usize) -> Result<Self> {
        let (sum, rest) = bessel_clifford_series(self, order, self, Self::clone)?;
        sum.add(&rest)
    }

    fn pi_like(&self) -> Result<Self> {
        Ok(Self::pi(self.precision()))
    }
}

impl ops::Neg for &Interval {
    type Output = Interval;

    fn neg(self) -> Interval {
        Interval::between(self.precision(), -self.hi(), -self.lo())
    }
}

impl ops::Add for &Interval {
    type Output = Interval;

    fn add(self, other: Self) -> Interval {
        let precision = self.precision().max(other.precision());
        Interval::between(precision, self.lo() + other.lo(), self.hi() + other.hi())
    }
}

impl ops::Sub for &Interval {
    type Output = Interval;

    fn sub(self, other: Self) -> Interval {
        let precision = self.precision().max(other.precision());
        Interval::between(precision, self.lo() - other.hi(), self.hi() - other.lo())
    }
}

impl ops::Mul for &Interval {
    type Output = Interval;

    fn mul(self, other: Self) -> Interval {
        let precision = self.precision().max(other.precision());
        let sign = |it: &Interval| (it.0.lo.is_sign_negative(), it.0.hi.is_sign_negative());
        let (signed, any) =
            if sign(self).0 == sign(self).1 { (self, other) } else { (other, self) };
        // These ends of `any` give the extremes for a factor of one sign.
        let ends = |is_negative: bool| {
            if is_negative { (any.hi(), any.lo()) } else { (any.lo(), any.hi()) }
        };
        if sign(signed).0 != sign(signed).1 {
            let times = |factor: &Float| {
                let (lo, hi) = ends(factor.is_sign_negative());
                Interval::between(precision, lo * factor, hi * factor)
            };
            return times(signed.lo()).hull(&times(signed.hi()));
        }
        let (lo, hi) = ends(sign(signed).0);
        let factor = |is_top: bool| if is_top { signed.hi() } else { signed.lo() };
        Interval::between(
            precision,
            lo * factor(lo.is_sign_negative()),
            hi * factor(hi.is_sign_positive()),
        )
    }
}
