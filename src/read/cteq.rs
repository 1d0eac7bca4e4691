//! CTEQ's `.tbl` and `.pds` tables: captions, each followed by its numbers.

use super::{
    pdf::{GLUON, PdfBlock, PdfTable, SetCoupling},
    text,
};
use crate::{Error, Result};
use std::path::Path;

struct Section {
    /// In lower case, without blanks.
    caption: String,
    line: usize,
    numbers: Vec<f64>,
}

fn sections(text: &str, path: &Path) -> Result<Vec<Section>> {
    let mut sections: Vec<Section> = Vec::new();
    let lines = (1..).zip(text.lines()).skip_while(|(_, line)| !line.contains("Ordr,"));
    for (line, text) in
        lines.filter(|(_, text)| !text.trim().is_empty() && !text.trim_start().starts_with('#'))
    {
        match sections.last_mut() {
            Some(section)
                if text
                    .trim_start()
                    .starts_with(|first: char| first.is_ascii_digit() || "+-.".contains(first)) =>
            {
                section.numbers.extend(text::numbers(text, path, line)?);
            }
            _ => sections.push(Section {
                caption: text.to_lowercase().split_whitespace().collect(),
                line,
                numbers: Vec::new(),
            }),
        }
    }
    Ok(sections)
}

pub fn read(text: &str, path: &Path) -> Result<PdfTable> {
    let sections = sections(text, path)?;
    let find = |caption: &str| sections.iter().find(|section| section.caption.contains(caption));
    let section = |caption: &str| {
        find(caption).ok_or_else(|| {
            Error::file(
                path,
                None,
                format!("no caption has '{caption}'; the file may be cut short"),
            )
        })
    };
    let refuse = |section: &Section, problem: &str| Error::file(path, Some(section.line), problem);
    // The number under a name of a caption.
    let field = |name: &str| {
        let section = find(name)?;
        let position = section.caption.split(',').position(|field| field.starts_with(name))?;
        section.numbers.get(position).copied()
    };
    let count = |name: &str, range: std::ops::RangeInclusive<f64>| {
        let value = field(name).filter(|value| range.contains(value) && value.fract() == 0.0);
        value.map(|value| value as usize).ok_or_else(|| {
            Error::file(
                path,
                find(name).map(|it| it.line),
                format!("'{name}' is missing or out of range"),
            )
        })
    };
    let (nx, nt, flavours) =
        (count("nx", 2.0..=1e5)?, count("nt", 1.0..=1e4)?, count("nfmx", 3.0..=6.0)?);

    let (in_q, in_x, table) = (section("qini")?, section("xmin")?, section("partondistribution")?);
    // A .pds file has ln ln Q, and perhaps alpha_s, beside each Q.
    let stride = in_q.numbers.len().saturating_sub(2) / (nt + 1);
    if !(1..=3).contains(&stride) || in_q.numbers.len() != 2 + stride * (nt + 1) {
        return Err(refuse(in_q, "the list of Q does not have NT + 1 knots"));
    }
    let q: Vec<f64> = in_q.numbers[2..].iter().step_by(stride).copied().collect();
    // Both layouts have two numbers before the first positive knot.
    if in_x.numbers.len() != nx + 2 {
        return Err(refuse(in_x, "the list of x does not have NX knots"));
    }
    let x = in_x.numbers[2..].to_vec();

    let plane = (nx + 1) * (nt + 1);
    let stated = field("nfval").or(field("mxval")).unwrap_or(if stride == 1 { 2.0 } else { 3.0 });
    let valence = (stated as usize).clamp(2, flavours);
    if table.numbers.len() != plane * (flavours + 1 + valence) {
        let problem = format!(
            "the table has {} values where {} are expected; the file may be cut short",
            table.numbers.len(),
            plane * (flavours + 1 + valence)
        );
        return Err(refuse(table, &problem));
    }
    let partons = -(flavours as i32)..=flavours as i32;
    let mut values = Vec::new();
    for (ix, iq) in (0..nx).flat_map(|ix| (0..=nt).map(move |iq| (ix, iq))) {
        // A quark past the valence ones equals its antiquark.
        let stored = |parton: i32| {
            (flavours as i32 + if parton > valence as i32 { -parton } else { parton }) as usize
        };
        values.extend(
            partons.clone().map(|parton| {
                x[ix] * table.numbers[stored(parton) * plane + iq * (nx + 1) + ix + 1]
            }),
        );
    }
    let id = |parton: i32| match parton.abs() {
        0 => GLUON,
        1 | 2 => (3 - parton.abs()) * parton.signum(), // CTEQ's 1 is u.
        _ => parton,
    };
    let block = PdfBlock::new(x, &q, partons.map(id).collect(), values)
        .map_err(|problem| refuse(in_x, &problem))?;

    let head = section("ordr")?;
    let masses = match head.numbers[..] {
        [_, _, _, .., _, _, _, charm, bottom, top]
            if 0.0 < charm && charm < bottom && bottom < top =>
        {
            [charm, bottom, top]
        }
        _ => {
            return Err(refuse(
                head,
                "the first numbers must end in six quark masses, the heavy ones rising",
            ));
        }
    };
    let loops = count("ordr", 1.0..=4.0)?;
    let coupling = match (field("lambda"), field("qalfa"), field("alfaq")) {
        _ if stride == 3 && in_q.numbers[2..].chunks(3).all(|knot| knot[2] > 0.0) => {
            SetCoupling::Table(in_q.numbers[2..].chunks(3).map(|knot| (knot[0], knot[2])).collect())
        }
        (Some(lambda), ..) if lambda > 0.0 => {
            let known = count("nfl", 3.0..=6.0)?;
            SetCoupling::Lambda {
                loops: loops.min(2),
                flavours: known,
                lambda,
                masses: masses[..known.max(flavours) - 3].to_vec(),
            }
        }
        (_, Some(q), Some(value)) => SetCoupling::Reference(format!(
            "{value}@{q},mc={},mb={},loops={}",
            masses[0],
            masses[1],
            loops.min(2)
        )),
        _ => return Err(refuse(head, "the header gives neither Lambda nor alpha_s")),
    };

    // Ordr is the order of alpha_s alone: CTEQ6L has two loops there, and says LO only in its name.
    let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let title =
        text.lines().find(|line| !line.trim().is_empty()).unwrap_or_default().trim().to_lowercase();
    let named_lo = title
        .trim_end_matches(".tbl")
        .trim_end_matches(|mark: char| mark.is_ascii_digit())
        .ends_with('l')
        && title.contains("cteq");
    let order = Some(count("iknl", 1.0..=4.0).unwrap_or(if named_lo { 1 } else { loops }) - 1);
    let warnings = Vec::new();
    Ok(PdfTable { name, blocks: block.split_at_thresholds(&masses), coupling, order, warnings })
}
