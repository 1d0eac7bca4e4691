//! The options that define an extraction.

use crate::cli::output::{tell, warn_all};
use clap::{Args, ValueEnum};
use f2gluon::{
    Coupling, Current, Decimal, Error, Extraction, Order, PdfSet, ReadOptions, Result, Scheme,
    Series, Shift, Source,
};
use serde_json::{Value, json};
use std::path::PathBuf;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum SchemeName {
    Massive,
    Nf3,
    Nf4,
    Nf5,
    Variable,
}

#[derive(Args)]
pub struct Physics {
    /// block-durand (Table I corrected), block-durand-printed, block-durand-ha, zeus-refit, hera, or a file: a model, a grid of F2 or a PDF set
    #[arg(long, value_name = "SOURCE", default_value = "block-durand")]
    f2: PathBuf,
    /// Replace F2 above this x by the paper's extension (54), with value and slope matched
    #[arg(long, value_name = "X", allow_hyphen_values = true)]
    continue_above: Option<Decimal>,
    /// The order in alpha_s: lo or nlo
    #[arg(long, value_name = "ORDER", default_value = "lo")]
    qcd: Order,
    /// Massive charm and bottom, so many massless flavours, or as many as the coupling has
    #[arg(long, value_enum, default_value = "massive")]
    scheme: SchemeName,
    /// The charm mass in eta [default: 1.3]
    #[arg(long, value_name = "GEV", allow_negative_numbers = true)]
    mc: Option<Decimal>,
    /// The bottom mass in eta, or 'none' for charm alone [default: 4.5]
    #[arg(long, value_name = "GEV", allow_negative_numbers = true)]
    mb: Option<String>,
    /// 'paper' (Eq. 55), a fixed value, or VALUE@Q[,mc=M][,mb=M][,nf=N][,loops=2] [default: a PDF set's own; else paper at LO, and 0.118@91.2,loops=2 at NLO]
    #[arg(long, value_name = "SPEC", allow_negative_numbers = true)]
    alphas: Option<Coupling>,
    /// Take the coupling at K times Q
    #[arg(long, value_name = "K", default_value = "1", allow_hyphen_values = true)]
    mur: Decimal,
    /// The current whose F2 is given: gamma, gamma-z, z or w; the last three need LO and massless quarks
    #[arg(long, value_name = "CURRENT", default_value = "gamma")]
    current: Current,
}

impl Physics {
    pub fn extraction(&self, options: &ReadOptions) -> Result<Extraction> {
        let mut source = Source::open_with(&self.f2, options)?;
        if let Some(x) = &self.continue_above {
            source = source.continued_above(x)?;
        }
        if options.columns.is_some() && (source.model().is_some() || source.pdf_set().is_some()) {
            tell("warning", "--columns is not used, since --f2 is no plain table");
        }
        if source.pdf_set().is_some() && self.scheme == SchemeName::Massive {
            tell(
                "note",
                "the massive scheme is not the set's own, so G will differ from its gluon; see --scheme, or 'f2gluon closure'",
            );
        }
        let scheme = match (self.scheme, &self.mc, self.mb.as_deref()) {
            (SchemeName::Massive, charm, bottom) => {
                let bottom = Some(bottom.unwrap_or("4.5"))
                    .filter(|mass| *mass != "none")
                    .map(str::parse)
                    .transpose();
                let bottom =
                    bottom.map_err(|error: Error| Error::argument("--mb", error.to_string()))?;
                Scheme::massive(charm.clone().map_or_else(|| "1.3".parse(), Ok)?, bottom)?
            }
            (SchemeName::Variable, None, None) => Scheme::variable(),
            (massless, None, None) => Scheme::massless(2 + massless as usize)?,
            _ => return Err(Error::argument("--mc and --mb", "apply to --scheme massive alone")),
        };
        let extraction = Extraction::new(source).with_scheme(scheme).with_order(self.qcd);
        let extraction = extraction.with_scale(self.mur.clone()).with_current(self.current);
        warn_all(&extraction.warnings());
        Ok(self.alphas.iter().cloned().fold(extraction, Extraction::with_coupling))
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
            "mur": self.mur.to_f64(),
            "current": self.current.to_string(),
            "warnings": extraction.warnings(),
        })
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum SeriesName {
    Finite,
    Accelerated,
}

/// What only the fast path can do.
#[derive(Args)]
pub struct Method {
    /// The series for the massive G: Eq. (45) or Eq. (49)
    #[arg(long, value_enum, default_value = "finite")]
    series: SeriesName,
    /// Stop the series at this order [default: when the tolerance is met]
    #[arg(long, value_name = "N")]
    order: Option<usize>,
    /// The heavy quarks' shift in the quark term: none (Eq. 4), approx (Eq. 9), exact (from the set in --f2), or a PDF set to take it from
    #[arg(long, value_name = "HOW", default_value = "none")]
    shift: PathBuf,
    /// The fast path's tolerance, relative to max(1, |value|), from 1e-12 to 1e-2
    #[arg(long, value_name = "TOL", default_value = "1e-12", allow_hyphen_values = true)]
    tolerance: f64,
}

impl Method {
    /// Adds these options to `settings`.
    pub fn record(&self, settings: &mut Value) {
        settings["series"] = json!(["finite", "accelerated"][self.series as usize]);
        settings["order"] = json!(self.order);
        settings["shift"] = json!(self.shift.to_string_lossy());
        settings["tolerance"] = json!(self.tolerance);
    }

    pub fn apply(&self, extraction: Extraction) -> Result<Extraction> {
        let shift = match (self.shift.to_str(), extraction.source().pdf_set()) {
            (Some("none"), _) => Shift::None,
            (Some("approx"), _) => Shift::Approximate,
            (Some("exact"), Some(set)) => Shift::FromSet(set.clone()),
            _ if self.shift.exists() => Shift::FromSet(PdfSet::open(&self.shift)?),
            _ => {
                return Err(Error::argument(
                    "--shift",
                    "must be none, approx, the path of a PDF set, or exact with a set in --f2",
                ));
            }
        };
        let series = match self.series {
            SeriesName::Finite => Series::Finite(self.order),
            SeriesName::Accelerated => Series::Accelerated(self.order),
        };
        Ok(extraction.with_series(series).with_shift(shift).with_tolerance(self.tolerance))
    }
}
