//! NLO, F_L, the singlet and the other currents.

use crate::{
    decimal, formula,
    paths_agree::{binary, point},
    reference::{meets, rows},
    scaled_error,
    testing::config,
    tolerances::*,
};
use f2gluon::{Current, Extraction, Model, Order, Quantity, Scheme};
use proptest::prelude::*;
use rayon::prelude::*;
use std::f64::consts::PI;

fn named(f2: &str) -> Extraction {
    if f2 == "regge" {
        formula("0.18*x^-(0.08 + 0.045*ln(q2))*(1 - x)^5")
    } else {
        Extraction::default()
    }
}

pub fn massless(extraction: Extraction, flavours: usize, coupling: &str) -> Extraction {
    extraction
        .with_scheme(Scheme::massless(flavours).unwrap())
        .with_coupling(coupling.parse().unwrap())
}

fn nlo() -> Extraction {
    Extraction::default().with_order(Order::Nlo)
}

/// Both paths against the `reference` values at these x, for one Q².
fn compare(extraction: &Extraction, quantity: Quantity, q2: &str, values: &[(&str, &str)]) {
    let slice = extraction.at(q2.parse().unwrap()).unwrap();
    let mut certified = extraction.certified(&q2.parse().unwrap(), 20).unwrap();
    for (x, reference) in values {
        let error = scaled_error(
            slice.value(quantity, x.parse().unwrap()).unwrap(),
            reference.parse().unwrap(),
        );
        assert!(error < FAST_CONTOUR, "{quantity} at {x}, {q2}: {error:e}");
        let enclosure = certified.enclose(quantity, &x.parse().unwrap()).unwrap();
        assert!(
            meets(&enclosure, reference, REFERENCE_25_DIGITS, 20),
            "{quantity} at {x}, {q2}: {enclosure}"
        );
    }
}

#[test]
fn both_paths_meet_the_reference_for_g_and_fl() {
    let mut all: Vec<_> = rows(include_str!("../reference/nlo-and-fl.csv")).collect();
    assert_eq!(all.len(), 36);
    all.sort_by_key(|row| (row[0], row[2]));
    all.par_chunks(6).for_each(|group| {
        let row = &group[0];
        let extraction = massless(named(row[0]), row[3].parse().unwrap(), row[4]);
        let columns = [
            (Order::Lo, Quantity::Gluon),
            (Order::Lo, Quantity::Fl),
            (Order::Nlo, Quantity::Gluon),
            (Order::Nlo, Quantity::Fl),
        ];
        for (column, (order, quantity)) in (5..).zip(columns) {
            let values: Vec<_> = group.iter().map(|row| (row[1], row[column])).collect();
            compare(&extraction.clone().with_order(order), quantity, row[2], &values);
        }
    });
}

#[test]
fn both_paths_meet_the_reference_for_the_singlet() {
    let mut all: Vec<_> = rows(include_str!("../reference/singlet.csv")).collect();
    assert_eq!(all.len(), 20);
    all.sort_by_key(|row| (row[0], row[2]));
    all.par_chunks(5).for_each(|group| {
        let values: Vec<_> = group.iter().map(|row| (row[1], row[3])).collect();
        compare(
            &massless(named(group[0][0]), 4, "0.2@5,nf=4"),
            Quantity::Singlet,
            group[0][2],
            &values,
        );
    });
}

/// The error of the fast path at one point.
pub fn error_at(extraction: &Extraction, quantity: Quantity, x: f64, q2: f64) -> f64 {
    let (slice, mut certified) =
        (extraction.at(q2).unwrap(), extraction.certified(&decimal(q2), 12).unwrap());
    let truth = certified.enclose(quantity, &binary(x)).unwrap().to_f64();
    assert!(!slice.batch_flags(quantity, &[x]).unwrap()[0].inaccurate);
    scaled_error(slice.value(quantity, x).unwrap(), truth)
}

proptest! {
    #![proptest_config(config(24))]

    #[test]
    fn h3_and_fl_agree_on_both_paths((x, q2) in point(), alpha_s in prop_oneof![Just(0.42), 0.02..0.42f64], choice in 0..6usize) {
        let source = if choice == 0 { Extraction::new(Model::block_durand_ha()) } else { Extraction::default() };
        let extraction = massless(source, 3 + choice % 3, &alpha_s.to_string()).with_order(Order::Nlo);
        let error = error_at(&extraction, if choice == 1 { Quantity::Fl } else { Quantity::H3 }, x, q2);
        prop_assert!(error < FAST_CONTOUR, "{error:e}");
    }
}

proptest! {
    #![proptest_config(config(5))]

    #[test]
    fn the_massive_gluon_agrees_on_both_paths((x, q2) in point(), scale in 1.0..2.0f64) {
        let error = error_at(&nlo().with_scale(decimal(scale)), Quantity::Gluon, x, q2.max(1.69));
        prop_assert!(error < FAST_CONTOUR, "{error:e}");
    }
}

#[test]
fn both_paths_agree_at_and_beside_a_join_and_x_equal_1() {
    let extraction = massless(nlo(), 4, "0.3");
    let (slice, mut certified) =
        (extraction.at(10.0).unwrap(), extraction.certified(&decimal(10.0), 12).unwrap());
    let beside = [0.0, 1e-12, 1e-9, 1e-6, 1e-4, 1e-2].map(|gap| [0.0494 * (1.0 - gap), 1.0 - gap]);
    for x in beside.as_flattened().iter().copied().chain([1e-15]) {
        let error = scaled_error(slice.h3(x).unwrap(), certified.h3(&decimal(x)).unwrap().to_f64());
        assert!(error < FAST_CONTOUR, "{x}: {error:e}");
    }
}

#[test]
fn a_low_power_of_1_minus_x_is_enclosed() {
    let extraction =
        massless(formula("x^-0.2*(1 - x)^1.3*ln(q2)"), 4, "0.25").with_order(Order::Nlo);
    assert!(error_at(&extraction, Quantity::H3, 0.3, 10.0) < FAST_CONTOUR);
}

#[test]
fn the_scale_matters_one_order_less_at_nlo() {
    let change = |order, alpha_s: f64| {
        let extraction =
            massless(named("regge"), 4, &format!("{alpha_s}@10,nf=4")).with_order(order);
        let [usual, varied] = [1.0, 2.0].map(|scale| {
            extraction.clone().with_scale(decimal(scale)).at(100.0).unwrap().gluon(1e-2).unwrap()
        });
        varied / usual - 1.0
    };
    for (order, expected) in [(Order::Lo, 2.0), (Order::Nlo, 4.0)] {
        let ratio = change(order, 0.004) / change(order, 0.002);
        assert!((ratio / expected - 1.0).abs() < 0.05, "{order}: {ratio}");
    }
}

#[test]
fn the_variable_scheme_follows_the_coupling() {
    for (q2, flavours) in [(1.69, 3), (1.7, 4), (20.25, 4), (21.0, 5)] {
        let [variable, fixed] = [Scheme::variable(), Scheme::massless(flavours).unwrap()]
            .map(|scheme| nlo().with_scheme(scheme).at(q2).unwrap().gluon(1e-3).unwrap());
        assert_eq!(variable, fixed);
    }
}

#[test]
fn the_default_coupling_follows_the_order_and_is_certified() {
    assert!((nlo().at(91.2 * 91.2).unwrap().alpha_s() - 0.118).abs() < 1e-14);
    assert_eq!(nlo().with_order(Order::Lo).coupling().to_string(), "paper");
    let two_loop = Extraction::default().with_coupling(nlo().coupling().clone());
    for q2 in [1.0, 10.0, 100.0] {
        let truth = two_loop.certified(&decimal(q2), 30).unwrap().h3(&decimal(1e-3)).unwrap();
        assert!(scaled_error(two_loop.at(q2).unwrap().h3(1e-3).unwrap(), truth.to_f64()) < FAST);
    }
    let answer = two_loop.bounds(
        [&decimal(1e-4), &decimal(1e-3)],
        [&decimal(10.0), &decimal(12.0)],
        50,
        |_| (),
    );
    assert!(matches!(answer, Ok(f2gluon::Bounds::Proved { .. })));
}

#[test]
fn another_current_changes_the_charge_sum_alone() {
    let (up, down) = (0.5 - 4.0 / 3.0 * 0.23122, -0.5 + 2.0 / 3.0 * 0.23122);
    let sums = [
        (Current::GammaZ, 8.0 / 3.0 * (2.0 * up - down)),
        (Current::Z, 4.0 * (up * up + down * down + 0.5)),
        (Current::W, 8.0),
    ];
    for (current, sum) in sums {
        let extraction = massless(Extraction::default(), 4, "0.2").with_current(current);
        let slice = extraction.at(100.0).unwrap();
        let expected = slice.h3(1e-3).unwrap() * 4.0 / (3.0 * sum);
        let certified =
            extraction.certified(&decimal(100.0), 15).unwrap().gluon(&decimal(1e-3)).unwrap();
        assert!(
            scaled_error(slice.gluon(1e-3).unwrap(), expected) < 1e-14
                && scaled_error(certified.to_f64(), expected) < FAST
        );
    }
}

#[test]
fn what_is_not_supported_is_refused_on_both_paths() {
    let cases = [
        (nlo(), 0.8, Quantity::Gluon, "right half-plane"),
        (massless(nlo(), 4, "0.4201"), 10.0, Quantity::Gluon, "at most 0.42"),
        (
            massless(nlo(), 4, "0.4").with_scale(decimal(0.5)),
            10.0,
            Quantity::Gluon,
            "a scale below Q",
        ),
        (nlo().with_scale(decimal(0.0)), 10.0, Quantity::Gluon, "between 0.1 and 10"),
        (Extraction::default(), 10.0, Quantity::Singlet, "needs massless quarks"),
        (Extraction::default().with_current(Current::Z), 10.0, Quantity::Gluon, "massless quarks"),
        (
            massless(nlo(), 4, "0.2").with_current(Current::W),
            10.0,
            Quantity::Gluon,
            "leading order",
        ),
    ];
    for (extraction, q2, quantity, expected) in cases {
        let fast = extraction.at(q2).and_then(|slice| slice.value(quantity, 1e-3)).unwrap_err();
        let certified = extraction
            .certified(&decimal(q2), 5)
            .and_then(|mut path| path.enclose(quantity, &decimal(1e-3)));
        for error in [fast, certified.unwrap_err()] {
            assert!(error.to_string().contains(expected), "{error}");
        }
    }
}

#[test]
fn the_singlet_is_flagged_or_refused_at_a_join() {
    let extraction = massless(Extraction::default(), 4, &(0.4 / PI).to_string());
    assert!(
        extraction.at(10.0).unwrap().batch_flags(Quantity::Singlet, &[0.0494]).unwrap()[0]
            .inaccurate
    );
    let error =
        extraction.certified(&decimal(10.0), 5).unwrap().singlet(&decimal(0.0494)).unwrap_err();
    assert!(error.to_string().contains("infinite"), "{error}");
    let at_one = |f2: &str| {
        massless(formula(f2), 4, "0.2").certified(&decimal(10.0), 5).unwrap().singlet(&decimal(1.0))
    };
    assert!(at_one("(1 - x)^2*q2").is_err() && at_one("(1 - x)^2.5*q2").is_ok());
}
