//! A coupling from a table of its values.

use crate::{
    Coupling, Decimal, Result,
    physics::{Branch, Running, Tabulated},
    spline::Spline,
};
use std::{f64::consts::PI, sync::Arc};

impl Tabulated for Spline {
    fn running(&self, t: f64) -> Option<Running<f64>> {
        let [inverse_a, slope] = self.covers(t).then(|| self.at(t))?;
        Some(Running { inverse_a, slope })
    }
}

impl Coupling {
    /// From pairs of Q and alpha_s. A repeated Q is a threshold.
    pub(crate) fn from_table(table: &[(f64, f64)]) -> Result<Self> {
        let (mut thresholds, mut branches) = (Vec::new(), Vec::new());
        for run in table.chunk_by(|a, b| a.0 < b.0) {
            let knots: Vec<f64> = run.iter().map(|(q, _)| 2.0 * q.ln()).collect();
            let values: Vec<f64> = run.iter().map(|(_, alpha_s)| 4.0 * PI / alpha_s).collect();
            branches.push(Branch::Table(Arc::new(Spline::through(&knots, &values, 3))));
            thresholds.push(Decimal::try_from(run[run.len() - 1].0)?.exact().clone().square());
        }
        thresholds.pop();
        Ok(Self::of(thresholds, branches, None, "tabulated"))
    }
}
