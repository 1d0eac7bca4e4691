//! Harmonic sums at complex N off the negative axis, in doubles or enclosed.
//!
//! Each sum is shifted to an x whose distance d to the negative axis is large, and summed there by a
//! formula with a bounded remainder. Along x + t, t >= 0, that distance never falls, and |x + t|² is
//! at least d² + (t - t0)² for some t0. `docs/trust.md` derives both remainders.

use crate::{
    Result,
    number::{Complex, DoubleInterval, Interval, Number},
};
use rug::{Float, Integer, Rational, float::Constant};
use std::f64::consts::TAU;

/// The highest k of the sums S_k.
pub const MAX_WEIGHT: u32 = 4;
/// Of the bounds on remainders.
const BOUND_PRECISION: u32 = 32;
/// `alternating_remainder` needs this distance, and derives this factor.
const LEAST_DISTANCE: f64 = 8.0;
const ALTERNATING_FACTOR: f64 = 56.0;

/// The parts of the complex numbers that the sums are taken in.
pub trait Real: Number {
    fn whole(&self, value: usize) -> Self;
    fn range(&self) -> DoubleInterval;
    /// With `error` added, if this type keeps account of errors.
    fn widened(z: Complex<Self>, error: impl FnOnce() -> Result<Interval>)
    -> Result<Complex<Self>>;
    fn logarithm(z: &Complex<Self>) -> Result<Complex<Self>>;
}

impl Real for Interval {
    fn whole(&self, value: usize) -> Self {
        self.like(value as f64)
    }
    fn range(&self) -> DoubleInterval {
        self.doubles()
    }
    fn widened(z: Complex<Self>, error: impl FnOnce() -> Result<Self>) -> Result<Complex<Self>> {
        let error = error()?.symmetric();
        Ok(Complex { re: z.re + &error, im: z.im + &error })
    }
    fn logarithm(z: &Complex<Self>) -> Result<Complex<Self>> {
        z.logarithm()
    }
}

/// What one sum S_k needs, at one precision.
#[derive(Debug, Clone)]
struct Series<R> {
    /// zeta(k), or Euler's constant for k = 1.
    limit: R,
    /// B_2i k (k + 1) ... (k + 2i - 2)/(2i)!, for i from 1.
    coefficients: Vec<R>,
}

/// The constants that the sums need, at one precision.
#[derive(Debug, Clone)]
pub struct HarmonicSums<R> {
    /// For k from 1.
    series: Vec<Series<R>>,
    /// -5 zeta(3)/8.
    pub alternating_limit: R,
}

/// A lower bound on the distance to the negative axis.
fn distance<R: Real>(x: &Complex<R>) -> f64 {
    // Far enough for any precision, and its square is still a double.
    const FAR: f64 = 1e150;
    let height = x.im.range();
    let along = DoubleInterval::point(x.re.range().lo.clamp(0.0, FAR));
    let across = DoubleInterval::point(height.lo.max(-height.hi).clamp(0.0, FAR));
    (along * along + across * across).lo.max(0.0).sqrt().next_down()
}

fn plus<R: Real>(x: &Complex<R>, real: &R) -> Result<Complex<R>> {
    Ok(Complex { re: x.re.add(real)?, im: x.im.clone() })
}

/// k (k + 1) ... (k + `count` - 1).
fn rising_factorial(k: u32, count: u32) -> Integer {
    (k..k + count).map(Integer::from).product()
}

/// What Euler and Maclaurin's formula for S_k leaves after n terms: 4 pi (k)_2n d^(1-k)/(2 pi d)^2n.
///
/// It is at most |B_2n|/(2n)! <= 4/(2 pi)^2n times the integral of the 2n-th derivative of
/// (x + t)^-k, and the integral of |x + t|^-m is at most pi d^(1-m) for m >= 2.
pub(super) fn euler_maclaurin_remainder(k: u32, n: u32, distance: f64) -> Result<Interval> {
    let pi = Interval::pi(BOUND_PRECISION);
    let d = pi.like(distance);
    let bernoulli = (4 / (2 * &pi).powi(2 * n))?;
    let factorial = Interval::of(BOUND_PRECISION, &rising_factorial(k, 2 * n));
    let integral = (pi / d.powi(k + 2 * n - 1))?;
    Ok(bernoulli * factorial * integral)
}

/// What the mean of n + 1 partial sums leaves of the alternating sum: 56 n!/d^(n + 1/2), if d >= 8
/// and n <= d.
///
/// Where the distance is 4 or more, |S1(w)| <= ln |w| + 4 <= 3 |w|^(1/2). So within d/2 of x + t,
/// |f| <= 8.5 |x + t|^(-3/2), and Cauchy's estimate bounds 2^-n times an n-th difference by n!/d^n
/// times that. Over all the terms, these powers sum to at most 6.5 d^(-1/2), and 8.5 * 6.5 < 56.
pub(super) fn alternating_remainder(n: u32, distance: f64) -> Result<Interval> {
    assert!(distance >= LEAST_DISTANCE.max(n.into()), "the bound needs d >= 8 and d >= n");
    let d = Interval::of(BOUND_PRECISION, distance);
    let factorial = Interval::of(BOUND_PRECISION, &rising_factorial(1, n));
    ALTERNATING_FACTOR * factorial / (d.powi(n) * d.sqrt()?)
}

/// B_2, B_4, and so on, from the tangent numbers.
fn bernoulli(count: usize) -> impl Iterator<Item = Rational> {
    let mut tangent: Vec<Integer> =
        (0..count).map(|k| Integer::factorial(k as u32).into()).collect();
    for k in 1..count {
        for j in k..count {
            tangent[j] =
                Integer::from(&tangent[j - 1] * (j - k)) + Integer::from(&tangent[j] * (j - k + 2));
        }
    }
    (1u32..).zip(tangent).map(|(k, tangent)| {
        let power = Integer::from(1) << (2 * k);
        Rational::from((
            tangent * 2 * k * if k % 2 == 1 { 1 } else { -1 },
            (power.clone() - 1) * power,
        ))
    })
}

impl<R: Real> HarmonicSums<R> {
    pub fn new(precision: u32, convert: impl Fn(&Interval) -> R) -> Self {
        let zeta = |k: u32| Interval::of(precision, Float::zeta_u(k));
        let bernoulli: Vec<_> = bernoulli(precision as usize / 4 + 4).collect();
        let series = |k: u32| {
            let coefficient = |(i, number): (u32, &Rational)| {
                let exact =
                    number.clone() * rising_factorial(k, 2 * i - 1) / rising_factorial(1, 2 * i);
                convert(&Interval::of(precision, &exact))
            };
            let limit = if k == 1 { Interval::of(precision, Constant::Euler) } else { zeta(k) };
            Series {
                limit: convert(&limit),
                coefficients: (1..).zip(&bernoulli).map(coefficient).collect(),
            }
        };
        Self {
            series: (1..=MAX_WEIGHT).map(series).collect(),
            alternating_limit: convert(&(-5 * zeta(3) / 8)),
        }
    }

    /// For k from 2.
    pub fn zeta(&self, k: u32) -> &R {
        &self.series[k as usize - 1].limit
    }

    /// S_k(`x`) for k from 1 to `MAX_WEIGHT`, with remainders of about 2^-`bits`.
    pub fn sums(&self, x: &Complex<R>, bits: u32) -> Result<Vec<Complex<R>>> {
        let one = x.re.whole(1);
        let start = |series: &Series<R>| Complex { re: series.limit.clone(), im: one.whole(0) };
        let mut sums: Vec<_> = self.series.iter().map(start).collect();

        // S_k(x) = S_k(x + 1) - (x + 1)^-k.
        let mut x = x.clone();
        while distance(&x) < 5.0 + 0.25 * f64::from(bits) {
            x = plus(&x, &one)?;
            let inverse = x.recip()?;
            let mut power = inverse.neg();
            for sum in &mut sums {
                *sum = sum.add(&power)?;
                power = power.mul(&inverse)?;
            }
        }

        // S_k(x) is its limit less x^(1-k) times: 1/(k - 1) - 1/(2x) + the series in x^-2. For k = 1,
        // -ln x stands in place of 1/(k - 1).
        let distance = distance(&x);
        let count = self.terms_for(distance, bits);
        let inverse = x.recip()?;
        let square = inverse.mul(&inverse)?;
        let half_term = inverse.scaled(&one.whole(2).recip()?)?.neg();
        let mut power = Complex { re: one.clone(), im: one.whole(0) };
        for (k, (sum, series)) in (1..).zip(sums.iter_mut().zip(&self.series)) {
            let mut tail = Complex { re: one.whole(0), im: one.whole(0) };
            for coefficient in series.coefficients[..count].iter().rev() {
                tail = plus(&tail, coefficient)?.mul(&square)?;
            }
            tail = match k {
                1 => tail.add(&R::logarithm(&x)?.neg())?,
                _ => plus(&tail, &one.whole(k as usize - 1).recip()?)?,
            };
            let value = sum.add(&tail.add(&half_term)?.mul(&power)?.neg())?;
            *sum = R::widened(value, || euler_maclaurin_remainder(k, count as u32, distance))?;
            power = power.mul(&inverse)?;
        }
        Ok(sums)
    }

    /// About as many terms of the series as give `bits`. No bound rests on this choice.
    fn terms_for(&self, distance: f64, bits: u32) -> usize {
        let most = self.series[0].coefficients.len();
        let mut remainder_bits = (2.0 * TAU).log2();
        let is_enough = |&n: &usize| {
            remainder_bits += ((2 * n * (2 * n + 1)) as f64).log2() - 2.0 * (TAU * distance).log2();
            remainder_bits < -f64::from(bits)
        };
        (1..most).find(is_enough).unwrap_or(most)
    }

    /// S_{-2,1}(N) = -5 zeta(3)/8 + f(N + 1) - f(N + 2) + ..., with f(x) = S1(x)/x², by Euler's
    /// binomial mean of partial sums. `s1` is S1(N).
    pub fn alternating(&self, n: &Complex<R>, s1: &Complex<R>, bits: u32) -> Result<Complex<R>> {
        let one = n.re.whole(1);
        let mut partial = PartialSum {
            x: n.clone(),
            s1: s1.clone(),
            value: Complex { re: self.alternating_limit.clone(), im: one.whole(0) },
            next_is_negative: false,
        };
        while distance(&partial.x) < LEAST_DISTANCE + 0.72 * f64::from(bits) {
            partial.advance()?;
        }

        // The number of terms is a choice, on which no bound rests.
        let distance = distance(&partial.x);
        let mut count = 0;
        let mut remainder_bits = (ALTERNATING_FACTOR / distance.sqrt()).log2();
        while remainder_bits > -f64::from(bits) && (count + 1) as f64 <= distance {
            count += 1;
            remainder_bits += (count as f64 / distance).log2();
        }

        let mut binomial = one.clone();
        let mut total = one.clone();
        let mut weighted = partial.value.clone();
        for i in 0..count {
            partial.advance()?;
            binomial = binomial.mul(&one.whole(count - i))?.mul(&one.whole(i + 1).recip()?)?;
            weighted = weighted.add(&partial.value.scaled(&binomial)?)?;
            total = total.add(&binomial)?;
        }
        let mean = weighted.scaled(&total.recip()?)?;
        R::widened(mean, || alternating_remainder(count as u32, distance))
    }
}

/// The alternating series up to the term f(`x`).
struct PartialSum<R> {
    x: Complex<R>,
    s1: Complex<R>,
    value: Complex<R>,
    next_is_negative: bool,
}

impl<R: Real> PartialSum<R> {
    fn advance(&mut self) -> Result<()> {
        self.x = plus(&self.x, &self.x.re.whole(1))?;
        let inverse = self.x.recip()?;
        self.s1 = self.s1.add(&inverse)?;
        let term = self.s1.mul(&inverse.mul(&inverse)?)?;
        self.value = self.value.add(&if self.next_is_negative { term.neg() } else { term })?;
        self.next_is_negative = !self.next_is_negative;
        Ok(())
    }
}
