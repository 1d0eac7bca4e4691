//! A cell of H3 as the series for G sees it: a range of positions in fixed point.
//!
//! In a cell that is many shifts wide, the series telescopes. Let P be the cell's polynomial, and let
//! Q + alpha T_c Q + beta T_b Q = P. Each weight is -alpha times the one a charm shift above it, which
//! is a share m/(m + k) of it, and -beta times the one a bottom shift above. So the sum of weight P
//! over a range is that of weight Q times a share, which is zero except beside the range's ends.

use super::piecewise::PiecewiseTaylor;
use crate::{
    Result,
    number::{Interval, Sampler, TaylorModel},
    physics::HeavyQuark,
};
use rug::{Assign, Integer, Rational};
use std::ops::RangeInclusive;

/// No position is more steps from the point than this. The sum checks it.
pub const MAX_STEPS: u32 = 1 << 17;
/// Intervals have this many bits more than the fixed point has places.
const GUARD_BITS: u32 = 32;
/// Telescoping saves work in a window that is this many shifts wide.
const MIN_SHIFTS: u32 = 4;
/// Q stays as small as P while the degree times the shift in t is below this.
const MAX_SPREAD: u32 = 12;
/// Offsets are doubles, so no cell is sought for one below this share of v, or below `MIN_OFFSET`.
const MIN_OFFSET_SHARE: f64 = 1e-7;
const MIN_OFFSET: f64 = 1e-9;
/// Nor within this many times the offset at which the panels begin.
const MIN_ORIGINS: f64 = 64.0;

/// One quark's part in Eq. (44); all zero if the quark is absent.
#[derive(Default)]
pub struct Step {
    /// ln eta, to within `error` units.
    pub shift: Integer,
    error: Integer,
    /// alpha or beta.
    pub weight: Rational,
}

/// The positions v - m ln eta_c - k ln eta_b, in fixed point.
pub struct Shifts {
    /// Binary places of positions and values.
    pub bits: u32,
    pub v: Integer,
    pub charm: Step,
    pub bottom: Step,
    /// No position is off by more units.
    pub position_error: Integer,
}

impl Shifts {
    pub fn new(heavy: &[HeavyQuark], v: &Interval, bits: u32) -> Result<Self> {
        let mut steps = heavy.iter().map(|quark| {
            let (shift, error) = quark.shift(bits + GUARD_BITS)?.to_fixed(-(bits as i32));
            Result::Ok(Step { shift, error, weight: quark.weight.clone() })
        });
        let charm = steps.next().transpose()?.unwrap_or_default();
        let bottom = steps.next().transpose()?.unwrap_or_default();
        let (v, v_error) = v.to_fixed(-(bits as i32));
        let step_error = (&charm.error).max(&bottom.error);
        let position_error = v_error + Integer::from(step_error * MAX_STEPS);
        Ok(Self { bits, v, charm, bottom, position_error })
    }

    /// That of the intervals which go with this fixed point.
    pub fn precision(&self) -> u32 {
        self.bits + GUARD_BITS
    }

    /// The true v of a position.
    pub fn enclose(&self, position: &Integer) -> Interval {
        Interval::from_fixed(self.precision(), position, &self.position_error, -(self.bits as i32))
    }

    /// False if H3 is zero there, since the true v is negative.
    pub fn may_be_inside(&self, position: &Integer) -> bool {
        !position.is_negative() || position.cmp_abs(&self.position_error).is_le()
    }

    /// 1/(1 - alpha - beta), the sum of the |weights| that spring from a weight of 1.
    pub fn total_weight(&self) -> Rational {
        (Rational::from(1) - &self.charm.weight - &self.bottom.weight).recip()
    }
}

/// A function whose samples are within `error` units, besides the carelessness that is asked for.
pub struct Sampled {
    pub sampler: Sampler,
    pub error: Integer,
}

/// The positions from `lo` up to some top, which certainly lie inside one cell.
pub struct Window {
    pub lo: Integer,
    centre: Integer,
    /// t is the position less the centre, times 2^this.
    stretch: u32,
    /// H3 at a position's true v, and so also its distance from P at the position itself.
    pub h3: Sampled,
    pub inner: Option<Inner>,
}

/// The part of a window in which the series telescopes. It ends the longer shift above `lo`.
pub struct Inner {
    range: RangeInclusive<Integer>,
    /// That range moved down by each shift.
    below_by_charm: RangeInclusive<Integer>,
    below_by_bottom: RangeInclusive<Integer>,
    /// Q.
    pub solution: Sampled,
    /// What taking P for H3 costs, for each unit of weight that enters with all that springs from it.
    pub error: Integer,
}

/// Which of a term and its two parents lie in an [`Inner`].
#[derive(Clone, Copy)]
pub struct Held {
    pub own: bool,
    /// The term that is one shift above.
    pub charm_parent: bool,
    pub bottom_parent: bool,
}

impl Inner {
    pub fn holds(&self, position: &Integer) -> Held {
        Held {
            own: self.range.contains(position),
            charm_parent: self.below_by_charm.contains(position),
            bottom_parent: self.below_by_bottom.contains(position),
        }
    }

    /// The steps that lead from `position` to just below this range, or `most`.
    pub fn steps_out(&self, position: &Integer, step: &Integer, most: u32) -> u32 {
        let inside = Integer::from(position - self.range.start()) / step;
        inside.to_u32().map_or(most, |inside| inside.min(most - 1) + 1)
    }
}

impl Window {
    /// The window up to `top`, unless that is very near the end of a cell. The cell may have `spare`
    /// bits fewer than usual.
    pub fn new(
        cells: &mut PiecewiseTaylor,
        shifts: &Shifts,
        top: &Integer,
        spare: u32,
    ) -> Result<Option<Self>> {
        // Doubles only guess the cell.
        let v = shifts.enclose(top);
        let guess = v.approximate();
        let starts = cells.mesh().starts();
        let piece = starts.partition_point(|start| start.approximate() < guess).max(1) - 1;
        let y = guess - starts[piece].approximate();
        let origin = cells.mesh().origin(piece);
        if y < (MIN_OFFSET_SHARE * guess).max(MIN_OFFSET).max(MIN_ORIGINS * origin) {
            return Ok(None);
        }
        let cell = cells.cell(piece, y, spare)?;

        let starts = cells.mesh().starts();
        if starts.get(piece + 1).is_some_and(|end| v.hi() > end.lo()) {
            return Ok(None);
        }
        let centre = &starts[piece] + (cell.left + 0.5 * cell.width);
        Self::in_cell(&cell.series, &centre, cell.width, shifts, top)
    }

    /// The same in the cell of this `series`, whose `width` is a power of two, and at most 1.
    pub fn in_cell(
        series: &TaylorModel,
        centre: &Interval,
        width: f64,
        shifts: &Shifts,
        top: &Integer,
    ) -> Result<Option<Self>> {
        // 2^stretch is 2/width.
        let stretch = centre.like(1.0 / width).magnitude() as u32;
        let (centre, centre_error) = centre.to_fixed(-(shifts.bits as i32));
        let offset_error = centre_error + &shifts.position_error;
        let reach = (Integer::from(1) << shifts.bits >> stretch) - &offset_error;
        if Integer::from(top - &centre).abs() > reach {
            return Ok(None);
        }
        let sampler = series.sampler(shifts.bits);
        let h3 = Sampled { error: sampler.error(&(offset_error << stretch)), sampler };
        let mut window = Self { lo: &centre - reach, centre, stretch, h3, inner: None };
        window.inner = window.telescoped(shifts, top)?;
        Ok(Some(window))
    }

    /// None where telescoping would not pay.
    fn telescoped(&self, shifts: &Shifts, top: &Integer) -> Result<Option<Inner>> {
        let Shifts { bits, charm, bottom, .. } = shifts;
        let longer = (&charm.shift).max(&bottom.shift);
        let spread = (longer.clone() * self.h3.sampler.degree()) << self.stretch >> bits;
        let is_narrow = longer.clone() * MIN_SHIFTS + &self.lo > *top;
        if charm.shift == 0 || is_narrow || spread >= MAX_SPREAD {
            return Ok(None);
        }
        let in_t = [charm, bottom].map(|step| {
            let shift = Interval::of(shifts.precision(), &step.shift);
            (
                Interval::of(shifts.precision(), &step.weight),
                shift << self.stretch as i32 >> *bits as i32,
            )
        });
        let sampler = self.h3.sampler.deconvolved(&in_t)?;
        let moved_down = |by: &Integer| self.lo.clone() + longer - by..=top.clone() - by;
        Ok(Some(Inner {
            range: moved_down(&Integer::ZERO),
            below_by_charm: moved_down(&charm.shift),
            below_by_bottom: moved_down(&bottom.shift),
            // The identity is exact at the rounded positions, so Q's argument has no error.
            solution: Sampled { error: sampler.error(&Integer::ZERO), sampler },
            error: shifts.total_weight().ceil().into_numer_denom().0 * &self.h3.error,
        }))
    }

    /// The t of a position.
    pub fn argument(&self, position: &Integer, t: &mut Integer) {
        t.assign(position - &self.centre);
        *t <<= self.stretch;
    }

    /// What a unit of missed weight may cost here, besides H3 itself. A share of it, at most the whole,
    /// would have multiplied Q, and would have entered the inner range.
    pub fn exposure(&self) -> Integer {
        self.inner
            .as_ref()
            .map_or(Integer::ZERO, |inner| inner.solution.sampler.bound() + &inner.error)
    }
}
