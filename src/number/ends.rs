//! The two ends of an interval, in memory that is used again. Allocating them would cost a third of
//! the time of an enclosure at NLO.

use rug::Float;
use std::{
    cell::RefCell,
    ops::{Deref, DerefMut},
};

const MAX_SPARE: usize = 1000;

type Boxed = Box<Ends>;

thread_local! {
    static SPARE: RefCell<Vec<Boxed>> = const { RefCell::new(Vec::new()) };
}

#[derive(Debug)]
pub struct Ends {
    pub(super) lo: Float,
    pub(super) hi: Float,
}

/// One pointer, since intervals are moved often. It is empty only while it is dropped.
#[derive(Debug)]
pub struct Reused(Option<Boxed>);

impl Reused {
    /// Of no particular value.
    #[inline]
    pub fn new(precision: u32) -> Self {
        let spare = SPARE.try_with(|spare| spare.borrow_mut().pop()).ok().flatten();
        let fresh = || Box::new(Ends { lo: Float::new(precision), hi: Float::new(precision) });
        let mut ends = spare.unwrap_or_else(fresh);
        if ends.lo.prec() != precision {
            for end in [&mut ends.lo, &mut ends.hi] {
                // Zero needs no rounding.
                rug::Assign::assign(end, rug::float::Special::Zero);
                end.set_prec(precision);
            }
        }
        Self(Some(ends))
    }
}

impl Drop for Reused {
    #[inline]
    fn drop(&mut self) {
        // A thread that is ending has no pool, and just frees them.
        let _ = SPARE.try_with(|spare| {
            let mut spare = spare.borrow_mut();
            if spare.len() < MAX_SPARE
                && let Some(ends) = self.0.take()
            {
                spare.push(ends);
            }
        });
    }
}

impl Deref for Reused {
    type Target = Ends;

    #[inline]
    fn deref(&self) -> &Ends {
        self.0.as_ref().expect("not dropped")
    }
}

impl DerefMut for Reused {
    #[inline]
    fn deref_mut(&mut self) -> &mut Ends {
        self.0.as_mut().expect("not dropped")
    }
}
