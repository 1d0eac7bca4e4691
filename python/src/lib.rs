//! `f2gluon._core`: what the Python package needs of the library, and the command.
//!
//! Arguments arrive checked and spelled, and results leave as arrays or JSON; `python/f2gluon` gives
//! them their public form.

mod answers;
mod batch;
mod engine;
mod fit;
mod settings;
mod slices;
mod work;

#[path = "../../src/bin/f2gluon/commands/mod.rs"]
mod commands;
#[path = "../../src/bin/f2gluon/options/mod.rs"]
mod options;
#[path = "../../src/bin/f2gluon/output/mod.rs"]
mod output;

use pyo3::prelude::*;

#[pymodule]
mod _core {
    use crate::{answers, commands::Cli, output, work};
    use clap::{CommandFactory, FromArgMatches};
    use f2gluon::{Remedy, ledger};
    use pyo3::prelude::*;
    use std::{ffi::OsString, path::PathBuf};

    #[pymodule_export]
    use crate::{engine::Engine, fit::fit};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the command and ends the process, whose threads and signals it takes over.
    #[pyfunction]
    fn command(py: Python, arguments: Vec<OsString>) {
        py.detach(|| {
            let words = std::iter::once("f2gluon".into()).chain(arguments);
            let cli =
                Cli::from_arg_matches(&Cli::command().name("f2gluon").get_matches_from(words));
            let code = output::exit_code(cli.unwrap_or_else(|error| error.exit()).run());
            std::process::exit(
                (0..=u8::MAX).find(|&known| code == known.into()).map_or(1, i32::from),
            )
        });
    }

    /// The name and the words of each remedy that a message advises.
    #[pyfunction]
    fn remedies(message: &str) -> Vec<(String, String)> {
        Remedy::advised_in(message).map(|it| (format!("{it:?}"), it.to_string())).collect()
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
