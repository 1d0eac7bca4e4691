//! The proof of G5 < G < G3 on a box in x and Q²: slabs that cover its range of Q², halved until each
//! is proved. A search may propose counterexamples, but only enclosures report one.

mod slab;

use super::{Certified, Enclosure, Problem};
use crate::{Decimal, Error, Order, Result, limits, number::Interval, paper::MASSLESS_FACTORS};
use rayon::prelude::*;
use rug::Rational;
pub(super) use slab::{Finding, Slab};
use std::sync::Arc;

/// The width in ln Q² at which slabs start.
const FIRST_WIDTH: f64 = 0.2;
/// The grid of a first slab is matched to this width at least.
const LEAST_FIRST_SCALE: f64 = 0.01;
const NARROWEST: f64 = 1e-6;
/// The steps of the grid that is searched before any proof is tried.
const SEARCH_X_STEPS: usize = 256;
const SEARCH_Q2_STEPS: usize = 24;
/// Of a counterexample, and the precision in which those are compared.
const DIGITS: u32 = 15;
const PRECISION: u32 = 128;

/// The answer of [`Extraction::bounds`](crate::Extraction::bounds).
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Bounds {
    /// The bounds hold at every point of the box.
    #[non_exhaustive]
    Proved {
        /// The ranges of Q² that the proof took.
        slabs: usize,
        /// Whether it assumes that F2's pieces join smoothly and vanish at x = 1. That is so when
        /// exact algebra could not show it, though enclosures at the box's ends agree with it.
        assumes_hypotheses: bool,
    },
    /// They fail at this point.
    Refuted(Box<Counterexample>),
    /// The budget ran out.
    #[non_exhaustive]
    Undecided {
        /// The share of the range of ln Q² on which they were proved.
        proved_share: f64,
        /// The lowest and the highest Q² at which they are not proved, rounded outwards.
        open_q2: [f64; 2],
    },
}

/// A point at which the bounds fail.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Counterexample {
    /// Bjorken x.
    pub x: Decimal,
    /// Q² in GeV².
    pub q2: Decimal,
    /// G there.
    pub gluon: Enclosure,
    /// G3 there.
    pub h3: Enclosure,
    /// What holds instead: `G > G3`, `G < G5`, `G < G4` or `G = G3`.
    pub relation: &'static str,
}

type Ends<'a> = [&'a Decimal; 2];

/// A short decimal near `value`, inside `range`.
fn inside(value: f64, [lo, hi]: Ends) -> Result<Decimal> {
    let near = Decimal::try_from(format!("{value:.5e}").parse::<Decimal>()?.to_f64())?;
    Ok(near.clamp(lo.clone(), hi.clone()))
}

fn spaced(range: Ends, steps: usize) -> Result<Vec<Decimal>> {
    let [lo, hi] = range.map(Decimal::to_f64);
    let inner = (1..steps).map(|i| inside(lo * (hi / lo).powf(i as f64 / steps as f64), range));
    range.map(|end| Ok(end.clone())).into_iter().chain(inner).collect()
}

impl Problem {
    /// Decides the bounds on the closed box, trying at most `budget` slabs. `progress` is told the share
    /// of each slab that is proved.
    ///
    /// `search` gets lists of x and of Q², and may name a pair of them at which the bounds seem to fail.
    /// Nothing rests on it.
    pub fn decide_bounds(
        self: &Arc<Self>,
        x: Ends,
        q2: Ends,
        budget: usize,
        progress: impl Fn(f64) + Sync,
        search: impl for<'a> Fn(
            &'a [Decimal],
            &'a [Decimal],
        ) -> Result<Option<(&'a Decimal, &'a Decimal)>>,
    ) -> Result<Bounds> {
        self.check_box(x, q2)?;
        let refute = |x: &[Decimal], q2: &[Decimal]| match search(x, q2)? {
            Some((x, q2)) => self.counterexample(x, q2),
            None => Ok(None),
        };
        if let Some(found) = refute(&spaced(x, SEARCH_X_STEPS)?, &spaced(q2, SEARCH_Q2_STEPS)?)? {
            return Ok(Bounds::Refuted(found));
        }

        let curvature = self.curvature_inputs();
        let exact_x = x.map(|end| end.exact().clone());
        // The proved slabs and the open ones always cover the range.
        let mut open = self.first_slabs(q2)?;
        let whole: f64 = open.iter().map(|slab| slab.scale).sum();
        let attempt = |slab: &Slab| {
            // A narrower slab may get past a failed enclosure.
            let finding = slab.examine(self, &curvature, &exact_x).unwrap_or(Finding::WeakAt(0.0));
            if finding == Finding::Holds {
                progress(slab.scale / whole);
            }
            finding
        };
        let mut tried = 0;
        let mut proved = 0;
        let mut proved_share = 0.0;
        let mut is_stuck = false;
        while !open.is_empty() && tried < budget && !is_stuck {
            let mut next = open.split_off(open.len().min(budget - tried));
            tried += open.len();
            let findings: Vec<Finding> = open.par_iter().map(attempt).collect();
            for (slab, finding) in open.into_iter().zip(findings) {
                match finding {
                    Finding::Holds => {
                        proved += 1;
                        proved_share += slab.scale / whole;
                    }
                    Finding::WeakAt(v) if slab.scale >= NARROWEST => {
                        let weak_x = inside((-v).exp(), x)?;
                        if let Some(found) =
                            refute(&[weak_x], &[inside(slab.middle().to_f64(), q2)?])?
                        {
                            return Ok(Bounds::Refuted(found));
                        }
                        next.extend(slab.halves());
                    }
                    Finding::WeakAt(_) | Finding::TooFine => {
                        is_stuck = true;
                        next.push(slab);
                    }
                }
            }
            open = next;
        }
        let lowest = open.iter().map(|slab| &slab.lo).min();
        let highest = open.iter().map(|slab| &slab.hi).max();
        if let Some((lo, hi)) = lowest.zip(highest) {
            let span = Interval::between(f64::MANTISSA_DIGITS, lo, hi).doubles();
            return Ok(Bounds::Undecided { proved_share, open_q2: [span.lo, span.hi] });
        }
        assert!(proved > 0, "a box has at least one part");
        Ok(Bounds::Proved {
            slabs: proved,
            assumes_hypotheses: !self.model.hypotheses_are_proved(),
        })
    }

    /// That the proof applies, and that F2 meets the hypotheses at both ends of the range of Q².
    fn check_box(self: &Arc<Self>, x: Ends, q2: Ends) -> Result<()> {
        if self.scheme.masses().is_empty() {
            return Err(Error::argument("scheme", "the bounds concern the massive G"));
        }
        for (name, [lo, hi]) in [("x", x), ("Q²", q2)] {
            if lo > hi {
                return Err(Error::argument(
                    format!("{name} from {lo} to {hi}"),
                    "the range must rise",
                ));
            }
        }
        for (x, q2) in x.into_iter().zip(q2) {
            limits::check_x(x)?;
            assert!(self.theory(q2)?.order == Order::Lo, "the slabs know only the leading order");
            Certified::new(self.clone(), q2, 1)?.h3(x)?;
        }
        Ok(())
    }

    /// Slabs that cover the range, none of them across a threshold of the coupling.
    fn first_slabs(&self, q2: Ends) -> Result<Vec<Slab>> {
        let [lo, hi] = q2.map(Decimal::exact);
        let width = |lo: &Rational, hi: &Rational| Rational::from(hi / lo).to_f64().ln();
        let steps = (width(lo, hi) / FIRST_WIDTH).ceil() as usize;
        let mut cuts: Vec<Rational> =
            spaced(q2, steps)?.iter().map(|cut| cut.exact().clone()).collect();
        let thresholds = self.coupling.thresholds();
        cuts.extend(
            thresholds.iter().filter(|&threshold| lo < threshold && threshold < hi).cloned(),
        );
        cuts.sort();
        cuts.dedup();
        // A threshold belongs to the branch below, so at the lower end it is a slab of its own.
        if lo == hi || thresholds.contains(lo) {
            cuts.insert(0, lo.clone());
        }
        let slab = |(lo, hi): (&Rational, &Rational)| {
            let branch = self.coupling.exact_branch(hi)?.clone();
            let scale = width(lo, hi).max(LEAST_FIRST_SCALE);
            Ok(Slab { lo: lo.clone(), hi: hi.clone(), branch, scale })
        };
        cuts.iter().zip(cuts.iter().skip(1)).map(slab).collect()
    }

    /// A counterexample at this point, if enclosures show one.
    fn counterexample(
        self: &Arc<Self>,
        x: &Decimal,
        q2: &Decimal,
    ) -> Result<Option<Box<Counterexample>>> {
        let mut certified = Certified::new(self.clone(), q2, DIGITS)?;
        let gluon = certified.gluon(x)?;
        let h3 = certified.h3(x)?;
        let heavy = self.scheme.heavy(q2.exact());
        let g = gluon.interval(PRECISION);
        let upper = h3.interval(PRECISION);
        let lower = &upper * Interval::of(PRECISION, &MASSLESS_FACTORS[heavy.len()].exact());
        let relation = if (&g - upper).is_positive() {
            "G > G3"
        } else if (g - lower).is_negative() {
            if heavy.len() == 1 { "G < G4" } else { "G < G5" }
        } else if heavy.iter().all(|quark| (quark.excess.clone() + 1u32) * x.exact() >= 1) {
            "G = G3"
        } else {
            return Ok(None);
        };
        Ok(Some(Box::new(Counterexample { x: x.clone(), q2: q2.clone(), gluon, h3, relation })))
    }
}
