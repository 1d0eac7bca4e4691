//! A model at one Q², for the fast path.

use crate::{
    Model, Result,
    fast::{Lanes, N, NEAREST, Profile, vectorised},
    formula::Bound,
    number::Disc,
};

/// A feature that is too narrow to show at any node is far larger than this times the samples,
/// somewhere on the disc around the panel. A Gaussian reaches e^1000 there.
const HIDDEN: f64 = 1e15;
/// No ordinary formula has a constant above this.
const HUGE: f64 = 1e10;

#[derive(Debug)]
pub struct ModelProfile {
    starts: Vec<f64>,
    pieces: Vec<(Bound<Lanes>, Bound<Disc>)>,
}

impl ModelProfile {
    pub fn new(model: &Model, pieces: &[Bound<Disc>]) -> Self {
        Self::with_starts(model.parts().starts.clone(), pieces)
    }

    pub fn with_starts(starts: Vec<f64>, pieces: &[Bound<Disc>]) -> Self {
        let both = |piece: &Bound<Disc>| (piece.lift(|disc| [disc.centre; N]), piece.clone());
        Self { starts, pieces: pieces.iter().map(both).collect() }
    }
}

impl Profile for ModelProfile {
    fn starts(&self) -> &[f64] {
        &self.starts
    }

    fn sample(&self, piece: usize, v: &Lanes) -> Result<[Lanes; 4]> {
        vectorised(
            #[inline(always)]
            || self.pieces[piece].0.leading_at(v),
        )
    }

    fn sample_f2(&self, piece: usize, v: &Lanes) -> Result<Lanes> {
        vectorised(
            #[inline(always)]
            || self.pieces[piece].0.leading_at(v).map(|[f2]| f2),
        )
    }

    fn is_analytic(&self) -> bool {
        true
    }

    fn hides_nothing(&self, piece: usize, left: f64, right: f64, size: f64) -> bool {
        let on = |left: f64, right: f64| {
            let disc = Disc { centre: 0.5 * (left + right), radius: 0.5 * (right - left) };
            self.pieces[piece]
                .1
                .first_at(&disc)
                .is_ok_and(|value| value.size() <= HIDDEN * size.max(1.0))
        };
        // A branch point at x = 1 is allowed, and then the discs shrink towards it.
        let octaves = std::iter::successors(Some(right), |top| Some(0.5 * top))
            .take_while(|&top| top > NEAREST);
        right <= NEAREST
            || on(left, right)
            || left == 0.0 && !on(0.0, 0.0) && octaves.into_iter().all(|top| on(0.5 * top, top))
    }

    fn rounding(&self, piece: usize, v: f64) -> Option<[f64; 4]> {
        let values = self.pieces[piece].1.leading_at(&Disc::rounded(v));
        values.ok().map(|discs| discs.map(|disc| disc.radius))
    }

    fn has_huge_constant(&self, piece: usize) -> bool {
        self.pieces[piece].1.fixed().iter().any(|constant| constant.size() > HUGE)
    }

    fn overflows(&self, piece: usize, v: f64) -> bool {
        self.pieces[piece].1.at(&Disc::rounded(v)).is_err_and(|error| Disc::is_overflow(&error))
    }
}
