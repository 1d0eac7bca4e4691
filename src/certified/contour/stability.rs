//! Where a symbol's denominator has no zero, for a whole range of couplings at once.

use super::{
    shared::Rectangle,
    walk::{self, PRECISION, Ray, Winding, undecided},
};
use crate::{
    Result,
    number::{Complex, Interval},
    physics::{Scalars, Symbol},
};

/// A path in s: a symbol's kernels between two values of its parameter.
type Path<'a> = &'a dyn Fn(&Symbol, f64, f64) -> Result<Vec<Rectangle>>;

/// Covers `path` between the `ends` with rectangles on which the denominator passes `test`.
fn follow(
    symbol: &Symbol,
    scalars: &Scalars,
    path: Path,
    ends: impl IntoIterator<Item = f64>,
    mut test: impl FnMut(&Rectangle) -> bool,
) -> Result<usize> {
    let scalars = symbol.scalars(scalars)?;
    let denominator = |from, to| {
        let kernels = path(symbol, from, to)?;
        symbol.weights_from(&kernels, &scalars, Complex::real, PRECISION).map(|it| it.denominator)
    };
    walk::cover(ends, |from, to| denominator(from, to).is_ok_and(|value| test(&value)))
}

fn is_positive_far_out(symbol: &Symbol, scalars: &Scalars) -> Result<bool> {
    Ok(walk::far_weights(symbol, scalars)?.denominator.re.factor().is_positive())
}

/// Encloses that B0 + a B1 has no zero with Re s >= 0, for any a up to that of the `scalars`. The
/// denominators of the two symbols are `ratio` = 1 + a B1/B0 and `near_pole` = (s/N) B1/B0. Returns the
/// number of rectangles that it took.
///
/// A zero for some such a is a point where `ratio` is real and not positive. Outside |s| = 1/8, it
/// avoids that axis on the boundary, and so inside. Within, `near_pole` is analytic and has a positive
/// real part, while s/N has none that is negative.
pub fn no_zero_on_the_right(
    ratio: &Symbol,
    near_pole: &Symbol,
    scalars: &Scalars,
) -> Result<usize> {
    const RADIUS: f64 = 0.125;
    // Just above pi/2 and pi.
    const QUARTER_TURN: f64 = 1.6;
    const HALF_TURN: f64 = 3.2;
    let avoids_axis = |value: &Rectangle| value.re.is_positive() || !value.im.contains_zero();
    // The l at which the axis is just within the circle.
    const AXIS_START: f64 = 0.117;
    let circle = |symbol: &Symbol, from, to| {
        let (sin, cos) = Interval::between(PRECISION, from, to).sin_cos();
        walk::kernels(symbol, Complex { re: cos * RADIUS, im: sin * RADIUS })
    };
    let axis = |symbol: &Symbol, from, to| Ray { origin: 0.0, tilt: 0.0 }.kernels(symbol, from, to);
    let rectangles =
        follow(near_pole, scalars, &circle, [0.0, HALF_TURN], |it| it.re.is_positive())?
            + follow(ratio, scalars, &circle, [0.0, QUARTER_TURN], avoids_axis)?
            + follow(ratio, scalars, &axis, Ray::ends(AXIS_START), avoids_axis)?;
    if is_positive_far_out(ratio, scalars)? { Ok(rectangles) } else { Err(undecided()) }
}

/// The number of conjugate pairs of zeros that the denominator has with Re s > `abscissa`, by the
/// argument principle. It must be positive at s = `abscissa`, which lies in (0, 2].
pub fn pairs_of_zeros(symbol: &Symbol, scalars: &Scalars, abscissa: f64) -> Result<i32> {
    let line =
        |symbol: &Symbol, from, to| Ray { origin: abscissa, tilt: 0.0 }.kernels(symbol, from, to);
    let mut winding = Winding::default();
    follow(symbol, scalars, &line, Ray::ends(0.0), |value| winding.follow(value))?;
    // Going up, the zeros lie on the right.
    if is_positive_far_out(symbol, scalars)? { Ok(-winding.turns()) } else { Err(undecided()) }
}
