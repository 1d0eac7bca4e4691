//! The result of an audit, and its account in words.

use super::{
    entries::Entry,
    judge::{Judgement, Status, Tolerance},
    slips::Slip,
};
use crate::{Decimal, Error, Extraction, Result, wording::counted};
use std::{collections::BTreeMap, fmt};

const WORST_SHOWN: usize = 10;

/// The result of [`Extraction::audit`]. It prints as a summary with the worst rows.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Audit {
    /// One for each entry, in their order.
    pub rows: Vec<Judgement>,
    /// Usual mistakes that would explain the failures.
    pub slips: Vec<Slip>,
    /// What the values were held to.
    pub tolerance: Tolerance,
    /// As [`Certified::assumes_hypotheses`](crate::Certified::assumes_hypotheses).
    pub assumes_hypotheses: bool,
    is_own: bool,
}

impl Audit {
    pub(super) fn new(
        extraction: &Extraction,
        slips: Vec<Slip>,
        rows: Vec<Judgement>,
        tolerance: &Tolerance,
        is_own: bool,
    ) -> Result<Self> {
        let first =
            rows.first().ok_or_else(|| Error::argument("audit", "has no value to check"))?;
        let assumes_hypotheses = extraction.certified(&first.entry.q2, 1)?.assumes_hypotheses();
        Ok(Self { rows, slips, tolerance: tolerance.clone(), assumes_hypotheses, is_own })
    }

    /// Whether no value fails or is undecided.
    pub fn passed(&self) -> bool {
        self.count(Status::Fail) + self.count(Status::Undecided) == 0
    }

    /// How many rows have this status.
    pub fn count(&self, status: Status) -> usize {
        self.rows.iter().filter(|row| row.status == status).count()
    }

    /// The ten rows that use most of their tolerance, failures first.
    pub fn worst(&self) -> Vec<&Judgement> {
        let mut worst: Vec<&Judgement> = self.rows.iter().collect();
        let fails = |row: &Judgement| row.status == Status::Fail;
        worst.sort_by(|a, b| fails(b).cmp(&fails(a)).then(b.excess.total_cmp(&a.excess)));
        worst.truncate(WORST_SHOWN);
        worst
    }

    /// The least and the median number of correct digits, but for rows flagged as inaccurate.
    pub fn digits(&self) -> [f64; 2] {
        let unflagged = self.rows.iter().filter(|row| row.status != Status::Inaccurate);
        let mut digits: Vec<f64> = unflagged.map(|row| row.digits).collect();
        digits.sort_by(f64::total_cmp);
        [0, digits.len() / 2].map(|index| digits.get(index).copied().unwrap_or(0.0))
    }

    /// The ranges of x and Q² that hold the failures, their count in each decade of both, and the
    /// range of their ratios. None if nothing fails.
    pub fn whereabouts(&self) -> Option<String> {
        let failed = || self.rows.iter().filter(|row| row.status == Status::Fail);
        let along = |name: &str, of: fn(&Entry) -> &Decimal| {
            let mut decades: BTreeMap<i32, [usize; 2]> = BTreeMap::new();
            for row in &self.rows {
                let decade = of(&row.entry).to_f64().log10().floor() as i32;
                let [failed, all] = decades.entry(decade).or_default();
                (*failed, *all) = (*failed + usize::from(row.status == Status::Fail), *all + 1);
            }
            let share =
                |(decade, [failed, all]): (_, [_; 2])| format!("{failed}/{all} from 1e{decade}");
            let decades: Vec<String> = decades.into_iter().map(share).collect();
            let values = || failed().map(|row| of(&row.entry));
            Some((
                format!("{} <= {name} <= {}", values().min()?, values().max()?),
                format!("By decade of {name}: {}.", decades.join(", ")),
            ))
        };
        let (x, q2) = (along("x", |entry| &entry.x)?, along("Q²", |entry| &entry.q2)?);
        let mut text = format!("The failures lie in {} and {}.\n{}\n{}", x.0, q2.0, x.1, q2.1);
        let ratios = || failed().map(|row| row.ratio).filter(|ratio| ratio.is_finite());
        if let Some((lo, hi)) = ratios().reduce(f64::min).zip(ratios().reduce(f64::max)) {
            text +=
                &format!("\nTheir ratios to the truth run from {} to {}.", ratio(lo), ratio(hi));
        }
        Some(text)
    }
}

/// With enough places to show three digits of its distance from 1.
fn ratio(value: f64) -> String {
    match value.abs() {
        1e-2..1e4 => {
            let places = (2.0 - (value - 1.0).abs().log10().floor()).clamp(4.0, 15.0);
            format!("{value:.*}", places as usize)
        }
        _ => number(value, 4),
    }
}

fn number(value: f64, places: usize) -> String {
    if value.is_finite() { format!("{value:.places$e}") } else { "-".into() }
}

fn table(f: &mut fmt::Formatter<'_>, rows: &[&Judgement]) -> fmt::Result {
    let header =
        ["line", "x", "q2", "quantity", "value", "reference", "error", "digits", "status", "ratio"];
    let cells = |row: &&Judgement| {
        let entry = &row.entry;
        [
            entry.line.to_string(),
            entry.x.to_string(),
            entry.q2.to_string(),
            entry.quantity.to_string(),
            entry.text.replace(char::is_control, "\u{fffd}"),
            format!("{:?}", row.reference),
            number(row.error, 1),
            format!("{:.1}", row.digits),
            row.status.to_string(),
            ratio(row.ratio),
        ]
    };
    let lines: Vec<_> =
        [header.map(String::from)].into_iter().chain(rows.iter().map(cells)).collect();
    for line in &lines {
        writeln!(f)?;
        for (column, cell) in line.iter().enumerate() {
            let widest = lines.iter().map(|line| line[column].chars().count()).max();
            write!(f, "{cell:>0$}", widest.unwrap_or(0) + 2)?;
        }
    }
    Ok(())
}

impl fmt::Display for Audit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [passed, failed, undecided, inaccurate] =
            [Status::Pass, Status::Fail, Status::Undecided, Status::Inaccurate]
                .map(|status| self.count(status));
        let (values, tolerance) = (counted(self.rows.len(), "value"), &self.tolerance);
        writeln!(
            f,
            "{values}: {passed} pass, {failed} fail, {undecided} undecided, within {tolerance}."
        )?;
        if inaccurate > 0 {
            writeln!(
                f,
                "The other {inaccurate} miss that, and the fast path flags them as inaccurate."
            )?;
        }
        if inaccurate < self.rows.len() {
            let [least, median] = self.digits();
            let scale = if self.is_own { ", of max(1, |truth|)" } else { "" };
            writeln!(f, "Digits proved correct{scale}: at least {least:.1}, median {median:.1}.")?;
        }
        self.whereabouts().iter().try_for_each(|text| writeln!(f, "{text}"))?;
        for slip in &self.slips {
            writeln!(f, "The failures match a usual slip: {}.", slip.description)?;
        }
        write!(f, "\nThe worst:")?;
        table(f, &self.worst())
    }
}
