//! The `f2gluon` command.

mod commands;
mod options;
mod output;

use clap::Parser;
use std::process::ExitCode;

fn main() -> ExitCode {
    // glibc then keeps twice this much freed memory, and does not fault it in anew for each Q².
    drop(std::hint::black_box(Vec::<u8>::with_capacity(2 << 20)));
    output::exit_code(commands::Cli::parse().run())
}
