//! An extraction from the keywords of `Extraction`, which are the command's options.

use crate::work::lock;
use f2gluon::{Decimal, Error, Extraction, Model, Result, Settings, Source};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use std::{
    path::PathBuf,
    sync::{Arc, Mutex},
};

/// The exception that a function for F2 last raised, on its way through the library.
pub type Raised = Arc<Mutex<Option<PyErr>>>;

/// A keyword that was not given is None.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Keywords {
    /// The name of a built-in model, a file, or a function.
    name: PathBuf,
    /// The text of a model file.
    toml: Option<String>,
    function: Option<Py<PyAny>>,
    x_min: f64,
    columns: Option<Vec<String>>,
    accept: Option<Vec<String>>,
    continue_above: Option<String>,
    scheme: Option<String>,
    mc: Option<String>,
    mb: Option<String>,
    alphas: Option<String>,
    qcd: Option<String>,
    mur: Option<String>,
    current: Option<String>,
    series: Option<String>,
    order: Option<usize>,
    shift: Option<PathBuf>,
    tolerance: Option<f64>,
}

/// A decimal, whose keyword is named if it is none.
pub fn decimal(keyword: &str, text: &str) -> Result<Decimal> {
    text.parse().map_err(|error: Error| Error::argument(keyword, error.to_string()))
}

pub fn decimals(keyword: &str, texts: &[String]) -> Result<Vec<Decimal>> {
    texts.iter().map(|text| decimal(keyword, text)).collect()
}

/// A decimal, if it was given.
pub fn optional(keyword: &str, text: Option<&str>) -> Result<Option<Decimal>> {
    text.map(|text| decimal(keyword, text)).transpose()
}

impl Keywords {
    pub fn settings(&self) -> Result<Settings> {
        let mut settings = Settings::default();
        settings.columns = self.columns.clone();
        settings.accept = self.accept.clone().unwrap_or_default();
        settings.continue_above = optional("continue_above", self.continue_above.as_deref())?;
        settings.qcd = self.qcd.as_deref().map(str::parse).transpose()?;
        settings.scheme = self.scheme.clone();
        settings.mc = optional("mc", self.mc.as_deref())?;
        settings.mb = self.mb.clone();
        settings.alphas = self.alphas.as_deref().map(str::parse).transpose()?;
        settings.mur = optional("mur", self.mur.as_deref())?;
        settings.current = self.current.as_deref().map(str::parse).transpose()?;
        settings.series = self.series.clone();
        settings.order = self.order;
        settings.shift = self.shift.clone();
        settings.tolerance = self.tolerance;
        Ok(settings)
    }

    pub fn extraction(self, settings: &Settings, raised: Raised) -> Result<Extraction> {
        if let Some(function) = self.function {
            let call = move |x: &[f64], q2: &[f64]| {
                let values = Python::try_attach(|py| {
                    let points = (PyArray1::from_slice(py, x), PyArray1::from_slice(py, q2));
                    let values = function.call1(py, points)?;
                    Ok(values.extract::<PyReadonlyArray1<f64>>(py)?.as_array().to_vec())
                });
                let values = values.ok_or(Error::Singular("F2 once Python has ended"))?;
                values.map_err(|exception: PyErr| {
                    let error = Error::argument("the function for F2", exception.to_string());
                    let _earlier = lock(&raised).replace(exception);
                    error
                })
            };
            let name = self.name.to_string_lossy();
            return settings.extraction(Source::function(&name, self.x_min, call)?);
        }
        match &self.toml {
            Some(text) => settings.extraction(Model::from_toml(text)?),
            None => settings.open(&self.name),
        }
    }
}
