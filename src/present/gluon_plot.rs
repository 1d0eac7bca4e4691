//! The gluon as a figure, with all that a reader must know of it: its error, where it is
//! extrapolated or negative, and its source's warnings.

use super::{
    figure::{
        Axis, BLACK, Chart, Colour, Figure, Layer, Style, colour, short, warning_notes,
        without_advice,
    },
    plots::{F2_LABEL, G_LABEL, Q2_LABEL, physics, q2_label},
};
use crate::{Extraction, Quantity, Result, Source};
use rayon::prelude::*;

/// Of a curve's negative values, at most so many get a cross.
const MOST_CROSSES: usize = 3;

/// One chart for G and one for each further quantity: against x, or against Q² if that list is
/// the longer.
#[derive(Debug, Clone, Copy)]
pub struct GluonPlot<'a> {
    pub title: &'a str,
    pub extraction: &'a Extraction,
    pub x: &'a [f64],
    pub q2: &'a [f64],
    pub also: &'a [Quantity],
    /// A PDF set shows its own gluon. Any other source is extracted with the same choices.
    pub overlay: Option<&'a Source>,
}

/// One point of a curve.
#[derive(Debug, Clone, Copy)]
pub(super) struct Dot {
    /// x or Q².
    pub at: f64,
    pub value: f64,
    pub error: f64,
    pub extrapolated: bool,
}

/// A quantity against x at one Q².
pub(super) fn dots(
    extraction: &Extraction,
    quantity: Quantity,
    x: &[f64],
    q2: f64,
) -> Result<Vec<Dot>> {
    let slice = extraction.at(q2)?;
    let (values, errors) = (slice.batch(quantity, x)?, slice.batch_errors(quantity, x)?);
    let dot = |(i, &at): (usize, &f64)| Dot {
        at,
        value: values[i],
        error: errors.as_ref().map_or(0.0, |errors| errors[i]),
        extrapolated: slice.is_extrapolated(at),
    };
    Ok(x.iter().enumerate().map(dot).collect())
}

/// A set's own gluon against x, wherever its grid reaches.
pub(super) fn own_gluon(source: &Source, x: &[f64], q2: f64) -> Vec<Dot> {
    let x: Vec<f64> = x.iter().copied().filter(|&x| x >= source.x_min()).collect();
    let values = source.pdf_set().and_then(|set| set.gluon(&x, q2).ok()).unwrap_or_default();
    let dot = |(&at, value)| Dot { at, value, error: 0.0, extrapolated: false };
    x.iter().zip(values).map(dot).collect()
}

pub(super) fn layer(dots: &[Dot], colour: Colour, style: Style) -> Layer {
    let error = |dot: &Dot| if style == Style::Band { dot.error } else { 0.0 };
    let points = dots.iter().map(|dot| [dot.at, dot.value, error(dot)]).collect();
    Layer { label: String::new(), colour, style, points }
}

/// Curves that are dotted where extrapolated and crossed where negative, with a legend to match.
#[derive(Debug, Default)]
pub(super) struct Curves {
    layers: Vec<Layer>,
}

impl Curves {
    pub fn add(&mut self, label: &str, colour: Colour, style: Style, dots: &[Dot]) {
        self.push(Layer::new(label, colour, style, &[], &[]));
        if dots.iter().any(|dot| dot.error > 0.0) {
            self.push(layer(dots, colour, Style::Band));
        }
        self.add_line(colour, style, dots);
        let negative: Vec<Dot> = dots.iter().copied().filter(|dot| dot.value < 0.0).collect();
        if !negative.is_empty() {
            let stride = negative.len().div_ceil(MOST_CROSSES);
            let crossed: Vec<Dot> = negative.into_iter().skip(stride / 2).step_by(stride).collect();
            self.push(layer(&crossed, BLACK, Style::Crosses));
        }
    }

    /// The line alone.
    fn add_line(&mut self, colour: Colour, style: Style, dots: &[Dot]) {
        let mut first: usize = 0;
        for run in dots.chunk_by(|a, b| a.extrapolated == b.extrapolated) {
            let end = first + run.len();
            // A dotted run reaches out to its neighbours, so that the curve has no gap.
            self.push(match run[0].extrapolated {
                true => layer(
                    &dots[first.saturating_sub(1)..dots.len().min(end + 1)],
                    colour,
                    Style::Dotted,
                ),
                false => layer(run, colour, style),
            });
            first = end;
        }
    }

    pub fn push(&mut self, layer: Layer) {
        self.layers.push(layer);
    }

    /// The layers, with a key for each kind of mark among them. `band` says what a band is.
    pub fn with_keys(mut self, band: &str) -> Vec<Layer> {
        let keys =
            [(Style::Dotted, "extrapolated"), (Style::Crosses, "negative"), (Style::Band, band)];
        for (style, label) in keys {
            if self.layers.iter().any(|layer| layer.style == style) {
                self.layers.push(Layer::key(label, style));
            }
        }
        self.layers
    }
}

/// What the band around a source's results is, and no more.
pub fn band_label(source: &Source) -> &'static str {
    match source.model() {
        Some(_) => "± 1σ, the fit's error only",
        None => "± the error of interpolation only",
    }
}

/// The title and the vertical axis of a quantity's chart.
fn names(quantity: Quantity) -> (&'static str, &'static str) {
    match quantity {
        Quantity::F2 => ("The structure function", F2_LABEL),
        Quantity::CalF2 => ("The evolution of F₂ less its quark term", "calF₂(x, Q²)"),
        Quantity::H3 => ("The gluon for three massless flavours", "H₃(x, Q²)"),
        Quantity::Gluon => ("The gluon", G_LABEL),
        Quantity::Fl => ("The longitudinal structure function", "F_L(x, Q²)"),
        Quantity::Singlet => ("The singlet that the gluon's evolution implies", "Σ(x, Q²)"),
    }
}

impl GluonPlot<'_> {
    pub fn figure(&self) -> Result<Figure> {
        let mut warnings = warning_notes(&self.extraction.warnings());
        for source in self.overlay.iter() {
            let named = |warning: &String| {
                format!("Warning, for {}: {}", source.name(), without_advice(warning))
            };
            warnings.extend(source.warnings().iter().map(named));
        }
        let mut charts = vec![self.chart(self.title, Quantity::Gluon)?.with_notes(warnings)];
        for &quantity in self.also {
            charts.push(self.chart(names(quantity).0, quantity)?);
        }
        Ok(Figure(charts).with_physics(physics(self.extraction)))
    }

    fn is_against_x(&self) -> bool {
        self.x.len() >= self.q2.len()
    }

    /// One curve for each Q², or for each x, from the dots `against_x` at each Q².
    fn curves(&self, against_x: impl Fn(f64) -> Result<Vec<Dot>> + Sync) -> Result<Vec<Vec<Dot>>> {
        let rows: Vec<_> = self.q2.par_iter().map(|&q2| against_x(q2)).collect();
        let mut curves = rows.into_iter().collect::<Result<Vec<_>>>()?;
        if !self.is_against_x() {
            let across = |&x: &f64| {
                let at_x = |(row, &at): (&Vec<Dot>, &f64)| {
                    row.iter().find(|dot| dot.at == x).map(|&dot| Dot { at, ..dot })
                };
                curves.iter().zip(self.q2).filter_map(at_x).collect()
            };
            curves = self.x.iter().map(across).collect();
        }
        curves.iter_mut().for_each(|curve| curve.sort_by(|a, b| a.at.total_cmp(&b.at)));
        Ok(curves)
    }

    fn chart(&self, title: &str, quantity: Quantity) -> Result<Chart> {
        let (axis, labels): (_, Vec<String>) = match self.is_against_x() {
            true => ("x", self.q2.iter().map(|&q2| q2_label(q2)).collect()),
            false => (Q2_LABEL, self.x.iter().map(|&x| format!("x = {}", short(x))).collect()),
        };
        let (mut drawn, mut notes) = (Curves::default(), Vec::new());
        let own = self.curves(|q2| dots(self.extraction, quantity, self.x, q2))?;
        for (i, curve) in own.iter().enumerate() {
            drawn.add(&labels[i], colour(i, labels.len()), Style::Solid, curve);
        }
        let overlay =
            self.overlay.filter(|source| quantity == Quantity::Gluon || source.pdf_set().is_none());
        if let Some(source) = overlay {
            let other = self.extraction.with_source(source.clone());
            let curves = self.curves(|q2| match source.pdf_set() {
                Some(_) => Ok(own_gluon(source, self.x, q2)),
                None => dots(&other, quantity, self.x, q2),
            })?;
            for (i, curve) in curves.iter().enumerate() {
                drawn.add_line(colour(i, labels.len()), Style::Dashed, curve);
            }
            drawn.push(Layer::key(source.name(), Style::Dashed));
            let total = self.x.len() * self.q2.len();
            let outside = total - curves.iter().map(Vec::len).sum::<usize>();
            if outside > 0 {
                let name = source.name();
                notes.push(format!(
                    "{name}: {outside} of {total} points are outside its grid, and not drawn."
                ));
            }
        }
        let layers = drawn.with_keys(band_label(self.extraction.source()));
        let chart = Chart::new(title, Axis::log(axis), Axis::linear(names(quantity).1), layers);
        Ok(chart.with_notes(notes))
    }
}
