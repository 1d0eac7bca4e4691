//! F_L at the data, as a linear function of F2 there.
//!
//! An extraction at every Q² of the data is too dear for each step of a minimiser. But F_L is linear
//! in F2, so extractions for a few neighbouring models give it for all their combinations. That
//! serves until the next extraction; where the fit settles, F_L and its slopes are the model's own.

use super::formula::Formula;
use crate::{
    Error, Extraction, Measurement, Model, Quantity, Result, Slice,
    model::matrix::{Matrix, add_multiple, dot},
};
use rayon::prelude::*;

/// F_L/F2 where nothing better is known.
const GUESS: f64 = 0.2;
/// A neighbouring model's F2 differs by about this share.
const STEP: f64 = 1e-4;

/// F_L = `GUESS` F2 + `offset` + the sum over `responses` of (the first · F2) times the second.
#[derive(Clone, Default)]
pub struct Longitudinal {
    offset: Vec<f64>,
    responses: Vec<[Vec<f64>; 2]>,
}

/// The weight of F_L in a reduced cross section; zero for a measurement of F2.
pub fn weight(point: &Measurement) -> f64 {
    point.y.map_or(0.0, |y| y * y / (1.0 + (1.0 - y).powi(2)))
}

impl Longitudinal {
    /// One that gives this `fl` for this `f2`.
    pub fn through(f2: &[f64], mut fl: Vec<f64>) -> Self {
        add_multiple(&mut fl, -GUESS, f2);
        Self { offset: fl, responses: Vec::new() }
    }

    /// F_L for these values of F2, or its change for this change of F2.
    pub fn fl(&self, f2: &[f64], is_change: bool) -> Vec<f64> {
        let mut fl: Vec<f64> = f2.iter().map(|f2| GUESS * f2).collect();
        add_multiple(&mut fl, f64::from(!is_change), &self.offset);
        for [probe, response] in &self.responses {
            add_multiple(&mut fl, dot(probe, f2), response);
        }
        fl
    }
}

/// The `columns` that each Q² gives for the x of its cross sections, with zeros at the other points.
pub fn at_cross_sections(
    extraction: &Extraction,
    points: &[Measurement],
    columns: impl Fn(&Slice, &[f64]) -> Result<Matrix> + Sync,
) -> Result<Matrix> {
    let mut rows: Vec<usize> = (0..points.len()).filter(|&i| points[i].y.is_some()).collect();
    rows.sort_by(|&a, &b| points[a].q2.total_cmp(&points[b].q2));
    let at_one_q2 = |rows: &[usize]| {
        let x: Vec<f64> = rows.iter().map(|&row| points[row].x).collect();
        columns(&extraction.at(points[rows[0]].q2)?, &x)
    };
    let groups: Vec<&[usize]> = rows.chunk_by(|&a, &b| points[a].q2 == points[b].q2).collect();
    let parts: Vec<Result<Matrix>> = groups.par_iter().copied().map(at_one_q2).collect();
    let above_failures =
        parts.iter().rposition(Result::is_err).and_then(|last| groups.get(last + 1));
    let advice = above_failures.map_or(String::new(), |rows| {
        format!(" below Q² = {}, so leave those points out", points[rows[0]].q2)
    });
    let parts = parts.into_iter().collect::<Result<Vec<_>>>().map_err(|error| {
        Error::argument(
            format!("F_L cannot be predicted from the model{advice}"),
            error.to_string(),
        )
    })?;
    let mut whole = vec![vec![0.0; points.len()]; parts.first().map_or(0, Vec::len)];
    for (rows, part) in groups.iter().zip(parts) {
        for (whole, part) in whole.iter_mut().zip(part) {
            rows.iter().zip(part).for_each(|(&row, value)| whole[row] = value);
        }
    }
    Ok(whole)
}

/// The extractions behind a [`Longitudinal`].
pub struct Predictor<'a> {
    pub extraction: &'a Extraction,
    pub formula: &'a Formula,
    pub points: &'a [Measurement],
}

impl Predictor<'_> {
    /// The model's own F_L at the cross sections; zero at the other points.
    fn exact(&self, values: &[f64]) -> Result<Vec<f64>> {
        let model = Model::compile(self.formula.description(values)?, None)?;
        let fl = |slice: &Slice, x: &[f64]| Ok(vec![slice.batch(Quantity::Fl, x)?]);
        let columns =
            at_cross_sections(&self.extraction.with_source(model.into()), self.points, fl)?;
        Ok(columns.into_iter().next().unwrap_or_else(|| vec![0.0; self.points.len()]))
    }

    /// Makes F_L exact at `values`.
    pub fn anchor(&self, longitudinal: &mut Longitudinal, values: &[f64]) -> Result<()> {
        let mut offset = self.exact(values)?;
        add_multiple(
            &mut offset,
            -1.0,
            &longitudinal.fl(&self.formula.f2(self.points, values), true),
        );
        longitudinal.offset = offset;
        Ok(())
    }

    /// With the right slopes at `values`, and still to be anchored.
    pub fn around(&self, values: &[f64], sizes: &[f64]) -> Result<Longitudinal> {
        let scaled = |mut column: Vec<f64>| {
            column.iter_mut().zip(self.points).for_each(|(value, point)| *value /= point.error);
            column
        };
        let norm = |column: &[f64]| dot(column, column).sqrt();
        let columns = self.formula.columns(self.points, values, true);
        let (fl, size) = (self.exact(values)?, norm(&scaled(columns[0].clone())));
        // Pairs of a change of F2 over its errors and of F_L, made orthonormal in the first.
        let mut pairs: Vec<[Vec<f64>; 2]> = Vec::new();
        for (k, slopes) in columns[1..].iter().enumerate() {
            let step = (STEP * size / norm(&scaled(slopes.clone())))
                .min(100.0 * STEP * sizes[k].max(values[k].abs()));
            let neighbour = |step: f64| {
                let mut moved = values.to_vec();
                moved[k] += step;
                Ok::<_, Error>((self.formula.f2(self.points, &moved), self.exact(&moved)?))
            };
            let (mut change, mut response) = neighbour(step).or_else(|_| neighbour(-step))?;
            add_multiple(&mut change, -1.0, &columns[0]);
            add_multiple(&mut response, -1.0, &fl);
            add_multiple(&mut response, -GUESS, &change);
            let mut change = scaled(change);
            for [earlier, its_response] in pairs.iter().chain(&pairs) {
                let overlap = dot(earlier, &change);
                add_multiple(&mut change, -overlap, earlier);
                add_multiple(&mut response, -overlap, its_response);
            }
            // Less than this would be lost in the errors of the extractions.
            let left = norm(&change);
            if left > 1e-10 * size {
                pairs.push([change, response].map(|it| it.iter().map(|it| it / left).collect()));
            }
        }
        let responses = pairs.into_iter().map(|[change, it]| [scaled(change), it]).collect();
        Ok(Longitudinal { offset: Vec::new(), responses })
    }
}
