//! What a table holds, from all that its file says about the target, the process and the observable.

use super::{
    column::{Column, Role, assumed_r, is_no_unit},
    text::{number, shown, words},
};
use std::path::Path;

const PROTON: [&str; 7] = ["p", "proton", "protons", "h", "h2", "lh2", "hydrogen"];
const DEUTERON: [&str; 7] = ["deuteron", "deuterons", "deuterium", "deut", "f2d", "neutron", "f2n"];
const NUCLEI: [&str; 12] = [
    "helium",
    "lithium",
    "beryllium",
    "carbon",
    "aluminium",
    "calcium",
    "iron",
    "copper",
    "xenon",
    "gold",
    "lead",
    "nuclear",
];
/// These are too short to be looked for in prose.
const SYMBOLS: [&str; 21] = [
    "nucleon", "d", "d2", "n", "he", "li", "be", "c", "b", "al", "ca", "fe", "cu", "kr", "ag",
    "sn", "xe", "au", "pb", "nu", "fl",
];
const PROCESSES: [&str; 20] = [
    "cc",
    "cce",
    "ccep",
    "ccem",
    "discc",
    "charged",
    "neutrino",
    "antineutrino",
    "nubar",
    "charm",
    "beauty",
    "bottom",
    "f2c",
    "f2cc",
    "f2b",
    "f2bb",
    "diffractive",
    "ddis",
    "sidis",
    "jets",
];
const NOT_INCLUSIVE: &str = "not inclusive neutral-current scattering on protons";

#[derive(Debug, Clone, Default)]
pub struct Subject {
    /// F2 or the cross section.
    pub observable: Option<Role>,
    /// The R with which F2 was extracted, if the file says.
    pub assumed_r: Option<String>,
    /// Whether the values are averages over several beam energies.
    pub is_averaged: bool,
    pub names_target: bool,
    /// Why this is not the proton's F2 or cross section, each as "whose target is ...".
    objections: Vec<String>,
}

fn has(words: &[String], lists: &[&[&str]]) -> bool {
    words.iter().any(|word| lists.iter().any(|list| list.contains(&&**word)))
}

/// Whether a reaction such as "E+ P --> E+ X" is inclusive scattering on a proton by a neutral current.
fn is_inclusive_on_proton(before: &str, after: &str) -> bool {
    let is_lepton = |word: &String| {
        ["e", "mu", "muon", "lepton", "gamma", "positron", "electron"].contains(&&**word)
    };
    let targets: Vec<String> = words(before).into_iter().filter(|word| !is_lepton(word)).collect();
    targets.len() == 1
        && has(&targets, &[&PROTON, &["ep", "mup"]])
        && words(after).iter().all(|word| ["x", "ex", "mux"].contains(&&**word) || is_lepton(word))
}

impl Subject {
    /// Takes in that `key` is `value`. A later observable replaces an earlier one, but an objection
    /// stands.
    pub fn tell(&mut self, key: &str, value: &str) {
        let (value, said) = (value.trim(), words(value));
        let size = number(value).unwrap_or(f64::NAN);
        let is_foreign = has(&said, &[&DEUTERON, &NUCLEI, &SYMBOLS]);
        let (what, gloss) = match &*words(key).concat() {
            "target" | "nucleus" if has(&said, &[&PROTON]) && !is_foreign => {
                return self.names_target = true;
            }
            "target" | "nucleus" if said == ["d"] => ("target", "the deuteron"),
            "target" | "nucleus" => ("target", "not the proton"),
            "obs" | "observable" | "type" => {
                let column = Column::new(value);
                if matches!(column.role, Role::F2 | Role::CrossSection) {
                    self.observable = Some(column.role);
                    self.names_target |=
                        ["f2p", "f2proton"].contains(&&*words(&column.stem).concat());
                    return assumed_r(&column.stem).0.into_iter().for_each(|r| self.tell("r", r));
                }
                match has(&[words(&column.stem).concat()], &[&DEUTERON]) {
                    true => ("observable", "of the deuteron or the neutron"),
                    false => ("observable", "neither F2 nor the reduced cross section"),
                }
            }
            "re" | "reaction" | "process" | "current" | "leptonbeam" => match value.split_once('>')
            {
                Some((before, after)) if is_inclusive_on_proton(before, after) => {
                    return self.names_target = true;
                }
                None if !is_foreign && !has(&said, &[&PROCESSES, &["jet", "dy", "ratio"]]) => {
                    return;
                }
                _ => ("process", NOT_INCLUSIVE),
            },
            "title" if has(&said, &[&DEUTERON, &NUCLEI]) && !has(&said, &[&PROTON]) => {
                ("title", NOT_INCLUSIVE)
            }
            "flav" if said != ["incl"] => ("flavour", NOT_INCLUSIVE),
            "a1" | "z1" | "a" | "z" if (size - 1.0).abs() < 0.1 => return self.names_target = true,
            "a1" | "z1" | "a" if size.is_finite() => (key, "not the proton's"),
            "a2" if size > 1.1 => (key, "a second target"),
            "ratio" if size != 0.0 => ("flag for a ratio", "set"),
            "reduced" if size == 0.0 && self.observable == Some(Role::CrossSection) => {
                ("flag for reduced cross sections", "not set")
            }
            "units" | "theoryunit" if !is_no_unit(value) && size != 1.0 => {
                ("unit", "which F2 has not")
            }
            // A number may vary from table to table; only these tell one analysis from another.
            "r" if size == 0.0 => return self.assumed_r = Some("0".into()),
            "r" if size.is_nan() => return self.assumed_r = Some(value.to_uppercase()),
            "sqrts" | "sqrtsgev" | "pgev" | "plabgev" => return self.is_averaged |= size.is_nan(),
            _ => return,
        };
        self.objections.push(format!("whose {what} is {} ({gloss})", shown(value)));
    }

    /// Takes in what a title states in so many words, as in "e665,F2,d target" or "target: Fe".
    pub fn tell_title(&mut self, title: &str) {
        let fields = || title.split([',', ';']).map(str::trim);
        for field in fields() {
            let mut said = words(field);
            let count = said.len();
            said.retain(|word| word != "target");
            if count > said.len()
                && count <= 3
                && has(&said, &[&PROTON, &DEUTERON, &NUCLEI, &SYMBOLS])
            {
                self.tell("target", &said.join("/"));
                let observables = fields().filter(|field| Role::of(field).is_observable());
                observables.for_each(|field| self.tell("observable", field));
            }
        }
        if let Some((key, value)) = title.split_once([':', '='])
            && matches!(&*words(key).concat(), "obs" | "observable")
            && Role::of(value).is_observable()
        {
            self.tell("observable", value);
        }
    }

    /// Why the rows are left out, as in "whose target is ...".
    pub fn objection(&self) -> Option<String> {
        let shown = &self.objections[..self.objections.len().min(4)];
        (!shown.is_empty()).then(|| shown.join(" and "))
    }

    /// Warnings, where the file's name or its prose suggests what nothing in it states.
    pub fn doubts(&self, path: &Path, prose: &[(usize, &str)]) -> Vec<String> {
        let doubt = |text: &str| {
            let said = words(text);
            let target =
                said.iter().find(|word| DEUTERON.contains(&&***word) || NUCLEI.contains(&&***word));
            // A grid's comments give the masses of charm and bottom.
            let process = said.iter().find(|word| PROCESSES.contains(&&***word));
            let process =
                process.filter(|_| !has(&said, &[&["mass", "masses", "threshold", "thresholds"]]));
            Some(match target.filter(|_| !self.names_target).or(process)? {
                word if word.starts_with("cc") => "charged currents (CC)".to_owned(),
                word if word.starts_with("deut") => "the deuteron".to_owned(),
                word => shown(word),
            })
        };
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let in_name = doubt(&name).map(|what| format!(": the name speaks of {what}"));
        let in_prose = prose.iter().find_map(|(line, text)| {
            Some(format!(":{line}: this line speaks of {}", doubt(text)?))
        });
        let ending = "yet the table is taken as inclusive neutral-current scattering on protons";
        in_name
            .into_iter()
            .chain(in_prose)
            .map(|doubt| format!("{}{doubt}, {ending}", path.display()))
            .collect()
    }
}
