//! What a file holds, from all that it states. Only what is known to be right passes.

use super::{
    Column, Line, ReadOptions, Role,
    column::{PROCESSES, TARGETS, assumed_r, is_no_unit, topic, without_tex},
    is_among,
    layout::names,
    located, number,
    options::matches,
    shown, words,
};
use crate::{Error, Remedy, Result};
use std::path::Path;

const PROTON: &str = "p proton protons h h1 1h h2 lh2 hydrogen";
/// These say nothing of which nucleus a target is.
const TARGET_STATES: &str = "target liquid gas fixed empty unpolarised unpolarized";
/// In a title, the target's name starts after the last of these.
const BEFORE_TARGETS: &str = "a an the on off of for by from with f2 bcdms nmc emc e665 slac jlab";
const LEPTONS: &str = "e mu l ell muon muons lepton electron electrons positron positrons";
/// These name a process unless they hold a number, such as an energy.
pub const BEAMS: &str = "beam lepton projectile probe channel flavour flavor";
const LEPTON_AND_PROTON: &str = "ep mup lp ncep f2p";
const INCLUSIVE: &str = "nc em neutral current incl inclusive dis deep inelastic scattering f2 plus \
    minus prime on all none";
const ARROWS: [&str; 6] = ["\\longrightarrow", "\\rightarrow", "#rightarrow", "\\to", " to ", "→"];
const MS_BAR: &str = "msbar msb ms barms overlinems";
/// Names and prose are no statements, and cannot be held to a list. These words in them raise a doubt.
const OTHER_TARGETS: &str = "deuteron deuterons deuterium deut f2d neutron f2n helium lithium \
    beryllium carbon aluminium calcium iron copper xenon gold lead nuclear pion kaon pomeron reggeon";
const OTHER_PROCESSES: &str = "cc cce ccep ccem discc charged neutrino antineutrino nubar charm \
    beauty bottom f2c f2cc f2b f2bb diffractive dpdf ddis sidis jets";
/// In the reason against a statement that may yet be right.
const UNKNOWN: &str = "not known to be";

#[derive(Debug, Clone, Default)]
pub struct Subject {
    /// F2 or the cross section.
    pub observable: Option<Role>,
    /// The R with which F2 was extracted, if the file says.
    pub assumed_r: Option<String>,
    /// Whether the values are averages over several beam energies.
    pub is_averaged: bool,
    pub names_target: bool,
    pub sqrt_s: Option<f64>,
    pub beam_energy: Option<f64>,
    /// Each statement that did not pass, and the reason, as "whose target is ...".
    pub objections: Vec<(String, String)>,
}

pub enum Verdict {
    Known,
    /// The user has overruled these objections.
    Accepted(String),
    Refused(String),
}

/// Whether a reaction such as "E+ P --> E+ X" or "NC" is inclusive scattering by a neutral current,
/// and if so whether it names the proton.
fn inclusive_on_proton(reaction: &str) -> Option<bool> {
    let text = ARROWS.iter().fold(reaction.to_lowercase(), |text, arrow| text.replace(arrow, ">"));
    let text = without_tex(&text.replace('μ', " mu ").replace('\\', " \\"));
    let (before, after) = text.split_once('>').map_or((&*text, None), |it| (it.0, Some(it.1)));
    let others = |text: &str| {
        let is_neutral = |word: &String| is_among(word, LEPTONS) || is_among(word, INCLUSIVE);
        words(text).into_iter().filter(|word| !is_neutral(word)).collect::<Vec<_>>().join(" ")
    };
    let target = others(&before.replace("gamma", " "));
    let is_proton = is_among(&target, PROTON) || is_among(&target, LEPTON_AND_PROTON);
    let is_inclusive = |after: &str| {
        let leptons = words(after).iter().filter(|word| is_among(word, LEPTONS)).count();
        leptons <= 1 && is_among(&others(after), "x ex mux lx anything")
    };
    let is_right = after.map_or(is_proton || target.is_empty(), |it| is_proton && is_inclusive(it));
    is_right.then_some(is_proton)
}

/// The target that a phrase names, as "F2 on a d/p target" and "target Fe" do.
fn target_in(phrase: &str) -> Option<String> {
    let phrase = phrase.to_lowercase().replace("target", " target ");
    let parts: Vec<&str> = phrase.trim_end_matches('.').split_whitespace().collect();
    let name = match &parts[..] {
        [.., "fixed" | "fixed-", "target"] | ["target", "mass"] => return None,
        [before @ .., "target"] => before.rsplit(|it| is_among(it, BEFORE_TARGETS)).next()?,
        ["target", _] | ["target", "-" | "is", _] => &parts[parts.len() - 1..],
        _ => return None,
    };
    Some(name.join(" ")).filter(|name| words(name).iter().any(|it| !is_among(it, TARGET_STATES)))
}

/// A word of `text` that suggests another target, or else another process.
pub fn hint(text: &str, of_target: bool) -> Option<String> {
    let said = words(text);
    let find = |list: &str| said.iter().find(|word| is_among(word, list)).cloned();
    // A grid's comments give the masses of charm and bottom.
    let process =
        find(OTHER_PROCESSES).filter(|_| find("mass masses threshold thresholds").is_none());
    find(OTHER_TARGETS).filter(|_| of_target).or(process)
}

/// The refusal for these reasons, with the way round it if they may be mistaken.
pub fn with_advice(reasons: String) -> String {
    let advice = reasons.contains(UNKNOWN).then(|| format!("; if it is, {}", Remedy::Accept));
    reasons + &advice.unwrap_or_default()
}

impl Verdict {
    /// A refusal, or perhaps a warning, for a file that is to be taken whole as `what`.
    pub fn on_whole(&self, what: &str, path: &Path, line: Option<usize>) -> Result<Option<String>> {
        match self {
            Self::Known => Ok(None),
            Self::Accepted(why) => Ok(Some(located(path, None, format!("accepted {what} {why}")))),
            Self::Refused(why) => {
                Err(Error::file(path, line, with_advice(format!("is {what} {why}"))))
            }
        }
    }
}

impl Subject {
    /// Takes in that `key` is `value`. A later observable replaces an earlier one, but an objection
    /// stands.
    pub fn tell(&mut self, key: &str, value: &str) {
        let (value, mut said) = (value.trim(), words(value));
        said.retain(|word| !is_among(word, TARGET_STATES));
        let (said, size) = (said.concat(), number(value).unwrap_or(f64::NAN));
        let named = Column::new(key);
        let (what, gloss) = match &*topic(&named.stem) {
            name if is_among(name, TARGETS) => match &*said {
                _ if is_among(&said, PROTON) || size == 2212.0 => return self.names_target = true,
                "d" => (key, "the deuteron"),
                _ => (key, "not known to be the proton"),
            },
            "obs" | "observable" | "quantity" | "type" => {
                let column = Column::new(value);
                if matches!(column.role, Role::F2 | Role::CrossSection) {
                    self.observable = Some(column.role);
                    self.names_target |= is_among(&words(&column.stem).concat(), "f2p f2proton");
                    return assumed_r(&column.stem).0.into_iter().for_each(|r| self.tell("r", r));
                }
                self.observable.get_or_insert(Role::F2);
                match column.role {
                    _ if said == "f2d" => ("observable", "of the deuteron"),
                    Role::Fl | Role::OtherObservable => ("observable", "not the proton's F2"),
                    _ => ("observable", "not known to be F2 or the reduced cross section"),
                }
            }
            name if is_among(name, BEAMS) && value.contains(char::is_numeric) => return,
            name if is_among(name, PROCESSES) || is_among(name, BEAMS) => {
                match inclusive_on_proton(value) {
                    Some(names_proton) => return self.names_target |= names_proton,
                    None => ("process", "not known to be inclusive neutral-current ep scattering"),
                }
            }
            "scheme" if !is_among(&said, MS_BAR) => (key, "not known to be MS-bar"),
            "settype" if !is_among(&said, "pdf spacelike") => (key, "not known to be a PDF"),
            "a1" | "z1" | "a" | "z" if (size - 1.0).abs() < 0.1 => return self.names_target = true,
            "a1" | "z1" if size.is_finite() => (key, "not the proton's"),
            "a" if size > 1.9 => (key, "not known to be the proton's mass number"),
            "a2" if size > 1.1 => (key, "a second target"),
            "ratio" if size != 0.0 => ("flag for a ratio", "set"),
            "reduced" if size == 0.0 && self.observable == Some(Role::CrossSection) => {
                ("flag for reduced cross sections", "not set")
            }
            "units" | "theoryunit" if !is_no_unit(value) && size != 1.0 => ("unit", "F2 has none"),
            // A number may vary from table to table; only these tell one analysis from another.
            "r" if size == 0.0 => return self.assumed_r = Some("0".into()),
            "r" if size.is_nan() => return self.assumed_r = Some(value.to_uppercase()),
            _ => return self.tell_energy(&named, &value.to_lowercase()),
        };
        self.object(what, value, gloss);
    }

    fn tell_energy(&mut self, key: &Column, value: &str) {
        let energy = match key.role {
            Role::SqrtS => &mut self.sqrt_s,
            Role::BeamEnergy => &mut self.beam_energy,
            _ => return,
        };
        let size = number(value.trim_end_matches("/c").trim_end_matches("gev"));
        *energy = size.filter(|&size| size > 0.0 && ["", "gev", "gev/c"].contains(&&*key.unit));
        self.is_averaged |= size.is_none();
    }

    pub fn object(&mut self, what: &str, value: &str, gloss: &str) {
        if self.objections.iter().all(|(known, _)| !known.eq_ignore_ascii_case(value)) {
            let reason = format!("whose {what} is {} ({gloss})", shown(value));
            self.objections.push((value.to_owned(), reason));
        }
    }

    /// Takes in what a title states in so many words, as in "e665,F2,d target" or "target: Fe".
    pub fn tell_title(&mut self, title: &str) {
        let fields = names(&title.replace(';', ","), ',');
        for field in &fields {
            if let Some((key, value)) = field.split_once([':', '=']) {
                let keys = [Role::SqrtS, Role::BeamEnergy, Role::Statement];
                if keys.contains(&Role::of(key)) && !is_among(&words(key).concat(), "units re") {
                    self.tell(key.trim(), value);
                }
            } else if let Some(target) = target_in(field) {
                self.tell("target", &target);
                // CJ's tables start with their experiment, observable and target.
                let of_cj = fields.get(1).filter(|_| fields.len() == 3 && !title.contains(", "));
                let is_told = |it: &&String| Role::of(it).is_observable() || of_cj == Some(it);
                fields.iter().filter(is_told).for_each(|it| self.tell("observable", it));
            }
        }
    }

    /// Takes in the reactions of a whole table. If this is the proton's part, one of them must do.
    pub fn tell_reactions(&mut self, reactions: &[String]) {
        if !self.names_target || reactions.iter().all(|it| inclusive_on_proton(it).is_none()) {
            reactions.iter().for_each(|reaction| self.tell("reaction", reaction));
        }
    }

    /// Takes in the name that a data set gives itself, which counts only if it omits the proton.
    pub fn tell_name(&mut self, name: &str) {
        let has = |list: &str| words(name).iter().any(|word| is_among(word, list));
        if has(OTHER_TARGETS) && !has(PROTON) {
            self.object("title", name, "not known to be of the proton");
        }
    }

    pub fn verdict(&self, options: &ReadOptions) -> Verdict {
        let reasons = |accepted: bool| {
            let is_accepted = |value: &str| options.accept.iter().any(|it| matches(it, value));
            let chosen = self.objections.iter().filter(|(value, _)| is_accepted(value) == accepted);
            let chosen: Vec<&str> = chosen.take(4).map(|(_, reason)| &**reason).collect();
            (!chosen.is_empty()).then(|| chosen.join(" and "))
        };
        let refused = reasons(false).map(Verdict::Refused);
        refused.or_else(|| reasons(true).map(Verdict::Accepted)).unwrap_or(Verdict::Known)
    }

    /// Warnings, where the file's name or its prose suggests what nothing in it states.
    pub fn doubts(&self, path: &Path, prose: &[Line]) -> Vec<String> {
        let doubt = |line: Option<usize>, place: &str, text: &str| {
            let what = match hint(text, !self.names_target)? {
                word if word.starts_with("cc") => "charged currents (CC)".to_owned(),
                word if word.starts_with("deut") => "the deuteron".to_owned(),
                word => shown(&word),
            };
            let taken = "the table is taken as inclusive neutral-current scattering on protons";
            Some(located(path, line, format!("{place} speaks of {what}, yet {taken}")))
        };
        let in_name =
            doubt(None, "the name", &path.file_name().unwrap_or_default().to_string_lossy());
        let in_prose = prose.iter().find_map(|&(line, text)| doubt(Some(line), "this line", text));
        in_name.into_iter().chain(in_prose).collect()
    }
}
