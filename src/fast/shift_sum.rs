//! The sum of weight H3(v - shift) over thousands of shifts, at a cost per point that does not
//! grow with their number: a fast multipole method on a binary tree in v.
//!
//! Where H3 is a polynomial over all differences between a box of v and a box of shifts, the sum is
//! a polynomial in v too, and needs only the moments of the shifts. What is left for each leaf is a
//! few shifts that land beside a join or x = 1; those are summed directly.

use super::{
    basis::{Aligned, Lanes, N, add_scaled, apply, estrin, lanes, vectorised},
    clusters::{Clusters, MAX_DEPTH, sorted},
    couplings::Couplings,
    table::Table,
    taylor::TAYLOR,
};
use crate::physics::Shifted;
use smallvec::SmallVec;
use std::{
    ops::Range,
    sync::{PoisonError, RwLock},
};

pub struct ShiftSum {
    /// Shifts and weights, by rising shift.
    pub terms: Vec<(f64, f64)>,
    root_width: f64,
    /// Its inverse.
    stretch: f64,
    /// A box of v is split while more shifts than this are near.
    max_near: usize,
    /// For the error of one cluster's polynomial.
    allowance: f64,
    tree: RwLock<Tree>,
}

/// It grows only towards the points that are asked for. No result depends on their order.
#[derive(Default)]
struct Tree {
    /// Ids of nodes; zero stands for one that is not built yet.
    roots: Vec<u32>,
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
}

/// The v between `index` and `index` + 1 widths.
#[derive(Default)]
struct Node {
    halves: [u32; 2],
    near: Range<u32>,
    index: i64,
    depth: u32,
    is_leaf: bool,
}

impl ShiftSum {
    /// For v up to `top`, which is a whole number or a smaller power of two.
    pub fn new(terms: &[Shifted], top: f64, tolerance: f64) -> Self {
        let root_width = top.min(1.0);
        // This balances the leaves against the near shifts, for some thousand points.
        let max_near = (0.8 * (terms.len() as f64).sqrt()) as usize + 3;
        let mut tree = Tree {
            roots: vec![0; (top / root_width) as usize],
            nodes: Vec::with_capacity(64 * max_near),
            far: Vec::with_capacity(64 * max_near),
            near: Vec::with_capacity(256 * max_near),
            clusters: Clusters::with_capacity(20 * max_near),
            ..Tree::default()
        };
        tree.nodes.push(Node::default());
        tree.far.push(Aligned([0.0; N]));
        // Towards x = 1, accuracy is relative.
        let allowance = if top < 1.0 { 0.0 } else { 0.02 * tolerance };
        Self {
            terms: sorted(terms),
            allowance,
            root_width,
            stretch: root_width.recip(),
            max_near,
            tree: RwLock::new(tree),
        }
    }

    /// Adds `factor` times the sum at each `v` > 0 to `sums`, always with the same table.
    #[inline(always)]
    pub fn add_to(&self, table: &Table, factor: f64, v: &[f64], sums: &mut [f64]) {
        let read = || self.tree.read().unwrap_or_else(PoisonError::into_inner);
        let (mut tree, mut ids) = (read(), SmallVec::<[u32; 4]>::new());
        ids.reserve(v.len());
        ids.extend(
            v.iter()
                .map(|&v| self.deepest(&tree, v))
                .take_while(|&id| tree.nodes[id as usize].is_leaf),
        );
        if ids.len() < v.len() {
            drop(tree);
            self.grow(table, &v[ids.len()..], &mut ids);
            tree = read();
        }
        for ((&v, sum), &id) in v.iter().zip(sums).zip(&ids) {
            let Node { near, index, depth, .. } = &tree.nodes[id as usize];
            let t = v * self.stretch * (2i64 << depth) as f64 - (2 * index + 1) as f64;
            let runs = tree.near[near.start as usize..near.end as usize].as_chunks().0;
            let mut total = estrin(&tree.far[id as usize], t);
            for &[start, end] in runs {
                total += table.sum(v, &self.terms[start as usize..end as usize]);
            }
            *sum += factor * total;
        }
    }

    /// The root that holds `v`, and bits that tell the way down from it.
    #[inline(always)]
    fn path(&self, tree: &Tree, v: f64) -> (usize, u64) {
        let last = ((tree.roots.len() as i64) << MAX_DEPTH) - 1;
        let place = last.min((v * self.stretch * (1u64 << MAX_DEPTH) as f64) as i64) as u64;
        ((place >> MAX_DEPTH) as usize, place << (64 - MAX_DEPTH))
    }

    /// The smallest box around `v` that is built.
    #[inline(always)]
    fn deepest(&self, tree: &Tree, v: f64) -> u32 {
        let (root, mut path) = self.path(tree, v);
        let mut id = tree.roots[root];
        while let half @ 1.. = tree.nodes[id as usize].halves[(path >> 63) as usize] {
            (id, path) = (half, path << 1);
        }
        id
    }

    /// Adds the leaf that holds each `v` to `ids`.
    #[inline(never)]
    fn grow(&self, table: &Table, v: &[f64], ids: &mut SmallVec<[u32; 4]>) {
        let tree = &mut *self.tree.write().unwrap_or_else(PoisonError::into_inner);
        vectorised(
            #[inline(always)]
            || {
                let mut candidates = Vec::new();
                for &v in v {
                    let ((root, path), mut id) =
                        (self.path(tree, v), self.deepest(tree, v) as usize);
                    while !tree.nodes[id].is_leaf {
                        let new = tree.nodes.len();
                        let Node { ref near, index, depth, .. } = tree.nodes[id];
                        candidates.clear();
                        let (index, depth, far) = if id == 0 {
                            tree.roots[root] = new as u32;
                            for index in tree.root_clusters.len()..=root {
                                tree.root_clusters.push(tree.clusters.root(
                                    &self.terms,
                                    index as i64,
                                    self.root_width,
                                ));
                            }
                            candidates
                                .extend(tree.root_clusters[..=root].iter().cloned().flatten());
                            (root as i64, 0, [0.0; N])
                        } else {
                            let side = (path << depth >> 63) as usize;
                            for &near in &tree.near[near.start as usize..near.end as usize] {
                                tree.clusters
                                    .halves(&self.terms, near)
                                    .for_each(|half| candidates.push(half));
                            }
                            tree.nodes[id].halves[side] = new as u32;
                            (
                                2 * index + side as i64,
                                depth + 1,
                                apply(&TAYLOR.to_half[side], &tree.far[id]),
                            )
                        };
                        self.add_node(tree, table, index, depth, far, &mut candidates);
                        id = new;
                    }
                    ids.push(id as u32);
                }
            },
        );
    }

    /// Adds a box, given its parent's sum over `far` shifts, and the clusters that the parent left over.
    #[inline(always)]
    fn add_node(
        &self,
        tree: &mut Tree,
        table: &Table,
        index: i64,
        depth: u32,
        mut far: Lanes,
        candidates: &mut [u32],
    ) {
        let Tree { clusters: Clusters { boxes, moments }, couplings, near, .. } = tree;
        if couplings.len() <= depth as usize {
            couplings.push(Couplings::new(self.root_width / (1u64 << depth) as f64));
        }
        let (couplings, first) = (&mut couplings[depth as usize], near.len());
        let (mut kept, mut count) = (0, 0);
        for place in 0..candidates.len() {
            let id = candidates[place] as usize;
            if boxes[id].index > index {
                break;
            }
            let coupling = couplings.at(table, index - boxes[id].index);
            if coupling.defect * boxes[id].weight <= self.allowance {
                add_scaled(&mut far, 1.0, &coupling.times(&moments[id]));
            } else {
                (candidates[kept], kept, count) =
                    (id as u32, kept + 1, count + boxes[id].terms.len());
            }
        }
        let is_leaf = depth == MAX_DEPTH || count <= self.max_near;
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
        tree.nodes.push(Node {
            halves: [0; 2],
            near: first as u32..near.len() as u32,
            index,
            depth,
            is_leaf,
        });
        tree.far.push(Aligned(far));
    }
}
