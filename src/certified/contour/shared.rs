//! The work that does not depend on Q², kept for all the enclosures of one extraction.

use super::{hyperbola::Quadrature, response::Expansion, sector::Sector};
use crate::{
    Result,
    number::{Complex, Interval},
    physics::Symbol,
};
use std::{
    collections::HashMap,
    hash::Hash,
    sync::{Arc, Mutex, OnceLock, PoisonError},
};

pub type Rectangle = Complex<Interval>;

/// Results by their keys. Each is a function of its key alone, so no enclosure depends on what is kept.
pub struct Memo<K, V, const CAPACITY: usize>(Mutex<HashMap<K, Slot<V>>>);

/// One thread fills it, and others wait for that.
type Slot<V> = Arc<OnceLock<Result<Arc<V>>>>;

impl<K, V, const CAPACITY: usize> Default for Memo<K, V, CAPACITY> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Hash + Eq, V, const CAPACITY: usize> Memo<K, V, CAPACITY> {
    pub fn get(&self, key: K, compute: impl FnOnce() -> Result<V>) -> Result<Arc<V>> {
        let mut slots = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if slots.len() >= CAPACITY {
            slots.clear();
        }
        let slot = slots.entry(key).or_default().clone();
        drop(slots);
        slot.get_or_init(|| compute().map(Arc::new)).clone()
    }
}

/// A symbol, by its address, in a sector; and some doubles, by their bits.
pub type Key<const N: usize> = (usize, [u64; N], u64);

pub fn key<const N: usize>(symbol: &'static Symbol, sector: Sector, numbers: [f64; N]) -> Key<N> {
    (std::ptr::from_ref(symbol).addr(), numbers.map(f64::to_bits), sector.opening.to_bits())
}

#[derive(Default)]
pub struct SharedWork {
    /// A symbol's kernels on a part of a sector's edge.
    pub(super) edges: Memo<Key<2>, Vec<Rectangle>, 20_000>,
    pub(super) quadratures: Memo<Key<4>, Quadrature, 160>,
    pub(super) expansions: Memo<Key<3>, Expansion, 600>,
}

impl std::fmt::Debug for SharedWork {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("SharedWork").finish_non_exhaustive()
    }
}
