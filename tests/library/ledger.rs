//! The ledger as a whole. `tests/claims.rs` runs each claim.

#[path = "../../src/ledger/unchecked.rs"]
mod unchecked;

use f2gluon::ledger::{Claim, Verdict, claims, errata};
use unchecked::UNCHECKED;

#[test]
fn every_equation_has_a_claim_or_a_reason() {
    assert!(UNCHECKED.iter().all(|item| !item.reason.is_empty()));
    let covered: Vec<&str> = (claims().iter().map(|claim| claim.covers))
        .chain(UNCHECKED.iter().map(|item| item.covers))
        .flatten()
        .copied()
        .collect();
    for number in 1..=65 {
        let letters: &[&str] = match number {
            11 | 19 | 27 | 48 => &["a", "b"],
            26 | 43 => &["a", "b", "c"],
            _ => &[""],
        };
        for letter in letters {
            assert!(covered.contains(&&*format!("{number}{letter}")), "Eq. ({number}{letter})");
        }
    }
}

#[test]
fn each_error_is_counted_once_with_a_severity_and_a_size() {
    for claim in claims() {
        let (id, has_erratum) = (claim.id, !claim.erratum.is_empty());
        let is_refuted = claim.recorded == Verdict::Refuted;
        assert_eq!(has_erratum, claim.severity.is_some(), "{id}");
        assert_eq!(has_erratum, is_refuted && claim.counted_under.is_none(), "{id}");
        let is_off = is_refuted || claim.recorded == Verdict::NotReproduced;
        assert_eq!(claim.size.contains(char::is_numeric), is_off, "{id}");
        assert!(!(claim.ours && is_off), "{id}");
        if let Some(main) = claim.counted_under {
            assert!(errata().iter().any(|erratum| erratum.id == main), "{id}");
        }
    }
}

#[test]
fn each_claim_is_whole_and_named_after_its_file() {
    for claim in claims() {
        let Claim { id, title, statement, derivation, .. } = claim;
        assert!([title, statement, derivation].iter().all(|text| !text.is_empty()), "{id}");
        let file = format!("{}/proofs/{}.rs", env!("CARGO_MANIFEST_DIR"), id.replace('-', "_"));
        assert!(std::fs::read_to_string(file).unwrap().contains(&format!("id: {id:?}")));
    }
}
