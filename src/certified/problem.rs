//! A model with its theory, and the engine that each observable takes.

use super::{
    PiecewiseTaylor,
    contour::{self, ContourEngine},
    leading::FilterEngine,
    mesh::Mesh,
    piecewise::Engine,
};
use crate::{
    Coupling, Decimal, Model, Order, Result, Scheme, limits,
    model::Inputs,
    number::{Interval, Number},
    paper::{self, Operator},
    physics::{Observable, Qcd, Theory},
};
use std::sync::Arc;

/// Bits that the error bounds usually cost.
pub const GUARD_BITS: u32 = 34;

/// Everything but x and Q².
#[derive(Debug)]
pub struct Problem {
    pub model: Model,
    pub coupling: Coupling,
    pub scheme: Scheme,
    qcd: Qcd,
}

/// The mesh at one Q² that aims at `bits` correct bits, and has `guard` more.
fn mesh(inputs: &Inputs, theory: &Theory, bits: u32, guard: u32) -> Result<Mesh> {
    let t = Interval::of(bits + guard + 32, &theory.q2).ln()?;
    Mesh::new(
        inputs.bind(&t, &theory.enclosed_coupling(t.precision())?)?,
        bits + guard,
        -(bits as i32) - 4,
        2.0,
    )
}

impl Problem {
    pub fn new(model: &Model, coupling: &Coupling, scheme: &Scheme, qcd: &Qcd) -> Arc<Self> {
        let (model, coupling, scheme, qcd) =
            (model.clone(), coupling.clone(), scheme.clone(), qcd.clone());
        Arc::new(Self { model, coupling, scheme, qcd })
    }

    pub fn theory(&self, q2: &Decimal) -> Result<Theory> {
        limits::check_q2(q2)?;
        Theory::new(&self.scheme, &self.coupling, &self.qcd, None, q2)
    }

    /// `operator` on `inputs`, aiming at `bits` correct bits.
    pub fn cells(
        &self,
        operator: &'static Operator,
        inputs: &Inputs,
        theory: &Theory,
        bits: u32,
    ) -> Result<PiecewiseTaylor> {
        let engine = FilterEngine::new(operator, mesh(inputs, theory, bits, GUARD_BITS)?)?;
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
        if (observable, theory.order) == (Observable::H3, Order::Lo) {
            return self.cells(&paper::H3, self.model.inputs(), theory, bits);
        }
        let (symbol, theory) = (observable.symbol(false), theory.for_observable(observable)?);
        let inputs = Inputs::derivatives(&self.model, symbol.inputs);
        let engine = ContourEngine::new(
            symbol,
            &theory,
            mesh(&inputs, &theory, bits, GUARD_BITS + contour::GUARD_BITS)?,
        )?;
        Ok(PiecewiseTaylor::new(Engine::Contour(Box::new(engine))))
    }
}
