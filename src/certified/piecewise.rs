//! An engine's result as Taylor models on dyadic cells of each piece, built on demand.

use super::{
    contour::{self, ContourEngine},
    leading::FilterEngine,
    mesh::{MAX_HALVINGS, Mesh, few_bits, too_many, too_wide},
};
use crate::{
    Result,
    number::{Interval, TOO_WIDE, TaylorModel, power_of_two_below},
};
use std::{collections::HashMap, sync::Arc};

/// Offsets below this are bounded together with the join itself.
const TINY: f64 = 1e-280;
/// 2^this is above `TINY`.
const TINY_EDGE: i32 = -930;
/// No bound is taken on a range narrower than 2^this.
const LOWEST_EDGE: i32 = -8000;
const MAX_CELLS: usize = 8000;
/// A range that holds a piece's start is taken by cells down to this offset, and by one bound below it.
const BESIDE_START: f64 = 1e-9;
/// A piece may be thinner than this only behind a continuation.
const SLIVER: f64 = 1e-6;
/// A cover ends at this offset if it can, however wide the bound on the rest is. It never ends above the other.
const LOWEST_COVER: f64 = 1e-12;
const HIGHEST_COVER: f64 = 0.25;
/// Cells, and those of a cover, keep so many times the origin of the panels away from x = 1.
const CELL_CLEARANCE: f64 = 8.0;
const COVER_CLEARANCE: f64 = 32.0;
/// Below this offset a point is taken from its cell, which its neighbours share.
const LEAST_LONE_OFFSET: f64 = 1e-3;
/// The disc about a cell of the filters has this many times its half width.
const FILTER_REACH: f64 = 3.0;
/// On a contour a cell costs far more than a longer series does, so its disc may exceed the comfortable one.
const CONTOUR_STRETCH: f64 = 1.6;
/// Keeps a disc that was sized in doubles within its comfortable radius.
const INSIDE: f64 = 0.999;

/// The result on the offsets `left` <= y <= `left` + `width`, as t runs from -1 to 1.
#[derive(Debug)]
pub struct TaylorCell {
    pub left: f64,
    pub width: f64,
    pub series: TaylorModel,
}

/// One piece's cells from its far end back, and a bound from its start to where they stop.
pub struct Cover {
    pub cells: Vec<Arc<TaylorCell>>,
    pub rest: Interval,
}

#[derive(Debug, Clone)]
#[expect(clippy::large_enum_variant, reason = "there is one for each Q² and precision")]
pub enum Engine {
    Filters(FilterEngine),
    Contour(Box<ContourEngine>),
}

#[derive(Debug, Clone)]
pub struct PiecewiseTaylor {
    engine: Engine,
    /// By piece, the bits of `left` and `width`, and precision; none where the cell proved too wide.
    cells: HashMap<(usize, u64, u64, u32), Option<Arc<TaylorCell>>>,
}

impl PiecewiseTaylor {
    pub fn new(engine: Engine) -> Self {
        Self { engine, cells: HashMap::new() }
    }

    pub fn mesh(&self) -> &Mesh {
        match &self.engine {
            Engine::Filters(engine) => &engine.mesh,
            Engine::Contour(engine) => &engine.mesh,
        }
    }

    /// The result at the offsets `y` + `half` t, from the disc that starts at `from`.
    fn around(
        &mut self,
        piece: usize,
        from: f64,
        y: &Interval,
        half: f64,
        precision: u32,
    ) -> Result<TaylorModel> {
        match &mut self.engine {
            Engine::Filters(engine) => engine.around(piece, from, y, half, precision),
            Engine::Contour(engine) => engine.around(piece, from, y, half),
        }
    }

    /// A bound on the offsets 0 <= y <= 2^`edge`, if that is near enough to the piece's start.
    fn near_start(&mut self, piece: usize, edge: i32) -> Result<Option<Interval>> {
        match &mut self.engine {
            Engine::Filters(engine) => engine.near_start(piece, edge),
            Engine::Contour(engine) => engine.near_start(piece, edge),
        }
    }

    /// The cell with `left` < `y` <= `left` + `width`. It may have `spare` bits fewer than the mesh.
    pub fn cell(&mut self, piece: usize, y: f64, spare: u32) -> Result<Arc<TaylorCell>> {
        let precision = match &self.engine {
            Engine::Filters(engine) => engine.mesh.precision - spare,
            // Each precision would have its own contours to pay for.
            Engine::Contour(engine) => engine.mesh.precision,
        };
        let mut width =
            power_of_two_below(y.next_down().min(2.0 * self.mesh().max_radius / FILTER_REACH));
        for _ in 0..MAX_HALVINGS {
            let left = ((y / width).ceil() - 1.0) * width;
            let key = (piece, left.to_bits(), width.to_bits(), precision);
            if !self.cells.contains_key(&key) {
                if self.cells.len() >= MAX_CELLS {
                    return Err(too_many());
                }
                let attempt = self.series(piece, left, width, precision);
                let series = if too_wide(&attempt) { None } else { Some(attempt?) };
                self.cells
                    .insert(key, series.map(|series| Arc::new(TaylorCell { left, width, series })));
            }
            if let Some(cell) = &self.cells[&key] {
                return Ok(cell.clone());
            }
            width /= 2.0;
        }
        Err(self.mesh().singular_at(piece, y))
    }

    fn series(
        &mut self,
        piece: usize,
        left: f64,
        width: f64,
        precision: u32,
    ) -> Result<TaylorModel> {
        let (reach, stretch) = match &mut self.engine {
            Engine::Filters(engine) => match engine.beside_start(piece, left, width, precision)? {
                Some(series) => return Ok(series),
                None => (FILTER_REACH, 1.0),
            },
            Engine::Contour(_) => (contour::REACH, CONTOUR_STRETCH),
        };
        let half = 0.5 * width;
        let centre = left + half;
        let widest = stretch * self.mesh().comfortable_radius(piece, centre);
        if reach * half > widest.min(self.mesh().max_radius) {
            return Err(TOO_WIDE);
        }
        self.around(piece, centre - reach * half, &self.mesh().number(centre), half, precision)
    }

    /// The offsets in a piece that `v` may have.
    fn offsets(&self, piece: usize, v: &Interval) -> Option<Interval> {
        let end = self.mesh().length(piece).unwrap_or_else(|| v.abs());
        (v - &self.mesh().starts()[piece]).intersection(&end.hull(&v.like(0.0)))
    }

    /// An enclosure for all of `v`. The result is zero where v <= 0.
    pub fn over(&mut self, v: &Interval) -> Result<Interval> {
        let mut parts = Vec::new();
        if !v.is_positive() {
            parts.push(v.like(0.0));
        }
        for piece in (0..self.mesh().starts().len()).filter(|_| *v.hi() > 0) {
            let Some(y) = self.offsets(piece, v) else { continue };
            let mut top = y.doubles().hi;
            loop {
                let lowest = TINY.max(CELL_CLEARANCE * self.mesh().origin(piece));
                // A double is no guide to an offset so small that it has underflowed.
                let edge = if top > TINY {
                    self.mesh().number(top.next_down()).magnitude()
                } else {
                    TINY_EDGE
                };
                let edge = edge.min(y.magnitude().max(LOWEST_EDGE));
                if *y.lo() <= lowest && (top <= lowest || top < BESIDE_START && *y.lo() <= 0) {
                    match self.near_start(piece, edge)? {
                        Some(bound) => break parts.push(bound),
                        // After a sliver, the bound reaches less far.
                        None if top > lowest && self.mesh().radius_at_start(piece) < SLIVER => {}
                        None => return Err(TOO_WIDE),
                    }
                }
                let cell = self.cell(piece, top, 0)?;
                let centre = self.mesh().number(cell.left + 0.5 * cell.width);
                let t = (&y - centre) * (2.0 / cell.width);
                parts.extend(t.intersection(&t.like(1.0).symmetric()).map(|t| cell.series.at(&t)));
                if *y.lo() >= cell.left {
                    break;
                }
                top = cell.left;
            }
        }
        parts.into_iter().reduce(|all, part| all.hull(&part)).ok_or(TOO_WIDE)
    }

    /// The result at one narrow `v`: cheaper than a cell, when no other point will share it.
    pub fn at(&mut self, v: &Interval) -> Result<Interval> {
        let piece = self.mesh().starts().partition_point(|start| start.lo() <= v.hi()).max(1) - 1;
        let y = v - &self.mesh().starts()[piece];
        let offset = y.approximate();
        // The cells of a contour have only a few sizes, so they share its rules.
        let (Engine::Filters(engine), LEAST_LONE_OFFSET..) = (&mut self.engine, offset) else {
            return self.over(v);
        };
        if let Ok(Some(value)) = engine.inside_panel(piece, &y) {
            return Ok(value);
        }
        let mut radius = few_bits(INSIDE * self.mesh().comfortable_radius(piece, offset));
        for _ in 0..MAX_HALVINGS {
            let attempt =
                self.around(piece, (offset - radius).max(0.0), &y, 0.0, self.mesh().precision);
            if !too_wide(&attempt) {
                return Ok(attempt?.coefficient(0));
            }
            radius /= 2.0;
        }
        Err(self.mesh().singular_at(piece, offset))
    }

    /// A symmetric bound up to `v`, where the engine has a quick one.
    pub fn crude_bound(&mut self, v: f64, precision: u32) -> Option<Interval> {
        let Engine::Filters(engine) = &mut self.engine else { return None };
        engine.crude_bound(v, precision).ok()
    }

    /// Covers each piece up to `v_max`. Towards a piece's start the cells go on until the rest is
    /// known to within `tolerance`, or is narrower than `LOWEST_COVER`.
    pub fn cover(&mut self, v_max: f64, tolerance: f64) -> Result<Vec<Cover>> {
        let mut covers = Vec::new();
        for piece in 0..self.mesh().starts().len() {
            let all = self.mesh().number(v_max).hull(&self.mesh().number(0.0));
            let Some(y) = self.offsets(piece, &all) else { break };
            let length = self.mesh().length(piece).map_or(f64::INFINITY, |it| it.doubles().hi);
            let mut top = y.doubles().hi.max(BESIDE_START.min(length));
            let mut cells = Vec::new();
            let rest = loop {
                let cell = self.cell(piece, top, 0)?;
                top = cell.left;
                cells.push(cell);
                let lowest = top < LOWEST_COVER.max(COVER_CLEARANCE * self.mesh().origin(piece));
                if top <= HIGHEST_COVER
                    && top == power_of_two_below(top)
                    && let Some(rest) =
                        self.near_start(piece, self.mesh().number(top).magnitude() - 1)?
                    && (lowest || rest.width() <= tolerance)
                {
                    break rest;
                }
            };
            covers.push(Cover { cells, rest });
        }
        Ok(covers)
    }
}

#[cfg(test)]
mod tests {
    use super::MAX_CELLS;

    #[test]
    fn a_full_store_of_cells_changes_no_result() {
        let path = || crate::Extraction::default().certified(&"10".parse().unwrap(), 3).unwrap();
        let (mut used, x) = (path(), "0.01".parse().unwrap());
        used.gluon(&"0.5".parse().unwrap()).unwrap();
        assert!(!used.cells.is_empty());
        for cells in used.cells.values_mut() {
            cells.cells.extend((0..MAX_CELLS as u64).map(|index| ((0, index, 0, 0), None)));
        }
        assert_eq!(used.gluon(&x).unwrap().to_string(), path().gluon(&x).unwrap().to_string());
    }
}
