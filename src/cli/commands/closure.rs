//! `f2gluon closure`

use crate::cli::{
    options::List,
    output::{self, Cell, Format, Outcome, Rows, Status, files},
};
use clap::Args;
use f2gluon::{
    Coupling, Decimal, Error, Extraction, Order, PdfSet, Quantity, Result, internal::plots,
};
use rayon::prelude::*;
use std::path::PathBuf;

const MAX_ROWS: usize = 1_000_000;
/// A set fails to close where it is off by more than this share of its gluon, and so many times g_err.
const CLOSED: (f64, f64) = (0.02, 3.0);

/// Extract the gluon from a PDF set's own F2, and show it beside the set's gluon
#[derive(Args)]
#[command(after_help = "\
Example:
  f2gluon closure examples/synthetic-set --x 1e-4,1e-3,1e-2 --q2 10,100

It uses the set's own alpha_s and number of flavours. At NLO, F2 has the NLO coefficient functions, and the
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
    /// Another alpha_s than the set's: 'paper', a fixed value, or VALUE@Q[,mc=M][,mb=M][,nf=N][,loops=2]
    #[arg(long, value_name = "SPEC")]
    alphas: Option<Coupling>,
    /// The order in alpha_s: lo or nlo
    #[arg(long, value_name = "ORDER", default_value = "lo")]
    qcd: Order,
    /// Take the coupling at K times Q
    #[arg(long, value_name = "K", default_value = "1", allow_hyphen_values = true)]
    mur: Decimal,
    /// How to print the rows
    #[arg(long, value_enum, default_value = "table")]
    format: Format,
    /// Also draw both gluons and their ratio
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
}

impl Arguments {
    pub fn run(&self) -> Outcome {
        if self.x.len().saturating_mul(self.q2.len()) > MAX_ROWS {
            return Err(Error::argument("points", format!("the limit is {MAX_ROWS}")).into());
        }
        files::check(&self.plot, std::slice::from_ref(&self.set))?;
        let set = PdfSet::open(&self.set)?;
        let extraction =
            Extraction::new(set.clone()).with_order(self.qcd).with_scale(self.mur.clone());
        let extraction = self.alphas.iter().cloned().fold(extraction, Extraction::with_coupling);
        output::warn_all(&extraction.warnings());
        let (exact_x, scales) = (self.x.all(MAX_ROWS)?, self.q2.all(MAX_ROWS)?);
        let x: Vec<f64> = exact_x.iter().map(Decimal::to_f64).collect();
        let v: Vec<f64> = exact_x.iter().map(Decimal::ln_inverse).collect();
        let curve = |q2: &Decimal| {
            let slice = extraction.clone().with_scheme(set.scheme(q2.to_f64())?).at_exactly(q2)?;
            let (gluon, other) = (slice.gluon_batch(&x)?, set.gluon(&x, q2.to_f64())?);
            Ok(plots::GluonCurve {
                q2: q2.to_f64(),
                gluon,
                other,
                error: slice.errors(Quantity::Gluon, &v)?.unwrap_or_default(),
            })
        };
        let curves = scales
            .par_iter()
            .map(curve)
            .collect::<Vec<_>>()
            .into_iter()
            .collect::<Result<Vec<_>>>()?;
        if let Some(path) = &self.plot {
            files::write(
                path,
                &plots::closure(extraction.source().name(), &x, &curves)
                    .with_warnings(&extraction.warnings())
                    .to_svg()?,
            )?;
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
        let text = Rows { format: self.format, columns }.whole(|row| {
            for (curve, q2) in curves.iter().zip(&scales) {
                for (i, x) in exact_x.iter().enumerate() {
                    let values = [
                        (curve.gluon[i], 7),
                        (curve.other[i], 7),
                        (curve.error[i], 2),
                        (curve.gluon[i] / curve.other[i], 6),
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
        if set.order().is_none_or(|order| order == usize::from(self.qcd != Order::Lo)) {
            self.warn_unless_closed(&curves, &exact_x, &scales);
        }
        output::conclude(&text, Status::Done)
    }

    fn warn_unless_closed(&self, curves: &[plots::GluonCurve], x: &[Decimal], scales: &[Decimal]) {
        let mut misses = Vec::new();
        for (curve, q2) in curves.iter().zip(scales) {
            for (i, x) in x.iter().enumerate() {
                let (gap, size) = ((curve.gluon[i] - curve.other[i]).abs(), curve.other[i].abs());
                if gap > (CLOSED.0 * size).max(CLOSED.1 * curve.error[i]) && size > 0.0 {
                    misses.push((100.0 * gap / size, x, q2));
                }
            }
        }
        let Some((worst, at, q2)) = misses.iter().max_by(|a, b| a.0.total_cmp(&b.0)) else {
            return;
        };
        let omitted =
            if self.qcd == Order::Lo { "" } else { ", or terms of order alpha_s³ matter there" };
        output::tell(
            "warning",
            &format!(
                "the set does not close at {} of {} points: the gluons differ by up to {worst:.1}%, at x = {at}, Q² = {q2}, which interpolation does not explain. Its quarks may not evolve with this order and alpha_s{omitted}",
                misses.len(),
                x.len() * scales.len(),
            ),
        );
    }
}
