//! Work on all threads whose results are used in order, with few of them held at once.

use super::Stop;
use std::{
    collections::BTreeMap,
    sync::{Condvar, Mutex, PoisonError},
};

struct Queue<T, F> {
    started: usize,
    consumed: usize,
    finished: BTreeMap<usize, Result<T, Stop>>,
    consume: F,
    stop: Option<Stop>,
}

/// Calls `consume` on `produce(state, 0)`, `produce(state, 1)` and so on up to `count`, until one
/// fails. Each thread keeps one `state` for what it can reuse.
pub fn in_order<S: Default, T: Send>(
    count: usize,
    produce: impl Fn(&mut S, usize) -> Result<T, Stop> + Sync,
    consume: impl FnMut(T) -> Result<(), Stop> + Send,
) -> Result<(), Stop> {
    let window = 3 * rayon::current_num_threads();
    let queue = Mutex::new(Queue {
        started: 0,
        consumed: 0,
        finished: BTreeMap::new(),
        consume,
        stop: None,
    });
    let room = Condvar::new();
    rayon::broadcast(|_| {
        let mut state = S::default();
        let mut held = queue.lock().unwrap_or_else(PoisonError::into_inner);
        loop {
            let is_full = |queue: &mut Queue<T, _>| {
                queue.stop.is_none() && queue.started >= queue.consumed + window
            };
            held = room.wait_while(held, is_full).unwrap_or_else(PoisonError::into_inner);
            let index = held.started;
            if index == count || held.stop.is_some() {
                return;
            }
            held.started += 1;
            drop(held);
            let result = produce(&mut state, index);
            held = queue.lock().unwrap_or_else(PoisonError::into_inner);
            let queue = &mut *held;
            queue.finished.insert(index, result);
            while queue.stop.is_none()
                && let Some(result) = queue.finished.remove(&queue.consumed)
            {
                queue.stop = result.and_then(&mut queue.consume).err();
                queue.consumed += 1;
            }
            room.notify_all();
        }
    });
    queue.into_inner().unwrap_or_else(PoisonError::into_inner).stop.map_or(Ok(()), Err)
}
