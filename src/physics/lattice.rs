//! The series for G as a list of shifts in v and their weights, in double precision.

use super::HeavyQuark;

/// Each order rounds a weight four times: alpha itself, a quotient and two products. The fifth covers
/// the products of those errors, and that alpha was rounded to 64 bits first.
const ROUNDINGS_PER_ORDER: usize = 5;
/// A row ends at a small weight if the ratio to the next is below this.
const TAIL_RATIO: f64 = 0.9;
/// Covers the rounding of a sum of |weights|, which is relative. Each is off by at most 2^-53 times
/// 10 for each order, and 50 for the difference 1 - alpha - beta or 1 - ratio; the sum adds one for
/// each order. Doubles underflow before an order of 10^4, so this is far more than all of that.
const SUM_SAFETY: f64 = 1.0 + 1e-9;

/// The term `weight` H3(v - `shift`), from order `order` of a series.
#[derive(Debug, Clone, Copy)]
pub struct Shifted {
    pub shift: f64,
    pub weight: f64,
    pub order: usize,
}

impl Shifted {
    /// A bound on the rounding of a weight from [`Lattice::finite`].
    pub fn rounding(&self) -> f64 {
        self.weight.abs() * (ROUNDINGS_PER_ORDER * self.order) as f64 * (f64::EPSILON / 2.0)
    }
}

/// What one heavy quark contributes to Eq. (44): alpha and ln eta_c, or beta and ln eta_b.
#[derive(Debug, Clone, Copy)]
pub struct Step {
    pub weight: f64,
    pub shift: f64,
}

/// The weight and the shift of each of the scheme's heavy quarks.
#[derive(Debug, Clone, Copy)]
pub struct Lattice {
    pub charm: Step,
    pub bottom: Step,
}

impl Lattice {
    /// A missing quark has weight zero.
    pub fn new(heavy: &[HeavyQuark]) -> Self {
        let mut quarks = heavy.iter().map(HeavyQuark::approximate);
        let mut next = || {
            let (weight, shift) = quarks.next().unwrap_or((0.0, 1.0));
            Step { weight, shift }
        };
        Self { charm: next(), bottom: next() }
    }

    /// The shift after `m` steps of charm and `k` of bottom.
    pub fn shift(&self, m: usize, k: usize) -> f64 {
        let Self { charm, bottom } = *self;
        m as f64 * charm.shift + k as f64 * bottom.shift
    }

    /// The terms of Eq. (45) with shifts up to `reach` and weights of at least `cutoff`, and a
    /// bound on the sum of the |weights| left out within the reach.
    pub fn finite(&self, reach: f64, cutoff: f64) -> (Vec<Shifted>, f64) {
        let alpha = self.charm.weight;
        let beta = self.bottom.weight;
        let area = (1.0 + reach / self.charm.shift) * (1.0 + reach / self.bottom.shift);
        let mut terms = Vec::with_capacity((area as usize / 2).min(8000));
        let mut dropped = 0.0;
        let mut first = 1.0;
        // The |weights| with k or more powers of beta sum to (beta/(1-alpha))^k / (1-alpha-beta).
        let mut rows_left = 1.0 / (1.0 - alpha - beta);
        for k in (0..).take_while(|&k| self.shift(0, k) <= reach) {
            if rows_left < cutoff {
                dropped += rows_left;
                break;
            }
            dropped += self.add_row(&mut terms, k, first, reach, cutoff);
            first *= -beta;
            rows_left *= beta / (1.0 - alpha);
        }
        (terms, dropped * SUM_SAFETY)
    }

    /// Adds the terms with `k` powers of beta, of which the first has this `weight`, and returns
    /// a bound on the |weights| left out.
    fn add_row(
        &self,
        terms: &mut Vec<Shifted>,
        k: usize,
        mut weight: f64,
        reach: f64,
        cutoff: f64,
    ) -> f64 {
        let charm = self.charm;
        let start = self.shift(0, k);
        let mut dropped = 0.0;
        let mut m = 0.0;
        let mut order = k;
        loop {
            // The inner loop then calls nothing, and keeps its numbers in registers.
            terms.reserve(1);
            while terms.len() != terms.capacity() {
                let shift = m * charm.shift + start;
                let ratio = charm.weight * ((m + 1.0 + k as f64) / (m + 1.0));
                if shift > reach {
                    return dropped;
                } else if weight.abs() >= cutoff {
                    terms.push(Shifted { shift, weight, order });
                } else if ratio < TAIL_RATIO {
                    // The ratio only falls from here on.
                    return dropped + weight.abs() / (1.0 - ratio);
                } else {
                    dropped += weight.abs();
                }
                weight *= -ratio;
                m += 1.0;
                order += 1;
            }
        }
    }

    /// The terms of Eq. (49) through `order`, with shifts up to `reach`.
    pub fn accelerated(&self, reach: f64, cutoff: f64, order: usize) -> Vec<Shifted> {
        let Self { charm, bottom } = *self;
        let scale = 1.0 / (1.0 + charm.weight + bottom.weight);
        let (alpha, beta) = (charm.weight * scale, bottom.weight * scale); // Eq. (47)
        let count = |step: Step| ((reach / step.shift) as usize).min(order) + 1;
        let columns = count(charm);
        let rows = if beta > 0.0 { count(bottom) } else { 1 };

        // Horner's rule in X = alpha'(1 - T_c) + beta'(1 - T_b), on a table of powers of T_c, T_b.
        let mut table = vec![vec![0.0; columns]; rows];
        for step in 0..=order {
            for k in (0..rows.min(step + 1)).rev() {
                for m in (0..columns.min(step + 1 - k)).rev() {
                    let charm = if m > 0 { table[k][m - 1] } else { 0.0 };
                    let bottom = if k > 0 { table[k - 1][m] } else { 0.0 };
                    let next = (alpha + beta) * table[k][m] - alpha * charm - beta * bottom;
                    // Subnormal numbers would slow this down a hundredfold.
                    table[k][m] = if next.abs() > 1e-200 { next } else { 0.0 };
                }
            }
            table[0][0] += scale;
        }
        let mut terms = Vec::new();
        for (k, row) in table.iter().enumerate() {
            for (m, &weight) in row.iter().enumerate() {
                if weight.abs() >= cutoff && self.shift(m, k) <= reach {
                    terms.push(Shifted { shift: self.shift(m, k), weight, order: m + k });
                }
            }
        }
        terms
    }
}
