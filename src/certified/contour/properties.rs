//! Each step of the argument in `docs/trust.md`, on inputs for which its error is the largest.

use super::{
    ContourEngine, REACH, curvature_bound, derivative_bound,
    hyperbola::{Hyperbola, Quadrature, Window},
    remainder_bound,
    response::{Expansion, Moments, Rule, WeightedNode, corner_error},
    sector::{Analytic, GROWTH, SECTORS, Sector, VERTEX, far_size},
    walk::{self, Ray},
};
use crate::{
    Result,
    certified::{
        mesh::Mesh,
        properties::{BENT, h3, number, problem_of, ten},
    },
    model::Inputs,
    number::{Complex, Interval, Number, PowerBound, TaylorModel},
    physics::{Observable, Symbol, Theory, arguments::FAR_S1_BITS},
};
use num_complex::Complex64;
use std::{
    f64::consts::{FRAC_PI_2, PI, TAU},
    sync::{Arc, LazyLock},
};

/// N times this weight on F2, a formula in the kernels of leading order.
fn symbol(weight: &str, denominator: &str) -> &'static Symbol {
    let equation = theory("lo").equation(false);
    Box::leak(Box::new(Symbol::new(equation, 1, &format!("F*({weight})"), denominator)))
}

/// 1e30/(s - 3/2). It is so large that a bound without its C fails.
static POLE: LazyLock<&Symbol> = LazyLock::new(|| symbol("1e30*z^2/(1 - 2.5*z)", "1 - 2.5*z"));

/// With four massless flavours.
fn theory(order: &str) -> Theory {
    let extraction = crate::Extraction::default().with_scheme(crate::Scheme::massless(4).unwrap());
    extraction.with_order(order.parse().unwrap()).problem().unwrap().theory(&ten()).unwrap()
}

fn analytic(symbol: &'static Symbol, theory: &Theory) -> Result<Analytic> {
    Analytic::new(symbol, &theory.enclosed_scalars(64)?, &Default::default())
}

/// The inverse transform of `POLE`.
fn of_pole(u: f64) -> Interval {
    (1.5 * number(u)).exp().unwrap() * number(10.0).powi(30)
}

fn moments(rule: &Rule, centre: f64, half: f64, degree: usize) -> Moments {
    rule.moments(&Expansion::new(rule, &number(centre), half).unwrap(), degree).unwrap()
}

/// For each input, K_0 at `u` by one rule.
fn kernels_at(rules: &[Rule], u: f64) -> Vec<Interval> {
    let kernel = |rule: &Rule| moments(rule, u, 0.0, 0).response(&[number(1.0)], 160);
    rules.iter().map(|rule| kernel(rule).coefficient(0)).collect()
}

fn rules(
    symbol: &'static Symbol,
    theory: &Theory,
    analytic: &Analytic,
    window: Window,
) -> Vec<Rule> {
    let quadrature = Quadrature::new(symbol, analytic.sector, window).unwrap();
    let scalars = symbol.scalars(&theory.enclosed_scalars(200).unwrap()).unwrap();
    Rule::for_inputs(symbol, &scalars, analytic, &quadrature, window).unwrap()
}

fn window(lo: f64, hi: f64, bits: u32) -> Window {
    Window { lo, hi, sigma: VERTEX, bits }
}

fn rectangle(z: Complex64) -> Complex<Interval> {
    Complex { re: number(z.re), im: number(z.im) }
}

/// The midpoint rule.
fn integral(from: f64, to: f64, steps: u32, function: impl Fn(f64) -> f64) -> f64 {
    let step = (to - from) / f64::from(steps);
    (0..steps).map(|i| step * function(from + (f64::from(i) + 0.5) * step)).sum()
}

// Step 1.

#[test]
fn each_sector_has_the_shape_that_the_bounds_assume() {
    for Sector { opening, strip_share, .. } in SECTORS {
        assert!(opening < PI / 3.0 && strip_share < 0.5);
    }
}

#[test]
fn a_ray_that_is_taken_as_straight_holds_its_points() {
    for (origin, tilt) in [(0.0, 0.0), (VERTEX, SECTORS[0].opening)] {
        let (ray, l) = (Ray { origin, tilt }, number(18.0));
        let Complex { re, im } = ray.point(&l).unwrap();
        let truth = Complex { re: re + 1, im }.logarithm().unwrap();
        let found = ray.straight_log(&l).unwrap();
        assert!(found.re.overlaps(&truth.re) && found.im.overlaps(&truth.im), "{tilt}");
    }
}

/// (Re S1)^k/|N|^delta is largest at Re S1 = k/delta.
#[test]
fn a_power_of_s1_nearly_reaches_its_far_size() {
    const GAMMA: f64 = 0.577;
    let s1 = PowerBound::variable(64, -FAR_S1_BITS).recip().unwrap();
    let mut power = s1.clone();
    for k in [2.0, 3.0, 4.0] {
        power = power.mul(&s1).unwrap();
        let largest = (k / GROWTH).powf(k) / (k - GAMMA * GROWTH).exp();
        let zero = power.constant(&number(0.0));
        for (re, im) in [(&power, &zero), (&zero, &power)] {
            let size = far_size(&Complex { re: re.clone(), im: im.clone() }).unwrap();
            let share = largest / size.doubles().hi;
            assert!(0.9 < share && share <= 1.0, "{k}: {share}");
        }
    }
}

/// Its largest value over |N|^delta lies at ln N = 5120, where no rectangle reaches.
#[test]
fn the_size_of_a_weight_counts_what_lies_beyond_the_rectangles() {
    let size = &analytic(symbol("S1^5", "qg"), &theory("lo")).unwrap().sizes[0];
    assert!(*size.hi() >= (5.0 / GROWTH).powi(5) / 5f64.exp());
}

#[test]
fn the_sector_bound_holds_sampled_weights() {
    let theory = theory("nlo");
    let scalars = theory.enclosed_scalars(64).unwrap();
    // The first grows like ln N, and the second is largest near the vertex.
    let h3 = theory.symbol(Observable::H3, false).unwrap();
    for symbol in [symbol("P0ns", "qg"), symbol("1e9*z", "qg"), h3] {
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
    // At N = 5, twice at N = 5000, and at ln N near 190 and 1900.
    for denominator in ["1 - 5*z", "((1 - 5000*z)/(1 + 5000*z))^2", "1000 + P0ns", "10000 + P0ns"] {
        assert!(analytic(symbol("z", denominator), &theory("lo")).is_err(), "{denominator}");
    }
}

// Step 2.

fn unit_analytic(opening: f64, power: u32) -> Analytic {
    Analytic { sector: Sector { opening, ..SECTORS[0] }, power, sizes: vec![number(1.0)] }
}

/// The integral of |N|^(p+delta) |e^(s u)/s^j| along both rays, over 2 pi.
#[test]
fn the_integral_along_the_rays_is_within_the_bound_on_kernels() {
    let wide = SECTORS[0].opening;
    // Each case lets another factor of the bound matter.
    for (opening, power, j, u) in [
        (wide, 0, 1, 1e-300),
        (wide, 1, 2, 1e-3),
        (wide, 1, 1, 1e-3),
        (wide, 1, 0, 30.0),
        (wide, 2, 1, 1.0),
        (1e-4, 1, 2, 1e-3),
        (1e-2, 1, 0, 1e-3),
    ] {
        let direction = Complex64::from_polar(1.0, FRAC_PI_2 + opening);
        let integrand = |ln_ru: f64| {
            let su = VERTEX * u + 1.0 + ln_ru.exp() * direction;
            let (ln_s, ln_n) = (su.norm().ln() - u.ln(), (su + u).norm().ln() - u.ln());
            let ln_symbol = (f64::from(power) + GROWTH) * ln_n - f64::from(j) * ln_s;
            (ln_symbol + su.re + ln_ru - u.ln()).exp() / PI
        };
        let bound = unit_analytic(opening, power).kernel_bound(j, &number(u)).unwrap();
        assert!(*bound.lo() > integral(-12.0, 14.0, 500, integrand), "{opening} {power} {j} {u}");
    }
}

/// For so small a u, the bound on K_2 is a constant times u^-delta.
#[test]
fn a_power_convolved_with_the_bound_on_kernels_is_within_its_bound() {
    let analytic = unit_analytic(SECTORS[0].opening, 1);
    let top = number(1e-30);
    for q in [0.01, 0.5, 1.0] {
        let beta = libm::tgamma(q) * libm::tgamma(1.0 - GROWTH) / libm::tgamma(q + 1.0 - GROWTH);
        let truth = analytic.kernel_bound(2, &top).unwrap() * &top * beta;
        let share = (truth / analytic.convolution_bound(q, &top).unwrap()).unwrap().approximate();
        assert!(0.49 < share && share < 1.0, "{q}: {share}");
    }
}

// Step 3.

/// s and ds/dtheta on the hyperbola of this `angle`, in the wider sector.
fn on_hyperbola(hyperbola: &Hyperbola, angle: f64, theta: f64) -> (Complex64, Complex64) {
    let turned = Complex64::new(angle, -theta);
    let s = VERTEX + hyperbola.mu * (SECTORS[0].opening.sin() - turned.sin());
    (s, hyperbola.mu * Complex64::i() * turned.cos())
}

/// For p = 1 and over 2 pi, as a share of `bound`.
fn integrand(hyperbola: &Hyperbola, angle: f64, theta: f64, u: f64, bound: &Interval) -> f64 {
    let (s, slope) = on_hyperbola(hyperbola, angle, theta);
    let scale = (s.re * u - bound.ln().unwrap().approximate()).exp();
    (s + 1.0).norm().powf(1.0 + GROWTH) * slope.norm() * scale / TAU
}

/// With a tiny mu the bound is reached at theta = 0.
#[test]
fn the_symbol_on_a_hyperbola_is_within_its_bound() {
    for hi in [1e-3, 1e12] {
        let hyperbola = Hyperbola::new(SECTORS[0], 2, window(hi, hi, 40));
        for theta in [0.0f64, 1.0, 9.0] {
            let (s, _) = on_hyperbola(&hyperbola, hyperbola.alpha.approximate(), theta);
            let truth = (s + 1.0).norm().powf(2.0 + GROWTH) / theta.cosh().powi(3);
            assert!(*hyperbola.symbol_bound().unwrap().lo() > truth, "{hi} {theta}");
        }
    }
}

/// With mu lo = 62 the least damping is 4, where the bound on the peak is reached.
#[test]
fn the_integrand_in_the_strip_and_the_last_nodes_are_within_their_bounds() {
    const STEP: f64 = 0.02;
    for (lo, hi, mu) in [(1e-6, 1.0, 2.0), (0.5, 1.0, 124.0), (1.0, 1.0, 62.0), (1e3, 1e3, 0.062)] {
        let mut hyperbola = Hyperbola::new(SECTORS[0], 1, window(lo, hi, 8));
        hyperbola.mu = mu;
        let (alpha, strip) = (hyperbola.alpha.approximate(), hyperbola.strip.approximate());
        let sum_beyond = |count: usize, angle: f64, u: f64, bound: &Interval| {
            let node = |k: usize| integrand(&hyperbola, angle, STEP * k as f64, u, bound);
            2.0 * STEP * (count + 1..1200).map(node).sum::<f64>()
        };
        for u in [lo, hi] {
            let mass = hyperbola.mass().unwrap();
            for angle in [alpha - strip, alpha + strip] {
                let whole = integral(-24.0, 24.0, 1200, |theta| {
                    integrand(&hyperbola, angle, theta, u, &mass)
                });
                assert!(whole < 1.0, "{lo} {hi} {u} {angle}");
            }
            for count in [0, 50] {
                let tail = hyperbola.tail_error(STEP, count).unwrap();
                assert!(sum_beyond(count, alpha, u, &tail) < 1.0, "{lo} {hi} {u} {count}");
            }
        }
    }
}

/// The rule takes cos(2 pi theta/step) for 1, and a narrow peak for as wide as a step.
#[test]
fn two_functions_nearly_reach_the_error_of_the_trapezoidal_rule() {
    let hyperbola = Hyperbola::new(SECTORS[0], 1, window(1.0, 1.0, 8));
    for (step, frequency, width) in [(1.0, TAU, 5.0), (100.0, 0.0, 1.0)] {
        let function =
            |theta: Complex64| (frequency * theta).cos() * (-(theta / width).powi(2)).exp();
        let sum: f64 = (-40..40).map(|k| step * function((step * f64::from(k)).into()).re).sum();
        let error = sum - integral(-40.0, 40.0, 800, |theta| function(theta.into()).re);
        let on_edge = |theta| function(Complex64::new(theta, hyperbola.strip.approximate())).norm();
        let per_mass = (hyperbola.rule_error(step).unwrap() / hyperbola.mass().unwrap()).unwrap();
        let share = error / (per_mass.approximate() * integral(-40.0, 40.0, 800, on_edge));
        assert!(0.6 < share && share < 1.0, "{step}: {share}");
    }
}

/// The first rule has a long step, and the second stops early.
#[test]
fn a_coarse_rule_holds_a_closed_form() {
    let (theory, window) = (theory("lo"), window(0.5, 1.0, 8));
    let analytic = analytic(&POLE, &theory).unwrap();
    let hyperbola = Hyperbola::new(analytic.sector, 1, window);
    let coarse = [(2.0, 4), (0.05, 3)].map(|(step, count)| {
        let quadrature = hyperbola.quadrature(&POLE, step, count, 100).unwrap();
        Rule::for_inputs(&POLE, &[], &analytic, &quadrature, window).unwrap()
    });
    let usual = rules(&POLE, &theory, &analytic, window);
    for u in [window.lo, window.hi] {
        assert!(coarse.iter().all(|rules| kernels_at(rules, u)[0].overlaps(&of_pole(u))), "{u}");
        let found = &kernels_at(&usual, u)[0];
        assert!(found.overlaps(&of_pole(u)) && found.width() < 1e32, "{u}");
    }
}

/// A pole between the two contours, which step 1 does not look for, would part them.
#[test]
fn the_rules_on_two_distant_contours_agree() {
    let massive = crate::Extraction::default().with_order("nnlo".parse().unwrap());
    let massive = massive.problem().unwrap();
    let massive = massive.theory(&"30".parse().unwrap()).unwrap();
    for (observable, theory) in [(Observable::Fl, massive), (Observable::Singlet, theory("lo"))] {
        let symbol = theory.symbol(observable, false).unwrap();
        let analytic = analytic(symbol, &theory).unwrap();
        let [near, far] = [VERTEX, 40.0].map(|sigma| {
            let window = Window { sigma, ..window(0.25, 0.25, 50) };
            kernels_at(&rules(symbol, &theory, &analytic, window), 0.25)
        });
        for (near, far) in near.iter().zip(&far) {
            assert!(
                near.overlaps(far) && far.width() < 1e-3 * far.approximate().abs(),
                "{near:?} {far:?}"
            );
        }
    }
}

#[test]
fn a_rule_counts_the_widths_of_its_weights() {
    let symbol = symbol("inverse_a*1e30*z^2/(1 - 2.5*z)", "1 - 2.5*z");
    let (analytic, window) = (analytic(symbol, &theory("lo")).unwrap(), window(4.0, 4.0, 40));
    let quadrature = Quadrature::new(symbol, analytic.sector, window).unwrap();
    let scalars = [Interval::between(200, 1, 2)];
    let rules = Rule::for_inputs(symbol, &scalars, &analytic, &quadrature, window).unwrap();
    assert!(
        [1, 2].iter().all(|&scalar| kernels_at(&rules, 4.0)[0].overlaps(&(of_pole(4.0) * scalar)))
    );

    let (zero, wide) = (number(0.0), Interval::between(200, 0, 1));
    for weight in [Complex::real(wide.clone()), Complex { re: zero, im: wide }] {
        for (s, u) in [(1.0, 2.0), (-1.0, 1.0f64)] {
            let error = corner_error(&rectangle(s.into()), &weight, &self::window(1.0, 2.0, 8));
            assert!(*error.unwrap().hi() >= (s * u).exp());
        }
    }
}

/// A hundred equal nodes, whose remainders together outweigh the error of the rule.
#[test]
fn the_taylor_model_of_a_rule_holds_its_sum() {
    let i = Complex64::i();
    for (s, weight) in [(6.0.into(), i), (6.0 * i, 1.0.into()), (2.0 * i - 2.0, 1.0 + i)] {
        for error in [1e4, 2.0, 1e-3] {
            let node = |_| WeightedNode { s: rectangle(s), weight: rectangle(weight) };
            let nodes = (0..100).map(node).collect();
            let rule = Rule { nodes, error: number(error), window: window(0.5, 1.5, 8) };
            let moments = moments(&rule, 1.0, 0.5, 2);
            for k in [0, 2] {
                let q: Vec<_> = (0..=k).map(|j| number(f64::from(j == k))).collect();
                for t in [-1.0, 1.0] {
                    let truth = 100.0 * (weight * (s * (1.0 + 0.5 * t)).exp() / s.powi(k)).im;
                    let found = moments.response(&q, 100).at(&number(t));
                    assert!(found.overlaps(&number(truth)), "{s} {error} {k} {t}");
                }
            }
        }
    }
}

/// The error is that of a factor of modulus 1, and the sector comes nearest to s = 0 on its edge.
#[test]
fn the_error_of_a_rule_grows_with_the_factor_on_its_symbol() {
    let rule = Rule { nodes: Vec::new(), error: number(1.0), window: window(1.0, 1.0, 8) };
    let q = [0.0, 0.0, 7.0].map(number);
    let bound = moments(&rule, 1.0, 0.0, 2).response(&q, 60).bound();
    assert!(*bound.hi() >= 7.0 / (VERTEX * SECTORS[0].opening.cos()).powi(2));
}

// Step 4.

#[test]
fn a_power_reaches_the_bounds_on_derivatives() {
    // (4y)³ and (4y)² have the norm 1 on a disc of radius 1/4.
    let radius = number(0.25);
    assert!(derivative_bound(3, &radius).unwrap().contains(&384.into()));
    let square = TaylorModel::from_coefficients(60, &[0.0, 0.0, 1.0].map(number));
    assert!(*curvature_bound(&square, &radius).unwrap().hi() >= 32);
    let at_edge = |k: i32| f64::from(k * (k - 1)) * REACH.powi(2 - k);
    assert!((3..40).all(|k| at_edge(k) <= at_edge(2)));
}

/// A power of t as the remainder, with each kernel as large as step 2 allows. A constant is seen from
/// just behind its start, and the power with the largest slope from the far side of the disc.
#[test]
fn a_remainder_does_no_more_than_its_bound() {
    let analytic = unit_analytic(SECTORS[0].opening, 1);
    let radius = 1e-6;
    let wider = radius / TaylorModel::SHRINK;
    let kernel = |j: u32, u: f64| analytic.kernel_bound(j, &number(u)).unwrap().approximate();
    for (k, distance) in [(0, 1e-3 * radius), (16, 2.0 * radius)] {
        let derivative = |j: i32, w: f64| {
            let factor: f64 = (0..j).map(|i| f64::from(k - i) / wider).product();
            (factor * ((w - radius) / wider).powi(k - j)).abs()
        };
        let truth = derivative(0, 0.0) * kernel(1, distance)
            + derivative(1, 0.0) * kernel(2, distance)
            + integral(0.0, distance, 200, |w| derivative(2, w) * kernel(2, distance - w));
        let bound = remainder_bound(&analytic, &number(radius), &number(distance)).unwrap();
        assert!(*bound.lo() > truth, "{k}");
    }
}

/// At leading order, for ln Q² in `t`.
fn engine(symbol: &'static Symbol, toml: &str, t: &Interval) -> ContourEngine {
    let theory = theory("lo");
    let inputs = Inputs::derivatives(&problem_of(toml).model, symbol.inputs, symbol.power);
    let inputs = inputs.bind(t, &theory.enclosed_coupling(200).unwrap()).unwrap();
    let mesh = Mesh::new(inputs, 80, 0, 2.0).unwrap();
    ContourEngine::new(symbol, &theory, &Arc::default(), |_| Ok(mesh)).unwrap()
}

fn engine_at_ten(symbol: &'static Symbol, toml: &str) -> ContourEngine {
    engine(symbol, toml, &number(10.0).ln().unwrap())
}

/// A range of Q² gives the input a remainder that is far above every rounding.
#[test]
fn the_remainder_near_the_target_is_counted() {
    let mut engine = engine(&POLE, "f2 = 'ln(q2)'", &Interval::between(200, 1, 2));
    let found = engine.near(0, &number(1.0), &number(0.25), 0.0).unwrap().coefficient(0);
    let response = (of_pole(0.25) - of_pole(0.0)) / 1.5;
    assert!(found.overlaps(&response) && found.overlaps(&(2 * response)));
}

/// The kernel e^(-4u) is far larger at the nearest distance than at the middle one.
#[test]
fn what_lies_before_the_first_panel_is_counted() {
    let mut engine = engine_at_ten(symbol("1e30*z^2/(1 + 3*z)", "qg"), "f2 = '1e9*(1 - x)^1.5'");
    for (edge, half) in [(0, 0.0), (-6, 0.9)] {
        engine.mesh.edge = Some(edge);
        let integrand =
            |w: f64| 1e39 * (-(-w).exp_m1()).powf(1.5) * (-4.0 * (2.75 - half - w)).exp();
        let truth = integral(0.0, 2f64.powi(edge), 100, integrand);
        assert!(*engine.before_panels(0, &number(2.75), half).unwrap().hi() > truth, "{edge}");
    }

    let (toml, symbol) =
        ("f2 = '(1 - x)^1.5*q2'", theory("lo").symbol(Observable::H3, false).unwrap());
    let (mut engine, mut fine) = (engine_at_ten(symbol, toml), h3(&problem_of(toml), 20));
    engine.mesh.edge = Some(-6);
    let rough = engine.around(0, 0.75, &number(1.0), 0.0).unwrap().coefficient(0);
    assert!(rough.overlaps(&fine.at(&number(1.0)).unwrap()) && rough.width() < 1);
}

#[test]
fn the_bound_beside_a_start_holds_the_leading_order_engine() {
    let symbol = theory("lo").symbol(Observable::H3, false).unwrap();
    let smooth = BENT.replace("100*", "1e-9*");
    for (toml, piece) in [("f2 = '(1 - x)^1.5*q2'", 0), (BENT, 0), (BENT, 1), (&smooth, 1)] {
        let (mut engine, mut fine) = (engine_at_ten(symbol, toml), h3(&problem_of(toml), 30));
        let bound = engine.near_start(piece, -16).unwrap().unwrap();
        let v = &engine.mesh.starts()[piece] + &number(2f64.powi(-16));
        assert!(bound.overlaps(&fine.over(&v).unwrap()), "{toml} {piece}");
    }
}

/// The symbol s + 2 gives F2' + 2 F2, and most of that slope builds up far below the edge.
#[test]
fn the_bound_beside_one_counts_how_the_curvature_grows() {
    let engine = engine_at_ten(symbol("1 + z", "qg"), "f2 = '(1 - x)^1.02'");
    let slope = 1.02 * 2f64.powi(-16).powf(0.02);
    assert!(*engine.near_one(-16).unwrap().unwrap().hi() > slope);
}
