//! The running of a = 4 pi / alpha_s between two thresholds, in doubles and enclosed.

use crate::{
    Error, Remedy, Result,
    number::{Interval, Number},
    spline::Spline,
};
use rug::{Float, Rational};
use std::sync::{Arc, OnceLock};

/// At two loops, ln(Q²/Lambda²) is sought between these.
const LOG_RANGE: [f64; 2] = [0.5, 200.0];

#[derive(Debug, Clone)]
pub enum Branch {
    /// a = 4 pi `inverse` + `slope` ln Q² + the sum of weight ln(scale) over `logs`.
    OneLoop {
        inverse: Rational,
        slope: Rational,
        logs: Vec<(Rational, Rational)>,
        offset: OnceLock<Interval>,
    },
    /// 1/a = (1 - c ln L / L) / (beta0 L), with L = ln(Q²/Lambda²) and c = beta1 / beta0².
    TwoLoop { flavours: usize, ln_lambda2: f64, start: Arc<Start> },
    /// a against ln Q².
    Table(Arc<Spline>),
    /// Why there is none.
    Unknown(String),
}

/// What fixes a two-loop branch exactly.
#[derive(Debug)]
pub enum Start {
    Lambda2(Rational),
    /// It agrees with that branch at this Q².
    Matched(Branch, Rational),
}

/// Eq. (55).
fn beta0(flavours: usize) -> Rational {
    11 - Rational::from((2 * flavours, 3))
}

/// beta1 / beta0², which is below 1.
fn two_loop_weight(flavours: usize) -> Rational {
    (102 - Rational::from((38 * flavours, 3))) / beta0(flavours).square()
}

/// a and its derivative, at L = `log`.
fn two_loop(flavours: usize, log: f64) -> [f64; 2] {
    let (b0, b1) = ((33 - 2 * flavours) as f64 / 3.0, 102.0 - 38.0 / 3.0 * flavours as f64);
    let (c, ln) = (b1 / (b0 * b0), log.ln());
    let a = b0 * log / (1.0 - c * ln / log);
    if log > 0.0 { [a, a * a * (log + c - 2.0 * c * ln) / (b0 * log.powi(3))] } else { [0.0; 2] }
}

/// The same with the second derivative, enclosed. The first is positive, since c < 1.
fn two_loop_enclosed(flavours: usize, log: &Interval) -> Result<[Interval; 3]> {
    let [b0, c] = [beta0, two_loop_weight].map(|of| Interval::of(log.precision(), &of(flavours)));
    let (inverse, c_ln) = (log.recip()?, &c * &log.ln()?);
    // The derivatives of 1/a are sums p L + q c + r c ln L over beta0 and powers of L.
    let mut scale = inverse.divided_by(&b0)?;
    let [value, fall, bend] =
        [[1.0, 0.0, -1.0], [1.0, 1.0, -2.0], [2.0, 5.0, -6.0]].map(|weights| {
            scale = &scale * &inverse;
            let [p, q, r] = weights.map(|weight| log.like(weight));
            &(&(&(&p * log) + &(&q * &c)) + &(&r * &c_ln)) * &scale
        });
    let a = value.recip()?;
    let slope = &fall * &(&a * &a);
    let curvature = &(&(&slope * &fall).times_power_of_two(1) - &(&bend * &a)) * &a;
    Ok([a, slope, curvature])
}

impl Branch {
    pub fn not_certifiable() -> Error {
        Error::argument("alpha_s", "only a fixed, one-loop or two-loop coupling can be certified")
    }

    fn one_loop(inverse: Rational, slope: Rational, logs: Vec<(Rational, Rational)>) -> Self {
        Self::OneLoop { inverse, slope, logs, offset: OnceLock::new() }
    }

    pub fn fixed(alpha_s: Rational) -> Self {
        Self::one_loop(alpha_s.recip(), Rational::new(), Vec::new())
    }

    pub fn with_lambda(loops: usize, flavours: usize, lambda2: Rational) -> Self {
        if loops == 1 {
            return Self::one_loop(
                Rational::new(),
                beta0(flavours),
                vec![(-beta0(flavours), lambda2)],
            );
        }
        Self::TwoLoop {
            flavours,
            ln_lambda2: lambda2.to_f64().ln(),
            start: Arc::new(Start::Lambda2(lambda2)),
        }
    }

    /// a and its first two derivatives, for every ln Q² in `t`.
    pub fn enclosed(&self, t: &Interval) -> Result<[Interval; 3]> {
        let exact = |value: &Rational| Interval::of(t.precision(), value);
        match self {
            Self::OneLoop { inverse, slope, logs, .. } => {
                let mut a =
                    &(&t.pi_like()? * &exact(inverse)).times_power_of_two(2) + &(&exact(slope) * t);
                for (weight, scale) in logs {
                    a = &a + &(&exact(weight) * &exact(scale).ln()?);
                }
                Ok([a, exact(slope), t.like(0.0)])
            }
            Self::TwoLoop { flavours, start, .. } => {
                let ln_lambda2 = match &**start {
                    Start::Lambda2(lambda2) => exact(lambda2).ln()?,
                    Start::Matched(other, q2) => {
                        let at = exact(q2).ln()?;
                        &at - &solve_two_loop(*flavours, &other.enclosed(&at)?[0])?
                    }
                };
                two_loop_enclosed(*flavours, &(t - &ln_lambda2))
            }
            _ => Err(Self::not_certifiable()),
        }
    }

    /// At one loop: the offset and the slope of a as a function of ln Q².
    pub fn line(&self, precision: u32) -> Result<[Interval; 2]> {
        self.enclosed(&Interval::of(precision, 0)).map(|[offset, slope, _]| [offset, slope])
    }

    /// a and its derivative; a is not positive at or below Lambda².
    pub fn running(&self, q2: &Rational) -> Result<[f64; 2]> {
        let t = q2.to_f64().ln();
        let refuse = |name: String, why: &str| {
            Err(Error::argument(name, format!("{why}; {}", Remedy::Coupling)))
        };
        match self {
            Self::OneLoop { slope, offset, .. } => {
                let at_one = || self.line(128).expect("scales are positive")[0].clone();
                let t = Interval::of(128, Float::with_val(128, q2).ln());
                let a =
                    (offset.get_or_init(at_one) + &(&Interval::of(128, slope) * &t)).approximate();
                Ok([if a > 1e-30 { a } else { 0.0 }, slope.to_f64()])
            }
            Self::TwoLoop { flavours, ln_lambda2, .. } => Ok(two_loop(*flavours, t - ln_lambda2)),
            Self::Table(spline) if spline.covers(t) => Ok(spline.at(t)),
            Self::Table(_) => {
                refuse(format!("Q² = {}", q2.to_f64()), "lies outside the set's table of alpha_s")
            }
            Self::Unknown(reason) => refuse("alpha_s".into(), reason),
        }
    }

    /// The branch for `flavours` that agrees with this one at `q2`.
    pub fn matched(&self, q2: &Rational, flavours: usize) -> Result<Self> {
        if let Self::OneLoop { inverse, slope, logs, .. } = self {
            let mut logs = logs.clone();
            logs.push((slope - beta0(flavours), q2.clone()));
            return Ok(Self::one_loop(inverse.clone(), beta0(flavours), logs));
        }
        self.two_loop_matched(q2, flavours)
    }

    pub fn two_loop_matched(&self, q2: &Rational, flavours: usize) -> Result<Self> {
        let (target, [mut lo, mut hi]) = (self.running(q2)?[0], LOG_RANGE);
        if !(two_loop(flavours, lo)[0]..two_loop(flavours, hi)[0]).contains(&target) {
            return Err(Error::argument(
                "alpha_s",
                "is too large or too small to run at two loops",
            ));
        }
        for _ in 0..64 {
            let middle = 0.5 * (lo + hi);
            *(if two_loop(flavours, middle)[0] < target { &mut lo } else { &mut hi }) = middle;
        }
        let start = Arc::new(Start::Matched(self.clone(), q2.clone()));
        Ok(Self::TwoLoop { flavours, ln_lambda2: q2.to_f64().ln() - lo, start })
    }
}

/// The L at which the two-loop a is `target`: Newton's method, and then a change of sign on each side.
fn solve_two_loop(flavours: usize, target: &Interval) -> Result<Interval> {
    let miss =
        |log: &Interval| two_loop_enclosed(flavours, log).map(|[a, slope, _]| (&a - target, slope));
    let mut log = target.like(LOG_RANGE[0]);
    for _ in 0..12 + target.precision().ilog2() {
        let (miss, slope) = miss(&log)?;
        log = Interval::of(log.precision(), (&log - &miss.divided_by(&slope)?).lo());
    }
    let reach =
        Interval::of(log.precision(), &miss(&log)?.0.abs().hi().clone()).times_power_of_two(4);
    let ends = [&log - &reach, &log + &reach];
    if miss(&ends[0])?.0.is_negative() && miss(&ends[1])?.0.is_positive() {
        return Ok(ends[0].hull(&ends[1]));
    }
    Err(Error::Undecided("Lambda of the two-loop coupling could not be enclosed".into()))
}
