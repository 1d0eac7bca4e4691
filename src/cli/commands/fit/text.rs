//! A fit's result as text.

use crate::cli::output::{Cell, Format, Rows};
use f2gluon::{
    Estimate, FileChi2, Fit, Measurement,
    internal::{counted, figure::short},
};
use serde_json::{Value, json};

/// A table shows the largest pulls alone.
const PULLS_SHOWN: usize = 8;

fn origin(point: &Measurement) -> String {
    point
        .origin
        .as_ref()
        .map(|(file, line)| format!("{}:{line}", file.display()))
        .unwrap_or_default()
}

fn file(share: &FileChi2) -> String {
    share.file.as_ref().map(|file| file.display().to_string()).unwrap_or_default()
}

/// The sources' share of chi².
fn penalty(fit: &Fit) -> f64 {
    fit.pulls.iter().fold(0.0, |sum, pull| sum + pull.value * pull.value)
}

pub fn as_json(fit: &Fit) -> Value {
    let by_name = |estimates: &[Estimate]| -> Value {
        let entry =
            |it: &Estimate| (it.name.clone(), json!({ "value": it.value, "error": it.error }));
        estimates.iter().map(entry).collect()
    };
    let rejected = |(point, chi2): &(Measurement, f64)| json!({ "x": point.x, "q2": point.q2, "f2": point.f2, "error": point.error, "chi2": chi2, "chi2_at": "the robust fit", "origin": origin(point) });
    let share = |it: &FileChi2| json!({ "file": file(it), "points": it.points, "chi2": it.chi2 });
    json!({
        "points": fit.kept.len() + fit.rejected.len(),
        "rejected": fit.rejected.len(),
        "chi2": fit.chi2,
        "degrees_of_freedom": fit.degrees_of_freedom,
        "effective_parameters": fit.effective_parameters,
        "chi2_of_prior": fit.chi2_of_prior,
        "chi2_factor": fit.chi2_factor,
        "error_factor": fit.error_factor,
        "probability": fit.probability,
        "parameters": by_name(&fit.parameters),
        "covariance": fit.covariance,
        "files": fit.files.iter().map(share).collect::<Value>(),
        "chi2_of_pulls": penalty(fit),
        "pulls": by_name(&fit.pulls),
        "rejected_points": fit.rejected.iter().map(rejected).collect::<Value>(),
        "lower_minimum": fit.lower.as_deref().map(as_json),
        "warnings": fit.warnings,
        "notes": fit.notes,
    })
}

/// With each parameter's correlations in a table, and its covariances in CSV.
pub fn parameters(fit: &Fit, format: Format) -> String {
    let fixed = fit.model.provenance().map_or(&[][..], |provenance| &provenance.fixed);
    let last = if format == Format::Table { "correlations" } else { "covariances" };
    Rows { format, columns: vec![("parameter", -9), ("value", 13), ("error", 9), (last, 0)] }.whole(
        |row| {
            for (own, covariances) in fit.parameters.iter().zip(&fit.covariance) {
                let entry = |(covariance, other): (&f64, &Estimate)| match format {
                    Format::Table if own.error * other.error == 0.0 => "    -".into(),
                    Format::Table => format!("{:5.2}", covariance / (own.error * other.error)),
                    _ => format!("{covariance:e}"),
                };
                let entries: Vec<String> =
                    covariances.iter().zip(&fit.parameters).map(entry).collect();
                let error = if own.error == 0.0 && format == Format::Table {
                    Cell::Text(if fixed.contains(&own.name) { "fixed" } else { "at edge" })
                } else {
                    Cell::Float(own.error, 3)
                };
                row(&[
                    Cell::Text(&own.name),
                    Cell::Float(own.value, 6),
                    error,
                    Cell::Number(&entries.join(" ")),
                ]);
            }
        },
    )
}

/// In place of the parameters of a flexible fit, none of which means much alone.
fn correction(fit: &Fit, width: f64) -> String {
    format!(
        "The correction has {:.1} effective parameters of {}, which --format json lists.\n\
         Its prior has the width {width}, and adds a chi² of {:.2}.\n",
        fit.effective_parameters,
        fit.parameters.iter().filter(|parameter| parameter.error > 0.0).count(),
        fit.chi2_of_prior
    )
}

fn shares(fit: &Fit) -> String {
    let columns = vec![("points", 6), ("chi2", 9), ("of", 0)];
    Rows { format: Format::Table, columns }.whole(|row| {
        let mut share = |points: &str, chi2: f64, of: &str| {
            row(&[Cell::Number(points), Cell::Number(&format!("{chi2:.2}")), Cell::Text(of)]);
        };
        fit.files.iter().for_each(|it| share(&it.points.to_string(), it.chi2, &file(it)));
        if !fit.pulls.is_empty() {
            let of = format!("the pulls of {}", counted(fit.pulls.len(), "correlated source"));
            share("", penalty(fit), &of);
        }
    })
}

fn pulls(fit: &Fit) -> String {
    let mut pulls: Vec<&Estimate> = fit.pulls.iter().collect();
    pulls.sort_by(|a, b| b.value.abs().total_cmp(&a.value.abs()));
    let columns = vec![("pull", 6), ("error", 9), ("source", 0)];
    let table = Rows { format: Format::Table, columns }.whole(|row| {
        for pull in pulls.iter().take(PULLS_SHOWN) {
            let [value, error] =
                [pull.value, pull.error].map(|it| format!("{it:.2}").replace("-0.00", "0.00"));
            row(&[Cell::Number(&value), Cell::Number(&error), Cell::Text(&pull.name)]);
        }
    });
    match pulls.len().saturating_sub(PULLS_SHOWN) {
        0 => table,
        more => {
            format!("{table}and {}, which --format json lists.\n", counted(more, "smaller pull"))
        }
    }
}

pub fn summary(fit: &Fit) -> String {
    let corrected = fit.chi2_factor * fit.chi2;
    let mut text = format!(
        "{} points, {} rejected; chi² = {:.3} for {} degrees of freedom.\n",
        fit.kept.len() + fit.rejected.len(),
        fit.rejected.len(),
        fit.chi2,
        fit.degrees_of_freedom
    );
    if fit.chi2_factor > 1.0 {
        text += &format!(
            "The sieve multiplies chi² by {:.4} and the errors by {:.4}.\n",
            fit.chi2_factor, fit.error_factor
        );
    }
    text += &format!(
        "chi² per degree of freedom is {:.3}; the probability of more is {}.\n\n",
        corrected / fit.degrees_of_freedom as f64,
        short(fit.probability)
    );
    text += &match fit.model.provenance().and_then(|provenance| provenance.prior_width) {
        Some(width) => correction(fit, width),
        None => parameters(fit, Format::Table),
    };
    if fit.files.len() > 1 || !fit.pulls.is_empty() {
        text += &format!("\n{}", shares(fit));
    }
    if !fit.pulls.is_empty() {
        text += &format!("\n{}", pulls(fit));
    }
    if !fit.rejected.is_empty() {
        let rows = Rows {
            format: Format::Table,
            columns: vec![("x", 10), ("q2", 8), ("f2", 8), ("error", 8), ("chi2", 8), ("from", 0)],
        };
        text += &format!(
            "\nRejected, with chi² {:.2} in all at the sieve's robust fit, not at the final fit above:\n",
            fit.rejected.iter().map(|(_, chi2)| chi2).sum::<f64>()
        );
        text += &rows.whole(|row| {
            for (point, chi2) in &fit.rejected {
                let [x, q2] = [point.x, point.q2].map(short);
                row(&[
                    Cell::Number(&x),
                    Cell::Number(&q2),
                    Cell::Float(point.f2, 4),
                    Cell::Float(point.error, 3),
                    Cell::Float(*chi2, 3),
                    Cell::Text(&origin(point)),
                ]);
            }
        });
    }
    text
}
