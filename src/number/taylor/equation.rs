//! The linear system y' = r (z - d1 y + u1), z' = r (u0 - d0 y), from y = z = 0 at t = 0.
//!
//! For r = 1 its Laplace transform is y = (u0 + s u1) / (d0 + d1 s + s²). It is solved approximately
//! by its recurrence, and the error is bounded from the residual.

use super::{TaylorModel, add_abs, pool, shift_up};
use crate::{
    Result,
    number::{Interval, Number},
};
use rug::{Assign, Integer, float::Round};

/// These hide the recurrence's rounding from the growth of errors, which is bounded pessimistically.
const GUARD_BITS: i32 = 20;
/// The recurrence ends once the slopes have no more bits than this.
const NOISE_BITS: u32 = 6;
/// The precision in which errors are bounded.
const ERROR_PRECISION: u32 = 32;

/// One thing for each of the two equations. Of the drives, u1 is that of y, and u0 that of z.
#[derive(Debug, Clone, Copy)]
pub struct State<T> {
    pub y: T,
    pub z: T,
}

impl<T> State<T> {
    pub fn each_ref(&self) -> State<&T> {
        State { y: &self.y, z: &self.z }
    }

    pub fn map<U>(self, function: impl Fn(T) -> U) -> State<U> {
        State { y: function(self.y), z: function(self.z) }
    }
}

/// d0 + d1 s + s², whose zeros have Re s <= -1 and |s| <= 2. Every bound on the system assumes that.
#[derive(Debug, Clone, Copy)]
pub struct Quadratic {
    d0: i32,
    d1: i32,
}

impl Quadratic {
    /// From the coefficients of 1 and of s.
    pub fn new([d0, d1]: [i32; 2]) -> Self {
        // Complex zeros have Re s = -d1/2 and |s|² = d0. Real ones lie between -2 and -1 if the
        // vertex does, and the values at both ends are not negative.
        let at = |s: i32| d0 + d1 * s + s * s;
        let is_damped = (2..=4).contains(&d1) && d0 <= 4 && at(-1) >= 0 && at(-2) >= 0;
        assert!(is_damped, "the zeros must have Re s <= -1 and |s| <= 2");
        Self { d0, d1 }
    }

    pub fn d0(self) -> i32 {
        self.d0
    }

    pub fn d1(self) -> i32 {
        self.d1
    }

    /// y' and z' for r = 1, with no drive.
    pub fn free_slopes(self, State { y, z }: &State<Interval>) -> State<Interval> {
        State { y: z - y * self.d1, z: y * -self.d0 }
    }
}

/// Polynomials that nearly solve the system, in units of 2^`exponent`.
pub(super) struct Approximation {
    pub terms: State<Vec<Integer>>,
    /// The norm of what they leave over in both equations, each integrated from 0 to t.
    pub residual: Integer,
}

impl Approximation {
    pub fn new(drive: State<&TaylorModel>, poles: Quadratic, r: &Interval, exponent: i32) -> Self {
        let shift = |u: &TaylorModel| if u.is_zero() { 0 } else { exponent - u.exponent };
        let shifts = drive.map(shift);
        let mut rate_bits = (drive.z.precision as i32 - r.magnitude()) as u32;
        let (mut rate, rate_error) = r.to_fixed(-(rate_bits as i32));
        if rate_error == 0 {
            let spare = rate.find_one(0).unwrap_or(0).min(rate_bits);
            rate >>= spare;
            rate_bits -= spare;
        }

        let length = drive.y.terms.len().max(drive.z.terms.len());
        let mut terms = drive.map(|_| Vec::with_capacity(length + 8));
        terms.y.push(Integer::new());
        terms.z.push(Integer::new());
        // The norm of the brackets that r multiplies.
        let mut brackets = Integer::new();
        let mut input = Integer::new();
        let cut_off = loop {
            let k = terms.y.len() - 1;
            let for_y = pool::integer(&terms.y[k] * -poles.d1) + &terms.z[k];
            let for_z = pool::integer(&terms.y[k] * -poles.d0);
            if k >= length && for_y.significant_bits().max(for_z.significant_bits()) <= NOISE_BITS {
                break for_y.abs() + for_z.abs();
            }
            let mut integrated = |mut bracket: Integer, u: &TaylorModel, shift: i32| {
                if let Some(term) = u.terms.get(k) {
                    input.assign(term >> shift);
                    bracket += &input;
                }
                add_abs(&mut brackets, &bracket);
                ((bracket * &rate) >> rate_bits) / (k as u32 + 1)
            };
            terms.y.push(integrated(for_y, drive.y, shifts.y));
            terms.z.push(integrated(for_z, drive.z, shifts.z));
        };

        // A drive is off by its own error, and by a unit for each term that is shifted.
        let drive_error = |u: &TaylorModel| shift_up(u.error.clone(), shift(u)) + u.terms.len();
        let left_out = drive_error(drive.y) + drive_error(drive.z) + cut_off;
        let scaled = left_out * (rate + &rate_error) + rate_error * brackets;
        // A shift and then a division lose less than a unit together.
        let rounding = terms.y.len() + terms.z.len();
        Self { terms, residual: shift_up(scaled, rate_bits) + rounding }
    }
}

/// Bounds on the errors of y and z, from the norm of the residuals p and q of their equations.
///
/// In Laplace space the error of y is (s² p + s q) / (d0 + d1 s + s²). With zeros in |s| <= 2, the
/// coefficient of s^-j in s²/(d0 + d1 s + s²) is at most (j + 1) 2^j, and j integrals have the norm
/// r^j/j!. These sum to (1 + 2r) e^(2r), and the factor of q to less. The error of z is q, less d0
/// times the integral of that of y.
pub(super) fn errors(residual: &Integer, poles: Quadratic, r: &Interval) -> Result<State<Integer>> {
    let residual = Interval::of(ERROR_PRECISION, residual);
    let r = Interval::of(ERROR_PRECISION, Interval::of(ERROR_PRECISION, r.hi()).hi());
    let twice = &r << 1;
    let y = (&twice + 1) * twice.exp()? * &residual;
    let z = r * poles.d0 * &y + residual;
    let ceiling = |bound: Interval| bound.hi().to_integer_round(Round::Up).expect("finite").0;
    Ok(State { y, z }.map(ceiling))
}

impl TaylorModel {
    /// The solution, for the points of `r` that are not negative.
    pub fn driven(drive: State<&Self>, poles: Quadratic, r: &Interval) -> Result<State<Self>> {
        assert!(*r.hi() >= 0, "the error bound needs r >= 0");
        let precision = drive.z.precision;
        let live = [drive.y, drive.z].into_iter().filter(|series| !series.is_zero());
        let Some(exponent) = live.map(|series| series.exponent - GUARD_BITS).max() else {
            return Ok(drive.map(|_| Self::zero(precision)));
        };
        let Approximation { terms, residual } = Approximation::new(drive, poles, r, exponent);
        let errors = errors(&residual, poles, r)?;
        Ok(State {
            y: Self::new(terms.y, errors.y, exponent, precision),
            z: Self::new(terms.z, errors.z, exponent, precision),
        })
    }
}
