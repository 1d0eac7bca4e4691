//! The sum of weight H3(v - shift) over thousands of shifts, at a cost per point that does not
//! grow with their number: a fast multipole method on a binary tree in v.
//!
//! Where H3 is a polynomial over all differences between a box of v and a box of shifts, the sum is
//! a polynomial in v too, and needs only the moments of the shifts. What is left for each leaf is a
//! few shifts that land beside a join or x = 1; those are summed directly.

use super::{basis::total_of_eight, shifts::SortedShifts, table::Table, tree::Tree};
use crate::physics::Shifted;
use pulp::{Simd, WithSimd};
use smallvec::SmallVec;
use std::sync::{PoisonError, RwLock};

pub struct ShiftSum {
    pub terms: SortedShifts,
    tree: RwLock<Tree>,
}

impl ShiftSum {
    /// For v up to `top`, which is a whole number or a smaller power of two.
    pub fn new(terms: Vec<Shifted>, top: f64, tolerance: f64) -> Self {
        let (count, sorted) = (terms.len(), SortedShifts::new(&terms));
        drop(terms); // The tree can have its memory.
        Self { terms: sorted, tree: RwLock::new(Tree::new(count, top, tolerance)) }
    }

    /// Adds `factor` times the sum at each `v` > 0 to `sums`, always with the same table.
    pub fn add_to(&self, table: &Table, factor: f64, v: &[f64], sums: &mut [f64]) {
        let (terms, read) =
            (&self.terms, || self.tree.read().unwrap_or_else(PoisonError::into_inner));
        let (mut tree, mut leaves) = (read(), Leaves::with_capacity(v.len()));
        leaves.extend(v.iter().map_while(|&v| tree.leaf(v)));
        if let v @ [_, ..] = &v[leaves.len()..] {
            drop(tree);
            let mut growing = self.tree.write().unwrap_or_else(PoisonError::into_inner);
            pulp::Arch::new().dispatch(Grow {
                tree: &mut growing,
                table,
                terms,
                v,
                leaves: &mut leaves,
            });
            drop(growing);
            tree = read();
        }
        pulp::Arch::new().dispatch(Add {
            tree: &tree,
            table,
            terms,
            factor,
            v,
            leaves: &leaves,
            sums,
        });
    }
}

type Leaves = SmallVec<[u32; 4]>;

/// Adds the leaf that holds each `v` to `leaves`.
struct Grow<'a> {
    tree: &'a mut Tree,
    table: &'a Table,
    terms: &'a SortedShifts,
    v: &'a [f64],
    leaves: &'a mut Leaves,
}

impl WithSimd for Grow<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let mut rest = self.v;
        while let [v, later @ ..] = rest {
            let leaf = self.tree.grow_to(simd, *v, self.table, self.terms);
            let count = 1 + self.tree.count_in(leaf, later);
            self.leaves.extend(std::iter::repeat_n(leaf, count));
            rest = &rest[count..];
        }
    }
}

/// `ShiftSum::add_to`, given the leaves.
struct Add<'a> {
    tree: &'a Tree,
    table: &'a Table,
    terms: &'a SortedShifts,
    factor: f64,
    v: &'a [f64],
    leaves: &'a [u32],
    sums: &'a mut [f64],
}

impl WithSimd for Add<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        for ((&v, sum), &leaf) in self.v.iter().zip(self.sums).zip(self.leaves) {
            let (mut parts, near) = self.tree.far_and_near(simd, leaf, v);
            for &[start, end] in near {
                self.table.add_run(simd, &mut parts, v, self.terms, start as usize..end as usize);
            }
            *sum += self.factor * total_of_eight(&parts);
        }
    }
}
