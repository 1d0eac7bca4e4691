//! The engine for any `Symbol`, as at NLO. `docs/trust.md` gives the argument.
//!
//! Near the target, each input is a polynomial that starts at one point, whose Laplace transform is
//! exact, and a remainder, which is bounded through the kernel's size. Further back, the inputs are
//! integrated against Taylor models of the kernel. The errors of results hold for real t only.

mod hyperbola;
#[cfg(test)]
mod properties;
pub(crate) mod sector;

use super::{
    far_field,
    mesh::{MAX_HALVINGS, Mesh, TaylorPanel, few_bits, too_wide},
};
use crate::{
    Error, Result,
    number::{Complex, Interval, Number, TOO_WIDE, TaylorModel, power_of_two_below},
    physics::{Symbol, Theory},
};
use hyperbola::{Rule, Window};
use sector::{GROWTH, VERTEX};
use std::{collections::HashMap, sync::Arc};

/// A source and the target together span at most this share of their distance.
const SEPARATION: f64 = 0.3;
/// The disc about a cell has this many times its half width.
pub const REACH: f64 = 5.0;
/// Bits that the bound on the remainder near the target costs.
pub const GUARD_BITS: u32 = 32;

#[derive(Debug, Clone)]
pub struct ContourEngine {
    symbol: &'static Symbol,
    theory: Theory,
    pub mesh: Mesh,
    /// Each weight is at most this times |N|^`GROWTH`.
    size: Interval,
    panels: Vec<Vec<TaylorPanel<Vec<TaylorModel>>>>,
    rules: Vec<(Window, Arc<Rule>)>,
    /// The kernels on ranges of u, by the bits of the lower end.
    kernels: HashMap<u64, Arc<[TaylorModel]>>,
    /// For each piece: a width, the result there were the previous piece to go on, and a bound on the
    /// second derivatives of the differences between the two pieces.
    beginnings: HashMap<usize, (f64, TaylorModel, Interval)>,
}

impl ContourEngine {
    pub fn new(symbol: &'static Symbol, theory: &Theory, mesh: Mesh) -> Result<Self> {
        let size = sector::bound(symbol, &theory.enclosed_scalars(64)?, theory.flavours)?;
        let (panels, (rules, kernels, beginnings)) =
            (vec![Vec::new(); mesh.starts().len()], Default::default());
        Ok(Self { symbol, theory: theory.clone(), mesh, size, panels, rules, kernels, beginnings })
    }

    fn bits(&self) -> u32 {
        self.mesh.precision.saturating_sub(GUARD_BITS + 8).max(16)
    }

    fn rule(&mut self, window: Window) -> Result<Arc<Rule>> {
        if let Some((_, rule)) = self.rules.iter().find(|known| known.0 == window) {
            return Ok(rule.clone());
        }
        let scalars = |precision| self.theory.enclosed_scalars(precision).map(Vec::from);
        let rule = Arc::new(Rule::new(self.symbol, scalars, self.theory.flavours, window)?);
        self.rules.push((window, rule.clone()));
        Ok(rule)
    }

    /// An A such that the inverse transform of each symbol over s^j is at most A u^(j - 1 - power - GROWTH),
    /// for 0 < u <= `top` and 0 <= j <= power + 1.
    fn kernel_size(&self, top: &Interval) -> Result<Interval> {
        let (twice, factor) = (
            top.clone().times_power_of_two(1),
            self.size.clone().times_power_of_two(self.symbol.power as i32 + 1),
        );
        let cubed = &twice + &top.like(4.0);
        Ok(&(&factor * &twice.exp()?) * &(&cubed * &(&cubed * &cubed)))
    }

    /// A bound on what functions do up to `top` from where they start, if their derivatives of order
    /// power + 1 are at most `size` together, and all lower ones start from zero.
    fn response(&self, size: &Interval, top: &Interval) -> Result<Interval> {
        Ok((&(&self.kernel_size(top)? * size) * &top.pow(&top.like(1.0 - GROWTH))?)
            .times_power_of_two(1))
    }

    /// The kernels at `u` + `scale` t.
    fn kernels(&mut self, u: &Interval, scale: &Interval) -> Result<Vec<TaylorModel>> {
        let span = (u + &scale.symmetric()).doubles();
        let grain = (0.5 * power_of_two_below(span.lo.max(1e-300))).min(2.0);
        let lo = (span.lo / grain).floor() * grain;
        let hi = (3.0 * lo).min(lo + 8.0);
        if !(lo > 0.0 && span.hi <= hi) {
            return Err(TOO_WIDE);
        }
        let (centre, half) = (u.like(0.5 * (lo + hi)), 0.5 * (hi - lo));
        if !self.kernels.contains_key(&lo.to_bits()) {
            let from = 8f64.powi((lo.log2().floor() as i32).div_euclid(3).min(0)).min(lo);
            let to = if lo < 1.0 { (18.0 * from).max(hi) } else { 12.0 * (hi / 12.0).ceil() };
            let rule = self.rule(Window { lo: from, hi: to, sigma: VERTEX, bits: self.bits() })?;
            let error = &rule.error * &self.size;
            let sums = rule.sums(
                |_, weights| Ok(weights.to_vec()),
                &centre,
                half,
                &error,
                self.mesh.precision,
            )?;
            self.kernels
                .insert(lo.to_bits(), sums.into_iter().map(|sum| sum.widened(&error)).collect());
        }
        let inverse = u.like(half).recip()?;
        let (middle, share) = (&(u - &centre) * &inverse, scale * &inverse);
        Ok(self.kernels[&lo.to_bits()]
            .iter()
            .map(|kernel| kernel.restricted(&middle, &share))
            .collect())
    }

    /// What everything before the offset `end` gives at `y` + `half` t.
    fn far(&mut self, piece: usize, end: f64, y: &Interval, half: f64) -> Result<TaylorModel> {
        for (source, panels) in self.panels[..=piece].iter_mut().enumerate() {
            while self.mesh.reached(source, panels)
                < if source < piece { f64::INFINITY } else { end }
            {
                panels.push(self.mesh.next_panel(source, panels, |centre, radius| {
                    self.mesh.values(source, centre, radius, self.mesh.precision)
                })?);
            }
        }
        let panels = std::mem::take(&mut self.panels);
        let sum = self.mesh.before(&panels, piece, end, y).and_then(|all| {
            all.into_iter().try_fold(TaylorModel::zero(self.mesh.precision), |sum, seen| {
                let inputs = &seen.0.data;
                Ok(sum
                    + &far_field::integral(seen, inputs, half, SEPARATION, |u, scale| {
                        self.kernels(u, scale)
                    })?)
            })
        });
        self.panels = panels;
        let Some(edge) = self.mesh.edge else { return sum };

        // Before the first panel there are only bounds on the inputs.
        let origin = y.like(self.mesh.origin(0));
        let kernels =
            self.kernels(&(&self.mesh.starts()[piece] + y), &(&origin + &y.like(half)))?;
        kernels.iter().zip(self.mesh.near_one(edge)?).try_fold(sum?, |sum, (kernel, input)| {
            match input.order() > 0.0 {
                true => Ok(sum.widened(&(&(&kernel.bound() * &input.size_at_edge()) * &origin))),
                false => Err(Error::Hypothesis(
                    "F2 and its derivatives in Q² must vanish at x = 1".into(),
                )),
            }
        })
    }

    /// What the inputs give at `y` + `half` t, were they to start `radius` before `y`.
    fn near(
        &mut self,
        piece: usize,
        y: &Interval,
        radius: &Interval,
        half: f64,
    ) -> Result<TaylorModel> {
        let wider = radius.divided_by(&radius.like(TaylorModel::SHRINK))?;
        let inputs = self.mesh.values(piece, y, &wider, self.mesh.precision)?;
        let distances = radius + &radius.like(half).symmetric();
        let (lo, hi) = (few_bits(distances.doubles().lo), few_bits(1.07 * distances.doubles().hi));
        let sigma = (0.25 * f64::from(self.bits()) / lo).max(VERTEX);

        // A polynomial's transform is the sum of its k-th derivatives at the start over s^(k+1).
        let derivatives =
            inputs.iter().map(|input| input.derivatives_at(-TaylorModel::SHRINK, &wider));
        let derivatives = derivatives.collect::<Result<Vec<_>>>()?;
        let nearest = radius.like(0.5 * sigma).recip()?;
        let largest = |derivatives: &[Interval]| {
            derivatives.iter().rfold(radius.like(0.0), |rest, it| &(&rest + &it.abs()) * &nearest)
        };
        let (mut transforms, mut sizes, mut remainders) =
            (radius.like(0.0), radius.like(0.0), radius.like(0.0));
        for (input, derivatives) in inputs.iter().zip(&derivatives) {
            transforms = &transforms + &largest(derivatives);
            (sizes, remainders) = (&sizes + &input.bound(), &remainders + &input.split().1);
        }
        // High derivatives can make the transform far larger than the function.
        let excess = (transforms.magnitude() - (&sizes * &nearest).magnitude())
            .clamp(0, 4 * self.bits() as i32) as u32;
        let rule =
            self.rule(Window { lo, hi, sigma, bits: self.bits() + (excess + 12) / 16 * 16 })?;
        let amplitude = |s: &Complex<Interval>, weights: &[Complex<Interval>]| {
            let (inverse, mut sum) = (s.recip()?, Complex::real(radius.like(0.0)));
            for (derivatives, weight) in derivatives.iter().zip(weights) {
                let transform = derivatives.iter().try_rfold(
                    Complex::real(radius.like(0.0)),
                    |rest, derivative| {
                        Complex { re: &rest.re + derivative, im: rest.im }.mul(&inverse)
                    },
                )?;
                sum = sum.add(&transform.mul(weight)?)?;
            }
            Ok(vec![sum])
        };
        let error = &(&rule.error * &self.size) * &transforms;
        let sum = rule.sums(amplitude, radius, half, &error, self.mesh.precision)?.swap_remove(0);

        // By Cauchy's estimate, the j-th derivative of a remainder is at most j! (15/radius)^j times its norm.
        let (order, rate) = (self.symbol.power + 1, radius.like(15.0).divided_by(radius)?);
        let (kernel, mut error) = (self.kernel_size(&distances)?, error);
        for j in 0..order {
            let power =
                distances.pow(&radius.like(j as f64 - self.symbol.power as f64 - GROWTH))?;
            error = &error + &(&(&kernel * &power) * &remainders);
            remainders = &(&remainders * &rate) * &radius.like(j as f64 + 1.0);
        }
        Ok(sum.widened(&(&error + &self.response(&remainders, &distances)?)))
    }

    /// The result at the offsets `y` + `half` t, from the disc that starts at `from`.
    pub fn around(
        &mut self,
        piece: usize,
        from: f64,
        y: &Interval,
        half: f64,
    ) -> Result<TaylorModel> {
        let radius = self.mesh.radius_from(piece, from, y, 0.9 * REACH * half)?;
        Ok(self.near(piece, y, &radius, half)? + &self.far(piece, from, y, half)?)
    }

    /// A bound on the offsets 0 <= y <= 2^`edge`, if that is near enough to the piece's start. By
    /// hypothesis, what starts there has no value and no slope at first.
    pub fn near_start(&mut self, piece: usize, edge: i32) -> Result<Option<Interval>> {
        if self.symbol.power > 1 {
            let x = (-self.mesh.starts()[piece].approximate()).exp();
            return Err(Error::argument(
                format!("x = {x:.6e}"),
                "this quantity takes one derivative of F2 more than G does, and is in general infinite here",
            ));
        }
        let top = self.mesh.number(1.0).times_power_of_two(edge);
        if piece == 0 && self.mesh.edge.is_some() {
            let Ok(bounds) = self.mesh.near_one(edge) else { return Ok(None) };
            let (lower, curvatures) = bounds.split_at(2 * self.symbol.inputs);
            // A second derivative like v^(p-1) gives Euler's beta function, which is below 2 (2 + 1/p).
            let p = curvatures.iter().fold(1.0, |p, bound| (bound.order() + 1.0).min(p));
            if p < GROWTH || lower.iter().any(|bound| bound.order() <= 0.0) {
                return Ok(None);
            }
            let size =
                curvatures.iter().fold(top.like(0.0), |sum, bound| &sum + &bound.size_at_edge());
            return self
                .response(&(&size * &(&top.like(2.0) + &top.like(p).recip()?)), &top)
                .map(Some);
        }
        let mut width = power_of_two_below(self.mesh.comfortable_radius(piece, 0.0) / REACH);
        for _ in 0..MAX_HALVINGS {
            if let Some((width, continued, curvature)) = self.beginnings.get(&piece) {
                let t = top.divided_by(&top.like(*width))?.hull(&top.like(0.0));
                return (*t.hi() <= 1)
                    .then(|| Ok(&continued.at(&t) + &self.response(curvature, &top)?))
                    .transpose();
            }
            let attempt = self.beginning(piece, width);
            if !too_wide(&attempt) {
                self.beginnings.insert(piece, attempt?);
            }
            width /= 2.0;
        }
        Err(self.mesh.singular_at(piece, 0.0))
    }

    fn beginning(&mut self, piece: usize, width: f64) -> Result<(f64, TaylorModel, Interval)> {
        let (zero, radius) = (self.mesh.number(0.0), self.mesh.number(REACH * width));
        let (mut differences, mut continued) = (
            self.mesh.values(piece, &zero, &radius, self.mesh.precision)?,
            TaylorModel::zero(self.mesh.precision),
        );
        if let Some(length) = piece.checked_sub(1).and_then(|before| self.mesh.length(before)) {
            let before = self.mesh.values(piece - 1, &length, &radius, self.mesh.precision)?;
            differences = differences
                .into_iter()
                .zip(&before)
                .map(|(after, before)| after - before)
                .collect();
            continued =
                self.around(piece - 1, length.approximate() - REACH * width, &length, width)?;
        }
        // Cauchy's estimate again, with 4 widths to spare.
        let size = differences.iter().fold(zero, |sum, difference| &sum + &difference.bound());
        Ok((width, continued, size.divided_by(&radius.like(8.0 * width * width))?))
    }
}
