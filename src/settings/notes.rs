//! What every client says beside its results.

use crate::{Budget, Remedy, Source};

/// What a rigorous result rests on where [`Certified::assumes_hypotheses`](crate::Certified::assumes_hypotheses).
pub const ASSUMPTION: &str =
    "assumes that F2's pieces join smoothly and vanish at x = 1, which exact algebra did not show";

/// That, as a warning.
pub fn assumption() -> String {
    format!("each enclosure {ASSUMPTION}")
}

/// The warning that `count` of `total` points have the `flag`, one of [`Flags::names`](crate::Flags::names).
pub fn flagged(source: &Source, flag: &str, count: usize, total: usize) -> String {
    let is_model = source.model().is_some();
    let meaning = match flag {
        "extrapolated" if is_model => "lie outside the range that was fitted",
        "extrapolated" if source.is_continued() => "lie at an x where F2 is only continued",
        "extrapolated" => "lie above the grid's largest x",
        "unvalidated" => "lie outside the range in which the accuracy is tested",
        "inaccurate" => "may miss the tolerance, since F2 is very steep or loses digits there",
        "negative" => "have a negative G",
        _ => "are flagged",
    };
    let warning = format!("{count} of {total} points {meaning}");
    if flag == "inaccurate" && is_model {
        format!("{warning}; {}", Remedy::Digits)
    } else {
        warning
    }
}

/// What the errors of a model leave out, unless a flexible fit made it.
pub fn of_fixed_form(source: &Source) -> Option<String> {
    (source.has_errors() && !source.model()?.is_flexible()).then(|| {
        format!(
            "the fit's error leaves out the choice of F2's form, which may matter far more; {}",
            Remedy::Flexible
        )
    })
}

/// The notes of the budgets at several Q². The same variation tends to fail at many, so it is told at
/// the first alone.
pub fn of_budgets<'a>(budgets: impl IntoIterator<Item = &'a Budget>) -> Vec<String> {
    let mut notes: Vec<String> = Vec::new();
    for note in budgets.into_iter().flat_map(|budget| &budget.notes) {
        if notes.iter().all(|told| told.split(':').next() != note.split(':').next()) {
            notes.push(note.clone());
        }
    }
    notes
}
