//! The settings that can mend an error, in words that fit every client of the library.

use std::fmt;

/// A setting that an error or a warning advises. It prints as the words that the message uses for
/// it, so that a client can add its own name for the setting, as the command adds a flag.
///
/// ```
/// use f2gluon::Remedy;
/// let message = format!("F2 does not vanish at x = 1; {}", Remedy::Continuation);
/// assert_eq!(Remedy::advised_in(&message).collect::<Vec<_>>(), [Remedy::Continuation]);
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remedy {
    /// Replace F2 at large x by the paper's extension.
    Continuation,
    /// Give a coupling.
    Coupling,
    /// Loosen the fast path's tolerance.
    Tolerance,
}

const WORDS: [(Remedy, &str); 3] = [
    (Remedy::Continuation, "continue F2 above some x by Eq. (54)"),
    (Remedy::Coupling, "give a coupling of your own"),
    (Remedy::Tolerance, "loosen the tolerance"),
];

impl Remedy {
    /// The remedies that the text of an error or a warning advises.
    pub fn advised_in(message: &str) -> impl Iterator<Item = Self> {
        WORDS.iter().filter(|(_, words)| message.contains(words)).map(|(remedy, _)| *remedy)
    }
}

impl fmt::Display for Remedy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(WORDS[*self as usize].1)
    }
}
