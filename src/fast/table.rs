//! An operator's result at one Q², as polynomials for look-up.

use super::{
    Kernel,
    basis::{BASIS, Lanes, N, estrin, estrin_each, horner, lanes, vectorised},
    doubt::Doubt,
    exponentials::Exponentials,
    filter::RecursiveFilter,
    harmonic::Harmonic,
    mesh::{MIN_OFFSET, MeshedPiece, Mesher},
    registers::{add_products, powers},
};
use crate::{Error, Result};
use pulp::Simd;
use std::ops::Range;

#[derive(Debug, Clone)]
#[repr(C, align(64))]
struct PolynomialCell {
    powers: Lanes,
    /// t is (offset - `centre`) times `stretch`.
    centre: f64,
    stretch: f64,
}

/// Where the cells of one piece are.
#[derive(Debug, Default)]
struct Index {
    start: f64,
    /// Smaller offsets are taken as this one, a power of two.
    lowest: f64,
    /// Where the last cell starts.
    highest: f64,
    /// For each octave, how many bits of an offset choose none of its cells, and what to add to the others.
    octaves: Vec<(u32, u32)>,
}

impl Index {
    #[inline(always)]
    fn offset(&self, v: f64) -> f64 {
        let offset = v - self.start;
        if offset > self.lowest { offset } else { self.lowest }
    }

    /// Adds the next octave, whose 2^`split` cells follow the `first`.
    fn add_octave(&mut self, first: usize, split: u32) {
        let exponent = (self.lowest.to_bits() >> 52) as u32 + self.octaves.len() as u32;
        self.octaves.push((52 - split, (first as u32).wrapping_sub(exponent << split)));
    }

    /// The place of the cell that holds each offset. The loops that call it keep its fields in registers.
    #[inline(always)]
    fn places(&self) -> impl Fn(f64) -> usize {
        let (lowest, highest, octaves) =
            (self.lowest.to_bits() >> 52, self.highest, &self.octaves[..]);
        #[inline(always)]
        move |offset| {
            let bits = (if offset < highest { offset } else { highest }).to_bits();
            let (ignored, base) = octaves[((bits >> 52) - lowest) as usize];
            base.wrapping_add((bits >> ignored) as u32) as usize
        }
    }
}

#[derive(Debug, Default)]
pub struct Table {
    pieces: Vec<Index>,
    cells: Vec<PolynomialCell>,
    /// For each cell, the v at which it starts and its width. Next to a join the width counts as zero.
    extents: Vec<(f64, f64)>,
    /// The v at which the table stops short of its reach, and why.
    obstacle: Option<(f64, Error)>,
    pub doubts: Vec<Doubt>,
    tolerance: f64,
    is_analytic: bool,
    /// Of the panel at work, and what earlier ones pass on.
    noise: [f64; 2],
}

impl Table {
    pub fn new(kernel: &Kernel, mesher: &Mesher) -> Result<Self> {
        let mut table = Self {
            cells: Vec::with_capacity(160),
            extents: Vec::with_capacity(160),
            tolerance: kernel.accuracy(mesher.tolerance),
            is_analytic: mesher.profile.is_analytic(),
            ..Self::default()
        };
        let pieces = mesher.pieces()?;
        match kernel {
            Kernel::Filters(operator) => vectorised(
                #[inline(always)]
                || table.by_filters(RecursiveFilter::new(operator), &pieces),
            )?,
            Kernel::Contour(weighting) => {
                let blocks =
                    weighting.on_contour(mesher.reach.top > super::USUAL.end, [1.0, mesher.a])?;
                // The error of a spline is far above what more cells would mend.
                let tolerance =
                    mesher.tolerance.max(if mesher.profile.is_analytic() { 0.0 } else { 1e-9 });
                vectorised(
                    #[inline(always)]
                    || table.by_exponentials(Exponentials::new(blocks), &pieces, tolerance),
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
                self.noise = [panel.noise, self.noise[1] + panel.noise * panel.half()];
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
    fn by_exponentials(&mut self, mut sum: Exponentials, pieces: &[MeshedPiece], tolerance: f64) {
        for piece in pieces {
            let mut index = Index::default();
            for panel in &piece.panels {
                let (drives, jumps) = sum.drives(panel);
                self.noise = [panel.noise, self.noise[1] + panel.noise * panel.half()];
                // The result is singular at the piece's start, so the first panel is cut into octaves.
                let (is_first, mut left, mut right, mut jumps) =
                    (panel.left == 0.0, panel.left, panel.right, jumps);
                if is_first {
                    right = sum.first_width(&drives, jumps, panel.half(), tolerance);
                }
                while left < panel.right {
                    let part = if is_first {
                        Some(Exponentials::restricted(
                            &drives,
                            left / panel.right,
                            right / panel.right,
                        ))
                    } else {
                        None
                    };
                    let values =
                        sum.advance(part.as_ref().unwrap_or(&drives), jumps, 0.5 * (right - left));
                    if left == 0.0 {
                        index = self.grade(piece.start, right, &values, &[0.0; N]);
                    } else {
                        if is_first {
                            index.add_octave(self.cells.len(), 0);
                        }
                        self.push(piece.start, left, right, &values);
                    }
                    (left, right, jumps) = (right, 2.0 * right, [0.0; 2]);
                }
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
        let (noise, change) =
            (self.noise[0] + self.noise[1] + unresolved, (values[N - 1] - values[0]).abs());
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
        });
        self.extents.push((start + left, width));
    }

    /// Fails if the table stops short of `v`.
    pub fn check(&self, v: &[f64]) -> Result<()> {
        match &self.obstacle {
            Some((end, error)) if v.iter().any(|v| v >= end) => Err(error.clone()),
            _ => Ok(()),
        }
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
            let (a, b) = (horner(&smooth, &t), horner(&log, &t));
            index.add_octave(self.cells.len(), 0);
            let values =
                lanes(|i| b[i].mul_add(octave.mul_add(std::f64::consts::LN_2, in_octave[i]), a[i]));
            self.push(index.start, left, 2.0 * left, &values);
            (left, octave) = (2.0 * left, octave + 1.0);
        }
        self.extents[first] = (index.start, 0.0);
        index
    }

    /// The cell of a `v` within the table's reach, and the piece that it belongs to.
    #[inline(always)]
    fn locate(&self, v: f64) -> (&Index, &PolynomialCell) {
        let later = self.pieces[1..].iter().map(|piece| usize::from(piece.start < v));
        let piece = &self.pieces[later.sum::<usize>()];
        (piece, &self.cells[piece.places()(piece.offset(v))])
    }

    /// The value at a `v` within the table's reach; zero for v <= 0.
    #[inline(always)]
    pub fn at(&self, v: f64) -> f64 {
        let (piece, cell) = self.locate(v);
        let value = estrin(&cell.powers, (piece.offset(v) - cell.centre) * cell.stretch);
        if v > 0.0 { value } else { 0.0 }
    }

    /// Adds weight times the value at `v` - shift to the total of `parts`, for `terms` by rising shift.
    #[inline(always)]
    pub fn add_to<S: Simd>(&self, simd: S, parts: &mut Lanes, v: f64, mut terms: &[(f64, f64)]) {
        let cells = &self.cells[..];
        for piece in self.pieces.iter().rev() {
            let (beyond, lowest, place) = (v - piece.start, piece.lowest, piece.places());
            while let [(shift, weight), rest @ ..] = terms
                && let offset = beyond - shift
                && offset > 0.0
            {
                let offset = if offset > lowest { offset } else { lowest };
                let cell = &cells[place(offset)];
                let t = (offset - cell.centre) * cell.stretch;
                add_products(simd, parts, &cell.powers, &powers(simd, *weight, t));
                terms = rest;
            }
        }
    }

    /// The same values, bit for bit, at 16 positive `v`: side by side if they share a cell.
    #[inline(always)]
    pub fn at_each(&self, v: &Lanes) -> Lanes {
        let ((piece, cell), (_, last)) = (self.locate(v[0]), self.locate(v[N - 1]));
        let (lo, hi) = (v[0].min(v[N - 1]), v[0].max(v[N - 1]));
        if std::ptr::eq(cell, last) && v.iter().fold(true, |all, v| all & (lo <= *v) & (*v <= hi)) {
            return estrin_each(
                &cell.powers,
                &lanes(|i| (piece.offset(v[i]) - cell.centre) * cell.stretch),
            );
        }
        let mut values = *v;
        for value in &mut values {
            *value = self.at(*value);
        }
        values
    }

    /// The cells that meet the open range (`from`, `to`).
    #[inline(always)]
    fn meeting(&self, from: f64, to: f64) -> Range<usize> {
        let first = self.extents.partition_point(|&(left, _)| left < from).saturating_sub(1);
        let is_before = self
            .extents
            .get(first)
            .is_some_and(|&(left, width)| left < from && left + width <= from);
        first + usize::from(is_before)..self.extents.partition_point(|&(left, _)| left < to)
    }

    /// The narrowest cell that meets the open range (`from`, `to`): on any part of the range that
    /// is no wider, the result is a polynomial to within the tolerance.
    #[inline(always)]
    pub fn resolution(&self, from: f64, to: f64) -> f64 {
        // Widths are not negative, so their bits are in their order.
        let widths = self.extents.get(self.meeting(from, to)).unwrap_or_default().iter();
        widths.map(|extent| extent.1.to_bits()).min().map_or(f64::INFINITY, f64::from_bits)
    }

    /// How far a polynomial in 2 (v - `centre`)/`width` lies from the result within `width` of `centre`,
    /// at the ends of that range and the middles of its cells.
    #[inline(always)]
    pub fn deviation(&self, centre: f64, width: f64, powers: &Lanes) -> f64 {
        let (from, to) = (centre - width, centre + width);
        let cells = self.meeting(from, to);
        if cells.end > self.cells.len() {
            return f64::INFINITY;
        }
        let at_end = |v: f64, t: f64| (estrin(powers, t) - self.at(v)).abs();
        let mut largest = [at_end(from, -2.0).max(at_end(to, 2.0)); N];
        for first in cells.clone().step_by(N) {
            let place = |i: usize| (first + i).min(cells.end - 1);
            let t = lanes(|i| {
                (2.0 * (self.extents[place(i)].0 - centre) + self.extents[place(i)].1) / width
            });
            let (values, own) = (horner(powers, &t), lanes(|i| self.cells[place(i)].powers[0]));
            largest = lanes(|i| {
                if t[i].abs() <= 2.0 {
                    largest[i].max((values[i] - own[i]).abs())
                } else {
                    largest[i]
                }
            });
        }
        largest.into_iter().fold(0.0, f64::max)
    }
}
