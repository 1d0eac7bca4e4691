//! Interpolating B-splines of odd degree, with not-a-knot ends.

pub const MAX_DEGREE: usize = 5;

#[derive(Debug, Clone)]
pub struct Spline {
    basis: BSplines,
    coefficients: Vec<f64>,
}

/// The B-splines for given sites, with their collocation matrix factorised.
#[derive(Debug, Clone)]
pub struct BSplines {
    degree: usize,
    knots: Vec<f64>,
    /// Row i holds columns i - degree to i + degree of the LU factors.
    band: Vec<[f64; 2 * MAX_DEGREE + 1]>,
}

impl BSplines {
    /// `sites` must rise strictly. With too few of them for `degree`, one polynomial takes all.
    pub fn new(sites: &[f64], degree: usize) -> Self {
        let n = sites.len();
        let degree = degree.min(n - 1);
        let inner = sites.iter().skip(degree.div_ceil(2)).take(n - 1 - degree);
        let ends = |site| std::iter::repeat_n(site, degree + 1);
        let knots = ends(sites[0]).chain(inner.copied()).chain(ends(sites[n - 1])).collect();
        let mut basis = Self { degree, knots, band: vec![Default::default(); n] };
        for (row, &site) in sites.iter().enumerate() {
            let (first, values, _) = basis.at(site);
            for (column, value) in (first..).zip(&values[..=degree]) {
                basis.band[row][column + degree - row] = *value;
            }
        }
        // The matrix is totally positive, so elimination needs no pivoting.
        for pivot in 0..n {
            let upper = basis.band[pivot];
            for offset in 1..=degree.min(n - 1 - pivot) {
                let row = &mut basis.band[pivot + offset][degree - offset..];
                row[0] /= upper[degree];
                (1..=degree).for_each(|k| row[k] -= row[0] * upper[degree + k]);
            }
        }
        basis
    }

    /// The first B-spline that is not zero at `at`, and the values and slopes from it on.
    fn at(&self, at: f64) -> (usize, [f64; MAX_DEGREE + 1], [f64; MAX_DEGREE + 1]) {
        let last = self.knots.len() - self.degree - 2;
        let span = self
            .knots
            .partition_point(|&knot| knot <= at)
            .saturating_sub(1)
            .clamp(self.degree, last);
        let (mut values, mut slopes) = ([0.0; MAX_DEGREE + 1], [0.0; MAX_DEGREE + 1]);
        values[0] = 1.0;
        for degree in 1..=self.degree {
            let (mut carried, mut carried_slope) = (0.0, 0.0);
            for k in 0..degree {
                let (left, right) = (self.knots[span + k + 1 - degree], self.knots[span + k + 1]);
                let share = values[k] / (right - left);
                (values[k], carried) = (carried + (right - at) * share, (at - left) * share);
                (slopes[k], carried_slope) =
                    (carried_slope - degree as f64 * share, degree as f64 * share);
            }
            (values[degree], slopes[degree]) = (carried, carried_slope);
        }
        (span - self.degree, values, slopes)
    }

    pub fn interpolate(&self, values: &[f64]) -> Spline {
        Spline { basis: self.clone(), coefficients: self.solve(values) }
    }

    fn solve(&self, values: &[f64]) -> Vec<f64> {
        let (n, degree) = (values.len(), self.degree);
        let mut solution = values.to_vec();
        for row in 0..n {
            (1..=degree.min(row))
                .for_each(|k| solution[row] -= self.band[row][degree - k] * solution[row - k]);
        }
        for row in (0..n).rev() {
            for k in 1..=degree.min(n - 1 - row) {
                solution[row] -= self.band[row][degree + k] * solution[row + k];
            }
            solution[row] /= self.band[row][degree];
        }
        solution
    }

    /// The value and slope at `at` of the spline through `values`.
    pub fn evaluate(&self, values: &[f64], at: f64) -> [f64; 2] {
        self.combine(&self.solve(values), at)
    }

    fn combine(&self, coefficients: &[f64], at: f64) -> [f64; 2] {
        let (first, values, slopes) = self.at(at);
        let active = &coefficients[first..=first + self.degree];
        [values, slopes]
            .map(|weights| active.iter().zip(weights).map(|(c, weight)| c * weight).sum())
    }
}

impl Spline {
    pub fn through(sites: &[f64], values: &[f64], degree: usize) -> Self {
        BSplines::new(sites, degree).interpolate(values)
    }

    /// The value and the slope.
    pub fn at(&self, at: f64) -> [f64; 2] {
        self.basis.combine(&self.coefficients, at)
    }

    /// Whether `at` lies within the sites, give or take the rounding in a file.
    pub fn covers(&self, at: f64) -> bool {
        let knots = &self.basis.knots;
        (knots[0] - 1e-6..=knots[knots.len() - 1] + 1e-6).contains(&at)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_spline_reproduces_polynomials_of_its_degree() {
        for (count, degree) in [(2, 1), (3, 2), (4, 3), (5, 4), (9, 3), (6, 5), (7, 5), (30, 5)] {
            let sites: Vec<f64> = (0..count).map(|i| f64::from(i).powf(1.3) / 10.0).collect();
            let values: Vec<f64> = sites.iter().map(|site| (site - 0.3).powi(degree)).collect();
            let spline = Spline::through(&sites, &values, if degree == 3 { 3 } else { 5 });
            let at = 0.41 * sites[sites.len() - 1];
            let [value, slope] = spline.at(at);
            assert!((value - (at - 0.3).powi(degree)).abs() < 1e-11);
            assert!((slope - f64::from(degree) * (at - 0.3).powi(degree - 1)).abs() < 1e-10);
        }
    }
}
