//! The recursive part of a filter: y = (u0 + s u1) / (d0 + d1 s + s²), carried from panel to panel
//! by the state (y, z) of y' = z - d1 y + u1, z' = u0 - d0 y.

use crate::{
    Result,
    number::{Interval, Number, TaylorModel},
};

pub type State = [Interval; 2];

/// A bound on each entry of the free evolution, at any time. The poles have Re s <= -1 and
/// |s| <= 2, so the Green's function has |g| <= u e^-u and |g'| <= (1 + 2u) e^-u.
pub const EVOLUTION_BOUND: f64 = 2.5;

/// The drives (u0, u1) on a panel v = centre + `radius` t.
#[derive(Debug, Clone)]
pub struct Drive {
    pub terms: [TaylorModel; 2],
    pub denominator: [i32; 2],
    pub radius: Interval,
}

impl Drive {
    /// y on the whole disc, given the state at its centre.
    pub fn solution(&self, [y, z]: &State) -> TaylorModel {
        let [d0, d1] = self.denominator.map(|d| y.like(f64::from(d)));
        let constant = |value: &Interval| TaylorModel::constant(self.terms[0].precision(), value);
        let u0 = constant(&-&(&d0 * y)) + &self.terms[0];
        let u1 = constant(&(z - &(&d1 * y))) + &self.terms[1];
        let [rest, _] = TaylorModel::driven([&u0, &u1], self.denominator, &self.radius);
        rest + &constant(y)
    }
}

/// The state along a panel.
#[derive(Debug, Clone)]
pub struct PanelFilter {
    /// The solution for the drives' polynomials that vanishes at the centre.
    particular: [TaylorModel; 2],
    /// What evolves freely from the left end.
    free: State,
    /// The drives' errors. On the real line these cost less than on the disc.
    slack: Interval,
    denominator: [i32; 2],
    radius: Interval,
}

impl PanelFilter {
    pub fn new(drive: &Drive, left: &State) -> Self {
        let [(u0, slack0), (u1, slack1)] = drive.terms.each_ref().map(TaylorModel::split);
        let particular = TaylorModel::driven([&u0, &u1], drive.denominator, &drive.radius);
        let free = [0, 1].map(|i| &left[i] - &particular[i].at(&drive.radius.like(-1.0)));
        let (denominator, radius) = (drive.denominator, drive.radius.clone());
        Self { particular, free, slack: &slack0 + &slack1, denominator, radius }
    }

    /// The states at a `t` in [-1, 1] of two filters on one panel.
    pub fn states(pair: &[Self; 2], t: &Interval) -> Result<[State; 2]> {
        let time = &pair[0].radius * &(t + &t.like(1.0));
        let [d0, d1] = pair[0].denominator.map(|d| time.like(f64::from(d)));
        let (g, slope) = green(pair[0].denominator, &time)?;
        Ok(pair.each_ref().map(|filter| {
            let [y, z] = &filter.free;
            let evolved =
                [&(&slope * y) + &(&g * z), &(&slope * z) + &(&g * &(&(&d1 * z) - &(&d0 * y)))];
            let slack = &(&filter.slack * &time) * &time.like(EVOLUTION_BOUND);
            [0, 1].map(|i| &(&evolved[i] + &slack) + &filter.particular[i].at(t))
        }))
    }
}

/// The inverse Laplace transform of 1 / (d0 + d1 s + s²), and its derivative, at `u`.
fn green([d0, d1]: [i32; 2], u: &Interval) -> Result<(Interval, Interval)> {
    let k = u.like(-0.5 * f64::from(d1));
    let square = f64::from(d0) - 0.25 * f64::from(d1 * d1);
    let omega = u.like(square.abs()).sqrt()?;
    let (sin, cos) = if square > 0.0 {
        (&omega * u).sin_cos()
    } else {
        let rising = (&omega * u).exp()?;
        let falling = rising.recip()?;
        ((&rising - &falling).times_power_of_two(-1), (&rising + &falling).times_power_of_two(-1))
    };
    let damping = (&k * u).exp()?;
    let g = (&damping * &sin).divided_by(&omega)?;
    let slope = &(&damping * &cos) + &(&k * &g);
    Ok((g, slope))
}
