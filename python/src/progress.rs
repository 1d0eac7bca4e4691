//! Tells `_progress.py` how far long work has come.

use pyo3::prelude::*;
use std::time::{Duration, Instant};

/// Work that is quicker than this never calls into Python.
const QUICK: Duration = Duration::from_millis(100);

pub struct Progress<'py> {
    py: Python<'py>,
    label: &'static str,
    start: Instant,
    bar: Option<Bound<'py, PyAny>>,
}

impl<'py> Progress<'py> {
    pub fn new(py: Python<'py>, label: &'static str) -> Self {
        Self { py, label, start: Instant::now(), bar: None }
    }

    /// Shows the share that is done, which is zero if unknown, and raises Ctrl-C.
    pub fn update(&mut self, share: f64) -> PyResult<()> {
        self.py.check_signals()?;
        if self.bar.is_none() && self.start.elapsed() > QUICK {
            self.bar =
                Some(self.py.import("f2gluon._progress")?.call_method1("Bar", (self.label,))?);
        }
        self.bar.iter().try_for_each(|bar| bar.call_method1("update", (share,)).map(drop))
    }
}

impl Drop for Progress<'_> {
    fn drop(&mut self) {
        // A line that cannot be wiped is no reason to lose the result.
        self.bar.iter().for_each(|bar| drop(bar.call_method0("close")));
    }
}
