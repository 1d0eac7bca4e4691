//! Fits, to files and to arrays.

use crate::{
    answers,
    engine::{Engine, State},
    settings::optional,
};
use f2gluon::{
    Data, Estimate, Fit, FitOptions, Measurement, ReadOptions, Result,
    internal::{DataFile, DataFiles, FitRequest, PreparedFit, Ratio, plots},
};
use pyo3::prelude::*;
use serde_json::{Value, json};
use std::path::PathBuf;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct File {
    path: PathBuf,
    columns: Option<Vec<String>>,
    correlated: Option<Vec<String>>,
    /// In percent.
    normalisation: Option<f64>,
    sqrt_s: Option<f64>,
    beam_energy: Option<f64>,
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Arrays {
    /// x, Q², the value and its uncorrelated error.
    points: Vec<[f64; 4]>,
    y: Option<Vec<f64>>,
    correlated: Vec<(String, Vec<f64>)>,
    /// In place of the uncorrelated errors.
    covariance: Option<Vec<Vec<f64>>>,
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Files {
    files: Vec<File>,
    percent: bool,
    r: Option<f64>,
    predicted: bool,
    accept: Vec<String>,
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Request {
    files: Files,
    arrays: Vec<Arrays>,
    x: Option<[f64; 2]>,
    q2: Option<[f64; 2]>,
    fix: Vec<(String, Option<String>)>,
    bounds: Vec<(String, [f64; 2])>,
    systematics: String,
    cut: Option<f64>,
    restarts: Option<usize>,
    seed: u32,
    lowest: bool,
    flexible: bool,
    prior_width: Option<f64>,
    /// The file of a matrix for the points of `files`.
    covariance: Option<PathBuf>,
}

impl Arrays {
    fn data(&self, r: Option<Ratio>) -> Result<Data> {
        let point = |(i, &[x, q2, f2, error]): (usize, &[f64; 4])| {
            let point = Measurement::new(x, q2, f2, error);
            self.y.iter().fold(point, |point, y| point.with_y(y[i]))
        };
        let with_sources = |(i, point): (usize, Measurement)| {
            let sources = self.correlated.iter();
            sources.fold(point, |point, (name, shifts)| point.with_correlated(name, shifts[i]))
        };
        let mut data = Data::default();
        data.points = self.points.iter().enumerate().map(point).collect();
        if let Some(matrix) = &self.covariance {
            data = data.with_covariance(matrix)?;
        }
        data.points = data.points.into_iter().enumerate().map(with_sources).collect();
        r.map_or(Ok(()), |r| r.apply(&mut data))?;
        Ok(data)
    }
}

impl Files {
    pub fn data(&self) -> DataFiles {
        let file = |file: &File| DataFile {
            path: file.path.clone(),
            columns: file.columns.clone(),
            correlated: file.correlated.clone(),
            normalisation: file.normalisation,
        };
        let r = if self.predicted { Some(Ratio::Predicted) } else { self.r.map(Ratio::Constant) };
        DataFiles { files: self.files.iter().map(file).collect(), percent: self.percent, r }
    }

    /// For each file, its energy and what is accepted.
    pub fn more(&self) -> Vec<ReadOptions> {
        let options = |file: &File| {
            let mut options = ReadOptions::default();
            options.accept.clone_from(&self.accept);
            options.sqrt_s = file.sqrt_s;
            options.beam_energy = file.beam_energy;
            options
        };
        self.files.iter().map(options).collect()
    }
}

impl Request {
    fn options(&self) -> Result<FitOptions> {
        let mut options = FitOptions::default();
        options.x = self.x;
        options.q2 = self.q2;
        options.bounds.clone_from(&self.bounds);
        options.cut = self.cut;
        options.systematics = self.systematics.parse()?;
        options.restarts = self.restarts.unwrap_or(options.restarts);
        options.seed = self.seed;
        options.lowest = self.lowest;
        options.flexible = self.flexible;
        options.prior_width = self.prior_width.unwrap_or(options.prior_width);
        Ok(options)
    }

    fn fit(&self, state: &State) -> Result<Value> {
        let mut fix = Vec::new();
        for (name, value) in &self.fix {
            fix.push((name.clone(), optional(name, value.as_deref())?));
        }
        let request = FitRequest { data: self.files.data(), fix, options: self.options()? };
        let r = request.data.r;
        let PreparedFit { start, mut data, options } = request.prepare_with_covariance(
            &state.settings,
            &state.extraction,
            &self.files.more(),
            self.covariance.as_deref(),
        )?;
        for arrays in &self.arrays {
            data.points.extend(arrays.data(r)?.points);
        }
        let mut fit = start.fit(&data.points, &options)?;
        fit.warnings.splice(..0, data.warnings);
        fit.notes.splice(..0, data.notes);
        Ok(answer(&fit))
    }
}

fn answer(fit: &Fit) -> Value {
    let estimates = |all: &[Estimate]| {
        all.iter().map(|it| json!([it.name, it.value, it.error])).collect::<Value>()
    };
    let point = |point: &Measurement| json!([point.x, point.q2, point.f2, point.error]);
    let files =
        fit.files.iter().filter_map(|it| Some((it.file.as_ref()?.to_string_lossy(), it.chi2)));
    json!({
        "toml": fit.model.to_toml(), "parameters": estimates(&fit.parameters), "pulls": estimates(&fit.pulls),
        "covariance": fit.covariance, "chi2": fit.chi2, "dof": fit.degrees_of_freedom, "probability": fit.probability,
        "chi2_by_file": files.collect::<Value>(), "kept": fit.kept.iter().map(point).collect::<Value>(),
        "rejected": fit.rejected.iter().map(|(rejected, _)| point(rejected)).collect::<Value>(),
        "chi2_factor": fit.chi2_factor, "error_factor": fit.error_factor, "residuals": fit.residuals,
        "effective_parameters": fit.effective_parameters, "chi2_of_prior": fit.chi2_of_prior,
        "_charts": plots::fit(fit).as_ref().map(answers::charts).unwrap_or_default(),
        "warnings": fit.warnings, "notes": fit.notes, "lower": fit.lower.as_deref().map(answer),
    })
}

/// Fits the model of `start`, whose other settings say how F_L is predicted.
#[pyfunction]
pub fn fit(py: Python, start: &Engine, request: Request) -> PyResult<String> {
    start.long(py, "fit", move |state, _| Ok(request.fit(state)?.to_string()))
}
