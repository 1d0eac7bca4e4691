//! From a covariance matrix to independent one-sigma steps in the parameters.

use super::{
    description::{Covariance, Parameter},
    matrix::{Cholesky, Matrix, eigenpairs, square},
};

/// An eigenvalue of the correlations may lie this far below zero, from rounding.
const ROUNDING: f64 = 1e-9;

impl Covariance {
    pub fn standard_deviations(&self) -> Vec<f64> {
        self.matrix.iter().enumerate().map(|(i, row)| row[i].sqrt()).collect()
    }

    /// The places of its parameters among `parameters`, and their correlations, if it is a covariance.
    pub fn check(&self, parameters: &[Parameter]) -> Result<(Vec<usize>, Matrix), String> {
        let n = self.parameters.len();
        let mut positions = Vec::new();
        for name in &self.parameters {
            match parameters.iter().position(|parameter| parameter.name == *name) {
                Some(position) if !positions.contains(&position) => positions.push(position),
                Some(_) => return Err(format!("the covariance names '{name}' twice")),
                None => {
                    return Err(format!("the covariance names '{name}', which is no parameter"));
                }
            }
        }
        if n == 0 || self.matrix.len() != n || self.matrix.iter().any(|row| row.len() != n) {
            return Err(format!("the covariance of {n} parameters needs {n} rows of {n} numbers"));
        }
        // Correlations are well scaled whatever the parameters' sizes.
        let sigma = self.standard_deviations();
        let correlation = square(n, |i, j| self.matrix[i][j] / (sigma[i] * sigma[j]));
        if !correlation.iter().flatten().all(|entry| entry.abs() <= 1.0 + 1e-6) {
            return Err(
                "the covariance needs positive variances and correlations in [-1, 1]".into()
            );
        }
        if (0..n).any(|i| (0..i).any(|j| (correlation[i][j] - correlation[j][i]).abs() > 1e-6)) {
            return Err("the covariance is not symmetric".into());
        }
        let correlation = square(n, |i, j| correlation[i.max(j)][i.min(j)]);
        if Cholesky::new(&square(n, |i, j| correlation[i][j] + f64::from(i == j) * ROUNDING))
            .is_none()
        {
            return Err(
                "the covariance is not positive semidefinite; it may need more digits".into()
            );
        }
        Ok((positions, correlation))
    }

    /// Vectors d_k over all of `parameters`, such that the sum of d_k d_k^T is the covariance.
    pub fn directions(&self, parameters: &[Parameter]) -> Result<Matrix, String> {
        let (positions, correlation) = self.check(parameters)?;
        let sigma = self.standard_deviations();
        let direction = |(value, vector): &(f64, Vec<f64>)| {
            let mut step = vec![0.0; parameters.len()];
            for (i, &position) in positions.iter().enumerate() {
                step[position] = sigma[i] * vector[i] * value.max(0.0).sqrt();
            }
            step
        };
        Ok(eigenpairs(correlation).iter().map(direction).collect())
    }
}
