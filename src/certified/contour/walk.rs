//! A symbol along a path in s, on rectangles that cover it, and on all that lies further out.

use super::shared::Rectangle;
use crate::{
    Error, Result,
    number::{Complex, Interval, Number, PowerBound},
    physics::{
        Scalars, Symbol, Weights,
        arguments::{ASYMPTOTIC_LOG, FAR_S1_BITS},
        harmonic_sums::HarmonicSums,
    },
};
use std::sync::LazyLock;

pub const PRECISION: u32 = 64;
/// The remainders of the harmonic sums are far below the width of a rectangle.
const SUM_BITS: u32 = 20;
/// A part of a path is halved at most this often.
const MAX_DEPTH: u32 = 16;

static SUMS: LazyLock<HarmonicSums<Interval>> =
    LazyLock::new(|| HarmonicSums::new(PRECISION, Interval::clone));

pub fn undecided() -> Error {
    Error::Undecided("the kernel could not be shown to have no zero where the contour runs".into())
}

/// The ray s = `origin` + (e^l - 1) e^(i (pi/2 + `tilt`)) for l >= 0, with 0 <= `origin` <= 2 and a tilt
/// of at most pi/3.
#[derive(Debug, Clone, Copy)]
pub struct Ray {
    pub origin: f64,
    pub tilt: f64,
}

impl Ray {
    /// From this l on, the arguments have their asymptotic forms.
    const STRAIGHT: f64 = ASYMPTOTIC_LOG + 1.0;

    /// The ends of its first parts, from l = `first` until `far_weights` hold.
    pub fn ends(first: f64) -> impl Iterator<Item = f64> {
        let far = f64::from(1 << FAR_S1_BITS) + 1.0;
        let next = move |&l: &f64| match l < Self::STRAIGHT {
            true => Some((l + 0.75).min(Self::STRAIGHT)),
            false => (l < far).then_some(2.0 * l),
        };
        std::iter::successors(Some(first), next)
    }

    /// The symbol's kernels for l between `from` and `to`.
    pub fn kernels(self, symbol: &Symbol, from: f64, to: f64) -> Result<Vec<Rectangle>> {
        let l = Interval::between(PRECISION, from, to);
        if from < Self::STRAIGHT {
            return kernels(symbol, self.point(&l)?);
        }
        let arguments = SUMS.asymptotic_arguments(self.straight_log(&l)?);
        symbol.kernels_from(&arguments, Complex::real, PRECISION)
    }

    pub fn point(self, l: &Interval) -> Result<Rectangle> {
        let r = l.exp_m1()?;
        let (sin, cos) = l.like(self.tilt).sin_cos();
        Ok(Complex { re: self.origin - &r * sin, im: r * cos })
    }

    /// ln N, where N is e^(l + i (pi/2 + tilt)) times 1 + w with |w| <= 4 e^-l, and |ln(1 + w)| <= 2 |w| from
    /// `STRAIGHT` on.
    pub fn straight_log(self, l: &Interval) -> Result<Rectangle> {
        let bend = (8 * (-l).exp()?).symmetric();
        Ok(Complex { re: l + &bend, im: (l.pi_like()? >> 1) + self.tilt + bend })
    }
}

/// The symbol's kernels on a rectangle in s.
pub fn kernels(symbol: &Symbol, s: Rectangle) -> Result<Vec<Rectangle>> {
    let arguments = SUMS.arguments(&Complex { re: s.re + 1, im: s.im }, SUM_BITS)?;
    symbol.kernels_from(&arguments, Complex::real, PRECISION)
}

/// The symbol where ln |N| >= 2^`FAR_S1_BITS`, as bounds in powers of 1/Re S1.
pub fn far_weights(symbol: &Symbol, scalars: &Scalars) -> Result<Weights<Complex<PowerBound>>> {
    let arguments = SUMS.far_arguments()?;
    let any = &arguments[0].re;
    let real =
        |value: Interval| Complex { im: any.constant(&value.like(0.0)), re: any.constant(&value) };
    let kernels = symbol.kernels_from(&arguments, real, PRECISION)?;
    symbol.weights_from(&kernels, &symbol.scalars(scalars)?, real, PRECISION)
}

/// Covers a path's parameter between the `ends` with ranges that `accept` takes, halving the others.
/// They are offered in rising order. Returns how many it took.
pub fn cover(
    ends: impl IntoIterator<Item = f64>,
    mut accept: impl FnMut(f64, f64) -> bool,
) -> Result<usize> {
    let ends: Vec<f64> = ends.into_iter().collect();
    let mut waiting: Vec<_> = ends.windows(2).rev().map(|pair| (pair[0], pair[1], 0)).collect();
    let mut count = 0;
    while let Some((from, to, depth)) = waiting.pop() {
        if accept(from, to) {
            count += 1;
        } else if depth < MAX_DEPTH {
            let middle = 0.5 * (from + to);
            waiting.extend([(middle, to, depth + 1), (from, middle, depth + 1)]);
        } else {
            return Err(undecided());
        }
    }
    Ok(count)
}

/// Follows the argument of a function along a path that starts on the positive axis. The path comes as
/// rectangles that hold the function's values, each of which meets the one before.
#[derive(Default)]
pub struct Winding {
    /// The argument is within a quarter turn of so many quarter turns.
    quarter_turns: i32,
}

impl Winding {
    /// False, with no change, unless the rectangle lies in the present half-plane or a neighbouring one.
    pub fn follow(&mut self, value: &Rectangle) -> bool {
        let holds = |quarter_turns: &i32| match quarter_turns.rem_euclid(4) {
            0 => value.re.is_positive(),
            1 => value.im.is_positive(),
            2 => value.re.is_negative(),
            _ => value.im.is_negative(),
        };
        let next = [0, 1, -1].map(|turn| self.quarter_turns + turn).into_iter().find(holds);
        next.inspect(|&next| self.quarter_turns = next).is_some()
    }

    /// The whole turns that it has made, if it ends with a positive real part.
    pub fn turns(&self) -> i32 {
        (self.quarter_turns + 1).div_euclid(4)
    }
}
