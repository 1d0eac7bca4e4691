//! The keywords for the remedies that the library's messages advise.

use f2gluon::{Remedy, internal};

fn keyword(remedy: Remedy) -> Option<&'static str> {
    Some(match remedy {
        Remedy::Accept => "with accept=",
        Remedy::Columns => "with columns=",
        Remedy::Continuation => "with continue_above=",
        Remedy::Correlated => "with correlated=",
        Remedy::Coupling => "with alphas=",
        Remedy::DataFolder => "with data=",
        Remedy::Digits => "with enclose()",
        Remedy::Energy => "with sqrt_s= or beam_energy=",
        Remedy::Fit => "with f2gluon.fit()",
        Remedy::Fix => "with fix=",
        Remedy::Flexible => "with f2gluon.fit(..., flexible=True)",
        Remedy::LowestMinimum => "with lowest=True",
        Remedy::NoSieve => "with plain=True",
        Remedy::Order => "with qcd=",
        Remedy::Percent => "with percent=True",
        Remedy::PredictedFl => "with r='predicted'",
        Remedy::PriorWidth => "with prior_width=",
        Remedy::RangeOfX => "with x=",
        Remedy::Ratio => "with r=",
        Remedy::Scheme => "with scheme=",
        Remedy::Source => "with f2=",
        Remedy::Systematics => "with systematics='t0'",
        Remedy::Tolerance => "with tolerance=",
        _ => return None,
    })
}

/// A message of the library, with the keyword for each remedy that it advises.
#[pyo3::pyfunction]
pub fn advised(message: &str) -> String {
    internal::advised(message, keyword)
}
