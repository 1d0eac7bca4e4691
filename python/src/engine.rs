//! The base class of `Extraction`.

use crate::{
    answers,
    batch::{self, Found, Group, Wanted},
    progress::Progress,
    settings::{Keywords, Raised, decimal, decimals, optional},
    slices::Slices,
    work::{self, Task, exception, lock},
};
use f2gluon::{
    Certified, Decimal, Error, Extraction, Quantity, ReadOptions, Result, Settings,
    audit::Entry,
    internal::{defaults::AuditTolerance, notes},
};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::{
    exceptions::PyTypeError,
    prelude::*,
    types::{PyDict, PyFloat, PyInt, PyTuple},
};
use rayon::prelude::*;
use serde_json::Value;
use std::{
    path::PathBuf,
    sync::{Arc, Mutex, OnceLock, atomic::Ordering::Relaxed},
};

/// How many Q² are kept for values, and for errors, which need a slice for each of their sources.
const KEPT: [usize; 2] = [256, 16];

/// A call with so many Q², and so many x at each, keeps none. That would take tens of megabytes, and
/// fresh memory is slower than memory that is used again.
const GRID: [usize; 2] = [32, 256];

/// rtol and atol, where they were given.
type Within = (Option<String>, Option<String>);
type Object<'py> = Bound<'py, PyAny>;
type Flat<'py> = Bound<'py, PyArray1<f64>>;
type Arrays<'py> = (Flat<'py>, Bound<'py, PyArray1<u8>>);

pub struct State {
    pub settings: Settings,
    pub extraction: Extraction,
    /// Whether F2 is a function of Python's, which is best called from the caller's own thread.
    calls_python: bool,
    raised: Raised,
    slices: [Slices; 2],
    /// The certified path that was last used, with its Q² and digits.
    certified: Mutex<Option<((Decimal, u32), Certified)>>,
}

impl State {
    /// A function's own exception, if it caused the error.
    fn exception(&self, error: Error) -> PyErr {
        let raised = lock(&self.raised).take();
        if self.calls_python {
            self.slices.iter().for_each(Slices::clear);
        }
        raised.unwrap_or_else(|| exception(error))
    }

    fn slices(&self, wanted: Wanted) -> &Slices {
        &self.slices[usize::from(wanted.errors)]
    }

    fn in_turn(&self, py: Python, wanted: Wanted, groups: &[Group]) -> PyResult<Found> {
        let mut found = Vec::new();
        let mut progress = Progress::new(py, "extracting");
        for (done, Group { q2, chunks, .. }) in groups.iter().enumerate() {
            for x in chunks {
                let find = || {
                    batch::find(&self.slices(wanted).at(&self.extraction, *q2)?.slice, wanted, x)
                };
                found.push(py.detach(find).map_err(|error| self.exception(error))?);
                progress.update(done as f64 / groups.len() as f64)?;
            }
        }
        Ok(batch::in_order(groups, found))
    }

    fn side_by_side(&self, task: &Task, wanted: Wanted, groups: &[Group]) -> Result<Found> {
        let all: usize = groups.iter().map(Group::count).sum();
        let group = |group @ Group { q2, chunks, .. }: &Group| {
            let is_grid = groups.len() >= GRID[0] && group.count() >= GRID[1];
            let slice = if is_grid { Slices::once } else { Slices::at };
            let kept = slice(self.slices(wanted), &self.extraction, *q2)?;
            let share = group.count() as f64 / (all * chunks.len()) as f64;
            let chunks = chunks.par_iter().inspect(|_| task.advance(share));
            let found: Vec<_> = chunks.map(|x| batch::find(&kept.slice, wanted, x)).collect();
            found.into_iter().collect()
        };
        let found: Vec<Result<Vec<Found>>> = groups.par_iter().with_max_len(1).map(group).collect();
        let found = found.into_iter().collect::<Result<Vec<_>>>()?;
        Ok(batch::in_order(groups, found.into_iter().flatten()))
    }
}

#[pyclass(subclass, frozen, module = "f2gluon._core")]
pub struct Engine(OnceLock<Arc<State>>);

fn scalar(value: &Object) -> Option<f64> {
    match value.cast::<PyFloat>() {
        Ok(float) => Some(float.value()),
        Err(_) => value.cast_exact::<PyInt>().ok()?.extract().ok(),
    }
}

fn tolerance((rtol, atol): &Within) -> Result<AuditTolerance> {
    let rtol = optional("rtol", rtol.as_deref())?;
    let atol = optional("atol", atol.as_deref())?;
    Ok(AuditTolerance { rtol, atol })
}

impl Engine {
    fn state(&self) -> PyResult<&Arc<State>> {
        self.0.get().ok_or_else(|| PyTypeError::new_err("Extraction.__init__ was not called"))
    }

    pub fn long<T: Send + 'static>(
        &self,
        py: Python,
        label: &'static str,
        work: impl FnOnce(&State, &Task) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let (state, shared) = (self.state()?, self.state()?.clone());
        work::long(py, label, move |task| work(&shared, task))?
            .map_err(|error| state.exception(error))
    }

    pub fn json(
        &self,
        py: Python,
        label: &'static str,
        work: impl FnOnce(&Extraction, &Task) -> Result<Value> + Send + 'static,
    ) -> PyResult<String> {
        self.long(py, label, |state, task| Ok(work(&state.extraction, task)?.to_string()))
    }

    /// Answers a scalar at a known Q², unless there is something new to warn of or to raise.
    /// All else goes to `_evaluate`, in Python.
    fn value<'py>(
        this: &Bound<'py, Self>,
        quantity: Quantity,
        x: &Object<'py>,
        q2: &Object<'py>,
    ) -> PyResult<Object<'py>> {
        if this.get().state()?.calls_python && scalar(x).and(scalar(q2)).is_some() {
            this.call_method1("_notice_changes", (q2,))?;
        }
        let point = || {
            let (x, q2) = (scalar(x)?, scalar(q2)?);
            let kept = this.get().0.get()?.slices[0].known(q2)?;
            let (value, flags) = batch::find_one(&kept.slice, quantity, x).ok()?;
            Some((value, flags, kept))
        };
        let known = point();
        if let Some((value, flags, kept)) = &known
            && flags & !kept.warned.load(Relaxed) == 0
        {
            return Ok(PyFloat::new(this.py(), *value).into_any());
        }
        let answer = this.call_method1("_evaluate", (quantity.to_string(), x, q2))?;
        known.or_else(point).inspect(|(_, flags, kept)| _ = kept.warned.fetch_or(*flags, Relaxed));
        Ok(answer)
    }
}

#[pymethods]
impl Engine {
    #[new]
    #[pyo3(signature = (*_args, **_kwargs), text_signature = "(*args, **kwargs)")]
    fn new(_args: &Bound<PyTuple>, _kwargs: Option<&Bound<PyDict>>) -> Self {
        Self(OnceLock::new())
    }

    /// G = x g at each x and Q² (in GeV²), which broadcast. It may be negative.
    fn gluon<'py>(
        this: &Bound<'py, Self>,
        x: &Object<'py>,
        q2: &Object<'py>,
    ) -> PyResult<Object<'py>> {
        Self::value(this, Quantity::Gluon, x, q2)
    }

    /// H3 at each x and Q², which broadcast. It is G for three massless flavours.
    fn h3<'py>(
        this: &Bound<'py, Self>,
        x: &Object<'py>,
        q2: &Object<'py>,
    ) -> PyResult<Object<'py>> {
        Self::value(this, Quantity::H3, x, q2)
    }

    /// F2 at each x and Q², which broadcast.
    fn f2<'py>(
        this: &Bound<'py, Self>,
        x: &Object<'py>,
        q2: &Object<'py>,
    ) -> PyResult<Object<'py>> {
        Self::value(this, Quantity::F2, x, q2)
    }

    /// F_L, from F2 and the extracted gluon, at each x and Q², which broadcast.
    fn fl<'py>(
        this: &Bound<'py, Self>,
        x: &Object<'py>,
        q2: &Object<'py>,
    ) -> PyResult<Object<'py>> {
        Self::value(this, Quantity::Fl, x, q2)
    }

    fn _open(&self, py: Python, keywords: Keywords, calls_python: bool) -> PyResult<String> {
        let (raised, slices) = (Raised::default(), KEPT.map(Slices::new));
        let settings = keywords.settings().map_err(exception)?;
        let extraction =
            py.detach(|| keywords.extraction(&settings, raised.clone())).map_err(exception)?;
        let facts = answers::extraction(&settings, &extraction).to_string();
        let state = State {
            settings,
            extraction,
            calls_python,
            raised,
            slices,
            certified: Mutex::default(),
        };
        self.0
            .set(Arc::new(state))
            .map_err(|_| PyTypeError::new_err("an Extraction cannot be changed"))?;
        Ok(facts)
    }

    /// Values, or their errors, with flags.
    fn _batch<'py>(
        &self,
        quantity: &str,
        errors: bool,
        x: PyReadonlyArray1<'py, f64>,
        q2: PyReadonlyArray1<'py, f64>,
    ) -> PyResult<Arrays<'py>> {
        let (py, state) = (x.py(), self.state()?);
        let wanted = Wanted { quantity: quantity.parse().map_err(exception)?, errors };
        let groups = batch::groups(x.as_slice()?, q2.as_slice()?);
        let (values, flags) = match &groups[..] {
            [one] if one.chunks.len() == 1 => state.in_turn(py, wanted, &groups)?,
            _ if state.calls_python => state.in_turn(py, wanted, &groups)?,
            _ => self.long(py, "extracting", move |state, task| {
                state.side_by_side(task, wanted, &groups)
            })?,
        };
        Ok((PyArray1::from_vec(py, values), PyArray1::from_vec(py, flags)))
    }

    /// Flat, row after row.
    fn _covariance<'py>(&self, py: Python<'py>, x: Vec<f64>, q2: Vec<f64>) -> PyResult<Flat<'py>> {
        let find = move |state: &State, _: &Task| state.extraction.covariance(&x, &q2);
        Ok(PyArray1::from_vec(py, self.long(py, "covariance", find)?.concat()))
    }

    /// Likewise.
    fn _replicas<'py>(
        &self,
        py: Python<'py>,
        x: Vec<f64>,
        q2: Vec<f64>,
        count: usize,
        seed: u64,
    ) -> PyResult<Flat<'py>> {
        let find = move |state: &State, _: &Task| state.extraction.replicas(&x, &q2, count, seed);
        Ok(PyArray1::from_vec(py, self.long(py, "replicas", find)?.concat()))
    }

    /// Drops what is kept of each Q².
    fn _forget(&self) -> PyResult<()> {
        self.state()?.slices.iter().for_each(Slices::clear);
        Ok(())
    }

    fn _flagged(&self, flag: &str, count: usize, total: usize) -> PyResult<String> {
        Ok(notes::flagged(self.state()?.extraction.source(), flag, count, total))
    }

    /// One of the command's columns that depend on Q² alone.
    fn _of_scale(&self, py: Python, column: &str, q2: f64) -> PyResult<f64> {
        let state = self.state()?;
        let find = || {
            let slice = &state.slices[0].at(&state.extraction, q2)?.slice;
            match column {
                "charge_sum" => Ok(slice.effective_charge_sum()),
                "nf_eff" => slice.scheme().effective_flavours(q2),
                _ => Ok(slice.alpha_s()),
            }
        };
        py.detach(find).map_err(|error| state.exception(error))
    }

    fn _enclose(
        &self,
        py: Python,
        quantity: String,
        x: String,
        q2: String,
        digits: u32,
    ) -> PyResult<String> {
        self.long(py, "enclosing", move |state, _| {
            let (x, key) = (decimal("x", &x)?, (decimal("q2", &q2)?, digits));
            let known = lock(&state.certified).take().filter(|(known, _)| *known == key);
            let mut path = known
                .map_or_else(|| state.extraction.certified(&key.0, digits), |(_, path)| Ok(path))?;
            let mut answer = answers::enclosure(&path.enclose(quantity.parse()?, &x)?);
            answer["warnings"] = answers::assumed(path.assumes_hypotheses()).into();
            // Enclosures share the fast path's approximation of the mass terms.
            let fast = state.slices[0].at(&state.extraction, key.0.to_f64());
            answer["unvalidated"] = fast.is_ok_and(|it| it.slice.has_unvalidated_masses()).into();
            *lock(&state.certified) = Some((key, path));
            Ok(answer.to_string())
        })
    }

    fn _bounds(
        &self,
        py: Python,
        x: [String; 2],
        q2: [String; 2],
        budget: usize,
    ) -> PyResult<String> {
        self.json(py, "bounds", move |extraction, task| {
            let (x, q2) = (decimals("x", &x)?, decimals("q2", &q2)?);
            let bounds = extraction
                .bounds([&x[0], &x[1]], [&q2[0], &q2[1]], budget, |share| task.advance(share));
            Ok(answers::bounds(&bounds?))
        })
    }

    fn _tradeoff(
        &self,
        py: Python,
        x: Vec<String>,
        q2: Vec<String>,
        digits: u32,
    ) -> PyResult<String> {
        self.json(py, "tradeoff", move |extraction, task| {
            let (x, q2) = (decimals("x", &x)?, decimals("q2", &q2)?);
            let trials = extraction.tradeoff(&x, &q2, digits, |_| task.advance(0.0))?;
            Ok(trials.iter().map(answers::trial).collect())
        })
    }

    /// One for each Q², at its own x.
    fn _budgets(&self, py: Python, points: Vec<(f64, Vec<f64>)>) -> PyResult<String> {
        self.json(py, "budget", move |extraction, task| {
            let at = |(q2, x): &(f64, Vec<f64>)| {
                let budget = extraction.budget(*q2, x)?;
                task.advance(1.0 / points.len() as f64);
                Ok(budget)
            };
            let budgets: Vec<Result<_>> = points.par_iter().map(at).collect();
            Ok(answers::budgets(&budgets.into_iter().collect::<Result<Vec<_>>>()?))
        })
    }

    fn _export(
        &self,
        py: Python,
        name: String,
        x_min: Option<f64>,
        q2: Option<[f64; 2]>,
    ) -> PyResult<Vec<(String, String)>> {
        self.long(py, "exporting", move |state, task| {
            state.extraction.export(&name, x_min, q2, |share| task.advance(share))
        })
    }

    fn _audit(
        &self,
        py: Python,
        quantity: String,
        rows: Vec<(String, String, String)>,
        within: Within,
    ) -> PyResult<String> {
        self.json(py, "audit", move |extraction, task| {
            let entry = |(x, q2, value): &(String, String, String)| {
                Ok(Entry::exact(quantity.parse()?, decimal("x", x)?, decimal("q2", q2)?, value))
            };
            let entries = rows.iter().map(entry).collect::<Result<Vec<_>>>()?;
            let audit =
                extraction.audit(&entries, &tolerance(&within)?.for_values()?, |share| {
                    task.advance(share)
                })?;
            Ok(answers::audit(audit, &[]))
        })
    }

    /// Every column of values, unless `quantity` names one.
    fn _audit_file(
        &self,
        py: Python,
        path: PathBuf,
        columns: Option<Vec<String>>,
        quantity: Option<String>,
        within: Within,
    ) -> PyResult<String> {
        self.json(py, "audit", move |extraction, task| {
            let quantity: Option<Quantity> = quantity.as_deref().map(str::parse).transpose()?;
            let mut options = ReadOptions::default();
            options.columns = columns.filter(|names| *names != ["header"]);
            let (mut entries, warnings) = Entry::read(&path, &options)?;
            if let Some(quantity) = quantity {
                entries.retain(|entry| entry.quantity == quantity);
                if entries.is_empty() {
                    let problem = format!("has no values of '{quantity}', the quantity to check");
                    return Err(Error::file(&path, None, problem));
                }
            }
            let within = tolerance(&within)?.for_values()?;
            let audit = extraction.audit(&entries, &within, |share| task.advance(share))?;
            Ok(answers::audit(audit, &warnings))
        })
    }

    fn _audit_self(&self, py: Python, seed: u64, within: Within) -> PyResult<String> {
        self.json(py, "audit", move |extraction, task| {
            let within = tolerance(&within)?.for_self()?;
            Ok(answers::audit(
                extraction.audit_self(seed, within.as_ref(), |share| task.advance(share))?,
                &[],
            ))
        })
    }
}
