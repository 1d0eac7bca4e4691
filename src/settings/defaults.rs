//! What every client takes where its user says nothing. Those of a fit are in `FitOptions::default`.

use crate::{Decimal, Result, audit::Tolerance};

/// The source of F2.
pub const F2: &str = "block-durand";
/// The series for the massive G.
pub const SERIES: &str = "finite";
/// The heavy quarks' shift in the quark term.
pub const SHIFT: &str = "none";
/// The fast path's tolerance.
pub const TOLERANCE: f64 = crate::extraction::DEFAULT_TOLERANCE;
/// The seed of the points at which the fast path audits itself.
pub const AUDIT_SEED: u64 = 1;
/// The most slabs of Q² that the proof of a box tries.
pub const BOUNDS_BUDGET: usize = 2000;
/// The most digits that a measurement of precision against time tries.
pub const TRADEOFF_DIGITS: u32 = 300;
/// How many replicas of G are drawn.
pub const REPLICAS: usize = 1000;
/// Their seed.
pub const REPLICA_SEED: u64 = 0;
/// The measurements that a report lays over the paper's figures, in the folder of real data.
pub const REPORT_POINTS: &str = "zeus/paper-selection.csv";
/// Likewise, the PDF set.
pub const REPORT_SET: &str = "pdf/cteq6l.tbl";
/// The set that it lays over the gluon from HERA.
pub const REPORT_HERA_SET: &str = "pdf/xfitter-nnlo";

/// The parts of an audit's tolerance that the user gave.
#[derive(Debug, Clone, Default)]
pub struct AuditTolerance {
    /// The relative part.
    pub rtol: Option<Decimal>,
    /// The absolute part.
    pub atol: Option<Decimal>,
}

impl AuditTolerance {
    /// For another program's values.
    pub fn for_values(&self) -> Result<Tolerance> {
        let relative = self.rtol.clone().unwrap_or_else(|| Decimal::literal("1e-6"));
        let absolute = self.atol.clone().unwrap_or_else(|| Decimal::literal("0"));
        Tolerance::new(relative, absolute)
    }

    /// For the fast path's own values, which are held to its promise unless a part is given.
    pub fn for_self(&self) -> Result<Option<Tolerance>> {
        (self.rtol.is_some() || self.atol.is_some()).then(|| self.for_values()).transpose()
    }
}

/// The lists of x and of Q² at which precision is measured against time. Each point must be enclosed,
/// which is slower on a contour.
pub fn tradeoff_points(extraction: &crate::Extraction) -> [&'static str; 2] {
    match extraction.has_paper_kernel() {
        true => ["log:1e-6:0.5:25", "5,100,2000"],
        false => ["1e-4,1e-2", "20"],
    }
}
