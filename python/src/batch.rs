//! Points in any order, worked one Q² at a time.

use f2gluon::{Decimal, Flags, Quantity, Result, Slice};
use rustc_hash::FxHashMap;
use std::{
    borrow::Cow,
    ops::Range,
    sync::{Arc, OnceLock},
};

/// The points that a thread takes at a time, between two looks for Ctrl-C.
const CHUNK: usize = 8192;

/// What to find at each point.
#[derive(Clone, Copy)]
pub struct Wanted {
    pub quantity: Quantity,
    /// Its errors, if the source has any, in place of its values.
    pub errors: bool,
}

/// Up to `CHUNK` values of x. The Q² of a grid share them, and so their logarithms.
pub struct Chunk {
    x: Vec<f64>,
    v: OnceLock<Result<Vec<f64>>>,
}

/// The points of one Q², with their places in the batch.
pub struct Group {
    pub q2: f64,
    pub chunks: Vec<Arc<Chunk>>,
    places: Vec<Range<usize>>,
}

impl Group {
    pub fn count(&self) -> usize {
        self.chunks.iter().map(|chunk| chunk.x.len()).sum()
    }
}

/// A value and its flags for each point.
pub type Found = (Vec<f64>, Vec<u8>);

pub fn groups(x: &[f64], q2: &[f64]) -> Vec<Group> {
    let (mut groups, mut known) = (Vec::<Group>::new(), FxHashMap::default());
    let mut done = 0;
    for run in q2.chunk_by(|a, b| a == b) {
        let index = *known.entry(run[0].to_bits()).or_insert(groups.len());
        if index == groups.len() {
            groups.push(Group { q2: run[0], chunks: Vec::new(), places: Vec::new() });
        }
        groups[index].places.push(done..done + run.len());
        done += run.len();
    }
    let mut before: &[Arc<Chunk>] = &[];
    for group in &mut groups {
        let own: Cow<[f64]> = match &group.places[..] {
            [run] => x[run.clone()].into(),
            runs => runs.iter().flat_map(|run| &x[run.clone()]).copied().collect(),
        };
        let chunk = |(index, x): (usize, &[f64])| match before.get(index) {
            Some(same) if are_equal(&same.x, x) => same.clone(),
            _ => Arc::new(Chunk { x: x.to_vec(), v: OnceLock::new() }),
        };
        group.chunks = own.chunks(CHUNK).enumerate().map(chunk).collect();
        before = &group.chunks;
    }
    groups
}

/// As `==`, but without branches, so that it is vectorised.
fn are_equal(a: &[f64], b: &[f64]) -> bool {
    a.len() == b.len() && a.iter().zip(b).fold(true, |all, (a, b)| all & (a == b))
}

/// ln(1/x). Near 1, x is the decimal that it prints as, which is what the command would be given.
fn logarithm(slice: &Slice, x: f64) -> Result<f64> {
    slice.check(x)?;
    Ok(if x < 0.9 { -x.ln() } else { Decimal::try_from(x)?.ln_inverse() })
}

/// The bits that `_FLAGS` in `_extraction.py` names.
fn bits(flags: Flags) -> u8 {
    let set = [flags.extrapolated, flags.unvalidated, flags.inaccurate, flags.negative];
    set.iter().rfold(0, |bits, &is_set| bits << 1 | u8::from(is_set))
}

pub fn find_one(slice: &Slice, quantity: Quantity, x: f64) -> Result<(f64, u8)> {
    let v = logarithm(slice, x)?;
    let value = if x < 0.9 { slice.value(quantity, x)? } else { slice.values(quantity, &[v])?[0] };
    let mut flags = [Flags::default()];
    slice.add_flags(quantity, &[x], &[v], &[value], &mut flags)?;
    Ok((value, bits(flags[0])))
}

pub fn find(
    slice: &Slice,
    Wanted { quantity, errors }: Wanted,
    Chunk { x, v }: &Chunk,
) -> Result<Found> {
    let v = v.get_or_init(|| {
        let mut v = vec![0.0; x.len()];
        for (v, &x) in v.iter_mut().zip(x) {
            *v = logarithm(slice, x)?;
        }
        Ok(v)
    });
    let (v, mut flags) = (v.as_ref().map_err(Clone::clone)?, vec![Flags::default(); x.len()]);
    let values = slice.values(quantity, v)?;
    slice.add_flags(quantity, x, v, &values, &mut flags)?;
    let errors = if errors { slice.errors(quantity, v)? } else { None };
    Ok((errors.unwrap_or(values), flags.into_iter().map(bits).collect()))
}

/// Puts what was found, chunk after chunk of group after group, back in the batch's order.
pub fn in_order(groups: &[Group], found: impl IntoIterator<Item = Found>) -> Found {
    let count = groups.iter().map(Group::count).sum();
    let (mut values, mut flags) = (vec![0.0; count], vec![0; count]);
    let (mut runs, mut run) = (groups.iter().flat_map(|group| group.places.iter().cloned()), 0..0);
    for found in found {
        let mut done = 0;
        while done < found.0.len() {
            if run.is_empty() {
                run = runs.next().expect("a place for each value");
            }
            let length = run.len().min(found.0.len() - done);
            values[run.start..][..length].copy_from_slice(&found.0[done..][..length]);
            flags[run.start..][..length].copy_from_slice(&found.1[done..][..length]);
            (run.start, done) = (run.start + length, done + length);
        }
    }
    (values, flags)
}
