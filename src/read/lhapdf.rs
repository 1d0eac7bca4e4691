//! LHAPDF's lhagrid1: a set's folder, its `.info` file, or one member.

use super::{
    grid::short_of_one,
    pdf::{GLUON, PdfBlock, PdfTable, SetCoupling},
    text::{self, read_text},
};
use crate::{Error, Result};
use serde_json::{Map, Value};
use std::path::{Path, PathBuf};

/// The set's metadata, overridden by the member's.
struct Info(Map<String, Value>);

impl Info {
    fn number(&self, key: &str) -> Option<f64> {
        self.0.get(key).and_then(number)
    }

    fn list(&self, key: &str) -> Option<Vec<f64>> {
        self.0.get(key)?.as_array()?.iter().map(number).collect()
    }

    /// The threshold of charm, bottom or top.
    fn mass(&self, quark: &str) -> Option<f64> {
        self.number(&format!("Threshold{quark}"))
            .or(self.number(&format!("M{quark}")))
            .filter(|&mass| mass > 0.0)
    }
}

fn number(value: &Value) -> Option<f64> {
    value.as_f64().or_else(|| text::number(value.as_str()?))
}

/// The member that a folder or an `.info` file stands for: the central one.
fn central_member(path: &Path) -> Result<PathBuf> {
    if !path.is_dir() {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        return Ok(path.with_file_name(format!("{stem}_0000.dat")));
    }
    let mut central = text::files_in(path, &["dat"])?;
    central.retain(|file| file.to_string_lossy().ends_with("_0000.dat"));
    match <[PathBuf; 1]>::try_from(central) {
        Ok([member]) => Ok(member),
        Err(_) => Err(Error::file(
            path,
            None,
            "a set's folder holds one central member, NAME_0000.dat; name the files instead",
        )),
    }
}

pub fn read(text: &str, path: &Path) -> Result<PdfTable> {
    if path.is_dir() || path.extension() == Some("info".as_ref()) {
        let member = central_member(path)?;
        return read_member(&read_text(&member)?, &member);
    }
    read_member(text, path)
}

fn read_member(text: &str, path: &Path) -> Result<PdfTable> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let name = stem
        .rsplit_once('_')
        .filter(|(_, member)| member.parse::<u32>().is_ok())
        .map_or(&*stem, |(name, _)| name);
    let info_path = path.with_file_name(format!("{name}.info"));
    let mut info = Info(Map::new());
    if info_path.is_file() {
        info.0.extend(
            text::yaml::<Map<_, _>>(&read_text(&info_path)?, &info_path)?.into_iter().flatten(),
        );
    }

    let lines: Vec<(usize, &str)> = (1..).zip(text.lines()).collect();
    let mut sections = lines.split(|(_, line)| line.trim() == "---");
    let header: Vec<&str> =
        sections.next().unwrap_or_default().iter().map(|(_, line)| *line).collect();
    let is_content =
        |(_, line): &&(usize, &str)| !line.trim().is_empty() && !line.trim_start().starts_with('#');
    let mut sections: Vec<Vec<_>> =
        sections.map(|section| section.iter().filter(is_content).collect()).collect();
    if sections.pop().is_none_or(|rest| !rest.is_empty()) || sections.is_empty() {
        return Err(Error::file(
            path,
            Some(lines.len()),
            "the last block does not end in '---'; the file is cut short",
        ));
    }
    info.0.extend(text::yaml::<Map<_, _>>(&header.join("\n"), path)?.into_iter().flatten());
    if let Some(format) = info.0.get("Format").filter(|format| *format != "lhagrid1") {
        return Err(Error::file(
            path,
            None,
            format!("the format is {format}, and only lhagrid1 is read"),
        ));
    }
    if let Some(particle) = info.number("Particle").filter(|&particle| particle != 2212.0) {
        return Err(Error::file(
            path,
            None,
            format!("the set describes particle {particle}, not the proton"),
        ));
    }

    let masses: Vec<f64> =
        ["Charm", "Bottom", "Top"].iter().map_while(|quark| info.mass(quark)).collect();
    let mut blocks: Vec<PdfBlock> = Vec::new();
    for section in &sections {
        let block = block(section, path)?;
        if blocks.last().is_some_and(|last| (block.q2[0] / last.upper_limit - 1.0).abs() > 1e-3) {
            return Err(Error::file(
                path,
                Some(section[1].0),
                "a block must start at the Q where the one before ends",
            ));
        }
        blocks.extend(block.split_at_thresholds(&masses));
    }
    let top = blocks[blocks.len() - 1].upper_limit.sqrt();
    if let Some(stated) = info.number("QMax").filter(|&stated| top < 0.5 * stated) {
        return Err(Error::file(
            path,
            Some(lines.len()),
            format!("the grid ends at Q = {top:.4} and QMax is {stated}; the file is cut short"),
        ));
    }

    let mut warnings: Vec<String> = short_of_one(&blocks[0].x, path).into_iter().collect();
    let named_lo = name
        .to_lowercase()
        .split(['_', '-'])
        .any(|part| part.ends_with("lo") && !part.ends_with("nlo"));
    let order = info.number("OrderQCD").map(|order| order as usize).or(named_lo.then_some(0));
    let coupling = coupling(&info, &blocks, name, &mut warnings)
        .map_err(|problem| Error::file(&info_path, None, problem))?;
    Ok(PdfTable { name: name.to_owned(), blocks, coupling, order, warnings })
}

fn block(section: &[&(usize, &str)], path: &Path) -> Result<PdfBlock> {
    let parse = |(line, text): &&(usize, &str)| text::numbers(text, path, *line);
    let refuse = |index: usize, problem: String| {
        Error::file(path, section.get(index).map(|(line, _)| *line), problem)
    };
    let [x, q, ids, rows @ ..] = section else {
        return Err(refuse(0, "a block starts with three lines: x, Q and particle ids".into()));
    };
    let (x, q) = (parse(x)?, parse(q)?);
    let ids: Vec<i32> =
        parse(ids)?.iter().map(|&id| if id == 0.0 { GLUON } else { id as i32 }).collect();
    let distinct: std::collections::HashSet<_> = ids.iter().collect();
    if distinct.len() < ids.len() || ![GLUON, 1, 2].iter().all(|id| distinct.contains(id)) {
        return Err(refuse(
            2,
            if distinct.len() < ids.len() { "a particle id is repeated" } else { "the set lacks u, d or the gluon; F2 is built from quarks, so a set of the gluon alone has none" }.into(),
        ));
    }
    if rows.len() != x.len() * q.len() {
        let problem =
            format!("the block has {} rows for {} x {} knots", rows.len(), x.len(), q.len());
        return Err(refuse(section.len() - 1, problem));
    }
    let mut values = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        values.extend(parse(row)?);
        if values.len() != (index + 1) * ids.len() {
            return Err(refuse(
                index + 3,
                format!("the row needs one value for each of {} particles", ids.len()),
            ));
        }
    }
    PdfBlock::new(x, &q, ids, values).map_err(|problem| refuse(0, problem))
}

/// A table is trusted before all else, since a set's AlphaS_OrderQCD may be wrong.
fn coupling(
    info: &Info,
    blocks: &[PdfBlock],
    name: &str,
    warnings: &mut Vec<String>,
) -> Result<SetCoupling, String> {
    if info.0.contains_key("AlphaS_Qs") || info.0.contains_key("AlphaS_Vals") {
        let (q, values) = (
            info.list("AlphaS_Qs").unwrap_or_default(),
            info.list("AlphaS_Vals").unwrap_or_default(),
        );
        let sound = q.len() == values.len()
            && q.len() >= 2
            && q.is_sorted()
            && q.iter().chain(&values).all(|&entry| entry > 0.0);
        let problem = "AlphaS_Qs and AlphaS_Vals must be lists of positive numbers of one length, with Q rising";
        return sound
            .then(|| SetCoupling::Table(q.into_iter().zip(values).collect()))
            .ok_or(problem.into());
    }
    // A threshold that is not stated is where the grid gains the flavour.
    let gained = |flavours| {
        blocks
            .iter()
            .find(|block| block.active_flavours() >= flavours)
            .map(|block| block.q2[0].sqrt())
    };
    let charm = info.mass("Charm").or(gained(4)).unwrap_or(1.3);
    let bottom = info.mass("Bottom").or(gained(5)).unwrap_or(4.5);
    let most = blocks[blocks.len() - 1].active_flavours().min(5);
    let analytic = info.0.get("AlphaS_Type").is_some_and(|kind| kind == "analytic");
    let order = info.number("AlphaS_OrderQCD").unwrap_or(0.0);
    if let (true, Some(lambda)) =
        (analytic, info.number(&format!("AlphaS_Lambda{most}")).filter(|&lambda| lambda > 0.0))
    {
        let loops = if order >= 2.0 { 2 } else { 1 };
        warnings.push(format!("{name} has no table of alpha_s; it is run at {loops} loops from Lambda{most} = {lambda}"));
        return Ok(SetCoupling::Lambda {
            loops,
            flavours: most,
            lambda,
            masses: [charm, bottom][..most - 3].to_vec(),
        });
    }
    let named = name
        .split_once("as_0")
        .and_then(|(_, digits)| format!("0.{}", digits.split('_').next()?).parse().ok());
    let value = info.number("AlphaS_MZ").or(named).unwrap_or(0.118);
    let flavours = if most < 5 && blocks[0].active_flavours() == most {
        format!("nf={most}")
    } else {
        format!("mc={charm:.5},mb={bottom:.5}")
    };
    let loops = if order >= 1.0 { ",loops=2" } else { "" };
    let reference = format!("{value}@{},{flavours}{loops}", info.number("MZ").unwrap_or(91.1876));
    warnings.push(format!(
        "{name} has no table of alpha_s; unless --alphas is given, it is taken as {reference}"
    ));
    Ok(SetCoupling::Reference(reference))
}
