//! The enclosures before they are printed, with no guard bits to hide a missing error term.

use super::{
    Certified, DoubleGluon, Enclosure, PiecewiseTaylor, Problem,
    bounds::{Finding, Slab},
    doubles::PiecewiseDouble,
    leading::FilterEngine,
    mesh::Mesh,
    piecewise::Engine,
    series_sum,
};
use crate::{
    Decimal, Extraction, Model, Quantity,
    number::{Interval, Number},
    paper::H3,
    physics::{HeavyQuark, Observable},
    testing::config,
};
use proptest::prelude::*;
use rug::{Integer, Rational, ops::Pow};
use std::sync::Arc;

fn problem(is_paper: bool) -> Arc<Problem> {
    let regge = || Model::from_toml(include_str!("../../examples/regge.toml")).unwrap();
    Extraction::new(if is_paper { Model::block_durand() } else { regge() }).problem().unwrap()
}

fn bare_cells(
    problem: &Problem,
    t: &Interval,
    q2: &Decimal,
    precision: u32,
    radius: f64,
) -> PiecewiseTaylor {
    let coupling = problem.coupling.exact_branch(q2.exact()).unwrap().enclosed(t).unwrap();
    let mesh = Mesh::new(problem.model.inputs().bind(t, &coupling).unwrap(), precision, -8, radius)
        .unwrap();
    PiecewiseTaylor::new(Engine::Filters(FilterEngine::new(&H3, mesh).unwrap()))
}

fn point() -> impl Strategy<Value = (Decimal, Decimal, Interval)> {
    let v = prop_oneof![
        0.01..14.0f64,
        (-9.0..0.0f64).prop_map(|e| 3.007_804_854 + 10f64.powf(e)),
        (-5.0..0.0f64).prop_map(|e| 10f64.powf(e))
    ];
    (v, 0.0..4.0f64).prop_map(|(v, decades)| {
        let x = Decimal::try_from((-v).exp()).unwrap();
        let v = -&Interval::of(200, x.exact()).ln().unwrap();
        (x, 10f64.powf(decades).try_into().unwrap(), v)
    })
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn low_precision_holds_high_precision((x, q2, v) in point(), is_paper: bool, precision in 32..60u32, cutoff in 6..30u32) {
        let problem = problem(is_paper);
        let mut exact = Certified::new(problem.clone(), &q2, 20).unwrap();
        let (h3, gluon) = (exact.h3(&x).unwrap().interval(200), exact.gluon(&x).unwrap().interval(200));
        let mut cells = bare_cells(&problem, &Interval::of(precision + 32, q2.exact()).ln().unwrap(), &q2, precision, 2.0);
        prop_assert!(cells.at(&v).unwrap().overlaps(&h3) && cells.over(&v).unwrap().overlaps(&h3));
        let (sum, missed) = series_sum::massive(&mut cells, |shift| (shift as u32).min(4), &problem.scheme.heavy(q2.exact()), &v, precision + 8, cutoff).unwrap();
        prop_assert!((&sum + &(&missed * &exact.supremum(&v, 1).unwrap())).overlaps(&gluon));

        let rough = DoubleGluon::new(&problem, &q2, x.to_f64(), 1e-15).unwrap();
        for (quantity, truth) in [(Quantity::H3, h3), (Quantity::Gluon, gluon)] {
            let span = rough.enclose(quantity, &x).unwrap();
            prop_assert!(Interval::between(64, span.lo, span.hi).overlaps(&truth));
            prop_assert!(span.radius() < 1e-11 * truth.approximate().abs().max(1.0));
        }
    }

    #[test]
    fn a_range_of_q2_holds_each_of_its_points((x, q2, v) in point(), is_paper: bool, below in 0.0..0.02f64, above in 0.0..0.02f64) {
        let problem = problem(is_paper);
        let t = &Interval::of(96, q2.exact()).ln().unwrap() + &Interval::between(96, -below, above);
        let truth = Certified::new(problem.clone(), &q2, 10).unwrap().h3(&x).unwrap().interval(96);
        prop_assert!(bare_cells(&problem, &t, &q2, 40, 0.375).over(&v).unwrap().overlaps(&truth));
    }
}

/// A smooth F2 with a large, sharp bend at x = 0.3.
pub(super) const BENT: &str =
    "[[piece]]\nup_to = '0.3'\nf2 = '(1 - x)^2 + 100*ln(0.3/x)^2'\n[[piece]]\nf2 = '(1 - x)^2'";

pub(super) fn number(value: f64) -> Interval {
    Interval::of(200, value)
}

/// The Q² of the tests that need only one.
pub(super) fn ten() -> Decimal {
    "10".parse().unwrap()
}

fn extraction(toml: &str) -> Extraction {
    Extraction::new(Model::from_toml(&format!("format = 1\n{toml}")).unwrap())
}

pub(super) fn problem_of(toml: &str) -> Arc<Problem> {
    extraction(toml).problem().unwrap()
}

/// H3 at Q² = 10, to about `bits` bits.
pub(super) fn h3(problem: &Problem, bits: u32) -> PiecewiseTaylor {
    problem.observable(Observable::H3, &problem.theory(&ten()).unwrap(), bits).unwrap()
}

#[test]
fn a_range_of_v_holds_each_of_its_points() {
    let mut cells = h3(&problem_of("f2 = 'x^3*(1 - x)^2'"), 30);
    for [lo, hi] in [[-1.0, -0.5], [0.0, 1e-10], [0.2, 8.0]] {
        let all = cells.over(&Interval::between(200, lo, hi)).unwrap();
        for v in [lo, 0.5 * (lo + hi), hi] {
            assert!(all.overlaps(&cells.over(&number(v)).unwrap()), "{v}");
        }
    }
}

/// The terms of Eq. (45) that reach from `v`: each exact weight and its position.
fn lattice(heavy: &[HeavyQuark; 2], v: &Interval) -> Vec<(Rational, Interval)> {
    let [charm, bottom] = heavy.each_ref().map(|quark| quark.shift(200).unwrap());
    let power = |i: usize, n: u32| (-heavy[i].weight.clone()).pow(n);
    let at = |m: u32, k: u32| &(v - &(&charm * &number(m.into()))) - &(&bottom * &number(k.into()));
    let mut terms = Vec::new();
    for k in (0..).take_while(|&k| at(0, k).is_positive()) {
        for m in (0..).take_while(|&m| at(m, k).is_positive()) {
            terms.push((power(0, m) * power(1, k) * Integer::from(m + k).binomial(k), at(m, k)));
        }
    }
    terms
}

fn quarks(weights: [i32; 2], excesses: [f64; 2]) -> [HeavyQuark; 2] {
    [0, 1].map(|i| HeavyQuark {
        excess: Rational::from_f64(excesses[i]).unwrap(),
        weight: (weights[i], 300).into(),
    })
}

#[test]
fn the_series_owns_up_to_every_weight_below_its_cutoff() {
    let (mut cells, v) = (h3(&problem_of("f2 = '(1 - x)^2'"), 1), number(0.99));
    // Short and long rows, few and many of them.
    for excesses in [[0.02, 9.0], [9.0, 0.1], [0.25, 0.3], [0.5, 0.3], [0.08, 0.15]] {
        for weights in [[199, 49], [199, 5], [30, 49]] {
            let heavy = quarks(weights, excesses);
            let terms = lattice(&heavy, &v);
            for cutoff in 2..12 {
                let (_, missed) =
                    series_sum::massive(&mut cells, |_| 0, &heavy, &v, 60, cutoff).unwrap();
                let sizes = terms.iter().map(|(weight, _)| weight.to_f64().abs());
                let left_out: f64 = sizes.filter(|&size| size < 0.5f64.powi(cutoff as i32)).sum();
                assert!(
                    *missed.hi() >= left_out * (1.0 - 1e-12),
                    "{excesses:?} {weights:?} {cutoff}"
                );
            }
        }
    }
}

/// Each case lets one error dominate. The second lattice is so fine that it telescopes.
#[test]
fn a_short_series_holds_its_exact_sum() {
    let (plain, huge) = (problem_of("f2 = '(1 - x)^2'"), problem_of("f2 = '1e20*(1 - x)^2'"));
    let lattices =
        [[0.5, 0.9], [0.021, 0.043], [0.043, 0.021]].map(|excesses| quarks([199, 49], excesses));
    let cases = [
        ("cells", &plain, 1, 120, 90, 0.9, 0.0),
        ("careless samples", &plain, 60, 100, 10, 0.9, 0.0),
        ("weights", &huge, 60, 100, 10, 0.9, 0.0),
        ("positions", &plain, 60, 60, 90, 0.9, 2e-13),
        ("positions beside x = 1", &plain, 60, 60, 90, 1e-10, 2e-13),
        ("a point on the end of a cell", &plain, 60, 100, 70, 1.0, 0.0),
    ];
    for ((name, problem, cell_bits, bits, cutoff, v, radius), heavy) in
        cases.into_iter().flat_map(|case| lattices.iter().map(move |heavy| (case, heavy)))
    {
        let (mut fine, around) = (h3(problem, 60), &number(v) + &number(radius).symmetric());
        let (sum, missed) =
            series_sum::massive(&mut h3(problem, cell_bits), |_| 0, heavy, &around, bits, cutoff)
                .unwrap();
        let mut truth = number(0.0);
        for (weight, at) in lattice(heavy, &(&number(v) + &number(radius))) {
            truth = &truth + &(&Interval::of(200, &weight) * &fine.over(&at).unwrap());
        }
        let largest = fine.over(&number(v).hull(&number(0.0))).unwrap().symmetric();
        assert!((&sum + &(&missed * &largest)).overlaps(&truth), "{name}");
    }
}

/// A cell's error could alternate as the weights do, so it counts for skipped terms too.
#[test]
fn a_telescoped_series_counts_the_error_of_every_term() {
    let (mut cells, v) = (h3(&problem_of("f2 = '(1 - x)^2'"), 1), number(1.99));
    let heavy = quarks([199, 49], [0.02, 0.05]);
    let (sum, _) = series_sum::massive(&mut cells, |_| 0, &heavy, &v, 120, 60).unwrap();
    let error = cells.cell(0, 1.99, 0).unwrap().series.split().1.width();
    let inside = lattice(&heavy, &v).into_iter().filter(|(_, at)| at.approximate() > 1.0);
    let weight: f64 = inside.map(|(weight, _)| weight.to_f64().abs()).sum();
    assert!(weight > 5.0 && sum.width() >= error * weight);
}

/// The paper's charm and bottom, and charm alone, with rows so long that they are skipped in parts.
#[test]
fn a_telescoped_series_obeys_the_equation_that_it_solves() {
    let mut cells = h3(&problem_of(BENT), 80);
    let both = quarks([200, 50], [1e-4, 1.3e-3]);
    for (heavy, v) in [(&both[..], 1.3), (&both[..1], 1.21), (&both[..], 2.4)] {
        let largest = cells.crude_bound(v, 34).unwrap();
        let mut gluon = |v: &Interval| {
            let (sum, missed) = series_sum::massive(&mut cells, |_| 0, heavy, v, 130, 90).unwrap();
            &sum + &(&missed * &largest)
        };
        // Eq. (44)
        let left = heavy.iter().fold(gluon(&number(v)), |sum, quark| {
            let shifted = gluon(&(&number(v) - &quark.shift(200).unwrap()));
            &sum + &(&Interval::of(200, &quark.weight) * &shifted)
        });
        assert!(left.overlaps(&cells.at(&number(v)).unwrap()) && left.width() < 1e-18, "{v}");
    }
}

/// F2 is so large that the weights left out matter more than any absolute tolerance.
#[test]
fn the_massive_gluon_counts_the_weights_that_it_leaves_out() {
    let problem = problem_of("f2 = '1e9*(1 - x)^2*q2'");
    for (x, q2) in [(0.1, 300.0), (0.6, 1000.0), (0.97, 9000.0)] {
        let [exact_x, q2]: [Decimal; 2] = [x, q2].map(|it: f64| it.try_into().unwrap());
        let mut certified = Certified::new(problem.clone(), &q2, 10).unwrap();
        let truth = certified.gluon(&exact_x).unwrap().interval(200);
        let v = -&Interval::of(200, exact_x.exact()).ln().unwrap();
        // Precise cells stand in for the rough ones, whose errors would hide those weights.
        let precise = problem.observable(Observable::H3, &certified.theory, 30).unwrap();
        certified.cells.insert((Observable::H3, 1), precise);
        assert!(certified.massive(&v, 1).unwrap().overlaps(&truth), "{x}");
        let doubles = DoubleGluon::new(&problem, &q2, x, 0.01).unwrap();
        let span = doubles.enclose(Quantity::Gluon, &exact_x).unwrap();
        assert!(Interval::between(64, span.lo, span.hi).overlaps(&truth), "{x}");
    }
}

#[test]
fn doubles_hold_at_any_tolerance() {
    // The second is so steep that the rounding of v is its largest error.
    for (toml, x_min) in [(BENT, 1e-2), ("f2 = 'x^-3*(1 - x)^2'", 1e-12)] {
        let problem = problem_of(toml);
        let mut fine = h3(&problem, 50);
        for tolerance in [1e-1, 1e-18] {
            let doubles = DoubleGluon::new(&problem, &ten(), x_min, tolerance).unwrap();
            for step in 0..30 {
                let x = Decimal::try_from(x_min.powf(0.993f64.powi(step * step))).unwrap();
                let truth = fine.over(&-&Interval::of(200, x.exact()).ln().unwrap()).unwrap();
                let span = doubles.enclose(Quantity::H3, &x).unwrap();
                assert!(
                    Interval::between(64, span.lo, span.hi).overlaps(&truth),
                    "{x} {tolerance}"
                );
            }
        }
    }
}

#[test]
fn each_range_of_a_grid_holds_its_ends() {
    let mut cells = h3(&problem_of(BENT), 30);
    for (step, count, tolerance) in [(0.125, 16, 1e-6), (0.5f64.powi(14), 1 << 15, 30.0)] {
        let ranges = PiecewiseDouble::new(&mut cells, 2.0, tolerance).unwrap().ranges(step, count);
        for (cell, range) in ranges.iter().enumerate().step_by(count / 200 + 1) {
            for end in [cell, cell + 1] {
                let truth = cells.over(&number(step * end as f64)).unwrap();
                assert!(Interval::between(64, range.lo, range.hi).overlaps(&truth), "{step} {end}");
            }
        }
    }
}

/// Whether G5 < G < G3 is shown at `x`, for Q² between these.
fn is_shown(problem: &Problem, q2: [f64; 2], scale: f64, x: f64) -> bool {
    let exact = |value: f64| Rational::from_f64(value).unwrap();
    let branch = problem.coupling.exact_branch(&exact(q2[0])).unwrap().clone();
    let [lo, hi] = q2.map(exact);
    let slab = Slab { lo, hi, branch, scale };
    slab.examine(problem, &problem.curvature_inputs(), &[x; 2].map(exact)).unwrap()
        == Finding::Holds
}

/// H3 follows dF2/dlnQ², which is positive at both ends. It dips below zero between them, or not.
#[test]
fn a_dip_inside_a_slab_is_not_passed() {
    for (slope, holds) in [
        ("d^3 - 3e-5*d", false),
        ("d^3 + 0.1*d", true),
        // This one has no curvature at the lower end.
        ("(d + 0.01)^4 - 4e-4*(d + 0.01)^2 + 1e-6*d", false),
    ] {
        let f2 = slope.replace('d', "ln(q2/15)");
        let problem = problem_of(&format!("f2 = '1e9*x^-0.3*(1 - x)^2*({f2})'"));
        let q2 = [-0.01f64, 0.01].map(|d| 15.0 * d.exp());
        assert_eq!(is_shown(&problem, q2, 0.02, 0.01), holds, "{slope}");
    }
}

/// F2 is linear in ln Q² and the coupling is fixed, so no curvature hides how the shifts and weights
/// move. The bounds fail above charm's threshold in x, and again where H3 falls.
#[test]
fn a_wide_slab_passes_only_where_both_ends_hold() {
    let extraction = extraction("f2 = 'x*(1 - x)^2*ln(q2)'");
    let problem = extraction.with_coupling("0.001".parse().unwrap()).problem().unwrap();
    for (q2, scale) in [([8.0, 9.0], 0.01), ([8.0, 8.01], 0.5)] {
        let shown = |v: f64| is_shown(&problem, q2, scale, (-v).exp());
        assert!(shown(0.9), "{q2:?}");
        for mut outside in [0.3, 4.0] {
            let mut inside = 0.9;
            for _ in 0..8 {
                let middle = 0.5 * (inside + outside);
                *(if shown(middle) { &mut inside } else { &mut outside }) = middle;
            }
            let x = Decimal::try_from((-inside).exp()).unwrap();
            for q2 in q2 {
                let mut end = Certified::new(problem.clone(), &q2.try_into().unwrap(), 8).unwrap();
                let share = end.gluon(&x).unwrap().to_f64() / end.h3(&x).unwrap().to_f64();
                assert!(6.0 / 11.0 < share && share < 1.0 - 1e-7, "{share} at x = {x}, Q² = {q2}");
            }
        }
    }
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn printing_rounds_outwards(middle in -30.0..30.0f64, decades in -25.0..0.0f64, digits in 1..20u32) {
        let interval = &number(middle) + &number(10f64.powf(decades)).symmetric();
        let enclosure = Enclosure::new(&interval, digits);
        let printed = enclosure.interval(400);
        prop_assert!(printed.lo() <= interval.lo() && interval.hi() <= printed.hi());
    }
}

#[test]
fn decimal_bounds_round_outwards_and_digits_count_from_the_smallest_value() {
    // The radius is so much larger than the value that their sum has to be rounded.
    let wide = Enclosure::new(&(&number(1.234e-20) + &number(0.95).symmetric()), 3);
    let ([lo, hi], ends) = (wide.decimal_bounds().unwrap(), wide.interval(400));
    assert!(ends.lo() >= lo.exact() && ends.hi() <= hi.exact());
    let meets =
        |middle| Enclosure::new(&(&number(middle) + &number(0.995).symmetric()), 1).meets(1);
    assert!(meets(11.5) && !meets(10.5));
}
