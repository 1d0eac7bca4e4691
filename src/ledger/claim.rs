//! What a claim is, and what checking one gives.

use crate::{Error, Remedy, Result};
use std::path::PathBuf;

/// How a claim stands.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// True, by exact arithmetic.
    Proved,
    /// True, by numerics with every error bounded.
    Enclosed,
    /// Supported by numerics that are not rigorous.
    Checked,
    /// False, on the evidence given.
    Refuted,
    /// Neither shown nor refuted.
    Undecided,
    /// Not run, for want of a data file.
    Skipped,
    /// Not confirmed, by a check that had to guess or replace one of the paper's inputs. It is no
    /// error of the paper's.
    NotReproduced,
}

impl std::fmt::Display for Verdict {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::NotReproduced => f.pad("not reproduced"),
            _ => f.pad(&format!("{self:?}").to_lowercase()),
        }
    }
}

/// How much an erratum matters. The gravest sorts first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Severity {
    /// It changes the gluon or its error at small x, or one of the paper's conclusions.
    Major,
    /// The statement fails in a detail or at the edge of its range, and the conclusions stand.
    Minor,
    /// A slip in a printed symbol or number, on which no result of the paper rests.
    Misprint,
}

impl std::fmt::Display for Severity {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

/// One statement, the paper's or ours, with its executable check.
#[derive(Debug)]
#[non_exhaustive]
pub struct Claim {
    /// The name that `f2gluon certify` takes: its file's name, with hyphens.
    pub id: &'static str,
    /// The statement in a few words.
    pub title: &'static str,
    /// The equations ("11a", "35") and other places ("Table I") that it covers.
    pub covers: &'static [&'static str],
    /// The statement in full.
    pub statement: &'static str,
    /// What it assumes; empty if nothing.
    pub hypotheses: &'static str,
    /// How the check argues, and to which order it holds.
    pub derivation: &'static str,
    /// What the paper should say instead; empty if the paper is right, or another claim says it.
    pub erratum: &'static str,
    /// How much the erratum matters; none without one.
    pub severity: Option<Severity>,
    /// How far off the paper is, as the check measures it; empty if the statement holds.
    pub size: &'static str,
    /// The claim that holds the erratum, if this one is further evidence of the same error.
    pub counted_under: Option<&'static str>,
    /// Whether the statement is this project's own, and not the paper's.
    pub ours: bool,
    /// The files that the check needs, within the folder of [`Context::with_data`].
    pub data: &'static [&'static str],
    /// The verdict that the check is known to reach.
    pub recorded: Verdict,
    /// For the report: a label and two sides each, in the notation of `exact::Worksheet`.
    pub(crate) equations: &'static [[&'static str; 3]],
    /// Among errata of one severity, the lower comes first.
    pub(crate) rank: u8,
    pub(crate) check: fn(&Context) -> Result<Finding>,
}

impl Claim {
    /// What a claim leaves unsaid: it is the paper's, needs no data and has no erratum.
    pub(crate) const DEFAULT: Self = Self {
        id: "",
        title: "",
        covers: &[],
        statement: "",
        hypotheses: "",
        derivation: "",
        erratum: "",
        severity: None,
        size: "",
        counted_under: None,
        ours: false,
        data: &[],
        recorded: Verdict::Undecided,
        equations: &[],
        rank: u8::MAX,
        check: |_| Err(Error::Undecided("the claim has no check".into())),
    };

    /// What it covers, as a reader would cite it.
    pub fn places(&self) -> String {
        super::places(self.covers)
    }

    /// Runs the check. A check that cannot finish is undecided, with the cause as evidence.
    /// One that lacks a data file is skipped.
    ///
    /// # Errors
    /// If a data file exists but cannot be read.
    pub fn run(&self, context: &Context) -> Result<Finding> {
        if !self.data.iter().all(|name| context.file(name).is_ok_and(|path| path.exists())) {
            let need = format!("Needs {}; {}.", self.data.join(" and "), Remedy::DataFolder);
            return Ok(Finding::new(Verdict::Skipped, vec![need]));
        }
        // A claim that declares no data sees none.
        let context = if self.data.is_empty() { &Context::default() } else { context };
        match (self.check)(context) {
            Err(error @ Error::File { .. }) => Err(error),
            Err(error) => Ok(Finding::new(Verdict::Undecided, vec![error.to_string()])),
            finding => finding,
        }
    }
}

/// The outcome of a check.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Finding {
    /// The verdict reached.
    pub verdict: Verdict,
    /// What was computed, a sentence to an entry.
    pub evidence: Vec<String>,
    /// How many generated false variants of the statement the check evaluated and found false.
    pub variants_rejected: usize,
    /// How many more could not be evaluated, and so show nothing.
    pub variants_undefined: usize,
}

impl Finding {
    pub(crate) fn new(verdict: Verdict, evidence: Vec<String>) -> Self {
        Self { verdict, evidence, variants_rejected: 0, variants_undefined: 0 }
    }
}

/// What a check may use beyond the library itself.
#[derive(Debug, Clone, Default)]
pub struct Context {
    data: Option<PathBuf>,
}

impl Context {
    /// A context whose data files lie under `folder`, as `docs/formats.md` lists them.
    pub fn with_data(folder: impl Into<PathBuf>) -> Self {
        Self { data: Some(folder.into()) }
    }

    /// The path of one of the files that the claim declares.
    pub(crate) fn file(&self, name: &str) -> Result<PathBuf> {
        let undeclared = || Error::Undecided(format!("the claim does not declare {name}"));
        self.data.as_ref().map(|folder| folder.join(name)).ok_or_else(undeclared)
    }
}
