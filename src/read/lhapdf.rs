//! LHAPDF's lhagrid1: a set's folder, its `.info` file, or one member.

use super::{
    fortran,
    grid::short_of_one,
    layout::Line,
    partons::{GLUON, PdfBlock, PdfTable},
    set_info::SetInfo,
    text::{self, read_text},
};
use crate::{Error, Result};
use std::path::{Path, PathBuf};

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
    if path.is_dir() || path.extension().is_some_and(|own| own.eq_ignore_ascii_case("info")) {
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
    let mut info = SetInfo::default();
    if info_path.is_file() {
        info.add(&read_text(&info_path)?, &info_path)?;
    }

    let lines: Vec<Line> = (1..).zip(text.lines()).collect();
    let mut sections = lines.split(|(_, line)| line.trim() == "---");
    let header: Vec<&str> =
        sections.next().unwrap_or_default().iter().map(|(_, line)| *line).collect();
    let is_content =
        |(_, line): &&Line| !line.trim().is_empty() && !line.trim_start().starts_with('#');
    let mut sections: Vec<Vec<_>> =
        sections.map(|section| section.iter().filter(is_content).collect()).collect();
    if sections.pop().is_none_or(|rest| !rest.is_empty()) || sections.is_empty() {
        return Err(Error::file(
            path,
            Some(lines.len()),
            "the last block does not end in '---'; the file is cut short",
        ));
    }
    info.add(&header.join("\n"), path)?;
    if let Some(format) = info.word("Format").filter(|format| format != "lhagrid1") {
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

    let mut blocks: Vec<PdfBlock> = Vec::new();
    for section in &sections {
        let next = blocks_in(section, path)?;
        if blocks.last().is_some_and(|last| (next[0].q2[0] / last.upper_limit - 1.0).abs() > 0.02) {
            return Err(Error::file(
                path,
                Some(section[1].0),
                "a block must start at the Q where the one before ends",
            ));
        }
        blocks.extend(next);
    }
    let thresholds = info.thresholds(&blocks);
    let blocks: Vec<PdfBlock> =
        blocks.into_iter().flat_map(|block| block.split_at_thresholds(&thresholds)).collect();
    let top = blocks[blocks.len() - 1].upper_limit.sqrt();
    if let Some(stated) = info.number("QMax").filter(|&stated| top < 0.5 * stated) {
        return Err(Error::file(
            path,
            Some(lines.len()),
            format!("the grid ends at Q = {top:.4} and QMax is {stated}; the file is cut short"),
        ));
    }

    let mut warnings: Vec<String> = short_of_one(&blocks[0].x, path).into_iter().collect();
    let (coupling, assumed) = info.coupling(name, &thresholds, &blocks);
    warnings.extend(assumed);
    let order = info.order(name);
    Ok(PdfTable { name: name.to_owned(), blocks, coupling, order, warnings })
}

fn blocks_in(section: &[&Line], path: &Path) -> Result<Vec<PdfBlock>> {
    let parse = |(line, text): &&Line| {
        fortran::numbers(text).map_err(|problem| Error::file(path, Some(*line), problem))
    };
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
