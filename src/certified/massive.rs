//! The massive G: Eq. (45), with the weights that it leaves out taken at the largest |H3|.

use super::{Certified, problem::GUARD_BITS, series_sum};
use crate::{
    Order, Result,
    number::Interval,
    physics::{Lattice, Observable},
};

/// Precisions below the full one are so many bits apart.
const LEVEL_BITS: u32 = 8;

/// The rate at which the |weights| fall with the shift, in bits: where alpha T_c + beta T_b comes to 1.
fn decay(lattice: &Lattice) -> f64 {
    let sum = |rate: f64| {
        (0..2)
            .map(|i| lattice.weights[i] * (rate * lattice.shifts[i]).min(500.0).exp2())
            .sum::<f64>()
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
        let is_leading = self.theory.order == Order::Lo;
        // At NLO, cells of low precision would cost nearly as much as those that the sum needs anyway.
        let (bits, tolerance) = if is_leading { (1, 100.0) } else { (bits, 1e10) };
        let mut bound = v.like(0.0);
        for cover in self.cells(Observable::H3, bits)?.cover(top, tolerance)? {
            bound = cover
                .cells
                .iter()
                .fold(bound.hull(&cover.rest), |all, cell| all.hull(&cell.series.bound()));
        }
        Ok(bound.symmetric())
    }

    pub(super) fn massive(&mut self, v: &Interval, bits: u32) -> Result<Interval> {
        let (heavy, supremum) = (self.theory.heavy.clone(), self.supremum(v, bits)?);
        let decay = decay(&Lattice::new(&heavy));
        let spare = |shift: f64| ((decay * shift) as u32 / LEVEL_BITS * LEVEL_BITS).min(bits);
        // At NLO the bounds beside a join are loose.
        let loose = if self.theory.order == Order::Lo { 0 } else { 28 };
        let (places, cutoff) = (bits + GUARD_BITS + 16, bits + bits.ilog2() + 8 + loose);
        let cells = self.cells(Observable::H3, bits)?;
        let (sum, missed) = series_sum::massive(cells, spare, &heavy, v, places, cutoff)?;
        Ok(&sum + &(&missed * &supremum))
    }
}
