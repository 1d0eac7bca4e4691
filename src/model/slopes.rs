//! The slopes of F2 in the parameters of its covariance, from as few functions of x as will do.
//!
//! An extraction at one Q² is linear in the pair (F2, dF2/dt). A slope a(t) S(v, t) gives the pair
//! (a - a') (S, S') + a' (S, S' + S), so all parameters that share an S need two extractions between
//! them. Both pairs start with S, since the fast path looks for narrow features in the first function.

use super::{Compiled, Model, Parameters};
use crate::{
    Error, Result,
    formula::{Graph, Id, Node, Program},
};

/// Products are taken apart no deeper than this, which keeps the list of factors short.
const DEPTH: u32 = 6;

/// How a parameter's slope draws on a [`Shape`].
#[derive(Debug)]
pub struct Load {
    /// Among the parameters of the covariance.
    pub parameter: usize,
    /// Among the outputs of [`Slopes::factors`].
    pub factor: usize,
}

/// A pair of functions that an extraction takes in place of F2 and dF2/dt.
#[derive(Debug)]
pub struct Shape {
    /// As `Parts::programs`. They are multiplied by one more parameter, which follows the model's.
    pub programs: Vec<Program>,
    pub loads: Vec<Load>,
}

/// All programs take the values of the model's parameters.
#[derive(Debug)]
pub struct Slopes {
    /// Where the parameters of the covariance are among the model's.
    pub positions: Vec<usize>,
    pub shapes: Vec<Shape>,
    /// Functions of t alone.
    pub factors: Program,
    /// The parameters that move a join. Their slopes have kinks, so they have no shape.
    pub of_joins: Vec<usize>,
    /// For differences in those: the joins, and F2 as in `Parts::programs`.
    pub joins: Program,
    pub pieces: Vec<Program>,
}

/// A slope on each piece, as a function of t that all pieces share times the rest.
struct Factored {
    parameter: usize,
    whole: Vec<Id>,
    shared: Vec<Id>,
    rest: Vec<Vec<Id>>,
}

fn factors_of(graph: &Graph, id: Id, depth: u32) -> Vec<Id> {
    match graph.nodes()[id] {
        Node::Mul(a, b) if depth > 0 => [a, b].map(|it| factors_of(graph, it, depth - 1)).concat(),
        _ => vec![id],
    }
}

fn product(graph: &mut Graph, factors: &[Id]) -> Id {
    let one = graph.constant(1);
    factors.iter().fold(one, |all, &factor| graph.mul(all, factor))
}

impl Factored {
    fn new(graph: &Graph, varies: &[bool], parameter: usize, whole: Vec<Id>) -> Self {
        let mut rest: Vec<Vec<Id>> = whole.iter().map(|&id| factors_of(graph, id, DEPTH)).collect();
        rest.iter_mut().for_each(|factors| factors.sort_unstable());
        let mut shared = Vec::new();
        for factor in rest[0].clone().into_iter().filter(|&factor| !varies[factor]) {
            let places: Option<Vec<usize>> =
                rest.iter().map(|factors| factors.binary_search(&factor).ok()).collect();
            let Some(places) = places else { continue };
            for (factors, place) in rest.iter_mut().zip(places) {
                factors.remove(place);
            }
            shared.push(factor);
        }
        Self { parameter, whole, shared, rest }
    }
}

struct Builder {
    compiled: Compiled,
    /// The parameter that multiplies each shape.
    scale: Id,
    shapes: Vec<Shape>,
    factors: Vec<Id>,
}

impl Builder {
    fn with_evolution(&mut self, id: Id) -> [Id; 2] {
        [id, self.compiled.graph.derivative(id, &Node::T)]
    }

    /// `pairs` are for each piece, and `loads` pair a parameter with its factor.
    fn add(&mut self, pairs: &[[Id; 2]], loads: impl Iterator<Item = (usize, Id)>) {
        let program = |pair: &[Id; 2]| {
            let unscaled = self.compiled.with_slopes(pair).into_iter();
            let outputs: Vec<Id> =
                unscaled.map(|id| self.compiled.graph.mul(self.scale, id)).collect();
            Program::new(&self.compiled.graph, &outputs)
        };
        let programs = pairs.iter().map(program).collect();
        let load = |(parameter, factor)| {
            self.factors.push(factor);
            Load { parameter, factor: self.factors.len() - 1 }
        };
        let loads = loads.map(load).collect();
        self.shapes.push(Shape { programs, loads });
    }

    fn add_alone(&mut self, slope: &Factored) {
        let pairs: Vec<_> = slope.whole.iter().map(|&id| self.with_evolution(id)).collect();
        let one = self.compiled.graph.constant(1);
        self.add(&pairs, [(slope.parameter, one)].into_iter());
    }

    fn add_together(&mut self, group: &[Factored]) {
        let mut multiplied = |factors: &Vec<Id>| {
            let id = product(&mut self.compiled.graph, factors);
            self.with_evolution(id)
        };
        let pairs: Vec<_> = group[0].rest.iter().map(&mut multiplied).collect();
        let factors: Vec<_> =
            group.iter().map(|slope| (slope.parameter, multiplied(&slope.shared))).collect();
        let graph = &mut self.compiled.graph;
        let raised: Vec<_> = pairs.iter().map(|&[it, rate]| [it, graph.add(rate, it)]).collect();
        let lowered: Vec<_> = factors
            .iter()
            .map(|&(parameter, [it, rate])| (parameter, graph.sub(it, rate)))
            .collect();
        self.add(&pairs, lowered.into_iter());
        self.add(&raised, factors.iter().map(|&(parameter, [_, rate])| (parameter, rate)));
    }
}

impl Slopes {
    fn new(model: &Model) -> Result<Self> {
        let description = &model.parts().description;
        let names = description.covariance.iter().flat_map(|covariance| &covariance.parameters);
        let positions: Vec<usize> =
            names.map(|name| model.parameter_index(name)).collect::<Result<_>>()?;
        let mut compiled =
            Compiled::new(description, Graph::default(), Parameters::VariablesAt(&positions))
                .map_err(|(problem, _)| Error::argument("model", problem))?;
        let joins = Program::new(&compiled.graph, &compiled.joins);
        let variable = |parameter: usize| Node::Parameter(positions[parameter]);
        let (of_joins, others): (Vec<usize>, Vec<usize>) =
            (0..positions.len()).partition(|&parameter| joins.uses(&variable(parameter)));

        let Compiled { graph, pieces, .. } = &mut compiled;
        let mut slope = |parameter: usize| -> Vec<Id> {
            pieces.iter().map(|&f2| graph.derivative(f2, &variable(parameter))).collect()
        };
        let slopes: Vec<Vec<Id>> = others.iter().map(|&parameter| slope(parameter)).collect();
        let varies = graph.depending_on_v();
        let mut factored: Vec<Factored> = (others.into_iter().zip(slopes))
            .map(|(parameter, whole)| Factored::new(graph, &varies, parameter, whole))
            .collect();
        factored.sort_by(|a, b| a.rest.cmp(&b.rest));

        let scale = graph.node(Node::Parameter(description.parameters.len()));
        let mut builder = Builder { compiled, scale, shapes: Vec::new(), factors: Vec::new() };
        for group in factored.chunk_by(|a, b| a.rest == b.rest) {
            match group {
                [_] | [_, _] => group.iter().for_each(|slope| builder.add_alone(slope)),
                _ => builder.add_together(group),
            }
        }
        let Builder { mut compiled, shapes, factors, .. } = builder;
        let factors = Program::new(&compiled.graph, &factors);
        let pieces = if of_joins.is_empty() { Vec::new() } else { compiled.programs() };
        Ok(Self { positions, shapes, factors, of_joins, joins, pieces })
    }
}

impl Model {
    pub(crate) fn slopes(&self) -> Result<&Slopes> {
        self.0.slopes.get_or_init(|| Slopes::new(self)).as_ref().map_err(Clone::clone)
    }
}
