//! F2 written in Rust.

use super::description::{PieceText, Text};
use std::ops;

/// An F2 of your own. It is written once, on [`Expr`], and needs no derivatives: the same formula
/// is then evaluated in doubles, intervals and Taylor models, and can be fitted.
///
/// ```
/// use f2gluon::{Expr, Extraction, Model, Piece, StructureFunction};
///
/// struct Regge;
///
/// impl StructureFunction for Regge {
///     fn parameters(&self) -> Vec<(&str, f64)> {
///         vec![("norm", 0.2), ("rise", 0.05)]
///     }
///
///     fn pieces(&self, x: &Expr, q2: &Expr) -> Vec<Piece> {
///         let lambda = 0.1 + Expr::parameter("rise") * q2.ln();
///         vec![Piece::last(Expr::parameter("norm") * x.pow(-lambda) * (1.0 - x).pow(3.7))]
///     }
/// }
///
/// let extraction = Extraction::new(Model::new(&Regge)?);
/// let fast = extraction.at(10.0)?.gluon(1e-3)?;
/// let certified = extraction.certified(&"10".parse()?, 15)?.gluon(&"1e-3".parse()?)?;
/// assert!((fast - certified.to_f64()).abs() < 1e-12 * fast);
/// # Ok::<(), f2gluon::Error>(())
/// ```
pub trait StructureFunction {
    /// F2 in pieces, from small x to large. F2 and its slope must vanish at x = 1 and be
    /// continuous where pieces meet.
    fn pieces(&self, x: &Expr, q2: &Expr) -> Vec<Piece>;

    /// The names that [`Expr::parameter`] may use, with their values.
    fn parameters(&self) -> Vec<(&str, f64)> {
        Vec::new()
    }
}

/// F2 on one range of x.
#[derive(Debug, Clone)]
pub struct Piece(pub(super) PieceText);

impl Piece {
    /// A piece that ends at x = `end`, which may depend on parameters alone.
    pub fn up_to(end: impl Into<Expr>, f2: Expr) -> Self {
        Self(PieceText { up_to: Some(end.into().text()), f2: f2.text() })
    }

    /// The piece that reaches x = 1.
    pub fn last(f2: Expr) -> Self {
        Self(PieceText { up_to: None, f2: f2.text() })
    }
}

/// A formula under construction, with the usual operators. An `f64` in it stands for the shortest
/// decimal that prints as it.
#[derive(Debug, Clone)]
pub struct Expr(String);

impl Expr {
    /// One of [`StructureFunction::parameters`].
    pub fn parameter(name: &str) -> Self {
        Self(name.to_owned())
    }

    /// The natural logarithm.
    pub fn ln(&self) -> Self {
        Self(format!("ln({})", self.0))
    }

    /// The exponential.
    pub fn exp(&self) -> Self {
        Self(format!("exp({})", self.0))
    }

    /// The hyperbolic tangent.
    pub fn tanh(&self) -> Self {
        Self(format!("tanh({})", self.0))
    }

    /// The modified Bessel function I0.
    pub fn bessel_i0(&self) -> Self {
        Self(format!("I0({})", self.0))
    }

    /// The number pi, exactly.
    pub fn pi() -> Self {
        Self("pi".into())
    }

    /// A power. Unless the exponent is a whole number, the base must be positive for x < 1.
    pub fn pow(&self, exponent: impl Into<Self>) -> Self {
        Self(format!("({}^{})", self.0, exponent.into().0))
    }

    fn text(self) -> Text {
        Text { formula: self.0, line: None }
    }
}

impl From<f64> for Expr {
    fn from(value: f64) -> Self {
        Self(if value < 0.0 { format!("({value:?})") } else { format!("{:?}", value.abs()) })
    }
}

impl From<&Expr> for Expr {
    fn from(value: &Expr) -> Self {
        value.clone()
    }
}

macro_rules! operators {
    ($operand:ty: $($name:ident $method:ident $sign:literal),*) => {
        $(impl<T: Into<Expr>> ops::$name<T> for $operand {
            type Output = Expr;
            fn $method(self, other: T) -> Expr {
                Expr(format!("({} {} {})", self.0, $sign, other.into().0))
            }
        }

        impl ops::$name<$operand> for f64 {
            type Output = Expr;
            fn $method(self, other: $operand) -> Expr {
                ops::$name::$method(Expr::from(self), other)
            }
        })*

        impl ops::Neg for $operand {
            type Output = Expr;
            fn neg(self) -> Expr {
                Expr(format!("(-{})", self.0))
            }
        }
    };
}

operators!(Expr: Add add '+', Sub sub '-', Mul mul '*', Div div '/');
operators!(&Expr: Add add '+', Sub sub '-', Mul mul '*', Div div '/');
