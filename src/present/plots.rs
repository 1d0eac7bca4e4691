//! The figures that `--plot` draws.

pub use super::fit_plot::figure as fit;

use super::figure::{Axis, BLACK, Chart, Figure, Layer, Style, colour, short};
use crate::{
    Closure, Current, Extraction, Measurement, Order, PdfSet, Result, Settings,
    checks::tradeoff::Trial,
};

pub const G_LABEL: &str = "G(x, Q²) = x g(x, Q²)";
pub const F2_LABEL: &str = "F₂(x, Q²)";
pub const Q2_LABEL: &str = "Q² (GeV²)";

pub fn q2_label(q2: f64) -> String {
    format!("Q² = {} GeV²", short(q2))
}

pub(super) fn order_label(order: Order) -> String {
    order.to_string().to_uppercase()
}

/// The order, scheme and coupling, in the words of the options that choose them.
pub fn physics(extraction: &Extraction) -> String {
    let order = order_label(extraction.order());
    format!("{order}; {}; αₛ: {}", scheme_label(extraction), coupling_label(extraction))
}

/// Likewise for a closure, whose flavours are the set's unless a scheme is chosen.
pub fn closure_physics(set: &PdfSet, settings: &Settings) -> Result<String> {
    let extraction = settings.extraction(set.clone())?;
    if settings.chooses_scheme() {
        return Ok(physics(&extraction));
    }
    let order = order_label(extraction.order());
    Ok(format!("{order}; the set's massless flavours; αₛ: {}", coupling_label(&extraction)))
}

pub(super) fn scheme_label(extraction: &Extraction) -> String {
    match extraction.current() {
        Current::Gamma => format!("scheme: {}", extraction.scheme()),
        current => format!("scheme: {}; current: {current}", extraction.scheme()),
    }
}

pub(super) fn coupling_label(extraction: &Extraction) -> String {
    match extraction.scale() {
        factor if factor.to_f64() == 1.0 => extraction.coupling().to_string(),
        factor => format!("{} at {factor} Q", extraction.coupling()),
    }
}

fn sorted(mut layer: Layer) -> Layer {
    layer.points.sort_by(|a, b| a[0].total_cmp(&b[0]));
    layer
}

fn line_and_band(
    label: String,
    index: usize,
    count: usize,
    [along, values, errors]: [&[f64]; 3],
) -> Vec<Layer> {
    let layer = |label, style| Layer::new(label, colour(index, count), style, along, values);
    let band =
        (!errors.is_empty()).then(|| sorted(layer(String::new(), Style::Band).with_errors(errors)));
    band.into_iter().chain([sorted(layer(label, Style::Solid))]).collect()
}

pub fn closure(closure: &Closure, x: &[f64]) -> Figure {
    let Closure { name: set, curves, .. } = closure;
    let (mut values, mut ratios) = (Vec::new(), Vec::new());
    for (i, curve) in curves.iter().enumerate() {
        values.extend(line_and_band(q2_label(curve.q2), i, curves.len(), [x, &curve.gluon, &[]]));
        values.push(sorted(Layer::new("", BLACK, Style::Dashed, x, &curve.set_gluon)));
        // Where the set's gluon is tiny the ratio is huge, and would hide the rest.
        let defined = (0..x.len()).filter(|&k| {
            curve.set_gluon[k] > 0.0 && (curve.gluon[k] / curve.set_gluon[k] - 1.0).abs() < 1.0
        });
        let column =
            |value: &dyn Fn(usize) -> f64| defined.clone().map(value).collect::<Vec<f64>>();
        let deviation = column(&|k| 100.0 * (curve.gluon[k] / curve.set_gluon[k] - 1.0));
        let error = column(&|k| 100.0 * curve.error[k] / curve.set_gluon[k]);
        ratios.extend(line_and_band(
            q2_label(curve.q2),
            i,
            curves.len(),
            [&column(&|k| x[k]), &deviation, &error],
        ));
    }
    values.push(Layer::new("the set's own gluon", BLACK, Style::Dashed, &[], &[]));
    ratios.push(Layer::key("interpolation error", Style::Band));
    Figure(vec![
        Chart::new(
            format!("The gluon from F₂ of {set}"),
            Axis::log("x"),
            Axis::linear(G_LABEL),
            values,
        ),
        Chart::new(
            "Extracted against the set's own, where within 100%",
            Axis::log("x"),
            Axis::linear("G / G(set) − 1 (%)"),
            ratios,
        ),
    ])
}

pub fn measured<'a>(
    label: &str,
    colour: [u8; 3],
    points: impl Iterator<Item = &'a Measurement>,
) -> Layer {
    Layer {
        points: points.map(|point| [point.x, point.f2, point.error]).collect(),
        ..Layer::new(label, colour, Style::Points, &[], &[])
    }
}

pub fn tradeoff(trials: &[Trial]) -> Figure {
    let layers = |paths: &[&str], point: fn(&Trial) -> [f64; 3]| -> Vec<Layer> {
        let layer = |(i, path): (usize, &&str)| Layer {
            points: trials
                .iter()
                .filter(|trial| trial.path == *path && trial.error > 0.0)
                .map(point)
                .collect(),
            ..Layer::new(*path, colour(i, paths.len()), Style::Marked, &[], &[])
        };
        paths.iter().enumerate().map(layer).filter(|layer| !layer.points.is_empty()).collect()
    };
    let (series, error) =
        (["finite series", "accelerated series", "f64 G"], "worst error / max(1, |value|)");
    let against_time = |trial: &Trial| [1e3 * trial.seconds, trial.error, 0.0];
    let mut charts = vec![
        Chart::new(
            "The fast path, all points from nothing",
            Axis::log("time (ms)"),
            Axis::log(error),
            layers(&series, against_time),
        ),
        Chart::new(
            "The two series for G",
            Axis::log("order + 1"),
            Axis::log(error),
            layers(&series[..2], |trial| [trial.level as f64 + 1.0, trial.error, 0.0]),
        ),
        Chart::new(
            "The certified path, one point from nothing",
            Axis::log("time (ms)"),
            Axis::log("radius / max(1, |value|)"),
            layers(&["certified H3", "certified G"], against_time),
        ),
    ];
    charts.retain(|chart| !chart.layers.is_empty());
    Figure(charts)
}
