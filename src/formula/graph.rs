//! Formulas in v = ln(1/x) and t = ln Q², as a graph with shared nodes.
//!
//! The constructors rewrite into equal forms that lose less accuracy: since x is exp(-v),
//! 1 - x becomes -expm1(-v), ln x becomes -v, and x^p becomes exp(-p v). No rewrite drops a part
//! that may be undefined.

use rug::Rational;
use std::collections::HashMap;

/// Larger rationals are not folded, so that a short formula cannot ask for a huge number.
const MAX_FOLDED_BITS: u32 = 20_000;
const MAX_INTEGER_POWER: u32 = 1024;
/// Rewrites look no deeper than this, which keeps their cost and their recursion bounded.
const REWRITE_DEPTH: u32 = 6;

pub type Id = usize;

/// Operands come before the nodes that use them.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Node {
    Constant(Rational),
    V,
    T,
    Pi,
    Parameter(usize),
    Add(Id, Id),
    Mul(Id, Id),
    Pow(Id, Id),
    Neg(Id),
    Recip(Id),
    Exp(Id),
    ExpM1(Id),
    Ln(Id),
    /// The logarithm of the first operand, which is 1 plus the second.
    LnGiven(Id, Id),
    Tanh(Id),
    /// Of this order; see `Number::bessel_clifford`.
    BesselClifford(usize, Id),
}

impl Node {
    pub fn operands(&self) -> impl Iterator<Item = Id> + use<> {
        let pair = match *self {
            Self::Add(a, b) | Self::Mul(a, b) | Self::Pow(a, b) | Self::LnGiven(a, b) => {
                [Some(a), Some(b)]
            }
            Self::Neg(a)
            | Self::Recip(a)
            | Self::Exp(a)
            | Self::ExpM1(a)
            | Self::Ln(a)
            | Self::Tanh(a)
            | Self::BesselClifford(_, a) => [Some(a), None],
            Self::Constant(_) | Self::V | Self::T | Self::Pi | Self::Parameter(_) => [None, None],
        };
        pair.into_iter().flatten()
    }

    /// The same operation on other operands.
    pub fn renumbered(&self, at: &[Id]) -> Self {
        match *self {
            Self::Add(a, b) => Self::Add(at[a], at[b]),
            Self::Mul(a, b) => Self::Mul(at[a], at[b]),
            Self::Pow(a, b) => Self::Pow(at[a], at[b]),
            Self::LnGiven(a, b) => Self::LnGiven(at[a], at[b]),
            Self::Neg(a) => Self::Neg(at[a]),
            Self::Recip(a) => Self::Recip(at[a]),
            Self::Exp(a) => Self::Exp(at[a]),
            Self::ExpM1(a) => Self::ExpM1(at[a]),
            Self::Ln(a) => Self::Ln(at[a]),
            Self::Tanh(a) => Self::Tanh(at[a]),
            Self::BesselClifford(order, a) => Self::BesselClifford(order, at[a]),
            Self::Constant(_) | Self::V | Self::T | Self::Pi | Self::Parameter(_) => self.clone(),
        }
    }
}

/// Which `nodes` up to the last of `outputs` they need.
pub fn needed_by(nodes: &[Node], outputs: &[Id]) -> Vec<bool> {
    let mut needed = vec![false; outputs.iter().max().map_or(0, |last| last + 1)];
    outputs.iter().for_each(|&id| needed[id] = true);
    for id in (0..needed.len()).rev() {
        if needed[id] {
            nodes[id].operands().for_each(|operand| needed[operand] = true);
        }
    }
    needed
}

#[derive(Debug, Clone, Default)]
pub struct Graph {
    nodes: Vec<Node>,
    /// Positive wherever it is defined, and defined everywhere.
    known_positive: Vec<bool>,
    known_defined: Vec<bool>,
    ids: HashMap<Node, Id>,
    /// Leave logarithms and powers as written, for exact comparison.
    literal: bool,
}

impl Graph {
    pub fn literal() -> Self {
        Self { literal: true, ..Self::default() }
    }

    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// For each node, whether it depends on v.
    pub fn depending_on_v(&self) -> Vec<bool> {
        let mut varies = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            varies.push(*node == Node::V || node.operands().any(|operand| varies[operand]));
        }
        varies
    }

    pub fn node(&mut self, node: Node) -> Id {
        if let Some(&id) = self.ids.get(&node) {
            return id;
        }
        let positive = match node {
            Node::Constant(ref value) => *value > 0,
            Node::Exp(_) | Node::Pi => true,
            Node::Add(a, b) | Node::Mul(a, b) => self.known_positive[a] && self.known_positive[b],
            Node::Recip(a) | Node::Pow(a, _) => self.known_positive[a],
            _ => false,
        };
        let in_domain = match node {
            Node::Recip(a) | Node::Ln(a) | Node::LnGiven(a, _) | Node::Pow(a, _) => {
                self.known_positive[a]
            }
            _ => true,
        };
        self.known_defined.push(in_domain && node.operands().all(|id| self.known_defined[id]));
        self.known_positive.push(positive);
        self.nodes.push(node.clone());
        self.ids.insert(node, self.nodes.len() - 1);
        self.nodes.len() - 1
    }

    pub fn constant(&mut self, value: impl Into<Rational>) -> Id {
        self.node(Node::Constant(value.into()))
    }

    pub fn x(&mut self) -> Id {
        let v = self.node(Node::V);
        let exponent = self.neg(v);
        self.exp(exponent)
    }

    /// The value of a constant that is small enough to fold.
    fn value(&self, id: Id) -> Option<&Rational> {
        let Node::Constant(value) = &self.nodes[id] else { return None };
        let bits = value.numer().significant_bits() + value.denom().significant_bits();
        (bits < MAX_FOLDED_BITS).then_some(value)
    }

    fn is(&self, id: Id, integer: i32) -> bool {
        self.value(id).is_some_and(|value| *value == integer)
    }

    pub fn add(&mut self, a: Id, b: Id) -> Id {
        if let (Some(a), Some(b)) = (self.value(a), self.value(b)) {
            return self.constant(Rational::from(a + b));
        }
        for (number, other) in [(a, b), (b, a)] {
            if self.is(number, 0) {
                return other;
            }
            // c exp(u) - c is c expm1(u).
            if let (Some(value), Some((factor, u))) =
                (self.value(number), self.multiple_of_exp(other))
                && *value == -factor.clone()
            {
                let (factor, below) = (self.constant(factor), self.node(Node::ExpM1(u)));
                return self.mul(factor, below);
            }
        }
        self.node(Node::Add(a.min(b), a.max(b)))
    }

    /// The c and u of a node c exp(u).
    fn multiple_of_exp(&self, id: Id) -> Option<(Rational, Id)> {
        let (sign, id) = if let Node::Neg(inner) = self.nodes[id] { (-1, inner) } else { (1, id) };
        let (factor, id) = match self.nodes[id] {
            Node::Mul(a, b) | Node::Mul(b, a) if self.value(a).is_some() => {
                (self.value(a)?.clone(), b)
            }
            _ => (Rational::from(1), id),
        };
        let Node::Exp(u) = self.nodes[id] else { return None };
        (!self.literal).then(|| (factor * sign, u))
    }

    pub fn sub(&mut self, a: Id, b: Id) -> Id {
        let negated = self.neg(b);
        self.add(a, negated)
    }

    pub fn neg(&mut self, a: Id) -> Id {
        match &self.nodes[a] {
            Node::Constant(value) => self.constant(Rational::from(-value)),
            Node::Neg(inner) => *inner,
            _ => self.node(Node::Neg(a)),
        }
    }

    pub fn mul(&mut self, a: Id, b: Id) -> Id {
        if let (Some(a), Some(b)) = (self.value(a), self.value(b)) {
            return self.constant(Rational::from(a * b));
        }
        for (number, other) in [(a, b), (b, a)] {
            match self.value(number) {
                Some(value) if *value == 0 && self.known_defined[other] => return number,
                Some(value) if *value == 1 => return other,
                Some(value) if *value == -1 => return self.neg(other),
                _ => {}
            }
        }
        if let (&Node::Exp(u), &Node::Exp(w), false) =
            (&self.nodes[a], &self.nodes[b], self.literal)
        {
            let sum = self.node(Node::Add(u.min(w), u.max(w)));
            return self.exp(sum);
        }
        self.node(Node::Mul(a.min(b), a.max(b)))
    }

    pub fn div(&mut self, a: Id, b: Id) -> Id {
        let inverse = self.recip(b);
        self.mul(a, inverse)
    }

    pub fn recip(&mut self, a: Id) -> Id {
        match self.nodes[a] {
            Node::Constant(ref value) if *value != 0 => self.constant(value.clone().recip()),
            Node::Exp(u) if !self.literal => {
                let negated = self.neg(u);
                self.exp(negated)
            }
            _ => self.node(Node::Recip(a)),
        }
    }

    pub fn exp(&mut self, a: Id) -> Id {
        if self.is(a, 0) { self.constant(1) } else { self.node(Node::Exp(a)) }
    }

    /// The factors of a product that is positive only if both are.
    fn splittable(&self, a: Id, depth: u32) -> Option<(Id, Id)> {
        let Node::Mul(left, right) = self.nodes[a] else { return None };
        let allowed = depth > 0 && !self.literal;
        (allowed && (self.known_positive[left] || self.known_positive[right]))
            .then_some((left, right))
    }

    pub fn ln(&mut self, a: Id) -> Id {
        self.ln_within(a, REWRITE_DEPTH)
    }

    fn ln_within(&mut self, a: Id, depth: u32) -> Id {
        if let Some((left, right)) = self.splittable(a, depth) {
            let (left, right) = (self.ln_within(left, depth - 1), self.ln_within(right, depth - 1));
            return self.add(left, right);
        }
        match self.nodes[a] {
            _ if self.is(a, 1) => self.constant(0),
            Node::Exp(u) if !self.literal => u,
            _ => match self.less_one(a) {
                Some(rest) => self.node(Node::LnGiven(a, rest)),
                None => self.node(Node::Ln(a)),
            },
        }
    }

    /// What `a` adds to 1, if it is written so.
    fn less_one(&mut self, a: Id) -> Option<Id> {
        match self.nodes[a] {
            _ if self.literal => None,
            Node::Add(one, rest) | Node::Add(rest, one) if self.is(one, 1) => Some(rest),
            Node::Neg(inner) => {
                let Node::ExpM1(u) = self.nodes[inner] else { return None };
                let power = self.exp(u);
                Some(self.neg(power))
            }
            _ => None,
        }
    }

    pub fn pow(&mut self, base: Id, exponent: Id) -> Id {
        self.pow_within(base, exponent, REWRITE_DEPTH)
    }

    fn pow_within(&mut self, base: Id, exponent: Id, depth: u32) -> Id {
        if let (&Node::Exp(u), false) = (&self.nodes[base], self.literal) {
            let product = self.mul(u, exponent);
            return self.exp(product);
        }
        let whole = self.value(exponent).filter(|value| value.is_integer());
        if let Some(n) = whole.and_then(|value| value.numer().to_i32())
            && n.unsigned_abs() <= MAX_INTEGER_POWER
            && (n != 0 || self.known_defined[base] && !self.is(base, 0))
        {
            let power = self.integer_power(base, n.unsigned_abs());
            return if n < 0 { self.recip(power) } else { power };
        }
        if let Some((left, right)) = self.splittable(base, depth)
            && self.known_positive[base]
        {
            let left = self.pow_within(left, exponent, depth - 1);
            let right = self.pow_within(right, exponent, depth - 1);
            return self.mul(left, right);
        }
        if self.is(exponent, 0) && !self.is(base, 0) {
            // 1, wherever the base has a value.
            let (nothing, one) = (self.mul(exponent, base), self.constant(1));
            return self.add(nothing, one);
        }
        self.node(Node::Pow(base, exponent))
    }

    /// `of` with `value` in place of v.
    pub fn substituted(&mut self, of: Id, value: Id) -> Id {
        let mut at = vec![0; of + 1];
        for (id, needed) in needed_by(&self.nodes, &[of]).into_iter().enumerate() {
            at[id] = match &self.nodes[id] {
                Node::V => value,
                node if needed => self.node(node.renumbered(&at)),
                _ => id,
            };
        }
        at[of]
    }

    /// Why `of` has no value anywhere, if a constant in it shows that.
    pub fn undefined(&self, of: Id) -> Option<&'static str> {
        let sign = |id: Id| self.value(id).map(Rational::cmp0);
        let fault = |node: &Node| match *node {
            Node::Recip(a) if sign(a)?.is_eq() => Some("a division by zero"),
            Node::Ln(a) if sign(a)?.is_le() => {
                Some("the logarithm of a number that is not positive")
            }
            Node::Pow(a, b) if sign(a)?.is_eq() && sign(b)?.is_le() => {
                Some("a power of zero that is not positive")
            }
            _ => None,
        };
        let needed = self.nodes.iter().zip(needed_by(&self.nodes, &[of]));
        needed.filter(|(_, needed)| *needed).find_map(|(node, _)| fault(node))
    }

    fn integer_power(&mut self, base: Id, n: u32) -> Id {
        if n <= 1 {
            return if n == 0 { self.constant(1) } else { base };
        }
        let half = self.integer_power(base, n / 2);
        let square = self.mul(half, half);
        if n % 2 == 1 { self.mul(square, base) } else { square }
    }

    /// The derivative of `of` with respect to V, T or a parameter.
    pub fn derivative(&mut self, of: Id, variable: &Node) -> Id {
        let (zero, one) = (self.constant(0), self.constant(1));
        let mut slopes = vec![zero; of + 1];
        for (id, needed) in needed_by(&self.nodes, &[of]).into_iter().enumerate() {
            let node = self.nodes[id].clone();
            if node == *variable {
                slopes[id] = one;
            }
            for (position, operand) in node.operands().enumerate() {
                if needed && slopes[operand] != zero {
                    // A derivative is taken only where the function itself has a value.
                    let partial = self.partial(id, position);
                    let term =
                        if partial == zero { zero } else { self.mul(partial, slopes[operand]) };
                    slopes[id] = self.add(slopes[id], term);
                }
            }
        }
        slopes[of]
    }

    /// The derivative of a node with respect to its first or second operand.
    fn partial(&mut self, id: Id, position: usize) -> Id {
        match self.nodes[id] {
            Node::Mul(a, b) => [b, a][position],
            Node::Neg(_) => self.constant(-1),
            Node::Recip(_) => {
                let square = self.mul(id, id);
                self.neg(square)
            }
            Node::Exp(_) => id,
            Node::ExpM1(a) => self.exp(a),
            Node::LnGiven(..) if position == 1 => self.constant(0),
            Node::Ln(a) | Node::LnGiven(a, _) => self.recip(a),
            Node::Tanh(_) => {
                let (one, square) = (self.constant(1), self.mul(id, id));
                self.sub(one, square)
            }
            Node::BesselClifford(order, a) => self.node(Node::BesselClifford(order + 1, a)),
            Node::Pow(base, exponent) if position == 0 => {
                let minus_one = self.constant(-1);
                let lowered = self.add(exponent, minus_one);
                let power = self.pow(base, lowered);
                self.mul(exponent, power)
            }
            Node::Pow(base, _) => {
                let logarithm = self.ln(base);
                self.mul(id, logarithm)
            }
            _ => self.constant(1),
        }
    }
}
