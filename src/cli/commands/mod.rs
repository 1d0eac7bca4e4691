//! The subcommands, one to a file.

mod audit;
mod bounds;
mod budget;
mod certify;
mod closure;
mod examples;
mod export;
mod fit;
mod gluon;
mod report;
mod tradeoff;

use crate::cli::output::Outcome;
use clap::{Parser, Subcommand};
use f2gluon::Error;

/// The proton's gluon G(x,Q²) from F2, at LO, NLO and NNLO, by Block and Durand's method
/// (arXiv:0902.0372): fast, enclosed at any precision, and proved.
#[derive(Parser)]
#[command(
    name = "f2gluon",
    version,
    after_help = "\
Examples:
  f2gluon gluon --x 1e-4,1e-2 --q2 5,100
  f2gluon certify kernel-inverse

Exit status: 0 done, 1 a check failed, 2 bad input, 3 undecided within the budget."
)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
    /// The number of threads [default: one for each core]; results do not depend on it
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024), display_order = 100)]
    threads: Option<u16>,
}

#[derive(Subcommand)]
enum Command {
    Gluon(gluon::Arguments),
    Certify(certify::Arguments),
    Bounds(bounds::Arguments),
    Audit(audit::Arguments),
    Fit(fit::Arguments),
    Budget(budget::Arguments),
    Closure(closure::Arguments),
    Export(export::Arguments),
    Report(report::Arguments),
    Tradeoff(tradeoff::Arguments),
    Examples(examples::Arguments),
}

impl Cli {
    pub fn run(self) -> Outcome {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.map_or(0, usize::from));
        pool.use_current_thread()
            .build_global()
            .map_err(|error| Error::argument("--threads", error.to_string()))?;
        match self.command {
            Command::Gluon(arguments) => arguments.run(),
            Command::Certify(arguments) => arguments.run(),
            Command::Bounds(arguments) => arguments.run(),
            Command::Audit(arguments) => arguments.run(),
            Command::Fit(arguments) => arguments.run(),
            Command::Budget(arguments) => arguments.run(),
            Command::Closure(arguments) => arguments.run(),
            Command::Export(arguments) => arguments.run(),
            Command::Report(arguments) => arguments.run(),
            Command::Tradeoff(arguments) => arguments.run(),
            Command::Examples(arguments) => arguments.run(),
        }
    }
}
