//! Rational functions. A denominator is kept as a product, so that sums share its factors; nothing
//! is cancelled, and equality is decided by whether a difference has the numerator zero.
//! What is undefined, a division by zero or 0^0, is refused where it arises.

use super::{
    Step,
    polynomial::{Monomial, Polynomial},
    surd::Surd,
};
use rug::Rational;
use std::{collections::BTreeMap, fmt, ops};

#[derive(Debug, Clone, Default)]
pub struct Fraction {
    numerator: Polynomial,
    /// Factors, none of them zero, with their multiplicities.
    denominator: BTreeMap<Polynomial, u32>,
}

impl From<Polynomial> for Fraction {
    fn from(numerator: Polynomial) -> Self {
        Self { numerator, denominator: BTreeMap::new() }
    }
}

impl From<Surd> for Fraction {
    fn from(value: Surd) -> Self {
        Polynomial::constant(value).into()
    }
}

impl Fraction {
    pub fn of(value: impl Into<Rational>) -> Self {
        Surd::of(value).into()
    }

    pub fn power_of(name: &str, n: i32) -> Self {
        Polynomial::term(Surd::of(1), [(name.to_owned(), n)].into()).into()
    }

    pub fn variable(name: &str) -> Self {
        Self::power_of(name, 1)
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// A bound on the number of terms once the denominator is multiplied out.
    pub fn size(&self) -> usize {
        let factors =
            self.denominator.iter().map(|(factor, &n)| factor.terms().len().saturating_pow(n));
        factors.fold(1, usize::saturating_mul).saturating_add(self.numerator.terms().len())
    }

    /// Whether an exponent or a coefficient has grown past all use.
    pub fn is_bulky(&self) -> bool {
        self.numerator.terms().any(|(monomial, c)| {
            let bits =
                c.rational.numer().significant_bits() + c.rational.denom().significant_bits();
            bits > 100_000 || monomial.values().any(|n| n.abs() > 10_000)
        })
    }

    pub fn numerator(&self) -> &Polynomial {
        &self.numerator
    }

    /// A numerator and a denominator.
    pub fn parts(&self) -> (&Polynomial, Polynomial) {
        let one = Polynomial::constant(Surd::of(1));
        (
            &self.numerator,
            self.denominator.iter().fold(one, |product, (factor, &n)| &product * &factor.power(n)),
        )
    }

    pub fn recip(&self) -> Step<Self> {
        let scale = self.numerator.first_term_inverse().ok_or("division by zero")?;
        let factor = &self.numerator * &scale;
        let is_sum = factor.terms().len() > 1;
        let denominator = is_sum.then_some((factor, 1)).into_iter().collect();
        Ok(Self { numerator: &self.parts().1 * &scale, denominator })
    }

    pub fn over(&self, other: &Self) -> Step<Self> {
        Ok(self * &other.recip()?)
    }

    pub fn power(&self, n: i32) -> Step<Self> {
        if n == 0 && self.is_zero() {
            return Err("0^0 is undefined".into());
        }
        let base = if n < 0 { self.recip()? } else { self.clone() };
        Ok((0..n.abs()).fold(Self::of(1), |product, _| &product * &base))
    }

    /// The coefficient and monomial, if this is a single term.
    pub fn as_term(&self) -> Option<(Surd, Monomial)> {
        if self.is_zero() {
            return Some(Default::default());
        }
        let (numerator, denominator) = self.parts();
        let candidates = numerator * &denominator.first_term_inverse()?;
        let fits = |(monomial, c): &(&Monomial, &Surd)| {
            &Polynomial::term((*c).clone(), (*monomial).clone()) * &denominator == *numerator
        };
        candidates.terms().find(fits).map(|(monomial, c)| (c.clone(), monomial.clone()))
    }

    pub fn as_constant(&self) -> Option<Surd> {
        self.as_term().filter(|(_, monomial)| monomial.is_empty()).map(|(value, _)| value)
    }

    pub fn as_rational(&self) -> Step<Rational> {
        let value = self.as_constant().filter(|value| value.radical == 0);
        value.map(|value| value.rational).ok_or_else(|| "not a rational number".into())
    }

    /// The coefficient of each power of `name`, which no denominator may hold.
    pub fn by_powers_of(&self, name: &str) -> Step<BTreeMap<i32, Self>> {
        if self.denominator.keys().any(|factor| !factor.derivative(name).is_zero()) {
            return Err(format!("{name} is in a denominator"));
        }
        let part = |(n, numerator)| (n, Self { numerator, denominator: self.denominator.clone() });
        Ok(self.numerator.by_powers_of(name).into_iter().map(part).collect())
    }

    pub fn coefficient(&self, name: &str, n: i32) -> Step<Self> {
        Ok(self.by_powers_of(name)?.remove(&n).unwrap_or_default())
    }

    /// The power of `name` with which this grows; none for zero.
    pub fn degree(&self, name: &str) -> Option<i32> {
        let top = |polynomial: &Polynomial| polynomial.by_powers_of(name).into_keys().next_back();
        Some(top(&self.numerator)? - top(&self.parts().1)?)
    }

    /// Whether, multiplied out, the numerator and denominator have no negative coefficient and
    /// neither is zero; then this is positive wherever all its variables are.
    pub fn is_plainly_positive(&self) -> bool {
        let (numerator, denominator) = self.parts();
        !self.is_zero()
            && numerator
                .terms()
                .chain(denominator.terms())
                .all(|(_, c)| c.radical == 0 && c.rational > 0)
    }

    pub fn substitute(&self, name: &str, value: &Self) -> Step<Self> {
        let replaced = |polynomial: &Polynomial| {
            let mut parts = polynomial.by_powers_of(name).into_iter();
            parts.try_fold(Self::default(), |sum, (n, part)| {
                let power = if n == 0 { Self::of(1) } else { value.power(n)? };
                Step::Ok(&sum + &(&Self::from(part) * &power))
            })
        };
        let divide = |result: Self, (factor, &n): (&Polynomial, &u32)| {
            Ok(&result * &replaced(factor)?.power(-(n as i32))?)
        };
        self.denominator.iter().try_fold(replaced(&self.numerator)?, divide)
    }

    /// The limit as `name` tends to zero, if it is finite.
    pub fn at_zero(&self, name: &str) -> Step<Self> {
        let (numerator, denominator) = self.parts();
        let (order, leading) =
            denominator.by_powers_of(name).pop_first().ok_or("division by zero")?;
        match numerator.by_powers_of(name).pop_first() {
            Some((own, _)) if own < order => Err("the limit is infinite".into()),
            Some((own, part)) if own == order => Self::from(part).over(&leading.into()),
            _ => Ok(Self::default()),
        }
    }

    pub fn derivative(&self, name: &str) -> Self {
        let mut slope = Self {
            numerator: self.numerator.derivative(name),
            denominator: self.denominator.clone(),
        };
        for (factor, &n) in &self.denominator {
            let logarithmic = Self {
                numerator: factor.derivative(name),
                denominator: [(factor.clone(), 1)].into(),
            };
            slope = &slope - &(&(self * &logarithmic) * &Self::of(n));
        }
        slope
    }
}

impl PartialEq for Fraction {
    fn eq(&self, other: &Self) -> bool {
        (self - other).is_zero()
    }
}

impl ops::Add for &Fraction {
    type Output = Fraction;

    fn add(self, other: Self) -> Fraction {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other.clone() } else { self.clone() };
        }
        let mut denominator = self.denominator.clone();
        for (factor, &n) in &other.denominator {
            denominator.entry(factor.clone()).and_modify(|own| *own = n.max(*own)).or_insert(n);
        }
        let extended = |part: &Fraction| {
            let missing = denominator
                .iter()
                .map(|(factor, n)| factor.power(n - part.denominator.get(factor).unwrap_or(&0)));
            missing.fold(part.numerator.clone(), |product, factor| &product * &factor)
        };
        Fraction { numerator: &extended(self) + &extended(other), denominator }
    }
}

impl ops::Sub for &Fraction {
    type Output = Fraction;

    fn sub(self, other: Self) -> Fraction {
        self + &-other
    }
}

impl ops::Neg for &Fraction {
    type Output = Fraction;

    fn neg(self) -> Fraction {
        self * &Fraction::of(-1)
    }
}

impl ops::Mul for &Fraction {
    type Output = Fraction;

    #[expect(clippy::suspicious_arithmetic_impl, reason = "exponents add")]
    fn mul(self, other: Self) -> Fraction {
        let mut denominator = self.denominator.clone();
        other
            .denominator
            .iter()
            .for_each(|(factor, n)| *denominator.entry(factor.clone()).or_insert(0) += n);
        Fraction { numerator: &self.numerator * &other.numerator, denominator }
    }
}

impl fmt::Display for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.as_term() {
            Some((coefficient, monomial)) => {
                write!(f, "{}", Polynomial::term(coefficient, monomial))
            }
            None if self.denominator.is_empty() => write!(f, "{}", self.numerator),
            None => write!(f, "({}) / ({})", self.numerator, self.parts().1),
        }
    }
}
