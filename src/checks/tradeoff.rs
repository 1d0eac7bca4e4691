//! Measures the error reached against the time taken, on one thread.

use crate::{Decimal, Error, Extraction, Quantity, Result, Series};
use rayon::prelude::*;
use std::time::Instant;

const TOLERANCES: [f64; 6] = [1e-2, 1e-4, 1e-6, 1e-8, 1e-10, 1e-12];
const DIGITS: [u32; 7] = [10, 20, 30, 50, 100, 200, 300];
const CONTOUR_DIGITS: [u32; 3] = [10, 15, 20];
const ORDERS: [usize; 10] = [0, 1, 2, 3, 5, 10, 20, 50, 100, 200];
/// Quick runs are repeated for this long, and the best is taken.
const REPEAT_SECONDS: f64 = 0.05;

/// One setting of [`Extraction::tradeoff`], with the error that it reached and the time it took.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Trial {
    /// `f64 G`, `finite series`, `accelerated series`, `certified H3` or `certified G`.
    pub path: &'static str,
    /// The tolerance, order or digits, in words.
    pub setting: String,
    /// The digits or the order; zero for a tolerance.
    pub level: usize,
    /// How many points were computed.
    pub points: usize,
    /// The worst over the points, relative to max(1, |value|). For an enclosure, its radius.
    pub error: f64,
    /// For all the points, from nothing.
    pub seconds: f64,
}

fn timed<T>(work: impl Fn() -> Result<T>) -> Result<(T, f64)> {
    let (begun, mut best) = (Instant::now(), f64::INFINITY);
    loop {
        let start = Instant::now();
        let result = work()?;
        best = best.min(start.elapsed().as_secs_f64());
        if begun.elapsed().as_secs_f64() > REPEAT_SECONDS {
            return Ok((result, best));
        }
    }
}

impl Extraction {
    /// Measures precision against time on this machine: the fast path at every pair of an x and a
    /// Q², and the certified path, up to `max_digits`, at the middle x of the first Q². `done` is
    /// shown each trial as it ends.
    ///
    /// ```
    /// let (x, q2) = (["1e-3".parse()?], ["20".parse()?]);
    /// let trials = f2gluon::Extraction::default().tradeoff(&x, &q2, 10, |_| ())?;
    /// assert!(trials[0].setting == "tolerance 1e-2" && trials[0].error < 1e-2);
    /// # Ok::<(), f2gluon::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no point, one is out of range, or the extraction cannot be certified.
    pub fn tradeoff(
        &self,
        x: &[Decimal],
        q2: &[Decimal],
        max_digits: u32,
        mut done: impl FnMut(&Trial),
    ) -> Result<Vec<Trial>> {
        if x.is_empty() || q2.is_empty() {
            return Err(Error::argument("trade-off", "needs at least one x and one Q²"));
        }
        let is_lo = self.has_paper_kernel();
        let enclosed = |q2: &Decimal| {
            let mut certified = self.certified(q2, if is_lo { 18 } else { 15 })?;
            x.iter().map(|x| Ok(certified.gluon(x)?.to_f64())).collect()
        };
        let truth: Vec<Result<Vec<f64>>> = q2.par_iter().map(enclosed).collect();
        let truth = truth.into_iter().collect::<Result<Vec<_>>>()?.concat();
        let mut trials = Vec::new();
        let mut record = |trial: Trial| {
            done(&trial);
            trials.push(trial);
        };

        let nearest: Vec<f64> = x.iter().map(Decimal::to_f64).collect();
        for (path, setting, level, extraction) in self.fast_settings() {
            let batch = |q2| extraction.at_exactly(q2)?.gluon_batch(&nearest);
            let (values, seconds) = timed(|| q2.iter().map(batch).collect::<Result<Vec<_>>>())?;
            let errors = (values.iter().flatten().zip(&truth))
                .map(|(value, truth)| (value - truth).abs() / truth.abs().max(1.0));
            let error = errors.fold(0.0, f64::max);
            record(Trial { path, setting, level, points: truth.len(), error, seconds });
        }

        let digits = if is_lo { &DIGITS[..] } else { &CONTOUR_DIGITS[..] };
        for (path, quantity) in [("certified H3", Quantity::H3), ("certified G", Quantity::Gluon)] {
            for &digits in digits.iter().filter(|&&digits| digits <= max_digits) {
                let (enclosure, seconds) = timed(|| {
                    self.afresh().certified(&q2[0], digits)?.enclose(quantity, &x[x.len() / 2])
                })?;
                let radius = enclosure.radius().parse().unwrap_or(f64::NAN);
                let (setting, level) = (format!("{digits} digits"), digits as usize);
                let error = radius / enclosure.to_f64().abs().max(1.0);
                record(Trial { path, setting, level, points: 1, error, seconds });
            }
        }
        Ok(trials)
    }

    /// The path, setting and level of each trial of the fast path, with its extraction.
    fn fast_settings(&self) -> Vec<(&'static str, String, usize, Self)> {
        let at_tolerance = |tolerance: f64| {
            ("f64 G", format!("tolerance {tolerance:e}"), 0, self.clone().with_tolerance(tolerance))
        };
        let mut settings = Vec::from(TOLERANCES.map(at_tolerance));
        let series: [(_, fn(_) -> _); 2] =
            [("finite series", Series::Finite), ("accelerated series", Series::Accelerated)];
        for (path, series) in series.into_iter().filter(|_| !self.scheme().masses().is_empty()) {
            settings.extend(ORDERS.map(|order| {
                (
                    path,
                    format!("order {order}"),
                    order,
                    self.clone().with_series(series(Some(order))),
                )
            }));
        }
        settings
    }
}
