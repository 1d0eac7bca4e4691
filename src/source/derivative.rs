//! The slopes in v of F2 and of dF2/dlnQ² as profiles of their own, for what takes one derivative more than G.

use super::{Source, discs, formula::ModelProfile};
use crate::{
    Result,
    fast::{Lanes, Profile, lanes},
};
use std::sync::Arc;

/// Of central differences, in ln Q² and relative to min(v, 1).
const STEP: f64 = 1e-4;

/// A profile, which of its slopes, and the weight.
type Part = (Arc<dyn Profile>, usize, f64);

/// For a source that is no formula: a sum of weights times the slopes of profiles.
#[derive(Debug)]
struct Differences {
    /// For the function, and for its derivative in ln Q².
    parts: [Vec<Part>; 2],
}

impl Profile for Differences {
    fn starts(&self) -> &[f64] {
        self.parts[0][0].0.starts()
    }

    fn sample(&self, piece: usize, v: &Lanes) -> Result<[Lanes; 4]> {
        let (mut sums, step) = ([lanes(|_| 0.0); 4], v.map(|v| STEP * v.min(1.0)));
        for (k, parts) in self.parts.iter().enumerate() {
            for (profile, slope, weight) in parts {
                let at = |side: f64| {
                    Ok::<_, crate::Error>(
                        profile.sample(piece, &lanes(|i| v[i] + side * step[i]))?[*slope],
                    )
                };
                let (below, here, above) = (at(-1.0)?, at(0.0)?, at(1.0)?);
                sums[k] = lanes(|i| sums[k][i] + weight * here[i]);
                sums[k + 2] =
                    lanes(|i| sums[k + 2][i] + weight * (above[i] - below[i]) / (2.0 * step[i]));
            }
        }
        Ok(sums)
    }

    fn is_analytic(&self) -> bool {
        false
    }
}

impl Source {
    pub(crate) fn slope_profiles(&self, q2: f64) -> Result<[Arc<dyn Profile>; 2]> {
        if let Some(model) = self.model() {
            let [first, second] =
                model.slope_programs().each_ref().map(|programs| discs::bind(programs, q2));
            return Ok(
                [first?, second?].map(|pieces| Arc::new(ModelProfile::new(model, &pieces)) as _)
            );
        }
        // No difference reaches across an edge of a grid's block, which belongs to the block below.
        let (edges, [mut below, mut above]) =
            (self.q2_edges(), [-STEP, STEP].map(|step| q2 * step.exp()));
        match edges.iter().position(|edge| (below..=above).contains(edge)) {
            Some(edge) if edge == 0 || q2 > edges[edge] && edge + 1 < edges.len() => below = q2,
            Some(_) => above = q2,
            None => {}
        }
        let (here, weight) = (self.profile(q2)?, (above / below).ln().recip());
        let (slope, evolution) = (vec![(here.clone(), 2, 1.0)], vec![(here, 3, 1.0)]);
        let second = vec![(self.profile(above)?, 3, weight), (self.profile(below)?, 3, -weight)];
        Ok([[slope, evolution.clone()], [evolution, second]]
            .map(|parts| Arc::new(Differences { parts }) as _))
    }
}
