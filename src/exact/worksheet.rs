//! Printed equations, read as text and turned into rational functions.
//!
//! Every operator in the paper commutes with rescaling x, so it acts on a function of
//! v = ln(1/x) by multiplying its Laplace transform. A function is therefore written as a name,
//! such as `F`, and an expression that is linear in it as a power of x times that multiplier. Two
//! expressions agree for every admissible function exactly when they agree as rational functions.
//!
//! | Text | Meaning |
//! |---|---|
//! | `dx(e)`, `dv(e)` | the derivative in x, in v |
//! | `int(k, e)` | the integral over x < z < 1 of k(x, z) e(z) dz |
//! | `conv(k, e)` | the integral over 0 < w < v of k(v - w) e(w) dw |
//! | `plus(e)` | the integral over x < z < 1 of (e(z) - e(x)) dz / (z - x) |
//! | `atc(e)`, `atb(e)` | e at `etac` x, at `etab` x; this brings in the shifts `Tc`, `Tb` |
//! | `ln`, `exp`, `sin`, `cos` | as far as the paper uses them; `omega` is sqrt(7)/2, `iomega` is i times it |
//! | `K` | inside `int`, an arbitrary function of x/z |
//! | `S1` | the harmonic sum S1(s), as an indeterminate |
//!
//! An undefined expression is refused, even if it is then multiplied by zero.

use super::{
    Distribution, Fraction, Step,
    distribution::{DELTA, GROWTH, ROTATION},
    surd::Surd,
};
use crate::{
    formula::{Algebra, parse},
    paper::{Filter, Operator},
};
use rug::Rational;
use std::collections::BTreeMap;

/// -ln(1 - x/z).
const LOG_KERNEL: &str = "ln(z/(z-x))";
const MAX_POWER: i32 = 64;
const SQUARED_DELTA: &str = "a product of deltas is undefined";

#[derive(Debug, Clone, Default)]
pub struct Worksheet {
    names: BTreeMap<String, Fraction>,
    /// Every derivative formed so far.
    derivatives: Vec<Fraction>,
}

fn variable(name: &str) -> Fraction {
    Fraction::variable(name)
}

/// z = x e^v, where inside an integral v stands for ln(z/x).
fn z() -> Fraction {
    &variable("x") * &Fraction::power_of(GROWTH, 2)
}

fn exp(argument: &Fraction) -> Step<Fraction> {
    let rate = argument.over(&variable("v"))?.as_constant().and_then(|rate| rate.as_halves());
    let (p, q) = rate.ok_or("the exponent is no half-integer of Q(sqrt -7) times v")?;
    Ok(&Fraction::power_of(GROWTH, p) * &Fraction::power_of(ROTATION, q))
}

/// The logarithm of a product of powers of x, z, z - x and 1 - x.
fn ln(argument: &Fraction) -> Step<Fraction> {
    let one = Fraction::of(1);
    let (gap, rest) = (&one - &Fraction::power_of(GROWTH, -2), &one - &variable("x"));
    for (k, l) in [(0, 0), (1, 0), (-1, 0), (0, 1), (0, -1)] {
        if let Some((coefficient, mut powers)) =
            (&(argument * &gap.power(-k)?) * &rest.power(-l)?).as_term()
        {
            let [i, j] = ["x", GROWTH].map(|name| powers.remove(name).unwrap_or(0));
            if coefficient == Surd::of(1) && powers.is_empty() {
                let parts =
                    [((i, 1), "ln x"), ((j, 2), "v"), ((-k, 1), LOG_KERNEL), ((l, 1), "ln(1-x)")];
                return Ok(parts.iter().fold(Fraction::default(), |sum, &(n, name)| {
                    &sum + &(&Fraction::of(n) * &variable(name))
                }));
            }
        }
    }
    Err("the logarithm is of no product of x, z, z - x and 1 - x".into())
}

/// The Laplace transform of a kernel in v, with whatever does not depend on v as a constant.
fn transform(kernel: &Fraction) -> Step<Fraction> {
    let mut terms = vec![(Vec::new(), kernel.clone())];
    for name in [GROWTH, ROTATION, "v", DELTA, LOG_KERNEL, "K"] {
        for (powers, part) in std::mem::take(&mut terms) {
            terms.extend(
                part.by_powers_of(name)?
                    .into_iter()
                    .map(|(n, part)| ([&powers[..], &[n]].concat(), part)),
            );
        }
    }
    terms.iter().try_fold(Fraction::default(), |sum, (powers, constant)| {
        let transform = match powers[..] {
            [p, q, n, delta, 0, 0] => {
                let factors = [(GROWTH, p), (ROTATION, q), ("v", n), (DELTA, delta)];
                let function = factors.iter().fold(Fraction::of(1), |product, &(name, n)| {
                    &product * &Fraction::power_of(name, n)
                });
                Distribution::from_function(&function)?.laplace()?
            }
            // -ln(1 - e^-v) is the sum of e^(-n v)/n, whose transform is S1(s)/s.
            // A factor e^(-m v) moves s to s + m, and S1(s + 1) = S1(s) + 1/(s + 1).
            [p, 0, 0, 0, 1, 0] if p <= 0 && p % 2 == 0 => {
                let pole = |m: i32| (&variable("s") + &Fraction::of(m)).recip();
                let sum =
                    (1..=-p / 2).try_fold(variable("S1"), |sum, m| Step::Ok(&sum + &pole(m)?))?;
                &sum * &pole(-p / 2)?
            }
            [p, q, 0, 0, 0, 1] => variable(&format!("K(s - {})", Surd::halves(p, q))),
            _ => return Err("the kernel has no known transform".into()),
        };
        Ok(&sum + &(&transform * constant))
    })
}

/// Checks that `function` has no logarithm of x left, which the rules below do not cover.
fn covariant(function: &Fraction) -> Step<&Fraction> {
    let free = ["ln x", "ln(1-x)", "v", GROWTH, ROTATION]
        .iter()
        .all(|name| function.derivative(name).is_zero());
    free.then_some(function).ok_or_else(|| "not a power of x times a convolution".into())
}

/// Checks that one may divide by `value`, or raise it to a power that is not positive.
fn invertible(value: &Fraction) -> Step<&Fraction> {
    if has_delta(value) {
        return Err("a division by delta is undefined".into());
    }
    // omega is kept as an indeterminate, which would hide a zero such as omega² - 7/4.
    let mut even_and_odd = [Fraction::default(), Fraction::default()];
    for (n, part) in value.numerator().by_powers_of("omega") {
        let sum = &mut even_and_odd[n.rem_euclid(2) as usize];
        *sum = &*sum + &(&Fraction::from(part) * &Fraction::of((7, 4)).power(n.div_euclid(2))?);
    }
    if even_and_odd.iter().all(Fraction::is_zero) {
        return Err("a division by zero, or 0^0, is undefined".into());
    }
    Ok(value)
}

fn has_delta(value: &Fraction) -> bool {
    value.numerator().terms().any(|(monomial, _)| monomial.contains_key(DELTA))
}

impl Worksheet {
    /// A sheet with these definitions, each of which may use those before it.
    pub fn with(definitions: &[(&str, &str)]) -> Step<Self> {
        let mut sheet = Self::default();
        definitions.iter().try_for_each(|(name, text)| sheet.define(name, text))?;
        Ok(sheet)
    }

    pub fn define(&mut self, name: &str, text: &str) -> Step<()> {
        let value = self.value(text)?;
        self.set(name, value);
        Ok(())
    }

    pub fn set(&mut self, name: &str, value: Fraction) {
        self.names.insert(name.to_owned(), value);
    }

    pub fn value(&mut self, text: &str) -> Step<Fraction> {
        parse(text, self)
    }

    pub fn equal(&mut self, left: &str, right: &str) -> Step<bool> {
        Ok(self.value(left)? == self.value(right)?)
    }

    pub fn distribution(&mut self, text: &str) -> Step<Distribution> {
        Distribution::from_function(&self.value(text)?)
    }

    /// What the numerics compute for `operator`, in terms of `F` and `inverse_a*D`.
    pub fn operator(&mut self, operator: &Operator) -> Step<Fraction> {
        let filter = |filter: &Filter| {
            let [[l0, l1], [m0, m1]] =
                [filter.local, filter.memory].map(|pair| pair.map(|ratio| ratio.exact()));
            format!(
                "({l0} + {l1}*s + ({m0} + {m1}*s)/({} + {}*s + s^2))",
                operator.denominator[0], operator.denominator[1]
            )
        };
        let [evolution, f2, harmonic] =
            [&operator.on_evolution, &operator.on_f2, &operator.under_harmonic].map(filter);
        self.value(&format!("{evolution}*inverse_a*D + {f2}*F + S1*{harmonic}*F"))
    }

    /// The highest derivative of the function `name` that the sheet has formed, integrals taken off.
    ///
    /// Taking d/dv as s leaves out no boundary term, and no delta at a join, if the derivatives
    /// below this one vanish at x = 1 and are continuous.
    pub fn derivatives_needed(&self, name: &str) -> Step<i32> {
        let degrees = self
            .derivatives
            .iter()
            .map(|formed| Ok(formed.coefficient(name, 1)?.degree("s").unwrap_or(0)));
        degrees.into_iter().try_fold(0, |highest, degree: Step<i32>| Ok(highest.max(degree?)))
    }

    fn dx(&mut self, function: &Fraction) -> Step<Fraction> {
        let slope = &covariant(function)?.derivative("x")
            - &(function * &variable("s")).over(&variable("x"))?;
        self.derivatives.push(slope.clone());
        Ok(slope)
    }

    fn int(kernel: &Fraction, function: &Fraction) -> Step<Fraction> {
        transform(&(&(kernel * &z()) * &covariant(function)?.substitute("x", &z())?))
    }
}

impl Algebra for Worksheet {
    type Value = Fraction;

    fn number(&mut self, value: &Rational) -> Fraction {
        Fraction::of(value)
    }

    fn name(&mut self, name: &str) -> Step<Fraction> {
        Ok(match (self.names.get(name), name) {
            (Some(value), _) => value.clone(),
            (None, "z") => z(),
            (None, "iomega") => Surd::halves(0, 1).into(),
            (None, "delta_prime") => Fraction::power_of(DELTA, 2),
            (None, _) => variable(name),
        })
    }

    fn binary(&mut self, operator: char, left: Fraction, right: Fraction) -> Step<Fraction> {
        match operator {
            '+' => Ok(&left + &right),
            '-' => Ok(&left - &right),
            '*' if has_delta(&left) && has_delta(&right) => Err(SQUARED_DELTA.into()),
            '*' => Ok(&left * &right),
            '/' => left.over(invertible(&right)?),
            _ => match right.as_constant().and_then(|exponent| exponent.as_integer()) {
                Some(2..) if has_delta(&left) => Err(SQUARED_DELTA.into()),
                Some(n @ 1..=MAX_POWER) => left.power(n),
                Some(n) if n.abs() <= MAX_POWER => invertible(&left)?.power(n),
                _ => exp(&(&ln(&left)? * &right)),
            },
        }
    }

    fn call(&mut self, function: &str, arguments: Vec<Fraction>) -> Step<Fraction> {
        let x = variable("x");
        match (function, &arguments[..]) {
            ("ln", [argument]) => ln(argument),
            ("exp", [argument]) => exp(argument),
            ("sin" | "cos", [angle]) => {
                let i_omega = Fraction::from(Surd::halves(0, 1));
                let turn = exp(&(&angle.over(&variable("omega"))? * &i_omega))?;
                let (half, back) = (Fraction::of((1, 2)), turn.recip()?);
                match function {
                    "cos" => Ok(&half * &(&turn + &back)),
                    _ => (&(&half * &variable("omega")) * &(&turn - &back)).over(&i_omega),
                }
            }
            ("dx", [function]) => self.dx(function),
            ("dv", [function]) => Ok(-&(&x * &self.dx(function)?)),
            ("int", [kernel, function]) => Self::int(kernel, function),
            ("conv", [kernel, function]) => Self::int(&kernel.over(&z())?, function),
            // By parts, for a function that vanishes at x = 1.
            ("plus", [function]) => {
                let rest = Self::int(&ln(&(&z() - &x))?, &self.dx(function)?)?;
                Ok(-&(&(function * &ln(&(&Fraction::of(1) - &x))?) + &rest))
            }
            ("atc" | "atb", [shifted]) => {
                let [eta, shift] =
                    ["eta", "T"].map(|name| self.name(&format!("{name}{}", &function[2..])));
                Ok(&covariant(shifted)?.substitute("x", &(&eta? * &x))? * &shift?)
            }
            _ => Err(format!("unknown function {function}")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_undefined_is_refused_wherever_it_stands() {
        let undefined = [
            "0/0",
            "1/0",
            "0^0",
            "(x - x)^0",
            "0^-1",
            "0^(-1/2)",
            "0^x",
            "ln(0)",
            "ln(x - x)",
            "ln(-1)",
            "1/(x - x)",
            "(x - x)/(x - x)",
            "1/(x/x - 1)",
            "1/(ln(x) + ln(1/x))",
            "1/(iomega^2 + 7/4)",
            "1/(omega^2 - 7/4)",
            "(omega - 7/4/omega)^0",
            "1/(sin(omega*v)^2 + cos(omega*v)^2 - 1)",
            "delta*delta",
            "delta^2",
            "1/delta",
        ];
        for text in undefined {
            for around in ["@", "0*(@)", "(@)*0", "(@) - (@)", "(@)^0", "1^(@)", "dx(@)"] {
                let text = around.replace('@', text);
                assert!(Worksheet::default().value(&text).is_err(), "{text}");
            }
        }
    }

    #[test]
    fn what_is_defined_near_zero_is_not() {
        for (text, value) in [("0/x", "0"), ("0^2", "0"), ("x^0", "1"), ("0/(omega - 1)", "0")] {
            assert_eq!(Worksheet::default().equal(text, value), Ok(true), "{text}");
        }
    }

    #[test]
    fn no_value_is_put_in_at_a_pole() {
        let at_zero = |text| Worksheet::default().value(text)?.substitute("y", &Fraction::of(0));
        assert_eq!(at_zero("1 + y"), Ok(Fraction::of(1)));
        assert!(at_zero("1/y").is_err() && at_zero("1/(y + y^2)").is_err());
        assert!(Fraction::of(0).power(0).is_err());
    }
}
