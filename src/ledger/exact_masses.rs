//! The exact mass terms at complex N, by quadrature in doubles, and what their approximation does to G.
//! It shares no formula with `physics::fusion`, whose header has the functions.

use super::measure::Deviation;
use crate::{
    Extraction, Result,
    number::{Complex, Interval},
    physics::{
        MassiveQuark, Observable, Symbol, Theory, Weights, harmonic_sums::HarmonicSums,
        mass_terms::FUNCTIONS,
    },
};
use num_complex::Complex64;
use std::{array::from_fn, f64::consts::PI};

/// F2's coefficient function, its derivative in ln Q², and F_L's, as in `FUNCTIONS`.
pub type Terms = [Complex64; 3];

/// At z = e^-v/eta, for e = M²/Q².
fn massive(e: f64, v: Complex64) -> Terms {
    let eta = 1.0 + 4.0 * e;
    let z = (-v).exp() / eta;
    let b = (one_less_exp(v) / (1.0 - z)).sqrt();
    let log = 2.0 * (1.0 + b).ln() + (1.0 - z).ln() + v - (4.0 * e / eta).ln();
    let on_log = z * z + (1.0 - z).powi(2) + 4.0 * e * z * (1.0 - 3.0 * z) - 8.0 * (e * z).powi(2);
    let on_b = (8.0 - 4.0 * e) * z * (1.0 - z) - 1.0;
    // e falls as 1/Q².
    let by_e = (4.0 * z * (1.0 - 3.0 * z) - 16.0 * e * z * z) * log - 4.0 * z * (1.0 - z) * b;
    let evolution = on_log / b + on_b * (1.0 / b - b) / 2.0 - e * by_e;
    let fl = 8.0 * b * z * (1.0 - z) - 16.0 * e * z * z * log;
    [2.0 * (on_log * log + on_b * b), 2.0 * evolution, fl]
}

/// Their limits, at z = e^-v.
fn massless(e: f64, v: Complex64) -> Terms {
    let z = (-v).exp();
    let splitting = 2.0 * (z * z + (1.0 - z).powi(2));
    let fl = 8.0 * z * (1.0 - z);
    [splitting * (one_less_exp(v).ln() + v - e.ln()) + 2.0 * fl - 2.0, splitting, fl]
}

/// 1 - e^-v, with its digits for small v.
fn one_less_exp(v: Complex64) -> Complex64 {
    2.0 * (-0.5 * v).exp() * (0.5 * v).sinh()
}

/// The moments of one quark's terms, for Re N >= 1 and Im N >= 0: the trapezoidal rule in ln v, along
/// a ray on which e^(-N v) hardly oscillates.
pub struct ExactTerms(Vec<(Complex64, Terms)>);

impl ExactTerms {
    pub fn new(quarks: &[MassiveQuark]) -> Self {
        const STEP: f64 = 0.2;
        let mut nodes = Vec::new();
        for quark in quarks {
            let e = quark.e.to_f64();
            for k in -220..=18 {
                let v = Complex64::new(STEP * f64::from(k), -PI / 4.0).exp();
                let weight = STEP * v * quark.squared_charge.to_f64();
                nodes.push((v + (4.0 * e).ln_1p(), massive(e, v).map(|it| it * weight)));
                if quark.is_active {
                    nodes.push((v, massless(e, v).map(|it| -it * weight)));
                }
            }
        }
        Self(nodes)
    }

    /// The sum over the quarks of e_h² (C - C°).
    pub fn at(&self, n: Complex64) -> Terms {
        self.0.iter().fold(Terms::default(), |sum, (v, terms)| {
            let power = (-n * v).exp();
            from_fn(|i| sum[i] + power * terms[i])
        })
    }
}

type Double = Complex<[f64; 1]>;

fn double(value: impl Into<Complex64>) -> Double {
    let value = value.into();
    Complex { re: [value.re], im: [value.im] }
}

/// The Laplace transform of x^-`rise` (1 - x)^6.
fn shape(rise: f64, s: Complex64) -> Complex64 {
    720.0 / (0..=6).map(|k| s - rise + f64::from(k)).product::<Complex64>()
}

/// The line Re s = `ABSCISSA`, on which transforms are inverted by the trapezoidal rule.
pub struct Line(Vec<(Complex64, Vec<Double>)>);

impl Line {
    const ABSCISSA: f64 = 0.7;
    const STEP: f64 = 0.15;
    const NODES: u32 = 160;
    /// The test gluons rise as these powers of 1/x, and F2 is this share of each.
    const RISES: [f64; 2] = [0.0, 0.3];
    const F2_SHARE: f64 = 0.13;

    pub fn new() -> Result<Self> {
        let sums = HarmonicSums::new(56, |value: &Interval| [value.approximate()]);
        let node = |k: u32| {
            let s = Complex64::new(Self::ABSCISSA, Self::STEP * (f64::from(k) + 0.5));
            Ok((s, sums.arguments(&double(s + 1.0), 50)?))
        };
        (0..Self::NODES).map(node).collect::<Result<_>>().map(Self)
    }

    /// The largest relative change of a test gluon at these `x`, when F2's slope is made from it with the
    /// exact terms, and it is extracted again with the approximate ones.
    pub fn approximation_error(&self, of: &Extraction, q2: f64, x: &[f64]) -> Result<Deviation> {
        let theory = of.problem()?.theory(&q2.try_into()?)?;
        let changes = self.changes(&theory)?;
        let mut worst = Deviation { value: 0.0, x: x[0], q2 };
        for (rise, &x) in Self::RISES.iter().flat_map(|&rise| x.iter().map(move |x| (rise, x))) {
            let term = |(s, change): &(Complex64, Complex64)| {
                (change * shape(rise, *s) * (-s * x.ln()).exp()).re
            };
            let sum: f64 = changes.iter().map(term).sum();
            let value = sum * Self::STEP / PI / (x.powf(-rise) * (1.0 - x).powi(6));
            if value.is_nan() || value.abs() > worst.size() {
                worst = Deviation { value, x, q2 };
            }
        }
        Ok(worst)
    }

    /// At each node, s and the relative change of the gluon's transform.
    fn changes(&self, theory: &Theory) -> Result<Vec<(Complex64, Complex64)>> {
        let symbol = theory.symbol(Observable::H3, false)?;
        let scalars = theory.rounded_scalars(None)?;
        let charges = scalars.value("E")?.approximate();
        let rounded = symbol.scalars(&scalars)?;
        let rounded: Vec<Double> = rounded.iter().map(|it| double(it.approximate())).collect();
        let exact_terms = ExactTerms::new(&theory.massive);

        let change = |(s, arguments): &(Complex64, Vec<Double>)| {
            let n = s + 1.0;
            let kernels =
                symbol.kernels.bind_rounded(&arguments[0], arguments, double)?.constants();
            // The first coefficient alone is made to give the exact term at this N.
            let first = exact_terms.at(n).map(|term| term * n * (n + 1.0) / charges);
            let exactly = |(name, value): (&String, &Double)| {
                let function = name.trim_end_matches(|last: char| last.is_ascii_digit());
                match FUNCTIONS.iter().position(|&it| it == function) {
                    Some(index) if name.ends_with('0') => double(first[index]),
                    Some(_) => double(0.0),
                    None => *value,
                }
            };
            let exact: Vec<Double> =
                symbol.scalar_names.iter().zip(&rounded).map(exactly).collect();
            let [on_f2, on_slope] = weights(symbol, &kernels, &rounded)?;
            let [exact_on_f2, exact_on_slope] = weights(symbol, &kernels, &exact)?;
            // For a G of 1, whose H3 is N times the sum of the inputs with their weights.
            let h3 = 1.0 / (theory.share.to_f64() * n);
            let slope = (h3 - exact_on_f2 * Self::F2_SHARE) / exact_on_slope;
            Ok((*s, (on_f2 * Self::F2_SHARE + on_slope * slope) / h3 - 1.0))
        };
        self.0.iter().map(change).collect()
    }
}

/// On F2 and on its slope.
fn weights(symbol: &Symbol, kernels: &[Double], scalars: &[Double]) -> Result<[Complex64; 2]> {
    let outputs = symbol.weights.bind_rounded(&kernels[0], &[kernels, scalars].concat(), double)?;
    let on_inputs = Weights::new(outputs.constants()).on_inputs;
    Ok(from_fn(|i| Complex64::new(on_inputs[i].re[0], on_inputs[i].im[0])))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::physics::mass_terms::NODES;

    fn quark(ratio: i32, is_active: bool) -> MassiveQuark {
        MassiveQuark { e: (1, ratio).into(), squared_charge: 1.into(), is_active }
    }

    #[test]
    fn the_quadrature_has_its_reference_values() {
        let table = [
            (2, (1.25, 0.0), (-0.220_954, 0.0), (-1.041_098, 0.0)),
            (2, (2.0, 3.0), (0.886_697, 0.191_824), (-0.051_295, 0.379_561)),
            (20, (3.0, 0.0), (-0.122_422, 0.0), (-0.268_642, 0.0)),
        ];
        let complex = |(re, im)| Complex64::new(re, im);
        for (ratio, n, expected_f2, expected_fl) in table {
            let [f2, _, fl] = ExactTerms::new(&[quark(ratio, true)]).at(complex(n));
            assert!((f2 - complex(expected_f2)).norm() < 1e-6, "{f2}");
            assert!((fl - complex(expected_fl)).norm() < 1e-6, "{fl}");
        }
    }

    #[test]
    fn the_closed_forms_agree_with_the_quadrature() {
        for quark in [quark(1, false), quark(1, true), quark(7, true), quark(5000, true)] {
            let terms = ExactTerms::new(std::slice::from_ref(&quark));
            for (closed, n) in quark.moments(100).unwrap().iter().zip(NODES) {
                let closed = [&closed.f2, &closed.evolution, &closed.fl];
                for (closed, term) in closed.iter().zip(terms.at(n.into())) {
                    assert!((term - closed.approximate()).norm() < 1e-7, "{quark:?} at {n}");
                    assert!(closed.width() < 1e-20);
                }
            }
        }
    }
}
