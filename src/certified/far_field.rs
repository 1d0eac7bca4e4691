//! The integral of a panel against a kernel that is analytic at the panel's distance from a target.
//!
//! Results are Taylor models in t, for v = centre + `half` t. With `half` zero they are point values.

use super::mesh::{Seen, few_bits};
use crate::{
    Result,
    number::{Domain, Interval, TOO_WIDE, TaylorModel},
};

/// The last part may be this much wider than the others, so that no sliver is left.
pub const LAST_PART: f64 = 1.1;

/// The sum over inputs of the integrals of `inputs`(u) kernel(`half` t - `radius` u) `radius` du,
/// where `kernels` gives the Taylor models for a scale of the argument.
pub fn against(
    inputs: &[TaylorModel],
    radius: &Interval,
    half: f64,
    domain: Domain,
    kernels: impl FnOnce(&Interval) -> Result<Vec<TaylorModel>>,
) -> Result<TaylorModel> {
    let precision = inputs[0].precision();
    let scale = if half == 0.0 { -radius } else { radius + half };
    let share = (half / &scale)?;
    let integral = |(input, kernel): (&TaylorModel, TaylorModel)| match half == 0.0 {
        true => TaylorModel::constant(precision, &input.inner_product(&kernel, domain)),
        false => input.convolved(&kernel, &share, domain),
    };
    let parts = inputs.iter().zip(kernels(&scale)?).map(integral);
    Ok(&parts.fold(TaylorModel::zero(precision), |sum, part| sum + &part) * radius)
}

/// The same for a whole panel, whose data are the `inputs`. It is cut into parts that span, with the
/// target, about `separation` of their distance u. `kernels` gets u and the scale.
///
/// Doubles only choose the cuts. Any cuts give the integral, and a kernel refuses a disc that is too wide.
pub fn integral<T>(
    Seen { panel, end, distance }: Seen<T>,
    inputs: &[TaylorModel],
    half: f64,
    separation: f64,
    mut kernels: impl FnMut(&Interval, &Interval) -> Result<Vec<TaylorModel>>,
) -> Result<TaylorModel> {
    let radius = &panel.radius;
    let mut whole = end.is_none();
    let mut end = end.unwrap_or_else(|| radius.like(1.0));
    let mut sum = TaylorModel::zero(inputs[0].precision());
    loop {
        // Peel off the widest part that is well separated from the target.
        let gap = (&distance - radius * &end).approximate();
        let allowed = (separation * gap - half) / (1.0 - separation) / radius.approximate();
        if allowed.is_nan() || allowed <= 0.0 {
            return Err(TOO_WIDE);
        }
        let rest = (&end + 1) >> 1;
        let last = rest.doubles().lo <= LAST_PART * allowed;
        whole &= last;
        let share = if last { rest } else { radius.like(few_bits(allowed)) };
        let middle = &end - &share;
        let parts: Option<Vec<_>> = (!whole)
            .then(|| inputs.iter().map(|input| input.restricted(&middle, &share)).collect());
        let u = &distance - radius * &middle;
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
        end = middle - share;
    }
}
