//! One block of `gluon`'s rows: a run of x at one Q².

use super::Arguments;
use crate::output::{Cell, Format, Rows};
use f2gluon::{Certified, Decimal, Enclosure, Extraction, Flags, Quantity, Result, Slice};
use indicatif::ProgressBar;
use std::ops::Range;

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

        let is_start = scale == 0 && indices.start == 0;
        let mut block =
            Block { text: if is_start { rows.header() } else { String::new() }, counts: [0; 3] };
        block.text.reserve(120 * x.len());
        let mut named = (Flags::default(), String::new());
        for (i, index) in indices.enumerate() {
            let enclosures =
                certified.as_mut().map(|path| self.enclosures(path, index)).transpose()?;
            let mut flags = flags[i];
            if let Some(enclosures) = &enclosures {
                (flags.extrapolated, flags.negative) =
                    (slice.is_extrapolated(x[i]), enclosures[2].bounds()[1] < 0.0);
            }
            if flags != named.0 {
                // Scripts compare this column, and can read G's sign themselves.
                let mut shown = flags;
                shown.negative &= rows.format == Format::Table;
                named = (flags, shown.to_string());
            }

            let mut cells = smallvec::SmallVec::<[Cell; 17]>::new();
            cells.push(Cell::Number(&text[i]));
            cells.push(Cell::Number(&q2_text));
            fast.iter().for_each(|values| cells.push(Cell::Float(values[i], 10)));
            if let Some(enclosures) = &enclosures {
                cells.extend(enclosures.iter().map(|enclosure| Cell::Number(enclosure.value())));
                cells.extend(
                    enclosures[1..].iter().map(|enclosure| Cell::Number(enclosure.radius())),
                );
            }
            errors.iter().for_each(|errors| cells.push(Cell::Float(errors[i], 3)));
            cells.push(Cell::Text(&named.1));
            if let Some((cal_f2, charges, flavours)) = &details {
                cells.extend(
                    [slice.alpha_s(), cal_f2[i], *charges, *flavours]
                        .map(|value| Cell::Float(value, 10)),
                );
            }
            rows.push(&mut block.text, &cells, is_start && i == 0);
            for (count, is_set) in
                block.counts.iter_mut().zip([flags.extrapolated, flags.inaccurate, flags.negative])
            {
                *count += usize::from(is_set);
            }
        }
        bar.inc((fast.len() * x.len()) as u64);
        Ok(block)
    }
}
