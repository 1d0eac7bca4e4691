//! Harmonic sums at complex N off the negative axis, in doubles or enclosed.
//!
//! Each sum is shifted to where the distance d to the negative axis is large, and summed there by
//! a formula with a bounded remainder. Along x + t, t >= 0, that distance never falls, and the
//! integral of |x + t|^-m is at most pi d^(1-m) for m >= 2.

use crate::{
    Result,
    number::{Complex, DoubleInterval, Interval, Number},
};
use rug::{Float, Integer, Rational, float::Constant};

/// The parts of the complex numbers that the sums are taken in.
pub trait Real: Number {
    fn whole(&self, value: usize) -> Self;
    fn range(&self) -> DoubleInterval;
    /// With an error of up to 2^`bits` more.
    fn widened(&self, bits: f64) -> Self;
    fn logarithm(z: &Complex<Self>) -> Result<Complex<Self>>;
}

impl Real for Interval {
    fn whole(&self, value: usize) -> Self {
        self.like(value as f64)
    }
    fn range(&self) -> DoubleInterval {
        self.doubles()
    }
    /// The extra bit covers the rounding of `bits`.
    fn widened(&self, bits: f64) -> Self {
        self + &self.like(1.0).symmetric().times_power_of_two(bits.ceil() as i32 + 1)
    }
    fn logarithm(z: &Complex<Self>) -> Result<Complex<Self>> {
        z.logarithm()
    }
}

impl Real for [f64; 1] {
    fn whole(&self, value: usize) -> Self {
        [value as f64]
    }
    fn range(&self) -> DoubleInterval {
        DoubleInterval::point(self[0])
    }
    fn widened(&self, _: f64) -> Self {
        *self
    }
    fn logarithm(z: &Complex<Self>) -> Result<Complex<Self>> {
        let ln = num_complex::Complex64::new(z.re[0], z.im[0]).ln();
        Ok(Complex { re: [ln.re], im: [ln.im] })
    }
}

/// The constants that the sums need, at one precision.
#[derive(Debug, Clone)]
pub struct HarmonicSums<R> {
    /// Euler's constant, zeta(2) and zeta(3).
    limits: [R; 3],
    /// For i from 1: the coefficients of x^-2i in the three series, from the Bernoulli number B_2i.
    stirling: Vec<[R; 3]>,
}

/// A lower bound on the distance to the negative axis.
fn distance<R: Real>(x: &Complex<R>) -> f64 {
    let (re, im) = (x.re.range(), x.im.range());
    let [along, across] = [re.lo, im.lo.max(-im.hi)].map(|part| part.clamp(0.0, 1e150));
    (along * along + across * across).sqrt() * (1.0 - 1e-12)
}

fn plus<R: Real>(x: &Complex<R>, real: &R) -> Result<Complex<R>> {
    Ok(Complex { re: x.re.add(real)?, im: x.im.clone() })
}

fn widened<R: Real>(x: &Complex<R>, bits: f64) -> Complex<R> {
    Complex { re: x.re.widened(bits), im: x.im.widened(bits) }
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
        let coefficients = |(i, b): (u32, Rational)| {
            [b.clone() / (2 * i), b.clone(), b * (2 * i + 1) / 2]
                .map(|it| convert(&Interval::of(precision, &it)))
        };
        Self {
            limits: [Interval::of(precision, Constant::Euler), zeta(2), zeta(3)]
                .each_ref()
                .map(&convert),
            stirling: (1..).zip(bernoulli(precision as usize / 4 + 4)).map(coefficients).collect(),
        }
    }

    /// `kernels::ARGUMENTS` at `n`, with remainders of about 2^-`bits`.
    pub fn arguments(&self, n: &Complex<R>, flavours: usize, bits: u32) -> Result<[Complex<R>; 7]> {
        let [s1, s2, _] = self.sums(n, bits)?;
        let [_, h2, h3] = self.sums(&n.scaled(&n.re.whole(2).recip()?)?, bits)?;
        let alternating = self.alternating(n, s1.clone(), bits)?;
        let flavours = Complex { re: n.re.whole(flavours), im: n.re.whole(0) };
        Ok([n.recip()?, s1, s2, h2, h3, alternating, flavours])
    }

    /// The limits of S2(N), S2(N/2), S3(N/2) and S_{-2,1}(N) as N grows.
    pub fn limits(&self) -> Result<[R; 4]> {
        let [one, zeta2, zeta3] = &self.limits;
        let share = one.whole(5).mul(&one.whole(8).recip()?)?;
        Ok([zeta2.clone(), zeta2.clone(), zeta3.clone(), zeta3.mul(&share)?.neg()])
    }

    /// S1, S2 and S3, by Euler and Maclaurin's formula. After n terms, each remainder is at most
    /// 4 pi (2n + 2)! / (2 pi d)^2n.
    fn sums(&self, x: &Complex<R>, bits: u32) -> Result<[Complex<R>; 3]> {
        let (one, zero) = (x.re.whole(1), x.re.whole(0));
        let mut sums = self.limits.clone().map(|re| Complex { re, im: zero.clone() });
        let mut x = x.clone();
        while distance(&x) < 4.0 + 0.25 * f64::from(bits) {
            x = plus(&x, &one)?;
            let inverse = x.recip()?;
            let mut power = inverse.neg();
            for sum in &mut sums {
                *sum = sum.add(&power)?;
                power = power.mul(&inverse)?;
            }
        }
        let (z, step) = (x.recip()?, (std::f64::consts::TAU * distance(&x)).log2());
        let (square, half) = (z.mul(&z)?, x.re.whole(2).recip()?);
        // Each series is x^(1-k) times: 1/(k - 1) - 1/(2x) + its terms, with -ln x first for k = 1.
        let start = z.scaled(&half)?.neg();
        let mut series =
            [start.add(&R::logarithm(&x)?.neg())?, plus(&start, &one)?, plus(&start, &half)?];
        let (mut power, mut remainder) = (square.clone(), 5.0);
        for (n, coefficients) in (1..).zip(&self.stirling) {
            for (series, coefficient) in series.iter_mut().zip(coefficients) {
                *series = series.add(&power.scaled(coefficient)?)?;
            }
            remainder += f64::from((2 * n + 1) * (2 * n + 2)).log2() - 2.0 * step;
            if remainder < -f64::from(bits) {
                break;
            }
            power = power.mul(&square)?;
        }
        let [first, second, third] = series;
        for (sum, tail) in sums.iter_mut().zip([first, second.mul(&z)?, third.mul(&square)?]) {
            *sum = widened(&sum.add(&tail.neg())?, remainder);
        }
        Ok(sums)
    }

    /// S_{-2,1}(N) = -5 zeta(3)/8 + f(N + 1) - f(N + 2) + ..., with f(x) = S1(x)/x².
    ///
    /// Euler's mean of n + 1 partial sums leaves 2^-n times a sum of n-th differences of f. As
    /// |f| <= zeta(2)/d², Cauchy's estimate on discs of radius d/2 bounds it by 14 |x| n! / d^(n+2).
    fn alternating(&self, n: &Complex<R>, mut s1: Complex<R>, bits: u32) -> Result<Complex<R>> {
        let (one, mut x, mut is_negative) = (n.re.whole(1), n.clone(), false);
        let [.., limit] = self.limits()?;
        let mut sum = Complex { re: limit, im: one.whole(0) };
        let mut advance = |x: &mut Complex<R>, sum: &mut Complex<R>| {
            *x = plus(x, &one)?;
            let inverse = x.recip()?;
            s1 = s1.add(&inverse)?;
            let term = s1.mul(&inverse.mul(&inverse)?)?;
            *sum = sum.add(&if is_negative { term.neg() } else { term })?;
            is_negative = !is_negative;
            Ok::<_, crate::Error>(())
        };
        while distance(&x) < 8.0 + 0.72 * f64::from(bits) {
            advance(&mut x, &mut sum)?;
        }
        let (d, size) = (distance(&x), x.re.range().magnitude() + x.im.range().magnitude() + 1.0);
        let (mut count, mut remainder) = (1, (14.0 * size).log2() - 3.0 * d.log2());
        while remainder > -f64::from(bits) && (count as f64) < d {
            count += 1;
            remainder += (count as f64 / d).log2();
        }
        let (mut mean, mut binomial, mut total) = (sum.clone(), one.clone(), one.clone());
        for i in 0..count {
            advance(&mut x, &mut sum)?;
            binomial = binomial.mul(&one.whole(count - i))?.mul(&one.whole(i + 1).recip()?)?;
            (mean, total) = (mean.add(&sum.scaled(&binomial)?)?, total.add(&binomial)?);
        }
        Ok(widened(&mean.scaled(&total.recip()?)?, remainder))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    #[test]
    fn whole_arguments_give_the_finite_sums() {
        let n = Complex::real(Interval::of(300, 4));
        let arguments = HarmonicSums::new(300, Interval::clone).arguments(&n, 3, 250).unwrap();
        // St = -1 + (3/2)/4 - (11/6)/9 + (25/12)/16.
        let exact = [(1, 4), (25, 12), (205, 144), (5, 4), (9, 8), (-1207, 1728), (3, 1)];
        for (value, exact) in arguments.iter().zip(exact) {
            assert!(
                value.re.contains(&exact.into())
                    && value.im.contains_zero()
                    && value.re.width() < 1e-72
            );
        }
    }

    proptest! {
        #![proptest_config(crate::testing::config(200))]

        #[test]
        fn few_bits_hold_many(size in -1.0..12.0f64, angle in 0.0..2.8f64, bits in 1..40u32) {
            let [re, im] = [angle.cos(), angle.sin()].map(|part| Interval::of(160, size.exp() * part));
            let (sums, n) = (HarmonicSums::new(160, Interval::clone), Complex { re, im });
            let [rough, fine] = [bits, 100].map(|bits| sums.arguments(&n, 4, bits).unwrap());
            for (rough, fine) in rough.iter().zip(&fine) {
                prop_assert!(rough.re.overlaps(&fine.re) && rough.im.overlaps(&fine.im));
                prop_assert!(rough.re.width() < 16.0 * 0.5f64.powi(bits as i32) && fine.im.width() < 1e-28);
            }
        }
    }
}
