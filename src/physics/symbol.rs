//! An observable of an equation, compiled. The engines know only this.

use super::{
    Equation, Observable,
    arguments::ARGUMENTS,
    theory::{Scalars, scalar_names},
};
use crate::{
    Result,
    formula::{Graph, Id, Node, Program, Scope},
    number::{Interval, Number},
};
use std::{
    collections::HashMap,
    sync::{LazyLock, Mutex, PoisonError},
};

/// In Laplace space, an observable is N^`power` times the sum of each input times its weight.
///
/// Off the negative axis, the weights have poles only at s = 0, and where the denominator or
/// s² + 3s + 4 vanishes.
#[derive(Debug)]
pub struct Symbol {
    pub power: u32,
    /// How many of the equation's inputs it takes.
    pub inputs: usize,
    /// From `ARGUMENTS` to the kernels: the largest parts of the formula that do not depend on Q².
    pub kernels: Program,
    /// From the kernels and then the scalars, to a `Weights`.
    pub weights: Program,
    pub scalar_names: Vec<String>,
}

/// A symbol at one N.
pub struct Weights<N> {
    pub on_inputs: Vec<N>,
    pub denominator: N,
}

impl<N: Number> Weights<N> {
    /// From the outputs of `Symbol::weights`.
    pub fn new(mut outputs: Vec<N>) -> Self {
        let denominator = outputs.pop().expect("the denominator comes last");
        Self { on_inputs: outputs, denominator }
    }
}

/// A scope in which `parameters` are the parameters, in order, and each definition may use those before it.
pub fn scope<'a>(
    parameters: impl IntoIterator<Item = &'a str>,
    definitions: &[(String, String)],
) -> Scope {
    let mut scope = Scope::new(Graph::default());
    for (index, name) in parameters.into_iter().enumerate() {
        let id = scope.graph.node(Node::Parameter(index));
        scope.define(name, id).expect("a new name");
    }
    for (name, formula) in definitions {
        let defined = scope.parse(formula).and_then(|id| scope.define(name, id));
        defined.unwrap_or_else(|problem| panic!("the built-in formula {name}: {problem}"));
    }
    scope
}

impl Symbol {
    /// It is compiled once. Its address then tells it from any other.
    pub fn of(observable: Observable, equation: Equation) -> &'static Self {
        type Known = HashMap<(Observable, Equation), &'static Symbol>;
        static KNOWN: LazyLock<Mutex<Known>> = LazyLock::new(Mutex::default);
        let compile = || {
            let (power, formula) = observable.formula();
            &*Box::leak(Box::new(Self::new(equation, power, formula, "denominator")))
        };
        let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        known.entry((observable, equation)).or_insert_with(compile)
    }

    /// From formulas in the names of `equation`.
    pub fn new(equation: Equation, power: u32, formula: &str, denominator: &str) -> Self {
        let scalars = scalar_names();
        let names = ARGUMENTS.iter().map(|(name, _)| *name);
        let names = names.chain(scalars.iter().map(String::as_str));
        let mut scope =
            scope(names.chain(equation.inputs().iter().copied()), &equation.definitions());
        let [whole, denominator] =
            [formula, denominator].map(|text| scope.parse(text).expect("a valid built-in formula"));

        let first_input = ARGUMENTS.len() + scalars.len();
        let weight = |input| scope.graph.derivative(whole, &Node::Parameter(first_input + input));
        let mut outputs: Vec<Id> = (0..equation.inputs().len()).map(weight).collect();
        let zero = scope.graph.constant(0);
        while outputs.pop_if(|weight| *weight == zero).is_some() {}
        let inputs = outputs.len();
        outputs.push(denominator);

        let stages = split(&scope.graph, &outputs);
        let scalar_names = stages.scalars.iter().map(|&index| scalars[index].clone()).collect();
        Self { power, inputs, kernels: stages.kernels, weights: stages.weights, scalar_names }
    }

    /// The kernels from the `arguments`, in a type whose constants are `real` intervals of this `precision`.
    pub fn kernels_from<N: Number>(
        &self,
        arguments: &[N],
        real: impl Fn(Interval) -> N,
        precision: u32,
    ) -> Result<Vec<N>> {
        evaluated(&self.kernels, arguments, real, precision)
    }

    /// Likewise the weights.
    pub fn weights_from<N: Number>(
        &self,
        kernels: &[N],
        scalars: &[Interval],
        real: impl Fn(Interval) -> N,
        precision: u32,
    ) -> Result<Weights<N>> {
        let scalars = scalars.iter().map(|scalar| real(scalar.rounded(precision)));
        let parameters: Vec<N> = kernels.iter().cloned().chain(scalars).collect();
        evaluated(&self.weights, &parameters, real, precision).map(Weights::new)
    }

    /// The values of the scalars that it uses.
    pub fn scalars(&self, of: &Scalars) -> Result<Vec<Interval>> {
        self.scalar_names.iter().map(|name| of.value(name)).collect()
    }
}

fn evaluated<N: Number>(
    program: &Program,
    parameters: &[N],
    real: impl Fn(Interval) -> N,
    precision: u32,
) -> Result<Vec<N>> {
    let constant = |value: &rug::Rational| real(Interval::of(precision, value));
    Ok(program.bind(&parameters[0], parameters, constant)?.constants())
}

/// A formula in two steps, and the places in `scalar_names` of the scalars that the second takes.
struct Stages {
    kernels: Program,
    weights: Program,
    scalars: Vec<usize>,
}

/// Cuts the graph where what depends on the scalars begins. The `outputs` must not depend on the inputs.
fn split(graph: &Graph, outputs: &[Id]) -> Stages {
    let graph_nodes = graph.nodes();
    let scalar_of = |id: Id| match graph_nodes[id] {
        Node::Parameter(index) => index.checked_sub(ARGUMENTS.len()),
        _ => None,
    };
    let mut depends = Vec::with_capacity(graph_nodes.len());
    for (id, node) in graph_nodes.iter().enumerate() {
        depends.push(scalar_of(id).is_some() || node.operands().any(|operand| depends[operand]));
    }
    let mut is_reached = vec![false; graph_nodes.len()];
    outputs.iter().for_each(|&id| is_reached[id] = true);
    for id in (0..graph_nodes.len()).rev() {
        if is_reached[id] && depends[id] {
            graph_nodes[id].operands().for_each(|operand| is_reached[operand] = true);
        }
    }
    let reached = || (0..graph_nodes.len()).filter(|&id| is_reached[id]);
    let is_kernel = |&id: &Id| !depends[id] && !matches!(graph_nodes[id], Node::Constant(_));
    let kernels: Vec<Id> = reached().filter(is_kernel).collect();
    let scalars: Vec<Id> = reached().filter(|&id| scalar_of(id).is_some()).collect();

    let parameters = [&kernels[..], &scalars].concat();
    let mut second = Graph::default();
    let mut moved = vec![0; graph_nodes.len()];
    for id in reached() {
        moved[id] = second.node(match parameters.iter().position(|&parameter| parameter == id) {
            Some(index) => Node::Parameter(index),
            None => graph_nodes[id].renumbered(&moved),
        });
    }
    let outputs: Vec<Id> = outputs.iter().map(|&id| moved[id]).collect();
    Stages {
        kernels: Program::new(graph, &kernels),
        weights: Program::new(&second, &outputs),
        scalars: scalars.into_iter().filter_map(scalar_of).collect(),
    }
}
