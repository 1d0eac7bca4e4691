//! Measurements that several claims make: enclosures at a point, and samples over a range.

use super::evidence::{decimal, percent};
use crate::{
    Coupling, Data, Decimal, Error, Extraction, Measurement, Model, PdfSet, Quantity, ReadOptions,
    Result, Scheme, Slice,
    number::Interval,
    paper::MASSLESS_FACTORS,
    physics::{Qcd, Scalars, Theory},
};
use std::{fmt, path::PathBuf};

/// The bits of the intervals in which claims compare enclosures.
pub const PRECISION: u32 = 96;

pub fn interval(text: &'static str) -> Interval {
    Interval::of(PRECISION, decimal(text).exact())
}

/// `value` over `reference`, less 1.
pub fn relative(value: &Interval, reference: &Interval) -> Result<Interval> {
    (value - reference).divided_by(reference)
}

/// Whether all of `value` is smaller in size than `limit`.
pub fn is_within(value: &Interval, limit: f64) -> bool {
    *value.abs().hi() < limit
}

/// Enclosures at one point.
pub struct GluonAt {
    pub h3: Interval,
    pub gluon: Interval,
}

impl GluonAt {
    pub fn new(extraction: &Extraction, x: &'static str, q2: &'static str) -> Result<Self> {
        let mut certified = extraction.certified(&decimal(q2), 12)?;
        Ok(Self {
            h3: certified.h3(&decimal(x))?.interval(PRECISION),
            gluon: certified.gluon(&decimal(x))?.interval(PRECISION),
        })
    }

    pub fn paper(x: &'static str, q2: &'static str) -> Result<Self> {
        Self::new(&Extraction::default(), x, q2)
    }

    /// G over the gluon for so many massless flavours, less 1.
    pub fn excess_over(&self, flavours: usize) -> Result<Interval> {
        let factor = Interval::of(PRECISION, &MASSLESS_FACTORS[flavours - 3].exact());
        relative(&self.gluon, &(&self.h3 * &factor))
    }
}

/// At each x, a bound on the relative change of G when Eq. (54) has the power 2 or 5, at Q² = 5, 20
/// and 100.
pub fn extension_effect<const N: usize>(x: [&'static str; N]) -> Result<[f64; N]> {
    let with_power = |power: u32| {
        let text = Model::block_durand()
            .to_toml()
            .replace("))^3", &format!("))^{power}"))
            .replace("2*xp", &format!("{}*xp", power - 1));
        Model::from_toml(&text).map(Extraction::new)
    };
    let (extractions, mut largest) = ([with_power(3)?, with_power(2)?, with_power(5)?], [0.0; N]);
    for q2 in ["5", "20", "100"] {
        let [usual, others @ ..] = extractions.each_ref().map(|extraction| {
            let mut certified = extraction.certified(&decimal(q2), 12)?;
            let gluon = |&x| Ok(certified.gluon(&decimal(x))?.interval(PRECISION));
            x.iter().map(gluon).collect::<Result<Vec<Interval>>>()
        });
        let usual = usual?;
        for other in others {
            for ((largest, other), usual) in largest.iter_mut().zip(other?).zip(&usual) {
                if other.overlaps(usual) {
                    return Err(Error::Undecided("another extension left G as it was".into()));
                }
                let change = relative(&other, usual)?.abs();
                *largest = change.hi().to_f64_round(rug::float::Round::Up).max(*largest);
            }
        }
    }
    Ok(largest)
}

/// Points from one end to the other, evenly spaced in the logarithm.
pub fn sampled([lo, hi]: [f64; 2], per_decade: f64) -> Vec<f64> {
    let steps = (per_decade * (hi / lo).log10() - 1e-9).ceil().max(0.0);
    let inner = (0..steps as u32).map(|i| lo * (hi / lo).powf(f64::from(i) / steps));
    inner.chain([hi]).collect()
}

/// A relative deviation, and where it was found. It prints in percent.
#[derive(Debug, Clone, Copy)]
pub struct Deviation {
    pub value: f64,
    pub x: f64,
    pub q2: f64,
}

impl Deviation {
    pub fn size(&self) -> f64 {
        self.value.abs()
    }
}

impl fmt::Display for Deviation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} (x = {:.1e}, Q² = {:.0})", percent(self.value), self.x, self.q2)
    }
}

/// The largest deviation on a logarithmic grid. `at` takes a Q², and gives the deviation at each x.
pub fn worst<F: Fn(f64) -> Result<f64>>(
    x: [f64; 2],
    q2: [f64; 2],
    at: impl Fn(f64) -> Result<F>,
) -> Result<Deviation> {
    let mut worst = Deviation { value: 0.0, x: x[0], q2: q2[0] };
    for q2 in sampled(q2, 6.0) {
        let deviation = at(q2)?;
        for x in sampled(x, 10.0) {
            let value = deviation(x)?;
            if !value.is_finite() {
                return Err(Error::Undecided(format!("no finite value at x = {x}, Q² = {q2}")));
            }
            if value.abs() > worst.size() {
                worst = Deviation { value, x, q2 };
            }
        }
    }
    Ok(worst)
}

/// The G of `other` over that of `reference`, less 1, where that is largest.
pub fn gluon_change(
    other: &Extraction,
    reference: &Extraction,
    x: [f64; 2],
    q2: [f64; 2],
) -> Result<Deviation> {
    worst(x, q2, |q2| {
        let (other, reference) = (other.at(q2)?, reference.at(q2)?);
        Ok(move |x| Ok(other.gluon(x)? / reference.gluon(x)? - 1.0))
    })
}

pub fn relative_error(slice: &Slice, quantity: Quantity, x: f64) -> Result<f64> {
    let errors = slice.batch_errors(quantity, &[x])?;
    let errors = errors.ok_or_else(|| Error::Undecided("the model has no covariance".into()))?;
    Ok(errors[0] / slice.batch(quantity, &[x])?[0])
}

/// The G of `extraction` with the set's flavours over the set's own gluon, less 1, where that is
/// largest.
pub fn against_set(
    extraction: &Extraction,
    set: &PdfSet,
    x: [f64; 2],
    q2: f64,
) -> Result<Deviation> {
    let slice = extraction.clone().with_scheme(set.scheme(q2)?).at(q2)?;
    worst(x, [q2; 2], |_| Ok(|x| Ok(slice.gluon(x)? / set.gluon(&[x], q2)?[0] - 1.0)))
}

/// The same for the set's own F2, over the x that the paper draws.
pub fn closure_deviation(set: &PdfSet, coupling: &Coupling, q2: f64) -> Result<Deviation> {
    let extraction = Extraction::new(set.clone()).with_coupling(coupling.clone());
    against_set(&extraction, set, [1e-5, 1e-2], q2)
}

/// The change that the shift of Eq. (3) makes to a set's F2: of its charm, and of its bottom.
pub fn shifts_in_set(set: &PdfSet, q2: f64) -> Result<impl Fn(f64) -> [f64; 2] + use<>> {
    let parts =
        set.heavy().each_ref().map(|grid| grid.profile(q2, crate::source::Interpolation::Quintic));
    let [charm, bottom] = parts;
    let (parts, etas) = ([charm?, bottom?], super::recipes::etas(q2));
    Ok(move |x: f64| {
        [0, 1].map(|i| {
            let at = |x: f64| parts[i].0[0].at((-x.ln()).max(0.0))[0];
            at(etas[i] * x) / etas[i] - at(x)
        })
    })
}

pub fn measurements(path: PathBuf) -> Result<Vec<Measurement>> {
    Ok(Data::read(path, &ReadOptions::default())?.points)
}

/// With the part of the model that is fitted: for the paper's, Eq. (51) at every point.
pub fn chi2(model: &Model, points: &[Measurement]) -> Result<f64> {
    Ok(model.pulls(points)?.iter().map(|pull| pull * pull).sum())
}

/// What a symbol depends on, with a fixed `alpha_s` and so many massless `flavours`.
pub fn massless_scalars(alpha_s: f64, flavours: usize) -> Result<Scalars> {
    let (scheme, coupling) = (Scheme::massless(flavours)?, alpha_s.to_string().parse()?);
    Theory::new(&scheme, &coupling, &Qcd::default(), None, &Decimal::literal("10"))?
        .enclosed_scalars(64)
}
