//! Both paths against values from independent programs.

use crate::{scaled_error, tolerances::*};
use f2gluon::{Enclosure, Extraction};
use rug::Float;

pub fn rows(text: &str) -> impl Iterator<Item = Vec<&str>> {
    text.lines().skip(1).map(|line| line.split(',').collect())
}

fn number(text: &str) -> Float {
    Float::with_val(2000, Float::parse(text).unwrap())
}

/// Whether the enclosure comes within `tolerance` of `reference`, and is as tight as promised.
pub fn meets(enclosure: &Enclosure, reference: &str, tolerance: f64, digits: u32) -> bool {
    let (scale, radius) = (number(reference).abs().max(&number("1")), number(enclosure.radius()));
    (number(enclosure.value()) - number(reference)).abs() <= scale.clone() * tolerance + &radius
        && radius <= scale * number(&format!("1e-{digits}"))
}

#[test]
fn both_paths_meet_the_36_digit_values() {
    let mut compared = 0;
    for row in rows(include_str!("../reference/values-36-digits.csv")) {
        let digits = 36;
        let (x, nearest) = (row[0].parse().unwrap(), row[0].parse().unwrap());
        let mut certified =
            Extraction::default().certified(&row[1].parse().unwrap(), digits).unwrap();
        let slice = Extraction::default().at(row[1].parse().unwrap()).unwrap();
        let results = [
            (certified.f2(&x), slice.f2(nearest)),
            (certified.h3(&x), slice.h3(nearest)),
            (certified.gluon(&x), slice.gluon(nearest)),
        ];
        for ((enclosure, fast), reference) in
            results.into_iter().zip(&row[2..]).filter(|(_, text)| !text.is_empty())
        {
            assert!(meets(&enclosure.unwrap(), reference, REFERENCE_36_DIGITS, digits), "{row:?}");
            assert!(scaled_error(fast.unwrap(), reference.parse().unwrap()) < FAST, "{row:?}");
            compared += 1;
        }
    }
    assert_eq!(compared, 112);
}

#[test]
fn both_paths_meet_the_values_at_high_q2() {
    for row in rows(include_str!("../reference/massive-high-q2.csv")) {
        let enclosure = Extraction::default()
            .certified(&row[1].parse().unwrap(), 20)
            .unwrap()
            .gluon(&row[0].parse().unwrap());
        assert!(meets(&enclosure.unwrap(), row[2], REFERENCE_HIGH_Q2, 20), "{row:?}");
        let fast = Extraction::default()
            .at(row[1].parse().unwrap())
            .unwrap()
            .gluon(row[0].parse().unwrap());
        assert!(scaled_error(fast.unwrap(), row[2].parse().unwrap()) < FAST, "{row:?}");
    }
}

#[test]
fn a_hundred_digits_hold_at_the_hard_spots() {
    // A long series; x_P itself; eta_c x = x_P exactly; eta_c² x = 1 exactly; very near x = 1.
    for (x, q2) in [
        ("1e-4", "2000"),
        ("0.0494", "1e8"),
        ("0.0247", "6.76"),
        ("0.25", "6.76"),
        ("0.99999999999999999999", "20"),
    ] {
        let (x, q2) = (x.parse().unwrap(), q2.parse().unwrap());
        let [mut hundred, mut more] =
            [100, 110].map(|digits| Extraction::default().certified(&q2, digits).unwrap());
        assert!(
            meets(&hundred.h3(&x).unwrap(), more.h3(&x).unwrap().value(), 1e-110, 100),
            "{x} {q2}"
        );
        assert!(
            meets(&hundred.gluon(&x).unwrap(), more.gluon(&x).unwrap().value(), 1e-110, 100),
            "{x} {q2}"
        );
    }
}
