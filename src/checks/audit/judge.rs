//! Decides whether each value is within the tolerance, at the lowest precision that settles it.

use super::entries::Entry;
use crate::{
    Certified, Decimal, Error, Extraction, Result, certified::DoubleGluon, number::Interval,
};
use rayon::prelude::*;
use rug::Rational;
use std::{
    collections::{BTreeMap, btree_map},
    fmt,
};

/// The precisions at which a row is tried after doubles, and beyond its tolerance's own digits.
const EXTRA_DIGITS: [u32; 4] = [4, 12, 40, 120];
/// Fewer, since each digit costs more.
const CONTOUR_EXTRA_DIGITS: [u32; 3] = [1, 7, 20];

/// A value passes if |value - truth| <= absolute + relative |truth|. It prints as that bound.
#[derive(Debug, Clone)]
pub struct Tolerance {
    relative: Decimal,
    absolute: Decimal,
    /// Take the larger of the two parts, not their sum.
    larger_part: bool,
}

/// What an enclosure proves of one value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// It is within the tolerance.
    Pass,
    /// It is not, or it is no finite number.
    Fail,
    /// It lies too near the edge of the tolerance to tell.
    Undecided,
    /// It is the fast path's own and misses the tolerance, as its flag had warned.
    Inaccurate,
}

/// An entry with its verdict.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Judgement {
    /// What was checked.
    pub entry: Entry,
    /// The verdict.
    pub status: Status,
    /// The middle of the enclosure.
    pub reference: f64,
    /// The value over the reference; not finite if there is no value, or the reference is zero.
    pub ratio: f64,
    /// An upper bound on |value - truth|.
    pub error: f64,
    /// How many significant digits are certainly correct, rounded down to a tenth. The fast path's
    /// own are counted from max(1, |truth|), as its promise is.
    pub digits: f64,
    /// `error` over the tolerance.
    pub(super) excess: f64,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["pass", "fail", "undecided", "inaccurate"][*self as usize])
    }
}

impl fmt::Display for Tolerance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let joined = if self.larger_part { "or" } else { "+" };
        write!(f, "{} {joined} {} |truth|", self.absolute, self.relative)
    }
}

impl Tolerance {
    /// With both parts.
    ///
    /// # Errors
    /// If a part is negative, or both are below 1e-300.
    pub fn new(relative: Decimal, absolute: Decimal) -> Result<Self> {
        let tolerance = Self { relative, absolute, larger_part: false };
        if tolerance.parts().iter().any(|part| *part.exact() < 0) || tolerance.size() < 1e-300 {
            let problem = "neither part may be negative, and one must be at least 1e-300";
            return Err(Error::argument(format!("tolerance {tolerance}"), problem));
        }
        Ok(tolerance)
    }

    /// With no absolute part.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn relative(relative: f64) -> Result<Self> {
        Self::new(relative.try_into()?, Decimal::literal("0"))
    }

    /// The relative and the absolute part.
    pub fn parts(&self) -> [&Decimal; 2] {
        [&self.relative, &self.absolute]
    }

    /// What the fast path promises.
    pub(super) fn promised(extraction: &Extraction) -> Self {
        let size = Decimal::literal(if extraction.has_paper_kernel() { "1e-12" } else { "1e-10" });
        Self { relative: size.clone(), absolute: size, larger_part: true }
    }

    fn size(&self) -> f64 {
        self.relative.to_f64().max(self.absolute.to_f64()).min(1.0)
    }

    /// Digits are counted from the larger of |truth| and `floor`.
    fn judge(&self, entry: &Entry, truth: &Interval, floor: f64) -> Judgement {
        let reference = truth.approximate();
        let mut judgement = Judgement {
            entry: entry.clone(),
            status: Status::Fail,
            reference,
            ratio: f64::NAN,
            error: f64::INFINITY,
            digits: 0.0,
            excess: f64::INFINITY,
        };
        let Some(value) = entry.value() else { return judgement };
        let exact = |value: &Rational| Interval::of(truth.precision(), value);
        let distance = (truth - &exact(value.exact())).abs();
        let (absolute, relative) =
            (exact(self.absolute.exact()), &exact(self.relative.exact()) * &truth.abs());
        let parts =
            if self.larger_part { vec![absolute, relative] } else { vec![&absolute + &relative] };
        judgement.status = if parts.iter().any(|allowed| distance.hi() <= allowed.lo()) {
            Status::Pass
        } else if !parts.iter().all(|allowed| distance.lo() > allowed.hi()) {
            Status::Undecided
        } else if entry.is_flagged {
            Status::Inaccurate
        } else {
            Status::Fail
        };
        let (error, allowed) = (
            distance.doubles().hi,
            parts.iter().fold(0.0, |most, part| part.approximate().max(most)),
        );
        let digits = (truth.abs().doubles().lo.max(floor) / error).log10().max(0.0);
        (judgement.ratio, judgement.error) = (value.to_f64() / reference, error);
        (judgement.digits, judgement.excess) = match error {
            0.0 => (17.0, 0.0),
            _ => ((10.0 * digits).floor() / 10.0, error / allowed),
        };
        judgement
    }
}

struct Judge<'a> {
    extraction: &'a Extraction,
    tolerance: &'a Tolerance,
    floor: f64,
    /// Told of each entry that needed more than doubles, and of the others by the group.
    done: &'a (dyn Fn(usize) + Sync),
}

impl Judge<'_> {
    /// Judges entries of one Q², in at most `threads` runs that each keep their work.
    fn group(&self, entries: &[&Entry], threads: usize) -> Result<Vec<Judgement>> {
        let (problem, q2) = (self.extraction.problem()?, &entries[0].q2);
        let x_min = entries.iter().fold(1.0, |lowest, entry| entry.x.to_f64().min(lowest));
        let doubles = (self.tolerance.size() > 1e-14)
            .then(|| DoubleGluon::new(&problem, q2, x_min, 1e-15))
            .transpose()?;
        let in_doubles = |entry: &&Entry| {
            let truth = doubles.as_ref()?.enclose(entry.quantity, &entry.x)?;
            let truth = Interval::between(64, truth.lo, truth.hi);
            Some(self.tolerance.judge(entry, &truth, self.floor))
                .filter(|judgement| judgement.status != Status::Undecided)
        };
        let mut judged: Vec<Option<Judgement>> = entries.par_iter().map(in_doubles).collect();
        let mut open: Vec<_> =
            judged.iter_mut().zip(entries).filter(|(judged, _)| judged.is_none()).collect();
        (self.done)(entries.len() - open.len());
        let run = open.len().div_ceil(threads).max(1);
        let runs = open.par_chunks_mut(run).map(|run| {
            let mut paths = BTreeMap::new();
            for (judged, entry) in run {
                **judged = Some(self.closely(&mut paths, entry)?);
                (self.done)(1);
            }
            Ok(())
        });
        runs.collect::<Vec<Result<()>>>().into_iter().collect::<Result<()>>()?;
        Ok(judged.into_iter().flatten().collect())
    }

    /// Raises the precision until the entry is settled. `paths` are kept by their digits.
    fn closely(&self, paths: &mut BTreeMap<u32, Certified>, entry: &Entry) -> Result<Judgement> {
        let (least, extras) = match self.extraction.has_paper_kernel() {
            true => (12, &EXTRA_DIGITS[..]),
            false => (6, &CONTOUR_EXTRA_DIGITS[..]),
        };
        let mut last = None;
        for extra in extras {
            let digits = ((-self.tolerance.size().log10()) as u32).max(least) + extra;
            let path = match paths.entry(digits) {
                btree_map::Entry::Occupied(known) => Ok(known.into_mut()),
                btree_map::Entry::Vacant(new) => {
                    self.extraction.certified(&entry.q2, digits).map(|path| new.insert(path))
                }
            };
            let truth = match path.and_then(|path| path.enclose(entry.quantity, &entry.x)) {
                Err(_) if last.is_some() => break,
                truth => truth?.interval(4 * digits + 64),
            };
            let judgement = last.insert(self.tolerance.judge(entry, &truth, self.floor));
            if judgement.status != Status::Undecided {
                break;
            }
        }
        last.ok_or_else(|| Error::Undecided("no enclosure was reached".into()))
    }
}

/// The judgement of each entry, in their order. Digits are counted from |truth| or `floor`.
pub(super) fn all(
    extraction: &Extraction,
    entries: &[Entry],
    tolerance: &Tolerance,
    floor: f64,
    progress: &(dyn Fn(f64) + Sync),
) -> Result<Vec<Judgement>> {
    extraction.problem()?;
    let mut groups: BTreeMap<&Decimal, Vec<usize>> = BTreeMap::new();
    for (index, entry) in entries.iter().enumerate() {
        let group = groups.entry(&entry.q2).or_default();
        if group.is_empty() {
            extraction.certified(&entry.q2, 1).map_err(|error| entry.locate(error))?;
        }
        entry.x.check_x().map_err(|error| entry.locate(error))?;
        group.push(index);
    }
    let done = |count: usize| progress(count as f64 / entries.len() as f64);
    let judge = Judge { extraction, tolerance, floor, done: &done };
    let threads = rayon::current_num_threads().div_ceil(groups.len().max(1));
    let group = |(_, indices): (&&Decimal, &Vec<usize>)| {
        let group: Vec<&Entry> = indices.iter().map(|&index| &entries[index]).collect();
        Ok(indices.iter().copied().zip(judge.group(&group, threads)?).collect::<Vec<_>>())
    };
    let mut judged = Vec::new();
    for group in groups.par_iter().map(group).collect::<Vec<Result<_>>>() {
        judged.extend(group?);
    }
    judged.sort_by_key(|(index, _)| *index);
    let numbered = |(index, mut judgement): (usize, Judgement)| {
        if judgement.entry.line == 0 {
            judgement.entry.line = index + 1;
        }
        judgement
    };
    Ok(judged.into_iter().map(numbered).collect())
}
