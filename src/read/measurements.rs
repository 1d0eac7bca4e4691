//! Measurements of the proton's F2, from any of the formats that hold them.

use super::{
    Format, ReadOptions,
    columns::{ErrorColumn, Unit},
    hepdata, plain,
    table::{Table, check_kinematics},
    xfitter,
};
use crate::{Error, Result, wording::counted};
use std::{path::Path, sync::Arc};

/// What HERA's tables hold where F2 was not extracted.
const PLACEHOLDER: f64 = 9.99;

/// One value of the proton's F2.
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
    uncorrelated: f64,
    correlated: Vec<(Arc<str>, f64)>,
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

/// The proton's F2 in a file.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Data {
    /// The measurements, in the file's order.
    pub points: Vec<Measurement>,
    /// What was left out or converted.
    pub warnings: Vec<String>,
    /// Which columns of a plain table were taken as errors, and an R that it did not need.
    pub notes: Vec<String>,
}

/// A row before it is known to be usable.
pub(super) struct Raw {
    pub line: usize,
    pub x: f64,
    pub q2: f64,
    pub y: Option<f64>,
    /// None for a missing point.
    pub value: Option<f64>,
    pub error: f64,
    pub correlated: Vec<(Arc<str>, f64)>,
}

/// Adds errors in quadrature; the two sides of an error are averaged.
pub(super) fn combined<'a>(
    value: f64,
    errors: impl Iterator<Item = (&'a ErrorColumn, f64, bool)>,
) -> f64 {
    let (mut squares, mut unpaired): (f64, std::collections::BTreeMap<&str, f64>) =
        Default::default();
    for (column, size, percent) in errors {
        let size = match if percent { Unit::Percent } else { column.unit } {
            Unit::Absolute => size.abs(),
            Unit::Fraction => (size * value).abs(),
            Unit::Percent => 0.01 * (size * value).abs(),
        };
        if !column.one_sided {
            squares += size * size;
        } else if let Some(other) = unpaired.remove(&*column.source) {
            squares += 0.25 * (size + other).powi(2);
        } else {
            unpaired.insert(&column.source, size);
        }
    }
    unpaired.values().fold(squares, |sum, size| sum + size * size).sqrt()
}

impl Data {
    /// Reads a plain table, a HERA or xFitter file, a HEPData table, or a HEPData record's folder.
    ///
    /// # Errors
    /// If the file is damaged or ambiguous, or holds no F2 of the proton.
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        let (format, text) = super::detect(path.as_ref())?;
        Self::parse(format, &text, path.as_ref(), options)
    }

    pub(super) fn parse(
        format: Format,
        text: &str,
        path: &Path,
        options: &ReadOptions,
    ) -> Result<Self> {
        if let Some(r) = options.r.filter(|r| !(0.0..=100.0).contains(r)) {
            return Err(Error::argument(format!("R = {r}"), "must lie between 0 and 100"));
        }
        let mut data = Self::default();
        match format {
            Format::Table => plain::read(&mut data, Table::new(text, path, options)?, options)?,
            Format::Xfitter => xfitter::read(&mut data, text, path, options)?,
            Format::HepdataYaml | Format::HepdataCsv | Format::HepdataRecord => {
                hepdata::read(&mut data, format, text, path, options)?;
            }
            Format::Model | Format::Lhapdf | Format::Cteq => {
                return Err(Error::file(
                    path,
                    None,
                    "holds a model or a PDF set, not measurements; give it to --f2",
                ));
            }
        }
        if format != Format::Table && (options.columns.is_some() || options.percent) {
            data.warnings.push(format!(
                "{}: describes its own columns, so --columns and --percent do not apply to it",
                path.display()
            ));
        }
        if data.points.is_empty() {
            let reasons: String =
                data.warnings.iter().map(|warning| format!("; {warning}")).collect();
            return Err(Error::file(path, None, format!("holds no F2 of the proton{reasons}")));
        }
        Ok(data)
    }

    /// Adds rows of F2, or of the reduced cross section.
    pub(super) fn add(
        &mut self,
        rows: Vec<Raw>,
        is_cross_section: bool,
        path: &Path,
        options: &ReadOptions,
    ) -> Result<()> {
        let file: Arc<Path> = path.into();
        let name = path.display();
        let r = match (is_cross_section, options.r) {
            (false, _) => None,
            _ if options.keep_cross_sections => None,
            (true, Some(r)) => Some(r),
            (true, None) => {
                let problem = "holds reduced cross sections, not F2; give R = F_L/(F2 - F_L) with --r to convert them";
                return Err(Error::file(path, None, problem));
            }
        };
        let (mut missing, mut placeholders) = (0, 0);
        for Raw { line, x, q2, y, value, error, correlated } in rows {
            let refuse = |problem: &str| Error::file(path, Some(line), problem);
            let factor = match (r, y) {
                (None, _) => 1.0,
                (Some(r), Some(y @ 0.0..=1.0)) => {
                    1.0 / (1.0 - y * y / (1.0 + (1.0 - y).powi(2)) * r / (1.0 + r))
                }
                _ => {
                    return Err(refuse(
                        "a cross section needs its y, between 0 and 1, to be converted",
                    ));
                }
            };
            match value {
                None => missing += 1,
                Some(PLACEHOLDER) => placeholders += 1,
                Some(value) => {
                    let origin = Some((file.clone(), line));
                    let shared: f64 = correlated.iter().map(|(_, shift)| shift * shift).sum();
                    let point = Measurement {
                        origin,
                        data_set: Some(file.clone()),
                        y: y.filter(|_| is_cross_section && r.is_none()),
                        uncorrelated: factor * (error * error - shared).max(0.0).sqrt(),
                        correlated: correlated
                            .into_iter()
                            .map(|(name, shift)| (name, factor * shift))
                            .collect(),
                        ..Measurement::new(x, q2, factor * value, factor * error)
                    };
                    point.check().map_err(|problem| refuse(&problem))?;
                    self.points.push(point);
                }
            }
        }
        let notes = [
            (missing > 0, format!("{name}: left out {} with no value", counted(missing, "row"))),
            (
                placeholders > 0,
                format!(
                    "{name}: left out {} whose F2 is the placeholder 9.990",
                    counted(placeholders, "row")
                ),
            ),
            (
                r.is_some(),
                format!(
                    "{name}: turned reduced cross sections into F2 with R = {}, for photon exchange alone",
                    r.unwrap_or(0.0)
                ),
            ),
        ];
        self.warnings
            .extend(notes.into_iter().filter_map(|(applies, note)| applies.then_some(note)));
        Ok(())
    }
}
