//! The choices of theory, and what they come to at one Q².

use super::{
    EnclosedRunning, Equation, HeavyQuark, MassiveQuark, Observable, Running, Symbol, beta::Law,
    mass_terms,
};
use crate::{
    Coupling, Current, Decimal, Error, Order, Remedy, Result, Scheme,
    number::{Interval, Number},
    paper::LIGHT_CHARGES,
};
use rug::Rational;
use std::{f64::consts::PI, ops::RangeInclusive};

/// Of K, for a coupling at K² Q².
const SCALE_FACTORS: RangeInclusive<f64> = 0.1..=10.0;
/// Of the scalars from which the fast path takes its doubles.
const DOUBLE_PRECISION: u32 = 64;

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
    /// The quarks of Eq. (44).
    pub heavy: Vec<HeavyQuark>,
    /// The quarks that have mass terms.
    pub massive: Vec<MassiveQuark>,
    /// The flavours in the kernels.
    pub flavours: usize,
    /// G/H3 were there no quark of Eq. (44).
    pub share: Rational,
    /// 4 pi/alpha_s at `mu2`.
    pub inverse_a: f64,
    pub q2: Rational,
    pub mu2: Rational,
    coupling: Coupling,
}

/// What a symbol depends on besides N, by name.
#[derive(Debug)]
pub struct Scalars(Vec<(String, Interval)>);

impl Scalars {
    pub fn value(&self, name: &str) -> Result<Interval> {
        let found = self.0.iter().find(|(known, _)| known == name);
        found
            .map(|(_, value)| value.clone())
            .ok_or(Error::Singular("a scalar that has no value here"))
    }
}

/// | Name | Meaning |
/// |---|---|
/// | `a`, `inverse_a`, `running` | a and 1/a at mu² = K² Q², and the derivative of 1/a in ln Q² |
/// | `lnK2`, `share` | ln K², and G/H3 |
/// | `E`, `m` | The sum of squared charges of the kernels' quarks and antiquarks, and their mean |
/// | `a0`, `running0`, `E0` | For a PDF set: `a` and `running` at Q², and its own `E` |
pub fn scalar_names() -> Vec<String> {
    let own = ["a", "inverse_a", "running", "lnK2", "share", "E", "m", "a0", "running0", "E0"];
    own.into_iter().map(String::from).chain(mass_terms::coefficient_names()).collect()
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
            Some(scale) if SCALE_FACTORS.contains(&scale.to_f64()) => {
                scale.exact().clone().square() * &q2
            }
            Some(scale) => {
                let problem = "must lie between 0.1 and 10";
                return Err(Error::argument(format!("scale factor {scale}"), problem));
            }
            None => q2.clone(),
        };
        let running_flavours = match coupling.knows_flavours() {
            true => coupling.flavours(&q2),
            false => set_flavours.unwrap_or_else(|| scheme.usual_flavours(&q2)),
        };
        let scheme = scheme.with_flavours(running_flavours)?;
        let heavy = scheme.heavy(&q2);
        let massive = scheme.massive_quarks(&q2);
        if !heavy.is_empty() && !qcd.order.allows_shifted_masses() {
            let problem = format!(
                "is Eq. (44), a scheme of leading order whose error would exceed all that {} adds; for general-mass or massless quarks, {}",
                qcd.order.capitals(),
                Remedy::Scheme
            );
            return Err(Error::argument("the scheme 'massive'", problem));
        }
        let share = match qcd.current {
            Current::Gamma => scheme.factor().exact(),
            other if heavy.is_empty() && massive.is_empty() && qcd.order == Order::Lo => {
                LIGHT_CHARGES.exact() / other.charge_sum(scheme.flavours())
            }
            other => {
                let problem = "is supported only at leading order, with massless quarks";
                return Err(Error::argument(format!("current {other}"), problem));
            }
        };
        let theory = Self {
            order: qcd.order,
            flavours: if heavy.is_empty() { scheme.flavours() } else { running_flavours },
            inverse_a: coupling.running(&mu2)?.inverse_a,
            coupling: coupling.clone(),
            scheme,
            heavy,
            massive,
            share,
            q2,
            mu2,
        };
        theory.check_coupling(at).map(|()| theory)
    }

    fn k2(&self) -> Rational {
        Rational::from(&self.mu2 / &self.q2)
    }

    fn check_coupling(&self, q2: &Decimal) -> Result<()> {
        let Some(limit) = self.order.limit() else { return Ok(()) };
        // At NLO the zeros of the denominator depend on the scale only through this coupling. At NNLO
        // they nearly do.
        let beta0 = Law { loops: 1, flavours: self.flavours, is_exact: false }.beta(0).to_f64();
        let rescaled = self.inverse_a + beta0 * self.k2().to_f64().ln().min(0.0);
        // The limit itself passes, however 4 pi/alpha_s was rounded.
        if 4.0 * PI <= limit.alpha_s * (1.0 + 1e-14) * rescaled {
            return Ok(());
        }
        let with_scale = match rescaled < self.inverse_a {
            true => ", and a scale below Q makes it act as a larger one",
            false => "",
        };
        Err(Error::argument(
            format!("Q² = {q2}"),
            format!(
                "alpha_s is {:.4} there{with_scale}. {} needs at most {}: beyond that, {}; go to a higher Q², or {}",
                4.0 * PI / self.inverse_a,
                self.order.capitals(),
                limit.alpha_s,
                limit.reason,
                Remedy::Coupling
            ),
        ))
    }

    /// Whether H3 is the paper's, which the engines for rational filters serve.
    pub fn has_paper_kernel(&self) -> bool {
        self.order == Order::Lo && self.massive.is_empty()
    }

    /// Whether there are mass terms whose approximation has not been measured.
    pub fn has_unvalidated_masses(&self) -> bool {
        let is_validated = || {
            mass_terms::are_validated(self.scheme.exact_masses())
                && self.q2.to_f64() >= mass_terms::lowest_validated_q2(self.order)
                && self.massive.iter().all(MassiveQuark::has_threshold_at_mass)
        };
        !(self.massive.is_empty() || is_validated())
    }

    pub fn equation(&self, from_partons: bool) -> Equation {
        let has_mass_terms = !self.massive.is_empty();
        Equation { order: self.order, flavours: self.flavours, has_mass_terms, from_partons }
    }

    /// The singlet is of leading order, and from F2 alone.
    pub fn symbol(&self, observable: Observable, from_partons: bool) -> Result<&'static Symbol> {
        let mut equation = self.equation(from_partons);
        if observable == Observable::Singlet {
            if !self.heavy.is_empty() || equation.has_mass_terms {
                let problem = "needs massless quarks: choose the scheme nf3, nf4, nf5 or variable";
                return Err(Error::argument("the singlet", problem));
            }
            equation = Equation { order: Order::Lo, from_partons: false, ..equation };
        }
        Ok(Symbol::of(observable, equation))
    }

    /// For F2 itself.
    pub fn enclosed_scalars(&self, precision: u32) -> Result<Scalars> {
        let EnclosedRunning { inverse_a, slope, .. } = self.enclosed_coupling(precision)?;
        self.scalars_with(Running { inverse_a, slope })
    }

    /// With the coupling's doubles, for F2 itself or for a set with `set_flavours`. They enclose nothing.
    pub fn rounded_scalars(&self, set_flavours: Option<usize>) -> Result<Scalars> {
        let number = |value: f64| Interval::of(DOUBLE_PRECISION, value);
        let Running { inverse_a, slope } = self.coupling.running(&self.mu2)?;
        let mut scalars =
            self.scalars_with(Running { inverse_a: number(inverse_a), slope: number(slope) })?;
        if let Some(flavours) = set_flavours {
            let at_q2 = self.coupling.running(&self.q2)?;
            scalars.0.extend([
                ("a0".into(), number(at_q2.inverse_a).recip()?),
                ("running0".into(), number(at_q2.slope)),
                ("E0".into(), Interval::of(DOUBLE_PRECISION, &Current::Gamma.charge_sum(flavours))),
            ]);
        }
        Ok(scalars)
    }

    fn scalars_with(&self, Running { inverse_a, slope }: Running<Interval>) -> Result<Scalars> {
        let precision = inverse_a.precision();
        let exact = |value: &Rational| Interval::of(precision, value);
        let charges = Current::Gamma.charge_sum(self.flavours);
        let mut scalars: Vec<(String, Interval)> = vec![
            ("a".into(), inverse_a.recip()?),
            ("inverse_a".into(), inverse_a),
            ("running".into(), slope),
            ("lnK2".into(), exact(&self.k2()).ln()?),
            ("share".into(), exact(&self.share)),
            ("E".into(), exact(&charges)),
            ("m".into(), exact(&(charges.clone() / (2 * self.flavours)))),
        ];
        if !self.massive.is_empty() {
            let coefficients = mass_terms::coefficients(&self.massive, &charges, precision)?;
            let rounded = coefficients.iter().map(|coefficient| coefficient.rounded(precision));
            scalars.extend(mass_terms::coefficient_names().zip(rounded));
        }
        Ok(Scalars(scalars))
    }

    pub fn enclosed_coupling(&self, precision: u32) -> Result<EnclosedRunning> {
        self.coupling.exact_branch(&self.mu2)?.enclosed(&Interval::of(precision, &self.mu2).ln()?)
    }
}
