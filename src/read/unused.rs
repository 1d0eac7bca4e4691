//! The columns that a fit does not use, and whether any of them should not be passed over.

use super::{ErrorColumn, Header, Role, Row, Unit, error_name::is_error, is_among, number, words};

/// A name of these words alone is neither an error nor a value.
const HARMLESS: &str = "x xb xbj q q2 y w w2 wsq nu xi eps epsilon gamma theta th angle deg gev \
    gev2 e ee ep eprime prime beam energy p s min max low high lo hi plus minus mean avg centre center \
    bin i j n id idx index no row point unnamed run set year events nevents status flag \
    corrrad rad radcor radcorr rc corr";
/// No error in percent is expected above this.
const MAX_PERCENT: f64 = 30.0;

/// A column of unknown meaning, or a `sigma` that may be a standard deviation.
struct Suspect {
    index: usize,
    is_cross_section: bool,
    /// Whether a whole number may be an error, and not only a count or a label.
    is_in_percent: bool,
    /// The rows in which it has the size of an error or of the value, less those in which it has not.
    votes: isize,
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
        let suspect = |&index: &usize| {
            let column = &all[index];
            let is_harmless = |word: &String| is_among(word, HARMLESS) || number(word).is_some();
            let has_errors = all.get(index + 1).is_some_and(is_error) && is_unused(&(index + 1));
            let is_quantity = has_errors && !column.stem.starts_with("f2");
            let is_explained = is_error(column)
                || is_quantity
                || words(&column.stem).iter().all(is_harmless) && !column.is_in_percent();
            let is_cross_section = column.role == Role::CrossSection;
            let is_in_percent =
                column.is_in_percent() || errors.iter().all(|error| error.unit == Unit::Percent);
            let is_suspect = is_cross_section || column.role == Role::Unknown && !is_explained;
            (is_suspect && !header.is_declared).then_some(Suspect {
                index,
                is_cross_section,
                is_in_percent,
                votes: 0,
            })
        };
        Self { suspects: columns.iter().filter_map(suspect).collect(), columns }
    }

    pub fn see(&mut self, row: &Row, value: f64) {
        for suspect in &mut self.suspects {
            let size = number(row.cell(suspect.index).trim_end_matches('%')).map_or(0.0, f64::abs);
            let fits = match suspect.is_cross_section {
                // F_L takes far less than half of F2 from a reduced cross section.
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
