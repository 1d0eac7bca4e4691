//! The enclosures before they are printed, with no guard bits to hide a missing error term.

use super::{
    Certified, DoubleGluon, Enclosure, PiecewiseTaylor, Problem,
    bounds::{Finding, Slab},
    leading::FilterEngine,
    mesh::Mesh,
    piecewise::Engine,
    series_sum,
};
use crate::{
    Decimal, Extraction, Model, Quantity,
    number::{Interval, Number},
    paper::H3,
    physics::Observable,
    testing::config,
};
use proptest::prelude::*;
use rug::Rational;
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
fn h3_is_zero_before_one_and_bounded_just_behind() {
    let mut cells = h3(&problem_of("f2 = '1e12*(1 - x)^2'"), 30);
    assert!(cells.over(&number(-1.0)).unwrap().is_zero());
    let across = cells.over(&Interval::between(200, -1.0, 1e-12)).unwrap();
    assert!(across.overlaps(&cells.over(&number(1e-12)).unwrap()));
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

/// The first H3 is largest before the cells of its cover begin, and the second within them.
#[test]
fn the_supremum_holds_h3_throughout() {
    for toml in ["f2 = '0.01*(1 - x)^1.5*x^40'", "f2 = '(1 - x)^1.5*x^-3'"] {
        let problem = problem_of(toml);
        let mut certified = Certified::new(problem.clone(), &ten(), 1).unwrap();
        let supremum = certified.supremum(&number(2.0), 1).unwrap();
        let mut fine = h3(&problem, 10);
        for v in [0.005, 0.04, 2.0] {
            assert!(supremum.overlaps(&fine.at(&number(v)).unwrap()), "{toml} {v}");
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
