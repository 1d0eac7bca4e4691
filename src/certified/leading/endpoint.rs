//! Bounds on 0 < v <= V = 2^edge, for an F2 such as (1 - x)^3.7 that is not analytic at x = 1.

use super::{
    expansion::Coefficients,
    filter::{States, response_bound},
};
use crate::{
    Error, Result,
    certified::mesh::Mesh,
    number::{Interval, Number, PowerBound, Quadratic},
    paper::{Operator, Ratio},
};

/// Symmetric intervals that hold these functions throughout the range.
#[derive(Debug, Clone)]
pub struct EndpointBound {
    pub states: States,
    pub phi: Interval,
    /// The operator's result.
    pub value: Interval,
}

/// A bound on the integral of (w/V)^(p-1) (-ln(1 - e^(w - v))) over 0 < w < v, for v <= V <= 1 and
/// 0 < p <= 1.
///
/// The kernel is at most 1 + ln(1/(v - w)), so with v = V s the integral is at most
/// V s^p (1 + S1(p) + ln(1/V) + ln(1/s)) / p. There S1(p) <= 1, ln(1/V) <= -edge, and s^p ln(1/s) <= 1/p.
pub(super) fn logarithmic_integral(p: &Interval, edge: i32) -> Result<Interval> {
    let inverse = p.recip()?;
    Ok(((&inverse + 2 - edge) * &inverse) << edge)
}

/// A symmetric interval that holds `coefficient` times the function, which must not grow towards v = 0.
fn times(coefficient: Ratio, bound: &PowerBound) -> Interval {
    let size = bound.size_at_edge();
    Interval::of(size.precision(), &coefficient.exact()) * size
}

impl EndpointBound {
    pub fn new(operator: &Operator, mesh: &Mesh, edge: i32) -> Result<Self> {
        let bounds = mesh.near_one(edge)?;
        let [first, second] = &bounds[..] else { unreachable!("an operator has two inputs") };
        let (f2, f2_slope, f2_curvature) = (first.value(), first.slope(), first.curvature());
        let (evolution, evolution_slope) = (second.value(), second.slope());
        // Everything starts from zero, and the curvature is at most its size times (v/V)^(p-1).
        let p = (f2_curvature.order() + 1.0).min(1.0);
        if p <= 0.0
            || [f2, evolution, f2_slope, evolution_slope].iter().any(|bound| bound.order() <= 0.0)
        {
            return Err(Error::Singular(
                "F2 as x -> 1, where it is not shown to fall faster than 1 - x",
            ));
        }
        let on_f2 = Coefficients::of(&operator.on_f2);
        let on_evolution = Coefficients::of(&operator.on_evolution);
        let harmonic = Coefficients::of(&operator.under_harmonic);

        let length = mesh.number(1.0) << edge;
        let drive =
            |filter: &Coefficients, input| times(filter.u0, input) + times(filter.u1, input);
        let states = States::within(
            response_bound(&(drive(&on_f2, f2) + drive(&on_evolution, evolution)), &length),
            response_bound(&drive(&harmonic, f2), &length),
        );
        let local = |filter: &Coefficients, value, slope| {
            times(filter.value, value) + times(filter.slope, slope)
        };
        let regular = local(&on_f2, f2, f2_slope)
            + local(&on_evolution, evolution, evolution_slope)
            + &states.regular.y;
        let phi = local(&harmonic, f2, f2_slope) + &states.harmonic.y;

        // S1[Phi] is Phi' convolved with -ln(1 - e^-u).
        let free_slopes = Quadratic::new(operator.denominator).free_slopes(&states.harmonic);
        let memory_slope = free_slopes.y + times(harmonic.u1, f2);
        let phi_slope = local(&harmonic, f2_slope, f2_curvature) + memory_slope;
        let s1 = phi_slope * logarithmic_integral(&mesh.number(p), edge)?;
        Ok(Self { states, phi, value: regular + s1 })
    }
}
