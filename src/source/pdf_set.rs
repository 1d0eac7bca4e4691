//! F2, its heavy-quark parts and the gluon of a PDF set.

use super::{
    Source,
    grid::{Grid, Interpolation},
};
use crate::{
    Coupling, Error, ReadOptions, Result, Scheme,
    read::{self, GLUON, PdfTable},
};
use std::{path::Path, sync::Arc};

/// One member of a set of parton distributions, in LHAPDF's or CTEQ's format.
///
/// It converts to a [`Source`], whose F2 is built from the quarks at leading order.
#[derive(Debug, Clone)]
pub struct PdfSet(Arc<Parts>);

#[derive(Debug)]
struct Parts {
    table: PdfTable,
    coupling: Coupling,
    f2: Arc<Grid>,
    gluon: Grid,
    singlet: Grid,
    heavy: [Grid; 2],
}

fn squared_charge(id: i32) -> f64 {
    match id.abs() {
        1 | 3 | 5 => 1.0 / 9.0,
        2 | 4 | 6 => 4.0 / 9.0,
        _ => 0.0,
    }
}

impl PdfSet {
    /// Reads an LHAPDF set's folder, its `.info` file or one member, or a CTEQ `.tbl` or `.pds` file.
    ///
    /// # Errors
    /// If the file is none of these, is damaged, or is not known to be the proton's in the MS-bar scheme.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_with(path, &ReadOptions::default())
    }

    /// As [`open`](Self::open), but a particle or a scheme that `options` accept passes.
    ///
    /// # Errors
    /// As for [`open`](Self::open).
    pub fn open_with(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        let table = read::pdf_table(path.as_ref(), options)?;
        let unknown = |error| Coupling::unknown(format!("{}: {error}", table.name));
        let coupling = table.coupling.clone().unwrap_or_else(unknown);
        let grid = |weight: &dyn Fn(i32) -> f64| Grid {
            blocks: table.blocks.iter().map(|block| block.sum(weight)).collect(),
        };
        Ok(Self(Arc::new(Parts {
            coupling,
            f2: Arc::new(grid(&squared_charge)),
            gluon: grid(&|id| f64::from(id == GLUON)),
            singlet: grid(&|id| f64::from((1..=6).contains(&id.abs()))),
            heavy: [4, 5]
                .map(|heavy| grid(&|id| f64::from(id.abs() == heavy) * squared_charge(id))),
            table,
        })))
    }

    /// The set's own alpha_s. If its files do not state it, a warning says what is assumed; if it
    /// cannot be worked out, it fails when it is used.
    pub fn coupling(&self) -> &Coupling {
        &self.0.coupling
    }

    /// The massless scheme with as many flavours as the set has at `q2`.
    ///
    /// # Errors
    /// If `q2` lies outside the grid, or the top quark is active there.
    pub fn scheme(&self, q2: f64) -> Result<Scheme> {
        match self.0.table.blocks[self.0.f2.block_index(q2)?].active_flavours() {
            6 => Err(Error::argument(
                format!("Q² = {q2}"),
                "the set has six flavours there, and the method at most five",
            )),
            flavours => Scheme::massless(flavours),
        }
    }

    /// The set's x g(x, Q²) at each x.
    ///
    /// # Errors
    /// If a point lies outside the grid.
    pub fn gluon(&self, x: &[f64], q2: f64) -> Result<Vec<f64>> {
        let profile = self.gluon_grid().profile(q2, Interpolation::Quintic)?;
        let x_min = self.0.gluon.x_min();
        let value = |&x: &f64| match (x_min..=1.0).contains(&x) {
            true => Ok(profile.0[0].at(-x.ln())[0]),
            false => Err(super::outside_grid(x, x_min)),
        };
        x.iter().map(value).collect()
    }

    /// The order of the set's evolution, if its files tell: 0 for LO, 1 for NLO, 2 for NNLO.
    pub fn order(&self) -> Option<usize> {
        self.0.table.order
    }

    /// What a user of this set should know, such as what was assumed about its alpha_s.
    pub fn warnings(&self) -> &[String] {
        &self.0.table.warnings
    }

    /// x g.
    pub(crate) fn gluon_grid(&self) -> &Grid {
        &self.0.gluon
    }

    /// The sum of x q over quarks and antiquarks.
    pub(crate) fn singlet_grid(&self) -> &Grid {
        &self.0.singlet
    }

    /// The charm and bottom parts of F2.
    pub(crate) fn heavy(&self) -> &[Grid; 2] {
        &self.0.heavy
    }
}

impl From<PdfSet> for Source {
    fn from(set: PdfSet) -> Self {
        Self::from_grid(set.0.f2.clone(), set.0.table.name.clone(), Some(set))
    }
}
