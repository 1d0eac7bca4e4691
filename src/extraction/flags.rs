//! What a user should know about one result.

use std::fmt;

/// Warnings on one value. They print as their names, with blanks between.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub struct Flags {
    /// The point lies outside the region that F2 was fitted to or tabulated on.
    pub extrapolated: bool,
    /// It lies outside the range in which the fast path, or the approximation of the mass terms, is tested.
    pub unvalidated: bool,
    /// The fast path may miss its tolerance there, since F2 is very steep or loses digits to rounding.
    pub inaccurate: bool,
    /// G is negative.
    pub negative: bool,
}

impl Flags {
    /// The names of those that are set.
    pub fn names(self) -> impl Iterator<Item = &'static str> {
        let set = [self.extrapolated, self.unvalidated, self.inaccurate, self.negative];
        ["extrapolated", "unvalidated", "inaccurate", "negative"]
            .into_iter()
            .zip(set)
            .filter(|it| it.1)
            .map(|it| it.0)
    }
}

impl fmt::Display for Flags {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.names().collect::<Vec<_>>().join(" "))
    }
}
