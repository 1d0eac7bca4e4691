//! From what a user asks of a fit to its data, its start and its options.

use super::Settings;
use crate::{
    Data, Decimal, Error, Extraction, FitOptions, Measurement, Model, ReadOptions, Remedy, Result,
    fit::data_covariance,
};
use std::path::{Path, PathBuf};

/// Where the F_L in a reduced cross section comes from.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Ratio {
    /// This R = F_L/(F2 - F_L).
    Constant(f64),
    /// The fitted model's own gluon.
    Predicted,
}

impl Ratio {
    /// Treats cross sections that come from no file as a file's: a constant R turns them into F2.
    pub fn apply(self, data: &mut Data) -> Result<()> {
        if let Self::Constant(r) = self {
            ReadOptions { r: Some(r), ..ReadOptions::default() }.check()?;
            data.points.iter_mut().for_each(|point| point.convert(r));
        }
        Ok(())
    }
}

/// A file of measurements, with what it cannot say for itself.
#[derive(Debug, Clone)]
pub struct DataFile {
    /// The file, or a HEPData record's folder.
    pub path: PathBuf,
    /// The names of its columns; `header` alone keeps its own.
    pub columns: Option<Vec<String>>,
    /// Its correlated errors, or `none`; `header` alone leaves that to their names.
    pub correlated: Option<Vec<String>>,
    /// An error of its normalisation, in percent.
    pub normalisation: Option<f64>,
}

/// Files of measurements, and how to read them.
#[derive(Debug, Clone)]
pub struct DataFiles {
    /// The files.
    pub files: Vec<DataFile>,
    /// Whether a plain table's errors are in percent.
    pub percent: bool,
    /// What becomes of reduced cross sections.
    pub r: Option<Ratio>,
}

/// `names`, unless they are the word that keeps a file's own.
pub(super) fn unless_header(names: Option<&Vec<String>>) -> Option<Vec<String>> {
    names.filter(|names| **names != ["header"]).cloned()
}

impl DataFiles {
    /// The points of all files, with their warnings and notes.
    pub fn read(&self) -> Result<Data> {
        self.read_with(&[])
    }

    /// The same, with `more` for each file: what it accepts, and its energy.
    pub fn read_with(&self, more: &[ReadOptions]) -> Result<Data> {
        self.read_with_covariance(more, None)
    }

    fn read_with_covariance(&self, more: &[ReadOptions], matrix: Option<&Path>) -> Result<Data> {
        let (mut all, counts) = self.read_each(more, matrix.is_some())?;
        if let Some(path) = matrix {
            self.apply_covariance(&mut all.points, more, path)?;
            let note = format!("the matrix in {} replaces the errors in the data", path.display());
            all.notes.push(note);
        }
        let mut points = all.points.iter_mut();
        for (file, count) in self.files.iter().zip(counts) {
            let source = format!("normalisation of {}", file.path.display());
            let share = 0.01 * file.normalisation.unwrap_or(0.0);
            for point in points.by_ref().take(count).filter(|_| share > 0.0) {
                *point = point.clone().with_correlated(&source, share * point.f2);
            }
        }
        Ok(all)
    }

    /// The points as the files have them, and how many each file has.
    fn read_each(
        &self,
        more: &[ReadOptions],
        awaits_covariance: bool,
    ) -> Result<(Data, Vec<usize>)> {
        let (mut all, mut counts) = (Data::default(), Vec::new());
        for (index, file) in self.files.iter().enumerate() {
            let percent = file.normalisation.unwrap_or(0.0);
            if !(0.0..=100.0).contains(&percent) {
                let name = format!("normalisation = {percent}");
                return Err(Error::argument(name, "must lie between 0 and 100 percent"));
            }
            let more =
                ReadOptions { awaits_covariance, ..more.get(index).cloned().unwrap_or_default() };
            let data = Data::read(&file.path, &self.options(file, more))?;
            counts.push(data.points.len());
            all.notes.extend(data.notes);
            all.warnings.extend(data.warnings);
            // The first file's points keep their memory.
            if index == 0 {
                all.points = data.points;
            } else {
                all.points.extend(data.points);
            }
        }
        Ok((all, counts))
    }

    /// The matrix is that of the values in the files, which a constant R has since turned into F2.
    fn apply_covariance(
        &self,
        points: &mut [Measurement],
        more: &[ReadOptions],
        path: &Path,
    ) -> Result<()> {
        let mut matrix = data_covariance::read(path)?;
        if let Some(Ratio::Constant(_)) = self.r {
            let as_given = Self { r: Some(Ratio::Constant(0.0)), ..self.clone() };
            let given = as_given.read_each(more, true)?.0.points;
            let factors: Vec<f64> =
                points.iter().zip(given).map(|(point, given)| point.error / given.error).collect();
            for (row, factor) in matrix.iter_mut().zip(&factors) {
                row.iter_mut().zip(&factors).for_each(|(entry, other)| *entry *= factor * other);
            }
        }
        data_covariance::apply(points, &matrix).map_err(|problem| Error::file(path, None, problem))
    }

    fn options(&self, file: &DataFile, more: ReadOptions) -> ReadOptions {
        let correlated = unless_header(file.correlated.as_ref());
        ReadOptions {
            columns: unless_header(file.columns.as_ref()),
            percent: self.percent,
            r: if let Some(Ratio::Constant(r)) = self.r { Some(r) } else { None },
            keep_cross_sections: self.r == Some(Ratio::Predicted),
            correlated: correlated.map(|names| if names == ["none"] { Vec::new() } else { names }),
            ..more
        }
    }
}

/// A fit as a user asks for it.
#[derive(Debug, Clone)]
pub struct FitRequest {
    /// The measurements.
    pub data: DataFiles,
    /// The parameters to hold, at these values or else at the model's.
    pub fix: Vec<(String, Option<Decimal>)>,
    /// The other options; `fixed`, `fl`, `defaults` and `notes` are filled in.
    pub options: FitOptions,
}

/// The arguments of [`Model::fit`].
#[derive(Debug, Clone)]
pub struct PreparedFit {
    /// The model, with its starting values.
    pub start: Model,
    /// The points, with all that the user should be told before the fit.
    pub data: Data,
    /// The options.
    pub options: FitOptions,
}

impl FitRequest {
    /// Reads the data, for a fit of the model of `extraction`, which `settings` made.
    pub fn prepare(self, settings: &Settings, extraction: &Extraction) -> Result<PreparedFit> {
        let more = vec![settings.accepting(); self.data.files.len()];
        self.prepare_with(settings, extraction, &more)
    }

    /// The same, with `more` as in [`DataFiles::read_with`].
    pub fn prepare_with(
        self,
        settings: &Settings,
        extraction: &Extraction,
        more: &[ReadOptions],
    ) -> Result<PreparedFit> {
        self.prepare_with_covariance(settings, extraction, more, None)
    }

    /// The same, and perhaps with a file whose `matrix` replaces the errors of all points of the files.
    pub fn prepare_with_covariance(
        self,
        settings: &Settings,
        extraction: &Extraction,
        more: &[ReadOptions],
        matrix: Option<&Path>,
    ) -> Result<PreparedFit> {
        let source = extraction.source();
        let mut start = source.model().cloned().ok_or_else(|| {
            Error::argument(source.name(), "is no formula; only a model can be fitted")
        })?;
        let mut options = self.options;
        for (name, value) in self.fix {
            if let Some(value) = value {
                start = start.with_parameter(&name, value)?;
            }
            options.fixed.push(name);
        }
        let mut data = self.data.read_with_covariance(more, matrix)?;
        options.notes = [&data.warnings[..], &data.notes].concat();
        options.fl = (self.data.r == Some(Ratio::Predicted)).then(|| extraction.clone());
        options.defaults = Some(extraction.clone());
        if options.fl.is_none() && !options.flexible && settings.chooses_gluon() {
            data.warnings.push(format!(
                "the settings of the gluon, such as its order, do not change this fit; to use them, {}",
                Remedy::PredictedFl
            ));
        }
        Ok(PreparedFit { start, data, options })
    }
}
