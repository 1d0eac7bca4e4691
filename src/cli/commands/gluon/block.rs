//! One block of `gluon`'s rows: a run of x at one Q².

use super::Arguments;
use crate::cli::output::{Cell, Column, Format, Rows};
use f2gluon::{Certified, Decimal, Enclosure, Extraction, Flags, Quantity, Result, Slice};
use indicatif::ProgressBar;
use std::{iter::repeat_n, ops::Range};

/// A run of the list of x.
#[derive(Default)]
struct Points {
    indices: Range<usize>,
    x: Vec<f64>,
    v: Vec<f64>,
    text: Vec<String>,
}

/// What a thread keeps from one block to the next.
#[derive(Default)]
pub struct Kept {
    points: Points,
    scale: Option<(usize, Decimal, Slice, Option<Certified>)>,
}

pub struct Block {
    pub text: String,
    /// How many rows are extrapolated, may be inaccurate, and have a negative G.
    pub counts: [usize; 3],
}

pub struct Work<'a> {
    pub arguments: &'a Arguments,
    pub extraction: &'a Extraction,
    pub rows: &'a Rows,
    /// F2, H3, G, and any others.
    pub quantities: &'a [Quantity],
    /// It counts values.
    pub bar: &'a ProgressBar,
}

impl Work<'_> {
    fn points(&self, indices: Range<usize>) -> Result<Points> {
        let (list, mut points) =
            (&self.arguments.x, Points { indices: indices.clone(), ..Points::default() });
        for index in indices {
            let (x, v, text) = match list.value(index) {
                Err(x) if x < 0.9 => (x, -x.ln(), zmij::Buffer::new().format(x).to_owned()),
                // Near 1, the decimal and its nearest double differ in 1 - x.
                _ => list.exact(index).map(|x| (x.to_f64(), x.ln_inverse(), x.to_string()))?,
            };
            points.x.push(x);
            points.v.push(v);
            points.text.push(text);
        }
        Ok(points)
    }

    fn enclosures(&self, path: &mut Certified, index: usize) -> Result<Vec<Enclosure>> {
        let x = self.arguments.x.exact(index)?;
        self.quantities
            .iter()
            .map(|&quantity| path.enclose(quantity, &x).inspect(|_| self.bar.inc(1)))
            .collect()
    }

    pub fn block(&self, kept: &mut Kept, scale: usize, indices: Range<usize>) -> Result<Block> {
        let Self { arguments, extraction, rows, quantities, bar } = self;
        if kept.points.indices != indices {
            kept.points = self.points(indices.clone())?;
        }
        let (_, q2, slice, certified) = match kept.scale.take().filter(|known| known.0 == scale) {
            Some(known) => kept.scale.insert(known),
            None => {
                let q2 = arguments.q2.exact(scale)?;
                let certified =
                    arguments.digits.map(|digits| extraction.certified(&q2, digits)).transpose()?;
                kept.scale.insert((scale, q2.clone(), extraction.at_exactly(&q2)?, certified))
            }
        };
        let (Points { x, v, text, .. }, q2_text) = (&kept.points, q2.to_string());
        let fast = quantities
            .iter()
            .filter(|_| certified.is_none())
            .map(|&quantity| slice.values(quantity, v));
        let (fast, errors) = (fast.collect::<Result<Vec<_>>>()?, slice.errors(Quantity::Gluon, v)?);
        let details = match arguments.details {
            true => Some((
                slice.values(Quantity::CalF2, v)?,
                slice.effective_charge_sum(),
                slice.scheme().effective_flavours(q2.to_f64())?,
            )),
            false => None,
        };

        let mut flags = vec![Flags::default(); x.len()];
        for (&quantity, values) in quantities.iter().zip(&fast).skip(1) {
            slice.add_flags(quantity, x, v, values, &mut flags)?;
        }

        let mut enclosures = Vec::new();
        if let Some(path) = certified {
            for ((index, flags), &x) in indices.clone().zip(&mut flags).zip(x) {
                let row = self.enclosures(path, index)?;
                flags.extrapolated = slice.is_extrapolated(x);
                flags.unvalidated = slice.has_unvalidated_masses();
                flags.negative = row[2].bounds()[1] < 0.0;
                enclosures.push(row);
            }
        }

        let (mut counts, mut names) = ([0; 3], Vec::new());
        for run in flags.chunk_by(Flags::eq) {
            let mut flags = run[0];
            let are_set = [flags.extrapolated, flags.inaccurate, flags.negative];
            counts = [0, 1, 2].map(|i| counts[i] + usize::from(are_set[i]) * run.len());
            // Scripts compare this column, and can read G's sign themselves.
            flags.negative &= rows.format == Format::Table;
            names.push((flags.to_string(), run.len()));
        }
        let mut flags = Vec::with_capacity(x.len());
        names.iter().for_each(|(name, count)| flags.extend(repeat_n(Cell::Text(name), *count)));

        let text: Vec<_> = text.iter().map(|text| Cell::Number(text)).collect();
        let enclosed = enclosed_columns(&enclosures);
        let mut columns = vec![Column::Cells(&text), Column::Constant(Cell::Number(&q2_text))];
        columns.extend(fast.iter().map(|values| Column::Floats(values, 10)));
        columns.extend(enclosed.iter().map(|cells| Column::Cells(cells)));
        columns.extend(errors.iter().map(|errors| Column::Floats(errors, 3)));
        columns.push(Column::Cells(&flags));
        if let Some((cal_f2, charges, flavours)) = &details {
            let [alpha_s, charges, flavours] = [slice.alpha_s(), *charges, *flavours]
                .map(|value| Column::Constant(Cell::Float(value, 10)));
            columns.extend([alpha_s, Column::Floats(cal_f2, 10), charges, flavours]);
        }

        let is_start = scale == 0 && indices.start == 0;
        let mut text = if is_start { rows.header() } else { String::new() };
        text.reserve(120 * x.len());
        rows.push_block(&mut text, &columns, x.len(), is_start);
        bar.inc((fast.len() * x.len()) as u64);
        Ok(Block { text, counts })
    }
}

/// The value of each quantity, and then the radius of each but F2.
fn enclosed_columns(rows: &[Vec<Enclosure>]) -> Vec<Vec<Cell<'_>>> {
    let quantities = 0..rows.first().map_or(0, Vec::len);
    let column = |i: usize, part: fn(&Enclosure) -> &str| {
        rows.iter().map(|row| Cell::Number(part(&row[i]))).collect()
    };
    let values = quantities.clone().map(|i| column(i, Enclosure::value));
    values.chain(quantities.skip(1).map(|i| column(i, Enclosure::radius))).collect()
}
