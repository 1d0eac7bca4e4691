//! Step 1 of `docs/trust.md`: a symbol is analytic and grows slowly in a sector. Step 2: so its inverse
//! transforms are bounded.
//!
//! The denominator is analytic there. If it does not wind around zero on the sector's edge, it has no
//! zero inside. The weights over N^`GROWTH` are then largest on the edge too.

use super::{
    shared::{Rectangle, SharedWork, key},
    walk::{self, PRECISION, Ray, Winding, undecided},
};
use crate::{
    Result,
    number::{Complex, Interval, Number, PowerBound},
    physics::{Scalars, Symbol, Weights, arguments::FAR_S1_BITS},
};

pub const VERTEX: f64 = 2.0;
/// delta: the weights are bounded by a constant times |N| to this power.
pub const GROWTH: f64 = 1.0 / 1024.0;
/// On a rectangle, |denominator|² may vary by this factor. Nearer to zero, the bound would be far too large.
const MAX_VARIATION: f64 = 16.0;

/// The edge is first sampled at so many values of its parameter, this far apart.
const SAMPLES: u32 = 96;
const SAMPLE_STEP: f64 = 1.0 / 16.0;

/// The s with |arg(s - `VERTEX`)| <= pi/2 + `opening`.
#[derive(Debug, Clone, Copy)]
pub struct Sector {
    /// At most pi/3.
    pub opening: f64,
    /// The half width of the rule's strip, over the opening; below 1/2. A wider strip allows a longer
    /// step, but its contour is damped less.
    pub strip_share: f64,
    /// A source and the target together span at most this share of their distance. Taylor models of the
    /// rule's sum converge the faster, the more its contour is damped.
    pub separation: f64,
    /// The kernels are expanded on ranges of u that start at so many points in each octave.
    pub starts_per_octave: f64,
    /// If its edge takes more rectangles than this, the next sector is the cheaper.
    pub most_rectangles: usize,
}

/// The wider needs half the nodes. The narrower leaves out the zeros that NNLO and the mass terms have.
pub const SECTORS: [Sector; 2] = [
    Sector {
        opening: 67.0 / 64.0,
        strip_share: 15.0 / 32.0,
        separation: 0.3,
        starts_per_octave: 4.0,
        most_rectangles: 1600,
    },
    Sector {
        opening: 67.0 / 128.0,
        strip_share: 9.0 / 32.0,
        separation: 0.25,
        starts_per_octave: 8.0,
        most_rectangles: usize::MAX,
    },
];

/// What step 1 shows: in the sector, each weight is at most its size C times |N|^`GROWTH`.
#[derive(Debug, Clone)]
pub struct Analytic {
    pub sector: Sector,
    pub power: u32,
    /// C for each input.
    pub sizes: Vec<Interval>,
}

/// The C of a function that is `bound` where ln |N| >= L = 2^`FAR_S1_BITS`, and grows at most as (Re S1/L)^k.
///
/// There Re S1 < (1 + 1/L) ln |N|, and ln |N| <= k/(e delta) |N|^(delta/k). So (Re S1/L)^k is below
/// ((L + 1) k/(L² e delta))^k |N|^delta.
fn real_far_size(bound: &PowerBound) -> Result<Interval> {
    let k = (-bound.order()).ceil().max(0.0);
    let least_s1 = Interval::of(PRECISION, 1) << FAR_S1_BITS;
    let e = least_s1.like(1.0).exp()?;
    let base = ((&least_s1 + 1) * k / (least_s1.powi(2) * e * GROWTH))?;
    Ok(bound.size_at_edge().abs() * base.powi(k as u32))
}

/// The same for a weight.
pub(super) fn far_size(weight: &Complex<PowerBound>) -> Result<Interval> {
    Ok(real_far_size(&weight.re)? + real_far_size(&weight.im)?)
}

fn is_narrow(denominator: &Rectangle) -> bool {
    denominator.norm().is_ok_and(|norm| MAX_VARIATION * norm.doubles().lo > norm.doubles().hi)
}

impl Sector {
    /// Step 1 in this sector. By symmetry, its upper edge is enough.
    pub fn analytic(
        self,
        symbol: &'static Symbol,
        scalars: &Scalars,
        shared: &SharedWork,
    ) -> Result<Analytic> {
        let far = walk::far_weights(symbol, scalars)?;
        if !far.denominator.re.factor().is_positive() {
            return Err(undecided());
        }
        let mut sizes = far.on_inputs.iter().map(far_size).collect::<Result<Vec<_>>>()?;

        let scalars = symbol.scalars(scalars)?;
        let weights_on = |from: f64, to: f64| {
            let on_edge = || Ray { origin: VERTEX, tilt: self.opening }.kernels(symbol, from, to);
            let kernels = shared.edges.get(key(symbol, self, [from, to]), on_edge)?;
            symbol.weights_from(&kernels, &scalars, Complex::real, PRECISION)
        };
        // Points are far cheaper than rectangles, and tell when the proof would fail.
        let mut sampled = Winding::default();
        for l in (0..SAMPLES).map(|k| f64::from(k) * SAMPLE_STEP) {
            sampled.follow(&weights_on(l, l)?.denominator);
        }
        if sampled.turns() != 0 {
            return Err(undecided());
        }

        // The denominator is real at the vertex, so the first rectangle passes only if it is positive there.
        let mut winding = Winding::default();
        let mut tried = 0;
        walk::cover(Ray::ends(0.0), |from, to| {
            tried += 1;
            if tried > self.most_rectangles {
                return false;
            }
            let Ok(Weights { on_inputs, denominator }) = weights_on(from, to) else { return false };
            let passes = is_narrow(&denominator) && winding.follow(&denominator);
            if passes {
                for (size, weight) in sizes.iter_mut().zip(on_inputs) {
                    *size = size.hull(&weight.size());
                }
            }
            passes
        })?;
        if winding.turns() != 0 {
            return Err(undecided());
        }
        let sizes = sizes.iter().map(|size| Interval::of(PRECISION, size.hi())).collect();
        Ok(Analytic { sector: self, power: symbol.power, sizes })
    }
}

impl Analytic {
    /// Step 1 in the first sector in which it holds.
    pub fn new(symbol: &'static Symbol, scalars: &Scalars, shared: &SharedWork) -> Result<Self> {
        let attempt = |sector: &Sector| sector.analytic(symbol, scalars, shared).ok();
        SECTORS.iter().find_map(attempt).ok_or_else(undecided)
    }

    /// Step 2: |K_j(u)| over C, for 0 <= j <= p + 1. With n = p + 1 - j and c = sin(opening), it is
    ///
    /// ```text
    /// 2^(p+1) e^(2u+1) (2u + 1 + n/c)^n u^(-n-delta) / (pi c).
    /// ```
    ///
    /// Integrate along the edges, moved to start from s = 2 + 1/u. At the distance r along them,
    /// 1 + 1/(2u) <= |s| <= 2 + 1/u + r, so |N|^(p+delta)/|s|^j <= 2^(p+1) u^(1-delta) (2 + 1/u + r)^n.
    /// And |e^(s u)| = e^(2u + 1 - c r u).
    pub fn kernel_bound(&self, j: u32, u: &Interval) -> Result<Interval> {
        let n = self.power + 1 - j;
        let (c, _) = u.like(self.sector.opening).sin_cos();
        let start = VERTEX * u + 1;
        let along_rays = (&start + (f64::from(n) / &c)?).powi(n);
        let twos = u.like(2.0).powi(self.power + 1);
        let singular = u.pow(&-(u.like(GROWTH) + f64::from(n)))?;
        twos * start.exp()? * along_rays * singular / (u.pi_like()? * c)
    }

    /// Over C: a bound for u <= `top` on K_(p+1) convolved with a function of at most (w/`top`)^(q-1),
    /// for delta <= q <= 1.
    ///
    /// That integral of (u - w)^-delta w^(q-1) is u^(q-delta) B(q, 1 - delta), which rises with u. Cut
    /// in the middle, Euler's beta function is at most 1/q + 1/(1 - delta).
    pub fn convolution_bound(&self, q: f64, top: &Interval) -> Result<Interval> {
        assert!((GROWTH..=1.0).contains(&q), "the bound needs delta <= q <= 1");
        let beta = top.like(q).recip()? + (1 - top.like(GROWTH)).recip()?;
        Ok(self.kernel_bound(self.power + 1, top)? * top * beta)
    }
}
