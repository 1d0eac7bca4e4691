//! The functions that a certified engine acts on, ready for rigorous evaluation.

use super::{Compiled, Model, no_value_at};
use crate::{
    Result,
    formula::{Bound, Graph, Id, Node, Program},
    number::{Interval, Number},
    physics::EnclosedRunning,
};

/// For each piece, some formulas made from F2. Parameters 0 to 2 are 1/a = 4 pi/alpha_s and its
/// derivatives in ln Q².
#[derive(Debug, Clone)]
pub struct Inputs {
    joins: Program,
    pieces: Vec<Program>,
    /// On piece 0: each function, with its first few derivatives in v.
    near_one: Vec<Program>,
}

/// `Inputs` at one Q², or on a range of Q².
#[derive(Debug, Clone)]
pub struct BoundInputs {
    pub starts: Vec<Interval>,
    pub pieces: Vec<Bound<Interval>>,
    pub near_one: Vec<Bound<Interval>>,
}

/// The derivative in ln Q², in which the coupling runs too.
pub fn evolution(graph: &mut Graph, id: Id) -> Id {
    (0..2).fold(graph.derivative(id, &Node::T), |sum, k| {
        let (partial, rate) =
            (graph.derivative(id, &Node::Parameter(k)), graph.node(Node::Parameter(k + 1)));
        let term = graph.mul(partial, rate);
        graph.add(sum, term)
    })
}

impl Inputs {
    /// F2 and (1/a) dF2/dlnQ², which an `Operator` acts on, changed by `map`.
    pub fn mapped(model: &Model, map: impl Fn(&mut Graph, [Id; 2]) -> [Id; 2]) -> Self {
        // An operator differentiates F2 twice, and its evolution once.
        Self::new(model, &[2, 1], |graph, f2| {
            let inverse_a = graph.node(Node::Parameter(0));
            let slope = graph.derivative(f2, &Node::T);
            let scaled = graph.mul(inverse_a, slope);
            map(graph, [f2, scaled]).into()
        })
    }

    /// The first `count` of F2 and its derivatives in ln Q², which a `Symbol` of this `power` acts on.
    pub fn derivatives(model: &Model, count: usize, power: u32) -> Self {
        Self::new(model, &vec![power as usize + 1; count], |graph, f2| {
            let mut ids = vec![f2];
            (1..count).for_each(|k| ids.push(graph.derivative(ids[k - 1], &Node::T)));
            ids
        })
    }

    /// Near x = 1, each function gets so many derivatives as its place in `orders` says.
    fn new(model: &Model, orders: &[usize], functions: impl Fn(&mut Graph, Id) -> Vec<Id>) -> Self {
        let Compiled { mut graph, pieces, joins, .. } = model.parts().compiled.clone();
        let pieces: Vec<_> = pieces.iter().map(|&f2| functions(&mut graph, f2)).collect();
        let with_derivatives = |(&function, &order): (&Id, &usize)| {
            let mut ids = vec![function];
            (0..order).for_each(|k| ids.push(graph.derivative(ids[k], &Node::V)));
            ids
        };
        let near_one: Vec<_> = pieces[0].iter().zip(orders).map(with_derivatives).collect();
        let program = |ids: &Vec<Id>| Program::new(&graph, ids);
        Self {
            joins: program(&joins),
            pieces: pieces.iter().map(program).collect(),
            near_one: near_one.iter().map(program).collect(),
        }
    }

    /// At ln Q² = `t`, whose precision the scalars take.
    pub fn bind(&self, t: &Interval, coupling: &EnclosedRunning) -> Result<BoundInputs> {
        let coupling =
            &[&coupling.inverse_a, &coupling.slope, &coupling.curvature].map(Interval::clone);
        let bind = |program: &Program| {
            let bound = program.bind(t, coupling, |value| Interval::of(t.precision(), value));
            bound.map_err(|_| no_value_at(t.approximate().exp() as f32))
        };
        let mut starts = vec![t.like(0.0)];
        for join in bind(&self.joins)?.constants() {
            starts.push(-&join.ln()?);
        }
        let pieces = self.pieces.iter().map(bind).collect::<Result<_>>()?;
        let near_one = self.near_one.iter().map(bind).collect::<Result<_>>()?;
        Ok(BoundInputs { starts, pieces, near_one })
    }
}
