//! The little dense linear algebra that fits and covariances need. A matrix is a list of rows.

pub type Matrix = Vec<Vec<f64>>;

pub fn square(n: usize, entry: impl Fn(usize, usize) -> f64) -> Matrix {
    (0..n).map(|i| (0..n).map(|j| entry(i, j)).collect()).collect()
}

/// Over the length of the shorter.
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let n = a.len().min(b.len());
    let ((a, a_rest), (b, b_rest)) = (a[..n].as_chunks::<4>(), b[..n].as_chunks::<4>());
    // Four sums, since one could not use vector instructions.
    let mut s = [0.0; 4];
    for (a, b) in a.iter().zip(b) {
        s = [s[0] + a[0] * b[0], s[1] + a[1] * b[1], s[2] + a[2] * b[2], s[3] + a[3] * b[3]];
    }
    a_rest.iter().zip(b_rest).fold((s[0] + s[1]) + (s[2] + s[3]), |sum, (a, b)| sum + a * b)
}

/// Adds `factor` times `term` to `sum`.
pub fn add_multiple(sum: &mut [f64], factor: f64, term: &[f64]) {
    sum.iter_mut().zip(term).for_each(|(sum, term)| *sum += factor * term);
}

/// The scalar products of all pairs of `vectors`.
pub fn gram(vectors: &[Vec<f64>]) -> Matrix {
    let products = |i: usize| vectors[..=i].iter().map(|other| dot(&vectors[i], other)).collect();
    let lower: Matrix = (0..vectors.len()).map(products).collect();
    square(vectors.len(), |i, j| lower[i.max(j)][i.min(j)])
}

/// The lower triangle L of a matrix L L^T.
#[derive(Clone)]
pub struct Cholesky(Matrix);

impl Cholesky {
    /// None unless the symmetric `matrix` is positive definite.
    pub fn new(matrix: &Matrix) -> Option<Self> {
        let mut lower = Self(Vec::new());
        for (i, given) in matrix.iter().enumerate() {
            let mut row = lower.forward(given);
            let pivot = given[i] - dot(&row, &row);
            row.push((pivot > 0.0 && pivot.is_finite()).then(|| pivot.sqrt())?);
            lower.0.push(row);
        }
        Some(lower)
    }

    /// A row of L, as far as the diagonal.
    pub fn row(&self, i: usize) -> &[f64] {
        &self.0[i]
    }

    /// L^-1 `right`.
    fn forward(&self, right: &[f64]) -> Vec<f64> {
        let mut solution = Vec::with_capacity(self.0.len() + 1);
        for (i, row) in self.0.iter().enumerate() {
            solution.push((right[i] - dot(row, &solution)) / row[i]);
        }
        solution
    }

    /// The matrix's inverse times `right`.
    pub fn solve(&self, right: &[f64]) -> Vec<f64> {
        let mut solution = self.forward(right);
        for (i, row) in self.0.iter().enumerate().rev() {
            solution[i] /= row[i];
            let known = solution[i];
            add_multiple(&mut solution[..i], -known, row);
        }
        solution
    }

    /// `vector` times the matrix's inverse times `vector`.
    pub fn inverse_form(&self, vector: &[f64]) -> f64 {
        let half = self.forward(vector);
        dot(&half, &half)
    }
}

/// The eigenvalues, from the largest down, and unit eigenvectors of a symmetric matrix whose
/// entries are of order one, by Jacobi's rotations.
pub fn eigenpairs(mut matrix: Matrix) -> Vec<(f64, Vec<f64>)> {
    let n = matrix.len();
    let mut vectors = square(n, |i, j| f64::from(i == j));
    // Convergence is quadratic, and takes some ten sweeps.
    for _ in 0..50 {
        let mut is_diagonal = true;
        for (p, q) in (0..n).flat_map(|q| (0..q).map(move |p| (p, q))) {
            if matrix[p][q].abs() < 1e-18 {
                continue;
            }
            is_diagonal = false;
            let angle = 0.5 * (2.0 * matrix[p][q] / (matrix[q][q] - matrix[p][p])).atan();
            let (sin, cos) = angle.sin_cos();
            let turn = |a: f64, b: f64| (cos * a - sin * b, sin * a + cos * b);
            for rows in [&mut matrix, &mut vectors] {
                (0..n).for_each(|k| (rows[p][k], rows[q][k]) = turn(rows[p][k], rows[q][k]));
            }
            matrix.iter_mut().for_each(|row| (row[p], row[q]) = turn(row[p], row[q]));
            (matrix[p][q], matrix[q][p]) = (0.0, 0.0);
        }
        if is_diagonal {
            break;
        }
    }
    let mut pairs: Vec<_> = (0..n).map(|k| matrix[k][k]).zip(vectors).collect();
    pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
    pairs
}

#[cfg(test)]
mod tests {
    use super::*;

    fn random_gram(n: usize, rank: usize) -> Matrix {
        let mut random = fastrand::Rng::with_seed(n as u64);
        let vectors: Matrix =
            (0..n).map(|_| (0..rank).map(|_| random.f64() - 0.5).collect()).collect();
        gram(&vectors)
    }

    #[test]
    fn cholesky_solves_and_refuses_what_is_not_positive() {
        for n in [1, 2, 7, 30] {
            let (matrix, right) = (random_gram(n, 2 * n + 1), vec![1.0; n]);
            let factor = Cholesky::new(&matrix).unwrap();
            let solution = factor.solve(&right);
            assert!(matrix.iter().all(|row| (dot(row, &solution) - 1.0).abs() < 1e-12));
            assert!((factor.inverse_form(&right) / dot(&right, &solution) - 1.0).abs() < 1e-12);
        }
        assert!(Cholesky::new(&vec![vec![1.0, 2.0], vec![2.0, 1.0]]).is_none());
    }

    #[test]
    fn eigenpairs_rebuild_the_matrix() {
        for matrix in
            [random_gram(1, 1), random_gram(9, 3), random_gram(30, 40), square(3, |_, _| 1.0)]
        {
            let (n, pairs) = (matrix.len(), eigenpairs(matrix.clone()));
            for (i, j) in (0..n).flat_map(|i| (0..n).map(move |j| (i, j))) {
                let entry: f64 = pairs.iter().map(|(value, it)| value * it[i] * it[j]).sum();
                assert!((entry - matrix[i][j]).abs() < 1e-12);
                assert!((dot(&pairs[i].1, &pairs[j].1) - f64::from(i == j)).abs() < 1e-13);
            }
        }
    }
}
