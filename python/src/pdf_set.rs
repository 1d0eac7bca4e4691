//! What `PdfSet` holds.

use crate::{
    answers,
    settings::{Keywords, decimals},
    work::{self, Task, exception},
};
use f2gluon::{PdfSet, ReadOptions, Result, Source, internal::plots};
use pyo3::prelude::*;
use serde_json::json;
use std::path::PathBuf;

#[pyclass(frozen, module = "f2gluon._core")]
pub struct Set(pub PdfSet);

#[pymethods]
impl Set {
    #[new]
    fn new(py: Python, path: PathBuf, accept: Vec<String>) -> PyResult<Self> {
        let mut options = ReadOptions::default();
        options.accept = accept;
        py.detach(|| PdfSet::open_with(path, &options)).map(Self).map_err(exception)
    }

    fn facts(&self) -> String {
        let source = Source::from(self.0.clone());
        json!({ "name": source.name(), "order": self.0.order(), "warnings": self.0.warnings() })
            .to_string()
    }

    /// At each x, for one Q².
    fn gluon(&self, py: Python, x: Vec<f64>, q2: f64) -> PyResult<Vec<f64>> {
        py.detach(|| self.0.gluon(&x, q2)).map_err(exception)
    }

    fn alpha_s(&self, q2: f64) -> PyResult<f64> {
        self.0.coupling().alpha_s(q2).map_err(exception)
    }

    fn closure(
        &self,
        py: Python,
        keywords: Keywords,
        x: Vec<String>,
        q2: Vec<String>,
    ) -> PyResult<String> {
        let set = self.0.clone();
        let closure = move |_: &Task| -> Result<String> {
            let settings = keywords.settings()?;
            let closure = set.closure(&settings, &decimals("x", &x)?, &decimals("q2", &q2)?)?;
            Ok(answers::closure(&closure, &plots::closure_physics(&set, &settings)?).to_string())
        };
        work::long(py, "closure", closure)?.map_err(exception)
    }
}
