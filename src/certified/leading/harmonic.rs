//! The operator S1: S1[Phi](v) is the integral over u > 0 of (Phi(v) - Phi(v - u)) k(u), with
//! k(u) = 1/(e^u - 1) = 1/u + kappa(u). The pole is integrated exactly, power by power.
//!
//! Results are series in t, for v = centre + `half` t. With `half` zero they are point values.

use crate::{
    Result,
    certified::{far_field, mesh::Seen},
    number::{Domain, Interval, Number, TaylorModel},
};
use std::slice::from_ref;

/// A source panel and the target together span at most this share of their distance.
const SEPARATION: f64 = 0.44;

/// The source begins at least this many `half`s before the target's centre. That is more than
/// 1/`SEPARATION`, so that what lies before it can be cut into separated parts.
pub const CLEARANCE: f64 = 2.7;

/// A kernel needs fewer bits than Phi, which has lost some of its own.
fn kernel_precision(precision: u32) -> u32 {
    const LOST_BITS: u32 = 12;
    const LEAST_BITS: u32 = 20;
    precision.saturating_sub(LOST_BITS).max(LEAST_BITS)
}

/// |S1[Phi]| is at most this if Phi is continuous, starts from zero and has at most this `slope`: the
/// integral of u k(u) is pi²/6.
pub fn bound_from_slope(slope: &Interval) -> Interval {
    slope * Interval::pi(slope.precision()).powi(2) / 6
}

/// The norm of the integral of Phi k over a range of this `length`, on which |Phi| <= `size`, and which
/// ends `gap` before the nearest point of the target's disc.
///
/// k is a sum of falling exponentials, so its norm on a disc is its value at the nearest point, and
/// k(u) < 1/u.
pub fn far_bound(size: &Interval, length: &Interval, gap: &Interval) -> Result<Interval> {
    assert!(!gap.is_negative(), "the range lies before the target");
    size * length / gap
}

/// kappa(`radius` t), analytic for |u| < 2 pi.
fn kappa(precision: u32, radius: &Interval) -> Result<TaylorModel> {
    let precision = kernel_precision(precision);
    let inverse = radius.recip()?;
    let growth = TaylorModel::line(precision, &radius.like(0.0), radius).exp_m1()?;
    let bernoulli = (&growth.without_constant_over_t() * &inverse).recip()?;
    Ok(&bernoulli.without_constant_over_t() * &inverse)
}

/// S1 of a function that starts at the centre as `phi`, a series on the disc of `radius`, but
/// for the term -phi ln(v - centre). Needs `half` <= `radius`/2.
pub fn from_centre(phi: &TaylorModel, radius: &Interval, half: f64) -> Result<TaylorModel> {
    let half = radius.like(half);
    let factor = (&half / radius)?;
    let smooth = phi.rescaled(&factor).volterra(&kappa(phi.precision(), &half)?);
    Ok(phi.harmonic_weighted(&factor) - &(&smooth * &half))
}

/// S1 of a function that starts at centre - `radius` as `phi`. Needs `half` <= `radius`/2.
pub fn near(phi: &TaylorModel, radius: &Interval, half: f64) -> Result<TaylorModel> {
    let precision = phi.precision();
    let factor = (half / radius)?;
    let logarithm = TaylorModel::line(precision, radius, &radius.like(half)).ln()?;
    let mut sum = phi.divided_difference_integral(&factor)
        - &(&phi.rescaled(&factor) * &logarithm)
        - &far_field::against(from_ref(phi), radius, half, Domain::Left, |scale| {
            Ok(vec![kappa(precision, scale)?])
        })?;
    if half > 0.0 {
        sum += &from_centre(phi, radius, half)?;
    }
    Ok(sum)
}

/// The integral of `phi` k over a panel, which must end `CLEARANCE` `half`s before the target's centre.
pub fn far<T>(phi: &TaylorModel, seen: Seen<T>, half: f64) -> Result<TaylorModel> {
    let precision = kernel_precision(phi.precision());
    far_field::integral(seen, from_ref(phi), half, SEPARATION, |u, scale| {
        let inverse = TaylorModel::line(precision, &-u, &-scale).exp_m1()?.recip()?;
        Ok(vec![-(inverse + &TaylorModel::constant(precision, &u.like(1.0)))])
    })
}
