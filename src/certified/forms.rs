//! H3 enclosed by each of the paper's forms, term by term as printed. They share the Taylor models
//! and S1 with the certified path, but not its operator, nor its way to convolve with a wave.

use super::{Problem, piecewise::PiecewiseTaylor};
use crate::{
    Decimal, Result,
    formula::{Graph, Id, Node},
    model::Inputs,
    number::{Domain, Interval, Number, TaylorModel},
    paper::{Filter, Operator, Ratio, SCALED_CAL_F2},
};

const BITS: u32 = 64;
const PRECISION: u32 = 160;
/// Taylor terms of a wave on a cell; the rest is below 2^-160 for |rate| |radius| <= 1.
const WAVE_TERMS: usize = 42;
/// Cells go on towards a piece's start until the rest is known this well.
const TOLERANCE: f64 = 1e-14;
/// The waves have the rates lambda± = k ± i omega, of modulus 2.
const K: f64 = -1.5;
const OMEGA_SQUARED: f64 = 1.75;

const NOTHING: Filter = Filter { local: [Ratio::ZERO; 2], memory: [Ratio::ZERO; 2] };
const IDENTITY: Filter = Filter { local: [Ratio(1, 1), Ratio::ZERO], ..NOTHING };
/// The first input itself, and S1 of it.
const VALUE: Operator = Operator {
    denominator: [4, 3],
    on_evolution: NOTHING,
    on_f2: IDENTITY,
    under_harmonic: NOTHING,
};
const HARMONIC: Operator = Operator { on_f2: NOTHING, under_harmonic: IDENTITY, ..VALUE };

fn number(value: f64) -> Interval {
    Interval::of(PRECISION, value)
}

fn omega() -> Result<Interval> {
    number(OMEGA_SQUARED).sqrt()
}

/// A kernel at u = `centre` + `radius` t.
type Kernel<'a> = &'a dyn Fn(&Interval, &Interval) -> Result<TaylorModel>;

/// The terms from the n-th on, n = `WAVE_TERMS`, of a series whose k-th is at most `size` (2 `radius`)^k/k!.
/// They fall by half, so they sum to at most twice the first.
fn taylor_remainder(size: &Interval, radius: &Interval) -> Interval {
    let rate = radius.abs() << 1;
    assert!(*rate.hi() <= WAVE_TERMS / 2, "the terms must fall by half");
    (1..=WAVE_TERMS).fold(size << 1, |term, k| term * &rate / k as f64)
}

/// The series whose k-th derivative at the centre is the k-th `next_derivative`, at most `size` 2^k.
fn taylor(
    radius: &Interval,
    size: &Interval,
    mut next_derivative: impl FnMut() -> Interval,
) -> TaylorModel {
    let mut scale = number(1.0);
    let mut coefficients = Vec::new();
    for k in 1..=WAVE_TERMS {
        coefficients.push(next_derivative() * &scale);
        scale = scale * radius / k as f64;
    }
    TaylorModel::from_coefficients(PRECISION, &coefficients)
        .widened(&taylor_remainder(size, radius))
}

/// e^(k u) (`sine` sin(omega u)/omega + `cosine` cos(omega u)).
fn wave(sine: f64, cosine: f64) -> impl Fn(&Interval, &Interval) -> Result<TaylorModel> {
    move |centre, radius| {
        let omega = omega()?;
        let (sin, cos) = (&omega * centre).sin_cos();
        let sine = (sine / &omega)?;
        let mut value = &sine * &sin + cosine * &cos;
        let mut slope = (&sine * cos - cosine * sin) * omega;
        let amplitude = sine.abs() + cosine.abs();
        let oscillation = taylor(radius, &amplitude, || {
            let next_value = std::mem::replace(&mut slope, &value * -OMEGA_SQUARED);
            std::mem::replace(&mut value, next_value)
        });
        Ok(&oscillation * &TaylorModel::line(PRECISION, &(K * centre), &(K * radius)).exp()?)
    }
}

/// (e^(lambda+ u) - e^(lambda- u)) / (lambda+ - lambda-), in complex arithmetic.
fn complex_exponentials(centre: &Interval, radius: &Interval) -> Result<TaylorModel> {
    let omega = omega()?;
    let inverse = omega.recip()?;
    let size = (K * centre).exp()?;
    let (sin, cos) = (&omega * centre).sin_cos();
    let (mut re, mut im) = (&size * cos, &size * sin);
    Ok(taylor(radius, &size, || {
        let value = &im * &inverse;
        (re, im) = (&re * K - &im * &omega, &re * &omega + &im * K);
        value
    }))
}

/// The integral of f(w) `kernel`(v - w) over 0 < w < v.
///
/// No comparison decides where a piece or a cell ends: the part that counts is an interval too.
fn integral(f: &mut PiecewiseTaylor, v: &Interval, kernel: Kernel) -> Result<Interval> {
    let mut sum = number(0.0);
    for (piece, cover) in f.cover(v.doubles().hi, TOLERANCE)?.iter().enumerate() {
        let top = v - &f.mesh().starts()[piece];
        let end = f.mesh().length(piece).map_or(top.clone(), |length| length.min(&top));
        // Half the length of what counts of a range of offsets.
        let radius_of =
            |left: f64, width: f64| (&end - left).positive_part().min(&number(width)) >> 1;
        for cell in &cover.cells {
            let radius = radius_of(cell.left, cell.width);
            let share = &radius / (0.5 * cell.width);
            let series = cell.series.restricted(&(&share - 1), &share);
            let weight = kernel(&(&top - cell.left - &radius), &-&radius)?;
            sum += series.inner_product(&weight, Domain::Whole) * radius;
        }
        let radius = radius_of(0.0, cover.cells.last().expect("a cover has a cell").left);
        let weight = kernel(&(&top - &radius), &radius)?.at(&number(1.0).symmetric());
        let before_the_cells = &cover.rest * weight * (radius << 1);
        sum += before_the_cells;
    }
    Ok(sum)
}

/// d/dx = -(1/x) d/dv.
fn dx(graph: &mut Graph, id: Id) -> Id {
    let slope = graph.derivative(id, &Node::V);
    let x = graph.x();
    let quotient = graph.div(slope, x);
    graph.neg(quotient)
}

fn times_x(graph: &mut Graph, id: Id, power: i32) -> Id {
    let x = graph.x();
    let power = graph.constant(power);
    let factor = graph.pow(x, power);
    graph.mul(factor, id)
}

/// One model at one point.
pub struct Forms<'a> {
    problem: &'a Problem,
    q2: Decimal,
    v: Interval,
}

impl<'a> Forms<'a> {
    pub fn new(problem: &'a Problem, x: &Decimal, q2: &Decimal) -> Result<Self> {
        Ok(Self { problem, q2: q2.clone(), v: -Interval::of(PRECISION, x.exact()).ln()? })
    }

    /// `operator` on F2 and (1/a) dF2/dlnQ², changed by `map`.
    fn cells(
        &self,
        operator: &'static Operator,
        map: impl Fn(&mut Graph, [Id; 2]) -> [Id; 2],
    ) -> Result<PiecewiseTaylor> {
        self.problem.cells(
            operator,
            &Inputs::mapped(&self.problem.model, map),
            &self.problem.theory(&self.q2)?,
            BITS,
        )
    }

    fn function(
        &self,
        operator: &'static Operator,
        map: impl Fn(&mut Graph, [Id; 2]) -> Id,
    ) -> Result<PiecewiseTaylor> {
        self.cells(operator, |graph, pair| [map(graph, pair); 2])
    }

    /// Eqs. (34) and (35). The derivative of calF2 is taken under its integrals.
    pub fn laplace(&self) -> Result<Interval> {
        let mut cal_f2 = self.cells(&SCALED_CAL_F2, |_, pair| pair)?;
        let mut slope = self
            .cells(&SCALED_CAL_F2, |graph, pair| pair.map(|id| graph.derivative(id, &Node::V)))?;
        let local = 3 * cal_f2.at(&self.v)? + slope.at(&self.v)?;
        Ok(0.75 * (local - integral(&mut cal_f2, &self.v, &wave(3.0, 2.0))?))
    }

    /// Eq. (21), where k + 3 = 3/2 and 20 + 12 k = 2.
    pub fn reduced(&self) -> Result<Interval> {
        let v = &self.v;
        let x = (-v).exp()?;
        let mut f2 = self.function(&VALUE, |_, [f2, _]| f2)?;
        let mut evolution = self.function(&VALUE, |_, [_, evolution]| evolution)?;
        // x d/dx of each.
        let f2_slope = &x * self.function(&VALUE, |graph, [f2, _]| dx(graph, f2))?.at(v)?;
        let evolution_slope =
            &x * self.function(&VALUE, |graph, [_, evolution]| dx(graph, evolution))?.at(v)?;
        // The integral of f'(z) ln(z/(z - x)) is -S1[f].
        let mut harmonic = self.function(&HARMONIC, |_, [f2, _]| f2)?;
        let slope_harmonic = self.function(&HARMONIC, |graph, [f2, _]| dx(graph, f2))?.at(v)?;
        let mut curvature_times_log = self.function(&VALUE, |graph, [f2, _]| {
            let slope = dx(graph, f2);
            let curvature = dx(graph, slope);
            let v = graph.node(Node::V);
            let product = graph.mul(curvature, v);
            times_x(graph, product, 1)
        })?;
        let one = |_: &Interval, _: &Interval| Ok(TaylorModel::constant(PRECISION, &number(1.0)));
        let terms = [
            (2.25, evolution.at(v)?),
            (-0.75, evolution_slope),
            (-1.5, integral(&mut evolution, v, &wave(1.5, 1.0))?),
            (-5.0, f2.at(v)?),
            (3.0, f2_slope.clone()),
            (-12.0, -harmonic.at(v)?),
            (4.0, x * (integral(&mut curvature_times_log, v, &one)? - slope_harmonic)),
            (4.0, v * f2_slope),
            (1.0, integral(&mut f2, v, &wave(2.0, 12.0))?),
            (8.0, -integral(&mut harmonic, v, &wave(1.5, 1.0))?),
        ];
        Ok(terms.iter().fold(number(0.0), |sum, (factor, term)| sum + *factor * term))
    }

    /// Eq. (14) put into Eq. (19a), which is Eq. (17), and into Eq. (19b). F2 must be smooth, and
    /// vanish at x = 1 with three derivatives, which are taken under the integrals of calF2.
    pub fn differential(&self) -> Result<[Interval; 2]> {
        let mut cal_g3 = self.cells(&SCALED_CAL_F2, |graph, pair| {
            pair.map(|id| {
                let quotient = times_x(graph, id, -1);
                let third = (0..3).fold(quotient, |id, _| dx(graph, id));
                let scaled = times_x(graph, third, 4);
                let factor = graph.constant((-3, 4));
                graph.mul(factor, scaled)
            })
        })?;
        Ok([
            integral(&mut cal_g3, &self.v, &complex_exponentials)?,
            integral(&mut cal_g3, &self.v, &wave(1.0, 0.0))?,
        ])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::certified::properties::{problem_of, ten};

    #[test]
    fn the_series_of_an_exponential_holds_it_on_a_wide_disc() {
        let mut derivative = number(0.5);
        let series = taylor(&number(5.0), &number(1.0), || {
            derivative *= 2;
            derivative.clone()
        });
        let value = series.at(&number(1.0));
        assert!(value.overlaps(&number(10.0).exp().unwrap()) && value.width() < 1e-8);
    }

    #[test]
    fn a_wave_holds_its_values_on_a_wide_disc() {
        let u = number(-4.0);
        let (sin, cos) = (omega().unwrap() * &u).sin_cos();
        let damping = (K * u).exp().unwrap();
        for (sine, cosine) in [(1.0, 0.0), (0.0, 1.0)] {
            let truth = &damping * ((sine * &sin / omega().unwrap()).unwrap() + cosine * &cos);
            let series = wave(sine, cosine)(&number(0.0), &number(4.0)).unwrap();
            assert!(series.at(&number(-1.0)).overlaps(&truth), "{sine} {cosine}");
        }
    }

    #[test]
    fn an_integral_counts_what_lies_before_the_cells() {
        let problem =
            problem_of("[[piece]]\nup_to = '0.95'\nf2 = 'ln(x)^2'\n[[piece]]\nf2 = 'ln(x)^2'");
        let forms = Forms::new(&problem, &"0.9".parse().unwrap(), &ten()).unwrap();
        let mut f2 = forms.function(&VALUE, |_, [f2, _]| f2).unwrap();
        let one = |_: &Interval, _: &Interval| Ok(TaylorModel::constant(PRECISION, &number(1.0)));
        let found = integral(&mut f2, &forms.v, &one).unwrap();
        assert!(found.overlaps(&(forms.v.powi(3) / 3)) && found.width() < 1e-14);
    }
}
