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
    number(1.75).sqrt()
}

/// A kernel at u = `centre` + `radius` t.
type Kernel<'a> = &'a dyn Fn(&Interval, &Interval) -> Result<TaylorModel>;

/// The series whose k-th derivative at the centre is `derivative(k)`, which is at most `bound` 2^k.
fn taylor(
    radius: &Interval,
    bound: &Interval,
    mut derivative: impl FnMut(usize) -> Interval,
) -> Result<TaylorModel> {
    let (mut scale, mut coefficients) = (number(1.0), Vec::new());
    for k in 0..WAVE_TERMS {
        coefficients.push(&derivative(k) * &scale);
        scale = (&scale * radius).divided_by(&number(k as f64 + 1.0))?;
    }
    let rest = (&scale * bound).times_power_of_two(WAVE_TERMS as i32 + 1);
    Ok(TaylorModel::from_coefficients(PRECISION, &coefficients).widened(&rest))
}

/// e^(k u) (`sine` sin(omega u)/omega + `cosine` cos(omega u)), with k = -3/2.
fn wave(sine: f64, cosine: f64) -> impl Fn(&Interval, &Interval) -> Result<TaylorModel> {
    move |centre, radius| {
        let omega = omega()?;
        let (sin, cos) = (&omega * centre).sin_cos();
        let (a, b) = (number(sine).divided_by(&omega)?, number(cosine));
        let mut pair = [&(&a * &sin) + &(&b * &cos), &(&(&a * &cos) - &(&b * &sin)) * &omega];
        let oscillation = taylor(radius, &(&a.abs() + &b.abs()), |_| {
            pair = [pair[1].clone(), &pair[0] * &number(-1.75)];
            &pair[1] * &Interval::of(PRECISION, &rug::Rational::from((-4, 7)))
        })?;
        let k = number(-1.5);
        Ok(&oscillation * &TaylorModel::line(PRECISION, &(&k * centre), &(&k * radius)).exp()?)
    }
}

/// (e^(lambda+ u) - e^(lambda- u)) / (lambda+ - lambda-), in complex arithmetic.
fn complex_exponentials(centre: &Interval, radius: &Interval) -> Result<TaylorModel> {
    let (k, omega) = (number(-1.5), omega()?);
    let (size, (sin, cos)) = ((&k * centre).exp()?, (&omega * centre).sin_cos());
    let inverse = omega.recip()?;
    let (mut re, mut im) = (&size * &cos, &size * &sin);
    taylor(radius, &size, |_| {
        let value = &im * &inverse;
        (re, im) = (&(&re * &k) - &(&im * &omega), &(&re * &omega) + &(&im * &k));
        value
    })
}

/// The integral of f(w) `kernel`(v - w) over 0 < w < v.
fn integral(f: &mut PiecewiseTaylor, v: &Interval, kernel: Kernel) -> Result<Interval> {
    let mut sum = number(0.0);
    for (piece, cover) in f.cover(v.doubles().hi, 1e-14)?.iter().enumerate() {
        let (start, top) = (&f.mesh().starts()[piece], v - &f.mesh().starts()[piece]);
        let end = f.mesh().length(piece).filter(|length| length.hi() < top.lo()).unwrap_or(top);
        for cell in &cover.cells {
            let (left, mut radius, mut series) =
                (number(cell.left), number(0.5 * cell.width), cell.series.clone());
            if *end.hi() < cell.left + cell.width {
                let share = (&end - &left).divided_by(&number(cell.width))?;
                series = series.restricted(&(&share - &number(1.0)), &share);
                radius = &radius * &share;
            }
            let distance = &(v - start) - &(&left + &radius);
            sum = &sum
                + &(&series.inner_product(&kernel(&distance, &-&radius)?, Domain::Whole) * &radius);
        }
        let radius = number(0.5 * cover.cells[cover.cells.len() - 1].left);
        let weight = kernel(&(&(v - start) - &radius), &radius)?.at(&number(1.0).symmetric());
        sum = &sum + &(&(&cover.rest * &weight) * &radius).times_power_of_two(1);
    }
    Ok(sum)
}

/// d/dx = -(1/x) d/dv.
fn dx(graph: &mut Graph, id: Id) -> Id {
    let (slope, x) = (graph.derivative(id, &Node::V), graph.x());
    let quotient = graph.div(slope, x);
    graph.neg(quotient)
}

fn times_x(graph: &mut Graph, id: Id, power: i32) -> Id {
    let (x, power) = (graph.x(), graph.constant(power));
    let factor = graph.pow(x, power);
    graph.mul(factor, id)
}

/// One model at one point, whose x must lie clear of the joins and the cells' ends.
pub struct Forms<'a> {
    problem: &'a Problem,
    q2: Decimal,
    v: Interval,
}

impl<'a> Forms<'a> {
    pub fn new(problem: &'a Problem, x: &Decimal, q2: &Decimal) -> Result<Self> {
        Ok(Self { problem, q2: q2.clone(), v: -&Interval::of(PRECISION, x.exact()).ln()? })
    }

    /// `operator` on F2 and a dF2/dlnQ², changed by `map`.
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
        let local = &(&number(3.0) * &cal_f2.at(&self.v)?) + &slope.at(&self.v)?;
        Ok(&number(0.75) * &(&local - &integral(&mut cal_f2, &self.v, &wave(3.0, 2.0))?))
    }

    /// Eq. (21), where k + 3 = 3/2 and 20 + 12 k = 2.
    pub fn reduced(&self) -> Result<Interval> {
        let (v, x) = (&self.v, (-&self.v).exp()?);
        let (mut f2, mut evolution) =
            (self.function(&VALUE, |_, [f2, _]| f2)?, self.function(&VALUE, |_, [_, e]| e)?);
        let slope = |i: usize| {
            Ok::<_, crate::Error>(
                &x * &self.function(&VALUE, |graph, pair| dx(graph, pair[i]))?.at(v)?,
            )
        };
        // The integral of f'(z) ln(z/(z - x)) is -S1[f].
        let mut harmonic = self.function(&HARMONIC, |_, [f2, _]| f2)?;
        let slope_harmonic = self.function(&HARMONIC, |graph, [f2, _]| dx(graph, f2))?.at(v)?;
        let mut curvature_times_log = self.function(&VALUE, |graph, [f2, _]| {
            let slope = dx(graph, f2);
            let (curvature, v) = (dx(graph, slope), graph.node(Node::V));
            let product = graph.mul(curvature, v);
            times_x(graph, product, 1)
        })?;
        let one = |_: &Interval, _: &Interval| Ok(TaylorModel::constant(PRECISION, &number(1.0)));
        let terms = [
            (2.25, evolution.at(v)?),
            (-0.75, slope(1)?),
            (-1.5, integral(&mut evolution, v, &wave(1.5, 1.0))?),
            (-5.0, f2.at(v)?),
            (3.0, slope(0)?),
            (-12.0, -&harmonic.at(v)?),
            (4.0, &x * &(&integral(&mut curvature_times_log, v, &one)? - &slope_harmonic)),
            (4.0, v * &slope(0)?),
            (1.0, integral(&mut f2, v, &wave(2.0, 12.0))?),
            (8.0, -&integral(&mut harmonic, v, &wave(1.5, 1.0))?),
        ];
        Ok(terms.iter().fold(number(0.0), |sum, (factor, term)| &sum + &(&number(*factor) * term)))
    }

    /// Eq. (14) put into Eq. (19a), which is Eq. (17), and into Eq. (19b). F2 must be smooth, and
    /// vanish at x = 1 with three derivatives, which are taken under the integrals of calF2.
    pub fn differential(&self) -> Result<[Interval; 2]> {
        let mut cal_g3 = self.cells(&SCALED_CAL_F2, |graph, pair| {
            pair.map(|id| {
                let quotient = times_x(graph, id, -1);
                let third = (0..3).fold(quotient, |id, _| dx(graph, id));
                let (scaled, factor) = (times_x(graph, third, 4), graph.constant((-3, 4)));
                graph.mul(factor, scaled)
            })
        })?;
        Ok([
            integral(&mut cal_g3, &self.v, &complex_exponentials)?,
            integral(&mut cal_g3, &self.v, &wave(1.0, 0.0))?,
        ])
    }
}
