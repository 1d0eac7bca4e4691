//! The settings that can mend an error, in words that fit every client of the library.

use std::fmt;

/// Declares each remedy beside its words.
macro_rules! remedies {
    ($($(#[$doc:meta])* $name:ident = $words:literal,)*) => {
        /// A setting that an error or a warning advises. It prints as the words that the message
        /// uses for it, so that a client can add its own name for the setting, as the command adds a
        /// flag.
        ///
        /// ```
        /// use f2gluon::Remedy;
        /// let message = format!("F2 does not vanish at x = 1; {}", Remedy::Continuation);
        /// assert_eq!(Remedy::advised_in(&message).collect::<Vec<_>>(), [Remedy::Continuation]);
        /// ```
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Remedy {
            $($(#[$doc])* $name,)*
        }

        const WORDS: &[(Remedy, &str)] = &[$((Remedy::$name, $words),)*];
    };
}

remedies! {
    /// Replace F2 at large x by the paper's extension.
    Continuation = "continue F2 above some x by Eq. (54)",
    /// Give a coupling.
    Coupling = "give a coupling of your own",
    /// Loosen the fast path's tolerance.
    Tolerance = "loosen the tolerance",
    /// Use the certified path.
    Digits = "ask for certified digits",
    /// Extract at another order in alpha_s.
    Order = "choose the order in alpha_s",
    /// Name a table's columns.
    Columns = "name the columns in order",
    /// Say that a table's errors are in percent.
    Percent = "say that the errors are in percent",
    /// Give R, or have F_L predicted.
    Ratio = "give R = F_L/(F2 - F_L)",
    /// Name the error columns that are correlated.
    Correlated = "say which errors are correlated",
    /// Fit a model to measurements, and use the model.
    Fit = "fit a model to the measurements",
    /// Use a file as the F2 from which the gluon is extracted.
    Source = "take it as the source of F2",
    /// Fit another range of x.
    RangeOfX = "set another range of x",
    /// Let a fit shift the data by their correlated errors.
    Systematics = "treat the systematic errors as correlated",
    /// Minimise plain chi².
    NoSieve = "fit without the sieve",
    /// Hold a parameter of a fit.
    Fix = "fix a parameter",
    /// Take the lowest minimum of a fit, and not the nearest.
    LowestMinimum = "take the lowest minimum",
    /// Say where the real data are.
    DataFolder = "name the folder of real data",
}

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
