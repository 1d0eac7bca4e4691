//! Taylor models on the unit disc, in integer arithmetic.
//!
//! Contract: the function is 2^`exponent` (sum of `terms[k]` t^k, plus e(t)), where e is a real
//! power series whose coefficients' absolute values sum to at most `error`. That norm is
//! submultiplicative and bounds |e| on the disc, so every error is bounded after the fact, with
//! no estimate of high derivatives.
//!
//! Errors are counted in units of 2^`exponent`. A shift or a division of integers loses less than one,
//! so the `rounding` of a step that treats each term once is the number of terms.

mod calculus;
mod elementary;
mod equation;
mod moments;
mod pool;
mod product;
#[cfg(test)]
mod properties;
mod sampler;

pub use elementary::TOO_WIDE;
pub use equation::{Quadratic, State};
pub use moments::Domain;
pub use sampler::Sampler;

use super::{DoubleInterval, Interval, MAX_EXPONENT};
use crate::paper::Ratio;
use gmp_mpfr_sys::gmp::limb_t;
use rug::{
    Assign, Integer,
    integer::Order,
    ops::{DivRounding, NegAssign},
};
use smallvec::{SmallVec, smallvec};
use std::ops;

/// Scalars carry this many bits more than a series, so that they add no error of note.
const SCALAR_GUARD: u32 = 16;
/// A tail is dropped while it adds no more than 2^-this of the error, and a unit for each term.
const TAIL_BITS: u32 = 4;
/// A product skips what lies this many bits below its last place.
const PRODUCT_GUARD: u32 = 2;

#[derive(Debug)]
pub struct TaylorModel {
    terms: Vec<Integer>,
    error: Integer,
    exponent: i32,
    precision: u32,
}

impl Clone for TaylorModel {
    fn clone(&self) -> Self {
        Self {
            terms: self.terms.iter().map(pool::integer).collect(),
            error: self.error.clone(),
            ..*self
        }
    }
}

impl Drop for TaylorModel {
    fn drop(&mut self) {
        pool::recycle(self.terms.drain(..));
    }
}

fn add_abs(sum: &mut Integer, term: &Integer) {
    if term.is_negative() { *sum -= term } else { *sum += term }
}

/// As `significant_bits`, without a call to GMP.
fn length(value: &Integer) -> u32 {
    let words = value.as_limbs();
    words.last().map_or(0, |top| words.len() as u32 * limb_t::BITS - top.leading_zeros())
}

/// The sum of the absolute values. Words are added in their places, and carried once.
fn norm(terms: &[Integer]) -> Integer {
    let longest = terms.iter().map(|term| term.as_limbs().len()).max().unwrap_or(0);
    let mut sums: SmallVec<[u128; 8]> = smallvec![0; longest + 1];
    for term in terms {
        sums.iter_mut().zip(term.as_limbs()).for_each(|(sum, &word)| *sum += u128::from(word));
    }
    let mut carry = 0;
    let words = sums.iter().map(|sum| {
        carry = (carry >> limb_t::BITS) + sum;
        carry as limb_t
    });
    Integer::from_digits(&words.collect::<SmallVec<[limb_t; 8]>>(), Order::Lsf)
}

/// An upper bound on `value` / 2^`bits`.
fn shift_up<Bits>(value: Integer, bits: Bits) -> Integer
where
    Integer: ops::Shr<Bits, Output = Integer>,
{
    (value >> bits) + 1u32
}

/// The norms of a model's polynomial and of its error.
struct Norms<'a> {
    polynomial: Integer,
    error: &'a Integer,
}

/// For a bilinear map B of norm at most 1, B(p + e, q + f) - B(p, q) = B(p, f) + B(e, q) + B(e, f).
fn bilinear_error(left: &Norms, right: &Norms) -> Integer {
    let mut error = Integer::from(&left.polynomial * right.error);
    error += left.error * &right.polynomial;
    error += left.error * right.error;
    error
}

impl TaylorModel {
    /// Rounds to `precision` bits of the largest term, and drops a tail that the error hides anyway.
    fn new(mut terms: Vec<Integer>, mut error: Integer, exponent: i32, precision: u32) -> Self {
        let bits = terms.iter().fold(length(&error), |most, term| most.max(length(term)));
        if bits == 0 {
            return Self::zero(precision);
        }
        // A bit or two either way is not worth a pass over the terms.
        let excess = Some(bits as i32 - precision as i32)
            .filter(|excess| !(-2..=3).contains(excess))
            .unwrap_or(0);
        if excess != 0 {
            terms.iter_mut().for_each(|term| *term >>= excess);
        }
        if excess > 0 {
            let rounding = terms.len();
            error = shift_up(error, excess) + rounding;
        } else {
            error >>= excess;
        }
        let allowance = Integer::from(&error >> TAIL_BITS) + terms.len();
        let mut dropped = Integer::new();
        while let [_, .., last] = &terms[..] {
            add_abs(&mut dropped, last);
            if dropped > allowance {
                dropped -= &*last.as_abs();
                break;
            }
            pool::recycle(terms.pop().into_iter());
        }
        Self { terms, error: error + dropped, exponent: exponent + excess, precision }
    }

    pub fn zero(precision: u32) -> Self {
        // Its unit is tiny, so that rounding it costs nothing.
        Self {
            terms: vec![Integer::new()],
            error: Integer::new(),
            exponent: -MAX_EXPONENT,
            precision,
        }
    }

    pub fn from_coefficients(precision: u32, coefficients: &[Interval]) -> Self {
        let largest = coefficients.iter().map(Interval::magnitude).max().unwrap_or(0);
        let exponent = largest.max(-MAX_EXPONENT) - precision as i32;
        let (terms, radii): (Vec<_>, Vec<_>) =
            coefficients.iter().map(|coefficient| coefficient.to_fixed(exponent)).unzip();
        Self::new(terms, norm(&radii), exponent, precision)
    }

    pub fn constant(precision: u32, value: &Interval) -> Self {
        Self::from_coefficients(precision, std::slice::from_ref(value))
    }

    /// `centre` + `radius` t.
    pub fn line(precision: u32, centre: &Interval, radius: &Interval) -> Self {
        Self::from_coefficients(precision, &[centre.clone(), radius.clone()])
    }

    pub fn precision(&self) -> u32 {
        self.precision
    }

    /// The same function, to `precision` bits.
    pub fn rounded(&self, precision: u32) -> Self {
        let terms = self.terms.iter().map(pool::integer).collect();
        Self::new(terms, self.error.clone(), self.exponent, precision)
    }

    fn is_zero(&self) -> bool {
        self.error == 0 && self.terms.iter().all(Integer::is_zero)
    }

    fn norms(&self) -> Norms<'_> {
        Norms { polynomial: norm(&self.terms), error: &self.error }
    }

    fn with(&self, terms: Vec<Integer>, error: Integer) -> Self {
        Self::new(terms, error, self.exponent, self.precision)
    }

    /// `mid` ± `radius` in this series' units.
    fn scalar(&self, mid: &Integer, radius: &Integer) -> Interval {
        Interval::from_fixed(self.precision + SCALAR_GUARD, mid, radius, self.exponent)
    }

    /// The coefficient of t^k.
    pub fn coefficient(&self, k: usize) -> Interval {
        self.scalar(self.terms.get(k).unwrap_or(&Integer::ZERO), &self.error)
    }

    /// [-n, n] for a bound n on the norm, and so on the values.
    pub fn bound(&self) -> Interval {
        self.scalar(&Integer::ZERO, &(norm(&self.terms) + &self.error))
    }

    /// The polynomial alone, and [-error, error].
    pub fn split(&self) -> (Self, Interval) {
        let mut exact = self.clone();
        exact.error.assign(0);
        (exact, self.scalar(&Integer::ZERO, &self.error))
    }

    /// The same polynomial with `more` added to its error.
    pub fn widened(mut self, more: &Interval) -> Self {
        let exponent = self.exponent.max(more.magnitude() - self.precision as i32);
        let excess = exponent - self.exponent;
        if excess > 0 {
            self.terms.iter_mut().for_each(|term| *term >>= excess);
            let rounding = self.terms.len();
            self.error = shift_up(self.error.clone(), excess) + rounding;
        }
        // The middle of a symmetric interval is exactly zero.
        let (_, added) = more.symmetric().to_fixed(exponent);
        Self::new(std::mem::take(&mut self.terms), added + &self.error, exponent, self.precision)
    }

    /// The sum of these series, each times a small fraction; there must be at least one.
    pub fn weighted_sum(parts: &[(Ratio, &Self)]) -> Self {
        assert!(parts.iter().all(|(ratio, _)| ratio.1 > 0), "denominators must be positive");
        let precision = parts.iter().fold(0, |most, (_, series)| most.max(series.precision));
        let live = || parts.iter().filter(|(ratio, series)| ratio.0 != 0 && !series.is_zero());
        let Some(exponent) = live().map(|(_, series)| series.exponent).max() else {
            return Self::zero(precision);
        };
        let denominator =
            live().fold(1, |all, (ratio, _)| if all % ratio.1 == 0 { all } else { all * ratio.1 });
        let mut terms = Vec::new();
        let mut error = Integer::new();
        let mut aligned = Integer::new();
        for (Ratio(above, below), series) in live() {
            let factor = above * (denominator / below);
            let shift = (exponent - series.exponent) as u32;
            let length = terms.len().max(series.terms.len());
            terms.resize_with(length, || pool::integer(0));
            for (term, addend) in terms.iter_mut().zip(&series.terms) {
                aligned.assign(addend >> shift);
                *term += &aligned * factor;
            }
            let rounding = series.terms.len();
            error += (shift_up(series.error.clone(), shift) + rounding) * factor.unsigned_abs();
        }
        // What is odd in the denominator is divided out, and the rest goes into the exponent.
        let twos = denominator.trailing_zeros();
        let odd = denominator >> twos;
        if odd > 1 {
            terms.iter_mut().for_each(|term| *term /= odd);
            let rounding = terms.len();
            error = error.div_ceil(odd) + rounding;
        }
        Self::new(terms, error, exponent - twos as i32, precision)
    }

    /// (f(t) - f(0)) / t.
    pub fn without_constant_over_t(&self) -> Self {
        let rest = self.terms[1..].iter().map(pool::integer).chain([Integer::new()]).collect();
        self.with(rest, self.error.clone())
    }

    /// A bound on the polynomial's slope over the disc, in this series' units.
    fn slope_norm(&self) -> Integer {
        let mut sum = Integer::new();
        for (k, term) in self.terms.iter().enumerate() {
            sum += &*term.as_abs() * k as u32;
        }
        sum
    }

    /// How far the polynomial moves with its argument, if that moves by `distance` / 2^`bits` in norm
    /// and keeps a norm of at most 1: |x^k - y^k| <= k |x - y|.
    fn movement(&self, distance: &Integer, bits: u32) -> Integer {
        if distance.is_zero() {
            Integer::new()
        } else {
            shift_up(self.slope_norm() * distance, bits)
        }
    }

    /// The value at `t`, which must hold a point of [-1, 1]; only such points are covered.
    pub fn at(&self, t: &Interval) -> Interval {
        if t.is_zero() {
            return self.coefficient(0);
        }
        let bits = self.precision;
        let (mid, radius) = unit_fixed(t, bits);
        let spare = mid.find_one(0).unwrap_or(0).min(bits);
        let mut value = Integer::new();
        self.horner(&(mid >> spare), bits - spare, self.terms.len(), &mut value);
        let rounding = self.terms.len();
        self.scalar(&value, &(self.movement(&radius, bits) + &self.error + rounding))
    }

    /// The first `count` terms at t / 2^`bits`, and `value` as the next, to within `count` units.
    fn horner(&self, t: &Integer, bits: u32, count: usize, value: &mut Integer) {
        for term in self.terms[..count].iter().rev() {
            *value *= t;
            if bits > 0 {
                *value >>= bits;
            }
            *value += term;
        }
    }

    /// Doubles close to the coefficients, and a bound on the norm of what they leave out.
    /// Terms are dropped while that stays below `tolerance`.
    pub fn to_doubles(&self, tolerance: f64) -> (Vec<f64>, f64) {
        let mut enclosures: Vec<DoubleInterval> =
            self.terms.iter().map(|term| self.scalar(term, &Integer::ZERO).doubles()).collect();
        let mut tail = DoubleInterval::ZERO;
        while let [_, .., last] = enclosures[..]
            && tail.hi + last.magnitude() < tolerance
        {
            tail = tail + DoubleInterval::point(last.magnitude());
            enclosures.pop();
        }
        let error = self.scalar(&Integer::ZERO, &self.error).doubles();
        let radii = enclosures.iter().map(|span| DoubleInterval::point(span.radius()));
        let lost = radii.fold(tail + error, |sum, radius| sum + radius);
        (enclosures.iter().map(|span| span.mid()).collect(), lost.hi)
    }
}

/// Fixed point for an interval that holds a point of [-1, 1], with its midpoint moved in there.
fn unit_fixed(value: &Interval, bits: u32) -> (Integer, Integer) {
    let one = Integer::from(1) << bits;
    let (mid, radius) = value.to_fixed(-(bits as i32));
    (mid.clamp(&Integer::from(-&one), &one), radius)
}

/// For each k, the bits in the norm of the terms from k on.
fn tail_bits(terms: &[Integer]) -> Vec<u32> {
    let mut tail = Integer::new();
    let mut bits = vec![0; terms.len()];
    for (slot, term) in bits.iter_mut().zip(terms).rev() {
        add_abs(&mut tail, term);
        *slot = length(&tail);
    }
    bits
}

impl ops::AddAssign<&TaylorModel> for TaylorModel {
    fn add_assign(&mut self, other: &TaylorModel) {
        if other.is_zero() {
            return;
        }
        if self.is_zero() {
            return self.clone_from(other);
        }
        let exponent = self.exponent.max(other.exponent);
        let own = (exponent - self.exponent) as u32;
        let theirs = (exponent - other.exponent) as u32;
        let mut terms = std::mem::take(&mut self.terms);
        terms.resize_with(terms.len().max(other.terms.len()), || pool::integer(0));
        if own > 0 {
            terms.iter_mut().for_each(|term| *term >>= own);
        }
        let mut aligned = Integer::new();
        for (term, addend) in terms.iter_mut().zip(&other.terms) {
            if theirs > 0 {
                aligned.assign(addend >> theirs);
            }
            *term += if theirs > 0 { &aligned } else { addend };
        }
        // Only one side is shifted, so each term is off by less than a unit.
        let rounding = terms.len();
        let error =
            shift_up(self.error.clone(), own) + shift_up(other.error.clone(), theirs) + rounding;
        *self = Self::new(terms, error, exponent, self.precision.max(other.precision));
    }
}

impl ops::Add<&TaylorModel> for TaylorModel {
    type Output = TaylorModel;

    fn add(mut self, other: &TaylorModel) -> TaylorModel {
        self += other;
        self
    }
}

impl ops::Neg for TaylorModel {
    type Output = TaylorModel;

    fn neg(mut self) -> TaylorModel {
        self.terms.iter_mut().for_each(NegAssign::neg_assign);
        self
    }
}

impl ops::Sub<&TaylorModel> for TaylorModel {
    type Output = TaylorModel;

    fn sub(self, other: &TaylorModel) -> TaylorModel {
        -(-self + other)
    }
}

impl ops::Mul<&Interval> for &TaylorModel {
    type Output = TaylorModel;

    fn mul(self, factor: &Interval) -> TaylorModel {
        self * &TaylorModel::constant(self.precision, factor)
    }
}

impl ops::Mul for &TaylorModel {
    type Output = TaylorModel;

    fn mul(self, other: &TaylorModel) -> TaylorModel {
        if self.terms.len() > other.terms.len() {
            return other * self;
        }
        let precision = self.precision.max(other.precision);
        if self.is_zero() || other.is_zero() {
            return TaylorModel::zero(precision);
        }
        let (own, theirs) = (self.norms(), other.norms());
        let exponent = self.exponent + other.exponent;
        let error = bilinear_error(&own, &theirs);
        if let [factor] = &self.terms[..] {
            let terms = other.terms.iter().map(|term| pool::integer(term * factor)).collect();
            return TaylorModel::new(terms, error, exponent, precision);
        }
        // Each row of products stops once the rest of it is below 2^cut.
        let top = own.polynomial.significant_bits() + theirs.polynomial.significant_bits();
        let cut = top.saturating_sub(precision + PRODUCT_GUARD);
        let tails = tail_bits(&other.terms);
        let kept = |left: &Integer| {
            let own = length(left);
            tails.partition_point(|bits| bits + own > cut)
        };
        let kept: Vec<usize> = self.terms.iter().map(kept).collect();
        let terms = product::product(&self.terms, &other.terms, &kept);
        let skipped = Integer::from(self.terms.len()) << cut;
        TaylorModel::new(terms, error + skipped, exponent, precision)
    }
}
