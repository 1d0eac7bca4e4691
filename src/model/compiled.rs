//! A model's formulas as a graph.

use super::description::{Description, Text};
use crate::{
    formula::{Graph, Id, Node, Program, Scope},
    number::Interval,
};
use rug::Rational;
use std::cmp::Ordering;

/// A problem, and the line that has it.
pub type Fault = (String, Option<usize>);

/// Pieces run in the order of v = ln(1/x): piece 0 reaches x = 1.
#[derive(Debug, Clone)]
pub struct Compiled {
    pub graph: Graph,
    pub pieces: Vec<Id>,
    /// `joins[i]` is the x between pieces i and i + 1.
    pub joins: Vec<Id>,
    /// Whether a continuation begins so near a join that its side is not known.
    pub(super) is_undecided: bool,
}

/// What exact algebra does not settle is looked at with so many bits, far more than any result has.
pub(super) const FINEST_PRECISION: u32 = 8000;

/// What parameters become in the graph.
#[derive(Clone, Copy, PartialEq)]
pub enum Parameters<'a> {
    Values,
    Variables,
    /// Variables at these positions, and else values.
    VariablesAt(&'a [usize]),
}

impl Compiled {
    pub fn new(
        description: &Description,
        graph: Graph,
        parameters: Parameters,
    ) -> Result<Self, Fault> {
        let mut scope = Scope::new(graph);
        for (index, parameter) in description.parameters.iter().enumerate() {
            let is_variable = match parameters {
                Parameters::Values => false,
                Parameters::Variables => true,
                Parameters::VariablesAt(positions) => positions.contains(&index),
            };
            let id = match is_variable {
                true => scope.graph.node(Node::Parameter(index)),
                false => scope.graph.constant(parameter.value.exact()),
            };
            scope.define(&parameter.name, id).map_err(|problem| (problem, parameter.line))?;
        }
        let parse = |scope: &mut Scope, text: &Text| {
            scope.parse(&text.formula).map_err(|problem| (problem, text.line))
        };
        for (name, text) in &description.definitions {
            let id = parse(&mut scope, text)?;
            scope.define(name, id).map_err(|problem| (problem, text.line))?;
        }
        let (mut pieces, mut joins) = (Vec::new(), Vec::new());
        for (index, piece) in description.pieces.iter().rev().enumerate() {
            let f2 = parse(&mut scope, &piece.f2)?;
            if let Some(fault) = scope.graph.undefined(f2) {
                return Err((format!("F2 is undefined: it has {fault}"), piece.f2.line));
            }
            pieces.push(f2);
            if piece.up_to.is_none() != (index == 0) {
                return Err((
                    "every piece but the last needs up_to, and the last has none".into(),
                    piece.f2.line,
                ));
            }
            if let Some(end) = &piece.up_to {
                let id = parse(&mut scope, end)?;
                let program = Program::new(&scope.graph, &[id]);
                if program.uses(&Node::V) || program.uses(&Node::T) {
                    return Err((
                        "up_to may depend on parameters, but not on x or q2".into(),
                        end.line,
                    ));
                }
                joins.push(id);
            }
        }
        if pieces.is_empty() {
            return Err(("the model has no piece".into(), None));
        }
        let mut compiled = Self { graph: scope.graph, pieces, joins, is_undecided: false };
        if let Some(x) = &description.continue_above {
            compiled.continue_above(x, description).map_err(|error| (error.to_string(), None))?;
        }
        Ok(compiled)
    }

    /// Enclosures of the joins' x, for a graph without variable parameters.
    pub fn join_positions(&self, precision: u32) -> crate::Result<Vec<Interval>> {
        let exact = |value: &Rational| Interval::of(precision, value);
        let zero = Interval::of(precision, 0);
        Ok(Program::new(&self.graph, &self.joins).bind(&zero, &[], exact)?.constants())
    }

    /// How each join compares with `x`; none where that is not decided.
    pub fn joins_against(&self, x: &Rational) -> crate::Result<Vec<Option<Ordering>>> {
        let compare = |(&id, join): (&Id, Interval)| match &self.graph.nodes()[id] {
            Node::Constant(exact) => Some(exact.cmp(x)),
            _ if join.lo() > x => Some(Ordering::Greater),
            _ if join.hi() < x => Some(Ordering::Less),
            _ => None,
        };
        Ok(self.joins.iter().zip(self.join_positions(FINEST_PRECISION)?).map(compare).collect())
    }

    /// F2 and dF2/dlnQ² on a piece.
    pub fn f2_and_evolution(&mut self, piece: usize) -> [Id; 2] {
        [self.pieces[piece], self.graph.derivative(self.pieces[piece], &Node::T)]
    }

    /// For each piece: F2, dF2/dlnQ², and their slopes in v.
    pub fn programs(&mut self) -> Vec<Program> {
        let pieces = 0..self.pieces.len();
        let program = |piece| {
            let values = self.f2_and_evolution(piece);
            let outputs = self.with_slopes(&values);
            Program::new(&self.graph, &outputs)
        };
        pieces.map(program).collect()
    }

    /// `ids`, and then their derivatives with respect to v.
    pub fn with_slopes(&mut self, ids: &[Id]) -> Vec<Id> {
        let slopes: Vec<Id> = ids.iter().map(|&id| self.graph.derivative(id, &Node::V)).collect();
        [ids, &slopes].concat()
    }
}
