//! A model at one Q², for the fast path.

use crate::{
    Model, Result,
    fast::{Lanes, N, Profile, vectorised},
    formula::Bound,
    number::Disc,
};

/// Nearer to x = 1 than this, doubles no longer tell x from 1.
const NEAREST: f64 = 1e-13;
/// A feature that is too narrow to show at any node is far larger than this times the samples,
/// somewhere on the disc around the panel. A Gaussian reaches e^1000 there.
const HIDDEN: f64 = 1e15;

#[derive(Debug)]
pub struct ModelProfile {
    starts: Vec<f64>,
    pieces: Vec<(Bound<Lanes>, Bound<Disc>)>,
}

impl ModelProfile {
    pub fn new(model: &Model, pieces: &[Bound<Disc>]) -> Self {
        let both = |piece: &Bound<Disc>| (piece.lift(|disc| [disc.centre; N]), piece.clone());
        Self { starts: model.parts().starts.clone(), pieces: pieces.iter().map(both).collect() }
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

    fn rounding(&self, piece: usize, v: f64) -> [f64; 4] {
        match self.pieces[piece].1.at(&Disc::rounded(v)) {
            Ok(values) => std::array::from_fn(|i| values[i].radius),
            Err(_) => [if v < NEAREST { f64::INFINITY } else { 0.0 }; 4],
        }
    }
}
