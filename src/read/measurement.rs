//! One measured point, with its errors.

use std::{path::Path, sync::Arc};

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
    pub(super) uncorrelated: f64,
    pub(super) correlated: Vec<(Arc<str>, f64)>,
}

impl Measurement {
    /// A measurement that comes from no file.
    pub fn new(x: f64, q2: f64, f2: f64, error: f64) -> Self {
        let (uncorrelated, correlated) = (error, Vec::new());
        Self { x, q2, f2, error, origin: None, data_set: None, y: None, uncorrelated, correlated }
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
        self.uncorrelated = self.uncorrelated();
        let mut variance = self.error * self.error;
        match self.correlated.iter_mut().find(|(name, _)| **name == *source) {
            Some((_, earlier)) => {
                variance += 2.0 * *earlier * shift;
                *earlier += shift;
            }
            None if shift == 0.0 => return self,
            None => self.correlated.push((source.into(), shift)),
        }
        self.error = (variance + shift * shift).sqrt();
        self
    }

    /// The part of the error that no other point shares.
    pub fn uncorrelated(&self) -> f64 {
        if self.correlated.is_empty() { self.error } else { self.uncorrelated }
    }

    /// Each correlated source by name, with the signed shift of `f2` at one standard deviation.
    pub fn correlated(&self) -> &[(Arc<str>, f64)] {
        &self.correlated
    }

    /// Turns a reduced cross section into F2, given R = F_L/(F2 - F_L).
    pub(super) fn convert(&mut self, r: f64) {
        let Some(y) = self.y.take() else { return };
        let factor = 1.0 / (1.0 - y * y / (1.0 + (1.0 - y).powi(2)) * r / (1.0 + r));
        let shifts = self.correlated.iter_mut().map(|(_, shift)| shift);
        for value in shifts.chain([&mut self.f2, &mut self.error, &mut self.uncorrelated]) {
            *value *= factor;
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
    match (x > 0.0 && x <= 1.0, q2 > 0.0 && q2.is_finite()) {
        (true, true) => Ok(()),
        (false, _) => Err(format!(
            "x = {x} lies outside 0 < x <= 1; are the columns in the order of their names?"
        )),
        (_, false) => Err(format!("Q² = {q2} is not positive and finite")),
    }
}
