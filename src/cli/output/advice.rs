//! The flags for the remedies that the library's messages advise.

use crate::cli::commands::Cli;
use clap::{Command, CommandFactory};
use f2gluon::{Remedy, internal};
use std::sync::OnceLock;

static RUNNING: OnceLock<String> = OnceLock::new();

/// From now on, advice names the flags of this subcommand.
pub fn advise_for(subcommand: &str) {
    RUNNING.get_or_init(|| subcommand.to_owned());
}

/// How `command` applies a remedy, if it can.
fn usage(remedy: Remedy, command: &Command) -> Option<&'static str> {
    let usage = match (remedy, command.get_name()) {
        (Remedy::Fit, "fit") => return Some("by giving them as FILE"),
        (Remedy::Fit, _) => return Some("with 'f2gluon fit'"),
        (Remedy::Flexible, _) => return Some("with 'f2gluon fit --flexible'"),
        (Remedy::Source, "fit" | "closure") => return Some("with 'f2gluon gluon --f2'"),
        (Remedy::Scheme, _) => "with --scheme",
        (Remedy::PredictedFl, _) => "with --r predicted",
        (Remedy::Source, _) => "with --f2",
        (Remedy::Columns, "fit" | "report") => "with --columns (as in x,q2,f2,-,stat,sys)",
        (Remedy::Columns, "audit") => "with --columns (as in x,q2,-,g)",
        (Remedy::Columns, _) => "with --columns (as in x,q2,-,f2)",
        (Remedy::Continuation, _) => "with --continue-above X",
        (Remedy::Coupling, _) => "with --alphas",
        (Remedy::Tolerance, _) => "with --tolerance",
        (Remedy::Digits, "gluon") => "with --digits",
        (Remedy::Order, _) => "with --qcd",
        (Remedy::Percent, _) => "with --percent",
        (Remedy::Ratio, _) => "with --r",
        (Remedy::Correlated, _) => "with --correlated",
        (Remedy::RangeOfX, _) => "with --x LO:HI",
        (Remedy::Systematics, _) => "with --systematics t0",
        (Remedy::NoSieve, _) => "with --plain",
        (Remedy::Fix, _) => "with --fix",
        (Remedy::LowestMinimum, _) => "with --lowest",
        (Remedy::DataFolder, _) => "with --data",
        (Remedy::Accept, _) => "with --accept TEXT",
        (Remedy::Energy, _) => "with --sqrt-s or --beam-energy",
        (Remedy::PriorWidth, _) => "with --prior-width",
        _ => return None,
    };
    let flag = usage.split(' ').find_map(|word| word.strip_prefix("--"));
    command.get_arguments().any(|argument| argument.get_long() == flag).then_some(usage)
}

/// `message`, with the running subcommand's flag after each remedy that it advises.
pub fn advised(message: &str) -> String {
    internal::advised(message, |remedy| {
        usage(remedy, Cli::command().find_subcommand(RUNNING.get()?)?)
    })
}
