//! The boxes of v in a sum over shifts. The tree grows only towards the points that are asked for,
//! and no result depends on their order.

use super::{
    basis::{Aligned, Lanes, N, apply, lanes},
    clusters::{Cluster, Clusters, MAX_DEPTH},
    couplings::Couplings,
    registers::{Eight, WIDE, add_multiple, add_products, powers},
    shifts::SortedShifts,
    table::Table,
    taylor::TAYLOR,
};
use pulp::Simd;
use std::ops::Range;

/// A box is split while its near shifts times its width exceed this, which balances the cost of
/// leaves against that of near shifts for a hundred points in a unit of v.
const MAX_WORK: f64 = 4.0;
/// But never for fewer than the first number of shifts, and always for more than the second.
const NEAR: [f64; 2] = [3.0, 160.0];
/// The share of the tolerance that one cluster's polynomial may use.
const ALLOWANCE: f64 = 0.02;

/// The v between `index` and `index` + 1 widths.
#[derive(Default)]
struct Node {
    /// Zero stands for a node that is not built yet.
    halves: [u32; 2],
    near: Range<u32>,
    index: i64,
    depth: u32,
    is_leaf: bool,
}

pub struct Tree {
    roots: Vec<u32>,
    /// Roots in a unit of v.
    stretch: f64,
    allowance: f64,
    nodes: Vec<Node>,
    /// For each node, the sum over its far shifts: its derivatives at the centre, or for a leaf its powers.
    far: Vec<Aligned<Lanes>>,
    /// Ids of clusters for inner nodes, and the ends of runs of terms for leaves.
    near: Vec<u32>,
    clusters: Clusters,
    /// The ids of the cluster in each root box, as far as they are built.
    root_clusters: Vec<Range<u32>>,
    /// By depth.
    couplings: Vec<Couplings>,
    /// The clusters that the box at work has yet to account for, from left to right.
    candidates: Vec<u32>,
}

impl Tree {
    /// For so many `terms`, and v up to `top`.
    pub fn new(terms: usize, top: f64, tolerance: f64) -> Self {
        let (stretch, room) = (top.min(1.0).recip(), 6 * (terms.isqrt() + 4));
        let mut tree = Self {
            roots: vec![0; (top * stretch) as usize],
            stretch,
            // Towards x = 1, accuracy is relative.
            allowance: if top < 1.0 { 0.0 } else { ALLOWANCE * tolerance },
            nodes: Vec::with_capacity(room),
            far: Vec::with_capacity(room),
            near: Vec::with_capacity(4 * room),
            clusters: Clusters::with_capacity(room),
            root_clusters: Vec::new(),
            couplings: Vec::new(),
            candidates: Vec::new(),
        };
        tree.nodes.push(Node::default());
        tree.far.push(Aligned([0.0; N]));
        tree
    }

    /// The index of the narrowest possible box around `v`.
    #[inline(always)]
    fn place(&self, v: f64) -> i64 {
        let last = ((self.roots.len() as i64) << MAX_DEPTH) - 1;
        last.min((v * self.stretch * (1u64 << MAX_DEPTH) as f64) as i64)
    }

    /// How many of `v`, from the first on, lie in this box.
    #[inline(always)]
    pub fn count_in(&self, id: u32, v: &[f64]) -> usize {
        let Node { index, depth, .. } = self.nodes[id as usize];
        v.iter().take_while(|&&v| self.place(v) >> (MAX_DEPTH - depth) == index).count()
    }

    /// The smallest box around `v` that is built, its root, and the bits that tell the way on.
    #[inline(always)]
    fn deepest(&self, v: f64) -> (u32, usize, u64) {
        let place = self.place(v) as u64;
        let (root, mut way) = ((place >> MAX_DEPTH) as usize, place << (64 - MAX_DEPTH));
        let mut id = self.roots[root];
        while let half @ 1.. = self.nodes[id as usize].halves[(way >> 63) as usize] {
            (id, way) = (half, way << 1);
        }
        (id, root, way)
    }

    /// The leaf that holds `v`, if it is built.
    #[inline(always)]
    pub fn leaf(&self, v: f64) -> Option<u32> {
        Some(self.deepest(v).0).filter(|&id| self.nodes[id as usize].is_leaf)
    }

    /// At a `v` in this leaf: parts that add up to the sum over the far shifts, and the runs of terms that are near.
    #[inline(always)]
    pub fn far_and_near<S: Simd>(&self, simd: S, leaf: u32, v: f64) -> (Eight, &[[u32; 2]]) {
        let Node { near, index, depth, .. } = &self.nodes[leaf as usize];
        let t = v * self.stretch * (2i64 << depth) as f64 - (2 * index + 1) as f64;
        let runs = self.near[near.start as usize..near.end as usize].as_chunks().0;
        let (mut parts, far, powers) =
            ([0.0; WIDE], &self.far[leaf as usize], powers(simd, 1.0, t));
        add_products(simd, &mut parts, &far[WIDE..], &powers[WIDE..]);
        add_products(simd, &mut parts, &far[..WIDE], &powers[..WIDE]);
        (parts, runs)
    }

    /// The leaf that holds `v`.
    #[inline(always)]
    pub fn grow_to<S: Simd>(
        &mut self,
        simd: S,
        v: f64,
        table: &Table,
        terms: &SortedShifts,
    ) -> u32 {
        let (mut id, root, mut way) = self.deepest(v);
        while let Node { is_leaf: false, ref near, index, depth, .. } = self.nodes[id as usize] {
            let new = self.nodes.len() as u32;
            self.candidates.clear();
            let (index, depth, far) = if id == 0 {
                for index in self.root_clusters.len()..=root {
                    self.root_clusters.push(self.clusters.root(
                        simd,
                        terms,
                        index as i64,
                        self.stretch.recip(),
                    ));
                }
                self.candidates.extend(self.root_clusters[..=root].iter().cloned().flatten());
                self.roots[root] = new;
                (root as i64, 0, [0.0; N])
            } else {
                for &near in &self.near[near.start as usize..near.end as usize] {
                    self.clusters
                        .halves(simd, terms, near)
                        .for_each(|half| self.candidates.push(half));
                }
                let side = (way >> 63) as usize;
                (self.nodes[id as usize].halves[side], way) = (new, way << 1);
                (
                    2 * index + side as i64,
                    depth + 1,
                    apply(&TAYLOR.to_half[side], &self.far[id as usize]),
                )
            };
            self.add_node(simd, table, index, depth, far);
            id = new;
        }
        id
    }

    /// Adds a box, given its parent's sum over `far` shifts.
    #[inline(always)]
    fn add_node<S: Simd>(
        &mut self,
        simd: S,
        table: &Table,
        index: i64,
        depth: u32,
        mut far: Lanes,
    ) {
        let Self { clusters: Clusters { boxes, moments }, couplings, near, candidates, .. } = self;
        if couplings.len() <= depth as usize {
            couplings.push(Couplings::new(self.stretch.recip() / (1u64 << depth) as f64));
        }
        let (couplings, first) = (&mut couplings[depth as usize], near.len());
        let (mut kept, mut count) = (0, 0);
        for place in 0..candidates.len() {
            let id = candidates[place] as usize;
            let Cluster { index: source, weight, ref terms, .. } = boxes[id];
            if source > index {
                break;
            }
            match couplings.at(table, index - source, weight, self.allowance) {
                Some(coupling) => {
                    add_multiple(simd, &mut far, 1.0, &coupling.times(simd, &moments[id]))
                }
                None => {
                    (candidates[kept], kept, count) = (id as u32, kept + 1, count + terms.len())
                }
            }
        }
        let is_leaf = depth == MAX_DEPTH
            || count as f64 <= (MAX_WORK / couplings.width).clamp(NEAR[0], NEAR[1]);
        if is_leaf {
            let scales = &TAYLOR.inverse_factorials;
            far = lanes(|n| far[n] * scales[n]);
            for Range { start, end } in
                candidates[..kept].iter().map(|&id| &boxes[id as usize].terms)
            {
                match near[first..].last_mut() {
                    Some(last) if last == start => *last = *end,
                    _ => near.extend([start, end]),
                }
            }
        } else {
            near.extend(&candidates[..kept]);
        }
        let near = first as u32..near.len() as u32;
        self.nodes.push(Node { halves: [0; 2], near, index, depth, is_leaf });
        self.far.push(Aligned(far));
    }
}
