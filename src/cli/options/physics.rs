//! The options that define an extraction.

use super::{Accept, Columns};
use crate::cli::output::{note_all, warn_all};
use clap::Args;
use f2gluon::{
    Coupling, Current, Decimal, Extraction, Order, Result, Settings, internal::defaults,
};
use serde_json::{Value, json};
use std::path::PathBuf;

#[derive(Args)]
pub struct Physics {
    /// block-durand (Table I corrected), block-durand-printed, block-durand-ha, zeus-refit, hera, hera-nlo, hera-nnlo, or a file: a model, a grid of F2 or a PDF set. The last two names, like any flexible fit, bring their own defaults for the options below
    #[arg(long, value_name = "SOURCE", default_value = defaults::F2)]
    f2: PathBuf,
    /// Replace F2 above this x by the paper's extension (54), with value and slope matched
    #[arg(long, value_name = "X", allow_hyphen_values = true)]
    continue_above: Option<Decimal>,
    /// The order in alpha_s: lo, nlo or nnlo [default: lo]
    #[arg(long, value_name = "ORDER")]
    qcd: Option<Order>,
    /// general-mass (exact charm and bottom masses); massive (the paper's Eq. 44); nf3, nf4 or nf5 (so many massless flavours); or variable (as many as the coupling has) [default: massive, and general-mass at NNLO]
    #[arg(long)]
    scheme: Option<String>,
    /// The charm mass [default: 1.3]
    #[arg(long, value_name = "GEV", allow_negative_numbers = true)]
    mc: Option<Decimal>,
    /// The bottom mass, or 'none' for charm alone [default: 4.5]
    #[arg(long, value_name = "GEV", allow_negative_numbers = true)]
    mb: Option<String>,
    /// 'paper' (Eq. 55), a fixed value, or VALUE@Q[,mc=M][,mb=M][,nf=N][,loops=2[,exact] or ,loops=3] [default: a PDF set's own; else paper at LO, and from 0.118@91.2 with loops=2 at NLO, loops=2,exact with general-mass, and loops=3 at NNLO]
    #[arg(long, value_name = "SPEC", allow_negative_numbers = true)]
    alphas: Option<Coupling>,
    /// Take the coupling at K times Q [default: 1]
    #[arg(long, value_name = "K", allow_hyphen_values = true)]
    mur: Option<Decimal>,
    /// The current whose F2 is given: gamma, gamma-z, z or w; the last three need LO and massless quarks [default: gamma]
    #[arg(long, value_name = "CURRENT")]
    current: Option<Current>,
    #[command(flatten)]
    pub reading: Accept,
}

impl Physics {
    /// These options as they were given.
    pub fn given(&self) -> Settings {
        let mut settings = Settings::default();
        settings.continue_above = self.continue_above.clone();
        settings.qcd = self.qcd;
        settings.scheme = self.scheme.clone();
        settings.mc = self.mc.clone();
        settings.mb = self.mb.clone();
        settings.alphas = self.alphas.clone();
        settings.mur = self.mur.clone();
        settings.current = self.current;
        settings.accept = self.reading.accept.clone();
        settings
    }

    pub fn extraction(&self) -> Result<Extraction> {
        self.open(&self.given())
    }

    pub fn start_of_fit(&self) -> Result<Extraction> {
        let settings = self.given();
        let extraction = settings.open(&self.f2)?;
        warn_all(&settings.warnings_before_fit(&extraction));
        Ok(extraction)
    }

    /// For a command that also takes a grid's `columns`, and perhaps the fast path's options.
    pub fn extraction_with(
        &self,
        columns: &Columns,
        method: Option<&Method>,
    ) -> Result<Extraction> {
        let mut settings = self.given();
        settings.columns = columns.options()?.columns;
        if let Some(method) = method {
            settings.series = method.series.clone();
            settings.order = method.order;
            settings.shift = method.shift.clone();
            settings.tolerance = method.tolerance;
        }
        self.open(&settings)
    }

    fn open(&self, settings: &Settings) -> Result<Extraction> {
        let extraction = settings.open(&self.f2)?;
        note_all(&settings.notes(&extraction));
        warn_all(&settings.warnings(&extraction));
        Ok(extraction)
    }

    /// What it reads, which no output may replace.
    pub fn files(&self) -> Vec<PathBuf> {
        vec![self.f2.clone()]
    }

    /// These options as they came out, for JSON.
    pub fn settings(&self, extraction: &Extraction) -> Value {
        json!({
            "version": env!("CARGO_PKG_VERSION"),
            "f2": self.f2.to_string_lossy(),
            "continue_above": self.continue_above.as_ref().map(Decimal::to_f64),
            "qcd": extraction.order().to_string(),
            "scheme": extraction.scheme().to_string(),
            "alphas": extraction.coupling().to_string(),
            "mur": extraction.scale().to_f64(),
            "current": extraction.current().to_string(),
            "warnings": extraction.warnings(),
        })
    }
}

/// What only the fast path can do.
#[derive(Args)]
pub struct Method {
    /// The series for the massive G: finite (Eq. 45) or accelerated (Eq. 49) [default: finite]
    #[arg(long)]
    series: Option<String>,
    /// Stop the series at this order [default: when the tolerance is met]
    #[arg(long, value_name = "N")]
    order: Option<usize>,
    /// The heavy quarks' shift in the quark term: none (Eq. 4), approx (Eq. 9), exact (from the set in --f2), or a PDF set to take it from [default: none]
    #[arg(long, value_name = "HOW")]
    shift: Option<PathBuf>,
    /// The fast path's tolerance, relative to max(1, |value|), from 1e-12 to 1e-2 [default: 1e-12]
    #[arg(long, value_name = "TOL", allow_hyphen_values = true)]
    tolerance: Option<f64>,
}

impl Method {
    /// Adds these options to `settings`.
    pub fn record(&self, settings: &mut Value) {
        settings["series"] = json!(self.series.as_deref().unwrap_or(defaults::SERIES));
        settings["order"] = json!(self.order);
        settings["shift"] =
            json!(self.shift.as_ref().map_or(defaults::SHIFT.into(), |it| it.to_string_lossy()));
        settings["tolerance"] = json!(self.tolerance.unwrap_or(defaults::TOLERANCE));
    }
}
