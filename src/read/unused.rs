//! The columns that a fit does not use, and whether any of them should not be passed over.

use super::error_name::{ErrorName, is_error};
use super::{ErrorColumn, Header, Role, Row, Unit, is_among, number, words};

/// A name of these words alone is neither an error nor a value.
const HARMLESS: &str = "x xb xbj q q2 y w w2 wsq nu xi eps epsilon gamma theta th angle deg gev \
    gev2 e ee ep eprime prime beam energy p s bin i j n id idx index no row point unnamed run set \
    year events nevents status flag corrrad rad corr";
/// As an energy or a factor these are harmless too, but they may also be the error that it causes.
const AMBIGUOUS: &str = "e s ee ep p beam energy rad radcor radcorr rc";
/// These may end such a word or follow it, and say nothing by themselves.
const QUALIFIERS: &str = "min max low high lo hi plus minus mean avg centre center";
/// No error in percent is expected above this.
const MAX_PERCENT: f64 = 30.0;

/// A column of unknown meaning, or of two, as `sigma` may be a standard deviation.
struct Suspect {
    index: usize,
    has_two_meanings: bool,
    /// Whether a whole number may be an error, and not only a count or a label.
    is_in_percent: bool,
    /// The rows in which it has the size of an error or of the value, less those in which it has not.
    votes: isize,
}

/// The words of a name, less its numbers and qualifiers.
fn roots(stem: &str) -> Vec<String> {
    let root = |word: &String| {
        QUALIFIERS.split(' ').find_map(|it| word.strip_suffix(it)).unwrap_or(word).to_owned()
    };
    words(stem).iter().map(root).filter(|it| !it.is_empty() && number(it).is_none()).collect()
}

pub struct Unused {
    pub columns: Vec<usize>,
    suspects: Vec<Suspect>,
}

impl Unused {
    pub fn new(header: &Header, value: usize, errors: &[ErrorColumn]) -> Self {
        let all = &header.columns;
        let is_unused = |index: &usize| {
            (all[*index].role == Role::Unknown || all[*index].role.is_observable())
                && *index != value
                && errors.iter().all(|error| error.index != *index)
        };
        let columns: Vec<usize> = (0..all.len()).filter(is_unused).collect();
        let is_nameless = |it: &usize| words(&all[*it].name).is_empty() && all[*it].name != "-";
        let suspect = |index: usize| {
            let (column, roots) = (&all[index], roots(&all[index].stem));
            let has_errors = all.get(index + 1).is_some_and(is_error) && is_unused(&(index + 1));
            let is_quantity = has_errors && !roots.is_empty() && !column.stem.starts_with("f2");
            let is_harmless = !roots.is_empty() && roots.iter().all(|it| is_among(it, HARMLESS));
            // With no column R, `dR` is what R adds to the error of F2.
            let is_absent = |role: Role| role.is_observable() && header.with_role(role).count() < 1;
            let orphan = ErrorName::new(&column.stem).take_owner(|it| is_absent(Role::of(it)));
            let is_foreign = is_error(column) && orphan.is_none();
            let is_explained = is_foreign || is_quantity || is_harmless && !column.is_in_percent();
            let has_two_meanings =
                column.role == Role::CrossSection || is_among(&roots.concat(), AMBIGUOUS);
            let is_in_percent =
                column.is_in_percent() || errors.iter().all(|error| error.unit == Unit::Percent);
            let is_suspect = has_two_meanings || !column.role.is_observable() && !is_explained;
            is_suspect.then_some(Suspect { index, has_two_meanings, is_in_percent, votes: 0 })
        };
        let others = columns.iter().copied().chain((0..all.len()).filter(is_nameless));
        let suspects = others.filter(|_| !header.is_declared).filter_map(suspect).collect();
        Self { columns, suspects }
    }

    pub fn see(&mut self, row: &Row, value: f64) {
        for suspect in &mut self.suspects {
            let size = number(row.cell(suspect.index).trim_end_matches('%')).map_or(0.0, f64::abs);
            let fits = match suspect.has_two_meanings {
                // No energy is below half of F2, no factor and no reduced cross section.
                true => size < 0.5 * value.abs(),
                false => size < MAX_PERCENT && (suspect.is_in_percent || size.fract() != 0.0),
            };
            suspect.votes += isize::from(size != 0.0) * if fits { 1 } else { -1 };
        }
    }

    /// The columns that may be errors, or the values themselves.
    pub fn doubtful(&self) -> impl Iterator<Item = usize> {
        self.suspects.iter().filter(|suspect| suspect.votes > 0).map(|suspect| suspect.index)
    }
}
