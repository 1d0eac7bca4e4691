//! The engine for any `Symbol`, as at NLO: step 4 of `docs/trust.md`.
//!
//! Near the target, each input is a polynomial that starts at one point, whose Laplace transform is
//! exact, and a remainder, which is bounded through the kernel's size. Further back, the inputs are
//! integrated against Taylor models of the kernel. The errors of results hold for real t only.

mod hyperbola;
mod kernels;
#[cfg(test)]
mod properties;
mod response;
mod sector;
mod shared;
pub(crate) mod stability;
mod walk;

pub use shared::SharedWork;

use super::{
    far_field,
    mesh::{MAX_HALVINGS, Mesh, NearOne, TaylorPanel, too_wide},
};
use crate::{
    Error, Result,
    number::{Interval, TaylorModel, power_of_two_below},
    physics::{Symbol, Theory},
};
use kernels::Kernels;
use sector::{Analytic, GROWTH};
use std::{
    collections::{HashMap, hash_map::Entry},
    sync::Arc,
};

/// The disc about a cell has this many times its half width.
pub const REACH: f64 = 5.0;
/// Bits that this engine's bounds usually cost, for a symbol whose size has at most the usual bits.
const GUARD_BITS: u32 = 36;
const USUAL_SIZE_BITS: u32 = 12;
/// A larger one gets a multiple of so many more, so that other Q² share its rules.
const GUARD_GRAIN: u32 = 8;
/// The bound on an input's remainder costs so many bits more than the kernels' errors do.
const REMAINDER_BITS: u32 = 16;
/// No panel is integrated with fewer bits.
const LEAST_PRECISION: u32 = 12;

/// The result on the offsets 0 <= y <= `width` of a piece.
#[derive(Debug, Clone)]
struct Beginning {
    width: f64,
    /// The result at y = `width` t, were the previous piece to go on.
    continued: TaylorModel,
    /// A bound on the second derivatives of the differences between the two pieces, each times its C.
    curvature: Interval,
}

#[derive(Debug, Clone)]
pub struct ContourEngine {
    pub mesh: Mesh,
    kernels: Kernels,
    /// For each piece, with a Taylor model for each input.
    panels: Vec<Vec<TaylorPanel<Vec<TaylorModel>>>>,
    /// By piece.
    beginnings: HashMap<usize, Beginning>,
    /// The inputs before the first panel, by the mesh's edge.
    before_edge: HashMap<i32, Vec<NearOne>>,
}

/// Cauchy's estimate: over a function's norm, its `j`-th derivative is at most j!/`margin`^j at that
/// distance from the edge of its disc.
fn derivative_bound(j: u32, margin: &Interval) -> Result<Interval> {
    f64::from((1..=j).product::<u32>()) / margin.powi(j)
}

/// Over C and the remainder's norm: what a remainder does at the `distances` from its start, which lies
/// `radius` before its centre. They are at most twice that radius.
///
/// It is analytic on a disc 1/`SHRINK` as wide. By parts, it gives its j-th derivative at the start times
/// K_(j+1) for j <= p, and its next derivative convolved with K_(p+1).
fn remainder_bound(
    analytic: &Analytic,
    radius: &Interval,
    distances: &Interval,
) -> Result<Interval> {
    let margin = radius / TaylorModel::SHRINK - radius;
    let top = Interval::of(distances.precision(), distances.hi());
    let mut bound =
        derivative_bound(analytic.power + 1, &margin)? * analytic.convolution_bound(1.0, &top)?;
    for j in 0..=analytic.power {
        bound += derivative_bound(j, &margin)? * analytic.kernel_bound(j + 1, distances)?;
    }
    Ok(bound)
}

/// A bound on the second derivative of a Taylor model on a disc of this `radius`, within 1/`REACH` of
/// it. There t^k has a second derivative of at most k (k - 1) `REACH`^(2-k) <= 2.
fn curvature_bound(function: &TaylorModel, radius: &Interval) -> Result<Interval> {
    const { assert!(REACH >= 3.0) };
    2 * function.bound().abs() / radius.powi(2)
}

/// About the bits in the size of a panel's integral.
fn size_bits(panel: &TaylorPanel<Vec<TaylorModel>>) -> i32 {
    let largest = panel.data.iter().map(|input| input.bound().magnitude()).max();
    largest.unwrap_or(0) + panel.radius.magnitude()
}

impl ContourEngine {
    /// `mesh_with` makes a mesh that has so many bits more than are aimed at.
    pub fn new(
        symbol: &'static Symbol,
        theory: &Theory,
        shared: &Arc<SharedWork>,
        mesh_with: impl FnOnce(u32) -> Result<Mesh>,
    ) -> Result<Self> {
        let analytic = Analytic::new(symbol, &theory.enclosed_scalars(walk::PRECISION)?, shared)?;
        let size_bits = analytic.sizes.iter().fold(0, |most, size| size.magnitude().max(most));
        let mesh = mesh_with(
            GUARD_BITS
                + (size_bits as u32).saturating_sub(USUAL_SIZE_BITS).next_multiple_of(GUARD_GRAIN),
        )?;
        Ok(Self {
            kernels: Kernels::new(
                symbol,
                theory,
                shared,
                analytic,
                mesh.precision - REMAINDER_BITS,
            ),
            panels: vec![Vec::new(); mesh.starts().len()],
            beginnings: HashMap::new(),
            before_edge: HashMap::new(),
            mesh,
        })
    }

    /// Adds panels until they cover all that lies before the offset `end`.
    fn extend_panels(&mut self, piece: usize, end: f64) -> Result<()> {
        let mesh = &self.mesh;
        for (source, panels) in self.panels[..=piece].iter_mut().enumerate() {
            let end = if source < piece { f64::INFINITY } else { end };
            let inputs =
                |centre: &_, radius: &_| mesh.values(source, centre, radius, mesh.precision);
            while mesh.reached(source, panels) < end {
                panels.push(mesh.next_panel(source, panels, inputs)?);
            }
        }
        Ok(())
    }

    /// What the panels before the offset `end` give at `y` + `half` t.
    fn far(&mut self, piece: usize, end: f64, y: &Interval, half: f64) -> Result<TaylorModel> {
        self.extend_panels(piece, end)?;
        let all = self.mesh.before(&self.panels, piece, end, y)?;
        let nearest = all.last().map_or(0, |seen| size_bits(seen.panel));
        let mut sum = TaylorModel::zero(self.mesh.precision);
        for seen in all {
            // A panel that is smaller than the nearest, as towards x = 1, needs fewer bits.
            let spare = (nearest - size_bits(seen.panel)).max(0) as u32;
            let precision = self.kernels.precision.saturating_sub(spare).max(LEAST_PRECISION);
            let inputs: Vec<_> =
                seen.panel.data.iter().map(|input| input.rounded(precision)).collect();
            let separation = self.kernels.analytic.sector.separation;
            let kernels = |u: &_, scale: &_| self.kernels.at(u, scale, precision);
            sum += &far_field::integral(seen, &inputs, half, separation, kernels)?;
        }
        Ok(sum)
    }

    /// A bound on what lies before the first panel: its length times the largest input and kernel.
    fn before_panels(&mut self, piece: usize, y: &Interval, half: f64) -> Result<Interval> {
        let mut bound = y.like(0.0);
        let Some(edge) = self.mesh.edge else { return Ok(bound) };
        let length = y.like(self.mesh.origin(0));
        let v = &self.mesh.starts()[piece] + y;
        let kernels = self.kernels.at(&v, &(&length + half), LEAST_PRECISION)?;
        let inputs = match self.before_edge.entry(edge) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert(self.mesh.near_one(edge)?),
        };
        for (kernel, input) in kernels.iter().zip(inputs) {
            if input.value().order() <= 0.0 {
                return Err(Error::Hypothesis(
                    "F2 and its derivatives in Q² must vanish at x = 1".into(),
                ));
            }
            bound += kernel.bound() * input.value().size_at_edge() * &length;
        }
        Ok(bound)
    }

    /// What the inputs give at `y` + `half` t, were they to start `radius` before `y`.
    fn near(
        &mut self,
        piece: usize,
        y: &Interval,
        radius: &Interval,
        half: f64,
    ) -> Result<TaylorModel> {
        let precision = self.mesh.precision;
        let wider = radius / TaylorModel::SHRINK;
        let inputs = self.mesh.values(piece, y, &wider, precision)?;
        // A polynomial's transform is the sum of its k-th derivatives at the start over s^(k+1).
        let transform = |input: &TaylorModel| {
            Ok([vec![y.like(0.0)], input.derivatives_at(-TaylorModel::SHRINK, &wider)?].concat())
        };
        let transforms = inputs.iter().map(transform).collect::<Result<Vec<_>>>()?;
        let degree = transforms.iter().map(Vec::len).max().unwrap_or(0);
        let mut sum = TaylorModel::zero(precision);
        for (moments, transform) in self.kernels.near(radius, half, degree)?.iter().zip(&transforms)
        {
            sum += &moments.response(transform, precision);
        }

        let remainders = self.weighted(inputs.iter().map(|input| Ok(input.split().1)))?;
        let distances = radius + radius.like(half).symmetric();
        Ok(sum
            .widened(&(remainders * remainder_bound(&self.kernels.analytic, radius, &distances)?)))
    }

    /// The sum over the inputs of C times the modulus of one of the `sizes`.
    fn weighted(&self, sizes: impl Iterator<Item = Result<Interval>>) -> Result<Interval> {
        let mut terms = self.kernels.analytic.sizes.iter().zip(sizes);
        terms.try_fold(self.mesh.number(0.0), |sum, (c, size)| Ok(sum + c * size?.abs()))
    }

    /// The result at the offsets `y` + `half` t, from the disc that starts at `from`.
    pub fn around(
        &mut self,
        piece: usize,
        from: f64,
        y: &Interval,
        half: f64,
    ) -> Result<TaylorModel> {
        let radius = self.mesh.radius_from(piece, from, y, 0.9 * REACH * half)?;
        let sum = self.near(piece, y, &radius, half)? + &self.far(piece, from, y, half)?;
        Ok(sum.widened(&self.before_panels(piece, y, half)?))
    }

    /// A bound on the offsets 0 <= y <= 2^`edge`, if that is near enough to the piece's start.
    pub fn near_start(&mut self, piece: usize, edge: i32) -> Result<Option<Interval>> {
        let top = self.mesh.number(1.0) << edge;
        let power = self.kernels.analytic.power;
        if piece == 0 && (self.mesh.edge.is_some() || power > 1) {
            return self.near_one(edge);
        }
        // By hypothesis, what starts here has no value and no slope at first. A higher power needs more.
        if power > 1 {
            return Ok(None);
        }
        let Beginning { width, continued, curvature } = self.beginning(piece)?;
        let t = (&top / width).hull(&top.like(0.0));
        if *t.hi() > 1 {
            return Ok(None);
        }
        let started = curvature * self.kernels.analytic.convolution_bound(1.0, &top)?;
        Ok(Some(continued.at(&t) + started.symmetric()))
    }

    /// A bound for v <= 2^`edge`, if the inputs are shown to start with p derivatives of zero. The result
    /// is then K_(p+1) convolved with their next derivative.
    fn near_one(&self, edge: i32) -> Result<Option<Interval>> {
        let Ok(inputs) = self.mesh.near_one(edge) else { return Ok(None) };
        let analytic = &self.kernels.analytic;
        let next = analytic.power as usize + 1;
        let mut lower = inputs.iter().flat_map(|input| &input.derivatives[..next]);
        let convolved = || inputs.iter().map(|input| &input.derivatives[next]);
        let q = convolved().fold(1.0, |q, bound| (bound.order() + 1.0).min(q));
        if q < GROWTH || lower.any(|bound| bound.order() <= 0.0) {
            return Ok(None);
        }
        let size = self.weighted(convolved().map(|bound| Ok(bound.size_at_edge())))?;
        let top = self.mesh.number(1.0) << edge;
        Ok(Some((size * analytic.convolution_bound(q, &top)?).symmetric()))
    }

    fn beginning(&mut self, piece: usize) -> Result<Beginning> {
        let mut width = power_of_two_below(self.mesh.radius_at_start(piece) / REACH);
        for _ in 0..MAX_HALVINGS {
            if let Some(beginning) = self.beginnings.get(&piece) {
                return Ok(beginning.clone());
            }
            let attempt = self.beginning_of_width(piece, width);
            if !too_wide(&attempt) {
                self.beginnings.insert(piece, attempt?);
            }
            width /= 2.0;
        }
        Err(self.mesh.singular_at(piece, 0.0))
    }

    fn beginning_of_width(&mut self, piece: usize, width: f64) -> Result<Beginning> {
        let precision = self.mesh.precision;
        let radius = self.mesh.number(REACH * width);
        let mut differences = self.mesh.values(piece, &radius.like(0.0), &radius, precision)?;
        let mut continued = TaylorModel::zero(precision);
        if let Some(length) = piece.checked_sub(1).and_then(|before| self.mesh.length(before)) {
            let before = self.mesh.values(piece - 1, &length, &radius, precision)?;
            differences =
                differences.into_iter().zip(&before).map(|(after, it)| after - it).collect();
            let from = length.approximate() - REACH * width;
            continued = self.around(piece - 1, from, &length, width)?;
        }
        let curvatures = differences.iter().map(|it| curvature_bound(it, &radius));
        Ok(Beginning { width, continued, curvature: self.weighted(curvatures)? })
    }
}
