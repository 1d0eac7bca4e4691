//! The massive G: Eq. (45), with the weights that it leaves out taken at the largest |H3|.

use super::{
    Certified, PiecewiseTaylor,
    problem::GUARD_BITS,
    series_sum::{self, Summand},
};
use crate::{
    Order, Result,
    number::Interval,
    physics::{Lattice, Observable},
};

/// Precisions below the full one are so many bits apart.
const LEVEL_BITS: u32 = 24;

/// H3 below the point `v`, at a precision that falls with the weights.
struct Graded<'a> {
    certified: &'a mut Certified,
    v: f64,
    bits: u32,
    /// The weights fall by about this many bits for each unit of shift.
    decay: f64,
    starts: Vec<f64>,
}

impl Graded<'_> {
    /// The bits for the unit of a piece that holds `v`, which no cell reaches out of.
    fn bits_at(&self, v: f64) -> u32 {
        let start = self.starts[self.starts.partition_point(|&start| start < v).max(1) - 1];
        let spare = (self.decay * (self.v - start - (v - start).ceil())) as u32;
        self.bits.saturating_sub(spare / LEVEL_BITS * LEVEL_BITS).max(1)
    }
}

impl Summand for Graded<'_> {
    fn near(&mut self, v: f64) -> Result<&mut PiecewiseTaylor> {
        self.certified.cells(Observable::H3, self.bits_at(v))
    }
}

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
        let is_leading = self.theory.order == Order::Lo;
        // At NLO, cells of low precision would cost nearly as much as those that the sum needs anyway.
        let (bits, tolerance) = if is_leading { (1, 100.0) } else { (bits, 1e10) };
        let mut bound = v.like(0.0);
        for cover in self.cells(Observable::H3, bits)?.cover(v.doubles().hi, tolerance)? {
            bound = cover
                .cells
                .iter()
                .fold(bound.hull(&cover.rest), |all, cell| all.hull(&cell.series.bound()));
        }
        Ok(bound.symmetric())
    }

    pub(super) fn massive(&mut self, v: &Interval, bits: u32) -> Result<Interval> {
        let (heavy, starts) =
            (self.theory.heavy.clone(), self.problem.model.parts().starts.clone());
        // At NLO each precision has its own contours to pay for, and the bounds beside a join are loose.
        let (decay, loose) = if self.theory.order == Order::Lo {
            (decay(&Lattice::new(&heavy)?), 0)
        } else {
            (0.0, 28)
        };
        let supremum = self.supremum(v, bits)?;
        let mut graded = Graded { certified: self, v: v.approximate(), bits, decay, starts };
        let (sum, missed) = series_sum::massive(
            &mut graded,
            &heavy,
            v,
            bits + GUARD_BITS + 16,
            bits + bits.ilog2() + 8 + loose,
        )?;
        Ok(&sum + &(&missed * &supremum))
    }
}
