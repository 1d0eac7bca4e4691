//! Taylor models rounded to doubles, with rigorous errors: enclosures to about 13 digits, by the million.

use super::{Problem, piecewise::PiecewiseTaylor};
use crate::{
    Decimal, Error, Order, Quantity, Result,
    fast::{N, horner, lanes, total, vectorised},
    number::{DoubleInterval, Interval},
    physics::{Lattice, Observable},
};

/// The relative error of one rounding.
const UNIT: f64 = f64::EPSILON / 2.0;
/// Covers the rounding in sums of positive error terms.
const SAFETY: f64 = 1.0 + 1e-9;

/// On `left` <= v <= `right`, a polynomial in t = (v - `centre`) `stretch`.
#[derive(Debug)]
struct DoubleCell {
    left: f64,
    right: f64,
    centre: f64,
    stretch: f64,
    powers: Vec<f64>,
    /// Of the polynomial, and of Horner's rule on it.
    error: f64,
    /// Bounds on the polynomial's slope in v, and on the function's size.
    slope: f64,
    size: f64,
}

/// Cells from v = 0 upwards, without gaps.
#[derive(Debug)]
pub struct PiecewiseDouble(Vec<DoubleCell>);

/// A bound on the rounding in any position up to `v`: of v, a shift, a cell's ends and centre, and
/// two subtractions, at most two units each. The other two cover the width of a join's enclosure.
fn slack(v: f64) -> f64 {
    16.0 * UNIT * v
}

impl DoubleCell {
    fn new(
        left: f64,
        right: f64,
        centre: f64,
        stretch: f64,
        (powers, error): (Vec<f64>, f64),
    ) -> Self {
        let size: f64 = powers.iter().map(|c| c.abs()).sum();
        let slope: f64 = powers.iter().enumerate().map(|(k, c)| k as f64 * c.abs()).sum();
        // Horner's rule rounds the term of degree k at most k + 1 times.
        let error = (error + UNIT * (size + slope)) * SAFETY + f64::MIN_POSITIVE;
        Self {
            left,
            right,
            centre,
            stretch,
            powers,
            error,
            slope: slope * stretch * SAFETY,
            size: (size + error) * SAFETY,
        }
    }

    #[inline(always)]
    fn at(&self, v: &[f64; N]) -> [f64; N] {
        horner(&self.powers, &lanes(|i| ((v[i] - self.centre) * self.stretch).clamp(-1.0, 1.0)))
    }
}

impl PiecewiseDouble {
    pub fn new(source: &mut PiecewiseTaylor, v_max: f64, tolerance: f64) -> Result<Self> {
        let mut cells = Vec::new();
        for (piece, cover) in source.cover(v_max, tolerance)?.iter().enumerate() {
            let (mesh, rest) = (source.mesh(), cover.rest.doubles());
            let start = &mesh.starts()[piece];
            // `slack` allows for this much.
            if start.width() > 0.5 * UNIT * start.doubles().lo {
                return Err(Error::Undecided(
                    "a join is not known to the precision of doubles".into(),
                ));
            }
            let at = |y: f64| (&mesh.starts()[piece] + &mesh.number(y)).approximate();
            let end = mesh.starts().get(piece + 1).map_or(f64::INFINITY, Interval::approximate);
            let first = cover.cells[cover.cells.len() - 1].left;
            cells.push(DoubleCell::new(
                at(0.0),
                at(first),
                0.0,
                0.0,
                (vec![rest.mid()], rest.radius()),
            ));
            for cell in cover.cells.iter().rev() {
                let (right, centre) =
                    (at(cell.left + cell.width).min(end), at(cell.left + 0.5 * cell.width));
                cells.push(DoubleCell::new(
                    at(cell.left),
                    right,
                    centre,
                    2.0 / cell.width,
                    cell.series.to_doubles(tolerance),
                ));
            }
        }
        if cells.iter().all(|cell| cell.size < 1e200 && cell.slope < 1e200) {
            return Ok(Self(cells));
        }
        Err(Error::Singular("a number this large"))
    }

    /// Enclosures on each of the ranges [i `step`, (i + 1) `step`], for a power of two `step`.
    pub fn ranges(&self, step: f64, count: usize) -> Vec<DoubleInterval> {
        let mut ranges = vec![DoubleInterval::EMPTY; count];
        let slack = slack(step * count as f64 + 2.0);
        vectorised(
            #[inline(always)]
            || {
                for cell in &self.0 {
                    let first = ((cell.left - slack) / step) as usize;
                    let end = (((cell.right + slack) / step) as usize + 1).min(count);
                    // Clamping t only moves the middle nearer to the part that lies in the cell.
                    let reach = 0.5 * step.min(4.0 / cell.stretch) + slack;
                    let radius = (cell.error + cell.slope * reach) * SAFETY;
                    for start in (first..end).step_by(N) {
                        let values = cell.at(&lanes(|i| ((start + i) as f64 + 0.5) * step));
                        for (range, value) in ranges[start..end].iter_mut().zip(values) {
                            *range = range.hull(DoubleInterval::around(value, radius));
                        }
                    }
                }
            },
        );
        ranges
    }

    /// The sum of weight times the function at v - shift, for rising shifts; none if a point is
    /// too near the end of a cell to know its side.
    #[inline(always)]
    fn sum(&self, v: f64, shifts: &[f64], weights: &[f64]) -> Option<DoubleInterval> {
        let slack = slack(v);
        let (mut sum, mut error) = (DoubleInterval::ZERO, 0.0);
        let mut end = shifts.partition_point(|&shift| v - shift > -slack);
        while end > 0 {
            let lowest = v - shifts[end - 1];
            let cell = self.0.get(self.0.partition_point(|cell| cell.right < lowest))?;
            let start = shifts[..end].partition_point(|&shift| v - shift > cell.right);
            let clear_above = start == 0 || v - shifts[start - 1] > cell.right + slack;
            if lowest < cell.left + slack || v - shifts[start] > cell.right - slack || !clear_above
            {
                return None;
            }
            let mut mass = 0.0;
            for (shifts, weights) in shifts[start..end].chunks(N).zip(weights[start..end].chunks(N))
            {
                let (mut at, mut weight) = ([0.0; N], [0.0; N]);
                at[..shifts.len()].copy_from_slice(shifts);
                weight[..weights.len()].copy_from_slice(weights);
                let values = cell.at(&lanes(|i| v - at[i]));
                sum = sum + DoubleInterval::point(total(&lanes(|i| weight[i] * values[i])));
                mass += total(&lanes(|i| weight[i].abs()));
            }
            // A product and four levels of the tree round each term five times.
            error += mass * (cell.error + cell.slope * slack + 5.0 * UNIT * cell.size);
            end = start;
        }
        Some(sum + DoubleInterval::around(0.0, error * SAFETY))
    }
}

/// H3 and G at one Q², at leading order. At NLO that would be no quicker than `Certified`.
#[derive(Debug)]
pub struct DoubleGluon {
    h3: Option<PiecewiseDouble>,
    factor: DoubleInterval,
    shifts: Vec<f64>,
    weights: Vec<f64>,
    /// The |weights| left out, and the rounding of the others.
    missed: f64,
}

impl DoubleGluon {
    pub fn new(problem: &Problem, q2: &Decimal, x_min: f64, tolerance: f64) -> Result<Self> {
        let (v_max, theory) = (1e-6 - x_min.ln(), problem.theory(q2)?);
        let h3 = (theory.order == Order::Lo).then(|| {
            let mut cells =
                problem.observable(Observable::H3, &theory, (-tolerance.log2()) as u32 + 1)?;
            PiecewiseDouble::new(&mut cells, v_max, tolerance)
        });
        let (mut terms, dropped) =
            Lattice::new(&theory.heavy).finite(v_max + 1e-6, 1e-2 * tolerance);
        terms.sort_by(|a, b| a.shift.total_cmp(&b.shift));
        let rounding: f64 =
            terms.iter().map(|term| term.weight.abs() * (6 * term.order + 1) as f64 * UNIT).sum();
        Ok(Self {
            h3: h3.filter(|h3| !matches!(h3, Err(Error::Undecided(_)))).transpose()?,
            factor: Interval::of(64, &theory.share).doubles(),
            shifts: terms.iter().map(|term| term.shift).collect(),
            weights: terms.iter().map(|term| term.weight).collect(),
            missed: (dropped + rounding) * SAFETY,
        })
    }

    /// None for any quantity but H3 and G, and where doubles do not suffice.
    pub fn enclose(&self, quantity: Quantity, x: &Decimal) -> Option<DoubleInterval> {
        let v = Interval::of(64, &(x.exact().clone().recip() - 1u32)).ln_1p().ok()?.approximate();
        let (shifts, weights) = match quantity {
            Quantity::Gluon => (&self.shifts[..], &self.weights[..]),
            Quantity::H3 => (&[0.0][..], &[1.0][..]),
            _ => return None,
        };
        let h3 = self.h3.as_ref().filter(|_| v > 1e-290)?;
        let mut sum = vectorised(
            #[inline(always)]
            || h3.sum(v, shifts, weights),
        )?;
        if quantity == Quantity::Gluon {
            let below = h3.0.iter().take_while(|cell| cell.left <= v + slack(v));
            let size = below.fold(0.0, |size, cell| cell.size.max(size));
            sum = (sum + DoubleInterval::around(0.0, self.missed * size * SAFETY)) * self.factor;
        }
        sum.is_proper().then_some(sum)
    }
}
