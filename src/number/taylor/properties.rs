//! At low precision, where a missing error term would show, each operation's error must cover the
//! distance to the same operation on one function that it stands for, done at high precision.

use super::{
    Domain, Quadratic, State, TaylorModel,
    elementary::exp_bits,
    equation::{Approximation, errors},
    norm,
};
use crate::{
    Result,
    number::{Interval, Number},
    paper::Ratio,
    testing::config,
};
use proptest::prelude::*;
use rug::{Integer, Rational};

const FINE: u32 = 260;

/// A series with an error, and a function within it whose whole error sits in one term.
fn pair() -> impl Strategy<Value = [TaylorModel; 2]> {
    let coefficients = prop::collection::vec(-1.0..1.0f64, 1..25);
    let error = prop_oneof![
        Just(0.0),
        (-30..-8i32, any::<bool>()).prop_map(|(e, up)| 2f64.powi(e) * if up { 1.0 } else { -1.0 })
    ];
    (20..90u32, coefficients, 0.02..0.3f64, error, 0..12usize, -12..2i32).prop_map(
        |(precision, mut values, ratio, error, place, scale)| {
            values.resize(values.len().max(place + 1), 0.0);
            values[0] = 1.5 + 0.5 * values[0];
            let number = |value: f64| Interval::of(FINE, value).times_power_of_two(scale);
            let mut coefficients: Vec<Interval> =
                (0..).zip(values).map(|(k, value)| number(value * ratio.powi(k))).collect();
            let rough =
                TaylorModel::from_coefficients(precision, &coefficients).widened(&number(error));
            coefficients[place] = &coefficients[place] + &number(error);
            [rough, TaylorModel::from_coefficients(FINE, &coefficients)]
        },
    )
}

fn covers(rough: &TaylorModel, fine: &TaylorModel) -> bool {
    let unit = rough.exponent.min(fine.exponent);
    let scaled = |series: &TaylorModel, value: Option<&Integer>| {
        value.cloned().unwrap_or_default() << (series.exponent - unit)
    };
    let gap = |k| scaled(rough, rough.terms.get(k)) - scaled(fine, fine.terms.get(k));
    let gaps: Vec<Integer> = (0..rough.terms.len().max(fine.terms.len())).map(gap).collect();
    norm(&gaps) <= scaled(rough, Some(&rough.error)) + scaled(fine, Some(&fine.error))
}

fn number(value: f64) -> Interval {
    Interval::of(FINE, value)
}

fn integral(from: f64, to: f64, function: impl FnMut(f64) -> f64) -> f64 {
    gauss_quad::GaussLegendre::new(30.try_into().unwrap()).integrate(from, to, function)
}

fn driven(u0: &TaylorModel, u1: &TaylorModel, d0: i32, r: &Interval) -> State<TaylorModel> {
    TaylorModel::driven(State { y: u1, z: u0 }, Quadratic::new([d0, 3]), r).unwrap()
}

type Operation<'a> = &'a dyn Fn(&TaylorModel, &TaylorModel) -> Result<TaylorModel>;

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn errors_cover_the_truth_and_stay_small(a in pair(), b in pair(), share in 0.01..0.5f64, radius in 0.01..2.0f64) {
        let (theta, r) = (number(share).divided_by(&number(1.01)).unwrap(), number(radius));
        let constant = |value: Interval| Ok(TaylorModel::constant(FINE, &value));
        let operations: [Operation; 20] = [
            &|a, b| Ok(TaylorModel::weighted_sum(&[(Ratio(-9, 4), a), (Ratio(16, 3), b)])),
            &|a, b| a.add(b),
            &|a, b| a.mul(b),
            &|a, _| a.recip(),
            &|a, _| a.exp(),
            &|a, _| a.exp_m1(),
            &|a, _| a.ln(),
            &|a, _| Ok(a.integral()),
            &|a, _| Ok(a.shrunk_with_slope().1),
            &|a, _| Ok(a.rescaled(&theta)),
            &|a, _| Ok(a.restricted(&(&theta - &number(1.0)), &theta)),
            &|a, _| Ok(a.harmonic_weighted(&theta)),
            &|a, _| Ok(a.divided_difference_integral(&theta)),
            &|a, b| Ok(a.volterra(b)),
            &|a, b| Ok(a.convolved(b, &theta, Domain::Whole)),
            &|a, b| Ok(a.convolved(b, &theta, Domain::Left)),
            &|a, b| constant(a.inner_product(b, Domain::Left)),
            &|a, _| constant(a.at(&theta)),
            &|a, b| Ok(driven(a, b, 4, &r).y),
            &|a, b| Ok(driven(a, b, 2, &r).z),
        ];
        let relative = |series: &TaylorModel| series.split().1.doubles().hi / series.bound().doubles().hi + 0.5f64.powi(series.precision as i32);
        for (index, operation) in operations.iter().enumerate() {
            if let (Ok(rough), Ok(fine)) = (operation(&a[0], &b[0]), operation(&a[1], &b[1])) {
                prop_assert!(covers(&rough, &fine), "operation {index}");
                let size = [&a[0], &b[0], &rough].iter().fold(1.0, |size: f64, series| size.max(series.bound().doubles().hi));
                prop_assert!(rough.split().1.doubles().hi < 1e5 * size * (relative(&a[0]) + relative(&b[0])), "operation {index}");
            }
        }
    }

    #[test]
    fn operations_compute_what_they_say(a in pair(), b in pair(), t in -1.0..1.0f64, share in 0.05..0.5f64) {
        let ([_, a], [_, b]) = (a, b);
        // A zero within twice the disc is refused by design. Too many such cases fail the test.
        prop_assume!(a.recip().is_ok());
        let at = |series: &TaylorModel, t: f64| series.at(&number(t)).approximate();
        let (f, g, theta) = (|t| at(&a, t), |t| at(&b, t), number(share));
        let State { y, z } = driven(&a, &b, 4, &theta);
        let cases = [
            (&a * &b, f(t) * g(t)),
            (TaylorModel::weighted_sum(&[(Ratio(-9, 4), &a), (Ratio(16, 3), &b)]), 16.0 / 3.0 * g(t) - 2.25 * f(t)),
            (a.exp().unwrap(), f(t).exp()),
            (a.exp_m1().unwrap(), f(t).exp_m1()),
            (a.recip().unwrap(), 1.0 / f(t)),
            (a.ln().unwrap(), f(t).ln()),
            (a.shrunk_with_slope().1.integral(), f(TaylorModel::SHRINK * t) - f(0.0)),
            (a.restricted(&number(0.5), &theta), f(0.5 + share * t)),
            (a.volterra(&b), integral(0.0, t, |u| f(u) * g(t - u))),
            (a.convolved(&b, &theta, Domain::Whole), integral(-1.0, 1.0, |u| f(u) * g(share * t - (1.0 - share) * u))),
            (a.convolved(&b, &theta, Domain::Left), integral(-1.0, 0.0, |u| f(u) * g(share * t - (1.0 - share) * u))),
            (
                a.harmonic_weighted(&theta) + &a.divided_difference_integral(&theta),
                integral(-1.0, share * t, |u| (f(share * t) - f(u)) / (share * t - u)),
            ),
            (y.clone(), share * integral(0.0, t, |u| at(&z, u) - 3.0 * at(&y, u) + g(u))),
            (z.clone(), share * integral(0.0, t, |u| f(u) - 4.0 * at(&y, u))),
        ];
        for (index, (series, expected)) in cases.iter().enumerate() {
            prop_assert!((at(series, t) - expected).abs() < 1e-12 * expected.abs().max(1.0), "case {index}");
        }
    }
}

#[test]
fn poles_and_cuts_in_the_disc_are_refused() {
    for (centre, radius) in [(1.0, 1.0), (0.5, 1.0), (0.0, 1.0), (1.0, 0.9)] {
        let line = TaylorModel::line(100, &number(centre), &number(radius));
        assert!(line.recip().is_err() && line.ln().is_err());
    }
    assert!(TaylorModel::line(100, &number(-3.0), &number(0.1)).ln().is_err());
}

#[test]
fn a_number_that_underflows_can_be_squared() {
    let tiny = TaylorModel::constant(60, &number(-1e10).exp().unwrap());
    assert!(*tiny.mul(&tiny).unwrap().bound().hi() > 0);
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn samples_keep_their_error(a in pair(), t in -1.0..=1.0f64, bits in 60..200u32, careless in 0..50u32) {
        let [_, series] = a;
        let (sampler, (t, _)) = (series.sampler(bits), number(t).to_fixed(-(bits as i32)));
        let mut value = Integer::new();
        sampler.sample(&t, careless, &mut value);
        let error = sampler.error(&Integer::ZERO) + (Integer::from(1) << careless);
        let fixed = |mid, radius| Interval::from_fixed(FINE, mid, radius, -(bits as i32));
        prop_assert!(fixed(&value, &error).overlaps(&series.at(&fixed(&t, &Integer::ZERO))));
        prop_assert!(sampler.error(&Integer::ZERO) < 100);
    }

    #[test]
    fn a_deconvolved_polynomial_solves_its_equation(a in pair(), t in -0.5..=1.0f64, shifts in [0.0..0.5f64, 0.0..0.5]) {
        let (bits, weights) = (100, [0.75, 0.125]);
        let original = a[1].sampler(bits);
        let solution = original.deconvolved(&[0, 1].map(|i| (number(weights[i]), number(shifts[i])))).unwrap();
        let at = |sampler: &super::Sampler, shift: f64| {
            let (mut value, t) = (Integer::new(), (&number(t) - &number(shift)).to_fixed(-(bits as i32)));
            sampler.sample(&t.0, 0, &mut value);
            assert!(value.cmp_abs(&sampler.bound()).is_le());
            Interval::from_fixed(FINE, &value, &sampler.error(&t.1), -(bits as i32))
        };
        let left = (0..2).fold(at(&solution, 0.0), |sum, i| &sum + &(&number(weights[i]) * &at(&solution, shifts[i])));
        prop_assert!(left.overlaps(&at(&original, 0.0)) && left.width() < 1e-24);
    }
}

/// A model of a few bits, and a function on the very edge of its error. The precision is often far
/// above those bits, so that no final rounding hides the terms that an operation adds itself.
fn extreme_pair(random: &mut fastrand::Rng) -> [TaylorModel; 2] {
    let (bits, length) = (random.i32(6..40), random.choice([1, 2, 3, 8, 24]).unwrap());
    let (ratio, signs): (f64, _) =
        (random.choice([0.0, 0.01, 0.1, 0.3, 1.0]).unwrap(), random.usize(..4));
    // Low bits that are all ones lose the most to a shift.
    let ones = random.choice([0, 0, 7, 63]).unwrap();
    // A flat tail is what a product skips.
    let floor = random.choice([0, 0, 0, 1]).unwrap() << random.i32(0..bits.min(12));
    let terms: Vec<Integer> = (0..length)
        .map(|k| {
            let size = (2f64.powi(bits) * ratio.powi(k) * (0.5 + 0.5 * random.f64())) as i64;
            let size = size.max(floor) | ones;
            let is_negative = [false, k > 0, k % 2 == 1, random.bool()][signs];
            Integer::from(if is_negative { -size } else { size })
        })
        .collect();
    let error: i64 = match random.usize(..4) {
        0 | 1 => 0,
        2 => random.i64(0..1 << bits) >> random.u32(..3) | ones,
        _ => random.i64(0..1 << bits) >> random.u32(..bits as u32) | ones,
    };
    let (exponent, place) = (random.i32(-6..4) - bits, random.choice([0, 0, 1, 2, 15]).unwrap());
    let mut exact = terms.clone();
    exact.resize(terms.len().max(place + 1), Integer::new());
    exact[place] += if random.bool() { error } else { -error };
    let precision = (bits + random.choice([-12, 0, 0, 8, 24]).unwrap()).max(8) as u32;
    [
        TaylorModel { terms, error: error.into(), exponent, precision },
        TaylorModel::new(exact, Integer::new(), exponent, 130),
    ]
}

/// An interval within [0, 1/2], and one of its ends.
fn share_pair(random: &mut fastrand::Rng) -> [Interval; 2] {
    let hi = random.choice([0.5, 0.5, 0.49, 0.3, 0.01]).unwrap();
    let lo = hi * random.choice([1.0, 1.0, 0.999, 0.9]).unwrap();
    [Interval::between(FINE, lo, hi), number(if random.bool() { lo } else { hi })]
}

type Extreme = fn(&TaylorModel, &TaylorModel, &Interval) -> Result<TaylorModel>;

fn holds_at_the_extremes(cases: u32, operations: &[Extreme]) {
    let (mut random, cases) = (fastrand::Rng::with_seed(9_020_372), config(cases).cases);
    for (index, operation) in operations.iter().enumerate() {
        let mut compared = 0;
        for _ in 0..cases {
            let (a, b) = (extreme_pair(&mut random), extreme_pair(&mut random));
            let share = share_pair(&mut random);
            if let Ok(rough) = operation(&a[0], &b[0], &share[0])
                && let Ok(fine) = operation(&a[1], &b[1], &share[1])
            {
                assert!(
                    covers(&rough, &fine),
                    "operation {index} on {:?}, {:?}, {}",
                    a[0],
                    b[0],
                    share[0].lo().to_f64()
                );
                compared += 1;
            }
        }
        assert!(compared > cases / 10, "operation {index} refuses nearly everything");
    }
}

fn scalar(value: &Interval) -> Result<TaylorModel> {
    Ok(TaylorModel::constant(FINE, value))
}

fn times(share: &Interval, factor: f64) -> Interval {
    share * &number(factor)
}

#[test]
fn arithmetic_holds_at_the_extremes() {
    holds_at_the_extremes(
        3000,
        &[
            |a, _, _| Ok(a.with(a.terms.clone(), a.error.clone())),
            |a, _, share| Ok(TaylorModel::line(a.precision, share, &-share)),
            |a, _, _| Ok(TaylorModel::weighted_sum(&[(Ratio(1, 7), a)])),
            |a, b, _| Ok(TaylorModel::weighted_sum(&[(Ratio(-9, 1), a), (Ratio(1, 1), b)])),
            |a, b, _| a.add(b),
            |a, b, _| a.mul(b),
            |a, _, _| Ok(a.without_constant_over_t()),
            |a, _, _| scalar(&a.coefficient(0)),
            |a, _, share| scalar(&a.at(&times(share, 1.99))),
        ],
    );
}

#[test]
fn elementary_functions_hold_at_the_extremes() {
    holds_at_the_extremes(
        1500,
        &[|a, _, _| a.recip(), |a, _, _| a.exp(), |a, _, _| a.exp_m1(), |a, _, _| a.ln()],
    );
}

#[test]
fn changes_of_variable_hold_at_the_extremes() {
    holds_at_the_extremes(
        1500,
        &[
            |a, _, _| Ok(a.shrunk_with_slope().0),
            |a, _, _| Ok(a.shrunk_with_slope().1),
            |a, _, _| Ok(a.rescaled(&number(0.0))),
            |a, _, share| Ok(a.rescaled(&times(share, 1.99))),
            |a, _, share| Ok(a.restricted(share, &number(0.5))),
            |a, _, share| Ok(a.restricted(&number(0.5), share)),
            |a, _, share| Ok(a.restricted(share, &(&number(1.0) - share))),
        ],
    );
}

#[test]
fn integrals_hold_at_the_extremes() {
    holds_at_the_extremes(
        1500,
        &[
            |a, _, _| Ok(a.integral()),
            |a, _, share| Ok(a.harmonic_weighted(share)),
            |a, _, share| Ok(a.divided_difference_integral(share)),
            |a, b, _| Ok(a.volterra(b)),
            |a, b, _| scalar(&a.inner_product(b, Domain::Whole)),
            |a, b, share| Ok(a.convolved(b, share, Domain::Whole)),
            |a, b, share| Ok(a.convolved(b, &times(share, 1.99), Domain::Whole)),
        ],
    );
}

#[test]
fn the_differential_equation_holds_at_the_extremes() {
    holds_at_the_extremes(
        1000,
        &[
            |a, b, r| Ok(driven(a, b, 4, &times(r, 4.0)).y),
            |a, b, r| Ok(driven(a, b, 4, &times(r, 4.0)).z),
            |a, b, r| Ok(driven(a, b, 2, r).y),
            |a, b, r| Ok(driven(a, b, 2, r).z),
        ],
    );
}

#[test]
fn bounds_doubles_and_samples_hold_at_the_extremes() {
    let mut random = fastrand::Rng::with_seed(9_020_372);
    for _ in 0..config(1000).cases {
        let ([rough, fine], t) = (extreme_pair(&mut random), random.choice([1.0, -0.99]).unwrap());
        let truth = fine.at(&number(t));
        assert!(rough.bound().overlaps(&truth));
        assert!(
            (Interval::of(FINE, &rough.sampler(50).bound()).symmetric() >> 50).overlaps(&truth)
        );
        let more = number(1024.0);
        assert!(covers(&rough.clone().widened(&more), &(scalar(&more).unwrap() + &fine)));

        // A third has more bits than a double.
        let third = TaylorModel::weighted_sum(&[(Ratio(1, 3), &fine)]);
        for (model, function) in [(&rough, &fine), (&third, &third)] {
            let (doubles, lost) = model.to_doubles(random.choice([0.0, 1e-3]).unwrap());
            let doubles: Vec<_> = doubles.into_iter().map(number).collect();
            let rounded = TaylorModel::from_coefficients(FINE, &doubles).widened(&number(lost));
            assert!(covers(&rounded, function));
        }

        let (bits, off) = (random.u32(10..60), Integer::from(random.choice([0, 100]).unwrap()));
        let fixed = |mid, radius| Interval::from_fixed(FINE, mid, radius, -(bits as i32));
        let (sampler, (t, _)) = (rough.sampler(bits), number(t).to_fixed(-(bits as i32)));
        let (mut value, error) = (Integer::new(), sampler.error(&off) + 1u32);
        sampler.sample(&(&t - off * t.clone().signum()), 0, &mut value);
        assert!(fixed(&value, &error).overlaps(&fine.at(&fixed(&t, &Integer::ZERO))));
    }
}

#[test]
fn negligible_exponentials_and_short_bessel_series_keep_their_rest() {
    let steep = TaylorModel::line(40, &number(-200.0), &number(30.0)).widened(&number(20.0));
    assert!(steep.exp().unwrap().bound().overlaps(&number(-150.0).exp().unwrap()));
    let series = TaylorModel::constant(40, &number(3.0)).bessel_clifford(25).unwrap();
    assert!(series.coefficient(0).overlaps(&number(3.0).bessel_clifford(25).unwrap()));
}

/// Each term of the tail is just small enough to be skipped, and together they outweigh the rounding.
#[test]
fn a_product_counts_the_rows_that_it_skips() {
    let [rough, fine] = [12, FINE].map(|precision| {
        let [flat, constant] = [127, 0].map(|tail| {
            let terms =
                (0..24).map(|k| Integer::from(if k == 0 { 1 << 20 } else { tail })).collect();
            TaylorModel { terms, error: Integer::new(), exponent: 0, precision }
        });
        &flat * &constant
    });
    assert!(covers(&rough, &fine));
}

/// With no error, in units of 1. Its terms may be far longer than its `precision`.
fn polynomial(terms: &[i128], precision: u32) -> TaylorModel {
    let terms = terms.iter().map(|&term| term.into()).collect();
    TaylorModel { terms, error: Integer::new(), exponent: 0, precision }
}

/// Guard bits hide these roundings, unless the result is far smaller than the terms that it is made of.
#[test]
fn the_rounding_of_powers_weights_and_moments_is_counted() {
    const LARGE: i128 = 1 << 50;
    let operations: [fn(u32) -> TaylorModel; 4] = [
        |bits| polynomial(&[0, 0, LARGE], bits).rescaled(&(number(1.0) >> 13)),
        |bits| {
            polynomial(&[0, -LARGE, 0, 3 * LARGE], bits).divided_difference_integral(&number(0.0))
        },
        |bits| {
            let kernel = polynomial(&[LARGE], bits);
            polynomial(&[-LARGE, 0, 3 * LARGE], bits).convolved(
                &kernel,
                &number(0.5),
                Domain::Whole,
            )
        },
        // Each term of this result is a small part of a unit, which the rough one rounds down.
        |bits| {
            let scale = if bits == FINE { 100 } else { 0 };
            let mut kernel = polynomial(&[&[0; 20][..], &[-1 << scale]].concat(), bits);
            kernel.exponent = -scale;
            polynomial(&[1], bits).convolved(&kernel, &number(0.5), Domain::Left)
        },
    ];
    for (index, operation) in operations.iter().enumerate() {
        assert!(covers(&operation(8), &operation(FINE)), "operation {index}");
    }
}

/// The middles of the two intervals sum to more than 1, and their true values do not.
#[test]
fn a_restriction_counts_what_it_takes_off_the_radius() {
    let line = polynomial(&[0, 1 << 30], 30);
    let rough = line.restricted(&Interval::between(FINE, 0.5, 0.75), &number(0.5));
    assert!(covers(&rough, &polynomial(&[1 << 29, 1 << 29], 30)));
}

#[test]
fn the_bits_of_an_exponential_are_enough() {
    for size in [0.7, 5.0, 16.0].map(number) {
        assert!(size.exp().unwrap().magnitude() <= exp_bits(&size) as i32);
    }
}

/// Coefficient `k`, in units of 1.
fn exactly(series: &TaylorModel, k: usize) -> Rational {
    Rational::from(series.terms.get(k).unwrap_or(&Integer::ZERO)) << series.exponent
}

#[test]
fn the_residual_of_the_differential_equation_is_within_its_bound() {
    let (d0, d1) = (4, 3);
    let fractions =
        TaylorModel { terms: vec![63.into(); 20], error: 0.into(), exponent: -6, precision: 30 };
    let unknown =
        TaylorModel { terms: vec![0.into()], error: 1000.into(), exponent: 0, precision: 30 };
    // A drive, a function within it, and the ends of r, of which the upper one is true.
    let cases = [
        ("rounded drives", &fractions, &fractions, 100, 100),
        ("a short series", &polynomial(&[15], 30), &polynomial(&[15], 30), 1, 1),
        ("a wide r", &unknown, &polynomial(&[1000], 30), 0, 2),
    ];
    for (name, drive, truth, least_r, r) in cases {
        let Approximation { terms, residual } = Approximation::new(
            State { y: drive, z: drive },
            Quadratic::new([d0, d1]),
            &Interval::between(FINE, least_r, r),
            0,
        );
        let at =
            |terms: &[Integer], k: usize| Rational::from(terms.get(k).unwrap_or(&Integer::ZERO));
        let left_over = |k: usize| {
            let (y, z) = (at(&terms.y, k), at(&terms.z, k));
            let step = Rational::from((r, k + 1));
            let of_y = at(&terms.y, k + 1) - (z - y.clone() * d1 + exactly(truth, k)) * &step;
            let of_z = at(&terms.z, k + 1) - (exactly(truth, k) - y * d0) * step;
            of_y.abs() + of_z.abs()
        };
        assert!((0..terms.y.len()).map(left_over).sum::<Rational>() <= residual, "{name}");
    }
}

/// With a double pole at s = -2, and the whole residual in the equation of y, y reaches its bound.
#[test]
fn a_residual_grows_into_no_more_than_the_errors() {
    const RESIDUAL: f64 = 1e9;
    for r in [0.1, 0.5, 2.0] {
        let mut term = State { y: RESIDUAL, z: 0.0f64 };
        let mut norms = State { y: 0.0, z: 0.0 };
        for k in 1..20 {
            norms = State { y: norms.y + term.y.abs(), z: norms.z + term.z.abs() };
            term = State { y: term.z - 4.0 * term.y, z: -4.0 * term.y }
                .map(|it| it * r / f64::from(k));
        }
        let bounds = errors(&(RESIDUAL as u32).into(), Quadratic::new([4, 4]), &number(r)).unwrap();
        assert!(norms.y <= bounds.y && bounds.y < 1.001 * norms.y && norms.z <= bounds.z, "{r}");
    }
}

/// The terms end in ones, and t is near 1, so that every rounding loses much and none is damped.
#[test]
fn samples_hold_where_their_roundings_add_up() {
    const BITS: u32 = 100;
    let ones = |bits: u32| (1i128 << bits) - 1;
    let cases = [
        ("terms and Horner's rule", vec![ones(70); 24], 6, 0),
        ("a full tail beside words", vec![ones(75), ones(30)], 0, 30),
        ("words", vec![ones(86); 24], 0, 30),
    ];
    for (name, terms, lost_bits, careless_bits) in cases {
        let mut series = polynomial(&terms, FINE);
        series.exponent = -(BITS as i32) - lost_bits;
        let sampler = series.sampler(BITS);
        let error = sampler.error(&Integer::ZERO) + (Integer::from(1) << careless_bits);
        for below_one in [0.0, 1e-3, 2e-3].map(number) {
            let (t, _) = (1 - below_one).to_fixed(-(BITS as i32));
            let mut value = Integer::new();
            sampler.sample(&t, careless_bits, &mut value);
            let t = Rational::from(t) >> BITS;
            let truth =
                (0..terms.len()).rfold(Rational::new(), |sum, k| sum * &t + exactly(&series, k));
            assert!(((truth << BITS) - value).abs() <= error, "{name}");
        }
    }
}
