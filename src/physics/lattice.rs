//! The series for G as a list of shifts in v and their weights, in double precision.

use super::HeavyQuark;

/// The term `weight` H3(v - `shift`), from order `order` of a series.
#[derive(Debug, Clone, Copy)]
pub struct Shifted {
    pub shift: f64,
    pub weight: f64,
    pub order: usize,
}

/// The weights alpha and beta, and the shifts ln eta_c and ln eta_b.
#[derive(Debug, Clone, Copy)]
pub struct Lattice {
    pub weights: [f64; 2],
    pub shifts: [f64; 2],
}

impl Lattice {
    /// A missing quark has weight zero.
    pub fn new(heavy: &[HeavyQuark]) -> Self {
        let mut lattice = Self { weights: [0.0; 2], shifts: [1.0; 2] };
        for (i, quark) in heavy.iter().enumerate() {
            (lattice.weights[i], lattice.shifts[i]) = quark.approximate();
        }
        lattice
    }

    pub fn shift(&self, charm: usize, bottom: usize) -> f64 {
        charm as f64 * self.shifts[0] + bottom as f64 * self.shifts[1]
    }

    /// The terms of Eq. (45) with shifts up to `reach` and weights of at least `cutoff`, and a
    /// bound on the sum of the |weights| left out within the reach.
    ///
    /// A weight of order n has a relative rounding error below (6 n + 1) 2^-53.
    pub fn finite(&self, reach: f64, cutoff: f64) -> (Vec<Shifted>, f64) {
        let [alpha, beta] = self.weights;
        let area = self.shifts.iter().map(|shift| 1.0 + reach / shift).product::<f64>();
        let (mut terms, mut dropped) = (Vec::with_capacity((area as usize / 2).min(8000)), 0.0);
        // The |weights| with k or more powers of beta sum to (beta/(1-alpha))^k / (1-alpha-beta).
        let (mut first, mut rows_left) = (1.0, 1.0 / (1.0 - alpha - beta));
        for k in (0..).take_while(|&k| self.shift(0, k) <= reach) {
            if rows_left < cutoff {
                dropped += rows_left;
                break;
            }
            dropped += self.add_row(&mut terms, k, first, reach, cutoff);
            first *= -beta;
            rows_left *= beta / (1.0 - alpha);
        }
        (terms, dropped * (1.0 + 1e-9))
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
        let (start, mut dropped, mut m, mut order) = (self.shift(0, k), 0.0, 0.0, k);
        loop {
            // The inner loop then calls nothing, and keeps its numbers in registers.
            terms.reserve(1);
            while terms.len() != terms.capacity() {
                let shift = m * self.shifts[0] + start;
                let ratio = self.weights[0] * ((m + 1.0 + k as f64) / (m + 1.0));
                if shift > reach {
                    return dropped;
                } else if weight.abs() >= cutoff {
                    terms.push(Shifted { shift, weight, order });
                } else if ratio < 0.9 {
                    // The ratio only falls from here on.
                    return dropped + weight.abs() / (1.0 - ratio);
                } else {
                    dropped += weight.abs();
                }
                (weight, m, order) = (weight * -ratio, m + 1.0, order + 1);
            }
        }
    }

    /// The terms of Eq. (49) through `order`, with shifts up to `reach`.
    pub fn accelerated(&self, reach: f64, cutoff: f64, order: usize) -> Vec<Shifted> {
        let scale = 1.0 / (1.0 + self.weights[0] + self.weights[1]);
        let [alpha, beta] = self.weights.map(|weight| weight * scale); // Eq. (47)
        let count = |i: usize| ((reach / self.shifts[i]) as usize).min(order) + 1;
        let (columns, rows) = (count(0), if beta > 0.0 { count(1) } else { 1 });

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
