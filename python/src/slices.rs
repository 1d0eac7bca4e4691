//! The fast path at the Q² that were last asked for.

use crate::work::lock;
use f2gluon::{Extraction, Result, Slice};
use rustc_hash::FxHashMap;
use std::{
    collections::VecDeque,
    sync::{Arc, Mutex, atomic::AtomicU8},
};

pub struct Kept {
    pub slice: Slice,
    /// The flags that a scalar call has already warned of.
    pub warned: AtomicU8,
}

#[derive(Default)]
struct Store {
    slices: FxHashMap<u64, Arc<Kept>>,
    /// Their keys, oldest first.
    order: VecDeque<u64>,
}

/// At most `capacity` slices, by the bits of their Q²; the oldest makes room.
pub struct Slices {
    capacity: usize,
    kept: Mutex<Store>,
}

impl Slices {
    pub fn new(capacity: usize) -> Self {
        Self { capacity, kept: Mutex::default() }
    }

    pub fn known(&self, q2: f64) -> Option<Arc<Kept>> {
        lock(&self.kept).slices.get(&q2.to_bits()).cloned()
    }

    /// A known slice, or one that is not kept.
    pub fn once(&self, extraction: &Extraction, q2: f64) -> Result<Arc<Kept>> {
        let new = || Ok(Arc::new(Kept { slice: extraction.at(q2)?, warned: AtomicU8::new(0) }));
        self.known(q2).map_or_else(new, Ok)
    }

    pub fn at(&self, extraction: &Extraction, q2: f64) -> Result<Arc<Kept>> {
        let new = self.once(extraction, q2)?;
        let Store { slices, order } = &mut *lock(&self.kept);
        if slices.insert(q2.to_bits(), new.clone()).is_none() {
            order.push_back(q2.to_bits());
        }
        if order.len() > self.capacity {
            order.pop_front().and_then(|oldest| slices.remove(&oldest));
        }
        Ok(new)
    }

    /// A slice remembers its errors, which a function for F2 need not repeat.
    pub fn clear(&self) {
        *lock(&self.kept) = Store::default();
    }
}
