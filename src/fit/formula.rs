//! A model's F2 at the data, with exact slopes in the free parameters.

use crate::{
    Decimal, Error, Measurement, Model, Result,
    formula::{Graph, Node, Program},
    model::{Compiled, Description, Parameters, matrix::Matrix},
};

/// So many points share one pass through the formula.
const LANES: usize = 16;

pub struct Formula {
    description: Description,
    /// Of all parameters.
    values: Vec<f64>,
    pub free: Vec<usize>,
    joins: Program,
    /// For each piece: F2 alone, and F2 with its slopes.
    pieces: Vec<[Program; 2]>,
}

impl Formula {
    pub fn new(model: &Model, free: &[usize]) -> Result<Self> {
        let description = model.parts().description.clone();
        let Compiled { mut graph, pieces, joins, .. } =
            Compiled::new(&description, Graph::default(), Parameters::Variables)
                .map_err(|(problem, _)| Error::argument("model", problem))?;
        let programs = |&f2: &usize| {
            let slopes = free.iter().map(|&index| graph.derivative(f2, &Node::Parameter(index)));
            let outputs: Vec<usize> = std::iter::once(f2).chain(slopes).collect();
            [Program::new(&graph, &[f2]), Program::new(&graph, &outputs)]
        };
        let pieces = pieces.iter().map(programs).collect();
        let joins = Program::new(&graph, &joins);
        Ok(Self { description, values: model.values(), free: free.to_vec(), joins, pieces })
    }

    /// All parameters, given the free ones.
    pub fn all_values(&self, free: &[f64]) -> Vec<f64> {
        let mut all = self.values.clone();
        self.free.iter().zip(free).for_each(|(&index, value)| all[index] = *value);
        all
    }

    pub fn description(&self, free: &[f64]) -> Result<Description> {
        let mut description = self.description.clone();
        for (&index, &value) in self.free.iter().zip(free) {
            description.parameters[index].value = Decimal::try_from(value)?;
        }
        Ok(description)
    }

    /// F2 at each point and then, if asked for, its slopes. Where it has no value, they are not finite.
    pub fn columns(&self, points: &[Measurement], free: &[f64], with_slopes: bool) -> Matrix {
        let values = self.all_values(free);
        let joins = self.joins.bind_f64::<1>(0.0, &values).and_then(|bound| bound.at(&[0.0]));
        let (joins, first_only) =
            (joins.unwrap_or_default(), self.description.fitting.first_piece_only);
        let mut rows_by_piece = vec![Vec::new(); self.pieces.len()];
        for (row, point) in points.iter().enumerate() {
            let piece = joins.iter().filter(|[join]| first_only || point.x <= *join).count();
            rows_by_piece[piece].push(row);
        }
        let values: Vec<[f64; LANES]> = values.iter().map(|&value| [value; LANES]).collect();
        let count = 1 + if with_slopes { free.len() } else { 0 };
        let mut columns = vec![vec![f64::NAN; points.len()]; count];
        for (programs, rows) in self.pieces.iter().zip(&rows_by_piece) {
            for rows in rows.chunks(LANES) {
                let point = |lane: usize| &points[rows[lane.min(rows.len() - 1)]];
                let t = std::array::from_fn(|lane| point(lane).q2.ln());
                let v = std::array::from_fn(|lane| -point(lane).x.ln());
                let outputs = programs[usize::from(with_slopes)]
                    .bind(&t, &values, |constant| [constant.to_f64(); LANES])
                    .and_then(|bound| bound.at(&v));
                for (column, lanes) in columns.iter_mut().zip(outputs.unwrap_or_default()) {
                    rows.iter().zip(lanes).for_each(|(&row, value)| column[row] = value);
                }
            }
        }
        columns
    }

    pub fn f2(&self, points: &[Measurement], free: &[f64]) -> Vec<f64> {
        self.columns(points, free, false).swap_remove(0)
    }

    /// Refuses, and says where, if F2 or a slope is not finite.
    pub fn check(&self, points: &[Measurement], free: &[f64]) -> Result<()> {
        for (index, column) in self.columns(points, free, true).iter().enumerate() {
            let is_finite =
                |(value, point): &(&f64, &Measurement)| (*value / point.error).abs() < 1e100;
            if let Some((_, point)) = column.iter().zip(points).find(|it| !is_finite(it)) {
                let what = index.checked_sub(1).map_or("value".into(), |k| {
                    format!("slope in {}", self.description.parameters[self.free[k]].name)
                });
                let problem = format!(
                    "F2 has no finite {what} at x = {}, Q² = {} with the starting parameters",
                    point.x, point.q2
                );
                return Err(Error::argument("model", problem));
            }
        }
        Ok(())
    }
}
