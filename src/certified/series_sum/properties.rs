//! Each bound on the series for G, against sums of its exact weights.

use super::{massive, rows};
use crate::{
    certified::{
        properties::{BENT, h3, number, problem_of},
        window::{Held, MAX_STEPS, Shifts, Window},
    },
    number::{Interval, TaylorModel},
    physics::HeavyQuark,
};
use rug::{Integer, Rational, ops::Pow};

/// That of `m` shifts of charm and `k` of bottom.
pub(in crate::certified) fn exact_weight(
    [charm, bottom]: &[HeavyQuark; 2],
    m: u32,
    k: u32,
) -> Rational {
    let power = |quark: &HeavyQuark, n: u32| (-quark.weight.clone()).pow(n);
    power(charm, m) * power(bottom, k) * Integer::from(m + k).binomial(k)
}

/// The terms of Eq. (45) that reach from `v`: each exact weight and its position.
pub(in crate::certified) fn lattice(
    heavy: &[HeavyQuark; 2],
    v: &Interval,
) -> Vec<(Rational, Interval)> {
    let [charm, bottom] = heavy.each_ref().map(|quark| quark.shift(200).unwrap());
    let at = |m: u32, k: u32| &(v - &(&charm * &number(m.into()))) - &(&bottom * &number(k.into()));
    let mut terms = Vec::new();
    for k in (0..).take_while(|&k| at(0, k).is_positive()) {
        for m in (0..).take_while(|&m| at(m, k).is_positive()) {
            terms.push((exact_weight(heavy, m, k), at(m, k)));
        }
    }
    terms
}

pub(in crate::certified) fn quarks(weights: [i32; 2], excesses: [f64; 2]) -> [HeavyQuark; 2] {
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
                let (_, missed) = massive(&mut cells, |_| 0, &heavy, &v, 60, cutoff).unwrap();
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
            massive(&mut h3(problem, cell_bits), |_| 0, heavy, &around, bits, cutoff).unwrap();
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
    let (sum, _) = massive(&mut cells, |_| 0, &heavy, &v, 120, 60).unwrap();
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
            let (sum, missed) = massive(&mut cells, |_| 0, heavy, v, 130, 90).unwrap();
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

#[test]
fn the_rows_that_are_left_out_weigh_what_is_said() {
    let heavy = quarks([100, 49], [0.01, 0.01]);
    let shifts = Shifts::new(&heavy, &number(5.0), 60).unwrap();
    let (rows, rest) = rows(&shifts, 6);
    let row = |k| (0..40).map(|m| exact_weight(&heavy, m, k).abs()).sum::<Rational>();
    let truth: Rational = (rows.len() as u32..20).map(row).sum();
    assert!(*rest.hi() >= truth && rest.approximate() < 1.001 * truth.to_f64());
}

/// The first rows end with their tails, and the others at x = 1. In the last lattice the weights fall
/// so fast that the rounding of a share is half of its error.
#[test]
fn a_row_bounds_the_error_of_each_weight_and_all_that_it_misses() {
    let from_one_parent = Held { own: true, charm_parent: true, bottom_parent: false };
    for (weights, excesses, cutoff) in [
        ([199, 49], [0.02, 0.1], 6),
        ([199, 49], [0.3, 0.1], 8),
        ([199, 49], [0.03, 0.15], 60),
        ([7, 49], [0.05, 0.15], 200),
    ] {
        let heavy = quarks(weights, excesses);
        let shifts = Shifts::new(&heavy, &number(0.99), 300).unwrap();
        for (k, mut row) in (0..).zip(rows(&shifts, cutoff).0) {
            let size = |m: u32| exact_weight(&heavy, m, k).abs();
            let position =
                |m: u32| shifts.v.clone() - &shifts.charm.shift * m - &shifts.bottom.shift * k;
            let mut missed: Rational = (0..).take_while(|&m| position(m) > 0).map(size).sum();
            while row.position().is_some() {
                let order = row.order();
                let units = size(order - k) << row.places;
                assert!(*row.weight_bound().hi() >= units);
                let mut part = Integer::new();
                row.share(from_one_parent, &mut part);
                let share = if order == 0 { 1.into() } else { Rational::from((k, order)) };
                assert!(*row.weight_error().hi() >= (units * share - part).abs());
                missed -= row.take_weight().abs().hi().to_rational().unwrap();
            }
            assert!(*row.missed().hi() >= missed, "{weights:?} {excesses:?}, row {k}");
        }
    }
}

#[test]
fn a_position_holds_its_true_v_after_any_number_of_steps() {
    let heavy = quarks([199, 49], [1e-6, 1e-6]);
    let shift = heavy[0].shift(200).unwrap();
    for (radius, steps) in [(1e-3, 0), (0.0, MAX_STEPS)] {
        let shifts = Shifts::new(&heavy, &(1 + number(radius).symmetric()), 40).unwrap();
        let position = shifts.v.clone() - &shifts.charm.shift * steps;
        let truth = 1 + number(radius) - &shift * f64::from(steps);
        assert!(shifts.enclose(&position).overlaps(&truth), "{steps}");
    }
    let across_zero = Shifts::new(&heavy, &Interval::between(200, -2e-3, 1e-3), 40).unwrap();
    assert!(across_zero.v < 0 && across_zero.may_be_inside(&across_zero.v));
}

const BITS: u32 = 80;

fn fixed(mid: &Integer, radius: &Integer) -> Interval {
    Interval::from_fixed(200, mid, radius, -(BITS as i32))
}

/// From v = 1.9 down, in a cell of width 1 about 1.5. Both of those are known within their radii.
fn window(series: &TaylorModel, v_radius: f64, centre_radius: f64) -> (Shifts, Window) {
    let v = 1.9 + number(v_radius).symmetric();
    let shifts = Shifts::new(&quarks([199, 49], [0.02, 0.05]), &v, BITS).unwrap();
    let centre = 1.5 + number(centre_radius).symmetric();
    let window = Window::in_cell(series, &centre, 1.0, &shifts, &shifts.v).unwrap().unwrap();
    (shifts, window)
}

#[test]
fn a_window_stays_in_its_cell_and_counts_the_error_of_its_argument() {
    let line = TaylorModel::line(BITS, &number(0.0), &number(1.0));
    for (v_radius, centre_radius) in [(1e-3, 0.0), (0.0, 1e-3)] {
        let (shifts, window) = window(&line, v_radius, centre_radius);
        assert!(*(shifts.enclose(&window.lo) - centre_radius).lo() >= 1);
        let (mut t, mut value) = (Integer::new(), Integer::new());
        window.argument(&shifts.v, &mut t);
        window.h3.sampler.sample(&t, 0, &mut value);
        let truth = 2 * (number(1.9) + v_radius - 1.5 + centre_radius);
        assert!(fixed(&value, &(window.h3.error + 1u32)).overlaps(&truth));
    }
}

#[test]
fn the_samples_of_a_telescoped_cell_solve_their_equation_within_their_errors() {
    let series = TaylorModel::from_coefficients(BITS, &vec![number(1.0); 12]);
    let (shifts, window) = window(&series, 0.0, 0.0);
    let solution = &window.inner.as_ref().unwrap().solution;
    let argument = |shift: &Integer| {
        let mut t = Integer::new();
        window.argument(&(shifts.v.clone() - shift), &mut t);
        t
    };
    let sample = |shift: &Integer| {
        let mut value = Integer::new();
        solution.sampler.sample(&argument(shift), 0, &mut value);
        fixed(&value, &(solution.error.clone() + 1u32))
    };
    let shifted = [&shifts.charm, &shifts.bottom]
        .map(|step| Interval::of(200, &step.weight) * sample(&step.shift));
    let left = shifted.into_iter().fold(sample(&Integer::ZERO), |sum, term| sum + term);
    let t = fixed(&argument(&Integer::ZERO), &Integer::ZERO);
    assert!(left.overlaps(&(0..12).fold(number(0.0), |sum, _| sum * &t + 1)));
}

/// A weight of 1 that enters the range multiplies Q, and it and all that springs from it meet the
/// cell's error.
#[test]
fn a_missed_weight_costs_no_more_than_the_exposure() {
    let heavy = quarks([199, 49], [0.02, 0.05]);
    let terms = lattice(&heavy, &number(0.8));
    let sum: f64 = terms.iter().map(|(weight, _)| weight.to_f64()).sum();
    let size: f64 = terms.iter().map(|(weight, _)| weight.to_f64().abs()).sum();
    let constant = TaylorModel::constant(BITS, &number(1.0));
    let unknown = TaylorModel::zero(BITS).widened(&number(1.0));
    for (series, cost) in [(constant, sum), (unknown, size)] {
        let exposure = fixed(&window(&series, 0.0, 0.0).1.exposure(), &Integer::ZERO).approximate();
        assert!(0.99 * cost < exposure && exposure < 1.1 * cost, "{cost} {exposure}");
    }
}
