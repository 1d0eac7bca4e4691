//! `docs/claims.md`. It runs no check, so it is the same on every machine.

use super::findings::{
    DERIVATION_HOLDS, LESSER, NOT_REPRODUCED, OURS, VERDICTS, major_and_lesser, not_reproduced,
    parts, severity,
};
use crate::ledger::{self, Claim, UNCHECKED};

fn text(text: &str) -> String {
    ['\\', '*', '_', '|', '<', '[', ']']
        .iter()
        .fold(text.to_owned(), |text, mark| text.replace(*mark, &format!("\\{mark}")))
}

fn link(claim: &Claim) -> String {
    format!("[{0}](#{0})", claim.id)
}

fn table<const N: usize>(header: [&str; N], rows: impl Iterator<Item = [String; N]>) -> String {
    let rows: String = rows.map(|cells| format!("| {} |\n", cells.join(" | "))).collect();
    format!("| {} |\n{}|\n{rows}", header.join(" | "), "|---".repeat(N))
}

fn entries(ours: bool) -> String {
    let entry = |claim: &Claim| {
        let parts = parts(claim).into_iter();
        let list: String =
            parts.map(|(heading, part)| format!("- **{heading}.** {}\n", text(&part))).collect();
        format!("\n### {}\n\n{}: **{}**.\n\n{list}", claim.id, text(claim.title), claim.recorded)
    };
    ledger::claims().into_iter().filter(|claim| claim.ours == ours).map(entry).collect()
}

pub fn markdown() -> String {
    let errata = |claims: Vec<&Claim>| {
        let row = |claim: &Claim| {
            let [place, correction, size] = [&claim.places(), claim.erratum, claim.size].map(text);
            [severity(claim), place, correction, size, link(claim)]
        };
        table(["Severity", "Place", "Correction", "Size", "Claim"], claims.into_iter().map(row))
    };
    let (major, lesser) = major_and_lesser();
    let (major, lesser) = (errata(major), errata(lesser));
    let row = |claim: &Claim| [text(claim.title), text(claim.size), link(claim)];
    let unreproduced =
        table(["The paper", "We find", "Claim"], not_reproduced().into_iter().map(row));
    let unchecked = table(
        ["Place", "Reason"],
        UNCHECKED.iter().map(|item| [&ledger::places(item.covers), item.reason].map(text)),
    );
    let (papers, ours) = (entries(false), entries(true));
    format!(
        "# Claims and errata\n\n\
         What holds in Block and Durand's paper (arXiv:0902.0372), what does not, and how much that \
         matters. `f2gluon certify ID` runs a claim and prints its evidence, and \
         [the ledger's page](ledger.md) says how claims are judged. This page is generated from \
         `proofs/` by `f2gluon certify --markdown`; a test keeps it current.\n\n\
         ## What matters\n\n{DERIVATION_HOLDS}\n\n{major}\n\
         ## Lesser errata\n\n{LESSER}\n\n{lesser}\n\
         ## Not reproduced\n\n{NOT_REPRODUCED}\n\n{unreproduced}\n\
         ## The paper's claims\n\n{VERDICTS}\n{papers}\n\
         ## Ours, not the paper's\n\n{OURS}\n{ours}\n\
         ## Definitions, and what cannot be checked\n\n{unchecked}"
    )
}
