//! The recursive part of a filter: y = (u0 + s u1) / (d0 + d1 s + s²), carried from panel to panel
//! by the state (y, z) of y' = z - d1 y + u1, z' = u0 - d0 y.

use crate::{
    Result,
    number::{Interval, Number, Quadratic, State, TaylorModel},
};

/// One thing for each filter of an operator, which gives R + S1[Phi].
#[derive(Debug, Clone)]
pub struct Filters<T> {
    /// That of R.
    pub regular: T,
    /// That of Phi.
    pub harmonic: T,
}

pub type States = Filters<State<Interval>>;

impl States {
    /// With one interval for both components of each state.
    pub fn within(regular: Interval, harmonic: Interval) -> Self {
        let both = |bound: Interval| State { y: bound.clone(), z: bound };
        Self { regular: both(regular), harmonic: both(harmonic) }
    }
}

/// A bound on y and z after `time`, from zero, under drives with |u0| + |u1| <= `drive`.
///
/// The free evolution has the entries g', g, -d0 g and g' + d1 g, where g is the Green's function. For
/// poles p and q, g' = e^(pu) + q g and g' + d1 g = e^(pu) - p g. They have Re s <= -1 and |s| <= 2, so
/// |g| <= u e^-u, and no entry exceeds (1 + 2u) e^-u < 1.22 or 4u e^-u < 1.48.
pub fn response_bound(drive: &Interval, time: &Interval) -> Interval {
    const LARGEST_ENTRY: f64 = 1.5;
    drive * time * LARGEST_ENTRY
}

/// The drives on a panel v = centre + `radius` t.
#[derive(Debug, Clone)]
pub struct Drive {
    /// u1 for y, and u0 for z.
    pub terms: State<TaylorModel>,
    pub poles: Quadratic,
    pub radius: Interval,
}

impl Drive {
    /// y on the whole disc, given the state at its centre.
    pub fn solution(&self, state: &State<Interval>) -> Result<TaylorModel> {
        // The state less that constant starts from zero, and has these drives.
        let constant = |value: &Interval| TaylorModel::constant(self.terms.z.precision(), value);
        let slopes = self.poles.free_slopes(state);
        let drive = State {
            y: constant(&slopes.y) + &self.terms.y,
            z: constant(&slopes.z) + &self.terms.z,
        };
        let change = TaylorModel::driven(drive.each_ref(), self.poles, &self.radius)?;
        Ok(change.y + &constant(&state.y))
    }
}

/// The state along a panel.
#[derive(Debug, Clone)]
pub struct PanelFilter {
    /// The solution for the drives' polynomials that vanishes at the centre.
    particular: State<TaylorModel>,
    /// What evolves freely from the left end.
    free: State<Interval>,
    /// The sum of the drives' errors. On the real line these cost less than on the disc.
    drive_error: Interval,
    poles: Quadratic,
    radius: Interval,
}

impl PanelFilter {
    pub fn new(drive: &Drive, left: &State<Interval>) -> Result<Self> {
        let Drive { terms, poles, radius } = drive;
        let (u0, u0_error) = terms.z.split();
        let (u1, u1_error) = terms.y.split();
        let particular = TaylorModel::driven(State { y: &u1, z: &u0 }, *poles, radius)?;
        let start = particular.each_ref().map(|series| series.at(&radius.like(-1.0)));
        Ok(Self {
            particular,
            free: State { y: &left.y - start.y, z: &left.z - start.z },
            drive_error: u0_error + u1_error,
            poles: *poles,
            radius: radius.clone(),
        })
    }

    /// At `t`, which is `time` past the left end.
    fn state(&self, t: &Interval, time: &Interval, Green { g, slope }: &Green) -> State<Interval> {
        let State { y, z } = &self.free;
        let free_y = slope * y + g * z;
        let free_z = slope * z + g * (z * self.poles.d1() - y * self.poles.d0());
        let error = response_bound(&self.drive_error, time);
        State {
            y: free_y + &error + self.particular.y.at(t),
            z: free_z + &error + self.particular.z.at(t),
        }
    }
}

impl Filters<PanelFilter> {
    /// The states at a `t` in [-1, 1]. Both filters have the same panel and poles.
    pub fn states(&self, t: &Interval) -> Result<States> {
        let time = &self.regular.radius * (t + 1);
        let green = Green::new(self.regular.poles, &time)?;
        Ok(Filters {
            regular: self.regular.state(t, &time, &green),
            harmonic: self.harmonic.state(t, &time, &green),
        })
    }
}

/// The inverse Laplace transform of 1 / (d0 + d1 s + s²), and its derivative.
struct Green {
    g: Interval,
    slope: Interval,
}

impl Green {
    /// For poles k ± i omega, g = e^(ku) sin(omega u)/omega; for real poles, likewise with sinh.
    fn new(poles: Quadratic, u: &Interval) -> Result<Self> {
        let k = -0.5 * f64::from(poles.d1());
        let omega_squared = f64::from(poles.d0()) - k * k;
        let omega = u.like(omega_squared.abs()).sqrt()?;
        let (sin, cos) = if omega_squared > 0.0 {
            (&omega * u).sin_cos()
        } else {
            let rising = (&omega * u).exp()?;
            let falling = rising.recip()?;
            ((&rising - &falling) >> 1, (rising + falling) >> 1)
        };
        let damping = (k * u).exp()?;
        let g = (&damping * sin / omega)?;
        Ok(Self { slope: damping * cos + k * &g, g })
    }
}
