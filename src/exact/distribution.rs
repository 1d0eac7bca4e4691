//! Causal distributions in v: derivatives of delta, and exponential polynomials for v > 0.

use super::{Fraction, Step, polynomial::Polynomial, surd::Surd};
use rug::{Integer, Rational};
use std::{collections::BTreeMap, fmt, ops};

/// In a `Fraction`, these indeterminates stand for e^(v/2) and e^(sqrt(-7) v/2).
pub const GROWTH: &str = "e^(v/2)";
pub const ROTATION: &str = "e^(i omega v)";
/// And delta^(n + 1) stands for the n-th derivative of delta.
pub const DELTA: &str = "delta";

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Element {
    Delta(u32),
    /// v^n/n! e^(rate v).
    Exponential(u32, Surd),
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Distribution(BTreeMap<Element, Surd>);

fn factorial(n: u32) -> Rational {
    Integer::from(Integer::factorial(n)).into()
}

impl Distribution {
    fn of(element: Element) -> Self {
        Self([(element, Surd::of(1))].into())
    }

    pub fn delta() -> Self {
        Self::of(Element::Delta(0))
    }

    pub fn scaled(&self, factor: &Surd) -> Self {
        let terms = self.0.iter().map(|(element, c)| (element.clone(), c * factor));
        Self(terms.filter(|(_, c)| !c.is_zero()).collect())
    }

    /// Reads a function of v as a worksheet writes it.
    pub fn from_function(function: &Fraction) -> Step<Self> {
        let (numerator, denominator) = function.parts();
        if denominator != Polynomial::constant(Surd::of(1)) {
            return Err("not an exponential polynomial".into());
        }
        let mut sum = Self::default();
        for (monomial, coefficient) in numerator.terms() {
            let mut rest = monomial.clone();
            let [delta, n, p, q] =
                [DELTA, "v", GROWTH, ROTATION].map(|name| rest.remove(name).unwrap_or(0));
            let term = match (delta, u32::try_from(n)) {
                (0, Ok(n)) if rest.is_empty() => {
                    Self::of(Element::Exponential(n, Surd::halves(p, q)))
                        .scaled(&Surd::of(factorial(n)))
                }
                (1.., _) if monomial.len() == 1 => Self::of(Element::Delta(delta as u32 - 1)),
                _ => return Err("not an exponential polynomial".into()),
            };
            sum = &sum + &term.scaled(coefficient);
        }
        Ok(sum)
    }

    /// The derivative as a distribution: a jump at v = 0 gives a delta.
    pub fn derivative(&self) -> Self {
        self.map(|element| match element {
            Element::Delta(n) => Self::of(Element::Delta(n + 1)),
            Element::Exponential(n, rate) => {
                let lower = n
                    .checked_sub(1)
                    .map_or(Element::Delta(0), |n| Element::Exponential(n, rate.clone()));
                &Self::of(element.clone()).scaled(rate) + &Self::of(lower)
            }
        })
    }

    fn map(&self, image: impl Fn(&Element) -> Self) -> Self {
        self.0.iter().fold(Self::default(), |sum, (element, c)| &sum + &image(element).scaled(c))
    }

    /// The integral of self(w) e^(`rate` (v - w)) over 0 <= w <= v, by parts; no transform is used.
    fn smoothed(&self, rate: &Surd) -> Self {
        let exponential = Self::of(Element::Exponential(0, rate.clone()));
        self.map(|element| match element {
            Element::Delta(n) => (0..*n).fold(exponential.clone(), |result, _| result.derivative()),
            Element::Exponential(n, own) => match (own + &-rate).recip() {
                None => Self::of(Element::Exponential(n + 1, own.clone())),
                Some(inverse) => {
                    let lower = n
                        .checked_sub(1)
                        .map(|n| Self::of(Element::Exponential(n, own.clone())).smoothed(rate));
                    (&Self::of(element.clone())
                        + &lower.unwrap_or_else(|| exponential.clone()).scaled(&Surd::of(-1)))
                        .scaled(&inverse)
                }
            },
        })
    }

    pub fn convolved(&self, other: &Self) -> Self {
        other.map(|element| match element {
            Element::Delta(n) => (0..*n).fold(self.clone(), |result, _| result.derivative()),
            Element::Exponential(n, rate) => {
                (0..=*n).fold(self.clone(), |result, _| result.smoothed(rate))
            }
        })
    }

    /// The Laplace transform, in the indeterminate s.
    pub fn laplace(&self) -> Step<Fraction> {
        let s = Fraction::variable("s");
        self.0.iter().try_fold(Fraction::default(), |sum, (element, c)| {
            let transform = match element {
                Element::Delta(n) => s.power(*n as i32)?,
                Element::Exponential(n, rate) => {
                    (&s - &rate.clone().into()).power(-1 - *n as i32)?
                }
            };
            Ok(&sum + &(&transform * &c.clone().into()))
        })
    }

    /// The inverse transform by partial fractions. Poles must be small halves in Q(sqrt -7).
    pub fn inverse_laplace(transform: &Fraction) -> Step<Self> {
        let (numerator, denominator) = transform.parts();
        let lowest =
            |polynomial: &Polynomial| polynomial.by_powers_of("s").into_keys().next().unwrap_or(0);
        let base = lowest(numerator).min(lowest(&denominator));
        let (numerator, mut denominator) = (dense(numerator, base)?, dense(&denominator, base)?);

        // Divide by one linear factor at a time: (q(s)(s - root) + r)/(s - root) = q + r/(s - root).
        let (mut whole, mut poles) = (numerator, Self::default());
        let mut candidates =
            (-16..=16).flat_map(|p| (-4..=4).map(move |q| Surd::halves(p, q))).peekable();
        while denominator.len() > 1 {
            let root =
                candidates.peek().ok_or("a pole lies outside the searched part of Q(sqrt -7)")?;
            let (quotient, remainder) = divided(&denominator, root);
            if !remainder.is_zero() {
                candidates.next();
                continue;
            }
            let (rest, residue) = divided(&whole, root);
            (denominator, whole) = (quotient, rest);
            poles = (&poles + &Self::delta().scaled(&residue)).smoothed(root);
        }
        let deltas = (0..).zip(&whole).map(|(n, c)| Self::of(Element::Delta(n)).scaled(c));
        Ok(deltas
            .fold(poles, |sum, delta| &sum + &delta)
            .scaled(&denominator[0].recip().ok_or("division by zero")?))
    }
}

/// The coefficients of s^`base`, s^(`base` + 1), and so on.
fn dense(polynomial: &Polynomial, base: i32) -> Step<Vec<Surd>> {
    let mut coefficients = Vec::new();
    for (n, part) in polynomial.by_powers_of("s") {
        coefficients.resize((n - base) as usize, Surd::default());
        coefficients.push(Fraction::from(part).as_constant().ok_or("not a function of s alone")?);
    }
    Ok(coefficients)
}

/// The quotient and remainder on division by s - `root`.
fn divided(coefficients: &[Surd], root: &Surd) -> (Vec<Surd>, Surd) {
    let mut carried = Surd::default();
    let mut quotient: Vec<Surd> = Vec::new();
    for coefficient in coefficients.iter().rev() {
        carried = &(&carried * root) + coefficient;
        quotient.insert(0, carried.clone());
    }
    (quotient.into_iter().skip(1).collect(), carried)
}

impl ops::Add for &Distribution {
    type Output = Distribution;

    fn add(self, other: Self) -> Distribution {
        let mut sum = self.0.clone();
        for (element, c) in &other.0 {
            let entry = sum.entry(element.clone()).or_default();
            *entry = &*entry + c;
        }
        sum.retain(|_, c| !c.is_zero());
        Distribution(sum)
    }
}

impl fmt::Display for Distribution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let term = |(element, c): (&Element, &Surd)| match element {
            Element::Delta(n) => format!("{c} delta{}", "'".repeat(*n as usize)),
            Element::Exponential(0, rate) => format!("{c} exp({rate} v)"),
            Element::Exponential(n, rate) => format!("{c} v^{n}/{n}! exp({rate} v)"),
        };
        f.write_str(&self.0.iter().map(term).collect::<Vec<_>>().join(" + ").replace("+ -", "- "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    fn distribution() -> impl Strategy<Value = Distribution> {
        let element = prop_oneof![
            (0..3u32).prop_map(Element::Delta),
            (0..2u32, -3..2, -1..2)
                .prop_map(|(n, p, q)| Element::Exponential(n, Surd::halves(p, q))),
        ];
        let term = (element, 1..5, -2..3)
            .prop_map(|(element, p, q)| Distribution::of(element).scaled(&Surd::halves(p, q)));
        prop::collection::vec(term, 1..4)
            .prop_map(|terms| terms.iter().fold(Distribution::default(), |sum, term| &sum + term))
    }

    proptest! {
        #![proptest_config(crate::testing::config(64))]

        #[test]
        fn convolution_in_v_is_the_product_in_s(a in distribution(), b in distribution()) {
            prop_assert_eq!(a.convolved(&b).laplace().unwrap(), &a.laplace().unwrap() * &b.laplace().unwrap());
        }

        #[test]
        fn partial_fractions_undo_the_transform(a in distribution()) {
            prop_assert_eq!(Distribution::inverse_laplace(&a.laplace().unwrap()).unwrap(), a);
        }
    }
}
