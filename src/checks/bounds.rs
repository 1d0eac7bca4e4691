//! Decides G5 < G < G3 on a box in x and Q².

use crate::{
    Decimal, Enclosure, Error, Extraction, Result,
    certified::{Problem, SubBox},
    limits,
    number::Interval,
    paper::MASSLESS_FACTORS,
};
use rayon::prelude::*;
use rug::Rational;

/// The width in ln Q² at which slabs start.
const FIRST_WIDTH: f64 = 0.2;
const NARROWEST: f64 = 1e-6;

/// The answer of [`Extraction::bounds`].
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

impl Extraction {
    /// Decides whether G5 < G < G3 at every point with x and Q² in the closed ranges. With charm
    /// alone the lower bound is G4.
    ///
    /// The proof cuts the range of Q² into slabs and tries at most `budget` of them, on all cores.
    /// `progress` is told the share of each slab that is proved.
    ///
    /// # Errors
    /// If the extraction cannot be certified or is massless, or a range is out of order or invalid.
    pub fn bounds(
        &self,
        x: [&Decimal; 2],
        q2: [&Decimal; 2],
        budget: usize,
        progress: impl Fn(f64) + Sync,
    ) -> Result<Bounds> {
        let problem = self.problem()?;
        if self.scheme.masses().is_empty() {
            return Err(Error::argument("scheme", "the bounds concern the massive G"));
        }
        if self.order() != crate::Order::Lo || *self.scale().exact() != 1 {
            return Err(Error::argument(
                "the bounds",
                "can be decided only at leading order, with the coupling at Q²",
            ));
        }
        for (name, [lo, hi]) in [("x", x), ("Q²", q2)] {
            if lo > hi {
                return Err(Error::argument(
                    format!("{name} from {lo} to {hi}"),
                    "the range must rise",
                ));
            }
        }
        for (x, q2) in x.iter().zip(q2) {
            limits::check_x(x)?;
            self.certified(q2, 1)?.h3(x)?;
        }
        if let Some(found) = self.worst_violation(&spaced(x, 256)?, &spaced(q2, 24)?)? {
            return Ok(Bounds::Refuted(found));
        }

        let (curvature, exact_x) = (problem.curvature_inputs(), x.map(|end| end.exact().clone()));
        let mut open = first_slabs(&problem, q2)?;
        let (whole, mut tried, mut proved, mut proved_share) =
            (open.iter().map(|slab| slab.scale).sum::<f64>(), 0, 0, 0.0);
        let mut is_stuck = false;
        while !open.is_empty() && tried < budget && !is_stuck {
            let waiting = open.split_off(open.len().min(budget - tried));
            tried += open.len();
            let attempt = |slab: &SubBox| match slab.weak_point(&problem, &curvature, &exact_x) {
                Ok(None) => {
                    progress(slab.scale / whole);
                    None
                }
                Ok(weak) => weak,
                // A narrower slab may get past a failed enclosure.
                Err(_) => Some(0.0),
            };
            let results: Vec<Option<f64>> = open.par_iter().map(attempt).collect();
            let mut next = waiting;
            for (slab, weak) in open.into_iter().zip(results) {
                let Some(v) = weak else {
                    (proved, proved_share) = (proved + 1, proved_share + slab.scale / whole);
                    continue;
                };
                if v.is_nan() || slab.scale < NARROWEST {
                    is_stuck = true;
                    next.push(slab);
                    continue;
                }
                let middle = Rational::from(&slab.q2[0] + &slab.q2[1]) / 2u32;
                if let Some(found) = self
                    .worst_violation(&[inside((-v).exp(), x)?], &[inside(middle.to_f64(), q2)?])?
                {
                    return Ok(Bounds::Refuted(found));
                }
                let halves = [[slab.q2[0].clone(), middle.clone()], [middle, slab.q2[1].clone()]];
                let distinct = if slab.q2[0] == slab.q2[1] { 1 } else { 2 };
                next.extend(halves.into_iter().take(distinct).map(|q2| SubBox {
                    q2,
                    branch: slab.branch.clone(),
                    scale: slab.scale / 2.0,
                }));
            }
            open = next;
        }
        let ends = || open.iter().flat_map(|slab| &slab.q2);
        if let (Some(lo), Some(hi)) = (ends().min(), ends().max()) {
            let span = Interval::between(53, lo, hi).doubles();
            return Ok(Bounds::Undecided { proved_share, open_q2: [span.lo, span.hi] });
        }
        assert!(proved > 0, "a box has at least one part");
        Ok(Bounds::Proved {
            slabs: proved,
            assumes_hypotheses: !problem.model.hypotheses_are_proved(),
        })
    }

    /// The smaller of G3 - G and G - G5 at each x, over |G3|, on the fast path.
    pub(crate) fn margins(&self, x: &[f64], q2: f64) -> Result<Vec<f64>> {
        let (slice, lowest) = (self.at(q2)?, MASSLESS_FACTORS[self.scheme.masses().len()].to_f64());
        let margin = |(h3, g): (f64, f64)| (h3 - g).min(g - lowest * h3) / h3.abs().max(1e-300);
        Ok(slice.h3_batch(x)?.into_iter().zip(slice.gluon_batch(x)?).map(margin).collect())
    }

    /// Finds the worst point of a grid on the fast path, and encloses it if the bounds fail there.
    fn worst_violation(
        &self,
        x: &[Decimal],
        q2: &[Decimal],
    ) -> Result<Option<Box<Counterexample>>> {
        let nearest: Vec<f64> = x.iter().map(Decimal::to_f64).collect();
        let mut worst = (f64::INFINITY, &x[0], &q2[0]);
        for q2 in q2 {
            for (margin, x) in self.margins(&nearest, q2.to_f64())?.into_iter().zip(x) {
                if margin < worst.0 {
                    worst = (margin, x, q2);
                }
            }
        }
        if worst.0 > 0.0 { Ok(None) } else { self.violation(worst.1, worst.2) }
    }

    /// A counterexample at this point, if enclosures show one.
    pub(crate) fn violation(
        &self,
        x: &Decimal,
        q2: &Decimal,
    ) -> Result<Option<Box<Counterexample>>> {
        let mut certified = self.certified(q2, 15)?;
        let (gluon, h3) = (certified.gluon(x)?, certified.h3(x)?);
        let (g, upper) = (gluon.interval(128), h3.interval(128));
        let heavy = self.scheme.heavy(q2.exact());
        let lower = &upper * &Interval::of(128, &MASSLESS_FACTORS[heavy.len()].exact());
        let relation = if (&g - &upper).is_positive() {
            "G > G3"
        } else if (&g - &lower).is_negative() {
            ["G < G4", "G < G5"][heavy.len() - 1]
        } else if heavy.iter().all(|quark| (quark.excess.clone() + 1u32) * x.exact() >= 1) {
            "G = G3"
        } else {
            return Ok(None);
        };
        Ok(Some(Box::new(Counterexample { x: x.clone(), q2: q2.clone(), gluon, h3, relation })))
    }
}

/// Slabs that cell the range, none of them across a threshold of the coupling.
fn first_slabs(problem: &Problem, q2: Ends) -> Result<Vec<SubBox>> {
    let steps = ((q2[1].to_f64() / q2[0].to_f64()).ln() / FIRST_WIDTH).ceil() as usize;
    let [lo, hi] = q2.map(Decimal::exact);
    let mut cuts: Vec<Rational> =
        spaced(q2, steps)?.iter().map(|cut| cut.exact().clone()).collect();
    let thresholds = problem.coupling.thresholds();
    cuts.extend(thresholds.iter().filter(|&threshold| lo < threshold && threshold < hi).cloned());
    cuts.sort();
    cuts.dedup();
    // A threshold belongs to the branch below, so at the lower end it is a slab of its own.
    if lo == hi || thresholds.contains(lo) {
        cuts.insert(0, lo.clone());
    }
    let slab = |ends: &[Rational]| {
        let width = Rational::from(&ends[1] / &ends[0]).to_f64().ln();
        let branch = problem.coupling.exact_branch(&ends[1])?.clone();
        Ok(SubBox { q2: [ends[0].clone(), ends[1].clone()], branch, scale: width.max(0.01) })
    };
    cuts.windows(2).map(slab).collect()
}
