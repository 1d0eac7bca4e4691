//! Comparisons that intervals cannot decide at first, and numbers that doubles cannot hold.

use crate::{decimal, in_repository, scaled_error, tolerances::*};
use f2gluon::{Enclosure, Extraction, Scheme, Source};

fn source(name: &str) -> Source {
    Source::open(in_repository(&format!("tests/models/{name}.toml"))).unwrap()
}

fn massless(source: Source, flavours: usize) -> Extraction {
    Extraction::new(source).with_scheme(Scheme::massless(flavours).unwrap())
}

/// `join`, continued above 0.01 + 10^-`place`.
fn continued(place: usize) -> Extraction {
    let above = format!("0.01{}1", "0".repeat(place - 3)).parse().unwrap();
    massless(source("join").continued_above(&above).unwrap(), 3)
}

fn gluon(extraction: &Extraction, digits: u32) -> Enclosure {
    extraction.certified(&decimal(10.0), digits).unwrap().gluon(&decimal(1e-3)).unwrap()
}

/// G moves in proportion to the distance from the join, however small that is.
#[test]
fn a_continuation_beside_a_join_is_not_taken_for_the_join() {
    let at_join = massless(source("join").continued_above(&decimal(0.01)).unwrap(), 3);
    let exact = |enclosure: Enclosure| {
        rug::Float::with_val(500, rug::Float::parse(enclosure.value()).unwrap())
    };
    let reference = exact(gluon(&at_join, 100));
    let [far, near] = [(20, 35), (85, 100)].map(|(place, digits)| {
        let change = exact(gluon(&continued(place), digits)) - &reference;
        change.to_f64() * 10f64.powi(place as i32)
    });
    assert!(far.abs() > 0.1 && (near / far - 1.0).abs() < 1e-9, "{far} {near}");
}

#[test]
fn the_fast_path_passes_over_a_sliver() {
    for place in [17, 18, 20, 85] {
        let extraction = continued(place);
        let fast = extraction.at(10.0).unwrap().gluon(1e-3).unwrap();
        assert!(scaled_error(fast, gluon(&extraction, 14).to_f64()) < FAST, "{place}");
    }
}

#[test]
fn what_overflows_a_double_is_enclosed() {
    let extraction = massless(source("overflow"), 3);
    let [rough, fine] = [10, 20].map(|digits| {
        extraction.certified(&decimal(710.0), digits).unwrap().gluon(&decimal(0.01)).unwrap()
    });
    assert!(fine.to_f64().is_finite() && scaled_error(rough.to_f64(), fine.to_f64()) < 1e-10);
}

#[test]
fn the_singlet_is_enclosed_beside_x_equal_1() {
    let mut certified = massless(source("near-one"), 4).certified(&decimal(10.0), 10).unwrap();
    let [far, near] = ["0.99999", "0.999999999"]
        .map(|x| certified.singlet(&x.parse().unwrap()).unwrap().to_f64());
    // It falls as (1 - x)^1.2, logarithms aside.
    assert!(near.abs() < 1e-3 * far.abs(), "{far} {near}");
}
