//! The choices of theory, and what they come to at one Q².

use super::{HeavyQuark, Observable, observable::SCALARS};
use crate::{
    Coupling, Decimal, Error, Remedy, Result, Scheme,
    number::{Interval, Number},
    paper::LIGHT_CHARGES,
};
use rug::Rational;
use std::f64::consts::PI;

/// Just above this, B0 + a B1 has zeros in the right half-plane.
pub const MAX_ALPHA_S: f64 = 0.42;
/// sin² of the weak mixing angle, in MS-bar at the Z mass.
const WEAK_MIXING: (i32, i32) = (23_122, 100_000);

/// The order in alpha_s of F2's evolution. It parses from `lo` or `nlo`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Order {
    /// Leading order, as in the paper.
    #[default]
    Lo,
    /// Next-to-leading order, in MS-bar.
    Nlo,
}

/// The current whose F2 is given. It parses from `gamma`, `gamma-z`, `z` or `w`.
///
/// The vector and axial couplings are v = T3 - 2 e sin²θ and T3, with sin²θ = 0.23122.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Current {
    /// The photon: each quark and antiquark counts e².
    #[default]
    Gamma,
    /// The interference of the photon and the Z: each counts 2 e v.
    GammaZ,
    /// The Z: each counts v² + T3².
    Z,
    /// A W of one charge: each that it can strike counts 2. That needs both quarks of a doublet.
    W,
}

macro_rules! spelled {
    ($type:ty, $what:literal, $($value:ident $name:literal),*) => {
        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(match self { $(Self::$value => $name),* })
            }
        }

        impl std::str::FromStr for $type {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self> {
                match &*text.trim().to_ascii_lowercase() {
                    $($name => Ok(Self::$value),)*
                    _ => Err(Error::argument(format!("{} '{text}'", $what), format!("must be one of {}", [$($name),*].join(", ")))),
                }
            }
        }
    };
}
pub(crate) use spelled;

spelled!(Order, "order", Lo "lo", Nlo "nlo");
spelled!(Current, "current", Gamma "gamma", GammaZ "gamma-z", Z "z", W "w");

impl Current {
    /// E: the sum of the weights of the first `flavours` of u, d, s, c, b and t, and of their antiquarks.
    pub(crate) fn charge_sum(self, flavours: usize) -> Rational {
        let weight = |is_up: bool| {
            let (e, t3) = if is_up { ((2, 3), (1, 2)) } else { ((-1, 3), (-1, 2)) };
            let (e, t3) = (Rational::from(e), Rational::from(t3));
            let v: Rational = t3.clone() - Rational::from(WEAK_MIXING) * &e * 2u32;
            match self {
                Self::Gamma => e.square(),
                Self::GammaZ => e * v * 2,
                Self::Z => v.square() + t3.square(),
                // The W strikes either the quark or the antiquark.
                Self::W => Rational::from(1),
            }
        };
        let (up, down) =
            (flavours / 2, if self == Self::W { flavours / 2 } else { flavours.div_ceil(2) });
        (weight(true) * up + weight(false) * down) * 2
    }
}

/// The choices besides the scheme and the coupling.
#[derive(Debug, Clone, Default)]
pub struct Qcd {
    pub order: Order,
    /// K, for a coupling at K² Q²; none for 1.
    pub scale: Option<Decimal>,
    pub current: Current,
}

/// The theory at one Q².
#[derive(Debug, Clone)]
pub struct Theory {
    pub order: Order,
    /// With a definite number of flavours.
    pub scheme: Scheme,
    pub heavy: Vec<HeavyQuark>,
    /// The flavours in the kernels.
    pub flavours: usize,
    /// G/H3 were there no heavy quark.
    pub share: Rational,
    /// 4 pi / alpha_s at `mu2`.
    pub a: f64,
    pub q2: Rational,
    pub mu2: Rational,
    coupling: Coupling,
}

impl Theory {
    /// A PDF set's `set_flavours` stand in for those of a coupling that has none.
    pub fn new(
        scheme: &Scheme,
        coupling: &Coupling,
        qcd: &Qcd,
        set_flavours: Option<usize>,
        at: &Decimal,
    ) -> Result<Self> {
        let q2 = at.exact().clone();
        let mu2 = match &qcd.scale {
            Some(scale) if (0.1..=10.0).contains(&scale.to_f64()) => {
                scale.exact().clone().square() * &q2
            }
            Some(scale) => {
                return Err(Error::argument(
                    format!("scale factor {scale}"),
                    "must lie between 0.1 and 10",
                ));
            }
            None => q2.clone(),
        };
        let running_flavours = set_flavours
            .filter(|_| !coupling.knows_flavours())
            .unwrap_or_else(|| coupling.flavours(&q2));
        let scheme = scheme.with_flavours(running_flavours)?;
        let heavy = scheme.heavy(&q2);
        let share = match qcd.current {
            Current::Gamma => scheme.factor().exact(),
            other if heavy.is_empty() && qcd.order == Order::Lo => {
                LIGHT_CHARGES.exact() / other.charge_sum(scheme.flavours())
            }
            other => {
                return Err(Error::argument(
                    format!("current {other}"),
                    "is supported only at leading order, with massless quarks",
                ));
            }
        };
        let theory = Self {
            order: qcd.order,
            flavours: if heavy.is_empty() { scheme.flavours() } else { running_flavours },
            a: coupling.running(&mu2)?[0],
            coupling: coupling.clone(),
            scheme,
            heavy,
            share,
            q2,
            mu2,
        };
        theory.check_coupling(at).map(|()| theory)
    }

    fn ln_k2(&self) -> f64 {
        Rational::from(&self.mu2 / &self.q2).to_f64().ln()
    }

    fn check_coupling(&self, q2: &Decimal) -> Result<()> {
        if self.order == Order::Lo {
            return Ok(());
        }
        // The zeros of B0 + a B1 depend on the scale only through this coupling.
        let rescaled = self.a + (11.0 - 2.0 * self.flavours as f64 / 3.0) * self.ln_k2().min(0.0);
        if 4.0 * PI <= MAX_ALPHA_S * (1.0 + 1e-14) * rescaled {
            return Ok(());
        }
        let with_scale = if rescaled < self.a {
            ", and a scale below Q makes it act as a larger one"
        } else {
            ""
        };
        Err(Error::argument(
            format!("Q² = {q2}"),
            format!(
                "alpha_s is {:.4} there{with_scale}. NLO needs at most {MAX_ALPHA_S}: beyond that, the kernel has zeros in the right half-plane, and G oscillates ever more as x -> 0. Go to a higher Q², or {}",
                4.0 * PI / self.a,
                Remedy::Coupling
            ),
        ))
    }

    /// The theory in which `observable` is taken: the singlet is of leading order.
    pub fn for_observable(&self, observable: Observable) -> Result<Self> {
        match observable {
            Observable::Singlet if !self.heavy.is_empty() => Err(Error::argument(
                "the singlet",
                "needs massless quarks: choose the scheme nf3, nf4, nf5 or variable",
            )),
            Observable::Singlet => Ok(Self { order: Order::Lo, ..self.clone() }),
            _ => Ok(self.clone()),
        }
    }

    /// `nlo`, `share` and `m` of the scalars.
    fn fractions(&self) -> [Rational; 3] {
        let m = Current::Gamma.charge_sum(self.flavours) / (2 * self.flavours);
        [u8::from(self.order == Order::Nlo).into(), self.share.clone(), m]
    }

    /// The values of `SCALARS`, for F2 itself or for a set with `set_flavours`.
    pub fn scalars(&self, set_flavours: Option<usize>) -> Result<[f64; SCALARS.len()]> {
        let [inverse, running] = self.coupling.running(&self.mu2)?;
        let [inverse0, running0] =
            set_flavours.map_or(Ok([0.0; 2]), |_| self.coupling.running(&self.q2))?;
        let charges =
            set_flavours.map_or(0.0, |flavours| Current::Gamma.charge_sum(flavours).to_f64());
        let [nlo, share, m] = self.fractions().map(|it| it.to_f64());
        Ok([inverse, running, inverse0, running0, self.ln_k2(), nlo, share, m, charges])
    }

    /// The same enclosed, for F2 itself.
    pub fn enclosed_scalars(&self, precision: u32) -> Result<[Interval; SCALARS.len()]> {
        let exact = |value: &Rational| Interval::of(precision, value);
        let [inverse, running, _] = self.enclosed_coupling(precision)?;
        let (ln_k2, unused) =
            (exact(&Rational::from(&self.mu2 / &self.q2)).ln()?, || inverse.like(0.0));
        let [nlo, share, m] = self.fractions().each_ref().map(exact);
        Ok([inverse.clone(), running, unused(), unused(), ln_k2, nlo, share, m, unused()])
    }

    /// a and its first two derivatives in ln Q².
    pub fn enclosed_coupling(&self, precision: u32) -> Result<[Interval; 3]> {
        self.coupling.exact_branch(&self.mu2)?.enclosed(&Interval::of(precision, &self.mu2).ln()?)
    }
}
