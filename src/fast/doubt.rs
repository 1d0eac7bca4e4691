//! Where a table may miss its tolerance: on cells with rounding noise, and on cells so steep that the
//! rounding of v itself matters, as beside x = 1 for a low power of 1 - x.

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
