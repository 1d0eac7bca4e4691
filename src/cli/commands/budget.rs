//! `f2gluon budget`

use crate::cli::{
    options::{Columns, List, Physics},
    output::{self, Cell, Format, Outcome, Rows, Status, files},
};
use clap::Args;
use f2gluon::{
    Budget, Cause, Decimal, Error, Extraction, Order, Result,
    internal::{
        figure::{Axis, BLACK, Chart, Figure, GREY, Layer, Style, colour},
        plots,
    },
};
use rayon::prelude::*;
use std::path::PathBuf;

const MAX_ROWS: usize = 1_000_000;
/// Each Q² gets a chart of its own.
const MAX_PLOTTED: usize = 6;

/// Show how far G can be believed: its errors from the fit, alpha_s, the masses, the scale, large x and the order
#[derive(Args)]
#[command(after_help = "\
Examples:
  f2gluon budget --f2 hera --qcd nlo --x 1e-3,1e-2 --q2 10,100
  f2gluon budget --f2 hera --qcd nlo --x log:2e-4:0.02:30 --q2 10 --plot budget.svg

Each column is a change of G:
  fit      one standard deviation of the fit; the g_err of 'f2gluon gluon'
  alpha_s  as for 0.118 +- 0.001 at 91.2 GeV
  masses   charm's by 15%, and bottom's by 5%
  scale    the coupling's scale halved and doubled
  large_x  one more power of 1 - x above the data
  order    the change between LO and NLO
  total    all in quadrature; at NLO without 'order', which is then a correction already made")]
pub struct Arguments {
    /// Bjorken x: 1e-4,1e-3 or log:LO:HI:N
    #[arg(
        long,
        value_name = "LIST",
        default_value = "log:1e-4:1e-2:3",
        allow_hyphen_values = true
    )]
    x: List,
    /// Q² in GeV², likewise
    #[arg(long, value_name = "LIST", default_value = "10,100", allow_hyphen_values = true)]
    q2: List,
    /// How to print the rows
    #[arg(long, value_enum, default_value = "table")]
    format: Format,
    /// Also draw G against x within its errors, and each of them
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    physics: Physics,
    #[command(flatten)]
    columns: Columns,
}

/// A budget, with its Q² and the flags of its rows.
struct AtOneQ2<'a> {
    q2: &'a Decimal,
    budget: Budget,
    flags: Vec<f2gluon::Flags>,
}

fn meaning_of_total(extraction: &Extraction) -> &'static str {
    match extraction.order() {
        Order::Lo => "The total adds all parts in quadrature.",
        _ => {
            "The total adds the parts in quadrature, all but 'order': at NLO that correction has been made."
        }
    }
}

fn figure(
    extraction: &Extraction,
    x: &[f64],
    results: &[AtOneQ2],
    mut notes: Vec<String>,
) -> Figure {
    let sorted = |mut layer: Layer| {
        layer.points.sort_by(|a, b| a[0].total_cmp(&b[0]));
        layer
    };
    let (mut bands, mut charts) = (Vec::new(), Vec::new());
    for (index, AtOneQ2 { q2, budget, flags }) in results.iter().enumerate() {
        let label = plots::q2_label(q2.to_f64());
        let layer = |label: &str, style| {
            Layer::new(label, colour(index, results.len()), style, x, &budget.gluon)
        };
        let errors = std::iter::once(&budget.total).chain(&budget.parts[0].1);
        bands.extend(errors.map(|errors| sorted(layer("", Style::Band).with_errors(errors))));
        let mut known = layer(&label, Style::Solid);
        let mut flags = flags.iter();
        known.points.retain(|_| flags.next().is_some_and(|flags| !flags.extrapolated));
        bands.extend([sorted(layer("", Style::Dashed)), sorted(known)]);

        let part = |(index, (cause, part)): (usize, &(Cause, Option<Vec<f64>>))| {
            let colour =
                if *cause == Cause::Order { GREY } else { colour(index, Cause::ALL.len()) };
            let part = part.as_ref().filter(|part| part.iter().any(|&error| error > 0.0))?;
            Some(Layer::new(cause.name(), colour, Style::Solid, x, part))
        };
        let total = Layer::new("total", BLACK, Style::Dashed, x, &budget.total);
        let mut layers: Vec<Layer> =
            budget.parts.iter().enumerate().filter_map(part).chain([total]).map(sorted).collect();
        layers.iter_mut().for_each(|layer| layer.points.retain(|point| point[1] > 0.0));
        let title = format!("The errors of G at {label}");
        charts.push(Chart::new(title, Axis::log("x"), Axis::log("error of G"), layers));
    }
    bands.push(Layer::key("± total; darker, ± fit", Style::Band));
    if results.iter().flat_map(|result| &result.flags).any(|flags| flags.extrapolated) {
        bands.push(Layer::key("extrapolated", Style::Dashed));
    }
    if results.iter().flat_map(|result| &result.flags).any(|flags| flags.negative) {
        notes.push("G is negative in part of this range.".into());
    }
    notes.insert(0, meaning_of_total(extraction).into());
    let order = extraction.order().to_string().to_uppercase();
    let title = format!("The {order} gluon from {}, with its errors", extraction.source().name());
    charts.insert(
        0,
        Chart::new(title, Axis::log("x"), Axis::linear(plots::G_LABEL), bands).with_notes(notes),
    );
    Figure(charts)
}

impl Arguments {
    pub fn run(&self) -> Outcome {
        if self.x.len().saturating_mul(self.q2.len()) > MAX_ROWS {
            return Err(Error::argument("points", format!("the limit is {MAX_ROWS}")).into());
        }
        if self.plot.is_some() && (self.q2.len() > MAX_PLOTTED || self.x.len() < 2) {
            let problem = format!(
                "draws against x, for at least 2 values of x and at most {MAX_PLOTTED} of Q²"
            );
            return Err(Error::argument("--plot", problem).into());
        }
        files::check(&self.plot, &self.physics.files())?;
        let extraction = self.physics.extraction_with(&self.columns, None)?;
        let (exact_x, scales) = (self.x.all(MAX_ROWS)?, self.q2.all(MAX_ROWS)?);
        exact_x.iter().try_for_each(Decimal::check_x)?;
        let x: Vec<f64> = exact_x.iter().map(Decimal::to_f64).collect();
        let progress = output::progress("budget", scales.len());
        let at = |q2| {
            let scale = Decimal::to_f64(q2);
            let budget = extraction.budget(scale, &x)?;
            let flags = extraction.at(scale)?.batch_flags(f2gluon::Quantity::Gluon, &x)?;
            progress.inc(1);
            Ok(AtOneQ2 { q2, budget, flags })
        };
        let results: Vec<Result<AtOneQ2>> = scales.par_iter().map(at).collect();
        let results = results.into_iter().collect::<Result<Vec<_>>>()?;
        drop(progress);

        // The same variation tends to fail at many Q², so it is told at the first alone.
        let mut notes: Vec<String> = Vec::new();
        for note in results.iter().flat_map(|result| &result.budget.notes) {
            if notes.iter().all(|told| told.split(':').next() != note.split(':').next()) {
                output::tell("note", note);
                notes.push(note.clone());
            }
        }
        if let Some(path) = &self.plot {
            let notes = [extraction.warnings(), notes.clone()].concat();
            files::write(path, &figure(&extraction, &x, &results, notes).to_svg()?)?;
        }

        let mut columns = vec![("x", self.x.width()), ("q2", self.q2.width()), ("g", 9)];
        columns.extend(Cause::ALL.map(|cause| (cause.name(), 8)));
        columns.extend([("total", 8), ("flags", 0)]);
        let rows = Rows { format: self.format, columns };
        let mut text = rows.header();
        for (outer, AtOneQ2 { q2, budget, flags }) in results.iter().enumerate() {
            for (i, x) in exact_x.iter().enumerate() {
                let [x, q2, flags] = [x.to_string(), q2.to_string(), flags[i].to_string()];
                let mut cells =
                    vec![Cell::Number(&x), Cell::Number(&q2), Cell::Float(budget.gluon[i], 5)];
                let parts =
                    budget.parts.iter().map(|(_, part)| part.as_ref().map_or(f64::NAN, |it| it[i]));
                cells.extend(parts.chain([budget.total[i]]).map(|error| Cell::Float(error, 3)));
                cells.push(Cell::Text(&flags));
                rows.push(&mut text, &cells, outer == 0 && i == 0);
            }
        }
        let mut settings = self.physics.settings(&extraction);
        settings["notes"] = notes.into();
        text += &rows.footer_with(&settings);
        if self.format == Format::Table {
            text += &format!("\n{}\n", meaning_of_total(&extraction));
        }
        output::conclude(&text, Status::Done)
    }
}
