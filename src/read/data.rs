//! Measurements of the proton's F2, from any of the formats that hold them.

use super::{
    column::Role,
    error_sum::Errors,
    format::{Format, detect},
    hepdata,
    measurement::Measurement,
    options::{ReadOptions, matches},
    plain,
    sheet::{RowFilter, Sheet},
    text::shown,
    xfitter,
};
use crate::{Error, Remedy, Result, wording::counted};
use std::{collections::HashMap, path::Path, sync::Arc};

/// What HERA's tables hold where F2 was not extracted.
const PLACEHOLDER: f64 = 9.99;
/// The reasons for leaving rows out that are told one by one.
const MAX_REASONS: usize = 30;

/// The proton's F2 in a file.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Data {
    /// The measurements, in the file's order.
    pub points: Vec<Measurement>,
    /// What was left out, converted or doubted.
    pub warnings: Vec<String>,
    /// Which columns were taken as what, and which titles and options were not needed.
    pub notes: Vec<String>,
}

impl Data {
    /// Reads a plain table, a HERA or xFitter file, a HEPData table, or a HEPData record's folder.
    ///
    /// # Errors
    /// If the file is damaged or ambiguous, or holds no F2 of the proton.
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        let (format, text) = detect(path.as_ref())?;
        Self::parse(format, &text, path.as_ref(), options)
    }

    pub(super) fn parse(
        format: Format,
        text: &str,
        path: &Path,
        options: &ReadOptions,
    ) -> Result<Self> {
        if let Some(r) = options.r.filter(|r| !(0.0..=100.0).contains(r)) {
            return Err(Error::argument(format!("R = {r}"), "must lie between 0 and 100"));
        }
        let mut sheets = match format {
            Format::Table => vec![plain::sheet(text, path, options)?],
            Format::Xfitter => vec![xfitter::sheet(text, path, options)?],
            Format::HepdataYaml | Format::HepdataCsv | Format::HepdataRecord => {
                hepdata::sheets(format, text, path)?
            }
            Format::Model | Format::Lhapdf | Format::Cteq => {
                let problem =
                    format!("holds a model or a PDF set, not measurements; {}", Remedy::Source);
                return Err(Error::file(path, None, problem));
            }
        };
        let mut reading = Reading {
            path: path.into(),
            options,
            data: Self::default(),
            left_out: Vec::new(),
            seen: HashMap::new(),
            repeats: 0,
            has_several: sheets.len() > 1,
        };
        // A record may hold the same measurements in several forms, of which only the best is taken.
        let wanted = if options.keep_cross_sections { Role::CrossSection } else { Role::F2 };
        let form = |sheet: &Sheet| (sheet.subject.observable, sheet.subject.assumed_r.clone());
        sheets.sort_by_cached_key(|sheet| {
            let (observable, r) = form(sheet);
            let is_foreign = sheet.subject.objection().is_some();
            (
                is_foreign,
                observable != Some(wanted),
                r.as_deref() == Some("0"),
                r,
                !sheet.subject.is_averaged,
            )
        });
        let best = sheets.first().map(form);
        let named = |pattern: &&String| {
            let columns = || {
                sheets.iter().flat_map(|sheet| {
                    sheet.errors.iter().map(|error| (error, &sheet.header.columns[error.index]))
                })
            };
            columns().any(|(error, column)| {
                matches(pattern, &error.source) || matches(pattern, &column.name)
            })
        };
        let unmatched: Vec<&String> =
            options.correlated.iter().flatten().filter(|pattern| !named(pattern)).collect();
        for sheet in sheets {
            let is_lesser = || {
                let name = shown(&sheet.header.columns[sheet.value].name);
                (Some(form(&sheet)) != best)
                    .then(|| format!("of {name}, as the measurements are taken in another form"))
            };
            match sheet.subject.objection().or_else(is_lesser) {
                Some(reason) => reading.leave_out(&reason, sheet.rows.count()),
                None => reading.add(sheet)?,
            }
        }
        let mut data = reading.finish()?;
        let name = path.display();
        if format != Format::Table
            && (options.columns.is_some() || options.percent && format != Format::Xfitter)
        {
            data.warnings.push(format!(
                "{name}: describes its own columns, so the names and units given do not apply to it"
            ));
        }
        data.warnings.extend(
            unmatched
                .iter()
                .map(|pattern| format!("{name}: has no error {} to correlate", shown(pattern))),
        );
        Ok(data)
    }
}

/// The work on one file or record.
struct Reading<'a> {
    path: Arc<Path>,
    options: &'a ReadOptions,
    data: Data,
    /// Each reason for leaving rows out, and how many.
    left_out: Vec<(String, usize)>,
    has_several: bool,
    /// The x and Q² of earlier sheets' F2, and whether it was an average over beam energies.
    seen: HashMap<[u64; 2], bool>,
    repeats: usize,
}

impl Reading<'_> {
    fn leave_out(&mut self, reason: &str, rows: usize) {
        let is_new = self.left_out.iter().all(|(known, _)| known != reason);
        let reason = if is_new && self.left_out.len() >= MAX_REASONS {
            "for other such reasons"
        } else {
            reason
        };
        match self.left_out.iter_mut().find(|(known, _)| known == reason) {
            Some((_, count)) => *count += rows,
            None => self.left_out.push((reason.to_owned(), rows)),
        }
    }

    fn note(&mut self, text: &str) {
        let note = format!("{}: {text}", self.path.display());
        if !self.data.notes.contains(&note) {
            self.data.notes.push(note);
        }
    }

    fn add(&mut self, sheet: Sheet) -> Result<()> {
        let Sheet { header, subject, value, errors, rows, mut warnings, notes } = sheet;
        let (at, value) = (header.kinematics()?, header.field(value)?);
        let is_f2 = subject.observable == Some(Role::F2);
        let y = if is_f2 { None } else { header.find(Role::Y)? };
        let is_unused = |index: &usize| {
            let role = header.columns[*index].role;
            (role == Role::Unknown || role.is_observable())
                && *index != value.index
                && errors.iter().all(|error| error.index != *index)
        };
        let unused = header.listed((0..header.columns.len()).filter(is_unused));
        let mut errors = Errors::new(&header, errors, value)?;
        let (file, mut filter): (Arc<Path>, _) =
            (header.path.as_path().into(), RowFilter::new(&header, &subject));
        let key = |x: f64, q2: f64| [x.to_bits(), q2.to_bits()];
        let first = self.data.points.len();
        for row in rows {
            let row = row?;
            let is_missing = row.cell(value.index) == "-";
            if let Some(reason) = filter.objection(&row).or(is_missing.then_some("with no value")) {
                self.leave_out(reason, 1);
                continue;
            }
            let ((x, q2), f2) = (header.point(&row, &at)?, header.number(&row, value)?);
            let earlier = self.seen.get(&key(x, q2)).copied();
            if f2 == PLACEHOLDER {
                self.leave_out("whose F2 is the placeholder 9.990", 1);
            } else if earlier == Some(true) && !subject.is_averaged {
                self.leave_out("at one beam energy, whose average over the energies is taken", 1);
            } else {
                self.repeats += usize::from(earlier.is_some());
                errors.push(&row, f2)?;
                self.data.points.push(Measurement {
                    origin: Some((file.clone(), row.line)),
                    data_set: Some(self.path.clone()),
                    y: y.map(|field| header.number(&row, field)).transpose()?,
                    ..Measurement::new(x, q2, f2, 0.0)
                });
            }
        }
        let points = &mut self.data.points[first..];
        if points.is_empty() {
            return Ok(());
        } else if !is_f2 && self.options.r.is_none() && !self.options.keep_cross_sections {
            return Err(header.refuse(
                None,
                format!("holds reduced cross sections, not F2; to convert them, {}", Remedy::Ratio),
            ));
        } else if !is_f2 && y.is_none() {
            return Err(header.lacks("y, which a cross section needs"));
        }
        let taken = errors.apply(points, self.options, &mut warnings)?;
        for point in points {
            let line = point.origin.as_ref().map(|(_, line)| *line);
            point.check().map_err(|problem| header.refuse(line, problem))?;
            if is_f2 && self.has_several {
                self.seen.entry(key(point.x, point.q2)).or_insert(subject.is_averaged);
            }
        }
        self.note(&taken);
        if let Some(r) = subject.assumed_r {
            self.note(&format!("took the F2 that was extracted with R = {r}"));
        }
        if is_f2 && (self.options.r.is_some() || self.options.keep_cross_sections) {
            self.note("holds F2, so R is not used");
        }
        // In a plain table, such a column may be an error by an unusual name.
        match &*unused {
            "" => {}
            names if header.is_declared => self.note(&format!("did not use the columns {names}")),
            names => warnings.push(format!("{}: did not use the columns {names}", file.display())),
        }
        self.data.notes.extend(notes);
        self.data.warnings.extend(warnings);
        Ok(())
    }

    fn finish(self) -> Result<Data> {
        let Self { mut data, path, options, .. } = self;
        let mut told: Vec<String> = self
            .left_out
            .iter()
            .map(|(reason, rows)| format!("left out {} {reason}", counted(*rows, "row")))
            .collect();
        if data.points.is_empty() {
            told.insert(0, "holds no F2 of the proton".into());
            return Err(Error::file(&path, None, told.join("; ")));
        }
        if let Some(r) =
            options.r.filter(|_| !options.keep_cross_sections && data.points[0].y.is_some())
        {
            data.points.iter_mut().for_each(|point| point.convert(r));
            told.push(format!(
                "turned reduced cross sections into F2 with R = {r}, for photon exchange alone"
            ));
        }
        if self.repeats > 0 {
            told.push(format!(
                "another table has the x and Q² of {}; if they are the same measurements, name only the tables to fit",
                counted(self.repeats, "point")
            ));
        }
        data.warnings.splice(..0, told.iter().map(|text| format!("{}: {text}", path.display())));
        Ok(data)
    }
}
