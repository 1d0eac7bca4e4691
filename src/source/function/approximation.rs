//! Chebyshev panels as a profile for the fast path, cut into pieces at joins and narrow features.

use super::chebyshev::ChebyshevPanel;
use crate::{
    Error, Result,
    fast::{Lanes, N, Profile},
};

/// The search starts from panels this wide, which the fast path's own mesh can still follow.
pub const SEARCH_WIDTH: f64 = 1.0 / 16.0;
/// A feature that needs panels narrower than this is a join.
pub const JOIN_WIDTH: f64 = 1e-4;
/// With more features than this, F2 is taken for an interpolation, whose knots mean nothing.
pub const MAX_FEATURES: usize = 12;

/// The runs of panels that are narrower than `width`.
pub fn features<const K: usize>(
    panels: &[ChebyshevPanel<K>],
    width: f64,
) -> Vec<&[ChebyshevPanel<K>]> {
    let is_narrow = |panel: &ChebyshevPanel<K>| panel.width() < width;
    let runs = panels.chunk_by(|a, b| is_narrow(a) == is_narrow(b));
    runs.filter(|run| is_narrow(&run[0])).collect()
}

/// F2 and dF2/dlnQ² at one Q².
#[derive(Debug)]
pub struct Approximation {
    panels: Vec<ChebyshevPanel<2>>,
    /// Where each panel hands over to the next.
    borders: Vec<f64>,
    starts: Vec<f64>,
}

/// The v at which two panels meet: in a gap, where their slopes agree.
fn border(before: &ChebyshevPanel<2>, after: &ChebyshevPanel<2>, size: f64) -> Result<f64> {
    let (left, right) = (before.right, after.left);
    if left == right {
        return Ok(left);
    }
    let jump = |v: f64| [0, 1].map(|i| after.at(0, v)[i] - before.at(0, v)[i]);
    let share = jump(left)[1] / (jump(left)[1] - jump(right)[1]);
    let v = left + (right - left) * if (0.0..=1.0).contains(&share) { share } else { 0.5 };
    let ([of_value, of_slope], [value, slope]) = (jump(v), before.at(0, v));
    let scale = size + value.abs() + slope.abs();
    let what = match () {
        () if of_value.abs() > 1e-8 * scale + (right - left) * of_slope.abs() => "F2 jumps",
        () if of_slope.abs() > 1e-3 * scale => "its slope jumps",
        () => return Ok(v),
    };
    let x = (-v).exp();
    Err(Error::Hypothesis(format!(
        "F2 and its slope must be continuous, but {what} near x = {x:.5e}"
    )))
}

impl Approximation {
    pub fn new(panels: Vec<ChebyshevPanel<2>>, size: f64) -> Result<Self> {
        let borders = panels.windows(2).map(|pair| border(&pair[0], &pair[1], size));
        let borders = borders.collect::<Result<Vec<_>>>()?;
        // The fast path's mesh is graded from each start, and no panel of it crosses one.
        let joins = borders.iter().zip(&panels).filter(|(v, panel)| **v != panel.right);
        let narrow = features(&panels, 0.5 * SEARCH_WIDTH);
        let mut starts = vec![0.0, panels[panels.len() - 1].right + 1e-9];
        starts.extend(joins.map(|(v, _)| *v));
        for run in narrow.iter().take(MAX_FEATURES) {
            if starts.iter().all(|start| (start - run[0].left).abs() > JOIN_WIDTH) {
                starts.push(run[0].left);
            }
        }
        starts.sort_by(f64::total_cmp);
        Ok(Self { panels, borders, starts })
    }
}

impl Profile for Approximation {
    fn starts(&self) -> &[f64] {
        &self.starts
    }

    fn sample(&self, piece: usize, v: &Lanes) -> Result<[Lanes; 4]> {
        // A difference in v may reach a little past a join, and must stay on its own piece.
        let end = |index: usize| self.starts.get(index).copied().unwrap_or(f64::MAX);
        let (first, last) = (end(piece).next_up(), end(piece + 1));
        let mut values = [[0.0; N]; 4];
        for (i, &v) in v.iter().enumerate() {
            let inside =
                Some(v.max(first).min(last)).filter(|it| (it - v).abs() < 2.0 * JOIN_WIDTH);
            let place = self.borders.partition_point(|&border| border < inside.unwrap_or(v));
            let panel = &self.panels[place];
            for k in 0..2 {
                [values[k][i], values[k + 2][i]] = panel.at(k, v);
            }
        }
        Ok(values)
    }

    fn is_analytic(&self) -> bool {
        false
    }
}
