//! The choices of an extraction, as a fitted model keeps them.

use super::Extraction;
use crate::{
    Coupling, Current, Decimal, Remedy, Result, Scheme,
    model::defaults::{Defaults, Table},
};

/// Between the choices in a model's record of its F_L.
const SEPARATOR: &str = "; ";
/// For each of those choices.
const REMEDIES: [Option<Remedy>; 4] =
    [Some(Remedy::Order), Some(Remedy::Scheme), Some(Remedy::Coupling), None];

/// Whether two texts differ at most in how they write their numbers, as 4.5 and 4.50 do.
fn are_same(one: &str, other: &str) -> bool {
    let words =
        |text| str::split(text, [' ', ',', '=', '@']).map(|it| it.parse::<f64>().or(Err(it)));
    words(one).eq(words(other))
}

impl Extraction {
    /// With the defaults of its model, if that has any.
    pub(super) fn with_own_defaults(self) -> Self {
        let Some(defaults) = self.source.defaults().cloned() else { return self };
        let mut extraction = self.with_order(defaults.order).with_current(defaults.current);
        if let Some(factor) = defaults.scale {
            extraction = extraction.with_scale(factor);
        }
        // The usual coupling goes on following the order and the masses.
        let usual = extraction.coupling.to_string();
        match defaults.coupling.filter(|coupling| !are_same(&coupling.to_string(), &usual)) {
            Some(coupling) => extraction.with_coupling(coupling),
            None => extraction,
        }
    }

    /// Its model's own, or else the order's. An order that does not allow Eq. (44) keeps the masses.
    pub(super) fn default_scheme(&self) -> Scheme {
        let Some(Defaults { scheme, .. }) = self.source.defaults() else {
            return self.order().default_scheme();
        };
        let is_allowed = self.order().allows_shifted_masses() || scheme.masses().is_empty();
        scheme.to_general_mass().ok().filter(|_| !is_allowed).unwrap_or_else(|| scheme.clone())
    }

    /// Its choices, for a model to keep. A coupling that no text gives, such as a set's table, is left out.
    pub(crate) fn as_defaults(&self) -> Result<Defaults> {
        let masses = [self.scheme.masses(), self.scheme.exact_masses()].concat();
        let coupling = self.coupling.to_string();
        Defaults::new(Table {
            qcd: self.order().to_string(),
            scheme: self.scheme.name().to_owned(),
            mc: masses.first().map(Decimal::to_f64),
            mb: masses.get(1).map(Decimal::to_f64),
            alphas: coupling.parse::<Coupling>().is_ok().then_some(coupling),
            mur: self.qcd.scale.as_ref().map(Decimal::to_f64),
            current: (self.current() != Current::Gamma).then(|| self.current().to_string()),
        })
    }

    /// Its choices, as a model's provenance records those behind its F_L.
    pub(crate) fn record(&self) -> String {
        [
            format!("order {}", self.order()),
            format!("scheme {}", self.scheme),
            format!("alpha_s {} at {} Q", self.coupling, self.scale()),
            format!("current {}", self.current()),
        ]
        .join(SEPARATOR)
    }

    /// A warning, if its model's F_L was predicted with other choices than these.
    pub(super) fn differs_from_fit(&self) -> Option<String> {
        let fitted = self.source.model()?.provenance()?.fl.as_ref()?;
        let own = self.record();
        let choices = fitted.split(SEPARATOR).zip(own.split(SEPARATOR)).zip(REMEDIES);
        let other: Vec<_> = choices.filter(|((fitted, own), _)| !are_same(fitted, own)).collect();
        let (_, remedy) = other.first()?;
        let (fitted, own): (Vec<&str>, Vec<&str>) = other.iter().map(|(pair, _)| *pair).unzip();
        let advice = remedy.map_or(String::new(), |remedy| format!("; to match the fit, {remedy}"));
        Some(format!(
            "{} was fitted with the F_L of {}, but this gluon has {}, so it is not the gluon that describes those data{advice}",
            self.source.name(),
            fitted.join(" and "),
            own.join(" and ")
        ))
    }
}
