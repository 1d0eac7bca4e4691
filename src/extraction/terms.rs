//! Each quantity at one Q², as a sum of curves over shifts.

use super::{Extraction, Series, Shift};
use crate::{
    Decimal, Error, Quantity, Result,
    fast::{Curve, Kernel, Profile, Term, Weighting},
    number::Interval,
    paper::{self, ShiftTerm},
    physics::{Lattice, Observable, Shifted, Theory},
    source::Interpolation,
};
use std::sync::{Arc, OnceLock};

/// Weights below this share of the tolerance are dropped; they also alternate in sign.
const CUTOFF: f64 = 1e-3;

#[derive(Debug)]
pub struct Terms {
    pub extraction: Extraction,
    pub theory: Theory,
    pub profile: Arc<dyn Profile>,
    /// Beyond the paper's kernel, a PDF set's gluon and singlet beside its quarks.
    partons: Option<[Arc<dyn Profile>; 2]>,
    q2: f64,
    v_max: f64,
    h3: Vec<Term>,
    gluon: Vec<Term>,
    /// By observable, built on first use.
    others: [OnceLock<Result<Vec<Term>>>; Observable::COUNT],
}

/// A polynomial in T_c and T_b, divided by (1 + alpha T_c + beta T_b)^`power` for a power up to 2.
fn quotient(
    lattice: Lattice,
    numerator: &[(f64, f64)],
    power: u32,
    reach: f64,
    cutoff: f64,
) -> Vec<Shifted> {
    let identity = Shifted { shift: 0.0, weight: 1.0, order: 0 };
    let inverse = if power == 0 { vec![identity] } else { lattice.finite(reach, 0.01 * cutoff).0 };
    let times = |&(shift, weight): &(f64, f64)| {
        inverse.iter().map(move |term| {
            let multiplicity = if power == 2 { (term.order + 1) as f64 } else { 1.0 };
            Shifted {
                shift: term.shift + shift,
                weight: term.weight * weight * multiplicity,
                ..*term
            }
        })
    };
    numerator.iter().flat_map(times).filter(|term| term.shift <= reach).collect()
}

impl Terms {
    pub fn new(extraction: &Extraction, q2: &Decimal, v_max: f64) -> Result<Self> {
        let (theory, source) = (extraction.theory(q2)?, &extraction.source);
        let mut terms = Self {
            profile: source.profile(q2.to_f64())?,
            partons: if theory.has_paper_kernel() { None } else { source.partons(q2.to_f64())? },
            extraction: extraction.clone(),
            theory,
            q2: q2.to_f64(),
            v_max,
            h3: Vec::new(),
            gluon: Vec::new(),
            others: Default::default(),
        };
        let curves = terms.curves(Observable::H3)?;
        terms.h3 = curves.iter().map(|curve| Term::new(curve, 1.0, None)).collect();
        if terms.theory.heavy.is_empty() {
            let share = rug::Float::with_val(53, &terms.theory.share).to_f64();
            terms.gluon = curves.iter().map(|curve| Term::new(curve, share, None)).collect();
        } else {
            terms.add_massive(&curves)?;
        }
        Ok(terms)
    }

    /// None for an F2 that is the profile itself.
    #[inline]
    pub fn of(&self, quantity: Quantity) -> Result<&[Term]> {
        let build = || {
            let is_scaled = quantity == Quantity::CalF2 && self.partons.is_none();
            let factor = if is_scaled { self.theory.inverse_a.recip() } else { 1.0 };
            Ok(self
                .curves(quantity.observable())?
                .iter()
                .map(|curve| Term::new(curve, factor, None))
                .collect())
        };
        match quantity {
            Quantity::H3 => Ok(&self.h3),
            Quantity::Gluon => Ok(&self.gluon),
            Quantity::F2 if self.partons.is_none() => Ok(&[]),
            _ => self.others[quantity.observable() as usize]
                .get_or_init(build)
                .as_deref()
                .map_err(Clone::clone),
        }
    }

    /// The curves whose sum is `observable`.
    fn curves(&self, observable: Observable) -> Result<Vec<Arc<Curve>>> {
        let tolerance = self.extraction.tolerance;
        let curve = |kernel, profile: &Arc<dyn Profile>| {
            Curve::new(kernel, profile.clone(), self.theory.inverse_a, tolerance, self.v_max)
        };
        match (observable, &self.partons) {
            (Observable::H3, _) if self.theory.has_paper_kernel() => {
                return Ok(vec![curve(Kernel::Filters(&paper::H3), &self.profile)]);
            }
            (Observable::CalF2, None) => {
                return Ok(vec![curve(Kernel::Filters(&paper::SCALED_CAL_F2), &self.profile)]);
            }
            _ if matches!(self.extraction.shift, Shift::None) => {}
            _ => {
                return Err(Error::argument(
                    "shift",
                    "is supported only for H3 and G at leading order",
                ));
            }
        }
        let (profiles, set_flavours) =
            match (observable, &self.partons, self.extraction.source.pdf_set()) {
                (Observable::Singlet, ..) => {
                    let [slope, evolution_slope] =
                        self.extraction.source.slope_profiles(self.q2)?;
                    (vec![(slope, [Some(0), Some(1)]), (evolution_slope, [None, Some(2)])], None)
                }
                (_, Some([gluon, singlet]), Some(set)) => {
                    let profiles = [&self.profile, gluon, singlet].into_iter().cloned();
                    let inputs = (0..3).map(|k| [Some(2 * k), Some(2 * k + 1)]);
                    (profiles.zip(inputs).collect(), Some(set.scheme(self.q2)?.flavours()))
                }
                _ => (vec![(self.profile.clone(), [Some(0), Some(1)])], None),
            };
        let symbol = self.theory.symbol(observable, set_flavours.is_some())?;
        let scalars = symbol.scalars(&self.theory.rounded_scalars(set_flavours)?)?;
        let scalars: Vec<f64> = scalars.iter().map(Interval::approximate).collect();
        let used = profiles
            .iter()
            .filter(|(_, inputs)| inputs.iter().flatten().any(|&input| input < symbol.inputs));
        let weighting = |inputs| Weighting { symbol, scalars: scalars.clone(), inputs };
        Ok(used
            .map(|(profile, inputs)| curve(Kernel::Contour(weighting(*inputs)), profile))
            .collect())
    }

    /// G by Eq. (44) from the curves of H3, and the shift in the quark term.
    fn add_massive(&mut self, curves: &[Arc<Curve>]) -> Result<()> {
        let Extraction { series, tolerance, .. } = self.extraction;
        let (cutoff, heavy) = (CUTOFF * tolerance, &self.theory.heavy);
        let lattice = Lattice::new(heavy);
        let shifts = move |reach: f64| match series {
            Series::Finite(order) => {
                let mut terms = lattice.finite(reach, cutoff).0;
                terms.retain(|term| order.is_none_or(|order| term.order <= order));
                terms
            }
            Series::Accelerated(order) => {
                // Eq. (48) converges with the ratio 2 (alpha' + beta') at worst.
                let sum = lattice.charm.weight + lattice.bottom.weight;
                let enough =
                    ((10.0 * cutoff).ln() / (2.0 * sum / (1.0 + sum)).ln()).ceil() as usize;
                lattice.accelerated(reach, cutoff, order.unwrap_or(enough))
            }
        };
        self.gluon =
            curves.iter().map(|curve| Term::new(curve, 1.0, Some(Box::new(shifts)))).collect();

        // Shifts commute with the quark term, so they can act on its result.
        let mut add = |profile: Arc<dyn Profile>, numerator: Vec<(f64, f64)>, power: u32| {
            let quark_term =
                Curve::new(Kernel::Filters(&paper::H3), profile, 0.0, tolerance, self.v_max);
            for (list, power) in [(&mut self.h3, power), (&mut self.gluon, power + 1)] {
                let numerator = numerator.clone();
                let shifts = move |reach: f64| quotient(lattice, &numerator, power, reach, cutoff);
                list.push(Term::new(&quark_term, 1.0, Some(Box::new(shifts))));
            }
        };
        match &self.extraction.shift {
            Shift::None => {}
            Shift::Approximate => {
                let present =
                    paper::SHIFT_BRACKET.iter().filter(|term| term.bottom == 0 || heavy.len() > 1);
                let term = |term: &ShiftTerm| {
                    let shift = lattice.shift(term.charm, term.bottom);
                    (shift, term.coefficient.to_f64() * (-shift).exp())
                };
                add(self.profile.clone(), present.map(term).collect(), 1);
            }
            Shift::FromSet(set) => {
                // Eq. (3): x q(eta x) is (eta x) q(eta x) / eta.
                let shifts = [lattice.charm.shift, lattice.bottom.shift];
                for (grid, &shift) in set.heavy().iter().zip(&shifts[..heavy.len()]) {
                    let part = grid.profile(self.q2, Interpolation::Quintic)?;
                    add(Arc::new(part), vec![(shift, (-shift).exp()), (0.0, -1.0)], 0);
                }
            }
        }
        Ok(())
    }
}
