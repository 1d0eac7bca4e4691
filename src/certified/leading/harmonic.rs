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

/// A kernel needs fewer bits than Phi, which has lost some of its own.
fn kernel_precision(precision: u32) -> u32 {
    precision.saturating_sub(12).max(20)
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
    let factor = half.divided_by(radius)?;
    let smooth = phi.rescaled(&factor).volterra(&kappa(phi.precision(), &half)?);
    Ok(phi.harmonic_weighted(&factor) - &(&smooth * &half))
}

/// S1 of a function that starts at centre - `radius` as `phi`. Needs `half` <= `radius`/2.
pub fn near(phi: &TaylorModel, radius: &Interval, half: f64) -> Result<TaylorModel> {
    let precision = phi.precision();
    let factor = radius.like(half).divided_by(radius)?;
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

/// The integral of `phi` k over a panel, which must end at least 2.7 `half` before the target's centre.
pub fn far<T>(phi: &TaylorModel, seen: Seen<T>, half: f64) -> Result<TaylorModel> {
    let precision = kernel_precision(phi.precision());
    far_field::integral(seen, from_ref(phi), half, SEPARATION, |u, scale| {
        let inverse = TaylorModel::line(precision, &-u, &-scale).exp_m1()?.recip()?;
        Ok(vec![-(inverse + &TaylorModel::constant(precision, &u.like(1.0)))])
    })
}
