//! The names and functions that a model's formulas may use.

use super::{Algebra, Graph, Id, Node, parse};
use rug::Rational;
use std::collections::HashMap;

const FUNCTIONS: [&str; 7] = ["ln", "log", "log10", "exp", "sqrt", "tanh", "I0"];
/// The other functions, and `pi`, are free as names: stored models may use them so.
const RESERVED: usize = 5;
const MAX_NODES: usize = 200_000;

#[derive(Debug, Clone)]
pub struct Scope {
    pub graph: Graph,
    names: HashMap<String, Id>,
}

impl Scope {
    /// A scope that knows x and Q².
    pub fn new(mut graph: Graph) -> Self {
        let (x, t) = (graph.x(), graph.node(Node::T));
        let q2 = graph.exp(t);
        let names = [("x", x), ("q2", q2), ("Q2", q2), ("Q²", q2)];
        Self { graph, names: names.map(|(name, id)| (name.to_owned(), id)).into() }
    }

    pub fn define(&mut self, name: &str, id: Id) -> Result<(), String> {
        let starts_well =
            name.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_');
        if !starts_well || !name.chars().all(|next| next.is_ascii_alphanumeric() || next == '_') {
            return Err(format!(
                "{name:?} is no name: use letters, digits and _, and start with a letter"
            ));
        }
        if FUNCTIONS[..RESERVED].contains(&name) || self.names.insert(name.to_owned(), id).is_some()
        {
            return Err(format!("the name '{name}' is already taken"));
        }
        Ok(())
    }

    pub fn parse(&mut self, text: &str) -> Result<Id, String> {
        parse(text, self)
    }
}

impl Algebra for Scope {
    type Value = Id;

    fn number(&mut self, value: &Rational) -> Id {
        self.graph.constant(value)
    }

    fn name(&mut self, name: &str) -> Result<Id, String> {
        self.names
            .get(name)
            .copied()
            .or_else(|| (name == "pi").then(|| self.graph.node(Node::Pi)))
            .ok_or_else(|| format!("'{name}' is not x, q2, a parameter or an earlier definition"))
    }

    fn binary(&mut self, operator: char, left: Id, right: Id) -> Result<Id, String> {
        if self.graph.nodes().len() > MAX_NODES {
            return Err(format!("the model has more than the limit of {MAX_NODES} operations"));
        }
        Ok(match operator {
            '+' => self.graph.add(left, right),
            '-' => self.graph.sub(left, right),
            '*' => self.graph.mul(left, right),
            '/' => self.graph.div(left, right),
            _ => self.graph.pow(left, right),
        })
    }

    fn call(&mut self, function: &str, arguments: Vec<Id>) -> Result<Id, String> {
        let graph = &mut self.graph;
        Ok(match (function, &arguments[..]) {
            ("ln" | "log", &[a]) => graph.ln(a),
            ("exp", &[a]) => graph.exp(a),
            ("log10", &[a]) => {
                let ten = graph.constant(10);
                let (natural, unit) = (graph.ln(a), graph.ln(ten));
                graph.div(natural, unit)
            }
            ("sqrt", &[a]) => {
                let half = graph.constant((1, 2));
                graph.pow(a, half)
            }
            ("tanh", &[a]) => graph.node(Node::Tanh(a)),
            ("I0", &[a]) => {
                let (square, quarter) = (graph.mul(a, a), graph.constant((1, 4)));
                let argument = graph.mul(square, quarter);
                graph.node(Node::BesselClifford(0, argument))
            }
            _ if FUNCTIONS.contains(&function) => {
                return Err(format!("{function} takes one argument"));
            }
            _ if self.names.contains_key(function) => {
                return Err(format!(
                    "'{function}' is no function; write '{function}*(' for a product"
                ));
            }
            _ => {
                return Err(format!(
                    "unknown function '{function}'; there are {}",
                    FUNCTIONS.join(", ")
                ));
            }
        })
    }
}
