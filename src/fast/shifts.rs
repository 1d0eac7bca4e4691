//! The shifts of a sum in rising order, with their weights.

use super::registers::{Eight, WIDE};
use crate::{number::ROUNDER, physics::Shifted};
use std::ops::Range;

/// Both lists go on past the last term, with weights of zero, so that any term starts a whole register.
pub struct SortedShifts {
    pub shifts: Vec<f64>,
    pub weights: Vec<f64>,
}

impl SortedShifts {
    /// A lattice fills its range evenly, so buckets do nearly all the work.
    pub fn new(terms: &[Shifted]) -> Self {
        let longest =
            terms.iter().map(|term| term.shift.to_bits()).max().map_or(0.0, f64::from_bits);
        let stretch = terms.len() as f64 / longest.max(1e-200);
        let bucket = |term: &Shifted| (term.shift * stretch + ROUNDER).to_bits() as u32 as usize;
        let mut starts = vec![0u32; terms.len() + 2];
        terms.iter().for_each(|term| starts[bucket(term) + 1] += 1);
        let mut before = 0;
        for start in &mut starts {
            before += *start;
            *start = before;
        }
        let [mut shifts, mut weights] =
            [f64::INFINITY, 0.0].map(|fill| vec![fill; terms.len() + WIDE]);
        for term in terms {
            let start = &mut starts[bucket(term)];
            (shifts[*start as usize], weights[*start as usize]) = (term.shift, term.weight);
            *start += 1;
        }
        for mut place in 1..shifts.len() {
            while place > 0 && shifts[place] < shifts[place - 1] {
                shifts.swap(place, place - 1);
                weights.swap(place, place - 1);
                place -= 1;
            }
        }
        Self { shifts, weights }
    }

    /// The shifts and the weights from the `first` on.
    #[inline(always)]
    pub fn eight(&self, first: usize) -> [&Eight; 2] {
        let whole = "the lists are padded";
        [
            self.shifts[first..].first_chunk().expect(whole),
            self.weights[first..].first_chunk().expect(whole),
        ]
    }

    /// The place of the first shift in this `range` that is not below `limit`.
    #[inline(always)]
    pub fn first_at(&self, Range { start, end }: Range<u32>, limit: f64) -> u32 {
        start
            + self.shifts[start as usize..end as usize].partition_point(|&shift| shift < limit)
                as u32
    }
}
