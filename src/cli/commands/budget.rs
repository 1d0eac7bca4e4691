//! `f2gluon budget`

use crate::cli::{
    options::{Columns, List, Physics},
    output::{self, Cell, Format, Outcome, Rows, Status, files},
};
use clap::Args;
use f2gluon::{
    Budget, Cause, Decimal, Error, Extraction, Order, Result,
    internal::{
        budget_plot::{self, BudgetCurve},
        figure::Figure,
        notes, plots,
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
  f2gluon budget --f2 hera --qcd nnlo --x 1e-3,1e-2 --q2 10,100
  f2gluon budget --f2 hera --qcd nlo --x log:2e-4:0.02:30 --q2 10 --plot budget.svg

Each column is a change of G:
  fit      one standard deviation of the fit; the g_err of 'f2gluon gluon'
  alpha_s  as for 0.118 +- 0.001 at 91.2 GeV
  masses   charm's by 15%, and bottom's by 5%; with the scheme massive at NLO, also the distance to general-mass
  scale    the coupling's scale halved and doubled, or moved as far as is allowed
  large_x  one more power of 1 - x above the data
  order    the change from the order before; at LO, to NLO
  total    all in quadrature; beyond LO without 'order', which is then a correction already made")]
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
            "The total adds the parts in quadrature, all but 'order': that correction has been made."
        }
    }
}

fn figure(extraction: &Extraction, x: &[f64], results: &[AtOneQ2], notes: &[String]) -> Figure {
    let curves: Vec<BudgetCurve> = (results.iter())
        .map(|AtOneQ2 { q2, budget, flags }| BudgetCurve { q2: q2.to_f64(), x, budget, flags })
        .collect();
    budget_plot::figure(extraction, &curves, meaning_of_total(extraction), notes)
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

        let notes = notes::of_budgets(results.iter().map(|result| &result.budget));
        output::note_all(&notes);
        output::note_all(notes::of_fixed_form(extraction.source()).as_slice());
        if let Some(path) = &self.plot {
            files::write(path, &figure(&extraction, &x, &results, &notes).to_svg()?)?;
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
        text += &rows.footer_with(&settings, &plots::physics(&extraction));
        if self.format == Format::Table {
            text += &format!("\n{}\n", meaning_of_total(&extraction));
        }
        output::conclude(&text, Status::Done)
    }
}
