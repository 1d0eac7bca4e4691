//! Functions of v known only by their values, as Chebyshev series on adaptive panels.

use crate::Result;
use std::{array::from_fn, f64::consts::PI, sync::LazyLock};

const DEGREE: usize = 16;
type Values = [f64; DEGREE + 1];

/// With more panels than this unresolved at once, the function is rough all over.
const MAX_OPEN: usize = 64;
/// Rounding noise is measured on this share of a panel, where nothing else is left.
const PROBE: [f64; 2] = [0.3819, 0.3829];

/// cos(pi k / DEGREE) over a whole period.
static COSINES: LazyLock<[f64; 2 * DEGREE]> =
    LazyLock::new(|| from_fn(|k| (PI * k as f64 / DEGREE as f64).cos()));

/// `K` functions on one panel.
#[derive(Debug, Clone)]
pub struct ChebyshevPanel<const K: usize> {
    pub left: f64,
    pub right: f64,
    series: [Values; K],
}

/// The extrema of the highest polynomial, from right to left. They include both ends, so that no
/// break can hide beside one.
fn nodes([left, right]: [f64; 2]) -> Values {
    from_fn(|j| left + 0.5 * (right - left) * (1.0 + COSINES[j]))
}

fn coefficients(values: Values) -> Values {
    let halved = |index: usize| if index.is_multiple_of(DEGREE) { 0.5 } else { 1.0 };
    // Without the constant part, the sums round less.
    let middle = values[DEGREE / 2];
    from_fn(|k| {
        let term = |j: usize| halved(j) * (values[j] - middle) * COSINES[j * k % (2 * DEGREE)];
        let sum: f64 = (0..=DEGREE).map(term).sum();
        halved(k) * 2.0 / DEGREE as f64 * sum + if k == 0 { middle } else { 0.0 }
    })
}

fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, value| value.abs().max(most))
}

impl<const K: usize> ChebyshevPanel<K> {
    fn new([left, right]: [f64; 2], samples: &[[f64; K]]) -> Self {
        Self { left, right, series: from_fn(|k| coefficients(from_fn(|j| samples[j][k]))) }
    }

    pub fn width(&self) -> f64 {
        self.right - self.left
    }

    /// The value and the slope of function `k`, by Clenshaw's recurrence. It reaches only a little
    /// beyond the panel, and is held constant from there.
    pub fn at(&self, k: usize, v: f64) -> [f64; 2] {
        let t = (2.0 * (v - self.left) / self.width() - 1.0).clamp(-1.01, 1.01);
        let (mut value, mut slope) = ([0.0; 2], [0.0; 2]);
        for coefficient in self.series[k][1..].iter().rev() {
            slope = [2.0 * (value[0] + t * slope[0]) - slope[1], slope[0]];
            value = [coefficient + 2.0 * t * value[0] - value[1], value[0]];
        }
        let slope = value[0] + t * slope[0] - slope[1];
        [self.series[k][0] + t * value[0] - value[1], 2.0 * slope / self.width()]
    }
}

/// Halves each of the `open` ranges, down to `narrowest`, until its last coefficients are no larger
/// than the noise in `sample`'s values or than `floors`. Also tells whether it gave up.
pub fn resolve<const K: usize>(
    sample: impl Fn(&[f64]) -> Result<Vec<[f64; K]>>,
    mut open: Vec<[f64; 2]>,
    narrowest: f64,
    floors: [f64; K],
) -> Result<(Vec<ChebyshevPanel<K>>, bool)> {
    let (mut panels, mut is_rough) = (Vec::new(), false);
    while !open.is_empty() {
        let probe = |[left, right]: [f64; 2]| PROBE.map(|share| left + share * (right - left));
        let v: Vec<f64> =
            open.iter().flat_map(|&range| [nodes(range), nodes(probe(range))]).flatten().collect();
        let mut unresolved = Vec::new();
        for (&range, samples) in open.iter().zip(sample(&v)?.chunks(2 * (DEGREE + 1))) {
            let (own, noise) = samples.split_at(DEGREE + 1);
            let (panel, noise) =
                (ChebyshevPanel::new(range, own), ChebyshevPanel::new(range, noise));
            let is_resolved = (0..K).all(|k| {
                let (series, noise) = (&panel.series[k], largest(&noise.series[k][DEGREE / 2..]));
                largest(&series[DEGREE - 2..])
                    <= 4.0 * noise + f64::EPSILON * largest(series) + floors[k]
            });
            let is_final = is_resolved || panel.width() < 2.0 * narrowest;
            if is_final { &mut panels } else { &mut unresolved }.push(panel);
        }
        let is_wide = |panel: &ChebyshevPanel<K>| panel.width() > 0.1;
        if unresolved.iter().filter(|panel| !is_wide(panel)).count() > MAX_OPEN {
            panels.append(&mut unresolved);
            is_rough = true;
        }
        let halves = |panel: &ChebyshevPanel<K>| {
            let middle = 0.5 * (panel.left + panel.right);
            [[panel.left, middle], [middle, panel.right]]
        };
        open = unresolved.iter().flat_map(halves).collect();
    }
    panels.sort_by(|a, b| a.left.total_cmp(&b.left));
    Ok((panels, is_rough))
}
