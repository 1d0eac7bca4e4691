//! Measurements with a full covariance matrix.
//!
//! The matrix is split exactly into a diagonal and L L^T. The diagonal becomes each point's own error,
//! and each column of L a correlated source, so cuts, the sieve and other errors work as for any data.

use super::errors::MAX_SOURCES;
use crate::{
    Data, Error, Measurement, Result,
    model::matrix::{Cholesky, Matrix, square},
    wording::counted,
};
use std::{
    hash::{DefaultHasher, Hash, Hasher},
    io::Read,
    path::Path,
};

/// How the names of those sources end.
const MARK: &str = " (covariance matrix)";
/// The two halves of a matrix may differ by this much in a correlation, as printed digits do.
const ASYMMETRY: f64 = 1e-6;
/// No point's error may be fixed by the others' to better than this share, squared.
const LEAST_FREEDOM: f64 = 1e-8;
/// More than the largest matrix needs.
const MAX_BYTES: u64 = 128 << 20;

/// Whether this source stands for part of a matrix. It is then always correlated, and never scaled.
pub fn is_of_matrix(source: &str) -> bool {
    source.ends_with(MARK)
}

fn correlations(matrix: &[Vec<f64>], count: usize) -> Result<Matrix, String> {
    if count > MAX_SOURCES {
        return Err(format!("the limit is {MAX_SOURCES} points, and the data have {count}"));
    }
    if matrix.len() != count || matrix.iter().any(|row| row.len() != count) {
        let width = matrix.iter().map(Vec::len).find(|&width| width != count).unwrap_or(count);
        return Err(format!(
            "the data have {}, so it needs as many rows and columns, and not {} and {width}",
            counted(count, "point"),
            matrix.len()
        ));
    }
    let mut places = (0..count).flat_map(|i| (0..count).map(move |j| (i, j)));
    if let Some((i, j)) = places.clone().find(|&(i, j)| !matrix[i][j].is_finite()) {
        return Err(format!("row {}, column {} is no finite number", i + 1, j + 1));
    }
    if let Some(i) = (0..count).find(|&i| matrix[i][i] <= 0.0) {
        return Err(format!("is not positive definite: row {} has no positive variance", i + 1));
    }
    let errors: Vec<f64> = (0..count).map(|i| matrix[i][i].sqrt()).collect();
    let entry = |i: usize, j: usize| matrix[i][j] / errors[i] / errors[j];
    if let Some((i, j)) = places.find(|&(i, j)| (entry(i, j) - entry(j, i)).abs() > ASYMMETRY) {
        let (row, column) = (i + 1, j + 1);
        return Err(format!(
            "is not symmetric: row {row}, column {column} has {:e}, and row {column}, column {row} has {:e}",
            matrix[i][j], matrix[j][i]
        ));
    }
    Ok(square(count, |i, j| 0.5 * (entry(i, j) + entry(j, i))))
}

/// The diagonal and L. The diagonal is a share of the variance that each point has when the others are
/// known, and a large one, since the sieve's robust fit widens that part alone.
fn split(correlations: &Matrix) -> Option<(Vec<f64>, Cholesky)> {
    let whole = Cholesky::new(correlations)?;
    let count = correlations.len();
    let freedom = |i: usize| {
        let unit: Vec<f64> = (0..count).map(|k| f64::from(k == i)).collect();
        Some(whole.inverse_form(&unit).recip()).filter(|&freedom| freedom > LEAST_FREEDOM)
    };
    let freedoms: Vec<f64> = (0..count).map(freedom).collect::<Option<_>>()?;
    // Any share below 1/count leaves a positive rest.
    let shares = std::iter::successors(Some(0.9), |share| Some(0.5 * share));
    shares.take_while(|share| share * count as f64 > 0.25).find_map(|share| {
        let own: Vec<f64> = freedoms.iter().map(|freedom| share * freedom).collect();
        let rest = square(count, |i, j| correlations[i][j] - f64::from(i == j) * own[i]);
        Some((own, Cholesky::new(&rest)?))
    })
}

/// Tells the sources of one set of data from those of another.
fn fingerprint(points: &[Measurement], matrix: &[Vec<f64>]) -> u64 {
    let mut hasher = DefaultHasher::new();
    let values = points.iter().flat_map(|point| [&point.x, &point.q2, &point.f2]);
    values.chain(matrix.iter().flatten()).for_each(|value| value.to_bits().hash(&mut hasher));
    hasher.finish()
}

pub fn apply(points: &mut [Measurement], matrix: &[Vec<f64>]) -> Result<(), String> {
    let correlations = correlations(matrix, points.len())?;
    if points.is_empty() {
        return Ok(());
    }
    let (own, shared) = split(&correlations).ok_or(
        "is not positive definite, or is so only by rounding; it must hold each point's own error too",
    )?;
    let set = fingerprint(points, matrix);
    let names: Vec<String> = (1..=points.len()).map(|k| format!("{k} of {set:x}{MARK}")).collect();
    for (i, point) in points.iter_mut().enumerate() {
        let error = matrix[i][i].sqrt();
        let mut new = Measurement::new(point.x, point.q2, point.f2, error * own[i].sqrt());
        new.origin = point.origin.take();
        new.data_set = point.data_set.take();
        new.y = point.y;
        let shifts = names.iter().zip(shared.row(i));
        *point = shifts.fold(new, |new, (name, shift)| new.with_correlated(name, error * shift));
    }
    Ok(())
}

/// A row to a line, with commas or blanks between the numbers. `#` starts a comment.
pub fn read(path: &Path) -> Result<Matrix> {
    let mut text = String::new();
    std::fs::File::open(path)
        .and_then(|file| file.take(MAX_BYTES + 1).read_to_string(&mut text))
        .map_err(|error| Error::file(path, None, error))?;
    if text.len() as u64 > MAX_BYTES {
        let problem = format!("the file is larger than the limit of {} MiB", MAX_BYTES >> 20);
        return Err(Error::file(path, None, problem));
    }
    let mut rows: Matrix = Vec::new();
    for (index, line) in text.trim_start_matches('\u{feff}').lines().enumerate() {
        let refuse = |problem: String| Error::file(path, Some(index + 1), problem);
        let number = |cell: &str| {
            cell.parse().ok().filter(|value: &f64| value.is_finite()).ok_or_else(|| {
                let shown: String = cell.chars().take(40).collect();
                refuse(format!("a covariance matrix has finite numbers alone, and not {shown:?}"))
            })
        };
        let line = line.split_once('#').map_or(line, |(before, _)| before);
        let cells = line.split(',').flat_map(str::split_whitespace);
        let row: Vec<f64> = cells.map(number).collect::<Result<_>>()?;
        match rows.first().map(Vec::len) {
            _ if row.is_empty() => {}
            Some(width) if width != row.len() => {
                let found = counted(row.len(), "number");
                return Err(refuse(format!("this row has {found}, and the first has {width}")));
            }
            _ => rows.push(row),
        }
    }
    Ok(rows)
}

impl Data {
    /// These data with a covariance `matrix`, in the order of the points, in place of all their errors.
    /// A fit uses it whole and as it is, whatever its [`Systematics`](crate::Systematics).
    ///
    /// ```
    /// use f2gluon::{Data, Measurement};
    ///
    /// let mut data = Data::default();
    /// data.points = vec![Measurement::new(1e-3, 10.0, 1.0, 0.0), Measurement::new(1e-2, 10.0, 0.6, 0.0)];
    /// assert!(data.clone().with_covariance(&[vec![4e-4, 5e-4], vec![5e-4, 1e-4]]).is_err());
    /// let data = data.with_covariance(&[vec![4e-4, 1e-4], vec![1e-4, 1e-4]])?;
    /// assert!((data.points[0].error - 0.02).abs() < 1e-15);
    /// # Ok::<(), f2gluon::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the matrix has another size, is not symmetric and positive definite, or has over 2000 rows.
    pub fn with_covariance(mut self, matrix: &[Vec<f64>]) -> Result<Self> {
        apply(&mut self.points, matrix)
            .map_err(|problem| Error::argument("the covariance matrix", problem))?;
        Ok(self)
    }
}
