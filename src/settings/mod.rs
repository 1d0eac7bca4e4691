//! A user's settings, read in one place for every client.

pub mod defaults;
mod fit;
pub mod notes;

pub use fit::{DataFile, DataFiles, FitRequest, PreparedFit, Ratio};

use crate::{
    Coupling, Current, Decimal, Error, Extraction, Order, PdfSet, ReadOptions, Remedy, Result,
    Scheme, Series, Shift, Source,
};
use std::path::{Path, PathBuf};

/// The choices that define a gluon, as a user gives them to the command or to Python, and under the
/// same names. What is `None` was not given, and takes the model's own default or else the usual one.
///
/// ```
/// use f2gluon::{Order, Settings};
///
/// let mut settings = Settings::default();
/// settings.qcd = Some(Order::Nlo);
/// settings.mb = Some("none".into());
/// let extraction = settings.open("hera")?;
/// assert_eq!(extraction.scheme().to_string(), "massive, mc = 1.3, no bottom");
/// # Ok::<(), f2gluon::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The names of a grid's columns, in place of its header.
    pub columns: Option<Vec<String>>,
    /// What a file states, and is to pass as right; see [`ReadOptions::accept`].
    pub accept: Vec<String>,
    /// The x above which F2 is replaced by the paper's extension (54).
    pub continue_above: Option<Decimal>,
    /// The order in alpha_s.
    pub qcd: Option<Order>,
    /// `massive`, `general-mass`, `nf3`, `nf4`, `nf5` or `variable`.
    pub scheme: Option<String>,
    /// The charm mass in GeV.
    pub mc: Option<Decimal>,
    /// The bottom mass in GeV, or `none` for charm alone.
    pub mb: Option<String>,
    /// The coupling.
    pub alphas: Option<Coupling>,
    /// The scale of the coupling over Q.
    pub mur: Option<Decimal>,
    /// The current whose F2 is given.
    pub current: Option<Current>,
    /// The series for the massive G: `finite` or `accelerated`.
    pub series: Option<String>,
    /// The order at which that series stops.
    pub order: Option<usize>,
    /// The heavy quarks' shift in the quark term: `none`, `approx`, `exact` if F2 is a PDF set's, or
    /// the path of a set.
    pub shift: Option<PathBuf>,
    /// The fast path's tolerance.
    pub tolerance: Option<f64>,
}

impl Settings {
    /// The extraction from a built-in model or a file, as [`Source::open`] takes them.
    ///
    /// # Errors
    /// As for [`Source::open`] and [`extraction`](Self::extraction).
    pub fn open(&self, f2: impl AsRef<Path>) -> Result<Extraction> {
        let options = ReadOptions { columns: self.named_columns(), ..self.accepting() };
        self.extraction(Source::open_with(f2, &options)?)
    }

    /// The extraction from `source`.
    ///
    /// # Errors
    /// If a name is unknown, or a mass is malformed or has no place in the scheme. Other choices are
    /// checked at each Q², by [`Extraction::at`].
    pub fn extraction(&self, source: impl Into<Source>) -> Result<Extraction> {
        let mut source = source.into();
        if let Some(x) = &self.continue_above {
            source = source.continued_above(x)?;
        }
        let shift = self.shift(&source)?;
        let mut extraction = Extraction::new(source)
            .with_series(self.series()?)
            .with_shift(shift)
            .with_tolerance(self.tolerance.unwrap_or(defaults::TOLERANCE));
        if let Some(order) = self.qcd {
            extraction = extraction.with_order(order);
        }
        if let Some(current) = self.current {
            extraction = extraction.with_current(current);
        }
        if self.chooses_scheme() {
            let scheme = self.scheme(extraction.scheme())?;
            extraction = extraction.with_scheme(scheme);
        }
        if let Some(factor) = &self.mur {
            extraction = extraction.with_scale(factor.clone());
        }
        if let Some(coupling) = &self.alphas {
            extraction = extraction.with_coupling(coupling.clone());
        }
        Ok(extraction)
    }

    /// The warnings of the `extraction` that these settings made, and of settings that it does not use.
    pub fn warnings(&self, extraction: &Extraction) -> Vec<String> {
        [extraction.warnings(), self.unused(extraction)].concat()
    }

    /// The same for the start of a new fit, to which the choices behind its earlier F_L do not matter.
    pub fn warnings_before_fit(&self, extraction: &Extraction) -> Vec<String> {
        [extraction.warnings_before_fit(), self.unused(extraction)].concat()
    }

    fn unused(&self, extraction: &Extraction) -> Vec<String> {
        let source = extraction.source();
        let mut warnings = Vec::new();
        if self.named_columns().is_some()
            && (source.model().is_some() || source.pdf_set().is_some())
        {
            warnings.push("the names of columns are not used, since F2 is no plain table".into());
        }
        if self.series.is_some() && extraction.scheme().masses().is_empty() {
            warnings.push("series is not used, as only the scheme massive has one".into());
        }
        warnings.extend(self.misread_order(extraction));
        warnings
    }

    /// `order` is that of a series, and is easily taken for the order in alpha_s.
    fn misread_order(&self, extraction: &Extraction) -> Option<String> {
        let order = self.order?;
        let effect = match extraction.scheme().masses() {
            [] => "is not used, as only the scheme massive has a series",
            _ if order < Order::ALL.len() && self.qcd.is_none() && self.series.is_none() => {
                "stops the series for the massive G early, at leading order in alpha_s"
            }
            _ => return None,
        };
        Some(format!("order {order} {effect}; for NLO or NNLO, {}", Remedy::Order))
    }

    /// What else a user of that `extraction` may not expect.
    pub fn notes(&self, extraction: &Extraction) -> Vec<String> {
        let mut notes = Vec::new();
        if extraction.source().pdf_set().is_some() && !extraction.scheme().masses().is_empty() {
            notes.push(format!(
                "the massive scheme is not the set's own, so G will differ from its gluon, with which a closure compares it; {}",
                Remedy::Scheme
            ));
        } else if extraction.has_biased_scheme() {
            notes.push(format!(
                "the scheme massive, Eq. (44), is of leading order, and at NLO it makes the gluon 9% to 26% too high; for general-mass, which has the exact masses, {}",
                Remedy::Scheme
            ));
        }
        notes
    }

    /// Whether the scheme or one of its masses is given.
    pub(crate) fn chooses_scheme(&self) -> bool {
        self.scheme.is_some() || self.mc.is_some() || self.mb.is_some()
    }

    /// Whether anything is given that changes the gluon and not F2.
    fn chooses_gluon(&self) -> bool {
        self.chooses_scheme()
            || self.qcd.is_some()
            || self.alphas.is_some()
            || self.mur.is_some()
            || self.current.is_some()
            || self.series.is_some()
            || self.order.is_some()
            || self.shift.is_some()
            || self.tolerance.is_some()
    }

    /// The options that serve every file.
    pub(crate) fn accepting(&self) -> ReadOptions {
        ReadOptions { accept: self.accept.clone(), ..ReadOptions::default() }
    }

    fn named_columns(&self) -> Option<Vec<String>> {
        fit::unless_header(self.columns.as_ref())
    }

    /// What is not given is as in the `usual` scheme.
    fn scheme(&self, usual: &Scheme) -> Result<Scheme> {
        let (charm, bottom) = self.masses(usual)?;
        let scheme = Scheme::named(self.scheme.as_deref().unwrap_or(usual.name()), charm, bottom)?;
        if scheme.heavy_count() == 0 && (self.mc.is_some() || self.mb.is_some()) {
            return Err(Error::argument(
                "mc and mb",
                "apply to general-mass and the massive scheme alone",
            ));
        }
        Ok(scheme)
    }

    /// Charm's and bottom's.
    fn masses(&self, usual: &Scheme) -> Result<(Decimal, Option<Decimal>)> {
        let (charm, bottom) = usual.masses_or_default();
        let bottom = match self.mb.as_deref() {
            None => bottom,
            Some("none") => None,
            Some(mass) => Some(
                mass.parse().map_err(|error: Error| Error::argument("mb", error.to_string()))?,
            ),
        };
        Ok((self.mc.clone().unwrap_or(charm), bottom))
    }

    fn series(&self) -> Result<Series> {
        match self.series.as_deref().unwrap_or(defaults::SERIES) {
            "finite" => Ok(Series::Finite(self.order)),
            "accelerated" => Ok(Series::Accelerated(self.order)),
            other => {
                Err(Error::argument(format!("series '{other}'"), "must be finite or accelerated"))
            }
        }
    }

    fn shift(&self, source: &Source) -> Result<Shift> {
        let shift = self.shift.as_deref().unwrap_or(defaults::SHIFT.as_ref());
        match (shift.to_str(), source.pdf_set()) {
            (Some("none"), _) => Ok(Shift::None),
            (Some("approx"), _) => Ok(Shift::Approximate),
            (Some("exact"), Some(set)) => Ok(Shift::FromSet(set.clone())),
            _ if shift.exists() => Ok(Shift::FromSet(PdfSet::open_with(shift, &self.accepting())?)),
            _ => Err(Error::argument(
                "shift",
                "must be none, approx, the path of a PDF set, or exact if F2 is a set's",
            )),
        }
    }
}
