//! F2 as a function that can only be called, and so must be differentiated numerically.
//!
//! At each Q² a search in v finds the joins and narrow features. Between them F2 and its finite
//! difference in ln Q² become Chebyshev series, which give the slopes in v. Doing all that again
//! with other panels and other differences estimates the error.

mod approximation;
mod chebyshev;

use super::{Kind, Source, Variation};
use crate::{Error, Remedy, Result};
use approximation::{Approximation, JOIN_WIDTH, MAX_FEATURES, SEARCH_WIDTH, features};
use chebyshev::resolve;
use std::{fmt, panic::AssertUnwindSafe, sync::Arc};

/// The factor on each other method's difference from the first, in the estimate of the error.
const SAFETY: f64 = 3.0;
/// The first gives the result. One-sided differences show a threshold in Q² that central ones hide.
const METHODS: [Method; 4] = [
    Method { difference: CENTRAL, step: 1.0, width: 1.0 },
    Method { difference: FORWARD, step: 1.0, width: 0.83 },
    Method { difference: FORWARD, step: -1.0, width: 0.71 },
    Method { difference: CENTRAL, step: 0.6, width: 0.59 },
];
/// Differences of sixth order: each step in ln Q², and 60 times the weight of its change in F2.
const CENTRAL: Difference = [(-3., -1.), (-2., 9.), (-1., -45.), (1., 45.), (2., -9.), (3., 1.)];
const FORWARD: Difference =
    [(1., 360.), (2., -450.), (3., 400.), (4., -225.), (5., 72.), (6., -10.)];
/// The steps in ln Q² to choose from.
const STEPS: [f64; 7] = [0.02, 0.01, 5e-3, 2e-3, 5e-4, 1e-4, 1e-5];

const NARROWEST: f64 = 1e-7;

type Difference = [(f64, f64); 6];
type Callback = dyn Fn(&[f64], &[f64]) -> Result<Vec<f64>> + Send + Sync;

#[derive(Clone, Copy)]
struct Method {
    difference: Difference,
    /// Factors on the chosen step, and on the panels' widths.
    step: f64,
    width: f64,
}

#[derive(Clone)]
pub struct Function {
    /// A panic in it leaves nothing of ours half changed, so `Source` stays unwind safe.
    callback: Arc<AssertUnwindSafe<Box<Callback>>>,
    pub x_min: f64,
    method: Method,
}

impl fmt::Debug for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Function").field("x_min", &self.x_min).finish_non_exhaustive()
    }
}

/// Equal ranges from `left` to `right`, none wider than `width`.
fn divided([left, right]: [f64; 2], width: f64) -> impl Iterator<Item = [f64; 2]> {
    let count = ((right - left) / width).ceil();
    let edge = move |i: f64| if i == count { right } else { left + (right - left) * i / count };
    (0..count as u32).map(f64::from).map(move |i| [edge(i), edge(i + 1.0)])
}

impl Source {
    /// F2 as a function of equally long lists of x and Q², for the fast path alone.
    ///
    /// It is called for `x_min` <= x < 1, and up to 13% to each side of a Q² that is asked for. Its
    /// derivatives are numerical, and [`Slice::gluon_error`](crate::Slice::gluon_error) estimates
    /// what that costs. An error that it returns is passed on. Prefer a
    /// [`StructureFunction`](crate::StructureFunction) where F2 is a formula.
    ///
    /// ```
    /// use f2gluon::{Extraction, Model, Source};
    ///
    /// let model = Model::block_durand();
    /// let f2 = move |x: &[f64], q2: &[f64]| x.iter().zip(q2).map(|(&x, &q2)| model.f2(x, q2)).collect();
    /// let slice = Extraction::new(Source::function("mine", 1e-6, f2)?).at(5.0)?;
    /// let error = slice.gluon_error(1e-4)?.unwrap();
    /// assert!((slice.gluon(1e-4)? - 30.093342550115).abs() < error && error < 1e-6);
    /// # Ok::<(), f2gluon::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `x_min` is not in [1e-30, 0.1].
    pub fn function(
        name: &str,
        x_min: f64,
        f2: impl Fn(&[f64], &[f64]) -> Result<Vec<f64>> + Send + Sync + 'static,
    ) -> Result<Self> {
        if !(1e-30..=0.1).contains(&x_min) {
            let name = format!("the smallest x, {x_min:e}");
            return Err(Error::argument(name, "must lie between 1e-30 and 0.1"));
        }
        let function = Function {
            callback: Arc::new(AssertUnwindSafe(Box::new(f2))),
            x_min,
            method: METHODS[0],
        };
        Ok(Self {
            kind: Kind::Function(function),
            name: name.into(),
            warnings: Vec::new(),
            continued: None,
            variations: Arc::default(),
        })
    }
}

impl Function {
    /// `source`, which is this function, differentiated in the other ways.
    pub(super) fn variations(&self, source: &Source) -> Vec<Variation> {
        let variation = |&method| {
            let kind = Kind::Function(Self { method, ..self.clone() });
            let plus = Source { kind, variations: Arc::default(), ..source.clone() };
            Variation { factor: SAFETY, plus, minus: None }
        };
        METHODS[1..].iter().map(variation).collect()
    }

    /// F2 at each v, for each of the `scales` in turn. It is zero at x = 1 by hypothesis.
    fn call(&self, v: &[f64], scales: &[f64]) -> Result<Vec<f64>> {
        let below_one = 1.0 - f64::EPSILON;
        let x: Vec<f64> = v.iter().map(|v| (-v).exp().clamp(self.x_min, below_one)).collect();
        let q2: Vec<f64> = scales.iter().flat_map(|&q2| std::iter::repeat_n(q2, v.len())).collect();
        let mut values = (self.callback.0)(&x.repeat(scales.len()), &q2)?;
        if values.len() != q2.len() {
            let problem = format!("gave {} values for {} points", values.len(), q2.len());
            return Err(Error::argument("the function for F2", problem));
        }
        let points = values.iter_mut().zip(v.iter().cycle());
        points.filter(|(_, v)| **v == 0.0).for_each(|(value, _)| *value = 0.0);
        Ok(values)
    }

    /// As `call`, with every value finite.
    fn finite(&self, v: &[f64], scales: &[f64]) -> Result<Vec<f64>> {
        let values = self.call(v, scales)?;
        let bad = (0..values.len()).filter(|&i| values[i].is_nan() || values[i].abs() > 1e150);
        let Some(i) = bad.min_by(|i, j| v[i % v.len()].total_cmp(&v[j % v.len()])) else {
            return Ok(values);
        };
        Err(Error::Hypothesis(format!(
            "F2 must be finite from the smallest x, {:e}, to 1, and a little to each side in Q², but is {:?} at x = {:.6e}, Q² = {:.6}",
            self.x_min,
            values[i],
            (-v[i % v.len()]).exp(),
            scales[i / v.len()],
        )))
    }

    /// F2 and dF2/dlnQ² at each v, from the `values` that a call gives.
    fn differenced(
        values: impl Fn(&[f64]) -> Result<Vec<f64>>,
        q2: f64,
        difference: &Difference,
        step: f64,
    ) -> Result<Vec<[f64; 2]>> {
        let moved = difference.map(|(steps, _)| q2 * (steps * step).exp());
        let values = values(&[&[q2], &moved[..]].concat())?;
        let (f2, moved) = values.split_at(values.len() / (difference.len() + 1));
        let point = |(i, &at): (usize, &f64)| {
            let terms = difference.iter().zip(moved.chunks(f2.len()));
            let sum: f64 = terms.map(|((_, weight), moved)| weight * (moved[i] - at)).sum();
            [at, sum / (60.0 * step)]
        };
        Ok(f2.iter().enumerate().map(point).collect())
    }

    /// The step in ln Q² at which the differences to the two sides agree best.
    fn step(&self, q2: f64, [v_min, v_max]: [f64; 2], size: f64) -> Result<f64> {
        let v =
            [0.02, 0.05, 0.1, 0.2, 0.35, 0.5, 0.75].map(|share| v_min + share * (v_max - v_min));
        let (mut best, mut least) = (STEPS[0], f64::INFINITY);
        for step in STEPS {
            let side = |step| Self::differenced(|scales| self.call(&v, scales), q2, &FORWARD, step);
            let gaps = side(step)?.into_iter().zip(side(-step)?);
            let gap: f64 = gaps.map(|(a, b)| (a[1] - b[1]).abs() / (a[0].abs() + size)).sum();
            if gap < 0.5 * least {
                (best, least) = (step, gap);
            }
            if least < 1e-10 {
                break;
            }
        }
        Ok(best)
    }

    /// The size of F2 at the largest x. If that is 1, F2 must vanish there faster than 1 - x.
    fn size(&self, q2: f64, v_min: f64) -> Result<f64> {
        let f2 = self.finite(&[1e-8, 1e-6, 0.1, 0.5, 1.0, 2.0].map(|v| v_min + v), &[q2])?;
        let size = f2.iter().fold(f64::MIN_POSITIVE, |most, value| value.abs().max(most));
        if v_min > 0.0 || f2[0].abs() <= 0.009 * f2[1].abs() + 1e-14 * size {
            return Ok(size);
        }
        Err(Error::Hypothesis(format!(
            "F2 and its slope must vanish at x = 1, but at Q² = {q2} F2 is {:.3e} at x = 1 - 1e-6 and {:.3e} at x = 1 - 1e-8; {}",
            f2[1],
            f2[0],
            Remedy::Continuation
        )))
    }

    /// For all x, or for those up to `x_max`.
    pub fn profile(&self, q2: f64, x_max: Option<f64>) -> Result<Approximation> {
        let v_max = -self.x_min.ln();
        let v_min = x_max.map_or(0.0, |x| (-x.ln()).min(v_max - 0.1));
        let (size, method) = (self.size(q2, v_min)?, self.method);
        let (floor, fine) = (2.0 * f64::EPSILON * size, SEARCH_WIDTH * method.width);
        let f2 = |v: &[f64]| Ok(self.finite(v, &[q2])?.into_iter().map(|f2| [f2]).collect());
        let (searched, is_rough) =
            resolve(f2, divided([v_min, v_max], fine).collect(), NARROWEST, [floor])?;
        let mut found = features(&searched, 0.7 * fine);
        let is_rough = is_rough || found.len() > MAX_FEATURES;
        found.retain(|run| !is_rough || run[0].left == 0.0 && run.len() < 30);

        // A join is left in a gap between panels; any other feature keeps the panels that it needed.
        let (mut open, mut from) = (Vec::new(), v_min);
        for run in found {
            let least = run.iter().fold(1.0, |least, panel| panel.width().min(least));
            let finest: Vec<_> = run.iter().filter(|panel| panel.width() < 1.5 * least).collect();
            let gap = [finest[0].left, finest[finest.len() - 1].right];
            if gap[0] > v_min && gap[1] < v_max && gap[1] - gap[0] < JOIN_WIDTH {
                open.extend(divided([from, gap[0]], method.width));
                from = gap[1];
            } else {
                open.extend(divided([from, run[0].left], method.width));
                open.extend(run.iter().map(|panel| [panel.left, panel.right]));
                from = run[run.len() - 1].right;
            }
        }
        open.extend(divided([from, v_max], method.width));

        let step = method.step * self.step(q2, [v_min, v_max], size)?;
        let both = |v: &[f64]| {
            Self::differenced(|scales| self.finite(v, scales), q2, &method.difference, step)
        };
        let narrowest = if is_rough { fine } else { NARROWEST };
        let (panels, _) = resolve(both, open, narrowest, [floor, floor / step.abs()])?;
        Approximation::new(panels, size)
    }
}
