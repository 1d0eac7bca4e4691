//! Lists the files in `proofs/`, so that adding a claim is adding one file.

use std::{env, error::Error, fmt::Write, fs, path::Path};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=proofs");
    let folder = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("proofs");
    let mut claims = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if let (Some(stem), true) = (path.file_stem(), path.extension() == Some("rs".as_ref())) {
            claims.push((stem.to_string_lossy().into_owned(), path));
        }
    }
    claims.sort();

    let (mut code, mut list) = (String::new(), String::new());
    for (name, path) in &claims {
        writeln!(code, "#[path = {path:?}] mod {name};")?;
        write!(list, "&{name}::CLAIM,")?;
    }
    writeln!(code, "pub(super) static ALL: &[&super::Claim] = &[{list}];")?;
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("claims.rs"), code)?)
}
