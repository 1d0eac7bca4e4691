//! F2 on a grid in x and Q², interpolated by splines.

use crate::{
    Error, Result,
    fast::{Lanes, N, Profile},
    read::GridBlock,
    spline::{BSplines, Spline},
};

/// How a grid is interpolated. The others serve to estimate the error of the first.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Interpolation {
    Quintic,
    Cubic,
    EveryOtherX,
    FewerQ2,
}

/// Blocks by rising Q². Values may jump between blocks, so no spline crosses from one to the next.
#[derive(Debug, Clone)]
pub struct Grid {
    pub blocks: Vec<GridBlock>,
}

/// A file's knots are rounded, so a point this near the edge counts as inside.
const EDGE: f64 = 1e-6;

/// The indices of every other one of `count` knots, and of the last.
fn every_other(count: usize) -> Vec<usize> {
    (0..count).filter(|&i| i % 2 == 0 || i + 1 == count).collect()
}

/// Fewer of the knots in Q². A list that halving would leave too short for a quintic loses one.
fn thinned(knots: &[f64], q2: f64) -> Vec<usize> {
    let mut indices: Vec<usize> = (0..knots.len()).collect();
    let distance = |i: usize| (knots[i] / q2).ln().abs();
    let dropped = match knots.len() {
        0..=2 => return indices,
        // The second nearest: without the nearest, symmetry could leave the slope as it was.
        3..=6 => {
            indices.sort_by(|&a, &b| distance(a).total_cmp(&distance(b)));
            indices[1]
        }
        7..=10 => knots.len() / 2,
        _ => return every_other(knots.len()),
    };
    (0..knots.len()).filter(|&i| i != dropped).collect()
}

impl Grid {
    pub fn x_min(&self) -> f64 {
        self.blocks.iter().fold(0.0, |lowest, block| block.x[0].max(lowest)) * (1.0 - EDGE)
    }

    pub fn x_max(&self) -> f64 {
        let top = |block: &GridBlock| block.x[block.x.len() - 1];
        self.blocks.iter().map(top).fold(1.0, f64::min) * (1.0 + EDGE)
    }

    /// The block for `q2`; at a threshold, the lower one.
    pub fn block_index(&self, q2: f64) -> Result<usize> {
        let top = |block: &GridBlock| block.q2[block.q2.len() - 1];
        let (lowest, highest) = (self.blocks[0].q2[0], top(&self.blocks[self.blocks.len() - 1]));
        if !(lowest * (1.0 - EDGE)..=highest * (1.0 + EDGE)).contains(&q2) {
            let problem =
                format!("lies outside the grid, which covers {lowest:.6} to {highest:.6} GeV²");
            return Err(Error::argument(format!("Q² = {q2}"), problem));
        }
        Ok(self.blocks.partition_point(|block| block.upper_limit < q2).min(self.blocks.len() - 1))
    }

    pub fn profile(&self, q2: f64, interpolation: Interpolation) -> Result<GridProfile> {
        let block = &self.blocks[self.block_index(q2)?];
        let degree = if interpolation == Interpolation::Cubic { 3 } else { 5 };
        // Distributions evolve evenly in ln ln(Q²/Lambda²), where they are defined at all.
        let ln_lambda2 = (0.04f64).min(0.1 * block.q2[0]).ln();
        let all = |knots: &[f64]| (0..knots.len()).collect::<Vec<_>>();
        let (rows, columns) = match interpolation {
            Interpolation::EveryOtherX => (every_other(block.x.len()), all(&block.q2)),
            Interpolation::FewerQ2 => (all(&block.x), thinned(&block.q2, q2)),
            _ => (all(&block.x), all(&block.q2)),
        };
        // Two knots cannot be thinned, so their line is drawn in another scale, close to ln Q².
        let two = interpolation == Interpolation::FewerQ2 && block.q2.len() == 2;
        let ln_lambda2 = ln_lambda2 - if two { 100.0 } else { 0.0 };
        let scale = |q2: f64| (q2.ln() - ln_lambda2).ln();
        let in_q2 =
            BSplines::new(&columns.iter().map(|&j| scale(block.q2[j])).collect::<Vec<_>>(), degree);

        // F2 vanishes at x = 1, whether or not the grid gets there.
        let (mut v, mut f2, mut evolution) = (vec![0.0], vec![0.0], vec![0.0]);
        for i in rows.into_iter().rev() {
            if block.x[i] < 1.0 - EDGE {
                let row: Vec<f64> =
                    columns.iter().map(|&j| block.values[i * block.q2.len() + j]).collect();
                let [value, slope] = in_q2.evaluate(&row, scale(q2));
                v.push(-block.x[i].ln());
                f2.push(value);
                evolution.push(slope / (q2.ln() - ln_lambda2));
            }
        }
        let in_v = BSplines::new(&v, degree);
        Ok(GridProfile([f2, evolution].map(|values| in_v.interpolate(&values))))
    }
}

/// The values and their derivative in ln Q², against v.
#[derive(Debug)]
pub struct GridProfile(pub [Spline; 2]);

impl Profile for GridProfile {
    fn starts(&self) -> &[f64] {
        &[0.0]
    }

    fn sample(&self, _: usize, v: &Lanes) -> Result<[Lanes; 4]> {
        let mut values = [[0.0; N]; 4];
        for (k, spline) in self.0.iter().enumerate() {
            for i in 0..N {
                [values[k][i], values[k + 2][i]] = spline.at(v[i]);
            }
        }
        Ok(values)
    }

    fn is_analytic(&self) -> bool {
        false
    }
}
