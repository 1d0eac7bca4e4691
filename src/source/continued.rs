//! The extension (54) for an F2 that is no formula. `model::continuation` does the same exactly.

use crate::{
    Error, Result,
    fast::{Lanes, N, Profile},
    model::continuation::POWER,
};
use std::{array::from_fn, sync::Arc};

#[derive(Debug)]
struct Continued {
    inner: Arc<dyn Profile>,
    /// The pieces of `inner` that the extension replaces whole.
    dropped: usize,
    starts: Vec<f64>,
    /// F2 at the join with the derivative of its logarithm in ln Q², and mu with its derivative.
    value: [f64; 2],
    mu: [f64; 2],
}

pub fn above(inner: Arc<dyn Profile>, x: f64, x_min: f64) -> Result<Arc<dyn Profile>> {
    let v = -x.ln();
    let dropped = inner.starts().partition_point(|&start| start <= v + 1e-6) - 1;
    let [f2, evolution, slope, evolution_slope] =
        inner.sample(dropped, &[v; N])?.map(|lanes| lanes[0]);
    if x <= x_min || !f2.is_normal() {
        return Err(Error::argument(
            format!("continuing above x = {x}"),
            "F2 must be known there, and not zero",
        ));
    }
    let mu = [
        f64::from(POWER) * x / (1.0 - x) - slope / f2,
        (slope * evolution / f2 - evolution_slope) / f2,
    ];
    let starts = [&[0.0, v], &inner.starts()[dropped + 1..]].concat();
    Ok(Arc::new(Continued { inner, dropped, starts, value: [f2, evolution / f2], mu }))
}

impl Profile for Continued {
    fn starts(&self) -> &[f64] {
        &self.starts
    }

    fn sample(&self, piece: usize, v: &Lanes) -> Result<[Lanes; 4]> {
        if piece > 0 {
            return self.inner.sample(piece - 1 + self.dropped, v);
        }
        let at = |v: f64| {
            let (log, room) = (self.starts[1] - v, (-v).exp_m1() / (-self.starts[1]).exp_m1());
            let f2 = self.value[0] * (self.mu[0] * log).exp() * room.powi(POWER);
            let (rate, rise) =
                (self.value[1] + self.mu[1] * log, f64::from(POWER) / v.exp_m1() - self.mu[0]);
            [f2, f2 * rate, f2 * rise, f2 * (rise * rate - self.mu[1])]
        };
        let values = v.map(at);
        Ok(from_fn(|k| from_fn(|i| values[i][k])))
    }

    fn is_analytic(&self) -> bool {
        false
    }
}
