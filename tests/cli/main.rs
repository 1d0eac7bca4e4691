//! The command, one file for each subcommand.

mod advice;
mod audit;
mod bounds;
mod certify;
mod closure;
mod docs;
mod examples;
mod export;
mod fit;
mod formats;
mod gluon;
mod report;
mod tradeoff;

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const BINARY: &str = env!("CARGO_BIN_EXE_f2gluon");
/// A name that would run as markup or as a formula, were it not kept as text.
const HOSTILE: &str = "=<script>alert('&')</script>";

/// A scratch folder with a copy of `examples/`, in which commands run.
struct Folder(tempfile::TempDir);

#[derive(Debug)]
struct Run {
    status: i32,
    out: String,
    err: String,
}

fn copy(from: &Path, to: &Path) {
    fs::create_dir(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        match entry.path().is_dir() {
            true => copy(&entry.path(), &to.join(entry.file_name())),
            false => drop(fs::copy(entry.path(), to.join(entry.file_name())).unwrap()),
        }
    }
}

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        copy(&Path::new(ROOT).join("examples"), &folder.path("examples"));
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    /// Runs a shell line, in which `f2gluon` is the command under test. It sees no data folder.
    fn shell(&self, line: &str) -> Run {
        let path = format!(
            "{}:{}",
            Path::new(BINARY).parent().unwrap().display(),
            std::env::var("PATH").unwrap()
        );
        let mut command = assert_cmd::Command::from_std(Command::new("sh"));
        let output = command
            .args(["-c", line])
            .env("PATH", path)
            .env("LC_ALL", "C")
            .env_remove("F2GLUON_DATA")
            .current_dir(self.0.path())
            .output()
            .unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run { status: output.status.code().unwrap(), out, err }
    }

    /// Runs `f2gluon` with these arguments, and expects this exit status.
    #[track_caller]
    fn run(&self, status: i32, arguments: &str) -> Run {
        let run = self.shell(&format!("f2gluon {arguments}"));
        assert_eq!(run.status, status, "{arguments}: {run:#?}");
        run
    }

    /// Expects exit status 2, no result, and a message that has `cause`.
    #[track_caller]
    fn refuses(&self, arguments: &str, cause: &str) {
        let run = self.run(2, arguments);
        assert!(run.out.is_empty() && run.err.contains(cause), "{arguments}: {run:#?}");
    }
}

impl Run {
    fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap()
    }

    /// A column of CSV output.
    fn column(&self, name: &str) -> Vec<String> {
        let mut reader = csv::Reader::from_reader(self.out.as_bytes());
        let index = reader.headers().unwrap().iter().position(|header| header == name).unwrap();
        reader.records().map(|record| record.unwrap()[index].to_owned()).collect()
    }

    fn numbers(&self, name: &str) -> Vec<f64> {
        self.column(name).iter().map(|cell| cell.parse().unwrap()).collect()
    }
}

fn assert_snapshot(name: &str, text: &str) {
    insta::with_settings!({ snapshot_path => "../../snapshots", prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, text);
    });
}
