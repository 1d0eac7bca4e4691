//! Changes of variable, derivatives, integrals and a linear differential equation.

use super::{TaylorModel, norm, pool, product::correlation, shift_up};
use crate::{
    Result,
    number::{Interval, Number},
};
use rug::{Assign, Integer};

impl TaylorModel {
    /// The derivative of the polynomial alone.
    pub(super) fn polynomial_slope(&self) -> Self {
        let terms = self.terms.iter().enumerate().skip(1).map(|(k, term)| pool::integer(term * k));
        self.with(terms.chain([Integer::new()]).collect(), Integer::new())
    }

    /// The share of the disc on which `shrunk_with_slope` works.
    pub const SHRINK: f64 = 15.0 / 16.0;

    /// g(t) = f(15 t/16) and g'(t). An error term has no bounded slope on the whole disc, but
    /// k (15/16)^k < 6 for every k.
    pub fn shrunk_with_slope(&self) -> (Self, Self) {
        let (exact, slack) = self.split();
        let mut shrunk = exact.rescaled(&Interval::of(8, Self::SHRINK));
        // The rounding in `shrunk` is a polynomial no longer than f.
        let rounding = shrunk.scalar(&Integer::ZERO, &(shrunk.error.clone() * self.terms.len()));
        let slope = shrunk.polynomial_slope().widened(&(&(&slack * &slack.like(6.0)) + &rounding));
        shrunk = shrunk.widened(&slack);
        (shrunk, slope)
    }

    /// The polynomial and all its derivatives at `t`, with respect to `radius` t.
    pub fn derivatives_at(&self, t: f64, radius: &Interval) -> Result<Vec<Interval>> {
        // Each pass of the shift can double the rounding.
        let (n, inverse) = (self.terms.len(), radius.recip()?);
        let exact = |term| {
            Interval::of(self.precision + n as u32 + 32, term).times_power_of_two(self.exponent)
        };
        let (mut terms, t): (Vec<_>, _) = (self.terms.iter().map(exact).collect(), radius.like(t));
        let mut factor = radius.like(1.0);
        for pass in 0..n {
            for k in (pass..n - 1).rev() {
                terms[k] = &terms[k] + &(&terms[k + 1] * &t);
            }
            terms[pass] = &terms[pass] * &factor;
            factor = &(&factor * &inverse) * &radius.like(pass as f64 + 1.0);
        }
        Ok(terms)
    }

    /// The integral from 0 to t.
    pub fn integral(&self) -> Self {
        let terms = self.terms.iter().enumerate().map(|(k, term)| pool::integer(term / (k + 1)));
        let terms = std::iter::once(Integer::new()).chain(terms).collect();
        self.with(terms, self.error.clone() + self.terms.len())
    }

    /// The sum of S1(k) f_k (`factor` t)^k, for |`factor`| <= 1/2, where S1(k) `factor`^k <= 1.
    pub fn harmonic_weighted(&self, factor: &Interval) -> Self {
        let bits = self.precision + 16;
        let one = Integer::from(1) << bits;
        let mut harmonic = Integer::new();
        let mut terms = vec![Integer::new()];
        for (k, term) in self.terms.iter().enumerate().skip(1) {
            harmonic += Integer::from(&one / k);
            terms.push(Integer::from(term * &harmonic) >> bits);
        }
        let rounding = shift_up(norm(&self.terms) * terms.len(), bits) + terms.len();
        self.with(terms, rounding + &self.error).rescaled(factor)
    }

    /// f(`factor` t), for the points of `factor` in [-1, 1].
    pub fn rescaled(&self, factor: &Interval) -> Self {
        if factor.is_zero() {
            return self.with(self.terms[..1].to_vec(), self.error.clone());
        }
        let bits = self.precision + 16;
        let (factor, radius) = unit_fixed(factor, bits);
        let mut power = Integer::from(1) << bits;
        let mut terms = Vec::with_capacity(self.terms.len());
        for term in &self.terms {
            terms.push(pool::integer(term * &power) >> bits);
            power *= &factor;
            power >>= bits;
        }
        // Each power is off by at most k (radius + 1) units.
        let moved = shift_up(self.slope_norm() * (radius + 1u32), bits);
        self.with(terms, moved + &self.error + self.terms.len())
    }

    /// f(`centre` + `radius` t), where truly |`centre`| + |`radius`| <= 1.
    pub fn restricted(&self, centre: &Interval, radius: &Interval) -> Self {
        let bits = self.precision + 16;
        let (a, a_radius) = unit_fixed(centre, bits);
        let (b, b_radius) = unit_fixed(radius, bits);
        let room = (Integer::from(1) << bits) - &*a.as_abs();
        let clamped = b.clone().clamp(&Integer::from(-&room), &room);
        let off = (b - &clamped).abs() + a_radius + b_radius;

        // A point mass has all its moments equal.
        let mass = Integer::from(1) << bits;
        let moments = self.terms.iter().map(|_| pool::integer(&mass << bits)).collect();
        let (terms, rounding) = self.averaged(moments, &mass, [&clamped, &a], bits);
        let error = self.slope_norm() * off + mass * &self.error + rounding;
        Self::new(terms, error, self.exponent - bits as i32, self.precision)
    }

    /// The terms of the integral of the polynomial at a t + b u, over a measure in u whose `moments`
    /// are at most `size`, and a bound on their rounding. The moments, a and b have `bits` places, and
    /// |a| + |b| <= 1.
    ///
    /// By the binomial theorem, term j is a^j/j! times the sum over i of (i+j)! f_(i+j) b^i m_i/i!.
    pub(super) fn averaged(
        &self,
        moments: Vec<Integer>,
        size: &Integer,
        [a, b]: [&Integer; 2],
        bits: u32,
    ) -> (Vec<Integer>, Integer) {
        // Powers of L = 2^`scale` keep the three factors short. An error in one of them is magnified by
        // at most e^L, which is the sum of the (aL)^j (bL)^i / (i! j!), and 2^`guard` exceeds 4n e^L.
        let (n, own) = (self.terms.len(), norm(&self.terms));
        let scale = n.div_ceil(8).next_power_of_two().ilog2();
        let guard = (3 << scale) / 2 + n.ilog2() + 4;
        let mut factorial = Integer::from(1) << guard;
        let stretch = |(l, term): (usize, &Integer)| {
            factorial *= l.max(1);
            pool::integer(term * &factorial) >> (l as u32 * scale)
        };
        let stretched: Vec<_> = self.terms.iter().enumerate().map(stretch).collect();
        // The weights get as many more places as stretching added to the norm.
        let places = (norm(&stretched).significant_bits() + 2)
            .saturating_sub(own.significant_bits())
            .max(guard);
        let power_places = size.significant_bits() + places + 2 * guard;
        let times_powers = |mut values: Vec<Integer>, base: &Integer, shift: u32| {
            let mut power = Integer::from(1) << power_places;
            for (i, value) in values.iter_mut().enumerate() {
                *value *= &power;
                *value >>= shift;
                power *= base;
                power >>= bits - scale;
                power /= i + 1;
            }
            values
        };
        let weights = times_powers(moments, b, bits + power_places - places);
        let terms =
            times_powers(correlation(&stretched, &weights, n), a, guard + places + power_places);
        pool::recycle(stretched.into_iter().chain(weights));
        (terms, own + size + n)
    }

    /// Solves y' = r (z - d1 y + u1), z' = r (u0 - d0 y) from y = z = 0 at t = 0. In Laplace
    /// space y = (u0 + s u1) / (d0 + d1 s + s²), whose poles must lie in |s| <= 2. Needs d0 >= 0
    /// and 0 <= r <= 3.
    pub fn driven(drive: [&Self; 2], [d0, d1]: [i32; 2], r: &Interval) -> [Self; 2] {
        assert!(d0 >= 0 && *r.hi() >= 0, "the error bound needs d0 >= 0 and r >= 0");
        let precision = drive[0].precision;
        let live = drive.iter().filter(|series| !series.is_zero());
        let Some(exponent) = live.map(|series| series.exponent).max() else {
            return [Self::zero(precision), Self::zero(precision)];
        };
        // Guard bits hide the rounding from the pessimistic bound below.
        let exponent = exponent - 20;
        let shift = |i: usize| if drive[i].is_zero() { 0 } else { exponent - drive[i].exponent };
        let (mut rate, rate_error) = r.to_fixed(r.magnitude() - precision as i32);
        let mut rate_bits = (precision as i32 - r.magnitude()) as u32;
        if rate_error == 0 {
            let spare = rate.find_one(0).unwrap_or(0).min(rate_bits);
            (rate, rate_bits) = (rate >> spare, rate_bits - spare);
        }

        let length = drive[0].terms.len().max(drive[1].terms.len());
        let [mut y, mut z] = [(); 2].map(|()| Vec::with_capacity(length + 8));
        y.push(Integer::new());
        z.push(Integer::new());
        let (mut slopes, mut input) = (Integer::new(), Integer::new());
        let cut_off = loop {
            let k = y.len() - 1;
            let mut next = [pool::integer(&y[k] * -d0), pool::integer(&y[k] * -d1) + &z[k]];
            if k >= length && next.iter().all(|slope| slope.significant_bits() <= 6) {
                break 3 * 128u32;
            }
            for (i, slope) in next.iter_mut().enumerate() {
                if let Some(term) = drive[i].terms.get(k) {
                    input.assign(term >> shift(i));
                    *slope += &input;
                }
                super::add_abs(&mut slopes, slope);
                *slope *= &rate;
                *slope >>= rate_bits;
                *slope /= k as u32 + 1;
            }
            let [dz, dy] = next;
            z.push(dz);
            y.push(dy);
        };

        // The residual of both equations in integral form: inputs, rounding, the rate, the cut.
        let input_error = |i: usize| Integer::from(&drive[i].error >> shift(i)) + 1u32;
        let inputs = (input_error(0) + input_error(1)) * (rate + &rate_error);
        let residual = shift_up(inputs + rate_error * slopes, rate_bits) + 8 * y.len() + cut_off;
        // The Green's function's k-th derivative at 0 is at most k 2^(k-1), which sums to this.
        let r = r.doubles().hi;
        let y_error = residual.clone() * ((1.0 + 2.0 * r) * 7.4f64.powf(r) + 0.01).ceil() as u32;
        let z_error = residual + y_error.clone() * (f64::from(d0) * r).ceil() as u32;
        [Self::new(y, y_error, exponent, precision), Self::new(z, z_error, exponent, precision)]
    }
}

/// Fixed point for an interval that holds a point of [-1, 1], with its midpoint moved in there.
pub(super) fn unit_fixed(value: &Interval, bits: u32) -> (Integer, Integer) {
    let one = Integer::from(1) << bits;
    let (mid, radius) = value.to_fixed(-(bits as i32));
    (mid.clamp(&Integer::from(-&one), &one), radius)
}
