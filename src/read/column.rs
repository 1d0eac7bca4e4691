//! What a column holds and in which unit, judged by its name.

use super::text::{is_among, shown, words};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Role {
    X,
    Q2,
    Q,
    Y,
    SqrtS,
    /// Of a beam that hits a proton at rest.
    BeamEnergy,
    F2,
    CrossSection,
    Fl,
    /// Any other measured quantity, such as the deuteron's F2 or R.
    OtherObservable,
    /// Whichever observable another column names.
    Value,
    /// Words that say what a row holds, such as its target.
    Statement,
    Gluon,
    H3,
    Skipped,
    /// Perhaps an error.
    Unknown,
}

#[derive(Debug, Clone)]
pub struct Column {
    pub name: String,
    pub role: Role,
    /// The name in lower case, without its unit and the marks of TeX.
    pub stem: String,
    /// The unit and any factor, likewise.
    pub unit: String,
}

/// Commands that change only how a name looks; one that starts another comes after it.
const TEX_STYLES: &str = r"\mathrm \textrm \text \mathit \mbox \left \right \rm \it \pm \mp";
const SPELLINGS: [(&str, &str); 15] = [
    ("\\mathcal", "cal"),
    ("\\,", " "),
    ("\\times", "*"),
    ("\\cdot", "*"),
    ("**", "^"),
    ("10⁻", "10^-"),
    ("10²", "10^2"),
    ("10³", "10^3"),
    ("10⁴", "10^4"),
    ("σ", "sigma"),
    ("δ", "delta "),
    ("√", "sqrt"),
    ("+/-", ""),
    ("+-", ""),
    (" x 1", "*1"),
];
const FANCY: &str = "×·²³⁴⁵₂₃";
const PLAIN: &str = "**234523";
const NO_UNIT: [&str; 7] = ["", "-", "1", "none", "dimensionless", "unitless", "nounit"];
const PERCENT: &str = "% in% percent inpercent pct pc";
const OTHER_UNITS: &str = "mb ub μb nb pb fb fm ppm permille";
pub const TARGETS: &str =
    "target targets targ tar tgt nucleus nuc nucleon isotope material particle hadron hadronpid";
pub const PROCESSES: &str = "re reaction process proc interaction current curent leptonbeam flav";
const OTHER_STATEMENTS: &str = "obs observable quantity units";
const OF_PROTON: &str = "p proton em gammap ep mup nc ncep structurefunction";
/// With these an F2 is no rival of the proton's, and may stand beside it.
const OF_OTHERS: &str = "d n deut deuteron neutron a c cc ccbar cbarc bbarb charm b bb bbbar beauty \
    bottom fe pb ca cu nu d3 gammaz";

/// k, for 10^k, 1ek, 1000 or 0.001.
fn power_of_ten(text: &str) -> Option<i32> {
    let value: f64 = text.replace(['(', ')'], "").replacen("10^", "1e", 1).parse().ok()?;
    (-30..=30).find(|power| format!("1e{power}").parse() == Ok(value))
}

fn is_factor(text: &str) -> bool {
    text.contains("10^") || text.trim().trim_start_matches('x').parse().is_ok_and(f64::is_finite)
}

fn is_energy(text: &str) -> bool {
    words(text).iter().any(|word| ["gev", "mev", "tev"].iter().any(|unit| word.starts_with(unit)))
}

/// Whether a bracket's content, or a cell under a header, is a unit or a factor.
pub fn is_unit(text: &str) -> bool {
    let text = text.trim().to_lowercase();
    let is_index = text.parse::<u16>().is_ok_and(|index| index < 1000);
    let is_named = words(&text).iter().any(|it| is_among(it, PERCENT) || is_among(it, OTHER_UNITS));
    let has_factor = !is_index && text.split(['*', '/', '×']).any(is_factor);
    is_energy(&text) || text.contains('%') || is_named || has_factor
}

pub fn is_no_unit(text: &str) -> bool {
    NO_UNIT.contains(&&*text.to_lowercase().replace(['[', ']', '(', ')', ' '], ""))
}

/// Text in lower case, without TeX's marks and in plain spelling.
pub fn without_tex(text: &str) -> String {
    let text = TEX_STYLES.split(' ').fold(text.to_owned(), |text, style| text.replace(style, ""));
    let text = SPELLINGS.iter().fold(text, |text, (from, to)| text.replace(from, to));
    let plain =
        |mark| FANCY.chars().zip(PLAIN.chars()).find(|it| it.0 == mark).map_or(mark, |it| it.1);
    let text: String = text.chars().filter(|&mark| !"${}\\±".contains(mark)).map(plain).collect();
    text.replace('‰', "[permille]")
}

/// Parts a name into its stem and its unit.
fn parted(name: &str) -> (String, String) {
    let name: String = name.chars().take(400).flat_map(char::to_lowercase).collect();
    if name.chars().all(|it| it.is_ascii_alphanumeric())
        && !name.contains("ev")
        && !name.contains("x10")
    {
        return (name, String::new());
    }
    let name = without_tex(&name);
    let (mut stem, mut unit, mut rest) = (String::new(), String::new(), &*name);
    while let Some(open) = rest.find(['[', '(']) {
        let mut depth = 0;
        let close = rest[open..].find(|mark| {
            depth += i32::from("[(".contains(mark)) - i32::from("])".contains(mark));
            depth == 0
        });
        let Some(close) = close.map(|close| open + close) else { break };
        let (inner, group) = (&rest[open + 1..close], &rest[open..=close]);
        stem += &rest[..open];
        rest = &rest[close + 1..];
        let is_argument = matches!(&*words(inner).concat(), "x" | "xq" | "xq2" | "q2x");
        // Lead has the symbol of a picobarn.
        if is_unit(inner) && group != "(pb)" || group.starts_with('[') && is_no_unit(inner) {
            unit += inner;
            if let Some(after) = rest.strip_prefix("^2").or(rest.strip_prefix('2')) {
                (unit, rest) = (unit + "2", after);
            }
        } else if !is_argument {
            stem += group;
        }
    }
    stem += rest;
    let energy = ["gev", "mev", "tev"].iter().filter_map(|unit| stem.find(unit)).min();
    let is_scale = ["q", "m", "ebeam", "elab", "sqrt"].iter().any(|it| stem.trim().starts_with(it));
    if let Some(at) = energy.filter(|_| is_scale) {
        unit += &stem.split_off(at);
        stem.truncate(stem.trim_end_matches([' ', '/', '_']).trim_end_matches("in").len());
    }
    // A factor outside brackets may be what the column was multiplied by, or what it must be.
    let spaced = stem.replace("x10", "*10");
    let (factors, kept): (Vec<&str>, Vec<&str>) =
        spaced.split(['*', '/']).partition(|piece| is_factor(piece));
    if !factors.is_empty() && !kept.is_empty() {
        (stem, unit) = (kept.concat(), format!("{unit}*{}", factors.concat()));
    } else if stem.split(' ').any(|it| is_unit(it) && is_factor(it) && !it.starts_with('x')) {
        unit += "*";
    }
    (stem.trim().to_owned(), unit)
}

/// The R that a name such as F2(R=0) was extracted with, and the name without it.
pub fn assumed_r(stem: &str) -> (Option<&str>, &str) {
    match stem.split_once("(r=").or(stem.split_once("(r =")) {
        Some((before, r)) => (Some(r.strip_suffix(')').unwrap_or(r).trim()), before),
        None => (None, stem),
    }
}

/// A key without the words that add nothing, as in `Target type` and HEPData's `RE(Q=1)`.
pub fn topic(stem: &str) -> String {
    let mut said = words(if stem.starts_with("re(") { "re" } else { stem }).into_iter();
    let first = said.next().unwrap_or_default();
    said.filter(|word| !is_among(word, "name type a material nucleus")).fold(first, |a, b| a + &b)
}

fn role(stem: &str, unit: &str) -> Role {
    let statements = [TARGETS, PROCESSES, OTHER_STATEMENTS];
    let bare: String =
        assumed_r(stem).1.matches(|mark: char| mark.is_alphanumeric() || mark == '/').collect();
    match &*bare {
        // Y+ is 1 + (1 - y)², and x+ an edge or an error.
        "x" | "y" | "q" | "q2" if stem.ends_with(['+', '-']) => return Role::Unknown,
        "x" | "xbj" | "xb" | "bjorkenx" | "xbjorken" => return Role::X,
        "q2" | "qsq" | "qsquared" | "mu2" => return Role::Q2,
        "q" | "mu" => return Role::Q,
        "y" | "inelasticity" => return Role::Y,
        "sqrts" | "roots" | "rs" | "ecm" | "cmenergy" => return Role::SqrtS,
        "ebeam" | "beamenergy" | "elab" | "plab" | "e0" => return Role::BeamEnergy,
        "p" if unit.starts_with("gev") => return Role::BeamEnergy,
        "value" => return Role::Value,
        _ if statements.iter().any(|keys| is_among(&topic(stem), keys)) => return Role::Statement,
        "sigma" | "sr" | "sred" => return Role::CrossSection,
        "reducedxsection" | "reducedcrosssection" => return Role::CrossSection,
        "fl" | "flp" => return Role::Fl,
        "r" | "f1" | "f3" | "xf3" | "g1" | "sigl/sigt" => return Role::OtherObservable,
        "g" | "xg" | "gluon" => return Role::Gluon,
        "h3" | "calh3" => return Role::H3,
        "" | "ignore" | "dummy" | "bin" | "flags" => return Role::Skipped,
        _ => {}
    }
    // The rest of the name says whose it is; HEPData writes it as in F2(C=CHARM).
    let keys = ["(c=", "(name=", "(q="].iter();
    let detail =
        words(&keys.fold(assumed_r(stem).1.to_owned(), |it, key| it.replace(key, ""))).concat();
    let reduced = ["sigmareduced", "sigreduced", "sigmared", "sigred", "sigmar", "sigr"];
    let (role, detail) = match reduced.iter().find_map(|name| detail.strip_prefix(name)) {
        Some(detail) => (Role::CrossSection, detail),
        None if detail.starts_with("f2") => (Role::F2, &detail[2..]),
        None => return Role::Unknown,
    };
    match detail {
        _ if bare.contains("/f2") || bare.contains("/sig") => Role::OtherObservable,
        _ if detail.is_empty() || is_among(detail, OF_PROTON) => role,
        _ if is_among(detail, OF_OTHERS) => Role::OtherObservable,
        _ => Role::Unknown,
    }
}

impl Role {
    pub fn of(name: &str) -> Self {
        Column::new(name).role
    }

    pub fn is_kinematic(self) -> bool {
        matches!(self, Self::X | Self::Q2 | Self::Q | Self::Y)
    }

    pub fn is_observable(self) -> bool {
        use Role::*;
        matches!(self, F2 | CrossSection | Fl | OtherObservable | Value)
    }
}

impl Column {
    pub fn new(name: &str) -> Self {
        let (stem, unit) = parted(name);
        Self { name: name.to_owned(), role: role(&stem, &unit), stem, unit }
    }

    /// A column that its format declares, whatever its name may suggest.
    pub fn declared(name: &str, role: Role) -> Self {
        Self { name: name.to_owned(), role, stem: String::new(), unit: String::new() }
    }

    pub fn is_in_percent(&self) -> bool {
        self.stem.contains('%') || PERCENT.split(' ').any(|word| self.unit.ends_with(word))
    }

    /// The power of ten that the cells are in units of.
    ///
    /// # Errors
    /// If the unit or the factor cannot be applied.
    pub fn power(&self) -> Result<i32, String> {
        let unit = self.unit.trim();
        let (first, after) = unit.split_once(' ').unwrap_or((unit, ""));
        let (power, unit) = power_of_ten(first).map_or((0, unit), |power| (power, after));
        let unit = unit.replace([' ', '^', '/', '(', ')', '.'], "");
        let is_square = ["gev2", "gevc2", "gev2c2"].contains(&&*unit);
        let problem = match self.role {
            Role::Q if is_square => "has the name of Q and the unit of Q²; correct one of them",
            Role::Q | Role::Q2 if is_square || unit == "gev" || unit == "gevc" => return Ok(power),
            Role::Q | Role::Q2 if is_energy(&unit) && !unit.contains(['*', '0']) => {
                "must be in GeV; convert the column"
            }
            Role::Unknown if is_no_unit(&unit) || is_among(&unit, PERCENT) => return Ok(power),
            _ if is_no_unit(&unit) && !self.is_in_percent() => return Ok(power),
            _ => {
                "has a unit or a factor that cannot be applied; convert the column, or write a \
                 factor as its unit, as in x [10^-3]"
            }
        };
        Err(format!("{} {problem}", shown(&self.name)))
    }
}
