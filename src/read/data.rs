//! Measurements of the proton's F2, from any of the formats that hold them.

use super::{
    Format, Measurement, ReadOptions, Role, Sheet, Subject, Verdict, detect, error_sum::Errors,
    hepdata, limits, located, options::matches, plain, sheet::row_judge, shown,
    subject::with_advice, unused::Unused, xfitter,
};
use crate::{Error, Remedy, Result, wording::counted};
use std::{
    collections::{HashMap, HashSet},
    path::Path,
    sync::Arc,
};

/// What HERA's tables hold where F2 was not extracted.
const PLACEHOLDER: f64 = 9.99;
/// The reasons for leaving rows out that are told one by one.
const MAX_REASONS: usize = 30;
/// In GeV.
const PROTON_MASS: f64 = 0.938272;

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
        let path = path.as_ref();
        let (format, text) = detect(path)?;
        options.check()?;
        let files;
        let sheets = match format {
            Format::Table => vec![plain::sheet(&text, path, options)?],
            Format::Xfitter => vec![xfitter::sheet(&text, path, options)?],
            Format::Hepdata => {
                files = hepdata::files(text, path)?;
                hepdata::Record::of(&files)?.sheets
            }
            Format::Model | Format::Lhapdf | Format::Cteq => {
                let problem =
                    format!("holds a model or a PDF set, not measurements; {}", Remedy::Source);
                return Err(Error::file(path, None, problem));
            }
        };
        let mut data = Reading::of(sheets, path, options)?;
        if format != Format::Table
            && (options.columns.is_some() || options.percent && format != Format::Xfitter)
        {
            let idle = "describes its own columns, so the names and units given do not apply to it";
            data.warnings.push(located(path, None, idle));
        }
        Ok(data)
    }
}

/// s - M², by which Q² = x y (s - M²). The user's energy goes before the file's.
fn reach(subject: &Subject, options: &ReadOptions) -> Option<f64> {
    let of = |sqrt_s: Option<f64>, beam_energy: Option<f64>| {
        let at_rest = beam_energy.map(|energy| 2.0 * PROTON_MASS * energy);
        sqrt_s.map(|sqrt_s| sqrt_s * sqrt_s - PROTON_MASS * PROTON_MASS).or(at_rest)
    };
    let own = of(subject.sqrt_s, subject.beam_energy).filter(|_| !subject.is_averaged);
    of(options.sqrt_s, options.beam_energy).or(own)
}

/// The work on one file or record.
struct Reading<'a> {
    path: Arc<Path>,
    options: &'a ReadOptions,
    data: Data,
    /// What was done with some rows, why, and with how many.
    tallies: Vec<(&'static str, String, usize)>,
    has_several: bool,
    /// The x and Q² of earlier sheets' F2, and whether it was an average over beam energies.
    seen: HashMap<[u64; 2], bool>,
    repeats: usize,
    /// The names of all errors so far.
    sources: HashSet<String>,
}

impl<'a> Reading<'a> {
    fn of(mut sheets: Vec<Sheet>, path: &Path, options: &'a ReadOptions) -> Result<Data> {
        let mut reading = Self {
            path: path.into(),
            options,
            data: Data::default(),
            tallies: Vec::new(),
            has_several: sheets.len() > 1,
            seen: HashMap::new(),
            repeats: 0,
            sources: HashSet::new(),
        };
        // A record may hold the same measurements in several forms, of which only the best is taken.
        let form = |subject: &Subject| {
            let is_refused = matches!(subject.verdict(options), Verdict::Refused(_));
            let (is_other, r) = (subject.observable != Some(options.wanted()), &subject.assumed_r);
            (is_refused, is_other, r.as_deref() == Some("0"), r.clone())
        };
        sheets.sort_by_cached_key(|sheet| (form(&sheet.subject), !sheet.subject.is_averaged));
        let best = sheets.first().map(|sheet| form(&sheet.subject));
        let mut unmatched: Vec<&String> = options.correlated.iter().flatten().collect();
        for sheet in sheets {
            let columns = &sheet.header.columns;
            let names = || sheet.errors.iter().flat_map(|it| [&it.source, &columns[it.index].name]);
            unmatched.retain(|pattern| !names().any(|name| matches(pattern, name)));
            if let Verdict::Refused(reason) = sheet.subject.verdict(options) {
                reading.tally("left out", &reason, sheet.rows.len());
            } else if Some(form(&sheet.subject)) != best {
                let name = shown(&columns[sheet.value].name);
                let reason = format!("of {name}, as the measurements are taken in another form");
                reading.tally("left out", &reason, sheet.rows.len());
            } else {
                reading.add(sheet)?;
            }
        }
        for name in unmatched {
            let told = format!("has no error {} to correlate", shown(name));
            reading.data.warnings.push(located(path, None, told));
        }
        reading.finish()
    }

    fn tally(&mut self, done: &'static str, reason: &str, rows: usize) {
        let is_new = self.tallies.iter().all(|(_, known, _)| known != reason);
        let is_full = is_new && self.tallies.len() >= MAX_REASONS;
        let reason = if is_full { "for other such reasons" } else { reason };
        match self.tallies.iter_mut().find(|(own, known, _)| *own == done && known == reason) {
            Some((.., count)) => *count += rows,
            None => self.tallies.push((done, reason.to_owned(), rows)),
        }
    }

    fn note(&mut self, text: &str) {
        let note = located(&self.path, None, text);
        if !self.data.notes.contains(&note) {
            self.data.notes.push(note);
        }
    }

    fn add(&mut self, sheet: Sheet) -> Result<()> {
        let Sheet { header, subject, value, errors, rows, mut warnings, note } = sheet;
        let (options, first) = (self.options, self.data.points.len());
        // A fit holds the shift of every point by every source.
        self.sources.extend(errors.iter().map(|error| error.source.clone()));
        let width = header.columns.len().max(self.sources.len());
        limits::check_table(first + rows.len(), width, &self.path)?;
        self.data.points.reserve(rows.len());

        let (at, value) = (header.kinematics()?, header.field(value)?);
        let is_f2 = subject.observable == Some(Role::F2);
        let y_column = if is_f2 { None } else { header.find(Role::Y)? };
        let mut unused = Unused::new(&header, value.index, &errors);
        let needs_errors = !(errors.is_empty() && options.awaits_covariance);
        let mut errors = needs_errors.then(|| Errors::new(&header, errors, value)).transpose()?;
        let mut judge = row_judge(&header, &subject, options);
        let file: Arc<Path> = header.path.as_path().into();
        let key = |x: f64, q2: f64| [x.to_bits(), q2.to_bits()];
        for row in rows {
            let row = row?;
            let (own, verdict) = &*judge(&row);
            if let Verdict::Refused(reason) = verdict {
                self.tally("left out", reason, 1);
                continue;
            } else if row.cell(value.index) == "-" {
                self.tally("left out", "with no value", 1);
                continue;
            }
            let ((x, q2), f2) = (header.point(&row, &at)?, header.number(&row, value)?);
            let earlier = self.seen.get(&key(x, q2)).copied();
            if f2 == PLACEHOLDER {
                self.tally("left out", "whose F2 is the placeholder 9.990", 1);
                continue;
            } else if earlier == Some(true) && !subject.is_averaged {
                let reason = "at one beam energy, whose average over the energies is taken";
                self.tally("left out", reason, 1);
                continue;
            } else if let Verdict::Accepted(reason) = verdict {
                self.tally("accepted", reason, 1);
            }
            self.repeats += usize::from(earlier.is_some());
            errors.iter_mut().try_for_each(|errors| errors.push(&row, f2))?;
            unused.see(&row, f2);
            let y = match y_column {
                Some(field) => Some(header.number(&row, field)?),
                None => reach(own, options).filter(|_| !is_f2).map(|reach| q2 / (x * reach)),
            };
            let (origin, data_set) = (Some((file.clone(), row.line)), Some(self.path.clone()));
            let point = Measurement::new(x, q2, f2, 0.0);
            self.data.points.push(Measurement { origin, data_set, y, ..point });
        }
        let points = &mut self.data.points[first..];
        let doubtful = header.listed(unused.doubtful());
        let line_of = |point: &Measurement| point.origin.as_ref().map(|(_, line)| *line);
        let uses_r = options.r.is_some() || options.keep_cross_sections;
        if points.is_empty() {
            return Ok(());
        } else if !is_f2 && !uses_r {
            let problem = "holds reduced cross sections, not F2; to convert them";
            return Err(header.refuse(None, format!("{problem}, {}", Remedy::Ratio)));
        } else if let Some(point) = points.iter().find(|point| !is_f2 && point.y.is_none()) {
            let problem = "a cross section needs y, and no column or energy in GeV gives it";
            return Err(header.refuse(line_of(point), format!("{problem}; {}", Remedy::Energy)));
        } else if !doubtful.is_empty() {
            return Err(header.refuse_names(format!(
                "the columns {doubtful} are not understood, and may be errors or the values, unless they are skipped with '-'"
            )));
        }
        let taken = match errors {
            Some(errors) => errors.apply(points, options, &mut warnings)?,
            None => {
                // It stands in for the matrix, and shows by how much R then scales each point.
                points.iter_mut().for_each(|point| point.error = 1.0);
                "no column is an error".into()
            }
        };
        let derives_y = !is_f2 && y_column.is_none();
        let how = "y is worked out as Q²/(x (s - M²)), and a beam hits a proton at rest";
        for point in points {
            let told = |problem| if derives_y { format!("{problem} ({how})") } else { problem };
            point.check().map_err(|problem| header.refuse(line_of(point), told(problem)))?;
            if is_f2 && self.has_several {
                self.seen.entry(key(point.x, point.q2)).or_insert(subject.is_averaged);
            }
        }
        self.note(&taken);
        if let Some(r) = &subject.assumed_r {
            self.note(&format!("took the F2 that was extracted with R = {r}"));
        }
        if is_f2 && uses_r {
            self.note("holds F2, so R is not used");
        }
        if derives_y {
            self.note(how);
        } else if options.sqrt_s.or(options.beam_energy).is_some() {
            self.note("needs no energy, so the one given is not used");
        }
        let names = header.listed(unused.columns.into_iter());
        match format!("did not use the columns {names}") {
            _ if names.is_empty() => {}
            text if header.is_declared => self.note(&text),
            text => warnings.push(located(&file, None, text)),
        }
        self.data.notes.extend(note);
        self.data.warnings.extend(warnings);
        Ok(())
    }

    fn finish(self) -> Result<Data> {
        let Self { mut data, path, options, tallies, .. } = self;
        let tell = |(done, reason, rows)| format!("{done} {} {reason}", counted(rows, "row"));
        let mut told: Vec<String> = tallies.into_iter().map(tell).collect();
        if data.points.is_empty() {
            told.insert(0, "holds no F2 of the proton".into());
            return Err(Error::file(&path, None, with_advice(told.join("; "))));
        }
        let converts = !options.keep_cross_sections && data.points[0].y.is_some();
        if let Some(r) = options.r.filter(|_| converts) {
            data.points.iter_mut().for_each(|point| point.convert(r));
            let how = format!("with R = {r}, for photon exchange alone");
            told.push(format!("turned reduced cross sections into F2 {how}"));
        }
        if self.repeats > 0 {
            let advice = "if they are the same measurements, name only the tables to fit";
            let count = counted(self.repeats, "point");
            told.push(format!("another table has the x and Q² of {count}; {advice}"));
        }
        data.warnings.splice(..0, told.iter().map(|text| located(&path, None, text)));
        Ok(data)
    }
}
