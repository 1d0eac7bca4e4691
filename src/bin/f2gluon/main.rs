//! The `f2gluon` command.

fn main() -> std::process::ExitCode {
    f2gluon::cli::run(std::env::args_os()).into()
}
