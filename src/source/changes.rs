//! How a model's F2 changes with the parameters of its covariance, at one Q².

use super::{discs, formula::ModelProfile};
use crate::{
    Model, Result,
    fast::Profile,
    formula::Program,
    model::{Shape, Slopes},
};
use std::sync::Arc;

/// A join is moved by this share of its parameter's standard deviation, to either side.
const JOIN_STEP: f64 = 1e-3;

/// The slope of any result in a parameter is a sum of weights times its values for such profiles.
#[derive(Debug)]
pub struct Change {
    pub profile: Arc<dyn Profile>,
    /// Each parameter that it serves, by its place in the covariance, with the weight.
    pub weights: Vec<(usize, f64)>,
    /// Whether it is a whole F2, from which another is subtracted. Else it is about as large as the
    /// change by one standard deviation.
    pub is_whole: bool,
}

struct AtScale<'a> {
    model: &'a Model,
    slopes: &'a Slopes,
    deviations: Vec<f64>,
    q2: f64,
}

impl AtScale<'_> {
    fn constants(&self, program: &Program, values: &[f64]) -> Option<Vec<f64>> {
        let outputs = program.bind_f64::<1>(self.q2.ln(), values).ok()?.constants();
        outputs.into_iter().map(|[value]| value.is_finite().then_some(value)).collect()
    }

    fn profile(
        &self,
        programs: &[Program],
        values: &[f64],
        starts: Vec<f64>,
    ) -> Option<Arc<dyn Profile>> {
        let pieces = discs::bind_with(programs, self.q2, values).ok()?;
        let is_sound = starts.is_sorted() && discs::look_sound(&pieces, &starts).ok()?;
        is_sound.then(|| Arc::new(ModelProfile::with_starts(starts, &pieces)) as _)
    }

    fn of_shape(&self, shape: &Shape, factors: &[f64], values: &[f64]) -> Option<Change> {
        let loads = || shape.loads.iter().map(|load| (load.parameter, factors[load.factor]));
        let sizes = loads().map(|(parameter, factor)| self.deviations[parameter] * factor.abs());
        let scale = sizes.reduce(f64::max).filter(|scale| scale.is_normal()).unwrap_or(1.0);
        let starts = self.model.parts().starts.clone();
        Some(Change {
            profile: self.profile(&shape.programs, &[values, &[scale]].concat(), starts)?,
            weights: loads().map(|(parameter, factor)| (parameter, factor / scale)).collect(),
            is_whole: false,
        })
    }

    /// One `side` of a central difference.
    fn of_join(&self, parameter: usize, side: f64, values: &[f64]) -> Option<Change> {
        let step = side * JOIN_STEP * self.deviations[parameter];
        let mut moved = values.to_vec();
        moved[self.slopes.positions[parameter]] += step;
        let joins = self.constants(&self.slopes.joins, &moved)?;
        let starts = std::iter::once(0.0).chain(joins.iter().map(|x| -x.ln())).collect();
        Some(Change {
            profile: self.profile(&self.slopes.pieces, &moved, starts)?,
            weights: vec![(parameter, 0.5 / step)],
            is_whole: true,
        })
    }

    fn all(&self) -> Option<Vec<Change>> {
        let values = self.model.values();
        let factors = self.constants(&self.slopes.factors, &values)?;
        let shapes = self.slopes.shapes.iter().map(|it| self.of_shape(it, &factors, &values));
        let sides = |&parameter| [1.0, -1.0].map(|side| self.of_join(parameter, side, &values));
        shapes.chain(self.slopes.of_joins.iter().flat_map(sides)).collect()
    }
}

impl Model {
    /// None without a covariance, or if doubles do not show that each change meets the hypotheses.
    pub(crate) fn changes(&self, q2: f64) -> Result<Option<Vec<Change>>> {
        let Some(covariance) = &self.parts().description.covariance else { return Ok(None) };
        let deviations = covariance.standard_deviations();
        Ok(AtScale { model: self, slopes: self.slopes()?, deviations, q2 }.all())
    }
}
