//! Spare integers. A series is hundreds of small ones, and allocating each would cost a quarter of
//! the certified path's time.

use rug::{Assign, Integer};
use std::cell::RefCell;

const MAX_SPARE: usize = 20_000;

thread_local! {
    static SPARE: RefCell<Vec<Integer>> = const { RefCell::new(Vec::new()) };
}

/// An integer of no particular value.
pub fn spare() -> Integer {
    SPARE.try_with(|spare| spare.borrow_mut().pop()).ok().flatten().unwrap_or_default()
}

pub fn integer<T>(value: T) -> Integer
where
    Integer: Assign<T>,
{
    let mut integer = spare();
    integer.assign(value);
    integer
}

pub fn recycle(terms: impl Iterator<Item = Integer>) {
    // A thread that is ending has no pool, and just frees them.
    let _ = SPARE.try_with(|spare| {
        let mut spare = spare.borrow_mut();
        if spare.len() < MAX_SPARE {
            spare.extend(terms);
        }
    });
}
