//! Fitting a model to measurements, by the sieve (Block, physics/0506010) or by plain chi².
//! `docs/fitting.md` describes the methods.

mod budget;
mod chi2;
pub(crate) mod data_covariance;
mod diagnosis;
mod errors;
mod flexible;
mod formula;
mod longitudinal;
mod minimise;
mod options;
mod restarts;
mod result;
mod search;
pub(crate) mod statistics;

pub use crate::model::Provenance;
pub use budget::{Budget, Cause};
pub use options::{FitOptions, Systematics};
pub use result::{Estimate, FileChi2, Fit};

use crate::{Error, Measurement, Model, Remedy, Result};
use formula::Formula;
use search::Search;
use std::sync::Arc;

impl Model {
    /// Fits this model's parameters, starting from their present values, and then perhaps a
    /// [correction](FitOptions::flexible) to its form.
    ///
    /// ```
    /// use f2gluon::{FitOptions, Measurement, Model, Systematics};
    ///
    /// let start = Model::from_toml("format = 1\nf2 = 'n*x^-0.2*(1 - x)^4'\n[parameters]\nn = 1")?;
    /// let truth = |x: f64| 0.3 * x.powf(-0.2) * (1.0 - x).powi(4);
    /// let points = [1e-4, 1e-3, 1e-2].map(|x| Measurement::new(x, 10.0, truth(x), 0.01));
    /// let fit = start.fit(&points, &FitOptions::default())?;
    /// assert!((fit.parameters[0].value - 0.3).abs() < 1e-9);
    ///
    /// // An error of 5% that all points share does not average out.
    /// let points = points.map(|point| point.clone().with_correlated("luminosity", 0.05 * point.f2));
    /// let mut options = FitOptions::default();
    /// options.systematics = Systematics::T0;
    /// assert!(start.fit(&points, &options)?.parameters[0].error > 0.05 * 0.3);
    /// # Ok::<(), f2gluon::Error>(())
    /// ```
    ///
    /// # Errors
    /// If too few points pass the cuts, the model has no finite value at one of them, or it gives no
    /// F_L for a cross section.
    pub fn fit(&self, points: &[Measurement], options: &FitOptions) -> Result<Fit> {
        self.fit_owned(points.to_vec(), options)
    }

    /// As [`fit`](Self::fit), but the points become the result's, which spares a copy of a large table.
    ///
    /// # Errors
    /// As for `fit`.
    pub fn fit_owned(&self, points: Vec<Measurement>, options: &FitOptions) -> Result<Fit> {
        options.check(&points)?;
        if options.flexible {
            return flexible::fit(self, points, options);
        }
        if !flexible::correction::is_in(&self.parts().description) {
            return self.fit_form(points, options, true);
        }
        // Without its prior, a correction has far more parameters than any data decide.
        let mut holding = options.clone();
        let names = self.parts().description.parameters.iter().map(|it| it.name.clone());
        holding.fixed.extend(names.filter(|name| flexible::correction::is_part(name)));
        let note = "the model's flexible correction is held as it is, and only its form is fitted";
        self.fit_form(points, &holding, true)?.with_note(note.into())
    }

    /// Unless it `looks_lower`, restarts serve only a search that finds no proper minimum.
    fn fit_form(
        &self,
        points: Vec<Measurement>,
        options: &FitOptions,
        looks_lower: bool,
    ) -> Result<Fit> {
        let (model, free) = (self.with_bounds(&options.bounds)?, options.free(self)?);
        let description = &model.parts().description;
        let mut selection = options.select(points, description.fitting.x_max, free.len())?;
        let mut notes = options.unused(&selection.points);

        let (mut start, mut bounds) = (Vec::new(), Vec::new());
        for (index, parameter) in description.parameters.iter().enumerate() {
            let (name, value) = (&parameter.name, parameter.value.to_f64());
            let [lo, hi] = model.bounds(name).unwrap_or([f64::NEG_INFINITY, f64::INFINITY]);
            if !(lo..=hi).contains(&value) {
                let problem = format!("{name} = {value} lies outside its bounds, {lo} to {hi}");
                if !free.contains(&index) {
                    return Err(Error::argument("a fixed parameter", problem));
                }
                notes.push(format!("{problem}, so it starts on the nearer one"));
            }
            if free.contains(&index) {
                start.push(value.clamp(lo, hi));
                bounds.push([lo, hi]);
            }
        }
        let formula = Formula::new(&model, &free)?;
        formula.check(&selection.points, &start)?;
        let sizes =
            start.iter().map(|&value| if value == 0.0 { 1.0 } else { value.abs() }).collect();
        let search = Search { formula: &formula, options, start, bounds, sizes };

        let points = Arc::new(std::mem::take(&mut selection.points));
        let nearest = search.nearest(&points, &search.start, true)?;
        let report = |solution| Fit::new(solution, &formula, options, &selection, &notes);
        if !looks_lower {
            return report(nearest);
        }
        let lower = search.lower(points, &nearest).find_map(|it| report(it).ok());
        match (report(nearest), lower) {
            (Ok(nearest), Some(lower)) if options.lowest => {
                let other = diagnosis::compared(&nearest, &lower);
                lower.with_note(format!("the minimum nearest the start is higher: {other}"))
            }
            (Err(_), Some(lower)) => lower.with_note(
                "the minimum nearest the start is no valid model, so a restart took over".into(),
            ),
            (Ok(nearest), Some(lower)) => {
                let (other, remedy) =
                    (diagnosis::compared(&lower, &nearest), Remedy::LowestMinimum);
                Fit { lower: Some(Box::new(lower)), ..nearest }
                    .with_doubt(format!("there is a lower minimum: {other}; to have it, {remedy}"))
            }
            (nearest, None) => nearest,
        }
    }

    /// (F2 - value) / error at each point, with the formula that a fit would use.
    pub(crate) fn pulls(&self, points: &[Measurement]) -> Result<Vec<f64>> {
        let formula = Formula::new(self, &[])?;
        formula.check(points, &[])?;
        let pull = |(f2, point): (f64, &Measurement)| (f2 - point.f2) / point.error;
        Ok(formula.f2(points, &[]).into_iter().zip(points).map(pull).collect())
    }
}
