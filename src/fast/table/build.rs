//! Fills a table with the result of a kernel, panel by panel.

use super::{FirstCell, Index, PolynomialCell, Table};
use crate::{
    Result,
    fast::{
        Kernel, USUAL, Weights,
        basis::{BASIS, Lanes, N, estrin, horner, lanes, vectorised},
        doubt::{ContourLoss, Doubt, Floor},
        exponentials::Exponentials,
        filter::RecursiveFilter,
        harmonic::Harmonic,
        mesh::{MIN_OFFSET, MeshedPiece, Mesher},
    },
};

impl Table {
    pub fn new(kernel: &Kernel, weights: &Weights, mesher: &Mesher) -> Result<Self> {
        let tolerance = kernel.accuracy(mesher.tolerance);
        let is_analytic = mesher.profile.is_analytic();
        let mut table = Self {
            cells: Vec::with_capacity(160),
            extents: Vec::with_capacity(160),
            tolerance,
            // No tolerance is promised for an F2 that is interpolated.
            floor: Floor::above(if is_analytic { tolerance } else { f64::INFINITY }),
            is_analytic,
            ..Self::default()
        };
        let pieces = mesher.pieces()?;
        match kernel {
            Kernel::Filters(operator) => vectorised(
                #[inline(always)]
                || table.by_filters(RecursiveFilter::new(operator), &pieces),
            )?,
            Kernel::Contour(weighting) => {
                let is_far = mesher.reach.top > USUAL.end;
                let loss = match weighting.symbol.power {
                    _ if is_far => ContourLoss::Far,
                    1 => ContourLoss::Usual,
                    _ => ContourLoss::Fine,
                };
                let weigh = || weighting.on_contour(is_far, [1.0, mesher.inverse_a]);
                let blocks = weights[usize::from(is_far)].get_or_init(weigh).clone()?;
                // The error of a spline is far above what more cells would mend.
                let tolerance = mesher.tolerance.max(if is_analytic { 0.0 } else { 1e-9 });
                vectorised(
                    #[inline(always)]
                    || table.by_exponentials(Exponentials::new(blocks), &pieces, tolerance, loss),
                );
            }
        }
        if let Some(MeshedPiece { start, panels, obstacle: Some(error), .. }) = pieces.last() {
            let end = start + panels[panels.len() - 1].right;
            table.obstacle = Some((end, error.clone()));
            table.extents.push((end, 0.0));
        }
        Ok(table)
    }

    #[inline(always)]
    fn by_filters(&mut self, mut filter: RecursiveFilter, pieces: &[MeshedPiece]) -> Result<()> {
        let mut harmonic = Harmonic::default();
        for (number, piece) in pieces.iter().enumerate() {
            let mut index = Index::default();
            for panel in &piece.panels {
                let [regular, phi] = filter.advance(panel);
                let (nonlocal, log) = harmonic.advance(number, piece.start, panel, &phi)?;
                let values = lanes(|i| regular[i] + nonlocal[i]);
                self.noise.advance(panel.noise, panel.half());
                self.floor.add_filtered(piece.start, panel);
                if panel.left > 0.0 {
                    self.push(piece.start, panel.left, panel.right, &values);
                } else {
                    index = self.grade(piece.start, panel.right, &values, &log);
                }
            }
            self.close(index, piece);
        }
        Ok(())
    }

    #[inline(always)]
    fn by_exponentials(
        &mut self,
        mut sum: Exponentials,
        pieces: &[MeshedPiece],
        tolerance: f64,
        loss: ContourLoss,
    ) {
        for piece in pieces {
            let mut index = Index::default();
            for panel in &piece.panels {
                let sources = Exponentials::sources(panel);
                self.noise.advance(panel.noise, panel.half());
                // The result is singular at the piece's start, so the first panel is cut into octaves.
                let is_first = panel.left == 0.0;
                let (mut left, mut right) = (panel.left, panel.right);
                if is_first {
                    right = sum.first_width(&sources, panel.half(), tolerance);
                }
                while left < panel.right {
                    let part = if is_first {
                        Some(Exponentials::restricted(
                            &sources,
                            left / panel.right,
                            right / panel.right,
                        ))
                    } else {
                        None
                    };
                    let values =
                        sum.advance(part.as_ref().unwrap_or(&sources), 0.5 * (right - left));
                    if left == 0.0 {
                        index = self.grade(piece.start, right, &values, &[0.0; N]);
                    } else {
                        if is_first {
                            index.add_octave(self.cells.len(), 0);
                        }
                        self.push(piece.start, left, right, &values);
                    }
                    (left, right) = (right, 2.0 * right);
                }
                self.floor.add_summed(piece.start, panel, sum.magnitude(), loss);
            }
            self.close(index, piece);
        }
    }

    /// Adds the piece's octaves beyond its first panel to its index.
    fn close(&mut self, mut index: Index, piece: &MeshedPiece) {
        let mut first = self.cells.len() + 1 - piece.panels.len();
        for &split in &piece.splits {
            index.add_octave(first, split);
            first += 1 << split;
        }
        index.highest = match &piece.panels[..] {
            [_, .., last] => last.left,
            all => 0.5 * all[0].right,
        };
        self.pieces.push(index);
    }

    #[inline(always)]
    fn push(&mut self, start: f64, left: f64, right: f64, values: &Lanes) {
        let (powers, width) = (BASIS.powers(values), right - left);
        // A last Legendre coefficient that is not small shows that the result is no polynomial here.
        let unresolved = if self.is_analytic {
            0.3 * (powers[N - 1] / BASIS.legendre_to_powers[N - 1][N - 1]).abs()
        } else {
            0.0
        };
        let (noise, change) = (self.noise.total() + unresolved, (values[N - 1] - values[0]).abs());
        let doubt = Doubt { left: start + left, right: start + right, noise, change, width };
        if doubt.error(f64::EPSILON * doubt.right.max(1.0))
            > self.tolerance * powers[0].abs().max(1.0)
        {
            self.doubts.push(doubt);
        }
        self.cells.push(PolynomialCell {
            powers,
            centre: 0.5 * (left + right),
            stretch: 2.0 / width,
            floor: left.next_down(),
        });
        self.extents.push((start + left, width));
    }

    /// Spreads a piece's first cell, where the result is A + B ln y, over octaves of y.
    #[inline(never)]
    fn grade(&mut self, start: f64, width: f64, values: &Lanes, log: &Lanes) -> Index {
        vectorised(
            #[inline(always)]
            || self.graded(start, width, values, log),
        )
    }

    #[inline(always)]
    fn graded(&mut self, start: f64, width: f64, values: &Lanes, log: &Lanes) -> Index {
        let basis = &*BASIS;
        let mut index = Index { start, lowest: (width / 16.0).min(MIN_OFFSET), ..Index::default() };
        let logarithms = basis.nodes.map(|t| (0.5 + 0.5 * t).ln());
        let smooth = basis.powers(&lanes(|i| values[i] - log[i] * logarithms[i]));
        let mut log = basis.powers(log);
        if index.start > 0.0 {
            // B(0) is zero by hypothesis, and ln y would magnify its rounding.
            log[0] -= estrin(&log, -1.0);
        }
        let in_octave = basis.nodes.map(|t| (1.5 + 0.5 * t).ln());
        let first = self.cells.len();
        let mut left = index.lowest;
        let mut octave = (left / width).log2().round();
        while left < width {
            let stretch = 2.0 * left / width;
            let t = lanes(|i| (1.5 + 0.5 * basis.nodes[i]).mul_add(stretch, -1.0));
            let (regular, on_log) = (horner(&smooth, &t), horner(&log, &t));
            index.add_octave(self.cells.len(), 0);
            let values = lanes(|i| {
                on_log[i].mul_add(octave.mul_add(std::f64::consts::LN_2, in_octave[i]), regular[i])
            });
            self.push(index.start, left, 2.0 * left, &values);
            (left, octave) = (2.0 * left, octave + 1.0);
        }
        index.first = FirstCell { width, smooth, log };
        self.extents[first] = (index.start, 0.0);
        index
    }
}
