//! The fast path at one Q².

use super::{Extraction, Flags, Shift, response::Response, terms::Terms};
use crate::{
    Decimal, Error, Quantity, Result,
    fast::{N, Profile, lanes, overflow_near},
    limits,
    model::matrix::{Matrix, add_multiple},
    paper::LIGHT_CHARGES,
    source::outside_grid,
};
use std::sync::OnceLock;

/// Batches are worked in chunks that stay in the first-level cache.
const CHUNK: usize = 512;
/// Within this of a join or of x = 1, in v, the singlet is too steep for its tolerance.
const BESIDE_JOIN: f64 = 1e-3;

/// The fast path at one Q², from [`Extraction::at`]. It builds its tables on first use, after which
/// a point costs nanoseconds; it can be shared between threads.
///
/// For a model, each value is within the tolerance times max(1, |value|), or has the flag
/// [`inaccurate`](Flags::inaccurate). Beyond LO, with exact masses, and for F_L and the singlet, the tolerance is at least
/// 1e-10. Every method fails if x is not in [1e-30, 1] or lies outside a grid, or if F2 turns out not
/// to be smooth and finite between x and 1.
///
/// ```
/// let slice = f2gluon::Extraction::default().at(100.0)?;
/// let g = slice.gluon_batch(&[1e-4, 1e-2, 0.3])?;
/// assert!((g[0] - 55.2874263265908).abs() < 1e-10);
/// assert_eq!(slice.flags(0.3)?.to_string(), "extrapolated negative");
/// # Ok::<(), f2gluon::Error>(())
/// ```
#[derive(Debug)]
pub struct Slice {
    q2: Decimal,
    x_min: f64,
    v_max: f64,
    known_x: [f64; 2],
    terms: Terms,
    response: OnceLock<Result<Option<Response>>>,
    variations: OnceLock<Result<Vec<Varied>>>,
}

/// A source's `Variation` at this Q²: its factor, and the slices to subtract.
type Varied = (f64, Slice, Option<Slice>);

/// The place of the first value that is not good. That there is none is seen without branches.
#[inline]
fn first_not(values: &[f64], is_good: impl Fn(f64) -> bool) -> Option<usize> {
    let are_good = values.iter().fold(true, |all, &value| all & is_good(value));
    if are_good { None } else { values.iter().position(|&value| !is_good(value)) }
}

impl Slice {
    pub(super) fn new(extraction: &Extraction, q2: &Decimal) -> Result<Self> {
        let mut x_min = extraction.source.x_min();
        if let Shift::FromSet(set) = &extraction.shift {
            x_min = x_min.max(set.heavy()[0].x_min());
        }
        Ok(Self {
            terms: Terms::new(extraction, q2, -x_min.ln())?,
            q2: q2.clone(),
            x_min,
            v_max: 1e-12 - x_min.ln(),
            known_x: extraction.source.known_x(q2.to_f64()),
            response: OnceLock::new(),
            variations: OnceLock::new(),
        })
    }

    /// alpha_s, at the extraction's scale.
    pub fn alpha_s(&self) -> f64 {
        4.0 * std::f64::consts::PI / self.terms.theory.inverse_a
    }

    /// The effective sum of squared charges, Eq. (63), or of the weights of another current.
    pub fn effective_charge_sum(&self) -> f64 {
        let theory = &self.terms.theory;
        let weights: rug::Rational = theory.heavy.iter().map(|quark| &quark.weight).sum();
        rug::Float::with_val(53, LIGHT_CHARGES.exact() * (weights + 1u32) / &theory.share).to_f64()
    }

    /// The scheme, with the number of flavours that it has at this Q².
    pub fn scheme(&self) -> &crate::Scheme {
        &self.terms.theory.scheme
    }

    /// F2.
    pub fn f2(&self, x: f64) -> Result<f64> {
        self.value(Quantity::F2, x)
    }

    /// calF2, Eq. (11): the evolution of F2 less its quark term, which is taken without a shift.
    pub fn cal_f2(&self, x: f64) -> Result<f64> {
        self.value(Quantity::CalF2, x)
    }

    /// H3, Eqs. (21) and (35), which is also G for three massless flavours.
    pub fn h3(&self, x: f64) -> Result<f64> {
        self.value(Quantity::H3, x)
    }

    /// G = x g in the extraction's scheme. It may be negative.
    pub fn gluon(&self, x: f64) -> Result<f64> {
        self.value(Quantity::Gluon, x)
    }

    /// [F_L](Quantity::Fl).
    pub fn fl(&self, x: f64) -> Result<f64> {
        self.value(Quantity::Fl, x)
    }

    /// [The singlet](Quantity::Singlet) that the gluon's evolution implies.
    pub fn singlet(&self, x: f64) -> Result<f64> {
        self.value(Quantity::Singlet, x)
    }

    /// H3 at each x.
    pub fn h3_batch(&self, x: &[f64]) -> Result<Vec<f64>> {
        self.batch(Quantity::H3, x)
    }

    /// G at each x.
    pub fn gluon_batch(&self, x: &[f64]) -> Result<Vec<f64>> {
        self.batch(Quantity::Gluon, x)
    }

    /// Any quantity at one x.
    pub fn value(&self, quantity: Quantity, x: f64) -> Result<f64> {
        let mut value = [0.0];
        self.check(x)?;
        self.fill(quantity, &[-x.ln()], &mut value).map(|()| value[0])
    }

    /// Any quantity at each x.
    pub fn batch(&self, quantity: Quantity, x: &[f64]) -> Result<Vec<f64>> {
        self.terms.of(quantity)?;
        let mut values = vec![0.0; x.len()];
        let mut v = vec![0.0; x.len().min(CHUNK)];
        for (x, values) in x.chunks(CHUNK).zip(values.chunks_mut(CHUNK)) {
            for (v, &x) in v.iter_mut().zip(x) {
                self.check(x)?;
                *v = -x.ln();
            }
            self.fill(quantity, &v[..x.len()], values)?;
        }
        Ok(values)
    }

    /// The standard deviation of G from a model's covariance, or an estimate of its error from a
    /// grid's interpolation. None for a model without a covariance.
    pub fn gluon_error(&self, x: f64) -> Result<Option<f64>> {
        Ok(self.batch_errors(Quantity::Gluon, &[x])?.map(|errors| errors[0]))
    }

    /// The same for any quantity at each x.
    pub fn batch_errors(&self, quantity: Quantity, x: &[f64]) -> Result<Option<Vec<f64>>> {
        let v = x.iter().map(|&x| self.check(x).map(|()| -x.ln())).collect::<Result<Vec<_>>>()?;
        self.errors(quantity, &v)
    }

    /// The flags of G.
    pub fn flags(&self, x: f64) -> Result<Flags> {
        Ok(self.batch_flags(Quantity::Gluon, &[x])?[0])
    }

    /// The flags of any quantity at each x.
    pub fn batch_flags(&self, quantity: Quantity, x: &[f64]) -> Result<Vec<Flags>> {
        let (values, mut flags) = (self.batch(quantity, x)?, vec![Flags::default(); x.len()]);
        let v: Vec<f64> = x.iter().map(|x| -x.ln()).collect();
        self.add_flags(quantity, x, &v, &values, &mut flags).map(|()| flags)
    }

    /// Whether this point lies outside the range that the model was fitted to, or above a grid's largest x.
    pub fn is_extrapolated(&self, x: f64) -> bool {
        x < self.known_x[0] || x > self.known_x[1]
    }

    /// Whether the general-mass scheme is used at masses or a Q² for which the approximation of its
    /// terms has not been measured. That holds for enclosures too.
    pub fn has_unvalidated_masses(&self) -> bool {
        self.terms.theory.has_unvalidated_masses()
    }

    /// Whether this x can be asked for.
    ///
    /// # Errors
    /// If it is not in [1e-30, 1], or lies outside a grid.
    #[inline]
    pub fn check(&self, x: f64) -> Result<()> {
        match x {
            _ if x >= self.x_min && x <= 1.0 => Ok(()),
            _ if limits::X.contains(&x) => Err(outside_grid(x, self.x_min)),
            _ => Err(limits::bad_x(x)),
        }
    }

    /// Adds to `flags` those of the `values` that [`values`](Self::values) gave at `v`, which belong to `x`.
    ///
    /// # Errors
    /// As for [`values`](Self::values), and if the lists differ in length.
    pub fn add_flags(
        &self,
        quantity: Quantity,
        x: &[f64],
        v: &[f64],
        values: &[f64],
        flags: &mut [Flags],
    ) -> Result<()> {
        if [v.len(), values.len(), flags.len()] != [x.len(); 3] {
            return Err(Error::argument(
                "the lists of points, values and flags",
                "must be equally long",
            ));
        }
        let is_validated =
            limits::VALIDATED_Q2.contains(&self.q2.to_f64()) && !self.has_unvalidated_masses();
        for ((flags, &x), &value) in flags.iter_mut().zip(x).zip(values) {
            flags.extrapolated |= self.is_extrapolated(x);
            flags.unvalidated |= !(is_validated & limits::VALIDATED_X.contains(&x));
            flags.negative |= quantity == Quantity::Gluon && value < 0.0;
        }
        self.check_v(v)?;
        let terms = self.terms.of(quantity)?;
        if terms.is_empty() {
            for ((flags, &v), value) in flags.iter_mut().zip(v).zip(values) {
                flags.inaccurate |= self.doubt_of_f2(v) > value.abs().max(1.0);
            }
            return Ok(());
        }
        if quantity != Quantity::Singlet && terms.iter().all(|term| term.is_sure(v, values)) {
            return Ok(());
        }
        for ((flags, &v), value) in flags.iter_mut().zip(v).zip(values) {
            let doubt: Result<f64> = terms.iter().map(|term| term.doubt(v)).sum();
            let is_beside = |start: &f64| (-1e-14..BESIDE_JOIN).contains(&(v - start));
            flags.inaccurate |= doubt? > value.abs().max(1.0)
                || quantity == Quantity::Singlet
                    && self.terms.profile.starts().iter().any(is_beside);
        }
        Ok(())
    }

    /// The piece of F2 that holds `v`; none at x = 1.
    fn piece_at(&self, v: f64) -> Option<usize> {
        self.terms.profile.starts().partition_point(|&start| start < v).checked_sub(1)
    }

    /// The rounding in F2 itself, in units of the tolerance.
    fn doubt_of_f2(&self, v: f64) -> f64 {
        let Some(piece) = self.piece_at(v) else { return 0.0 };
        let rounding = self.terms.profile.rounding(piece, v);
        rounding.map_or(f64::INFINITY, |[f2, ..]| f2 / self.terms.extraction.tolerance)
    }

    #[inline]
    fn check_v(&self, v: &[f64]) -> Result<()> {
        match first_not(v, |v| (0.0..=self.v_max).contains(&v)) {
            Some(place) => Err(limits::bad_x((-v[place]).exp())),
            None => Ok(()),
        }
    }

    /// Any quantity at each v = ln(1/x). With [`Decimal::ln_inverse`], this keeps the digits of 1 - x
    /// that a double for x would lose.
    pub fn values(&self, quantity: Quantity, v: &[f64]) -> Result<Vec<f64>> {
        self.check_v(v)?;
        let mut values = vec![0.0; v.len()];
        self.fill(quantity, v, &mut values).map(|()| values)
    }

    /// `values` must hold zeros.
    fn fill(&self, quantity: Quantity, v: &[f64], values: &mut [f64]) -> Result<()> {
        match self.terms.of(quantity)? {
            [] => sample_profile(&*self.terms.profile, v, values)?,
            terms => terms.iter().try_for_each(|term| term.add_to(v, values))?,
        }
        let Some(place) = first_not(values, f64::is_finite) else { return Ok(()) };
        let (v, profile) = (v[place], &self.terms.profile);
        if self.piece_at(v).is_some_and(|piece| profile.overflows(piece, v)) {
            return Err(overflow_near((-v).exp()));
        }
        Err(Error::Hypothesis(format!(
            "F2 must be defined and finite, and is not at x = {:.4e}, Q² = {}",
            (-v).exp(),
            self.q2
        )))
    }

    /// None unless the source is a model whose slopes serve. The singlet takes further derivatives.
    fn response(&self, quantity: Quantity) -> Result<Option<&Response>> {
        let model = self.terms.extraction.source.model();
        let Some(model) = model.filter(|_| quantity != Quantity::Singlet) else { return Ok(None) };
        let response = self.response.get_or_init(|| Response::new(model, self.q2.to_f64()));
        response.as_ref().map(Option::as_ref).map_err(Clone::clone)
    }

    /// For each parameter of the model's covariance, the slope of the quantity at each v.
    pub(crate) fn slopes(&self, quantity: Quantity, v: &[f64]) -> Result<Matrix> {
        self.check_v(v)?;
        let response = self.response(quantity)?.ok_or_else(|| {
            let q2 = &self.q2;
            Error::Hypothesis(format!("its slopes in the parameters must vanish at x = 1 and join smoothly, and at Q² = {q2} doubles do not show that"))
        })?;
        response.slopes(&self.terms, quantity, v)
    }

    /// For each independent source of error, how far it moves the quantity at each v.
    pub(crate) fn deviations(&self, quantity: Quantity, v: &[f64]) -> Result<Matrix> {
        if let (Some(model), Some(_)) =
            (self.terms.extraction.source.model(), self.response(quantity)?)
        {
            let slopes = self.slopes(quantity, v)?;
            let positions = &model.slopes()?.positions;
            let along = |step: &Vec<f64>| {
                let mut sum = vec![0.0; v.len()];
                for (&position, slopes) in positions.iter().zip(&slopes) {
                    add_multiple(&mut sum, step[position], slopes);
                }
                sum
            };
            // A slope with no value is left to the differences, which say what is wrong.
            if slopes.iter().flatten().all(|slope| slope.is_finite()) {
                return Ok(model.error_directions()?.iter().map(along).collect());
            }
        }
        let build = || {
            let at = |source: &crate::Source| {
                self.terms.extraction.with_source(source.clone()).at_exactly(&self.q2)
            };
            let variations = self.terms.extraction.source.variations()?.iter();
            variations
                .map(|it| Ok((it.factor, at(&it.plus)?, it.minus.as_ref().map(at).transpose()?)))
                .collect()
        };
        let variations = self.variations.get_or_init(build).as_ref().map_err(Clone::clone)?;
        let deviation = |(factor, plus, minus): &Varied| {
            let (plus, minus) =
                (plus.values(quantity, v)?, minus.as_ref().unwrap_or(self).values(quantity, v)?);
            Ok(plus.iter().zip(minus).map(|(plus, minus)| factor * (plus - minus)).collect())
        };
        variations.iter().map(deviation).collect()
    }

    /// As [`batch_errors`](Self::batch_errors), at each v = ln(1/x).
    pub fn errors(&self, quantity: Quantity, v: &[f64]) -> Result<Option<Vec<f64>>> {
        if let Some(response) = self.response(quantity)?.filter(|it| it.has_quick_errors()) {
            self.check_v(v)?;
            let errors = response.errors(&self.terms, quantity, v)?;
            if first_not(&errors, f64::is_finite).is_none() {
                return Ok(Some(errors));
            }
        }
        let deviations = self.deviations(quantity, v)?;
        let error = |i: usize| deviations.iter().map(|part| part[i] * part[i]).sum::<f64>().sqrt();
        Ok((!deviations.is_empty()).then(|| (0..v.len()).map(error).collect()))
    }
}

/// Puts the profile's F2 at each `v` in `values`, which must hold zeros.
pub(super) fn sample_profile(profile: &dyn Profile, v: &[f64], values: &mut [f64]) -> Result<()> {
    let mut done = 0;
    while let [first, rest @ ..] = &v[done..] {
        let (starts, next) =
            (profile.starts(), profile.starts().partition_point(|start| start < first));
        let after = next.checked_sub(1).map_or(f64::NEG_INFINITY, |piece| starts[piece]);
        let up_to = starts.get(next).copied().unwrap_or(f64::INFINITY);
        let count = 1 + rest.iter().take(N - 1).take_while(|&&v| after < v && v <= up_to).count();
        if let Some(piece) = next.checked_sub(1) {
            let f2 = profile.sample_f2(piece, &lanes(|i| v[done + i.min(count - 1)]))?;
            values[done..done + count].copy_from_slice(&f2[..count]);
        }
        done += count;
    }
    Ok(())
}
