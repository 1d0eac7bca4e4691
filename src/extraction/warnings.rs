//! Choices that are allowed, but probably give other physics than their user wants.

use super::Extraction;
use crate::{Order, Remedy, physics::mass_terms, wording::loops_in_words};
use std::ops::RangeInclusive;

/// A fixed alpha_s in this range was probably meant as its value at the Z mass.
const AT_Z_MASS: RangeInclusive<f64> = 0.11..=0.13;

impl Extraction {
    /// What a user of these results should know: the source's warnings, and choices that do not go
    /// well together or are not those with which its model's F_L was predicted.
    pub fn warnings(&self) -> Vec<String> {
        self.warnings_before_fit().into_iter().chain(self.differs_from_fit()).collect()
    }

    /// Those that also matter to a model that is about to be fitted again.
    pub(crate) fn warnings_before_fit(&self) -> Vec<String> {
        let own = [self.other_order(), self.unsuited_coupling(), self.unmeasured_masses()];
        self.source.warnings().iter().cloned().chain(own.into_iter().flatten()).collect()
    }

    /// Whether Eq. (44), a scheme of leading order, is applied beyond it.
    pub(crate) fn has_biased_scheme(&self) -> bool {
        self.order() == Order::Nlo && !self.scheme.masses().is_empty()
    }

    fn other_order(&self) -> Option<String> {
        let which = match self.source.pdf_set()?.order() {
            Some(order) if order == self.order() as usize => return None,
            Some(0) => "is a leading-order set".into(),
            Some(own) if self.order() != Order::Lo => format!("is an {}LO set", "N".repeat(own)),
            Some(order) => format!("is not a leading-order set but an {}LO one", "N".repeat(order)),
            None => "does not state its order".into(),
        };
        Some(format!(
            "{} {which}, so its gluon need not agree with the one extracted at {}; {}",
            self.source.name(),
            self.order().capitals(),
            Remedy::Order
        ))
    }

    fn unsuited_coupling(&self) -> Option<String> {
        let coupling = &self.coupling;
        let needed = self.order().loops();
        match coupling.loops()? {
            0 if AT_Z_MASS.contains(&coupling.alpha_s(1.0).ok()?) => Some(format!(
                "alpha_s is fixed at {coupling} for every Q², and does not run; for {coupling}@91.2,loops={needed}, which has that value at the Z mass, {}",
                Remedy::Coupling
            )),
            loops if (1..needed).contains(&loops) => Some(format!(
                "alpha_s '{coupling}' runs at {}, but {} needs {}; for one with loops={needed}, {}",
                loops_in_words(loops),
                self.order().capitals(),
                loops_in_words(needed),
                Remedy::Coupling
            )),
            _ => None,
        }
    }

    fn unmeasured_masses(&self) -> Option<String> {
        let masses = self.scheme.exact_masses();
        if !mass_terms::are_validated(masses) {
            let [charm, bottom] = mass_terms::VALIDATED_MASSES;
            return Some(format!(
                "the approximation of the mass terms is measured only for mc from {} to {} and mb from {} to {} GeV",
                charm.start(),
                charm.end(),
                bottom.start(),
                bottom.end()
            ));
        }
        let at_masses = masses.iter().map(|mass| mass.exact().clone().square());
        let thresholds = self.coupling.thresholds().iter().take(masses.len()).cloned();
        (self.coupling.knows_flavours() && !at_masses.eq(thresholds)).then(|| {
            format!(
                "alpha_s '{}' does not change its flavours at the masses of the scheme ({}), and G has the coupling's flavours; to give it its mc and mb, {}",
                self.coupling,
                self.scheme,
                Remedy::Coupling
            )
        })
    }
}
