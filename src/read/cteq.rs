//! CTEQ's `.tbl` and `.pds` tables: captions, each followed by its numbers.

use super::{
    GLUON, PdfBlock, PdfTable, Subject, fortran,
    limits::{self, MAX_CELLS},
    located,
    partons::order_in_name,
    words,
};
use crate::{Coupling, Error, Result, wording::counted};
use std::{ops::RangeInclusive, path::Path};

struct Section {
    /// In lower case, without blanks.
    caption: String,
    line: usize,
    numbers: Vec<f64>,
}

fn sections(text: &str, path: &Path) -> Result<Vec<Section>> {
    let mut sections: Vec<Section> = Vec::new();
    let lines = (1..).zip(text.lines()).skip_while(|(_, line)| !line.contains("Ordr,"));
    let mut count = 0;
    for (line, text) in lines.map(|(line, text)| (line, text.trim())) {
        let has_numbers =
            text.starts_with(|first: char| first.is_ascii_digit() || "+-.".contains(first));
        if let Some(section) = sections.last_mut().filter(|_| has_numbers) {
            let numbers = fortran::numbers(text).map_err(|it| Error::file(path, Some(line), it))?;
            count += numbers.len();
            limits::check(count, MAX_CELLS, "numbers", path)?;
            section.numbers.extend(numbers);
        } else if !text.is_empty() && !text.starts_with('#') {
            let caption = text.to_lowercase().split_whitespace().collect();
            sections.push(Section { caption, line, numbers: Vec::new() });
        }
    }
    Ok(sections)
}

struct Sections<'a> {
    all: Vec<Section>,
    path: &'a Path,
}

impl Sections<'_> {
    fn titled(&self, caption: &str) -> Result<&Section> {
        self.all.iter().find(|section| section.caption.contains(caption)).ok_or_else(|| {
            let problem = format!("no caption has '{caption}'; the file may be cut short");
            Error::file(self.path, None, problem)
        })
    }

    fn refuse(&self, section: &Section, problem: impl ToString) -> Error {
        Error::file(self.path, Some(section.line), problem)
    }

    /// The number under a name of a caption.
    fn field(&self, name: &str) -> Option<f64> {
        self.all.iter().find_map(|section| {
            // From CT12 on, CTEQ's reader knows these two by their places alone.
            let place = match name {
                "nfmx" if section.caption.starts_with("imass") => 5,
                "nfval" if section.caption.starts_with("imass") => 6,
                _ => section.caption.split(',').position(|field| field.starts_with(name))?,
            };
            section.numbers.get(place).copied()
        })
    }

    fn count(&self, name: &str, range: RangeInclusive<f64>) -> Result<usize> {
        let value = self.field(name).filter(|value| range.contains(value) && value.fract() == 0.0);
        value.map(|value| value as usize).ok_or_else(|| {
            let line = self.titled(name).ok().map(|section| section.line);
            Error::file(self.path, line, format!("'{name}' is missing or out of range"))
        })
    }

    /// The thresholds of charm, bottom and top.
    fn masses(&self) -> Result<[f64; 3]> {
        let head = self.titled("ordr")?;
        let problem = "the first numbers must end in six quark masses, the heavy ones rising";
        match head.numbers[..] {
            [_, _, _, .., _, _, _, c, b, t] if 0.0 < c && c < b && b <= t => Ok([c, b, t]),
            _ => Err(self.refuse(head, problem)),
        }
    }

    /// The solution of its equation from alpha_s at some Q, or else the expansion in Lambda.
    fn coupling(&self, loops: usize, masses: [f64; 3], flavours: usize) -> Result<Coupling> {
        let [charm, bottom, _] = masses;
        let reference = self.field("alfa").zip(self.field("qalfa"));
        match (reference, self.field("lambda"), self.count("nfl", 3.0..=6.0)) {
            (Some((value, q)), ..) if value > 0.0 => {
                let thresholds = match flavours {
                    3 => "nf=3".into(),
                    4 => format!("mc={charm},mb=none"),
                    _ => format!("mc={charm},mb={bottom}"),
                };
                format!("{value}@{q},{thresholds}{}", Coupling::solved_at(loops)).parse()
            }
            (_, Some(lambda), Ok(known)) if lambda > 0.0 => {
                let masses = &masses[..known.max(flavours) - 3];
                Coupling::from_lambda(loops.min(2), known, lambda, masses)
            }
            _ => Err(Error::argument("the header", "gives neither Lambda nor alpha_s")),
        }
    }
}

/// x f by x, then Q, then parton, from a table of f by parton, then Q, then x from 0 on.
fn reordered(table: &[f64], x: &[f64], scales: usize, flavours: i32, valence: i32) -> Vec<f64> {
    let value = |ix: usize, iq: usize, parton: i32| {
        // A quark past the valence ones equals its antiquark.
        let stored = (flavours + if parton > valence { -parton } else { parton }) as usize;
        x[ix] * table[(stored * scales + iq) * (x.len() + 1) + ix + 1]
    };
    let row = |(ix, iq)| (-flavours..=flavours).map(move |parton| value(ix, iq, parton));
    (0..x.len()).flat_map(|ix| (0..scales).map(move |iq| (ix, iq))).flat_map(row).collect()
}

pub fn read(text: &str, path: &Path) -> Result<PdfTable> {
    let file = Sections { all: sections(text, path)?, path };
    let (nx, scales) = (file.count("nx", 2.0..=1e5)?, file.count("nt", 1.0..=1e4)? + 1);
    let (flavours, loops) = (file.count("nfmx", 3.0..=6.0)?, file.count("ordr", 1.0..=4.0)?);
    let (in_q, in_x, table) =
        (file.titled("qini")?, file.titled("xmin")?, file.titled("partondistribution")?);
    // A .pds file has ln ln Q, and perhaps alpha_s, beside each Q.
    let stride = in_q.numbers.len().saturating_sub(2) / scales;
    if !(1..=3).contains(&stride) || in_q.numbers.len() != 2 + stride * scales {
        return Err(file.refuse(in_q, "the list of Q does not have NT + 1 knots"));
    }
    // Both layouts have two numbers before the first positive knot.
    if in_x.numbers.len() != nx + 2 {
        return Err(file.refuse(in_x, "the list of x does not have NX knots"));
    }
    let (x, knots) = (&in_x.numbers[2..], || in_q.numbers[2..].chunks(stride));

    let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let usual = if stride == 1 { 2.0 } else { 3.0 };
    let stated = file.field("nfval").or(file.field("mxval")).unwrap_or(usual);
    let valence = (stated as usize).clamp(2, flavours);
    let (found, plane) = (table.numbers.len(), (nx + 1) * scales);
    let expected = plane * (flavours + 1 + valence);
    let mut warnings = Vec::new();
    if !(expected..expected + plane).contains(&found) {
        let cause = if found < expected { "; the file may be cut short" } else { "" };
        let problem = format!("the table has {found} values where {expected} are expected{cause}");
        return Err(file.refuse(table, problem));
    } else if found > expected {
        let extra = counted(found - expected, "number");
        warnings.push(located(path, None, format!("left out {extra} after the table")));
    }
    let id = |parton: i32| match parton.abs() {
        0 => GLUON,
        1 | 2 => (3 - parton.abs()) * parton.signum(), // CTEQ's 1 is u.
        _ => parton,
    };
    let (most, masses) = (flavours as i32, file.masses()?);
    let values = reordered(&table.numbers, x, scales, most, valence as i32);
    let q: Vec<f64> = knots().map(|knot| knot[0]).collect();
    let blocks = PdfBlock::new(x, &q, (-most..=most).map(id).collect(), &values)
        .map_err(|problem| file.refuse(in_x, problem))?;
    let blocks = blocks.into_iter().flat_map(|block| block.split_at_thresholds(&masses)).collect();

    let coupling = if stride == 3 && knots().all(|knot| knot[2] > 0.0) {
        Coupling::from_table(&knots().map(|knot| (knot[0], knot[2])).collect::<Vec<_>>())
    } else {
        let coupling = file.coupling(loops, masses, flavours);
        let run = coupling.as_ref().ok().and_then(Coupling::loops).filter(|&run| run < loops);
        let told = |run| format!("{name} has alpha_s at {loops} loops, and it is run at {run}");
        warnings.extend(run.map(told));
        coupling
    };
    // Ordr is the order of alpha_s alone: CTEQ6L has two loops there, and says LO only in its title.
    let title = text.lines().find(|line| !line.trim().is_empty()).unwrap_or_default();
    let kernel = file.count("iknl", 1.0..=4.0).ok().map(|loops| loops - 1);
    let order = kernel.or(order_in_name(title)).or(Some(loops - 1));
    let mut subject = Subject::default();
    words(title).iter().filter(|word| *word == "dis").for_each(|_| subject.tell("scheme", "DIS"));
    Ok(PdfTable { name, description: title.into(), subject, blocks, coupling, order, warnings })
}
