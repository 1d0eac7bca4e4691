//! Where a table may miss its tolerance: on cells with rounding noise, and on cells so steep that the
//! rounding of v itself matters, as beside x = 1 for a low power of 1 - x; and where a result is far
//! smaller than the terms that it is made of.

use super::mesh::GaussPanel;

/// The error of filters over the size of their panel, measured on models that are scaled up until it shows.
const FILTERS_LOSE: f64 = 4.0 * f64::EPSILON;
/// The error of any kernel, over the tail of its panel.
const TAIL_LOSES: f64 = 0.1;

/// The error of a contour over the sum of the moduli of its terms, which is measured likewise.
#[derive(Debug, Clone, Copy)]
pub enum ContourLoss {
    /// The usual contour, whose quadrature shows close to x = 1.
    Usual,
    Fine,
    /// The fine one below x = 1e-9, where only its slowest terms are left.
    Far,
}

impl ContourLoss {
    fn at(self, v: f64) -> f64 {
        match self {
            Self::Usual if v < 3.0 => 1e-12,
            Self::Usual | Self::Fine => 1e-13,
            Self::Far => 2e-15,
        }
    }
}

/// An error of the panel at work, and what the convolution passes on from earlier ones.
#[derive(Debug, Default)]
pub struct Carried {
    own: f64,
    passed_on: f64,
}

impl Carried {
    #[inline(always)]
    pub fn advance(&mut self, error: f64, half_width: f64) {
        self.own = error;
        self.passed_on += error * half_width;
    }

    #[inline(always)]
    pub fn total(&self) -> f64 {
        self.own + self.passed_on
    }
}

/// The floor on one panel.
#[derive(Debug, Clone, Copy)]
struct Step {
    left: f64,
    error: f64,
    /// The largest error up to here.
    worst: f64,
}

/// The absolute error that a table has however small its value, from the size of F2. It matters
/// where the result of a large F2 passes through zero, or falls towards x = 1.
#[derive(Debug, Default)]
pub struct Floor {
    tolerance: f64,
    error: Carried,
    /// From the first panel on which it exceeds the tolerance.
    steps: Vec<Step>,
}

impl Floor {
    pub fn above(tolerance: f64) -> Self {
        Self { tolerance, ..Self::default() }
    }

    /// Adds the next panel of the piece at `start`, for filters.
    #[inline(always)]
    pub fn add_filtered(&mut self, start: f64, panel: &GaussPanel) {
        let missed = TAIL_LOSES * panel.tail;
        self.error.advance(FILTERS_LOSE * panel.size + missed, panel.half());
        self.push(start + panel.left, self.error.total());
    }

    /// The same for a contour, whose terms have this `magnitude` at the panel's end.
    #[inline(always)]
    pub fn add_summed(
        &mut self,
        start: f64,
        panel: &GaussPanel,
        magnitude: f64,
        loss: ContourLoss,
    ) {
        // The size is weighted for H3, and F_L is far smaller.
        let gain = (magnitude / panel.size).min(1.0);
        self.error.advance(gain * TAIL_LOSES * panel.tail, panel.half());
        let left = start + panel.left;
        self.push(left, loss.at(left) * magnitude + self.error.total());
    }

    #[inline(always)]
    fn push(&mut self, left: f64, error: f64) {
        let worst = self.steps.last().map_or(error, |last| last.worst.max(error));
        if worst > self.tolerance {
            self.steps.push(Step { left, error, worst });
        }
    }

    /// The error at `v`, if it may exceed the tolerance. A sum over shifts meets all smaller v too.
    pub fn at(&self, v: f64, is_shifted: bool) -> f64 {
        let passed = &self.steps[..self.steps.partition_point(|step| step.left < v)];
        passed.last().map_or(0.0, |step| if is_shifted { step.worst } else { step.error })
    }

    /// Whether each of the `values` at `v` is clearly large enough for `factor` times this floor.
    pub fn spares(&self, factor: f64, v: &[f64], values: &[f64]) -> bool {
        let (Some(first), Some(last)) = (self.steps.first(), self.steps.last()) else {
            return true;
        };
        let safe = factor.abs() * last.worst / self.tolerance;
        let points = v.iter().zip(values);
        points.fold(true, |all, (&v, value)| all & ((v <= first.left) | (value.abs() >= safe)))
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Doubt {
    /// The cell, in v.
    pub left: f64,
    pub right: f64,
    pub noise: f64,
    /// How much the result changes across the cell, and the cell's width.
    pub change: f64,
    pub width: f64,
}

impl Doubt {
    /// An estimate of the error at a position that is off by `blur`.
    #[inline(always)]
    pub fn error(&self, blur: f64) -> f64 {
        self.noise + self.change * (blur / self.width).min(4.0)
    }
}

/// The error at `v` of a sum over `shifts` in rising order, with their `weights`.
/// Positions are off by at least `resolution`.
pub fn error_of_sum(
    doubts: &[Doubt],
    [shifts, weights]: [&[f64]; 2],
    v: f64,
    resolution: f64,
) -> f64 {
    let blur = resolution + f64::EPSILON * v;
    let of_cell = |doubt: &Doubt| {
        let first = shifts.partition_point(|shift| v - shift > doubt.right);
        let inside = shifts[first..].iter().take_while(|&shift| v - shift >= doubt.left - blur);
        inside.zip(&weights[first..]).map(|term| term.1.abs()).sum::<f64>() * doubt.error(blur)
    };
    doubts.iter().map(of_cell).sum()
}
