//! What an error column means, judged by the words of its name: which side, total or part, absolute
//! or relative, correlated or not.

use super::{Column, Role, is_among, number, words};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Side {
    Plus,
    Minus,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Unit {
    #[default]
    Absolute,
    Fraction,
    Percent,
}

/// Which errors a column is one of, or the total of; from narrow to wide.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    Statistical,
    Normalisation,
    Uncorrelated,
    #[default]
    Correlated,
    Systematic,
    All,
}

/// Whether a column is the total of its class.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Total {
    #[default]
    No,
    /// An error by a name of its own, which is a total only if it is the sum of all others.
    Unlikely,
    /// A bare `err` or `sys`, for which the numbers decide.
    Perhaps,
    /// As in "total experimental error", which a plain total may include.
    Qualified,
    Yes,
    /// xFitter's, which checks its parts and does not replace them.
    Check,
}

#[derive(Debug, Clone, Default)]
pub struct ErrorColumn {
    pub index: usize,
    /// The name that its two sides share, and by which other files know it.
    pub source: String,
    pub side: Option<Side>,
    pub unit: Unit,
    pub class: Class,
    pub total: Total,
    /// What xFitter adds: a factor on the cells, sides that are subtracted, and no scaling by t0.
    pub scale: Option<f64>,
    pub is_signed: bool,
    pub is_additive: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Word {
    Error,
    Delta,
    /// Alone it is HERA's "uncorrelated", and else "uncertainty".
    Unc,
    Total,
    Of(Class),
    Side(Side),
    Unit(Unit),
    Filler,
    /// A name of the column's own.
    Own,
}

pub const SIGNS: [(char, Side); 2] = [('+', Side::Plus), ('-', Side::Minus)];
const LOOKALIKES: [&str; 8] =
    ["status", "state", "stati", "correct", "corrrad", "normalised", "normalized", "standard"];

fn known(word: &str) -> Option<Word> {
    Some(match word {
        "df" | "dsig" | "err" | "error" | "errors" => Word::Error,
        "uncert" | "uncertainty" | "uncertainties" => Word::Error,
        "delta" => Word::Delta,
        "unc" => Word::Unc,
        "tot" | "total" => Word::Total,
        "sta" | "stat" | "stats" => Word::Of(Class::Statistical),
        "statistic" | "statistics" | "statistical" => Word::Of(Class::Statistical),
        "sys" | "syst" | "systematic" | "systematics" => Word::Of(Class::Systematic),
        "cor" | "corr" | "correlated" => Word::Of(Class::Correlated),
        "uncor" | "uncorr" | "uncorrelated" => Word::Of(Class::Uncorrelated),
        "norm" | "normalisation" | "normalization" => Word::Of(Class::Normalisation),
        "lumi" | "luminosity" => Word::Of(Class::Normalisation),
        "plus" | "up" | "upper" | "high" | "hi" | "pos" => Word::Side(Side::Plus),
        "minus" | "down" | "dn" | "dwn" | "dw" => Word::Side(Side::Minus),
        "lower" | "low" | "lo" | "neg" => Word::Side(Side::Minus),
        "percent" | "pct" => Word::Unit(Unit::Percent),
        "rel" | "relative" | "frac" | "fractional" => Word::Unit(Unit::Fraction),
        "abs" | "absolute" => Word::Unit(Unit::Absolute),
        "in" | "of" | "on" | "the" | "and" | "quad" | "quadrature" | "sum" => Word::Filler,
        _ => return None,
    })
}

/// The words that run together in one such as `totsys`, `F2err` or `dF2`.
fn unglued(text: &str) -> Vec<(Word, &str)> {
    let own = vec![(Word::Own, text)];
    if let Some(word) = known(text) {
        return vec![(word, text)];
    } else if text.len() > 32 || !text.is_ascii() {
        return own;
    }
    let is_lookalike = LOOKALIKES.iter().any(|it| text.starts_with(it));
    // A short word may be found in another by chance.
    let is_sure = |part: &str| {
        let says_error = matches!(known(part), Some(Word::Error | Word::Delta | Word::Of(_)));
        says_error && (part.len() > 3 || part == "sys" || part == "err")
    };
    let is_plain = |(word, text): &(Word, &str)| {
        *word != Word::Own || text.parse::<u32>().is_ok() || Role::of(text) == Role::F2
    };
    for (head, tail) in (3..text.len()).rev().map(|at| text.split_at(at)) {
        let Some(word) = known(head) else { continue };
        let rest = unglued(tail);
        if is_sure(head) && !is_lookalike || rest.iter().all(is_plain) {
            return [vec![(word, head)], rest].concat();
        }
    }
    let ends_a_name =
        |&at: &usize| is_sure(&text[at..]) || text[..at] == *"f2" && known(&text[at..]).is_some();
    if let Some((head, tail)) = (1..text.len()).find(ends_a_name).map(|at| text.split_at(at)) {
        let head = if is_among(head, "d e") { vec![(Word::Error, head)] } else { unglued(head) };
        return [head, unglued(tail)].concat();
    }
    match text.split_at(1) {
        ("d", of) if of.starts_with("f2") || !of.is_empty() && Role::of(of) != Role::Unknown => {
            [vec![(Word::Error, "d")], unglued(of)].concat()
        }
        _ => own,
    }
}

pub struct ErrorName {
    stem: String,
    words: Vec<(Word, String)>,
}

impl ErrorName {
    pub fn new(stem: &str) -> Self {
        let mut parts: Vec<String> = Vec::new();
        for part in words(stem) {
            match parts.last_mut() {
                Some(last) if part == "2" && last.ends_with(['f', 'q']) => *last += "2",
                _ => parts.push(part),
            }
        }
        let words = parts.iter().flat_map(|part| unglued(part));
        let mut words: Vec<(Word, String)> = words.map(|(it, text)| (it, text.into())).collect();
        // JAM's tables end a name in _c or _u.
        match &mut words[..] {
            [_, .., (word, last)] if last == "c" => *word = Word::Of(Class::Correlated),
            [_, .., (word, last)] if last == "u" => *word = Word::Of(Class::Uncorrelated),
            // HERA's delta_rel is the error of a relative normalisation.
            [(Word::Delta, _), (word, last)] if last == "rel" => *word = Word::Own,
            _ => {}
        }
        // The "low" of sys_low_energy is no side.
        let last_own = words.iter().rposition(|(word, text)| {
            *word == Word::Own && text.parse::<u32>().is_err() && Role::of(text) != Role::F2
        });
        for (word, _) in &mut words[..last_own.unwrap_or(0)] {
            if matches!(word, Word::Side(_)) {
                *word = Word::Own;
            }
        }
        Self { stem: stem.to_owned(), words }
    }

    fn has(&self, word: Word) -> bool {
        self.words.iter().any(|own| own.0 == word)
    }

    pub fn is_of(&self, class: Class) -> bool {
        self.has(Word::Of(class))
    }

    pub fn is_error(&self) -> bool {
        // Words such as "cor" and "total" mean an error only at the start.
        let mut rest = self.words.iter().skip_while(|(word, text)| {
            matches!(word, Word::Unit(_) | Word::Side(_)) || Role::of(text).is_observable()
        });
        let starts_as_one = match rest.next() {
            Some((Word::Delta | Word::Of(_), text)) => text != "c",
            Some((Word::Total, _)) => {
                rest.all(|(word, text)| *word != Word::Own || Role::of(text) == Role::F2)
            }
            _ => false,
        };
        let kinds = [Class::Statistical, Class::Systematic, Class::Uncorrelated].map(Word::Of);
        let says_so = kinds.into_iter().chain([Word::Error, Word::Unc]).any(|it| self.has(it));
        let is_in_percent = self.stem.contains('%') && self.is_of(Class::Correlated);
        (starts_as_one || says_so || is_in_percent) && words(&self.stem).concat() != "corrrad"
    }

    /// Takes out the name of the quantity whose error this is, from either end.
    pub fn take_owner(&mut self, is_quantity: impl Fn(&str) -> bool) -> Option<String> {
        // sys_x may be an error of F2 that comes from x, but x_sys and err_x are errors of x.
        let names_a_cause = self.is_of(Class::Systematic) || self.is_of(Class::Correlated);
        let is_own = |word: &&(Word, String)| word.0 == Word::Own;
        let head = 0..self.words.iter().take_while(is_own).count();
        let end = self.words.iter().rposition(|word| word.0 == Word::Own).map_or(0, |at| at + 1);
        let tail = end - self.words[..end].iter().rev().take_while(is_own).count()..end;
        [(head, false), (tail, names_a_cause)].into_iter().find_map(|(range, is_cause)| {
            let owner: String = self.words[range.clone()].iter().map(|(_, text)| &**text).collect();
            let may_own = Role::of(&owner).is_observable() || !is_cause;
            (!owner.is_empty() && may_own && is_quantity(&owner)).then(|| {
                self.words.drain(range);
                owner
            })
        })
    }

    /// Takes out the words that it shares with the statistical error, as H1_sys does with H1_stat.
    pub fn take_shared(&mut self, statistical: &Self) {
        let is_name = |(word, text): &(Word, String)| *word == Word::Own && number(text).is_none();
        if self.is_of(Class::Systematic) {
            self.words.retain(|word| !is_name(word) || !statistical.words.contains(word));
        }
    }

    fn kind(&self) -> (Class, Total) {
        let own = self.words.iter().filter(|(word, _)| *word == Word::Own).count();
        // A label that is a sentence may mention a total without being one.
        let (is_named, says_total) = (own > 0, self.has(Word::Total) && own < 4);
        let class = |(word, _): &(Word, _)| if let Word::Of(it) = word { Some(*it) } else { None };
        let said = self.words.iter().filter_map(class);
        // "Total error without the luminosity" is no normalisation.
        let narrowest =
            said.filter(|&it| it != Class::Normalisation || !(says_total && is_named)).min();
        let is_systematic = self.is_of(Class::Systematic);
        match narrowest {
            Some(Class::Statistical) if is_systematic && is_named => {
                (Class::Uncorrelated, Total::No)
            }
            Some(Class::Statistical) if is_systematic => (Class::All, Total::Yes),
            Some(class) if says_total => (class, Total::Yes),
            None if says_total && is_named => (Class::All, Total::Qualified),
            None if says_total => (Class::All, Total::Yes),
            // A systematic error with a name of its own is one source.
            Some(Class::Systematic) if is_named => (Class::Correlated, Total::No),
            None if is_named && self.has(Word::Delta) => (Class::Correlated, Total::No),
            Some(class @ (Class::Systematic | Class::Correlated)) if !is_named => {
                (class, Total::Perhaps)
            }
            Some(class) => (class, Total::No),
            None if is_named => (Class::All, Total::Unlikely),
            None if self.has(Word::Unc) && !self.has(Word::Error) => {
                (Class::Uncorrelated, Total::No)
            }
            None => (Class::All, Total::Perhaps),
        }
    }

    pub fn meaning(&self, index: usize) -> ErrorColumn {
        let (class, total) = self.kind();
        let stem = self.stem.trim_matches([' ', '%', '*']);
        let signed =
            |sign| stem.starts_with(sign) || stem.trim_end_matches([')', ']']).ends_with(sign);
        let mut side = SIGNS.into_iter().find(|(sign, _)| signed(*sign)).map(|(_, side)| side);
        let (mut unit, mut source) = (Unit::Absolute, stem.to_owned());
        for (word, text) in &self.words {
            match word {
                Word::Side(own) => side = Some(*own),
                Word::Unit(own) if unit != Unit::Percent => unit = *own,
                Word::Unit(_) => {}
                _ => continue,
            }
            if let Some(at) = source.rfind(text) {
                source.replace_range(at..at + text.len(), "");
            }
        }
        let source = source.replace("()", "").replace("(+)", "").replace("(-)", "");
        let source = source.trim_matches([' ', '_', '+', '-', '%', ',', '.']);
        ErrorColumn { side, class, total, ..ErrorColumn::correlated(index, source, unit) }
    }
}

impl ErrorColumn {
    /// For a column that its format declares to be an error; its label says only of what kind.
    pub fn labelled(index: usize, label: &str, side: Option<Side>) -> Self {
        let column = Column::new(label);
        let mut name = ErrorName::new(&column.stem);
        name.take_owner(|owner| Role::of(owner) == Role::F2);
        let unit = if column.unit == "%" { Unit::Percent } else { Unit::Absolute };
        Self { source: label.to_owned(), side, unit, ..name.meaning(index) }
    }

    /// A source that its format declares to be correlated.
    pub fn correlated(index: usize, source: &str, unit: Unit) -> Self {
        Self { index, source: source.to_owned(), unit, ..Self::default() }
    }
}

pub fn is_error(column: &Column) -> bool {
    column.role == Role::Unknown && ErrorName::new(&column.stem).is_error()
}
