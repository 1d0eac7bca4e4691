//! Each step of the argument in `docs/trust.md`, on inputs for which its error is the largest.

use super::{
    ContourEngine,
    hyperbola::{Rule, Window},
    sector::{self, GROWTH, VERTEX},
};
use crate::{
    Result,
    certified::{
        mesh::Mesh,
        properties::{BENT, h3, number, problem_of, ten},
    },
    formula::Program,
    model::Inputs,
    number::{Complex, Interval, Number, TaylorModel},
    physics::{Observable, Symbol, Theory, harmonic_sums::HarmonicSums, kernels},
};
use rug::Rational;
use std::sync::LazyLock;

type Rectangle = Complex<Interval>;

/// N times this weight, a formula in the kernels.
fn symbol(weight: &str, denominator: &str) -> Symbol {
    let mut scope = kernels::scope(kernels::KERNELS, &[]);
    let outputs = [weight, denominator].map(|text| scope.parse(text).unwrap());
    Symbol { power: 1, inputs: 1, program: Program::new(&scope.graph, &outputs) }
}

/// 1e9/(s - 3/2), whose inverse transform is 1e9 e^(3u/2).
static POLE: LazyLock<Symbol> = LazyLock::new(|| symbol("1e9*z^2/(1 - 2.5*z)", "1 - 2.5*z"));

fn theory(order: &str) -> Theory {
    let extraction = crate::Extraction::default().with_order(order.parse().unwrap());
    extraction.problem().unwrap().theory(&ten()).unwrap()
}

fn rule(symbol: &Symbol, theory: &Theory, lo: f64, hi: f64, bits: u32) -> Rule {
    let scalars = |precision| theory.enclosed_scalars(precision).map(Vec::from);
    Rule::new(symbol, scalars, theory.flavours, Window { lo, hi, sigma: VERTEX, bits }).unwrap()
}

fn size(symbol: &Symbol, theory: &Theory) -> Result<Interval> {
    sector::bound(symbol, &theory.enclosed_scalars(64)?, theory.flavours)
}

/// The sums at `u`, with next to no error but the rule's own.
fn kernels_at(rule: &Rule, u: f64) -> Vec<Interval> {
    let sums = rule.sums(|_, weights| Ok(weights.to_vec()), &number(u), 0.0, &number(1e-40), 160);
    sums.unwrap().iter().map(|sum| sum.coefficient(0)).collect()
}

#[test]
fn a_coarse_rule_holds_a_closed_form() {
    let theory = theory("lo");
    let size = size(&POLE, &theory).unwrap();
    for (lo, hi, bits) in [(0.5, 1.0, 8), (0.01, 0.1, 16), (1.0, 12.0, 16), (1.0, 1.1, 40)] {
        let rule = rule(&POLE, &theory, lo, hi, bits);
        for u in [lo, hi] {
            let truth = &(&number(1.5) * &number(u)).exp().unwrap() * &number(1e9);
            assert!((&kernels_at(&rule, u)[0] + &(&rule.error * &size)).overlaps(&truth), "{u}");
        }
    }
}

#[test]
fn a_coarse_rule_holds_a_fine_one() {
    for (observable, order) in [(Observable::H3, "nlo"), (Observable::Singlet, "lo")] {
        let (symbol, theory) = (observable.symbol(false), theory(order));
        let size = size(symbol, &theory).unwrap();
        let rules = [10, 40].map(|bits| rule(symbol, &theory, 0.25, 0.75, bits));
        for u in [0.25, 0.75] {
            let [rough, fine] = rules.each_ref().map(|rule| kernels_at(rule, u));
            let error = &(&rules[0].error + &rules[1].error) * &size;
            assert!(rough.iter().zip(&fine).all(|(rough, fine)| (rough + &error).overlaps(fine)));
        }
    }
}

#[test]
fn sums_count_the_terms_left_out_and_the_widths_of_amplitudes() {
    let rule = rule(&POLE, &theory("lo"), 1.0, 3.0, 16);
    let sum = |factor: &Interval, centre: f64, half: f64, small: f64| {
        // One node alone, so that no other's slack covers for it.
        let amplitude = |s: &Rectangle, _: &[Rectangle]| {
            let im = if s.im.contains_zero() { factor.clone() } else { number(0.0) };
            Ok(vec![Complex { re: number(0.0), im }])
        };
        rule.sums(amplitude, &number(centre), half, &number(small), 100).unwrap()[0]
            .at(&number(1.0))
    };
    let truth = sum(&number(1.0), 3.0, 0.0, 1e-20);
    for small in [1e-6, 1.0, 100.0] {
        assert!(sum(&number(1.0), 2.0, 1.0, small).overlaps(&truth), "{small}");
    }
    assert!(sum(&Interval::between(200, 0.5, 1.0), 2.0, 1.0, 1e-20).overlaps(&truth));
}

#[test]
fn the_sector_bound_holds_sampled_weights() {
    let (theory, sums) = (theory("nlo"), HarmonicSums::new(64, Interval::clone));
    // The first grows like ln N, and so is largest far beyond the rectangles. The second is largest
    // at the vertex.
    let own = [symbol("P0ns", "qg"), symbol("1 + z", "qg")];
    for symbol in [&own[0], &own[1], Observable::H3.symbol(false)] {
        let size = size(symbol, &theory).unwrap();
        for r in [0.0, 1.0, 3.0, 30.0, 100.0, 1e4, 1e27, 1e140] {
            for angle in [0.0f64, 1.5, 2.6] {
                let [re, im] = [VERTEX + 1.0 + r * angle.cos(), r * angle.sin()];
                let n = Complex { re: Interval::of(64, re), im: Interval::of(64, im) };
                let exact = |value: &Rational| Complex::real(Interval::of(64, value));
                let arguments = sums.arguments(&n, theory.flavours, 20).unwrap();
                let mut parameters =
                    kernels::PROGRAM.bind(&n, &arguments, exact).unwrap().constants();
                parameters.extend(theory.enclosed_scalars(64).unwrap().map(Complex::real));
                let weights = symbol.program.bind(&n, &parameters, exact).unwrap().constants();
                let bound = &size * &n.modulus().unwrap().pow(&number(GROWTH)).unwrap();
                for weight in &weights[..symbol.inputs] {
                    assert!(weight.modulus().unwrap().overlaps(&bound), "{re} {im}");
                }
            }
        }
    }
}

#[test]
fn a_zero_in_the_sector_is_refused() {
    // At N = 5, and at ln N near 190.
    for denominator in ["1 - 5*z", "1000 + P0ns"] {
        assert!(size(&symbol("z", denominator), &theory("lo")).is_err(), "{denominator}");
    }
}

#[test]
fn zeros_on_the_right_appear_just_above_the_largest_coupling() {
    let is_clear = |percent: i32, flavours| {
        sector::no_zero_on_the_right(&(percent, 100).into(), flavours).is_ok()
    };
    assert!(is_clear(42, 3));
    assert!(!is_clear(43, 3));
}

/// At leading order, for ln Q² in `t`.
fn engine(symbol: &'static Symbol, toml: &str, t: &Interval) -> ContourEngine {
    let (inputs, theory) =
        (Inputs::derivatives(&problem_of(toml).model, symbol.inputs), theory("lo"));
    let inputs = inputs.bind(t, &theory.enclosed_coupling(200).unwrap()).unwrap();
    ContourEngine::new(symbol, &theory, Mesh::new(inputs, 80, 0, 2.0).unwrap()).unwrap()
}

fn h3_engine(toml: &str) -> ContourEngine {
    engine(Observable::H3.symbol(false), toml, &number(10.0).ln().unwrap())
}

#[test]
fn the_bound_on_kernels_holds_a_growing_one() {
    let engine = engine(&POLE, "f2 = '(1 - x)^2'", &number(1.0));
    for u in [0.01, 1.0, 30.0].map(number) {
        let kernel = &(&number(1.5) * &u).exp().unwrap() * &number(1e9);
        let bound = &engine.kernel_size(&u).unwrap() * &u.pow(&number(-2.0 - GROWTH)).unwrap();
        assert!(bound.overlaps(&kernel));
    }
}

/// A range of Q² gives the inputs a remainder that is far above every rounding.
#[test]
fn the_remainder_near_the_target_is_counted() {
    for observable in [Observable::H3, Observable::Singlet] {
        let [rough, fine]: [TaylorModel; 2] =
            [Interval::between(200, 2.0, 2.01), number(2.0)].map(|t| {
                let mut engine = engine(observable.symbol(false), "f2 = '(1 - x)^3*q2'", &t);
                engine.near(0, &number(1.0), &number(0.25), 0.05).unwrap()
            });
        for t in [-1.0, 1.0].map(number) {
            let (rough, fine) = (rough.at(&t), fine.at(&t));
            assert!(rough.overlaps(&fine), "{observable:?}");
            assert!(fine.width() < 1e-3 * fine.approximate().abs(), "{observable:?}: {fine:?}");
        }
    }
}

#[test]
fn what_lies_before_the_first_panel_is_counted() {
    let toml = "f2 = '(1 - x)^1.5*q2'";
    let (mut engine, mut fine) = (h3_engine(toml), h3(&problem_of(toml), 20));
    engine.mesh.edge = Some(-6);
    let rough = engine.around(0, 0.75, &number(1.0), 0.0).unwrap().coefficient(0);
    assert!(rough.overlaps(&fine.at(&number(1.0)).unwrap()) && rough.width() < 1);
}

#[test]
fn the_bound_beside_a_start_holds_the_leading_order_engine() {
    let smooth = BENT.replace("100*", "1e-9*");
    for (toml, piece) in [("f2 = '(1 - x)^1.5*q2'", 0), (BENT, 0), (BENT, 1), (&smooth, 1)] {
        let (mut engine, mut fine) = (h3_engine(toml), h3(&problem_of(toml), 30));
        let bound = engine.near_start(piece, -16).unwrap().unwrap();
        let v = &engine.mesh.starts()[piece] + &number(2f64.powi(-16));
        assert!(bound.overlaps(&fine.over(&v).unwrap()), "{toml} {piece}");
    }
}
