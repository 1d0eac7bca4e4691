//! From F2 to the gluon: the choices that define an extraction.

mod covariance;
mod flags;
mod response;
mod slice;
mod stored;
mod terms;
mod warnings;

pub use flags::Flags;
pub use slice::Slice;

use crate::{
    Certified, Coupling, Current, Decimal, Error, Model, Order, PdfSet, Result, Scheme, Source,
    certified::{Problem, SharedWork},
    limits,
    physics::{Qcd, Theory},
};
use std::sync::Arc;

/// The fast path's default, and tightest, tolerance.
pub(crate) const DEFAULT_TOLERANCE: f64 = 1e-12;
const MAX_ORDER: usize = 1000;

/// Which series gives the massive G on the fast path, and the order at which it stops.
/// With no order it runs until the tolerance is met.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Series {
    /// Eq. (45), in powers of the shift operators.
    Finite(Option<usize>),
    /// Eq. (49), in powers of their differences from 1.
    Accelerated(Option<usize>),
}

/// How the heavy quarks' shift enters the quark term, Eq. (3).
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Shift {
    /// Not at all, as in Eq. (4).
    None,
    /// By the approximation (9), with eta_b in its b term.
    Approximate,
    /// Exactly, from the charm and bottom of a set.
    FromSet(PdfSet),
}

/// An F2 with a scheme and a coupling. The default is the paper's: its corrected fit, massive charm
/// and bottom, and Eq. (55).
///
/// ```
/// use f2gluon::{Extraction, Model, Scheme};
///
/// let massive = Extraction::default().at(5.0)?;
/// assert!((massive.gluon(1e-4)? - 30.093342550115).abs() < 1e-10);
///
/// let four = Extraction::new(Model::block_durand()).with_scheme(Scheme::massless(4)?).at(5.0)?;
/// assert!((four.gluon(1e-4)? / four.h3(1e-4)? - 0.6).abs() < 1e-15);
/// # Ok::<(), f2gluon::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Extraction {
    pub(crate) source: Source,
    pub(crate) scheme: Scheme,
    pub(crate) coupling: Coupling,
    /// Whether the scheme follows the order, and the coupling both.
    has_default_scheme: bool,
    has_default_coupling: bool,
    qcd: Qcd,
    series: Series,
    shift: Shift,
    tolerance: f64,
    shared: Arc<SharedWork>,
}

impl Default for Extraction {
    fn default() -> Self {
        Self::new(Model::block_durand())
    }
}

impl Extraction {
    /// At the default order and scheme, and with the default coupling unless the source is a set. A
    /// model from a flexible fit brings its own defaults.
    pub fn new(source: impl Into<Source>) -> Self {
        let source = source.into();
        let coupling = source.pdf_set().map(PdfSet::coupling).cloned().unwrap_or_default();
        let (series, shift) = (Series::Finite(None), Shift::None);
        Self {
            has_default_scheme: true,
            has_default_coupling: source.pdf_set().is_none(),
            qcd: Qcd::default(),
            source,
            scheme: Scheme::default(),
            coupling,
            series,
            shift,
            tolerance: DEFAULT_TOLERANCE,
            shared: Arc::default(),
        }
        .with_own_defaults()
    }

    /// With another scheme. Unless a coupling is given or a set brings one, the general-mass scheme
    /// takes the exact solution from 0.118 at 91.2 GeV, with its thresholds at the masses.
    #[must_use]
    pub fn with_scheme(self, scheme: Scheme) -> Self {
        Self { scheme, has_default_scheme: false, ..self }.with_defaults()
    }

    /// With another coupling.
    #[must_use]
    pub fn with_coupling(self, coupling: Coupling) -> Self {
        Self { coupling, has_default_coupling: false, ..self }
    }

    /// At another order in alpha_s. Unless a coupling is given or a set brings one, NLO runs it at two
    /// loops from 0.118 at 91.2 GeV, and NNLO at three. Unless a scheme is given, NNLO takes
    /// [the general-mass one](Scheme::general_mass), and NLO applies Eq. (44) to its H3, which is biased.
    ///
    /// ```
    /// use f2gluon::{Extraction, Order, Scheme};
    ///
    /// let four = Extraction::default().with_scheme(Scheme::massless(4)?).with_coupling("0.22".parse()?);
    /// assert!((four.with_order(Order::Nlo).at(20.0)?.gluon(1e-4)? - 17.0534810157).abs() < 1e-8);
    /// # Ok::<(), f2gluon::Error>(())
    /// ```
    #[must_use]
    pub fn with_order(mut self, order: Order) -> Self {
        self.qcd.order = order;
        self.with_defaults()
    }

    fn with_defaults(mut self) -> Self {
        if self.has_default_scheme {
            self.scheme = self.default_scheme();
        }
        if self.has_default_coupling {
            self.coupling = self.order().default_coupling(&self.scheme);
        }
        self
    }

    /// With the coupling taken at `factor` times Q, from 0.1 to 10. The flavours stay those at Q.
    #[must_use]
    pub fn with_scale(mut self, factor: Decimal) -> Self {
        self.qcd.scale = Some(factor).filter(|factor| *factor.exact() != 1);
        self
    }

    /// For the F2 of another current, which needs leading order and massless quarks.
    #[must_use]
    pub fn with_current(mut self, current: Current) -> Self {
        self.qcd.current = current;
        self
    }

    /// With another series for the massive G.
    #[must_use]
    pub fn with_series(self, series: Series) -> Self {
        Self { series, ..self }
    }

    /// With the heavy quarks' shift in the quark term.
    #[must_use]
    pub fn with_shift(self, shift: Shift) -> Self {
        Self { shift, ..self }
    }

    /// With another tolerance for the fast path, from 1e-12 to 1e-2, relative to max(1, |value|).
    #[must_use]
    pub fn with_tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// The source of F2.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The scheme.
    pub fn scheme(&self) -> &Scheme {
        &self.scheme
    }

    /// The coupling.
    pub fn coupling(&self) -> &Coupling {
        &self.coupling
    }

    /// The order in alpha_s.
    pub fn order(&self) -> Order {
        self.qcd.order
    }

    /// The scale of the coupling over Q.
    pub fn scale(&self) -> Decimal {
        self.qcd.scale.clone().unwrap_or_else(|| Decimal::literal("1"))
    }

    /// The current.
    pub fn current(&self) -> Current {
        self.qcd.current
    }

    fn theory(&self, q2: &Decimal) -> Result<Theory> {
        limits::check_q2(q2)?;
        let set = self.source.pdf_set();
        if set.is_some() && self.current() != Current::Gamma {
            return Err(Error::argument(
                format!("current {}", self.current()),
                "is not supported for a PDF set, whose F2 is built for the photon",
            ));
        }
        let needs_flavours = self.scheme.is_variable() || self.order() != Order::Lo;
        let scheme =
            set.filter(|_| needs_flavours).map(|set| set.scheme(q2.to_f64())).transpose()?;
        Theory::new(
            &self.scheme,
            &self.coupling,
            &self.qcd,
            scheme.as_ref().map(Scheme::flavours),
            q2,
        )
    }

    /// The fast path at `q2` GeV².
    ///
    /// # Errors
    /// If `q2` is not above Lambda² or lies outside a grid, alpha_s is too large for the order, F2 breaks a hypothesis there, or the
    /// choices do not go together.
    pub fn at(&self, q2: f64) -> Result<Slice> {
        let exact = q2
            .try_into()
            .map_err(|_| Error::argument(format!("Q² = {q2}"), "must be a finite number"))?;
        self.at_exactly(&exact)
    }

    /// As `at`, on the right side of a threshold however many digits `q2` has.
    ///
    /// # Errors
    /// As for [`at`](Self::at).
    pub fn at_exactly(&self, q2: &Decimal) -> Result<Slice> {
        if !(DEFAULT_TOLERANCE..=1e-2).contains(&self.tolerance) {
            return Err(Error::argument(
                format!("tolerance {:e}", self.tolerance),
                "must lie between 1e-12 and 1e-2",
            ));
        }
        if let Series::Finite(Some(order)) | Series::Accelerated(Some(order)) = self.series
            && order > MAX_ORDER
        {
            return Err(Error::argument(
                format!("order {order}"),
                format!("must be at most {MAX_ORDER}"),
            ));
        }
        if !matches!(self.shift, Shift::None)
            && (self.series != Series::Finite(None) || self.scheme.masses().is_empty())
        {
            return Err(Error::argument(
                "shift",
                "needs the massive scheme and the whole finite series",
            ));
        }
        Slice::new(self, q2)
    }

    /// The certified path at `q2` GeV², to `digits` digits (1 to 1000).
    ///
    /// # Errors
    /// If the source is no model, a shift or a truncated series is chosen, or `q2` or `digits` is
    /// out of range.
    pub fn certified(&self, q2: &Decimal, digits: u32) -> Result<Certified> {
        Certified::new(self.problem()?, q2, digits)
    }

    pub(crate) fn problem(&self) -> Result<Arc<Problem>> {
        let Some(model) = self.source.model() else {
            let problem =
                "is no formula, so it has no rigorous bound; only a model can be certified";
            return Err(Error::argument(self.source.name(), problem));
        };
        match (&self.shift, self.series) {
            (Shift::None, Series::Finite(None) | Series::Accelerated(None)) => {
                Ok(Arc::new(Problem {
                    model: model.clone(),
                    coupling: self.coupling.clone(),
                    scheme: self.scheme.clone(),
                    qcd: self.qcd.clone(),
                    shared: self.shared.clone(),
                }))
            }
            _ => Err(Error::argument(
                "certification",
                "is not available with a shift or a truncated series",
            )),
        }
    }

    /// Whether H3 is the paper's: of leading order, with no mass terms.
    pub(crate) fn has_paper_kernel(&self) -> bool {
        self.order() == Order::Lo && self.scheme.exact_masses().is_empty()
    }

    /// At another order, in the same scheme.
    pub(crate) fn at_order(&self, order: Order) -> Self {
        self.clone().with_scheme(self.scheme.clone()).with_order(order)
    }

    /// With none of the work that earlier enclosures have left.
    pub(crate) fn afresh(&self) -> Self {
        Self { shared: Arc::default(), ..self.clone() }
    }

    pub(crate) fn with_source(&self, source: Source) -> Self {
        Self { source, ..self.clone() }
    }
}
