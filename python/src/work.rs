//! Runs the library without the GIL, and turns its errors into exceptions.

use crate::progress::Progress;
use f2gluon::Error;
use pyo3::{exceptions::PyOSError, prelude::*};
use rayon::ThreadPool;
use std::{
    panic::{AssertUnwindSafe, catch_unwind, resume_unwind},
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        atomic::{AtomicBool, Ordering},
        mpsc,
    },
    time::Duration,
};

/// How often a waiting caller looks for Ctrl-C.
const POLL: Duration = Duration::from_millis(20);

/// The threads, and the process that they belong to: a fork has none of its parent's.
static POOL: Mutex<Option<(u32, Arc<ThreadPool>)>> = Mutex::new(None);

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn exception(error: Error) -> PyErr {
    let (kind, path, line) = match &error {
        Error::File { path, line, .. } => ("file", Some(path.as_os_str()), *line),
        Error::Hypothesis(_) => ("hypothesis", None, None),
        Error::Singular(_) => ("singular", None, None),
        Error::Undecided(_) => ("undecided", None, None),
        _ => ("argument", None, None),
    };
    Python::attach(|py| {
        let arguments = (kind, error.to_string(), path, line);
        let made =
            py.import("f2gluon._errors").and_then(|it| it.call_method1("from_library", arguments));
        made.map_or_else(|failure| failure, PyErr::from_value)
    })
}

/// What long work shares with the caller who waits for it.
#[derive(Default)]
pub struct Task {
    is_interrupted: AtomicBool,
    done: Mutex<f64>,
}

impl Task {
    /// Counts a share of the work as done, and ends the work if it was interrupted. It unwinds, since
    /// the library's callbacks cannot fail.
    pub fn advance(&self, share: f64) {
        if self.is_interrupted.load(Ordering::Relaxed) {
            resume_unwind(Box::new(()));
        }
        *lock(&self.done) += share;
    }
}

fn pool() -> PyResult<Arc<ThreadPool>> {
    let (mut kept, process) = (lock(&POOL), std::process::id());
    if let Some((_, pool)) = kept.as_ref().filter(|(owner, _)| *owner == process) {
        return Ok(pool.clone());
    }
    let pool = rayon::ThreadPoolBuilder::new().stack_size(8 << 20).build();
    let pool = Arc::new(pool.map_err(|error| PyOSError::new_err(error.to_string()))?);
    // Dropping the parent's pool would try to wake threads that do not exist here.
    std::mem::forget(kept.replace((process, pool.clone())));
    Ok(pool)
}

/// Runs `work` on the pool while the caller waits for it or for a signal. After a signal, the
/// work goes on until it next advances its `Task`.
pub fn long<T: Send + 'static>(
    py: Python,
    label: &'static str,
    work: impl FnOnce(&Task) -> T + Send + 'static,
) -> PyResult<T> {
    let task = Arc::<Task>::default();
    if rayon::current_thread_index().is_some() {
        // A function for F2 has called back in from the pool, which must not wait for itself.
        return Ok(py.detach(|| work(&task)));
    }
    let ((sender, mut receiver), seen) = (mpsc::channel(), task.clone());
    pool()?.spawn(move || drop(sender.send(catch_unwind(AssertUnwindSafe(|| work(&seen))))));
    let mut progress = Progress::new(py, label);
    loop {
        let receiver = &mut receiver;
        if let Ok(outcome) = py.detach(move || receiver.recv_timeout(POLL)) {
            return Ok(outcome.unwrap_or_else(|panic| resume_unwind(panic)));
        }
        let done = *lock(&task.done);
        if let Err(signal) = progress.update(done) {
            task.is_interrupted.store(true, Ordering::Relaxed);
            // The next call gets threads that are free.
            *lock(&POOL) = None;
            return Err(signal);
        }
    }
}
