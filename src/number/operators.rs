//! The operators of [`Interval`] on owned values and on scalars, so that a bound reads like its formula.
//!
//! Each is the operator on two references. A scalar is the exact `i32` or `f64`, rounded outwards
//! to the interval's precision. Division by an interval can fail; `<<` and `>>` scale by powers of two.

use super::Interval;
use crate::Result;
use std::ops;

impl ops::Div for &Interval {
    type Output = Result<Interval>;

    fn div(self, other: Self) -> Result<Interval> {
        self.divided_by(other)
    }
}

impl ops::Neg for Interval {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}

/// `left operator right` for these types, as `body`.
macro_rules! operator {
    ($trait:ident $method:ident ($left:ident: $l:ty, $right:ident: $r:ty) -> $output:ty = $body:expr) => {
        impl ops::$trait<$r> for $l {
            type Output = $output;

            fn $method(self, $right: $r) -> $output {
                let $left = self;
                $body
            }
        }
    };
}

/// The forms with an owned interval, and with a scalar on the left.
macro_rules! owned_forms {
    ($trait:ident $method:ident $sign:tt -> $output:ty) => {
        operator!($trait $method (x: Interval, y: Interval) -> $output = &x $sign &y);
        operator!($trait $method (x: Interval, y: &Interval) -> $output = &x $sign y);
        operator!($trait $method (x: &Interval, y: Interval) -> $output = x $sign &y);
        operator!($trait $method (x: f64, y: &Interval) -> $output = y.like(x) $sign y);
        operator!($trait $method (x: f64, y: Interval) -> $output = x $sign &y);
        operator!($trait $method (x: i32, y: &Interval) -> $output = f64::from(x) $sign y);
        operator!($trait $method (x: i32, y: Interval) -> $output = x $sign &y);
    };
}

/// The other forms with a scalar on the right, given that for a reference and an `f64`.
macro_rules! scalar_forms {
    ($trait:ident $method:ident $sign:tt) => {
        operator!($trait $method (x: Interval, y: f64) -> Interval = &x $sign y);
        operator!($trait $method (x: &Interval, y: i32) -> Interval = x $sign f64::from(y));
        operator!($trait $method (x: Interval, y: i32) -> Interval = &x $sign y);
    };
}

macro_rules! assignment {
    ($trait:ident $method:ident $sign:tt: $($right:ty),*) => {$(
        impl ops::$trait<$right> for Interval {
            fn $method(&mut self, other: $right) {
                *self = &*self $sign other;
            }
        }
    )*};
}

macro_rules! ring_operator {
    ($trait:ident $method:ident $sign:tt, $assign_trait:ident $assign:ident) => {
        owned_forms!($trait $method $sign -> Interval);
        operator!($trait $method (x: &Interval, y: f64) -> Interval = x $sign x.like(y));
        scalar_forms!($trait $method $sign);

        assignment!($assign_trait $assign $sign: &Interval, Interval, f64, i32);
    };
}

ring_operator!(Add add +, AddAssign add_assign);
ring_operator!(Sub sub -, SubAssign sub_assign);
ring_operator!(Mul mul *, MulAssign mul_assign);

owned_forms!(Div div / -> Result<Interval>);
operator!(Div div (x: &Interval, y: f64) -> Interval = (x / x.like(y)).expect("a constant that is not zero"));
scalar_forms!(Div div /);

operator!(Shl shl (x: Interval, n: i32) -> Interval = x.times_power_of_two(n));
operator!(Shl shl (x: &Interval, n: i32) -> Interval = x.clone() << n);
operator!(Shr shr (x: Interval, n: i32) -> Interval = x << -n);
operator!(Shr shr (x: &Interval, n: i32) -> Interval = x << -n);
