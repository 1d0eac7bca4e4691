//! The settings that can mend an error, in words that fit every client of the library.
//!
//! Advice closes its message: `CAUSE; [lead-in] REMEDY[, or REMEDY]`. Only that place is read, so the
//! same words in a file's or a column's name are no remedy. In return, a message must put its remedies
//! there, and quote any text of the user's that it ends in.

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
    /// Extract in another scheme.
    Scheme = "choose another scheme",
    /// Fit cross sections with the F_L of the model's own gluon.
    PredictedFl = "have F_L predicted",
    /// Let a file's target, process, observable, particle or scheme pass.
    Accept = "accept what is quoted",
    /// Give the energy from which y follows.
    Energy = "give sqrt(s) or the beam's energy",
    /// Fit with no fixed form.
    Flexible = "free the form",
    /// Give a flexible fit a wider prior.
    PriorWidth = "widen the prior",
}

/// The remedy whose words end `text`, and what precedes them.
fn last_in(text: &str) -> Option<(Remedy, &str)> {
    WORDS.iter().find_map(|(remedy, words)| Some((*remedy, text.strip_suffix(words)?)))
}

/// The remedies that close `message`, in its order, each with the place where its words end.
fn advice(message: &str) -> Vec<(Remedy, usize)> {
    let mut rest = message.strip_suffix('.').unwrap_or(message);
    let mut found = Vec::new();
    while let Some((remedy, before)) = last_in(rest) {
        if before.is_empty() || before.ends_with(' ') && before.contains("; ") {
            found.insert(0, (remedy, rest.len()));
        }
        let Some(alternative) = before.strip_suffix(", or ") else { break };
        rest = alternative;
    }
    found
}

/// `message`, with a client's own `usage` of each remedy that it advises, such as "with --fix".
pub fn advised(message: &str, usage: impl Fn(Remedy) -> Option<&'static str>) -> String {
    let mut text = message.to_owned();
    for (remedy, end) in advice(message).into_iter().rev() {
        if let Some(usage) = usage(remedy) {
            text.insert_str(end, &format!(" {usage}"));
        }
    }
    text
}

impl Remedy {
    /// The remedies that a warning, a note or the text of an error advises. They close the message;
    /// the same words elsewhere in it, as in a file's name, do not count.
    pub fn advised_in(message: &str) -> impl Iterator<Item = Self> {
        let mut remedies: Vec<Self> =
            advice(message).into_iter().map(|(remedy, _)| remedy).collect();
        remedies.sort_by_key(|remedy| *remedy as usize);
        remedies.into_iter()
    }
}

impl fmt::Display for Remedy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(WORDS[*self as usize].1)
    }
}
