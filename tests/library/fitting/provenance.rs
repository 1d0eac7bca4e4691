//! What a fitted model remembers, and the formats of its file.

use super::{exact, model, plain};
use crate::in_repository;
use f2gluon::{Extraction, Model, Source};

#[test]
fn a_poor_fit_is_remembered_through_its_file() {
    let points = exact(&model("0.2*x^-(0.1 + 0.05*ln(q2))*(1 - x)^4", ""));
    let mut options = plain();
    (options.q2, options.notes) = (Some([1.0, 50.0]), vec!["read with \"care\"\nand R = 0".into()]);
    let fit = model("c*x^-0.2*(1 - x)^4", "c = 1").fit(&points, &options).unwrap();
    let text = fit.model.to_toml();
    let read = Model::from_toml(&text).unwrap();
    assert!(text.starts_with("format = 2") && read.to_toml() == text);
    let provenance = read.provenance().unwrap();
    assert_eq!(Some(provenance), fit.model.provenance());
    assert_eq!((provenance.chi2, provenance.points, provenance.q2), (fit.chi2, 8, options.q2));
    assert_eq!((&provenance.notes, &provenance.warnings), (&options.notes, &fit.warnings));
    assert!(
        matches!(Source::from(read.clone()).warnings(), [it] if it.contains("poor fit: chi² per"))
    );

    // A better fit from there does not inherit the warning.
    let refit = read.fit(&exact(&read), &plain()).unwrap();
    assert!(Source::from(refit.model).warnings().is_empty());
}

#[test]
fn extrapolation_follows_the_outline_of_the_data() {
    let truth = model("c*x^-0.2*(1 - x)^4", "c = 0.2");
    let mut points = exact(&truth);
    points.retain(|point| point.x > point.q2 / 5e4);
    let fitted = Model::from_toml(&truth.fit(&points, &plain()).unwrap().model.to_toml()).unwrap();
    let is_outside = |x, q2| Extraction::new(fitted.clone()).at(q2).unwrap().is_extrapolated(x);
    assert!(points.iter().all(|point| !is_outside(point.x, point.q2)));
    assert!(is_outside(1e-3, 100.0) && is_outside(2e-4, 10.0) && is_outside(0.11, 10.0));
    assert!(!is_outside(5e-4, 10.0) && is_outside(1e-2, 101.0) && is_outside(1e-2, 3.9));
}

#[test]
fn formats_1_and_2_open_whole_and_are_written_where_they_suffice() {
    for file in ["tests/formats/model-format-1.toml", "src/model/hera.toml"] {
        let text = std::fs::read_to_string(in_repository(file)).unwrap();
        let written = Model::from_toml(&text).unwrap().to_toml();
        let [given, written] = [text, written].map(|text| text.parse::<toml::Table>().unwrap());
        assert_eq!(given, written);
    }
}

#[test]
fn damaged_tables_of_format_2_are_refused_with_their_line() {
    for (table, cause) in [
        ("[bounds]\nd = [0, 1]", ":6: the bounds name 'd'"),
        ("[bounds]\nc = [1, 0]", ":6: the lower bound"),
        ("[range]\nx = [0.1, 1]\nq2 = [1, 9]\nlowest_x = [[2, 0.1], [1, 0.1]]", "an outline"),
        ("[provenance]\nchi = 1", ":6: unknown field"),
    ] {
        let text = format!("format = 2\nf2 = 'c*(1 - x)^4'\n[parameters]\nc = 1\n{table}");
        let refusal = Model::from_toml(&text).unwrap_err().to_string();
        assert!(refusal.contains(cause), "{refusal}");
    }
}
