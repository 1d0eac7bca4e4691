//! F2 as a formula: the paper's fit, or a user's.

mod compiled;
pub(crate) mod continuation;
mod covariance;
mod coverage;
pub(crate) mod defaults;
mod description;
mod expr;
mod hypotheses;
mod inputs;
pub(crate) mod matrix;
mod provenance;
mod slopes;

pub(crate) use compiled::{Compiled, Parameters};
pub(crate) use coverage::Coverage;
pub(crate) use description::{Covariance, Description, Parameter, Text};
pub use expr::{Expr, Piece, StructureFunction};
pub(crate) use hypotheses::{NEAR_ONE, no_value_at};
pub(crate) use inputs::{BoundInputs, Inputs, evolution};
pub use provenance::Provenance;
pub(crate) use slopes::{Shape, Slopes};

use crate::{
    Decimal, Error, Result,
    formula::{Graph, Node, Program},
    number::Number,
};
use description::checked_bounds;
use std::{
    path::Path,
    sync::{Arc, OnceLock},
};

/// F2 as a formula in x and Q² with named parameters. Only such an F2 can be certified or fitted.
///
/// ```
/// let model = f2gluon::Model::block_durand();
/// assert_eq!(model.parameter("a2"), Some(2.301e-3));
/// assert!((model.f2(0.0494, 100.0)? - 0.503).abs() < 1e-15);
/// # Ok::<(), f2gluon::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Model(Arc<Parts>);

#[derive(Debug)]
pub(crate) struct Parts {
    pub description: Description,
    pub compiled: Compiled,
    /// The v at which each piece starts.
    pub starts: Vec<f64>,
    /// For each piece: F2, dF2/dlnQ², and their slopes in v.
    pub programs: Vec<Program>,
    proof: OnceLock<hypotheses::Proof>,
    slope_programs: OnceLock<[Vec<Program>; 2]>,
    inputs: OnceLock<Inputs>,
    slopes: OnceLock<Result<Slopes>>,
    directions: OnceLock<Result<matrix::Matrix, String>>,
}

impl Model {
    /// The paper's fit, Eqs. (51), (52) and (54) with Table I, and a2 corrected to 2.301e-3.
    pub fn block_durand() -> Self {
        Self::from_toml(include_str!("block-durand.toml")).expect("a valid built-in model")
    }

    /// The paper's fit with the misprinted a2 = 2.301e-4.
    pub fn block_durand_printed() -> Self {
        let mut description = Self::block_durand().0.description.clone();
        description.name += "-printed";
        description.parameters[2].value = Decimal::literal("2.301e-4");
        Self::compile(description, None).expect("a valid built-in model")
    }

    /// The paper's form fitted again to the 214 ZEUS points that it describes, with a covariance.
    pub fn zeus_refit() -> Self {
        Self::from_toml(include_str!("zeus-refit.toml")).expect("a valid built-in model")
    }

    /// The later form of Block, Durand and Ha, arXiv:1404.4530. It describes HERA's data for x <= 1e-3.
    pub fn block_durand_ha() -> Self {
        Self::from_toml(include_str!("block-durand-ha.toml")).expect("a valid built-in model")
    }

    /// A smooth form for all x, fitted to the combined cross sections of H1 and ZEUS (arXiv:1506.06042)
    /// for 3.5 <= Q² <= 400 GeV², with their correlations and the F_L of its own NLO gluon. It has a
    /// covariance.
    pub fn hera() -> Self {
        Self::from_toml(include_str!("hera.toml")).expect("a valid built-in model")
    }

    /// A [flexible](crate::FitOptions::flexible) fit to the data of [`hera`](Self::hera), whose errors
    /// cover the choice of form. Its defaults are NLO and the general-mass scheme, with masses of 1.47
    /// and 4.5 GeV.
    pub fn hera_nlo() -> Self {
        Self::from_toml(include_str!("hera-nlo.toml")).expect("a valid built-in model")
    }

    /// The same at NNLO.
    ///
    /// ```
    /// use f2gluon::{Extraction, Model, Order};
    ///
    /// let extraction = Extraction::new(Model::hera_nnlo());
    /// assert!(extraction.order() == Order::Nnlo && extraction.at(30.0)?.gluon_error(1e-3)?.is_some());
    /// # Ok::<(), f2gluon::Error>(())
    /// ```
    pub fn hera_nnlo() -> Self {
        Self::from_toml(include_str!("hera-nnlo.toml")).expect("a valid built-in model")
    }

    /// A model written in Rust.
    ///
    /// # Errors
    /// If it uses an unknown parameter or a number that is not finite, or its pieces are out of order.
    pub fn new(formula: &impl StructureFunction) -> Result<Self> {
        let parameter = |(name, value): (&str, f64)| {
            Ok(Parameter { name: name.to_owned(), value: value.try_into()?, line: None })
        };
        let pieces = formula.pieces(&Expr::parameter("x"), &Expr::parameter("q2"));
        let description = Description {
            name: "model".into(),
            parameters: formula.parameters().into_iter().map(parameter).collect::<Result<_>>()?,
            pieces: pieces.into_iter().map(|piece| piece.0).collect(),
            ..Description::default()
        };
        Self::compile(description, None)
    }

    /// Reads the text of a model file.
    ///
    /// # Errors
    /// If the text is no valid model; the error names the line.
    pub fn from_toml(text: &str) -> Result<Self> {
        Self::from_file_text(text, Path::new("model"))
    }

    pub(crate) fn from_file_text(text: &str, path: &Path) -> Result<Self> {
        Self::compile(Description::from_toml(text, path)?, Some(path))
    }

    /// The text of a model file that holds this model.
    pub fn to_toml(&self) -> String {
        self.0.description.to_toml()
    }

    /// The value of a parameter.
    pub fn parameter(&self, name: &str) -> Option<f64> {
        let mut parameters = self.0.description.parameters.iter();
        parameters.find(|parameter| parameter.name == name).map(|found| found.value.to_f64())
    }

    /// This model with one parameter changed.
    ///
    /// # Errors
    /// If there is no such parameter, or the pieces fall out of order.
    pub fn with_parameter(&self, name: &str, value: Decimal) -> Result<Self> {
        let mut description = self.0.description.clone();
        description.parameters[self.parameter_index(name)?].value = value;
        Self::compile(description, None)
    }

    /// The lowest and highest values that a fit may give to a parameter, if it has bounds.
    pub fn bounds(&self, name: &str) -> Option<[f64; 2]> {
        self.0.description.bounds.get(name).copied()
    }

    /// This model with other bounds on some parameters.
    pub(crate) fn with_bounds(&self, bounds: &[(String, [f64; 2])]) -> Result<Self> {
        let mut description = self.0.description.clone();
        for (index, (name, ends)) in bounds.iter().enumerate() {
            self.parameter_index(name)?;
            let refuse =
                |problem: &str| Error::argument(format!("the bounds of '{name}'"), problem);
            if bounds[..index].iter().any(|(earlier, _)| earlier == name) {
                return Err(refuse("are given twice"));
            }
            description.bounds.insert(name.clone(), checked_bounds(*ends).map_err(refuse)?);
        }
        Self::compile(description, None)
    }

    /// What this model rests on, if a fit made it.
    pub fn provenance(&self) -> Option<&Provenance> {
        self.0.description.provenance.as_ref()
    }

    /// F2 at one point, in double precision.
    ///
    /// # Errors
    /// If the formula has no finite value there.
    pub fn f2(&self, x: f64, q2: f64) -> Result<f64> {
        let v = -x.ln();
        let piece = self.0.starts.partition_point(|&start| start < v).saturating_sub(1);
        let [f2] = self.0.programs[piece].bind_f64(q2.ln(), &[])?.at(&[v])?[0];
        if x > 0.0 && x <= 1.0 && q2 > 0.0 && f2.is_finite() {
            return Ok(f2);
        }
        Err(Error::argument(format!("x = {x}, Q² = {q2}"), "F2 has no finite value there"))
    }

    pub(crate) fn parts(&self) -> &Parts {
        &self.0
    }

    /// F2 and (1/a) dF2/dlnQ².
    pub(crate) fn inputs(&self) -> &Inputs {
        self.0.inputs.get_or_init(|| Inputs::mapped(self, |_, pair| pair))
    }

    /// As `Parts::programs`, for the slopes in v of F2 and of dF2/dlnQ² in place of F2.
    pub(crate) fn slope_programs(&self) -> &[Vec<Program>; 2] {
        self.0.slope_programs.get_or_init(|| {
            let mut compiled = self.0.compiled.clone();
            [0, 1].map(|order| {
                let program = |piece| {
                    let function = compiled.f2_and_evolution(piece)[order];
                    let slope = compiled.graph.derivative(function, &Node::V);
                    let evolution = compiled.graph.derivative(slope, &Node::T);
                    let outputs = compiled.with_slopes(&[slope, evolution]);
                    Program::new(&compiled.graph, &outputs)
                };
                (0..self.0.starts.len()).map(program).collect()
            })
        })
    }

    pub(crate) fn parameter_index(&self, name: &str) -> Result<usize> {
        let names: Vec<&str> = self.0.description.parameters.iter().map(|p| &*p.name).collect();
        names.iter().position(|&known| known == name).ok_or_else(|| {
            Error::argument(
                format!("parameter '{name}'"),
                format!("the model has: {}", names.join(", ")),
            )
        })
    }

    pub(crate) fn values(&self) -> Vec<f64> {
        self.0.description.parameters.iter().map(|parameter| parameter.value.to_f64()).collect()
    }

    /// Whether a flexible fit made it.
    pub(crate) fn is_flexible(&self) -> bool {
        self.provenance().is_some_and(|provenance| provenance.prior_width.is_some())
    }

    /// One-sigma steps along the independent directions of the covariance; none without one.
    pub(crate) fn error_directions(&self) -> Result<&[Vec<f64>]> {
        let Description { covariance, parameters, .. } = &self.0.description;
        let Some(covariance) = covariance else { return Ok(&[]) };
        let directions = self.0.directions.get_or_init(|| covariance.directions(parameters));
        directions.as_deref().map_err(|problem| Error::argument("covariance", problem))
    }

    /// This model with every parameter moved by `size` times `step`.
    pub(crate) fn moved(&self, step: &[f64], size: f64) -> Result<Self> {
        let mut description = self.0.description.clone();
        for (parameter, step) in description.parameters.iter_mut().zip(step) {
            if *step != 0.0 {
                parameter.value = (parameter.value.to_f64() + size * step).try_into()?;
            }
        }
        Self::compile(description, None)
    }

    pub(crate) fn compile(description: Description, path: Option<&Path>) -> Result<Self> {
        let refuse = |(problem, line): compiled::Fault| match path {
            Some(path) => Error::file(path, line, problem),
            None => Error::argument("model", problem),
        };
        let compiled =
            Compiled::new(&description, Graph::default(), Parameters::Values).map_err(refuse)?;
        let mut starts = vec![0.0];
        // Counted from small x, since a continuation replaces the first joins.
        let line_of = |join: usize| {
            let piece = description.pieces.get(compiled.joins.len() - 1 - join)?;
            piece.up_to.as_ref()?.line
        };
        let joins = compiled
            .join_positions(256)
            .map_err(|error| refuse((format!("up_to: {error}"), None)))?;
        for (index, join) in joins.iter().enumerate() {
            let v = join.ln().map_or(f64::NAN, |ln| -ln.approximate());
            let previous = starts[starts.len() - 1];
            // A continuation may leave any sliver of the piece that it cuts.
            let is_cut = index == 1 && description.continue_above.is_some();
            if !((is_cut || v > previous + 1e-6) && v < 69.0) {
                let problem = format!(
                    "a piece ends at x = {}; the ends must rise from piece to piece, between 1e-29 and 1",
                    join.approximate()
                );
                return Err(refuse((problem, line_of(index))));
            }
            if join.width() > 1e-20 * join.approximate() {
                let problem = "up_to loses too many digits to cancellation".into();
                return Err(refuse((problem, line_of(index))));
            }
            starts.push(v.max(previous.next_up()));
        }
        Ok(Self::assemble(description, compiled, starts))
    }

    fn assemble(description: Description, mut compiled: Compiled, starts: Vec<f64>) -> Self {
        let programs = compiled.programs();
        Self(Arc::new(Parts {
            description,
            compiled,
            starts,
            programs,
            proof: OnceLock::new(),
            slope_programs: OnceLock::new(),
            inputs: OnceLock::new(),
            slopes: OnceLock::new(),
            directions: OnceLock::new(),
        }))
    }
}
