//! Checks another program's values against enclosures.

use super::slips;
use crate::{
    Certified, Decimal, Error, Extraction, ReadOptions, Result,
    certified::{Problem, RoughGluon},
    extraction::Quantity,
    number::Interval,
    read::{self, Computed, ResultCell},
};
use rayon::prelude::*;
use rug::Rational;
use std::{collections::BTreeMap, path::Path, sync::Arc};

/// The precisions at which a row is tried after doubles, and beyond its tolerance's own digits.
const EXTRA_DIGITS: [u32; 4] = [4, 12, 40, 120];

/// One value to check.
#[derive(Debug, Clone)]
pub struct Entry {
    pub line: usize,
    pub x: Decimal,
    pub q2: Decimal,
    pub quantity: Quantity,
    /// The cell as it stands, and its value if it is a finite number.
    pub text: String,
    pub value: Option<Decimal>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Status {
    Pass,
    Fail,
    Undecided,
}

#[derive(Debug, Clone)]
pub struct Judgement {
    pub status: Status,
    pub reference: f64,
    /// Bounds on |value - truth|, from above, and on that over the tolerance.
    pub error: f64,
    pub excess: f64,
    /// How many significant digits are certainly correct.
    pub digits: f64,
}

/// A value passes if |value - truth| <= `absolute` + `relative` |truth|.
#[derive(Debug, Clone)]
pub struct Tolerance {
    pub relative: Decimal,
    pub absolute: Decimal,
    /// Take the larger of the two parts, not their sum.
    pub larger_part: bool,
}

#[derive(Debug)]
pub struct Audit {
    pub judgements: Vec<Judgement>,
    /// Usual mistakes that would explain the failures.
    pub slips: Vec<String>,
}

/// The entries of a table with x, Q², and G or H3 or both; and warnings.
pub fn read_entries(path: &Path, options: &ReadOptions) -> Result<(Vec<Entry>, Vec<String>)> {
    let (cells, warnings) = read::results(path, options)?;
    let entry = |ResultCell { line, x, q2, column, text }| {
        let quantity = if column == Computed::H3 { Quantity::H3 } else { Quantity::Gluon };
        (column != Computed::Fl).then(|| Entry {
            line,
            x,
            q2,
            quantity,
            value: text.parse().ok(),
            text,
        })
    };
    Ok((cells.into_iter().filter_map(entry).collect(), warnings))
}

impl Tolerance {
    fn judge(&self, entry: &Entry, truth: &Interval) -> Judgement {
        let reference = truth.approximate();
        let Some(value) = &entry.value else {
            return Judgement {
                status: Status::Fail,
                reference,
                error: f64::INFINITY,
                excess: f64::INFINITY,
                digits: 0.0,
            };
        };
        let exact = |value: &Rational| Interval::of(truth.precision(), value);
        let distance = (truth - &exact(value.exact())).abs();
        let (absolute, relative) =
            (exact(self.absolute.exact()), &exact(self.relative.exact()) * &truth.abs());
        let parts =
            if self.larger_part { vec![absolute, relative] } else { vec![&absolute + &relative] };
        let status = if parts.iter().any(|allowed| distance.hi() <= allowed.lo()) {
            Status::Pass
        } else if parts.iter().all(|allowed| distance.lo() > allowed.hi()) {
            Status::Fail
        } else {
            Status::Undecided
        };
        let (error, allowed) =
            (distance.span().hi, parts.iter().fold(0.0, |most, part| part.approximate().max(most)));
        let digits =
            if error == 0.0 { 17.0 } else { (truth.abs().span().lo / error).log10().max(0.0) };
        Judgement {
            status,
            reference,
            error,
            excess: if error == 0.0 { 0.0 } else { error / allowed },
            digits,
        }
    }

    fn size(&self) -> f64 {
        self.relative.to_f64().max(self.absolute.to_f64()).min(1.0)
    }
}

/// Checks the entries at one Q².
fn judge_group(
    problem: &Arc<Problem>,
    entries: &[&Entry],
    tolerance: &Tolerance,
) -> Result<Vec<Judgement>> {
    let q2 = &entries[0].q2;
    let x_min = entries.iter().fold(1.0, |lowest, entry| entry.x.to_f64().min(lowest));
    let rough = (tolerance.size() > 1e-14)
        .then(|| RoughGluon::new(problem, q2, x_min, 1e-15))
        .transpose()?;
    let first_try = |entry: &&Entry| {
        let span = rough.as_ref()?.enclose(&entry.x, entry.quantity == Quantity::Gluon)?;
        Some(tolerance.judge(entry, &Interval::between(64, span.lo, span.hi)))
            .filter(|it| it.status != Status::Undecided)
    };
    let judged: Vec<Option<Judgement>> = entries.par_iter().map(first_try).collect();

    let closer = |paths: &mut BTreeMap<u32, Certified>,
                  (entry, judged): (&&Entry, Option<Judgement>)| {
        let mut judgement = judged;
        for extra in EXTRA_DIGITS {
            if judgement.as_ref().is_some_and(|it| it.status != Status::Undecided) {
                break;
            }
            let digits = ((-tolerance.size().log10()) as u32).max(12) + extra;
            let path = match paths.entry(digits) {
                std::collections::btree_map::Entry::Occupied(known) => known.into_mut(),
                std::collections::btree_map::Entry::Vacant(new) => {
                    new.insert(Certified::new(problem.clone(), q2, digits)?)
                }
            };
            let truth = match if entry.quantity == Quantity::H3 {
                path.h3(&entry.x)
            } else {
                path.gluon(&entry.x)
            } {
                Err(Error::Undecided(_)) if judgement.is_some() => break,
                truth => truth?,
            };
            judgement = Some(tolerance.judge(entry, &truth.interval(4 * digits + 64)));
        }
        judgement.ok_or_else(|| Error::Undecided("no enclosure was reached".into()))
    };
    entries.par_iter().zip(judged).map_init(BTreeMap::new, closer).collect()
}

/// Judges each entry. `origin` is named in errors; `progress` is told of entries that are done.
pub fn audit(
    extraction: &Extraction,
    entries: &[Entry],
    tolerance: &Tolerance,
    origin: &Path,
    progress: impl Fn(usize) + Sync,
) -> Result<Audit> {
    let parts = [&tolerance.relative, &tolerance.absolute].map(Decimal::to_f64);
    if parts.iter().any(|&part| part < 0.0) || tolerance.size() < 1e-300 {
        return Err(Error::argument(
            "tolerance",
            "--rtol and --atol may not be negative, and one must be at least 1e-300",
        ));
    }
    let problem = extraction.problem()?;
    let mut groups: BTreeMap<&Decimal, Vec<usize>> = BTreeMap::new();
    entries
        .iter()
        .enumerate()
        .for_each(|(index, entry)| groups.entry(&entry.q2).or_default().push(index));
    for (q2, indices) in &groups {
        Certified::new(problem.clone(), q2, 1)
            .map_err(|error| Error::file(origin, Some(entries[indices[0]].line), error))?;
    }
    let judge = |(_, indices): (&&Decimal, &Vec<usize>)| {
        let group: Vec<&Entry> = indices.iter().map(|&index| &entries[index]).collect();
        let judgements = judge_group(&problem, &group, tolerance)?;
        progress(indices.len());
        Ok(indices.iter().copied().zip(judgements).collect::<Vec<_>>())
    };
    let mut judged = groups
        .par_iter()
        .map(judge)
        .collect::<Vec<Result<_>>>()
        .into_iter()
        .collect::<Result<Vec<_>>>()?
        .concat();
    judged.sort_by_key(|(index, _)| *index);
    let judgements: Vec<Judgement> = judged.into_iter().map(|(_, judgement)| judgement).collect();
    Ok(Audit { slips: slips::explaining(extraction, entries, &judgements), judgements })
}

/// The fast path's own values at seeded points, many of them at its hard spots.
pub fn own_entries(extraction: &Extraction, seed: u64) -> Result<Vec<Entry>> {
    let mut random = fastrand::Rng::with_seed(seed);
    let starts = extraction.problem()?.model.parts().starts.clone();
    let mut entries = Vec::new();
    for decade in -1..8 {
        let q2 = Decimal::try_from(10f64.powf(f64::from(decade) + random.f64()))?;
        let slice = extraction.at_exactly(&q2)?;
        let lattice = crate::physics::Lattice::new(&extraction.scheme.heavy(q2.exact()))?;
        for index in 0..120 {
            let spot = starts[random.usize(..starts.len())]
                + lattice.shift(random.usize(..3), random.usize(..2));
            let nudge = 10f64.powf(-9.0 * random.f64()) * if random.bool() { 1.0 } else { -1.0 };
            let v =
                if index % 2 == 0 { 20.7 * random.f64() } else { (spot + nudge).abs().min(20.7) };
            let x = Decimal::try_from((-v).exp())?;
            for quantity in [Quantity::H3, Quantity::Gluon] {
                let value = Decimal::try_from(slice.values(quantity, &[x.ln_inverse()])?[0])?;
                let line = entries.len() / 2 + 1;
                entries.push(Entry {
                    line,
                    x: x.clone(),
                    q2: q2.clone(),
                    quantity,
                    text: value.to_string(),
                    value: Some(value),
                });
            }
        }
    }
    Ok(entries)
}
