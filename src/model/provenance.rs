//! What a fitted model rests on.

use serde::{Deserialize, Serialize};

/// The data, the settings and the quality of the fit that made a model, as its file keeps them.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
#[non_exhaustive]
pub struct Provenance {
    /// The files of the fitted points.
    pub files: Vec<String>,
    /// The name of the model from which the fit started.
    pub start: String,
    /// The cut in x, if there was one.
    pub x: Option<[f64; 2]>,
    /// The cut in Q², if there was one.
    pub q2: Option<[f64; 2]>,
    /// The parameters that were held.
    pub fixed: Vec<String>,
    /// `quadrature`, `additive` or `t0`.
    pub systematics: String,
    /// The sieve's cut; none for plain chi².
    pub cut: Option<f64>,
    /// How F_L was predicted, if cross sections were fitted.
    pub fl: Option<String>,
    /// The number of restarts.
    pub restarts: usize,
    /// Their seed.
    pub seed: u32,
    /// Whether the lowest minimum was asked for, and not the nearest.
    pub lowest: bool,
    /// The points within the cuts, before the sieve.
    pub points: usize,
    /// Those that the sieve cut.
    pub rejected: usize,
    /// chi² of the others, with no correction.
    pub chi2: f64,
    /// The kept points less the free parameters, or less the effective ones.
    pub degrees_of_freedom: usize,
    /// For a flexible fit, and no other: the width of its prior, where 1 is the usual.
    pub prior_width: Option<f64>,
    /// For a flexible fit: its effective number of parameters.
    pub effective_parameters: Option<f64>,
    /// Reasons to doubt the model, which [`Source::warnings`](crate::Source::warnings) repeats.
    pub warnings: Vec<String>,
    /// How the data were read and chosen.
    pub notes: Vec<String>,
}
