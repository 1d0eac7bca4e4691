//! The fast path against enclosures, over the whole range and at its hard spots.

use crate::{decimal, scaled_error, testing::config, tolerances::*};
use f2gluon::{Decimal, Extraction, Model, Scheme, Series};
use proptest::prelude::*;

const X_P: f64 = 0.0494;

fn nudge() -> impl Strategy<Value = f64> {
    let size = (-16.0..-1.0f64, any::<bool>())
        .prop_map(|(e, up)| 1.0 + 10f64.powf(e) * if up { 1.0 } else { -1.0 });
    prop_oneof![1 => Just(1.0), 6 => size]
}

/// The whole range, its ends, and both sides of the thresholds of alpha_s and of pair production.
pub fn q2() -> impl Strategy<Value = f64> {
    let threshold = (prop::sample::select(&[1.69, 20.25, 6.76, 81.0][..]), nudge())
        .prop_map(|(q2, nudge)| q2 * nudge);
    prop_oneof![4 => (-1.0..8.0f64).prop_map(|e| 10f64.powf(e)), 2 => threshold, 1 => prop::sample::select(&[0.1, 1e8][..])]
}

pub fn etas(q2: f64) -> [f64; 2] {
    [1.3, 4.5].map(|mass: f64| 1.0 + 4.0 * mass * mass / q2)
}

/// x and Q²: anywhere, or beside x_P, 1, or one of their shifted copies.
pub fn point() -> impl Strategy<Value = (f64, f64)> {
    let anywhere = ((-9.0..0.0f64).prop_map(|e| 10f64.powf(e)), q2());
    let aimed = (prop::sample::select(&[X_P, 1.0][..]), 0..4, 0..2, nudge(), q2()).prop_map(
        |(spot, m, k, nudge, q2)| {
            let [charm, bottom] = etas(q2);
            ((spot * nudge / (charm.powi(m) * bottom.powi(k))).clamp(1e-9, 1.0), q2)
        },
    );
    prop_oneof![4 => anywhere, 2 => (0.02..1.0f64, q2()), 6 => aimed, 1 => (Just(1e-9), q2())]
}

/// The very number that a double holds.
pub fn binary(value: f64) -> Decimal {
    format!("{value:.100e}").parse().unwrap()
}

/// H3 and G, enclosed.
fn truth(extraction: &Extraction, x: f64, q2: f64, digits: u32) -> [f64; 2] {
    let mut certified = extraction.certified(&decimal(q2), digits).unwrap();
    [certified.h3(&binary(x)), certified.gluon(&binary(x))]
        .map(|enclosure| enclosure.unwrap().to_f64())
}

fn worst_error(extraction: &Extraction, x: f64, q2: f64) -> f64 {
    let (slice, [h3, gluon]) = (extraction.at(q2).unwrap(), truth(extraction, x, q2, 15));
    scaled_error(slice.h3(x).unwrap(), h3).max(scaled_error(slice.gluon(x).unwrap(), gluon))
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn the_paper_fit_is_within_the_tolerance((x, q2) in point()) {
        prop_assert!(worst_error(&Extraction::default(), x, q2) < FAST);
    }
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn ten_digits_remain_towards_x_equal_1(exponent in -15.9..-1.0f64, q2 in q2()) {
        let (extraction, x) = (Extraction::default(), 1.0 - 10f64.powf(exponent));
        let (slice, [h3, gluon]) = (extraction.at(q2).unwrap(), truth(&extraction, x, q2, 14 + (-2.0 * exponent) as u32));
        // Away from a zero, the values are of the order of (1 - x)².
        prop_assume!(h3.abs().min(gluon.abs()) > 0.1 * (1.0 - x).powi(2));
        prop_assert!((slice.h3(x).unwrap() / h3 - 1.0).abs() < FAST_NEAR_ONE);
        prop_assert!((slice.gluon(x).unwrap() / gluon - 1.0).abs() < FAST_NEAR_ONE);
    }

    #[test]
    fn other_models_schemes_and_couplings_are_too((x, q2) in point(), choice in 0..6usize, mass in 0.3..6.0f64) {
        let paper = Extraction::default();
        let extraction = match choice {
            0 => Extraction::new(Model::block_durand_printed()),
            1 => Extraction::new(Model::from_toml(include_str!("../../examples/regge.toml")).unwrap()),
            2 => paper.with_scheme(Scheme::massive(decimal(mass), None).unwrap()),
            3 => paper.with_scheme(Scheme::massive(decimal(mass), Some(decimal(1.5))).unwrap()),
            4 => paper.with_scheme(Scheme::massless(4).unwrap()).with_coupling("0.118@91.1876".parse().unwrap()),
            _ => paper.with_series(Series::Accelerated(None)),
        };
        prop_assert!(worst_error(&extraction, x, q2) < FAST);
    }

    #[test]
    fn a_looser_tolerance_is_kept((x, q2) in point(), exponent in -12.0..-2.0f64) {
        let tolerance = 10f64.powf(exponent);
        prop_assert!(worst_error(&Extraction::default().with_tolerance(tolerance), x, q2) < tolerance);
    }
}

#[test]
fn vector_and_scalar_lookups_are_the_same() {
    let slice = Extraction::default().at(20.0).unwrap();
    let x: Vec<f64> = (0..20_000).map(|i| (-f64::from(i) / 900.0).exp()).collect();
    assert!(slice.h3_batch(&x).unwrap().iter().zip(&x).all(|(&h3, &x)| h3 == slice.h3(x).unwrap()));
}

#[test]
fn a_value_does_not_depend_on_its_batch() {
    let x: Vec<f64> = (0..2000).map(|i| (-f64::from((i * 7919) % 2000) / 60.0).exp()).collect();
    let batch = Extraction::default().at(300.0).unwrap().gluon_batch(&x).unwrap();
    for i in (0..x.len()).step_by(37) {
        assert_eq!(batch[i], Extraction::default().at(300.0).unwrap().gluon(x[i]).unwrap());
    }
}
