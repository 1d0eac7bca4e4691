//! S1[Phi](v), the integral over u > 0 of (Phi(v) - Phi(v - u)) / (e^u - 1), panel by panel.
//!
//! With e = expm1(v), the kernel is (1 + e') / (e - e'). The subtracted integrand is smooth within
//! a piece, so Gauss's rule takes it; sources with e' <= e/4 are summed as a power series.

use super::{
    basis::{BASIS, Lanes, N, add_scaled, horner, lanes, total},
    mesh::GaussPanel,
};
use crate::number::Number;
use std::collections::VecDeque;

/// 4^-24 is below the rounding of a double, given the margin of a node from a panel's edge.
const MOMENTS: usize = 24;

struct NearPanel {
    piece: usize,
    /// In v, and as an offset in its piece.
    left: f64,
    right: f64,
    left_offset: f64,
    e: Lanes,
    /// Gauss's weights times 1 + e.
    weights: Lanes,
    phi: Lanes,
}

#[derive(Default)]
pub struct Harmonic {
    near: VecDeque<NearPanel>,
    /// The sums of weight Phi (e / `scale`)^n over the far sources.
    moments: [f64; MOMENTS],
    scale: f64,
}

/// The integral of the kernel from `u` to infinity.
#[inline(always)]
fn tail(u: &Lanes) -> crate::Result<Lanes> {
    Ok(u.neg().exp_m1()?.neg().ln()?.neg())
}

impl Harmonic {
    /// S1[Phi] on the next panel. For the first panel of a piece, also the B for which the result
    /// less B ln(offset) is smooth.
    #[inline(always)]
    pub fn advance(
        &mut self,
        piece: usize,
        start: f64,
        panel: &GaussPanel,
        phi: &Lanes,
    ) -> crate::Result<(Lanes, Lanes)> {
        let (half, offsets, basis) = (panel.half(), panel.offsets(), &*BASIS);
        let e = lanes(|i| start + offsets[i]).exp_m1()?;
        while self.near.front().is_some_and(|source| source.e[N - 1] < 0.25 * e[0]) {
            self.retire();
        }
        let ratio = lanes(|i| self.scale / e[i]);
        let far = horner(&self.moments, &ratio);
        let mut sum = lanes(|i| -far[i] / e[i]);
        let mut log = lanes(|i| -phi[i]);

        let mut subtracted_from = panel.left;
        for source in &self.near {
            // What is subtracted from a source is added back through the kernel's exact integral.
            let own = source.piece == piece;
            let width = source.right - source.left;
            let gap = start - source.right;
            let mut reference = [0.0; N];
            if own {
                subtracted_from = subtracted_from.min(source.left_offset);
                reference = *phi;
            } else if gap + panel.left < 0.5 * width {
                // Too near for Gauss's rule alone: subtract the source's polynomial, continued.
                let t = lanes(|i| 1.0 + 2.0 * (gap + offsets[i]) / width);
                let continued = horner(&basis.powers(&source.phi), &t);
                reference = lanes(|i| if t[i] < 2.0 { continued[i] } else { 0.0 });
                let near_end = tail(&lanes(|i| gap + offsets[i]))?;
                let far_end = tail(&lanes(|i| gap + width + offsets[i]))?;
                sum = lanes(|i| sum[i] - reference[i] * (near_end[i] - far_end[i]));
                if gap < 1e-3 * half {
                    add_scaled(&mut log, 1.0, &reference);
                }
            }
            for j in 0..N {
                let quotient = lanes(|i| (reference[i] - source.phi[j]) / (e[i] - source.e[j]));
                add_scaled(&mut sum, source.weights[j], &quotient);
            }
        }

        // The panel itself: the interpolant of the subtracted integrand, up to each node.
        let mut slope = [0.0; N];
        for j in 0..N {
            let difference = lanes(|i| phi[j] - phi[i]);
            slope = lanes(|i| basis.slope[j][i].mul_add(difference[i], slope[i]));
            let quotient =
                lanes(|i| basis.integral[j][i] * difference[i] / ((e[j] - e[i]) + 1e-300));
            add_scaled(&mut sum, half * (1.0 + e[j]), &quotient);
        }
        let rest = tail(&lanes(|i| offsets[i] - subtracted_from))?;
        sum = lanes(|i| sum[i] + basis.integral[i][i] * slope[i] + phi[i] * rest[i]);

        self.near.push_back(NearPanel {
            piece,
            left: start + panel.left,
            right: start + panel.right,
            left_offset: panel.left,
            weights: lanes(|i| half * basis.weights[i] * (1.0 + e[i])),
            e,
            phi: *phi,
        });
        Ok((sum, log))
    }

    /// Moves the oldest near source into the moments.
    #[inline(always)]
    fn retire(&mut self) {
        let Some(source) = self.near.pop_front() else { return };
        let scale = source.e[N - 1];
        let (shrink, ratio) = (self.scale / scale, lanes(|i| source.e[i] / scale));
        let (mut kept, mut terms) = (1.0, lanes(|i| source.weights[i] * source.phi[i]));
        for moment in &mut self.moments {
            *moment = moment.mul_add(kept, total(&terms));
            kept *= shrink;
            terms = lanes(|i| terms[i] * ratio[i]);
        }
        self.scale = scale;
    }
}
