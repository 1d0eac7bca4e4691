//! The trusted core imports only what `docs/trust.md` lists.

use crate::in_repository;
use std::{collections::BTreeSet, fs, path::Path};

fn read(path: &str) -> String {
    fs::read_to_string(in_repository(path)).unwrap()
}

/// What the first column of the table has between backticks.
fn listed() -> Vec<String> {
    let page = read("docs/trust.md");
    let section = page.split("\n## ").find(|section| section.starts_with("The core\n")).unwrap();
    let cells = section.lines().filter_map(|line| line.strip_prefix("| ")?.split(" | ").next());
    cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)).map(String::from).collect()
}

/// Names and punctuation, without comments or the tests at the end.
fn tokens(code: &str) -> Vec<String> {
    let code = code.split("#[cfg(test)]\nmod tests").next().unwrap();
    let lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
    let spaced = |it: char| match it.is_alphanumeric() || it == '_' {
        true => it.to_string(),
        false => format!(" {it} "),
    };
    let spaced: String = lines.flat_map(|line| line.chars().chain([' '])).map(spaced).collect();
    spaced.replace(":  :", "::").split_whitespace().map(String::from).collect()
}

/// The first names in the path, or the group of paths, that `tokens` start with.
fn roots(tokens: &[String]) -> Vec<&str> {
    let mut depth = 0;
    let mut names = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        depth += i32::from(token == "{") - i32::from(token == "}");
        let starts = index == 0 || depth == 1 && ["{", ","].contains(&&*tokens[index - 1]);
        if starts && token != "{" {
            names.push(&**token);
        }
        if depth == 0 {
            break;
        }
    }
    names.retain(|name| *name != "}");
    names
}

/// What `code`, so many modules below the root, takes from the root and from these `crates`.
fn imports(code: &str, depth: usize, crates: &[String]) -> BTreeSet<String> {
    let tokens = tokens(code);
    let mut names = BTreeSet::new();
    for (index, token) in tokens.iter().enumerate() {
        let rest = &tokens[index..];
        let ups = rest.chunks(2).take_while(|pair| *pair == ["super", "::"]).count();
        if ups >= depth {
            names.extend(roots(&rest[2 * ups..]));
        } else if rest.get(1).is_some_and(|next| next == "::") {
            match &**token {
                "crate" | "f2gluon" => names.extend(roots(&rest[2..])),
                _ if crates.contains(token) => drop(names.insert(&**token)),
                _ => {}
            }
        }
    }
    names.into_iter().map(String::from).collect()
}

/// The files under `path`, with the depths of their modules.
fn files(path: &Path, depth: usize) -> Vec<(std::path::PathBuf, usize)> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|it| files(&it.unwrap().path(), depth + 1)).collect(),
        Err(_) if path.ends_with("properties.rs") => Vec::new(),
        Err(_) if path.extension().is_none_or(|extension| extension != "rs") => Vec::new(),
        Err(_) => vec![(path.into(), depth - usize::from(path.ends_with("mod.rs")))],
    }
}

#[test]
fn the_core_imports_only_what_is_listed() {
    let listed = listed();
    let module = |it: &String| it.trim_start_matches("src/").replace(".rs", "").replace('/', "");
    let mut allowed: BTreeSet<String> = listed.iter().map(module).collect();
    for export in read("src/lib.rs").split("\npub use ").skip(1).map(tokens) {
        if allowed.contains(&export[0]) {
            allowed.extend(roots(&export[2..]).into_iter().map(String::from));
        }
    }
    let manifest: toml::Table = read("Cargo.toml").parse().unwrap();
    let crates = manifest["dependencies"].as_table().unwrap().keys();
    let crates: Vec<String> = crates.map(|name| name.replace('-', "_")).collect();

    let paths = listed.iter().filter(|it| it.starts_with("src/"));
    let core: Vec<_> = paths.flat_map(|path| files(&in_repository(path), 1)).collect();
    assert!(core.len() > 60);
    for (file, depth) in core {
        let imports = imports(&fs::read_to_string(&file).unwrap(), depth, &crates);
        let others: Vec<_> = imports.difference(&allowed).collect();
        assert!(others.is_empty(), "{} imports {others:?}", file.display());
    }
}

#[test]
fn every_way_to_import_is_seen() {
    let code = "use crate::{A, b::{c, d}, e::f,};\nuse super::super::g::h;\nuse super::i;\n\
        // crate::j\nfn f() { crate::k::l(libm::exp(1.0)) }";
    let found = imports(code, 2, &["libm".into()]);
    assert_eq!(Vec::from_iter(found), ["A", "b", "e", "g", "k", "libm"]);
}
