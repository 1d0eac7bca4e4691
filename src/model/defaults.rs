//! The choices with which a model's gluon is extracted, unless its user makes others.

use crate::{Coupling, Current, Decimal, Error, Order, Result, Scheme};
use serde::{Deserialize, Serialize};
use std::str::FromStr;

/// The table `[defaults]` of a model file. Its keys are the names of the settings.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Table {
    pub qcd: String,
    pub scheme: String,
    pub mc: Option<f64>,
    /// None for charm alone.
    pub mb: Option<f64>,
    pub alphas: Option<String>,
    pub mur: Option<f64>,
    pub current: Option<String>,
}

/// That table, with what it means.
#[derive(Debug, Clone)]
pub struct Defaults {
    pub table: Table,
    pub order: Order,
    pub scheme: Scheme,
    pub coupling: Option<Coupling>,
    pub scale: Option<Decimal>,
    pub current: Current,
}

fn parsed<T: FromStr<Err = Error>>(text: Option<&String>) -> Result<Option<T>> {
    text.map(|text| text.parse()).transpose()
}

fn exact(number: Option<f64>) -> Result<Option<Decimal>> {
    number.map(|number| number.to_string().parse()).transpose()
}

impl Defaults {
    pub fn new(table: Table) -> Result<Self> {
        let charm = exact(table.mc)?.unwrap_or(Scheme::default().masses_or_default().0);
        let scheme = Scheme::named(&table.scheme, charm, exact(table.mb)?)?;
        let is_complete = match scheme.heavy_count() {
            0 => table.mc.is_none() && table.mb.is_none(),
            _ => table.mc.is_some(),
        };
        if !is_complete {
            let problem = "massive and general-mass need mc, and the others take no mass";
            return Err(Error::argument(format!("scheme '{}'", table.scheme), problem));
        }
        Ok(Self {
            order: table.qcd.parse()?,
            scheme,
            coupling: parsed(table.alphas.as_ref())?,
            scale: exact(table.mur)?,
            current: parsed(table.current.as_ref())?.unwrap_or_default(),
            table,
        })
    }
}
