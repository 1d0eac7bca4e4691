//! Lists and ranges of x and Q².

use f2gluon::{Decimal, Error, Result};
use std::str::FromStr;

pub const MAX_POINTS: usize = 100_000_000;

/// `1e-4,1e-3` or `log:LO:HI:N`. A spaced list is computed as it is used.
#[derive(Clone)]
pub enum List {
    Given(Vec<Decimal>),
    Spaced { ends: [Decimal; 2], logs: [f64; 2], count: usize },
}

impl FromStr for List {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let refuse = |problem: &str| Error::argument("a list is 1e-4,1e-3 or log:LO:HI:N", problem);
        let (lo, hi, count) = match text.split(':').collect::<Vec<_>>()[..] {
            [values] => {
                return values.split(',').map(str::parse).collect::<Result<_>>().map(Self::Given);
            }
            ["log", lo, hi, count] => (lo, hi, count),
            _ => return Err(refuse("this is neither")),
        };
        let ends: [Decimal; 2] = [lo.parse()?, hi.parse()?];
        let logs = ends.each_ref().map(|end| libm::log10(end.to_f64()));
        match count.trim().parse() {
            _ if !logs.iter().all(|log| log.is_finite()) => {
                Err(refuse("LO and HI must be positive"))
            }
            Ok(1) if ends[0] != ends[1] => {
                Err(refuse("N must be at least 2 to reach from LO to HI"))
            }
            Ok(count @ 1..=MAX_POINTS) => Ok(Self::Spaced { ends, logs, count }),
            _ => Err(refuse("N must be a whole number from 1 to 100000000")),
        }
    }
}

impl List {
    pub fn len(&self) -> usize {
        match self {
            Self::Given(values) => values.len(),
            Self::Spaced { count, .. } => *count,
        }
    }

    /// The values as typed, which bound all the others.
    pub fn typed(&self) -> &[Decimal] {
        match self {
            Self::Given(values) => values,
            Self::Spaced { ends, .. } => ends,
        }
    }

    /// A typed value, or a computed one that stands for its shortest decimal.
    pub fn value(&self, index: usize) -> std::result::Result<&Decimal, f64> {
        match self {
            Self::Given(values) => Ok(&values[index]),
            Self::Spaced { ends, count, .. } if index == 0 || index + 1 == *count => {
                Ok(&ends[index.min(1)])
            }
            Self::Spaced { ends, logs: [lo, hi], count } => {
                let [a, b] = ends.each_ref().map(Decimal::to_f64);
                Err(libm::exp10(lo + (hi - lo) * index as f64 / (count - 1) as f64)
                    .clamp(a.min(b), a.max(b)))
            }
        }
    }

    pub fn exact(&self, index: usize) -> Result<Decimal> {
        self.value(index).cloned().or_else(Decimal::try_from)
    }

    /// The width of a column that shows every value with all its digits.
    pub fn width(&self) -> isize {
        let typed = self.typed().iter().map(|value| value.to_string().len()).fold(10, usize::max);
        typed.max(if self.len() > self.typed().len() { 22 } else { 0 }) as isize
    }

    /// All values, for a command that holds them in memory.
    pub fn all(&self, limit: usize) -> Result<Vec<Decimal>> {
        if self.len() > limit {
            return Err(Error::argument(
                format!("a list of {} values", self.len()),
                format!("the limit here is {limit}"),
            ));
        }
        (0..self.len()).map(|index| self.exact(index)).collect()
    }
}

/// `LO:HI`, or one value for both.
#[derive(Clone)]
pub struct Range(pub [Decimal; 2]);

impl FromStr for Range {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (lo, hi) = text.split_once(':').unwrap_or((text, text));
        let ends: [Decimal; 2] = [lo.parse()?, hi.parse()?];
        if ends[0] > ends[1] {
            return Err(Error::argument("a range is LO:HI", "LO may not be above HI"));
        }
        Ok(Self(ends))
    }
}

impl Range {
    pub fn to_f64(&self) -> [f64; 2] {
        self.0.each_ref().map(Decimal::to_f64)
    }
}
