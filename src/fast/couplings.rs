//! H3 between a box of v and a box of shifts of one width, as a polynomial in their difference.

use super::{
    basis::{Lanes, N, apply, lanes},
    registers::add_multiple,
    table::Table,
    taylor::TAYLOR,
};
use pulp::Simd;

/// No box of shifts that weighs more than this is worth trying across a join.
const LIGHT: f64 = 2e-7;

pub struct Coupling {
    /// An estimate of the error for each unit of |weight|; zero if the table vouches for it.
    defect: f64,
    /// The width of the table's narrowest cell in this range.
    resolution: f64,
    /// The derivatives that are more than rounding, and then zeros.
    derivatives: [f64; N + N / 2],
    is_fitted: bool,
    distance: i64,
}

impl Coupling {
    /// Interpolates the table within `width` of `centre`.
    #[inline(always)]
    fn fit(&mut self, table: &Table, centre: f64, width: f64) {
        let taylor = &*TAYLOR;
        let series = taylor.chebyshev(&table.at_each(&lanes(|i| centre + width * taylor.nodes[i])));
        let noise = 0.5 * f64::EPSILON * (series[0].abs() + series[1].abs());
        self.is_fitted = true;
        let count = series.iter().rposition(|term| term.abs() > noise).map_or(1, |last| last + 1);
        let derivatives =
            apply(&taylor.to_derivatives, &lanes(|n| if n < count { series[n] } else { 0.0 }));
        self.derivatives[..N].copy_from_slice(&derivatives);
        let tail = 0.5 * series[N - 1].abs() + 0.1 * series[N - 2].abs();
        self.defect = if self.resolution >= 2.0 * width { 0.0 } else { tail };
        if self.resolution < width {
            // The nodes may miss what narrower cells show.
            let powers = lanes(|n| derivatives[n] * taylor.inverse_factorials[n]);
            self.defect += 2.0 * table.deviation(centre, width, &powers);
        }
    }

    /// The derivatives of the sum over a box of shifts, from its `moments`.
    #[inline(always)]
    pub fn times<S: Simd>(&self, simd: S, moments: &Lanes) -> Lanes {
        let (mut early, mut late) = ([0.0; N], [0.0; N]);
        for i in 0..N / 2 {
            add_multiple(simd, &mut early, moments[i], &self.derivatives[i..][..N]);
            let i = i + N / 2;
            add_multiple(simd, &mut late[..N / 2], moments[i], &self.derivatives[i..][..N / 2]);
        }
        add_multiple(simd, &mut early[..N / 2], 1.0, &late[..N / 2]);
        early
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

    /// The polynomial for a box of shifts with this sum of |weights|, if it errs by at most `allowance`.
    #[inline(always)]
    pub fn at(
        &mut self,
        table: &Table,
        distance: i64,
        weight: f64,
        allowance: f64,
    ) -> Option<&Coupling> {
        let (hint, is_it) =
            (&mut self.hints[distance as usize % 64], |it: &Coupling| it.distance == distance);
        let mut place = usize::from(*hint);
        if !self.known.get(place).is_some_and(is_it) {
            place = self.known.iter().position(is_it).unwrap_or(self.known.len());
            *hint = place as u8;
        }
        let (centre, width) = (distance as f64 * self.width, self.width);
        if place == self.known.len() {
            let resolution = table.resolution(centre - width, centre + width);
            self.known.push(Coupling {
                resolution,
                defect: 0.0,
                derivatives: [0.0; N + N / 2],
                is_fitted: false,
                distance,
            });
        }
        let coupling = &mut self.known[place];
        if coupling.resolution < width && weight > LIGHT {
            return None;
        }
        if !coupling.is_fitted {
            coupling.fit(table, centre, width);
        }
        (coupling.defect * weight <= allowance).then_some(coupling)
    }
}
