//! The error budget of G: how far it moves when each choice behind it is varied in turn.

use crate::{Coupling, Decimal, Error, Extraction, Order, Quantity, Result};

/// alpha_s at 91.2 GeV, and one standard deviation to either side.
const ALPHA_S: [&str; 3] = ["0.118", "0.117", "0.119"];
/// Charm and bottom vary by these shares, which are about 0.2 GeV for the default masses.
const MASS_SHARES: [f64; 2] = [0.15, 0.05];
/// The furthest scale that is allowed is found by so many halvings of its logarithm.
const SCALE_BISECTIONS: usize = 14;
/// Where large x begins for a model that tells neither of data nor of a join.
const LARGE_X: f64 = 0.1;

/// A cause of error in G.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// The covariance of the model, or the interpolation of a grid: the `gluon_error` of a slice.
    Fit,
    /// The coupling, by as much as 0.118 ± 0.001 at 91.2 GeV makes at this scale.
    AlphaS,
    /// Charm's mass by 15% and bottom's by 5%, in quadrature. With Eq. (44) at NLO, also the distance
    /// to the general-mass scheme.
    Masses,
    /// The scale of the coupling, halved and doubled, or moved as far as is allowed.
    Scale,
    /// F2 above the largest x of the data, with one more power of 1 - x.
    LargeX,
    /// The whole change from the order before; at LO, to NLO.
    Order,
}

impl Cause {
    /// Every cause, in the order of a budget's parts.
    pub const ALL: [Self; 6] =
        [Self::Fit, Self::AlphaS, Self::Masses, Self::Scale, Self::LargeX, Self::Order];

    /// The name of its column.
    pub fn name(self) -> &'static str {
        ["fit", "alpha_s", "masses", "scale", "large_x", "order"][self as usize]
    }
}

/// G and its errors at one Q², from [`Extraction::budget`]. Each list has a value for each x.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Budget {
    /// G.
    pub gluon: Vec<f64>,
    /// The larger change of G by each cause's variations; none if they cannot be made.
    pub parts: Vec<(Cause, Option<Vec<f64>>)>,
    /// The parts in quadrature. Beyond LO that leaves out [`Cause::Order`], which is then a correction
    /// that has been made, and no error.
    pub total: Vec<f64>,
    /// Which variations could not be made, and why.
    pub notes: Vec<String>,
}

struct Variations<'a> {
    central: &'a Extraction,
    q2: &'a Decimal,
    x: &'a [f64],
    gluon: &'a [f64],
    notes: Vec<String>,
}

fn times(value: &Decimal, factor: f64) -> Result<Decimal> {
    Decimal::try_from(value.to_f64() * factor)
}

impl Variations<'_> {
    fn gluon_of(&self, extraction: &Extraction) -> Result<Vec<f64>> {
        extraction.at_exactly(self.q2)?.gluon_batch(self.x)
    }

    /// The largest change of G among the `varied` extractions that give one.
    fn largest<const N: usize>(
        &mut self,
        cause: Cause,
        varied: [Result<Extraction>; N],
    ) -> Option<Vec<f64>> {
        let (mut largest, mut failure) = (None, None);
        for extraction in varied {
            match extraction.and_then(|it| self.gluon_of(&it)) {
                Ok(other) => {
                    let largest = largest.get_or_insert_with(|| vec![0.0f64; other.len()]);
                    for ((largest, other), own) in largest.iter_mut().zip(other).zip(self.gluon) {
                        *largest = largest.max((other - own).abs());
                    }
                }
                Err(error) => failure = Some(error),
            }
        }
        self.notes.extend(failure.map(|error| {
            let lack = if largest.is_some() { "is varied to one side only" } else { "is left out" };
            format!("'{}' {lack}: {error}", cause.name())
        }));
        largest
    }

    fn with_alpha_s(&self, reference: &str) -> Result<Extraction> {
        let loops = self.central.order().loops();
        let mu2 = self.q2.to_f64() * self.central.scale().to_f64().powi(2);
        let run =
            |value: &str| format!("{value}@91.2,loops={loops}").parse::<Coupling>()?.alpha_s(mu2);
        let coupling = self.central.coupling().scaled(run(reference)? / run(ALPHA_S[0])?);
        Ok(self.central.clone().with_coupling(coupling))
    }

    fn of_masses(&mut self) -> Option<Vec<f64>> {
        let central = self.central;
        let mut sum = vec![0.0f64; self.x.len()];
        for (quark, share) in MASS_SHARES.iter().enumerate().take(central.scheme().heavy_count()) {
            let with_mass =
                |factor| Ok(central.clone().with_scheme(central.scheme().scaled(quark, factor)?));
            let varied = [1.0 - share, 1.0 + share].map(with_mass);
            add_in_quadrature(&mut sum, &self.largest(Cause::Masses, varied)?);
        }
        if central.has_biased_scheme() {
            let exact =
                central.scheme().to_general_mass().map(|it| central.clone().with_scheme(it));
            let distance = self.largest(Cause::Masses, [exact]);
            add_in_quadrature(&mut sum, distance.as_deref().unwrap_or_default());
        }
        Some(sum)
    }

    /// With the scale times `factor`, or as near to that as gives a gluon.
    fn with_scale(&mut self, factor: f64) -> Result<Extraction> {
        let central = self.central;
        let scaled = |factor| Ok(central.clone().with_scale(times(&central.scale(), factor)?));
        let refusal = |factor| scaled(factor).and_then(|it| self.gluon_of(&it)).err();
        let Some(error) = refusal(factor) else { return scaled(factor) };
        let mut allowed = 1.0;
        let mut refused = factor;
        for _ in 0..SCALE_BISECTIONS {
            let middle = (allowed * refused).sqrt();
            *(if refusal(middle).is_none() { &mut allowed } else { &mut refused }) = middle;
        }
        let end = if factor < 1.0 { "lowest" } else { "highest" };
        self.notes.push(format!(
            "'scale' takes the {end} scale allowed: a factor of {allowed:.3} in place of {factor}, which is refused: {error}"
        ));
        scaled(allowed)
    }

    fn steepened(&self) -> Result<Extraction> {
        let source = self.central.source();
        let model = source.model().ok_or_else(|| {
            Error::argument(source.name(), "is no model, and so has no continuation to vary")
        })?;
        let parts = model.parts();
        let data_end = parts
            .description
            .range
            .as_ref()
            .map(|range| source.known_x(self.q2.to_f64().clamp(range.q2[0], range.q2[1]))[1]);
        let join = parts.starts.get(1).map(|start| (-start).exp());
        let above = data_end.or(join).unwrap_or(LARGE_X);
        Ok(self.central.with_source(model.steepened_above(above)?.into()))
    }

    fn part(&mut self, cause: Cause) -> Option<Vec<f64>> {
        let central = self.central;
        match cause {
            Cause::Fit => None,
            Cause::AlphaS => {
                self.largest(cause, [1, 2].map(|side| self.with_alpha_s(ALPHA_S[side])))
            }
            Cause::Masses => self.of_masses(),
            Cause::Scale => {
                let varied = [0.5, 2.0].map(|factor| self.with_scale(factor));
                self.largest(cause, varied)
            }
            Cause::LargeX => self.largest(cause, [self.steepened()]),
            Cause::Order => {
                self.largest(cause, [Ok(central.at_order(central.order().neighbour()))])
            }
        }
    }
}

fn add_in_quadrature(sum: &mut [f64], part: &[f64]) {
    sum.iter_mut().zip(part).for_each(|(sum, part)| *sum = sum.hypot(*part));
}

impl Extraction {
    /// G at `q2` GeV² and each `x`, with its error from each [`Cause`]. Only the fit's is a standard
    /// deviation; the others are customary variations, made with F2 held as it is.
    ///
    /// ```
    /// use f2gluon::{Extraction, Model, Order};
    ///
    /// let budget = Extraction::new(Model::hera()).with_order(Order::Nlo).budget(20.0, &[1e-3])?;
    /// let (_, of_fit) = &budget.parts[0];
    /// assert!(budget.total[0] > 2.0 * of_fit.as_ref().unwrap()[0]);
    /// # Ok::<(), f2gluon::Error>(())
    /// ```
    ///
    /// # Errors
    /// If G itself cannot be had there. A variation that fails is told in the budget's notes.
    pub fn budget(&self, q2: f64, x: &[f64]) -> Result<Budget> {
        let slice = self.at(q2)?;
        let (gluon, mut of_fit) = (slice.gluon_batch(x)?, slice.batch_errors(Quantity::Gluon, x)?);
        let notes = match (&of_fit, self.source().model()) {
            (None, _) => vec!["'fit' is left out: the model has no covariance".into()],
            (_, None) => vec!["'fit' is the error of the grid's interpolation alone".into()],
            _ => Vec::new(),
        };
        let mut variations =
            Variations { central: self, q2: &q2.try_into()?, x, gluon: &gluon, notes };
        let part = |cause| {
            (cause, if cause == Cause::Fit { of_fit.take() } else { variations.part(cause) })
        };
        let parts = Cause::ALL.map(part).to_vec();
        let mut total = vec![0.0; x.len()];
        for (cause, part) in &parts {
            if *cause != Cause::Order || self.order() == Order::Lo {
                add_in_quadrature(&mut total, part.as_deref().unwrap_or_default());
            }
        }
        let notes = variations.notes;
        Ok(Budget { gluon, parts, total, notes })
    }
}
