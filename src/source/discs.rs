//! A model's programs at one Q², in doubles with their rounding, and a quick look at its hypotheses.

use crate::{
    Decimal, Model, Result,
    formula::{Bound, Program},
    model::{NEAR_ONE, no_value_at},
    number::{Disc, Interval, Number},
};

/// The bits of the intervals that settle what doubles leave in doubt.
const PRECISION: u32 = 256;
/// A jump at a join that is below this share of the values passes as rounding.
const SMALL_JUMP: f64 = 1e-13;

fn ln_of(q2: f64) -> Disc {
    Disc { centre: q2.ln(), radius: 0.5 * f64::EPSILON * (1.0 + q2.ln().abs()) }
}

/// Each program at one Q² and these values of its parameters, in doubles alone.
pub fn bind_with(programs: &[Program], q2: f64, values: &[f64]) -> Result<Vec<Bound<Disc>>> {
    let values: Vec<Disc> = values.iter().copied().map(Disc::rounded).collect();
    programs.iter().map(|it| it.bind_rounded(&ln_of(q2), &values, Disc::rounded)).collect()
}

/// Each program at one Q².
pub fn bind(programs: &[Program], q2: f64) -> Result<Vec<Bound<Disc>>> {
    let t = ln_of(q2);
    let bind = |program: &Program| match program.bind_rounded(&t, &[], Disc::rounded) {
        Ok(bound) if !bound.fixed().iter().any(|disc| disc.centre.is_subnormal()) => Ok(bound),
        _ => bind_by_intervals(program, t).map_err(|_| no_value_at(q2)),
    };
    programs.iter().map(bind).collect()
}

/// Intervals have a far wider range than doubles, so they get through 1/(1 + exp(Q²)), and fail only
/// where F2 is at fault.
fn bind_by_intervals(program: &Program, t: Disc) -> Result<Bound<Disc>> {
    let [centre, radius] = [t.centre, t.radius].map(|value| Interval::of(PRECISION, value));
    let t = centre.add(&radius.symmetric())?;
    Ok(program.bind(&t, &[], |value| Interval::of(PRECISION, value))?.lift(Disc::around))
}

/// The model's pieces at one Q², once the hypotheses have passed.
pub fn pieces_at(model: &Model, q2: f64) -> Result<Vec<Bound<Disc>>> {
    let pieces = bind(&model.parts().programs, q2)?;
    if !look_sound(&pieces, &model.parts().starts).unwrap_or(false) {
        model.check_with_intervals(Decimal::try_from(q2)?.exact(), PRECISION)?;
    }
    Ok(pieces)
}

/// Whether the hypotheses hold to within the rounding of doubles.
pub fn look_sound(pieces: &[Bound<Disc>], starts: &[f64]) -> Result<bool> {
    let at = |piece: usize, v: f64| pieces[piece].at(&Disc::rounded(v));
    let falls = |(near, nearer): (&Disc, Disc)| {
        nearer.centre.abs() <= (0.5 * near.centre.abs()).max(2.0 * nearer.radius)
    };
    let [near, nearer] = NEAR_ONE;
    let mut is_sound = at(0, near)?.iter().zip(at(0, nearer)?).all(falls);
    for (piece, &start) in starts.iter().enumerate().skip(1) {
        let (before, after) = (at(piece - 1, start)?, at(piece, start)?);
        let scale = after.iter().fold(0.0, |scale, value| value.size().max(scale));
        is_sound &= before.iter().zip(after).all(|(before, after)| {
            (after.centre - before.centre).abs()
                <= SMALL_JUMP * scale + 2.0 * (before.radius + after.radius)
        });
    }
    Ok(is_sound)
}
