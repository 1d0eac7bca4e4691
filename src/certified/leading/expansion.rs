//! An operator's ingredients as Taylor models on one disc.

use super::filter::{Drive, State};
use crate::{
    Result,
    certified::mesh::Mesh,
    number::{Interval, Number, TaylorModel},
    paper::{Operator, Ratio},
};

/// The operator gives R + S1[Phi]. These index its two filters.
pub const REGULAR: usize = 0;
pub const HARMONIC: usize = 1;

/// On the disc v = centre + radius t.
#[derive(Debug, Clone)]
pub struct Expansion {
    operator: &'static Operator,
    /// F2 and a dF2/dlnQ², each with its derivative in t.
    inputs: [(TaylorModel, TaylorModel); 2],
    inverse_radius: Interval,
    pub drives: [Drive; 2],
}

const ONE: Ratio = Ratio(1, 1);

impl Expansion {
    pub fn new(
        operator: &'static Operator,
        mesh: &Mesh,
        piece: usize,
        centre: &Interval,
        radius: &Interval,
        precision: u32,
    ) -> Result<Self> {
        let wider = radius.divided_by(&radius.like(TaylorModel::SHRINK))?;
        let values = mesh.values(piece, centre, &wider, precision)?;
        let inputs = [0, 1].map(|i| values[i].shrunk_with_slope());
        let [(f2, _), (evolution, _)] = &inputs;
        let regular = [0, 1].map(|i| {
            TaylorModel::weighted_sum(&[
                (operator.on_f2.memory[i], f2),
                (operator.on_evolution.memory[i], evolution),
            ])
        });
        let harmonic =
            operator.under_harmonic.memory.map(|ratio| TaylorModel::weighted_sum(&[(ratio, f2)]));
        let drive =
            |terms| Drive { terms, denominator: operator.denominator, radius: radius.clone() };
        Ok(Self {
            operator,
            inputs,
            inverse_radius: radius.recip()?,
            drives: [regular, harmonic].map(drive),
        })
    }

    /// Phi, given its filter's state at the centre.
    pub fn phi(&self, state: &State) -> TaylorModel {
        let ([value, slope], (f2, f2_slope)) =
            (self.operator.under_harmonic.local, &self.inputs[0]);
        let (memory, f2_slope) =
            (self.drives[HARMONIC].solution(state), f2_slope * &self.inverse_radius);
        TaylorModel::weighted_sum(&[(ONE, &memory), (value, f2), (slope, &f2_slope)])
    }

    /// R less its filter's memory.
    pub fn local(&self) -> TaylorModel {
        let (on_f2, on_evolution) = (self.operator.on_f2.local, self.operator.on_evolution.local);
        let [(f2, f2_slope), (evolution, evolution_slope)] = &self.inputs;
        let slopes =
            TaylorModel::weighted_sum(&[(on_f2[1], f2_slope), (on_evolution[1], evolution_slope)]);
        let slopes = &slopes * &self.inverse_radius;
        TaylorModel::weighted_sum(&[(on_f2[0], f2), (on_evolution[0], evolution), (ONE, &slopes)])
    }

    /// R, given its filter's state at the centre, on the disc shrunk by `factor`.
    pub fn regular(&self, state: &State, factor: &Interval) -> TaylorModel {
        // At the centre itself, the state is all that the memory adds.
        let memory = match factor.is_zero() {
            true => TaylorModel::constant(self.inputs[0].0.precision(), &state[0]),
            false => self.drives[REGULAR].solution(state),
        };
        (memory + &self.local()).rescaled(factor)
    }
}
