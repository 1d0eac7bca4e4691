//! `f2gluon._core`: what the Python package needs of the library, and the command.
//!
//! Arguments arrive checked and spelled, and results leave as arrays or JSON; `python/f2gluon` gives
//! them their public form.

mod advice;
mod answers;
mod batch;
mod engine;
mod fit;
mod pdf_set;
mod progress;
mod report;
mod settings;
mod slices;
mod work;

use pyo3::prelude::*;

#[pymodule]
mod _core {
    use crate::{answers, work};
    use f2gluon::{Model, internal, ledger};
    use pyo3::prelude::*;
    use std::{ffi::OsString, path::PathBuf};

    #[pymodule_export]
    use crate::{advice::advised, engine::Engine, fit::fit, pdf_set::Set, report::report};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the command and ends the process, whose threads and signals it takes over.
    #[pyfunction]
    fn command(py: Python, arguments: Vec<OsString>) {
        py.detach(|| {
            let words = std::iter::once("f2gluon".into()).chain(arguments);
            std::process::exit(f2gluon::cli::run(words).into())
        });
    }

    #[pyfunction]
    fn defaults() -> String {
        answers::defaults().to_string()
    }

    #[pyfunction]
    fn examples() -> Vec<(&'static str, &'static str)> {
        internal::examples::FILES.into()
    }

    #[pyfunction]
    fn model(py: Python, toml: &str) -> PyResult<String> {
        let facts = py.detach(|| answers::model(&Model::from_toml(toml)?));
        Ok(facts.map_err(work::exception)?.to_string())
    }

    #[pyfunction]
    fn claims() -> String {
        ledger::claims().into_iter().map(answers::claim).collect::<serde_json::Value>().to_string()
    }

    /// Runs the claim at this place in `claims`.
    #[pyfunction]
    fn certify(py: Python, place: usize, data: Option<PathBuf>) -> PyResult<String> {
        let context = data.map(ledger::Context::with_data).unwrap_or_default();
        let claim = ledger::claims()[place];
        let finding = work::long(py, "certify", move |_| claim.run(&context))?;
        Ok(answers::finding(claim, &finding.map_err(work::exception)?).to_string())
    }
}
