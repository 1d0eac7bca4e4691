//! The laws by which w = 1/a runs with L = ln(Q²/Lambda²): dw/dL = beta0 + beta1/w + beta2/w².
//!
//! The exact solution gives L in terms of w, and the usual expansion gives w in terms of L. Both rise,
//! so the other direction is a root, which a change of sign encloses.

use super::running::{EnclosedRunning, Running};
use crate::{
    Error, Result,
    number::{Interval, Number},
};
use rug::Rational;
use std::ops::Range;

/// The L and the w among which roots are sought.
const LOGS: Range<f64> = 0.5..200.0;
const INVERSES: Range<f64> = 1.0..1e8;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Law {
    pub loops: usize,
    pub flavours: usize,
    /// At two loops, whether it is the solution and not its expansion in 1/L. Three loops are exact.
    pub is_exact: bool,
}

/// A function's value and its slope, which is positive.
type Rising<N> = (N, N);

/// Where `function` equals `target`, by Newton's method from the lower end, if that is in `range`.
fn root(function: impl Fn(f64) -> Rising<f64>, target: f64, range: Range<f64>) -> Option<f64> {
    let Range { start: mut lo, end: mut hi } = range;
    if !(function(lo).0..function(hi).0).contains(&target) {
        return None;
    }
    let mut x = lo;
    for _ in 0..200 {
        let (value, slope) = function(x);
        *(if value < target { &mut lo } else { &mut hi }) = x;
        let step = (target - value) / slope;
        if step.abs() <= 1e-10 * x {
            return Some(x + step);
        }
        x = if (lo..hi).contains(&(x + step)) { x + step } else { (lo * hi).sqrt() };
    }
    None
}

/// The same for every point of `target`, from a `guess` in doubles.
pub(super) fn enclosed_root(
    function: impl Fn(&Interval) -> Result<Rising<Interval>>,
    target: &Interval,
    guess: Option<f64>,
) -> Result<Interval> {
    let undecided = || Error::Undecided("the running coupling could not be enclosed".into());
    let precision = target.precision();
    let miss = |x: &Interval| function(x).map(|(value, slope)| (value - target, slope));
    let mut x = target.like(guess.ok_or_else(undecided)?);
    for _ in 0..precision.ilog2() {
        let (miss, slope) = miss(&x)?;
        let step = (miss / slope)?;
        let middle = (Interval::of(precision, step.lo()) + Interval::of(precision, step.hi())) >> 1;
        x = Interval::of(precision, (x - middle).lo());
    }
    let (last_miss, slope) = miss(&x)?;
    let reach = Interval::of(precision, (last_miss / slope)?.abs().hi());
    for doublings in 1..8 {
        let (below, above) = (&x - (&reach << doublings), &x + (&reach << doublings));
        if below.is_positive() && miss(&below)?.0.is_negative() && miss(&above)?.0.is_positive() {
            return Ok(below.hull(&above));
        }
    }
    Err(undecided())
}

impl Law {
    /// Eq. (55), and Tarasov, Vladimirov and Zharkov, Phys. Lett. B93 (1980) 429. Zero beyond its loops.
    pub fn beta(self, k: usize) -> Rational {
        let nf = Rational::from(self.flavours);
        match k {
            _ if k >= self.loops => Rational::new(),
            0 => 11 - nf * 2u32 / 3u32,
            1 => 102 - nf * 38u32 / 3u32,
            _ => (nf.clone() * (nf * 325u32 - 15_099u32) + 77_139u32) / 54u32,
        }
    }

    fn betas(self) -> [f64; 3] {
        [0, 1, 2].map(|k| rug::Float::with_val(53, self.beta(k)).to_f64())
    }

    fn enclosed_betas(self, precision: u32) -> [Interval; 3] {
        [0, 1, 2].map(|k| Interval::of(precision, &self.beta(k)))
    }

    /// a = (1 - c ln L/L)/(beta0 L), with c = beta1/beta0². As c < 1, w rises with L.
    fn expansion([beta0, beta1, _]: [f64; 3], log: f64) -> Rising<f64> {
        let c = beta1 / (beta0 * beta0);
        let w = beta0 * log / (1.0 - c * log.ln() / log);
        (w, w * w * (log + c - 2.0 * c * log.ln()) / (beta0 * log.powi(3)))
    }

    fn enclosed_expansion(self, log: &Interval) -> Result<EnclosedRunning> {
        let [beta0, beta1, _] = self.enclosed_betas(log.precision());
        let c = (beta1 / beta0.powi(2))?;
        let c_ln = &c * log.ln()?;
        // a, and its first two derivatives without their signs.
        let a = ((log - &c_ln) / (&beta0 * log.powi(2)))?;
        let fall = ((log + &c - 2 * &c_ln) / (&beta0 * log.powi(3)))?;
        let bend = ((2 * log + 5 * &c - 6 * &c_ln) / (&beta0 * log.powi(4)))?;
        let inverse_a = a.recip()?;
        let slope = &fall * inverse_a.powi(2);
        let curvature = (2 * &slope * fall - bend * &inverse_a) * &inverse_a;
        Ok(EnclosedRunning { inverse_a, slope, curvature })
    }

    /// L, the integral of w²/p with p = beta0 w² + beta1 w + beta2. At three loops, with at most five
    /// flavours, p has no real root.
    fn solution([beta0, beta1, beta2]: [f64; 3], w: f64) -> Rising<f64> {
        let p = (beta0 * w + beta1) * w + beta2;
        let rest = if beta2 == 0.0 {
            beta1 * (beta0 * w + beta1).ln()
        } else {
            let root = (4.0 * beta0 * beta2 - beta1 * beta1).sqrt();
            let angle = ((2.0 * beta0 * w + beta1) / root).atan();
            0.5 * beta1 * p.ln() + (2.0 * beta0 * beta2 - beta1 * beta1) / root * angle
        };
        ((w - rest / beta0) / beta0, w * w / p)
    }

    fn enclosed_solution(self, w: &Interval) -> Result<Rising<Interval>> {
        let [beta0, beta1, beta2] = &self.enclosed_betas(w.precision());
        let p = (beta0 * w + beta1) * w + beta2;
        let rest = if beta2.is_zero() {
            beta1 * (beta0 * w + beta1).ln()?
        } else {
            let root = (4 * beta0 * beta2 - beta1.powi(2)).sqrt()?;
            let angle = ((2 * beta0 * w + beta1) / &root)?.atan();
            beta1 * p.ln()? / 2 + ((2 * beta0 * beta2 - beta1.powi(2)) / root)? * angle
        };
        Ok((((w - (rest / beta0)?) / beta0)?, (w.powi(2) / p)?))
    }

    /// At L = `log`; zeros at and below the pole.
    pub fn at(self, log: f64) -> Running<f64> {
        let betas = self.betas();
        let rising = match self.is_exact {
            true => root(|w| Self::solution(betas, w), log, INVERSES)
                .map(|w| (w, Self::solution(betas, w).1.recip())),
            false => (log > 0.0).then(|| Self::expansion(betas, log)),
        };
        let (inverse_a, slope) = rising.unwrap_or_default();
        Running { inverse_a, slope }
    }

    /// For every L in `log`.
    pub fn enclosed(self, log: &Interval) -> Result<EnclosedRunning> {
        if !self.is_exact {
            return self.enclosed_expansion(log);
        }
        let guess = Some(self.at(log.approximate()).inverse_a).filter(|&w| w > 0.0);
        let inverse_a = enclosed_root(|w| self.enclosed_solution(w), log, guess)?;
        let [beta0, beta1, beta2] = self.enclosed_betas(log.precision());
        let a = inverse_a.recip()?;
        let slope = beta0 + &a * (&beta1 + &a * &beta2);
        let curvature = -(beta1 + 2 * &a * beta2) * a.powi(2) * &slope;
        Ok(EnclosedRunning { inverse_a, slope, curvature })
    }

    /// The L at which w is `inverse_a`.
    pub fn log(self, inverse_a: f64) -> Option<f64> {
        let betas = self.betas();
        match self.is_exact {
            true => INVERSES.contains(&inverse_a).then(|| Self::solution(betas, inverse_a).0),
            false => root(|log| Self::expansion(betas, log), inverse_a, LOGS),
        }
    }

    pub fn enclosed_log(self, inverse_a: &Interval) -> Result<Interval> {
        if self.is_exact {
            return Ok(self.enclosed_solution(inverse_a)?.0);
        }
        let expansion =
            |log: &Interval| self.enclosed_expansion(log).map(|it| (it.inverse_a, it.slope));
        enclosed_root(expansion, inverse_a, self.log(inverse_a.approximate()))
    }
}
