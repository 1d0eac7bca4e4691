//! The search for other minima, from seeded starts.

use super::{
    chi2::{Chi2, Logarithmic},
    minimise::{Minimiser, Minimum},
};
use rayon::prelude::*;

/// Minima whose chi² differ by less are not told apart.
pub const DISTINCT: f64 = 0.01;
/// A restart need only find a valley, so its descents are short.
const STEPS: usize = 60;

pub struct Restarts<'a> {
    pub chi2: &'a Chi2<'a>,
    pub minimiser: Minimiser<'a>,
    /// The user's starting values.
    pub start: &'a [f64],
    pub found: &'a Minimum,
}

impl Restarts<'_> {
    /// Where `count` restarts end below the minimum that was found, from the lowest up.
    pub fn lower(&self, count: usize, seed: u32) -> Vec<Vec<f64>> {
        if self.start.is_empty() || self.found.loss < DISTINCT {
            return Vec::new();
        }
        let end = |index: usize| {
            let mut random = fastrand::Rng::with_seed(u64::from(seed) << 32 | index as u64);
            let start = self.minimiser.at(self.start(index, &mut random)?)?;
            let end = self.minimiser.descend(start, STEPS, 0.1 * DISTINCT);
            (end.loss < self.found.loss - DISTINCT).then_some((end.loss, end.values))
        };
        let mut ends: Vec<_> = (0..count).into_par_iter().filter_map(end).collect();
        ends.sort_by(|a, b| a.0.total_cmp(&b.0));
        ends.dedup_by(|a, b| a.0 - b.0 < DISTINCT);
        ends.into_iter().map(|(_, values)| values).collect()
    }

    /// One start in four fits the logarithm of F2: first from the user's values, and then in turn
    /// from these scattered and from small numbers. The others walk one parameter after another away
    /// from the minimum, up and then down.
    fn start(&self, index: usize, random: &mut fastrand::Rng) -> Option<Vec<f64>> {
        let (walk, n) = (index - index / 4, self.start.len());
        if !index.is_multiple_of(4) {
            return self.walked((walk - 1) % n, (walk - 1) / n, random);
        }
        let logarithmic = Minimiser { squares: &Logarithmic(self.chi2), ..self.minimiser };
        let mut scatter = |k: usize| {
            let value = match index {
                0 => self.start[k],
                _ if index.is_multiple_of(8) => 10f64.powf(-2.0 * random.f64()),
                _ if self.start[k] == 0.0 => 2.0 * random.f64() - 1.0,
                _ => self.start[k] * 10f64.powf(2.0 * random.f64() - 1.0),
            };
            self.bounded(k, value)
        };
        let start = (0..20).find_map(|_| logarithmic.at((0..n).map(&mut scatter).collect()))?;
        Some(logarithmic.descend(start, STEPS, 1e-6).values)
    }

    /// Parameter `k` is moved far, and held there while the others adapt: so a restart crosses a
    /// ridge at its lowest.
    fn walked(&self, k: usize, round: usize, random: &mut fastrand::Rng) -> Option<Vec<f64>> {
        let (value, factor) = (self.found.values[k], 4.0 + 4.0 * random.f64());
        let size = value.abs().max(0.1 * self.minimiser.sizes[k]).copysign(value);
        let far = [size * factor, size / factor, -size * factor / 4.0][round % 3];
        let mut values = self.found.values.clone();
        let mut bounds = self.minimiser.bounds.to_vec();
        // Back off towards the minimum until F2 has a value.
        let start = (0..6).find_map(|halvings| {
            values[k] = self.bounded(k, value + (far - value) * 0.5f64.powi(halvings));
            self.minimiser.at(values.clone())
        })?;
        bounds[k] = [start.values[k]; 2];
        let holding = Minimiser { bounds: &bounds, ..self.minimiser };
        Some(holding.descend(start, STEPS / 4, 1.0).values)
    }

    fn bounded(&self, k: usize, value: f64) -> f64 {
        let [lo, hi] = self.minimiser.bounds[k];
        value.clamp(lo, hi)
    }
}
