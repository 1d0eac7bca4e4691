//! The library, through its public interface.

mod awkward_models;
mod boundary;
mod fitting;
mod formats;
mod grids;
mod laws;
mod ledger;
mod masses;
mod models;
mod nlo;
mod nnlo;
mod paths_agree;
mod plots;
mod real_files;
mod reference;
mod snapshots;
#[path = "../../src/testing.rs"]
mod testing;
mod tolerances;
mod undecided;

use f2gluon::{Decimal, Extraction, Model};
use std::path::{Path, PathBuf};

fn decimal(value: f64) -> Decimal {
    value.try_into().unwrap()
}

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn formula(f2: &str) -> Extraction {
    Extraction::new(Model::from_toml(&format!("format = 1\nf2 = '{f2}'")).unwrap())
}

/// The distance between two values, over max(1, |`truth`|).
fn scaled_error(value: f64, truth: f64) -> f64 {
    (value - truth).abs() / truth.abs().max(1.0)
}
