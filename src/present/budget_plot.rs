//! An error budget as a figure: G within its errors, and then each of them at each Q².

use super::{
    figure::{Axis, BLACK, Chart, Figure, GREY, Layer, Style, colour},
    gluon_plot::{Curves, Dot, layer},
    plots::{G_LABEL, physics, q2_label},
};
use crate::{Budget, Cause, Extraction, Flags};

/// A budget, with its Q² and the flags of its points.
#[derive(Debug, Clone, Copy)]
pub struct BudgetCurve<'a> {
    pub q2: f64,
    pub x: &'a [f64],
    pub budget: &'a Budget,
    pub flags: &'a [Flags],
}

impl BudgetCurve<'_> {
    fn dots(&self, values: &[f64], errors: Option<&[f64]>) -> Vec<Dot> {
        let dot = |(i, &at): (usize, &f64)| Dot {
            at,
            value: values[i],
            error: errors.map_or(0.0, |errors| errors[i]),
            extrapolated: self.flags[i].extrapolated,
        };
        let mut dots: Vec<Dot> = self.x.iter().enumerate().map(dot).collect();
        dots.sort_by(|a, b| a.at.total_cmp(&b.at));
        dots
    }

    fn of_fit(&self) -> Option<&[f64]> {
        self.budget.parts.iter().find(|(cause, _)| *cause == Cause::Fit)?.1.as_deref()
    }

    fn errors(&self) -> Chart {
        let mut curves = Curves::default();
        let mut add = |label: &str, colour, errors: &[f64]| {
            let mut dots = self.dots(errors, None);
            dots.retain(|dot| dot.value > 0.0);
            if !dots.is_empty() {
                curves.add(label, colour, Style::Solid, &dots);
            }
        };
        let parts = &self.budget.parts;
        for (index, (cause, part)) in parts.iter().enumerate() {
            let colour = if *cause == Cause::Order { GREY } else { colour(index, parts.len()) };
            part.iter().for_each(|part| add(cause.name(), colour, part));
        }
        add("total", BLACK, &self.budget.total);
        let title = format!("The errors of G at {}", q2_label(self.q2));
        Chart::new(title, Axis::log("x"), Axis::log("error of G"), curves.with_keys(""))
    }
}

/// What a budget's note says of a part, without the refusal that follows its colon.
fn without_cause(note: &str) -> String {
    let head = note.split_once(": ").map_or(note, |(head, _)| head);
    format!("{}.", head.trim_end_matches('.'))
}

/// `notes` are the budgets' own, and `total` says what their totals hold.
pub fn figure(
    extraction: &Extraction,
    curves: &[BudgetCurve],
    total: &str,
    notes: &[String],
) -> Figure {
    let mut gluons = Curves::default();
    for (index, curve) in curves.iter().enumerate() {
        let colour = colour(index, curves.len());
        let gluon = |errors| curve.dots(&curve.budget.gluon, Some(errors));
        curve
            .of_fit()
            .into_iter()
            .for_each(|fit| gluons.push(layer(&gluon(fit), colour, Style::Band)));
        gluons.add(&q2_label(curve.q2), colour, Style::Solid, &gluon(&curve.budget.total));
    }
    let has_fit = curves.iter().any(|curve| curve.of_fit().is_some());
    let layers: Vec<Layer> =
        gluons.with_keys(if has_fit { "± total; darker, ± fit" } else { "± total" });
    let title = format!("The gluon from {}, with its errors", extraction.source().name());
    let notes = [total.to_owned()].into_iter().chain(notes.iter().map(|note| without_cause(note)));
    let first = Chart::new(title, Axis::log("x"), Axis::linear(G_LABEL), layers)
        .with_notes(notes.collect());
    Figure([first].into_iter().chain(curves.iter().map(BudgetCurve::errors)).collect())
        .with_physics(physics(extraction))
        .with_warnings(&extraction.warnings())
}
