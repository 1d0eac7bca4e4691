//! What the terminal, the page of claims and the report all say of the ledger, and in which order.

use crate::ledger::{self, Claim, Finding, Severity, Verdict};

pub(super) const VERDICTS: &str = "Proved is exact arithmetic. Enclosed is numerics with every \
    error bounded. Checked is other numerics. Refuted is false, on the evidence given. Not \
    reproduced means that we had to guess or replace an input, and did not get the paper's figure: \
    it is no error of the paper's. Skipped needs a data file.";
pub const DERIVATION_HOLDS: &str = "The paper's derivation is right, and is proved here in exact \
    arithmetic. These are the errors that a user of its results should know.";
pub(super) const LESSER: &str = "None of these changes a conclusion of the paper. A minor one fails \
    in a detail or at the edge of its range, and a misprint is a slip on which no result rests.";
pub(super) const NOT_REPRODUCED: &str = "Here we had to guess or replace one of the paper's inputs, \
    and did not get its figure. They are not counted as errors.";
pub const OURS: &str = "The paper does not make these claims. They are f2gluon's own, mostly on \
    what the paper announces and leaves for later.";

/// Every claim, with what matters first: the errata by severity, each with its further evidence;
/// what was not reproduced; the rest of the paper's; and ours.
pub fn by_importance() -> Vec<&'static Claim> {
    let (errata, mut claims) = (ledger::errata(), ledger::claims());
    claims.sort_by_key(|claim| {
        let main = claim.counted_under.unwrap_or(claim.id);
        let place = errata.iter().position(|erratum| erratum.id == main).unwrap_or(errata.len());
        (place, claim.counted_under.is_some(), claim.recorded != Verdict::NotReproduced)
    });
    claims
}

/// The warning for a claim that was run, and did not reach its recorded verdict.
pub fn surprise(claim: &Claim, finding: &Finding) -> Option<String> {
    let is_expected = [claim.recorded, Verdict::Skipped].contains(&finding.verdict);
    (!is_expected).then(|| {
        format!("{} is recorded as {} but came out {}", claim.id, claim.recorded, finding.verdict)
    })
}

/// The errata that matter, and the lesser ones.
pub fn major_and_lesser() -> (Vec<&'static Claim>, Vec<&'static Claim>) {
    ledger::errata().into_iter().partition(|claim| claim.severity == Some(Severity::Major))
}

pub(super) fn not_reproduced() -> Vec<&'static Claim> {
    ledger::claims().into_iter().filter(|claim| claim.recorded == Verdict::NotReproduced).collect()
}

/// Empty for a claim with no erratum.
pub fn severity(claim: &Claim) -> String {
    claim.severity.map(|severity| severity.to_string()).unwrap_or_default()
}

/// The parts of a claim that have text, with their headings.
pub fn parts(claim: &Claim) -> Vec<(&'static str, String)> {
    let same_error = |main| format!("The same error as {main}, and counted there.");
    let mut parts = vec![
        ("Origin", if claim.ours { "Ours, not the paper's.".into() } else { String::new() }),
        ("Covers", claim.places()),
        ("Statement", claim.statement.into()),
        ("Hypotheses", claim.hypotheses.into()),
        ("Derivation", claim.derivation.into()),
        ("Data", claim.data.join(", ")),
        ("Erratum", claim.counted_under.map_or_else(|| claim.erratum.into(), same_error)),
        ("Severity", severity(claim)),
        ("Size", claim.size.into()),
    ];
    parts.retain(|(_, text)| !text.is_empty());
    parts
}

/// How many of `items` are of each kind, for the kinds that occur.
fn tally<T: PartialEq + std::fmt::Display>(items: &[T], kinds: &[T]) -> String {
    let counts = kinds.iter().map(|kind| (items.iter().filter(|item| *item == kind).count(), kind));
    let counts = counts.filter(|(count, _)| *count > 0);
    counts.map(|(count, kind)| format!("{count} {kind}")).collect::<Vec<_>>().join(", ")
}

/// How many claims reached each verdict, and how many errors that makes. A sentence to an entry.
pub fn summary(findings: &[(&Claim, Finding)]) -> Vec<String> {
    use Verdict::{Checked, Enclosed, NotReproduced, Proved, Refuted, Skipped, Undecided};
    let verdicts = |ours: bool, whose: &str| {
        let part = findings.iter().filter(|(claim, _)| claim.ours == ours);
        let reached: Vec<Verdict> = part.map(|(_, finding)| finding.verdict).collect();
        let kinds = [Proved, Enclosed, Checked, NotReproduced, Refuted, Undecided, Skipped];
        format!("{} claims {whose}: {}.", reached.len(), tally(&reached, &kinds))
    };
    let severities: Vec<Severity> =
        findings.iter().filter_map(|(claim, _)| claim.severity).collect();
    let variants: usize = findings.iter().map(|(_, finding)| finding.variants_rejected).sum();
    vec![
        verdicts(false, "of the paper"),
        format!(
            "{} errata on record, each error counted once: {}.",
            severities.len(),
            tally(&severities, &[Severity::Major, Severity::Minor, Severity::Misprint])
        ),
        verdicts(true, "of our own"),
        format!("False variants rejected: {variants}."),
    ]
}
