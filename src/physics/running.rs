//! The running of 1/a = 4 pi/alpha_s in t = ln Q² between two thresholds, in doubles and enclosed.

use super::beta::Law;
use crate::{
    Error, Remedy, Result,
    number::{Interval, Number},
};
use rug::{Float, Rational};
use std::{
    fmt::Debug,
    sync::{Arc, OnceLock},
};

/// The doubles of a one-loop coupling come from intervals of so many bits, since logarithms cancel.
const ONE_LOOP_PRECISION: u32 = 128;
/// A smaller 1/a is taken for the pole itself.
const AT_POLE: f64 = 1e-30;
/// Across a pole mass at three loops, a gains this times a³: Chetyrkin, Kniehl and Steinhauser,
/// hep-ph/9706430. Downwards it loses the same, as in HOPPET.
const MATCHING: (i32, i32) = (14, 3);

/// 1/a and its derivative in t.
#[derive(Debug, Clone, Copy)]
pub struct Running<N> {
    pub inverse_a: N,
    pub slope: N,
}

/// The same enclosed, with the second derivative.
#[derive(Debug, Clone)]
pub struct EnclosedRunning {
    pub inverse_a: Interval,
    pub slope: Interval,
    pub curvature: Interval,
}

/// A coupling that is known in doubles alone.
pub trait Tabulated: Debug + Send + Sync + std::panic::RefUnwindSafe {
    /// None outside the table.
    fn running(&self, t: f64) -> Option<Running<f64>>;
}

/// `weight` ln `scale`.
#[derive(Debug, Clone)]
pub struct Logarithm {
    pub weight: Rational,
    pub scale: Rational,
}

#[derive(Debug, Clone)]
pub enum Branch {
    /// 1/a = 4 pi `inverse_alpha_s` + `slope` t + the sum of the `logs`.
    OneLoop {
        inverse_alpha_s: Rational,
        slope: Rational,
        logs: Vec<Logarithm>,
        offset: OnceLock<Interval>,
    },
    /// A function of L = t - ln Lambda².
    Higher {
        law: Law,
        ln_lambda2: f64,
        start: Arc<Start>,
    },
    Table(Arc<dyn Tabulated>),
    /// Why there is none.
    Unknown(String),
}

/// What fixes the Lambda of a branch exactly.
#[derive(Debug)]
pub enum Start {
    Lambda2(Rational),
    /// At `q2`, its a is that of the `other` branch, times 1 + `jump` a².
    Matched {
        other: Branch,
        q2: Rational,
        jump: Rational,
    },
}

impl Branch {
    pub fn not_certifiable() -> Error {
        Error::argument(
            "alpha_s",
            "only a fixed coupling, or one that runs by a formula, can be certified",
        )
    }

    fn one_loop(inverse_alpha_s: Rational, slope: Rational, logs: Vec<Logarithm>) -> Self {
        Self::OneLoop { inverse_alpha_s, slope, logs, offset: OnceLock::new() }
    }

    pub fn fixed(alpha_s: Rational) -> Self {
        Self::one_loop(alpha_s.recip(), Rational::new(), Vec::new())
    }

    pub fn with_lambda(law: Law, lambda2: Rational) -> Self {
        if law.loops == 1 {
            let log = Logarithm { weight: -law.beta(0), scale: lambda2 };
            return Self::one_loop(Rational::new(), law.beta(0), vec![log]);
        }
        let ln_lambda2 = lambda2.to_f64().ln();
        Self::Higher { law, ln_lambda2, start: Arc::new(Start::Lambda2(lambda2)) }
    }

    /// The loops at which it runs: 0 if it is fixed, and none if that is not known.
    pub fn loops(&self) -> Option<usize> {
        match self {
            Self::OneLoop { slope, .. } => Some(usize::from(*slope != 0)),
            Self::Higher { law, .. } => Some(law.loops),
            Self::Table(_) | Self::Unknown(_) => None,
        }
    }

    /// For every ln Q² in `t`.
    pub fn enclosed(&self, t: &Interval) -> Result<EnclosedRunning> {
        let exact = |value: &Rational| Interval::of(t.precision(), value);
        match self {
            Self::OneLoop { inverse_alpha_s, slope, logs, .. } => {
                let mut inverse_a = 4 * t.pi_like()? * exact(inverse_alpha_s) + exact(slope) * t;
                for Logarithm { weight, scale } in logs {
                    inverse_a += exact(weight) * exact(scale).ln()?;
                }
                Ok(EnclosedRunning { inverse_a, slope: exact(slope), curvature: t.like(0.0) })
            }
            Self::Higher { law, start, .. } => {
                let ln_lambda2 = match &**start {
                    Start::Lambda2(lambda2) => exact(lambda2).ln()?,
                    Start::Matched { other, q2, jump } => {
                        let at = exact(q2).ln()?;
                        let before = other.enclosed(&at)?.inverse_a;
                        let factor = 1 + (exact(jump) / before.powi(2))?;
                        at - law.enclosed_log(&(before / factor)?)?
                    }
                };
                law.enclosed(&(t - ln_lambda2))
            }
            Self::Table(_) | Self::Unknown(_) => Err(Self::not_certifiable()),
        }
    }

    /// At or below the pole, 1/a is not positive.
    pub fn running(&self, q2: &Rational) -> Result<Running<f64>> {
        let t = q2.to_f64().ln();
        let refuse =
            |name: String, why: &str| Error::argument(name, format!("{why}; {}", Remedy::Coupling));
        match self {
            Self::OneLoop { slope, offset, .. } => {
                let exact = |value: Float| Interval::of(ONE_LOOP_PRECISION, value);
                let offset = offset.get_or_init(|| {
                    self.enclosed(&exact(Float::new(2))).expect("scales are positive").inverse_a
                });
                let t = exact(Float::with_val(ONE_LOOP_PRECISION, q2).ln());
                let inverse_a =
                    (offset + Interval::of(ONE_LOOP_PRECISION, slope) * t).approximate();
                let inverse_a = if inverse_a > AT_POLE { inverse_a } else { 0.0 };
                Ok(Running { inverse_a, slope: slope.to_f64() })
            }
            Self::Higher { law, ln_lambda2, .. } => Ok(law.at(t - ln_lambda2)),
            Self::Table(table) => table.running(t).ok_or_else(|| {
                refuse(format!("Q² = {}", q2.to_f64()), "lies outside the set's table of alpha_s")
            }),
            Self::Unknown(reason) => Err(refuse("alpha_s".into(), reason)),
        }
    }

    /// The branch that runs by `law`, and is matched to this one at `q2`.
    pub fn matched(&self, q2: &Rational, law: Law) -> Result<Self> {
        let jump = match self {
            Self::OneLoop { inverse_alpha_s, slope, logs, .. } if law.loops == 1 => {
                let mut logs = logs.clone();
                logs.push(Logarithm { weight: slope - law.beta(0), scale: q2.clone() });
                return Ok(Self::one_loop(inverse_alpha_s.clone(), law.beta(0), logs));
            }
            Self::Higher { law: own, .. } if law.loops == 3 => {
                Rational::from(MATCHING) * (law.flavours as i32 - own.flavours as i32)
            }
            _ => Rational::new(),
        };
        let before = self.running(q2)?.inverse_a;
        let Some(log) = law.log(before / (1.0 + jump.to_f64() / (before * before))) else {
            let problem = format!("is too large or too small to run at {} loops", law.loops);
            return Err(Error::argument("alpha_s", problem));
        };
        let start = Arc::new(Start::Matched { other: self.clone(), q2: q2.clone(), jump });
        Ok(Self::Higher { law, ln_lambda2: q2.to_f64().ln() - log, start })
    }
}
