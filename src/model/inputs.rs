//! The functions that a certified engine acts on, ready for rigorous evaluation.

use super::{Compiled, Model, no_value_at};
use crate::{
    Result,
    formula::{Bound, Graph, Id, Node, Program},
    number::{Interval, Number},
};

/// For each piece, some formulas made from F2. Parameters 0 to 2 are a = 4 pi / alpha_s and its
/// derivatives in ln Q².
#[derive(Debug, Clone)]
pub struct Inputs {
    joins: Program,
    pieces: Vec<Program>,
    /// On piece 0: the functions, then their slopes, then their second derivatives.
    near_one: Program,
}

/// `Inputs` at one Q², or on a range of Q².
#[derive(Debug, Clone)]
pub struct BoundInputs {
    pub starts: Vec<Interval>,
    pub pieces: Vec<Bound<Interval>>,
    pub near_one: Bound<Interval>,
}

/// The derivative in ln Q², in which a runs too.
pub fn evolution(graph: &mut Graph, id: Id) -> Id {
    (0..2).fold(graph.derivative(id, &Node::T), |sum, k| {
        let (partial, rate) =
            (graph.derivative(id, &Node::Parameter(k)), graph.node(Node::Parameter(k + 1)));
        let term = graph.mul(partial, rate);
        graph.add(sum, term)
    })
}

impl Inputs {
    /// F2 and a dF2/dlnQ², which an `Operator` acts on, changed by `map`.
    pub fn mapped(model: &Model, map: impl Fn(&mut Graph, [Id; 2]) -> [Id; 2]) -> Self {
        Self::new(model, 1, |graph, f2| {
            let (a, slope) = (graph.node(Node::Parameter(0)), graph.derivative(f2, &Node::T));
            let scaled = graph.mul(a, slope);
            map(graph, [f2, scaled]).into()
        })
    }

    /// The first `count` of F2 and its derivatives in ln Q², which a `Symbol` acts on.
    pub fn derivatives(model: &Model, count: usize) -> Self {
        Self::new(model, count, |graph, f2| {
            let mut ids = vec![f2];
            (1..count).for_each(|k| ids.push(graph.derivative(ids[k - 1], &Node::T)));
            ids
        })
    }

    /// Only the first `curvatures` functions get a second derivative.
    fn new(
        model: &Model,
        curvatures: usize,
        functions: impl Fn(&mut Graph, Id) -> Vec<Id>,
    ) -> Self {
        let mut compiled: Compiled = model.parts().compiled.clone();
        let pieces: Vec<_> =
            compiled.pieces.iter().map(|&f2| functions(&mut compiled.graph, f2)).collect();
        let mut near_one = compiled.with_slopes(&pieces[0]);
        for k in 0..curvatures {
            near_one.push(compiled.graph.derivative(near_one[pieces[0].len() + k], &Node::V));
        }
        let program = |ids: &Vec<Id>| Program::new(&compiled.graph, ids);
        Self {
            joins: program(&compiled.joins),
            pieces: pieces.iter().map(program).collect(),
            near_one: program(&near_one),
        }
    }

    /// At ln Q² = `t`, whose precision the scalars take.
    pub fn bind(&self, t: &Interval, coupling: &[Interval; 3]) -> Result<BoundInputs> {
        let bind = |program: &Program| {
            let bound = program.bind(t, coupling, |value| Interval::of(t.precision(), value));
            bound.map_err(|_| no_value_at(t.approximate().exp() as f32))
        };
        let mut starts = vec![t.like(0.0)];
        for join in bind(&self.joins)?.constants() {
            starts.push(-&join.ln()?);
        }
        let pieces = self.pieces.iter().map(bind).collect::<Result<_>>()?;
        Ok(BoundInputs { starts, pieces, near_one: bind(&self.near_one)? })
    }
}
