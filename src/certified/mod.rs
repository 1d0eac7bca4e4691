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
pub(crate) use contour::sector::no_zero_on_the_right;
pub(crate) use doubles::DoubleGluon;
pub use enclosure::Enclosure;
pub(crate) use piecewise::PiecewiseTaylor;
pub(crate) use problem::Problem;

use crate::{
    Decimal, Error, Quantity, Result, limits,
    number::{Interval, Number},
    physics::{HeavyQuark, Observable, Theory},
};
use problem::GUARD_BITS;
use std::{
    collections::{HashMap, hash_map::Entry},
    sync::Arc,
};

/// Bits added at each attempt, when an enclosure comes out too wide.
const EXTRA_BITS: [u32; 5] = [0, 24, 80, 240, 720];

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
        for extra in EXTRA_BITS {
            let bits = self.digits * 10 / 3 + 3 + extra;
            let had_cells = !self.cells.is_empty();
            let interval = match self.attempt(quantity, x, bits) {
                // Earlier points may have used up the room for cells.
                Err(Error::Undecided(_)) if had_cells => {
                    self.cells.clear();
                    self.attempt(quantity, x, bits)
                }
                result => result,
            };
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
        let bounds = self.cells(Observable::Singlet, 1)?.mesh().near_one(-64);
        if bounds.is_ok_and(|bounds| bounds.iter().all(|bound| bound.order() > 0.0)) {
            return Ok(());
        }
        Err(Error::argument(
            "x = 1",
            "the singlet is in general infinite there, unless F2 is shown to fall faster than (1 - x)²",
        ))
    }

    /// An enclosure that aims at `bits` correct bits.
    fn attempt(&mut self, quantity: Quantity, x: &Decimal, bits: u32) -> Result<Interval> {
        let precision = bits + GUARD_BITS + contour::GUARD_BITS + 32;
        let v = Interval::of(precision, &(x.exact().clone().recip() - 1u32)).ln_1p()?;
        let is_excited = |quark: &HeavyQuark| (quark.excess.clone() + 1u32) * x.exact() < 1;
        match quantity {
            Quantity::F2 => self.f2_at(x, &v),
            Quantity::H3 => self.h3_at(&v, bits),
            Quantity::Gluon if self.theory.heavy.iter().any(is_excited) => self.massive(&v, bits),
            Quantity::Gluon => {
                Ok(&self.h3_at(&v, bits)? * &Interval::of(precision, &self.theory.share))
            }
            _ => self.cells(quantity.observable(), bits)?.at(&v),
        }
    }

    fn f2_at(&self, x: &Decimal, v: &Interval) -> Result<Interval> {
        let (parts, precision) = (self.problem.model.parts(), v.precision());
        let t = Interval::of(precision, &self.theory.q2).ln()?;
        let joins = parts.compiled.join_positions(precision)?;
        let at = Interval::of(precision, x.exact());
        // Where x may equal a join, both sides count.
        let first = joins.partition_point(|join| join.lo() > at.hi());
        let last = joins.partition_point(|join| join.hi() >= at.lo());
        let value = |piece: usize| {
            let bound = parts.programs[piece].bind(&t, &[], |value| Interval::of(precision, value));
            bound.and_then(|bound| bound.first_at(v)).map_err(|_| {
                let q2 = Interval::of(64, &self.theory.q2).approximate();
                Error::Hypothesis(format!("F2 must be defined, but has a pole, a branch point or no value at x = {x}, Q² = {q2}"))
            })
        };
        Ok(value(first)?.hull(&value(last)?))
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
