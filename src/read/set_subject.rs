//! Whether a PDF set is the proton's, in the MS-bar scheme.

use super::{PdfTable, ReadOptions, is_among, located, subject::hint, words};
use crate::Result;
use std::path::Path;

/// What a coarse or short grid may miss of a number of valence quarks.
const SLACK: f64 = 0.35;

/// The scheme that a description names, as in "the DIS scheme", or a name such as CTEQ6D.
fn scheme_in(said: &[String]) -> Option<&str> {
    let is_cteq_d = |word: &String| word.split(char::is_numeric).eq(["cteq", "d"]);
    let is_known = |word: &&String| is_among(word, "msbar ms bar dis");
    let named = said.iter().enumerate().find_map(|(at, word)| match &said[at + 1..] {
        [kind, noun, after @ ..] if kind.starts_with("factori") && noun == "scheme" => {
            Some(&**[word].into_iter().chain(after.iter().take(2)).find(is_known).unwrap_or(word))
        }
        [noun, ..] if word == "dis" && noun == "scheme" => Some("DIS"),
        _ => is_cteq_d(word).then_some("DIS"),
    });
    named.filter(|word| !is_among(word, "bar the a same"))
}

/// Refuses a set unless what it states, and what its quarks show, is right or accepted.
pub fn judge(table: &mut PdfTable, path: &Path, options: &ReadOptions) -> Result<()> {
    let subject = &mut table.subject;
    let prose = format!("{} {}", table.name, table.description);
    let said = words(&prose);
    scheme_in(&said).into_iter().for_each(|scheme| subject.tell("scheme", scheme));

    // Many sets state no particle, or keep a template's 2212.
    let [up, down] = [2, 1].map(|quark| table.blocks[0].valence(quark));
    if (up - 2.0).abs() > SLACK || (down - 1.0).abs() > SLACK {
        let counts = format!("{up:.1} u and {down:.1} d valence quarks, and a proton has 2 and 1");
        let is_nucleus = (up + down - 3.0).abs() < SLACK && down > 1.0;
        let is_named = hint(&prose, true).is_some() || said.iter().any(|it| it.starts_with("pom"));
        // A toy may have no valence quarks, as the pomeron has none; only words tell them apart.
        if up.min(down) < -SLACK || is_nucleus || is_named {
            let gloss = format!("not known to be the proton: it has {counts}");
            subject.object("name", &table.name, &gloss);
        } else if !subject.names_target && !said.iter().any(|it| is_among(it, "toy synthetic")) {
            let told = format!("states no particle, and has {counts}");
            table.warnings.push(located(path, None, told));
        }
    }
    table.warnings.extend(subject.verdict(options).on_whole("a set", path, None)?);
    Ok(())
}
