//! The moments of photon-gluon fusion into a quark of mass M, at whole and half-whole N, enclosed.
//!
//! With e = M²/Q², eta = 1 + 4e, b² = (1 - eta z)/(1 - z) and L = ln((1 + b)/(1 - b)), the coefficient
//! functions for z < 1/eta are those of Witten, Nucl. Phys. B104 (1976) 445:
//!
//! ```text
//! C2 = 2 [(z² + (1 - z)² + 4e z (1 - 3z) - 8e² z²) L + ((8 - 4e) z (1 - z) - 1) b]
//! CL = 8 z (1 - z) b - 16 e z² L
//! ```
//!
//! In t = ln Q², dL/dt = 1/b and db/dt = (1/b - b)/2. Let I(N) be the moment of 1/((1 - z) b). Then L
//! has the moment I(N)/N, b has I(N) - eta I(N + 1), and 1/b has I(N) - I(N + 1).

use crate::{
    Result,
    number::{Interval, Number},
};

/// Of F2's coefficient function, of its derivative in ln Q², and of F_L's.
#[derive(Debug, Clone)]
pub struct Moments {
    pub f2: Interval,
    pub evolution: Interval,
    pub fl: Interval,
}

/// The complete elliptic integrals K and K - E, by Gauss's arithmetic-geometric mean, which stops at a
/// term below 2^-`bits`.
pub(super) fn elliptic(
    parameter: &Interval,
    complement: &Interval,
    bits: u32,
) -> Result<[Interval; 2]> {
    let mut arithmetic = parameter.like(1.0);
    let mut geometric = complement.sqrt()?;
    // (K - E)/K is the sum of 2^(n-1) c_n², where c_n is half the last gap between the two means.
    let mut sum = parameter >> 1;
    for n in 1.. {
        let half_gap = (&arithmetic - &geometric) >> 1;
        (arithmetic, geometric) =
            ((&arithmetic + &geometric) >> 1, (arithmetic * geometric).sqrt()?);
        let term = half_gap.powi(2) << (n - 1);
        sum += &term;
        if !half_gap.is_positive() || term.magnitude() < -(bits as i32) {
            // Each later term is at most half the one before, since c_(n+1) = c_n²/(4 a_(n+1)).
            sum += term.symmetric();
            break;
        }
    }
    let mean = arithmetic.hull(&geometric);
    let first_kind = (Interval::pi(parameter.precision()) / (mean << 1))?;
    Ok([first_kind.clone(), first_kind * sum])
}

/// One quark at one Q².
pub struct Fusion {
    e: Interval,
    eta: Interval,
    ln_e: Interval,
    /// I(N) and S1(N), for N = 1/2, 1, 3/2 and so on.
    integrals: Vec<Interval>,
    harmonic_sums: Vec<Interval>,
}

/// The place of a whole or half-whole `n` in those lists.
fn place(n: f64) -> usize {
    (2.0 * n) as usize - 1
}

impl Fusion {
    /// For `e` = M²/Q², and moments up to N = `highest`.
    pub fn new(e: Interval, highest: f64) -> Result<Self> {
        let eta = 1 + 4 * &e;
        let root = eta.sqrt()?;
        let ln_e = e.ln()?;
        let ln_2 = Interval::of(e.precision(), rug::float::Constant::Log2);

        let [first_kind, difference] = elliptic(&eta.recip()?, &(4 * &e / &eta)?, e.precision())?;
        let at_one = ((2 * ((&root + 1).ln()? - &ln_2) - &ln_e) / &root)?;
        let at_two = (((1 + &eta) * &at_one / 2 - 1) / &eta)?;
        let mut integrals =
            vec![(2 * first_kind / &root)?, at_one, (2 * difference / &root)?, at_two];
        // The integral of the derivative of z^N (1 - z) b vanishes. A moment takes I up to N + 3.
        let mut n = 0.5;
        while n + 2.0 <= highest + 3.0 {
            let next =
                (n + 0.5) * (1 + &eta) * &integrals[place(n + 1.0)] - n * &integrals[place(n)];
            integrals.push((next / ((n + 1.0) * &eta))?);
            n += 0.5;
        }

        let mut harmonic_sums = vec![2 - 2 * ln_2, e.like(1.0)];
        for twice in 3..=place(highest) + 1 {
            let n = twice as f64 / 2.0;
            harmonic_sums.push(&harmonic_sums[place(n - 1.0)] + e.like(1.0) / n);
        }
        Ok(Self { e, eta, ln_e, integrals, harmonic_sums })
    }

    /// With the exact mass.
    pub fn massive(&self, n: f64) -> Moments {
        let (e, eta) = (&self.e, &self.eta);
        let integral = |n: f64| &self.integrals[place(n)];
        // The moments of 1, z and z² times each function.
        let shifted = |moment: &dyn Fn(f64) -> Interval| [n, n + 1.0, n + 2.0].map(moment);
        let [l, z_l, z2_l] = shifted(&|n| integral(n) / n);
        let b = shifted(&|n| integral(n) - eta * integral(n + 1.0));
        let over_b = shifted(&|n| integral(n) - integral(n + 1.0));

        // C2/2 is the first polynomial times L, plus the second times b.
        let (linear, quadratic) = (4 * e - 2, 2 - e * (12 + 8 * e));
        let first = |[one, z, z2]: [&Interval; 3]| one + &linear * z + &quadratic * z2;
        let second = |[one, z, z2]: &[Interval; 3]| (8 - 4 * e) * (z - z2) - one;
        let [_, z_b, z2_b] = &b;
        let by_polynomials = 4 * e * ((3 + 4 * e) * &z2_l - &z_l + z_b - z2_b);
        let by_functions = first(over_b.each_ref()) + ((second(&over_b) - second(&b)) >> 1);
        Moments {
            f2: (first([&l, &z_l, &z2_l]) + second(&b)) << 1,
            evolution: (by_polynomials + by_functions) << 1,
            fl: 8 * (z_b - z2_b) - 16 * e * z2_l,
        }
    }

    /// Their limits as e -> 0: 2 [(z² + (1 - z)²) ln((1 - z)/(e z)) + 8 z (1 - z) - 1] and 8 z (1 - z).
    pub fn massless(&self, n: f64) -> Moments {
        // The products of these small halves are exact in doubles.
        let fl = self.e.like(8.0) / ((n + 1.0) * (n + 2.0));
        let evolution = &fl * (n * n + n + 2.0) / (4.0 * n);
        let logarithms = &self.ln_e + &self.harmonic_sums[place(n)] + 1;
        let f2 = &fl + self.e.like(2.0) / (n * n) - &evolution * logarithms;
        Moments { f2, evolution, fl }
    }
}
