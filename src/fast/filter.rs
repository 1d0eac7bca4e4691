//! The filters of an operator: R and Phi at the nodes, by a recurrence from panel to panel.

use super::{
    basis::{BASIS, Lanes, N, apply, lanes, total},
    mesh::GaussPanel,
};
use crate::paper::{Filter, Operator};
use num_complex::Complex64;

/// The convolution with exp(`root` v), for one pole of the filters.
struct Pole {
    root: Complex64,
    /// For R and for Phi: the residues that multiply F2 and (dF2/dlnQ²)/a.
    residues: [[Complex64; 2]; 2],
    states: [Complex64; 2],
    /// exp(`root` (v - left)) at the nodes of a panel of this half width, and at its end.
    half: f64,
    growth: [Lanes; 2],
    across: Complex64,
}

pub struct RecursiveFilter {
    operator: &'static Operator,
    modes: Vec<Pole>,
}

impl RecursiveFilter {
    pub fn new(operator: &'static Operator) -> Self {
        let [d0, d1] = operator.denominator.map(f64::from);
        let spread = Complex64::from(d1 * d1 - 4.0 * d0).sqrt();
        // One of two conjugate poles, taken twice, gives the real part of both.
        let (signs, copies): (&[f64], f64) =
            if spread.im == 0.0 { (&[1.0, -1.0], 1.0) } else { (&[1.0], 2.0) };
        let mode = |sign: &f64| {
            let root = 0.5 * (sign * spread - d1);
            let residue = |filter: &Filter| {
                copies * (filter.memory[0].to_f64() + filter.memory[1].to_f64() * root)
                    / (sign * spread)
            };
            let zero = Complex64::ZERO;
            let residues = [
                [residue(&operator.on_f2), residue(&operator.on_evolution)],
                [residue(&operator.under_harmonic), zero],
            ];
            Pole {
                root,
                residues,
                states: [zero; 2],
                half: 0.0,
                growth: [[0.0; N]; 2],
                across: zero,
            }
        };
        Self { operator, modes: signs.iter().map(mode).collect() }
    }

    /// R and Phi on the next panel.
    #[inline(always)]
    pub fn advance(&mut self, panel: &GaussPanel) -> [Lanes; 2] {
        let [f2, evolution, f2_slope, evolution_slope] = &panel.values;
        let [[f0, f1], [e0, e1], [h0, h1]] =
            [self.operator.on_f2, self.operator.on_evolution, self.operator.under_harmonic]
                .map(|filter| filter.local.map(|ratio| ratio.to_f64()));
        let mut results = [
            lanes(|i| f0 * f2[i] + f1 * f2_slope[i] + e0 * evolution[i] + e1 * evolution_slope[i]),
            lanes(|i| h0 * f2[i] + h1 * f2_slope[i]),
        ];
        let (half, basis) = (panel.half(), &*BASIS);
        for mode in &mut self.modes {
            if mode.half != half {
                // The nodes are symmetric, so half of the exponentials are quotients.
                (mode.half, mode.across) = (half, (mode.root * (2.0 * half)).exp());
                for i in 0..N / 2 {
                    let early = (mode.root * (half * (1.0 + basis.nodes[i]))).exp();
                    let late = mode.across / early;
                    (mode.growth[0][i], mode.growth[1][i]) = (early.re, early.im);
                    (mode.growth[0][N - 1 - i], mode.growth[1][N - 1 - i]) = (late.re, late.im);
                }
            }
            let [re, im] = &mode.growth;
            let scale = lanes(|i| half / (re[i] * re[i] + im[i] * im[i]));
            for ((result, state), [on_f2, on_evolution]) in
                results.iter_mut().zip(&mut mode.states).zip(mode.residues)
            {
                let drive_re =
                    lanes(|i| (on_f2.re * f2[i] + on_evolution.re * evolution[i]) * scale[i]);
                let drive_im =
                    lanes(|i| (on_f2.im * f2[i] + on_evolution.im * evolution[i]) * scale[i]);
                let undamped_re = lanes(|i| drive_re[i] * re[i] + drive_im[i] * im[i]);
                let undamped_im = lanes(|i| drive_im[i] * re[i] - drive_re[i] * im[i]);
                let (sum_re, sum_im) =
                    (apply(&basis.integral, &undamped_re), apply(&basis.integral, &undamped_im));
                *result = lanes(|i| {
                    result[i] + (state.re + sum_re[i]) * re[i] - (state.im + sum_im[i]) * im[i]
                });
                let whole = Complex64::new(
                    total(&lanes(|i| basis.weights[i] * undamped_re[i])),
                    total(&lanes(|i| basis.weights[i] * undamped_im[i])),
                );
                *state = (*state + whole) * mode.across;
            }
        }
        results
    }
}
