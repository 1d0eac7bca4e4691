//! The integral of a panel against a kernel that is analytic at the panel's distance from a target.
//!
//! Results are Taylor models in t, for v = centre + `half` t. With `half` zero they are point values.

use super::mesh::{Seen, few_bits};
use crate::{
    Result,
    number::{Domain, Interval, TOO_WIDE, TaylorModel},
};

/// The sum over inputs of the integrals of `inputs`(u) kernel(`half` t - `radius` u) `radius` du,
/// where `kernels` gives the Taylor models for a scale of the argument.
pub fn against(
    inputs: &[TaylorModel],
    radius: &Interval,
    half: f64,
    domain: Domain,
    kernels: impl FnOnce(&Interval) -> Result<Vec<TaylorModel>>,
) -> Result<TaylorModel> {
    let (precision, scale) =
        (inputs[0].precision(), if half == 0.0 { -radius } else { radius + &radius.like(half) });
    let share = radius.like(half).divided_by(&scale)?;
    let integral = |(input, kernel): (&TaylorModel, TaylorModel)| match half == 0.0 {
        true => TaylorModel::constant(precision, &input.inner_product(&kernel, domain)),
        false => input.convolved(&kernel, &share, domain),
    };
    let parts = inputs.iter().zip(kernels(&scale)?).map(integral);
    Ok(&parts.fold(TaylorModel::zero(precision), |sum, part| sum + &part) * radius)
}

/// The same for a whole panel, whose data are the `inputs`. It is cut into parts that span, with the
/// target, at most `separation` of their distance u. `kernels` gets u and the scale.
pub fn integral<T>(
    (panel, end, distance): Seen<T>,
    inputs: &[TaylorModel],
    half: f64,
    separation: f64,
    mut kernels: impl FnMut(&Interval, &Interval) -> Result<Vec<TaylorModel>>,
) -> Result<TaylorModel> {
    let (radius, one) = (&panel.radius, panel.radius.like(1.0));
    let mut whole = end.is_none();
    let mut end = end.unwrap_or_else(|| one.clone());
    let mut sum = TaylorModel::zero(inputs[0].precision());
    loop {
        // Peel off the widest part that is well separated from the target.
        let gap = (&distance - &(radius * &end)).approximate();
        let allowed = (separation * gap - half) / (1.0 - separation) / radius.approximate();
        if allowed.is_nan() || allowed <= 0.0 {
            return Err(TOO_WIDE);
        }
        let rest = (&end + &one).times_power_of_two(-1);
        let last = rest.doubles().lo <= 1.1 * allowed;
        whole &= last;
        let share = if last { rest } else { one.like(few_bits(allowed)) };
        let middle = &end - &share;
        let parts: Option<Vec<_>> = (!whole)
            .then(|| inputs.iter().map(|input| input.restricted(&middle, &share)).collect());
        let u = &distance - &(radius * &middle);
        sum += &against(
            parts.as_deref().unwrap_or(inputs),
            &(radius * &share),
            half,
            Domain::Whole,
            |scale| kernels(&u, scale),
        )?;
        if last {
            return Ok(sum);
        }
        end = &middle - &share;
    }
}
