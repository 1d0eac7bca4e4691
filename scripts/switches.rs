//! The switches that `drop_terms.py` puts into a scratch copy of the source.

use crate::number::{DoubleInterval, Interval};
use std::{cell::RefCell, collections::BTreeSet, sync::LazyLock};

static DROPPED: LazyLock<Option<usize>> =
    LazyLock::new(|| std::env::var("DROPPED_TERM").ok()?.parse().ok());

thread_local! {
    static REACHED: RefCell<BTreeSet<usize>> = const { RefCell::new(BTreeSet::new()) };
}

/// With no term dropped, it tells of each that a test reaches.
pub fn is_dropped(term: usize) -> bool {
    if DROPPED.is_none() && REACHED.with_borrow_mut(|reached| reached.insert(term)) {
        eprintln!("reached term {term}");
    }
    *DROPPED == Some(term)
}

pub fn summand<T: Replaceable>(term: usize, value: T) -> T {
    if is_dropped(term) { value.replaced_by(0) } else { value }
}

pub fn factor<T: Replaceable>(term: usize, value: T) -> T {
    if is_dropped(term) { value.replaced_by(1) } else { value }
}

pub trait Replaceable {
    fn replaced_by(&self, constant: u8) -> Self;
}

macro_rules! from_constant {
    ($($type:ty),*) => {$(
        impl Replaceable for $type {
            fn replaced_by(&self, constant: u8) -> Self {
                constant.into()
            }
        }
    )*};
}

from_constant!(i32, i64, u32, u64, usize, f64, rug::Integer, rug::Rational);

impl Replaceable for Interval {
    fn replaced_by(&self, constant: u8) -> Self {
        self.like(constant.into())
    }
}

impl Replaceable for DoubleInterval {
    fn replaced_by(&self, constant: u8) -> Self {
        Self::point(constant.into())
    }
}

impl<T: Replaceable> Replaceable for &T {
    fn replaced_by(&self, constant: u8) -> Self {
        Box::leak(Box::new(T::replaced_by(self, constant)))
    }
}
