//! Keeps text from a user's files as text.

/// Without the characters that XML forbids or a terminal would obey.
pub fn printable(text: &str) -> String {
    let is_safe = |character: char| {
        character == '\n'
            || !character.is_control() && !matches!(character, '\u{fffe}' | '\u{ffff}')
    };
    text.chars().map(|character| if is_safe(character) { character } else { '\u{fffd}' }).collect()
}

/// For HTML and XML, in content or in a quoted attribute.
pub fn escaped(text: &str) -> String {
    let entities = [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;"), ('\'', "&#39;")];
    entities
        .iter()
        .fold(printable(text), |text, (character, entity)| text.replace(*character, entity))
}

/// A whole number as an exponent.
pub(super) fn raised(exponent: i32) -> String {
    let raise = |character: char| {
        character.to_digit(10).and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize))
    };
    exponent.to_string().chars().map(|character| raise(character).unwrap_or('⁻')).collect()
}
