//! The certified path: enclosures of every quantity. `docs/trust.md` gives the argument.

mod bounds;
mod contour;
mod doubles;
mod enclosure;
mod far_field;
pub(crate) mod forms;
mod leading;
mod massive;
mod mesh;
mod piecewise;
mod problem;
#[cfg(test)]
mod properties;
mod series_sum;
mod window;

pub use bounds::{Bounds, Counterexample};
pub(crate) use contour::{SharedWork, stability};
pub(crate) use doubles::DoubleGluon;
pub use enclosure::Enclosure;
pub(crate) use piecewise::PiecewiseTaylor;
pub(crate) use problem::Problem;

use crate::{
    Decimal, Error, Quantity, Result, limits,
    number::{Interval, Number},
    physics::{HeavyQuark, Observable, Theory},
};
use mesh::{NearOne, too_wide};
use problem::{GUARD_BITS, SCALAR_BITS};
use std::{
    cmp::Ordering,
    collections::{HashMap, hash_map::Entry},
    sync::Arc,
};

/// Bits added at each attempt, when an enclosure comes out too wide.
const EXTRA_BITS: [u32; 5] = [0, 24, 80, 240, 720];

/// An input is bounded on v <= 2^this, to see whether it vanishes at x = 1.
const VANISHING_EDGE: i32 = -64;

/// A few more bits than so many digits have.
fn bits_of(digits: u32) -> u32 {
    digits * 10 / 3 + 3
}

/// Rigorous enclosures at one Q², from [`Extraction::certified`](crate::Extraction::certified).
///
/// Each has a radius of at most 10^-digits max(1, |value|). Work is kept from one x to the next,
/// and no result depends on what was asked before.
///
/// ```
/// let extraction = f2gluon::Extraction::default();
/// let mut certified = extraction.certified(&"5".parse()?, 30)?;
/// let g = certified.gluon(&"1e-4".parse()?)?;
/// assert!(g.value().starts_with("30.09334255011499958347790087614"));
/// # Ok::<(), f2gluon::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Certified {
    problem: Arc<Problem>,
    theory: Theory,
    digits: u32,
    /// By the bits that they aim at.
    cells: HashMap<(Observable, u32), PiecewiseTaylor>,
    /// The last bits, v and H3, since a massless G asks for the same again.
    last_h3: Option<(u32, Interval, Interval)>,
}

impl Certified {
    pub(crate) fn new(problem: Arc<Problem>, q2: &Decimal, digits: u32) -> Result<Self> {
        limits::check_digits(digits)?;
        problem.model.parts().compiled.sliver_bits()?;
        Ok(Self {
            theory: problem.theory(q2)?,
            problem,
            digits,
            cells: HashMap::new(),
            last_h3: None,
        })
    }

    /// Whether the enclosures assume that F2's pieces join smoothly and vanish at x = 1. That is so
    /// when exact algebra cannot show it; a model is refused if 8000-bit enclosures contradict it.
    pub fn assumes_hypotheses(&self) -> bool {
        !self.problem.model.hypotheses_are_proved()
    }

    /// F2.
    ///
    /// # Errors
    /// If `x` is not in [1e-30, 1], or the formula has no value there.
    pub fn f2(&mut self, x: &Decimal) -> Result<Enclosure> {
        self.enclose(Quantity::F2, x)
    }

    /// H3, Eq. (35), which is also G for three massless flavours.
    ///
    /// # Errors
    /// If `x` is not in [1e-30, 1], F2 breaks a hypothesis, or the digits cannot be reached.
    pub fn h3(&mut self, x: &Decimal) -> Result<Enclosure> {
        self.enclose(Quantity::H3, x)
    }

    /// G in the extraction's scheme, by Eq. (45) if it is massive.
    ///
    /// # Errors
    /// As for [`h3`](Self::h3).
    pub fn gluon(&mut self, x: &Decimal) -> Result<Enclosure> {
        self.enclose(Quantity::Gluon, x)
    }

    /// [F_L](Quantity::Fl).
    ///
    /// # Errors
    /// As for [`h3`](Self::h3).
    pub fn fl(&mut self, x: &Decimal) -> Result<Enclosure> {
        self.enclose(Quantity::Fl, x)
    }

    /// [The singlet](Quantity::Singlet) that the gluon's evolution implies.
    ///
    /// # Errors
    /// As for [`h3`](Self::h3); also with massive quarks, and at a join.
    pub fn singlet(&mut self, x: &Decimal) -> Result<Enclosure> {
        self.enclose(Quantity::Singlet, x)
    }

    /// Any quantity. The precision is raised until the enclosure is tight enough.
    ///
    /// # Errors
    /// As for [`h3`](Self::h3).
    pub fn enclose(&mut self, quantity: Quantity, x: &Decimal) -> Result<Enclosure> {
        limits::check_x(x)?;
        if *x.exact() == 1 {
            return self
                .check_vanishing(quantity)
                .map(|()| Enclosure::new(&Interval::of(64, 0), self.digits));
        }
        if quantity == Quantity::Singlet {
            self.check_off_joins(x)?;
        }
        for extra in EXTRA_BITS {
            let bits = bits_of(self.digits) + extra;
            let had_cells = !self.cells.is_empty();
            let interval = match self.attempt(quantity, x, bits) {
                // Earlier points may have used up the room for cells.
                Err(Error::Undecided(_)) if had_cells => {
                    self.cells.clear();
                    self.attempt(quantity, x, bits)
                }
                result => result,
            };
            // More bits may tell x from a join.
            if too_wide(&interval) {
                continue;
            }
            let enclosure = Enclosure::new(&interval?, self.digits);
            if enclosure.meets(self.digits) {
                return Ok(enclosure);
            }
        }
        Err(Error::Undecided(format!(
            "no enclosure to {} digits was reached at x = {x}",
            self.digits
        )))
    }

    /// Whether the quantity tends to zero at x = 1. All do if the hypotheses hold, except the singlet.
    fn check_vanishing(&mut self, quantity: Quantity) -> Result<()> {
        if quantity != Quantity::Singlet {
            return self.cells(Observable::H3, 1).map(drop);
        }
        let inputs = self.cells(Observable::Singlet, 1)?.mesh().near_one(VANISHING_EDGE);
        let vanishes = |input: &NearOne| {
            [input.value(), input.slope(), input.curvature()].iter().all(|it| it.order() > 0.0)
        };
        if inputs.is_ok_and(|inputs| inputs.iter().all(vanishes)) {
            return Ok(());
        }
        Err(Error::argument(
            "x = 1",
            "the singlet is in general infinite there, unless F2 is shown to fall faster than (1 - x)²",
        ))
    }

    fn check_off_joins(&self, x: &Decimal) -> Result<()> {
        let sides = self.problem.model.parts().compiled.joins_against(x.exact())?;
        if sides.iter().all(|side| side.is_some_and(Ordering::is_ne)) {
            return Ok(());
        }
        Err(Error::argument(
            format!("x = {x}"),
            "the singlet is in general infinite here, at a join of F2",
        ))
    }

    /// An enclosure that aims at `bits` correct bits.
    fn attempt(&mut self, quantity: Quantity, x: &Decimal, bits: u32) -> Result<Interval> {
        let precision = bits + GUARD_BITS + SCALAR_BITS;
        let v = Interval::of(precision, &(x.exact().clone().recip() - 1u32)).ln_1p()?;
        let is_excited = |quark: &HeavyQuark| (quark.excess.clone() + 1u32) * x.exact() < 1;
        match quantity {
            Quantity::F2 => self.f2_at(x, &v),
            Quantity::H3 => self.h3_at(&v, bits),
            Quantity::Gluon if self.theory.heavy.iter().any(is_excited) => self.massive(&v, bits),
            Quantity::Gluon => {
                Ok(self.h3_at(&v, bits)? * Interval::of(precision, &self.theory.share))
            }
            _ => self.cells(quantity.observable(), bits)?.at(&v),
        }
    }

    fn f2_at(&self, x: &Decimal, v: &Interval) -> Result<Interval> {
        let parts = self.problem.model.parts();
        let precision = v.precision();
        let t = Interval::of(precision, &self.theory.q2).ln()?;
        let joins = parts.compiled.join_positions(precision)?;
        let at = Interval::of(precision, x.exact());
        // Every piece that may hold x counts.
        let first = joins.iter().take_while(|join| join.lo() > at.hi()).count();
        let last = joins.iter().rposition(|join| join.hi() >= at.lo()).map_or(0, |join| join + 1);
        let value = |piece: usize| {
            let bound = parts.programs[piece].bind(&t, &[], |value| Interval::of(precision, value));
            bound.and_then(|bound| bound.first_at(v)).map_err(|_| {
                let q2 = Interval::of(64, &self.theory.q2).approximate();
                Error::Hypothesis(format!("F2 must be defined, but has a pole, a branch point or no value at x = {x}, Q² = {q2}"))
            })
        };
        (first + 1..=last).try_fold(value(first)?, |all, piece| Ok(all.hull(&value(piece)?)))
    }

    fn h3_at(&mut self, v: &Interval, bits: u32) -> Result<Interval> {
        if let Some((last_bits, last_v, h3)) = &self.last_h3
            && (*last_bits, last_v.lo(), last_v.hi()) == (bits, v.lo(), v.hi())
        {
            return Ok(h3.clone());
        }
        let h3 = self.cells(Observable::H3, bits)?.at(v)?;
        self.last_h3 = Some((bits, v.clone(), h3.clone()));
        Ok(h3)
    }

    fn cells(&mut self, observable: Observable, bits: u32) -> Result<&mut PiecewiseTaylor> {
        Ok(match self.cells.entry((observable, bits)) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                new.insert(self.problem.observable(observable, &self.theory, bits)?)
            }
        })
    }
}
