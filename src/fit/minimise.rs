//! Levenberg and Marquardt's least squares within bounds, and why a search ended where it did.

use crate::model::matrix::{Cholesky, Matrix, add_multiple, dot, gram, square};

/// Steps in one descent. Each new descent takes the scales of the parameters afresh.
const STEPS: usize = 250;
const DESCENTS: usize = 6;
/// In units of each parameter's own curvature; it keeps a degenerate problem solvable.
const LEAST_DAMPING: f64 = 1e-13;
/// This damping holds a step back along the floor of a valley, and hardly at all down its sides.
const FLOOR_DAMPING: f64 = 1e-6;
/// A descent's pace is judged over so many steps.
const PACE_STEPS: usize = 20;

/// A sum of squares.
pub trait Squares: Sync {
    /// The residuals and then, if asked for, their slopes in each parameter. None if any of them
    /// is not finite.
    fn columns(&self, values: &[f64], with_slopes: bool) -> Option<Matrix>;
}

/// What keeps a parameter from a parabolic minimum.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Obstacle {
    Bound,
    /// Just beyond, the residuals are undefined.
    Edge,
    /// The residuals change alike on both sides, or not at all, as with c² at c = 0.
    Stationary,
}

/// How a search ended, in the parameters without an obstacle.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Ending {
    Converged,
    /// On the floor of a valley that is too flat or too bent to have a parabolic minimum.
    Valley,
    /// Still on a slope.
    Stalled,
}

#[derive(Debug, Clone)]
pub struct Minimum {
    pub values: Vec<f64>,
    pub loss: f64,
    pub residuals: Vec<f64>,
    /// For each parameter, the slopes of the residuals.
    pub slopes: Matrix,
    pub obstacles: Vec<Option<Obstacle>>,
    pub ending: Ending,
}

impl Minimum {
    /// A change of the loss that is too small to matter.
    pub fn negligible(&self) -> f64 {
        1e-3 * (1e-3 * self.loss).max(1.0)
    }

    /// Frees the residuals and their slopes, which are as long as the data.
    pub fn into_values(self) -> Vec<f64> {
        self.values
    }

    pub fn is_stalled(&self) -> bool {
        self.ending == Ending::Stalled
    }
}

/// The loss to second order in a step.
struct Parabola {
    gradient: Vec<f64>,
    curvature: Matrix,
}

impl Parabola {
    fn norms(&self) -> Vec<f64> {
        self.curvature.iter().enumerate().map(|(k, row)| row[k].sqrt()).collect()
    }

    fn step(&self, moving: &[usize], norms: &[f64], damping: f64) -> Option<Vec<f64>> {
        let matrix = square(moving.len(), |i, j| {
            let (a, b) = (moving[i], moving[j]);
            self.curvature[a][b] / norms[a] / norms[b] + if i == j { damping } else { 0.0 }
        });
        let downhill: Vec<f64> = moving.iter().map(|&k| -self.gradient[k] / norms[k]).collect();
        let mut step = vec![0.0; norms.len()];
        for (&k, scaled) in moving.iter().zip(Cholesky::new(&matrix)?.solve(&downhill)) {
            step[k] = scaled / norms[k];
        }
        Some(step)
    }

    fn gain(&self, step: &[f64]) -> f64 {
        let bent: Vec<f64> = self.curvature.iter().map(|row| dot(row, step)).collect();
        -2.0 * dot(&self.gradient, step) - dot(&bent, step)
    }
}

#[derive(Clone, Copy)]
pub struct Minimiser<'a> {
    pub squares: &'a dyn Squares,
    pub bounds: &'a [[f64; 2]],
    /// A typical size of each parameter.
    pub sizes: &'a [f64],
}

impl Minimiser<'_> {
    /// The state at `values`, of which nothing is known yet.
    pub fn at(&self, values: Vec<f64>) -> Option<Minimum> {
        let mut slopes = self.squares.columns(&values, true)?;
        let (residuals, obstacles) = (slopes.remove(0), vec![None; values.len()]);
        let loss = dot(&residuals, &residuals);
        Some(Minimum { values, loss, residuals, slopes, obstacles, ending: Ending::Stalled })
    }

    fn residuals(&self, values: &[f64]) -> Option<Vec<f64>> {
        self.squares.columns(values, false)?.pop()
    }

    fn if_below(&self, loss: f64, values: Vec<f64>) -> Option<Minimum> {
        self.residuals(&values).filter(|it| dot(it, it) < loss).and_then(|_| self.at(values))
    }

    /// The minimum nearest to `here`.
    pub fn minimise(&self, mut here: Minimum) -> Minimum {
        for descent in 1..=DESCENTS {
            let before = here.loss;
            here.obstacles.fill(None);
            here = self.descend(here, STEPS, 0.0);
            let has_converged = here.ending == Ending::Converged;
            if here.is_stalled() {
                // One parameter's obstacle shortens the steps of all, so the others go on without it.
                here.obstacles = (0..here.values.len()).map(|k| self.obstacle(&here, k)).collect();
                here = self.descend(here, STEPS, 0.0);
            }
            match self.off_a_saddle(&here) {
                Some(lower) if descent < DESCENTS => here = lower,
                _ if has_converged || before - here.loss < 10.0 * here.negligible() => break,
                _ => {}
            }
        }
        here
    }

    /// Takes up to `steps` steps, until less than `enough` is left to gain. Parameters at an edge or
    /// a stationary point stay there.
    pub fn descend(&self, mut here: Minimum, steps: usize, enough: f64) -> Minimum {
        let (mut norms, mut damping) = (vec![0.0f64; here.values.len()], 1e-4);
        let mut losses = Vec::new();
        for taken in 0..=steps {
            let parabola = Parabola {
                gradient: here.slopes.iter().map(|slopes| dot(slopes, &here.residuals)).collect(),
                curvature: gram(&here.slopes),
            };
            let own = parabola.norms();
            for (k, obstacle) in here.obstacles.iter_mut().enumerate() {
                // Moré's scaling: a parameter whose effect fades does not run away.
                norms[k] = norms[k].max(own[k]);
                if matches!(obstacle, None | Some(Obstacle::Bound)) {
                    let is_pressed = self.leaves(k, here.values[k], -parabola.gradient[k]);
                    *obstacle = is_pressed.then_some(Obstacle::Bound);
                }
            }
            let moving: Vec<usize> =
                (0..own.len()).filter(|&k| here.obstacles[k].is_none() && own[k] > 0.0).collect();
            let promise = |damping: f64| {
                parabola.step(&moving, &own, damping).map_or(here.loss, |step| parabola.gain(&step))
            };
            let (left, negligible) = (promise(LEAST_DAMPING), here.negligible());
            here.ending = match () {
                () if left < 0.01 * negligible => Ending::Converged,
                () if promise(FLOOR_DAMPING) < negligible => Ending::Valley,
                () => Ending::Stalled,
            };
            losses.push(here.loss);
            let is_creeping = (taken.checked_sub(PACE_STEPS)).is_some_and(|then| {
                losses[then] - here.loss < (10.0 * negligible).min(0.02 * left)
            });
            if taken == steps || is_creeping || left <= enough + 1e-13 * here.loss + 1e-20 {
                break;
            }
            match self.advance(&here, &parabola, &moving, &norms, &mut damping) {
                Some(next) => here = Minimum { obstacles: here.obstacles, ..next },
                None => break,
            }
        }
        here
    }

    /// Whether parameter `k` is on a bound that a move in this `direction` would cross.
    fn leaves(&self, k: usize, value: f64, direction: f64) -> bool {
        let [lo, hi] = self.bounds[k];
        (value <= lo && direction <= 0.0) || (value >= hi && direction >= 0.0)
    }

    /// One step downhill, damped as much as it needs, with Nielsen's rule for the next damping.
    fn advance(
        &self,
        here: &Minimum,
        parabola: &Parabola,
        moving: &[usize],
        norms: &[f64],
        damping: &mut f64,
    ) -> Option<Minimum> {
        for failures in 1..30 {
            let mut moving = moving.to_vec();
            let mut step = parabola.step(&moving, norms, *damping);
            while let Some(blocked) = step.as_ref().and_then(|step| {
                moving.iter().position(|&k| self.leaves(k, here.values[k], step[k]))
            }) {
                moving.remove(blocked);
                step = parabola.step(&moving, norms, *damping);
            }
            if let Some(step) = step {
                let (values, share) = self.within_bounds(&here.values, &step);
                let hoped = parabola.gain(&step.iter().map(|it| share * it).collect::<Vec<_>>());
                // A step onto a bound may be too short to show a gain.
                let slack = if share < 1.0 { 1e-14 * here.loss } else { 0.0 };
                if let Some(next) = self.if_below(here.loss + slack, values) {
                    let success = ((here.loss - next.loss) / hoped).clamp(0.0, 1.0);
                    let factor = (1.0 - (2.0 * success - 1.0).powi(3)).max(0.1);
                    *damping = (*damping * factor).max(LEAST_DAMPING);
                    return Some(next);
                }
                if hoped < 1e-15 * here.loss {
                    break;
                }
            }
            *damping *= 2f64.powi(failures);
        }
        None
    }

    /// Where a step ends, if it stops at the first bound; and the share of it that is taken.
    fn within_bounds(&self, values: &[f64], step: &[f64]) -> (Vec<f64>, f64) {
        let wall = |k: usize| self.bounds[k][usize::from(step[k] > 0.0)];
        let room = |k: usize| if step[k] == 0.0 { 2.0 } else { (wall(k) - values[k]) / step[k] };
        let share = (0..step.len()).map(room).fold(1.0, f64::min);
        let end = |k: usize| match room(k) <= share {
            true => wall(k),
            false => (values[k] + share * step[k]).clamp(self.bounds[k][0], self.bounds[k][1]),
        };
        ((0..step.len()).map(end).collect(), share)
    }

    /// `values`, with parameter `k` moved by a share of its size.
    fn nudged(&self, values: &[f64], k: usize, share: f64) -> Vec<f64> {
        let (mut moved, [lo, hi]) = (values.to_vec(), self.bounds[k]);
        moved[k] = (values[k] + share * self.sizes[k].max(values[k].abs())).clamp(lo, hi);
        moved
    }

    fn obstacle(&self, here: &Minimum, k: usize) -> Option<Obstacle> {
        let beside = |share: f64| self.nudged(&here.values, k, share);
        if [1e-6, -1e-6].iter().any(|&share| self.at(beside(share)).is_none()) {
            return Some(Obstacle::Edge);
        }
        let change = |share: f64| {
            let values = Some(beside(share)).filter(|values| *values != here.values)?;
            let mut change = self.residuals(&values)?;
            add_multiple(&mut change, -1.0, &here.residuals);
            Some(change)
        };
        (dot(&change(1e-3)?, &change(-1e-3)?) > -1e-22).then_some(Obstacle::Stationary)
    }

    /// A lower point, in the parameters in which the slopes see nothing: each alone, as for c² at
    /// c = 0, and then all at once, as for a b at a = b = 0.
    fn off_a_saddle(&self, here: &Minimum) -> Option<Minimum> {
        let is_blind = |&k: &usize| {
            here.obstacles[k] == Some(Obstacle::Stationary)
                || here.slopes[k].iter().all(|&slope| slope == 0.0)
        };
        let blind: Vec<usize> = (0..here.values.len()).filter(is_blind).collect();
        let mut groups = blind.chunks(1).chain(blind.chunks(blind.len().max(1)));
        groups.find_map(|group| {
            [1e-3, -1e-3, 1e-2, -1e-2, 0.1, -0.1, 1.0, -1.0].into_iter().find_map(|share: f64| {
                let first = self.nudged(&here.values, group[0], share);
                let all = group[1..].iter().fold(first, |it, &k| self.nudged(&it, k, share.abs()));
                self.if_below(here.loss - 1e-3 * here.negligible(), all)
            })
        })
    }
}
