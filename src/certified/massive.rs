//! The massive G: Eq. (45), with the weights that it leaves out taken at the largest |H3|.

use super::{Certified, problem::GUARD_BITS, series_sum};
use crate::{
    Result,
    number::Interval,
    physics::{Lattice, Observable},
};

/// Precisions below the full one are so many bits apart.
const LEVEL_BITS: u32 = 8;
/// Weights have so many bits more than the cells.
const WEIGHT_BITS: u32 = 16;
/// Weights are left out from so many bits below the aim, and more for their number.
const CUTOFF_BITS: u32 = 8;
/// How well the supremum is known beside a join. It only multiplies what is left out.
const SUPREMUM_TOLERANCE: f64 = 100.0;

/// The rate at which the |weights| fall with the shift, in bits: where alpha T_c + beta T_b comes to 1.
/// It only chooses precisions, so no bound rests on it.
fn decay(lattice: &Lattice) -> f64 {
    let sum = |rate: f64| {
        let steps = [lattice.charm, lattice.bottom];
        steps.iter().map(|step| step.weight * (rate * step.shift).min(500.0).exp2()).sum::<f64>()
    };
    (0..30).rev().fold(0.0, |rate, bit| {
        Some(rate + 2f64.powi(bit - 4)).filter(|&more| sum(more) < 1.0).unwrap_or(rate)
    })
}

impl Certified {
    /// A symmetric interval that holds H3 from 0 to `v`.
    pub(super) fn supremum(&mut self, v: &Interval, bits: u32) -> Result<Interval> {
        let top = v.doubles().hi;
        if let Some(bound) = self.cells(Observable::H3, bits)?.crude_bound(top, GUARD_BITS) {
            return Ok(bound);
        }
        // On a contour, cells of low precision would cost nearly as much as those that the sum needs anyway.
        let (bits, tolerance) = match self.theory.has_paper_kernel() {
            true => (1, SUPREMUM_TOLERANCE),
            false => (bits, f64::INFINITY),
        };
        let mut bound = v.like(0.0);
        for cover in self.cells(Observable::H3, bits)?.cover(top, tolerance)? {
            bound = bound.hull(&cover.rest);
            bound = cover.cells.iter().fold(bound, |all, cell| all.hull(&cell.series.bound()));
        }
        Ok(bound.symmetric())
    }

    pub(super) fn massive(&mut self, v: &Interval, bits: u32) -> Result<Interval> {
        let heavy = self.theory.heavy.clone();
        let supremum = self.supremum(v, bits)?;
        let decay = decay(&Lattice::new(&heavy));
        let spare = |shift: f64| ((decay * shift) as u32 / LEVEL_BITS * LEVEL_BITS).min(bits);
        // A contour's supremum is far larger than G.
        let excess =
            if self.theory.has_paper_kernel() { 0 } else { supremum.magnitude().max(0) as u32 };
        let places = bits + GUARD_BITS + WEIGHT_BITS;
        let cutoff = bits + bits.ilog2() + CUTOFF_BITS + excess;
        let cells = self.cells(Observable::H3, bits)?;
        let (sum, missed) = series_sum::massive(cells, spare, &heavy, v, places, cutoff)?;
        Ok(sum + missed * supremum)
    }
}
