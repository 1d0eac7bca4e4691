//! Each step of the argument in `docs/trust.md`, on inputs for which its error is the largest.

use super::{
    ContourEngine,
    hyperbola::{Quadrature, Window},
    response::{Expansion, Rule},
    sector::{Analytic, GROWTH, VERTEX},
    walk,
};
use crate::{
    Result,
    certified::{
        mesh::Mesh,
        properties::{BENT, h3, number, problem_of, ten},
    },
    model::Inputs,
    number::{Complex, Interval, Number, TaylorModel},
    physics::{Observable, Symbol, Theory},
};
use std::sync::{Arc, LazyLock};

/// N times this weight on F2, a formula in the kernels of leading order.
fn symbol(weight: &str, denominator: &str) -> &'static Symbol {
    let equation = theory("lo").equation(false);
    Box::leak(Box::new(Symbol::new(equation, 1, &format!("F*({weight})"), denominator)))
}

/// 1e9/(s - 3/2), whose inverse transform is 1e9 e^(3u/2).
static POLE: LazyLock<&Symbol> = LazyLock::new(|| symbol("1e9*z^2/(1 - 2.5*z)", "1 - 2.5*z"));

/// With four massless flavours.
fn theory(order: &str) -> Theory {
    let extraction = crate::Extraction::default().with_scheme(crate::Scheme::massless(4).unwrap());
    extraction.with_order(order.parse().unwrap()).problem().unwrap().theory(&ten()).unwrap()
}

fn analytic(symbol: &'static Symbol, theory: &Theory) -> Result<Analytic> {
    Analytic::new(symbol, &theory.enclosed_scalars(64)?, &Default::default())
}

/// For each input, K_0 at `u` by the rule for one window.
fn kernels_at(symbol: &'static Symbol, theory: &Theory, window: Window, u: f64) -> Vec<Interval> {
    let analytic = analytic(symbol, theory).unwrap();
    let quadrature = Quadrature::new(symbol, analytic.sector, window).unwrap();
    let scalars = symbol.scalars(&theory.enclosed_scalars(200).unwrap()).unwrap();
    let rules = Rule::for_inputs(symbol, &scalars, &analytic, &quadrature, window).unwrap();
    let about = Expansion::new(&rules[0], &number(u), 0.0).unwrap();
    let kernel = |rule: &Rule| rule.moments(&about, 0).unwrap().response(&[number(1.0)], 160);
    rules.iter().map(|rule| kernel(rule).coefficient(0)).collect()
}

#[test]
fn a_coarse_rule_holds_a_closed_form() {
    for (lo, hi, bits) in [(0.5, 1.0, 8), (0.01, 0.1, 16), (1.0, 12.0, 16), (1.0, 1.1, 40)] {
        for u in [lo, hi] {
            let truth = (1.5 * number(u)).exp().unwrap() * 1e9;
            let window = Window { lo, hi, sigma: VERTEX, bits };
            assert!(kernels_at(&POLE, &theory("lo"), window, u)[0].overlaps(&truth), "{u}");
        }
    }
}

#[test]
fn a_coarse_rule_holds_a_fine_one() {
    for (observable, order) in [(Observable::H3, "nnlo"), (Observable::Singlet, "lo")] {
        let theory = theory(order);
        let symbol = theory.symbol(observable, false).unwrap();
        for u in [0.25, 0.75] {
            let window = |bits| Window { lo: 0.25, hi: 0.75, sigma: VERTEX, bits };
            let [rough, fine] = [10, 40].map(|bits| kernels_at(symbol, &theory, window(bits), u));
            assert!(rough.iter().zip(&fine).all(|(rough, fine)| rough.overlaps(fine)));
        }
    }
}

#[test]
fn the_sector_bound_holds_sampled_weights() {
    let theory = theory("nlo");
    let scalars = theory.enclosed_scalars(64).unwrap();
    // The first grows like ln N, and so is largest far beyond the rectangles. The second is largest
    // at the vertex.
    let h3 = theory.symbol(Observable::H3, false).unwrap();
    for symbol in [symbol("P0ns", "qg"), symbol("1 + z", "qg"), h3] {
        let sizes = analytic(symbol, &theory).unwrap().sizes;
        let scalars = symbol.scalars(&scalars).unwrap();
        for r in [0.0, 1.0, 3.0, 30.0, 100.0, 1e4, 1e27, 1e140] {
            for angle in [0.0f64, 1.5, 2.6] {
                let [re, im] =
                    [VERTEX + r * angle.cos(), r * angle.sin()].map(|it| Interval::of(64, it));
                let n = Complex { re: &re + 1, im: im.clone() };
                let kernels = walk::kernels(symbol, Complex { re, im }).unwrap();
                let weights = symbol.weights_from(&kernels, &scalars, Complex::real, 64).unwrap();
                let growth = n.modulus().unwrap().pow(&number(GROWTH)).unwrap();
                for (weight, size) in weights.on_inputs.iter().zip(&sizes) {
                    assert!(weight.modulus().unwrap().lo() <= (size * &growth).hi(), "{r} {angle}");
                }
            }
        }
    }
}

#[test]
fn a_zero_in_the_sector_is_refused() {
    // At N = 5, and at ln N near 190.
    for denominator in ["1 - 5*z", "1000 + P0ns"] {
        assert!(analytic(symbol("z", denominator), &theory("lo")).is_err(), "{denominator}");
    }
}

/// At leading order, for ln Q² in `t`.
fn engine(observable: Observable, toml: &str, t: &Interval) -> ContourEngine {
    let theory = theory("lo");
    let symbol = theory.symbol(observable, false).unwrap();
    let inputs = Inputs::derivatives(&problem_of(toml).model, symbol.inputs, symbol.power);
    let inputs = inputs.bind(t, &theory.enclosed_coupling(200).unwrap()).unwrap();
    let mesh = Mesh::new(inputs, 80, 0, 2.0).unwrap();
    ContourEngine::new(symbol, &theory, &Arc::default(), |_| Ok(mesh)).unwrap()
}

fn h3_engine(toml: &str) -> ContourEngine {
    engine(Observable::H3, toml, &number(10.0).ln().unwrap())
}

#[test]
fn the_bound_on_kernels_holds_a_growing_one() {
    let analytic = analytic(&POLE, &theory("lo")).unwrap();
    for u in [0.01, 1.0, 30.0].map(number) {
        let kernel = (1.5 * &u).exp().unwrap() * 1e9;
        assert!(kernel.hi() < (analytic.kernel_bound(0, &u).unwrap() * &analytic.sizes[0]).lo());
    }
}

/// A range of Q² gives the inputs a remainder that is far above every rounding.
#[test]
fn the_remainder_near_the_target_is_counted() {
    for observable in [Observable::H3, Observable::Singlet] {
        let [rough, fine]: [TaylorModel; 2] =
            [Interval::between(200, 2.0, 2.01), number(2.0)].map(|t| {
                let mut engine = engine(observable, "f2 = '(1 - x)^3*q2'", &t);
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
