//! Where F2 comes from: a model, a grid or a PDF set.

mod changes;
mod continued;
mod derivative;
mod discs;
mod formula;
mod function;
mod grid;
mod pdf_set;

pub(crate) use changes::Change;
pub(crate) use grid::Interpolation;
pub use pdf_set::PdfSet;

use crate::{
    Decimal, Error, Model, Remedy, Result,
    fast::Profile,
    limits,
    model::defaults::Defaults,
    read::{self, Format, ReadOptions},
};
use formula::ModelProfile;
use grid::Grid;
use std::{
    path::Path,
    sync::{Arc, OnceLock},
};

/// Where a model's slopes do not serve, its covariance is propagated by central differences of this many standard deviations.
const DIFFERENCE_STEP: f64 = 0.01;

/// F2 from a [`Model`], a grid of values, a [`PdfSet`], or a [function](Self::function).
#[derive(Debug, Clone)]
pub struct Source {
    kind: Kind,
    name: String,
    warnings: Vec<String>,
    /// For a source that is no model: the x above which Eq. (54) replaces it.
    continued: Option<f64>,
    variations: Arc<OnceLock<Result<Vec<Variation>>>>,
}

#[derive(Debug, Clone)]
enum Kind {
    Model(Model),
    Grid(Arc<Grid>, Interpolation, Option<PdfSet>),
    Function(function::Function),
}

/// One independent part of a result's error: `factor` times the difference between two sources' results.
#[derive(Debug)]
pub(crate) struct Variation {
    pub factor: f64,
    pub plus: Source,
    /// None for the source itself.
    pub minus: Option<Source>,
}

pub(crate) fn outside_grid(x: f64, x_min: f64) -> Error {
    Error::argument(
        format!("x = {x:e}"),
        format!("lies outside the grid, which covers {x_min:.4e} to 1"),
    )
}

impl From<Model> for Source {
    fn from(model: Model) -> Self {
        let name = model.parts().description.name.clone();
        let doubts = model.provenance().into_iter().flat_map(|provenance| &provenance.warnings);
        let warnings =
            doubts.map(|doubt| format!("from the fit that made this model: {doubt}")).collect();
        Self {
            kind: Kind::Model(model),
            name,
            warnings,
            continued: None,
            variations: Arc::default(),
        }
    }
}

impl Source {
    /// A built-in model, or the path of a model, a grid of F2 or a PDF set, whose format is detected.
    /// The built-in names are `block-durand`, `block-durand-printed`, `block-durand-ha`, `zeus-refit`,
    /// `hera`, `hera-nlo` and `hera-nnlo`.
    ///
    /// # Errors
    /// If there is no such file, or it holds none of these.
    pub fn open(name: impl AsRef<Path>) -> Result<Self> {
        Self::open_with(name, &ReadOptions::default())
    }

    /// As [`open`](Self::open), with options for a grid's columns and for what is accepted.
    ///
    /// # Errors
    /// As for [`open`](Self::open).
    pub fn open_with(name: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        let path = name.as_ref();
        match path.to_str() {
            Some("block-durand") => return Ok(Model::block_durand().into()),
            Some("block-durand-printed") => return Ok(Model::block_durand_printed().into()),
            Some("block-durand-ha") => return Ok(Model::block_durand_ha().into()),
            Some("zeus-refit") => return Ok(Model::zeus_refit().into()),
            Some("hera") => return Ok(Model::hera().into()),
            Some("hera-nlo") => return Ok(Model::hera_nlo().into()),
            Some("hera-nnlo") => return Ok(Model::hera_nnlo().into()),
            _ if !path.exists() => {
                let problem = "no such file; the built-in models are block-durand, block-durand-printed, block-durand-ha, zeus-refit, hera, hera-nlo and hera-nnlo";
                return Err(Error::file(path, None, problem));
            }
            _ => {}
        }
        match read::detect(path)? {
            (Format::Model, text) => Ok(Model::from_file_text(&text, path)?.into()),
            (Format::Lhapdf | Format::Cteq, _) => Ok(PdfSet::open_with(path, options)?.into()),
            (Format::Table, text) => {
                let (block, warnings) = read::f2_grid(&text, path, options)?;
                let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
                Ok(Self {
                    warnings,
                    ..Self::from_grid(Arc::new(Grid { blocks: vec![block] }), name, None)
                })
            }
            _ => Err(Error::file(
                path,
                None,
                format!("holds measurements, and no smooth F2; first {}", Remedy::Fit),
            )),
        }
    }

    fn from_grid(grid: Arc<Grid>, name: String, set: Option<PdfSet>) -> Self {
        let warnings = set.as_ref().map(|set| set.warnings().to_vec()).unwrap_or_default();
        Self {
            kind: Kind::Grid(grid, Interpolation::Quintic, set),
            name,
            warnings,
            continued: None,
            variations: Arc::default(),
        }
    }

    /// This source with F2 above `x` replaced by the paper's extension, Eq. (54), as in
    /// [`Model::continued_above`].
    ///
    /// # Errors
    /// If `x` is not in [1e-28, 0.99].
    pub fn continued_above(&self, x: &Decimal) -> Result<Self> {
        crate::model::continuation::check(x)?;
        let unvaried = Self { variations: Arc::default(), ..self.clone() };
        Ok(match self.model() {
            Some(model) => Self { kind: Kind::Model(model.continued_above(x)?), ..unvaried },
            None => Self { continued: Some(x.to_f64()), ..unvaried },
        })
    }

    /// The model's name, or the file's.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What a user of this source should know: faults of a file, or reasons to doubt the fit behind a model.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The model, if this is one.
    pub fn model(&self) -> Option<&Model> {
        match &self.kind {
            Kind::Model(model) => Some(model),
            _ => None,
        }
    }

    pub(crate) fn defaults(&self) -> Option<&Defaults> {
        self.model()?.parts().description.defaults.as_ref()
    }

    /// The PDF set, if this is one.
    pub fn pdf_set(&self) -> Option<&PdfSet> {
        match &self.kind {
            Kind::Grid(_, _, set) => set.as_ref(),
            _ => None,
        }
    }

    /// Whether results carry an error: from a covariance, or from the interpolation of a grid.
    pub fn has_errors(&self) -> bool {
        self.model().is_none_or(|model| model.parts().description.covariance.is_some())
    }

    /// Whether a source that is no model is replaced by Eq. (54) above some x.
    pub(crate) fn is_continued(&self) -> bool {
        self.continued.is_some()
    }

    pub(crate) fn x_min(&self) -> f64 {
        match &self.kind {
            Kind::Model(_) => *limits::X.start(),
            Kind::Grid(grid, ..) => grid.x_min().max(*limits::X.start()),
            Kind::Function(function) => function.x_min,
        }
    }

    /// The Q² at which a grid's blocks begin and end; nothing for a model.
    pub(crate) fn q2_edges(&self) -> Vec<f64> {
        let Kind::Grid(grid, ..) = &self.kind else { return Vec::new() };
        std::iter::once(grid.blocks[0].q2[0])
            .chain(grid.blocks.iter().map(|block| block.upper_limit))
            .collect()
    }

    /// The x that were fitted or tabulated at `q2`: [0, 1] if nothing is known, and [1, 0] if there are
    /// none. A piece that took no part in the fit lies outside them.
    pub(crate) fn known_x(&self, q2: f64) -> [f64; 2] {
        let (mut known, mut top) = ([0.0, 1.0], self.continued.unwrap_or(1.0));
        if let Kind::Grid(grid, ..) = &self.kind {
            known[1] = grid.x_max();
        }
        if let Some(parts) = self.model().map(Model::parts) {
            top = parts.description.continue_above.as_ref().map_or(top, Decimal::to_f64);
            if let Some(range) = &parts.description.range {
                known = range.x_at(q2);
                if let (true, [_, .., start]) =
                    (parts.description.fitting.first_piece_only, &parts.starts[..])
                {
                    top = top.min((-start).exp() * (1.0 + 1e-15));
                }
            }
        }
        [known[0], known[1].min(top)]
    }

    pub(crate) fn profile(&self, q2: f64) -> Result<Arc<dyn Profile>> {
        let profile: Arc<dyn Profile> = match &self.kind {
            Kind::Grid(grid, interpolation, _) => Arc::new(grid.profile(q2, *interpolation)?),
            Kind::Model(model) => Arc::new(ModelProfile::new(model, &discs::pieces_at(model, q2)?)),
            Kind::Function(function) => Arc::new(function.profile(q2, self.continued)?),
        };
        match self.continued {
            Some(x) => continued::above(profile, x, self.x_min()),
            None => Ok(profile),
        }
    }

    /// For a PDF set: its gluon and its singlet, interpolated as its quarks are.
    pub(crate) fn partons(&self, q2: f64) -> Result<Option<[Arc<dyn Profile>; 2]>> {
        let Kind::Grid(_, interpolation, Some(set)) = &self.kind else { return Ok(None) };
        if self.continued.is_some() {
            return Err(Error::argument(
                self.name(),
                "is a PDF set, whose F2 can be continued only at leading order",
            ));
        }
        let [gluon, singlet] =
            [set.gluon_grid(), set.singlet_grid()].map(|grid| grid.profile(q2, *interpolation));
        Ok(Some([Arc::new(gluon?), Arc::new(singlet?)]))
    }

    pub(crate) fn variations(&self) -> Result<&[Variation]> {
        let build = || match &self.kind {
            Kind::Model(model) => {
                let variation = |step: &Vec<f64>| {
                    let [plus, minus] =
                        [DIFFERENCE_STEP, -DIFFERENCE_STEP].map(|size| model.moved(step, size));
                    Ok(Variation {
                        factor: 0.5 / DIFFERENCE_STEP,
                        plus: plus?.into(),
                        minus: Some(minus?.into()),
                    })
                };
                model.error_directions()?.iter().map(variation).collect()
            }
            Kind::Function(function) => Ok(function.variations(self)),
            Kind::Grid(grid, _, set) => {
                let variation = |other| {
                    let kind = Kind::Grid(grid.clone(), other, set.clone());
                    let plus = Self { kind, variations: Arc::default(), ..self.clone() };
                    Variation { factor: 1.0, plus, minus: None }
                };
                Ok([Interpolation::Cubic, Interpolation::EveryOtherX, Interpolation::FewerQ2]
                    .map(variation)
                    .into())
            }
        };
        self.variations.get_or_init(build).as_deref().map_err(Clone::clone)
    }
}
