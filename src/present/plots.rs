//! The figures that `--plot` draws.

use super::figure::{
    Axis, BLACK, Chart, Figure, Layer, Style, colour, log_spaced, short, warning_notes,
};
use crate::{Closure, Fit, Measurement, Model, Result, checks::tradeoff::Trial};

pub const G_LABEL: &str = "G(x, Q²) = x g(x, Q²)";
pub const F2_LABEL: &str = "F₂(x, Q²)";
pub const Q2_LABEL: &str = "Q² (GeV²)";

pub fn q2_label(q2: f64) -> String {
    format!("Q² = {} GeV²", short(q2))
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

fn f2_curve(model: &Model, x: &[f64], q2: f64) -> Result<Vec<f64>> {
    x.iter().map(|&x| model.f2(x, q2)).collect()
}

/// The data and the fit at up to 13 of the data's Q², and every point's pull.
pub fn fit(fit: &Fit) -> Result<Figure> {
    let mut scales: Vec<f64> = fit.kept.iter().map(|point| point.q2).collect();
    scales.sort_by(f64::total_cmp);
    scales.dedup();
    let scales: Vec<f64> = scales.iter().step_by(scales.len().div_ceil(13)).copied().collect();
    let x_max = fit.kept.iter().fold(0.0, |highest, point| point.x.max(highest));
    let mut layers = Vec::new();
    for (i, &q2) in scales.iter().enumerate() {
        let points = fit.kept.iter().filter(|point| point.q2 == q2);
        let x = log_spaced(
            0.7 * points.clone().fold(1.0, |lowest, point| point.x.min(lowest)),
            x_max,
            60,
        );
        layers.push(Layer::new(
            q2_label(q2),
            colour(i, scales.len()),
            Style::Solid,
            &x,
            &f2_curve(&fit.model, &x, q2)?,
        ));
        layers.push(measured("", colour(i, scales.len()), points));
    }
    let pulls = |label: &str, colour, points: Vec<Measurement>| {
        let x: Vec<f64> = points.iter().map(|point| point.x).collect();
        let pulls: Vec<f64> = fit.model.pulls(&points)?.iter().map(|pull| -pull).collect();
        Ok::<_, crate::Error>(Layer::new(
            format!("{label} ({})", x.len()),
            colour,
            Style::Points,
            &x,
            &pulls,
        ))
    };
    let rejected = fit.rejected.iter().map(|(point, _)| point.clone()).collect();
    let pulls = vec![
        pulls("kept", colour(2, 3), fit.kept.clone())?,
        pulls("cut by the sieve", colour(0, 3), rejected)?,
    ];
    Ok(Figure(vec![
        Chart::new("The fit and the data", Axis::log("x"), Axis::linear(F2_LABEL), layers)
            .with_notes(warning_notes(&fit.warnings)),
        Chart::new(
            "Pulls of all points",
            Axis::log("x"),
            Axis::linear("(data − fit) / error"),
            pulls,
        ),
    ]))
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
