//! The kernels against independent values, and the enclosed coupling where it is solved for.

use super::{
    Branch, Equation, Order, Symbol,
    beta::{Law, enclosed_root},
    fusion::elliptic,
    harmonic_sums::{HarmonicSums, alternating_remainder, euler_maclaurin_remainder},
    running::Logarithm,
};
use crate::{
    Model, Source,
    fast::{Curve, Kernel, Term, Weighting},
    number::{Complex, Interval, Number},
};
use num_complex::Complex64;
use rug::Rational;

/// A formula in the massless kernels, at N = `n`.
fn value(formula: &str, flavours: usize, n: Complex64) -> Complex64 {
    const BITS: u32 = 100;
    let equation =
        Equation { order: Order::Nnlo, flavours, has_mass_terms: false, from_partons: false };
    let symbol = Symbol::new(equation, 1, "F", formula);
    let n = Complex { re: Interval::of(BITS, n.re), im: Interval::of(BITS, n.im) };
    let arguments = HarmonicSums::new(BITS, Interval::clone).arguments(&n, 70).unwrap();
    let kernels = symbol.kernels_from(&arguments, Complex::real, BITS).unwrap();
    let value = symbol.weights_from(&kernels, &[], Complex::real, BITS).unwrap().denominator;
    Complex64::new(value.re.approximate(), value.im.approximate())
}

fn assert_near(formula: &str, tolerance: f64, table: &[([f64; 2], [f64; 2])]) {
    for &([re, im], [expected_re, expected_im]) in table {
        let found = value(formula, 4, Complex64::new(re, im));
        let ratio = found / Complex64::new(expected_re, expected_im);
        assert!((ratio - 1.0).norm() < tolerance, "{formula} at {re} + {im}i is {found}");
    }
}

#[test]
fn the_nlo_equation_has_its_reference_values() {
    let a1 = [
        ([3.0, 0.0], [-80.234_244_005_628_73, 0.0]),
        ([2.0, 3.0], [-67.749_835_934_955_59, -113.017_278_879_800_5]),
        ([-1.5, 0.5], [-103.089_791_411_709_3, 175.278_186_221_250_5]),
    ];
    let b1 = [
        ([3.0, 0.0], [47.723_658_899_869_41, 0.0]),
        ([2.0, 3.0], [70.965_667_380_385_88, 21.443_517_489_049_94]),
        ([-1.5, 0.5], [-645.140_644_031_544_9, 4_973.388_949_828_605]),
    ];
    assert_near("A1ns + A1s", 1e-14, &a1);
    assert_near("4*T*z*b1", 1e-14, &b1);
}

/// The references come from other parametrisations, so each side has its 0.1%.
#[test]
fn the_nnlo_equation_has_its_reference_values() {
    let a2 =
        [([1.2, 0.0], [7067.0, 0.0]), ([3.0, 0.0], [-1008.5, 0.0]), ([2.0, 3.0], [-47.9, -2482.7])];
    let b2 =
        [([1.2, 0.0], [12619.0, 0.0]), ([3.0, 0.0], [817.9, 0.0]), ([2.0, 3.0], [750.5, 2701.1])];
    assert_near("A2ns + A2s", 1e-3, &a2);
    assert_near("4*T*z*b2", 2.1e-3, &b2);
}

/// Two large logarithms cancel in the first branch, so its enclosure is far wider than a rounding.
#[test]
fn a_matched_coupling_inherits_the_width_of_the_one_before() {
    let log = |weight: i32| Logarithm { weight: weight.into(), scale: 3.into() };
    let before = Branch::OneLoop {
        inverse_alpha_s: 5.into(),
        slope: Rational::new(),
        logs: vec![log(1_000_000), log(-1_000_000)],
        offset: Default::default(),
    };
    for (loops, is_exact) in [(2, false), (2, true), (3, true)] {
        let matched = before.matched(&20.into(), Law { loops, flavours: 5, is_exact }).unwrap();
        let [rough, fine] = [40, 200].map(|bits| matched.enclosed(&Interval::of(bits, 4)).unwrap());
        let parts = [
            (rough.inverse_a, fine.inverse_a),
            (rough.slope, fine.slope),
            (rough.curvature, fine.curvature),
        ];
        for (rough, fine) in parts {
            assert!(rough.overlaps(&fine) && rough.width() < 1e-2 && fine.width() < 1e-45);
        }
    }
}

/// Sum rules at N = 2 fix one kernel by another, and the three-loop Pgq and Pgg are not needed here. So
/// these are held to their exact second moments: Larin, Nogueira, van Ritbergen and Vermaseren,
/// hep-ph/9605317. Those of the quarks lose the momentum that the gluon gains.
#[test]
fn the_parametrisations_have_the_exact_second_moments() {
    let in_powers_of_nf = [
        ("P2ns", [-859.447_837_2, 133.438_161_7, 1.229_080_933]),
        ("P2ps", [0.0, 42.211_824_29, 3.445_816_187]),
        ("P2qg", [0.0, 37.623_372_75, -12.112_482_85]),
        ("C2ns", [17.693_765_89, -5.333_333_333, 0.0]),
        ("C2ps", [0.0, -2.189_300_412, 0.0]),
        ("C2g", [0.0, -8.918_338_961, 0.0]),
        ("CLns", [56.755_301_52, -4.543_209_877, 0.0]),
        ("CLps", [0.0, -3.950_617_284, 0.0]),
        ("CLg", [0.0, 12.947_767_09, 0.0]),
    ];
    for (name, [constant, linear, quadratic]) in in_powers_of_nf {
        for flavours in 3..=5 {
            let nf = flavours as f64;
            let terms: [f64; 3] = [constant, linear * nf, quadratic * nf * nf];
            let miss = value(name, flavours, 2.0.into()).re - terms.iter().sum::<f64>();
            let size: f64 = terms.map(f64::abs).iter().sum();
            assert!(miss.abs() < 1e-3 * size, "{name} with {flavours} flavours: {miss} of {size}");
        }
    }
}

/// F2, its slope through a³, and F_L, from partons that are all one function F: `quarks` is m Sigma.
#[test]
fn the_kernels_give_the_forward_results_of_hoppet() {
    let a = "(0.2/12.566370614359172)";
    let [quarks, gluon] = ["(5/9)", "(4*20/9*z)"];
    let f2 = [
        quarks.to_owned(),
        format!("(cq*{quarks} + cg*{gluon})"),
        format!("((C2ns + C2ps)*{quarks} + cg2*{gluon})"),
    ];
    let [f0, f1, f2] = &f2;
    let formulas = [
        format!("{f0} + {a}*({f1} + {a}*{f2})"),
        format!(
            "{a}*(P0ns*{f0} + qg*{gluon} + {a}*(P0ns*{f1} + (A1ns + A1s)*{f0} + b1*{gluon} \
             + {a}*(P0ns*{f2} + (A1ns + A1s)*{f1} + (A2ns + A2s)*{f0} + b2*{gluon})))"
        ),
        format!("{a}*(cLq*{quarks} + cLg*{gluon} + {a}*((CLns + CLps)*{quarks} + cLg2*{gluon}))"),
    ];
    let shape = Source::from(Model::from_toml("format = 1\nf2 = 'x^-0.25*(1 - x)^5'").unwrap());
    let equation =
        Equation { order: Order::Nnlo, flavours: 4, has_mass_terms: false, from_partons: false };
    let rows = include_str!("../../tests/reference/hoppet-forward.csv").lines().skip(1);
    let rows: Vec<Vec<f64>> =
        rows.map(|row| row.split(',').map(|cell| cell.parse().unwrap()).collect()).collect();
    assert_eq!(rows.len(), 6);
    for (column, formula) in (1..).zip(formulas) {
        let symbol =
            Box::leak(Box::new(Symbol::new(equation, 1, &format!("z*F*({formula})"), "qg")));
        let kernel =
            Kernel::Contour(Weighting { symbol, scalars: Vec::new(), inputs: [Some(0), None] });
        let curve = Curve::new(kernel, shape.profile(100.0).unwrap(), 1.0, 1e-10, 20.0);
        for row in &rows {
            let mut value = [0.0];
            Term::new(&curve, 1.0, None).add_to(&[-row[0].ln()], &mut value).unwrap();
            let miss = value[0] / row[column] - 1.0;
            assert!(miss.abs() < 2e-3, "column {column} at x = {}: {miss:e}", row[0]);
        }
    }
}

/// The arc tangent flattens, so that the slope in the middle is no guide to the ends.
#[test]
fn a_root_holds_those_of_both_ends_of_its_target() {
    let function = |x: &Interval| Ok(((x - 100).atan(), (1 + (x - 100).powi(2)).recip()?));
    let root = enclosed_root(function, &Interval::between(64, -1.4, 1.4), Some(100.0)).unwrap();
    assert!(*root.lo() < 100.0 - 1.4f64.tan() && *root.hi() > 100.0 + 1.4f64.tan());
}

#[test]
fn a_short_mean_holds_the_elliptic_integrals() {
    // Both integrands are smooth and periodic, so the midpoint rule converges fast.
    const STEPS: i32 = 100;
    let step = std::f64::consts::FRAC_PI_2 / f64::from(STEPS);
    for (parameter, bits) in [(0.5, 2), (0.9, 6)] {
        let squares = (0..STEPS).map(|i| parameter * ((f64::from(i) + 0.5) * step).sin().powi(2));
        let first_kind: f64 = squares.clone().map(|it| step / (1.0 - it).sqrt()).sum();
        let difference: f64 = squares.map(|it| step * it / (1.0 - it).sqrt()).sum();
        let parameter = Interval::of(100, parameter);
        let found = elliptic(&parameter, &(1 - &parameter), bits).unwrap();
        for (found, truth) in found.iter().zip([first_kind, difference]) {
            assert!(*found.lo() < truth && truth < *found.hi() && found.width() < 0.3, "{bits}");
        }
    }
}

/// On a line that passes the pole at the distance d, from far to its left.
#[test]
fn the_integral_in_euler_and_maclaurin_s_formula_is_within_its_bound() {
    const STEP: f64 = 0.125;
    // |B_2n|/(2n)!
    for (n, bernoulli) in [(1, 1.0 / 12.0), (2, 1.0 / 720.0), (3, 1.0 / 30_240.0)] {
        for (k, d) in [(1, 0.5), (1, 5.0), (4, 5.0f64)] {
            let factor: f64 = (k..k + 2 * n).map(f64::from).product();
            let derivative = |t: f64| factor * d.hypot(t).powi(-((k + 2 * n) as i32));
            let integral: f64 = (-999..999).map(|i| STEP * derivative(STEP * f64::from(i))).sum();
            let share =
                bernoulli * integral / euler_maclaurin_remainder(k, n, d).unwrap().approximate();
            assert!(0.1 < share && share < 1.0, "{n} {k} {d}: {share}");
        }
    }
}

/// Cauchy's estimates of the differences of S1(x)/x², summed along the same kind of line.
#[test]
fn the_estimates_in_the_alternating_remainder_sum_to_less_than_it() {
    const DISTANCE: f64 = 8.0;
    let s1 = |w: Complex64| w.ln() + 0.577_215_664_9 + 0.5 / w - 1.0 / (12.0 * w * w);
    let on_circle = |along: i32| {
        let point = |j: i32| {
            Complex64::new(along.into(), DISTANCE)
                + Complex64::from_polar(DISTANCE / 2.0, 0.2 * f64::from(j))
        };
        (0..32).map(point).map(|w| (s1(w) / (w * w)).norm()).fold(0.0, f64::max)
    };
    for n in [0, 3, 8] {
        let largest = |i: i32| (i..=i + n).map(on_circle).fold(0.0, f64::max);
        let factor: f64 = (1..=n).map(|j| f64::from(j) / DISTANCE).product();
        let sum = factor * (-200..200).map(largest).sum::<f64>();
        let share = sum / alternating_remainder(n as u32, DISTANCE).unwrap().approximate();
        assert!(0.1 < share && share < 1.0, "{n}: {share}");
    }
}
