//! G5 < G < G3 on a box in x and Q²: the fast path's search for counterexamples, beside the proof.

pub use crate::certified::{Bounds, Counterexample};
use crate::{Decimal, Error, Extraction, Order, Result, paper::MASSLESS_FACTORS};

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
        if self.order() != Order::Lo || *self.scale().exact() != 1 {
            return Err(Error::argument(
                "the bounds",
                "can be decided only at leading order, with the coupling at Q²",
            ));
        }
        problem.decide_bounds(x, q2, budget, progress, |x, q2| self.worst_point(x, q2))
    }

    /// The smaller of G3 - G and G - G5 at each x, over |G3|, on the fast path.
    pub(crate) fn margins(&self, x: &[f64], q2: f64) -> Result<Vec<f64>> {
        let slice = self.at(q2)?;
        let lowest = MASSLESS_FACTORS[self.scheme.masses().len()].to_f64();
        let margin = |(h3, g): (f64, f64)| (h3 - g).min(g - lowest * h3) / h3.abs().max(1e-300);
        Ok(slice.h3_batch(x)?.into_iter().zip(slice.gluon_batch(x)?).map(margin).collect())
    }

    /// The x and Q² of a grid at which the bounds fail worst on the fast path, if they fail.
    fn worst_point<'a>(
        &self,
        x: &'a [Decimal],
        q2: &'a [Decimal],
    ) -> Result<Option<(&'a Decimal, &'a Decimal)>> {
        let nearest: Vec<f64> = x.iter().map(Decimal::to_f64).collect();
        let mut least = f64::INFINITY;
        let mut worst = None;
        for q2 in q2 {
            for (margin, x) in self.margins(&nearest, q2.to_f64())?.into_iter().zip(x) {
                if margin < least {
                    least = margin;
                    worst = Some((x, q2));
                }
            }
        }
        Ok(worst.filter(|_| least <= 0.0))
    }
}
