//! The shifts of a sum in boxes that halve, each with its moments.

use super::{
    basis::{Aligned, Lanes, N, add_scaled, apply, lanes},
    registers::{add_multiple, powers},
    shifts::SortedShifts,
    taylor::TAYLOR,
};
use pulp::Simd;
use std::ops::Range;

/// Boxes with more shifts than this get their moments from their halves.
const MAX_DIRECT: usize = 32;
pub const MAX_DEPTH: u32 = 44;

/// The shifts between `index` and `index` + 1 widths.
pub struct Cluster {
    pub index: i64,
    pub terms: Range<u32>,
    /// The sum of their |weights|.
    pub weight: f64,
    /// The ids of those halves that hold a shift; empty until they are built.
    halves: Range<u32>,
    width: f64,
}

/// Built as they are asked for.
pub struct Clusters {
    pub boxes: Vec<Cluster>,
    /// For each box, the sums of weight (-t)^n/n!.
    pub moments: Vec<Aligned<Lanes>>,
}

impl Clusters {
    pub fn with_capacity(count: usize) -> Self {
        Self { boxes: Vec::with_capacity(count), moments: Vec::with_capacity(count) }
    }

    /// The ids of the box of this `width` and `index`: one, or none if it holds no shift.
    #[inline(always)]
    pub fn root<S: Simd>(
        &mut self,
        simd: S,
        all: &SortedShifts,
        index: i64,
        width: f64,
    ) -> Range<u32> {
        let first_at = |index: i64| all.first_at(0..all.shifts.len() as u32, index as f64 * width);
        let first = self.boxes.len();
        self.push(index, first_at(index)..first_at(index + 1), width);
        let ids = first as u32..self.boxes.len() as u32;
        let mut next = first;
        while let Some(Cluster { terms, width: own, .. }) = self.boxes.get(next) {
            if terms.len() > MAX_DIRECT && own * (1u64 << MAX_DEPTH) as f64 > width {
                self.split(all, next);
            }
            next += 1;
        }
        self.measure(simd, all, first);
        ids
    }

    #[inline(always)]
    pub fn halves<S: Simd>(&mut self, simd: S, all: &SortedShifts, id: u32) -> Range<u32> {
        if self.boxes[id as usize].halves.is_empty() {
            self.split(all, id as usize);
            self.measure(simd, all, self.moments.len());
        }
        self.boxes[id as usize].halves.clone()
    }

    #[inline(always)]
    fn push(&mut self, index: i64, terms: Range<u32>, width: f64) {
        if !terms.is_empty() {
            self.boxes.push(Cluster { index, terms, weight: 0.0, halves: 0..0, width });
        }
    }

    #[inline(always)]
    fn split(&mut self, all: &SortedShifts, id: usize) {
        let Cluster { index, terms: Range { start, end }, width, .. } = self.boxes[id];
        let middle = all.first_at(start..end, (index as f64 + 0.5) * width);
        let first = self.boxes.len() as u32;
        self.push(2 * index, start..middle, 0.5 * width);
        self.push(2 * index + 1, middle..end, 0.5 * width);
        self.boxes[id].halves = first..self.boxes.len() as u32;
    }

    /// Finds the moments of the boxes from `first` on, halves before the whole.
    #[inline(always)]
    fn measure<S: Simd>(&mut self, simd: S, all: &SortedShifts, first: usize) {
        let taylor = &*TAYLOR;
        self.moments.resize(self.boxes.len(), Aligned([0.0; N]));
        for id in (first..self.boxes.len()).rev() {
            let Cluster { index, terms, halves, width, .. } = &self.boxes[id];
            let (mut sum, mut size) = ([0.0; N], 0.0);
            if halves.is_empty() {
                let (stretch, centre) = (2.0 / width, (2 * index + 1) as f64);
                let terms = terms.start as usize..terms.end as usize;
                for (&shift, &weight) in all.shifts[terms.clone()].iter().zip(&all.weights[terms]) {
                    add_multiple(
                        simd,
                        &mut sum,
                        1.0,
                        &powers(simd, weight, centre - shift * stretch),
                    );
                    size += weight.abs();
                }
                sum = lanes(|i| sum[i] * taylor.inverse_factorials[i]);
            }
            for half in halves.clone().map(|half| half as usize) {
                let matrix = &taylor.from_half[self.boxes[half].index as usize % 2];
                add_scaled(&mut sum, 1.0, &apply(matrix, &self.moments[half]));
                size += self.boxes[half].weight;
            }
            (*self.moments[id], self.boxes[id].weight) = (sum, size);
        }
    }
}
