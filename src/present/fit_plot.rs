//! A fit as a figure: the data with the fitted F2, and every point's pull.

use super::{
    figure::{Axis, BLUE, Chart, Figure, Layer, Style, VERMILION, colour, log_spaced, short},
    plots::{F2_LABEL, measured},
};
use crate::{Fit, Measurement, Result};
use std::sync::Arc;

/// More curves than this would crowd the chart.
const MOST_CURVES: usize = 13;
/// A curve runs on by this factor in x beyond its outermost points.
const OVERHANG: f64 = 1.15;
/// Each curve is raised above the last by about this share of the data's range of F2.
const RISE: f64 = 0.2;

/// One of the settings that a model remembers, unless it goes without saying.
fn as_in_other_figures(setting: &str) -> Option<String> {
    match setting.split_once(' ')? {
        ("order", order) => Some(order.to_uppercase()),
        ("alpha_s", coupling) => Some(format!("αₛ: {}", coupling.trim_end_matches(" at 1 Q"))),
        ("current", "gamma") => None,
        (name, value) => Some(format!("{name}: {value}")),
    }
}

/// What the fit took from QCD.
fn physics(fit: &Fit) -> String {
    match fit.model.provenance().and_then(|provenance| provenance.fl.as_ref()) {
        Some(settings) => {
            let parts = settings.split("; ").filter_map(as_in_other_figures);
            format!("F_L is predicted; {}", parts.collect::<Vec<_>>().join("; "))
        }
        None => "No order, scheme or coupling enters this fit".into(),
    }
}

/// The residuals of the points that the sieve cut, with the shifts that the kept points chose.
fn rejected_residuals(fit: &Fit) -> Result<Vec<f64>> {
    let points: Vec<Measurement> = fit.rejected.iter().map(|(point, _)| point.clone()).collect();
    let residual = |(point, unshifted): (&Measurement, f64)| {
        let shift = |(source, shift): &(Arc<str>, f64)| {
            fit.pulls.iter().find(|pull| pull.name == **source).map(|pull| pull.value * shift)
        };
        let shift: f64 = point.correlated().iter().filter_map(shift).sum();
        let own = if fit.pulls.is_empty() { point.error } else { point.uncorrelated() };
        (shift - unshifted * point.error) / own
    };
    Ok(points.iter().zip(fit.model.pulls(&points)?).map(residual).collect())
}

fn extent(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::INFINITY, f64::NEG_INFINITY), |(lo, hi), it| (lo.min(it), hi.max(it)))
}

/// One curve for each Q², each above the last and named at its left end.
fn data(fit: &Fit) -> Result<Chart> {
    let mut all: Vec<f64> = fit.kept.iter().map(|point| point.q2).collect();
    all.sort_by(f64::total_cmp);
    all.dedup();
    let scales: Vec<f64> = all.iter().step_by(all.len().div_ceil(MOST_CURVES)).copied().collect();
    let (lowest, highest) = extent(fit.kept.iter().map(|point| point.f2));
    let size = if highest > lowest { highest - lowest } else { highest.abs() };
    let step: f64 = format!("{:.0e}", RISE * size).parse().unwrap_or(size);

    let mut layers = Vec::new();
    for (index, &q2) in scales.iter().enumerate() {
        let colour = colour(index, scales.len());
        let points = fit.kept.iter().filter(|point| point.q2 == q2);
        let (x_min, x_max) = extent(points.clone().map(|point| point.x));
        let x = log_spaced(x_min / OVERHANG, (x_max * OVERHANG).min(1.0), 60);
        let f2 = x.iter().map(|&x| fit.model.f2(x, q2)).collect::<Result<Vec<_>>>()?;
        for mut layer in [
            Layer::new("", colour, Style::Thin, &x, &f2),
            Layer::new(short(q2), colour, Style::Name, &x[..1], &f2),
            measured("", colour, points),
        ] {
            layer.points.iter_mut().for_each(|[_, y, _]| *y += step * index as f64);
            layers.push(layer);
        }
    }
    layers.extend([
        Layer::key("data, with all errors", Style::Points),
        Layer::key("fit", Style::Thin),
    ]);
    let mut note =
        "Beside each curve is its Q² in GeV², and i counts the curves from 0.".to_owned();
    if scales.len() < all.len() {
        note += &format!(" Of the data's {} values of Q², {} are drawn.", all.len(), scales.len());
    }
    let raised = Axis::linear(&format!("{F2_LABEL} + {} i", short(step)));
    Ok(Chart::new("The fit and the data", Axis::log("x"), raised, layers).with_notes(vec![note]))
}

fn pulls(fit: &Fit) -> Result<Chart> {
    let kept: Vec<f64> = fit.kept.iter().map(|point| point.x).collect();
    let cut: Vec<f64> = fit.rejected.iter().map(|(point, _)| point.x).collect();
    let mut layers = vec![Layer::new(
        format!("kept ({})", kept.len()),
        BLUE,
        Style::Points,
        &kept,
        &fit.residuals,
    )];
    if fit.model.provenance().is_some_and(|provenance| provenance.cut.is_some()) {
        let label = format!("cut by the sieve ({})", cut.len());
        layers.push(Layer::new(label, VERMILION, Style::Points, &cut, &rejected_residuals(fit)?));
    }
    let (title, axis) = match fit.pulls.is_empty() {
        true => ("Pulls of all points", "(data − fit) / error"),
        false => ("Pulls after the correlated shifts", "(shifted data − fit) / own error"),
    };
    Ok(Chart::new(title, Axis::log("x"), Axis::linear(axis), layers))
}

pub fn figure(fit: &Fit) -> Result<Figure> {
    Ok(Figure(vec![data(fit)?, pulls(fit)?])
        .with_physics(physics(fit))
        .with_warnings(&fit.warnings))
}
