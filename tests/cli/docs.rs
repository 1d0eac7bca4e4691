//! Runs the commands in the manual and in `--help`.
//!
//! In a `console` block, a line that starts with `$ ` is run and must succeed, and the lines below
//! it must be in its output, in order; `...` stands for lines left out. A `toml` block whose first
//! line is `# NAME.toml` is written as that file.

use crate::{Folder, ROOT};

const WITH_DATA: &str = "$F2GLUON_DATA";

fn run_page(page: &str, with_data: bool) -> usize {
    let (folder, text) =
        (Folder::new(), std::fs::read_to_string(format!("{ROOT}/{page}")).unwrap());
    let mut commands = 0;
    for block in text.split("```").skip(1).step_by(2) {
        if let Some(name) = block.strip_prefix("toml\n# ").and_then(|rest| rest.lines().next()) {
            folder.write(name, &block["toml\n".len()..]);
        }
        for entry in
            block.strip_prefix("console").iter().flat_map(|block| block.split("\n$ ").skip(1))
        {
            let mut lines = entry.lines();
            let mut command = lines.next().unwrap().replace("./cargo.sh run --", "f2gluon");
            if command.contains(WITH_DATA) != with_data {
                continue;
            }
            if with_data {
                command = command
                    .replace(WITH_DATA, &format!("'{}'", std::env::var("F2GLUON_DATA").unwrap()));
            }
            let run = folder.shell(&format!("{{ {command}; }} 2>&1"));
            assert_eq!(run.status, 0, "{page}: {command}\n{}", run.out);
            let mut printed = run.out.lines();
            for expected in lines.filter(|line| *line != "...") {
                assert!(
                    printed.any(|line| line == expected),
                    "{page}: {command}\nlacks: {expected}\n{}",
                    run.out
                );
            }
            commands += 1;
        }
    }
    commands
}

fn run_manual(with_data: bool) -> usize {
    let pages = std::fs::read_dir(format!("{ROOT}/docs"))
        .unwrap()
        .map(|entry| format!("docs/{}", entry.unwrap().file_name().display()));
    pages
        .filter(|page| page.ends_with(".md"))
        .chain(["README.md".into()])
        .map(|page| run_page(&page, with_data))
        .sum()
}

#[test]
fn the_manual_is_true() {
    assert!(run_manual(false) >= 15);
}

#[test]
#[ignore = "needs F2GLUON_DATA"]
fn the_manual_is_true_on_real_files() {
    assert!(run_manual(true) >= 3);
}

#[test]
fn the_examples_in_help_run() {
    let folder = Folder::new();
    for subcommand in [
        "", "gluon", "certify", "bounds", "audit", "fit", "budget", "closure", "export", "report",
        "tradeoff",
    ] {
        let help = folder.run(0, &format!("{subcommand} --help")).out;
        let examples: Vec<&str> =
            help.lines().filter_map(|line| line.strip_prefix("  f2gluon ")).collect();
        assert!(!examples.is_empty(), "{subcommand}");
        examples.iter().for_each(|example| drop(folder.run(0, example)));
    }
}
