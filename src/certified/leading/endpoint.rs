//! Bounds on 0 < v <= 2^edge, for an F2 such as (1 - x)^3.7 that is not analytic at x = 1.

use super::filter::EVOLUTION_BOUND;
use crate::{
    Error, Result,
    number::{Interval, Number, PowerBound},
    paper::{Filter, Operator},
};

/// Symmetric intervals that hold these functions throughout the range.
#[derive(Debug, Clone)]
pub struct EndpointBound {
    /// Each component of both filters' states.
    pub state: Interval,
    pub phi: Interval,
    /// The operator's result.
    pub value: Interval,
}

impl EndpointBound {
    /// From `Mesh::near_one`.
    pub fn new(operator: &Operator, bounds: &[PowerBound], edge: i32) -> Result<Self> {
        let p = (bounds[4].order() + 1.0).min(1.0);
        if p <= 0.0 || bounds[..4].iter().any(|bound| bound.order() <= 0.0) {
            return Err(Error::Singular(
                "F2 as x -> 1, where it is not shown to fall faster than 1 - x",
            ));
        }
        let [f2, evolution, f2_slope, evolution_slope, curvature] =
            [0, 1, 2, 3, 4].map(|i| bounds[i].size_at_edge());
        let number = |value: f64| f2.like(value);

        // No filter's coefficients sum to more than this.
        let size =
            |filter: &Filter| filter.local.iter().chain(&filter.memory).map(|r| r.0.abs()).sum();
        let filters = [&operator.on_f2, &operator.on_evolution, &operator.under_harmonic];
        let largest = number(f64::from(filters.map(size).into_iter().fold(0, i32::max)));

        let state =
            (&(&largest * &(&f2 + &evolution)) * &number(EVOLUTION_BOUND)).times_power_of_two(edge);
        let phi = &(&largest * &(&f2 + &f2_slope)) + &state;
        let regular =
            &(&largest * &(&(&f2 + &f2_slope) + &(&evolution + &evolution_slope))) + &state;

        // |Phi'(w)| <= slope (w/2^edge)^(p-1), and S1[Phi] is Phi' convolved with -ln(1 - e^-u),
        // which is at most 1 + ln(1/u). That integral is at most 2^edge (2 - edge + 1/p) / p.
        let memory_slope = &state * &number(f64::from(1 + operator.denominator[1]));
        let slope = &(&largest * &(&(&f2 + &f2_slope) + &curvature)) + &memory_slope;
        let inverse = number(p).recip()?;
        let integral = &(&number(f64::from(2 - edge)) + &inverse) * &inverse;
        let value = &regular + &(&slope * &integral).times_power_of_two(edge);
        Ok(Self { state, phi, value })
    }
}
