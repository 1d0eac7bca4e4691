//! Which quarks the gluon splits into, and their masses.

use super::MassiveQuark;
use crate::{
    Coupling, Decimal, Error, Remedy, Result,
    number::{Interval, Number},
    paper::{BOTTOM_WEIGHT, CHARM_WEIGHT, LIGHT_CHARGES, MASSLESS_FACTORS, Ratio},
};
use rug::Rational;

/// Of charm and bottom.
const SQUARED_CHARGES: [Ratio; 2] = [Ratio(4, 9), Ratio(1, 9)];

/// How the heavy quarks are treated. The default is the paper's, Eq. (44), with masses of 1.3 and 4.5 GeV.
#[derive(Debug, Clone, PartialEq)]
pub struct Scheme {
    /// None if it follows the coupling.
    massless: Option<usize>,
    /// Of the quarks that Eq. (44) adds to those.
    masses: Vec<Decimal>,
    /// Of the quarks that have mass terms.
    exact_masses: Vec<Decimal>,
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
        let masses = vec![Decimal::literal("1.3"), Decimal::literal("4.5")];
        Self { massless: Some(3), masses, ..Self::variable() }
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
        Ok(Self { massless: Some(flavours), ..Self::variable() })
    }

    /// Massless quarks, as many as the coupling has at each Q². With a fixed coupling, and in this
    /// type's own methods, their number changes at Q = 1.3 and 4.5 GeV.
    pub fn variable() -> Self {
        Self { massless: None, masses: Vec::new(), exact_masses: Vec::new() }
    }

    /// This scheme where the coupling has `flavours`.
    pub(crate) fn with_flavours(&self, flavours: usize) -> Result<Self> {
        if !self.is_variable() {
            return Ok(self.clone());
        }
        if self.exact_masses.len() == 1 && flavours > 4 {
            let problem = format!(
                "has no bottom, but the coupling has {flavours} flavours here; {}",
                Remedy::Coupling
            );
            return Err(Error::argument("the scheme", problem));
        }
        Ok(Self { exact_masses: self.exact_masses.clone(), ..Self::massless(flavours)? })
    }

    /// The flavours at `q2` with a coupling that does not say.
    pub(crate) fn usual_flavours(&self, q2: &Rational) -> usize {
        let is_active = |mass: &&Decimal| mass.exact().clone().square() < *q2;
        match &self.exact_masses[..] {
            [] => Coupling::default().flavours(q2),
            masses => 3 + masses.iter().filter(is_active).count(),
        }
    }

    pub(crate) fn is_variable(&self) -> bool {
        self.massless.is_none()
    }

    fn at(&self, q2: f64) -> Result<(Self, Vec<HeavyQuark>)> {
        let q2 = positive(q2)?;
        Ok((self.with_flavours(self.usual_flavours(&q2))?, self.heavy(&q2)))
    }

    /// Three massless flavours, massive charm and, if given, massive bottom, Eq. (44). Masses are in GeV.
    ///
    /// # Errors
    /// If a mass lies outside [1e-6, 1e6].
    pub fn massive(charm: Decimal, bottom: Option<Decimal>) -> Result<Self> {
        Ok(Self { masses: checked(charm, bottom)?, ..Self::massless(3)? })
    }

    /// Charm and, if given, bottom with their exact masses in photon-gluon fusion, as in FONLL-A and
    /// S-ACOT. G is the MS-bar gluon with the coupling's flavours. Masses are pole masses in GeV.
    ///
    /// ```
    /// use f2gluon::{Extraction, Model, Order, Scheme};
    ///
    /// let scheme = Scheme::general_mass("1.47".parse()?, Some("4.5".parse()?))?;
    /// let extraction = Extraction::new(Model::hera()).with_order(Order::Nlo).with_scheme(scheme);
    /// assert_eq!(extraction.coupling().to_string(), "0.118@91.2,loops=2,exact,mc=1.47,mb=4.5");
    /// # Ok::<(), f2gluon::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a mass lies outside [1e-6, 1e6], or charm is not the lighter.
    pub fn general_mass(charm: Decimal, bottom: Option<Decimal>) -> Result<Self> {
        if let Some(bottom) = bottom.as_ref().filter(|&bottom| *bottom <= charm) {
            return Err(Error::argument(
                format!("masses {charm} and {bottom}"),
                "mc must lie below mb",
            ));
        }
        Ok(Self { exact_masses: checked(charm, bottom)?, ..Self::variable() })
    }

    /// The scheme of this `name`. A massless one makes no use of the masses.
    pub(crate) fn named(name: &str, charm: Decimal, bottom: Option<Decimal>) -> Result<Self> {
        match name {
            "massive" => Self::massive(charm, bottom),
            "general-mass" => Self::general_mass(charm, bottom),
            "nf3" => Self::massless(3),
            "nf4" => Self::massless(4),
            "nf5" => Self::massless(5),
            "variable" => Ok(Self::variable()),
            _ => {
                let problem = "must be massive, general-mass, nf3, nf4, nf5 or variable";
                Err(Error::argument(format!("scheme '{name}'"), problem))
            }
        }
    }

    pub(crate) fn name(&self) -> &'static str {
        match self.massless {
            _ if !self.masses.is_empty() => "massive",
            _ if !self.exact_masses.is_empty() => "general-mass",
            Some(flavours) => ["nf3", "nf4", "nf5"][flavours - 3],
            None => "variable",
        }
    }

    /// Charm's and bottom's, in either massive scheme; the default ones if it is massless.
    pub(crate) fn masses_or_default(&self) -> (Decimal, Option<Decimal>) {
        let mut masses = self.masses.iter().chain(&self.exact_masses).cloned();
        match masses.next() {
            Some(charm) => (charm, masses.next()),
            None => Self::default().masses_or_default(),
        }
    }

    /// The options that put a coupling's thresholds at the exact masses, if there are any.
    pub(crate) fn thresholds_option(&self) -> String {
        match &self.exact_masses[..] {
            [] => String::new(),
            [charm] => format!(",mc={charm},mb=none"),
            [charm, bottom, ..] => format!(",mc={charm},mb={bottom}"),
        }
    }

    /// How many quarks have a mass, in either massive scheme.
    pub(crate) fn heavy_count(&self) -> usize {
        self.masses.len() + self.exact_masses.len()
    }

    /// The same kind of massive scheme, with other masses.
    pub(crate) fn with_masses(&self, charm: Decimal, bottom: Option<Decimal>) -> Result<Self> {
        match self.exact_masses.is_empty() {
            true => Self::massive(charm, bottom),
            false => Self::general_mass(charm, bottom),
        }
    }

    /// With the mass of charm, `quark` 0, or of bottom times `factor`.
    pub(crate) fn scaled(&self, quark: usize, factor: f64) -> Result<Self> {
        let mut masses = [&self.masses[..], &self.exact_masses].concat();
        masses[quark] = Decimal::try_from(masses[quark].to_f64() * factor)?;
        self.with_masses(masses[0].clone(), masses.get(1).cloned())
    }

    /// The general-mass scheme with those masses.
    pub(crate) fn to_general_mass(&self) -> Result<Self> {
        let (charm, bottom) = self.masses_or_default();
        Self::general_mass(charm, bottom)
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

    /// Those in Eq. (44), from charm on.
    pub(crate) fn masses(&self) -> &[Decimal] {
        &self.masses
    }

    /// Those of the general-mass scheme, from charm on.
    pub(crate) fn exact_masses(&self) -> &[Decimal] {
        &self.exact_masses
    }

    /// The quarks that have mass terms, for a scheme whose flavours are definite.
    pub(crate) fn massive_quarks(&self, q2: &Rational) -> Vec<MassiveQuark> {
        let quark = |(flavour, (mass, charge)): (usize, (&Decimal, Ratio))| MassiveQuark {
            e: mass.exact().clone().square() / q2,
            squared_charge: charge.exact(),
            is_active: flavour <= self.flavours(),
        };
        (4..).zip(self.exact_masses.iter().zip(SQUARED_CHARGES)).map(quark).collect()
    }

    /// The number of flavours, massless and massive; for a scheme that follows the coupling, the most that it can have.
    pub fn flavours(&self) -> usize {
        let most = if self.exact_masses.len() == 1 { 4 } else { 5 };
        self.massless.unwrap_or(most) + self.masses.len()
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
        let masses = match &[&self.masses[..], &self.exact_masses].concat()[..] {
            [] => String::new(),
            [charm] => format!(", mc = {charm}, no bottom"),
            [charm, bottom, ..] => format!(", mc = {charm}, mb = {bottom}"),
        };
        f.pad(&(self.name().to_owned() + &masses))
    }
}

fn checked(charm: Decimal, bottom: Option<Decimal>) -> Result<Vec<Decimal>> {
    let masses: Vec<Decimal> = std::iter::once(charm).chain(bottom).collect();
    if let Some(mass) = masses.iter().find(|mass| !(1e-6..=1e6).contains(&mass.to_f64())) {
        let problem = "must lie between 1e-6 and 1e6 GeV; for massless quarks choose nf4 or nf5";
        return Err(Error::argument(format!("mass {mass}"), problem));
    }
    Ok(masses)
}

fn positive(q2: f64) -> Result<Rational> {
    if q2 > 0.0 {
        return Ok(Decimal::try_from(q2)?.exact().clone());
    }
    Err(Error::argument(format!("Q² = {q2}"), "must be positive"))
}
