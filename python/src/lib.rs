//! `f2gluon._core`: what the Python package needs of the library, and the command.
//!
//! Arguments arrive checked and spelled, and results leave as arrays or JSON; `python/f2gluon` gives
//! them their public form.

mod advice;
mod answers;
mod batch;
mod engine;
mod fit;
mod settings;
mod slices;
mod work;

use pyo3::prelude::*;

#[pymodule]
mod _core {
    use crate::{answers, work};
    use f2gluon::ledger;
    use pyo3::prelude::*;
    use std::{ffi::OsString, path::PathBuf};

    #[pymodule_export]
    use crate::{advice::advised, engine::Engine, fit::fit};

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
    fn claims() -> String {
        ledger::claims().into_iter().map(answers::claim).collect::<serde_json::Value>().to_string()
    }

    /// Runs the claim at this place in `claims`.
    #[pyfunction]
    fn certify(py: Python, place: usize, data: Option<PathBuf>) -> PyResult<String> {
        let context = data.map(ledger::Context::with_data).unwrap_or_default();
        let finding = work::long(py, move |_| ledger::claims()[place].run(&context))?;
        Ok(answers::finding(&finding.map_err(work::exception)?).to_string())
    }
}
