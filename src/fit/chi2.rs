//! chi² of some points, as a function of the free parameters.

use super::{
    errors::Errors,
    formula::Formula,
    longitudinal::{Longitudinal, weight},
    minimise::Squares,
};
use crate::{Measurement, model::matrix::Matrix};

pub struct Chi2<'a> {
    pub formula: &'a Formula,
    pub points: &'a [Measurement],
    pub errors: Errors,
    /// None if no point is a cross section.
    pub longitudinal: Option<Longitudinal>,
}

impl Chi2<'_> {
    /// What each point measures, and then perhaps the slopes of that.
    pub fn predictions(&self, values: &[f64], with_slopes: bool) -> Matrix {
        let mut columns = self.formula.columns(self.points, values, with_slopes);
        if let Some(longitudinal) = &self.longitudinal {
            for (index, column) in columns.iter_mut().enumerate() {
                let fl = longitudinal.fl(column, index > 0);
                for ((value, fl), point) in column.iter_mut().zip(fl).zip(self.points) {
                    *value -= weight(point) * fl;
                }
            }
        }
        columns
    }
}

/// Beyond this, squares could overflow.
fn if_finite(columns: Matrix) -> Option<Matrix> {
    columns.iter().flatten().all(|entry| entry.abs() < 1e120).then_some(columns)
}

impl Squares for Chi2<'_> {
    fn columns(&self, values: &[f64], with_slopes: bool) -> Option<Matrix> {
        let mut columns = self.predictions(values, with_slopes);
        columns[0].iter_mut().zip(self.points).for_each(|(value, point)| *value -= point.f2);
        columns.iter_mut().for_each(|column| self.errors.whiten(column));
        if_finite(columns)
    }
}

/// The distances between the logarithms of fit and data, or rather their asinh, which allows any
/// sign. From a start that is wrong by powers of ten, chi² sees only the worst point, and this sees all.
pub struct Logarithmic<'a>(pub &'a Chi2<'a>);

impl Squares for Logarithmic<'_> {
    fn columns(&self, values: &[f64], with_slopes: bool) -> Option<Matrix> {
        let mut columns = self.0.predictions(values, with_slopes);
        for (row, point) in self.0.points.iter().enumerate() {
            let fitted = columns[0][row];
            columns[0][row] = (fitted / point.error).asinh() - (point.f2 / point.error).asinh();
            columns[1..].iter_mut().for_each(|slopes| slopes[row] /= fitted.hypot(point.error));
        }
        if_finite(columns)
    }
}
