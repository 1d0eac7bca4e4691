//! Fits, to files and to arrays.

use crate::{engine::Engine, settings::decimal};
use f2gluon::{
    Data, Error, Estimate, Extraction, Fit, FitOptions, Measurement, ReadOptions, Result,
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
    normalisation: f64,
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Arrays {
    /// x, Q², the value and its uncorrelated error.
    points: Vec<[f64; 4]>,
    y: Option<Vec<f64>>,
    correlated: Vec<(String, Vec<f64>)>,
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Request {
    files: Vec<File>,
    arrays: Vec<Arrays>,
    percent: bool,
    r: Option<f64>,
    predicted: bool,
    x: Option<[f64; 2]>,
    q2: Option<[f64; 2]>,
    fix: Vec<(String, Option<String>)>,
    bounds: Vec<(String, [f64; 2])>,
    systematics: String,
    cut: Option<f64>,
    restarts: Option<usize>,
    seed: u32,
    lowest: bool,
}

impl Arrays {
    fn measurements(&self) -> impl Iterator<Item = Measurement> {
        self.points.iter().enumerate().map(|(i, &[x, q2, f2, error])| {
            let point = Measurement::new(x, q2, f2, error);
            let point = self.y.iter().fold(point, |point, y| point.with_y(y[i]));
            self.correlated
                .iter()
                .fold(point, |point, (name, shifts)| point.with_correlated(name, shifts[i]))
        })
    }
}

impl Request {
    fn data(&self) -> Result<Data> {
        let mut all = Data::default();
        for File { path, columns, correlated, normalisation } in &self.files {
            let mut options = ReadOptions::default();
            (options.columns, options.correlated) = (columns.clone(), correlated.clone());
            (options.percent, options.r, options.keep_cross_sections) =
                (self.percent, self.r, self.predicted);
            let data = Data::read(path, &options)?;
            let source = format!("normalisation of {}", path.display());
            all.notes.extend(data.notes);
            all.warnings.extend(data.warnings);
            all.points.extend(data.points.into_iter().map(|point| {
                let shift = 0.01 * normalisation * point.f2;
                point.with_correlated(&source, shift)
            }));
        }
        all.points.extend(self.arrays.iter().flat_map(Arrays::measurements));
        Ok(all)
    }

    fn fit(self, extraction: &Extraction) -> Result<Value> {
        let source = extraction.source();
        let refusal =
            || Error::argument(source.name(), "is no formula; only a model can be fitted");
        let (mut model, data) = (source.model().cloned().ok_or_else(refusal)?, self.data()?);
        let mut options = FitOptions::default();
        for (name, value) in self.fix {
            if let Some(value) = value {
                model = model.with_parameter(&name, decimal(&name, &value)?)?;
            }
            options.fixed.push(name);
        }
        (options.x, options.q2, options.bounds, options.cut) =
            (self.x, self.q2, self.bounds, self.cut);
        (options.systematics, options.seed, options.lowest) =
            (self.systematics.parse()?, self.seed, self.lowest);
        options.restarts = self.restarts.unwrap_or(options.restarts);
        options.fl = self.predicted.then(|| extraction.clone());
        options.notes = [&data.warnings[..], &data.notes].concat();
        let mut fit = model.fit(&data.points, &options)?;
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
        "warnings": fit.warnings, "notes": fit.notes, "lower": fit.lower.as_deref().map(answer),
    })
}

/// Fits the model of `start`, whose other settings say how F_L is predicted.
#[pyfunction]
pub fn fit(py: Python, start: &Engine, request: Request) -> PyResult<String> {
    start.json(py, |extraction, _| request.fit(extraction))
}
