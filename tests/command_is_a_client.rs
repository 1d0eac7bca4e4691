//! The command's source as a crate of its own, which compiles only if it uses nothing that is
//! private to the library. CI checks it; nothing runs it.

#![allow(unfulfilled_lint_expectations, reason = "those of the library's own build")]

#[path = "../src/cli/mod.rs"]
mod cli;

fn main() -> std::process::ExitCode {
    cli::run(std::env::args_os()).into()
}
