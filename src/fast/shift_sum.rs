//! The sum of weight H3(v - shift) over thousands of shifts, at a cost per point that does not
//! grow with their number: a fast multipole method on a binary tree in v.
//!
//! Where H3 is smooth over all differences between a box of v and a box of shifts, the shifts are
//! replaced by 16 equivalent ones, and their sum by a polynomial in v. What is left for each leaf
//! is a few dozen shifts that land beside a join or x = 1; those are summed directly.

use super::{
    basis::{BASIS, Lanes, Matrix, N, add_scaled, apply, estrin, vectorised},
    table::Table,
};
use crate::physics::Shifted;
use std::{
    ops::Range,
    sync::{Mutex, OnceLock, PoisonError},
};

/// A box of v is split while more shifts than this are near.
const MAX_NEAR: usize = 40;
/// Boxes with more shifts than this get their equivalent weights from their halves.
const MAX_DIRECT: usize = 32;
const MAX_DEPTH: usize = 44;

#[derive(Debug)]
struct Leaf {
    powers: Lanes,
    stretch: f64,
    /// Into `Tree::near`.
    near: Range<usize>,
}

/// The leaves under one root box, from left to right.
#[derive(Debug, Default)]
struct Tree {
    lefts: Vec<f64>,
    leaves: Vec<Leaf>,
    /// Runs of `ShiftSum::terms`.
    near: Vec<Range<usize>>,
}

/// Each root box grows its tree on first use. No result depends on the order in which they do.
pub struct ShiftSum {
    /// Shifts and weights, by rising shift.
    pub terms: Vec<(f64, f64)>,
    root_width: f64,
    trees: Vec<OnceLock<Tree>>,
    shared: Mutex<Shared>,
}

/// What the trees have in common.
#[derive(Default)]
struct Shared {
    clusters: Vec<Cluster>,
    /// The cluster in each root box, as far as they are built.
    roots: Vec<Option<usize>>,
    /// By depth.
    couplings: Vec<Couplings>,
}

/// The shifts between `index` and `index` + 1 widths.
struct Cluster {
    index: i64,
    terms: Range<usize>,
    equivalent: Lanes,
    halves: Option<[Option<usize>; 2]>,
}

struct Clusters<'a> {
    terms: &'a [(f64, f64)],
    all: &'a mut Vec<Cluster>,
}

impl Clusters<'_> {
    fn add(&mut self, index: i64, width: f64, terms: Range<usize>, depth: usize) -> Option<usize> {
        if terms.is_empty() {
            return None;
        }
        let id = self.all.len();
        self.all.push(Cluster { index, terms: terms.clone(), equivalent: [0.0; N], halves: None });
        let halves =
            (terms.len() > MAX_DIRECT && depth < MAX_DEPTH).then(|| self.halves(id, width, depth));
        self.all[id].equivalent = vectorised(
            #[inline(always)]
            || {
                let (mut sum, basis) = ([0.0; N], &*BASIS);
                if let Some(halves) = halves {
                    for (half, matrix) in halves.iter().zip(&basis.from_half) {
                        if let Some(half) = half {
                            add_scaled(&mut sum, 1.0, &apply(matrix, &self.all[*half].equivalent));
                        }
                    }
                    return sum;
                }
                let (stretch, centre) = (2.0 / width, (2 * index + 1) as f64);
                for &(shift, weight) in &self.terms[terms] {
                    add_scaled(&mut sum, weight, &basis.cardinal(shift * stretch - centre));
                }
                sum
            },
        );
        Some(id)
    }

    fn halves(&mut self, id: usize, width: f64, depth: usize) -> [Option<usize>; 2] {
        if let Some(halves) = self.all[id].halves {
            return halves;
        }
        let (index, Range { start, end }) = (self.all[id].index, self.all[id].terms.clone());
        let middle = start
            + self.terms[start..end].partition_point(|term| term.0 < (index as f64 + 0.5) * width);
        let halves = [
            self.add(2 * index, 0.5 * width, start..middle, depth + 1),
            self.add(2 * index + 1, 0.5 * width, middle..end, depth + 1),
        ];
        self.all[id].halves = Some(halves);
        halves
    }
}

/// By the distance between two boxes of one width: H3 between their nodes, if it is smooth there.
type Couplings = Vec<(i64, Option<Box<Matrix>>)>;

#[inline(always)]
fn coupling<'a>(
    known: &'a mut Couplings,
    table: &Table,
    distance: i64,
    width: f64,
) -> Option<&'a Matrix> {
    let mut found = known.iter().position(|entry| entry.0 == distance);
    if found.is_none() {
        let centre = distance as f64 * width;
        let mut matrix = None;
        if table.resolution(centre - width, centre + width) >= width {
            let (mut values, nodes) = (Box::new([[0.0; N]; N]), &BASIS.nodes);
            for j in 0..N {
                // Symmetric nodes give the same difference twice.
                for i in 0..N - j {
                    values[j][i] = table.at(centre + 0.5 * width * (nodes[i] - nodes[j]));
                    values[N - 1 - i][N - 1 - j] = values[j][i];
                }
            }
            matrix = Some(values);
        }
        found = Some(known.len());
        known.push((distance, matrix));
    }
    known[found?].1.as_deref()
}

impl ShiftSum {
    /// For v up to `top`, which is a whole number or a smaller power of two.
    pub fn new(terms: &[Shifted], top: f64) -> Self {
        let mut terms: Vec<(f64, f64)> =
            terms.iter().map(|term| (term.shift, term.weight)).collect();
        // The rows of the lattice are sorted runs, which a stable sort merges quickly.
        terms.sort_by_key(|term| term.0.to_bits());
        let root_width = top.min(1.0);
        let trees = (0..(top / root_width) as usize).map(|_| OnceLock::new()).collect();
        Self { terms, root_width, trees, shared: Mutex::default() }
    }

    #[inline(never)]
    fn tree(&self, table: &Table, root: usize) -> Tree {
        let mut shared = self.shared.lock().unwrap_or_else(PoisonError::into_inner);
        vectorised(
            #[inline(always)]
            || self.grow(table, root, &mut shared),
        )
    }

    #[inline(always)]
    fn grow(&self, table: &Table, root: usize, shared: &mut Shared) -> Tree {
        let (root_width, basis, mut tree) = (self.root_width, &*BASIS, Tree::default());
        let Shared { clusters, roots, couplings } = shared;
        let mut clusters = Clusters { terms: &self.terms, all: clusters };
        let first_at =
            |index: usize| self.terms.partition_point(|term| term.0 < index as f64 * root_width);
        for index in roots.len()..=root {
            roots.push(clusters.add(
                index as i64,
                root_width,
                first_at(index)..first_at(index + 1),
                0,
            ));
        }
        couplings.resize(MAX_DEPTH + 1, Vec::new());
        // Each box on the stack names a run of this list: the clusters that its parent left over.
        let mut candidates: Vec<usize> = roots[..=root].iter().flatten().copied().collect();
        let mut stack = vec![(0, root as i64, 0..candidates.len(), [0.0; N])];
        let mut near = Vec::new();

        while let Some((depth, index, run, mut values)) = stack.pop() {
            let width = root_width / (1u64 << depth) as f64;
            candidates.truncate(run.end);
            near.clear();
            for &id in &candidates[run] {
                let cluster = &clusters.all[id];
                if cluster.index <= index {
                    match coupling(&mut couplings[depth], table, index - cluster.index, width) {
                        Some(matrix) => {
                            add_scaled(&mut values, 1.0, &apply(matrix, &cluster.equivalent))
                        }
                        None => near.push(id),
                    }
                }
            }
            let runs = near.iter().map(|&id| clusters.all[id].terms.clone());
            if depth == MAX_DEPTH || runs.clone().map(|run| run.len()).sum::<usize>() <= MAX_NEAR {
                let first = tree.near.len();
                for run in runs {
                    match tree.near[first..].last_mut() {
                        Some(last) if last.end == run.start => last.end = run.end,
                        _ => tree.near.push(run),
                    }
                }
                tree.lefts.push(index as f64 * width);
                tree.leaves.push(Leaf {
                    powers: basis.powers(&values),
                    stretch: 2.0 / width,
                    near: first..tree.near.len(),
                });
                continue;
            }
            let first = candidates.len();
            for &id in &near {
                candidates.extend(clusters.halves(id, width, depth).into_iter().flatten());
            }
            for side in [1, 0] {
                let values = apply(&basis.to_half[side], &values);
                stack.push((depth + 1, 2 * index + side as i64, first..candidates.len(), values));
            }
        }
        tree
    }

    /// The sum at `v` > 0, always with the same table.
    #[inline(always)]
    pub fn at(&self, table: &Table, v: f64) -> f64 {
        let root = ((v / self.root_width) as usize).min(self.trees.len() - 1);
        let tree = self.trees[root].get_or_init(|| self.tree(table, root));
        let position = tree.lefts.partition_point(|&left| left <= v).saturating_sub(1);
        let leaf = &tree.leaves[position];
        let mut sum = estrin(&leaf.powers, (v - tree.lefts[position]) * leaf.stretch - 1.0);
        for run in &tree.near[leaf.near.clone()] {
            sum += table.sum(v, &self.terms[run.clone()]);
        }
        sum
    }
}
