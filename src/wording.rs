//! Phrases that messages share.

/// As in "1 row" and "2 rows".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// For a coupling that runs at one, two or three `loops`.
pub fn loops_in_words(loops: usize) -> &'static str {
    ["one loop", "two loops", "three loops"][loops - 1]
}
