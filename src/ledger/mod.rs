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
mod exact_masses;
mod factorisation;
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
