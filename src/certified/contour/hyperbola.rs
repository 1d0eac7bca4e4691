//! Step 3 of `docs/trust.md`: the trapezoidal rule for the inverse Laplace transform, on the hyperbola
//! s = sigma + mu (sin(opening) - sin(alpha - i theta)).
//!
//! Moving theta by up to d into the complex plane changes alpha by as much. As 0 < alpha - d and
//! alpha + d = opening, the hyperbola then stays in the sector, moved to start from sigma.

use super::{
    sector::{GROWTH, Sector, VERTEX},
    shared::Rectangle,
};
use crate::{
    Result,
    number::{Complex, Interval, Number},
    physics::{Symbol, harmonic_sums::HarmonicSums},
};
use std::f64::consts::{LN_2, LOG2_E};

/// Of error bounds.
const PRECISION: u32 = 64;

/// What a rule is made for: distances u from `lo` to `hi`, a contour that keeps `sigma`/2 away from
/// s = 0, and an error of about 2^-`bits`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Window {
    pub lo: f64,
    pub hi: f64,
    pub sigma: f64,
    pub bits: u32,
}

/// The contour for one window. Its shape is a choice: the bounds hold for any mu, step and count.
pub(super) struct Hyperbola {
    window: Window,
    power: u32,
    pub mu: f64,
    opening: Interval,
    pub alpha: Interval,
    /// d.
    pub strip: Interval,
}

pub struct Node {
    pub s: Rectangle,
    /// The step times N^p ds/dtheta over pi, and half that for the node on the real axis.
    pub factor: Rectangle,
    pub kernels: Vec<Rectangle>,
}

/// The inverse transform of N^p f is the imaginary part of the sum of `factor` f e^(s u).
pub struct Quadrature {
    pub nodes: Vec<Node>,
    /// For u in the window, and |f| <= |N|^delta to the right of the contours.
    pub error: Interval,
    /// That the symbol needs at the nodes.
    pub precision: u32,
}

impl Hyperbola {
    pub fn new(sector: Sector, power: u32, window: Window) -> Self {
        assert!(window.sigma >= VERTEX && window.lo > 0.0, "the contour must lie in the sector");
        let opening = Interval::of(PRECISION, sector.opening);
        let strip = &opening * sector.strip_share;
        let mu = f64::from(window.bits) / (8.0 * sector.opening * window.hi);
        Self { window, power, mu, alpha: &opening - &strip, opening, strip }
    }

    /// mu lo sin(`angle`): on the hyperbola of that angle, |e^(s u)| falls as e^(-this cosh theta).
    fn damping(&self, angle: &Interval) -> Interval {
        angle.sin_cos().0 * self.mu * self.window.lo
    }

    /// A bound on |N|^(p+delta)/cosh^(p+1) theta in the strip, where |N| <= sigma + 1 + mu (1 + cosh theta).
    pub fn symbol_bound(&self) -> Result<Interval> {
        let mu = self.alpha.like(self.mu);
        (2 * &mu + self.window.sigma + 1).pow(&(mu.like(GROWTH) + f64::from(self.power)))
    }

    /// B: a bound on the integral of the integrand's modulus over 2 pi, along any line in the strip.
    ///
    /// There |ds/dtheta| <= mu cosh theta, and |e^(s u)| <= `growth` e^(-b cosh theta) with the least
    /// damping b. For m = p + 3, cosh^(m-1) e^(-b cosh) <= (m/(e b))^m/cosh, whose integral is pi.
    pub fn mass(&self) -> Result<Interval> {
        let Window { sigma, hi, .. } = self.window;
        let mu = self.alpha.like(self.mu);
        let m = self.power + 3;
        let growth = ((sigma + &mu * self.opening.sin_cos().0) * hi).exp()?;
        let e = mu.like(1.0).exp()?;
        let peak = (f64::from(m) / (e * self.damping(&(&self.alpha - &self.strip))))?.powi(m);
        Ok(self.symbol_bound()? * mu * growth * peak / 2)
    }

    /// The error of the infinite rule: 2 B/(e^(2 pi d/`step`) - 1). Trefethen and Weideman, SIAM Review
    /// 56 (2014) 385, Theorem 5.1.
    pub fn rule_error(&self, step: f64) -> Result<Interval> {
        2 * self.mass()? / (2 * Interval::pi(PRECISION) * &self.strip / step).exp_m1()?
    }

    /// The damping that the contour itself has beyond the least in the strip.
    fn spare_damping(&self) -> Interval {
        self.damping(&self.alpha) - self.damping(&(&self.alpha - &self.strip))
    }

    /// The sum of the nodes beyond the `count`-th: B e^(-`spare_damping` cosh theta), as the step
    /// times the sum of 1/cosh over them is below pi/2.
    pub fn tail_error(&self, step: f64, count: usize) -> Result<Interval> {
        let (_, cosh) = sinh_cosh(&(self.alpha.like(step) * count as f64))?;
        Ok(self.mass()? * (-self.spare_damping() * cosh).exp()?)
    }

    /// The rule from theta = 0 to `count` times `step`, with the symbol's kernels to `precision`.
    pub fn quadrature(
        &self,
        symbol: &Symbol,
        step: f64,
        count: usize,
        precision: u32,
    ) -> Result<Quadrature> {
        let Window { lo, hi, sigma, bits } = self.window;
        let sums = HarmonicSums::new(precision, Interval::clone);
        // The recurrence for the powers of s loses up to about as many bits as the rule has.
        let wide = 2 * precision - 16;
        let (sin, cos) = self.alpha.rounded(wide).sin_cos();
        let (lift, _) = self.opening.rounded(wide).sin_cos();
        let node = |k: usize| {
            let (sinh, cosh) = sinh_cosh(&(sin.like(step) * k as f64))?;
            let s = Complex {
                re: sigma + (&lift - &sin * &cosh) * self.mu,
                im: &cos * &sinh * self.mu,
            };
            let slope = Complex { re: -(&sin * sinh) * self.mu, im: &cos * cosh * self.mu };
            let n = Complex { re: &s.re + 1, im: s.im.clone() };
            let mut factor =
                slope.scaled(&(if k == 0 { 0.5 * step } else { step } / Interval::pi(wide))?)?;
            for _ in 0..self.power {
                factor = factor.mul(&n)?;
            }

            // A node needs as many bits as it adds to the sum.
            let real = s.re.approximate();
            let size_bits = real * LOG2_E * if real < 0.0 { lo } else { hi };
            let needed = (f64::from(bits) + 16.0 + size_bits).max(16.0) as u32;
            let n = n.rounded(precision);
            let kernels =
                symbol.kernels_from(&sums.arguments(&n, needed)?, Complex::real, precision)?;
            Ok(Node { s, factor, kernels })
        };
        Ok(Quadrature {
            nodes: (0..=count).map(node).collect::<Result<_>>()?,
            error: self.rule_error(step)? + self.tail_error(step, count)?,
            precision,
        })
    }
}

fn sinh_cosh(theta: &Interval) -> Result<(Interval, Interval)> {
    let rising = theta.exp()?;
    let falling = rising.recip()?;
    Ok(((&rising - &falling) >> 1, (rising + falling) >> 1))
}

impl Quadrature {
    pub fn new(symbol: &Symbol, sector: Sector, window: Window) -> Result<Self> {
        let hyperbola = Hyperbola::new(sector, symbol.power, window);
        // A kernel is as large as lo^-(p + 1), and its error may be so too.
        let size_bits = (-window.lo.log2()).max(0.0) * f64::from(symbol.power + 1);
        // The step and the count make each error about B e^-depth.
        let depth_bits =
            f64::from(hyperbola.mass()?.magnitude()) + f64::from(window.bits) - size_bits;
        let depth = (depth_bits * LN_2).max(2.0);
        let step = std::f64::consts::TAU * hyperbola.strip.approximate() / depth;
        let last_theta = (depth / hyperbola.spare_damping().approximate()).max(1.0).acosh();
        let count = (last_theta / step).ceil() as usize;

        let precision = (depth * LOG2_E) as u32 + 24;
        hyperbola.quadrature(symbol, step, count, precision)
    }
}
