//! A model with its theory, and the engine that each observable takes.

use super::{
    PiecewiseTaylor, SharedWork,
    contour::ContourEngine,
    leading::FilterEngine,
    mesh::{MAX_RADIUS, Mesh},
    piecewise::Engine,
};
use crate::{
    Coupling, Decimal, Model, Result, Scheme, limits,
    model::Inputs,
    number::{Interval, Number},
    paper::{self, Operator},
    physics::{Observable, Qcd, Theory},
};
use std::sync::Arc;

/// Bits that the error bounds usually cost.
pub const GUARD_BITS: u32 = 34;
/// Numbers have so many bits more than Taylor models.
pub const SCALAR_BITS: u32 = 32;
/// What is left out near x = 1 lies so many bits below the aim.
const NEGLIGIBLE_BITS: i32 = 4;

/// Everything but x and Q².
#[derive(Debug)]
pub struct Problem {
    pub model: Model,
    pub coupling: Coupling,
    pub scheme: Scheme,
    pub qcd: Qcd,
    pub shared: Arc<SharedWork>,
}

impl Problem {
    pub fn theory(&self, q2: &Decimal) -> Result<Theory> {
        limits::check_q2(q2)?;
        Theory::new(&self.scheme, &self.coupling, &self.qcd, None, q2)
    }

    /// The mesh at one Q² that aims at `bits` correct bits, and has `guard` more.
    fn mesh(&self, inputs: &Inputs, theory: &Theory, bits: u32, guard: u32) -> Result<Mesh> {
        let precision = bits + guard + SCALAR_BITS + self.model.parts().compiled.sliver_bits()?;
        let t = Interval::of(precision, &theory.q2).ln()?;
        let inputs = inputs.bind(&t, &theory.enclosed_coupling(precision)?)?;
        Mesh::new(inputs, bits + guard, -(bits as i32) - NEGLIGIBLE_BITS, MAX_RADIUS)
    }

    /// `operator` on `inputs`, aiming at `bits` correct bits.
    pub fn cells(
        &self,
        operator: &'static Operator,
        inputs: &Inputs,
        theory: &Theory,
        bits: u32,
    ) -> Result<PiecewiseTaylor> {
        let engine = FilterEngine::new(operator, self.mesh(inputs, theory, bits, GUARD_BITS)?)?;
        Ok(PiecewiseTaylor::new(Engine::Filters(engine)))
    }

    /// Likewise an observable, once the hypotheses have passed.
    pub fn observable(
        &self,
        observable: Observable,
        theory: &Theory,
        bits: u32,
    ) -> Result<PiecewiseTaylor> {
        self.model.check_hypotheses_at(&theory.q2)?;
        if observable == Observable::H3 && theory.has_paper_kernel() {
            return self.cells(&paper::H3, self.model.inputs(), theory, bits);
        }
        let symbol = theory.symbol(observable, false)?;
        let inputs = Inputs::derivatives(&self.model, symbol.inputs, symbol.power);
        let mesh_with = |guard| self.mesh(&inputs, theory, bits, guard);
        let engine = ContourEngine::new(symbol, theory, &self.shared, mesh_with)?;
        Ok(PiecewiseTaylor::new(Engine::Contour(Box::new(engine))))
    }
}
