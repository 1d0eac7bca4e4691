//! The proof of G5 < G < G3 on a slab: a range of x times a narrow range of Q².
//!
//! In t = ln Q², H3 lies within (width²/8) |d²H3/dt²| of the line between its values at the slab's
//! ends. Both inequalities are linear in H3, so it is enough to show them for each end, widened by
//! that much, with the weights and shifts of the whole slab. G is enclosed on a grid of cells in v
//! by running Eq. (44) upwards from v = 0.

use crate::{
    Result,
    certified::{
        Problem,
        doubles::PiecewiseDouble,
        leading::FilterEngine,
        mesh::Mesh,
        piecewise::{Engine, PiecewiseTaylor},
    },
    model::{Inputs, evolution},
    number::{DoubleInterval, Interval, Number, power_of_two_below},
    paper::{self, MASSLESS_FACTORS},
    physics::Branch,
};
use rug::Rational;

const PRECISION: u32 = 96;
const MAX_CELLS: f64 = 4e6;
/// A mesh has this many bits more than it aims at.
const GUARD_BITS: u32 = 32;
/// The grid is matched to a quark as if it had at least this weight.
const LEAST_WEIGHT: f64 = 0.06;

/// How finely H3 or its curvature is enclosed. No bound rests on these choices.
struct Effort {
    bits: u32,
    max_radius: f64,
    tolerance: f64,
}

impl Effort {
    /// Wide parameters cost less on small discs.
    const CURVATURE: Self = Self { bits: 8, max_radius: 0.375, tolerance: 1.0 };

    /// For H3 on a grid with this `step`.
    fn matching(step: f64) -> Self {
        let tolerance = 0.1 * step;
        Self { bits: 4 + (-tolerance.log2()) as u32, max_radius: 1.5, tolerance }
    }
}

/// The Q² from `lo` to `hi`.
#[derive(Debug, Clone)]
pub struct Slab {
    pub lo: Rational,
    pub hi: Rational,
    /// The coupling throughout, even at an end that is a threshold.
    pub branch: Branch,
    /// The width in ln Q² that the grid in v is matched to.
    pub scale: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Finding {
    /// The bounds hold throughout.
    Holds,
    /// The v at which the enclosures fail worst to show them.
    WeakAt(f64),
    /// The grid would have too many cells.
    TooFine,
}

impl Problem {
    /// The inputs whose operator gives d²H3/dt².
    pub fn curvature_inputs(&self) -> Inputs {
        Inputs::mapped(&self.model, |graph, pair| {
            pair.map(|id| {
                let slope = evolution(graph, id);
                let curvature = evolution(graph, slope);
                let zero = graph.constant(0);
                // The function itself must have a value throughout, which its derivatives need not show.
                let defined = graph.mul(zero, id);
                graph.add(curvature, defined)
            })
        })
    }
}

/// A heavy quark throughout a slab.
struct Quark {
    weight: DoubleInterval,
    shift: DoubleInterval,
}

/// The cells [i `step`, (i + 1) `step`] in v, for i below `count`. The step is a power of two.
#[derive(Clone, Copy)]
struct Grid {
    step: f64,
    count: usize,
}

/// A function lies within (`width`²/8) |f''| of the line between its values `width` apart.
fn interpolation_error(width: DoubleInterval, curvature: DoubleInterval) -> f64 {
    if !curvature.is_proper() {
        return f64::INFINITY;
    }
    (width * width * DoubleInterval::point(1.0 / 8.0) * curvature).magnitude()
}

impl Slab {
    pub fn middle(&self) -> Rational {
        Rational::from(&self.lo + &self.hi) / 2u32
    }

    /// Slabs that cover this one, each with a grid twice as fine.
    pub fn halves(&self) -> Vec<Self> {
        let scale = self.scale / 2.0;
        let mut halves = vec![Self { hi: self.middle(), scale, ..self.clone() }];
        if self.lo < self.hi {
            halves.push(Self { lo: self.middle(), scale, ..self.clone() });
        }
        halves
    }

    /// Weights rise with Q², and shifts fall, so the ends bound both.
    fn quarks(&self, problem: &Problem) -> Result<Vec<Quark>> {
        let ends = problem.scheme.heavy(&self.lo).into_iter().zip(problem.scheme.heavy(&self.hi));
        ends.map(|(low, high)| {
            let weight = Interval::between(PRECISION, &low.weight, &high.weight).doubles();
            let shift = low.shift(PRECISION)?.hull(&high.shift(PRECISION)?).doubles();
            Ok(Quark { weight, shift })
        })
        .collect()
    }

    /// A grid past `v_max` that blurs no more than the slab's own width does, with at least two steps to
    /// each shift.
    fn grid(&self, quarks: &[Quark], v_max: f64) -> Option<Grid> {
        let drift = |quark: &Quark| self.scale * -(-quark.shift.hi).exp_m1();
        let blur =
            quarks.iter().map(|quark| drift(quark) * quark.weight.hi.max(LEAST_WEIGHT)).sum();
        let step = power_of_two_below(
            quarks.iter().map(|quark| 0.5 * quark.shift.lo).fold(blur, f64::min),
        );
        let cells = v_max / step;
        (0.0..=MAX_CELLS).contains(&cells).then(|| Grid { step, count: cells as usize + 1 })
    }

    /// H3's operator on `inputs`, on each cell of the grid and for all of `t` = ln Q².
    fn ranges(
        &self,
        inputs: &Inputs,
        t: &Interval,
        grid: Grid,
        effort: Effort,
    ) -> Result<Vec<DoubleInterval>> {
        let inputs = inputs.bind(t, &self.branch.enclosed(t)?)?;
        let mesh =
            Mesh::new(inputs, effort.bits + GUARD_BITS, -(effort.bits as i32), effort.max_radius)?;
        let mut cells = PiecewiseTaylor::new(Engine::Filters(FilterEngine::new(&paper::H3, mesh)?));
        let doubles =
            PiecewiseDouble::new(&mut cells, grid.step * grid.count as f64, effort.tolerance)?;
        Ok(doubles.ranges(grid.step, grid.count))
    }

    /// Whether the bounds hold for all x between these two.
    pub fn examine(
        &self,
        problem: &Problem,
        curvature: &Inputs,
        [x_lo, x_hi]: &[Rational; 2],
    ) -> Result<Finding> {
        let ln = |value: &Rational| Interval::of(PRECISION, value).ln();
        let v = (-ln(x_lo)?.hull(&ln(x_hi)?)).doubles();
        let (t_lo, t_hi) = (ln(&self.lo)?, ln(&self.hi)?);
        let quarks = self.quarks(problem)?;
        let Some(grid) = self.grid(&quarks, v.hi).filter(|_| v.is_proper() && v.lo >= 0.0) else {
            return Ok(Finding::TooFine);
        };
        let first = (v.lo / grid.step) as usize;
        let share =
            Interval::of(PRECISION, &(1 - MASSLESS_FACTORS[quarks.len()].exact())).doubles();

        let width = (&t_hi - &t_lo).doubles();
        let curvature = self.ranges(curvature, &t_lo.hull(&t_hi), grid, Effort::CURVATURE)?;
        for t in [&t_lo, &t_hi] {
            let mut h3 =
                self.ranges(problem.model.inputs(), t, grid, Effort::matching(grid.step))?;
            for (h3, &curvature) in h3.iter_mut().zip(&curvature) {
                *h3 = *h3 + DoubleInterval::around(0.0, interpolation_error(width, curvature));
            }
            if let Some(cell) = weakest_cell(&h3, &quarks, share, grid.step, first) {
                return Ok(Finding::WeakAt((cell as f64 + 0.5) * grid.step));
            }
        }
        Ok(Finding::Holds)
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
    // A cell less a shift lies from `far` to `near` cells back.
    let reach = |quark: &Quark| {
        let far = (quark.shift.hi / step).ceil() as usize;
        let near = (quark.shift.lo / step) as usize;
        assert!(near > 0, "G in a cell must follow from earlier cells");
        (far, near)
    };
    let reaches: Vec<_> = quarks.iter().map(reach).collect();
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
    fn the_quarks_of_a_slab_hold_those_at_each_of_its_points() {
        let problem = crate::Extraction::default().problem().unwrap();
        let branch = problem.coupling.exact_branch(&8.into()).unwrap().clone();
        let slab = Slab { lo: 8.into(), hi: 12.into(), branch, scale: 1.0 };
        let wide = |span: DoubleInterval| Interval::between(PRECISION, span.lo, span.hi);
        for q2 in [8, 10, 12] {
            let at_point = problem.scheme.heavy(&q2.into());
            for (all, one) in slab.quarks(&problem).unwrap().iter().zip(at_point) {
                assert!(wide(all.weight).contains(&one.weight));
                assert!(wide(all.shift).overlaps(&one.shift(PRECISION).unwrap()));
            }
        }
    }

    #[test]
    fn a_parabola_reaches_the_error_of_interpolation() {
        // t² lies 9/4 below the line between t = 0 and 3.
        let error = interpolation_error(DoubleInterval::point(3.0), DoubleInterval::point(2.0));
        assert!((2.25..2.250_001).contains(&error));
    }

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
