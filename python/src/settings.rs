//! An extraction from the keywords of `Extraction`, which are the command's options.

use crate::work::lock;
use f2gluon::{
    Decimal, Error, Extraction, Model, PdfSet, ReadOptions, Result, Scheme, Series, Shift, Source,
};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use std::{
    path::PathBuf,
    sync::{Arc, Mutex},
};

/// The exception that a function for F2 last raised, on its way through the library.
pub type Raised = Arc<Mutex<Option<PyErr>>>;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Settings {
    /// The name of a built-in model, a file, or a function.
    name: PathBuf,
    /// The text of a model file.
    toml: Option<String>,
    function: Option<Py<PyAny>>,
    x_min: f64,
    columns: Option<Vec<String>>,
    continue_above: Option<String>,
    scheme: String,
    mc: Option<String>,
    mb: Option<String>,
    alphas: Option<String>,
    qcd: String,
    mur: String,
    current: String,
    series: String,
    order: Option<usize>,
    shift: PathBuf,
    tolerance: f64,
}

/// A decimal, whose keyword is named if it is none.
pub fn decimal(keyword: &str, text: &str) -> Result<Decimal> {
    text.parse().map_err(|error: Error| Error::argument(keyword, error.to_string()))
}

impl Settings {
    fn source(&mut self, raised: Raised) -> Result<Source> {
        if let Some(function) = self.function.take() {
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
            return Source::function(&self.name.to_string_lossy(), self.x_min, call);
        }
        if let Some(text) = &self.toml {
            return Ok(Model::from_toml(text)?.into());
        }
        let mut options = ReadOptions::default();
        options.columns = self.columns.take();
        Source::open_with(&self.name, &options)
    }

    fn scheme(&self) -> Result<Scheme> {
        let (charm, bottom) = (self.mc.as_deref(), self.mb.as_deref());
        match &*self.scheme {
            "massive" => {
                let bottom = Some(bottom.unwrap_or("4.5")).filter(|mass| *mass != "none");
                let bottom = bottom.map(|mass| decimal("mb", mass)).transpose()?;
                Scheme::massive(decimal("mc", charm.unwrap_or("1.3"))?, bottom)
            }
            _ if charm.or(bottom).is_some() => {
                Err(Error::argument("mc and mb", "apply to the massive scheme alone"))
            }
            "variable" => Ok(Scheme::variable()),
            "nf3" => Scheme::massless(3),
            "nf4" => Scheme::massless(4),
            "nf5" => Scheme::massless(5),
            other => {
                let problem = "must be massive, nf3, nf4, nf5 or variable";
                Err(Error::argument(format!("scheme '{other}'"), problem))
            }
        }
    }

    pub fn extraction(mut self, raised: Raised) -> Result<Extraction> {
        let mut source = self.source(raised)?;
        if let Some(x) = &self.continue_above {
            source = source.continued_above(&decimal("continue_above", x)?)?;
        }
        let shift = match (self.shift.to_str(), source.pdf_set()) {
            (Some("none"), _) => Shift::None,
            (Some("approx"), _) => Shift::Approximate,
            (Some("exact"), Some(set)) => Shift::FromSet(set.clone()),
            _ if self.shift.exists() => Shift::FromSet(PdfSet::open(&self.shift)?),
            _ => {
                let problem =
                    "must be none, approx, the path of a PDF set, or exact with a set as f2";
                return Err(Error::argument("shift", problem));
            }
        };
        let series = match &*self.series {
            "finite" => Series::Finite(self.order),
            "accelerated" => Series::Accelerated(self.order),
            _ => return Err(Error::argument("series", "must be finite or accelerated")),
        };
        let extraction = Extraction::new(source)
            .with_order(self.qcd.parse()?)
            .with_scheme(self.scheme()?)
            .with_scale(decimal("mur", &self.mur)?)
            .with_current(self.current.parse()?)
            .with_series(series)
            .with_shift(shift)
            .with_tolerance(self.tolerance);
        let coupling = self.alphas.as_deref().map(str::parse).transpose()?;
        Ok(coupling.into_iter().fold(extraction, Extraction::with_coupling))
    }
}
