//! A table summed over a run of shifts, eight at a time.

use super::{Index, Table};
use crate::{
    fast::{
        registers::{Eight, WIDE, add_products, differences, polynomial},
        shifts::SortedShifts,
    },
    number::ln_of_normal,
};
use pulp::Simd;
use std::{array::from_fn, ops::Range};

impl Table {
    /// Adds weight times the value at `v` - shift to the total of `parts`, for this `run` of `terms`.
    #[inline(always)]
    pub fn add_run<S: Simd>(
        &self,
        simd: S,
        parts: &mut Eight,
        v: f64,
        terms: &SortedShifts,
        mut run: Range<usize>,
    ) {
        let cells = &self.cells[..];
        for piece in self.pieces.iter().rev() {
            let (beyond, width) = (v - piece.start, piece.first.width);
            let mut offset = beyond - terms.shifts[run.start];
            // The offsets fall, so each step takes those that share a cell, and goes down.
            let mut place = if offset >= width { piece.place(offset) } else { 0 };
            while offset >= width {
                let (cell, [shifts, weights]) = (&cells[place], terms.eight(run.start));
                let (y, count) = differences(simd, beyond, shifts, cell.floor, cell.floor);
                let t = from_fn(|i| (y[i] - cell.centre) * cell.stretch);
                let values = polynomial(simd, &cell.powers, &t);
                if take(simd, parts, &mut run, count, weights, &values) {
                    return;
                }
                offset = beyond - terms.shifts[run.start];
                place -= usize::from(count < WIDE);
                if count == 0 && offset >= width {
                    place = piece.place(offset);
                }
            }
            while offset > 0.0 {
                let [shifts, weights] = terms.eight(run.start);
                let (y, count) = differences(simd, beyond, shifts, 0.0, piece.lowest);
                if take(simd, parts, &mut run, count, weights, &near_start(simd, piece, &y)) {
                    return;
                }
                offset = beyond - terms.shifts[run.start];
            }
        }
    }
}

/// The values at offsets `y` in a piece's first cell, whichever of its octaves they lie in.
#[inline(always)]
fn near_start<S: Simd>(simd: S, Index { first, .. }: &Index, y: &Eight) -> Eight {
    let (stretch, mut t, mut ln) = (first.width.recip(), [0.0; WIDE], [0.0; WIDE]);
    for i in 0..WIDE {
        (t[i], ln[i]) = (y[i].mul_add(2.0 * stretch, -1.0), ln_of_normal(y[i] * stretch, 0.0, 0.0));
    }
    let mut values = polynomial(simd, &first.smooth, &t);
    add_products(simd, &mut values, &polynomial(simd, &first.log, &t), &ln);
    values
}

/// Moves up to `count` terms from the `run` into `parts`, and tells whether that was all of them.
#[inline(always)]
fn take<S: Simd>(
    simd: S,
    parts: &mut Eight,
    run: &mut Range<usize>,
    count: usize,
    weights: &Eight,
    values: &Eight,
) -> bool {
    static ONES_THEN_ZEROS: [Eight; 2] = [[1.0; WIDE], [0.0; WIDE]];
    let kept =
        &ONES_THEN_ZEROS.as_flattened()[WIDE - count.min(run.end - run.start).min(WIDE)..][..WIDE];
    let weights: Eight = from_fn(|i| weights[i] * kept[i]);
    add_products(simd, parts, &weights, values);
    run.start += count;
    run.start >= run.end
}
