//! Mathematics for the report, as MathML. An equation is set from the very text that its proof reads.

use super::{markup::escaped, symbols::symbol};
use crate::{
    Error, Result,
    formula::{Algebra, parse},
};
use rug::Rational;

const FOUR_PI: &str = "<mrow><mn>4</mn><mi>π</mi></mrow>";
const ALPHA_S: &str = "<msub><mi>α</mi><mi>s</mi></msub>";
const THIN_SPACE: &str = "<mspace width=\"0.17em\"/>";
const BREAK: &str = "\n";
/// So many elements are about half of a phone's line.
const LONG: usize = 40;

/// How loosely an expression holds together, which decides its brackets.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Atom,
    Fraction,
    Product,
    /// A derivative or a shift, which would also act on a factor after it.
    Operator,
    Sum,
}

/// A run of MathML elements, with `BREAK` wherever a line may end.
struct Typeset(String, Binding);

impl Typeset {
    /// As one element, in brackets if it holds together more loosely than `loosest`.
    fn within(&self, loosest: Binding) -> String {
        let (open, close) = if self.1 > loosest { ("<mo>(</mo>", "<mo>)</mo>") } else { ("", "") };
        format!("<mrow>{open}{}{close}</mrow>", self.0.replace(BREAK, ""))
    }

    fn bare(&self) -> String {
        self.within(Binding::Sum)
    }

    /// As `within`, but a long expression stays a run that can break.
    fn breakable(&self, loosest: Binding) -> String {
        let bracket = |mark| format!("<mrow><mo minsize=\"2.5em\">{mark}</mo></mrow>");
        match self.0.matches("</m").count() > LONG {
            false => self.within(loosest),
            true if self.1 > loosest => bracket('[') + &self.0 + &bracket(']'),
            true => self.0.clone(),
        }
    }

    fn taken_at(&self, place: &str) -> String {
        format!("{}<mrow><mo>(</mo><mi>{place}</mi><mo>)</mo></mrow>", self.within(Binding::Atom))
    }
}

fn subscripted(letter: &str, subscript: &str) -> String {
    let tag = if subscript.starts_with(char::is_numeric) { "mn" } else { "mi" };
    match subscript {
        "" => format!("<mi>{letter}</mi>"),
        _ => format!("<msub><mi>{letter}</mi><{tag}>{subscript}</{tag}></msub>"),
    }
}

fn fraction(above: &str, below: &str) -> String {
    format!("<mfrac>{above}{below}</mfrac>")
}

fn integral(integrand: &str) -> Typeset {
    let sign = "<msubsup><mo>∫</mo><mi>x</mi><mn>1</mn></msubsup>";
    let measure = "<mi mathvariant=\"normal\">d</mi><mi>z</mi>";
    Typeset(format!("{sign}{integrand}{THIN_SPACE}{measure}"), Binding::Product)
}

/// Reads the notation of `exact::Worksheet`.
struct Typesetter;

impl Algebra for Typesetter {
    type Value = Typeset;

    fn number(&mut self, value: &Rational) -> Typeset {
        Typeset(format!("<mn>{value}</mn>"), Binding::Atom)
    }

    fn name(&mut self, name: &str) -> Result<Typeset, String> {
        let (markup, binding) = match name {
            "F" => (subscripted("F", "2"), Binding::Atom),
            "a" => (fraction(FOUR_PI, ALPHA_S), Binding::Fraction),
            "D" => {
                let above = format!("<mrow><mi>∂</mi>{}</mrow>", subscripted("F", "2"));
                let q2 = "<msup><mi>Q</mi><mn>2</mn></msup>";
                let below =
                    format!("<mrow><mi>∂</mi>{THIN_SPACE}<mi>ln</mi>{THIN_SPACE}{q2}</mrow>");
                (fraction(&above, &below), Binding::Fraction)
            }
            "C" => {
                let binomial = "<mfrac linethickness=\"0\"><mi>n</mi><mi>k</mi></mfrac>";
                (format!("<mrow><mo>(</mo>{binomial}<mo>)</mo></mrow>"), Binding::Atom)
            }
            _ => {
                let (letter, subscript) =
                    symbol(name).or(name.split_once('_')).unwrap_or((name, ""));
                (subscripted(letter, subscript), Binding::Atom)
            }
        };
        Ok(Typeset(markup, binding))
    }

    fn binary(&mut self, operator: char, left: Typeset, right: Typeset) -> Result<Typeset, String> {
        Ok(match operator {
            '+' | '-' => {
                let sign = if operator == '+' { "+" } else { "−" };
                let term = right.breakable(Binding::Operator);
                // The parser writes a leading sign as 0 less the rest.
                match &*left.0 {
                    "<mn>0</mn>" => {
                        Typeset(format!("<mo form=\"prefix\">{sign}</mo>{term}"), Binding::Product)
                    }
                    before => Typeset(
                        format!("{before}{BREAK}<mo form=\"infix\">{sign}</mo>{term}"),
                        Binding::Sum,
                    ),
                }
            }
            '*' => {
                let is_signed = right.0.starts_with("<mo form");
                let loosest = if is_signed { Binding::Atom } else { Binding::Operator };
                let (before, after) = (left.breakable(Binding::Product), right.breakable(loosest));
                let between =
                    if after.starts_with("<mrow><mn>") { "<mo>·</mo>" } else { THIN_SPACE };
                let binding = if right.1 == Binding::Operator { right.1 } else { Binding::Product };
                Typeset(format!("{before}{between}{after}"), binding)
            }
            '/' if left.0 == "<mn>1</mn>" && right.0 == fraction(FOUR_PI, ALPHA_S) => {
                Typeset(fraction(ALPHA_S, FOUR_PI), Binding::Fraction)
            }
            // A tall numerator reads better as a factor.
            '/' if left.0.contains("<mfrac") || left.0.contains('∫') => {
                let inverse = fraction("<mn>1</mn>", &right.bare());
                Typeset(
                    format!("{}{THIN_SPACE}{inverse}", left.breakable(Binding::Product)),
                    Binding::Product,
                )
            }
            '/' => Typeset(fraction(&left.bare(), &right.bare()), Binding::Fraction),
            _ => {
                let power = format!("<msup>{}{}</msup>", left.within(Binding::Atom), right.bare());
                Typeset(power, Binding::Fraction)
            }
        })
    }

    fn call(&mut self, function: &str, arguments: Vec<Typeset>) -> Result<Typeset, String> {
        let acting = |operator: String, on: &Typeset| {
            let is_repeated = on.1 == Binding::Operator && on.0.starts_with(&operator);
            let loosest = if is_repeated { Binding::Operator } else { Binding::Fraction };
            Typeset(operator + &on.within(loosest), Binding::Operator)
        };
        Ok(match (function, &arguments[..]) {
            ("exp", [power]) => {
                Typeset(format!("<msup><mi>e</mi>{}</msup>", power.bare()), Binding::Fraction)
            }
            ("ln" | "sin" | "cos", [argument]) => {
                let call = format!(
                    "<mi>{function}</mi><mrow><mo>(</mo>{}<mo>)</mo></mrow>",
                    argument.bare()
                );
                Typeset(call, Binding::Product)
            }
            ("dx" | "dv", [on]) => acting(subscripted("∂", &function[1..]), on),
            ("atc" | "atb", [on]) => acting(subscripted("T", &function[2..]), on),
            ("int", [kernel, on]) => integral(&format!(
                "{}{THIN_SPACE}{BREAK}{}",
                kernel.breakable(Binding::Product),
                on.taken_at("z")
            )),
            ("plus", [on]) => integral(&fraction(
                &format!("<mrow>{}<mo>−</mo>{}</mrow>", on.taken_at("z"), on.taken_at("x")),
                "<mrow><mi>z</mi><mo>−</mo><mi>x</mi></mrow>",
            )),
            ("conv", [kernel, on]) => {
                let [kernel, on] = [kernel, on].map(|part| part.breakable(Binding::Fraction));
                Typeset(format!("{kernel}<mo>∗</mo>{on}"), Binding::Operator)
            }
            ("sum", [index, to, term]) => {
                let index = index.bare();
                let sign = format!(
                    "<munderover><mo>∑</mo><mrow>{index}<mo>=</mo><mn>0</mn></mrow>{}</munderover>",
                    to.bare()
                );
                Typeset(sign + &term.within(Binding::Operator), Binding::Operator)
            }
            _ => return Err(format!("unknown function {function}")),
        })
    }
}

/// An equation on lines of its own, with its label. Browsers break no line inside a `math`
/// element, so each part gets its own.
pub fn equation([label, left, right]: [&str; 3]) -> Result<String> {
    let side = |text| {
        let typeset = parse(text, &mut Typesetter).map(|typeset| typeset.0);
        typeset.map_err(|problem| Error::argument(format!("equation {label}"), problem))
    };
    let whole = format!("{}{BREAK}<mo form=\"infix\">=</mo>{}", side(left)?, side(right)?);
    let parts = whole.split(BREAK).map(|part| format!("<math displaystyle=\"true\">{part}</math>"));
    Ok(format!(
        "<div class=\"equation\"><b>{}</b>{}</div>",
        escaped(label),
        parts.collect::<String>()
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::present::symbols::seen;

    #[test]
    fn brackets_stand_where_the_meaning_needs_them() {
        for (text, expected) in [
            ("x - (z - 1)", "x−(z−1)"),
            ("(x + 1)*(z*2)", "(x+1)z·2"),
            ("(-1)^n", "(−1)n"),
            ("(x/z)^2", "(xz)2"),
            ("x*(-z)", "x(−z)"),
            ("dx(x*F)*z", "(∂x(xF2))z"),
            ("dx(dx(F))", "∂x∂xF2"),
            ("int(z + 1, dx(G))", "∫x1(z+1)(∂xG)(z)dz"),
        ] {
            assert_eq!(seen(&equation(["", "y", text]).unwrap()), format!("y={expected}"));
        }
    }
}
