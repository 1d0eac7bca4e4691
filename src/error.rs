//! The one error type of the library.

use crate::Remedy;
use std::path::{Path, PathBuf};

/// The result of any fallible call of this library.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a call gave no result.
#[derive(Debug, Clone, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is malformed or out of range.
    #[error("{name}: {problem}")]
    Argument {
        /// The quantity at fault, with its value where that helps.
        name: String,
        /// What is wrong, and what would be right.
        problem: String,
    },
    /// A file cannot be read, or does not hold what it should.
    #[error("{}{}: {problem}", path.display(), line.map(|n| format!(":{n}")).unwrap_or_default())]
    File {
        /// The file at fault.
        path: PathBuf,
        /// The line, counted from 1, if the fault has one.
        line: Option<usize>,
        /// What is wrong, and what would be right.
        problem: String,
    },
    /// F2 breaks a hypothesis of the method.
    #[error("F2 breaks a hypothesis of the method: {0}")]
    Hypothesis(String),
    /// A function was taken at a pole or on a branch cut, or overflowed.
    #[error("cannot evaluate {0}")]
    Singular(&'static str),
    /// The work allowed did not settle the question.
    #[error("undecided: {0}")]
    Undecided(String),
}

impl Error {
    /// An [`Error::Argument`].
    pub fn argument(name: impl Into<String>, problem: impl Into<String>) -> Self {
        let (name, problem) = (name.into(), problem.into());
        Self::Argument { name, problem }
    }

    /// An [`Error::File`].
    pub fn file(path: &Path, line: Option<usize>, problem: impl ToString) -> Self {
        let (path, problem) = (path.to_owned(), problem.to_string());
        Self::File { path, line, problem }
    }

    /// The settings that could mend this error, as its message advises them.
    ///
    /// ```
    /// use f2gluon::{Remedy, Source};
    ///
    /// let error = Source::open("examples/synthetic-f2.csv").unwrap_err();
    /// assert_eq!(error.remedies(), [Remedy::Fit]);
    /// assert_eq!(Source::open("loosen the tolerance.toml").unwrap_err().remedies(), []);
    /// ```
    pub fn remedies(&self) -> Vec<Remedy> {
        match self {
            Self::Argument { problem, .. }
            | Self::File { problem, .. }
            | Self::Hypothesis(problem)
            | Self::Undecided(problem) => Remedy::advised_in(problem).collect(),
            Self::Singular(_) => Vec::new(),
        }
    }
}
