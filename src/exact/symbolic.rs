//! A model's formula evaluated exactly, with what is transcendental kept as an indeterminate.
//!
//! Equal results prove equal values; unequal results prove nothing.

use super::Fraction;
use crate::{Error, Result, number::Number};

const MAX_SIZE: usize = 2000;

fn too_large() -> Error {
    Error::Undecided("the formula is too large for exact algebra".into())
}

#[derive(Debug, Clone)]
pub struct Symbolic {
    pub value: Fraction,
    /// The exponential of the value, if known.
    exponential: Option<Fraction>,
}

impl From<Fraction> for Symbolic {
    fn from(value: Fraction) -> Self {
        Self { value, exponential: None }
    }
}

impl Symbolic {
    /// v = ln(1/`x`).
    pub fn v_at(x: &Fraction) -> Self {
        Self { value: Fraction::variable("v"), exponential: x.recip().ok() }
    }

    fn opaque(function: &str, arguments: &[&Self]) -> Result<Self> {
        let arguments: Vec<String> =
            arguments.iter().map(|argument| format!("<{}>", argument.value)).collect();
        let name = format!("{function}{}", arguments.concat());
        if name.len() > 10 * MAX_SIZE {
            Err(too_large())
        } else {
            Ok(Fraction::variable(&name).into())
        }
    }

    /// Refuses a number that is known to lie on the cut of a logarithm or a power.
    fn off_the_cut(&self) -> Result<&Self> {
        let is_negative = self.value.as_rational().is_ok_and(|value| value < 0);
        if self.is(0) || is_negative {
            return Err(Error::Singular("a logarithm or a power of a number that is not positive"));
        }
        Ok(self)
    }

    fn combined(
        &self,
        other: &Self,
        operation: fn(&Fraction, &Fraction) -> Fraction,
    ) -> Result<Self> {
        if self.value.size().saturating_mul(other.value.size()) > 10 * MAX_SIZE {
            return Err(too_large());
        }
        let value = operation(&self.value, &other.value);
        if value.size() > MAX_SIZE || value.is_bulky() {
            return Err(too_large());
        }
        Ok(value.as_constant().map_or(value, Fraction::from).into())
    }

    fn is(&self, integer: i32) -> bool {
        self.value == Fraction::of(integer)
    }
}

impl Number for Symbolic {
    fn add(&self, other: &Self) -> Result<Self> {
        self.combined(other, |a, b| a + b)
    }

    fn mul(&self, other: &Self) -> Result<Self> {
        self.combined(other, |a, b| a * b)
    }

    fn neg(&self) -> Self {
        Self {
            value: -&self.value,
            exponential: self.exponential.as_ref().and_then(|known| known.recip().ok()),
        }
    }

    fn recip(&self) -> Result<Self> {
        self.value.recip().map(Self::from).map_err(|_| Error::Singular("a division by zero"))
    }

    fn exp(&self) -> Result<Self> {
        match &self.exponential {
            Some(known) => Ok(known.clone().into()),
            None if self.is(0) => Ok(Fraction::of(1).into()),
            None => Self::opaque("exp", &[self]),
        }
    }

    fn exp_m1(&self) -> Result<Self> {
        self.exp()?.add(&Fraction::of(-1).into())
    }

    fn ln(&self) -> Result<Self> {
        if self.is(1) {
            Ok(Fraction::default().into())
        } else {
            Self::opaque("ln", &[self.off_the_cut()?])
        }
    }

    fn pow(&self, exponent: &Self) -> Result<Self> {
        if self.is(1) {
            Ok(self.clone())
        } else {
            Self::opaque("pow", &[self.off_the_cut()?, exponent])
        }
    }

    fn tanh(&self) -> Result<Self> {
        if self.is(0) { Ok(self.clone()) } else { Self::opaque("tanh", &[self]) }
    }

    fn bessel_clifford(&self, order: usize) -> Result<Self> {
        if self.is(0) && order < 2 {
            return Ok(Fraction::of(1).into());
        }
        Self::opaque(&format!("bessel{order}"), &[self])
    }

    fn pi_like(&self) -> Result<Self> {
        Ok(Fraction::variable("pi").into())
    }
}
