//! Any symbol as a sum of exponentials: Gauss's rule on a contour around its singularities.
//!
//! The upper half of the contour rises just right of the imaginary axis, past the pole at s = 0 and
//! the zeros of the NLO kernel, and then leaves to the left on a ray, in geometric steps.

use super::basis::{BASIS, Lanes, N, lanes};
use crate::{
    Result,
    number::{Complex, Interval, Number},
    physics::{Symbol, harmonic_sums::HarmonicSums, kernels},
};
use num_complex::Complex64;
use std::sync::{LazyLock, OnceLock};

pub type ComplexLanes = Complex<Lanes>;

/// The real part of the rising segment, and where its blocks end.
const ABSCISSA: f64 = 0.25;
const RISE: [f64; 4] = [0.0, 0.4, 0.85, 1.5];
/// The ray's direction, and the distances along it at which its first blocks end.
const ANGLE: f64 = 2.27;
const RAY: [f64; 3] = [0.0, 1.1, 3.5];
/// Later blocks are even in ln |s|, which they take this much further, to |s| = 6e18.
const LOG_RANGE: f64 = 41.6;
/// For the usual and the fine contour: how often the first blocks are cut, and the number of later
/// ones. The fine one lies nearer the axis. It serves v up to 70, and symbols that grow as N².
const GRADES: [(usize, usize); 2] = [(1, 26), (4, 40)];

/// Sixteen nodes.
#[derive(Debug)]
pub struct Block {
    pub s: ComplexLanes,
    /// The smallest |s|.
    pub size: f64,
    /// ds / (pi i); the lower half of the contour doubles the real part.
    weights: ComplexLanes,
    kernels: Vec<ComplexLanes>,
}

fn gathered(value: impl Fn(usize) -> Complex64) -> ComplexLanes {
    Complex { re: lanes(|i| value(i).re), im: lanes(|i| value(i).im) }
}

fn real(value: f64) -> ComplexLanes {
    Complex { re: [value; N], im: [0.0; N] }
}

/// The block on which `path` gives s and its derivative, for a parameter from `from` to `to`.
fn block(
    [from, to]: [f64; 2],
    path: impl Fn(f64) -> [Complex64; 2],
    flavours: usize,
) -> Result<Block> {
    static SUMS: LazyLock<HarmonicSums<[f64; 1]>> =
        LazyLock::new(|| HarmonicSums::new(56, |value: &Interval| [value.approximate()]));
    let half = 0.5 * (to - from);
    let nodes = BASIS.nodes.map(|t| path(from + half * (1.0 + t)));
    let arguments = |[s, _]: &[Complex64; 2]| {
        SUMS.arguments(&Complex { re: [s.re + 1.0], im: [s.im] }, flavours, 52)
    };
    let arguments = nodes.iter().map(arguments).collect::<Result<Vec<_>>>()?;
    let argument =
        |k: usize| gathered(|i| Complex64::new(arguments[i][k].re[0], arguments[i][k].im[0]));
    let arguments: Vec<_> = (0..kernels::ARGUMENTS.len()).map(argument).collect();
    Ok(Block {
        s: gathered(|i| nodes[i][0]),
        size: nodes[0][0].norm(),
        weights: gathered(|i| {
            nodes[i][1] * half * BASIS.weights[i] / Complex64::new(0.0, std::f64::consts::PI)
        }),
        kernels: kernels::PROGRAM.bind_rounded(&arguments[0], &arguments, real)?.constants(),
    })
}

fn build(flavours: usize, (refinement, count): (usize, usize)) -> Result<Vec<Block>> {
    let (abscissa, direction) = (ABSCISSA / refinement as f64, Complex64::cis(ANGLE));
    let corner = Complex64::new(abscissa, RISE[RISE.len() - 1]);
    let parts = |ends: &'static [f64]| {
        ends.windows(2).flat_map(move |ends| {
            let at = move |k: usize| ends[0] + (ends[1] - ends[0]) * k as f64 / refinement as f64;
            (0..refinement).map(move |k| [at(k), at(k + 1)])
        })
    };
    let rising = parts(&RISE)
        .map(|ends| block(ends, |y| [Complex64::new(abscissa, y), Complex64::I], flavours));
    let leaving =
        parts(&RAY).map(|ends| block(ends, |r| [corner + r * direction, direction], flavours));
    // The steps are geometric in the distance from where the ray meets the real axis.
    let lead = corner.im / direction.im;
    let log = |k: usize| (lead + RAY[RAY.len() - 1]).ln() + LOG_RANGE * k as f64 / count as f64;
    let far = |log: f64| [corner + (log.exp() - lead) * direction, log.exp() * direction];
    rising
        .chain(leaving)
        .chain((0..count).map(|k| block([log(k), log(k + 1)], far, flavours)))
        .collect()
}

/// A symbol's weights on two of its inputs, at one Q².
#[derive(Debug, Clone)]
pub struct Weighting {
    pub symbol: &'static Symbol,
    pub scalars: Vec<f64>,
    pub flavours: usize,
    /// Which input is the profile's function, and which its derivative in ln Q². A symbol that grows
    /// as N² takes a profile of their slopes in v.
    pub inputs: [Option<usize>; 2],
}

impl Weighting {
    /// The blocks by rising |s|, each with the weights of the exponentials that are driven by
    /// (d/dv + 1)² of each function. `scales` are the factors that the functions come with.
    pub fn on_contour(
        &self,
        is_far: bool,
        scales: [f64; 2],
    ) -> Result<Vec<(&'static Block, [ComplexLanes; 2])>> {
        static CONTOURS: [[OnceLock<Result<Vec<Block>>>; 2]; 4] =
            [const { [const { OnceLock::new() }; 2] }; 4];
        let grade = usize::from(is_far || self.symbol.power > 1);
        let contour =
            CONTOURS[self.flavours - 3][grade].get_or_init(|| build(self.flavours, GRADES[grade]));
        let mut parameters: Vec<_> =
            [0.0; kernels::KERNELS.len()].iter().chain(&self.scalars).map(|&it| real(it)).collect();
        let weigh = |block: &'static Block| {
            parameters[..block.kernels.len()].copy_from_slice(&block.kernels);
            let weights =
                self.symbol.program.bind_rounded(&block.s, &parameters, real)?.constants();
            let over = if self.symbol.power == 1 { block.kernels[0] } else { block.s.recip()? };
            let common = block.weights.mul(&over)?;
            let [first, second] =
                [0, 1].map(|i| match self.inputs[i].filter(|&input| input < self.symbol.inputs) {
                    Some(input) => weights[input].mul(&common)?.scaled(&[scales[i].recip(); N]),
                    None => Ok(real(0.0)),
                });
            Ok((block, [first?, second?]))
        };
        contour.as_ref().map_err(Clone::clone)?.iter().map(weigh).collect()
    }
}
