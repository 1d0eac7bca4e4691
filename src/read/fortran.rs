//! Input as Fortran reads it: a list of numbers, and a namelist.

use super::{limits::MAX_COLUMNS, shown, text};
use std::collections::HashMap;

/// The numbers that run together in `cell`, as in 1.0E+01-7.7E+01, where a field left no blank.
pub fn separated(cell: &str) -> Vec<&str> {
    let bytes = cell.as_bytes();
    let starts_a_number = |&at: &usize| match bytes[..at] {
        [.., b'0'..=b'9' | b'.'] if b"+-".contains(&bytes[at]) => true,
        // An exponent has two digits.
        [.., b'e' | b'E' | b'd' | b'D', b'+' | b'-', b'0'..=b'9', b'0'..=b'9'] => {
            bytes[at].is_ascii_digit() || bytes[at] == b'.'
        }
        _ => false,
    };
    if cell.parse::<f64>().is_ok() {
        return vec![cell];
    }
    let inner = (1..cell.len()).filter(starts_a_number);
    let cuts: Vec<usize> = [0].into_iter().chain(inner).chain([cell.len()]).collect();
    let pieces: Vec<&str> = cuts.windows(2).map(|cut| &cell[cut[0]..cut[1]]).collect();
    let sound = |piece: &&str| piece.contains('.') && text::number(piece).is_some();
    if pieces.iter().all(sound) { pieces } else { vec![cell] }
}

/// The values on a line, with repeat counts expanded, up to a slash or a marked remark.
/// One that is left out between commas is empty.
pub fn values(line: &str) -> Vec<&str> {
    let line = line.split(['!', '#', '/']).next().unwrap_or_default().trim_end();
    let mut values = Vec::new();
    for field in line.trim_end_matches(',').split(',') {
        if field.trim().is_empty() {
            values.push("");
        }
        for word in field.split_whitespace() {
            let repeat = word.split_once('*').and_then(|(n, value)| Some((n.parse().ok()?, value)));
            match repeat.filter(|(count, _)| values.len().saturating_add(*count) <= MAX_COLUMNS) {
                Some((count, value)) => values.extend(std::iter::repeat_n(value, count)),
                None => values.extend(separated(word)),
            }
        }
    }
    values
}

/// The finite numbers that a line starts with; a remark in words may follow them.
pub fn numbers(line: &str) -> Result<Vec<f64>, String> {
    let is_word =
        |cell: &&str| cell.starts_with(char::is_alphabetic) && cell.parse::<f64>().is_err();
    let parse =
        |cell| text::number(cell).ok_or_else(|| format!("{} is not a finite number", shown(cell)));
    values(line).into_iter().take_while(|cell| !is_word(cell)).map(parse).collect()
}

/// Each key, in lower case, with its values. One that was not given is empty.
#[derive(Default)]
pub struct Namelist<'a>(HashMap<String, Vec<&'a str>>);

impl<'a> Namelist<'a> {
    pub fn get(&self, key: &str) -> &[&'a str] {
        self.0.get(key).map_or(&[], Vec::as_slice)
    }

    /// Reads from just after `&NAME`, and also returns what follows the closing `&End` or slash.
    pub fn read(mut rest: &'a str) -> Result<(Self, &'a str), String> {
        let (mut list, mut key, mut index, mut total) = (Self::default(), String::new(), 0usize, 0);
        let (mut at_line_start, mut awaits_value) = (false, false);
        loop {
            let text = rest.trim_start();
            at_line_start |= rest[..rest.len() - text.len()].contains('\n');
            let mark =
                text.chars().next().ok_or("a namelist has no &End; the file may be cut short")?;
            let word = text.find(|mark: char| mark.is_whitespace() || ",=/!&$('\"".contains(mark));
            let (word, after) = text.split_at(word.unwrap_or(text.len()));
            let next_line = || text.split_once('\n').map_or("", |(line, _)| &text[line.len()..]);
            let in_first_column = std::mem::take(&mut at_line_start);
            if mark == '!' || in_first_column && "*#".contains(mark) {
                rest = next_line();
            } else if "/&$".contains(mark) {
                return Ok((list, next_line()));
            } else if mark == ',' {
                index = index.saturating_add(usize::from(awaits_value));
                (rest, awaits_value) = (&text[1..], true);
            } else if let Some((first, after)) = assignment(after).filter(|_| !word.is_empty()) {
                (key, index, rest, awaits_value) = (word.to_lowercase(), first - 1, after, true);
            } else {
                let (count, text) = match word.split_once('*') {
                    Some((count, _)) => (count, &text[count.len() + 1..]),
                    None => ("1", text),
                };
                let count: usize =
                    count.parse().map_err(|_| format!("{} is no repeat count", shown(count)))?;
                let value;
                (value, rest) = constant(text, after)?;
                let values = list.0.entry(key.clone()).or_default();
                let end = index.saturating_add(count);
                total = end.saturating_sub(values.len()).max(count).saturating_add(total);
                if total > 10 * MAX_COLUMNS {
                    return Err(format!("the limit of a namelist is {} values", 10 * MAX_COLUMNS));
                }
                values.resize(values.len().max(end), "");
                if !value.is_empty() {
                    values[index..end].fill(value);
                }
                (index, awaits_value) = (end, false);
            }
        }
    }
}

/// For the text after a key, `=` or `(3) =` or `(3:5) =`: the first index, and what follows.
fn assignment(text: &str) -> Option<(usize, &str)> {
    let (first, rest) = match text.trim_start().strip_prefix('(') {
        Some(inner) => inner.split_once(')')?,
        None => ("", text),
    };
    let first = first.split(':').next()?.trim();
    let first = if first.is_empty() { 1 } else { first.parse().ok().filter(|&first| first > 0)? };
    Some((first, rest.trim_start().strip_prefix('=')?))
}

/// The string that `text` starts with, or else its word, which ends at `after`; and what follows.
fn constant<'a>(text: &'a str, after: &'a str) -> Result<(&'a str, &'a str), String> {
    let Some(quote) = text.chars().next().filter(|mark| "'\"".contains(*mark)) else {
        if text.starts_with(['=', '(']) {
            return Err(format!("{} is no entry of a namelist", shown(text)));
        }
        return Ok((&text[..text.len() - after.len()], after));
    };
    // A doubled quote stands for itself.
    let mut end = 0;
    while text[end..].starts_with(quote) {
        end += 2 + text[end + 1..].find(quote).ok_or("a quote is not closed")?;
    }
    Ok((text[1..end - 1].trim(), &text[end..]))
}
