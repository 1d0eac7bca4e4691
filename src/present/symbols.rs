//! The names that formulas and prose spell in ASCII, as a reader would write them.

use super::markup::escaped;

/// Names in formulas and in prose: the letter that each stands for, and its subscript.
const SYMBOLS: &[(&[&str], &str, &str)] = &[
    (&["dF2"], "dF", "2"),
    (&["dH3"], "dH", "3"),
    (&["xF3"], "xF", "3"),
    (&["calF", "calF2"], "ℱ", "2"),
    (&["calG", "calG3"], "𝒢", "3"),
    (&["frakg"], "𝔤", ""),
    (&["F_L"], "F", "L"),
    (&["F_P"], "F", "P"),
    (&["x_P"], "x", "P"),
    (&["x_G"], "x", "G"),
    (&["M_c"], "M", "c"),
    (&["M_b"], "M", "b"),
    (&["M_Z"], "M", "Z"),
    (&["Tc", "T_c"], "T", "c"),
    (&["Tb", "T_b"], "T", "b"),
    (&["etac", "eta_c"], "η", "c"),
    (&["etab", "eta_b"], "η", "b"),
    (&["eta"], "η", ""),
    (&["alpha_s"], "α", "s"),
    (&["a_s"], "a", "s"),
    (&["alpha"], "α", ""),
    (&["beta"], "β", ""),
    (&["ap"], "α′", ""),
    (&["bp"], "β′", ""),
    (&["delta"], "δ", ""),
    (&["delta_prime"], "δ′", ""),
    (&["lp"], "λ", "+"),
    (&["lm"], "λ", "−"),
    (&["Lambda"], "Λ", ""),
    (&["mu"], "μ", ""),
    (&["pi"], "π", ""),
    (&["rho"], "ρ", ""),
    (&["Sigma"], "Σ", ""),
    (&["chi"], "χ", ""),
    (&["omega"], "ω", ""),
];

/// The letter and subscript of a known name, or of one that ends in a digit, such as G5 or Lambda4.
pub fn symbol(name: &str) -> Option<(&str, &str)> {
    let known = |name| SYMBOLS.iter().find(|(names, ..)| names.contains(&name));
    if let Some(&(_, letter, subscript)) = known(name) {
        return Some((letter, subscript));
    }
    let (stem, digit) = name.split_at(name.strip_suffix(|last: char| last.is_ascii_digit())?.len());
    let is_letter = stem.len() == 1 && stem.starts_with(char::is_alphabetic);
    Some((known(stem).map(|(_, letter, _)| *letter).or(is_letter.then_some(stem))?, digit))
}

/// A number such as 2.301e-3.
fn scientific(word: &str) -> Option<String> {
    let (mantissa, exponent) = word.split_once('e')?;
    let exponent = exponent.parse::<i32>().ok().filter(|_| mantissa.parse::<f64>().is_ok())?;
    let factor = if mantissa == "1" { String::new() } else { format!("{mantissa}×") };
    Some(format!("{factor}10<sup>{}</sup>", exponent.to_string().replace('-', "−")))
}

/// The length of the name or number at the start of `text`.
fn word_length(text: &str) -> usize {
    let is_number = text.starts_with(|first: char| first.is_ascii_digit());
    let continues = |&(at, next): &(usize, char)| {
        let digit_follows = || text[at + 1..].starts_with(|after: char| after.is_ascii_digit());
        match next {
            '.' => is_number && digit_follows(),
            '-' => is_number && text[..at].ends_with('e') && digit_follows(),
            _ => next.is_ascii_alphanumeric() || next == '_',
        }
    };
    text.char_indices().take_while(continues).count()
}

/// The project's own plain text as HTML, with its symbols, powers and relations set as such.
pub fn prose(text: &str) -> String {
    let text = text.replace("<=", "≤").replace(">=", "≥");
    let (mut html, mut rest) = (String::new(), &text[..]);
    while let Some(first) = rest.chars().next() {
        let mut length = word_length(rest);
        if first == '^' {
            let bracketed = rest.strip_prefix("^(").and_then(|inner| inner.split_once(')'));
            let signed = 1 + usize::from(rest[1..].starts_with('-'));
            let plain = rest.split_at(signed + word_length(&rest[signed..]));
            let (exponent, after) = bracketed.unwrap_or((&plain.0[1..], plain.1));
            html += &format!("<sup>{}</sup>", prose(&exponent.replace('-', "−")));
            length = rest.len() - after.len();
        } else {
            length = length.max(first.len_utf8());
            let word = &rest[..length];
            // Ids such as table1-a2 stay as they are.
            let is_word = first.is_alphabetic()
                && (text[..text.len() - rest.len()].ends_with('-')
                    || rest[length..].starts_with('-'));
            html += &match symbol(word).filter(|_| !is_word) {
                Some((letter, "")) => letter.into(),
                Some((letter, subscript)) => format!("{letter}<sub>{subscript}</sub>"),
                None => scientific(word).unwrap_or_else(|| escaped(word)),
            };
        }
        rest = &rest[length..];
    }
    html
}

/// The characters that a reader sees.
#[cfg(test)]
pub fn seen(markup: &str) -> String {
    markup.split('<').map(|part| part.split_once('>').map_or(part, |(_, text)| text)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prose_keeps_words_and_sets_symbols() {
        let html = prose("As in table1-a2, as eta_c^(n-k) <= 2.3e-4 & G5 < 1.");
        assert_eq!(seen(&html), "As in table1-a2, as ηcn−k ≤ 2.3×10−4 &amp; G5 &lt; 1.");
        assert_eq!((html.matches("<sub>").count(), html.matches("<sup>").count()), (2, 2));
    }
}
