//! Panels that cover F2 from x = 1 down. Both engines take their sources from these.
//!
//! A position is a piece and an offset y from the piece's start in v.

use crate::{
    Error, Result,
    formula::Bound,
    model::BoundInputs,
    number::{DoubleInterval, Interval, PowerBound, TOO_WIDE, TaylorModel},
};

/// Offsets are doubles, so the grading towards x = 1 ends here.
const LOWEST_EDGE: i32 = -960;
/// What lies before the first panel is made negligible for targets down to 2^-this.
const TARGET_BITS: i32 = 16;
/// A wide disc is refused if F2 is this much larger on it than at its centre.
const SWELLING_BITS: i32 = 12;
/// A narrower disc than this may swell as it likes.
const SWELLING_RADIUS: f64 = 0.05;
/// The edge that is tried first.
const FIRST_EDGE: i32 = -32;
/// No disc is wider. The bounds on filters and on S1 assume it.
pub const MAX_RADIUS: f64 = 2.0;
/// A comfortable disc lies so many of its radii from v = 0.
const RADII_FROM_ONE: f64 = 2.9;
/// A panel is at most so many times as wide as the one before, and the last may be stretched by so much.
const MAX_GROWTH: f64 = 4.0;
const MAX_STRETCH: f64 = 1.1;
const MAX_PANELS: usize = 2500;
/// A disc is halved at most this often before the formula counts as singular.
pub const MAX_HALVINGS: usize = 24;

#[derive(Debug, Clone)]
pub struct TaylorPanel<T> {
    /// Infinite for the panel that ends its piece.
    pub right: f64,
    pub centre: Interval,
    pub radius: Interval,
    pub data: T,
}

/// A panel as a target sees it.
pub struct Seen<'a, T> {
    pub panel: &'a TaylorPanel<T>,
    /// The t at which it is cut off, if it is.
    pub end: Option<Interval>,
    /// How far its centre lies behind the target.
    pub distance: Interval,
}

/// Bounds on one input near x = 1.
#[derive(Debug, Clone)]
pub struct NearOne {
    /// In v, from the input itself on.
    pub derivatives: Vec<PowerBound>,
}

impl NearOne {
    pub fn value(&self) -> &PowerBound {
        &self.derivatives[0]
    }

    pub fn slope(&self) -> &PowerBound {
        &self.derivatives[1]
    }

    pub fn curvature(&self) -> &PowerBound {
        &self.derivatives[2]
    }
}

#[derive(Debug, Clone)]
pub struct Mesh {
    inputs: BoundInputs,
    formulas: Vec<Bound<TaylorModel>>,
    pub precision: u32,
    pub max_radius: f64,
    /// If F2 is not analytic at x = 1, the panels begin at v = 2^this.
    pub edge: Option<i32>,
}

/// Whether a smaller disc might get past this error.
pub fn too_wide<T>(result: &Result<T>) -> bool {
    matches!(result, Err(Error::Singular(_)))
}

pub fn too_many() -> Error {
    Error::Undecided("F2 varies too fast to be certified".into())
}

/// Rounds down to five bits: short numbers multiply faster.
pub fn few_bits(value: f64) -> f64 {
    f64::from_bits(value.to_bits() >> 48 << 48)
}

fn lifted(formula: &Bound<Interval>, precision: u32) -> Bound<TaylorModel> {
    formula.lift(|value| TaylorModel::constant(precision, value))
}

impl<T> TaylorPanel<T> {
    /// The t at which the offset `y` cuts this panel, if it does.
    pub fn cut(&self, y: f64) -> Result<Option<Interval>> {
        (y < self.right).then(|| (y - &self.centre) / &self.radius).transpose()
    }
}

impl Mesh {
    /// `negligible` is the exponent of what may be left out near x = 1; `max_radius` is at most `MAX_RADIUS`.
    pub fn new(
        inputs: BoundInputs,
        precision: u32,
        negligible: i32,
        max_radius: f64,
    ) -> Result<Self> {
        let formulas = inputs.pieces.iter().map(|piece| lifted(piece, precision)).collect();
        let mut mesh = Self { inputs, formulas, precision, max_radius, edge: None };
        let is_analytic =
            mesh.inputs.near_one.iter().all(|input| input.at(&mesh.number(0.0)).is_ok());
        let mut edge = FIRST_EDGE;
        while mesh.edge.is_none() && !is_analytic {
            // The second derivatives of a function like v^p are the largest, by 1/v².
            let size = |bound: &PowerBound| bound.size_at_edge().magnitude() + 2 * edge;
            let inputs = mesh.near_one(edge)?;
            let bounds = inputs.iter().flat_map(|input| input.derivatives.iter().take(3));
            let largest = bounds.map(size).max().unwrap_or_default();
            mesh.edge = (largest + TARGET_BITS < negligible || edge == LOWEST_EDGE).then_some(edge);
            edge = (edge * 9 / 8).max(LOWEST_EDGE);
        }
        Ok(mesh)
    }

    pub fn number(&self, value: f64) -> Interval {
        self.inputs.starts[0].like(value)
    }

    pub fn starts(&self) -> &[Interval] {
        &self.inputs.starts
    }

    /// None for the last piece, which has no end.
    pub fn length(&self, piece: usize) -> Option<Interval> {
        Some(self.starts().get(piece + 1)? - &self.starts()[piece])
    }

    /// Bounds on each input for 0 < v <= 2^`edge`, which must lie within the first piece.
    pub fn near_one(&self, edge: i32) -> Result<Vec<NearOne>> {
        if edge > 0 || self.length(0).is_some_and(|length| length.doubles().lo < 2f64.powi(edge)) {
            return Err(TOO_WIDE);
        }
        let v = PowerBound::variable(self.starts()[0].precision(), edge);
        let bounds = |input: &Bound<Interval>| {
            Ok(NearOne { derivatives: input.lift(|value| v.constant(value)).at(&v)? })
        };
        self.inputs.near_one.iter().map(bounds).collect()
    }

    /// The offset at which a piece's panels begin.
    pub fn origin(&self, piece: usize) -> f64 {
        self.edge.filter(|_| piece == 0).map_or(0.0, |edge| 2f64.powi(edge))
    }

    /// A radius about `y` that keeps well clear of v = 0, where formulas tend to be singular.
    pub fn comfortable_radius(&self, piece: usize, y: f64) -> f64 {
        if piece == 0 && self.edge.is_none() {
            return self.max_radius;
        }
        self.max_radius.min((self.starts()[piece].approximate() + y) / RADII_FROM_ONE)
    }

    /// The same about a piece's start, for a disc that reaches back no further than the piece before.
    pub fn radius_at_start(&self, piece: usize) -> f64 {
        let before = piece.checked_sub(1).and_then(|before| self.length(before));
        self.comfortable_radius(piece, 0.0).min(before.map_or(f64::INFINITY, |it| it.doubles().lo))
    }

    /// The inputs on a disc about the offset `y`, by the piece's formula wherever the disc reaches.
    pub fn values(
        &self,
        piece: usize,
        y: &Interval,
        radius: &Interval,
        precision: u32,
    ) -> Result<Vec<TaylorModel>> {
        let v = TaylorModel::line(precision, &(&self.starts()[piece] + y), radius);
        let values = match precision == self.precision {
            true => self.formulas[piece].at(&v)?,
            false => lifted(&self.inputs.pieces[piece], precision).at(&v)?,
        };
        // Errors are relative to the size on the disc, where a high power such as (1 - x)^60 is huge.
        let swells = |value: &TaylorModel| {
            value.bound().magnitude() > value.coefficient(0).magnitude().max(0) + SWELLING_BITS
        };
        if *radius.hi() > SWELLING_RADIUS && swells(&values[0]) {
            Err(TOO_WIDE)
        } else {
            Ok(values)
        }
    }

    /// The radius of the disc about `y` that starts at the offset `from`, if that lies among the
    /// piece's panels and the radius is at least `least`.
    pub fn radius_from(
        &self,
        piece: usize,
        from: f64,
        y: &Interval,
        least: f64,
    ) -> Result<Interval> {
        let radius = y - &self.number(from);
        let within = self.length(piece).is_none_or(|length| from < length.doubles().lo);
        let DoubleInterval { lo, hi } = radius.doubles();
        if from >= self.origin(piece) && within && lo >= least && lo > 0.0 && hi <= MAX_RADIUS {
            Ok(radius)
        } else {
            Err(TOO_WIDE)
        }
    }

    /// Where a piece's `panels` end.
    pub fn reached<T>(&self, piece: usize, panels: &[TaylorPanel<T>]) -> f64 {
        panels.last().map_or(self.origin(piece), |panel| panel.right)
    }

    /// The panel after a piece's `panels`: the widest for whose centre and radius `expand` succeeds.
    pub fn next_panel<T>(
        &self,
        piece: usize,
        panels: &[TaylorPanel<T>],
        expand: impl Fn(&Interval, &Interval) -> Result<T>,
    ) -> Result<TaylorPanel<T>> {
        if panels.len() >= MAX_PANELS {
            return Err(too_many());
        }
        let left = self.reached(piece, panels);
        let comfortable =
            self.comfortable_radius(piece, 1.5 * left + 0.5 * self.starts()[piece].approximate());
        // A panel far wider than the last one would only fail as that one's first tries did.
        let growth =
            panels.last().map_or(f64::INFINITY, |last| MAX_GROWTH * last.radius.approximate());
        let from = self.number(left);
        let mut width = few_bits(2.0 * comfortable.min(growth));
        for _ in 0..MAX_HALVINGS {
            let (right, end) = match self.length(piece) {
                Some(length)
                    if length.doubles().lo
                        <= left + (MAX_STRETCH * width).min(2.0 * self.max_radius) =>
                {
                    (f64::INFINITY, length)
                }
                _ => (left + width, self.number(left + width)),
            };
            let centre = (&end + &from) >> 1;
            let radius = (end - &from) >> 1;
            let attempt = if right > left { expand(&centre, &radius) } else { break };
            if !too_wide(&attempt) {
                return attempt.map(|data| TaylorPanel { right, centre, radius, data });
            }
            width /= 2.0;
        }
        Err(self.singular_at(piece, left))
    }

    /// Of the `panels` of all pieces, those that begin before the offset `end`, as seen from `y`.
    pub fn before<'a, T>(
        &self,
        panels: &'a [Vec<TaylorPanel<T>>],
        piece: usize,
        end: f64,
        y: &Interval,
    ) -> Result<Vec<Seen<'a, T>>> {
        let mut seen = Vec::new();
        for (source, panels) in panels[..=piece].iter().enumerate() {
            let (end, y) = match source == piece {
                true => (end, y.clone()),
                false => (f64::INFINITY, &self.starts()[piece] - &self.starts()[source] + y),
            };
            assert!(self.reached(source, panels) >= end, "the panels must reach that far");
            let mut left = self.origin(source);
            for panel in
                panels.iter().take_while(|panel| std::mem::replace(&mut left, panel.right) < end)
            {
                seen.push(Seen { panel, end: panel.cut(end)?, distance: &y - &panel.centre });
            }
        }
        Ok(seen)
    }

    /// For a failure that no smaller disc cures.
    pub fn singular_at(&self, piece: usize, y: f64) -> Error {
        let x = (-self.starts()[piece].approximate() - y).exp();
        Error::Hypothesis(format!(
            "each piece must be analytic up to its ends, but F2 has a pole, a branch point or no value near x = {x:.4e}, or varies too fast there to be enclosed"
        ))
    }
}
