//! An operator's result at one Q², as polynomials for look-up.

mod build;
mod near;

use super::{
    basis::{Lanes, N, estrin, estrin_each, horner, lanes},
    doubt::{Carried, Doubt, Floor},
};
use crate::{Error, Result};
use std::ops::Range;

#[derive(Debug, Clone)]
#[repr(C, align(64))]
struct PolynomialCell {
    powers: Lanes,
    /// t is (offset - `centre`) times `stretch`.
    centre: f64,
    stretch: f64,
    /// The largest offset that lies below the cell.
    floor: f64,
}

/// The start of a piece, where the result is A + B ln(offset/`width`).
#[derive(Debug, Default)]
struct FirstCell {
    width: f64,
    /// A and B, in powers of 2 offset/`width` - 1.
    smooth: Lanes,
    log: Lanes,
}

/// Where the cells of one piece are.
#[derive(Debug, Default)]
struct Index {
    start: f64,
    first: FirstCell,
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

    /// The place of the cell that holds this `offset`, which is at least the lowest.
    #[inline(always)]
    fn place(&self, offset: f64) -> usize {
        let bits = (if offset < self.highest { offset } else { self.highest }).to_bits();
        let (ignored, base) = self.octaves[((bits >> 52) - (self.lowest.to_bits() >> 52)) as usize];
        base.wrapping_add((bits >> ignored) as u32) as usize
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
    pub floor: Floor,
    tolerance: f64,
    is_analytic: bool,
    noise: Carried,
}

impl Table {
    /// Fails if the table stops short of `v`.
    pub fn check(&self, v: &[f64]) -> Result<()> {
        match &self.obstacle {
            Some((end, error)) if v.iter().any(|v| v >= end) => Err(error.clone()),
            _ => Ok(()),
        }
    }

    /// The cell of a `v` within the table's reach, and the piece that it belongs to.
    #[inline(always)]
    fn locate(&self, v: f64) -> (&Index, &PolynomialCell) {
        let later = self.pieces[1..].iter().map(|piece| usize::from(piece.start < v));
        let piece = &self.pieces[later.sum::<usize>()];
        (piece, &self.cells[piece.place(piece.offset(v))])
    }

    /// The value at a `v` within the table's reach; zero for v <= 0.
    #[inline(always)]
    pub fn at(&self, v: f64) -> f64 {
        let (piece, cell) = self.locate(v);
        let value = estrin(&cell.powers, (piece.offset(v) - cell.centre) * cell.stretch);
        if v > 0.0 { value } else { 0.0 }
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
