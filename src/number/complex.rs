//! Complex numbers as pairs of any real number type. With intervals they are rectangles.

use super::{Interval, Number};
use crate::Result;

#[derive(Debug, Clone, Copy)]
pub struct Complex<N> {
    pub re: N,
    pub im: N,
}

impl<N: Number> Complex<N> {
    pub fn scaled(&self, factor: &N) -> Result<Self> {
        Ok(Self { re: self.re.mul(factor)?, im: self.im.mul(factor)? })
    }

    /// The square of the modulus.
    pub fn norm(&self) -> Result<N> {
        self.re.mul(&self.re)?.add(&self.im.mul(&self.im)?)
    }
}

impl<N: Number> Number for Complex<N> {
    fn add(&self, other: &Self) -> Result<Self> {
        Ok(Self { re: self.re.add(&other.re)?, im: self.im.add(&other.im)? })
    }

    fn mul(&self, other: &Self) -> Result<Self> {
        // Half the factors in a kernel are real constants.
        if other.im.vanishes() {
            return self.scaled(&other.re);
        } else if self.im.vanishes() {
            return other.scaled(&self.re);
        }
        Ok(Self {
            re: self.re.mul(&other.re)?.add(&self.im.mul(&other.im)?.neg())?,
            im: self.re.mul(&other.im)?.add(&self.im.mul(&other.re)?)?,
        })
    }

    fn neg(&self) -> Self {
        Self { re: self.re.neg(), im: self.im.neg() }
    }

    fn recip(&self) -> Result<Self> {
        Self { re: self.re.clone(), im: self.im.neg() }.scaled(&self.norm()?.recip()?)
    }
}

impl Complex<Interval> {
    pub fn real(re: Interval) -> Self {
        Self { im: re.like(0.0), re }
    }

    pub fn rounded(&self, precision: u32) -> Self {
        Self { re: self.re.rounded(precision), im: self.im.rounded(precision) }
    }

    /// |Re z| + |Im z|, which bounds |z|.
    pub fn size(&self) -> Interval {
        self.re.abs() + self.im.abs()
    }

    pub fn modulus(&self) -> Result<Interval> {
        Self { re: self.re.abs(), im: self.im.abs() }.norm()?.sqrt()
    }

    pub fn exponential(&self) -> Result<Self> {
        let (im, re) = self.im.sin_cos();
        Self { re, im }.scaled(&self.re.exp()?)
    }

    /// The principal logarithm, by the tangent of half the argument.
    pub fn logarithm(&self) -> Result<Self> {
        let modulus = self.modulus()?;
        let half = self.im.divided_by(&(&modulus + &self.re))?.atan();
        Ok(Self { re: modulus.ln()?, im: half.times_power_of_two(1) })
    }
}
