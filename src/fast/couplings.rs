//! H3 between a box of v and a box of shifts of one width, as a polynomial in their difference.

use super::{
    basis::{Lanes, N, add_scaled, apply, lanes},
    table::Table,
    taylor::TAYLOR,
};

pub struct Coupling {
    /// An estimate of the error for each unit of |weight|; zero if the table vouches for it.
    pub defect: f64,
    /// The derivatives that are more than rounding, and then zeros.
    derivatives: [f64; 2 * N],
    count: usize,
    distance: i64,
}

impl Coupling {
    #[inline(always)]
    fn new(table: &Table, distance: i64, width: f64) -> Self {
        let (centre, taylor) = (distance as f64 * width, &*TAYLOR);
        let resolution = table.resolution(centre - width, centre + width);
        let mut coupling =
            Self { defect: f64::INFINITY, derivatives: [0.0; 2 * N], count: 0, distance };
        if resolution >= width {
            let series =
                taylor.chebyshev(&table.at_each(&lanes(|i| centre + width * taylor.nodes[i])));
            let tail = series[N - 1].abs() + 0.2 * series[N - 2].abs();
            coupling.defect = if resolution >= 2.0 * width { 0.0 } else { 0.5 * tail };
            let noise = 0.5 * f64::EPSILON * (series[0].abs() + series[1].abs());
            coupling.count =
                series.iter().rposition(|term| term.abs() > noise).map_or(1, |last| last + 1);
            let kept = lanes(|n| if n < coupling.count { series[n] } else { 0.0 });
            coupling.derivatives[..N].copy_from_slice(&apply(&taylor.to_derivatives, &kept));
        }
        coupling
    }

    /// The derivatives of the sum over a box of shifts, from its `moments`.
    #[inline(always)]
    pub fn times(&self, moments: &Lanes) -> Lanes {
        let mut sum = [0.0; N];
        for (i, &moment) in moments.iter().enumerate().take(self.count) {
            add_scaled(&mut sum, moment, &lanes(|j| self.derivatives[i + j]));
        }
        sum
    }
}

/// For one width, by the distance between the boxes.
pub struct Couplings {
    pub width: f64,
    known: Vec<Coupling>,
    /// By the last bits of a distance, where it was last found.
    hints: [u8; 64],
}

impl Couplings {
    pub fn new(width: f64) -> Self {
        Self { width, known: Vec::with_capacity(16), hints: [0; 64] }
    }

    #[inline(always)]
    pub fn at(&mut self, table: &Table, distance: i64) -> &Coupling {
        let (hint, is_it) =
            (&mut self.hints[distance as usize % 64], |it: &Coupling| it.distance == distance);
        let mut place = usize::from(*hint);
        if !self.known.get(place).is_some_and(is_it) {
            place = self.known.iter().position(is_it).unwrap_or(self.known.len());
            if place == self.known.len() {
                self.known.push(Coupling::new(table, distance, self.width));
            }
            *hint = place as u8;
        }
        &self.known[place]
    }
}
