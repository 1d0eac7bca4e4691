//! Intervals of doubles, for the places where millions of rough enclosures are needed.
//!
//! IEEE 754 rounds each operation to within half a step, so one step outwards encloses it.

use std::ops;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct DoubleInterval {
    pub lo: f64,
    pub hi: f64,
}

impl DoubleInterval {
    pub const ZERO: Self = Self { lo: 0.0, hi: 0.0 };
    /// The neutral element of `hull`.
    pub const EMPTY: Self = Self { lo: f64::INFINITY, hi: f64::NEG_INFINITY };

    pub fn point(value: f64) -> Self {
        Self { lo: value, hi: value }
    }

    fn outwards(lo: f64, hi: f64) -> Self {
        Self { lo: lo.next_down(), hi: hi.next_up() }
    }

    pub fn around(mid: f64, radius: f64) -> Self {
        Self::outwards(mid - radius, mid + radius)
    }

    /// A NaN at an end is kept, which `min` and `max` would not do.
    pub fn hull(self, other: Self) -> Self {
        let lo = if self.lo <= other.lo || self.lo.is_nan() { self.lo } else { other.lo };
        let hi = if self.hi >= other.hi || self.hi.is_nan() { self.hi } else { other.hi };
        Self { lo, hi }
    }

    /// False if it is empty or infinite, or has a NaN.
    pub fn is_proper(self) -> bool {
        self.lo <= self.hi && (self.hi - self.lo).is_finite()
    }

    /// The largest |value|.
    pub fn magnitude(self) -> f64 {
        self.lo.abs().max(self.hi.abs())
    }

    pub fn mid(self) -> f64 {
        0.5 * self.lo + 0.5 * self.hi
    }

    /// A bound on the distance from `mid` to either end.
    pub fn radius(self) -> f64 {
        (self.hi - self.mid()).max(self.mid() - self.lo).next_up()
    }
}

impl ops::Add for DoubleInterval {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::outwards(self.lo + other.lo, self.hi + other.hi)
    }
}

impl ops::Sub for DoubleInterval {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::outwards(self.lo - other.hi, self.hi - other.lo)
    }
}

impl ops::Mul for DoubleInterval {
    type Output = Self;

    /// Both factors must be proper.
    fn mul(self, other: Self) -> Self {
        let scaled = |factor: f64| {
            let (first, second) = (factor * other.lo, factor * other.hi);
            Self { lo: first.min(second), hi: first.max(second) }
        };
        let (low, high) = (scaled(self.lo), scaled(self.hi));
        Self::outwards(low.lo.min(high.lo), low.hi.max(high.hi))
    }
}
