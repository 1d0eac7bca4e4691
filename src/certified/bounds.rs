//! The proof of G5 < G < G3 on a sub-box: a range of x times a narrow range of Q².
//!
//! In t = ln Q², H3 lies within (width²/8) |d²H3/dt²| of the line between its values at the sub-box's
//! ends. Both inequalities are linear in H3, so it is enough to show them for each end, widened by
//! that much, with the weights and shifts of the whole sub-box. G is enclosed on a grid of cells in v
//! by running Eq. (44) upwards from v = 0.

use super::{
    Problem,
    doubles::PiecewiseDouble,
    leading::FilterEngine,
    mesh::Mesh,
    piecewise::{Engine, PiecewiseTaylor},
};
use crate::{
    Result,
    model::{Inputs, evolution},
    number::{DoubleInterval, Interval, Number},
    paper::{self, MASSLESS_FACTORS},
    physics::Branch,
};
use rug::Rational;

const PRECISION: u32 = 96;
const MAX_CELLS: f64 = 4e6;
/// Wide parameters cost less on small discs.
const WIDE_RADIUS: f64 = 0.375;

#[derive(Debug, Clone)]
pub struct SubBox {
    pub q2: [Rational; 2],
    /// The coupling throughout, even at an end that is a threshold.
    pub branch: Branch,
    /// The width in ln Q² that the grid in v is matched to.
    pub scale: f64,
}

impl Problem {
    /// The inputs whose operator gives d²H3/dt².
    pub fn curvature_inputs(&self) -> Inputs {
        Inputs::mapped(&self.model, |graph, pair| {
            pair.map(|id| {
                let slope = evolution(graph, id);
                let (curvature, zero) = (evolution(graph, slope), graph.constant(0));
                // The function itself must have a value throughout, which its derivatives need not show.
                let defined = graph.mul(zero, id);
                graph.add(curvature, defined)
            })
        })
    }
}

/// A heavy quark throughout a sub-box.
struct Quark {
    weight: DoubleInterval,
    shift: DoubleInterval,
}

impl SubBox {
    /// None if the bounds hold for all x in `x`; else the v where the enclosure fails worst, or
    /// NaN if the grid would be too fine.
    pub fn weak_point(
        &self,
        problem: &Problem,
        curvature: &Inputs,
        x: &[Rational; 2],
    ) -> Result<Option<f64>> {
        let ln = |value: &Rational| Interval::of(PRECISION, value).ln();
        let v = (-&ln(&x[0])?).hull(&-&ln(&x[1])?).doubles();
        let t = [ln(&self.q2[0])?, ln(&self.q2[1])?];
        let [low, high] = self.q2.each_ref().map(|q2| problem.scheme.heavy(q2));
        let mut quarks = Vec::new();
        for (low, high) in low.iter().zip(&high) {
            let weight = Interval::between(PRECISION, &low.weight, &high.weight).doubles();
            quarks.push(Quark {
                weight,
                shift: low.shift(PRECISION)?.hull(&high.shift(PRECISION)?).doubles(),
            });
        }

        // The grid should blur no more than the sub-box's own width does.
        let drift = |quark: &Quark| self.scale * -(-quark.shift.hi).exp_m1();
        let step = quarks.iter().map(|quark| drift(quark) * quark.weight.hi.max(0.06)).sum::<f64>();
        let step = 2f64.powi(
            quarks.iter().fold(step, |step, quark| step.min(0.5 * quark.shift.lo)).log2().floor()
                as i32,
        );
        if !(0.0..=MAX_CELLS).contains(&(v.hi / step)) || !v.is_proper() || v.lo < 0.0 {
            return Ok(Some(f64::NAN));
        }
        let count = (v.hi / step) as usize + 1;
        let ranges = |inputs: &Inputs, t: &Interval, bits: u32, radius: f64, tolerance: f64| {
            let mesh = Mesh::new(
                inputs.bind(t, &self.branch.enclosed(t)?)?,
                bits + 32,
                -(bits as i32),
                radius,
            )?;
            let mut cells =
                PiecewiseTaylor::new(Engine::Filters(FilterEngine::new(&paper::H3, mesh)?));
            Ok::<_, crate::Error>(
                PiecewiseDouble::new(&mut cells, step * count as f64, tolerance)?
                    .ranges(step, count),
            )
        };

        let width = (&t[1] - &t[0]).doubles();
        let bend = width * width * DoubleInterval::point(0.125);
        let curvature = ranges(curvature, &t[0].hull(&t[1]), 8, WIDE_RADIUS, 1.0)?;
        let lowest =
            Interval::of(PRECISION, &(1 - MASSLESS_FACTORS[quarks.len()].exact())).doubles();
        for t in &t {
            let tolerance = 0.1 * step;
            let mut h3 =
                ranges(problem.model.inputs(), t, 4 + (-tolerance.log2()) as u32, 1.5, tolerance)?;
            for (h3, curvature) in h3.iter_mut().zip(&curvature) {
                let reach = if curvature.is_proper() {
                    (bend * *curvature).magnitude()
                } else {
                    f64::INFINITY
                };
                *h3 = *h3 + DoubleInterval::around(0.0, reach);
            }
            if let Some(cell) = weakest_cell(&h3, &quarks, lowest, step, (v.lo / step) as usize) {
                return Ok(Some((cell as f64 + 0.5) * step));
            }
        }
        Ok(None)
    }
}

/// Of the cells from `first` on, the worst where 0 < H3 - G < `share` H3 is not shown.
fn weakest_cell(
    h3: &[DoubleInterval],
    quarks: &[Quark],
    share: DoubleInterval,
    step: f64,
    first: usize,
) -> Option<usize> {
    // A cell less a shift lies between these many cells back; the nearer is at least one.
    let reaches: Vec<_> = quarks
        .iter()
        .map(|quark| ((quark.shift.hi / step).ceil() as usize, (quark.shift.lo / step) as usize))
        .collect();
    let mut gluon: Vec<DoubleInterval> = Vec::with_capacity(h3.len());
    let mut weakest = None;
    for (cell, &h3) in h3.iter().enumerate() {
        let mut heavy = DoubleInterval::ZERO;
        for (quark, &(far, near)) in quarks.iter().zip(&reaches) {
            let start = if cell < far { DoubleInterval::ZERO } else { DoubleInterval::EMPTY };
            let window = &gluon[cell.saturating_sub(far)..(cell + 1).saturating_sub(near)];
            let shifted = window.iter().fold(start, |all, &part| all.hull(part));
            if !shifted.is_proper() {
                return Some(cell);
            }
            heavy = heavy + quark.weight * shifted;
        }
        // From here on nothing is NaN, and no range is empty.
        if !(h3.is_proper() && (h3 - heavy).is_proper()) {
            return Some(cell);
        }
        gluon.push(h3 - heavy);
        let margin = heavy.lo.min((share * h3 - heavy).lo);
        if cell >= first && margin <= 0.0 {
            let relative = margin / h3.magnitude();
            if weakest.is_none_or(|(_, worst)| relative < worst) {
                weakest = Some((cell, relative));
            }
        }
    }
    weakest.map(|(cell, _)| cell).or((first >= h3.len()).then_some(first))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_nan_and_no_empty_range_passes() {
        let quarks =
            [Quark { weight: DoubleInterval::point(0.3), shift: DoubleInterval::point(1.0) }];
        let weakest = |h3: &[DoubleInterval], first| {
            weakest_cell(h3, &quarks, DoubleInterval::point(0.4), 0.25, first)
        };
        let rising: Vec<DoubleInterval> =
            (1..40).map(|i| DoubleInterval::around(f64::from(i), 1e-3)).collect();
        assert_eq!((weakest(&rising, 20), weakest(&rising, 39)), (None, Some(39)));
        let nan = f64::NAN;
        for bad in [
            DoubleInterval::EMPTY,
            DoubleInterval::point(nan),
            DoubleInterval { lo: 1.0, hi: nan },
            DoubleInterval::point(f64::INFINITY),
        ] {
            for place in [2, 38] {
                let mut h3 = rising.clone();
                h3[place] = bad;
                assert_eq!(weakest(&h3, 20), Some(place));
            }
        }
    }

    #[test]
    fn a_shifted_cell_meets_both_cells_that_it_straddles() {
        let quarks =
            [Quark { weight: DoubleInterval::point(0.01), shift: DoubleInterval::point(2.5) }];
        let mut h3 = [DoubleInterval::point(1.0); 15];
        h3[10] = DoubleInterval::point(50.0);
        let fails = |cell| {
            weakest_cell(&h3[..=cell], &quarks, DoubleInterval::point(0.4), 1.0, cell).is_some()
        };
        // Cell 2 reaches past x = 1, and cells 12 and 13 reach the spike.
        assert_eq!([2, 3, 11, 12, 13, 14].map(fails), [true, false, false, true, true, false]);
    }
}
