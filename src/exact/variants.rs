//! Runs a proof on its statement, and on false variants of it that must all be rejected.

use super::Step;

/// What became of a statement and its variants.
#[derive(Debug)]
pub struct Tally {
    pub holds: Step<bool>,
    /// Variants that the proof evaluated, and found false.
    pub rejected: usize,
    /// Variants that could not be read or evaluated. They show nothing about the proof.
    pub undefined: usize,
    /// Variants that the proof accepted.
    pub survivors: Vec<String>,
}

/// One variant for each number (raised by one), each sign (flipped), each sign left unwritten
/// (made negative) and each term whose coefficient is left unwritten (doubled).
fn variants(text: &str) -> Vec<String> {
    let mut variants = Vec::new();
    let mut edit = |from: usize, to: usize, new: &str| {
        variants.push(format!("{}{new}{}", &text[..from], &text[to..]))
    };
    for (at, character) in text.char_indices().filter(|(_, character)| !character.is_whitespace()) {
        let before = text[..at].trim_end();
        let opens = before.is_empty() || before.ends_with(['(', ',']);
        if let Some(flipped) = [('+', "-"), ('-', "+")].iter().find(|(sign, _)| *sign == character)
        {
            edit(at, at + 1, flipped.1);
            continue;
        }
        // The cosine is even, so a sign in it makes no false variant.
        if opens && !before.ends_with("cos(") {
            edit(at, at, "-");
        }
        let in_name = text[..at].ends_with(|last: char| last.is_alphanumeric() || last == '_');
        let digits = text[at..].chars().take_while(char::is_ascii_digit).count();
        match text[at..at + digits].parse::<u64>() {
            Ok(number) if !in_name => edit(at, at + digits, &(number + 1).to_string()),
            _ if opens || before.ends_with(['+', '-']) => edit(at, at, "2*"),
            _ => {}
        }
    }
    variants
}

/// Runs `proof` on the statement and, if that holds, on each variant of each of its parts.
pub fn prove<const N: usize>(
    statement: [&str; N],
    proof: impl Fn([&str; N]) -> Step<bool>,
) -> Tally {
    let mut tally =
        Tally { holds: proof(statement), rejected: 0, undefined: 0, survivors: Vec::new() };
    for (index, text) in statement.iter().enumerate().filter(|_| tally.holds == Ok(true)) {
        for variant in variants(text) {
            let mut changed = statement;
            changed[index] = &variant;
            match proof(changed) {
                Ok(true) => tally.survivors.push(variant),
                Ok(false) => tally.rejected += 1,
                Err(_) => tally.undefined += 1,
            }
        }
    }
    tally
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_number_sign_and_unwritten_coefficient_gets_a_variant() {
        let expected = ["-3*F2 - x^2", "4*F2 - x^2", "3*F2 + x^2", "3*F2 - 2*x^2", "3*F2 - x^3"];
        assert_eq!(variants("3*F2 - x^2"), expected);
    }

    #[test]
    fn a_variant_that_cannot_be_evaluated_is_not_rejected() {
        let only_itself =
            |[text]: [&str; 1]| (text == "1 + x").then_some(true).ok_or_else(String::new);
        let tally = prove(["1 + x"], only_itself);
        assert_eq!((tally.rejected, tally.undefined), (0, 4));
        // Of the variants of this, 1/(2 - 2) has no value.
        let tally =
            prove(["1/(2 - 1)"], |[text]| crate::exact::Worksheet::default().equal(text, "1"));
        assert_eq!((tally.rejected, tally.undefined), (5, 1));
    }

    #[test]
    fn a_proof_that_cannot_fail_is_exposed() {
        assert_eq!(prove(["1 + x"], |_| Ok(true)).survivors.len(), 4);
    }
}
