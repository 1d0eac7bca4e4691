//! The covariance of the rows' G, and replicas of it.

use crate::cli::{options::List, output::files};
use clap::Args;
use f2gluon::{Extraction, Result, internal::defaults};
use std::path::PathBuf;

/// The library has the limits that matter; this one keeps the list of points small.
pub const MAX_ROWS: usize = 1_000_000;

#[derive(Args)]
pub struct Spread {
    /// Also write the covariance of the rows' G, as CSV with no header
    #[arg(long, value_name = "FILE")]
    covariance: Option<PathBuf>,
    /// Also write replicas of the rows' G, one to a line, as CSV with no header
    #[arg(long, value_name = "FILE")]
    replicas: Option<PathBuf>,
    /// The number of replicas
    #[arg(long, value_name = "N", default_value_t = defaults::REPLICAS, requires = "replicas")]
    count: usize,
    /// Their seed
    #[arg(long, value_name = "N", default_value_t = defaults::REPLICA_SEED, requires = "replicas")]
    seed: u64,
}

fn as_csv(matrix: &[Vec<f64>]) -> String {
    let (mut text, mut buffer) = (String::new(), zmij::Buffer::new());
    for row in matrix {
        for (column, &value) in row.iter().enumerate() {
            text += buffer.format(value);
            text.push(if column + 1 < row.len() { ',' } else { '\n' });
        }
    }
    text
}

impl Spread {
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.covariance.iter().chain(&self.replicas)
    }

    pub fn write(&self, extraction: &Extraction, x: &List, q2: &List) -> Result<()> {
        if self.files().next().is_none() {
            return Ok(());
        }
        let (all_x, all_q2) = (x.all(MAX_ROWS)?, q2.all(MAX_ROWS)?);
        let rows = all_q2.iter().flat_map(|q2| all_x.iter().map(|x| (x.to_f64(), q2.to_f64())));
        let (x, q2): (Vec<f64>, Vec<f64>) = rows.unzip();
        // Both are made before either is written.
        let mut matrices = Vec::new();
        if let Some(path) = &self.covariance {
            matrices.push((path, extraction.covariance(&x, &q2)?));
        }
        if let Some(path) = &self.replicas {
            matrices.push((path, extraction.replicas(&x, &q2, self.count, self.seed)?));
        }
        matrices.iter().try_for_each(|(path, matrix)| files::write(path, &as_csv(matrix)))
    }
}
