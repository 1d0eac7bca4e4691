//! What an error column means, judged by the words of its name: whose error it is, which side,
//! total or part, absolute or relative, correlated or not.

use super::{
    column::{Column, Role},
    header::Header,
    options::ReadOptions,
    text::words,
};
use crate::Result;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Side {
    Plus,
    Minus,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Unit {
    Absolute,
    Fraction,
    Percent,
}

/// Which errors a column is one of, or the total of; from narrow to wide.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    Statistical,
    Normalisation,
    Uncorrelated,
    Correlated,
    Systematic,
    All,
}

/// Whether a column is the total of its class.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Total {
    No,
    /// A bare `err` or `sys`, for which the numbers decide.
    Perhaps,
    /// As in "total experimental error", which a plain total may include.
    Qualified,
    Yes,
}

#[derive(Debug, Clone)]
pub struct ErrorColumn {
    pub index: usize,
    /// The name that its two sides share, and by which other files know it.
    pub source: String,
    pub side: Option<Side>,
    pub unit: Unit,
    pub class: Class,
    pub total: Total,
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

const LOOKALIKES: [&str; 8] =
    ["status", "state", "stati", "correct", "corrrad", "normalised", "normalized", "standard"];

fn known(word: &str) -> Option<Word> {
    Some(match word {
        "err" | "error" | "errors" | "uncert" | "uncertainty" | "uncertainties" => Word::Error,
        "delta" => Word::Delta,
        "unc" => Word::Unc,
        "tot" | "total" => Word::Total,
        "sta" | "stat" | "stats" | "statistic" | "statistics" | "statistical" => {
            Word::Of(Class::Statistical)
        }
        "sys" | "syst" | "systematic" | "systematics" => Word::Of(Class::Systematic),
        "cor" | "corr" | "correlated" => Word::Of(Class::Correlated),
        "uncor" | "uncorr" | "uncorrelated" => Word::Of(Class::Uncorrelated),
        "norm" | "normalisation" | "normalization" | "lumi" | "luminosity" => {
            Word::Of(Class::Normalisation)
        }
        "plus" | "up" | "upper" | "high" | "hi" | "pos" => Word::Side(Side::Plus),
        "minus" | "down" | "dn" | "dwn" | "dw" | "lower" | "low" | "lo" | "neg" => {
            Word::Side(Side::Minus)
        }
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
    } else if text.len() > 32
        || !text.is_ascii()
        || LOOKALIKES.iter().any(|it| text.starts_with(it))
    {
        return own;
    }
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
        if is_sure(head) || rest.iter().all(is_plain) {
            return [vec![(word, head)], rest].concat();
        }
    }
    if let Some(at) = (1..text.len())
        .find(|&at| is_sure(&text[at..]) || text[..at] == *"f2" && known(&text[at..]).is_some())
    {
        let head = if ["d", "e"].contains(&&text[..at]) {
            vec![(Word::Error, &text[..at])]
        } else {
            unglued(&text[..at])
        };
        return [head, unglued(&text[at..])].concat();
    }
    match text.split_at(1) {
        ("d", of) if of.starts_with("f2") => [vec![(Word::Error, "d")], unglued(of)].concat(),
        ("d", of) if !of.is_empty() && Role::of(of) != Role::Unknown => {
            vec![(Word::Error, "d"), (Word::Own, of)]
        }
        _ => own,
    }
}

struct Name {
    stem: String,
    words: Vec<(Word, String)>,
}

impl Name {
    fn new(stem: &str) -> Self {
        let mut parts: Vec<String> = Vec::new();
        for part in words(stem) {
            match parts.last_mut() {
                Some(last) if part == "2" && last.ends_with(['f', 'q']) => *last += "2",
                _ => parts.push(part),
            }
        }
        let mut words: Vec<(Word, String)> = parts
            .iter()
            .flat_map(|part| unglued(part))
            .map(|(word, text)| (word, text.into()))
            .collect();
        // JAM's tables end a name in _c or _u.
        match &mut words[..] {
            [_, .., (word, last)] if last == "c" => *word = Word::Of(Class::Correlated),
            [_, .., (word, last)] if last == "u" => *word = Word::Of(Class::Uncorrelated),
            // HERA's delta_rel is the error of a relative normalisation.
            [(Word::Delta, _), (word, last)] if last == "rel" => *word = Word::Own,
            _ => {}
        }
        // The "low" of sys_low_energy is no side, nor is "relative" a unit in a sentence.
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

    fn is_error(&self) -> bool {
        let sure = [
            Word::Error,
            Word::Of(Class::Statistical),
            Word::Of(Class::Systematic),
            Word::Of(Class::Uncorrelated),
        ];
        let mut rest = self.words.iter().skip_while(|(word, text)| {
            matches!(word, Word::Unit(_) | Word::Side(_)) || Role::of(text).is_observable()
        });
        let leads = match rest.next() {
            Some((Word::Delta | Word::Unc | Word::Of(_), text)) => text != "c",
            Some((Word::Total, _)) => {
                rest.all(|(word, text)| *word != Word::Own || Role::of(text) == Role::F2)
            }
            _ => false,
        };
        let bare = words(&self.stem).concat();
        (leads
            || sure.into_iter().any(|word| self.has(word))
            || self.has(Word::Unc)
            || self.stem.contains('%') && self.has(Word::Of(Class::Correlated)))
            && bare != "corrrad"
    }

    /// Takes out the name of the quantity whose error this is, from either end.
    fn take_owner(&mut self, is_quantity: impl Fn(&str, bool) -> bool) -> Option<String> {
        let is_own = |word: &&(Word, String)| word.0 == Word::Own;
        let head = 0..self.words.iter().take_while(is_own).count();
        let end = self.words.iter().rposition(|word| word.0 == Word::Own).map_or(0, |at| at + 1);
        let tail = end - self.words[..end].iter().rev().take_while(is_own).count()..end;
        [(head, true), (tail, false)].into_iter().find_map(|(range, leads)| {
            let owner: String = self.words[range.clone()].iter().map(|(_, text)| &**text).collect();
            (!owner.is_empty() && is_quantity(&owner, leads)).then(|| {
                self.words.drain(range);
                owner
            })
        })
    }

    fn meaning(&self, index: usize) -> ErrorColumn {
        let own = self.words.iter().filter(|(word, _)| *word == Word::Own).count();
        let (is_named, of) = (own > 0, |class| self.has(Word::Of(class)));
        let is_bare = |word| {
            self.words.iter().all(|(own, _)| {
                *own == word || !matches!(own, Word::Of(_) | Word::Own | Word::Total)
            })
        };
        let says_total = self.has(Word::Total) && own < 4;
        let total = if says_total { Total::Yes } else { Total::No };
        let (class, total) = match () {
            () if of(Class::Statistical) && of(Class::Systematic) && !is_named => {
                (Class::All, Total::Yes)
            }
            () if of(Class::Statistical) && !of(Class::Systematic) => (Class::Statistical, total),
            () if of(Class::Normalisation) && !(says_total && is_named) => {
                (Class::Normalisation, total)
            }
            () if of(Class::Uncorrelated) || of(Class::Statistical) => (Class::Uncorrelated, total),
            () if is_bare(Word::Of(Class::Correlated)) && of(Class::Correlated) => {
                (Class::Correlated, Total::Perhaps)
            }
            () if of(Class::Correlated) => (Class::Correlated, total),
            () if of(Class::Systematic) && says_total => (Class::Systematic, total),
            () if says_total && is_named => (Class::All, Total::Qualified),
            () if says_total => (Class::All, total),
            // A systematic error with a name of its own is one source.
            () if is_named && (of(Class::Systematic) || self.has(Word::Delta)) => {
                (Class::Correlated, total)
            }
            () if of(Class::Systematic) => (Class::Systematic, Total::Perhaps),
            () if is_named
                || self.words.iter().any(|(_, text)| text == "unc") && !self.has(Word::Error) =>
            {
                (Class::Uncorrelated, total)
            }
            () => (Class::All, Total::Perhaps),
        };
        let stem = self.stem.trim_matches([' ', '%', '*']);
        let signed =
            |sign| stem.starts_with(sign) || stem.trim_end_matches([')', ']']).ends_with(sign);
        let mut side = [('+', Side::Plus), ('-', Side::Minus)]
            .into_iter()
            .find(|(sign, _)| signed(*sign))
            .map(|(_, side)| side);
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
        let source = source.trim_matches([' ', '_', '+', '-', '%', ',', '.']).to_owned();
        ErrorColumn { index, source, side, unit, class, total }
    }
}

impl ErrorColumn {
    /// For a column that its format declares to be an error; its label says only of what kind.
    pub fn labelled(index: usize, label: &str, side: Option<Side>) -> Self {
        let column = Column::new(label);
        let mut name = Name::new(&column.stem);
        name.take_owner(|owner, _| Role::of(owner) == Role::F2);
        let unit = if column.unit == "%" { Unit::Percent } else { Unit::Absolute };
        Self { source: label.to_owned(), side, unit, ..name.meaning(index) }
    }

    /// A source that its format declares to be correlated.
    pub fn correlated(index: usize, source: &str, unit: Unit) -> Self {
        let (class, total) = (Class::Correlated, Total::No);
        Self { index, source: source.to_owned(), side: None, unit, class, total }
    }
}

pub fn is_error(column: &Column) -> bool {
    column.role == Role::Unknown && Name::new(&column.stem).is_error()
}

/// A last letter is a side only if another column has the opposite one, as in sys_u and sys_d.
fn with_side_spelled(stem: &str, columns: &[Column]) -> String {
    let pairs = [('u', 'd'), ('p', 'm'), ('h', 'l')];
    let sides = pairs.into_iter().flat_map(|(up, down)| [(up, down, "up"), (down, up, "down")]);
    let mut spelled = sides.filter_map(|(own, other, side)| {
        let rest = stem.strip_suffix(own)?;
        let is_partner = |column: &Column| column.stem.strip_suffix(other) == Some(rest);
        let ends_a_word = rest.ends_with(['_', ' ']) || known(rest).is_some();
        (ends_a_word && columns.iter().any(is_partner)).then(|| format!("{rest} {side}"))
    });
    spelled.next().unwrap_or_else(|| stem.to_owned())
}

/// The errors of the column `value` in a plain table. An error that does not name its quantity
/// belongs to the observable before it.
pub fn errors_of(value: usize, header: &Header, options: &ReadOptions) -> Result<Vec<ErrorColumn>> {
    let columns = &header.columns;
    let role = columns[value].role;
    let others: Vec<String> =
        columns.iter().filter(|it| !is_error(it)).map(|it| words(&it.stem).concat()).collect();
    let is_jam = columns.iter().any(|column| column.stem == "stat_u");
    let (mut errors, mut unowned, mut leader) = (Vec::new(), Vec::new(), None);
    for (index, column) in columns.iter().enumerate() {
        if column.role.is_observable() {
            leader = Some(index);
        }
        if column.role != Role::Unknown {
            continue;
        }
        let mut name = Name::new(&with_side_spelled(&column.stem, columns));
        let is_listed = options.correlates(&column.name) == Some(true);
        if !(name.is_error() || is_listed || is_jam && column.stem.ends_with("_c")) {
            continue;
        }
        // sys_x may be an error of F2 that comes from x, but x_sys and err_x are errors of x.
        let names_a_cause =
            name.has(Word::Of(Class::Systematic)) || name.has(Word::Of(Class::Correlated));
        let is_foreign = !name.is_error();
        let owner = name.take_owner(|owner, leads| match Role::of(owner) {
            _ if is_foreign => false,
            own if own.is_observable() => true,
            own => {
                (leads || !names_a_cause)
                    && (others.iter().any(|other| other == owner)
                        || [Role::X, Role::Q2].contains(&own))
            }
        });
        let mut error = name.meaning(index);
        if is_foreign {
            error = ErrorColumn::correlated(index, &column.stem, error.unit);
        }
        if options.percent || column.is_in_percent() {
            error.unit = Unit::Percent;
        }
        match owner.as_deref().map(Role::of) {
            // With no cross section beside it, the sigma of sigma_stat is a standard deviation.
            Some(Role::CrossSection) if header.with_role(Role::CrossSection).next().is_none() => {
                errors.extend((error.total != Total::Yes).then_some(error));
            }
            Some(own) => errors
                .extend((own == role || role == Role::Value && own == Role::F2).then_some(error)),
            None => unowned.push((leader, error)),
        }
    }
    let follow = |index| unowned.iter().any(|(leader, _)| *leader == index);
    // An R beside F2 is an input, and a relative error serves F2 and its cross section alike.
    let serves = |(leader, error): &(Option<usize>, ErrorColumn)| {
        leader.is_none_or(|leader| {
            let is_twin = matches!(columns[leader].role, Role::F2 | Role::CrossSection);
            columns[leader].stem == "r" || is_twin && error.unit != Unit::Absolute
        })
    };
    let in_one_run = unowned.windows(2).all(|pair| pair[0].0 == pair[1].0);
    let has_rivals = columns.iter().filter(|column| column.role.is_observable()).count() > 1;
    if follow(Some(value)) && !(has_rivals && follow(None)) || !errors.is_empty() && has_rivals {
        unowned.retain(|(leader, _)| *leader == Some(value) || !has_rivals);
    } else if has_rivals && !(in_one_run && unowned.iter().all(serves)) {
        let names = header.listed(unowned.iter().map(|(_, error)| error.index));
        return Err(header.refuse_names(format!(
            "the errors {names} may belong to another quantity than {}",
            header.listed(std::iter::once(value))
        )));
    }
    errors.extend(unowned.into_iter().map(|(_, error)| error));
    errors.sort_by_key(|error| error.index);
    Ok(errors)
}
