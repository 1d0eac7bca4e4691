//! The inverse Laplace transform of a symbol times a polynomial in 1/s, by the trapezoidal rule on
//! s = sigma + mu (7/8 - sin(ANGLE - i theta)). `docs/trust.md` derives the error bound.

use super::sector::{GROWTH, VERTEX};
use crate::{
    Result,
    number::{Complex, Interval, Number, TaylorModel},
    physics::{Symbol, harmonic_sums::HarmonicSums, kernels},
};
use std::f64::consts::{LN_2, LOG2_E, TAU};

/// With ANGLE moved by up to STRIP, the hyperbola stays in the sector, and its sine stays above LEAST_SINE.
const ANGLE: f64 = 9.0 / 16.0;
const STRIP: f64 = 31.0 / 64.0;
const LEAST_SINE: f64 = 0.07;

type Rectangle = Complex<Interval>;

/// What a rule is made for: distances u from `lo` to `hi`, a contour that keeps `sigma`/2 away from
/// s = 0, and an error of 2^-`bits` in the units of `Rule::error`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Window {
    pub lo: f64,
    pub hi: f64,
    pub sigma: f64,
    pub bits: u32,
}

#[derive(Debug)]
pub struct Rule {
    /// Each s, and for each input its symbol times the weight. The result is the imaginary part of the sum.
    nodes: Vec<(Rectangle, Vec<Rectangle>)>,
    /// For u in the window, the error is at most this, times the C of `sector::bound`, times the
    /// largest modulus for |s| >= sigma/2 of what multiplies the symbols, summed over the inputs.
    pub error: Interval,
}

fn turned(amplitudes: Vec<Rectangle>, factor: &Rectangle) -> Result<Vec<Rectangle>> {
    amplitudes.iter().map(|amplitude| amplitude.mul(factor)).collect()
}

impl Rule {
    pub fn new(
        symbol: &Symbol,
        scalars: impl Fn(u32) -> Result<Vec<Interval>>,
        flavours: usize,
        window: Window,
    ) -> Result<Self> {
        let Window { lo, hi, sigma, bits } = window;
        assert!(sigma >= VERTEX && lo > 0.0, "the contour must lie in the sector");
        let mu = f64::from(bits) / (4.0 * hi);
        // A kernel is as large as lo^-(power + 1), and its error may be so too.
        let exponent =
            (-lo.log2()).max(0.0).floor() as i32 * (symbol.power as i32 + 1) - bits as i32;
        // The logarithm of a bound on the integral of the integrand's modulus, along any line in the strip.
        let mass = 11f64.ln()
            + (symbol.power as f64 + GROWTH) * (2.0 * sigma + 4.0 * mu).ln()
            + mu.ln()
            + (sigma + 0.875 * mu) * hi
            - 5.0 * (LEAST_SINE * mu * lo).ln();
        // The rule's error is below 3 e^(mass - depth), and the tail below e^(mass - depth).
        let depth = (mass + f64::from(3 - exponent) * LN_2).max(2.0);
        let step = TAU * STRIP / depth;
        let count = ((depth / (mu * lo * (ANGLE.sin() - LEAST_SINE))).max(1.0).acosh() / step)
            .ceil() as usize;

        // Powers of a rectangle lose half a bit each, and there are up to four for each bit.
        let needed = depth * LOG2_E;
        let (narrow, wide) = (needed as u32 + 16, 2 * needed as u32 + 64);
        let (sums, number) =
            (HarmonicSums::new(narrow, Interval::clone), |value: f64| Interval::of(wide, value));
        let (exact, scalars) =
            (|value: &rug::Rational| Complex::real(Interval::of(narrow, value)), scalars(narrow)?);
        let (sin, cos) = number(ANGLE).sin_cos();
        let (sin, cos) = (&sin * &number(mu), &cos * &number(mu));
        let node = |k: usize| {
            let rising = (&number(step) * &number(k as f64)).exp()?.times_power_of_two(-1);
            let falling = rising.recip()?.times_power_of_two(-2);
            let (cosh, sinh) = (&rising + &falling, &rising - &falling);
            let centre = &number(sigma) + &(&number(mu) * &number(0.875));
            let s = Complex { re: &centre - &(&sin * &cosh), im: &cos * &sinh };
            let share =
                number(if k == 0 { 0.5 * step } else { step }).divided_by(&Interval::pi(wide))?;
            let mut weight = Complex { re: -&(&sin * &sinh), im: &cos * &cosh }.scaled(&share)?;

            let [re, im] = [&(&s.re + &number(1.0)), &s.im]
                .map(|part| Interval::between(narrow, part.lo(), part.hi()));
            let (n, real) = (Complex { re, im }, s.re.approximate());
            let accuracy = f64::from(bits) + 8.0 + real * LOG2_E * if real < 0.0 { lo } else { hi };
            let arguments = sums.arguments(&n, flavours, accuracy.max(8.0) as u32)?;
            let mut parameters = kernels::PROGRAM.bind(&n, &arguments, exact)?.constants();
            parameters.extend(scalars.iter().cloned().map(Complex::real));
            for _ in 0..symbol.power {
                weight = weight.mul(&n)?;
            }
            let symbols = symbol.program.bind(&n, &parameters, exact)?.constants();
            Ok((
                s,
                symbols[..symbol.inputs]
                    .iter()
                    .map(|symbol| symbol.mul(&weight))
                    .collect::<Result<_>>()?,
            ))
        };
        let error = Interval::of(64, 1).symmetric().times_power_of_two(exponent);
        Ok(Self { nodes: (0..=count).map(node).collect::<Result<_>>()?, error })
    }

    /// The rule's sums at u = `centre` + `half` t, one for each of the amplitudes that `amplitudes`
    /// makes of a node and its weights. Their errors hold for real t. Terms below `small` are bounded and not taken.
    pub fn sums(
        &self,
        amplitudes: impl Fn(&Rectangle, &[Rectangle]) -> Result<Vec<Rectangle>>,
        centre: &Interval,
        half: f64,
        small: &Interval,
        precision: u32,
    ) -> Result<Vec<TaylorModel>> {
        let (mut sums, mut rest): (Vec<Vec<Interval>>, _) = (Vec::new(), small.like(0.0));
        let one = self.nodes[0].0.re.like(1.0);
        let mut inverses = Vec::new();
        for (s, weights) in &self.nodes {
            let (amplitudes, z) = (amplitudes(s, weights)?, s.scaled(&small.like(half))?);
            sums.resize(amplitudes.len(), vec![small.like(0.0)]);
            let (amplitudes, mut power) = (
                turned(amplitudes, &s.scaled(centre)?.exponential()?)?,
                Complex::real(one.clone()),
            );
            // Lagrange's remainder of e^(z t) after k terms is at most e^|Re z| |z|^k / k!.
            let size = amplitudes
                .iter()
                .fold(small.like(0.0), |sum, it| &(&sum + &it.re.abs()) + &it.im.abs());
            let largest = z.re.abs().exp()?;
            let first = &size * &largest;
            // On the real segment an amplitude's own error grows far less than its Taylor terms do.
            let mut exact = |part: &Interval| {
                rest = &rest + &(&Interval::of(32, &part.width()) * &largest);
                Interval::of(part.precision(), part.lo())
            };
            let amplitudes: Vec<_> = amplitudes
                .iter()
                .map(|it| Complex { re: exact(&it.re), im: exact(&it.im) })
                .collect();
            let (mut remainder, reach) =
                (Interval::of(32, first.hi()), Interval::of(32, z.modulus()?.hi()));
            let mut k = 0;
            while remainder.magnitude() > small.magnitude() {
                for (sum, amplitude) in sums.iter_mut().zip(&amplitudes) {
                    let term = &(&amplitude.re * &power.im) + &(&amplitude.im * &power.re);
                    match sum.get_mut(k) {
                        Some(coefficient) => *coefficient = &*coefficient + &term,
                        None => sum.push(term),
                    }
                }
                if k == inverses.len() {
                    inverses.push(one.like(k as f64 + 1.0).recip()?);
                }
                power = power.mul(&z)?.scaled(&inverses[k])?;
                remainder = &(&remainder * &reach) * &Interval::of(32, inverses[k].hi());
                k += 1;
            }
            rest = &rest + &remainder;
        }
        Ok(sums
            .iter()
            .map(|sum| TaylorModel::from_coefficients(precision, sum).widened(&rest))
            .collect())
    }
}
