//! Polynomials on a box, whose coordinate t runs from -1 to 1, held by their derivatives at its centre.

use super::basis::{Aligned, Lanes, Matrix, N, apply, lanes, matrix};
use std::{f64::consts::PI, sync::LazyLock};

pub static TAYLOR: LazyLock<Taylor> = LazyLock::new(Taylor::new);

pub struct Taylor {
    pub inverse_factorials: Lanes,
    /// Derivatives at the centre to those at the centre of the left and the right half.
    pub to_half: [Matrix; 2],
    /// The sums of weight (-t)^n/n! over a half to those over the box.
    pub from_half: [Matrix; 2],
    /// Chebyshev's, which serve the ends of a range as well as its middle.
    pub nodes: Lanes,
    to_chebyshev: Matrix,
    /// Chebyshev coefficients to derivatives in 2t.
    pub to_derivatives: Matrix,
}

impl Taylor {
    fn new() -> Self {
        let inverse_factorials = lanes(|n| 1.0 / (1..=n as u64).product::<u64>() as f64);
        let shifted = |centre: f64, n: usize, j: usize| {
            let term = |k: usize| centre.powi(k as i32) * inverse_factorials[k] / (1 << j) as f64;
            n.checked_sub(j).map_or(0.0, term)
        };
        // T_n at node i; the angle is reduced exactly.
        let wave =
            |n: usize, i: usize| (PI * (n * (2 * i + 1) % (4 * N)) as f64 / (2 * N) as f64).cos();
        let mut derivatives = [[0.0; N]; N];
        (derivatives[0][0], derivatives[1][1]) = (1.0, 0.5);
        for n in 2..N {
            let raised = |k: usize| k as f64 * derivatives[n - 1][k.saturating_sub(1)];
            derivatives[n] = lanes(|k| raised(k) - derivatives[n - 2][k]);
        }
        Self {
            inverse_factorials,
            to_half: [-0.5, 0.5].map(|centre| matrix(|n| lanes(|j| shifted(centre, n, j)))),
            from_half: [0.5, -0.5].map(|centre| matrix(|j| lanes(|n| shifted(centre, n, j)))),
            nodes: lanes(|i| wave(1, i)),
            to_chebyshev: matrix(|i| lanes(|n| wave(n, i) * (n + 1).min(2) as f64 / N as f64)),
            to_derivatives: Aligned(derivatives),
        }
    }

    /// From the values at the nodes. Taking out a middle value first keeps its rounding from the rest.
    #[inline(always)]
    pub fn chebyshev(&self, values: &Lanes) -> Lanes {
        let mut coefficients = apply(&self.to_chebyshev, &lanes(|i| values[i] - values[N / 2]));
        coefficients[0] += values[N / 2];
        coefficients
    }
}
