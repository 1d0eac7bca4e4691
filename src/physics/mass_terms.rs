//! What the masses of charm and bottom add to the gluon's coefficient functions, as rational
//! functions of N. The exact terms cannot be inverted; `docs/method.md` says why.
//!
//! The exact term is the sum over both quarks of e_h² (C - C°), with the massless limit C° left out
//! for a quark that is not active. It is replaced by the sum of c_j phi_j(N) that equals it at each
//! of `NODES`. As in Newton's interpolation, phi_j vanishes at the nodes before the j-th.

use super::fusion::{Fusion, Moments};
use crate::{
    Decimal, Order, Result,
    number::{Interval, Number},
};
use rug::Rational;
use std::ops::RangeInclusive;

/// The N at which the terms are exact.
pub const NODES: [f64; 8] = [1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0, 4.5];
/// phi_0 = 1/(N (N + 1)), and each later function has one more pole, at minus these.
const POLES: [f64; 7] = [2.0, 12.0, 3.0, 4.0, 5.0, 6.0, 7.0];
/// So many terms are the head, which goes into the denominator.
const HEAD: usize = 3;
/// In the equation: what is added to `cg`, its derivative in ln Q², and what is added to `cLg`.
pub const FUNCTIONS: [&str; 3] = ["D", "dD", "DL"];
/// Bits that the recurrence for the moments and the interpolation cancel.
const GUARD_BITS: u32 = 56;

/// The claim `mass-terms-accuracy` holds for these masses of charm and bottom, in GeV.
pub const VALIDATED_MASSES: [RangeInclusive<f64>; 2] = [1.2..=1.7, 4.0..=5.0];
/// It has each quark active above its mass, to within this share of M².
const THRESHOLD_SLACK: f64 = 1e-3;

/// It holds from this Q² on.
pub fn lowest_validated_q2(order: Order) -> f64 {
    match order {
        Order::Lo => 7.0,
        Order::Nlo => 3.5,
        Order::Nnlo => 4.0,
    }
}

pub fn are_validated(masses: &[Decimal]) -> bool {
    masses.iter().zip(VALIDATED_MASSES).all(|(mass, range)| range.contains(&mass.to_f64()))
}

/// A quark with its exact mass, at one Q².
#[derive(Debug, Clone)]
pub struct MassiveQuark {
    /// M²/Q².
    pub e: Rational,
    pub squared_charge: Rational,
    /// Whether the coupling and the kernels count it as a flavour.
    pub is_active: bool,
}

impl MassiveQuark {
    /// Whether it is active just where Q lies above its mass.
    pub fn has_threshold_at_mass(&self) -> bool {
        let e = self.e.to_f64();
        if self.is_active { e <= 1.0 + THRESHOLD_SLACK } else { e >= 1.0 - THRESHOLD_SLACK }
    }

    /// e_h² (C - C°) at each node.
    pub fn moments(&self, precision: u32) -> Result<Vec<Moments>> {
        // The coefficient functions have a term in e², which cancels.
        let cancelled = 2 * Interval::of(precision, &self.e).magnitude().max(0) as u32;
        let precision = precision + cancelled;
        let fusion = Fusion::new(Interval::of(precision, &self.e), NODES[NODES.len() - 1])?;
        let charge = Interval::of(precision, &self.squared_charge);
        let at = |&n: &f64| {
            let Moments { mut f2, mut evolution, mut fl } = fusion.massive(n);
            if self.is_active {
                let limit = fusion.massless(n);
                f2 -= limit.f2;
                evolution -= limit.evolution;
                fl -= limit.fl;
            }
            Moments { f2: f2 * &charge, evolution: evolution * &charge, fl: fl * &charge }
        };
        Ok(NODES.iter().map(at).collect())
    }
}

/// The names of the c_j, as in `dD3`.
pub fn coefficient_names() -> impl Iterator<Item = String> {
    FUNCTIONS.into_iter().flat_map(|name| (0..NODES.len()).map(move |j| format!("{name}{j}")))
}

/// Each of `FUNCTIONS` times N, with its head and its tail; or zeros, if there are no mass terms.
pub fn definitions(has_mass_terms: bool) -> Vec<(String, String)> {
    if !has_mass_terms {
        return FUNCTIONS.map(|name| (name.into(), "0".into())).into();
    }
    let mut all = vec![("phi0".to_owned(), "z*u".to_owned())];
    for (j, (node, pole)) in NODES.iter().zip(POLES).enumerate() {
        all.push((format!("phi{}", j + 1), format!("phi{j}*(1 - {node}*z)/(1 + {pole}*z)")));
    }
    for name in FUNCTIONS {
        let terms: Vec<_> = (0..NODES.len()).map(|j| format!("{name}{j}*phi{j}")).collect();
        let (head, tail) = terms.split_at(HEAD);
        all.push((format!("{name}_head"), head.join(" + ")));
        all.push((format!("{name}_tail"), tail.join(" + ")));
        all.push((name.into(), format!("{name}_head + {name}_tail")));
    }
    all
}

/// The c_j that give these `values` at the nodes. Each step takes the value at one node out of the
/// later ones, and divides them by phi_(j+1)/phi_j.
fn interpolated(values: impl Iterator<Item = Interval>) -> Vec<Interval> {
    let mut rest: Vec<_> = values.zip(NODES).map(|(value, n)| value * (n * (n + 1.0))).collect();
    for (j, (node, pole)) in NODES.iter().zip(POLES).enumerate() {
        let (found, later) = rest.split_at_mut(j + 1);
        for (value, n) in later.iter_mut().zip(&NODES[j + 1..]) {
            *value = (&*value - &found[j]) * (n + pole) / (n - node);
        }
    }
    rest
}

/// The c_j over the sum of squared `charges`, in the order of `coefficient_names`.
pub fn coefficients(
    quarks: &[MassiveQuark],
    charges: &Rational,
    precision: u32,
) -> Result<Vec<Interval>> {
    let precision = precision + GUARD_BITS;
    let by_quark =
        quarks.iter().map(|quark| quark.moments(precision)).collect::<Result<Vec<_>>>()?;
    let scale = Interval::of(precision, charges).recip()?;
    let of = |part: fn(&Moments) -> &Interval| {
        let sum =
            |node| by_quark.iter().fold(scale.like(0.0), |sum, it: &Vec<_>| sum + part(&it[node]));
        interpolated((0..NODES.len()).map(|node: usize| sum(node) * &scale))
    };
    Ok([of(|it| &it.f2), of(|it| &it.evolution), of(|it| &it.fl)].concat())
}
