//! Evaluation of a graph: first what depends on Q² alone, then the rest at each v.

use super::{Graph, Id, Node, graph::needed_by};
use crate::{Result, number::Number};
use rug::Rational;
use smallvec::SmallVec;
use std::sync::{Arc, OnceLock};

/// The nodes that some outputs need, those that do not depend on v first.
#[derive(Debug, Clone)]
pub struct Program {
    steps: Arc<[Node]>,
    /// The constants, in their order, as doubles.
    doubles: OnceLock<Arc<[f64]>>,
    fixed: usize,
    outputs: Arc<[Id]>,
}

impl Program {
    pub fn new(graph: &Graph, outputs: &[Id]) -> Self {
        let nodes = graph.nodes();
        let needed = needed_by(nodes, outputs);
        let varies = graph.depending_on_v();
        let mut order: Vec<Id> = (0..needed.len()).filter(|&id| needed[id]).collect();
        order.sort_by_key(|&id| varies[id]);
        let mut at = vec![0; needed.len()];
        order.iter().enumerate().for_each(|(position, &id)| at[id] = position);
        let steps: Arc<[Node]> = order.iter().map(|&id| nodes[id].renumbered(&at)).collect();
        Self {
            doubles: OnceLock::new(),
            steps,
            fixed: order.partition_point(|&id| !varies[id]),
            outputs: outputs.iter().map(|&id| at[id]).collect(),
        }
    }

    pub fn uses(&self, variable: &Node) -> bool {
        self.steps.contains(variable)
    }

    /// Evaluates what does not depend on v, at t = ln Q².
    pub fn bind<S: Number>(
        &self,
        t: &S,
        parameters: &[S],
        mut constant: impl FnMut(&Rational) -> S,
    ) -> Result<Bound<S>> {
        let mut fixed: Vec<S> = Vec::with_capacity(self.fixed);
        for step in &self.steps[..self.fixed] {
            fixed.push(match step {
                Node::Constant(value) => constant(value),
                Node::Pi => t.pi_like()?,
                Node::Parameter(index) => parameters[*index].clone(),
                _ => apply(step, t, |id| &fixed[id])?,
            });
        }
        Ok(Bound { program: self.clone(), fixed })
    }

    /// Binds with `unknown(id)` for each part that does not depend on v and is no constant.
    pub fn bind_unknown<S>(
        &self,
        constant: impl Fn(&Rational) -> S,
        unknown: impl Fn(Id) -> S,
    ) -> Bound<S> {
        let value = |(id, step): (Id, &Node)| match step {
            Node::Constant(value) => constant(value),
            _ => unknown(id),
        };
        Bound {
            program: self.clone(),
            fixed: self.steps[..self.fixed].iter().enumerate().map(value).collect(),
        }
    }

    /// Binds in a type that takes its constants as doubles.
    pub fn bind_rounded<S: Number>(
        &self,
        t: &S,
        parameters: &[S],
        constant: impl Fn(f64) -> S,
    ) -> Result<Bound<S>> {
        let nearest = |step: &Node| match step {
            // `Rational::to_f64` rounds towards zero.
            Node::Constant(value) => Some(rug::Float::with_val(53, value).to_f64()),
            _ => None,
        };
        let mut doubles =
            self.doubles.get_or_init(|| self.steps.iter().filter_map(nearest).collect()).iter();
        self.bind(t, parameters, |_| constant(*doubles.next().expect("one for each constant")))
    }

    /// Binds in double precision, for `N` values of v at a time.
    pub fn bind_f64<const N: usize>(&self, t: f64, parameters: &[f64]) -> Result<Bound<[f64; N]>> {
        let parameters: Vec<_> = parameters.iter().map(|&value| [value]).collect();
        Ok(self.bind_rounded(&[t], &parameters, |value| [value])?.lift(|&[value]| [value; N]))
    }
}

#[inline(always)]
fn apply<'a, N: Number + 'a>(step: &Node, variable: &N, value: impl Fn(Id) -> &'a N) -> Result<N> {
    match *step {
        Node::Add(a, b) => value(a).add(value(b)),
        Node::Mul(a, b) => value(a).mul(value(b)),
        Node::Pow(a, b) => value(a).pow(value(b)),
        Node::Neg(a) => Ok(value(a).neg()),
        Node::Recip(a) => value(a).recip(),
        Node::Exp(a) => value(a).exp(),
        Node::ExpM1(a) => value(a).exp_m1(),
        Node::Ln(a) => value(a).ln(),
        Node::LnGiven(a, b) => value(a).ln_given(value(b)),
        Node::Tanh(a) => value(a).tanh(),
        Node::BesselClifford(order, a) => value(a).bessel_clifford(order),
        _ => Ok(variable.clone()),
    }
}

/// The values of the steps that depend on v; for a short formula, without an allocation.
type Varying<N> = SmallVec<[N; 64]>;

/// A program at one Q²: a function of v.
#[derive(Debug, Clone)]
pub struct Bound<N> {
    program: Program,
    fixed: Vec<N>,
}

impl<N: Number> Bound<N> {
    /// The same function in another number type.
    pub fn lift<M>(&self, convert: impl Fn(&N) -> M) -> Bound<M> {
        Bound { program: self.program.clone(), fixed: self.fixed.iter().map(convert).collect() }
    }

    /// The values of the steps that do not depend on v.
    pub fn fixed(&self) -> &[N] {
        &self.fixed
    }

    pub fn at(&self, v: &N) -> Result<Vec<N>> {
        let (outputs, mut varying) = (&self.program.outputs, Varying::new());
        self.evaluate(v, outputs, &mut varying)?;
        Ok(outputs.iter().map(|&id| self.value(&varying, id).clone()).collect())
    }

    /// The outputs of a program that does not depend on v.
    pub fn constants(&self) -> Vec<N> {
        self.program.outputs.iter().map(|&id| self.fixed[id].clone()).collect()
    }

    /// The first `COUNT` outputs.
    #[inline(always)]
    pub fn leading_at<const COUNT: usize>(&self, v: &N) -> Result<[N; COUNT]> {
        let (outputs, mut varying) = (&self.program.outputs[..COUNT], Varying::new());
        self.evaluate(v, outputs, &mut varying)?;
        Ok(std::array::from_fn(|i| self.value(&varying, outputs[i]).clone()))
    }

    /// The first output alone.
    pub fn first_at(&self, v: &N) -> Result<N> {
        self.leading_at(v).map(|[first]| first)
    }

    /// The steps that depend on v, as far as these `outputs`.
    #[inline(always)]
    fn evaluate(&self, v: &N, outputs: &[Id], varying: &mut Varying<N>) -> Result<()> {
        let end = outputs.iter().fold(self.fixed.len(), |end, id| end.max(id + 1));
        let steps = &self.program.steps[self.fixed.len()..end];
        varying.reserve_exact(steps.len());
        for step in steps {
            let value = apply(step, v, |id| self.value(varying, id))?;
            varying.push(value);
        }
        Ok(())
    }

    #[inline(always)]
    fn value<'a>(&'a self, varying: &'a [N], id: Id) -> &'a N {
        self.fixed.get(id).unwrap_or_else(|| &varying[id - self.fixed.len()])
    }
}
