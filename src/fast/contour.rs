//! Any symbol as a sum of exponentials: Gauss's rule on a contour around its singularities.
//!
//! The upper half of the contour rises just right of the imaginary axis, past the pole at s = 0 and
//! the zeros of the denominator, and then leaves to the left on a ray, in geometric steps. Those zeros
//! move with Q², so the first of a few shapes that has them all on its left is taken.

use super::{
    basis::{BASIS, Lanes, N, lanes},
    block::{Block, ComplexLanes, Path, real},
};
use crate::{
    Error, Remedy, Result,
    number::Number,
    physics::{Symbol, Weights},
};
use num_complex::Complex64;
use std::sync::OnceLock;

/// The angle of the ray.
const ANGLE: f64 = 2.27;
/// Later blocks are even in ln |s|, which they take this much further, to |s| = 6e18.
const LOG_RANGE: f64 = 41.6;
/// The error that Gauss's rule may be expected to make on a block, relative to max(1, |weight|).
const LARGEST_ERROR: f64 = 4e-12;
/// A block beside a zero is halved at most this often.
const MAX_HALVINGS: u32 = 3;

/// Where the blocks of the rising segment end, and the first of those on the ray.
struct Outline {
    rise: &'static [f64],
    ray: &'static [f64],
}

const LOW: Outline = Outline { rise: &[0.0, 0.4, 0.85, 1.5], ray: &[0.0, 1.1, 3.5] };
const TALL: Outline =
    Outline { rise: &[0.0, 0.4, 0.85, 1.5, 2.3, 3.1, 3.9], ray: &[0.0, 1.1, 3.5, 9.1] };

/// How often the outline's blocks are cut, and the number of later ones.
struct Grade {
    cuts: usize,
    later: usize,
}

const USUAL: Grade = Grade { cuts: 1, later: 26 };
/// It serves v up to 70, and symbols that grow as N².
const FINE: Grade = Grade { cuts: 4, later: 40 };

struct Contour {
    /// The real part of the rising segment. Rounding grows as e^(this v).
    abscissa: f64,
    outline: Outline,
    grade: Grade,
    blocks: OnceLock<Result<Vec<Block>>>,
}

static USUAL_CONTOURS: [Contour; 4] = [
    Contour::new(0.25, LOW, USUAL),
    Contour::new(0.25, TALL, USUAL),
    Contour::new(0.5, TALL, USUAL),
    Contour::new(1.0, TALL, USUAL),
];
static FINE_CONTOURS: [Contour; 6] = [
    Contour::new(0.0625, LOW, FINE),
    Contour::new(0.0625, TALL, FINE),
    Contour::new(0.125, TALL, FINE),
    Contour::new(0.25, TALL, FINE),
    Contour::new(0.5, TALL, FINE),
    Contour::new(1.0, TALL, FINE),
];

impl Contour {
    const fn new(abscissa: f64, outline: Outline, grade: Grade) -> Self {
        Self { abscissa, outline, grade, blocks: OnceLock::new() }
    }

    fn build(&self) -> Result<Vec<Block>> {
        let Outline { rise, ray } = self.outline;
        let Grade { cuts, later } = self.grade;
        let direction = Complex64::cis(ANGLE);
        let corner = Complex64::new(self.abscissa, rise[rise.len() - 1]);
        let cut = |ends: &'static [f64], path: Path| {
            ends.windows(2).flat_map(move |ends| {
                let at = move |k: usize| ends[0] + (ends[1] - ends[0]) * k as f64 / cuts as f64;
                (0..cuts).map(move |k| Block::new(path, at(k), at(k + 1)))
            })
        };
        let rising =
            cut(rise, Path::Even { origin: self.abscissa.into(), direction: Complex64::I });
        let leaving = cut(ray, Path::Even { origin: corner, direction });
        // The steps are geometric in the distance from where the ray meets the real axis.
        let lead = corner.im / direction.im;
        let far = Path::Geometric { origin: corner - lead * direction, direction };
        let log = |k: usize| (lead + ray[ray.len() - 1]).ln() + LOG_RANGE * k as f64 / later as f64;
        rising
            .chain(leaving)
            .chain((0..later).map(|k| Block::new(far, log(k), log(k + 1))))
            .collect()
    }
}

/// Whether Gauss's rule can integrate this `weight`. Its error is about the Legendre coefficient of degree
/// 2N, which is extrapolated from the last ones: a weak pole nearby makes them small, but slow to fall.
fn is_resolved(weight: &ComplexLanes) -> bool {
    let [re, im] = [&weight.re, &weight.im].map(|part| BASIS.legendre(part));
    let size = |k: usize| re[k].abs() + im[k].abs() + re[k + 1].abs() + im[k + 1].abs();
    let fall = (size(N - 2) / size(N - 6)).min(1.0);
    size(N - 2) * fall.powi(N as i32 / 4) <= LARGEST_ERROR * size(0).max(1.0)
}

/// Whether a function with these values along the contour has no zero on its right, by the argument
/// principle: it must begin and end positive, and not go round the origin.
fn has_no_zero<'a>(values: impl Iterator<Item = &'a ComplexLanes>) -> bool {
    let mut points = values.flat_map(|value| value.re.into_iter().zip(value.im));
    let Some((mut last_re, mut last_im)) = points.next().filter(|&(re, _)| re > 0.0) else {
        return false;
    };
    let mut turns = 0;
    for (re, im) in points {
        if re < 0.0 {
            turns += i32::from(im < 0.0) - i32::from(last_im < 0.0);
        }
        (last_re, last_im) = (re, im);
    }
    turns == 0 && last_re > 0.0
}

type Weighed = (&'static Block, Weights<ComplexLanes>);

/// A symbol's weights on two of its inputs, at one Q².
#[derive(Debug, Clone)]
pub struct Weighting {
    pub symbol: &'static Symbol,
    pub scalars: Vec<f64>,
    /// Which input is the profile's function, and which its derivative in ln Q². A symbol that grows
    /// as N² takes a profile of their slopes in v.
    pub inputs: [Option<usize>; 2],
}

impl Weighting {
    /// Adds `block`, or its parts, to `all`. False if a zero is too near it.
    fn weigh(&self, block: &'static Block, halvings: u32, all: &mut Vec<Weighed>) -> Result<bool> {
        let mut parameters = block.kernels(self.symbol)?.to_vec();
        parameters.extend(self.scalars.iter().copied().map(real));
        let outputs = self.symbol.weights.bind_rounded(&block.s, &parameters, real)?.constants();
        let weights = Weights::new(outputs);
        if weights.on_inputs.iter().all(is_resolved) {
            all.push((block, weights));
            return Ok(true);
        }
        if halvings == MAX_HALVINGS {
            return Ok(false);
        }
        let [lower, upper] = block.halves()?;
        Ok(self.weigh(lower, halvings + 1, all)? && self.weigh(upper, halvings + 1, all)?)
    }

    /// The weights on the first of the `contours` that serves.
    fn on_first(&self, contours: &'static [Contour]) -> Result<Vec<Weighed>> {
        'contours: for contour in contours {
            let blocks =
                contour.blocks.get_or_init(|| contour.build()).as_ref().map_err(Clone::clone)?;
            let mut all = Vec::with_capacity(blocks.len());
            for block in blocks {
                if !self.weigh(block, 0, &mut all)? {
                    continue 'contours;
                }
            }
            if has_no_zero(all.iter().map(|(_, weights)| &weights.denominator)) {
                return Ok(all);
            }
        }
        let problem = format!(
            "has zeros so far in the right half-plane that G would be a growing oscillation; go to a higher Q², or {}",
            Remedy::Scheme
        );
        Err(Error::argument("the kernel", problem))
    }

    /// The blocks by rising |s|, each with the weights of the exponentials that are driven by
    /// (d/dv + 1)² of each function. `scales` are the factors that the functions come with.
    pub fn on_contour(
        &self,
        is_far: bool,
        scales: [f64; 2],
    ) -> Result<Vec<(&'static Block, [ComplexLanes; 2])>> {
        let is_fine = is_far || self.symbol.power > 1;
        let contours = if is_fine { &FINE_CONTOURS[..] } else { &USUAL_CONTOURS[..] };
        let exponentials = |(block, weights): Weighed| {
            let shift = if self.symbol.power == 1 { 1.0 } else { 0.0 };
            let over: Lanes = lanes(|i| block.s.re[i] + shift);
            let common = block.weights.mul(&ComplexLanes { re: over, im: block.s.im }.recip()?)?;
            let [first, second] = [0, 1].map(|i| {
                match self.inputs[i].and_then(|input| weights.on_inputs.get(input)) {
                    Some(weight) => weight.mul(&common)?.scaled(&[scales[i].recip(); N]),
                    None => Ok(real(0.0)),
                }
            });
            Ok((block, [first?, second?]))
        };
        self.on_first(contours)?.into_iter().map(exponentials).collect()
    }
}
