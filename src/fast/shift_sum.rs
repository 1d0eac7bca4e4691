//! The sum of weight H3(v - shift) over thousands of shifts, at a cost per point that does not
//! grow with their number: a fast multipole method on a binary tree in v.
//!
//! Where H3 is a polynomial over all differences between a box of v and a box of shifts, the sum is
//! a polynomial in v too, and needs only the moments of the shifts. What is left for each leaf is a
//! few shifts that land beside a join or x = 1; those are summed directly.

use super::{basis::vectorised, clusters::sorted, table::Table, tree::Tree};
use crate::physics::Shifted;
use smallvec::SmallVec;
use std::sync::{PoisonError, RwLock};

pub struct ShiftSum {
    /// Shifts and weights, by rising shift.
    pub terms: Vec<(f64, f64)>,
    tree: RwLock<Tree>,
}

impl ShiftSum {
    /// For v up to `top`, which is a whole number or a smaller power of two.
    pub fn new(terms: &[Shifted], top: f64, tolerance: f64) -> Self {
        Self { terms: sorted(terms), tree: RwLock::new(Tree::new(terms.len(), top, tolerance)) }
    }

    /// Adds `factor` times the sum at each `v` > 0 to `sums`, always with the same table.
    #[inline(always)]
    pub fn add_to(&self, table: &Table, factor: f64, v: &[f64], sums: &mut [f64]) {
        let read = || self.tree.read().unwrap_or_else(PoisonError::into_inner);
        let (mut tree, mut leaves) = (read(), SmallVec::<[u32; 4]>::with_capacity(v.len()));
        leaves.extend(v.iter().map_while(|&v| tree.leaf(v)));
        if leaves.len() < v.len() {
            drop(tree);
            self.grow(table, &v[leaves.len()..], &mut leaves);
            tree = read();
        }
        for ((&v, sum), &leaf) in v.iter().zip(sums).zip(&leaves) {
            let (mut total, near) = tree.far_and_near(leaf, v);
            for &[start, end] in near {
                total += table.sum(v, &self.terms[start as usize..end as usize]);
            }
            *sum += factor * total;
        }
    }

    /// Adds the leaf that holds each `v` to `leaves`.
    #[inline(never)]
    fn grow(&self, table: &Table, v: &[f64], leaves: &mut SmallVec<[u32; 4]>) {
        let tree = &mut *self.tree.write().unwrap_or_else(PoisonError::into_inner);
        vectorised(
            #[inline(always)]
            || {
                for &v in v {
                    leaves.push(tree.grow_to(v, table, &self.terms));
                }
            },
        );
    }
}
