//! What the method asks of F2: it and its slope vanish at x = 1 and are continuous at the joins.
//!
//! Both paths refuse through `check_with_intervals`. The fast path calls it only when doubles raise
//! a doubt, so it may let through a fault that is as small as its own rounding.

use super::{Compiled, Model, Parameters, compiled::FINEST_PRECISION};
use crate::{
    Error, Remedy, Result,
    exact::{Fraction, Symbolic},
    formula::{Bound, Graph, Program},
    number::{Interval, Number, PowerBound},
};
use rug::Rational;

/// What vanishes as a power of v above 0.006 falls by half between these.
pub const NEAR_ONE: [f64; 2] = [1e-50, 1e-100];
/// The precision at those two points.
const NEAR_ONE_PRECISION: u32 = 1024;
/// Powers of v are sought that bound F2 on v <= 2^this.
const POWER_EDGE: i32 = -64;
/// Enough to look for those powers, when exact algebra has shown all else.
const ENDPOINT_PRECISION: u32 = 128;

/// How far exact algebra shows the hypotheses, for every Q².
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Proof {
    Complete,
    /// F2 is singular at x = 1, so the certified path itself bounds it there by a power of v.
    ButForEndpoint,
    Missing,
}

/// For a failure in the part of a formula that does not depend on x.
pub fn no_value_at(q2: impl std::fmt::Display) -> Error {
    Error::Hypothesis(format!(
        "F2 must be smooth in Q², but has a pole, a branch point or no value at or next to Q² = {q2}"
    ))
}

/// The outputs of a piece's program by name. F2 comes before its slope, and both before their
/// derivatives in Q², so that the plainest fault is named.
fn named(outputs: &[Interval]) -> [(&'static str, &Interval); 4] {
    let [f2, evolution, f2_slope, evolution_slope] = outputs else {
        unreachable!("a piece has two functions and their slopes")
    };
    [
        ("F2", f2),
        ("the slope of F2", f2_slope),
        ("dF2/dlnQ²", evolution),
        ("the slope of dF2/dlnQ²", evolution_slope),
    ]
}

/// Of two sets of outputs, the first pair that `is_faulty`, with its name.
fn first_fault<'a>(
    one: &'a [Interval],
    other: &'a [Interval],
    is_faulty: impl Fn(&Interval, &Interval) -> bool,
) -> Option<(&'static str, &'a Interval, &'a Interval)> {
    let mut pairs = named(one).into_iter().zip(named(other));
    pairs.find_map(|((name, one), (_, other))| is_faulty(one, other).then_some((name, one, other)))
}

fn not_vanishing(quantity: &str, value: &Interval, place: &str, q2: f64) -> Error {
    Error::Hypothesis(format!(
        "{quantity} must vanish at x = 1, but is {:.2e} {place}, Q² = {q2}; give F2 a factor (1 - x)^p with p > 1, or {}",
        value.lo(),
        Remedy::Continuation
    ))
}

/// Whether F2 is shown to vanish at x = 1, as far as intervals can; an error if it is seen not to.
fn vanishes(piece: &Bound<Interval>, zero: &Interval, q2: f64) -> Result<bool> {
    if let Ok(values) = piece.at(zero) {
        return match named(&values).into_iter().find(|(_, value)| !value.contains_zero()) {
            Some((name, value)) => Err(not_vanishing(name, value, "there", q2)),
            None => Ok(true),
        };
    }
    let v = PowerBound::variable(zero.precision(), POWER_EDGE);
    let bounds = piece.lift(|value| v.constant(value)).at(&v);
    if bounds.is_ok_and(|bounds| bounds.iter().all(|bound| bound.order() > 0.0)) {
        return Ok(true);
    }
    let [Ok(near), Ok(nearer)] = NEAR_ONE.map(|v| piece.at(&Interval::of(NEAR_ONE_PRECISION, v)))
    else {
        return Ok(false);
    };
    let stays = |near: &Interval, nearer: &Interval| (nearer.abs() << 1).lo() > near.abs().hi();
    match first_fault(&near, &nearer, stays) {
        Some((name, _, value)) => Err(not_vanishing(name, value, "at 1 - x = 1e-100", q2)),
        None => Ok(false),
    }
}

impl Model {
    /// Refuses what enclosures show to break a hypothesis at `q2`. False if they cannot bound F2 at x = 1.
    pub(crate) fn check_with_intervals(&self, q2: &Rational, precision: u32) -> Result<bool> {
        let t = &Interval::of(precision, q2).ln()?;
        let q2 = Interval::of(64, q2).approximate();
        let bind = |program: &Program| program.bind(t, &[], |value| Interval::of(precision, value));
        let pieces: Vec<_> =
            self.0.programs.iter().map(bind).collect::<Result<_>>().map_err(|_| no_value_at(q2))?;
        let is_bounded = vanishes(&pieces[0], &t.like(0.0), q2)?;
        for (before, join) in self.0.compiled.join_positions(precision)?.iter().enumerate() {
            let v = -join.ln()?;
            let x = join.approximate();
            let at = |piece: usize| {
                pieces[piece].at(&v).map_err(|_| {
                    Error::Hypothesis(format!(
                        "each piece must be analytic up to its ends, but F2 has a pole, a branch point or no value at x = {x:.6e}, Q² = {q2}"
                    ))
                })
            };
            let (left, right) = (at(before)?, at(before + 1)?);
            let jumps = |left: &Interval, right: &Interval| !left.overlaps(right);
            if let Some((name, left, right)) = first_fault(&left, &right, jumps) {
                return Err(Error::Hypothesis(format!(
                    "the pieces must join smoothly, but {name} jumps by {:.2e} at x = {x:.6e}, Q² = {q2}; \
                     write the matching constants as definitions, so that they are exact",
                    (right - left).approximate(),
                )));
            }
        }
        Ok(is_bounded)
    }

    /// The check for the certified path. What exact algebra has not settled is looked at with far
    /// more bits than any result has.
    pub(crate) fn check_hypotheses_at(&self, q2: &Rational) -> Result<()> {
        let precision = match self.proof() {
            Proof::Complete => return Ok(()),
            Proof::ButForEndpoint => ENDPOINT_PRECISION,
            Proof::Missing => FINEST_PRECISION,
        };
        if self.check_with_intervals(q2, precision)? {
            return Ok(());
        }
        Err(Error::Hypothesis(format!(
            "F2 and its slope must vanish at x = 1, and no bound of the form (1 - x)^p with p > 1 was found there; write its zero as such a power, or {}",
            Remedy::Continuation
        )))
    }

    /// Whether results rest on nothing unproved about F2. False means only "not shown".
    pub(crate) fn hypotheses_are_proved(&self) -> bool {
        self.proof() != Proof::Missing
    }

    fn proof(&self) -> Proof {
        *self.0.proof.get_or_init(|| {
            let literal = Compiled::new(&self.0.description, Graph::literal(), Parameters::Values);
            // A continuation joins smoothly and vanishes by its construction.
            let replaced = usize::from(self.0.description.continue_above.is_some());
            let joins_exactly = |mut compiled: Compiled| {
                compiled.pieces.drain(..replaced);
                compiled.joins.drain(..replaced);
                compiled.joins_exactly(&[]).unwrap_or(false)
            };
            if !literal.is_ok_and(joins_exactly) {
                return Proof::Missing;
            }
            if replaced > 0 {
                return Proof::Complete;
            }
            let t = Fraction::variable("t").into();
            let zero = Fraction::default().into();
            let bound =
                self.0.programs[0].bind::<Symbolic>(&t, &[], |value| Fraction::of(value).into());
            match bound.map(|bound| bound.at(&zero)) {
                Ok(Ok(values)) if values.iter().all(|it| it.value.is_zero()) => Proof::Complete,
                Ok(Err(Error::Singular(_))) => Proof::ButForEndpoint,
                _ if self.is_singular_at_one() => Proof::ButForEndpoint,
                _ => Proof::Missing,
            }
        })
    }

    /// Whether F2 is singular at x = 1 whatever the parts that do not depend on x are, so that no
    /// algebra on those parts is needed.
    fn is_singular_at_one(&self) -> bool {
        let zero: Symbolic = Fraction::default().into();
        let constant = |value: &Rational| Symbolic::from(Fraction::of(value));
        let unknown = |id: usize| Symbolic::from(Fraction::variable(&format!("c{id}")));
        matches!(
            self.0.programs[0].bind_unknown(constant, unknown).at(&zero),
            Err(Error::Singular(_))
        )
    }
}

impl Compiled {
    fn evaluate(
        &self,
        outputs: &[usize],
        x: &Fraction,
        parameters: &[Symbolic],
    ) -> Result<Vec<Fraction>> {
        let t = Fraction::variable("t").into();
        let bound = Program::new(&self.graph, outputs)
            .bind(&t, parameters, |value| Fraction::of(value).into())?;
        Ok(bound.at(&Symbolic::v_at(x))?.into_iter().map(|result| result.value).collect())
    }

    /// F2 and its slope in v at `x`, as functions of Q².
    pub fn exactly(
        &mut self,
        piece: usize,
        x: &Fraction,
        parameters: &[Symbolic],
    ) -> Result<Vec<Fraction>> {
        let outputs = self.with_slopes(&[self.pieces[piece]]);
        self.evaluate(&outputs, x, parameters)
    }

    /// Whether F2 and its slope agree at each join as functions of Q², and so their derivatives in it too.
    pub fn joins_exactly(&mut self, parameters: &[Symbolic]) -> Result<bool> {
        for (before, x) in
            self.evaluate(&self.joins, &Fraction::of(1), parameters)?.iter().enumerate()
        {
            if self.exactly(before, x, parameters)? != self.exactly(before + 1, x, parameters)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
