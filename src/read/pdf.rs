//! What LHAPDF's and CTEQ's files have in common.

use super::{
    Format, cteq,
    grid::{GridBlock, MIN_X_KNOTS, rises},
    lhapdf,
};
use crate::{Error, Result};
use std::path::Path;

pub const GLUON: i32 = 21;

#[derive(Debug)]
pub struct PdfTable {
    pub name: String,
    pub blocks: Vec<PdfBlock>,
    pub coupling: SetCoupling,
    /// Loops beyond the leading order, if known.
    pub order: Option<usize>,
    pub warnings: Vec<String>,
}

#[derive(Debug)]
pub enum SetCoupling {
    /// Q and alpha_s.
    Table(Vec<(f64, f64)>),
    Lambda {
        loops: usize,
        flavours: usize,
        lambda: f64,
        masses: Vec<f64>,
    },
    /// As `--alphas` spells it.
    Reference(String),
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

impl PdfBlock {
    pub fn new(x: Vec<f64>, q: &[f64], ids: Vec<i32>, values: Vec<f64>) -> Result<Self, String> {
        if x.len() < MIN_X_KNOTS || !rises(&x) || x[0] < 1e-100 || x[x.len() - 1] > 1.0 + 1e-9 {
            return Err(format!("a block needs at least {MIN_X_KNOTS} rising knots in 0 < x <= 1"));
        }
        if q.len() < 2 || !rises(q) || q[0] < 1e-6 || q[q.len() - 1] > 1e100 {
            return Err("a block needs at least two rising, positive knots in Q".into());
        }
        let q2: Vec<f64> = q.iter().map(|&q| squared(q)).collect();
        Ok(Self { x, upper_limit: q2[q2.len() - 1], q2, ids, values })
    }

    /// The sum over particles, each with its weight.
    pub fn sum(&self, weight: &dyn Fn(i32) -> f64) -> GridBlock {
        let weights: Vec<f64> = self.ids.iter().map(|&id| weight(id)).collect();
        let values = self
            .values
            .chunks(weights.len())
            .map(|row| row.iter().zip(&weights).map(|(xf, w)| xf * w).sum());
        GridBlock {
            x: self.x.clone(),
            q2: self.q2.clone(),
            values: values.collect(),
            upper_limit: self.upper_limit,
        }
    }

    /// Three, and each heavy quark that is more than noise at the block's highest Q².
    pub fn active_flavours(&self) -> usize {
        let size = |quark: i32| {
            let block = self.sum(&|id| f64::from(id == quark));
            block.values.chunks(self.q2.len()).map(|row| row[row.len() - 1].abs()).sum::<f64>()
        };
        3 + (4..=6).filter(|&quark| size(quark) > 1e-5 * size(2)).count()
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
                let parts = [
                    Self { upper_limit: threshold, ..last.part(0..below) },
                    last.part(above..last.q2.len()),
                ];
                blocks.pop();
                blocks.extend(parts);
            }
        }
        blocks
    }

    fn part(&self, knots: std::ops::Range<usize>) -> Self {
        let width = self.ids.len();
        let rows = self.values.chunks(width * self.q2.len());
        let values =
            rows.flat_map(|row| &row[knots.start * width..knots.end * width]).copied().collect();
        Self {
            x: self.x.clone(),
            q2: self.q2[knots].to_vec(),
            ids: self.ids.clone(),
            values,
            upper_limit: self.upper_limit,
        }
    }
}

pub fn pdf_table(path: &Path) -> Result<PdfTable> {
    match super::detect(path)? {
        (Format::Lhapdf, text) => lhapdf::read(&text, path),
        (Format::Cteq, text) => cteq::read(&text, path),
        _ => Err(Error::file(
            path,
            None,
            "is neither an LHAPDF set or member nor a CTEQ .tbl or .pds table",
        )),
    }
}
