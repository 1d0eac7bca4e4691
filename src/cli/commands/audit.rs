//! `f2gluon audit`

use crate::cli::{
    options::{Columns, Physics},
    output::{self, Cell, Format, Outcome, Rows, Status, files},
};
use clap::Args;
use f2gluon::{
    Decimal, Extraction,
    audit::{Audit, Entry, Judgement, Status as Verdict},
    internal::{
        defaults::{self, AuditTolerance},
        markup::escaped,
        notes, plots,
    },
};
use serde_json::json;
use std::{collections::BTreeMap, path::PathBuf};

const BAR_LENGTH: usize = 1_000_000_000;

/// Check a table of x, Q², and G, H3 or F_L against certified enclosures
#[derive(Args)]
#[command(after_help = "\
Examples:
  f2gluon audit examples/synthetic-gluon.csv --rtol 1e-6
  f2gluon audit --self

A value passes if an enclosure proves |value - truth| <= atol + rtol |truth|.
It exits 0 if all pass, 1 if any fails, and 3 if the rest are undecided.")]
pub struct Arguments {
    /// A table with the columns x, q2, and any of g, h3 and fl
    #[arg(required_unless_present = "own")]
    file: Option<PathBuf>,
    /// Check this program's own fast path, by default to 1e-12 max(1, |truth|), or 1e-10 beyond LO and with exact masses
    #[arg(long = "self", conflicts_with = "file")]
    own: bool,
    /// The seed of the points for --self
    #[arg(long, default_value_t = defaults::AUDIT_SEED)]
    seed: u64,
    /// The relative tolerance [default: 1e-6]
    #[arg(long, value_name = "R", allow_hyphen_values = true)]
    rtol: Option<Decimal>,
    /// The absolute tolerance [default: 0]
    #[arg(long, value_name = "A", allow_hyphen_values = true)]
    atol: Option<Decimal>,
    /// A summary as a table; every row as CSV; both as JSON
    #[arg(long, value_enum, default_value = "table")]
    format: Format,
    /// Also write a JUnit report, with a test for each Q²
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    #[command(flatten)]
    physics: Physics,
    #[command(flatten)]
    columns: Columns,
}

/// Every row, as CSV or JSON.
fn listing(rows: &[Judgement], format: Format) -> String {
    let columns =
        ["line", "x", "q2", "quantity", "value", "reference", "error", "digits", "status", "ratio"];
    Rows { format, columns: columns.map(|name| (name, 0)).into() }.whole(|row| {
        for Judgement { entry, reference, error, digits, status, ratio, .. } in rows {
            let value = entry.value().map(|value| value.to_string());
            row(&[
                Cell::Number(&entry.line.to_string()),
                Cell::Number(&entry.x.to_string()),
                Cell::Number(&entry.q2.to_string()),
                Cell::Text(&entry.quantity.to_string()),
                value.as_deref().map_or(Cell::Text(&entry.text), Cell::Number),
                Cell::Float(*reference, 16),
                Cell::Float(*error, 2),
                Cell::Number(&format!("{digits:.1}")),
                Cell::Text(&status.to_string()),
                Cell::Float(*ratio, 16),
            ]);
        }
    })
}

fn json(audit: &Audit) -> String {
    let ([least, median], [rtol, atol]) =
        (audit.digits(), audit.tolerance.parts().map(Decimal::to_f64));
    let summary = json!({
        "values": audit.rows.len(), "passed": audit.count(Verdict::Pass), "failed": audit.count(Verdict::Fail),
        "undecided": audit.count(Verdict::Undecided), "inaccurate": audit.count(Verdict::Inaccurate),
        "rtol": rtol, "atol": atol, "least_digits": least, "median_digits": median, "where": audit.whereabouts(),
        "slips": audit.slips.iter().map(|slip| &slip.description).collect::<Vec<_>>(),
        "worst_lines": audit.worst().iter().map(|row| row.entry.line).collect::<Vec<_>>(),
    });
    // The rows are spliced in as text, which keeps every digit of the user's numbers.
    format!(
        "{},\n  {}",
        output::json(&summary).trim_end().trim_end_matches(['}', '\n']),
        &listing(&audit.rows, Format::Json)[1..]
    )
}

fn junit(origin: &str, mut audit: Audit) -> String {
    let mut groups: BTreeMap<Decimal, Vec<Judgement>> = BTreeMap::new();
    audit.rows.drain(..).for_each(|row| groups.entry(row.entry.q2.clone()).or_default().push(row));
    let (origin, tests, mut cases, mut totals) =
        (escaped(origin), groups.len(), String::new(), [0, 0]);
    for (q2, rows) in groups {
        audit.rows = rows;
        cases += &format!("    <testcase classname=\"{origin}\" name=\"Q2 = {q2}\">");
        let kinds = [(0, "failure", Verdict::Fail), (1, "error", Verdict::Undecided)];
        if let Some((total, tag, verdict)) = kinds.into_iter().find(|kind| audit.count(kind.2) > 0)
        {
            totals[total] += 1;
            let (count, all, details) =
                (audit.count(verdict), audit.rows.len(), escaped(&audit.to_string()));
            cases +=
                &format!("<{tag} message=\"{verdict}: {count} of {all} values\">{details}</{tag}>");
        }
        cases += "</testcase>\n";
    }
    let counts = format!("tests=\"{tests}\" failures=\"{}\" errors=\"{}\"", totals[0], totals[1]);
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {counts}>\n  <testsuite name=\"f2gluon audit\" {counts}>\n{cases}  </testsuite>\n</testsuites>\n"
    )
}

impl Arguments {
    fn audit(&self, extraction: &Extraction) -> f2gluon::Result<Audit> {
        let tolerance = AuditTolerance { rtol: self.rtol.clone(), atol: self.atol.clone() };
        let table = self
            .file
            .as_ref()
            .map(|file| Entry::read(file, &self.columns.options()?))
            .transpose()?;
        table.iter().for_each(|(_, warnings)| output::warn_all(warnings));
        let bar = output::progress("audit", BAR_LENGTH);
        let advance = |share: f64| bar.inc((share * BAR_LENGTH as f64) as u64);
        match table {
            Some((entries, _)) => extraction.audit(&entries, &tolerance.for_values()?, advance),
            None => extraction.audit_self(self.seed, tolerance.for_self()?.as_ref(), advance),
        }
    }

    pub fn run(&self) -> Outcome {
        files::check(&self.junit, &[self.file.as_slice(), &self.physics.files()].concat())?;
        let extraction = self.physics.extraction()?;
        let mut audit = self.audit(&extraction)?;
        if audit.assumes_hypotheses {
            output::tell("warning", &notes::assumption());
        }
        for slip in &mut audit.slips {
            if let Some((name, value)) = &slip.setting {
                slip.description += &format!(" (--{name} {value})");
            }
        }
        if let Some(path) = &self.junit {
            let origin = self.file.as_ref().map_or("self".into(), |file| file.to_string_lossy());
            files::write(path, &junit(&origin, audit.clone()))?;
        }
        let text = match self.format {
            Format::Table => {
                format!("{audit}\n{}", output::physics_line(&plots::physics(&extraction)))
            }
            Format::Json => json(&audit),
            Format::Csv => {
                for slip in &audit.slips {
                    output::tell(
                        "note",
                        &format!("The failures match a usual slip: {}.", slip.description),
                    );
                }
                listing(&audit.rows, Format::Csv)
            }
        };
        let status = match audit.count(Verdict::Fail) {
            0 if audit.passed() => Status::Done,
            0 => Status::Undecided,
            _ => Status::Failed,
        };
        output::conclude(&text, status)
    }
}
