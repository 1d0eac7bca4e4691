//! `f2gluon closure`

use crate::cli::{
    options::{Accept, List},
    output::{self, Cell, Format, Outcome, Rows, Status, files},
};
use clap::Args;
use f2gluon::{Coupling, Decimal, Error, Order, Settings, internal::plots};
use std::path::PathBuf;

const MAX_ROWS: usize = 1_000_000;

/// Extract the gluon from a PDF set's own F2, and show it beside the set's gluon
#[derive(Args)]
#[command(after_help = "\
Example:
  f2gluon closure examples/synthetic-set --x 1e-4,1e-3,1e-2 --q2 10,100

It uses the set's own alpha_s and number of flavours. Beyond LO, F2 has that order's coefficient functions, and the
set's own singlet enters its evolution. g_err estimates the error of interpolation.")]
pub struct Arguments {
    /// An LHAPDF set's folder or one member, or a CTEQ .tbl or .pds file
    #[arg(value_name = "PDFSET")]
    set: PathBuf,
    /// Bjorken x: 1e-4,1e-3 or log:LO:HI:N
    #[arg(
        long,
        value_name = "LIST",
        default_value = "log:1e-5:1e-2:4",
        allow_hyphen_values = true
    )]
    x: List,
    /// Q² in GeV², likewise
    #[arg(long, value_name = "LIST", default_value = "5,20,100", allow_hyphen_values = true)]
    q2: List,
    /// Another alpha_s than the set's: 'paper', a fixed value, or VALUE@Q[,mc=M][,mb=M][,nf=N][,loops=2[,exact] or ,loops=3]
    #[arg(long, value_name = "SPEC")]
    alphas: Option<Coupling>,
    /// The order in alpha_s: lo, nlo or nnlo [default: lo]
    #[arg(long, value_name = "ORDER")]
    qcd: Option<Order>,
    /// Take the coupling at K times Q [default: 1]
    #[arg(long, value_name = "K", allow_hyphen_values = true)]
    mur: Option<Decimal>,
    /// How to print the rows
    #[arg(long, value_enum, default_value = "table")]
    format: Format,
    /// Also draw both gluons and their ratio
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    reading: Accept,
}

impl Arguments {
    pub fn run(&self) -> Outcome {
        if self.x.len().saturating_mul(self.q2.len()) > MAX_ROWS {
            return Err(Error::argument("points", format!("the limit is {MAX_ROWS}")).into());
        }
        files::check(&self.plot, std::slice::from_ref(&self.set))?;
        let set = self.reading.open_set(&self.set)?;
        let mut settings = Settings::default();
        settings.qcd = self.qcd;
        settings.alphas = self.alphas.clone();
        settings.mur = self.mur.clone();
        let (exact_x, scales) = (self.x.all(MAX_ROWS)?, self.q2.all(MAX_ROWS)?);
        let closure = set.closure(&settings, &exact_x, &scales)?;
        output::warn_all(&closure.warnings);
        if let Some(path) = &self.plot {
            let x: Vec<f64> = exact_x.iter().map(Decimal::to_f64).collect();
            let figure = plots::closure(&closure, &x)
                .with_physics(plots::closure_physics(&set, &settings)?)
                .with_warnings(&closure.warnings);
            files::write(path, &figure.to_svg()?)?;
        }

        let is_table = self.format == Format::Table;
        let mut columns = vec![
            ("x", self.x.width()),
            ("q2", self.q2.width()),
            ("g", 12),
            ("g_set", 12),
            ("g_err", 9),
        ];
        columns.extend(is_table.then_some(("g/g_set", 9)));
        let mut text = Rows { format: self.format, columns }.whole(|row| {
            for (curve, q2) in closure.curves.iter().zip(&scales) {
                for (i, x) in exact_x.iter().enumerate() {
                    let values = [
                        (curve.gluon[i], 7),
                        (curve.set_gluon[i], 7),
                        (curve.error[i], 2),
                        (curve.gluon[i] / curve.set_gluon[i], 6),
                    ];
                    let [g, g_set, g_err, ratio] =
                        values.map(|(value, digits)| Cell::Float(value, digits));
                    row(&[
                        Cell::Number(&x.to_string()),
                        Cell::Number(&q2.to_string()),
                        g,
                        g_set,
                        g_err,
                        ratio,
                    ]);
                }
            }
        });
        if is_table {
            text += &output::physics_line(&plots::closure_physics(&set, &settings)?);
        }
        output::conclude(&text, Status::Done)
    }
}
