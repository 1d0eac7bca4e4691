//! The engine for an `Operator`: rational filters and one S1, as at leading order.

mod endpoint;
mod expansion;
mod filter;
mod harmonic;
#[cfg(test)]
mod properties;

use super::mesh::{MAX_HALVINGS, Mesh, TaylorPanel, few_bits, too_wide};
use crate::{
    Result,
    number::{Interval, Number, TOO_WIDE, TaylorModel, power_of_two_below},
    paper::Operator,
};
use endpoint::EndpointBound;
use expansion::Expansion;
use filter::{Filters, PanelFilter, States};
use std::{collections::HashMap, sync::Arc};

/// A point is taken from its panel if this share of a comfortable radius fits around it.
const LEAST_ROOM: f64 = 0.2;
/// Keeps a disc that was sized in doubles inside the panel; intervals then check that it is.
const INSIDE: f64 = 0.999;
/// Panels are built for at least this offset.
const LEAST_OFFSET: f64 = 1e-9;
/// An expansion at a piece's start is tried for the cells that begin below this offset.
const NEAR_START: f64 = 0.5;
/// The disc of such an expansion is this many times as wide as its range.
const START_DISC: f64 = 3.0;

/// All that is known on one disc.
#[derive(Debug, Clone)]
struct Solution {
    expansion: Expansion,
    filters: Filters<PanelFilter>,
    /// At the centre.
    states: States,
    phi: TaylorModel,
}

/// The result is `regular`(t) + `log`(t) ln t at the offsets `width` t, 0 < t <= 1.
#[derive(Debug)]
struct LogExpansion {
    width: f64,
    regular: TaylorModel,
    log: TaylorModel,
}

impl LogExpansion {
    /// The result on 0 < t <= `top`, unless `top` is too large.
    ///
    /// By hypothesis `log`(0) = 0, and |t ln t| rises up to t = 1/e.
    fn up_to(&self, top: &Interval) -> Result<Option<Interval>> {
        const BELOW_ONE_OVER_E: f64 = 0.25;
        if *top.hi() > BELOW_ONE_OVER_E {
            return Ok(None);
        }
        let singular = self.log.without_constant_over_t().bound() * (top * top.ln()?);
        Ok(Some(self.regular.at(&top.hull(&top.like(0.0))) + singular))
    }
}

#[derive(Debug, Clone)]
pub struct FilterEngine {
    operator: &'static Operator,
    pub mesh: Mesh,
    /// For each piece.
    panels: Vec<Vec<TaylorPanel<Solution>>>,
    /// On what lies before the first panel.
    endpoint: Option<EndpointBound>,
    /// By piece and precision.
    log_expansions: HashMap<(usize, u32), Arc<LogExpansion>>,
}

impl FilterEngine {
    pub fn new(operator: &'static Operator, mesh: Mesh) -> Result<Self> {
        let endpoint =
            mesh.edge.map(|edge| EndpointBound::new(operator, &mesh, edge)).transpose()?;
        let panels = vec![Vec::new(); mesh.starts().len()];
        Ok(Self { operator, mesh, panels, endpoint, log_expansions: HashMap::new() })
    }

    /// On a disc about `y` that starts with these `states`.
    fn solve(
        &self,
        piece: usize,
        y: &Interval,
        radius: &Interval,
        states: &States,
        precision: u32,
    ) -> Result<Solution> {
        let expansion = Expansion::new(self.operator, &self.mesh, piece, y, radius, precision)?;
        let filters = Filters {
            regular: PanelFilter::new(&expansion.drives.regular, &states.regular)?,
            harmonic: PanelFilter::new(&expansion.drives.harmonic, &states.harmonic)?,
        };
        let states = filters.states(&radius.like(0.0))?;
        let phi = expansion.phi(&states.harmonic)?;
        Ok(Solution { expansion, filters, states, phi })
    }

    /// Both filters' states at the offset `y`; infinity stands for the piece's end.
    fn states(&mut self, piece: usize, y: f64) -> Result<States> {
        if y <= self.mesh.origin(piece) {
            if piece > 0 {
                return self.states(piece - 1, f64::INFINITY);
            }
            return Ok(match &self.endpoint {
                Some(bound) => bound.states.clone(),
                None => States::within(self.mesh.number(0.0), self.mesh.number(0.0)),
            });
        }
        let place = self.panel_at(piece, y)?;
        let panel = &self.panels[piece][place];
        panel.data.filters.states(&panel.cut(y)?.unwrap_or_else(|| self.mesh.number(1.0)))
    }

    /// The place of the panel that holds the offset `y`, which must lie beyond the piece's origin.
    /// Panels are added as far as that.
    fn panel_at(&mut self, piece: usize, y: f64) -> Result<usize> {
        while let left = self.mesh.reached(piece, &self.panels[piece])
            && left < y
        {
            let states = self.states(piece, left)?;
            let panel = self.mesh.next_panel(piece, &self.panels[piece], |centre, radius| {
                self.solve(piece, centre, radius, &states, self.mesh.precision)
            })?;
            self.panels[piece].push(panel);
        }
        Ok(self.panels[piece].partition_point(|panel| panel.right < y))
    }

    /// The integral of Phi k over everything before the offset `end`, seen from `y` + `half` t.
    fn far(
        &self,
        piece: usize,
        end: f64,
        y: &Interval,
        half: f64,
        precision: u32,
    ) -> Result<TaylorModel> {
        let mut sum = TaylorModel::zero(precision);
        for seen in self.mesh.before(&self.panels, piece, end, y)? {
            sum += &harmonic::far(&seen.panel.data.phi.rounded(precision), seen, half)?;
        }
        let Some(endpoint) = &self.endpoint else { return Ok(sum) };
        let origin = self.mesh.number(self.mesh.origin(0));
        let gap = &self.mesh.starts()[piece] + y - half - &origin;
        Ok(sum.widened(&harmonic::far_bound(&endpoint.phi, &origin, &gap)?))
    }

    /// Around `y`, with the piece's formula continued over the disc that starts at offset `from`:
    /// the solution there, and S1[Phi] at `y` + `half` t.
    fn local(
        &mut self,
        piece: usize,
        from: f64,
        y: &Interval,
        half: f64,
        precision: u32,
    ) -> Result<(Solution, TaylorModel)> {
        let radius = self.mesh.radius_from(piece, from, y, harmonic::CLEARANCE * half)?;
        let left = self.states(piece, from)?;
        let solution = self.solve(piece, y, &radius, &left, precision)?;
        let harmonic = harmonic::near(&solution.phi, &radius, half)?
            - &self.far(piece, from, y, half, precision)?;
        Ok((solution, harmonic))
    }

    /// The result at the offsets `y` + `half` t, from the disc that starts at `from`.
    pub fn around(
        &mut self,
        piece: usize,
        from: f64,
        y: &Interval,
        half: f64,
        precision: u32,
    ) -> Result<TaylorModel> {
        let (Solution { expansion, states, .. }, harmonic) =
            self.local(piece, from, y, half, precision)?;
        let factor = (half / (y - self.mesh.number(from)))?;
        Ok(expansion.regular(&states.regular, &factor)? + &harmonic)
    }

    /// The result at the offset `y`, from the panel that holds it, unless it is near that panel's ends.
    pub fn inside_panel(&mut self, piece: usize, y: &Interval) -> Result<Option<Interval>> {
        let offset = y.approximate();
        let least = LEAST_ROOM * self.mesh.comfortable_radius(piece, offset);
        if offset - least <= self.mesh.origin(piece) {
            return Ok(None);
        }
        let place = self.panel_at(piece, offset - least)?;
        let TaylorPanel { centre, radius: whole, data, .. } = &self.panels[piece][place];
        let room = whole.approximate() - (offset - centre.approximate()).abs();
        let from = offset - few_bits(INSIDE * room);
        let radius = y - self.mesh.number(from);
        let t = ((y - centre) / whole)?;
        let share = (&radius / whole)?;
        if room < least || !share.is_positive() || *(t.abs() + &share).hi() > 1 {
            return Ok(None);
        }
        let harmonic = harmonic::near(&data.phi.restricted(&t, &share), &radius, 0.0)?
            - &self.far(piece, from, y, 0.0, self.mesh.precision)?;
        let memory = data.filters.states(&t)?.regular.y;
        Ok(Some(memory + data.expansion.local().at(&t) + harmonic.coefficient(0)))
    }

    /// A symmetric bound on the result up to `v`, if F2 is analytic at x = 1.
    ///
    /// By hypothesis Phi is continuous and starts from zero, so its slope bounds S1[Phi].
    pub fn crude_bound(&mut self, v: f64, precision: u32) -> Result<Interval> {
        if self.endpoint.is_some() {
            return Err(TOO_WIDE);
        }
        let v = self.mesh.number(v);
        // The last piece that may have begun.
        let piece = self.mesh.starts().partition_point(|start| start.lo() < v.hi()).max(1) - 1;
        let end = (&v - &self.mesh.starts()[piece]).doubles().hi.max(LEAST_OFFSET);
        let whole_disc = self.mesh.number(1.0);
        let mut regular = self.mesh.number(0.0);
        let mut slope = self.mesh.number(0.0);
        for source in 0..=piece {
            let last = self.panel_at(source, if source == piece { end } else { f64::INFINITY })?;
            for TaylorPanel { centre, radius, data, .. } in &self.panels[source][..=last] {
                let wider = radius / TaylorModel::SHRINK;
                let expansion =
                    Expansion::new(self.operator, &self.mesh, source, centre, &wider, precision)?;
                let (_, phi_slope) = expansion.phi(&data.states.harmonic)?.shrunk_with_slope();
                regular =
                    regular.hull(&expansion.regular(&data.states.regular, &whole_disc)?.bound());
                slope = slope.hull(&(phi_slope.bound() / radius)?);
            }
        }
        Ok(regular + harmonic::bound_from_slope(&slope))
    }

    /// The result on a cell, if the expansion at the piece's start covers it.
    pub fn beside_start(
        &mut self,
        piece: usize,
        left: f64,
        width: f64,
        precision: u32,
    ) -> Result<Option<TaylorModel>> {
        let expansion =
            if left < NEAR_START { self.log_expansion(piece, precision)? } else { None };
        let Some(expansion) = expansion.filter(|it| left + width <= it.width) else {
            return Ok(None);
        };
        // Both widths are powers of two, so these are exact.
        let centre = self.mesh.number((left + 0.5 * width) / expansion.width);
        let half = self.mesh.number(0.5 * width / expansion.width);
        let logarithm = TaylorModel::line(precision, &centre, &half).ln()?;
        let log = &expansion.log.restricted(&centre, &half) * &logarithm;
        Ok(Some(expansion.regular.restricted(&centre, &half) + &log))
    }

    /// A bound on the offsets 0 <= y <= 2^`edge`, if that is near enough to the piece's start.
    pub fn near_start(&mut self, piece: usize, edge: i32) -> Result<Option<Interval>> {
        let Some(expansion) = self.log_expansion(piece, self.mesh.precision)? else {
            let bound = EndpointBound::new(self.operator, &self.mesh, edge);
            return Ok(bound.ok().map(|bound| bound.value));
        };
        expansion.up_to(&(self.mesh.number(1.0 / expansion.width) << edge))
    }

    /// None if F2 is not analytic at the piece's start, which only x = 1 is allowed.
    fn log_expansion(&mut self, piece: usize, precision: u32) -> Result<Option<Arc<LogExpansion>>> {
        let key = (piece, precision);
        if piece == 0 && self.endpoint.is_some() || self.log_expansions.contains_key(&key) {
            return Ok(self.log_expansions.get(&key).cloned());
        }
        let mut width = power_of_two_below(self.mesh.radius_at_start(piece) / START_DISC);
        for _ in 0..MAX_HALVINGS {
            let attempt = self.expand_at_start(piece, width, precision);
            if !too_wide(&attempt) {
                return Ok(Some(
                    self.log_expansions.entry(key).or_insert(Arc::new(attempt?)).clone(),
                ));
            }
            width /= 2.0;
        }
        Err(self.mesh.singular_at(piece, 0.0))
    }

    /// Phi is the previous piece's Phi continued, plus a difference that starts at the join.
    fn expand_at_start(
        &mut self,
        piece: usize,
        width: f64,
        precision: u32,
    ) -> Result<LogExpansion> {
        let zero = TaylorModel::zero(precision);
        let (radius, before, harmonic) =
            match piece.checked_sub(1).and_then(|before| self.mesh.length(before)) {
                Some(length) => {
                    let from = length.approximate() - START_DISC * width;
                    let (Solution { phi, .. }, harmonic) =
                        self.local(piece - 1, from, &length, width, precision)?;
                    (length - self.mesh.number(from), phi, harmonic)
                }
                None => (self.mesh.number(START_DISC * width), zero.clone(), zero),
            };
        let expansion = Expansion::new(
            self.operator,
            &self.mesh,
            piece,
            &self.mesh.number(0.0),
            &radius,
            precision,
        )?;
        let states = self.states(piece, 0.0)?;
        let difference = expansion.phi(&states.harmonic)? - &before;
        let factor = (width / &radius)?;
        let log = -difference.rescaled(&factor);
        let regular = expansion.regular(&states.regular, &factor)?
            + &harmonic
            + &harmonic::from_centre(&difference, &radius, width)?
            + &(&log * &self.mesh.number(width).ln()?);
        Ok(LogExpansion { width, regular, log })
    }
}
