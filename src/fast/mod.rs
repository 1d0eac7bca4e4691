//! The fast path: H3 and G in double precision. `docs/performance.md` has its error budget.

mod basis;
mod block;
mod clusters;
mod contour;
mod couplings;
mod doubt;
mod exponentials;
mod filter;
mod harmonic;
mod mesh;
mod registers;
mod shift_sum;
mod shifts;
mod table;
mod taylor;
mod tree;

pub use basis::{Basis, Lanes, N, lanes, vectorised};
pub use contour::Weighting;
pub use mesh::{NEAREST, Profile, overflow_near};

use crate::{Result, paper::Operator, physics::Shifted};
use mesh::{Mesher, Reach};
use shift_sum::ShiftSum;
use std::{
    fmt::Debug,
    sync::{Arc, OnceLock},
};
use table::Table;

/// v is served in zones, each built on first use: the usual range, x < 1e-9, and then bands of
/// 16 octaves towards x = 1, where small values need relative accuracy.
const ZONES: usize = 20;
const USUAL: std::ops::Range<f64> = 0.125..21.0;
const BAND_OCTAVES: i32 = 16;
/// A band's mesh starts this many octaves below it.
const LEAD_IN: i32 = 10;

#[inline(always)]
fn zone(v: f64) -> usize {
    if v >= USUAL.start {
        return usize::from(v >= USUAL.end);
    }
    let octaves = (USUAL.start.to_bits() >> 52) - 1 - (v.abs().to_bits() >> 52);
    (2 + octaves as usize / BAND_OCTAVES as usize).min(ZONES - 1)
}

fn reach(zone: usize, v_max: f64) -> Reach {
    if zone < 2 {
        return Reach { top: [USUAL.end, 70.0][zone].min(v_max.floor() + 1.0), graded_to: None };
    }
    let top = USUAL.start * 0.5f64.powi(BAND_OCTAVES * (zone as i32 - 2));
    Reach { top, graded_to: Some(top * 0.5f64.powi(BAND_OCTAVES + LEAD_IN)) }
}

/// The accuracy of results from a contour, relative to max(1, |value|).
pub const CONTOUR_TOLERANCE: f64 = 1e-10;

/// How a linear map acts on a profile.
#[derive(Debug)]
pub enum Kernel {
    /// By rational filters and S1, which is quickest and serves leading order.
    Filters(&'static Operator),
    /// By exponentials on a contour, which serves any symbol.
    Contour(Weighting),
}

impl Kernel {
    /// What results are held to, when this `tolerance` is asked for.
    fn accuracy(&self, tolerance: f64) -> f64 {
        if matches!(self, Self::Filters(_)) { tolerance } else { tolerance.max(CONTOUR_TOLERANCE) }
    }
}

/// A kernel's weights on the contour for the usual v and for far ones, found once for all its profiles.
type Weights = [OnceLock<Result<Vec<(&'static block::Block, [block::ComplexLanes; 2])>>>; 2];

/// A linear map applied to F2 at one Q².
#[derive(Debug)]
pub struct Curve {
    kernel: Arc<Kernel>,
    weights: Arc<Weights>,
    profile: Arc<dyn Profile>,
    inverse_a: f64,
    tolerance: f64,
    v_max: f64,
    tables: [OnceLock<Result<Table>>; ZONES],
}

impl Curve {
    /// `inverse_a` is 4 pi / alpha_s; with zero, only the quark term is left.
    pub fn new(
        kernel: Kernel,
        profile: Arc<dyn Profile>,
        inverse_a: f64,
        tolerance: f64,
        v_max: f64,
    ) -> Arc<Self> {
        Arc::new(Self {
            kernel: Arc::new(kernel),
            weights: Arc::default(),
            profile,
            inverse_a,
            tolerance,
            v_max,
            tables: Default::default(),
        })
    }

    fn table(&self, zone: usize) -> Result<&Table> {
        // A contour gives no relative accuracy towards x = 1, and so has no bands.
        let zone = if zone > 1 && matches!(*self.kernel, Kernel::Contour(_)) { 0 } else { zone };
        let build = || {
            let Self { inverse_a, tolerance, .. } = *self;
            let reach = reach(zone, self.v_max);
            Table::new(
                &self.kernel,
                &self.weights,
                &Mesher { profile: &*self.profile, inverse_a, tolerance, reach },
            )
        };
        self.tables[zone].get_or_init(build).as_ref().map_err(Clone::clone)
    }
}

/// Gives the shifts up to a reach, with their weights.
pub type Shifts = Box<dyn Fn(f64) -> Vec<Shifted> + Send + Sync>;

/// A curve times a factor, perhaps summed over shifts.
pub struct Term {
    curve: Arc<Curve>,
    factor: f64,
    shifts: Option<Arc<Shifts>>,
    sums: [OnceLock<ShiftSum>; ZONES],
}

impl Debug for Term {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Term").field("factor", &self.factor).finish_non_exhaustive()
    }
}

impl Term {
    pub fn new(curve: &Arc<Curve>, factor: f64, shifts: Option<Shifts>) -> Self {
        Self {
            curve: curve.clone(),
            factor,
            shifts: shifts.map(Arc::new),
            sums: Default::default(),
        }
    }

    pub fn acts_on(&self, profile: &Arc<dyn Profile>) -> bool {
        Arc::ptr_eq(&self.curve.profile, profile)
    }

    /// The same linear map on another profile, to no better than this `tolerance`.
    pub fn on(&self, profile: Arc<dyn Profile>, tolerance: f64) -> Self {
        let curve = Curve {
            kernel: self.curve.kernel.clone(),
            weights: self.curve.weights.clone(),
            profile,
            tolerance: self.curve.tolerance.max(tolerance),
            tables: Default::default(),
            ..*self.curve
        };
        let shifts = self.shifts.clone();
        Self { curve: Arc::new(curve), factor: self.factor, shifts, sums: Default::default() }
    }

    /// Adds this term at each `v` to `sums`. No v may be negative or beyond the curve's reach.
    pub fn add_to(&self, mut v: &[f64], mut sums: &mut [f64]) -> Result<()> {
        while let Some(&first) = v.first() {
            let zone = zone(first);
            let length = {
                let is_usual =
                    |lanes: &&Lanes| lanes.iter().fold(true, |all, v| all & USUAL.contains(v));
                let usual = N * v.as_chunks::<N>().0.iter().take_while(is_usual).count();
                let alike = |v: &&f64| self::zone(**v) == zone && (**v > 0.0) == (first > 0.0);
                usual + v[usual..].iter().take_while(alike).count()
            };
            if first > 0.0 {
                self.add_in_zone(zone, &v[..length], &mut sums[..length])?;
            }
            (v, sums) = (&v[length..], &mut sums[length..]);
        }
        Ok(())
    }

    /// Whether `doubt` is harmless to all the `values` at `v`, as far as that is quickly seen.
    pub fn is_sure(&self, v: &[f64], values: &[f64]) -> bool {
        v.iter().fold(true, |all, v| all & USUAL.contains(v))
            && self.curve.table(0).is_ok_and(|table| {
                table.doubts.is_empty() && table.floor.spares(self.factor, v, values)
            })
    }

    /// An estimate of the error at `v`, in units of the tolerance, where that may exceed 1. Else zero.
    pub fn doubt(&self, v: f64) -> Result<f64> {
        let (zone, curve) = (zone(v), &self.curve);
        let table = curve.table(zone)?;
        let scale = self.factor.abs() / curve.kernel.accuracy(curve.tolerance);
        let floor = table.floor.at(v, self.shifts.is_some());
        if table.doubts.is_empty() || v <= 0.0 {
            return Ok(scale * floor);
        }
        let terms = self
            .shifted(zone)
            .map_or([&[0.0][..], &[1.0]], |sum| [&sum.terms.shifts, &sum.terms.weights]);
        let is_graded = zone > 1 && matches!(*curve.kernel, Kernel::Filters(_));
        let error = doubt::error_of_sum(
            &table.doubts,
            terms,
            v,
            if is_graded { 0.0 } else { 4.0 * mesh::MIN_OFFSET },
        );
        Ok(scale * floor.max(error))
    }

    fn shifted(&self, zone: usize) -> Option<&ShiftSum> {
        let (shifts, top) = (self.shifts.as_ref()?, || reach(zone, self.curve.v_max).top);
        Some(
            self.sums[zone]
                .get_or_init(|| ShiftSum::new(shifts(top()), top(), self.curve.tolerance)),
        )
    }

    fn add_in_zone(&self, zone: usize, v: &[f64], sums: &mut [f64]) -> Result<()> {
        let (table, shifted) = (self.curve.table(zone)?, self.shifted(zone));
        table.check(v)?;
        if let Some(shifted) = shifted {
            shifted.add_to(table, self.factor, v, sums);
            return Ok(());
        }
        vectorised(
            #[inline(always)]
            || {
                let whole = v.len() / N * N;
                for (sums, v) in
                    sums[..whole].as_chunks_mut::<N>().0.iter_mut().zip(v.as_chunks::<N>().0)
                {
                    let values = table.at_each(v);
                    *sums = lanes(|i| sums[i] + self.factor * values[i]);
                }
                for (sum, &v) in sums[whole..].iter_mut().zip(&v[whole..]) {
                    *sum += self.factor * table.at(v);
                }
            },
        );
        Ok(())
    }
}
