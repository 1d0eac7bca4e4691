//! From what a check found to its verdict, and numbers as the evidence prints them.

use super::{Finding, Verdict};
use crate::{
    Decimal, Enclosure, Error, Result,
    exact::{Step, Tally},
    number::Interval,
};

/// Proved, if the statement holds, and the proof rejected false variants of it and accepted none.
pub fn exact(tally: Tally, evidence: &str) -> Finding {
    let Tally { holds, rejected, undefined, survivors } = tally;
    let (verdict, evidence) = match holds {
        Err(problem) => (Verdict::Undecided, vec![format!("A step fails: {problem}.")]),
        Ok(false) => (Verdict::Refuted, vec!["The two sides differ.".into()]),
        Ok(true) if !survivors.is_empty() => {
            let accepted = survivors.iter().map(|text| format!("The proof also accepts {text}."));
            (Verdict::Undecided, accepted.collect())
        }
        Ok(true) if rejected == 0 => {
            (Verdict::Undecided, vec!["The proof could evaluate no false variant.".into()])
        }
        Ok(true) => {
            let mut count = format!("{rejected} false variants were evaluated, and all rejected.");
            if undefined > 0 {
                count += &format!(" Another {undefined} could not be evaluated, and do not count.");
            }
            (Verdict::Proved, vec![evidence.into(), count])
        }
    };
    Finding { verdict, evidence, variants_rejected: rejected, variants_undefined: undefined }
}

/// Exact algebra outside a proof, where a step that fails leaves the claim undecided.
pub fn exactly<T>(steps: impl FnOnce() -> Step<T>) -> Result<T> {
    steps().map_err(Error::Undecided)
}

/// A refutation that fails shows nothing.
pub fn refuted_if(condition: bool, evidence: Vec<String>) -> Finding {
    Finding::new(if condition { Verdict::Refuted } else { Verdict::Undecided }, evidence)
}

/// Nor does an enclosure that fails to show a statement refute it.
pub fn enclosed_if(condition: bool, evidence: Vec<String>) -> Finding {
    Finding::new(if condition { Verdict::Enclosed } else { Verdict::Undecided }, evidence)
}

pub fn checked_if(condition: bool, evidence: Vec<String>) -> Finding {
    Finding::new(if condition { Verdict::Checked } else { Verdict::Refuted }, evidence)
}

/// For a check that guesses or replaces one of the paper's inputs, and so cannot refute it.
pub fn reproduced_if(condition: bool, evidence: Vec<String>) -> Finding {
    Finding::new(if condition { Verdict::Checked } else { Verdict::NotReproduced }, evidence)
}

pub fn decimal(text: &'static str) -> Decimal {
    Decimal::literal(text)
}

pub fn percent(share: f64) -> String {
    format!("{:.*}%", if share.abs() < 0.1 { 2 } else { 1 }, 100.0 * share)
}

pub fn shown(value: &Interval, digits: u32) -> String {
    Enclosure::new(value, digits).to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_proof_that_can_evaluate_nothing_but_its_statement_proves_nothing() {
        let tally = Tally { holds: Ok(true), rejected: 0, undefined: 9, survivors: Vec::new() };
        assert_eq!(exact(tally, "").verdict, Verdict::Undecided);
    }
}
