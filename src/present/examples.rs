//! The files that the manual's commands read, for a user who has no checkout.

macro_rules! embedded {
    ($($name:literal),*) => { &[$(($name, include_str!(concat!("../../examples/", $name)))),*] };
}

/// Each file's path below `examples`, and its text.
pub const FILES: &[(&str, &str)] = embedded![
    "audit-workflow.yml",
    "fit_and_plot.py",
    "regge.toml",
    "synthetic-f2.csv",
    "synthetic-gluon.csv",
    "synthetic-set/synthetic-set.info",
    "synthetic-set/synthetic-set_0000.dat",
    "synthetic-sigma-460.csv",
    "synthetic-sigma-920.csv"
];
