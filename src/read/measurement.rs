//! One measured point, with its errors.

use std::{collections::HashSet, path::Path, sync::Arc};

/// One value of the proton's F2, or of its reduced cross section.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Measurement {
    /// Bjorken x.
    pub x: f64,
    /// Q² in GeV².
    pub q2: f64,
    /// F2.
    pub f2: f64,
    /// All its errors in quadrature, the two sides of each averaged.
    pub error: f64,
    /// The file and line that it came from.
    pub origin: Option<(Arc<Path>, usize)>,
    /// The file or the record that it was read from.
    pub data_set: Option<Arc<Path>>,
    /// The inelasticity, if `f2` and its errors are those of the reduced cross section
    /// F2 - y² F_L/(1 + (1 - y)²).
    pub y: Option<f64>,
    /// Most points have none, and copies share them.
    pub(super) sources: Option<Arc<Sources>>,
}

/// How the error of a point divides, if some of it is correlated.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Sources {
    pub uncorrelated: f64,
    pub shifts: Vec<(Arc<str>, f64)>,
    pub additive: Arc<HashSet<Arc<str>>>,
}

impl Measurement {
    /// A measurement that comes from no file.
    pub fn new(x: f64, q2: f64, f2: f64, error: f64) -> Self {
        Self { x, q2, f2, error, origin: None, data_set: None, y: None, sources: None }
    }

    /// The same numbers as a reduced cross section at the inelasticity `y`.
    #[must_use]
    pub fn with_y(self, y: f64) -> Self {
        Self { y: Some(y), ..self }
    }

    /// Adds an error that moves this value by `shift`, together with every other value that has a
    /// `source` of this name.
    #[must_use]
    pub fn with_correlated(mut self, source: &str, shift: f64) -> Self {
        if shift == 0.0 {
            return self;
        }
        let none = || Arc::new(Sources { uncorrelated: self.error, ..Sources::default() });
        let shifts = &mut Arc::make_mut(self.sources.get_or_insert_with(none)).shifts;
        let mut variance = self.error * self.error;
        match shifts.iter_mut().find(|(name, _)| **name == *source) {
            Some((_, earlier)) => {
                variance += 2.0 * *earlier * shift;
                *earlier += shift;
            }
            None => shifts.push((source.into(), shift)),
        }
        self.error = (variance + shift * shift).sqrt();
        self
    }

    /// The part of the error that no other point shares.
    pub fn uncorrelated(&self) -> f64 {
        self.sources.as_ref().map_or(self.error, |sources| sources.uncorrelated)
    }

    /// Each correlated source by name, with the signed shift of `f2` at one standard deviation.
    pub fn correlated(&self) -> &[(Arc<str>, f64)] {
        self.sources.as_ref().map_or(&[], |sources| &sources.shifts)
    }

    /// Whether the file says that this source does not scale with the value, so that t0 leaves it be.
    pub fn is_additive(&self, source: &str) -> bool {
        self.sources.as_ref().is_some_and(|sources| sources.additive.contains(source))
    }

    /// Turns a reduced cross section into F2, given R = F_L/(F2 - F_L).
    pub(crate) fn convert(&mut self, r: f64) {
        let Some(y) = self.y.take() else { return };
        let factor = 1.0 / (1.0 - y * y / (1.0 + (1.0 - y).powi(2)) * r / (1.0 + r));
        (self.f2, self.error) = (factor * self.f2, factor * self.error);
        if let Some(sources) = self.sources.as_mut().map(Arc::make_mut) {
            sources.uncorrelated *= factor;
            sources.shifts.iter_mut().for_each(|(_, shift)| *shift *= factor);
        }
    }

    pub(crate) fn check(&self) -> Result<(), String> {
        check_kinematics(self.x, self.q2)?;
        if let Some(y) = self.y.filter(|y| !(0.0..=1.0).contains(y)) {
            return Err(format!("y = {y} lies outside 0 <= y <= 1"));
        }
        if self.f2.abs() < 1e100 && (1e-100..1e100).contains(&self.error) {
            return Ok(());
        }
        Err(format!("F2 = {} ± {} needs a finite value and a positive error", self.f2, self.error))
    }
}

pub fn check_kinematics(x: f64, q2: f64) -> Result<(), String> {
    let question = "are the columns in the order of their names?";
    match (x > 0.0 && x <= 1.0, q2 > 0.0 && q2.is_finite()) {
        (true, true) => Ok(()),
        (false, _) => Err(format!("x = {x} lies outside 0 < x <= 1; {question}")),
        (_, false) => Err(format!("Q² = {q2} is not positive and finite")),
    }
}
