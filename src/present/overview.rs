//! What opens the report: the gluon from HERA, and one source's gluon at LO, at NLO and at its own order.

use super::{
    figure::{Axis, BLUE, Chart, Figure, GREEN, Style, VERMILION, log_spaced, warning_notes},
    gluon_plot::{Curves, Dot, GluonPlot, band_label, dots},
    paper_figures::Captioned,
    plots::{G_LABEL, coupling_label, order_label, q2_label, scheme_label},
};
use crate::{
    Current, Extraction, Model, Order, PdfSet, Quantity, Result, Source, settings::defaults,
};
use std::path::Path;

/// The paper's three Q². The first of them that the source reaches is drawn at every order.
const SCALES: [f64; 3] = [20.0, 5.0, 100.0];
const TABULATED_X: [f64; 3] = [1e-4, 1e-3, 1e-2];
/// Where the gluon from HERA is drawn: a little beyond its data.
const HERA_SCALES: [f64; 3] = [10.0, 30.0, 100.0];
const HERA_X: [f64; 2] = [1e-4, 0.1];

/// G at each order; none where that order cannot be had.
#[derive(Debug)]
pub(super) struct Comparison {
    pub x: f64,
    pub q2: f64,
    pub orders: Vec<Option<Dot>>,
}

#[derive(Debug)]
pub struct Overview {
    /// The gluon from HERA; the source's at each order; and at its own.
    pub figures: [Captioned; 3],
    pub(super) name: String,
    /// The names of the orders, from the lowest.
    pub(super) orders: Vec<String>,
    /// The source's warnings, and why an order is missing.
    pub(super) warnings: Vec<String>,
    /// The scheme and the couplings.
    pub(super) choices: String,
    /// What the errors are, if there are any.
    pub(super) errors: Option<&'static str>,
    pub(super) table: Vec<Comparison>,
}

/// The choices that are the same at every order.
fn choices(extraction: &Extraction) -> String {
    let scheme = extraction.scheme();
    let mut text = match scheme.masses_or_default() {
        _ if scheme.heavy_count() == 0 => format!("Quarks are massless, in the scheme {scheme}."),
        (charm, None) => format!("M_c = {charm} GeV, with no bottom."),
        (charm, Some(bottom)) => format!("M_c = {charm} and M_b = {bottom} GeV."),
    };
    if !scheme.masses().is_empty() {
        text += " At NLO, the treatment of these masses is a model, and biased.";
    } else if scheme.heavy_count() > 0 {
        text += " They are exact, in the general-mass scheme.";
    }
    if extraction.current() != Current::Gamma {
        text += &format!(" The current is {}.", extraction.current());
    }
    if extraction.scale().to_f64() != 1.0 {
        text += &format!(" The coupling is taken at {} Q.", extraction.scale());
    }
    text
}

/// Those of the usual Q² that the extraction reaches, or else one inside its grid.
fn scales(extraction: &Extraction) -> Vec<f64> {
    let usual: Vec<f64> = SCALES.into_iter().filter(|&q2| extraction.at(q2).is_ok()).collect();
    match extraction.source().q2_edges()[..] {
        _ if !usual.is_empty() => usual,
        [lo, .., hi] => vec![(lo * hi).sqrt()],
        _ => SCALES.into(),
    }
}

fn from_hera(overlay: Option<&Source>) -> Result<Captioned> {
    let plot = GluonPlot {
        title: "The NNLO gluon from HERA, with no fixed form",
        extraction: &Extraction::new(Model::hera_nnlo()),
        x: &log_spaced(HERA_X[0], HERA_X[1], 100),
        q2: &HERA_SCALES,
        also: &[],
        overlay,
    };
    let mut caption = "From the model hera-nnlo.".to_owned();
    if overlay.is_some() {
        caption += " Dashed: the gluon of xFitter's NNLO fit, which assumes a shape for it.";
    }
    Ok(Captioned { name: "0-hera", caption, figure: plot.figure()? })
}

impl Overview {
    /// With xFitter's gluon beside that from HERA, if this folder of real data has its set.
    pub fn with_data(mut self, folder: Option<&Path>) -> Result<Self> {
        let path = folder.map(|folder| folder.join(defaults::REPORT_HERA_SET));
        if let Some(path) = path.filter(|path| path.exists()) {
            self.figures[0] = from_hera(Some(&PdfSet::open(path)?.into()))?;
        }
        Ok(self)
    }

    /// The extraction's own order must work. If another does not, the page says why.
    pub fn new(extraction: &Extraction, overlay: Option<PdfSet>) -> Result<Self> {
        let source = extraction.source();
        let (x, mut scales) = (log_spaced(source.x_min().max(1e-5), 0.9, 200), scales(extraction));
        let drawn_q2 = scales[0];
        scales.sort_by(f64::total_cmp);
        let mut orders = vec![Order::Lo, Order::Nlo];
        orders.extend(Some(extraction.order()).filter(|own| !orders.contains(own)));
        let orders: Vec<Extraction> =
            orders.into_iter().map(|order| extraction.at_order(order)).collect();

        let mut curves = Curves::default();
        let mut warnings = warning_notes(&extraction.warnings());
        let mut couplings = Vec::new();
        for (at_order, colour) in orders.iter().zip([BLUE, VERMILION, GREEN]) {
            let order = order_label(at_order.order());
            match dots(at_order, Quantity::Gluon, &x, drawn_q2) {
                Ok(gluon) => {
                    let label = format!("{order}; αₛ: {}", coupling_label(at_order));
                    curves.add(&label, colour, Style::Solid, &gluon);
                    let alpha_s = at_order.at(drawn_q2)?.alpha_s();
                    couplings.push(format!("{alpha_s:.4} at {order}"));
                }
                Err(error) if at_order.order() == extraction.order() => return Err(error),
                Err(error) => warnings.push(format!("There is no {order} gluon: {error}.")),
            }
        }
        let title = format!("The gluon from {} at {}", source.name(), q2_label(drawn_q2));
        let layers = curves.with_keys(band_label(source));
        let both = Chart::new(title, Axis::log("x"), Axis::linear(G_LABEL), layers);
        let both = Captioned {
            name: "0-lo-and-nlo",
            caption: "The same F₂, read at each order in the coupling.".into(),
            figure: Figure(vec![both])
                .with_physics(scheme_label(extraction))
                .with_warnings(&extraction.warnings()),
        };

        let (order, overlay) = (order_label(extraction.order()), overlay.map(Source::from));
        let title = format!("The {order} gluon from {}", source.name());
        let plot = GluonPlot {
            title: &title,
            extraction,
            x: &x,
            q2: &scales,
            also: &[],
            overlay: overlay.as_ref(),
        };
        let chosen = Captioned {
            name: "0-gluon",
            caption: format!("How the {order} gluon grows with Q²."),
            figure: plot.figure()?,
        };

        let x: Vec<f64> = TABULATED_X.into_iter().filter(|&x| x >= source.x_min()).collect();
        let mut table = Vec::new();
        for &q2 in &scales {
            let columns: Vec<_> =
                orders.iter().map(|it| dots(it, Quantity::Gluon, &x, q2).ok()).collect();
            for (i, &x) in x.iter().enumerate() {
                let orders =
                    columns.iter().map(|column| column.as_ref().map(|dots| dots[i])).collect();
                table.push(Comparison { x, q2, orders });
            }
        }
        Ok(Self {
            figures: [from_hera(None)?, both, chosen],
            name: source.name().into(),
            orders: orders.iter().map(|it| order_label(it.order())).collect(),
            warnings,
            choices: format!(
                "{} At {}, alpha_s is {}.",
                choices(extraction),
                q2_label(drawn_q2),
                couplings.join(", ")
            ),
            errors: source.has_errors().then(|| band_label(source)),
            table,
        })
    }
}
