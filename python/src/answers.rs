//! The library's results as JSON, with the fields of the classes that Python makes of them.

use f2gluon::{
    Bounds, Budget, Enclosure, Extraction, FitOptions, Settings, Trial,
    audit::{Audit, Judgement},
    internal::defaults,
    ledger::{Claim, Finding},
};
use serde_json::{Value, json};

/// Those that Python's signatures show.
pub fn defaults() -> Value {
    let fit = FitOptions::default();
    json!({
        "f2": defaults::F2, "audit_seed": defaults::AUDIT_SEED, "bounds_budget": defaults::BOUNDS_BUDGET,
        "tradeoff_digits": defaults::TRADEOFF_DIGITS, "systematics": fit.systematics.to_string(),
        "cut": fit.cut, "fit_seed": fit.seed,
    })
}

pub fn extraction(settings: &Settings, extraction: &Extraction) -> Value {
    let warnings = [settings.warnings(extraction), settings.notes(extraction)].concat();
    let source = extraction.source();
    json!({
        "name": source.name(), "toml": source.model().map(|model| model.to_toml()),
        "has_errors": source.has_errors(), "warnings": warnings,
    })
}

pub fn enclosure(enclosure: &Enclosure) -> Value {
    json!({ "value": enclosure.value(), "radius": enclosure.radius() })
}

pub fn bounds(bounds: &Bounds) -> Value {
    match bounds {
        Bounds::Proved { assumes_hypotheses, .. } => {
            json!({ "verdict": "proved", "assumes_hypotheses": assumes_hypotheses })
        }
        Bounds::Refuted(at) => json!({
            "verdict": "refuted", "x": at.x.to_string(), "q2": at.q2.to_string(), "relation": at.relation,
            "gluon": enclosure(&at.gluon), "h3": enclosure(&at.h3),
        }),
        Bounds::Undecided { open_q2, .. } => json!({ "verdict": "undecided", "open_q2": open_q2 }),
        _ => json!({ "verdict": "undecided" }),
    }
}

pub fn budget(Budget { gluon, parts, total, notes, .. }: &Budget) -> Value {
    let parts =
        parts.iter().filter_map(|(cause, part)| Some((cause.name(), json!(part.as_ref()?))));
    json!({ "gluon": gluon, "parts": parts.collect::<Value>(), "total": total, "notes": notes })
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
        "summary": audit.to_string(), "assumes_hypotheses": audit.assumes_hypotheses, "warnings": warnings,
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

pub fn finding(Finding { verdict, evidence, variants_rejected, .. }: &Finding) -> Value {
    json!({ "verdict": verdict.to_string(), "evidence": evidence, "variants_rejected": variants_rejected })
}
