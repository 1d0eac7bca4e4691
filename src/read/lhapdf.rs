//! LHAPDF's lhagrid1: a set's folder, its `.info` file, or one member.

use super::{
    GLUON, Line, PdfBlock, PdfTable, fortran,
    grid::short_of_one,
    limits::{self, MAX_CELLS},
    set_info::SetInfo,
    text::{self, read_text},
};
use crate::{Error, Result};
use std::{
    collections::HashSet,
    path::{Path, PathBuf},
};

/// By the convention of the grids for the Electron-Ion Collider.
const FIRST_STRUCTURE_FUNCTION: i32 = 900;

/// The member that a folder or an `.info` file stands for: the central one.
fn central_member(path: &Path) -> Result<PathBuf> {
    if !path.is_dir() {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        return Ok(path.with_file_name(format!("{stem}_0000.dat")));
    }
    let mut central = text::files_in(path, &["dat"])?;
    central.retain(|file| file.to_string_lossy().ends_with("_0000.dat"));
    let problem = "a set's folder holds one central member, NAME_0000.dat; name the files instead";
    central.pop().filter(|_| central.is_empty()).ok_or_else(|| Error::file(path, None, problem))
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
    let numbered = stem.rsplit_once('_').filter(|(_, member)| member.parse::<u32>().is_ok());
    let name = numbered.map_or(&*stem, |(name, _)| name);
    let info_path = path.with_file_name(format!("{name}.info"));
    let mut info = SetInfo::default();
    if info_path.is_file() {
        info.add(&read_text(&info_path)?, &info_path)?;
    }

    let lines: Vec<Line> = (1..).zip(text.lines()).collect();
    let refuse = |line: Option<usize>, problem: &str| Err(Error::file(path, line, problem));
    let mut sections = lines.split(|(_, line)| line.trim() == "---");
    let header: Vec<&str> =
        sections.next().unwrap_or_default().iter().map(|(_, line)| *line).collect();
    let is_content =
        |(_, line): &&Line| !line.trim().is_empty() && !line.trim_start().starts_with('#');
    let mut sections: Vec<Vec<_>> =
        sections.map(|section| section.iter().filter(is_content).collect()).collect();
    if sections.pop().is_none_or(|rest| !rest.is_empty()) || sections.is_empty() {
        let problem = "the last block does not end in '---'; the file is cut short";
        return refuse(Some(lines.len()), problem);
    }
    info.add(&header.join("\n"), path)?;
    if let Some(format) = info.word("Format").filter(|format| format != "lhagrid1") {
        return refuse(None, &format!("the format is {format}, and only lhagrid1 is read"));
    }

    let (mut blocks, mut count) = (Vec::<PdfBlock>::new(), 0);
    for section in &sections {
        let next = blocks_in(section, &mut count, path)?;
        if blocks.last().is_some_and(|last| (next[0].q2[0] / last.upper_limit - 1.0).abs() > 0.02) {
            let problem = "a block must start at the Q where the one before ends";
            return refuse(Some(section[1].0), problem);
        }
        blocks.extend(next);
    }
    let thresholds = info.thresholds(&["Threshold", "M"], &blocks);
    let blocks: Vec<PdfBlock> =
        blocks.into_iter().flat_map(|block| block.split_at_thresholds(&thresholds)).collect();
    let top = blocks[blocks.len() - 1].upper_limit.sqrt();
    if let Some(stated) = info.number("QMax").filter(|&stated| top < 0.5 * stated) {
        let problem = format!("the grid ends at Q = {top:.4} and QMax is {stated}");
        return refuse(Some(lines.len()), &format!("{problem}; the file is cut short"));
    }

    let mut warnings: Vec<String> = short_of_one(&blocks[0].x, path).into_iter().collect();
    let coupling = info.coupling(name, &blocks, &mut warnings);
    let (order, subject) = (info.order(name), info.subject());
    let (name, description) = (name.to_owned(), info.description);
    Ok(PdfTable { name, description, subject, blocks, coupling, order, warnings })
}

/// As in LHAPDF, the first column of an id counts, and 21 before 0. The others get the id 0.
fn particle_ids(stated: &[f64]) -> Result<Vec<i32>, String> {
    let mut ids: Vec<i32> = stated.iter().map(|&id| id as i32).collect();
    let gluon = if ids.contains(&GLUON) { GLUON } else { 0 };
    let mut seen = HashSet::new();
    for id in &mut ids {
        let own = if *id == gluon { GLUON } else { *id };
        *id = if seen.insert(own) { own } else { 0 };
    }
    let problem = match [2, 1, GLUON].into_iter().find(|id| !seen.contains(id)) {
        None => return Ok(ids),
        Some(_) if ids.iter().all(|id| *id >= FIRST_STRUCTURE_FUNCTION) => {
            "the ids are those of structure functions, and only sets of partons are read; give F2 as a plain grid"
        }
        Some(GLUON) => "the set has no gluon, of id 21 or 0",
        Some(_) => "the set lacks u or d, of ids 2 and 1, and F2 is built from quarks",
    };
    Err(problem.into())
}

/// `count` is that of the set's values so far.
fn blocks_in(section: &[&Line], count: &mut usize, path: &Path) -> Result<Vec<PdfBlock>> {
    let parse = |(line, text): &&Line| {
        fortran::numbers(text).map_err(|problem| Error::file(path, Some(*line), problem))
    };
    let refuse = |at: usize, why: String| Error::file(path, section.get(at).map(|it| it.0), why);
    let [x, q, ids, rows @ ..] = section else {
        return Err(refuse(0, "a block starts with three lines: x, Q and particle ids".into()));
    };
    let (x, q) = (parse(x)?, parse(q)?);
    let ids = particle_ids(&parse(ids)?).map_err(|problem| refuse(2, problem))?;
    *count += rows.len() * ids.len();
    limits::check(*count, MAX_CELLS, "numbers", path)?;
    if rows.len() != x.len() * q.len() {
        let problem =
            format!("the block has {} rows for {} x {} knots", rows.len(), x.len(), q.len());
        return Err(refuse(section.len() - 1, problem));
    }
    let mut values = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        values.extend(parse(row)?);
        if values.len() != (index + 1) * ids.len() {
            let problem = format!("the row needs one value for each of {} particles", ids.len());
            return Err(refuse(index + 3, problem));
        }
    }
    PdfBlock::new(&x, &q, ids, &values).map_err(|problem| refuse(0, problem))
}
