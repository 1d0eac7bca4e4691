//! Which quarks the gluon splits into, and their masses.

use crate::{
    Coupling, Decimal, Error, Result,
    number::{Interval, Number},
    paper::{BOTTOM_WEIGHT, CHARM_WEIGHT, LIGHT_CHARGES, MASSLESS_FACTORS, Ratio},
};
use rug::Rational;

/// How G follows from H3. The default has massive charm and bottom, of 1.3 and 4.5 GeV.
#[derive(Debug, Clone, PartialEq)]
pub struct Scheme {
    /// None if it follows the coupling.
    massless: Option<usize>,
    masses: Vec<Decimal>,
}

/// A heavy quark at one Q².
#[derive(Debug, Clone)]
pub struct HeavyQuark {
    /// eta - 1 = 4 M²/Q².
    pub excess: Rational,
    /// alpha or beta, Eq. (44).
    pub weight: Rational,
}

impl HeavyQuark {
    /// ln eta.
    pub fn shift(&self, precision: u32) -> Result<Interval> {
        Interval::of(precision, &self.excess).ln_1p()
    }

    /// The weight and ln eta, as doubles.
    pub fn approximate(&self) -> (f64, f64) {
        let nearest = |value: &Rational| rug::Float::with_val(64, value);
        (nearest(&self.weight).to_f64(), nearest(&self.excess).ln_1p().to_f64())
    }

    /// 1/eta.
    pub fn activity(&self) -> Result<f64> {
        Ok(Interval::of(64, &(self.excess.clone() + 1u32)).recip()?.approximate())
    }
}

impl Default for Scheme {
    fn default() -> Self {
        Self { massless: Some(3), masses: vec![Decimal::literal("1.3"), Decimal::literal("4.5")] }
    }
}

impl Scheme {
    /// Three, four or five massless flavours, Eq. (36).
    ///
    /// # Errors
    /// For any other number.
    pub fn massless(flavours: usize) -> Result<Self> {
        if !(3..=5).contains(&flavours) {
            return Err(Error::argument(format!("{flavours} flavours"), "must be 3, 4 or 5"));
        }
        Ok(Self { massless: Some(flavours), masses: Vec::new() })
    }

    /// Massless quarks, as many as the coupling has at each Q². With a fixed coupling, and in this
    /// type's own methods, their number changes at Q = 1.3 and 4.5 GeV.
    pub fn variable() -> Self {
        Self { massless: None, masses: Vec::new() }
    }

    /// This scheme where the coupling has `flavours`.
    pub(crate) fn with_flavours(&self, flavours: usize) -> Result<Self> {
        if self.is_variable() { Self::massless(flavours) } else { Ok(self.clone()) }
    }

    pub(crate) fn is_variable(&self) -> bool {
        self.massless.is_none()
    }

    fn at(&self, q2: f64) -> Result<(Self, Vec<HeavyQuark>)> {
        let q2 = positive(q2)?;
        Ok((self.with_flavours(Coupling::default().flavours(&q2))?, self.heavy(&q2)))
    }

    /// Three massless flavours, massive charm and, if given, massive bottom, Eq. (44). Masses are in GeV.
    ///
    /// # Errors
    /// If a mass lies outside [1e-6, 1e6].
    pub fn massive(charm: Decimal, bottom: Option<Decimal>) -> Result<Self> {
        let masses: Vec<Decimal> = std::iter::once(charm).chain(bottom).collect();
        if let Some(mass) = masses.iter().find(|mass| !(1e-6..=1e6).contains(&mass.to_f64())) {
            let problem =
                "must lie between 1e-6 and 1e6 GeV; for massless quarks choose nf4 or nf5";
            return Err(Error::argument(format!("mass {mass}"), problem));
        }
        Ok(Self { massless: Some(3), masses })
    }

    /// The effective sum of squared charges, Eq. (63).
    ///
    /// # Errors
    /// If `q2` is not positive.
    pub fn effective_charge_sum(&self, q2: f64) -> Result<f64> {
        let (scheme, heavy) = self.at(q2)?;
        let weights: Rational = heavy.iter().map(|quark| &quark.weight).sum();
        let sum = LIGHT_CHARGES.exact() * (weights + 1u32) / scheme.factor().exact();
        Ok(Interval::of(64, &sum).approximate())
    }

    /// The effective number of flavours, 3 + 1/eta_c + 1/eta_b.
    ///
    /// # Errors
    /// If `q2` is not positive.
    pub fn effective_flavours(&self, q2: f64) -> Result<f64> {
        let (scheme, heavy) = self.at(q2)?;
        let activity: Result<f64> = heavy.iter().map(HeavyQuark::activity).sum();
        Ok((scheme.flavours() - heavy.len()) as f64 + activity?)
    }

    /// G / H3 were there no heavy quark.
    pub(crate) fn factor(&self) -> Ratio {
        MASSLESS_FACTORS[self.flavours() - self.masses.len() - 3]
    }

    pub(crate) fn masses(&self) -> &[Decimal] {
        &self.masses
    }

    /// The number of flavours, massless and massive; for the variable scheme, the most that it can have.
    pub fn flavours(&self) -> usize {
        self.massless.unwrap_or(5) + self.masses.len()
    }

    pub(crate) fn heavy(&self, q2: &Rational) -> Vec<HeavyQuark> {
        let quark = |(mass, weight): (&Decimal, Ratio)| {
            let excess = mass.exact().clone().square() * 4u32 / q2;
            HeavyQuark { weight: weight.exact() / (excess.clone() + 1u32), excess }
        };
        self.masses.iter().zip([CHARM_WEIGHT, BOTTOM_WEIGHT]).map(quark).collect()
    }
}

impl std::fmt::Display for Scheme {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(&match (self.massless, &self.masses[..]) {
            (None, _) => "variable".into(),
            (Some(flavours), []) => format!("nf{flavours}"),
            (_, [charm]) => format!("massive, mc = {charm}, no bottom"),
            (_, [charm, bottom, ..]) => format!("massive, mc = {charm}, mb = {bottom}"),
        })
    }
}

fn positive(q2: f64) -> Result<Rational> {
    if q2 > 0.0 {
        return Ok(Decimal::try_from(q2)?.exact().clone());
    }
    Err(Error::argument(format!("Q² = {q2}"), "must be positive"))
}
