//! Each operation encloses its exact result, and is tight.

use super::{DoubleInterval, Interval, Number, PowerBound};
use crate::{formula::Program, physics::symbol, testing::config};
use proptest::prelude::*;
use rug::{Float, Rational, float::Round};

const EXACT: u32 = 2000;

/// An interval at a random precision, and a point of it.
fn interval() -> impl Strategy<Value = (Interval, Float)> {
    let end = || {
        prop_oneof![
            Just(0.0),
            Just(1.0),
            -3.0..3.0,
            (-1.0..1.0, -60..8).prop_map(|(m, e): (f64, i32)| m * 2f64.powi(e))
        ]
    };
    let width = prop_oneof![Just(0.0), end().prop_map(f64::abs)];
    (2..300u32, end(), width, prop_oneof![Just(0.0), Just(1.0), 0.0..1.0]).prop_map(
        |(precision, lo, width, share)| {
            let interval = Interval::between(precision, lo, lo + width);
            let point =
                Float::with_val(EXACT, interval.hi() - interval.lo()) * share + interval.lo();
            (interval, point)
        },
    )
}

fn ends(interval: &Interval) -> [Float; 2] {
    [interval.lo(), interval.hi()].map(|end| Float::with_val(EXACT, end))
}

fn holds(interval: &Interval, value: &Float) -> bool {
    interval.lo() <= value && value <= interval.hi()
}

/// Whether the ends are the extremes of `values`, correctly rounded outwards.
fn is_tight(interval: &Interval, values: impl IntoIterator<Item = Float>) -> bool {
    let mut values: Vec<Float> = values.into_iter().collect();
    values.sort_by(Float::total_cmp);
    let rounded =
        |value: &Float, round| Float::with_val_round(interval.precision(), value, round).0;
    *interval.lo() == rounded(&values[0], Round::Down)
        && *interval.hi() == rounded(&values[values.len() - 1], Round::Up)
}

type Unary = (fn(&Interval) -> crate::Result<Interval>, fn(Float) -> Float, fn(&Interval) -> bool);
type Binary = (fn(&Interval, &Interval) -> Interval, fn(Float, &Float) -> Float);

proptest! {
    #![proptest_config(config(3000))]

    #[test]
    fn arithmetic_encloses_and_is_tight((a, x) in interval(), (b, y) in interval()) {
        let operations: [Binary; 3] = [(|a, b| a + b, |x, y| x + y), (|a, b| a - b, |x, y| x - y), (|a, b| a * b, |x, y| x * y)];
        for (enclosed, exact) in operations {
            let result = enclosed(&a, &b);
            prop_assert!(holds(&result, &exact(x.clone(), &y)));
            prop_assert!(is_tight(&result, ends(&a).into_iter().flat_map(|x| ends(&b).map(|y| exact(x.clone(), &y)))));
        }
        match a.divided_by(&b) {
            Ok(quotient) => prop_assert!(holds(&quotient, &(x.clone() / &y))),
            Err(_) => prop_assert!(b.contains_zero()),
        }
        prop_assert!(is_tight(&a.hull(&b), [ends(&a), ends(&b)].concat()));
        prop_assert_eq!(a.intersection(&b).is_some_and(|common| holds(&common, &x)), holds(&b, &x));
    }

    #[test]
    fn owned_and_scalar_operators_enclose((a, x) in interval(), (b, y) in interval(), scalar in 0.1..9.0f64, whole in -999..999i32) {
        let mut sum = a.clone();
        sum += &b;
        sum *= scalar;
        sum -= whole;
        let cases = [
            (a.clone() - b.clone(), x.clone() - &y),
            (&a * -b.clone(), -x.clone() * &y),
            (whole - &a, whole - x.clone()),
            (scalar * a.clone() + whole, scalar * x.clone() + whole),
            (&a / scalar, x.clone() / scalar),
            (&a << 3, x.clone() * 8),
            (a.clone() >> 3, x.clone() / 8),
            (a.powi(3), x.clone().square() * &x),
            (a.rounded(7), x.clone()),
            (sum, (x.clone() + &y) * scalar - whole),
        ];
        for (index, (enclosed, exact)) in cases.iter().enumerate() {
            prop_assert!(holds(enclosed, exact), "case {index}");
        }
        match whole / &b {
            Ok(quotient) => prop_assert!(holds(&quotient, &(whole / y))),
            Err(_) => prop_assert!(b.contains_zero()),
        }
    }

    #[test]
    fn functions_enclose_are_tight_and_refuse_poles_and_cuts((a, x) in interval()) {
        let functions: [Unary; 7] = [
            (|a| Ok(-a), |x| -x, |_| true),
            (Interval::exp, Float::exp, |_| true),
            (Interval::exp_m1, Float::exp_m1, |_| true),
            (Interval::recip, Float::recip, |a| *a.lo() > 0 || *a.hi() < 0),
            (Interval::ln, Float::ln, |a| *a.lo() > 0),
            (Interval::ln_1p, Float::ln_1p, |a| *a.lo() > -1),
            (Interval::sqrt, Float::sqrt, |a| *a.lo() >= 0),
        ];
        for (enclosed, exact, is_defined) in functions {
            let result = enclosed(&a);
            prop_assert_eq!(result.is_ok(), is_defined(&a));
            if let Ok(result) = result {
                prop_assert!(holds(&result, &exact(x.clone())) && is_tight(&result, ends(&a).map(exact)));
            }
        }
        let zero = a.contains_zero().then(|| Float::new(2));
        prop_assert!(is_tight(&a.abs(), ends(&a).map(Float::abs).into_iter().chain(zero)));
        let (sin, cos) = a.sin_cos();
        prop_assert!(holds(&sin, &x.clone().sin()) && holds(&cos, &x.clone().cos()));
        let slack = (a.width() * 2u32 + 2f64.powi(2 - a.precision() as i32)) * (1.0 + 2f64.powi(4 - a.precision().min(50) as i32));
        prop_assert!(sin.width() <= slack && cos.width() <= slack);
    }

    #[test]
    fn powers_enclose_and_refuse_the_cut((a, x) in interval(), (b, y) in interval()) {
        match a.pow(&b) {
            Ok(power) => prop_assert!(holds(&power, &(x.ln() * y).exp())),
            Err(_) => prop_assert!(!a.is_positive()),
        }
    }

    #[test]
    fn a_decimal_is_exactly_what_it_spells(text in r"[-+]?[0-9]{0,12}\.?[0-9]{1,12}([eE][-+]?[0-9]{1,3})?") {
        if let Ok(decimal) = text.parse::<super::Decimal>() {
            prop_assert!((Float::with_val(53, decimal.exact()).to_f64() - text.parse::<f64>().unwrap()).abs() < 1e-320);
        }
    }

    #[test]
    fn conversions_enclose((a, x) in interval(), exponent in -200..10i32, numerator in any::<i64>(), denominator in 1..u64::MAX) {
        let (mid, radius) = a.to_fixed(exponent);
        prop_assert!(holds(&Interval::from_fixed(EXACT, &mid, &radius, exponent), &x));
        prop_assert!((Float::with_val(EXACT, &radius) - 2u32) << (exponent + 1) <= a.width());
        prop_assert!(a.doubles().lo <= x && x <= a.doubles().hi && x.clone().abs() < Float::with_val(2, 1) << a.magnitude());
        prop_assert!(is_tight(&a.clone().times_power_of_two(exponent), ends(&a).map(|end| end << exponent)));
        let value = Rational::from((numerator, denominator));
        let around = Interval::of(a.precision(), &value);
        prop_assert!(around.contains(&value) && is_tight(&around, [Float::with_val(EXACT, &value)]));
    }

    #[test]
    fn spans_enclose_within_two_steps((a, x) in interval(), (b, y) in interval()) {
        let (a, b) = (a.doubles(), b.doubles());
        let wide = |span: DoubleInterval| Interval::between(53, span.lo, span.hi);
        let cases = [
            (a + b, &wide(a) + &wide(b), x.clone() + &y),
            (a - b, &wide(a) - &wide(b), x.clone() - &y),
            (a * b, &wide(a) * &wide(b), x.clone() * &y),
        ];
        for (span, best, exact) in cases {
            prop_assert!(span.lo <= exact && exact <= span.hi && (exact - span.mid()).abs() <= span.radius());
            prop_assert!(span.lo >= best.doubles().lo.next_down() && span.hi <= best.doubles().hi.next_up());
        }
    }

    #[test]
    fn power_bounds_hold_their_functions(edge in -60..-1i32, depth in 0.0..200.0f64, power in 0.3..6.0f64, rate in -3.0..3.0f64) {
        // (1 - e^-v)^power ln(1 - e^-v) e^(rate v) / (2 + v) + v²
        fn formula<N: Number>(v: &N, constant: impl Fn(f64) -> N, power: f64, rate: f64) -> crate::Result<N> {
            let base = v.neg().exp_m1()?.neg();
            let rest = v.mul(&constant(rate))?.exp()?.mul(&v.add(&constant(2.0))?.recip()?)?;
            base.pow(&constant(power))?.mul(&base.ln()?)?.mul(&rest)?.add(&v.mul(v)?)
        }
        let number = |value: f64| Interval::of(200, value);
        let variable = PowerBound::variable(200, edge);
        let bound = formula(&variable, |value| variable.constant(&number(value)), power, rate).unwrap();
        let share = number((-depth).exp2());
        let value = formula(&share.clone().times_power_of_two(edge), number, power, rate).unwrap();
        prop_assert!(value.overlaps(&(&bound.size_at_edge() * &share.pow(&number(bound.order())).unwrap())));
        prop_assert!(bound.order() > (power - 0.1).min(1.9));
    }
}

#[test]
fn overflow_is_refused_and_underflow_enclosed() {
    assert!(Interval::of(64, 1e300).exp().is_err());
    let tiny = Interval::of(64, -1e300).exp().unwrap();
    assert!(tiny.lo().is_zero() && *tiny.hi() > 0);
    assert_eq!(tiny.to_fixed(80), (0.into(), 1.into()));
    assert!(*(&tiny >> 5).hi() > 0 && *(-tiny >> 5).lo() < 0);
    assert!(Interval::pi(30).overlaps(&Interval::pi(300)) && Interval::pi(300).width() < 1e-89);
}

#[test]
fn widths_and_radii_round_up() {
    assert!(Interval::between(53, -1e-40, 1.0).width() > 1);
    let span = DoubleInterval { lo: -1e-40, hi: 1.0 };
    assert!(span.mid() == 0.5 && span.radius() > 0.5);
    let around = DoubleInterval::around(1.0, 0.25);
    assert!(around.lo <= 0.75 && around.hi >= 1.25);
    for third in [(1, 3), (-1, 3)].map(Rational::from) {
        let DoubleInterval { lo, hi } = Interval::of(200, &third).doubles();
        assert!(Interval::between(53, lo, hi).contains(&third));
    }
}

/// At a high order the first term is already tiny, so the series stops early.
#[test]
fn a_short_bessel_series_holds_a_long_one() {
    for (y, order) in [(0.4, 16), (3.0, 20), (300.0, 30), (3000.0, 40)] {
        let [rough, fine] = [40, 600].map(|bits| Interval::of(bits, y).bessel_clifford(order));
        assert!(rough.unwrap().overlaps(&fine.unwrap()), "{y}, order {order}");
    }
}

/// Each formula takes one rule, so that no other rule's slack can cover for it.
#[test]
fn each_rule_for_power_bounds_holds_at_the_edge_and_far_below() {
    let formulas = [
        "v^0.3",
        "v^1.5 + v",
        "1 + v",
        "ln(v)",
        "ln(v^2 + v^3)",
        "ln(100*v + v^2)",
        "exp(v) - 1",
        "1/(1 + v) - 1",
        "ln(1 + v)",
        "tanh(v)",
        "(1 + v)*(2 + v^2) - 2",
        "(1 + v^2)*(2 + v) - 2",
    ];
    let exact = |value: &Rational| Interval::of(EXACT, value);
    for formula in formulas {
        let mut scope = symbol::scope(["v"], &[]);
        let output = scope.parse(formula).unwrap();
        let program = Program::new(&scope.graph, &[output]);
        // v^(1/256) ln v is largest at v = 2^-369.
        for (edge, depth) in [(-1, 0), (-3, 0), (-3, 5), (-9, 360), (-9, 800)] {
            let variable = [PowerBound::variable(64, edge)];
            let constant = |value: &Rational| variable[0].constant(&exact(value));
            let bound = &program.bind(&variable[0], &variable, constant).unwrap().constants()[0];
            let v = [Interval::of(EXACT, 1).times_power_of_two(edge - depth)];
            let value = &program.bind(&v[0], &v, exact).unwrap().constants()[0];
            let power = v[0].pow(&v[0].like(bound.order())).unwrap();
            assert!(
                value.overlaps(&(&bound.factor() * &power)),
                "{formula} at 2^({edge} - {depth})"
            );
            assert!(depth > 0 || value.overlaps(&bound.size_at_edge()), "{formula} at 2^{edge}");
        }
    }
}
