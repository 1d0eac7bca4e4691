//! The rule of step 3 at one Q², and its sums as Taylor models in u. Their errors hold for real t.
//!
//! For a polynomial q(1/s) times a symbol, the rule's sum is that of Im(A q(1/s) e^(s (u - c))) over
//! the nodes, with A = factor weight e^(s c). Each Taylor coefficient about c is then made of the
//! moments sum of Im(A s^m), which all q share.

use super::{
    hyperbola::{Quadrature, Window},
    sector::Analytic,
    shared::Rectangle,
};
use crate::{
    Result,
    number::{Complex, Interval, Number, TaylorModel},
    physics::Symbol,
};

/// Of error bounds.
const PRECISION: u32 = 32;

/// The rule for one input's weight.
#[derive(Debug)]
pub struct Rule {
    pub(super) nodes: Vec<WeightedNode>,
    /// For u in the window, over the largest |q(1/s)| for |s| >= sigma/2.
    pub(super) error: Interval,
    pub(super) window: Window,
}

#[derive(Debug)]
pub(super) struct WeightedNode {
    pub s: Rectangle,
    /// The factor times the weight, as exact numbers.
    pub weight: Rectangle,
}

/// e^(s u) at each node, for u = `centre` + `half` t. It does not depend on Q².
pub struct Expansion {
    centre: Interval,
    half: f64,
    exponentials: Vec<Exponential>,
}

struct Exponential {
    at_centre: Rectangle,
    /// Its modulus, for real t.
    largest: Interval,
    /// |s| `half`.
    reach: Interval,
}

impl Expansion {
    pub fn new(rule: &Rule, centre: &Interval, half: f64) -> Result<Self> {
        let range = centre + centre.like(half).symmetric();
        let is_in_window = *range.lo() >= rule.window.lo && *range.hi() <= rule.window.hi;
        assert!(is_in_window, "the rule's error holds only in its window");
        let range = range.rounded(PRECISION);
        let exponential = |WeightedNode { s, .. }: &WeightedNode| {
            let rough = s.rounded(PRECISION);
            Ok(Exponential {
                at_centre: s.scaled(centre)?.exponential()?,
                largest: (&rough.re * &range).exp()?,
                reach: rough.modulus()? * half,
            })
        };
        let exponentials = rule.nodes.iter().map(exponential).collect::<Result<_>>()?;
        Ok(Self { centre: centre.clone(), half, exponentials })
    }
}

/// A bound on what it does to a node's term, for u in the window, to take a corner of `weight` for it.
///
/// The widths are counted once here. Carried along, they would grow as e^|s| and not as e^(Re s).
pub(super) fn corner_error(s: &Rectangle, weight: &Rectangle, window: &Window) -> Result<Interval> {
    let width = |part: &Interval| Interval::of(PRECISION, part.width());
    let u = Interval::between(PRECISION, window.lo, window.hi);
    Ok((width(&weight.re) + width(&weight.im)) * (s.re.rounded(PRECISION) * u).exp()?)
}

impl Rule {
    /// For each input of the symbol, whose `scalars` should have the quadrature's precision.
    pub fn for_inputs(
        symbol: &Symbol,
        scalars: &[Interval],
        analytic: &Analytic,
        quadrature: &Quadrature,
        window: Window,
    ) -> Result<Vec<Self>> {
        let empty = |size| Self { nodes: Vec::new(), error: &quadrature.error * size, window };
        let mut rules: Vec<Self> = analytic.sizes.iter().map(empty).collect();
        for node in &quadrature.nodes {
            let weights =
                symbol.weights_from(&node.kernels, scalars, Complex::real, quadrature.precision)?;
            for (rule, weight) in rules.iter_mut().zip(weights.on_inputs) {
                let weight = weight.mul(&node.factor)?;
                rule.error += corner_error(&node.s, &weight, &window)?;
                let corner = |part: Interval| Interval::of(part.precision(), part.lo());
                let weight = Complex { re: corner(weight.re), im: corner(weight.im) };
                rule.nodes.push(WeightedNode { s: node.s.clone(), weight });
            }
        }
        Ok(rules)
    }

    /// For any q of up to this `degree`. The nodes of the expansion must be the rule's.
    pub fn moments(&self, about: &Expansion, degree: usize) -> Result<Moments> {
        let Expansion { centre, half, exponentials } = about;
        assert_eq!(exponentials.len(), self.nodes.len());
        let mut rising = Vec::new();
        let mut falling = Vec::new();
        let mut error = self.error.clone();
        for (WeightedNode { s, weight }, exponential) in self.nodes.iter().zip(exponentials) {
            let largest = weight.rounded(PRECISION).size() * &exponential.largest;
            let (count, remainder) = taylor_remainder(largest, &exponential.reach, &self.error)?;
            error += remainder;
            if count == 0 {
                continue;
            }
            let amplitude = weight.mul(&exponential.at_centre)?;
            add_powers(&mut rising, &amplitude, s, count)?;
            if degree > 0 {
                let inverse = s.recip()?;
                add_powers(&mut falling, &amplitude.mul(&inverse)?, &inverse, degree)?;
            }
        }
        falling.resize(degree, centre.like(0.0));
        let moments = falling.iter().rev().chain(&rising).map(|it| it.rounded(centre.precision()));
        Ok(Moments {
            moments: moments.collect(),
            degree,
            half: *half,
            error,
            sigma: self.window.sigma,
        })
    }
}

/// How many terms of e^(z t) are taken for a node's term to be left below `small`, and what is left.
///
/// By Lagrange, k terms leave at most `largest` |z|^k/k!, where `largest` bounds the term for real t
/// and `reach` bounds |z|. Doubles choose k. The part of q with 1/s^i gets i more terms, unless k = 0.
fn taylor_remainder(
    largest: Interval,
    reach: &Interval,
    small: &Interval,
) -> Result<(usize, Interval)> {
    let mut count = 0;
    let mut excess_bits = f64::from(largest.magnitude() - small.magnitude() + 1);
    let rough_reach = reach.approximate();
    while excess_bits > 0.0 {
        count += 1;
        excess_bits += (rough_reach / f64::from(count)).log2();
    }
    assert!(count == 0 || *reach.hi() <= count + 1, "more terms must leave less");
    let factorial = Interval::of(PRECISION, &rug::Integer::from(rug::Integer::factorial(count)));
    Ok((count as usize, (largest * reach.powi(count) / factorial)?))
}

/// Adds Im(`first` `ratio`^m) to `sums[m]` for m below `count`, by the real recurrence that it obeys.
fn add_powers(
    sums: &mut Vec<Interval>,
    first: &Rectangle,
    ratio: &Rectangle,
    count: usize,
) -> Result<()> {
    let trace = &ratio.re << 1;
    let norm = ratio.norm()?;
    let mut term = first.im.clone();
    let mut next = first.mul(ratio)?.im;
    sums.resize(sums.len().max(count), term.like(0.0));
    for sum in &mut sums[..count] {
        *sum += &term;
        let after = &trace * &next - &norm * &term;
        term = std::mem::replace(&mut next, after);
    }
    Ok(())
}

/// A rule about one centre.
#[derive(Debug)]
pub struct Moments {
    /// The sums of Im(A s^m), from m = -`degree` on.
    moments: Vec<Interval>,
    pub degree: usize,
    half: f64,
    /// As `Rule::error`, with the Taylor terms that are left out.
    error: Interval,
    sigma: f64,
}

impl Moments {
    /// The inverse transform of the symbol times the sum of `q[k]`/s^k.
    pub fn response(&self, q: &[Interval], precision: u32) -> TaylorModel {
        let moments = &self.moments[self.degree + 1 - q.len()..];
        let zero = q[0].like(0.0);
        // The j-th derivative in u takes s^(j - k) from each k.
        let mut scale = zero.like(1.0);
        let mut coefficients = vec![zero.clone()];
        coefficients.resize(moments.len().max(1), zero.clone());
        for (j, coefficient) in coefficients.iter_mut().enumerate() {
            let terms = q.iter().rev().zip(&moments[j..]);
            *coefficient = terms.fold(zero.clone(), |sum, (q, moment)| sum + q * moment) * &scale;
            scale = scale * self.half / (j + 1) as f64;
        }
        TaylorModel::from_coefficients(precision, &coefficients)
            .widened(&(&self.error * self.largest(q)))
    }

    /// A bound on the sum of |`q[k]`/s^k| for |s| >= sigma/2, which holds on all the contours.
    fn largest(&self, q: &[Interval]) -> Interval {
        q.iter().rfold(q[0].like(0.0), |rest, q| q.abs() + 2 * rest / self.sigma)
    }
}
