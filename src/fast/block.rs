//! Sixteen of Gauss's nodes on a part of a contour, with all that does not depend on Q².

use super::basis::{BASIS, Lanes, N, lanes};
use crate::{
    Result,
    number::{Complex, DoubleInterval, Interval},
    physics::{
        Symbol,
        harmonic_sums::{HarmonicSums, Real},
    },
};
use num_complex::Complex64;
use std::{
    f64::consts::PI,
    sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError},
};

pub type ComplexLanes = Complex<Lanes>;

pub fn real(value: f64) -> ComplexLanes {
    Complex { re: [value; N], im: [0.0; N] }
}

fn gathered(value: impl Fn(usize) -> Complex64) -> ComplexLanes {
    Complex { re: lanes(|i| value(i).re), im: lanes(|i| value(i).im) }
}

impl Real for [f64; 1] {
    fn whole(&self, value: usize) -> Self {
        [value as f64]
    }
    fn range(&self) -> DoubleInterval {
        DoubleInterval::point(self[0])
    }
    fn widened(z: Complex<Self>, _: impl FnOnce() -> Result<Interval>) -> Result<Complex<Self>> {
        Ok(z)
    }
    fn logarithm(z: &Complex<Self>) -> Result<Complex<Self>> {
        let log = Complex64::new(z.re[0], z.im[0]).ln();
        Ok(Complex { re: [log.re], im: [log.im] })
    }
}

/// A straight line in s.
#[derive(Debug, Clone, Copy)]
pub enum Path {
    /// Its parameter is the distance from the origin.
    Even { origin: Complex64, direction: Complex64 },
    /// Its parameter is the logarithm of that.
    Geometric { origin: Complex64, direction: Complex64 },
}

impl Path {
    /// s and its derivative.
    fn at(self, parameter: f64) -> (Complex64, Complex64) {
        match self {
            Self::Even { origin, direction } => (origin + parameter * direction, direction),
            Self::Geometric { origin, direction } => {
                let step = parameter.exp() * direction;
                (origin + step, step)
            }
        }
    }
}

type Kernels = Arc<[ComplexLanes]>;

#[derive(Debug)]
pub struct Block {
    pub s: ComplexLanes,
    /// The smallest |s|.
    pub size: f64,
    /// ds / (pi i); the lower half of the contour doubles the real part.
    pub weights: ComplexLanes,
    path: Path,
    ends: [f64; 2],
    arguments: Vec<ComplexLanes>,
    kernels: Mutex<Vec<(&'static Symbol, Kernels)>>,
    halves: OnceLock<Result<Box<[Block; 2]>>>,
}

impl Block {
    pub fn new(path: Path, from: f64, to: f64) -> Result<Self> {
        static SUMS: LazyLock<HarmonicSums<[f64; 1]>> =
            LazyLock::new(|| HarmonicSums::new(56, |value: &Interval| [value.approximate()]));
        let half = 0.5 * (to - from);
        let nodes = BASIS.nodes.map(|t| path.at(from + half * (1.0 + t)));
        let at_node = |(s, _): &(Complex64, _)| {
            SUMS.arguments(&Complex { re: [s.re + 1.0], im: [s.im] }, f64::MANTISSA_DIGITS - 1)
        };
        let by_node = nodes.iter().map(at_node).collect::<Result<Vec<_>>>()?;
        let argument =
            |k: usize| gathered(|i| Complex64::new(by_node[i][k].re[0], by_node[i][k].im[0]));
        Ok(Self {
            s: gathered(|i| nodes[i].0),
            size: nodes[0].0.norm(),
            weights: gathered(|i| nodes[i].1 * half * BASIS.weights[i] / Complex64::new(0.0, PI)),
            path,
            ends: [from, to],
            arguments: (0..by_node[0].len()).map(argument).collect(),
            kernels: Mutex::default(),
            halves: OnceLock::new(),
        })
    }

    pub fn kernels(&self, symbol: &'static Symbol) -> Result<Kernels> {
        let mut known = self.kernels.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, kernels)) = known.iter().find(|(other, _)| std::ptr::eq(*other, symbol)) {
            return Ok(kernels.clone());
        }
        let kernels: Kernels =
            symbol.kernels.bind_rounded(&self.s, &self.arguments, real)?.constants().into();
        known.push((symbol, kernels.clone()));
        Ok(kernels)
    }

    pub fn halves(&self) -> Result<&[Self; 2]> {
        let [from, to] = self.ends;
        let middle = 0.5 * (from + to);
        let build = || {
            Ok(Box::new([Self::new(self.path, from, middle)?, Self::new(self.path, middle, to)?]))
        };
        self.halves.get_or_init(build).as_deref().map_err(Clone::clone)
    }
}
