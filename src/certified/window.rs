//! A cell of H3 as the series for G sees it: a range of positions in fixed point.
//!
//! In a cell that is many shifts wide, the series telescopes. Let P be the cell's polynomial, and let
//! Q + alpha T_c Q + beta T_b Q = P. Each weight is -alpha times the one a charm shift above it, which
//! is a share m/(m + k) of it, and -beta times the one a bottom shift above. So the sum of weight P
//! over a range is that of weight Q times a share, which is zero except beside the range's ends.

use super::piecewise::PiecewiseTaylor;
use crate::{
    Result,
    number::{Interval, Sampler},
    physics::HeavyQuark,
};
use rug::{Assign, Integer, Rational};

/// Positions are off by fewer units than this: half for v, and two for each of fewer than 2^17 steps.
pub const POSITION_ERROR: i32 = 1 << 20;
/// Telescoping saves work in a window that is this many shifts wide.
const MIN_SHIFTS: u32 = 4;
/// Q stays as small as P while the degree times the shift in t is below this.
const MAX_SPREAD: u32 = 12;

/// Charm's and bottom's; zero for a quark that is absent.
pub struct Shifts {
    /// Binary places of positions and values.
    pub bits: u32,
    pub steps: [Integer; 2],
    pub weights: [Rational; 2],
    /// About the first weight.
    pub alpha: f64,
}

impl Shifts {
    pub fn new(heavy: &[HeavyQuark], bits: u32) -> Result<Self> {
        let (mut steps, mut weights): ([Integer; 2], [Rational; 2]) = Default::default();
        for (i, quark) in heavy.iter().enumerate() {
            steps[i] = quark.shift(bits + 32)?.to_fixed(-(bits as i32)).0;
            weights[i] = quark.weight.clone();
        }
        Ok(Self { bits, steps, alpha: weights[0].to_f64(), weights })
    }

    /// The sum of the |weights| that spring from a weight of 1.
    pub fn total_weight(&self) -> Rational {
        (Rational::from(1) - &self.weights[0] - &self.weights[1]).recip()
    }
}

/// The positions from `lo` up to some top, which certainly lie inside one cell.
pub struct Window {
    pub lo: Integer,
    centre: Integer,
    /// t is the position less the centre, times 2^this.
    stretch: u32,
    pub h3: Sampler,
    pub inner: Option<Inner>,
    /// For each unit of weight outside `inner`.
    pub error: Integer,
}

/// The part of a window in which the series telescopes. It ends the longer shift above `lo`.
pub struct Inner {
    /// Its range, and that range moved down by each shift.
    ranges: [[Integer; 2]; 3],
    /// Q.
    pub solution: Sampler,
    /// For each unit of weight that enters, with all that springs from it.
    pub error: Integer,
}

impl Inner {
    /// Whether it holds `position`, and those a charm and a bottom shift above.
    pub fn holds(&self, position: &Integer) -> [bool; 3] {
        self.ranges.each_ref().map(|[lo, hi]| lo <= position && position <= hi)
    }

    /// The steps that lead from `position` to just below this range, or `most`.
    pub fn steps_out(&self, position: &Integer, step: &Integer, most: u32) -> u32 {
        let inside = Integer::from(position - &self.ranges[0][0]) / step;
        inside.to_u32().map_or(most, |inside| inside.min(most - 1) + 1)
    }
}

impl Window {
    /// The window up to `top`, which is about `v`, unless that is very near the end of a cell. The
    /// cell may have `spare` bits fewer than usual.
    pub fn new(
        cells: &mut PiecewiseTaylor,
        shifts: &Shifts,
        top: &Integer,
        v: f64,
        spare: u32,
    ) -> Result<Option<Self>> {
        let starts = cells.mesh().starts();
        let piece = starts.partition_point(|start| start.approximate() < v).max(1) - 1;
        let y = v - starts[piece].approximate();
        if y < 1e-7 * v || y < 1e-9_f64.max(64.0 * cells.mesh().origin(piece)) {
            return Ok(None);
        }
        let (cell, mesh, bits) = (cells.cell(piece, y, spare)?, cells.mesh(), shifts.bits);
        let fixed = |v: &Interval| {
            let (mid, radius) = v.to_fixed(-(bits as i32));
            (mid, radius + POSITION_ERROR)
        };
        let at =
            |t: f64| fixed(&(&mesh.starts()[piece] + &mesh.number(cell.left + t * cell.width)));
        let [(left, left_error), (centre, centre_error), right] = [0.0, 0.5, 1.0].map(at);
        let lo = left + left_error;
        let mut ends = mesh.starts().get(piece + 1).map(fixed).into_iter().chain([right]);
        if *top < lo || ends.any(|(end, error)| *top > end - error) {
            return Ok(None);
        }
        let stretch = (2 - mesh.number(cell.width).magnitude()) as u32;
        let h3 = cell.series.sampler(bits);
        let error = h3.error(&(centre_error << stretch));
        let mut window = Self { lo, centre, stretch, h3, inner: None, error };
        window.telescope(shifts, top)?;
        Ok(Some(window))
    }

    fn telescope(&mut self, shifts: &Shifts, top: &Integer) -> Result<()> {
        let Shifts { bits, steps: [charm, bottom], weights, .. } = shifts;
        let longer = charm.max(bottom);
        let spread = (longer.clone() * self.h3.degree()) << self.stretch >> bits;
        if *charm == 0 || longer.clone() * MIN_SHIFTS + &self.lo > *top || spread >= MAX_SPREAD {
            return Ok(());
        }
        let in_t = [0, 1].map(|i| {
            let shift = Interval::of(bits + 32, &shifts.steps[i]);
            let shift = shift.times_power_of_two(self.stretch as i32 - *bits as i32);
            (Interval::of(bits + 32, &weights[i]), shift)
        });
        let solution = self.h3.deconvolved(&in_t)?;
        self.error += solution.error(&Integer::ZERO);
        let error = shifts.total_weight().ceil().into_numer_denom().0 * &self.error;
        let ranges = [&Integer::ZERO, charm, bottom]
            .map(|step| [self.lo.clone() + longer - step, top.clone() - step]);
        self.inner = Some(Inner { ranges, solution, error });
        Ok(())
    }

    /// The t of a position.
    pub fn argument(&self, position: &Integer, t: &mut Integer) {
        t.assign(position - &self.centre);
        *t <<= self.stretch;
    }

    /// What a unit of missed weight may cost here, besides H3 itself: Q at its own position, and in
    /// the equation for P.
    pub fn exposure(&self) -> Integer {
        self.inner.as_ref().map_or(Integer::ZERO, |inner| inner.solution.bound() * 3 + &inner.error)
    }
}
