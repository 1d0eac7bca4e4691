//! `f2gluon certify`

use crate::cli::output::{self, Cell, Format, Outcome, Rows, Status, wrapped};
use clap::Args;
use f2gluon::{
    Error, Result,
    internal::{claims_page, findings},
    ledger::{Claim, Context, Finding, Verdict},
};
use rayon::prelude::*;
use serde_json::json;
use std::path::PathBuf;

/// Check the paper's claims and ours: all of them as a table, or some with their evidence
#[derive(Args)]
#[command(after_help = "\
Examples:
  f2gluon certify
  f2gluon certify bounds-always table1-a2

It exits 0 when each verdict that it reaches is the recorded one.")]
pub struct Arguments {
    /// The ids of the claims [default: all]
    #[arg(value_name = "CLAIM")]
    claims: Vec<String>,
    /// How to print the verdicts
    #[arg(long, value_enum, default_value = "table")]
    format: Format,
    /// Print the claims and errata as Markdown, without running them
    #[arg(long, conflicts_with_all = ["claims", "format"])]
    markdown: bool,
    #[command(flatten)]
    data: DataFolder,
}

#[derive(Args)]
pub struct DataFolder {
    /// The folder of data files that some claims need [default: $F2GLUON_DATA]
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
}

impl DataFolder {
    pub fn path(&self) -> Option<PathBuf> {
        self.data.clone().or_else(|| {
            std::env::var_os("F2GLUON_DATA").filter(|folder| !folder.is_empty()).map(Into::into)
        })
    }

    /// Runs the claims, and tells whether each reached its recorded verdict.
    pub fn certify(
        &self,
        claims: Vec<&'static Claim>,
    ) -> Result<(Vec<(&'static Claim, Finding)>, Status)> {
        let context = match self.path() {
            Some(folder) if !folder.is_dir() => {
                return Err(Error::file(&folder, None, "the data folder does not exist"));
            }
            folder => folder.map_or_else(Context::default, Context::with_data),
        };
        let bar = output::progress("certify", claims.len());
        let run = |claim: &'static Claim| {
            claim.run(&context).inspect(|_| bar.inc(1)).map(|finding| (claim, finding))
        };
        let findings: Vec<_> =
            claims.into_par_iter().with_max_len(1).map(run).collect::<Result<_>>()?;
        drop(bar);
        let mut status = Status::Done;
        for (claim, finding) in &findings {
            let Some(warning) = findings::surprise(claim, finding) else { continue };
            output::tell("warning", &warning);
            status = status.max(if finding.verdict == Verdict::Undecided {
                Status::Undecided
            } else {
                Status::Failed
            });
        }
        Ok((findings, status))
    }
}

impl Arguments {
    pub fn run(&self) -> Outcome {
        if self.markdown {
            return output::conclude(&claims_page::markdown(), Status::Done);
        }
        let all = findings::by_importance();
        let named = |id: &String| {
            let ids: Vec<&str> = all.iter().map(|claim| claim.id).collect();
            let unknown = || {
                Error::argument(format!("claim '{id}'"), format!("is none of {}", ids.join(", ")))
            };
            all.iter().copied().find(|claim| claim.id == id).ok_or_else(unknown)
        };
        let chosen = if self.claims.is_empty() {
            all.clone()
        } else {
            self.claims.iter().map(named).collect::<Result<_>>()?
        };
        let (findings, status) = self.data.certify(chosen)?;
        let text = match self.format {
            Format::Json => {
                output::json(&json!({ "claims": findings.iter().map(as_json).collect::<Vec<_>>() }))
            }
            Format::Table if !self.claims.is_empty() => {
                findings.iter().map(in_full).collect::<Vec<_>>().join("\n")
            }
            Format::Csv => as_csv(&findings),
            Format::Table => overview(&findings),
        };
        output::conclude(&text, status)
    }
}

/// One row for each claim, with these of its cells.
fn rows<'a>(
    format: Format,
    columns: &[(&'static str, isize)],
    findings: impl Iterator<Item = &'a (&'a Claim, Finding)>,
) -> String {
    Rows { format, columns: columns.into() }.whole(|row| {
        for (claim, finding) in findings {
            let cell = |&(name, _): &(&str, isize)| match name {
                "id" => claim.id.into(),
                "verdict" => finding.verdict.to_string(),
                "variants" if finding.variants_rejected == 0 => String::new(),
                "variants" => finding.variants_rejected.to_string(),
                "severity" => findings::severity(claim),
                "size" => claim.size.into(),
                "ours" => claim.ours.to_string(),
                _ => claim.title.into(),
            };
            let cells: Vec<String> = columns.iter().map(cell).collect();
            row(&cells.iter().map(|text| Cell::Text(text)).collect::<Vec<_>>());
        }
    })
}

fn as_csv(findings: &[(&Claim, Finding)]) -> String {
    let names = ["id", "verdict", "variants", "title", "severity", "size", "ours"];
    rows(Format::Csv, &names.map(|name| (name, 0)), findings.iter())
}

/// What matters, then the paper's claims and ours as tables, then the counts.
fn overview(findings: &[(&Claim, Finding)]) -> String {
    let mut text = wrapped(findings::DERIVATION_HOLDS, "");
    for (number, claim) in (1..).zip(findings::major_and_lesser().0) {
        let Claim { erratum, size, id, .. } = claim;
        text += &wrapped(&format!("{erratum} {size} [{id}]"), &format!("  {number}. "));
    }
    let columns = [("id", -22), ("verdict", -14), ("variants", 8), ("severity", -8), ("title", 0)];
    for (ours, heading) in [(false, "The paper's claims"), (true, "Ours, not the paper's")] {
        let part = findings.iter().filter(|(claim, _)| claim.ours == ours);
        text += &format!("\n{heading}\n{}", rows(Format::Table, &columns, part));
    }
    let summary = findings::summary(findings).join("\n");
    format!("{text}\n{summary}\n'f2gluon certify ID' shows a claim's evidence.\n")
}

fn as_json((claim, finding): &(&Claim, Finding)) -> serde_json::Value {
    json!({
        "id": claim.id,
        "verdict": finding.verdict.to_string(),
        "recorded": claim.recorded.to_string(),
        "title": claim.title,
        "covers": claim.covers,
        "statement": claim.statement,
        "hypotheses": claim.hypotheses,
        "derivation": claim.derivation,
        "erratum": claim.erratum,
        "severity": claim.severity.map(|severity| severity.to_string()),
        "size": claim.size,
        "counted_under": claim.counted_under,
        "ours": claim.ours,
        "data": claim.data,
        "evidence": finding.evidence,
        "variants_rejected": finding.variants_rejected,
        "variants_undefined": finding.variants_undefined,
    })
}

fn in_full((claim, finding): &(&Claim, Finding)) -> String {
    let mut text = format!("{}: {}\n{}\n", claim.id, finding.verdict, claim.title);
    text.extend(
        findings::parts(claim)
            .iter()
            .map(|(heading, part)| format!("\n{heading}\n{}", wrapped(part, "  "))),
    );
    text += "\nEvidence\n";
    text.extend(finding.evidence.iter().map(|line| wrapped(&output::advised(line), "  - ")));
    text
}
