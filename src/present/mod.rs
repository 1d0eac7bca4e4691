//! Results as documents: figures, the report, LHAPDF sets and the ledger's page. Each is returned
//! as text; nothing here writes a file.

pub mod budget_plot;
pub mod claims_page;
pub mod examples;
pub mod figure;
pub mod findings;
pub mod fit_plot;
pub mod gluon_plot;
pub mod lhapdf;
pub mod markup;
mod mathml;
pub mod overview;
pub mod paper_figures;
pub mod plots;
pub mod report;
mod scale;
mod svg;
mod symbols;
