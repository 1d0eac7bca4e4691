//! A table of parton distributions, which LHAPDF's and CTEQ's files both give.

use super::{
    Subject,
    grid::{GridBlock, MIN_X_KNOTS, rises},
    words,
};
use crate::{Coupling, Result};

pub const GLUON: i32 = 21;

#[derive(Debug)]
pub struct PdfTable {
    pub name: String,
    pub description: String,
    pub subject: Subject,
    pub blocks: Vec<PdfBlock>,
    pub coupling: Result<Coupling>,
    /// Loops beyond the leading order, if known.
    pub order: Option<usize>,
    pub warnings: Vec<String>,
}

/// x f for each particle id, by x, then Q², then id.
#[derive(Debug, Clone)]
pub struct PdfBlock {
    pub x: Vec<f64>,
    pub q2: Vec<f64>,
    pub ids: Vec<i32>,
    pub values: Vec<f64>,
    pub upper_limit: f64,
}

/// The square of a knot or a mass, such that the same number typed as Q² is not above it.
pub fn squared(q: f64) -> f64 {
    q * q * (1.0 + 2.0 * f64::EPSILON)
}

/// The order that a name such as CT14llo or cteq6l1 shows, in loops beyond the leading one.
pub fn order_in_name(name: &str) -> Option<usize> {
    words(name).iter().find_map(|word| {
        let runs: Vec<&str> = word.split(char::is_numeric).filter(|run| !run.is_empty()).collect();
        let ends = |ending: &&str| runs.iter().any(|run| run.ends_with(ending));
        let stated = ["nnlo", "nlo", "lo"].iter().position(ends).map(|place| 2 - place);
        stated.or((runs == ["cteq", "l"] || runs == ["cteq", "ll"]).then_some(0))
    })
}

impl PdfBlock {
    /// One block, or several if a Q is repeated, as at a threshold. As in LHAPDF, the last of equal
    /// x serves above them, and a knot between two of its own Q serves nowhere.
    pub fn new(x: &[f64], q: &[f64], ids: Vec<i32>, values: &[f64]) -> Result<Vec<Self>, String> {
        let is_last = |at: &usize| x.get(*at..at + 2).is_none_or(rises);
        let kept: Vec<usize> = (0..x.len()).filter(is_last).collect();
        let is_in_range = x.iter().all(|x| (1e-100..=1.0 + 1e-9).contains(x));
        if kept.len() < MIN_X_KNOTS || !x.is_sorted() || !is_in_range {
            return Err(format!("a block needs at least {MIN_X_KNOTS} rising knots in 0 < x <= 1"));
        }
        let runs: Vec<&[f64]> = q.chunk_by(|a, b| rises(&[*a, *b])).collect();
        if runs.len() == q.len() || !q.is_sorted() || q[0] < 1e-6 || q[q.len() - 1] > 1e100 {
            return Err("a block needs at least two rising, positive knots in Q".into());
        }
        let width = q.len() * ids.len();
        let values = kept.iter().flat_map(|at| &values[at * width..][..width]).copied().collect();
        let x = kept.iter().map(|&at| x[at]).collect();
        let q2: Vec<f64> = q.iter().map(|&q| squared(q)).collect();
        let (whole, mut end) = (Self { x, upper_limit: 0.0, q2, ids, values }, 0);
        let part = |run: &&[f64]| {
            end += run.len();
            Self { upper_limit: whole.q2[end - 1], ..whole.part(end - run.len()..end) }
        };
        Ok(runs.iter().map(part).filter(|block| block.q2.len() > 1).collect())
    }

    /// The sum over particles, each with its weight.
    pub fn sum(&self, weight: &dyn Fn(i32) -> f64) -> GridBlock {
        let weights: Vec<f64> = self.ids.iter().map(|&id| weight(id)).collect();
        let sum = |row: &[f64]| row.iter().zip(&weights).map(|(xf, weight)| xf * weight).sum();
        let values = self.values.chunks(weights.len()).map(sum).collect();
        GridBlock { x: self.x.clone(), q2: self.q2.clone(), values, upper_limit: self.upper_limit }
    }

    /// The number of quarks less antiquarks at the lowest Q², by the trapezoid rule in ln x.
    pub fn valence(&self, quark: i32) -> f64 {
        let net = self.sum(&|id| f64::from(id == quark) - f64::from(id == -quark)).values;
        let at = |knot: usize| net[knot * self.q2.len()];
        let strip = |i: usize| 0.5 * (at(i - 1) + at(i)) * (self.x[i] / self.x[i - 1]).ln();
        (1..self.x.len()).map(strip).sum()
    }

    /// Whether a quark is more than noise at one of the knots in Q².
    fn has(&self, quark: i32, knot: usize) -> bool {
        let size = |id: i32| {
            let Some(column) = self.ids.iter().position(|own| *own == id) else { return 0.0 };
            let rows = self.values.chunks(self.ids.len()).skip(knot).step_by(self.q2.len());
            rows.map(|row| row[column].abs()).sum()
        };
        size(quark) > 1e-5 * size(2)
    }

    /// Three, and each heavy quark that the block has at its highest Q².
    pub fn active_flavours(&self) -> usize {
        3 + (4..=6).filter(|&quark| self.has(quark, self.q2.len() - 1)).count()
    }

    /// The Q above which the block has this quark, if it has it.
    pub fn onset(&self, quark: i32) -> Option<f64> {
        let last_without = (0..self.q2.len()).rfind(|&knot| !self.has(quark, knot)).unwrap_or(0);
        let q = || format!("{:.12e}", self.q2[last_without].sqrt()).parse().ok();
        if last_without + 1 < self.q2.len() { q() } else { None }
    }

    /// Cuts the block at the threshold of an active quark, where the slope in Q² jumps.
    pub fn split_at_thresholds(self, masses: &[f64]) -> Vec<Self> {
        let active = self.active_flavours() - 3;
        let mut blocks = vec![self];
        for &mass in masses.iter().take(active) {
            let (threshold, last) = (squared(mass), &blocks[blocks.len() - 1]);
            let below = last.q2.partition_point(|&q2| q2 <= threshold * (1.0 + 1e-5));
            let above = last.q2.partition_point(|&q2| q2 < threshold * (1.0 - 1e-5));
            if below >= 2 && last.q2.len() - above >= 2 {
                let lower = Self { upper_limit: threshold, ..last.part(0..below) };
                let upper = last.part(above..last.q2.len());
                blocks.splice(blocks.len() - 1.., [lower, upper]);
            }
        }
        blocks
    }

    fn part(&self, knots: std::ops::Range<usize>) -> Self {
        let width = self.ids.len();
        let rows = self.values.chunks(width * self.q2.len());
        let values =
            rows.flat_map(|row| &row[knots.start * width..knots.end * width]).copied().collect();
        let (x, q2) = (self.x.clone(), self.q2[knots].to_vec());
        Self { x, q2, ids: self.ids.clone(), values, upper_limit: self.upper_limit }
    }
}
