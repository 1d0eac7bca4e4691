//! A symbol's inverse transforms at one Q², built as they are asked for.

use super::{
    hyperbola::{Quadrature, Window},
    response::{Expansion, Moments, Rule},
    sector::{Analytic, Sector, VERTEX},
    shared::{SharedWork, key},
};
use crate::{
    Result,
    certified::{far_field::LAST_PART, mesh::few_bits},
    number::{Interval, TOO_WIDE, TaylorModel, power_of_two_below},
    physics::{Symbol, Theory},
};
use std::{collections::HashMap, sync::Arc};

/// Below u = 1, one rule serves so many octaves, and above it lengths of u up to multiples of this.
const OCTAVES_OF_A_RULE: i32 = 3;
const LENGTH_OF_A_RULE: f64 = 12.0;
/// The starts of ranges lie no further apart than this, and a panel with a cell spans less than the rest.
const COARSEST_GRAIN: f64 = 2.0;
const LONGEST_RANGE: f64 = 8.0;
/// A rule aims at so many bits fewer than the Taylor models have, which lose more to their rounding.
const LOST_BITS: u32 = 3;

/// The moments for polynomials that start `radius` before a cell of this `half` width, by input.
#[derive(Debug, Clone)]
struct Near {
    radius: Interval,
    half: f64,
    moments: Arc<[Moments]>,
}

#[derive(Debug, Clone)]
pub struct Kernels {
    symbol: &'static Symbol,
    theory: Theory,
    shared: Arc<SharedWork>,
    pub analytic: Analytic,
    pub precision: u32,
    rules: Vec<(Window, Arc<[Rule]>)>,
    /// The symbol's scalars, by their precision.
    scalars: HashMap<u32, Vec<Interval>>,
    /// K_0 for each input on a range of u, by the bits of its lower end.
    ranges: HashMap<u64, Arc<[TaylorModel]>>,
    near: Vec<Near>,
}

impl Kernels {
    pub fn new(
        symbol: &'static Symbol,
        theory: &Theory,
        shared: &Arc<SharedWork>,
        analytic: Analytic,
        precision: u32,
    ) -> Self {
        Self {
            analytic,
            symbol,
            theory: theory.clone(),
            shared: shared.clone(),
            precision,
            rules: Vec::new(),
            scalars: HashMap::new(),
            ranges: HashMap::new(),
            near: Vec::new(),
        }
    }

    fn window(&self, lo: f64, hi: f64, sigma: f64) -> Window {
        Window { lo, hi, sigma, bits: self.precision - LOST_BITS }
    }

    fn rules(&mut self, window: Window) -> Result<Arc<[Rule]>> {
        if let Some((_, rules)) = self.rules.iter().find(|(known, _)| *known == window) {
            return Ok(rules.clone());
        }
        let sector = self.analytic.sector;
        let key =
            key(self.symbol, sector, [window.lo, window.hi, window.sigma, window.bits.into()]);
        let quadrature =
            self.shared.quadratures.get(key, || Quadrature::new(self.symbol, sector, window))?;
        let precision = quadrature.precision.next_multiple_of(64);
        if !self.scalars.contains_key(&precision) {
            let scalars = self.symbol.scalars(&self.theory.enclosed_scalars(precision)?)?;
            self.scalars.insert(precision, scalars);
        }
        let scalars = &self.scalars[&precision];
        let rules: Arc<[Rule]> =
            Rule::for_inputs(self.symbol, scalars, &self.analytic, &quadrature, window)?.into();
        self.rules.push((window, rules.clone()));
        Ok(rules)
    }

    /// K_0 for each input at `u` + `scale` t, to `precision` bits.
    pub fn at(
        &mut self,
        u: &Interval,
        scale: &Interval,
        precision: u32,
    ) -> Result<Vec<TaylorModel>> {
        // The ranges overlap so widely that one holds the span.
        let span = (u + scale.symmetric()).doubles();
        let octave = power_of_two_below(span.lo.max(f64::MIN_POSITIVE));
        let grain = (octave / self.analytic.sector.starts_per_octave).min(COARSEST_GRAIN);
        let lo = (span.lo / grain).floor() * grain;
        let hi = (self.range_ratio() * lo).min(lo + LONGEST_RANGE);
        if !(lo > 0.0 && span.hi <= hi) {
            return Err(TOO_WIDE);
        }
        let centre = Interval::of(self.precision + 32, 0.5 * (lo + hi));
        let half = 0.5 * (hi - lo);
        if !self.ranges.contains_key(&lo.to_bits()) {
            let one = [centre.like(1.0)];
            let window = self.window_around(lo, hi);
            let rules = self.rules(window)?;
            // The window follows from the range and the bits.
            let key = key(self.symbol, self.analytic.sector, [lo, hi, window.bits.into()]);
            let about =
                self.shared.expansions.get(key, || Expansion::new(&rules[0], &centre, half))?;
            let kernel = |rule: &Rule| Ok(rule.moments(&about, 0)?.response(&one, self.precision));
            let kernels = rules.iter().map(kernel).collect::<Result<_>>()?;
            self.ranges.insert(lo.to_bits(), kernels);
        }
        let (middle, share) = ((u - centre) / half, scale / half);
        let part = |kernel: &TaylorModel| kernel.rounded(precision).restricted(&middle, &share);
        Ok(self.ranges[&lo.to_bits()].iter().map(part).collect())
    }

    /// The ratio of the ends of a range, rounded up to a short number.
    fn range_ratio(&self) -> f64 {
        let Sector { separation, starts_per_octave, .. } = self.analytic.sector;
        let share = LAST_PART * separation;
        let ratio = (1.0 + starts_per_octave.recip()) * (1.0 + share) / (1.0 - share);
        (16.0 * ratio).ceil() / 16.0
    }

    /// A window that holds the range from `lo` to `hi`, and its neighbours too.
    fn window_around(&self, lo: f64, hi: f64) -> Window {
        if lo >= 1.0 {
            return self.window(1.0, LENGTH_OF_A_RULE * (hi / LENGTH_OF_A_RULE).ceil(), VERTEX);
        }
        let octave = Interval::of(53, lo).magnitude() - 1;
        let from = 2f64.powi(octave.div_euclid(OCTAVES_OF_A_RULE) * OCTAVES_OF_A_RULE);
        let to = from * 2f64.powi(OCTAVES_OF_A_RULE) * self.range_ratio();
        assert!(from <= lo && hi <= to, "the window must hold the range");
        self.window(from, to, VERTEX)
    }

    /// For each input, the moments about u = `radius` + `half` t, of at least this `degree`.
    pub fn near(&mut self, radius: &Interval, half: f64, degree: usize) -> Result<Arc<[Moments]>> {
        let serves = |near: &&Near| {
            let is_same = (near.radius.lo(), near.radius.hi()) == (radius.lo(), radius.hi());
            is_same && near.half == half && near.moments[0].degree >= degree
        };
        if let Some(near) = self.near.iter().find(serves) {
            return Ok(near.moments.clone());
        }
        let span = (radius + radius.like(half).symmetric()).doubles();
        // `few_bits` rounds down, by less than a sixteenth.
        let (lo, hi) = (few_bits(span.lo), few_bits(1.125 * span.hi));
        // So far out, 1/s^k outweighs the growth of the polynomials' derivatives.
        let sigma = (0.25 * f64::from(self.precision) / lo).max(VERTEX);
        // Cells of this width that lie nearer to x = 1 have longer polynomials, of up to two terms a bit.
        let degree = (degree + degree / 4).max(2 * self.precision as usize);
        let rules = self.rules(self.window(lo, hi, sigma))?;
        let about = Expansion::new(&rules[0], radius, half)?;
        let moments: Result<Arc<[Moments]>> =
            rules.iter().map(|rule| rule.moments(&about, degree)).collect();
        let near = Near { radius: radius.clone(), half, moments: moments? };
        self.near.push(near.clone());
        Ok(near.moments)
    }
}
