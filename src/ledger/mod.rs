//! The paper's claims and ours, each with an executable check from `proofs/`.
//!
//! ```
//! use f2gluon::ledger::{Context, Verdict, claims};
//!
//! let claim = claims().into_iter().find(|claim| claim.id == "kernel-inverse").unwrap();
//! let finding = claim.run(&Context::default())?;
//! assert_eq!(finding.verdict, Verdict::Proved);
//! assert!(finding.variants_rejected > 20);
//! # Ok::<(), f2gluon::Error>(())
//! ```

mod claim;
mod data;
mod evidence;
mod measure;
mod method;
mod printed;
mod proofs {
    include!(concat!(env!("OUT_DIR"), "/claims.rs"));
}
mod recipes;
mod standard;
mod unchecked;

pub use claim::{Claim, Context, Finding, Severity, Verdict};
pub(crate) use method::METHOD;
pub(crate) use unchecked::UNCHECKED;

/// Every claim: those on the paper's equations in its order, then its others, then ours.
pub fn claims() -> Vec<&'static Claim> {
    let mut claims = proofs::ALL.to_vec();
    claims.sort_by_key(|claim| {
        (claim.ours, equation(claim.covers[0]).unwrap_or(u32::MAX), claim.covers[0])
    });
    claims
}

/// The claims that correct the paper, one for each error, the gravest first.
///
/// ```
/// use f2gluon::ledger::{Severity, errata};
///
/// let gravest = errata()[0];
/// assert_eq!((gravest.id, gravest.severity), ("table1-a2", Some(Severity::Major)));
/// ```
pub fn errata() -> Vec<&'static Claim> {
    let mut errata = claims();
    errata.retain(|claim| claim.severity.is_some());
    errata.sort_by_key(|claim| (claim.severity, claim.rank));
    errata
}

/// The number in a place such as "11a"; none for "Table I".
fn equation(place: &str) -> Option<u32> {
    place.trim_end_matches(['a', 'b', 'c']).parse().ok()
}

/// Places as a reader would cite them.
pub(crate) fn places(covers: &[&str]) -> String {
    let cited = covers.iter().map(|place| {
        if equation(place).is_some() { format!("({place})") } else { (*place).to_owned() }
    });
    cited.collect::<Vec<_>>().join(", ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_equation_has_a_claim_or_a_reason() {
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
}
