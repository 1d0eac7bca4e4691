//! That a symbol is analytic and grows slowly in the sector |arg(s - 2)| <= 5 pi/6.
//!
//! Its denominator is analytic there. If it avoids the negative axis all round a region, it winds
//! around zero no times, and so has no zero inside. The symbol is then largest on the boundary too.
//! The region is closed by |N| = e^64; beyond, everything but ln N is within 2^-20 of its limit.

use crate::{
    Error, Result,
    formula::Program,
    number::{Complex, Interval, Number, PowerBound},
    physics::{Symbol, harmonic_sums::HarmonicSums, kernels},
};
use rug::Rational;

pub const VERTEX: f64 = 2.0;
/// The weights are bounded by a constant times |N| to this power.
pub const GROWTH: f64 = 1.0 / 1024.0;
const PRECISION: u32 = 64;
/// Above e^64 + 3.
const FAR: f64 = 1e28;
const MAX_BOXES: usize = 20_000;

type Rectangle = Complex<Interval>;

/// Formulas in the kernels, and in `scalars` after those.
struct Formulas<'a> {
    program: &'a Program,
    scalars: &'a [Interval],
    flavours: usize,
    sums: HarmonicSums<Interval>,
}

impl Formulas<'_> {
    fn of<N: Number>(&self, arguments: &[N], real: impl Fn(&Interval) -> N) -> Result<Vec<N>> {
        let exact = |value: &Rational| real(&Interval::of(PRECISION, value));
        let mut parameters = kernels::PROGRAM.bind(&arguments[0], arguments, exact)?.constants();
        parameters.extend(self.scalars.iter().map(&real));
        Ok(self.program.bind(&arguments[0], &parameters, exact)?.constants())
    }

    /// Covers `path`, for its parameter from `from` to `to`, with rectangles on which the formulas
    /// pass `test`. Returns their number.
    fn walk(
        &self,
        [mut from, to]: [f64; 2],
        bits: u32,
        path: impl Fn(&Interval) -> Result<Rectangle>,
        mut test: impl FnMut(&[Rectangle]) -> bool,
    ) -> Result<usize> {
        let (mut step, mut covered) = (0.1, 0);
        for _ in 0..MAX_BOXES {
            let next = (from + step * from.max(1.0)).min(to);
            let Complex { re, im } = path(&Interval::between(PRECISION, from, next))?;
            let arguments =
                self.sums.arguments(&Complex { re: &re + &re.like(1.0), im }, self.flavours, bits);
            let values =
                arguments.and_then(|arguments| self.of(&arguments, |it| Complex::real(it.clone())));
            if values.is_ok_and(|values| test(&values)) {
                (from, step, covered) = (next, (1.2 * step).min(0.25), covered + 1);
            } else {
                step /= 2.0;
            }
            if from == to {
                return Ok(covered);
            }
            if step < 1e-9 {
                break;
            }
        }
        Err(undecided())
    }

    /// For |N| >= e^64 in the sector, as bounds in powers of 1/Re S1, which is at most 1/64.
    fn far_out(&self) -> Result<Vec<Complex<PowerBound>>> {
        let v = PowerBound::variable(PRECISION, -6);
        let (zero, tiny) = (
            Interval::of(PRECISION, 0),
            Interval::of(PRECISION, 1).symmetric().times_power_of_two(-20),
        );
        let real = |value: &Interval| Complex { re: v.constant(value), im: v.constant(&zero) };
        let near =
            |limit: &Interval| Complex { re: v.within(limit + &tiny), im: v.within(tiny.clone()) };
        let s1 = Complex { re: v.recip()?, im: v.within(zero.like(3.0).symmetric()) };
        let [s2, h2, h3, alternating] = self.sums.limits()?.each_ref().map(near);
        self.of(
            &[near(&zero), s1, s2, h2, h3, alternating, real(&zero.like(self.flavours as f64))],
            real,
        )
    }
}

fn undecided() -> Error {
    Error::Undecided("the kernel could not be shown to have no zero where the contour runs".into())
}

fn avoids_negative_axis(value: &Rectangle) -> bool {
    value.re.is_positive() || !value.im.contains_zero()
}

/// A C such that each weight is at most C |N|^`GROWTH` in the sector. By symmetry, its upper edge is enough.
pub fn bound(symbol: &Symbol, scalars: &[Interval], flavours: usize) -> Result<Interval> {
    let sums = HarmonicSums::new(PRECISION, Interval::clone);
    let formulas = Formulas { program: &symbol.program, scalars, flavours, sums };
    let mut largest = Interval::of(PRECISION, 0);
    let across = largest.like(0.75).sqrt()?;
    let edge = |r: &Interval| {
        Ok(Complex { re: &r.like(VERTEX) - &(r * &across), im: r.clone().times_power_of_two(-1) })
    };
    formulas.walk([0.0, FAR], 12, edge, |values| {
        // A rectangle that comes near zero would make the bound far too large.
        let denominator = &values[symbol.inputs];
        let is_narrow =
            denominator.norm().is_ok_and(|norm| 16.0 * norm.doubles().lo > norm.doubles().hi);
        let passes = avoids_negative_axis(denominator) && is_narrow;
        for weight in values[..symbol.inputs].iter().filter(|_| passes) {
            largest = largest.hull(&(&weight.re.abs() + &weight.im.abs()));
        }
        passes
    })?;

    let values = formulas.far_out()?;
    if !values[symbol.inputs].re.factor().is_positive() {
        return Err(undecided());
    }
    for weight in &values[..symbol.inputs] {
        // Re S1 is below ln |N| + 1, so (Re S1/64)^k is below (6k)^k |N|^GROWTH.
        let [re, im] = [&weight.re, &weight.im].map(|part| {
            let k = (-part.order()).ceil().max(0.0);
            &part.size_at_edge() * &largest.like((6.0 * k).powi(k as i32))
        });
        largest = largest.hull(&(&re + &im));
    }
    Ok(largest.symmetric())
}

/// Encloses that B0 + a B1 has no zero with Re s >= 0, for any alpha_s up to this one. Returns the
/// number of rectangles that it took.
///
/// A zero for some such a is a point where q = 1 + a_max B1/B0 is real and not positive. Outside
/// |s| = 1/8, q avoids that axis on the boundary, and so inside. Within, (s/N) B1/B0 is analytic and
/// has a positive real part, while s/N has none that is negative.
pub fn no_zero_on_the_right(alpha_s: &Rational, flavours: usize) -> Result<usize> {
    let a = Interval::of(PRECISION, alpha_s)
        .divided_by(&Interval::pi(PRECISION).times_power_of_two(2))?;
    let mut scope = kernels::scope(kernels::KERNELS.into_iter().chain(["a"]), &[]);
    let outputs =
        ["1 + a*b1/qg", "(1 - z)*b1/qg"].map(|text| scope.parse(text).expect("a valid formula"));
    let (program, sums) =
        (Program::new(&scope.graph, &outputs), HarmonicSums::new(PRECISION, Interval::clone));
    let formulas = Formulas { program: &program, scalars: &[a], flavours, sums };

    let circle = |angle: &Interval| {
        Complex { re: angle.like(0.0), im: angle.clone() }.exponential()?.scaled(&angle.like(0.125))
    };
    let axis = |y: &Interval| Ok(Complex { re: y.like(0.0), im: y.clone() });
    let rectangles = formulas.walk([0.0, 3.2], 16, circle, |values| values[1].re.is_positive())?
        + formulas.walk([0.0, 1.6], 16, circle, |values| avoids_negative_axis(&values[0]))?
        + formulas.walk([0.125, FAR], 20, axis, |values| avoids_negative_axis(&values[0]))?;
    if formulas.far_out()?[0].re.factor().is_positive() { Ok(rectangles) } else { Err(undecided()) }
}
