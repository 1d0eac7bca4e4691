//! The `f2gluon` command, for the executable and for Python's script of that name.
//!
//! It is a client of the library like any other, so it names the library as `f2gluon` and uses
//! nothing private. `tests/command_is_a_client.rs` holds it to that.

mod commands;
mod options;
mod output;

use clap::{CommandFactory, FromArgMatches};
use commands::Cli;
use std::ffi::OsString;

/// Runs the command line `words`, whose first is the program's name, and returns the exit status.
/// It takes over the process's threads and signals, and ends it after `--help` or a bad flag.
pub fn run(words: impl IntoIterator<Item = OsString>) -> u8 {
    // glibc then keeps twice this much freed memory, and does not fault it in anew for each Q².
    drop(std::hint::black_box(Vec::<u8>::with_capacity(2 << 20)));
    let matches = Cli::command().get_matches_from(words);
    matches.subcommand_name().into_iter().for_each(output::advise_for);
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    output::exit_status(cli.run())
}
