//! Each bound on a rounding of doubles, against exact arithmetic.

use super::{
    DoubleGluon, PiecewiseDouble,
    cell::{BATCH, Batch, DoubleCell, Span, UNIT, pairwise_sum, position_error, summation_error},
};
use crate::{
    Decimal, Quantity,
    certified::{
        properties::{BENT, h3, number, problem_of, ten},
        series_sum::properties::{exact_weight, lattice, quarks},
    },
    number::{DoubleInterval, Interval, Number},
    physics::{HeavyQuark, Lattice},
};
use rug::Rational;
use std::array::from_fn;

fn exact(value: f64) -> Rational {
    Rational::from_f64(value).unwrap()
}

fn holds(span: DoubleInterval, truth: &Rational) -> bool {
    exact(span.lo) <= *truth && *truth <= exact(span.hi)
}

fn span(centre: f64, half: f64) -> Span {
    Span { left: centre - half, right: centre + half, centre, stretch: 1.0 / half }
}

/// A weight just above 1/2 has the largest relative rounding.
#[test]
fn the_weights_of_a_lattice_are_within_their_rounding() {
    for numerator in 1000..1020 {
        let mut heavy = quarks([0, 0], [0.1, 9.0]);
        heavy[0].weight = (numerator, 1999).into();
        for term in Lattice::new(&heavy).finite(2.0, 0.0).0 {
            let error = exact_weight(&heavy, term.order as u32, 0) - exact(term.weight);
            assert!(error.abs() <= exact(term.rounding()), "{numerator} {}", term.order);
        }
    }
}

#[test]
fn a_lattice_owns_up_to_every_weight_below_its_cutoff() {
    // Short and long rows, few and many of them.
    for excesses in [[0.02, 9.0], [9.0, 0.1], [0.5, 0.2], [0.08, 0.15]] {
        for weights in [[199, 49], [199, 5], [30, 49]] {
            let heavy = quarks(weights, excesses);
            let terms = lattice(&heavy, &number(0.99));
            let all: f64 = terms.iter().map(|(weight, _)| weight.to_f64().abs()).sum();
            for cutoff in (0..12).map(|bits| 0.99 * 0.5f64.powi(bits)) {
                let (kept, dropped) = Lattice::new(&heavy).finite(0.99, cutoff);
                let kept: f64 = kept.iter().map(|term| term.weight.abs()).sum();
                assert!(dropped >= all - kept - 1e-12, "{excesses:?} {weights:?} {cutoff}");
            }
        }
    }
    // With no term kept, the bound is the whole series.
    for alpha in 190..200 {
        let (_, dropped) = Lattice::new(&quarks([alpha, 49], [0.1, 0.1])).finite(1e9, 10.0);
        assert!(exact(dropped) >= Rational::from((300, 300 - alpha - 49)), "{alpha}");
    }
}

/// In the first case no weight is left out.
#[test]
fn the_gluon_misses_no_more_weight_than_it_says() {
    let problem = problem_of("f2 = '(1 - x)^2'");
    let heavy: [HeavyQuark; 2] = problem.theory(&ten()).unwrap().heavy.try_into().unwrap();
    for tolerance in [1e-12, 0.9] {
        let gluon = DoubleGluon::new(&problem, &ten(), 0.01, tolerance).unwrap();
        let terms = lattice(&heavy, &number(gluon.v_max));
        let all: Rational = terms.iter().map(|(weight, _)| weight.clone().abs()).sum();
        let kept: Rational = gluon.weights.iter().map(|weight| exact(weight.abs())).sum();
        assert!(all != kept && (all - kept).abs() <= exact(gluon.missed), "{tolerance}");
    }
}

#[test]
fn a_position_is_within_its_error() {
    let heavy = quarks([199, 49], [0.3, 0.7]);
    let lattice = Lattice::new(&heavy);
    let [charm, bottom] = heavy.map(|quark| quark.shift(200).unwrap());
    for inverse_x in 55..100 {
        let v = number(inverse_x.into()).ln().unwrap();
        for (m, k) in [(1, 0), (3, 5), (13, 1)] {
            let truth = &v - &charm * m as f64 - &bottom * k as f64;
            let error = truth - (v.approximate() - lattice.shift(m, k));
            assert!(*error.abs().hi() <= position_error(v.approximate()));
        }
    }
}

#[test]
fn a_cell_bounds_the_error_the_slope_and_the_size_of_its_function() {
    let monomial = [&[0.0; 30][..], &[1.0]].concat();
    let cases = [
        ("the last sum", vec![1.0, UNIT], 0.0),
        ("products", monomial, 0.0),
        ("underflow", vec![0.0, f64::from_bits(3)], 0.0),
        ("distance", vec![1.0, 1.0, 0.25 * UNIT], 0.5),
    ];
    for (name, powers, distance) in cases {
        let cell = DoubleCell::new(span(0.0, 1.0), powers.clone(), distance);
        let function = |t: f64| {
            powers.iter().rfold(Rational::new(), |sum, &c| sum * exact(t) + exact(c))
                + exact(distance)
        };
        let points: Batch = from_fn(|i| 1.0 - 1e-3 * i as f64);
        for (t, value) in points.into_iter().zip(cell.at(points)) {
            for (reach, other) in [(0.0, t), (0.25, t - 0.25)] {
                let error = function(other) - exact(value);
                assert!(error.abs() <= exact(cell.error_within(reach)), "{name} {t} {reach}");
            }
        }
        let slope: Rational = (0u32..).zip(&powers).map(|(k, &c)| exact(c) * k).sum();
        assert!(function(1.0) <= exact(cell.size) && slope <= exact(cell.slope), "{name}");
    }
}

/// A weight and a value whose product lies half way between two doubles, and is rounded down.
const LOSSY: (f64, f64) = (1.0 + 1.0 / (1 << 26) as f64, 1.0 + 1.0 / (1 << 27) as f64);

/// Weights that each lose nearly a rounding to the first, at one level of the tree.
fn lossy_weights() -> Batch {
    let (first, _) = LOSSY;
    from_fn(|i| match i {
        0 => first,
        _ if i.is_power_of_two() => 0.99 * UNIT,
        _ => 0.0,
    })
}

#[test]
fn a_batch_loses_nearly_its_summation_error() {
    let (weights, (_, value)) = (lossy_weights(), LOSSY);
    let mass: Rational = weights.into_iter().map(exact).sum();
    let error = mass.clone() * exact(value) - exact(pairwise_sum(weights.map(|it| it * value)));
    let share = (error / mass).to_f64() / summation_error(value);
    assert!(0.99 < share && share <= 1.0, "{share}");
}

#[test]
fn a_sum_in_a_cell_holds_the_exact_one() {
    // Two large weights cancel, so that no rounding of the result hides that of the tree.
    let lossy = lossy_weights();
    let mut weights: Batch = from_fn(|i| lossy[i & !1]);
    weights[1] = -weights[1];
    let (_, value) = LOSSY;
    let constant = DoubleCell::new(span(0.0, 1.0), vec![value], 0.0);
    let truth = weights.into_iter().map(exact).sum::<Rational>() * exact(value);
    assert!(holds(constant.sum(0.0, &[0.0; BATCH], &weights), &truth));

    let unknown = DoubleCell::new(span(0.0, 1.0), vec![0.0], 1.0);
    assert!(holds(unknown.sum(0.0, &[0.0; 40], &[1.0; 40]), &40.into()));

    // The subtraction loses the whole shift.
    let line = DoubleCell::new(span(64.0, 1.0), vec![0.0, 1.0], 0.0);
    assert!(holds(line.sum(64.0, &[30.0 * UNIT], &[1.0]), &exact(-30.0 * UNIT)));
}

/// 0 below `edge` and 1 above it, where the true edge may be a rounding away.
fn step_at(edge: f64) -> PiecewiseDouble {
    let cell = |left, right, value| {
        DoubleCell::new(Span { left, right, centre: 0.0, stretch: 0.0 }, vec![value], 0.0)
    };
    PiecewiseDouble(vec![cell(0.0, edge, 0.0), cell(edge, 2.0, 1.0)])
}

#[test]
fn no_side_is_chosen_within_a_rounding_of_a_cell_s_end() {
    for edge in [1f64.next_down(), 1.0] {
        let function = step_at(edge);
        for range in function.ranges(1.0, 2) {
            assert!(holds(range, &0.into()) && holds(range, &1.into()), "{edge}");
        }
        for (v, shift) in [(edge, 0.0), (edge.next_up(), 0.0), (0.5, 0.5)] {
            assert_eq!(function.sum(v, &[shift], &[1.0]), None, "{v}");
        }
        assert!(holds(function.sum(1.5, &[0.0], &[1.0]).unwrap(), &1.into()));
    }
}

/// So many steps from zero, the error of a position outweighs the margin of `rounded_up`.
#[test]
fn the_ranges_of_a_line_allow_for_the_error_of_its_centre() {
    const STEPS: usize = 1 << 21;
    let centre = STEPS as f64;
    let line = PiecewiseDouble(vec![DoubleCell::new(span(centre, 1.0), vec![0.0, 1.0], 0.0)]);
    let at_zero = exact(0.5 * position_error(centre));
    assert!(holds(line.ranges(1.0, STEPS + 1)[STEPS], &-at_zero));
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
