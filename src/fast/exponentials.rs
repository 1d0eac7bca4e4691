//! The convolution with a sum of exponentials, cell by cell.
//!
//! Each node s of the contour has a state z with z' = s z + drive, and the result is the real part of
//! their sum. On a cell that equation is solved by the discontinuous Galerkin method, which damps what
//! it cannot resolve and is tridiagonal in Legendre's basis. A node too fast for the cell follows its
//! drive: z = -drive/s - drive'/s² - ...
//!
//! The drive is (d/dv + 1) g, with g = (d/dv + 1) f. What is stored is z - g, which is driven by
//! (s + 1) g: g may be huge beside x = 1, and a slow node would keep its rounding for ever.

use super::{
    basis::{BASIS, Lanes, N, add_scaled, apply, horner, lanes, total},
    block::{Block, ComplexLanes},
    mesh::GaussPanel,
};
use crate::number::Complex;

/// A node follows its drive if |s| times the cell's width is above this; so many terms are taken.
const STIFF: f64 = 60.0;
const TERMS: usize = 7;
/// Cells beside a join are no narrower than this.
const NARROWEST: f64 = 1.0 / (1u64 << 54) as f64;

/// For each of the two functions f: the Legendre coefficients of g on a cell.
type Sources = [Lanes; 2];
/// The derivatives of the two drives at a point.
type Jets = [[f64; TERMS]; 2];

#[inline(always)]
fn times(a: &ComplexLanes, b: &ComplexLanes) -> ComplexLanes {
    Complex {
        re: lanes(|i| a.re[i].mul_add(b.re[i], -a.im[i] * b.im[i])),
        im: lanes(|i| a.re[i].mul_add(b.im[i], a.im[i] * b.re[i])),
    }
}

/// `sum` plus each weight times its value.
#[inline(always)]
fn weighted(mut sum: ComplexLanes, weights: &[ComplexLanes; 2], values: [f64; 2]) -> ComplexLanes {
    for (weight, value) in weights.iter().zip(values) {
        add_scaled(&mut sum.re, value, &weight.re);
        add_scaled(&mut sum.im, value, &weight.im);
    }
    sum
}

#[inline(always)]
fn inverse(z: &ComplexLanes) -> ComplexLanes {
    let scale = lanes(|i| 1.0 / z.re[i].mul_add(z.re[i], z.im[i] * z.im[i]));
    Complex { re: lanes(|i| z.re[i] * scale[i]), im: lanes(|i| -z.im[i] * scale[i]) }
}

#[inline(always)]
fn scaled(z: &ComplexLanes, factor: f64) -> ComplexLanes {
    Complex { re: lanes(|i| z.re[i] * factor), im: lanes(|i| z.im[i] * factor) }
}

const ZERO: ComplexLanes = Complex { re: [0.0; N], im: [0.0; N] };

/// The Legendre coefficients of the derivative, on a cell of this `half` width.
#[inline(always)]
fn derivative(coefficients: &Lanes, half: f64) -> Lanes {
    let mut sums = [0.0; N + 1];
    for k in (0..N - 1).rev() {
        sums[k] = sums[k + 2] + coefficients[k + 1];
    }
    lanes(|k| sums[k] * ((2 * k + 1) as f64 / half))
}

/// The Legendre coefficients of (d/dv + 1) `g`.
#[inline(always)]
fn drive(g: &Lanes, half: f64) -> Lanes {
    let slope = derivative(g, half);
    lanes(|k| g[k] + slope[k])
}

/// The value at the left and at the right end.
#[inline(always)]
fn ends(coefficients: &Lanes) -> [f64; 2] {
    [
        total(&lanes(|k| if k % 2 == 0 { coefficients[k] } else { -coefficients[k] })),
        total(coefficients),
    ]
}

/// One step of z' = `s` z + two weighted functions, given their `integrals` from the cell's left end.
/// Adds the Legendre coefficients of Re z to `sums`, node by node.
#[inline(always)]
fn galerkin(
    s: &ComplexLanes,
    half: f64,
    weights: &[ComplexLanes; 2],
    integrals: &Sources,
    state: &mut ComplexLanes,
    sums: &mut [Lanes; N],
    [ratios, rests]: &mut [[ComplexLanes; N]; 2],
) {
    // Row k is c_k - zeta c_(k-1)/(2k - 1) + zeta c_(k+1)/(2k + 3) = integral_k, with zeta = s half.
    // Eliminating upwards gives c_k = ratio_k c_(k-1) + rest_k.
    for k in (0..N).rev() {
        let (mut pivot, carried) = match k + 1 {
            N => (scaled(s, -half / (2 * k + 1) as f64), ZERO),
            next => {
                let upper = scaled(s, half / (2 * k + 3) as f64);
                (times(&upper, &ratios[next]), scaled(&times(&upper, &rests[next]), -1.0))
            }
        };
        pivot.re = lanes(|i| pivot.re[i] + 1.0);
        let mut right = weighted(carried, weights, [integrals[0][k], integrals[1][k]]);
        if k == 0 {
            // Row 0 has -zeta c_0 too, and the value at the left end.
            add_scaled(&mut pivot.re, -half, &s.re);
            add_scaled(&mut pivot.im, -half, &s.im);
            add_scaled(&mut right.re, 1.0, &state.re);
            add_scaled(&mut right.im, 1.0, &state.im);
        }
        let inverse = inverse(&pivot);
        rests[k] = times(&right, &inverse);
        ratios[k] = times(&scaled(s, half / (2.0 * k as f64 - 1.0)), &inverse);
    }
    let mut coefficient = ZERO;
    *state = ZERO;
    for k in 0..N {
        coefficient = times(&ratios[k], &coefficient);
        add_scaled(&mut coefficient.re, 1.0, &rests[k].re);
        add_scaled(&mut coefficient.im, 1.0, &rests[k].im);
        add_scaled(&mut state.re, 1.0, &coefficient.re);
        add_scaled(&mut state.im, 1.0, &coefficient.im);
        add_scaled(&mut sums[k], 1.0, &coefficient.re);
    }
}

pub struct Exponentials {
    blocks: Vec<(&'static Block, [ComplexLanes; 2])>,
    /// For the blocks before each one: the factors on g.
    leading: Vec<[f64; 2]>,
    /// For the blocks from each one on: the factors on the derivatives of the drives.
    following: Vec<Jets>,
    /// Of the blocks that the last cell solved for.
    states: Vec<ComplexLanes>,
    /// At the end of the last cell: g, and the drives.
    last_values: [f64; 2],
    last_jets: Jets,
    scratch: [[ComplexLanes; N]; 2],
}

impl Exponentials {
    #[inline(always)]
    pub fn new(blocks: Vec<(&'static Block, [ComplexLanes; 2])>) -> Self {
        let mut following = vec![Jets::default(); blocks.len() + 1];
        for (index, (block, weights)) in blocks.iter().enumerate().rev() {
            let inverse = inverse(&block.s);
            following[index] = following[index + 1];
            for (factors, weight) in following[index].iter_mut().zip(weights) {
                let mut term = *weight;
                for factor in factors {
                    term = times(&term, &inverse);
                    *factor -= total(&term.re);
                }
            }
        }
        let mut leading = vec![[0.0; 2]; blocks.len() + 1];
        for (index, (_, weights)) in blocks.iter().enumerate() {
            leading[index + 1] = [0, 1].map(|i| leading[index][i] + total(&weights[i].re));
        }
        Self {
            blocks,
            leading,
            following,
            states: Vec::new(),
            last_values: [0.0; 2],
            last_jets: Jets::default(),
            scratch: [[ZERO; N]; 2],
        }
    }

    /// The g on `panel`.
    #[inline(always)]
    pub fn sources(panel: &GaussPanel) -> Sources {
        let [f2, evolution, f2_slope, evolution_slope] = &panel.values;
        [
            BASIS.legendre(&lanes(|i| f2[i] + f2_slope[i])),
            BASIS.legendre(&lanes(|i| evolution[i] + evolution_slope[i])),
        ]
    }

    /// At the start of a piece: the widest cell on which the result is a polynomial to within `tolerance`.
    #[inline(always)]
    pub fn first_width(&self, sources: &Sources, half: f64, tolerance: f64) -> f64 {
        // A jump in the k-th derivative of a drive leaves a term like y^(k+1)/ln y, of which a
        // polynomial of degree 15 misses about k! (y/64)^(k+1).
        let mut breaks = [0.0; TERMS];
        for (g, before) in sources.iter().zip(&self.last_jets) {
            let (mut drive, mut factorial) = (drive(g, half), 1.0);
            for k in 0..TERMS {
                breaks[k] += factorial * (ends(&drive)[0] - before[k]).abs();
                (drive, factorial) = (derivative(&drive, half), factorial * (k + 1) as f64);
            }
        }
        let jump = |input: usize| (ends(&sources[input])[0] - self.last_values[input]).abs();
        let impulse = (jump(0) + jump(1)) / 100.0;
        let missed =
            |width: f64| breaks.iter().rfold(0.0, |rest, size| (rest + size) * width / 64.0);
        let mut width = 2.0 * half;
        while width > NARROWEST && impulse + missed(width) > 5.0 * tolerance {
            width /= 2.0;
        }
        width
    }

    /// `sources` on the part of their panel between these shares of its width.
    #[inline(always)]
    pub fn restricted(sources: &Sources, from: f64, to: f64) -> Sources {
        let t = lanes(|i| (from + to - 1.0) + (to - from) * BASIS.nodes[i]);
        let mut parts = *sources;
        for part in &mut parts {
            *part = BASIS.legendre(&horner(&apply(&BASIS.legendre_to_powers, part), &t));
        }
        parts
    }

    /// The sum of the moduli of the terms that make up the result at the end of the last cell, roughly.
    #[inline(always)]
    pub fn magnitude(&self) -> f64 {
        let mut sum = [0.0; N];
        for ((_, weights), state) in self.blocks.iter().zip(&self.states) {
            let z = weighted(*state, weights, self.last_values);
            sum = lanes(|i| sum[i] + z.re[i].abs() + z.im[i].abs());
        }
        total(&sum)
    }

    /// The result at the nodes of the next cell.
    #[inline(always)]
    pub fn advance(&mut self, sources: &Sources, half: f64) -> Lanes {
        let count = self.blocks.partition_point(|(block, _)| 2.0 * half * block.size < STIFF);
        self.states.truncate(count);
        for (block, weights) in &self.blocks[self.states.len()..count] {
            let (inverse, mut state) = (inverse(&block.s), ZERO);
            for k in (0..TERMS).rev() {
                state =
                    times(&weighted(state, weights, self.last_jets.map(|jet| -jet[k])), &inverse);
            }
            self.states.push(weighted(state, weights, self.last_values.map(|g| -g)));
        }

        let (mut result, mut integrals) = ([0.0; N], [[0.0; N]; 2]);
        for input in 0..2 {
            // The top term's integral has P_16, for which Radau's condition puts P_15.
            let part = lanes(|k| half * sources[input][k] / (2 * k + 1) as f64);
            integrals[input] = lanes(|k| {
                part[k.saturating_sub(1)] - if k + 1 < N { part[k + 1] } else { -part[k] }
            });
            add_scaled(&mut result, self.leading[count][input], &sources[input]);
            self.last_values[input] = total(&sources[input]);
            let mut drive = drive(&sources[input], half);
            for k in 0..TERMS {
                add_scaled(&mut result, self.following[count][input][k], &drive);
                (self.last_jets[input][k], drive) = (total(&drive), derivative(&drive, half));
            }
        }
        let mut sums = [[0.0; N]; N];
        for ((block, weights), state) in self.blocks.iter().zip(&mut self.states) {
            let raised = Complex { re: lanes(|i| block.s.re[i] + 1.0), im: block.s.im };
            let weights = [times(&raised, &weights[0]), times(&raised, &weights[1])];
            galerkin(&block.s, half, &weights, &integrals, state, &mut sums, &mut self.scratch);
        }
        let coefficients = lanes(|k| result[k] + total(&sums[k]));
        horner(&apply(&BASIS.legendre_to_powers, &coefficients), &BASIS.nodes)
    }
}
