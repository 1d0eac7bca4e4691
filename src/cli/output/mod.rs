//! Standard output, standard error and the exit status.

mod advice;
pub mod files;
mod ordered;
mod rows;

pub use advice::{advise_for, advised};
pub use ordered::in_order;
pub use rows::{Cell, Column, Format, Rows, physics_line};

use f2gluon::{
    Error,
    internal::{markup::printable, notes},
};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::io::{self, Write};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Done,
    Undecided,
    Failed,
}

pub enum Stop {
    Refused(Error),
    Output(io::Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

pub type Outcome = Result<Status, Stop>;

pub fn exit_status(outcome: Outcome) -> u8 {
    let (code, message) = match outcome {
        Ok(Status::Done) => (0, None),
        Ok(Status::Failed) => (1, None),
        Ok(Status::Undecided) => (3, None),
        Err(Stop::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => (0, None),
        Err(Stop::Output(error)) => (2, Some(format!("cannot write the output: {error}"))),
        Err(Stop::Refused(error)) => {
            (if matches!(error, Error::Undecided(_)) { 3 } else { 2 }, Some(error.to_string()))
        }
    };
    message.iter().for_each(|message| tell("error", message));
    code
}

/// Writes to standard error, which may itself be closed.
pub fn tell(kind: &str, message: &str) {
    let _ = writeln!(io::stderr(), "{kind}: {}", printable(&advised(message)));
}

pub fn warn_all(warnings: &[String]) {
    warnings.iter().for_each(|warning| tell("warning", warning));
}

pub fn note_all(notes: &[String]) {
    notes.iter().for_each(|note| tell("note", note));
}

pub fn warn_of_assumptions(certified: &f2gluon::Certified) {
    if certified.assumes_hypotheses() {
        tell("warning", &notes::assumption());
    }
}

pub fn print(text: &str) -> Result<(), Stop> {
    let mut out = io::stdout().lock();
    out.write_all(text.as_bytes()).and_then(|()| out.flush()).map_err(Stop::Output)
}

/// Prints a check's result. A closed pipe must not turn a failure into success.
pub fn conclude(text: &str, status: Status) -> Outcome {
    match print(text) {
        Err(Stop::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => Ok(status),
        printed => printed.map(|()| status),
    }
}

pub fn json(value: &serde_json::Value) -> String {
    format!("{value:#}\n")
}

/// A bar on standard error, if that is a terminal. It estimates no time left: the steps of an audit,
/// a box or the ledger differ too much in cost.
pub fn progress(label: &'static str, total: usize) -> ProgressBar {
    let style =
        ProgressStyle::with_template("{msg} {wide_bar} {percent}%").expect("a valid template");
    ProgressBar::new(total as u64)
        .with_style(style)
        .with_message(label)
        .with_finish(ProgressFinish::AndClear)
}

/// `text` in lines of at most 100 characters, each indented.
pub fn wrapped(text: &str, indent: &str) -> String {
    let mut lines = vec![indent.to_owned()];
    for word in printable(text).split_whitespace() {
        match lines.last_mut() {
            Some(line) if line == indent => *line += word,
            Some(line) if line.chars().count() + word.chars().count() < 100 => {
                *line += &format!(" {word}")
            }
            _ => lines.push(format!("{}{word}", " ".repeat(indent.len()))),
        }
    }
    lines.join("\n") + "\n"
}
