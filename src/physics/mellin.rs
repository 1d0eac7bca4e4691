//! The Mellin transform of a sum of terms x^k ln^m x ln^n(1 - x), and of plus-distributions, as a
//! formula in the harmonic sums. A factor x^k moves N by k, and ln x is a derivative in N.

use crate::formula::{Algebra, parse};
use rug::Rational;
use std::{collections::BTreeMap, ops::RangeInclusive};

/// The k for which sums at N + k are defined.
const SHIFTS: RangeInclusive<i32> = -1..=4;

/// How a term behaves at x = 1.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    #[default]
    Integrable,
    /// With a factor 1/(1 - x), as a plus-distribution.
    Plus,
    Delta,
}

/// The powers of x, ln x and ln(1 - x).
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Term {
    kind: Kind,
    x: i32,
    l0: u32,
    l1: u32,
}

type Sum = BTreeMap<Term, Rational>;

/// N times the moment of L0^m L1^n. It is the m-th derivative in N and the n-th in b of Euler's
/// B(N, 1 + b), at b = 0. `#` stands for the name of the shift of N.
fn moment_times_n(l0: u32, l1: u32) -> &'static str {
    match (l0, l1) {
        (0, 0) => "1",
        (1, 0) => "-z#",
        (2, 0) => "2*z#^2",
        (3, 0) => "-6*z#^3",
        (4, 0) => "24*z#^4",
        (0, 1) => "-S1#",
        (0, 2) => "S1#^2 + S2#",
        (0, 3) => "-(S1#^3 + 3*S1#*S2# + 2*S3#)",
        (0, 4) => "S1#^4 + 6*S1#^2*S2# + 3*S2#^2 + 8*S1#*S3# + 6*S4#",
        (1, 1) => "z#*S1# - (zeta2 - S2#)",
        (2, 1) => "2*(zeta3 - S3# + z#*(zeta2 - S2# - z#*S1#))",
        (1, 2) => "2*(S1#*(zeta2 - S2#) + zeta3 - S3#) - z#*(S1#^2 + S2#)",
        _ => unreachable!("no kernel has this term"),
    }
}

/// The moment of L0^m [L1^n/(1 - x)]_+, with `#` for N - 1.
fn moment_of_plus(l0: u32, l1: u32) -> String {
    match (l0, l1) {
        (0, n) => format!("({})/{}", moment_times_n(0, n + 1), n + 1),
        (1, 0) => "S2# - zeta2".into(),
        (2, 0) => "2*(zeta3 - S3#)".into(),
        _ => unreachable!("no kernel has this term"),
    }
}

/// What ends the names of functions of N + `shift`.
fn suffix(shift: i32) -> String {
    match shift {
        0 => String::new(),
        ..0 => format!("_less{}", -shift),
        _ => format!("_plus{shift}"),
    }
}

/// For each shift k: `ratio`, which is N/(N + k), and z and the sums at N + k.
pub fn shifted_arguments() -> Vec<(String, String)> {
    let mut definitions = vec![("ratio".to_owned(), "1".to_owned())];
    for shift in SHIFTS.filter(|&shift| shift != 0) {
        let here = suffix(shift);
        let nearer = suffix(shift - shift.signum());
        definitions.push((format!("ratio{here}"), format!("1/(1 + ({shift})*z)")));
        definitions.push((format!("z{here}"), format!("z*ratio{here}")));
        for k in 1..=super::harmonic_sums::MAX_WEIGHT {
            let step = if shift > 0 { format!("+ z{here}") } else { format!("- z{nearer}") };
            definitions.push((format!("S{k}{here}"), format!("S{k}{nearer} {step}^{k}")));
        }
    }
    definitions
}

/// Defines `name` as the moment of `in_x`, and `N_name` as N times that of its integrable part.
pub fn transformed(name: &str, in_x: &str, flavours: usize) -> [(String, String); 2] {
    let sum = parse(in_x, &mut Expansion { flavours }).expect("a valid built-in formula");
    let mut by_shift: BTreeMap<i32, Vec<String>> = BTreeMap::new();
    let mut whole = format!("z*N_{name}");
    for (Term { kind, x, l0, l1 }, coefficient) in sum {
        let term = |moment: &str, shift| {
            format!("({coefficient})*({})", moment.replace('#', &suffix(shift)))
        };
        match kind {
            Kind::Integrable => {
                by_shift.entry(x).or_default().push(term(moment_times_n(l0, l1), x))
            }
            Kind::Plus => whole += &format!(" + {}", term(&moment_of_plus(l0, l1), x - 1)),
            Kind::Delta => whole += &format!(" + ({coefficient})"),
        }
    }
    let part = |(shift, terms): (i32, Vec<String>)| {
        format!("ratio{}*({})", suffix(shift), terms.join(" + "))
    };
    let integrable: Vec<String> = by_shift.into_iter().map(part).collect();
    [(format!("N_{name}"), integrable.join(" + ")), (name.into(), whole)]
}

/// Multiplies a formula out.
struct Expansion {
    flavours: usize,
}

fn single(term: Term, coefficient: impl Into<Rational>) -> Sum {
    Sum::from([(term, coefficient.into())])
}

fn product(left: &Sum, right: &Sum) -> Sum {
    let mut sum = Sum::new();
    for (first, factor) in left {
        for (second, other) in right {
            assert!(
                first.kind.min(second.kind) == Kind::Integrable,
                "distributions do not multiply"
            );
            let term = Term {
                kind: first.kind.max(second.kind),
                x: first.x + second.x,
                l0: first.l0 + second.l0,
                l1: first.l1 + second.l1,
            };
            *sum.entry(term).or_default() += Rational::from(factor * other);
        }
    }
    sum
}

impl Algebra for Expansion {
    type Value = Sum;

    fn number(&mut self, value: &Rational) -> Sum {
        single(Term::default(), value)
    }

    fn name(&mut self, name: &str) -> Result<Sum, String> {
        let one = Term::default();
        let plus = name.strip_prefix('D').and_then(|power| power.parse().ok());
        Ok(match (name, plus) {
            ("nf", _) => single(one, self.flavours),
            ("x", _) => single(Term { x: 1, ..one }, 1),
            ("x1", _) => parse("1 - x", self)?,
            ("L0", _) => single(Term { l0: 1, ..one }, 1),
            ("L1", _) => single(Term { l1: 1, ..one }, 1),
            ("delta", _) => single(Term { kind: Kind::Delta, ..one }, 1),
            (_, Some(l1)) => single(Term { kind: Kind::Plus, l1, ..one }, 1),
            _ => return Err(format!("unknown name '{name}'")),
        })
    }

    /// One may divide by a number times a power of x, and raise to a whole number.
    fn binary(&mut self, operator: char, mut left: Sum, right: Sum) -> Result<Sum, String> {
        let one = Term::default();
        let only = right.first_key_value().filter(|_| right.len() == 1);
        match (operator, only) {
            ('*', _) => Ok(product(&left, &right)),
            ('+' | '-', _) => {
                for (term, coefficient) in right {
                    *left.entry(term).or_default() +=
                        if operator == '+' { coefficient } else { -coefficient };
                }
                Ok(left)
            }
            ('/', Some((&term, divisor))) if term == (Term { x: term.x, ..one }) => {
                Ok(product(&left, &single(Term { x: -term.x, ..one }, divisor.clone().recip())))
            }
            ('^', Some((&term, power))) if term == one && power.is_integer() => {
                let count = power.numer().to_u32().ok_or("a negative power")?;
                Ok((0..count).fold(single(one, 1), |all, _| product(&all, &left)))
            }
            _ => Err(format!("'{operator}' leaves the sums of terms")),
        }
    }

    fn call(&mut self, function: &str, _: Vec<Sum>) -> Result<Sum, String> {
        Err(format!("unknown function '{function}'"))
    }
}
