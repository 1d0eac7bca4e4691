//! The metadata of an LHAPDF set: its order, its thresholds and its alpha_s.

use super::{PdfBlock, Subject, is_among, partons::order_in_name, text};
use crate::{Coupling, Error, Remedy, Result, wording::loops_in_words};
use serde_json::{Map, Value};
use serde_saphyr::DuplicateKeyPolicy;
use std::{f64::consts::PI, path::Path};

const MZ: f64 = 91.1876;
const QUARKS: [&str; 6] = ["Down", "Up", "Strange", "Charm", "Bottom", "Top"];

#[derive(Default)]
pub struct SetInfo {
    entries: Map<String, Value>,
    pub description: String,
}

fn number(value: &Value) -> Option<f64> {
    value.as_f64().or_else(|| text::number(value.as_str()?))
}

/// alpha_s at one or two loops, expanded in 1/ln(Q²/Lambda²).
fn from_lambda(q: f64, lambda: f64, flavours: usize, loops: usize) -> f64 {
    let (nf, log) = (flavours as f64, 2.0 * (q / lambda).ln());
    let (b0, b1) = (11.0 - 2.0 * nf / 3.0, 102.0 - 38.0 * nf / 3.0);
    let second = if loops > 1 { b1 * log.ln() / (b0 * b0 * log) } else { 0.0 };
    4.0 * PI / (b0 * log) * (1.0 - second)
}

impl SetInfo {
    /// A later value of a key replaces an earlier one, as a member's does the set's.
    pub fn add(&mut self, text: &str, path: &Path) -> Result<()> {
        // LHAPDF forgives prose that is no valid YAML, and none is needed here.
        let mut last_key = "";
        let without_prose = |line| {
            let key = str::split_once(line, ':').map(|(key, _)| key);
            let key = key.filter(|key| key.chars().all(|it| it.is_alphanumeric() || it == '_'));
            last_key = key.unwrap_or(last_key);
            if last_key.ends_with("Desc") {
                self.description += &format!("{line}\n");
            }
            let in_prose = is_among(last_key, "SetDesc MemDesc PdfDesc Authors Reference Note");
            format!("{}\n", if in_prose { "" } else { line })
        };
        let text: String = text.lines().map(without_prose).collect();
        let documents = text::yaml::<Map<_, _>>(&text, path, DuplicateKeyPolicy::LastWins)?;
        self.entries.extend(documents.into_iter().flatten());
        Ok(())
    }

    pub fn number(&self, key: &str) -> Option<f64> {
        self.entries.get(key).and_then(number)
    }

    pub fn word(&self, key: &str) -> Option<String> {
        Some(self.entries.get(key)?.as_str()?.to_lowercase())
    }

    fn positive(&self, key: &str) -> Option<f64> {
        self.number(key).filter(|&value| value > 0.0)
    }

    pub fn order(&self, name: &str) -> Option<usize> {
        self.number("OrderQCD").map(|order| order as usize).or(order_in_name(name))
    }

    pub fn subject(&self) -> Subject {
        let mut subject = Subject::default();
        for (key, value) in &self.entries {
            let (key, value) = (key.to_lowercase(), value.to_string().replace('"', ""));
            if key.starts_with("factori") && key.ends_with("scheme") {
                subject.tell("scheme", &value);
            } else if is_among(&key, "scheme particle hadronpid target settype") {
                subject.tell(&key, &value);
            }
        }
        subject
    }

    /// Those of charm, bottom and top, from the first of these `keys` that is stated. One that is not
    /// is where the grid gains the quark.
    pub fn thresholds(&self, keys: &[&str], blocks: &[PdfBlock]) -> Vec<f64> {
        let threshold = |(quark, name): (i32, &str)| {
            let stated = keys.iter().find_map(|key| self.positive(&format!("{key}{name}")));
            stated.or_else(|| blocks.iter().find_map(|block| block.onset(quark)))
        };
        (1..).zip(QUARKS).skip(3).map_while(threshold).collect()
    }

    /// LHAPDF takes one of these for the coupling only if all six quarks have it.
    fn coupling_thresholds(&self, blocks: &[PdfBlock]) -> Vec<f64> {
        let is_whole =
            |key: &&str| QUARKS.iter().all(|it| self.entries.contains_key(&format!("{key}{it}")));
        let key = ["AlphaS_Threshold", "Threshold", "AlphaS_M"].into_iter().find(is_whole);
        self.thresholds(&[key.unwrap_or("M"), "Threshold"], blocks)
    }

    fn table(&self) -> Option<Vec<(f64, f64)>> {
        let list = |key: &str| {
            self.entries.get(key)?.as_array()?.iter().map(number).collect::<Option<Vec<f64>>>()
        };
        let (q, values) = (list("AlphaS_Qs")?, list("AlphaS_Vals")?);
        let sound = q.len() == values.len()
            && q.is_sorted()
            && q.iter().chain(&values).all(|&entry| entry > 0.0);
        let knots: Vec<(f64, f64)> = q.into_iter().zip(values).collect();
        // A knot that is alone between repeats of its Q spans nothing.
        let runs = knots.chunk_by(|a, b| a.0 < b.0).filter(|run| run.len() > 1);
        Some(runs.flatten().copied().collect::<Vec<_>>()).filter(|knots| sound && !knots.is_empty())
    }

    /// As in LHAPDF, each stated Lambda serves up to the next one's threshold, with no matching, and
    /// the number of flavours stays among those that have a Lambda.
    fn analytic(
        &self,
        loops: usize,
        fewest: usize,
        thresholds: &[f64],
        q: [f64; 2],
    ) -> Result<Coupling> {
        let lambda = |flavours: usize| self.positive(&format!("AlphaS_Lambda{flavours}"));
        let stated = || (fewest..=thresholds.len() + 3).filter(|&it| lambda(it).is_some());
        let none = || Error::argument("AlphaS_Type", "is analytic, but no AlphaS_Lambda serves");
        let (lowest, highest) = stated().min().zip(stated().max()).ok_or_else(none)?;
        let mut knots = Vec::new();
        for flavours in lowest..=highest {
            let from = if flavours == lowest { q[0] } else { thresholds[flavours - 4].max(q[0]) };
            let to = if flavours == highest { q[1] } else { thresholds[flavours - 3].min(q[1]) };
            let lambda = (lowest..=flavours).rev().find_map(lambda).ok_or_else(none)?;
            let from = from.max(1.5 * lambda);
            let steps = (40.0 * (to / from).ln()).ceil() as i32 + 3;
            let scale = |step: i32| from * (to / from).powf(f64::from(step) / f64::from(steps));
            let scales = (0..steps).map(scale).chain([to]).filter(|_| from < to);
            knots.extend(scales.map(|q| (q, from_lambda(q, lambda, flavours, loops))));
        }
        if knots.is_empty() { Err(none()) } else { Coupling::from_table(&knots) }
    }

    /// The set's alpha_s, and a warning of what that assumes. A table is trusted before all else,
    /// since a set's AlphaS_OrderQCD may be wrong.
    pub fn coupling(
        &self,
        name: &str,
        blocks: &[PdfBlock],
        warnings: &mut Vec<String>,
    ) -> Result<Coupling> {
        let kind = self.word("AlphaS_Type").unwrap_or_default();
        let is_solved = kind == "ode" || kind == "analytic";
        if let Some(table) = self.table() {
            return Coupling::from_table(&table);
        } else if !is_solved && self.entries.contains_key("AlphaS_Vals") {
            let problem = "must be lists of positive numbers of one length, with Q rising";
            return Err(Error::argument("AlphaS_Qs and AlphaS_Vals", problem));
        }
        // LHAPDF's manual counts loops from 0, but its code counts them from 1.
        let stated = self.number("AlphaS_OrderQCD").map(|order| order as usize);
        let asked = match stated {
            Some(order) if is_solved => order.max(1),
            _ => stated.or(self.order(name)).unwrap_or(0).saturating_add(1),
        };
        let loops = asked.min(if kind == "analytic" { 2 } else { 3 });
        let in_words = loops_in_words(loops);
        let how = match stated.filter(|_| is_solved) {
            Some(0) => "one loop, as LHAPDF's manual has it for AlphaS_OrderQCD = 0, where its code holds it constant".into(),
            Some(1) => "one loop, as LHAPDF's code does for AlphaS_OrderQCD = 1, though its manual says two loops".into(),
            _ if asked > loops => format!("{in_words}, and not at the set's {asked}"),
            _ => in_words.to_owned(),
        };
        let own = |key: &str| [format!("AlphaS_{key}"), key.to_owned()];
        let (first, last) = (&blocks[0], &blocks[blocks.len() - 1]);
        let most = own("NumFlavors").iter().find_map(|key| self.positive(key));
        let most = most.map_or(last.active_flavours(), |most| most as usize).clamp(3, 6);
        let has_all = most < 5 && first.onset(most as i32).is_some_and(|q| q * q <= first.q2[0]);
        let scheme = own("FlavorScheme").iter().find_map(|key| self.word(key));
        let is_fixed = most == 3 || scheme.map_or(has_all, |scheme| scheme == "fixed");
        let thresholds = self.coupling_thresholds(blocks);
        let threshold = |place: usize, usual: f64| thresholds.get(place).copied().unwrap_or(usual);
        let thresholds = [threshold(0, 1.3), threshold(1, 4.5), threshold(2, 173.0)];

        let (coupling, start) = if kind == "analytic" {
            let range = [0.999 * first.q2[0].sqrt(), 1.001 * last.upper_limit.sqrt().max(MZ)];
            let fewest = if is_fixed { most } else { 3 };
            let coupling = self.analytic(loops, fewest, &thresholds[..most - 3], range)?;
            (coupling, "the set's Lambda".to_owned())
        } else {
            let named = name
                .split_once("as_0")
                .and_then(|(_, digits)| format!("0.{}", digits.split('_').next()?).parse().ok());
            let at_mz = self.positive("AlphaS_MZ").or(named).unwrap_or(0.118);
            let reference =
                self.positive("AlphaS_Reference").zip(self.positive("AlphaS_MassReference"));
            let (value, q) = reference.unwrap_or((at_mz, self.positive("MZ").unwrap_or(MZ)));
            let flavours = match thresholds {
                _ if is_fixed => format!("nf={most}"),
                [charm, ..] if most == 4 => format!("mc={charm},mb=none"),
                [charm, bottom, _] => {
                    format!("mc={},mb={bottom}", if charm < bottom { charm } else { bottom / 2.0 })
                }
            };
            let start = format!("{value}@{q},{flavours}");
            let is_expanded = loops == 2 && kind != "ode";
            let running = if is_expanded { ",loops=2" } else { Coupling::solved_at(loops) };
            (format!("{start}{running}").parse()?, start)
        };
        let run = format!("{name} has no table of alpha_s, so it is run from {start} at {how}");
        warnings.push(format!("{run}; for another, {}", Remedy::Coupling));
        Ok(coupling)
    }
}
