//! An operator's ingredients as Taylor models on one disc.

use super::filter::{Drive, Filters};
use crate::{
    Result,
    certified::mesh::Mesh,
    number::{Interval, Number, Quadratic, State, TaylorModel},
    paper::{Filter, Operator, Ratio},
};

const ONE: Ratio = Ratio(1, 1);

/// A filter's coefficients by name: `value` + `slope` s + (`u0` + `u1` s) / (d0 + d1 s + s²).
pub struct Coefficients {
    pub value: Ratio,
    pub slope: Ratio,
    pub u0: Ratio,
    pub u1: Ratio,
}

impl Coefficients {
    pub fn of(&Filter { local: [value, slope], memory: [u0, u1] }: &Filter) -> Self {
        Self { value, slope, u0, u1 }
    }
}

/// A function on the disc, with its derivative in t.
#[derive(Debug, Clone)]
struct Input {
    value: TaylorModel,
    slope: TaylorModel,
}

/// On the disc v = centre + radius t.
#[derive(Debug, Clone)]
pub struct Expansion {
    operator: &'static Operator,
    f2: Input,
    /// (1/a) dF2/dlnQ².
    evolution: Input,
    inverse_radius: Interval,
    pub drives: Filters<Drive>,
}

impl Expansion {
    pub fn new(
        operator: &'static Operator,
        mesh: &Mesh,
        piece: usize,
        centre: &Interval,
        radius: &Interval,
        precision: u32,
    ) -> Result<Self> {
        let values = mesh.values(piece, centre, &(radius / TaylorModel::SHRINK), precision)?;
        let [f2, evolution] = &values[..] else { unreachable!("an operator has two inputs") };
        let [f2, evolution] = [f2, evolution].map(|wide| {
            let (value, slope) = wide.shrunk_with_slope();
            Input { value, slope }
        });

        let on_f2 = Coefficients::of(&operator.on_f2);
        let on_evolution = Coefficients::of(&operator.on_evolution);
        let under_harmonic = Coefficients::of(&operator.under_harmonic);
        let sum = TaylorModel::weighted_sum;
        let regular = State {
            y: sum(&[(on_f2.u1, &f2.value), (on_evolution.u1, &evolution.value)]),
            z: sum(&[(on_f2.u0, &f2.value), (on_evolution.u0, &evolution.value)]),
        };
        let harmonic = State {
            y: sum(&[(under_harmonic.u1, &f2.value)]),
            z: sum(&[(under_harmonic.u0, &f2.value)]),
        };
        let poles = Quadratic::new(operator.denominator);
        let drive = |terms| Drive { terms, poles, radius: radius.clone() };
        let drives = Filters { regular: drive(regular), harmonic: drive(harmonic) };
        Ok(Self { operator, f2, evolution, inverse_radius: radius.recip()?, drives })
    }

    /// Phi, given its filter's state at the centre.
    pub fn phi(&self, state: &State<Interval>) -> Result<TaylorModel> {
        let Coefficients { value, slope, .. } = Coefficients::of(&self.operator.under_harmonic);
        let memory = self.drives.harmonic.solution(state)?;
        let f2_slope = &self.f2.slope * &self.inverse_radius;
        Ok(TaylorModel::weighted_sum(&[
            (ONE, &memory),
            (value, &self.f2.value),
            (slope, &f2_slope),
        ]))
    }

    /// R less its filter's memory.
    pub fn local(&self) -> TaylorModel {
        let Self { f2, evolution, .. } = self;
        let on_f2 = Coefficients::of(&self.operator.on_f2);
        let on_evolution = Coefficients::of(&self.operator.on_evolution);
        let in_t = TaylorModel::weighted_sum(&[
            (on_f2.slope, &f2.slope),
            (on_evolution.slope, &evolution.slope),
        ]);
        let slopes = &in_t * &self.inverse_radius;
        TaylorModel::weighted_sum(&[
            (on_f2.value, &f2.value),
            (on_evolution.value, &evolution.value),
            (ONE, &slopes),
        ])
    }

    /// R, given its filter's state at the centre, on the disc shrunk by `factor`.
    pub fn regular(&self, state: &State<Interval>, factor: &Interval) -> Result<TaylorModel> {
        // At the centre itself, the state is all that the memory adds.
        let memory = match factor.is_zero() {
            true => TaylorModel::constant(self.f2.value.precision(), &state.y),
            false => self.drives.regular.solution(state)?,
        };
        Ok((memory + &self.local()).rescaled(factor))
    }
}
