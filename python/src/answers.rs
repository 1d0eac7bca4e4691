//! The library's results as JSON, with the fields of the classes that Python makes of them.

use f2gluon::{
    Bounds, Budget, Closure, ClosureCurve, Enclosure, Error, Extraction, FitOptions, Model, Result,
    Settings, Trial,
    audit::{Audit, Judgement},
    internal::{
        defaults,
        figure::{Chart, Figure, Layer},
        findings,
        gluon_plot::band_label,
        notes, plots,
    },
    ledger::{Claim, Finding},
};
use serde_json::{Value, json};

/// Those that Python's signatures show.
pub fn defaults() -> Value {
    let fit = FitOptions::default();
    json!({
        "f2": defaults::F2, "audit_seed": defaults::AUDIT_SEED, "bounds_budget": defaults::BOUNDS_BUDGET,
        "tradeoff_digits": defaults::TRADEOFF_DIGITS, "systematics": fit.systematics.to_string(),
        "cut": fit.cut, "fit_seed": fit.seed, "report_points": defaults::REPORT_POINTS,
        "report_set": defaults::REPORT_SET, "replicas": defaults::REPLICAS,
        "replica_seed": defaults::REPLICA_SEED,
    })
}

pub fn extraction(settings: &Settings, extraction: &Extraction) -> Value {
    let source = extraction.source();
    let chosen = json!({
        "f2": source.name(), "qcd": extraction.order().to_string(), "scheme": extraction.scheme().to_string(),
        "alphas": extraction.coupling().to_string(), "mur": extraction.scale().to_f64(),
        "current": extraction.current().to_string(),
        "warnings": settings.warnings(extraction), "notes": settings.notes(extraction),
    });
    json!({
        "toml": source.model().map(|model| model.to_toml()), "has_errors": source.has_errors(),
        "physics": plots::physics(extraction), "band": band_label(source), "settings": chosen,
        "warnings_before_fit": settings.warnings_before_fit(extraction),
        "notes_on_errors": notes::of_fixed_form(source).as_slice(),
    })
}

/// Its file's tables, with the parameters' values as the library reads them.
pub fn model(model: &Model) -> Result<Value> {
    let file: Value = toml::from_str(&model.to_toml())
        .map_err(|error| Error::argument("model", error.to_string()))?;
    let names = file["parameters"].as_object().into_iter().flat_map(|table| table.keys());
    Ok(json!({
        "name": file["name"], "parameters": names.map(|name| (name, model.parameter(name))).collect::<Value>(),
        "covariance": file["covariance"], "defaults": file["defaults"], "provenance": model.provenance(),
    }))
}

pub fn closure(Closure { curves, closes, warnings, .. }: &Closure, physics: &str) -> Value {
    let rows =
        |row: fn(&ClosureCurve) -> &Vec<f64>| json!(curves.iter().map(row).collect::<Vec<_>>());
    json!({
        "g": rows(|it| &it.gluon), "g_set": rows(|it| &it.set_gluon), "g_err": rows(|it| &it.error),
        "closes": closes, "warnings": warnings, "physics": physics,
    })
}

/// What `_plots.py` needs to draw a figure of the command's.
pub fn charts(Figure(charts): &Figure) -> Value {
    let layer = |Layer { label, colour, style, points, .. }: &Layer| {
        let style = format!("{style:?}");
        json!({ "label": label, "colour": colour, "style": style, "points": points })
    };
    let chart = |Chart { y, physics, layers, .. }: &Chart| {
        let layers: Value = layers.iter().map(layer).collect();
        json!({ "y": y.label, "physics": physics, "layers": layers })
    };
    charts.iter().map(chart).collect()
}

/// The warnings of a rigorous result.
pub fn assumed(assumes_hypotheses: bool) -> Vec<String> {
    assumes_hypotheses.then(notes::assumption).into_iter().collect()
}

pub fn enclosure(enclosure: &Enclosure) -> Value {
    json!({ "value": enclosure.value(), "radius": enclosure.radius() })
}

pub fn bounds(bounds: &Bounds) -> Value {
    match bounds {
        Bounds::Proved { assumes_hypotheses, .. } => {
            json!({ "verdict": "proved", "warnings": assumed(*assumes_hypotheses) })
        }
        Bounds::Refuted(at) => json!({
            "verdict": "refuted", "x": at.x.to_string(), "q2": at.q2.to_string(), "relation": at.relation,
            "gluon": enclosure(&at.gluon), "h3": enclosure(&at.h3),
        }),
        Bounds::Undecided { open_q2, .. } => json!({ "verdict": "undecided", "open_q2": open_q2 }),
        _ => json!({ "verdict": "undecided" }),
    }
}

pub fn budgets(budgets: &[Budget]) -> Value {
    let budget = |Budget { parts, total, .. }: &Budget| {
        let parts =
            parts.iter().filter_map(|(cause, part)| Some((cause.name(), json!(part.as_ref()?))));
        json!({ "parts": parts.collect::<Value>(), "total": total })
    };
    json!({ "budgets": budgets.iter().map(budget).collect::<Value>(), "notes": notes::of_budgets(budgets) })
}

pub fn trial(Trial { path, setting, points, error, seconds, .. }: &Trial) -> Value {
    json!({ "path": path, "setting": setting, "points": points, "error": error, "seconds": seconds })
}

pub fn audit(mut audit: Audit, warnings: &[String]) -> Value {
    for slip in &mut audit.slips {
        if let Some((keyword, value)) = &slip.setting {
            slip.description += &format!(" ({keyword}='{value}')");
        }
    }
    let row = |Judgement { entry, status, reference, ratio, error, digits, .. }: &Judgement| {
        json!({
            "line": entry.line, "x": entry.x.to_string(), "q2": entry.q2.to_string(),
            "quantity": entry.quantity.to_string(), "value": entry.text, "status": status.to_string(),
            "reference": reference, "ratio": ratio, "error": error, "digits": digits,
        })
    };
    json!({
        "passed": audit.passed(), "rows": audit.rows.iter().map(row).collect::<Value>(),
        "slips": audit.slips.iter().map(|slip| &*slip.description).collect::<Value>(),
        "summary": audit.to_string(), "warnings": ([warnings, &assumed(audit.assumes_hypotheses)].concat()),
    })
}

pub fn claim(claim: &Claim) -> Value {
    json!({
        "id": claim.id, "title": claim.title, "covers": claim.places(), "statement": claim.statement,
        "hypotheses": claim.hypotheses, "derivation": claim.derivation, "erratum": claim.erratum,
        "severity": claim.severity.map(|severity| severity.to_string()), "size": claim.size,
        "ours": claim.ours, "recorded": claim.recorded.to_string(),
    })
}

pub fn finding(claim: &Claim, finding: &Finding) -> Value {
    json!({
        "verdict": finding.verdict.to_string(), "evidence": finding.evidence,
        "variants_rejected": finding.variants_rejected, "warnings": findings::surprise(claim, finding).as_slice(),
    })
}
