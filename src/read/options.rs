//! What the user adds to a file.

use super::Role;
use crate::{Error, Result};

/// What a file cannot say for itself.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The names of a plain table's first columns, in place of a header; `-` skips one.
    pub columns: Option<Vec<String>>,
    /// Whether the errors are in percent, where the format leaves that open.
    pub percent: bool,
    /// R = F_L/(F2 - F_L), which turns reduced cross sections into F2.
    pub r: Option<f64>,
    /// Whether reduced cross sections stay as they are, each with its y, for a fit that predicts
    /// F_L. A file that has both then gives its cross sections, and not its F2.
    pub keep_cross_sections: bool,
    /// The errors that are correlated, in place of those that their names show to be; `*` stands
    /// for any characters.
    pub correlated: Option<Vec<String>>,
    /// Targets, processes, observables, particles or schemes, as a refusal quotes them, that are to
    /// pass as right; `*` stands for any characters.
    pub accept: Vec<String>,
    /// sqrt(s) in GeV, from which y follows where a table of cross sections has none.
    pub sqrt_s: Option<f64>,
    /// In its place, the energy in GeV of a beam that hits a proton at rest.
    pub beam_energy: Option<f64>,
    /// Whether a covariance matrix is about to replace the errors, so that a table needs none.
    pub(crate) awaits_covariance: bool,
}

impl ReadOptions {
    pub(crate) fn check(&self) -> Result<()> {
        if let Some(r) = self.r.filter(|r| !(0.0..=100.0).contains(r)) {
            return Err(Error::argument(format!("R = {r}"), "must lie between 0 and 100"));
        }
        match (self.sqrt_s, self.beam_energy) {
            (Some(_), Some(_)) => {
                Err(Error::argument("energy", "is sqrt(s) or the beam's, not both"))
            }
            (Some(energy), _) | (_, Some(energy)) if !(1.0..=1e12).contains(&energy) => {
                Err(Error::argument(format!("energy {energy}"), "must lie between 1 and 1e12 GeV"))
            }
            _ => Ok(()),
        }
    }

    /// The observable to take, of a file that has both.
    pub(super) fn wanted(&self) -> Role {
        if self.keep_cross_sections { Role::CrossSection } else { Role::F2 }
    }

    /// Whether `name` is among those given as correlated; None if the names are to decide.
    pub(super) fn correlates(&self, name: &str) -> Option<bool> {
        Some(self.correlated.as_ref()?.iter().any(|pattern| matches(pattern, name)))
    }
}

/// Case and punctuation do not count, since a list of names cannot hold the comma of `sys,lumi`.
pub fn matches(pattern: &str, name: &str) -> bool {
    let letters =
        |text: &str| text.to_lowercase().matches(char::is_alphanumeric).collect::<String>();
    let (name, parts): (_, Vec<String>) =
        (letters(name), pattern.split('*').map(letters).collect());
    let [first, middle @ .., last] = &parts[..] else { return parts[0] == name };
    let rest = name.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
    middle.iter().fold(rest, |rest, part| Some(rest?.split_once(part)?.1)).is_some()
}
