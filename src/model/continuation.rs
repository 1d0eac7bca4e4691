//! F2 replaced above some x by the paper's extension, with its value and slope matched exactly.

use super::{Compiled, Model, Parameters, compiled::FINEST_PRECISION, description::Description};
use crate::{
    Decimal, Error, Result,
    formula::{Graph, Id, Node},
    number::Interval,
};
use std::cmp::Ordering;

/// The power of 1 - x in Eq. (54).
pub const POWER: i32 = 3;
/// Any other piece is longer in v than 2^-this. A sliver must be longer than 2^-that, since offsets are doubles.
const USUAL_BITS: i32 = 21;
const THINNEST_BITS: i32 = 800;

pub fn check(x: &Decimal) -> Result<()> {
    if (1e-28..=0.99).contains(&x.to_f64()) {
        return Ok(());
    }
    Err(Error::argument(format!("continuing above x = {x}"), "x must lie between 1e-28 and 0.99"))
}

/// Eq. (54) from the point `at` of `f2`: F (x/X)^mu ((1 - x)/(1 - X))³, where F is the value at X
/// and mu = 3X/(1 - X) - (dF/dv)/F.
fn extension(graph: &mut Graph, f2: Id, at: &Decimal) -> Id {
    let end = graph.constant(at.exact());
    let room = 1 - at.exact().clone();
    let ln_end = graph.ln(end);
    let v = graph.neg(ln_end);
    let slope = graph.derivative(f2, &Node::V);
    let [value, slope] = [f2, slope].map(|id| graph.substituted(id, v));
    let fall = graph.constant(at.exact().clone() * POWER / &room);
    let rise = graph.div(slope, value);
    let mu = graph.sub(fall, rise);

    let x = graph.x();
    let one = graph.constant(1);
    let room = graph.constant(room);
    let power = graph.constant(POWER);
    let ln_x = graph.ln(x);
    let rest = graph.sub(one, x);
    let ln_ratio = graph.add(ln_x, v);
    let rest = graph.div(rest, room);
    let exponent = graph.mul(mu, ln_ratio);
    let factors = [graph.exp(exponent), graph.pow(rest, power)];
    factors.into_iter().fold(value, |all, factor| graph.mul(all, factor))
}

impl Compiled {
    /// Drops what lies above `x`, and puts the extension there.
    pub(super) fn continue_above(&mut self, x: &Decimal, description: &Description) -> Result<()> {
        check(x)?;
        // Which pieces go depends on the parameters' values, even if they are variables here.
        let whole = Description { continue_above: None, ..description.clone() };
        let sides = match self.joins.is_empty() {
            true => Vec::new(),
            false => Self::new(&whole, Graph::default(), Parameters::Values)
                .map_err(|(problem, _)| Error::argument("model", problem))?
                .joins_against(x.exact())?,
        };
        self.is_undecided = sides.contains(&None);
        let dropped = sides.iter().take_while(|&&side| side != Some(Ordering::Less)).count();
        let extension = extension(&mut self.graph, self.pieces[dropped], x);
        self.pieces.splice(..dropped, [extension]);
        self.joins.splice(..dropped, [self.graph.constant(x.exact())]);
        Ok(())
    }

    /// The bits that cancel in the length of the piece behind a continuation, which may be a sliver.
    pub(crate) fn sliver_bits(&self) -> Result<u32> {
        let undecided = |why: &str| Err(Error::Undecided(format!("the continuation begins {why}")));
        if self.is_undecided {
            return undecided("so near a join that its side of it is not known");
        }
        let is_wide = |joins: &[Interval], bits| match joins {
            [first, second, ..] => (first - second - (first >> bits)).is_positive(),
            _ => true,
        };
        if self.joins.len() < 2 || is_wide(&self.join_positions(128)?, USUAL_BITS) {
            return Ok(0);
        }
        let joins = self.join_positions(FINEST_PRECISION)?;
        match (USUAL_BITS..THINNEST_BITS).find(|&bits| is_wide(&joins, bits)) {
            Some(bits) => Ok(bits as u32),
            None => undecided("too near a join for the piece between them to be enclosed"),
        }
    }
}

impl Model {
    /// This model with F2 above `x` replaced by the paper's extension, Eq. (54). Its value and slope
    /// are matched exactly, so a form that holds only at small x can then be certified.
    ///
    /// ```
    /// let small_x = f2gluon::Model::from_toml("format = 1\nf2 = '0.2*x^(-0.05*ln(10*q2))'")?;
    /// let model = small_x.continued_above(&"0.01".parse()?)?;
    /// assert_eq!(model.f2(1e-3, 10.0)?, small_x.f2(1e-3, 10.0)?);
    /// assert_eq!(model.f2(1.0, 10.0)?, 0.0);
    /// # Ok::<(), f2gluon::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `x` is not in [1e-28, 0.99].
    pub fn continued_above(&self, x: &Decimal) -> Result<Self> {
        check(x)?;
        Self::compile(
            Description { continue_above: Some(x.clone()), ..self.0.description.clone() },
            None,
        )
    }

    /// This model with one more power of 1 - x above `x`, and the same value and slope there, as if
    /// Eq. (54) had the power 4. It serves the fast path alone, since no description holds it.
    pub(crate) fn steepened_above(&self, x: f64) -> Result<Self> {
        let (mut compiled, mut starts) = (self.0.compiled.clone(), self.0.starts.clone());
        let v = -x.min(0.99).ln();
        let count = starts.partition_point(|&start| start < v - 1e-5);
        if starts.get(count).is_none_or(|&start| start > v + 1e-5) {
            let join = compiled.graph.constant(Decimal::try_from(x.min(0.99))?.exact());
            compiled.joins.insert(count - 1, join);
            compiled.pieces.insert(count, compiled.pieces[count - 1]);
            starts.insert(count, v);
        }
        // (x/X)^mu (1 - x)/(1 - X), with mu = X/(1 - X).
        let (end, graph) = (compiled.joins[count - 1], &mut compiled.graph);
        let (x, one) = (graph.x(), graph.constant(1));
        let [(ln_x, rest), (ln_end, room)] = [x, end].map(|x| (graph.ln(x), graph.sub(one, x)));
        let (mu, ln_ratio) = (graph.div(end, room), graph.sub(ln_x, ln_end));
        let exponent = graph.mul(mu, ln_ratio);
        let factors = [graph.exp(exponent), graph.div(rest, room)];
        for piece in &mut compiled.pieces[..count] {
            *piece = factors.into_iter().fold(*piece, |all, factor| graph.mul(all, factor));
        }
        Ok(Self::assemble(self.0.description.clone(), compiled, starts))
    }
}
