//! The settings of a fit, and the points and parameters that they choose.

use super::data_covariance::is_of_matrix;
use crate::{Error, Extraction, Measurement, Model, Remedy, Result, wording::counted};
use std::{collections::HashSet, fmt, ops::RangeInclusive, str::FromStr};

const MAX_RESTARTS: usize = 100_000;
/// Of points times free parameters. A search holds a few copies, which must fit in 2 GB.
const MAX_SLOPES: usize = 20_000_000;
const PRIOR_WIDTHS: RangeInclusive<f64> = 0.01..=100.0;

/// How a fit treats the errors that points share.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Systematics {
    /// They are added to each point's own, as if they were independent.
    #[default]
    Quadrature,
    /// Each source shifts all its points together, by the amounts that the data give.
    Additive,
    /// Likewise, but in proportion to the fit and not to the data, until the fit settles. This
    /// avoids the pull towards low values that errors in proportion to the data have.
    T0,
}

impl fmt::Display for Systematics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["quadrature", "additive", "t0"][*self as usize])
    }
}

impl FromStr for Systematics {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut all = [Self::Quadrature, Self::Additive, Self::T0].into_iter();
        all.find(|known| known.to_string() == text).ok_or_else(|| {
            Error::argument(format!("systematics '{text}'"), "must be quadrature, additive or t0")
        })
    }
}

/// How to fit. The default is the paper's: errors in quadrature, the sieve with a cut at 6, and
/// every parameter free.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct FitOptions {
    /// The range of x to fit. With none, the model's own `x_max` holds, if it has one.
    pub x: Option<[f64; 2]>,
    /// The range of Q² to fit.
    pub q2: Option<[f64; 2]>,
    /// Parameters that keep the model's values.
    pub fixed: Vec<String>,
    /// The lowest and highest values of parameters, in place of the model's own bounds on them.
    /// Either may be infinite.
    pub bounds: Vec<(String, [f64; 2])>,
    /// The sieve's cut on a point's chi², at least 2; none for plain chi².
    pub cut: Option<f64>,
    /// The treatment of correlated errors.
    pub systematics: Systematics,
    /// For cross sections: the order, scheme and coupling with which F_L follows from the fitted
    /// model. The extraction's own F2 is not used.
    pub fl: Option<Extraction>,
    /// How many other starts are tried, in search of a lower minimum.
    pub restarts: usize,
    /// The seed of those starts.
    pub seed: u32,
    /// Whether to take the lowest minimum that is found, and not the one nearest the start.
    pub lowest: bool,
    /// Whether to free the form. It is multiplied by a smooth correction that is linear in its
    /// parameters and has a Gaussian prior, and the covariance is that of the correction. The form's
    /// own parameters are fitted first, unless they were before and lie near these data.
    pub flexible: bool,
    /// The width of that prior, from 0.01 to 100 times the usual one.
    pub prior_width: f64,
    /// Whose order, scheme and coupling a flexible fit stores as its model's defaults; else those of `fl`.
    pub defaults: Option<Extraction>,
    /// What the fitted model should remember of how the data were read.
    pub notes: Vec<String>,
}

impl Default for FitOptions {
    fn default() -> Self {
        Self {
            x: None,
            q2: None,
            fixed: Vec::new(),
            bounds: Vec::new(),
            cut: Some(6.0),
            systematics: Systematics::Quadrature,
            fl: None,
            restarts: 32,
            seed: 0,
            lowest: false,
            flexible: false,
            prior_width: 1.0,
            defaults: None,
            notes: Vec::new(),
        }
    }
}

/// The points within the cuts.
pub struct Selection {
    pub points: Vec<Measurement>,
    /// The cut in x, the model's own if no other was given.
    pub x: Option<[f64; 2]>,
    /// What was left out.
    pub omissions: Vec<String>,
    /// Reasons to doubt a fit to these points.
    pub doubts: Vec<String>,
}

impl FitOptions {
    pub(super) fn check(&self, points: &[Measurement]) -> Result<()> {
        if let Some(cut) = self.cut.filter(|cut| !(2.0..=1e6).contains(cut)) {
            return Err(Error::argument(format!("cut {cut}"), "must lie between 2 and 1e6"));
        }
        if self.prior_width != 1.0 {
            let name = format!("prior width {}", self.prior_width);
            if !PRIOR_WIDTHS.contains(&self.prior_width) {
                return Err(Error::argument(name, "must lie between 0.01 and 100"));
            }
            if !self.flexible {
                return Err(Error::argument(name, "only a flexible fit has a prior"));
            }
        }
        if self.restarts > MAX_RESTARTS {
            let name = counted(self.restarts, "restart");
            return Err(Error::argument(name, format!("the limit is {MAX_RESTARTS}")));
        }
        if self.lowest && self.restarts == 0 {
            return Err(Error::argument("the lowest minimum", "cannot be sought without restarts"));
        }
        if self.fl.is_none() && points.iter().any(|point| point.y.is_some()) {
            let problem = format!("they need F_L; {}, or {}", Remedy::PredictedFl, Remedy::Ratio);
            return Err(Error::argument("reduced cross sections", problem));
        }
        (points.iter().try_for_each(Measurement::check))
            .map_err(|problem| Error::argument("measurement", problem))
    }

    /// The positions of the parameters that are not fixed.
    pub(super) fn free(&self, model: &Model) -> Result<Vec<usize>> {
        let fixed: Vec<usize> =
            self.fixed.iter().map(|name| model.parameter_index(name)).collect::<Result<_>>()?;
        Ok((0..model.values().len()).filter(|index| !fixed.contains(index)).collect())
    }

    pub(super) fn select(
        &self,
        mut points: Vec<Measurement>,
        x_max: Option<f64>,
        free: usize,
    ) -> Result<Selection> {
        let (mut omissions, mut doubts) = (Vec::new(), Vec::new());
        let mut x = self.x;
        if let (None, Some(x_max)) = (x, x_max) {
            let beyond = points.iter().filter(|point| point.x > x_max).count();
            if beyond > 0 && points.len() - beyond <= free {
                doubts.push(format!("too few points lie below the model's x_max = {x_max}, so all x are fitted; the form may not suit them"));
            } else {
                x = Some([0.0, x_max]);
                omissions.extend((beyond > 0).then(|| {
                    let (count, remedy) = (counted(beyond, "point"), Remedy::RangeOfX);
                    format!(
                        "left out {count} above the model's x_max = {x_max}; to fit them, {remedy}"
                    )
                }));
            }
        }
        let within =
            |value, cut: Option<[f64; 2]>| cut.is_none_or(|[lo, hi]| lo <= value && value <= hi);
        points.retain(|point| within(point.x, x) && within(point.q2, self.q2));
        if points.len() <= free {
            let count = points.len();
            let problem = format!(
                "too few points for {free} free parameters: {count} lie within the cuts in x and Q²"
            );
            return Err(Error::argument("data", problem));
        }
        if points.len() * free > MAX_SLOPES {
            let problem =
                format!("more than the limit of {MAX_SLOPES} points times free parameters");
            return Err(Error::argument("data", problem));
        }
        let bits = |it: &Measurement| [it.x, it.q2, it.f2, it.error].map(f64::to_bits);
        let mut distinct: Vec<&Measurement> = points.iter().collect();
        distinct.sort_unstable_by_key(|point| bits(point));
        distinct.dedup_by_key(|point| bits(point));
        if distinct.len() < points.len() {
            doubts.push(format!(
                "found {} of other points; was a data set given twice?",
                counted(points.len() - distinct.len(), "exact repeat")
            ));
        }
        Ok(Selection { points, x, omissions, doubts })
    }

    /// What these settings leave unused of the `points`, or the points of them.
    pub(super) fn unused(&self, points: &[Measurement]) -> Vec<String> {
        let mut sources: HashSet<&str> =
            points.iter().flat_map(|point| point.correlated()).map(|(name, _)| &**name).collect();
        let has_matrix = sources.iter().any(|name| is_of_matrix(name));
        sources.retain(|name| !is_of_matrix(name));
        let errors = match (self.systematics, sources.len()) {
            (Systematics::Additive, 0) if has_matrix => None,
            (Systematics::T0, _) if has_matrix => {
                Some("a covariance matrix is taken as it is, and not scaled by 't0'".into())
            }
            (Systematics::Quadrature, count @ 1..) => Some(format!(
                "the data have {} of error, added here in quadrature; for errors that can be believed, {}",
                counted(count, "correlated source"),
                Remedy::Systematics
            )),
            (asked @ (Systematics::Additive | Systematics::T0), 0) => Some(format!(
                "no error of these data is known to be correlated, so '{asked}' changes nothing; {}",
                Remedy::Correlated
            )),
            _ => None,
        };
        let fl = (self.fl.is_some() && points.iter().all(|point| point.y.is_none()))
            .then(|| "no point is a cross section, so no F_L is predicted".to_owned());
        errors.into_iter().chain(fl).collect()
    }
}
