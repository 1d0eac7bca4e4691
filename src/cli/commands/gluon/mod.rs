//! `f2gluon gluon`

mod block;
mod spread;

use crate::cli::{
    options::{Columns, List, Method, Physics},
    output::{self, Format, Outcome, Rows, Status, Stop, files},
};
use block::{Kept, Work};
use clap::{Args, ValueEnum};
use f2gluon::{
    Decimal, Error, Extraction, Order, Quantity, Source,
    internal::{gluon_plot::GluonPlot, notes, plots},
};
use indicatif::{ProgressBar, ProgressStyle};
use spread::Spread;
use std::{io::IsTerminal, path::PathBuf, time::Duration};

const MAX_ROWS: u128 = 1_000_000_000;
const MAX_CERTIFIED_ROWS: u128 = 1_000_000;
const MAX_PLOTTED_ROWS: u128 = 100_000;
/// The points of x that a thread takes at a time, on the fast and on the certified path.
const CHUNKS: [usize; 2] = [16_384, 8];

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Also {
    /// F_L from this gluon, at order alpha_s, and at NNLO through alpha_s²
    Fl,
    /// The singlet that the gluon's own evolution implies, at LO and for massless quarks
    Singlet,
}

/// Compute F2, H3 and G at each x and Q²
#[derive(Args)]
#[command(after_help = "\
Examples:
  f2gluon gluon --x 1e-4,1e-3 --q2 5,20,100
  f2gluon gluon --x log:1e-5:0.1:50 --q2 10 --f2 hera --qcd nlo --scheme general-mass --also fl --format csv
  f2gluon gluon --x 1e-4 --q2 2000 --digits 40")]
pub struct Arguments {
    /// Bjorken x: 1e-4,1e-3 or log:LO:HI:N
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    x: List,
    /// Q² in GeV², likewise; it is the outer loop
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    q2: List,
    /// Enclose the results rigorously, to within 10^-N max(1, |value|); N is 1 to 1000
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    digits: Option<u32>,
    /// Further quantities
    #[arg(long, value_enum, value_delimiter = ',', value_name = "LIST")]
    also: Vec<Also>,
    /// How to print the rows
    #[arg(long, value_enum, default_value = "table")]
    format: Format,
    /// Add alpha_s, calF2 (Eq. 11), and the effective charge sum and flavour number (Eq. 63), in double precision
    #[arg(long)]
    details: bool,
    /// Also draw G, and what --also adds
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// In the plot, add a PDF set's own gluon, or the gluon of a second model
    #[arg(long, value_name = "SOURCE", requires = "plot")]
    overlay: Option<PathBuf>,
    #[command(flatten)]
    spread: Spread,
    #[command(flatten)]
    physics: Physics,
    #[command(flatten)]
    method: Method,
    #[command(flatten)]
    columns: Columns,
}

impl Arguments {
    pub fn run(&self) -> Outcome {
        let extraction = self.physics.extraction_with(&self.columns, Some(&self.method))?;
        let total = self.check(&extraction)?;
        // First, since a closed pipe ends the run.
        self.spread.write(&extraction, &self.x, &self.q2)?;
        if let Some(path) = &self.plot {
            self.draw(&extraction, path)?;
        }
        let (rows, quantities) = (self.layout(extraction.source().has_errors()), self.quantities());
        let chunk = CHUNKS[usize::from(self.digits.is_some())];
        let (chunks, bar) = (self.x.len().div_ceil(chunk), self.progress(total * quantities.len()));
        let work = Work {
            arguments: self,
            extraction: &extraction,
            rows: &rows,
            quantities: &quantities,
            bar: &bar,
        };
        let mut counts = [0; 3];
        output::in_order(
            chunks * self.q2.len(),
            |kept: &mut Kept, index| {
                let first = index % chunks * chunk;
                work.block(kept, index / chunks, first..self.x.len().min(first + chunk))
                    .map_err(Stop::from)
            },
            |block| {
                counts = [0, 1, 2].map(|i| counts[i] + block.counts[i]);
                if self.digits.is_some() {
                    bar.suspend(|| output::print(&block.text))
                } else {
                    output::print(&block.text)
                }
            },
        )?;
        drop(bar);
        let mut settings = self.physics.settings(&extraction);
        self.method.record(&mut settings);
        settings["digits"] = self.digits.into();
        output::print(&rows.footer_with(&settings, &plots::physics(&extraction)))?;
        self.conclude(&extraction, counts, total);
        Ok(Status::Done)
    }

    fn quantities(&self) -> Vec<Quantity> {
        let also = [(Also::Fl, Quantity::Fl), (Also::Singlet, Quantity::Singlet)];
        let also = also.into_iter().filter(|(name, _)| self.also.contains(name)).map(|it| it.1);
        [Quantity::F2, Quantity::H3, Quantity::Gluon].into_iter().chain(also).collect()
    }

    fn progress(&self, values: usize) -> ProgressBar {
        // On a terminal, the fast path's own rows show its progress.
        if self.digits.is_none() {
            return if std::io::stdout().is_terminal() {
                ProgressBar::hidden()
            } else {
                output::progress("gluon", values)
            };
        }
        // One enclosure can take minutes, so the clock runs meanwhile.
        let style = ProgressStyle::with_template(
            "{spinner} {msg} {wide_bar} {pos}/{len} values, {elapsed}",
        );
        let bar =
            output::progress("enclosing", values).with_style(style.expect("a valid template"));
        bar.enable_steady_tick(Duration::from_millis(200));
        bar
    }

    /// What the reader of the rows should know.
    fn conclude(&self, extraction: &Extraction, counts: [usize; 3], total: usize) {
        let is_model = extraction.source().model().is_some();
        for (count, flag) in counts.into_iter().zip(["extrapolated", "inaccurate", "negative"]) {
            if count > 0 {
                output::tell("warning", &notes::flagged(extraction.source(), flag, count, total));
            }
        }
        let notes = [
            (
                !is_model,
                "F2 is interpolated, so G is not certified; g_err estimates the error of that",
            ),
            (
                is_model && extraction.source().has_errors(),
                "g_err is the fit's error only; 'f2gluon budget' adds those of the theory",
            ),
            (
                self.also.contains(&Also::Singlet) && extraction.order() != Order::Lo,
                "the singlet is of leading order",
            ),
        ];
        notes.iter().filter(|note| note.0).for_each(|note| output::tell("note", note.1));
        output::note_all(notes::of_fixed_form(extraction.source()).as_slice());
    }

    /// Refuses what it can before the first row, and returns the number of rows.
    fn check(&self, extraction: &Extraction) -> f2gluon::Result<usize> {
        let total = self.x.len() as u128 * self.q2.len() as u128;
        let limits = [
            (true, MAX_ROWS, ""),
            (self.digits.is_some(), MAX_CERTIFIED_ROWS, " with --digits"),
            (self.plot.is_some(), MAX_PLOTTED_ROWS, " with --plot"),
            (
                self.spread.files().count() > 0,
                spread::MAX_ROWS as u128,
                " with --covariance or --replicas",
            ),
        ];
        if let Some((_, limit, when)) =
            limits.iter().find(|(applies, limit, _)| *applies && total > *limit)
        {
            return Err(Error::argument(
                format!("{total} points"),
                format!("the limit{when} is {limit}"),
            ));
        }
        files::check(
            self.plot.iter().chain(self.spread.files()),
            &[self.physics.files(), self.overlay.iter().cloned().collect()].concat(),
        )?;
        self.x.typed().iter().try_for_each(Decimal::check_x)?;
        for q2 in self.q2.typed() {
            let slice = extraction.at_exactly(q2)?;
            self.x.typed().iter().try_for_each(|x| slice.check(x.to_f64()))?;
            self.quantities()
                .into_iter()
                .try_for_each(|quantity| slice.batch(quantity, &[]).map(drop))?;
        }
        if let Some(digits) = self.digits {
            output::warn_of_assumptions(&extraction.certified(&self.q2.typed()[0], digits)?);
        }
        Ok(total as usize)
    }

    fn layout(&self, has_errors: bool) -> Rows {
        let width = self.digits.map_or(15, |digits| digits as isize + 8);
        let names = |quantity| match quantity {
            Quantity::F2 => ["f2", ""],
            Quantity::H3 => ["h3", "h3_rad"],
            Quantity::Gluon => ["g", "g_rad"],
            Quantity::Fl => ["fl", "fl_rad"],
            _ => ["singlet", "singlet_rad"],
        };
        let names: Vec<_> = self.quantities().into_iter().map(names).collect();
        let mut columns = vec![("x", self.x.width()), ("q2", self.q2.width())];
        columns.extend(names.iter().map(|[name, _]| (*name, width)));
        columns.extend(
            names[1..]
                .iter()
                .filter(|_| self.digits.is_some())
                .map(|[_, name]| (*name, name.len().max(9) as isize)),
        );
        columns.extend(has_errors.then_some(("g_err", 9)));
        columns.push(("flags", if self.details { -33 } else { 0 }));
        columns.extend(
            ["alpha_s", "cal_f2", "charge_sum", "nf_eff"]
                .map(|name| (name, 15))
                .into_iter()
                .filter(|_| self.details),
        );
        Rows { format: self.format, columns }
    }

    fn draw(&self, extraction: &Extraction, path: &std::path::Path) -> f2gluon::Result<()> {
        let doubles = |list: &List| {
            list.all(MAX_PLOTTED_ROWS as usize)
                .map(|all| all.iter().map(Decimal::to_f64).collect::<Vec<_>>())
        };
        let overlay = self.overlay.as_ref().map(Source::open).transpose()?;
        let plot = GluonPlot {
            title: &format!("The gluon from {}", extraction.source().name()),
            extraction,
            x: &doubles(&self.x)?,
            q2: &doubles(&self.q2)?,
            also: &self.quantities()[3..],
            overlay: overlay.as_ref(),
        };
        files::write(path, &plot.figure()?.to_svg()?)
    }
}
