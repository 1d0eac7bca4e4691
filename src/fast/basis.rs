//! Polynomials of degree 15 on [-1, 1], held by their values at the Gauss-Legendre nodes.
//!
//! The kernels are plain loops over 16 lanes. They are always inlined, so that they compile to
//! whichever vector instructions `vectorised` picks at run time.

pub use crate::number::vectorised;
use gauss_quad::GaussLegendre;
use std::{
    array::from_fn,
    num::NonZeroUsize,
    ops::{Deref, DerefMut},
    sync::LazyLock,
};

pub const N: usize = 16;
pub type Lanes = [f64; N];
/// By columns.
pub type Matrix = Aligned<[Lanes; N]>;

/// On a cache line, so that no vector load straddles two.
#[derive(Debug, Clone, Copy)]
#[repr(align(64))]
pub struct Aligned<T>(pub T);

impl<T> Deref for Aligned<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> DerefMut for Aligned<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}

pub fn matrix(column: impl FnMut(usize) -> Lanes) -> Matrix {
    Aligned(from_fn(column))
}

pub static BASIS: LazyLock<Basis> = LazyLock::new(Basis::build);

#[derive(Debug)]
pub struct Basis {
    pub nodes: Lanes,
    pub weights: Lanes,
    to_legendre: Matrix,
    pub legendre_to_powers: Matrix,
    /// Values to the integral from -1 to each node.
    pub integral: Matrix,
    /// Values to slopes, without the diagonal: it acts on differences of values.
    pub slope: Matrix,
}

#[inline(always)]
pub fn lanes(mut lane: impl FnMut(usize) -> f64) -> Lanes {
    let mut values = [0.0; N];
    for (i, value) in values.iter_mut().enumerate() {
        *value = lane(i);
    }
    values
}

#[inline(always)]
pub fn add_scaled(sum: &mut Lanes, factor: f64, values: &Lanes) {
    *sum = lanes(|i| values[i].mul_add(factor, sum[i]));
}

#[inline(always)]
pub fn apply(matrix: &Matrix, values: &Lanes) -> Lanes {
    let (mut even, mut odd) = ([0.0; N], [0.0; N]);
    for j in 0..N / 2 {
        add_scaled(&mut even, values[2 * j], &matrix[2 * j]);
        add_scaled(&mut odd, values[2 * j + 1], &matrix[2 * j + 1]);
    }
    lanes(|i| even[i] + odd[i])
}

/// The sum of the lanes, as a tree.
#[inline(always)]
pub fn total(values: &Lanes) -> f64 {
    total_of_eight(&from_fn(|i| values[i] + values[i + 8]))
}

#[inline(always)]
pub fn total_of_eight(eight: &[f64; 8]) -> f64 {
    let four: [f64; 4] = from_fn(|i| eight[i] + eight[i + 4]);
    (four[0] + four[2]) + (four[1] + four[3])
}

/// A polynomial at 16 points.
#[inline(always)]
pub fn horner(powers: &[f64], t: &Lanes) -> Lanes {
    let mut values: Lanes = [0.0; N];
    for &coefficient in powers.iter().rev() {
        values = lanes(|i| values[i].mul_add(t[i], coefficient));
    }
    values
}

/// A polynomial at one point, by Estrin's scheme across the coefficients.
#[inline(always)]
pub fn estrin(powers: &Lanes, t: f64) -> f64 {
    let t2 = t * t;
    let t4 = t2 * t2;
    let eight: [f64; 8] = from_fn(|i| powers[i + 8].mul_add(t4 * t4, powers[i]));
    let four: [f64; 4] = from_fn(|i| eight[i + 4].mul_add(t4, eight[i]));
    four[3].mul_add(t2, four[1]).mul_add(t, four[2].mul_add(t2, four[0]))
}

/// `estrin` at 16 points, with the same operations in the same order.
#[inline(always)]
pub fn estrin_each(powers: &Lanes, t: &Lanes) -> Lanes {
    let t2 = lanes(|i| t[i] * t[i]);
    let t4 = lanes(|i| t2[i] * t2[i]);
    let mut four = [[0.0; N]; 4];
    for (k, sum) in four.iter_mut().enumerate() {
        let high = lanes(|i| powers[k + 12].mul_add(t4[i] * t4[i], powers[k + 4]));
        *sum = lanes(|i| high[i].mul_add(t4[i], powers[k + 8].mul_add(t4[i] * t4[i], powers[k])));
    }
    let odd = lanes(|i| four[3][i].mul_add(t2[i], four[1][i]));
    lanes(|i| odd[i].mul_add(t[i], four[2][i].mul_add(t2[i], four[0][i])))
}

impl Basis {
    pub fn build() -> Self {
        let rule = GaussLegendre::new(NonZeroUsize::new(N).expect("N is not zero"));
        let mut pairs = rule.as_node_weight_pairs().to_vec();
        pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (nodes, weights) = (lanes(|i| pairs[i].0), lanes(|i| pairs[i].1));

        // Bonnet's recurrence, on values at the nodes and on coefficients.
        let (mut legendre, mut powers) = ([[0.0; N]; N + 1], [[0.0; N]; N]);
        (legendre[0], legendre[1], powers[0][0], powers[1][1]) = ([1.0; N], nodes, 1.0, 1.0);
        for n in 1..N {
            let next = |raised: f64, before: f64| {
                ((2 * n + 1) as f64 * raised - n as f64 * before) / (n + 1) as f64
            };
            legendre[n + 1] = lanes(|i| next(nodes[i] * legendre[n][i], legendre[n - 1][i]));
            if n + 1 < N {
                powers[n + 1] =
                    lanes(|k| next(if k > 0 { powers[n][k - 1] } else { 0.0 }, powers[n - 1][k]));
            }
        }
        let to_legendre = matrix(|j| lanes(|n| (n as f64 + 0.5) * weights[j] * legendre[n][j]));
        let antiderivatives = matrix(|n| match n {
            0 => nodes.map(|t| t + 1.0),
            _ => lanes(|i| (legendre[n + 1][i] - legendre[n - 1][i]) / (2 * n + 1) as f64),
        });
        let barycentric = lanes(|j| {
            1.0 / (0..N).filter(|&i| i != j).map(|i| nodes[j] - nodes[i]).product::<f64>()
        });
        let slope = matrix(|j| {
            lanes(|i| {
                if i == j { 0.0 } else { barycentric[j] / (barycentric[i] * (nodes[i] - nodes[j])) }
            })
        });
        Self {
            nodes,
            weights,
            integral: vectorised(
                #[inline(always)]
                || {
                    let mut integral = to_legendre;
                    for column in integral.iter_mut() {
                        *column = apply(&antiderivatives, column);
                    }
                    integral
                },
            ),
            to_legendre,
            legendre_to_powers: Aligned(powers),
            slope,
        }
    }

    /// The Legendre coefficients. Taking out a middle value first keeps its rounding from the rest.
    #[inline(always)]
    pub fn legendre(&self, values: &Lanes) -> Lanes {
        let mut coefficients = apply(&self.to_legendre, &lanes(|i| values[i] - values[N / 2]));
        coefficients[0] += values[N / 2];
        coefficients
    }

    /// The coefficients of 1, t, t², and so on. A single matrix for this would lose five digits.
    #[inline(always)]
    pub fn powers(&self, values: &Lanes) -> Lanes {
        apply(&self.legendre_to_powers, &self.legendre(values))
    }
}
